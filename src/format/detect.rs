//! Tells the syntax of a model from its name and its first line.

use super::{Fault, Options, Source, Syntax, import};

/// The user's word decides, and then the endings `toml` and `mpg`. The others are used loosely, so
/// the content goes first.
pub fn syntax(source: &Source, options: &Options) -> Result<Syntax, Fault> {
    if let Some(stated) = options.syntax {
        return Ok(stated);
    }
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
    if import::mealy::starts_graph(&source.text) {
        return Err(only_a_strategy("DOT"));
    }
    if import::hoa::starts_automaton(&source.text) {
        return Err(only_a_strategy("HOA"));
    }
    if import::mpg::starts_game(&source.text) {
        return Ok(Syntax::Mpg);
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
        .help(format!("name it with {}: {choices}", options.names.format)))
}

fn only_a_strategy(format: &str) -> Fault {
    Fault::new(format!("a {format} file is a strategy, not a model"))
        .help("try `wsynt check MODEL STRATEGY`")
}

fn of_first_line(line: &str) -> Option<Syntax> {
    let before = |sign| line.split_once(sign).map(|(start, _)| start.trim());
    let is_id = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_key = |text: &str| text.chars().all(|c| c.is_alphanumeric() || "_-\"'".contains(c));
    let has_arrow = line.contains("->") || line.contains("--");
    if line.split('\t').take(2).all(is_id) {
        // As `fstprint` writes it, whatever signs its symbols have.
        Some(Syntax::Fst)
    } else if before('=').is_some_and(is_key) && (!has_arrow || line.contains(['"', '\''])) {
        // In TOML, an arrow can only be inside a string.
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
