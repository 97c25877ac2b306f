//! What the rules of one kind of model must say.

use super::board::{Board, Clock, Run};
use super::ending::Ending;
use crate::model::{EdgeId, LabelId, Number, Player, Unreduced, VertexId};

/// An edge that a move takes, and the run that it extends.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub edge: EdgeId,
    pub from: &'a Run,
}

impl<'a> Step<'a> {
    /// The step of `from` on `label`, if its vertex has such an edge.
    pub(super) fn on(board: &Board, from: &'a Run, label: LabelId) -> Option<Self> {
        Some(Self { edge: board.arena().edge_on(from.at, label)?, from })
    }
}

/// All of a position that the future depends on. Equal situations have equal futures.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Situation {
    pub turn: Player,
    /// Where Eve knows that she is, as long as she can be accepted from there.
    pub at: Option<VertexId>,
    /// Whether the word is still empty and the measure is `avg`.
    pub is_fresh: bool,
    pub slacks: Vec<(VertexId, Number)>,
}

impl Situation {
    /// Whether this is `earlier` again, with no slack higher and some slack lower.
    pub fn is_worse_than(&self, earlier: &Self) -> bool {
        let mut pairs = self.slacks.iter().zip(&earlier.slacks);
        self.turn == earlier.turn
            && self.at == earlier.at
            && self.slacks.len() == earlier.slacks.len()
            && pairs.all(|(now, then)| now.0 == then.0 && now.1 <= then.1)
            && self.slacks != earlier.slacks
    }
}

/// Where a play stands in one kind of model.
pub trait Place: Sized {
    /// Eve's run, or the path of the token. `None` once her run had no transition to take.
    fn run(&self) -> Option<&Run>;

    /// The other runs that the objective is judged against, sorted by vertex.
    fn other_runs(&self) -> &[Run];

    /// How many runs or states a move has to extend.
    fn width(&self) -> usize;

    /// The legal moves, whether or not the play has ended. Those with an edge come first.
    fn moves(&self, board: &Board, turn: Player) -> Vec<LabelId>;

    /// The moves that a search has to look at. The others are no better for their player.
    fn distinct_moves(&self, board: &Board, turn: Player) -> Vec<LabelId> {
        self.moves(board, turn)
    }

    /// The letters on which Eve's run has a transition, sorted.
    fn own_labels(&self, board: &Board) -> Vec<LabelId> {
        self.run().into_iter().flat_map(|run| board.arena().labels(run.at)).collect()
    }

    /// The same, or one legal move if there is no such letter.
    fn own_labels_or_any(&self, board: &Board, turn: Player) -> Vec<LabelId> {
        let mut labels = self.own_labels(board);
        if labels.is_empty() {
            labels.extend(self.moves(board, turn).first());
        }
        labels
    }

    /// The edge that the move `label` takes, if it has one.
    fn step(&self, board: &Board, label: LabelId) -> Option<Step<'_>> {
        Step::on(board, self.run()?, label)
    }

    /// The place after a legal move. `clock` is the time after it.
    fn after(&self, board: &Board, turn: Player, label: LabelId, clock: &Clock) -> Self;

    /// Whether the objective must hold now.
    fn is_critical(&self, board: &Board) -> bool;

    /// The other run that is worst for Eve among those that are judged now.
    fn decisive_run(&self, board: &Board) -> Option<&Run>;

    fn ending(&self, board: &Board, turn: Player, clock: &Clock) -> Option<Ending>;

    /// Eve's slack against each run or state that she must reckon with, sorted by vertex.
    fn slacks(&self, board: &Board, clock: &Clock) -> Vec<(VertexId, Unreduced)>;

    /// The `at` and the `slacks` of the [`Situation`].
    fn outlook(
        &self,
        board: &Board,
        clock: &Clock,
    ) -> (Option<VertexId>, Vec<(VertexId, Unreduced)>);

    /// Adds `lead` to the total of Eve's run, or of every path that may be hers.
    fn give_lead(&mut self, lead: &Number);

    /// Lets each run gain `laps` more times what it gained since `earlier`, where it was on the
    /// same vertex.
    fn repeat_gains(&mut self, earlier: &Self, laps: u64);
}
