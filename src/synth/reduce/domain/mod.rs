//! Domain safety: can Eve stay accepted on every input of the domain, weights aside?
//!
//! She can exactly if she wins the pair game in which she sees the rival. An output is *safe* if
//! it wins against every other output that she could have given. Since following a rival is
//! transitive, safe outputs then win against all rivals at once. Quadratic time.
//!
//! A contract declares its domain, so no rival matters. An output is safe if it keeps out of Adam's
//! attractor to the fatal vertices. Linear time. So it is, too, where Eve can serve every input that
//! is not forbidden: see `total`.

mod levels;
mod total;

use std::sync::OnceLock;

use super::pairs::{self, PairIndex, Purpose, Recipe};
use crate::model::{Arena, Budget, Edge, EdgeId, IdVec, LabelId, Player, Stop, VertexId};
use crate::referee::{Position, Referee};
use crate::solve::Attractor;
use crate::synth::limits::SMALL_GAME_BYTES;
use levels::Levels;

/// The memory of the game, its predecessors and the attractor's tables, in multiples of the game.
const ATTRACTOR_OVERHEAD: usize = 4;

/// The solved game without weights. It holds for every model with the same edges.
pub struct Domain {
    solved: Solved,
    /// The game that people look at, once someone has asked for it.
    shown: OnceLock<DomainGame>,
    /// The edges of the model's domain-safe part. In a contract all of Adam's count as safe.
    pub safe: IdVec<EdgeId, bool>,
}

enum Solved {
    /// Only the pairs that the start reaches, which are often few.
    Game(DomainGame),
    /// All pairs.
    Matrix(Levels),
    /// The vertices from which Eve cannot serve every input, though she can from the start.
    Total(Attractor),
    /// Where Adam forces a fatal vertex of a contract.
    Contract(Attractor),
}

/// The pair game without weights, as an arena.
pub struct DomainGame {
    pub arena: Arena,
    /// Unless it is to be shown, only one of several twins has pairs.
    pub index: PairIndex,
    /// Where Adam forces a rejected pair.
    pub doomed: Attractor,
}

/// A position is *doomed* if Adam can force a rejected pair from it, or in a contract a fatal
/// vertex, whatever the weights are. This says how soon, nearest to the end first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doom {
    /// Eve's run is dead, and the domain is this many letters away.
    Dead { distance: u32 },
    /// Her run is alive, and this is its [rank](Domain::rank).
    Forced { rank: u32 },
}

impl DomainGame {
    fn solve(referee: &Referee, purpose: Purpose, budget: &Budget) -> Result<Self, Stop> {
        let (arena, index) = pairs::build(referee, Recipe { purpose, ..Recipe::DOMAIN }, budget)?;
        budget.check_memory(ATTRACTOR_OVERHEAD * arena.bytes())?;
        Ok(Self { doomed: Attractor::to_fatal(&arena, budget)?, arena, index })
    }

    /// The vertex for Eve's run at `own` and a rival at `rival`, where twins are merged.
    fn vertex(&self, referee: &Referee, own: VertexId, rival: VertexId) -> VertexId {
        self.index.vertex(referee.twin(own), referee.twin(rival))
    }
}

impl Domain {
    /// The model must have words. The game is given up once it outgrows the matrix.
    pub fn solve(referee: &Referee, budget: &Budget) -> Result<Self, Stop> {
        if referee.model().kind.is_contract() {
            return Self::of_contract(referee.arena(), budget);
        }
        match total::failures(referee.model(), budget)? {
            Some(failures) => Ok(Self::new(referee, Solved::Total(failures))),
            None => Self::on_pairs(referee, budget),
        }
    }

    /// Like [`Domain::solve`] for a model that is no contract, without asking whether it is total.
    pub fn on_pairs(referee: &Referee, budget: &Budget) -> Result<Self, Stop> {
        let room = Levels::bytes_for(referee).max(SMALL_GAME_BYTES);
        match DomainGame::solve(referee, Purpose::Play, &budget.with_memory(room)) {
            Ok(game) => Ok(Self::new(referee, Solved::Game(game))),
            Err(Stop::Memory) => Self::on_a_matrix(referee, budget),
            Err(stop) => Err(stop),
        }
    }

    fn of_contract(arena: &Arena, budget: &Budget) -> Result<Self, Stop> {
        budget.report("finding where Eve can keep the guarantees");
        budget.check_memory(arena.bytes())?;
        let doomed = Attractor::to_fatal(arena, budget)?;
        let mut safe = Vec::with_capacity(arena.edge_count());
        for from in arena.vertices() {
            let is_adams = arena.owner(from) == Player::Adam;
            safe.extend(arena.edges(from).iter().map(|edge| is_adams || !doomed.contains(edge.to)));
        }
        Ok(Self { solved: Solved::Contract(doomed), shown: OnceLock::new(), safe: safe.into() })
    }

    /// For a contract in which Eve keeps to the edges that `part` has. That has the vertices of
    /// `arena`, and some more of them may be fatal.
    pub fn of_part(arena: &Arena, part: &Arena, budget: &Budget) -> Result<Self, Stop> {
        let Self { solved, shown, safe: in_part } = Self::of_contract(part, budget)?;
        let is_safe = |(from, edge)| {
            arena.owner(from) == Player::Adam
                || part.edge_on(from, arena.edge(edge).label).is_some_and(|edge| in_part[edge])
        };
        Ok(Self { solved, shown, safe: arena.all_edges().map(is_safe).collect() })
    }

