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
const SIGNS: [&str; 31] = [
    "..", "+=", "-=", "<=", ">=", "!=", "==", "=>", "&&", "||", "+", "-", "*", "/", "%", "<", ">",
    "=", "!", "&", "|", "?", ":", ",", "(", ")", "[", "]", "{", "}", "'",
];

const POWER_ADVICE: &str = "write a power as `pow(a, b)`";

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

/// The tokens of `text`, each with its place in it. They end with the first fault, which has a
/// place in it too.
pub fn placed_tokens(text: &str) -> Vec<Result<(Token, Span), Fault>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        // After a variable, a single quote is a prime.
        let may_be_prime =
            matches!(tokens.last(), Some(Ok((Token::Name(_) | Token::Sign("]"), _))));
        let is_quote = first == '"' || (first == '\'' && !may_be_prime);
        let next = limits::enforce(
            tokens.len() + 1,
            limits::EXPRESSION_TOKENS,
            "tokens in this expression",
        )
        .and_then(|()| if is_quote { quoted_name(rest, first) } else { first_token(rest, first) });
        match next {
            Ok((token, length)) => {
                tokens.push(Ok((token, start..start + length)));
                rest = rest[length..].trim_start();
            }
            Err(fault) => {
                tokens.push(Err(fault.at(start..start + first.len_utf8())));
                break;
            }
        }
    }
    tokens
}

/// The token that `text` starts with, and its length. `first` is its first character.
fn first_token(text: &str, first: char) -> Result<(Token, usize), Fault> {
    if first.is_ascii_digit() {
        let length = number_length(text);
        return Ok((Token::Number(scalar::number(&text[..length])?), length));
    }
    if in_name(first) {
        let name = text.split(|c| !in_name(c)).next().unwrap_or(text);
        return Ok((
            synonym(name).map_or_else(|| Token::Name(name.to_owned()), Token::Sign),
            name.len(),
        ));
    }
    if text.starts_with("**") {
        return Err(Fault::new("`**` cannot be part of an expression").help(POWER_ADVICE));
    }
    // A typographer's sign is one character, whatever it stands for.
    let character = first.to_string();
    let plain = scalar::plain_signs(&character);
    let start = if first.is_ascii() { text } else { &plain };
    if let Some(sign) = SIGNS.into_iter().find(|sign| start.starts_with(sign)) {
        let length = if first.is_ascii() { sign.len() } else { first.len_utf8() };
        return Ok((Token::Sign(synonym(sign).unwrap_or(sign)), length));
    }
    let fault = Fault::new(format!("{} cannot be part of an expression", quoted(&character)));
    Err(match first {
        ';' => fault.help("separate updates with `,`, and conditions with `&`"),
        '^' => fault.help(POWER_ADVICE),
        _ => fault,
    })
}

/// Of the number that `text` starts with, such as `2`, `0.5` or `1e-3`.
fn number_length(text: &str) -> usize {
    let digits = text.split(|c: char| !c.is_ascii_digit() && c != '.').next().unwrap_or(text);
    let length = digits.split("..").next().unwrap_or(digits).len();
    let Some(signed) = text[length..].strip_prefix(['e', 'E']) else { return length };
    let exponent = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let rest = exponent.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() == exponent.len() { length } else { text.len() - rest.len() }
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

/// The signs outside all brackets.
fn outer_signs(text: &str) -> Result<Vec<(&'static str, Span)>, Fault> {
    let (mut signs, mut depth) = (Vec::new(), 0);
    for token in placed_tokens(text) {
        // A place in the text is none in the file.
        let (token, span) = token.map_err(|fault| Fault { span: None, ..fault })?;
        match token {
            Token::Sign("(" | "[") => depth += 1,
            Token::Sign(")" | "]") => depth -= 1,
            Token::Sign(sign) if depth == 0 => signs.push((sign, span)),
            _ => {}
        }
    }
    Ok(signs)
}

/// The parts that `&` joins at the top level of the condition `text`, or else all of it.
pub fn conjuncts(text: &str) -> Result<Vec<String>, Fault> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (sign, span) in outer_signs(text)? {
        match sign {
            // These bind more loosely than `&`.
            "?" | "=>" | "|" => return Ok(vec![text.to_owned()]),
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
    let signs = outer_signs(expression)?;
    Ok(signs.iter().all(|(sign, _)| matches!(*sign, "+" | "-" | "*" | "/" | "%")))
}
