//! Domain safety: can Eve stay accepted on every input of the domain, weights aside?
//!
//! She can exactly if she wins the pair game in which she sees the rival. An output is *safe* if
//! it wins against every other output that she could have given. Since following a rival is
//! transitive, safe outputs then win against all rivals at once. Quadratic time.

use super::pairs::{self, FATAL, PairIndex, Recipe};
use super::{Position, Referee};
use crate::model::{Arena, Budget, EdgeId, IdVec, LabelId, Player, Stop};
use crate::solve::Attractor;

pub struct Domain {
    pub game: Arena,
    pub index: PairIndex,
    pub doomed: Attractor,
    /// The edges of the domain-safe part.
    pub safe: IdVec<EdgeId, bool>,
}

/// How Adam forces a rejected pair, nearest to the end first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doom {
    /// Eve's run is dead, and the domain is this many letters away.
    Dead {
        distance: u32,
    },
    Forced {
        rank: u32,
    },
}

impl Domain {
    pub fn solve(referee: &Referee, budget: &Budget) -> Result<Self, Stop> {
        let (game, index) = pairs::build(referee, Recipe::DOMAIN, budget)?;
        budget.check_memory(4 * game.bytes())?;
        let doomed = Attractor::to_fatal(&game);
        let arena = &referee.model().arena;
        let is_safe = |(from, edge)| {
            let to = arena.edge(edge).to;
            let against_siblings = || index.vertex(referee.twin(to), referee.twin(from));
            // A pair is missing only if the state is unreachable.
            referee.is_live(to)
                && (arena.owner(from) == Player::Adam
                    || against_siblings() == FATAL
                    || !doomed.contains(against_siblings()))
        };
        let safe = arena.all_edges().map(is_safe).collect();
        Ok(Self { game, index, doomed, safe })
    }

    /// If Adam can force a rejected pair from a position that has not ended: how, and his move.
    pub fn doom(&self, referee: &Referee, position: &Position) -> Option<(Doom, Option<LabelId>)> {
        let Some(own) = position.at.filter(|&at| referee.is_live(at)) else {
            let ways = position.runs.iter().flat_map(|run| referee.model().arena.edges(run.at));
            let (distance, label) =
                ways.filter_map(|edge| Some((referee.distance(edge.to)?, edge.label))).min()?;
            return Some((Doom::Dead { distance }, Some(label)));
        };
        let pairs = position
            .runs
            .iter()
            .map(|run| self.index.vertex(referee.twin(own), referee.twin(run.at)));
        let worst = pairs
            .filter(|&pair| self.doomed.contains(pair))
            .min_by_key(|&pair| self.doomed.rank(pair))?;
        Some((
            Doom::Forced { rank: self.doomed.rank(worst) },
            self.doomed.advance(&self.game, worst),
        ))
    }
}
