//! A transducer under construction, and the plain form in which one is stored.

use serde::{Deserialize, Serialize};

use super::{FORMAT, Fault, Span};
use crate::model::text::quoted;
use crate::model::{Acceptance, IdVec, Interner, LabelId, StateId, Transducer, Transition};

/// Every reader of strategies fills one of these.
#[derive(Default)]
pub struct TransducerDraft {
    pub states: Interner<StateId>,
    pub finals: Vec<StateId>,
    letters: Interner<LabelId>,
    transitions: Vec<(StateId, Transition, Option<Span>)>,
}

impl TransducerDraft {
    /// Adds a transition with an input and an output, which was written at `span`.
    pub fn add(&mut self, [from, to]: [StateId; 2], letters: [&str; 2], span: Option<Span>) {
        let [input, output] = letters.map(|letter| self.letters.intern(letter));
        self.transitions.push((from, Transition { input, output, to }, span));
    }

    /// How many different inputs and outputs there are so far.
    pub fn letter_count(&self) -> usize {
        self.letters.names().len()
    }

    /// Like [`TransducerDraft::add`], for states that are declared by use.
    pub fn add_named(&mut self, [from, input, output, to]: [&str; 4], span: Option<Span>) {
        let ends = [from, to].map(|state| self.states.intern(state));
        self.add(ends, [input, output], span);
    }

    /// Fails if a state answers an input twice. Without acceptance, it is a Mealy machine.
    pub fn finish(mut self, initial: StateId, has_acceptance: bool) -> Result<Transducer, Fault> {
        let (states, letters) = (self.states.finish(), self.letters.finish());
        self.transitions.sort_by_key(|(from, step, _)| (*from, step.input));
        let mut transitions = IdVec::<StateId, Vec<Transition>>::filled(Vec::new(), states.len());
        for (from, step, span) in self.transitions {
            if transitions[from].last().is_some_and(|last| last.input == step.input) {
                let (state, input) = (quoted(&states[from]), quoted(&letters[step.input]));
                let fault = Fault::new(format!("{state} has two transitions on the input {input}"));
                return Err(fault.near(&span).help("a strategy gives one answer to each input"));
            }
            transitions[from].push(step);
        }
        let mut finals = IdVec::filled(false, states.len());
        for state in self.finals {
            finals[state] = true;
        }
        let acceptance = if has_acceptance { Acceptance::Final(finals) } else { Acceptance::Mealy };
        Ok(Transducer { initial, ..Transducer::new(states, letters, acceptance, transitions) })
    }
}

/// A strategy with the keys of its JSON and TOML. A Mealy machine has no `final`.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stored {
    pub format: Option<u32>,
    pub kind: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub mealy: bool,
    pub initial: String,
    #[serde(rename = "final", skip_serializing_if = "Option::is_none")]
    pub finals: Option<Vec<String>>,
    /// They are for people, so a reader passes over them. In TOML they are comments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub states: Vec<StoredState>,
    pub transitions: Vec<StoredTransition>,
}

/// What holds in a state of a [`Stored`] strategy.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredState {
    pub name: String,
    pub description: String,
}

/// A transition of a [`Stored`] strategy.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredTransition {
    pub from: String,
    pub input: String,
    pub output: String,
    pub to: String,
}

impl Stored {
    /// `notes` describe the states. An empty one is left out.
    pub fn new(strategy: &Transducer, notes: &IdVec<StateId, String>) -> Self {
        let Transducer { states, letters, .. } = strategy;
        let described = states.ids().filter(|&state| !notes[state].is_empty()).map(|state| {
            StoredState { name: states[state].to_owned(), description: notes[state].clone() }
        });
        let finals = match &strategy.acceptance {
            Acceptance::Mealy => None,
            Acceptance::Final(is_final) => {
                let finals = states.ids().filter(|&state| is_final[state]);
                Some(finals.map(|state| states[state].to_owned()).collect())
            }
        };
        let transitions = strategy.all_transitions().map(|(from, step)| StoredTransition {
            from: states[from].to_owned(),
            input: letters[step.input].to_owned(),
            output: letters[step.output].to_owned(),
            to: states[step.to].to_owned(),
        });
        Self {
            format: Some(FORMAT),
            kind: "strategy".to_owned(),
            name: strategy.name.clone(),
            mealy: finals.is_none(),
            initial: states[strategy.initial].to_owned(),
            finals,
            states: described.collect(),
            transitions: transitions.collect(),
        }
    }
}
