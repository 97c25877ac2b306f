//! Tells the syntax of a model from its name and its first line.

use super::{Fault, Source, Syntax};
use crate::model::SettingNames;

/// The endings `toml` and `mpg` decide. The others are used loosely, so the content goes first.
pub fn syntax(source: &Source, names: &SettingNames) -> Result<Syntax, Fault> {
    let Some((first, span)) = source.lines().next() else {
        let help = "`wsynt new FILE` writes a specification to start from";
        return Err(Fault::new("it is empty").help(help));
    };
    let ending = source.ending();
    match ending.as_str() {
        "toml" => return Ok(Syntax::Toml),
        "mpg" => return Ok(Syntax::Mpg),
        _ => {}
    }
    if first.starts_with("digraph") {
        return Err(Fault::new("a DOT file is a strategy, not a model")
            .help("try `wsynt check MODEL STRATEGY`"));
    }
    if let Some(syntax) = of_first_line(first) {
        return Ok(syntax);
    }
    if ending == "fst" || ending == "att" {
        return Ok(Syntax::Fst);
    }
    let choices = "toml, mpg, quak, fst-acceptor or fst-transducer";
    Err(Fault::new("cannot tell the format of this file")
        .at(span)
        .help(format!("name it with {}: {choices}", names.format)))
}

fn of_first_line(line: &str) -> Option<Syntax> {
    let before = |sign| line.split_once(sign).map(|(start, _)| start.trim());
    let is_id = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_key = |text: &str| text.chars().all(|c| c.is_alphanumeric() || "_-\"'".contains(c));
    let has_arrow = line.contains("->") || line.contains("--");
    // In TOML, an arrow can only be inside a string.
    if before('=').is_some_and(is_key) && (!has_arrow || line.contains(['"', '\''])) {
        Some(Syntax::Toml)
    } else if before(';').is_some_and(is_id) {
        Some(Syntax::Mpg)
    } else if has_arrow {
        Some(Syntax::Quak)
    } else if line.starts_with('[') {
        Some(Syntax::Toml)
    } else if line.split_whitespace().next().is_some_and(is_id) {
        Some(Syntax::Fst)
    } else {
        None
    }
}
