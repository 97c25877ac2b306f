//! Cuts an expression into tokens, and a condition into its parts.

use std::fmt;

use crate::format::{Fault, Span, limits, scalar};
use crate::model::Number;
use crate::model::text::quoted;

/// A sign has one spelling here: `and` and `&&` are both `&`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Number(Number),
    Name(String),
    /// A letter or a state in quotes, whose name may have any shape.
    Quoted(String),
    Sign(&'static str),
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "`{number}`"),
            Self::Name(name) | Self::Quoted(name) => f.write_str(&quoted(name)),
            Self::Sign(sign) => write!(f, "`{sign}`"),
        }
    }
}

/// Longer signs come before their prefixes. The prime is PRISM's, on the left of an update.
const SIGNS: [&str; 29] = [
    "..", "<=", ">=", "!=", "==", "=>", "&&", "||", "+", "-", "*", "/", "%", "<", ">", "=", "!",
    "&", "|", "?", ":", ",", "(", ")", "[", "]", "{", "}", "'",
];

/// Whether `text` has the shape of a name.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(in_name)
}

fn in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// `text` with single spaces in place of all its blank space.
pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn tokens(text: &str) -> Result<Vec<Token>, Fault> {
    let placed = placed_tokens(&scalar::plain_signs(text))?;
    Ok(placed.into_iter().map(|(token, _)| token).collect())
}

/// The tokens of a text that has plain signs, each with its place.
fn placed_tokens(text: &str) -> Result<Vec<(Token, Span)>, Fault> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        // After a variable, a single quote is a prime.
        let may_be_prime = matches!(tokens.last(), Some((Token::Name(_) | Token::Sign("]"), _)));
        let (token, length) = if first == '"' || (first == '\'' && !may_be_prime) {
            quoted_name(rest, first)?
        } else {
            first_token(rest, first)?
        };
        let start = text.len() - rest.len();
        tokens.push((token, start..start + length));
        limits::enforce(tokens.len(), limits::EXPRESSION_TOKENS, "tokens in this expression")?;
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The token that `text` starts with, and its length. `first` is its first character.
fn first_token(text: &str, first: char) -> Result<(Token, usize), Fault> {
    if first.is_ascii_digit() {
        let digits = text.split(|c: char| !c.is_ascii_digit() && c != '.').next().unwrap_or(text);
        let digits = digits.split("..").next().unwrap_or(digits);
        return Ok((Token::Number(scalar::number(digits)?), digits.len()));
    }
    if in_name(first) {
        let name = text.split(|c| !in_name(c)).next().unwrap_or(text);
        return Ok((
            synonym(name).map_or_else(|| Token::Name(name.to_owned()), Token::Sign),
            name.len(),
        ));
    }
    match SIGNS.into_iter().find(|sign| text.starts_with(sign)) {
        Some(sign) => Ok((Token::Sign(synonym(sign).unwrap_or(sign)), sign.len())),
        None => {
            let character = quoted(&first.to_string());
            Err(Fault::new(format!("{character} cannot be part of an expression")))
        }
    }
}

/// The name between the `quote` that `text` starts with and the next, and its length with both.
fn quoted_name(text: &str, quote: char) -> Result<(Token, usize), Fault> {
    match text[1..].split_once(quote) {
        Some((name, _)) => Ok((Token::Quoted(name.to_owned()), name.len() + 2)),
        None => Err(Fault::new("this quote is never closed")),
    }
}

fn synonym(word: &str) -> Option<&'static str> {
    match word {
        "and" | "&&" => Some("&"),
        "or" | "||" => Some("|"),
        "not" => Some("!"),
        "==" => Some("="),
        _ => None,
    }
}

/// The signs outside all brackets, in a text that has plain signs.
fn outer_signs(text: &str) -> Result<Vec<(&'static str, Span)>, Fault> {
    let (mut signs, mut depth) = (Vec::new(), 0);
    for (token, span) in placed_tokens(text)? {
        match token {
            Token::Sign("(" | "[") => depth += 1,
            Token::Sign(")" | "]") => depth -= 1,
            Token::Sign(sign) if depth == 0 => signs.push((sign, span)),
            _ => {}
        }
    }
    Ok(signs)
}

/// The parts that `&` joins at the top level of `condition`, or else all of it.
pub fn conjuncts(condition: &str) -> Result<Vec<String>, Fault> {
    let text = scalar::plain_signs(condition);
    let (mut parts, mut start) = (Vec::new(), 0);
    for (sign, span) in outer_signs(&text)? {
        match sign {
            // These bind more loosely than `&`.
            "?" | "=>" | "|" => return Ok(vec![text]),
            "&" => {
                parts.push(text[start..span.start].to_owned());
                start = span.end;
            }
            _ => {}
        }
    }
    parts.push(text[start..].to_owned());
    Ok(parts)
}

/// Whether no operator of `expression` binds more loosely than a `+` that is put after it.
pub fn is_arithmetic(expression: &str) -> Result<bool, Fault> {
    let signs = outer_signs(&scalar::plain_signs(expression))?;
    Ok(signs.iter().all(|(sign, _)| matches!(*sign, "+" | "-" | "*" | "/" | "%")))
}