    /// In a contract, the vertices from which Adam forces a fatal one.
    pub fn doomed_vertices(&self) -> Option<&Attractor> {
        match &self.solved {
            Solved::Contract(doomed) => Some(doomed),
            Solved::Game(_) | Solved::Matrix(..) | Solved::Total(..) => None,
        }
    }

    /// Like [`Domain::solve`], without trying the game first.
    pub fn on_a_matrix(referee: &Referee, budget: &Budget) -> Result<Self, Stop> {
        Ok(Self::new(referee, Solved::Matrix(Levels::solve(referee, budget)?)))
    }

    fn new(referee: &Referee, solved: Solved) -> Self {
        let (arena, domain) =
            (referee.arena(), Self { solved, shown: OnceLock::new(), safe: IdVec::default() });
        let reachable = arena.reachable(referee.model().initial);
        let is_safe = |(from, edge): (VertexId, EdgeId)| {
            let to = arena.edge(edge).to;
            if !referee.is_live(to) || arena.owner(from) == Player::Adam || !reachable[from] {
                return referee.is_live(to);
            }
            // Eve has moved, and the rival is about to.
            domain.rank(referee, to, from).is_none()
        };
        Self { safe: arena.all_edges().map(is_safe).collect(), ..domain }
    }

    /// The pair game to be looked at, which is built now if it was not yet. A contract has none.
    pub fn game(&self, referee: &Referee, budget: &Budget) -> Result<Option<&DomainGame>, Stop> {
        if self.shown.get().is_none() && self.doomed_vertices().is_none() {
            let _ = self.shown.set(DomainGame::solve(referee, Purpose::Show, budget)?);
        }
        Ok(self.shown.get())
    }

    /// The edges of the game or the cells of the matrix, as a measure of the work that was done.
    pub fn size(&self) -> usize {
        match &self.solved {
            Solved::Game(game) => game.arena.edge_count(),
            Solved::Matrix(levels) => levels.pair_count(),
            Solved::Contract(_) | Solved::Total(..) => self.safe.len(),
        }
    }

    /// `None` if Eve's run at `own` can be accepted whenever a live one at `rival` is. Otherwise a
    /// number that falls with every stage while Adam forces a rejected pair. A pair that only a
    /// lost play reaches may count as rejected already. In a contract the rival does not matter.
    pub fn rank(&self, referee: &Referee, own: VertexId, rival: VertexId) -> Option<u32> {
        match &self.solved {
            Solved::Game(game) => {
                let pair = game.vertex(referee, own, rival);
                game.doomed.contains(pair).then(|| game.doomed.rank(pair))
            }
            Solved::Matrix(levels) => levels.rank(referee, own, rival),
            // Every play has a total rival, who is the one to follow: his output is a stage of its
            // own. Of another rival nothing is known, so he comes last.
            Solved::Total(failures) if !failures.contains(own) => None,
            Solved::Total(failures) if failures.contains(rival) => Some(u32::MAX - 1),
            Solved::Total(failures) => {
                let is_rivals_stage = referee.arena().owner(own) != referee.arena().owner(rival);
                Some(2 * failures.rank(own) + 1 + u32::from(is_rivals_stage))
            }
            Solved::Contract(doomed) => doomed.contains(own).then(|| doomed.rank(own)),
        }
    }

    /// The input that lowers the rank of two states of Adam's most.
    pub fn advance(&self, referee: &Referee, own: VertexId, rival: VertexId) -> Option<LabelId> {
        let arena = referee.arena();
        if let Some(doomed) = self.doomed_vertices() {
            return doomed.advance(arena, own);
        }
        let rank_after = |theirs: &Edge| match arena.edge_on(own, theirs.label) {
            Some(ours) => self.rank(referee, arena.edge(ours).to, theirs.to),
            None => Some(0),
        };
        let ranked = referee.live_edges(rival).filter_map(|it| Some((rank_after(it)?, it.label)));
        ranked.min().map(|(_, input)| input)
    }

    /// If Adam can force a rejected pair from a position that has not ended: how, and his move.
    pub fn doom(&self, referee: &Referee, position: &Position) -> Option<(Doom, Option<LabelId>)> {
        if let Some(doomed) = self.doomed_vertices() {
            let Some(own) = position.at() else { return Some((Doom::Dead { distance: 0 }, None)) };
            let rank = self.rank(referee, own, own)?;
            let input = doomed.advance(referee.arena(), own);
            return Some((Doom::Forced { rank }, input.filter(|_| position.turn == Player::Adam)));
        }
        let Some(own) = position.at().filter(|&at| referee.is_live(at)) else {
            let ways = position.reached().flat_map(|state| referee.arena().edges(state));
            let (distance, label) =
                ways.filter_map(|edge| Some((referee.distance(edge.to)?, edge.label))).min()?;
            return Some((Doom::Dead { distance }, Some(label)));
        };
        if let Solved::Total(failures) = &self.solved {
            let rank = failures.contains(own).then(|| failures.rank(own))?;
            let (model, is_adams) = (referee.model(), position.turn == Player::Adam);
            let attack =
                || total::unserved_input(model, own).or(failures.advance(&model.arena, own));
            return Some((Doom::Forced { rank }, if is_adams { attack() } else { None }));
        }
        let ranked = |rival| Some((self.rank(referee, own, rival)?, rival));
        let (rank, worst) = position.reached().filter_map(ranked).min()?;
        let input = match position.turn {
            Player::Adam => self.advance(referee, own, worst),
            Player::Eve => None,
        };
        Some((Doom::Forced { rank }, input))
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
