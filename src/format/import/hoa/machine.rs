//! Finds the answers of an automaton to each input letter, in the states that letters reach.
//!
//! Labels are evaluated on a grid: a row for each input, with a column for each output and then
//! for each stray valuation.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::body::{Body, Edge, Label};
use super::formula::{Formulas, Truth, truth_bytes};
use super::header::Header;
use super::letters::{Alphabets, Letter, spelled};
use super::token::Tokens;
use crate::format::import::Reading;
use crate::format::{Fault, limits};
use crate::model::text::quoted;
use crate::model::{
    Acceptance, IdVec, Interner, LabelId, Model, Names, StateId, Transducer, Transition,
};

/// The edge that gives each answer, by its input and its output.
type Answers<'a> = BTreeMap<(LabelId, LabelId), &'a Edge>;

struct Builder<'a, 'b> {
    header: &'a Header<'a>,
    body: &'a Body,
    alphabets: &'a Alphabets,
    reading: &'a mut Reading<'b>,
    formulas: Formulas<'a>,
    letters: Interner<LabelId>,
    /// The letter of each row, and of each column before the strays.
    rows: Vec<LabelId>,
    columns: Vec<LabelId>,
}

/// Where several outputs are allowed, the first is the answer and the others are its alternatives.
pub fn build(
    header: &Header,
    body: &Body,
    alphabets: &Alphabets,
    model: &Model,
    reading: &mut Reading,
) -> Result<Transducer, Fault> {
    let formulas = formulas(header, alphabets, reading)?;
    let mut letters = Interner::default();
    let mut interned =
        |side: &[Letter]| side.iter().map(|each| letters.intern(&each.name)).collect();
    let (rows, columns) = (interned(&alphabets.inputs), interned(&alphabets.outputs));
    let mut builder =
        Builder { header, body, alphabets, reading, formulas, letters, rows, columns };
    let mut reached = IndexSet::<usize, FxBuildHasher>::from_iter([header.start]);
    let (mut states, mut transitions) = (Names::default(), IdVec::default());
    let mut alternatives = Vec::new();
    while let Some(&number) = reached.get_index(states.len()) {
        let from: StateId = states.push(body.name(number));
        let mut steps = Vec::<Transition>::new();
        for ((input, output), edge) in builder.answers(number)? {
            let step =
                Transition { input, output, to: StateId::new(reached.insert_full(edge.to).0) };
            if steps.last().is_some_and(|last| last.input == input) {
                builder.note_choice(number, step, model).map_err(|fault| fault.at(edge.span()))?;
                alternatives.push((from, step));
            } else {
                steps.push(step);
            }
        }
        transitions.push(steps);
    }
    let letters = builder.letters.finish();
    Ok(Transducer {
        alternatives,
        ..Transducer::new(states, letters, Acceptance::Mealy, transitions)
    })
}

/// The meaning of the propositions and aliases on the grid.
fn formulas<'a>(
    header: &Header<'a>,
    alphabets: &Alphabets,
    reading: &mut Reading,
) -> Result<Formulas<'a>, Fault> {
    let outputs = alphabets.outputs.iter().map(|letter| &letter.valuation).chain(&alphabets.strays);
    let width = outputs.clone().count();
    let cells = alphabets.inputs.len().saturating_mul(width);
    // An evaluation keeps four more.
    reading.store(truth_bytes(cells).saturating_mul(header.propositions.len() + 4))?;
    let mut truths = vec![Truth::with_capacity(cells); header.propositions.len()];
    for (row, input) in alphabets.inputs.iter().enumerate() {
        reading.work(width)?;
        for &number in &input.valuation {
            truths[number].insert_range(row * width..(row + 1) * width);
        }
        for (column, output) in outputs.clone().enumerate() {
            for &number in output {
                truths[number].insert(row * width + column);
            }
        }
    }
    Formulas::new(header, cells, truths, reading)
}

