//! The tokens of an energy game, as EGSolver finds them: it passes over every other character.

use crate::format::{Fault, Span, scalar};
use crate::model::{Number, Player};

/// Any number of this many digits fits an `i64`, as 10^18 < 2^63.
const SAFE_DIGITS: usize = i64::MAX.ilog10() as usize;
const OWNERS: [(&str, Player); 2] = [("MAX", Player::Eve), ("MIN", Player::Adam)];
const HEADER_WORD: &str = "arena";

/// A place in a file.
pub struct Scanner<'a> {
    text: &'a str,
    pub at: usize,
    /// Where the first character is that belongs to no token.
    pub stray: Option<usize>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, stray: None }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The next byte that is not blank or in a comment.
    #[inline]
    fn past_blanks(&mut self) -> Option<u8> {
        loop {
            match *self.rest() {
                [] => return None,
                [b'#' | b'%', ..] | [b'/', b'/', ..] => {
                    self.at += self.rest().iter().take_while(|&&byte| byte != b'\n').count();
                }
                [blank, ..] if blank.is_ascii_whitespace() => self.at += 1,
                [byte, ..] => return Some(byte),
            }
        }
    }

    /// The first byte of the next token.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        match self.text.as_bytes().get(self.at) {
            Some(&byte @ (b'0'..=b'9' | b',' | b':' | b';')) => Some(byte),
            _ => self.seek_token(),
        }
    }

    fn seek_token(&mut self) -> Option<u8> {
        loop {
            let byte = self.past_blanks()?;
            if matches!(byte, b'0'..=b'9' | b',' | b':' | b';' | b'-' | b'"') || !self.skip_stray()
            {
                return Some(byte);
            }
        }
    }

    /// Passes the next character, unless it starts an owner or is a typographer's minus.
    fn skip_stray(&mut self) -> bool {
        if self.owner_here().is_some() {
            return false;
        }
        let rest = &self.text[self.at..];
        let Some(stray) = rest.chars().next() else { return false };
        if matches!(stray, '\u{2212}' | '\u{2013}') {
            return false;
        }
        if rest.starts_with(HEADER_WORD) {
            self.at += HEADER_WORD.len();
            return true;
        }
        if !stray.is_whitespace() && stray != '+' {
            self.stray.get_or_insert(self.at);
        }
        self.at += stray.len_utf8();
        true
    }

    fn owner_here(&self) -> Option<Player> {
        let word = self.rest().get(..OWNERS[0].0.len())?;
        let (_, owner) =
            OWNERS.iter().find(|(name, _)| word.eq_ignore_ascii_case(name.as_bytes()))?;
        Some(*owner)
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8) -> Result<(), Fault> {
        if self.eat(byte) { Ok(()) } else { Err(self.expected(&format!("`{}`", byte as char))) }
    }

    /// The fault of a file in which `what` does not come next.
    pub fn expected(&self, what: &str) -> Fault {
        if self.rest().is_empty() {
            let end = self.text.trim_end().len();
            return Fault::new(format!("the file is cut short: expected {what}")).at(end..end);
        }
        Fault::new(format!("expected {what}")).at(self.at..self.at + 1).help(
            "the first row is `N;` with the highest id, and the others look like `0 MAX 1:-3,2:5;`",
        )
    }

    pub fn owner(&mut self) -> Result<Player, Fault> {
        self.past_blanks();
        if self.owner_here().is_none() {
            self.peek();
        }
        let owner = self.owner_here().ok_or_else(|| self.expected("MAX or MIN"))?;
        self.at += OWNERS[0].0.len();
        Ok(owner)
    }

    /// Takes the digits that come next, if they spell a number up to `highest`.
    #[inline(always)]
    pub fn natural(&mut self, highest: usize) -> Option<usize> {
        self.peek();
        let (mut value, mut length) = (0usize, 0);
        for byte in self.rest().iter().take_while(|byte| byte.is_ascii_digit()) {
            value = value.saturating_mul(10).saturating_add(usize::from(byte - b'0'));
            length += 1;
        }
        // With a fraction it is one token, and no integer.
        let has_fraction = matches!(self.rest()[length..], [b'.', b'0'..=b'9', ..]);
        if length == 0 || value > highest || has_fraction {
            return None;
        }
        self.at += length;
        Some(value)
    }

    /// Takes the next weight if it is a short plain integer, as nearly all are.
    #[inline]
    pub fn small_weight(&mut self) -> Option<i64> {
        let is_negative = self.past_blanks()? == b'-';
        let start = self.at + usize::from(is_negative);
        let mut value = 0;
        for (length, &byte) in
            self.text.as_bytes()[start..].iter().take(SAFE_DIGITS + 1).enumerate()
        {
            if length > 0 && ends_word(byte) {
                self.at = start + length;
                return Some(if is_negative { -value } else { value });
            }
            if !byte.is_ascii_digit() || length == SAFE_DIGITS {
                break;
            }
            value = 10 * value + i64::from(byte - b'0');
        }
        None
    }

    /// Takes any weight. EGSolver has only integers, but any exact number will do here.
    pub fn weight(&mut self) -> Result<Number, Fault> {
        self.past_blanks();
        let length = self.rest().iter().take_while(|&&byte| !ends_word(byte)).count();
        let word = &self.text[self.at..self.at + length];
        let word = word.split_once("//").map_or(word, |(word, _comment)| word);
        let span: Span = self.at..self.at + word.len();
        let fault = match scalar::number(word) {
            Ok(weight) => {
                self.at = span.end;
                return Ok(weight);
            }
            Err(_) if word.is_empty() => return Err(self.expected("a weight")),
            Err(fault) => fault.at(span),
        };
        let is_negative = self.eat(b'-');
        match self.natural(u32::MAX as usize) {
            Some(size) if matches!(self.peek(), Some(b',' | b';' | b'"')) => {
                Ok(if is_negative { -Number::from(size) } else { size.into() })
            }
            _ => Err(fault),
        }
    }

    /// Passes a name in quotes, if one comes next. It may span lines, and ends at the first quote
    /// without a backslash before it. If the row cannot end there, the name ends with a backslash.
    pub fn skip_name(&mut self) -> Result<(), Fault> {
        if !self.eat(b'"') {
            return Ok(());
        }
        let start = self.at;
        let quotes = self.text[start..].match_indices('"').map(|(at, _)| start + at);
        let unescaped = quotes.clone().find(|&at| self.text.as_bytes()[at - 1] != b'\\');
        let escaped = quotes.take_while(|&at| Some(at) != unescaped);
        let ends_row = |&at: &usize| Self { at: at + 1, ..*self }.peek() == Some(b';');
        match unescaped.into_iter().chain(escaped).find(ends_row).or(unescaped) {
            Some(end) => self.at = end + 1,
            None => return Err(Fault::new("this name never ends").at(start - 1..start)),
        }
        Ok(())
    }
}

fn ends_word(byte: u8) -> bool {
    matches!(byte, 0..=b' ' | b',' | b':' | b';' | b'"' | b'#' | b'%')
}
