//! The key by which the search merges plays that have the same future.

use crate::model::{Number, Unreduced, VertexId};
use crate::play::Line;
use crate::play::memory::OpponentMemory;
use crate::referee::{Run, Situation};

/// How much of a position a search keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// For an opponent who does not look at the slack, in plays that go on after a violation.
    WithoutSlack,
    Exact,
}

/// Plays with equal keys offer the same moves, get the same replies and pass the same vertices.
#[derive(PartialEq, Eq, Hash)]
pub struct PlayKey {
    at: Option<VertexId>,
    /// In a hidden game Adam may go on from any of these.
    lookalikes: Vec<VertexId>,
    /// With the slack of the token's own path, which in a hidden game may not be the worst.
    situation: Option<(Situation, Option<Number>)>,
    memory: Option<OpponentMemory>,
}

impl PlayKey {
    /// `memory` is the opponent's at the end of `line`, if there is an opponent.
    pub fn of(line: &Line, memory: Option<OpponentMemory>, precision: Precision) -> Self {
        let (referee, position) = (&line.referee, line.end());
        let (mut lookalikes, mut own_slack) = (Vec::new(), None);
        if referee.model().observations().is_some() {
            lookalikes.extend(position.other_runs().iter().map(|run| run.at));
            let slack =
                |run: &Run| referee.slack(&position.clock, &run.total, &Unreduced::default());
            own_slack = position.run().map(|run| slack(run).reduced());
        }
        let situation = match precision {
            Precision::WithoutSlack => None,
            Precision::Exact => Some((referee.situation(position), own_slack)),
        };
        Self { at: position.at(), lookalikes, situation, memory }
    }
}
