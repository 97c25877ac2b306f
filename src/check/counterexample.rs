//! A play on which a strategy fails, and why it does.

use super::round::Round;
use crate::model::number::with_decimal;
use crate::model::text::quoted;
use crate::model::{Folded, Lasso, Number, Objective};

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
    /// The strategy fails a contract whatever the weights are.
    Contract(Lapse),
    /// The play has one lap of a loop whose average weight a step is below the rate. No finite play
    /// violates a rate, but enough laps use up any credit. `place` says where the lap is in the
    /// play, such as `rounds 4 to 5`.
    Rate { laps: Box<PlayLoop>, average: Number, place: String },
}

/// How a strategy fails a contract, in the last round of a play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lapse {
    /// The initial state breaks these guarantees.
    BrokenAtStart(String),
    /// The round leads to a state that breaks these guarantees.
    Broken(String),
    /// The input is allowed, and the contract has no rule for it with any output.
    Unanswerable { input: String },
    /// It has none with this output. `why` is `None` if the contract has no such output at all.
    NoRule { input: String, output: String, why: Option<String> },
    /// The strategy gives no output. The state of a policy is the values of the variables.
    NoAnswer { state: String, input: String, is_policy: bool },
}

impl Lapse {
    fn reason(&self) -> String {
        let allowed = |input: &str, rest: String| {
            format!("The assumptions allow {} in the last round, but {rest}.", quoted(input))
        };
        match self {
            Self::BrokenAtStart(why) => format!("The contract is broken from the start: {why}."),
            Self::Broken(why) => format!("After the last round, {why}."),
            Self::Unanswerable { input } => {
                allowed(input, "no rule of the contract answers it there, with any output".into())
            }
            Self::NoRule { input, output, why } => format!(
                "In the last round the strategy answers {} with {}, which {}.",
                quoted(input),
                quoted(output),
                match why {
                    Some(why) => format!("the contract does not permit there: {why}"),
                    None => "is no output of the contract".into(),
                }
            ),
            Self::NoAnswer { state, input, is_policy: true } => {
                allowed(input, format!("no rule of the policy answers it at {}", quoted(state)))
            }
            Self::NoAnswer { state, input, is_policy: false } => allowed(
                input,
                format!("the strategy has no answer to it in its state {}", quoted(state)),
            ),
        }
    }
}

/// The plays of `lasso` with any number of laps, then `exit`. All end at a critical moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlayLoop {
    pub lasso: Lasso<Round>,
    pub exit: Vec<Round>,
    /// The sum of the weights of one lap.
    pub weight: Number,
    /// With rivals and no discount: the most that a run collects in a lap, in the long run.
    pub best_weight: Option<Number>,
}

/// A play on which a strategy fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub rounds: Folded<Round>,
    pub failure: Failure,
    /// Whether it is proved that none is shorter. The proof is given up only where the search has
    /// to multiply a loop out, and for a loop that misses a rate.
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
            Failure::Contract(lapse) => lapse.reason(),
            Failure::Rate { laps, average, place } => format!(
                "Adam can repeat {place} as often as he likes. A lap weighs {}, an average of {}, so \
                 no credit is enough for {objective}.",
                with_decimal(&laps.weight),
                with_decimal(average)
            ),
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
