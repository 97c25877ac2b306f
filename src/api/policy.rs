//! Eve's strategy as a few rules.

use crate::model::Budget;
use crate::policy::{PolicyError, WrittenPolicy, learn};
use crate::synth::{Ruling, Solution};

/// Eve's strategy as rules in the model's own terms, which the checker has accepted. See
/// [`Game::policy`](crate::Game::policy).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Policy(WrittenPolicy);

impl Policy {
    /// `None` if Adam wins.
    pub(crate) fn learn(
        solution: &mut Solution,
        ruling: &Ruling,
        budget: &Budget,
    ) -> Result<Option<Self>, PolicyError> {
        Ok(ruling.if_won(solution, |won| learn(won, budget))?.map(Self))
    }

    /// The text of its file, which [`Problem::check`](crate::Problem::check) takes.
    pub fn to_toml(&self) -> String {
        self.0.text.clone()
    }

    /// How many rules it has.
    pub fn rule_count(&self) -> usize {
        self.0.rules
    }

    /// False if it has many rules, or a memory that only numbers the states of a transducer.
    /// That does not prove that there is no short policy.
    pub fn is_short(&self) -> bool {
        self.0.is_short
    }

    /// A sentence that says what it remembers, if it has a memory.
    pub fn memory(&self) -> Option<&str> {
        self.0.memory.as_deref()
    }
}
