//! The files that are compiled into the program.

use super::{Fault, FileError, Source};
use crate::model::text::suggestion;

macro_rules! bundle {
    ($folder:literal: $($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../specs/", $folder, $name, ".toml")))),*]
    };
}

/// Examples that belong together.
pub struct Group {
    pub title: &'static str,
    /// Names and texts.
    files: &'static [(&'static str, &'static str)],
}

/// The bundled models, in the order in which they teach best.
pub const GROUPS: [Group; 5] = [
    Group {
        title: "Learn the game",
        files: bundle!("": "lookahead", "courier", "buffer", "savings", "hidden-coin"),
    },
    Group { title: "Contracts", files: bundle!("": "pump", "driver", "bus", "buckets") },
    Group {
        title: "Controllers",
        files: bundle!("": "thermostat", "robot", "battery", "arbiter", "tls-server"),
    },
    Group {
        title: "Online algorithms",
        files: bundle!("":
            "ski-rental", "power-down", "paging", "list-update", "k-server", "page-migration",
            "tcp-ack", "task-system", "makespan", "packets",
        ),
    },
    Group {
        title: "The paper",
        files: bundle!("": "patrol", "tariffs", "strict-limit", "two-counters"),
    },
];

const STRATEGIES: &[(&str, &str)] = bundle!("strategies/": "always-d", "lru", "fifo", "mru");

/// What `wsynt new` writes.
pub const STARTER: &str = include_str!("../../assets/starter.toml");

fn source(bundled: &(&str, &str)) -> Source {
    let (name, text) = bundled;
    Source::from_text(&format!("@{name}"), text)
}

impl Group {
    /// Its models, in their order.
    pub fn examples(&self) -> impl Iterator<Item = Source> {
        self.files.iter().map(source)
    }
}

/// The models of all groups.
#[cfg(test)]
pub fn examples() -> impl Iterator<Item = Source> {
    GROUPS.iter().flat_map(Group::examples)
}

/// The bundled example or strategy with this name.
pub fn find(name: &str) -> Result<Source, FileError> {
    let all = GROUPS.iter().flat_map(|group| group.files).chain(STRATEGIES);
    all.clone().find(|(known, _)| *known == name).map(source).ok_or_else(|| {
        let advice = suggestion(name, all.map(|(known, _)| *known));
        Fault::new("no bundled file has this name").help(advice).about(&format!("@{name}"))
    })
}
