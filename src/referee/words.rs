//! A specification or an automaton: Adam says an input, and Eve answers.
//!
//! Whether Eve is judged depends on the input alone, so the runs with all other outputs are
//! followed beside hers. The two kinds differ only in what she may answer.

use super::board::{Board, Clock, Run};
use super::ending::Ending;
use super::place::Place;
use crate::model::{Edge, LabelId, Number, Player, Rejection, Unreduced, VertexId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Words {
    /// Eve's run, or where it found no transition.
    own: Result<Run, Rejection>,
    others: Others,
}

/// The runs on the same input that can still be accepted. Both lists are sorted by state.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Others {
    /// The best run to each state, for an objective that compares Eve with them.
    Rivals(Vec<Run>),
    /// One of each set of twins that they reach. That is enough to tell the domain.
    States(Vec<VertexId>),
}

impl Words {
    pub fn start(board: &Board, state: VertexId) -> Self {
        let live = board.is_live(state).then_some(state).into_iter();
        let others = if board.has_rivals() {
            Others::Rivals(live.map(Run::starting_at).collect())
        } else {
            Others::States(live.map(|state| board.twin(state)).collect())
        };
        Self { own: Ok(Run::starting_at(state)), others }
    }

    /// The same input, as if Eve's answers had led to `run`.
    pub fn with_run(&self, run: Run) -> Self {
        Self { own: Ok(run), others: self.others.clone() }
    }

    /// The states that some outputs reach on this input. One may stand for its twins.
    pub fn reached(&self) -> impl Iterator<Item = VertexId> + Clone {
        let (rivals, states): (&[Run], &[VertexId]) = match &self.others {
            Others::Rivals(rivals) => (rivals, &[]),
            Others::States(states) => (&[], states),
        };
        rivals.iter().map(|run| run.at).chain(states.iter().copied())
    }

    /// The labels on which some run goes on towards a final state, with repeats.
    fn live_labels<'a>(&'a self, board: &'a Board) -> impl Iterator<Item = LabelId> {
        let edges = self.reached().flat_map(|state| board.arena().edges(state));
        edges.filter(|edge| board.is_live(edge.to)).map(|edge| edge.label)
    }

    /// How Eve fails on an input of the domain, if she does.
    fn failure(&self, board: &Board, clock: &Clock) -> Option<Ending> {
        match &self.own {
            Err(rejection) => Some(Ending::Rejected(*rejection)),
            Ok(run) if !board.arena().is_critical(run.at) => {
                Some(Ending::Rejected(Rejection::NotFinal(run.at)))
            }
            Ok(run) => {
                let best = self.decisive_run(board).map(|rival| &rival.total);
                board.violation(clock, &run.total, best)
            }
        }
    }
}

impl Others {
    /// All runs read the same input, but each may give any output.
    fn after(&self, board: &Board, turn: Player, label: LabelId, clock: &Clock) -> Self {
        let arena = board.arena();
        let follows =
            |edge: &Edge| (turn == Player::Eve || edge.label == label) && board.is_live(edge.to);
        match self {
            Self::Rivals(rivals) => {
                let mut next = Vec::new();
                for run in rivals {
                    let edges = arena.edge_ids(run.at).filter(|&edge| follows(&arena.edge(edge)));
                    next.extend(edges.map(|edge| run.along(arena, edge, clock)));
                }
                Run::keep_best(&mut next);
                Self::Rivals(next)
            }
            Self::States(states) => {
                let edges = states.iter().flat_map(|&state| arena.edges(state));
                let mut next: Vec<_> =
                    edges.filter(|edge| follows(edge)).map(|edge| board.twin(edge.to)).collect();
                next.sort_unstable();
                next.dedup();
                Self::States(next)
            }
        }
    }
}

impl Place for Words {
    fn run(&self) -> Option<&Run> {
        self.own.as_ref().ok()
    }

    fn other_runs(&self) -> &[Run] {
        match &self.others {
            Others::Rivals(rivals) => rivals,
            Others::States(_) => &[],
        }
    }

    fn width(&self) -> usize {
        match &self.others {
            Others::Rivals(rivals) => rivals.len(),
            Others::States(states) => states.len(),
        }
    }

    fn moves(&self, board: &Board, turn: Player) -> Vec<LabelId> {
        let model = board.model();
        let with_edge = self.own_labels(board);
        if model.kind.has_letters_for(turn) {
            let alphabet = if turn == Player::Adam { &model.inputs } else { &model.outputs };
            let without = alphabet.iter().filter(|label| with_edge.binary_search(label).is_err());
            with_edge.iter().chain(without).copied().collect()
        } else if with_edge.is_empty() {
            // An automaton's last output is `Model::STUCK`.
            model.outputs.last().copied().into_iter().collect()
        } else {
            with_edge
        }
    }

    /// No input that leaves the domain, and an output that kills Eve's run only if she has no other.
    fn distinct_moves(&self, board: &Board, turn: Player) -> Vec<LabelId> {
        if turn == Player::Adam {
            let mut inputs: Vec<_> = self.live_labels(board).collect();
            inputs.sort_unstable();
            inputs.dedup();
            return inputs;
        }
        self.own_labels_or_any(board, turn)
    }

    fn after(&self, board: &Board, turn: Player, label: LabelId, clock: &Clock) -> Self {
        let own = self
            .own
            .as_ref()
            .map_err(|&why| why)
            .and_then(|run| run.on(board.arena(), label, clock));
        Self { own, others: self.others.after(board, turn, label, clock) }
    }

    fn is_critical(&self, board: &Board) -> bool {
        self.reached().any(|state| board.arena().is_critical(state))
    }

    fn decisive_run(&self, board: &Board) -> Option<&Run> {
        let accepted = self.other_runs().iter().filter(|run| board.arena().is_critical(run.at));
        accepted.max_by_key(|run| &run.total)
    }

    fn ending(&self, board: &Board, _: Player, clock: &Clock) -> Option<Ending> {
        if self.is_critical(board)
            && let Some(failure) = self.failure(board, clock)
        {
            Some(failure)
        } else if self.width() == 0 {
            Some(Ending::LeftDomain)
        } else if self.live_labels(board).next().is_none() {
            Some(Ending::Exhausted)
        } else {
            None
        }
    }

    /// A dead run has no slack, so then all are 0.
    fn slacks(&self, board: &Board, clock: &Clock) -> Vec<(VertexId, Unreduced)> {
        let against = |rival: &Unreduced| match &self.own {
            Ok(run) => board.slack(clock, &run.total, rival),
            Err(_) => Unreduced::ZERO,
        };
        match &self.others {
            Others::Rivals(rivals) => {
                rivals.iter().map(|run| (run.at, against(&run.total))).collect()
            }
            Others::States(states) => {
                let slack = against(&Unreduced::ZERO);
                states.iter().map(|&state| (state, slack.clone())).collect()
            }
        }
    }

    fn outlook(
        &self,
        board: &Board,
        clock: &Clock,
    ) -> (Option<VertexId>, Vec<(VertexId, Unreduced)>) {
        match self.run() {
            Some(run) if board.is_live(run.at) => (Some(run.at), self.slacks(board, clock)),
            // She will be rejected, so her weights no longer matter.
            _ => (None, self.reached().map(|state| (state, Unreduced::ZERO)).collect()),
        }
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
        if let Others::Rivals(rivals) = &mut self.others {
            for (run, earlier) in rivals.iter_mut().zip(earlier.other_runs()) {
                run.repeat_gain(earlier, laps);
            }
        }
    }
}
