//! The referee: what other layers ask about a position, for any kind of model.

use std::borrow::Cow;
use std::ops::Deref;

use super::board::{Board, Run};
use super::ending::Ending;
use super::place::{Place, Situation, Step};
use super::position::{AnyPlace, Position, dispatch};
use crate::model::{LabelId, Measure, Number, Problem, Unreduced, VertexId};

/// Applies the rules of one problem. What needs no position is asked of its board, through `Deref`.
pub struct Referee(Board);

impl Deref for Referee {
    type Target = Board;

    fn deref(&self) -> &Board {
        &self.0
    }
}

impl Referee {
    pub fn new(problem: Problem) -> Self {
        Self(Board::new(problem))
    }

    /// The referee of a problem with the same edges and final states, but other weights or another
    /// goal. It shares the tables.
    pub fn variant(&self, problem: Problem) -> Self {
        Self(self.0.with_problem(problem))
    }

    pub fn start(&self) -> Position {
        self.start_at(self.model().initial)
    }

    /// The start, if `vertex` were the initial one.
    pub fn start_at(&self, vertex: VertexId) -> Position {
        Position::start(self, vertex)
    }

    /// The moves of the player whose turn it is, whether or not the play has ended. Those with
    /// an edge come first.
    pub fn moves(&self, position: &Position) -> Vec<LabelId> {
        dispatch!(&position.place, place => place.moves(self, position.turn))
    }

    /// The moves that a search has to look at. The others are no better for their player.
    pub fn distinct_moves(&self, position: &Position) -> Vec<LabelId> {
        dispatch!(&position.place, place => place.distinct_moves(self, position.turn))
    }

    /// The edge that the token or Eve's run takes on `label`, if there is one.
    pub fn step<'a>(&self, position: &'a Position, label: LabelId) -> Option<Step<'a>> {
        dispatch!(&position.place, place => place.step(self, label))
    }

    /// The position after a legal move.
    pub fn after(&self, position: &Position, label: LabelId) -> Position {
        position.after(self, label)
    }

    /// What players and traces call a legal move.
    pub fn move_name(&self, position: &Position, label: LabelId) -> Cow<'_, str> {
        match self.step(position, label) {
            Some(step) => self.model().edge_name(step.from.at, step.edge),
            None => self.model().labels[label].into(),
        }
    }

    /// The legal move with this name. Spaces do not matter, as in `evict(1, 2)`.
    pub fn find_move(&self, position: &Position, name: &str) -> Option<LabelId> {
        let moves = self.moves(position);
        let name_of = |label: &LabelId| self.move_name(position, *label);
        if let Some(exact) = moves.iter().find(|label| name_of(label) == name) {
            return Some(*exact);
        }
        let squeezed = name.replace(' ', "");
        moves.into_iter().find(|label| name_of(label).replace(' ', "") == squeezed)
    }

    /// The value of Eve's run, or of the token's path. `None` if her run is dead.
    pub fn own_value(&self, position: &Position) -> Option<Unreduced> {
        position.run().map(|run| self.value(&position.clock, &run.total))
    }

    /// Whether the objective must hold now. For words: whether the input is in the domain.
    pub fn is_critical(&self, position: &Position) -> bool {
        dispatch!(&position.place, place => place.is_critical(self))
    }

    /// Of the [`Position::other_runs`] on critical vertices, the one that is worst for Eve: the
    /// best rival, or the poorest path that looks the same.
    pub fn decisive_run<'a>(&self, position: &'a Position) -> Option<&'a Run> {
        dispatch!(&position.place, place => place.decisive_run(self))
    }

    /// The best value in hindsight, if the objective has rivals and the input is in the domain.
    pub fn best(&self, position: &Position) -> Option<Unreduced> {
        if !self.has_rivals() {
            return None;
        }
        self.decisive_run(position).map(|run| self.value(&position.clock, &run.total))
    }

    /// Why the play is over, if it is.
    pub fn ending(&self, position: &Position) -> Option<Ending> {
        dispatch!(&position.place, place => place.ending(self, position.turn, &position.clock))
    }

    /// Eve's slack against each run or state that she must reckon with, sorted by vertex.
    pub fn slacks(&self, position: &Position) -> Vec<(VertexId, Number)> {
        reduced(self.unreduced_slacks(position))
    }

    /// The same numbers, far sooner if the play is long and has a discount.
    pub fn unreduced_slacks(&self, position: &Position) -> Vec<(VertexId, Unreduced)> {
        dispatch!(&position.place, place => place.slacks(self, &position.clock))
    }

    /// Whether this is the empty word under `avg`, whose slack says nothing about the objective.
    pub fn is_fresh(&self, position: &Position) -> bool {
        let is_between_rounds = position.at().is_some_and(|at| !self.model().implicit[at]);
        position.clock.steps == 0 && is_between_rounds && self.problem.goal.measure == Measure::Avg
    }

    /// All of `position` that the future depends on.
    pub fn situation(&self, position: &Position) -> Situation {
        let (at, slacks) =
            dispatch!(&position.place, place => place.outlook(self, &position.clock));
        Situation {
            turn: position.turn,
            at,
            is_fresh: self.is_fresh(position),
            slacks: reduced(slacks),
        }
    }
}

/// The same slacks in lowest terms.
pub fn reduced(slacks: Vec<(VertexId, Unreduced)>) -> Vec<(VertexId, Number)> {
    slacks.into_iter().map(|(vertex, slack)| (vertex, slack.reduced())).collect()
}
