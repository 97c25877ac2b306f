//! Reads energy games: `N;` with the highest id, then `id MAX|MIN target:weight,... ["name"];`.

use rustc_hash::FxHashMap;

use crate::format::draft::Draft;
use crate::format::{Fault, Span, limits, scalar};
use crate::model::{Edge, Kind, LabelId, Model, Player, VertexId, WeightId};

/// The vertex of an id whose row has not been read.
const NO_ROW: VertexId = VertexId(u32::MAX);
/// Any number of this many digits fits an `i64`, as 10^18 < 2^63.
const SAFE_DIGITS: usize = i64::MAX.ilog10() as usize;

struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    /// The next byte that is not blank or in a comment.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b'#' => {
                    self.at += self.text[self.at..].find('\n').unwrap_or(self.text.len() - self.at)
                }
                blank if blank.is_ascii_whitespace() => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn word(&mut self) -> (&'a str, Span) {
        self.peek();
        let start = self.at;
        let rest = self.text.as_bytes()[start..].iter();
        self.at += rest.take_while(|&&byte| !ends_word(byte)).count();
        (&self.text[start..self.at], start..self.at)
    }

    /// Takes the next word if it is a short plain integer, as nearly all are.
    #[inline]
    fn integer(&mut self) -> Option<i64> {
        let is_negative = self.peek()? == b'-';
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

    fn expect(&mut self, byte: u8) -> Result<(), Fault> {
        if self.eat(byte) {
            Ok(())
        } else {
            Err(expected(&format!("`{}`", byte as char), self.at..self.at + 1))
        }
    }

    /// Skips a name in quotes, if one comes next.
    fn skip_name(&mut self) -> Result<(), Fault> {
        if !self.eat(b'"') {
            return Ok(());
        }
        self.at += self.text[self.at..].find(['"', '\n']).unwrap_or(0);
        self.expect(b'"')
    }

    fn id(&mut self, highest: usize) -> Result<usize, Fault> {
        let start = self.at;
        if let Some(id) = self.integer()
            && (0..=highest as i64).contains(&id)
        {
            return Ok(id as usize);
        }
        self.at = start;
        let (word, span) = self.word();
        match word.parse() {
            Ok(id) if id <= highest => Ok(id),
            _ => Err(expected(&format!("a vertex id from 0 to {highest}"), span)),
        }
    }
}

fn ends_word(byte: u8) -> bool {
    matches!(byte, 0..=b' ' | b',' | b':' | b';' | b'"')
}

fn expected(what: &str, span: Span) -> Fault {
    Fault::new(format!("expected {what}")).at(span).help(
        "the first row is `N;` with the highest id, and the others look like `0 MAX 1:-3,2:5;`",
    )
}

/// Reads a game in which every vertex is critical, and the first row is the start.
pub fn read(text: &str) -> Result<Model, Fault> {
    let mut scanner = Scanner { text, at: 0 };
    let highest = scanner.id(limits::STATES - 1)?;
    scanner.expect(b';')?;
    let mut reader = Reader {
        scanner,
        highest,
        draft: Draft::default(),
        vertex_of: vec![NO_ROW; highest + 1],
        small_weights: FxHashMap::default(),
    };
    while reader.scanner.peek().is_some() {
        reader.row()?;
    }
    let mut draft = reader.draft;
    for edge in &mut draft.edges {
        let id = edge.edge.to.index();
        edge.edge.to = reader.vertex_of[id];
        if edge.edge.to == NO_ROW {
            return Err(Fault::new(format!("this row leads to vertex {id}, which has no row"))
                .at(edge.span()));
        }
    }
    if draft.slots.is_empty() {
        return Err(expected("at least one row", text.len()..text.len()));
    }
    draft.finish(Kind::Game, VertexId(0))
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    highest: usize,
    /// The targets of its edges hold the file's ids until every row is known.
    draft: Draft,
    /// For each of the file's ids.
    vertex_of: Vec<VertexId>,
    /// Spares nearly all edges the making and hashing of a rational.
    small_weights: FxHashMap<i64, WeightId>,
}

impl Reader<'_> {
    fn row(&mut self) -> Result<(), Fault> {
        let span = self.scanner.at..self.scanner.at + 1;
        let id = self.scanner.id(self.highest)?;
        if self.vertex_of[id] != NO_ROW {
            return Err(Fault::new(format!("vertex {id} has two rows")).at(span));
        }
        let from = self.draft.new_vertex(id);
        self.vertex_of[id] = from;
        self.draft.slots[from].critical = true;
        self.draft.slots[from].owner = match self.scanner.word() {
            (owner, _) if owner.eq_ignore_ascii_case("max") => Player::Eve,
            (owner, _) if owner.eq_ignore_ascii_case("min") => Player::Adam,
            (_, span) => return Err(expected("MAX or MIN", span)),
        };
        let mut degree = 0;
        while !matches!(self.scanner.peek(), Some(b';' | b'"')) {
            if degree > 0 && !self.scanner.eat(b',') {
                break;
            }
            let to = VertexId::new(self.scanner.id(self.highest)?);
            self.scanner.expect(b':')?;
            let weight = self.weight()?;
            self.draft.link(from, Edge { label: LabelId(degree), weight, to }, &span)?;
            degree += 1;
        }
        self.scanner.skip_name()?;
        self.scanner.expect(b';')
    }

    #[inline]
    fn weight(&mut self) -> Result<WeightId, Fault> {
        if let Some(small) = self.scanner.integer() {
            let known = self.small_weights.entry(small);
            return Ok(*known.or_insert_with(|| self.draft.weight(small.into())));
        }
        let (word, span) = self.scanner.word();
        let weight = scalar::number(word).map_err(|fault| fault.at(span))?;
        Ok(self.draft.weight(weight))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_of_any_length_and_form_are_exact() {
        let long = ["999999999999999999", "-9999999999999999999", "99999999999999999999"];
        for weight in ["0", "-7", "+7", "007", "1.5", "-3/4", "1e3"].into_iter().chain(long) {
            let arena = read(&format!("0;\n0 MAX 0:{weight};")).unwrap().arena;
            assert_eq!(arena.weights()[WeightId(0)], scalar::number(weight).unwrap(), "{weight}");
        }
        for row in ["0 MAX 0:-;", "0 MAX 0:1x;", "0 MAX -1:1;", "0 MAX 1:1;", "0 MAX 0:1"] {
            assert!(read(&format!("0;\n{row}")).is_err(), "{row}");
        }
    }
}
