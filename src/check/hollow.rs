//! The plays in which a strategy meets a contract because nothing more is asked of it.

use super::contracts::START_ALONE;
use super::graph::{NodeId, PlayGraph};
use super::round::{Round, spelled_rounds};
use crate::model::{Folded, Model, Problem};

/// How a play stops asking anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    /// The assumptions allow no input, so the play is over.
    NoInput,
    /// The play goes on, but no inputs lead the strategy to a critical state.
    NeverCritical,
}

/// A shortest play of a strategy that ends in an escape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HollowWin {
    pub escape: Escape,
    pub rounds: Folded<Round>,
}

impl HollowWin {
    /// The text of a warning.
    pub fn describe(&self, model: &Model) -> String {
        let when = if self.rounds.blocks.is_empty() {
            "from the start".to_owned()
        } else {
            format!("after the play {}", spelled_rounds(&self.rounds, model))
        };
        match self.escape {
            Escape::NoInput => format!(
                "the win may be hollow: {when}, the assumptions leave Adam without an input, so \
                 nothing more is asked of the strategy"
            ),
            Escape::NeverCritical => format!(
                "the win may be hollow: {when}, the strategy is never in a critical state, so the \
                 objective is not judged any more"
            ),
        }
    }
}

/// At most one for each escape. `graph` has the plays of a strategy that meets `problem`.
pub fn find(problem: &Problem, graph: &PlayGraph) -> Vec<HollowWin> {
    if !problem.model.kind.is_contract() {
        return Vec::new();
    }
    let shortest = |escape, is_goal: &dyn Fn(NodeId) -> bool| {
        let path = graph.shortest_path_to(&[START_ALONE], is_goal)?;
        Some(HollowWin { escape, rounds: graph.rounds(&Folded::plain(&path)) })
    };
    let is_over = |node| graph.arcs(node).is_empty();
    let mut found = Vec::from_iter(shortest(Escape::NoInput, &is_over));
    // Without a bound, nothing is judged in the critical states.
    if problem.goal.objective.has_bound() {
        let is_judged = graph.reaches_critical();
        let has_escaped = |node| !is_judged[node as usize] && !is_over(node);
        found.extend(shortest(Escape::NeverCritical, &has_escaped));
    }
    found
}
