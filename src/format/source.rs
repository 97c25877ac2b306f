//! The text of a file, with its name.

use std::path::{Path, PathBuf};

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::model::Span;

/// A text to read a model, a strategy or a trace from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// What messages call it. Its ending helps to tell the syntax.
    pub name: String,
    /// Absolute, so that it still leads there if the working folder is made anew. `None` for
    /// standard input and bundled examples.
    pub path: Option<PathBuf>,
    pub text: String,
}

impl Source {
    /// A source that is no file.
    pub fn from_text(name: &str, text: &str) -> Self {
        Self { name: name.to_owned(), path: None, text: normalised(text.to_owned()) }
    }

    /// The line that the byte at `offset` is on, counting from 1.
    pub fn line_of(&self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    /// The ending of the name in lower case, looking past `.gz`.
    pub fn ending(&self) -> String {
        let name = self.name.to_lowercase();
        let name = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
        name.extension().map(|ending| ending.to_string_lossy().into_owned()).unwrap_or_default()
    }

    /// The lines that are neither blank nor `#` comments, trimmed, each with its place.
    pub fn lines(&self) -> impl Iterator<Item = (&str, Span)> + Clone {
        let lines = self.text.lines().map(str::trim);
        let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
        lines.map(|line| (line, self.span_of(line)))
    }

    /// The place of `part`, which is a slice of the text.
    pub fn span_of(&self, part: &str) -> Span {
        span_within(&self.text, part)
    }
}

/// Finds the lines of many offsets in one pass over the text.
pub struct LineCounter<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { text: &source.text, offset: 0, line: 1 }
    }

    /// Like [`Source::line_of`], for an offset that is not before the last one.
    pub fn line_of(&mut self, offset: usize) -> usize {
        self.line += self.text[self.offset..offset].matches('\n').count();
        self.offset = offset;
        self.line
    }
}

/// One spelling for each accented letter, so that names that look equal are equal.
pub fn normalised(text: String) -> String {
    if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect() }
}

/// The place of `part`, which is a slice of `text`.
pub fn span_within(text: &str, part: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    debug_assert!(start + part.len() <= text.len());
    start..start + part.len()
}
