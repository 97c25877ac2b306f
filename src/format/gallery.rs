//! The files that are compiled into the program.

use super::{Fault, FileError, Source};
use crate::model::text::suggestion;

macro_rules! bundle {
    ($folder:literal: $($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../specs/", $folder, $name, ".toml")))),*]
    };
}

/// Names and texts.
const EXAMPLES: &[(&str, &str)] = bundle!("":
    "lookahead", "ski-rental", "power-down", "battery", "buffer", "courier", "arbiter", "paging",
    "list-update", "savings", "tariffs", "patrol", "strict-limit", "hidden-coin", "two-counters",
    "tls-server",
);

const STRATEGIES: &[(&str, &str)] = bundle!("strategies/": "always-d", "lru", "fifo", "mru");

/// What `wsynt new` writes.
pub const STARTER: &str = include_str!("../../assets/starter.toml");

fn source(bundled: &(&str, &str)) -> Source {
    let (name, text) = bundled;
    Source::from_text(&format!("@{name}"), text)
}

/// The bundled models, in the order in which they teach best.
pub fn examples() -> impl Iterator<Item = Source> {
    EXAMPLES.iter().map(source)
}

/// The bundled example or strategy with this name.
pub fn find(name: &str) -> Result<Source, FileError> {
    let all = EXAMPLES.iter().chain(STRATEGIES);
    all.clone().find(|(known, _)| *known == name).map(source).ok_or_else(|| {
        let advice = suggestion(name, all.map(|(known, _)| *known));
        Fault::new("no bundled file has this name").help(advice).about(&format!("@{name}"))
    })
}
