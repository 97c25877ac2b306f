//! The tokens of DOT.

use std::borrow::Cow;

use crate::format::{Fault, Span};

/// A name, a numeral or a string, by its place in the file. The default is the empty string.
/// The limit on files keeps offsets within 32 bits.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Id {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Strict,
    Graph,
    Digraph,
    Subgraph,
    Node,
    Edge,
}

const KEYWORDS: [(&str, Keyword); 6] = [
    ("strict", Keyword::Strict),
    ("graph", Keyword::Graph),
    ("digraph", Keyword::Digraph),
    ("subgraph", Keyword::Subgraph),
    ("node", Keyword::Node),
    ("edge", Keyword::Edge),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Id(Id),
    Keyword(Keyword),
    Arrow,
    Sign(char),
    End,
}

/// A text, and the token that comes next in it.
pub struct Tokens<'a> {
    text: &'a str,
    pub next: Token,
    /// Of the next token.
    pub span: Span,
}

/// Whether `text` starts as a graph does: `graph`, `digraph` or `strict`, then a name or a brace.
pub fn starts_graph(text: &str) -> bool {
    let Ok(mut tokens) = Tokens::new(text) else { return false };
    matches!(tokens.next, Token::Keyword(Keyword::Strict | Keyword::Graph | Keyword::Digraph))
        && tokens.advance().is_ok()
        && matches!(tokens.next, Token::Id(_) | Token::Keyword(_) | Token::Sign('{'))
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Result<Self, Fault> {
        let mut tokens = Self { text, next: Token::End, span: 0..0 };
        tokens.advance()?;
        Ok(tokens)
    }

    /// Passes the next token if it is `wanted`.
    pub fn eat(&mut self, wanted: Token) -> Result<bool, Fault> {
        let is_there = self.next == wanted;
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    /// Passes the next token if it is an id.
    pub fn optional_id(&mut self) -> Result<Option<Id>, Fault> {
        let Token::Id(id) = self.next else { return Ok(None) };
        self.advance()?;
        Ok(Some(id))
    }

    pub fn id(&mut self) -> Result<Id, Fault> {
        self.optional_id()?.ok_or_else(|| self.expected("a name"))
    }

    pub fn expect(&mut self, sign: char) -> Result<(), Fault> {
        if self.eat(Token::Sign(sign))? { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn expected(&self, what: &str) -> Fault {
        let fault = Fault::new(format!("expected {what} here")).at(self.span.clone());
        match self.next {
            Token::End => Fault::new("the graph ends before its closing `}`"),
            Token::Keyword(_) => fault.help("a keyword is a name only in quotes"),
            Token::Sign('-') => fault.help("an edge is `a -> b`, and a name with `-` needs quotes"),
            Token::Id(_) | Token::Arrow | Token::Sign(_) => fault,
        }
    }

    pub fn advance(&mut self) -> Result<(), Fault> {
        let start = past_blanks(self.text, self.span.end)?;
        let rest = &self.text[start..];
        let id = |end: usize| (Token::Id(Id { start: start as u32, end: end as u32 }), end);
        let (token, end) = match (rest.chars().next(), word_length(rest)) {
            (None, _) => (Token::End, start),
            (Some('"' | '<'), _) => id(joined_strings_end(self.text, start)?),
            (Some('-'), _) if rest.starts_with("->") => (Token::Arrow, start + "->".len()),
            (Some(sign), 0) => (Token::Sign(sign), start + sign.len_utf8()),
            (Some(_), length) => match keyword(&rest[..length]) {
                Some(keyword) => (Token::Keyword(keyword), start + length),
                None => id(start + length),
            },
        };
        (self.next, self.span) = (token, start..end);
        Ok(())
    }
}

fn keyword(word: &str) -> Option<Keyword> {
    let (_, keyword) = KEYWORDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word))?;
    Some(*keyword)
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// Of the name or numeral that `text` starts with. Graphviz warns of a word such as `1a` and
/// splits it; here it is one name, as for AALpy.
fn word_length(text: &str) -> usize {
    let in_word = |c: char| {
        c.is_ascii_alphanumeric() || c == '_' || c == '.' || !(c.is_ascii() || is_blank(c))
    };
    let unsigned = match text.as_bytes() {
        [b'-', b'0'..=b'9' | b'.', ..] => &text[1..],
        _ => text,
    };
    text.len() - unsigned.trim_start_matches(in_word).len()
}

/// The first offset from `at` on that is neither blank nor in a comment.
fn past_blanks(text: &str, mut at: usize) -> Result<usize, Fault> {
    loop {
        let rest = text[at..].trim_start_matches(is_blank);
        at = text.len() - rest.len();
        if rest.starts_with('#') || rest.starts_with("//") {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let never_ends = || Fault::new("this comment never ends").at(at..at + "/*".len());
            at += "/**/".len() + comment.find("*/").ok_or_else(never_ends)?;
        } else {
            return Ok(at);
        }
    }
}

/// The end of the quoted or HTML string at `start`.
fn string_end(text: &str, start: usize) -> Result<usize, Fault> {
    let is_html = text[start..].starts_with('<');
    let mut bytes = text.bytes().skip(start + 1).zip(start + 1..);
    let mut open_brackets = 1usize;
    while let Some((byte, at)) = bytes.next() {
        match (is_html, byte) {
            (false, b'"') => return Ok(at + 1),
            (false, b'\\') => drop(bytes.next()),
            (true, b'>') if open_brackets == 1 => return Ok(at + 1),
            (true, b'>') => open_brackets -= 1,
            (true, b'<') => open_brackets += 1,
            _ => {}
        }
    }
    Err(Fault::new("this string never ends").at(start..start + 1))
}

/// The start of the string that a `+` joins to the one that ends at `end`, if there is one.
fn next_joined(text: &str, end: usize) -> Result<Option<usize>, Fault> {
    let plus = past_blanks(text, end)?;
    if !text[plus..].starts_with('+') {
        return Ok(None);
    }
    let start = past_blanks(text, plus + 1)?;
    if !text[start..].starts_with(['"', '<']) {
        return Err(Fault::new("`+` joins only strings in quotes").at(plus..plus + 1));
    }
    Ok(Some(start))
}

fn joined_strings_end(text: &str, start: usize) -> Result<usize, Fault> {
    let mut end = string_end(text, start)?;
    while let Some(start) = next_joined(text, end)? {
        end = string_end(text, start)?;
    }
    Ok(end)
}

impl Id {
    pub fn span(self) -> Span {
        self.start as usize..self.end as usize
    }

    /// Whether it is one HTML string. Joining makes it a plain one.
    pub fn is_html(self, file: &str) -> bool {
        let text = &file[self.span()];
        text.starts_with('<') && string_end(text, 0) == Ok(text.len())
    }

    /// The string that it stands for. As in Graphviz, `\\` stays two characters.
    pub fn value(self, file: &str) -> Cow<'_, str> {
        const SCANNED: &str = "the id was scanned before";
        let text = &file[self.span()];
        if !text.starts_with(['"', '<']) {
            return text.into();
        }
        let mut end = string_end(text, 0).expect(SCANNED);
        let mut value = content(&text[..end]);
        while let Some(start) = next_joined(text, end).expect(SCANNED) {
            end = string_end(text, start).expect(SCANNED);
            value.to_mut().push_str(&content(&text[start..end]));
        }
        value
    }
}

/// What is between the quotes or the brackets of one string.
fn content(string: &str) -> Cow<'_, str> {
    let inside = &string[1..string.len() - 1];
    if string.starts_with('<') || !inside.contains('\\') {
        return inside.into();
    }
    let mut content = String::new();
    let mut chars = inside.chars();
    while let Some(c) = chars.next() {
        if c != '\\' {
            content.push(c);
            continue;
        }
        match chars.next() {
            Some('"') => content.push('"'),
            Some('\n') | None => {}
            Some(other) => content.extend(['\\', other]),
        }
    }
    content.into()
}
