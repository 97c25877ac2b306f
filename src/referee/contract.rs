//! A contract: Adam says an input that the assumptions allow in Eve's state, and she answers.
//!
//! Whether she is judged depends on her own run alone. Other runs matter only as rivals.

use super::board::{Board, Clock, Run};
use super::ending::Ending;
use super::place::Place;
use crate::model::{EdgeId, LabelId, Number, Player, Rejection, Unreduced, VertexId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contract {
    /// Eve's run, or where it found no transition.
    own: Result<Run, Rejection>,
    /// Of the runs on the same input that have kept the assumptions and the guarantees, the best to
    /// each state, sorted by state. Empty unless the objective compares Eve with them.
    rivals: Vec<Run>,
}

impl Contract {
    pub fn start(board: &Board, state: VertexId) -> Self {
        let own = Run::starting_at(state);
        let is_rival = board.has_rivals() && board.is_live(state);
        Self { rivals: Vec::from_iter(is_rival.then(|| own.clone())), own: Ok(own) }
    }

    /// The same input, as if Eve's answers had led to `run`.
    pub fn with_run(&self, run: Run) -> Self {
        Self { own: Ok(run), rivals: self.rivals.clone() }
    }
}

impl Place for Contract {
    fn run(&self) -> Option<&Run> {
        self.own.as_ref().ok()
    }

    fn other_runs(&self) -> &[Run] {
        &self.rivals
    }

    fn width(&self) -> usize {
        self.rivals.len()
    }

    /// Adam has only the inputs that are allowed. Eve may say any output, and lose by it.
    fn moves(&self, board: &Board, turn: Player) -> Vec<LabelId> {
        let mut moves = self.own_labels(board);
        if turn == Player::Eve {
            let outputs = board.model().outputs.iter();
            let without: Vec<_> = outputs.filter(|it| moves.binary_search(it).is_err()).collect();
            moves.extend(without);
        }
        moves
    }

    /// An output without a rule only if Eve has no other.
    fn distinct_moves(&self, board: &Board, turn: Player) -> Vec<LabelId> {
        self.own_labels_or_any(board, turn)
    }

    fn after(&self, board: &Board, turn: Player, label: LabelId, clock: &Clock) -> Self {
        let arena = board.arena();
        let own = self.own.as_ref().map_err(|&why| why).and_then(|run| run.on(arena, label, clock));
        // A rival reads the same input, if that is allowed in its state, and may give any output.
        let follows = |&edge: &EdgeId| {
            let edge = arena.edge(edge);
            (turn == Player::Eve || edge.label == label) && board.is_live(edge.to)
        };
        let mut rivals = Vec::new();
        for run in &self.rivals {
            let edges = arena.edge_ids(run.at).filter(follows);
            rivals.extend(edges.map(|edge| run.along(arena, edge, clock)));
        }
        Run::keep_best(&mut rivals);
        Self { own, rivals }
    }

    fn is_critical(&self, board: &Board) -> bool {
        self.run().is_some_and(|run| board.arena().is_critical(run.at))
    }

    fn decisive_run(&self, board: &Board) -> Option<&Run> {
        let critical = self.rivals.iter().filter(|run| board.arena().is_critical(run.at));
        critical.max_by_key(|run| &run.total).filter(|_| self.is_critical(board))
    }

    fn ending(&self, board: &Board, turn: Player, clock: &Clock) -> Option<Ending> {
        let run = match &self.own {
            Ok(run) => run,
            Err(rejection) => return Some(Ending::Rejected(*rejection)),
        };
        let arena = board.arena();
        if turn == Player::Eve {
            return None;
        }
        if arena.is_fatal(run.at) {
            return Some(Ending::Rejected(Rejection::Broken(run.at)));
        }
        let best = self.decisive_run(board).map(|rival| &rival.total);
        if arena.is_critical(run.at)
            && let Some(violation) = board.violation(clock, &run.total, best)
        {
            return Some(violation);
        }
        arena.edges(run.at).is_empty().then_some(Ending::NoInputAllowed)
    }

    /// A dead run has no slack.
    fn slacks(&self, board: &Board, clock: &Clock) -> Vec<(VertexId, Unreduced)> {
        let Ok(own) = &self.own else { return Vec::new() };
        if !board.has_rivals() {
            return vec![(own.at, board.slack(clock, &own.total, &Unreduced::ZERO))];
        }
        self.rivals.iter().map(|run| (run.at, board.slack(clock, &own.total, &run.total))).collect()
    }

    fn outlook(
        &self,
        board: &Board,
        clock: &Clock,
    ) -> (Option<VertexId>, Vec<(VertexId, Unreduced)>) {
        (self.run().map(|run| run.at), self.slacks(board, clock))
    }

    fn give_lead(&mut self, lead: &Number) {
        if let Ok(run) = &mut self.own {
            run.give_lead(lead);
        }
    }

    fn repeat_gains(&mut self, earlier: &Self, laps: u64) {
        if let (Ok(run), Ok(earlier)) = (&mut self.own, &earlier.own) {
            run.repeat_gain(earlier, laps);
        }
        for (run, earlier) in self.rivals.iter_mut().zip(&earlier.rivals) {
            run.repeat_gain(earlier, laps);
        }
    }
}
