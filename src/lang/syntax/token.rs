//! Cuts a text into tokens.

use std::fmt;

use crate::lang::{limits, numeral};
use crate::model::rules::Text;
use crate::model::text::quoted;
use crate::model::{Fault, Number, Span, enforce};

/// A sign has one spelling here: `and` and `&&` are both `&`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    /// A number with its spelling.
    Number(Number, String),
    Name(String),
    /// A letter or a state in quotes, whose name may have any shape.
    Quoted(String),
    Sign(&'static str),
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number, _) => write!(f, "`{number}`"),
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

/// A token and its places.
pub struct Placed {
    pub token: Token,
    /// Within the text.
    pub extent: Span,
    /// Within the file, if the text is in one.
    pub span: Option<Span>,
}

/// The tokens of `text`. A fault points at the character that is to blame.
pub fn tokens(text: &Text) -> Result<Vec<Placed>, Fault> {
    let (mut tokens, mut searched) = (Vec::<Placed>::new(), 0);
    let mut rest = text.content.trim_start();
    while let Some(first) = rest.chars().next() {
        let start = text.content.len() - rest.len();
        // After a variable, a single quote is a prime.
        let last = tokens.last().map(|last| &last.token);
        let may_be_prime = matches!(last, Some(Token::Name(_) | Token::Sign("]")));
        let is_quote = first == '"' || (first == '\'' && !may_be_prime);
        let (token, length) =
            enforce(tokens.len() + 1, limits::EXPRESSION_TOKENS, "tokens in this expression")
                .and_then(|()| {
                    if is_quote { quoted_name(rest, first) } else { first_token(rest, first) }
                })
                .map_err(|fault| {
                    fault.near(&text.place(start..start + first.len_utf8(), &mut searched))
                })?;
        let extent = start..start + length;
        tokens.push(Placed { token, span: text.place(extent.clone(), &mut searched), extent });
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The token that `text` starts with, and its length. `first` is its first character.
fn first_token(text: &str, first: char) -> Result<(Token, usize), Fault> {
    if first.is_ascii_digit() {
        let spelling = &text[..number_length(text)];
        return Ok((
            Token::Number(numeral::number(spelling)?, spelling.to_owned()),
            spelling.len(),
        ));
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
    let plain = numeral::plain_signs(&character);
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
