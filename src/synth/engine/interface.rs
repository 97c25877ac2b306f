//! What every engine offers.

use std::sync::Arc;

use crate::model::{Arena, Budget, LabelId, Model, Number, Stop, Unreduced, VertexId};
use crate::referee::{Position, Referee, reduced};
use crate::solve::knowledge::{Belief, Decision, Knowledge};
use crate::solve::{Need, Threshold};
use crate::synth::reduce::Domain;
use crate::synth::reduce::pairs::PairIndex;
use crate::synth::reduce::work::Work;

/// A solved game for the weights of a problem. The defaults suit a game in which Eve sees
/// everything, and whose vertex is all that she has to remember.
pub trait Engine: Send {
    /// The threshold game. If the engine has [`Engine::knowledge`], it is the game in which Eve would
    /// see everything, so that meeting its needs is necessary for a win but not enough.
    fn game(&self) -> &Threshold;

    /// The state of Eve's run at `vertex` of the game, or in a game model the vertex of the play.
    fn state(&self, model: &Model, vertex: VertexId) -> VertexId;

    /// The *cells* of `position`: the vertices of the game that it is on, each with the slack there.
    /// Where there is one for each of its other runs, they are in that order. There are none if the
    /// game lacks the position.
    fn cells(&self, referee: &Referee, position: &Position) -> Vec<(VertexId, Unreduced)>;

    /// The cells in lowest terms and sorted by vertex, as the solvers take them.
    fn belief(&self, referee: &Referee, position: &Position) -> Vec<(VertexId, Number)> {
        let mut cells = reduced(self.cells(referee, position));
        cells.sort_unstable_by_key(|&(vertex, _)| vertex);
        cells
    }

    /// Each slack of `position`, with the least that the game demands of it.
    fn needs(&self, referee: &Referee, position: &Position) -> Vec<(Unreduced, Need)> {
        let cells = self.cells(referee, position).into_iter();
        cells.map(|(vertex, slack)| (slack, self.game().need(vertex))).collect()
    }

    /// Whether the state of Eve's run alone decides her move.
    fn is_positional(&self) -> bool {
        false
    }

    /// That move, if the engine [is positional](Engine::is_positional) and the weights matter there.
    fn positional_move(&self, _state: VertexId) -> Option<LabelId> {
        None
    }

    /// Whether the game leaves out some of Eve's moves. It then proves only her wins.
    fn is_partial(&self) -> bool {
        false
    }

    /// Solves a [partial](Engine::is_partial) game again, with all her moves.
    fn complete(&mut self, _: &Referee, _: &Domain, _: &Budget) -> Result<(), Stop> {
        Ok(())
    }

    /// What a search over beliefs has proved so far. `None` if the game alone decides.
    fn knowledge(&self) -> Option<&Knowledge> {
        None
    }

    /// Searches for the winner of `belief`, at which Adam moves. `None` if the game alone decides.
    fn search(&mut self, _: &Belief, _: &Budget) -> Result<Option<Decision>, Stop> {
        Ok(None)
    }

    /// The pairs of states that the game's vertices stand for, if that is what they are.
    fn pairs(&self) -> Option<&PairIndex> {
        None
    }

    /// The work functions that the game's vertices hold, if they hold any.
    fn work_functions(&self) -> Option<&Work> {
        None
    }
}

/// An engine, or why building it stopped.
pub type Built = Result<Box<dyn Engine>, Stop>;

/// Solves `arena` with the discount and the strictness of the problem.
pub fn solve(referee: &Referee, arena: Arena, budget: &Budget) -> Result<Threshold, Stop> {
    let rule = &referee.rule;
    Threshold::solve(Arc::new(arena), rule.discount().as_ref(), rule.strict, budget)
}
