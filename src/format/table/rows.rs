//! A fast path for the one huge list of a generated TOML file.
//!
//! The TOML parser builds a tree some 45 times the size of the text. If `transitions` or `edges` is
//! a list of plain one-line rows, it is hidden from the parser and read in place instead. Anything
//! less plain is left to the parser, so both ways accept the same files.

use crate::format::Span;
use crate::format::limits;
use crate::format::source::span_within;
use crate::model::{Budget, Pace, Stop};

/// What the parser sees in place of the list.
const EMPTY_LIST: &str = "[]";

/// The keys and values of a row. A value is a slice of the text, with its quotes.
#[derive(Clone, Copy, Default)]
pub struct Row<'a> {
    pairs: [(&'a str, &'a str); limits::ROW_KEYS],
    len: usize,
}

impl<'a> Row<'a> {
    /// Reads the row that `text` starts with, and returns what follows it too.
    pub fn read(text: &'a str) -> Option<(Self, &'a str)> {
        let (mut row, mut rest) = (Self::default(), text.strip_prefix('{')?);
        loop {
            let (key, after) = split_while(spaced(rest), |byte| byte.is_ascii_lowercase());
            let (value, after) = scalar(spaced(spaced(after).strip_prefix('=')?))?;
            if key.is_empty() || row.pairs().iter().any(|&(other, _)| other == key) {
                return None;
            }
            *row.pairs.get_mut(row.len)? = (key, value);
            row.len += 1;
            match spaced(after).split_at_checked(1)? {
                (",", more) => rest = more,
                ("}", after) => return Some((row, after)),
                _ => return None,
            }
        }
    }

    pub fn pairs(&self) -> &[(&'a str, &'a str)] {
        &self.pairs[..self.len]
    }
}

fn split_while(text: &str, holds: impl Fn(u8) -> bool) -> (&str, &str) {
    text.split_at(text.bytes().position(|byte| !holds(byte)).unwrap_or(text.len()))
}

fn spaced(text: &str) -> &str {
    split_while(text, |byte| byte == b' ' || byte == b'\t').1
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n')
}

fn is_printable(byte: u8) -> bool {
    !byte.is_ascii_control()
}

/// Splits off a string without escapes, or a decimal number.
fn scalar(text: &str) -> Option<(&str, &str)> {
    let rest = match *text.as_bytes().first()? {
        quote @ (b'"' | b'\'') => {
            let is_plain = |byte| byte != quote && byte != b'\\' && is_printable(byte);
            let (_, rest) = split_while(&text[1..], is_plain);
            rest.strip_prefix(quote as char)?
        }
        _ => after_number(text)?,
    };
    Some(text.split_at(text.len() - rest.len()))
}

/// What follows the number that `text` starts with. TOML allows no leading zeros.
fn after_number(text: &str) -> Option<&str> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (whole, rest) = split_while(unsigned, |byte| byte.is_ascii_digit());
    if whole.is_empty() || (whole.len() > 1 && whole.starts_with('0')) {
        return None;
    }
    let Some(after_point) = rest.strip_prefix('.') else { return Some(rest) };
    let (fraction, rest) = split_while(after_point, |byte| byte.is_ascii_digit());
    if fraction.is_empty() { None } else { Some(rest) }
}

/// Skips blank space and comments.
fn skipped(mut text: &str) -> &str {
    loop {
        text = split_while(text, is_blank).1;
        let Some(comment) = text.strip_prefix('#') else { return text };
        text = split_while(comment, is_printable).1;
    }
}

/// A list of plain rows.
pub struct Rows {
    pub span: Span,
    /// Where each row starts and ends. The limit on files keeps these within 32 bits.
    rows: Vec<[u32; 2]>,
}

impl Rows {
    /// The place of each row.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.rows.iter().map(|&[start, end]| start as usize..end as usize)
    }

    /// About what reading the rows takes.
    pub fn bytes(&self) -> usize {
        self.rows.len() * limits::BYTES_PER_ROW
    }

    /// `text` with an empty list in place of this one.
    pub fn hidden_in(&self, text: &str) -> String {
        [&text[..self.span.start], EMPTY_LIST, &text[self.span.end..]].concat()
    }

    /// The place in the whole text of a `span` of [`Rows::hidden_in`].
    pub fn unhidden(&self, span: Span) -> Span {
        let moved = |offset: usize| match offset.checked_sub(self.span.start + EMPTY_LIST.len()) {
            Some(past_the_list) => self.span.end + past_the_list,
            None => offset,
        };
        moved(span.start)..moved(span.end)
    }
}

/// What looks like such a list. It may still turn out to be inside a string.
pub fn find(text: &str, budget: &Budget) -> Result<Option<Rows>, Stop> {
    let Some(list) = from_list(text) else { return Ok(None) };
    let Some(inside) = list.strip_prefix('[') else { return Ok(None) };
    if u32::try_from(text.len()).is_err() {
        return Ok(None);
    }
    let offset = |rest: &str| text.len() - rest.len();
    let (mut rows, mut rest) = (Vec::new(), skipped(inside));
    while let Some((_, after)) = Row::read(rest) {
        budget.check_at(rows.len())?;
        rows.push([offset(rest) as u32, offset(after) as u32]);
        rest = skipped(after);
        let Some(more) = rest.strip_prefix(',') else { break };
        rest = skipped(more);
    }
    Ok(rest.strip_prefix(']').map(|after| Rows { span: offset(list)..offset(after), rows }))
}

/// The rest of `text`, from the value of its first `transitions` or `edges`.
fn from_list(text: &str) -> Option<&str> {
    text.split_inclusive('\n').find_map(|line| {
        let value = ["transitions", "edges"]
            .into_iter()
            .find_map(|key| spaced(spaced(line).strip_prefix(key)?).strip_prefix('='))?;
        Some(&text[span_within(text, spaced(value)).start..])
    })
}
