//! Errors as the user sees them: with the file's name and the line, or with the setting's name.

use std::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{Fault, Source, Span, limits};
use crate::model::Stop;
use crate::model::text::printable;

/// A file that could not be read, understood or written, or a setting that does not suit it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct FileError {
    /// What the front end calls the setting at fault, if the fault is in one.
    setting: Option<&'static str>,
    text: String,
    cause: Box<str>,
    is_over_limit: bool,
    stop: Option<Stop>,
    /// If the budget ran out: what would make the file take less.
    advice: Option<Box<str>>,
}

impl FileError {
    /// Whether the file may well be right, and is only too large.
    pub fn is_over_limit(&self) -> bool {
        self.is_over_limit
    }

    /// Why the reading stopped, if the budget ran out. Nothing is then known about the file.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// If the budget ran out: what would make the file take less, if that is known.
    pub fn advice(&self) -> Option<&str> {
        self.advice.as_deref()
    }

    /// The cause on one line, without the place and the likely fix.
    pub fn headline(&self) -> String {
        printable(&self.cause).into_owned()
    }

    /// The message without the setting's name, for someone who has just typed the value.
    pub fn without_flag(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.setting {
            Some(setting) => write!(f, "{setting}: {}", self.text),
            None => f.write_str(&self.text),
        }
    }
}

impl Fault {
    /// The error that shows the line of `source`, the cause and the likely fix.
    pub fn within(self, source: &Source) -> FileError {
        let Some(span) = &self.span else { return self.about(&source.name) };
        let (excerpt, marked) = excerpt(&source.text, span);
        let name = printable(&source.name);
        let snippet = Snippet::source(&excerpt)
            .line_start(source.line_of(span.start))
            .path(name.as_ref())
            .annotation(AnnotationKind::Primary.span(marked));
        let helps = odd_blank(source, span).into_iter().chain(self.help.clone());
        let report = Level::ERROR.no_name().primary_title(&self.message).element(snippet);
        let report = report.elements(helps.map(|help| Level::HELP.message(help)));
        self.shown_as(Renderer::plain().render(&[report]))
    }

    /// The error for a fault that has no line, in the file called `name`.
    pub fn about(self, name: &str) -> FileError {
        self.shown_as(format!("{}: {}", printable(name), self.with_help_line()))
    }

    /// The error for a fault in the value of the setting called `name`.
    pub fn about_setting(self, name: &'static str) -> FileError {
        FileError { setting: Some(name), ..self.shown_as(self.with_help_line()) }
    }

    fn shown_as(&self, text: String) -> FileError {
        let (cause, is_over_limit) = (self.message.as_str().into(), self.is_over_limit);
        let advice = self.stop.and(self.help.as_deref()).map(Box::from);
        FileError { setting: None, text, cause, is_over_limit, stop: self.stop, advice }
    }

    fn with_help_line(&self) -> String {
        match &self.help {
            Some(help) => format!("{}\n  = help: {help}", self.message),
            None => self.message.clone(),
        }
    }
}

/// Characters that look like a space or like nothing, but that most formats take for neither.
const ODD_BLANKS: [(char, &str); 7] = [
    ('\u{a0}', "a no-break space"),
    ('\u{202f}', "a narrow no-break space"),
    ('\u{2007}', "a no-break space for figures"),
    ('\u{2009}', "a thin space"),
    ('\u{3000}', "an ideographic space"),
    ('\u{200b}', "a zero-width space"),
    ('\u{feff}', "a zero-width no-break space"),
];

/// A note on the first of the [`ODD_BLANKS`] on the line of `span` or just before it, where no one
/// could see it.
fn odd_blank(source: &Source, span: &Span) -> Option<String> {
    let text = &source.text;
    let shown = shown_part(text, text.floor_char_boundary(span.start));
    let start = text[..shown.start].trim_end().len();
    text[start..shown.end].char_indices().find_map(|(at, c)| {
        let (_, name) = ODD_BLANKS.iter().find(|(odd, _)| *odd == c)?;
        let before = text[..start + at].chars().rev().take_while(|&c| c != '\n');
        let (line, column) = (source.line_of(start + at), 1 + before.count());
        Some(format!("there is {name} at {line}:{column}; use plain spaces"))
    })
}

/// The part of its line that is shown around the offset `start`.
fn shown_part(text: &str, start: usize) -> Span {
    let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
    let line_end = text[start..].find(['\r', '\n']).map_or(text.len(), |length| start + length);
    let from = line_start.max(start.saturating_sub(limits::EXCERPT_BYTES));
    let to = line_end.min(start + limits::EXCERPT_BYTES);
    text.floor_char_boundary(from)..text.floor_char_boundary(to)
}

/// The line on which `span` starts, made printable, and the place of `span` in that.
fn excerpt(text: &str, span: &Span) -> (String, Span) {
    let start = text.floor_char_boundary(span.start);
    let Span { start: from, end: to } = shown_part(text, start);
    let end = text.floor_char_boundary(span.end.clamp(start, to));
    let [before, marked, after] = [from..start, start..end, end..to]
        .map(|part| printable(&text[part].replace('\t', " ")).into_owned());
    (format!("{before}{marked}{after}"), before.len()..before.len() + marked.len())
}