impl<'a> Builder<'a, '_> {
    fn truth(&mut self, edge: &Edge) -> Result<Truth, Fault> {
        match edge.label {
            Label::Implicit(position) => {
                self.reading.work(self.rows.len() * self.columns.len())?;
                Ok(self.formulas.implicit(position))
            }
            Label::Formula(offset) => {
                let mut tokens = Tokens::new(&self.reading.source.text, offset)?;
                self.formulas.evaluate(&mut tokens, self.reading)
            }
        }
    }

    /// In a split machine, fails unless `player` moves in `state`.
    fn check_turn(&self, state: usize, player: usize) -> Result<(), Fault> {
        match &self.header.players {
            Some(players) if players.get(state) != Some(&player) => Err(Fault::new(format!(
                "inputs and outputs must alternate, but state {state} does not have player {player}"
            ))),
            _ => Ok(()),
        }
    }

    /// Those of the state with this number.
    fn answers(&mut self, state: usize) -> Result<Answers<'a>, Fault> {
        self.check_turn(state, 0)?;
        let (mut answers, mut strays) = (Answers::new(), BTreeMap::new());
        for first in self.body.edges(state) {
            let truth = self.truth(first)?;
            if self.header.players.is_none() {
                self.record(state, &truth, first, &mut answers, &mut strays)?;
                continue;
            }
            self.check_turn(first.to, 1)?;
            for second in self.body.edges(first.to) {
                let both = &self.truth(second)? & &truth;
                self.record(state, &both, second, &mut answers, &mut strays)?;
            }
        }
        for (input, (stray, edge)) in strays {
            let has_answer = answers.range((input, LabelId(0))..=(input, LabelId(u32::MAX))).next();
            self.note_stray(state, input, stray, has_answer.is_some())
                .map_err(|fault| fault.at(edge.span()))?;
        }
        Ok(answers)
    }

    /// Adds the cells of `truth` to the `answers`, or to the `strays`, which keep one an input.
    fn record(
        &mut self,
        state: usize,
        truth: &Truth,
        edge: &'a Edge,
        answers: &mut Answers<'a>,
        strays: &mut BTreeMap<LabelId, (usize, &'a Edge)>,
    ) -> Result<(), Fault> {
        let width = self.columns.len() + self.alphabets.strays.len();
        for cell in truth.ones() {
            let (input, column) = (self.rows[cell / width], cell % width);
            let Some(&output) = self.columns.get(column) else {
                self.reading.work(1)?;
                strays.entry(input).or_insert((column - self.columns.len(), edge));
                continue;
            };
            self.reading.store(limits::BYTES_PER_ENTRY)?;
            if answers.entry((input, output)).or_insert(edge).to != edge.to {
                let (place, output) = (self.place(state, input), self.letter(output));
                let message = format!("{place}, the output {output} leads to two states");
                return Err(Fault::new(message).at(edge.span()));
            }
        }
        Ok(())
    }

    fn letter(&self, letter: LabelId) -> String {
        quoted(&self.letters.names()[letter])
    }

    fn place(&self, state: usize, input: LabelId) -> String {
        format!("in state {state} on the input {}", self.letter(input))
    }

    fn note_stray(
        &mut self,
        state: usize,
        input: LabelId,
        stray: usize,
        has_answer: bool,
    ) -> Result<(), Fault> {
        let valuation = spelled(&self.alphabets.strays[stray], self.header);
        let place = self.place(state, input);
        // Without outputs in the model, no valuation could do.
        if !has_answer && !self.columns.is_empty() {
            return Err(Fault::new(format!("{place}, the output {valuation} names no letter"))
                .help("add that letter to the model, or rule it out when making the controller"));
        }
        self.reading.warn("strays", |_| {
            format!(
                "{place}, the machine also allows the output {valuation}, which names no letter; \
                 such outputs are not checked"
            )
        });
        Ok(())
    }

    fn note_choice(&mut self, state: usize, step: Transition, model: &Model) -> Result<(), Fault> {
        let choice =
            format!("{}, the machine allows several outputs", self.place(state, step.input));
        if !model.has_words() {
            return Err(Fault::new(choice).help("a strategy for a game gives one move"));
        }
        self.reading.warn("choices", |_| {
            format!("{choice}; a verdict covers all of them, and a play takes the first")
        });
        Ok(())
    }
}
