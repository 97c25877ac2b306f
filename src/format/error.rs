//! Errors that point at the place in a file that caused them.

use std::fmt::Display;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::Source;
use crate::model::text::printable;

/// Byte offsets into a source's text.
pub type Span = Range<usize>;

/// The place of `part`, which is a slice of `text`.
pub fn span_within(text: &str, part: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// What is wrong with a text, before it is known which file that text came from.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}{}", .help.as_ref().map(|help| format!("; {help}")).unwrap_or_default())]
pub struct Fault {
    pub message: String,
    pub span: Option<Span>,
    pub help: Option<String>,
}

impl Fault {
    pub fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), span: None, help: None }
    }

    /// Points at `span`, unless the fault already has a place.
    #[must_use]
    pub fn at(mut self, span: Span) -> Self {
        self.span.get_or_insert(span);
        self
    }

    #[must_use]
    pub fn help(self, help: impl Display) -> Self {
        Self { help: Some(help.to_string()), ..self }
    }

    /// The error as the user sees it: the line of `source`, the cause and the likely fix.
    pub fn within(self, source: &Source) -> FileError {
        let Some(span) = self.span.clone() else { return self.about(&source.name) };
        let text = source.text.as_str();
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..].find(['\r', '\n']).map_or(text.len(), |length| start + length);
        // A generated file may be one huge line.
        let from = text.floor_char_boundary(line_start.max(start.saturating_sub(200)));
        let to = text.floor_char_boundary(line_end.min(start + 200));
        let end = text.floor_char_boundary(span.end.clamp(start, to));
        let [before, marked, after] = [from..start, start..end, end..to]
            .map(|part| printable(&text[part].replace('\t', " ")).into_owned());
        let excerpt = format!("{before}{marked}{after}");
        let name = printable(&source.name);
        let snippet = Snippet::source(&excerpt)
            .line_start(source.line_of(start))
            .path(name.as_ref())
            .annotation(AnnotationKind::Primary.span(before.len()..before.len() + marked.len()));
        let report = Level::ERROR.no_name().primary_title(&self.message).element(snippet);
        let report = report.elements(self.help.iter().map(|help| Level::HELP.message(help)));
        FileError(Renderer::plain().render(&[report]))
    }

    /// The error for a fault that has no line, in the file or flag called `name`.
    pub fn about(self, name: &str) -> FileError {
        let help = self.help.map(|help| format!("\n  = help: {help}")).unwrap_or_default();
        FileError(format!("{}: {}{help}", printable(name), self.message))
    }
}

/// A file that could not be read, understood or written, ready to be shown.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct FileError(String);

impl FileError {
    /// The message for someone who typed the value into the explorer, not after a flag.
    pub fn without_flag(&self) -> &str {
        let flagged = self.0.split_once(": ").filter(|(name, _)| name.starts_with("--"));
        flagged.map_or(&self.0, |(_, message)| message)
    }
}
