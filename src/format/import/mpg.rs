//! Reads energy games: `N;` with the highest id, then `id MAX|MIN target:weight,... ["name"];`.

use rustc_hash::FxHashMap;

use crate::format::draft::Draft;
use crate::format::{Fault, Span, limits, scalar};
use crate::model::{Edge, Kind, LabelId, Model, Player, VertexId, WeightId};

const NO_ROW: VertexId = VertexId(u32::MAX);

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
        let (start, mut value) = (self.at + usize::from(is_negative), 0);
        for (length, &byte) in self.text.as_bytes()[start..].iter().take(19).enumerate() {
            if length > 0 && ends_word(byte) {
                self.at = start + length;
                return Some(if is_negative { -value } else { value });
            }
            if !byte.is_ascii_digit() || length == 18 {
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

    fn id(&mut self, highest: usize) -> Result<usize, Fault> {
        let start = self.at;
        if let Some(id) = self.integer().filter(|id| (0..=highest as i64).contains(id)) {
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

pub fn read(text: &str) -> Result<Model, Fault> {
    let mut scanner = Scanner { text, at: 0 };
    let highest = scanner.id(limits::STATES - 1)?;
    scanner.expect(b';')?;
    let mut draft = Draft::default();
    let mut vertex_of = vec![NO_ROW; highest + 1];
    let mut small_weights = FxHashMap::<i64, WeightId>::default();
    while scanner.peek().is_some() {
        let row = scanner.at..scanner.at + 1;
        let id = scanner.id(highest)?;
        let from = draft.new_vertex(id);
        if std::mem::replace(&mut vertex_of[id], from) != NO_ROW {
            return Err(Fault::new(format!("vertex {id} has two rows")).at(row));
        }
        draft.slots[from].critical = true;
        draft.slots[from].owner = match scanner.word() {
            (owner, _) if owner.eq_ignore_ascii_case("max") => Player::Eve,
            (owner, _) if owner.eq_ignore_ascii_case("min") => Player::Adam,
            (_, span) => return Err(expected("MAX or MIN", span)),
        };
        let mut degree = 0;
        while !matches!(scanner.peek(), Some(b';' | b'"')) && (degree == 0 || scanner.eat(b',')) {
            // Holds the file's id until every row is known.
            let to = VertexId::new(scanner.id(highest)?);
            scanner.expect(b':')?;
            let weight = match scanner.integer() {
                Some(small) => {
                    *small_weights.entry(small).or_insert_with(|| draft.weight(small.into()))
                }
                None => {
                    let (word, span) = scanner.word();
                    draft.weight(scalar::number(word).map_err(|fault| fault.at(span))?)
                }
            };
            draft.link(from, Edge { label: LabelId(degree), weight, to }, &row)?;
            degree += 1;
        }
        if scanner.eat(b'"') {
            let length = text[scanner.at..].find(['"', '\n']).unwrap_or(0);
            scanner.at += length;
            scanner.expect(b'"')?;
        }
        scanner.expect(b';')?;
    }
    for link in &mut draft.links {
        let id = link.edge.to.index();
        link.edge.to = vertex_of[id];
        if link.edge.to == NO_ROW {
            return Err(Fault::new(format!("this row leads to vertex {id}, which has no row"))
                .at(link.span()));
        }
    }
    if draft.slots.is_empty() {
        return Err(expected("at least one row", scanner.at..scanner.at));
    }
    draft.finish(Kind::Game, VertexId(0))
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
