//! Parts of a contract's game that leave Eve fewer answers.

use super::tricks::Tricks;
use crate::check::Escape;
use crate::model::{Arena, Budget, Edge, EdgeId, IdVec, LabelId, Player, Stake, Stop, VertexId};
use crate::solve::Attractor;

/// The contract's arena with some of Eve's answers. The vertices at which they do not suffice are
/// fatal, and no edge leads into or out of those.
pub struct Part<'a> {
    tricks: &'a Tricks<'a>,
    pub arena: Arena,
    /// Whether a critical state must stay in reach wherever the contract has one in reach.
    must_stay_judged: bool,
}

impl<'a> Part<'a> {
    /// The largest part in which Eve can stay safe without the tricks `avoided`. Every strategy
    /// that does so stays inside it.
    pub fn without(tricks: &'a Tricks, avoided: &[Escape], budget: &Budget) -> Result<Self, Stop> {
        let is_kept =
            |from, edge: &Edge| !avoided.iter().any(|&it| tricks.commits(it, from, edge.to));
        let arena = keeping(tricks.referee.arena(), is_kept);
        let must_stay_judged = avoided.contains(&Escape::NeverCritical);
        Self { tricks, arena, must_stay_judged }.closed(budget)
    }

    /// The part in which Eve gives only `answer` at `vertex`.
    pub fn fixing(&self, vertex: VertexId, answer: LabelId, budget: &Budget) -> Result<Self, Stop> {
        let arena = keeping(&self.arena, |from, edge| from != vertex || edge.label == answer);
        Self { arena, ..*self }.closed(budget)
    }

    /// Removes Adam's attractor to the fatal vertices, and the vertices that thereby lose their last
    /// path to a critical one, until neither grows. Each turn takes linear time.
    fn closed(mut self, budget: &Budget) -> Result<Self, Stop> {
        let mut lost: Vec<_> = self
            .arena
            .vertices()
            .filter(|&vertex| {
                self.arena.owner(vertex) == Player::Eve && self.arena.edges(vertex).is_empty()
            })
            .collect();
        loop {
            budget.charge(self.arena.edge_count())?;
            for &vertex in &lost {
                self.arena.set_stake(vertex, Stake::Fatal);
            }
            let doomed = Attractor::to_fatal(&self.arena, budget)?;
            self.arena = keeping(&self.arena, |from, edge| {
                !doomed.contains(from) && !doomed.contains(edge.to)
            });
            for &vertex in &doomed.order {
                self.arena.set_stake(vertex, Stake::Fatal);
            }
            if !self.must_stay_judged {
                return Ok(self);
            }
            let distance = self.arena.distance_to_critical();
            let is_cut_off = |&vertex: &VertexId| {
                distance[vertex].is_none()
                    && self.tricks.can_meet_critical[vertex]
                    && !doomed.contains(vertex)
            };
            lost = self.arena.vertices().filter(is_cut_off).collect();
            if lost.is_empty() {
                return Ok(self);
            }
        }
    }

    /// Whether Eve has all her answers that are `safe` in the whole game.
    pub fn has_all(&self, safe: &IdVec<EdgeId, bool>) -> bool {
        let whole = self.tricks.referee.arena();
        let mut eves = whole.vertices().filter(|&vertex| whole.owner(vertex) == Player::Eve);
        eves.all(|from| {
            whole.edge_ids(from).filter(|&edge| safe[edge]).count() == self.arena.edges(from).len()
        })
    }

    /// Eve's vertices with several answers at which Adam cannot force a critical state, though one
    /// must stay in reach. If a play reaches none of them, no strategy in this part has a trick.
    pub fn open_choices(&self, budget: &Budget) -> Result<Vec<VertexId>, Stop> {
        if !self.must_stay_judged {
            return Ok(Vec::new());
        }
        let arena = &self.arena;
        let forced = Attractor::to_critical(arena, budget)?;
        let reachable = arena.reachable(self.tricks.referee.model().initial);
        let is_open = |&vertex: &VertexId| {
            let has_choice = arena.owner(vertex) == Player::Eve && arena.edges(vertex).len() > 1;
            has_choice
                && reachable[vertex]
                && self.tricks.referee.can_count(vertex)
                && !forced.contains(vertex)
        };
        Ok(arena.vertices().filter(is_open).collect())
    }

    /// The arena in which Eve's answers at the sorted `choices` lead nearer to a critical state. By
    /// induction on that distance, one then stays in reach under every strategy.
    pub fn approaching(&self, choices: &[VertexId]) -> Arena {
        let distance = self.arena.distance_to_critical();
        keeping(&self.arena, |from, edge| {
            choices.binary_search(&from).is_err() || distance[edge.to] < distance[from]
        })
    }
}

fn keeping(arena: &Arena, is_kept: impl Fn(VertexId, &Edge) -> bool) -> Arena {
    arena.map_edges(|from, edge| Some(arena.edge(edge)).filter(|edge| is_kept(from, edge)))
}
