//! A play on which a strategy fails, and why it does.

use super::round::Round;
use crate::model::number::with_decimal;
use crate::model::text::quoted;
use crate::model::{Folded, Number, Objective};

/// What is wrong at the end of a counterexample.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The strategy has no legal move at a vertex of a game.
    NoMove,
    /// The input is in the domain, and the strategy has no answer to one of its letters.
    NoAnswer { state: String, input: String },
    /// The same for a policy, whose state is the values of the variables.
    NoRule { state: String, input: String },
    /// The input is in the domain, and the strategy does not end in a final state.
    AcceptsTooLittle,
    /// The strategy accepts an input outside the domain.
    AcceptsTooMuch,
    /// The input is in the domain, and the specification rejects the pair, for this reason.
    Rejected(String),
    /// The value misses the objective, and is a fraction too long to write down.
    LongValue,
    /// The value misses the objective. If the objective has rivals, `best` is the best value of
    /// the input, or where that is too costly to find, the value of one rival that beats Eve.
    Value { reached: Number, needed: Number, best: Option<Number> },
}

/// A play on which a strategy fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub rounds: Folded<Round>,
    pub failure: Failure,
    /// Whether it is proved that none is shorter. The proof is given up only where the search has
    /// to multiply a loop out.
    pub is_shortest: bool,
}

impl Counterexample {
    /// What went wrong, in one sentence.
    pub fn reason(&self, objective: &Objective) -> String {
        let in_domain = |rest: &str| format!("This input is in the domain, but {rest}.");
        match &self.failure {
            Failure::NoMove => "The strategy has no legal move here.".into(),
            Failure::NoAnswer { state, input } => in_domain(&format!(
                "the strategy has no answer to {} in its state {}: it accepts too little",
                quoted(input),
                quoted(state)
            )),
            Failure::NoRule { state, input } => in_domain(&format!(
                "no rule of the policy gives an answer to {} at {}",
                quoted(input),
                quoted(state)
            )),
            Failure::AcceptsTooLittle => {
                in_domain("the strategy does not end in a final state: it accepts too little")
            }
            Failure::AcceptsTooMuch => {
                "This input is not in the domain, but the strategy accepts it: it accepts too much."
                    .into()
            }
            Failure::Rejected(why) => {
                in_domain(&format!("the specification rejects the strategy's output: {why}"))
            }
            Failure::LongValue => {
                "The value misses the objective; it is a fraction too long to write down.".into()
            }
            Failure::Value { reached, needed, best } => {
                let (reached, needed) = (with_decimal(reached), with_decimal(needed));
                let relation = if objective.is_strict() { "more than" } else { "at least" };
                let rivals = match best {
                    Some(best) => format!(", other outputs reach {}", with_decimal(best)),
                    None => String::new(),
                };
                format!(
                    "The strategy reaches {reached}{rivals}, and {relation} {needed} was needed."
                )
            }
        }
    }
}
