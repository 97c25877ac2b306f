//! A shortcut for `best` under `sum` and `avg`, when most pairs of states are reached.
//!
//! It iterates the pair game's [`equation`] on a matrix of Adam's states, without building that
//! game. The [`estimates`] rise towards the needs, so a slack below one proves a loss, and the order
//! in which they rose is Adam's strategy. Pairs that keep rising are then given up as lost, which
//! only hurts Eve, so a fixed point proves wins. A position that neither settles needs the game.

mod equation;
mod estimates;
mod judge;

pub use estimates::Estimates;
pub use judge::Judge;

use crate::referee::Referee;

/// Whether the problem asks for the best value, without a discount.
pub fn applies(referee: &Referee) -> bool {
    // The estimates rest on the ranks of pairs, which the domain of a contract does not have.
    if referee.model().kind.is_contract() {
        return false;
    }
    referee.problem.goal.objective.asks_for_the_best() && referee.rule.growth.is_none()
}
