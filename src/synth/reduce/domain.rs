//! Domain safety: can Eve stay accepted on every input of the domain, weights aside?
//!
//! She can exactly if she wins the pair game in which she sees the rival. An output is *safe* if
//! it wins against every other output that she could have given. Since following a rival is
//! transitive, safe outputs then win against all rivals at once. Quadratic time.

use super::pairs::{self, FATAL, PairIndex, Purpose, Recipe};
use crate::model::{Arena, Budget, EdgeId, IdVec, LabelId, Player, Stop, VertexId};
use crate::referee::{Position, Referee};
use crate::solve::Attractor;
use crate::synth::limits::ATTRACTOR_OVERHEAD;

/// The solved pair game without weights. It holds for every model with the same edges.
pub struct Domain {
    pub game: Arena,
    /// Of twins, only the one that stands for them has pairs.
    pub index: PairIndex,
    /// Where Adam forces a rejected pair.
    pub doomed: Attractor,
    /// The edges of the model's domain-safe part.
    pub safe: IdVec<EdgeId, bool>,
}

/// How Adam forces a rejected pair, nearest to the end first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doom {
    /// Eve's run is dead, and the domain is this many letters away.
    Dead { distance: u32 },
    /// Her run is alive, and this is its rank in Adam's attractor.
    Forced { rank: u32 },
}

impl Domain {
    /// The model must have words.
    pub fn solve(referee: &Referee, budget: &Budget) -> Result<Self, Stop> {
        let (game, index) = pairs::build(referee, Recipe::DOMAIN, budget)?;
        budget.check_memory(ATTRACTOR_OVERHEAD * game.bytes())?;
        let doomed = Attractor::to_fatal(&game);
        let arena = referee.arena();
        let is_safe = |(from, edge): (VertexId, EdgeId)| {
            let to = arena.edge(edge).to;
            if !referee.is_live(to) || arena.owner(from) == Player::Adam {
                return referee.is_live(to);
            }
            // Eve has moved, and the rival is about to. Only an unreachable state has no pair.
            let against_siblings = index.vertex(referee.twin(to), referee.twin(from));
            against_siblings == FATAL || !doomed.contains(against_siblings)
        };
        let safe = arena.all_edges().map(is_safe).collect();
        Ok(Self { game, index, doomed, safe })
    }

    /// If Adam can force a rejected pair from a position that has not ended: how, and his move.
    pub fn doom(&self, referee: &Referee, position: &Position) -> Option<(Doom, Option<LabelId>)> {
        let Some(own) = position.at().filter(|&at| referee.is_live(at)) else {
            let ways = position.reached().flat_map(|state| referee.arena().edges(state));
            let (distance, label) =
                ways.filter_map(|edge| Some((referee.distance(edge.to)?, edge.label))).min()?;
            return Some((Doom::Dead { distance }, Some(label)));
        };
        let pairs = position.reached().map(|rival| self.pair(referee, own, rival));
        let doomed_pairs = pairs.filter(|&pair| self.doomed.contains(pair));
        let worst = doomed_pairs.min_by_key(|&pair| self.doomed.rank(pair))?;
        let doom = Doom::Forced { rank: self.doomed.rank(worst) };
        Some((doom, self.doomed.advance(&self.game, worst)))
    }

    /// The vertex of the game for Eve's run at `own` and a rival at `rival`.
    pub fn pair(&self, referee: &Referee, own: VertexId, rival: VertexId) -> VertexId {
        self.index.vertex(referee.twin(own), referee.twin(rival))
    }

    /// The weighted pair game, with Eve confined to safe outputs. Rivals use the whole automaton.
    pub fn safe_pairs(
        &self,
        referee: &Referee,
        budget: &Budget,
    ) -> Result<(Arena, PairIndex), Stop> {
        let arena = referee.arena();
        let allows = |from, label| {
            arena.owner(from) == Player::Adam
                || arena.edge_on(from, label).is_some_and(|edge| self.safe[edge])
        };
        pairs::build(
            referee,
            Recipe { rule: Some(&referee.rule), allows: &allows, purpose: Purpose::Play },
            budget,
        )
    }
}
