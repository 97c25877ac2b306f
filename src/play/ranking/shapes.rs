//! The graph of the plays from some positions, with the level of Eve's slack taken out.
//!
//! A situation is its *level*, which is its least slack, and its *shape*, which is all the rest with
//! the slacks counted from that level. A move takes a shape to a shape, and changes every level by
//! the same rule. So plays that differ only in how well Eve has done share their nodes, and without
//! rivals or hidden paths the graph is finite. It is also small, since the other runs on the input are
//! forgotten wherever they add nothing to the domain.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::model::{Budget, Extended, Number, Player, Stop, VertexId};
use crate::referee::{Ending, Position, Referee, Situation};
use crate::synth::Solution;

/// A shape.
pub struct Node {
    pub turn: Player,
    /// The level below which the play is lost at this very moment.
    pub need: Extended,
    pub moves: Vec<Link>,
    /// A position of this shape with its level, until its moves are listed.
    open: Option<(Position, Number)>,
}

/// A move. It multiplies the level by the growth of a step, if it is one, and then adds `gain`.
pub struct Link {
    pub to: usize,
    pub gain: Number,
}

/// The graph, listed breadth first.
pub struct Shapes<'a> {
    referee: &'a Referee,
    /// Only its domain is used.
    solution: &'a Solution,
    nodes: IndexMap<Situation, Node, FxBuildHasher>,
    /// For each depth that has been expanded, how many nodes are at most that far from a root.
    depth_ends: Vec<usize>,
}

impl<'a> Shapes<'a> {
    /// `solution` is of the referee's model, and need not have solved the weights.
    pub fn new(referee: &'a Referee, solution: &'a Solution) -> Self {
        Self { referee, solution, nodes: IndexMap::default(), depth_ends: Vec::new() }
    }

    /// The node of `position`, which a move must have led to, and its level. Roots are added before
    /// the graph is deepened.
    pub fn add(&mut self, position: Position) -> (usize, Number) {
        debug_assert!(!self.referee.is_fresh(&position));
        let Some(state) = self.state_that_says_all(&position) else { return self.intern(position) };
        let level = self.referee.slacks(&position).swap_remove(0).1;
        (self.intern(self.referee.start_at(state)).0, level)
    }

    /// The state of Eve's run, if she has no rivals and can be accepted whenever another run on the
    /// input is. Up to its level, the play then goes on like one that starts there.
    fn state_that_says_all(&self, position: &Position) -> Option<VertexId> {
        let (referee, own) = (self.referee, position.at()?);
        let is_alone = referee.model().has_words() && !referee.has_rivals() && referee.is_live(own);
        let is_enough =
            is_alone && position.reached().all(|other| self.solution.can_follow(own, other));
        if is_enough { Some(own) } else { None }
    }

    fn intern(&mut self, position: Position) -> (usize, Number) {
        let referee = self.referee;
        let mut shape = Situation { is_fresh: false, ..referee.situation(&position) };
        let level = shape.slacks.iter().map(|(_, slack)| slack).min().cloned().unwrap_or_default();
        for (_, slack) in &mut shape.slacks {
            *slack -= &level;
        }
        if let Some(index) = self.nodes.get_index_of(&shape) {
            return (index, level);
        }
        let (turn, need) = (position.turn, need_now(referee, &position, &shape));
        // At another level a violated objective may hold, so only the other endings are final.
        let open = match referee.ending(&position) {
            Some(Ending::Violated { .. }) | None => Some((position, level.clone())),
            Some(
                Ending::Rejected(_)
                | Ending::LeftDomain
                | Ending::Exhausted
                | Ending::DeadEnd
                | Ending::NoInputAllowed,
            ) => None,
        };
        (self.nodes.insert_full(shape, Node { turn, need, moves: Vec::new(), open }).0, level)
    }

    /// Lists the moves of the deepest nodes. After a failure the graph is as deep as before, and
    /// must not be deepened again.
    pub fn deepen(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (referee, end) = (self.referee, self.nodes.len());
        for index in self.depth_ends.last().copied().unwrap_or(0)..end {
            let Some((position, mut level)) = self.nodes[index].open.take() else { continue };
            if let Some(growth) = &referee.rule.growth
                && referee.model().kind.is_timed(position.turn)
            {
                level *= growth;
            }
            for label in referee.distinct_moves(&position) {
                budget.charge(position.effort())?;
                let (to, next_level) = self.add(referee.after(&position, label));
                self.nodes[index].moves.push(Link { to, gain: next_level - &level });
            }
        }
        self.depth_ends.push(end);
        Ok(())
    }

    /// Every play of this many moves from a root is in the graph.
    pub fn depth(&self) -> usize {
        self.depth_ends.len()
    }

    /// Whether every play from a root is.
    pub fn is_whole(&self) -> bool {
        self.depth_ends.last() == Some(&self.nodes.len())
    }

    /// How many nodes are at most `depth` moves from a root. They come first.
    pub fn count_within(&self, depth: usize) -> usize {
        self.depth_ends.get(depth).copied().unwrap_or(self.nodes.len())
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = &Node> {
        self.nodes.values()
    }
}

/// The least level at which the objective holds at `position`.
fn need_now(referee: &Referee, position: &Position, shape: &Situation) -> Extended {
    if matches!(referee.ending(position), Some(Ending::Rejected(_))) {
        return Extended::PlusInfinity;
    }
    let objective = &referee.problem.goal.objective;
    // No finite play loses a rate.
    if !referee.is_critical(position) || !objective.has_bound() || objective.rate().is_some() {
        return Extended::MinusInfinity;
    }
    let Some(decisive) = referee.decisive_run(position) else {
        // There is only one slack, which is the level.
        return Extended::Finite(Number::ZERO);
    };
    let cell = shape.slacks.iter().find(|(vertex, _)| *vertex == decisive.at);
    Extended::Finite(-&cell.expect("every other run has a slack").1)
}
