//! Evaluates labels on many valuations at once. Nesting is kept on the heap, so any depth will do.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::header::Header;
use super::token::{BODY, Token, Tokens};
use crate::format::import::Reading;
use crate::format::{Fault, limits};
use crate::model::text::quoted;

/// The positions of the valuations in which something is true.
pub type Truth = FixedBitSet;

/// What each name in a label means.
pub struct Formulas<'a> {
    valuations: usize,
    propositions: Vec<Truth>,
    aliases: FxHashMap<&'a str, Truth>,
    /// The most open parentheses whose memory is accounted for.
    deepest: usize,
}

/// A formula up to an open parenthesis: `alternatives | factors & (`, with `!` before it or not.
struct Partial {
    alternatives: Truth,
    factors: Truth,
    is_negated: bool,
}

/// What is charged for one [`Truth`] over this many valuations.
pub fn truth_bytes(valuations: usize) -> usize {
    limits::BYTES_PER_ENTRY + valuations / 8
}

impl<'a> Formulas<'a> {
    /// With no valuations, this only checks that labels are well formed.
    pub fn for_syntax(header: &Header<'a>, reading: &mut Reading) -> Result<Self, Fault> {
        Self::new(header, 0, vec![Truth::new(); header.propositions.len()], reading)
    }

    /// Evaluates the aliases, from the truth of each proposition.
    pub fn new(
        header: &Header<'a>,
        valuations: usize,
        propositions: Vec<Truth>,
        reading: &mut Reading,
    ) -> Result<Self, Fault> {
        let mut formulas =
            Self { valuations, propositions, aliases: FxHashMap::default(), deepest: 0 };
        for &(name, offset) in &header.aliases {
            reading.store(truth_bytes(valuations))?;
            let mut tokens = Tokens::new(&reading.source.text, offset)?;
            let truth = formulas.evaluate(&mut tokens, reading)?;
            if !matches!(tokens.next, Token::Header(_) | BODY) {
                return Err(tokens.expected("`&`, `|` or the next header"));
            }
            if formulas.aliases.insert(name, truth).is_some() {
                let fault = Fault::new(format!("{} is defined twice", quoted(name)));
                return Err(fault.at(offset - name.len()..offset));
            }
        }
        Ok(formulas)
    }

    fn constant(&self, value: bool) -> Truth {
        let mut truth = Truth::with_capacity(self.valuations);
        truth.set_range(.., value);
        truth
    }

    fn nothing_yet(&self) -> Partial {
        Partial {
            alternatives: self.constant(false),
            factors: self.constant(true),
            is_negated: false,
        }
    }

    /// The implicit label of the edge at `position`, whose bits are the values of the propositions.
    pub fn implicit(&self, position: usize) -> Truth {
        let mut truth = self.constant(true);
        for (bit, proposition) in self.propositions.iter().enumerate() {
            if position >> bit & 1 == 1 {
                truth.intersect_with(proposition);
            } else {
                truth.difference_with(proposition);
            }
        }
        truth
    }

    /// Reads the formula that comes next.
    pub fn evaluate(&mut self, tokens: &mut Tokens, reading: &mut Reading) -> Result<Truth, Fault> {
        let (mut inner, mut outer) = (self.nothing_yet(), Vec::new());
        loop {
            reading.work(1 + self.valuations / u64::BITS as usize)?;
            if tokens.eat(Token::Sign('!'))? {
                inner.is_negated ^= true;
                continue;
            }
            if tokens.eat(Token::Sign('('))? {
                outer.push(std::mem::replace(&mut inner, self.nothing_yet()));
                if outer.len() > self.deepest {
                    self.deepest = outer.len();
                    reading.store(2 * truth_bytes(self.valuations))?;
                }
                continue;
            }
            self.atom(tokens, &mut inner)?;
            while !tokens.eat(Token::Sign('&'))? {
                inner.alternatives.union_with(&inner.factors);
                if tokens.eat(Token::Sign('|'))? {
                    inner.factors.insert_range(..);
                    break;
                }
                let Some(around) = outer.pop() else { return Ok(inner.alternatives) };
                tokens.expect(')')?;
                let closed = std::mem::replace(&mut inner, around);
                inner.multiply(&closed.alternatives);
            }
        }
    }

    /// Reads a constant, a proposition or an alias, as the next factor of `partial`.
    fn atom(&self, tokens: &mut Tokens, partial: &mut Partial) -> Result<(), Fault> {
        match tokens.next {
            Token::Word(word @ ("t" | "f")) => partial.multiply(&self.constant(word == "t")),
            Token::Number(number) => match self.propositions.get(number) {
                Some(truth) => partial.multiply(truth),
                None => return Err(tokens.fault(format!("`AP:` has no proposition {number}"))),
            },
            Token::Alias(name) => match self.aliases.get(name) {
                Some(truth) => partial.multiply(truth),
                None => return Err(tokens.fault(format!("{} is not defined yet", quoted(name)))),
            },
            _ => return Err(tokens.expected("the number of a proposition, an alias, `t` or `f`")),
        }
        tokens.advance()
    }
}

impl Partial {
    fn multiply(&mut self, factor: &Truth) {
        if std::mem::take(&mut self.is_negated) {
            self.factors.difference_with(factor);
        } else {
            self.factors.intersect_with(factor);
        }
    }
}
