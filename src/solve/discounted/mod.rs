//! The least slack that Eve needs at each vertex when weights are discounted.
//!
//! `need(x) = max(0 if x is critical, best of discount * (need(y) - w))` has one solution, which
//! strategy iteration finds. It runs twice. The first run uses floats and only proposes a pair of
//! strategies. The second starts from there and compares options exactly, so it normally just
//! confirms the proposal in one pass.

mod exact;
mod guess;
mod profile;

use std::cmp::Ordering;

use super::contested::Contested;
use crate::model::{Arena, Budget, EdgeId, Number, Player, Stop, VertexId};
use exact::Valuation;
use profile::Profile;

pub struct Discounted {
    profile: Profile,
    valuation: Valuation,
}

impl Discounted {
    pub fn solve(game: &Contested, discount: &Number, budget: &Budget) -> Result<Self, Stop> {
        let arena = &game.arena;
        let mut guess = guess::Guess::new(game, discount);
        guess.iterate(budget)?;
        loop {
            guess.evaluate();
            let valuation = Valuation::new(arena, discount, &guess);
            let solution = Self { profile: guess.profile.clone(), valuation };
            // Eve may switch only against Adam's best response, or the iteration could cycle.
            if !solution.improve(arena, Player::Adam, &mut guess.profile, budget)?
                && !solution.improve(arena, Player::Eve, &mut guess.profile, budget)?
            {
                return Ok(solution);
            }
        }
    }

    /// Makes every strictly better switch of `player` in `next`. Stopping is Adam's choice.
    fn improve(
        &self,
        arena: &Arena,
        player: Player,
        next: &mut Profile,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let better = if player == Player::Adam { Ordering::Greater } else { Ordering::Less };
        let mut switched = false;
        for vertex in arena.vertices() {
            if vertex.0 % 64 == 0 {
                budget.check_memory(self.valuation.bytes())?;
            }
            let Some(mut best) = self.profile.edge[vertex] else { continue };
            if arena.owner(vertex) == player {
                for edge in arena.edge_ids(vertex) {
                    if self.compare(arena, Some(edge), Some(best)) == better {
                        best = edge;
                    }
                }
                switched |= next.edge[vertex].replace(best) != Some(best);
            }
            if player == Player::Adam && self.profile.may_stop[vertex] {
                let stops = match self.compare(arena, None, Some(best)) {
                    Ordering::Equal => self.profile.stops[vertex],
                    order => order == Ordering::Greater,
                };
                switched |= std::mem::replace(&mut next.stops[vertex], stops) != stops;
            }
        }
        Ok(switched)
    }

    /// Compares what two options of one vertex ask of Eve. `None` is to stop, which asks 0.
    pub fn compare(&self, arena: &Arena, left: Option<EdgeId>, right: Option<EdgeId>) -> Ordering {
        self.valuation.compare_options(arena, &self.profile, left, right)
    }

    /// An optimal edge for the owner of `vertex`.
    pub fn choice(&self, vertex: VertexId) -> Option<EdgeId> {
        self.profile.edge[vertex]
    }

    pub fn need(&self, arena: &Arena, vertex: VertexId) -> Number {
        self.valuation.exact(arena, &self.profile, vertex)
    }

    /// Compares `slack` with the need, without working the need out where an enclosure tells.
    pub fn compare_slack(&self, arena: &Arena, slack: &Number, vertex: VertexId) -> Ordering {
        let enclosed = self.valuation.compare_enclosure(slack, vertex);
        enclosed.unwrap_or_else(|| slack.cmp(&self.need(arena, vertex)))
    }
}
