//! Why a specification does not accept a pair of words.

use super::limits::REASONS_LISTED;
use super::text::{listed, quoted};
use super::{LabelId, Model, VertexId};

/// Where the run on a pair goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rejection {
    /// The run ends in this state.
    NotFinal(VertexId),
    /// The run is in a state that breaks a guarantee of a contract.
    Broken(VertexId),
    /// The run got as far as `from`.
    NoTransition { from: VertexId, label: LabelId },
}

impl Rejection {
    /// A clause in the file's own terms. With rules it names the conditions that are false.
    pub fn reason(self, model: &Model) -> String {
        let rules = model.rules.as_ref();
        match self {
            Self::NotFinal(state) => match rules.and_then(|rules| rules.why_not_final(state)) {
                Some(why) => why.to_string(),
                None => format!("{} is not final", quoted(&model.vertices[state])),
            },
            Self::Broken(state) => match rules {
                Some(rules) => {
                    let broken = rules.broken_guarantees(state);
                    listed(broken.iter().map(ToString::to_string), REASONS_LISTED)
                }
                None => format!("{} breaks a guarantee", quoted(&model.vertices[state])),
            },
            Self::NoTransition { from, label } => {
                match rules.and_then(|rules| rules.why_no_transition(from, label)) {
                    Some(why) => why.to_string(),
                    None => no_transition(model, from, &model.labels[label]),
                }
            }
        }
    }
}

/// The clause for a letter that a listed model has no transition for, or does not know.
pub fn no_transition(model: &Model, from: VertexId, letter: &str) -> String {
    format!("{} has no transition on {}", quoted(&model.vertices[from]), quoted(letter))
}
