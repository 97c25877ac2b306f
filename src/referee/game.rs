//! A critical prefix game with perfect information: the owner of the token's vertex moves it.

use super::board::{Board, Clock, Run};
use super::ending::Ending;
use super::place::Place;
use crate::model::{LabelId, Number, Player, Unreduced, VertexId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Game {
    token: Run,
}

impl Game {
    pub fn start(vertex: VertexId) -> Self {
        Self { token: Run::starting_at(vertex) }
    }
}

impl Place for Game {
    fn run(&self) -> Option<&Run> {
        Some(&self.token)
    }

    fn other_runs(&self) -> &[Run] {
        &[]
    }

    fn width(&self) -> usize {
        0
    }

    fn moves(&self, board: &Board, _: Player) -> Vec<LabelId> {
        board.arena().labels(self.token.at).collect()
    }

    fn after(&self, board: &Board, _: Player, label: LabelId, clock: &Clock) -> Self {
        let step = self.step(board, label).expect("every move of a game has an edge");
        Self { token: self.token.along(board.arena(), step.edge, clock) }
    }

    fn is_critical(&self, board: &Board) -> bool {
        board.arena().is_critical(self.token.at)
    }

    fn decisive_run(&self, _: &Board) -> Option<&Run> {
        None
    }

    fn ending(&self, board: &Board, _: Player, clock: &Clock) -> Option<Ending> {
        if self.is_critical(board)
            && let Some(violation) = board.violation(clock, &self.token.total, None)
        {
            return Some(violation);
        }
        board.arena().edges(self.token.at).is_empty().then_some(Ending::DeadEnd)
    }

    fn slacks(&self, board: &Board, clock: &Clock) -> Vec<(VertexId, Unreduced)> {
        vec![(self.token.at, board.slack(clock, &self.token.total, &Unreduced::ZERO))]
    }

    fn outlook(
        &self,
        board: &Board,
        clock: &Clock,
    ) -> (Option<VertexId>, Vec<(VertexId, Unreduced)>) {
        (Some(self.token.at), self.slacks(board, clock))
    }

    fn give_lead(&mut self, lead: &Number) {
        self.token.give_lead(lead);
    }

    fn repeat_gains(&mut self, earlier: &Self, laps: u64) {
        self.token.repeat_gain(&earlier.token, laps);
    }
}
