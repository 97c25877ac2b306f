//! The least slack that Eve needs at each vertex when weights are discounted.
//!
//! `need(x) = max(0 if x is critical, best of discount * (need(y) - w))` has one solution, which
//! strategy iteration finds. It runs twice. The first run uses floats and only proposes a pair of
//! strategies. The second starts from there and compares options exactly, so it normally just
//! confirms the proposal in one pass. Most comparisons are settled by an [`enclosure`] of the
//! needs in integers, and only the rest by the [`exact`] fractions.

mod enclosure;
mod exact;
mod guess;
mod profile;

use std::cmp::Ordering;

use super::contested::Contested;
use crate::model::{Arena, Budget, EdgeId, Number, Player, Stop, VertexId};
use enclosure::Enclosure;
use exact::ExactNeeds;
use guess::Guess;
pub use profile::Choice;
use profile::Profile;

/// The budget is looked at after this many vertices, since reading the clock is not free.
const VERTICES_PER_LOOK: u32 = 64;

/// A profile with its needs. Those of the one that [`Discounted::solve`] returns are the game's.
/// Every `arena` below is that of the contested game.
pub struct Discounted {
    profile: Profile,
    enclosure: Enclosure,
    exact: ExactNeeds,
}

impl Discounted {
    /// `discount` lies strictly between 0 and 1.
    pub fn solve(game: &Contested, discount: &Number, budget: &Budget) -> Result<Self, Stop> {
        debug_assert!(Number::ZERO < *discount && *discount < Number::ONE);
        let arena = &game.arena;
        let mut guess = Guess::new(game, discount);
        guess.iterate(budget)?;
        loop {
            guess.evaluate();
            let current = Self {
                profile: guess.profile.clone(),
                enclosure: Enclosure::new(arena, discount, &guess),
                exact: ExactNeeds::new(discount),
            };
            // Eve may switch only against Adam's best response, or the iteration could cycle.
            if current.improve(arena, Player::Adam, &mut guess.profile, budget)? {
                continue;
            }
            if !current.improve(arena, Player::Eve, &mut guess.profile, budget)? {
                return Ok(current);
            }
        }
    }

    /// Makes every strictly better switch of `player` in `next`, which begins as this profile.
    /// Stopping is Adam's choice. Returns whether there was one.
    fn improve(
        &self,
        arena: &Arena,
        player: Player,
        next: &mut Profile,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let better = match player {
            Player::Adam => Ordering::Greater,
            Player::Eve => Ordering::Less,
        };
        let mut switched = false;
        for vertex in arena.vertices() {
            if vertex.0 % VERTICES_PER_LOOK == 0 {
                budget.check_memory(self.exact.bytes())?;
            }
            let Some(current) = self.profile.edge[vertex] else { continue };
            let mut best = current;
            if arena.owner(vertex) == player {
                for edge in arena.edge_ids(vertex) {
                    if self.compare(arena, Choice::Take(edge), Choice::Take(best)) == better {
                        best = edge;
                    }
                }
                next.edge[vertex] = Some(best);
                switched |= best != current;
            }
            if player == Player::Adam && self.profile.may_stop[vertex] {
                next.stops[vertex] = match self.compare(arena, Choice::Stop, Choice::Take(best)) {
                    Ordering::Greater => true,
                    Ordering::Equal => self.profile.stops[vertex],
                    Ordering::Less => false,
                };
                switched |= next.stops[vertex] != self.profile.stops[vertex];
            }
        }
        Ok(switched)
    }

    /// Compares what two choices at one vertex ask of Eve. The discount of that vertex is left
    /// out, since a positive factor changes no order.
    fn compare(&self, arena: &Arena, left: Choice, right: Choice) -> Ordering {
        if let (Choice::Take(left), Choice::Take(right)) = (left, right)
            && arena.edge(left).to == arena.edge(right).to
        {
            return arena.weight(right).cmp(arena.weight(left));
        }
        if let Some(order) = self.enclosure.compare_choices(arena, left, right) {
            return order;
        }
        let asked_by = |choice| match choice {
            Choice::Stop => Number::ZERO,
            Choice::Take(edge) => self.need(arena, arena.edge(edge).to) - arena.weight(edge),
        };
        asked_by(left).cmp(&asked_by(right))
    }

    /// An optimal edge for the owner of `vertex`. `None` at a dead end.
    pub fn best_edge(&self, vertex: VertexId) -> Option<EdgeId> {
        self.profile.edge[vertex]
    }

    /// Compares what `choice` asks at `vertex` with what the best edge does, or 0 at a dead end.
    pub fn compare_with_best_edge(
        &self,
        arena: &Arena,
        vertex: VertexId,
        choice: Choice,
    ) -> Ordering {
        self.compare(arena, choice, self.best_edge(vertex).map_or(Choice::Stop, Choice::Take))
    }

    /// The exact need. It can be as long as the game is large.
    pub fn need(&self, arena: &Arena, vertex: VertexId) -> Number {
        let need = self.exact.need(arena, &self.profile, vertex);
        debug_assert!(self.enclosure.compare_slack(&need, vertex).is_none());
        need
    }

    /// A number within `tolerance` of the need. It is short if the enclosure is narrow enough.
    pub fn need_within(&self, arena: &Arena, vertex: VertexId, tolerance: &Number) -> Number {
        self.enclosure.approximation(vertex, tolerance).unwrap_or_else(|| self.need(arena, vertex))
    }

    /// Compares `slack` with the need, without working the need out where the enclosure tells.
    pub fn compare_slack(&self, arena: &Arena, slack: &Number, vertex: VertexId) -> Ordering {
        match self.enclosure.compare_slack(slack, vertex) {
            Some(order) => order,
            None => slack.cmp(&self.need(arena, vertex)),
        }
    }
}
