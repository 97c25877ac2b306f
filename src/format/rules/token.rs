//! Cuts an expression into tokens.

use std::fmt;

use crate::format::{Fault, limits, scalar};
use crate::model::Number;
use crate::model::text::quoted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Number(Number),
    Name(String),
    Sign(&'static str),
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "`{number}`"),
            Self::Name(name) => f.write_str(&quoted(name)),
            Self::Sign(sign) => write!(f, "`{sign}`"),
        }
    }
}

/// Longer signs come before their prefixes.
const SIGNS: [&str; 28] = [
    "..", "<=", ">=", "!=", "==", "=>", "&&", "||", "+", "-", "*", "/", "%", "<", ">", "=", "!",
    "&", "|", "?", ":", ",", "(", ")", "[", "]", "{", "}",
];

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(in_name)
}

fn in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn tokens(text: &str) -> Result<Vec<Token>, Fault> {
    let text = scalar::plain_signs(text);
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (token, length) = if first.is_ascii_digit() {
            let digits =
                rest.split(|c: char| !c.is_ascii_digit() && c != '.').next().unwrap_or(rest);
            let digits = digits.split("..").next().unwrap_or(digits);
            (Token::Number(scalar::number(digits)?), digits.len())
        } else if in_name(first) {
            let name = rest.split(|c| !in_name(c)).next().unwrap_or(rest);
            (synonym(name).map_or_else(|| Token::Name(name.to_owned()), Token::Sign), name.len())
        } else if first == '\'' {
            // PRISM's prime on the left of an update.
            (Token::Sign("'"), 1)
        } else {
            let unknown = || {
                Fault::new(format!(
                    "{} cannot be part of an expression",
                    quoted(&first.to_string())
                ))
            };
            let sign = SIGNS.into_iter().find(|sign| rest.starts_with(sign)).ok_or_else(unknown)?;
            (Token::Sign(synonym(sign).unwrap_or(sign)), sign.len())
        };
        tokens.push(token);
        limits::enforce(tokens.len(), limits::EXPRESSION_TOKENS, "tokens in this expression")?;
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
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
