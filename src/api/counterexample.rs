//! A play on which a strategy fails.

use std::fmt;

use crate::check;
use crate::model::{Folded, Problem};

/// A play on which a strategy fails. See [`Problem::check`](crate::Problem::check).
///
/// It prints as a sentence that says what went wrong. A loop may have to be repeated 10^12 times
/// or more before the failure shows, so bound the iterators with [`Iterator::take`]. No finite
/// play misses a `rate`: the play then has one lap of a loop whose average is too low.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    input: Folded<String>,
    output: Folded<String>,
    moves: Folded<String>,
    is_shortest: bool,
    reason: String,
}

impl Counterexample {
    pub(super) fn new(found: &check::Counterexample, problem: &Problem) -> Self {
        let [input, output] = check::sides(&found.rounds);
        Self {
            input,
            output,
            moves: check::moves(&found.rounds, &problem.model),
            is_shortest: found.is_shortest,
            reason: found.reason(&problem.goal.objective),
        }
    }

    /// Adam's moves.
    pub fn input(&self) -> impl Iterator<Item = &str> {
        self.input.items().map(String::as_str)
    }

    /// The strategy's moves.
    pub fn output(&self) -> impl Iterator<Item = &str> {
        self.output.items().map(String::as_str)
    }

    /// The moves of both in their order, as [`Game::play`](crate::Game::play) takes them.
    pub fn moves(&self) -> impl Iterator<Item = &str> {
        self.moves.items().map(String::as_str)
    }

    /// Whether it is proved that no counterexample is shorter.
    pub fn is_shortest(&self) -> bool {
        self.is_shortest
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}
