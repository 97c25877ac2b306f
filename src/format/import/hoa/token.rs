//! The tokens of HOA.

use crate::format::{Fault, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token<'a> {
    /// Without its colon.
    Header(&'a str),
    /// An identifier, `t`, `f` or a marker such as `--BODY--`.
    Word(&'a str),
    /// With its `@`.
    Alias(&'a str),
    Number(usize),
    /// Without its quotes, and with its escapes.
    String(&'a str),
    Sign(char),
    End,
}

pub const BODY: Token = Token::Word("--BODY--");
pub const END: Token = Token::Word("--END--");
const ABORT: &str = "--ABORT--";

/// A text, and the token that comes next in it.
pub struct Tokens<'a> {
    text: &'a str,
    pub next: Token<'a>,
    /// Of the next token.
    pub span: Span,
}

impl<'a> Tokens<'a> {
    /// The tokens from `offset` on.
    pub fn new(text: &'a str, offset: usize) -> Result<Self, Fault> {
        let mut tokens = Self { text, next: Token::End, span: offset..offset };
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

    pub fn expect(&mut self, sign: char) -> Result<(), Fault> {
        if self.eat(Token::Sign(sign))? { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// Passes the next token if it is a number.
    pub fn optional_number(&mut self) -> Result<Option<usize>, Fault> {
        let Token::Number(number) = self.next else { return Ok(None) };
        self.advance()?;
        Ok(Some(number))
    }

    pub fn number(&mut self) -> Result<usize, Fault> {
        self.optional_number()?.ok_or_else(|| self.expected("a number"))
    }

    /// Passes the next token if it is a string, and gives its content.
    pub fn optional_string(&mut self) -> Result<Option<String>, Fault> {
        let Token::String(string) = self.next else { return Ok(None) };
        self.advance()?;
        let (mut content, mut chars) = (String::new(), string.chars());
        while let Some(c) = chars.next() {
            content.extend(if c == '\\' { chars.next() } else { Some(c) });
        }
        Ok(Some(content))
    }

    /// The fault of a file in which `what` does not come next.
    pub fn expected(&self, what: &str) -> Fault {
        if self.next == Token::End {
            return Fault::new("the file is cut short: it ends before `--END--`");
        }
        self.fault(format!("expected {what} here"))
    }

    /// A fault at the next token.
    pub fn fault(&self, message: impl std::fmt::Display) -> Fault {
        Fault::new(message).at(self.span.clone())
    }

    pub fn advance(&mut self) -> Result<(), Fault> {
        let start = past_blanks(self.text, self.span.end)?;
        let (token, length) =
            first_token(&self.text[start..]).map_err(|fault| fault.at(start..start + 1))?;
        (self.next, self.span) = (token, start..start + length);
        Ok(())
    }
}

/// The token that `text` starts with, and its length.
fn first_token(text: &str) -> Result<(Token<'_>, usize), Fault> {
    let Some(first) = text.chars().next() else { return Ok((Token::End, 0)) };
    let in_word = |c: char| c.is_ascii_alphanumeric() || "_-.".contains(c);
    let up_to = |rest: &str| &text[..text.len() - rest.len()];
    let word = || up_to(text[first.len_utf8()..].trim_start_matches(in_word));
    Ok(match first {
        '"' => {
            let length = string_length(text).ok_or_else(|| Fault::new("this string never ends"))?;
            (Token::String(&text[1..length - 1]), length)
        }
        '0'..='9' => {
            let digits = up_to(text.trim_start_matches(|c: char| c.is_ascii_digit()));
            let number: u32 = digits.parse().map_err(|_| Fault::new("this number is too large"))?;
            (Token::Number(number as usize), digits.len())
        }
        '@' => (Token::Alias(word()), word().len()),
        _ if text.starts_with(ABORT) => {
            return Err(Fault::new("the tool that wrote this automaton gave up on it"));
        }
        _ if text.starts_with("--BODY--") => (BODY, "--BODY--".len()),
        _ if text.starts_with("--END--") => (END, "--END--".len()),
        _ if !in_word(first) => (Token::Sign(first), first.len_utf8()),
        _ if text[word().len()..].starts_with(':') => (Token::Header(word()), word().len() + 1),
        _ => (Token::Word(word()), word().len()),
    })
}

/// Of the string that `text` starts with, counting its quotes.
fn string_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => drop(bytes.next()),
            _ => {}
        }
    }
}

/// The first offset from `start` on that is neither blank nor in a comment. Comments nest.
fn past_blanks(text: &str, mut start: usize) -> Result<usize, Fault> {
    loop {
        start = text.len() - text[start..].trim_start().len();
        if !text[start..].starts_with("/*") {
            return Ok(start);
        }
        let (mut at, mut depth) = (start + "/*".len(), 1usize);
        while depth > 0 {
            (at, depth) = match text.as_bytes()[at..] {
                [b'/', b'*', ..] => (at + 2, depth + 1),
                [b'*', b'/', ..] => (at + 2, depth - 1),
                [_, ..] => (at + 1, depth),
                [] => return Err(Fault::new("this comment never ends").at(start..start + 2)),
            };
        }
        start = at;
    }
}
