//! The gate through which every policy goes: its text is read as any user's is, and checked.

use super::file::Draft;
use super::limits::MOST_SHORT_RULES;
use crate::check::check;
use crate::format::compile_policy;
use crate::model::{Budget, Problem, Stop};

/// A policy that the checker has accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenPolicy {
    /// The whole file, of `kind = "policy"`.
    pub text: String,
    pub rules: usize,
    /// False if it has many rules, or a memory that only numbers the states of a transducer.
    /// That does not prove that there is no short one.
    pub is_short: bool,
    /// A sentence that says what its memory tracks, if it has one.
    pub memory: Option<String>,
}

/// Why a strategy of Eve's did not become a policy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PolicyError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error(
        "no short policy was found, and the long one of {0} rules is more than a file may hold"
    )]
    TooLong(usize),
    /// Some name cannot be said in a policy, or there is a bug.
    #[error("no policy could be confirmed: {0}")]
    Unconfirmed(String),
}

/// The policy of `draft`, if it keeps the objective of `problem`.
pub fn confirmed(
    draft: Draft,
    problem: &Problem,
    budget: &Budget,
) -> Result<WrittenPolicy, PolicyError> {
    let (text, rules) = (draft.text(&problem.goal), draft.lines.len());
    let strategy = match compile_policy(&text, &problem.model, budget) {
        Ok(strategy) => strategy,
        Err(error) => {
            return Err(match error.stop() {
                Some(stop) => stop.into(),
                None if error.is_over_limit() => PolicyError::TooLong(rules),
                None => PolicyError::Unconfirmed(error.to_string()),
            });
        }
    };
    if let Some(counterexample) = check(problem, &strategy, budget)? {
        return Err(PolicyError::Unconfirmed(counterexample.reason(&problem.goal.objective)));
    }
    let is_short = rules <= MOST_SHORT_RULES && !draft.is_opaque;
    Ok(WrittenPolicy { text, rules, is_short, memory: draft.variable.map(|it| it.meaning) })
}
