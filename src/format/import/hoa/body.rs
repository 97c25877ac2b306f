//! The states and edges of an automaton.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::formula::Formulas;
use super::header::Header;
use super::token::{END, Token, Tokens};
use crate::format::import::Reading;
use crate::format::{Fault, Span, limits};

#[derive(Clone, Copy)]
pub enum Label {
    /// By its offset in the file.
    Formula(usize),
    /// By the position of the edge in its state.
    Implicit(usize),
}

pub struct Edge {
    pub label: Label,
    /// As the file numbers it.
    pub to: usize,
    offset: usize,
}

impl Edge {
    /// Its first character.
    pub fn span(&self) -> Span {
        self.offset..self.offset + 1
    }
}

struct State {
    name: Option<String>,
    edges: Range<usize>,
}

#[derive(Default)]
pub struct Body {
    states: FxHashMap<usize, State>,
    edges: Vec<Edge>,
}

impl Body {
    /// Those that leave the state with this number.
    pub fn edges(&self, state: usize) -> &[Edge] {
        self.states.get(&state).map_or(&[], |state| &self.edges[state.edges.clone()])
    }

    /// The name of the state with this number, or else that number. After `: ` comes a description.
    pub fn name(&self, state: usize) -> String {
        let name = self.states.get(&state).and_then(|state| state.name.as_deref());
        match name.map(|name| name.split_once(": ").map_or(name, |(name, _)| name)) {
            None | Some("") => state.to_string(),
            Some(name) => name.to_owned(),
        }
    }
}

struct Reader<'a, 'b, 'c> {
    tokens: &'b mut Tokens<'a>,
    reading: &'b mut Reading<'c>,
    formulas: Formulas<'a>,
    propositions: usize,
    body: Body,
}

/// Reads from the first state to the end of the file.
pub fn read<'a>(
    tokens: &mut Tokens<'a>,
    header: &Header<'a>,
    reading: &mut Reading,
) -> Result<Body, Fault> {
    let (formulas, propositions) =
        (Formulas::for_syntax(header, reading)?, header.propositions.len());
    let mut reader = Reader { tokens, reading, formulas, propositions, body: Body::default() };
    while !reader.tokens.eat(END)? {
        reader.state()?;
    }
    let body = reader.body;
    if tokens.next != Token::End {
        return Err(tokens.fault("there is more text after the automaton"));
    }
    let unlisted = |state| Fault::new(format!("there is no `State: {state}`"));
    if let Some(edge) = body.edges.iter().find(|edge| !body.states.contains_key(&edge.to)) {
        return Err(unlisted(edge.to).at(edge.span()));
    }
    let mut promised = (0..header.state_count.unwrap_or(0)).chain([header.start]);
    match promised.find(|state| !body.states.contains_key(state)) {
        Some(state) => Err(unlisted(state)),
        None => Ok(body),
    }
}

impl Reader<'_, '_, '_> {
    fn state(&mut self) -> Result<(), Fault> {
        let span = self.tokens.span.clone();
        if !self.tokens.eat(Token::Header("State"))? {
            return Err(self.tokens.expected("`State:`, an edge or `--END--`"));
        }
        let label = self.label()?;
        let (number, name) = (self.tokens.number()?, self.tokens.optional_string()?);
        let name_bytes = limits::BYTES_PER_NAME_BYTE * name.as_ref().map_or(0, String::len);
        self.reading.store(limits::BYTES_PER_STATE + name_bytes)?;
        self.skip_acceptance_sets()?;
        let first = self.body.edges.len();
        while matches!(self.tokens.next, Token::Sign('[') | Token::Number(_)) {
            self.edge(label, self.body.edges.len() - first)?;
        }
        let edges = first..self.body.edges.len();
        self.check_implicit(&self.body.edges[edges.clone()])
            .map_err(|fault| fault.at(span.clone()))?;
        if self.body.states.insert(number, State { name, edges }).is_some() {
            return Err(Fault::new(format!("state {number} is listed twice")).at(span));
        }
        limits::enforce(self.body.states.len(), limits::STATES, "states")
    }

    fn edge(&mut self, state_label: Option<Label>, position: usize) -> Result<(), Fault> {
        self.reading.store(limits::BYTES_PER_ENTRY)?;
        let offset = self.tokens.span.start;
        if state_label.is_some() && self.tokens.next == Token::Sign('[') {
            return Err(self.tokens.fault("this edge has a label, and so has its state"));
        }
        let label = self.label()?.or(state_label).unwrap_or(Label::Implicit(position));
        let to = self.tokens.number()?;
        if self.tokens.next == Token::Sign('&') {
            return Err(self.tokens.fault("an edge of a Mealy machine leads to one state"));
        }
        self.body.edges.push(Edge { label, to, offset });
        self.skip_acceptance_sets()
    }

    fn label(&mut self) -> Result<Option<Label>, Fault> {
        if !self.tokens.eat(Token::Sign('['))? {
            return Ok(None);
        }
        let label = Label::Formula(self.tokens.span.start);
        self.formulas.evaluate(self.tokens, self.reading)?;
        self.tokens.expect(']')?;
        Ok(Some(label))
    }

    fn skip_acceptance_sets(&mut self) -> Result<(), Fault> {
        if !self.tokens.eat(Token::Sign('{'))? {
            return Ok(());
        }
        while self.tokens.optional_number()?.is_some() {
            self.reading.work(1)?;
        }
        self.tokens.expect('}')
    }

    /// Fails unless the edges of a state all have labels, or are one for each valuation.
    fn check_implicit(&self, edges: &[Edge]) -> Result<(), Fault> {
        let implicit = edges.iter().filter(|edge| matches!(edge.label, Label::Implicit(_))).count();
        let is_complete =
            implicit.is_power_of_two() && implicit.ilog2() as usize == self.propositions;
        if implicit == 0 || (is_complete && implicit == edges.len()) {
            return Ok(());
        }
        Err(Fault::new(format!(
            "the edges of a state need labels, unless it has exactly 2^{} without",
            self.propositions
        )))
    }
}
