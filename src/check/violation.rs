//! Finds a shortest path to a critical node with too little slack.
//!
//! The [`Frontier`] keeps only paths that improve at every node. If such a path visits a node
//! twice, its loop lowers the slack without bound: by a fixed amount for sums, and by a growing one
//! with a discount (the paper's path lemma). So either nothing improves after as many rounds as
//! there are nodes, or there is a counterexample. The time is polynomial, because a loop that must
//! be repeated very often is multiplied out instead.

use dashu_int::UBig;

use super::frontier::Frontier;
use super::graph::{Arc, PlayGraph};
use super::limits::{
    DOUBLINGS_FOR_SHORTEST, IMPROVEMENTS_BEFORE_PUMPING, SLACK_BITS_BEFORE_PUMPING,
};
use super::pump;
use super::slacks::Slacks;
use crate::model::number::bit_size;
use crate::model::{Budget, Folded, Goal, Stop};

/// Whether the objective must hold before the first round too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EmptyWord {
    Counts,
    Ignored,
}

/// A path through the graph of plays.
pub struct Path {
    pub arcs: Folded<Arc>,
    /// Whether all shorter paths were ruled out.
    pub is_shortest: bool,
}

impl Path {
    /// A path that was found by looking at all shorter ones first.
    pub fn shortest(arcs: &[Arc]) -> Self {
        Self { arcs: Folded::plain(arcs), is_shortest: true }
    }
}

/// A path that violates `goal`, and if possible one of fewer than `to_beat` arcs. `None` proves
/// that there is no such path. A longer one is returned only if that question had to be left open.
pub fn find(
    graph: &PlayGraph,
    goal: &Goal,
    empty_word: EmptyWord,
    to_beat: Option<usize>,
    budget: &Budget,
) -> Result<Option<Path>, Stop> {
    // No finite play violates a rate.
    if !goal.objective.has_bound() || goal.objective.rate().is_some() || to_beat == Some(0) {
        return Ok(None);
    }
    let slacks = Slacks::new(graph, goal);
    let starts_critical = (0..graph.starts).any(|start| graph.is_critical(start));
    if empty_word == EmptyWord::Counts && starts_critical && !slacks.rule.holds_at_start() {
        return Ok(Some(Path::shortest(&[])));
    }
    let mut frontier = Frontier::new(&slacks, 0..graph.starts, &slacks.rule.start);
    let mut doublings = 0;
    while !frontier.tips.is_empty() && to_beat.is_none_or(|length| frontier.rounds + 1 < length) {
        frontier.advance(budget)?;
        if let Some(worst) = frontier.critical_tips().min_by_key(|tip| &tip.slack)
            && !slacks.rule.holds(&worst.slack)
        {
            return Ok(Some(Path::shortest(&frontier.path(worst.trail))));
        }
        if !is_time_to_pump(&frontier, doublings) {
            continue;
        }
        if let Some(arcs) = pump::through_a_loop(&frontier, budget)? {
            let is_shorter = to_beat.is_none_or(|length| arcs.len() < UBig::from(length));
            if is_shorter || doublings >= DOUBLINGS_FOR_SHORTEST {
                return Ok(Some(Path { arcs, is_shortest: false }));
            }
        }
        doublings += 1;
    }
    Ok(None)
}

fn is_time_to_pump(frontier: &Frontier, doublings: usize) -> bool {
    let has_long_fractions = frontier.slacks.growth.is_some()
        && (frontier.tips.first())
            .is_some_and(|tip| bit_size(&tip.slack) > SLACK_BITS_BEFORE_PUMPING << doublings);
    has_long_fractions || frontier.improvements() > IMPROVEMENTS_BEFORE_PUMPING << doublings
}
