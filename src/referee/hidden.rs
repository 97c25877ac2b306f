//! A game with imperfect information: Eve picks an action, and Adam an edge with that action.
//!
//! Eve sees only observations, so her strategy must work on every path that looks like the token's.
//! Adam may therefore go on with any of these paths, and he wins as soon as one of them fails.

use indexmap::IndexSet;

use super::board::{Board, Clock, Run};
use super::ending::Ending;
use super::place::{Place, Step};
use crate::model::{Edge, LabelId, Number, Player, Unreduced, VertexId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hidden {
    /// The path that Adam took last.
    token: Run,
    /// The worst path to each vertex that looks the same to Eve, sorted by vertex.
    lookalikes: Vec<Run>,
}

impl Hidden {
    pub fn start(vertex: VertexId) -> Self {
        Self { token: Run::starting_at(vertex), lookalikes: vec![Run::starting_at(vertex)] }
    }
}

impl Place for Hidden {
    fn run(&self) -> Option<&Run> {
        Some(&self.token)
    }

    fn other_runs(&self) -> &[Run] {
        &self.lookalikes
    }

    fn width(&self) -> usize {
        self.lookalikes.len()
    }

    fn moves(&self, board: &Board, turn: Player) -> Vec<LabelId> {
        let mut moves: IndexSet<_> = board.arena().labels(self.token.at).collect();
        if turn == Player::Adam {
            moves.extend(self.lookalikes.iter().flat_map(|run| board.arena().labels(run.at)));
        }
        moves.into_iter().collect()
    }

    /// The token's own edge, or else that of the worst path that has one.
    fn step(&self, board: &Board, label: LabelId) -> Option<Step<'_>> {
        Step::on(board, &self.token, label).or_else(|| {
            let steps = self.lookalikes.iter().filter_map(|run| Step::on(board, run, label));
            steps.min_by_key(|step| &step.from.total)
        })
    }

    fn after(&self, board: &Board, turn: Player, label: LabelId, clock: &Clock) -> Self {
        let arena = board.arena();
        let seen = &board.model().observations().expect("a hidden game has observations").of;
        let step = self.step(board, label).expect("every move of a game has an edge");
        let token = step.from.along(arena, step.edge, clock);
        let looks_alike = |edge: Edge| match turn {
            Player::Eve => edge.label == label,
            Player::Adam => seen[edge.to] == seen[token.at],
        };
        let mut lookalikes = Vec::new();
        for run in &self.lookalikes {
            let edges = arena.edge_ids(run.at).filter(|&edge| looks_alike(arena.edge(edge)));
            lookalikes.extend(edges.map(|edge| run.along(arena, edge, clock)));
        }
        lookalikes.sort_by(|a, b| (a.at, &a.total).cmp(&(b.at, &b.total)));
        lookalikes.dedup_by_key(|run| run.at);
        Self { token, lookalikes }
    }

    fn is_critical(&self, board: &Board) -> bool {
        self.decisive_run(board).is_some()
    }

    fn decisive_run(&self, board: &Board) -> Option<&Run> {
        let critical = self.lookalikes.iter().filter(|run| board.arena().is_critical(run.at));
        critical.min_by_key(|run| &run.total)
    }

    fn ending(&self, board: &Board, turn: Player, clock: &Clock) -> Option<Ending> {
        if let Some(worst) = self.decisive_run(board)
            && let Some(violation) = board.violation(clock, &worst.total, None)
        {
            return Some(violation);
        }
        self.moves(board, turn).is_empty().then_some(Ending::DeadEnd)
    }

    fn slacks(&self, board: &Board, clock: &Clock) -> Vec<(VertexId, Unreduced)> {
        let slack = |run: &Run| (run.at, board.slack(clock, &run.total, &Unreduced::ZERO));
        self.lookalikes.iter().map(slack).collect()
    }

    fn outlook(
        &self,
        board: &Board,
        clock: &Clock,
    ) -> (Option<VertexId>, Vec<(VertexId, Unreduced)>) {
        (None, self.slacks(board, clock))
    }

    fn give_lead(&mut self, lead: &Number) {
        for run in self.lookalikes.iter_mut().chain([&mut self.token]) {
            run.give_lead(lead);
        }
    }

    fn repeat_gains(&mut self, earlier: &Self, laps: u64) {
        self.token.repeat_gain(&earlier.token, laps);
        for (run, earlier) in self.lookalikes.iter_mut().zip(&earlier.lookalikes) {
            run.repeat_gain(earlier, laps);
        }
    }
}
