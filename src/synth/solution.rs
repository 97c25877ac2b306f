//! A solved problem: who wins from any position of a play, and with which move.

use std::cmp::Reverse;
use std::sync::Arc;

use super::engine::{self, Engine, Method};
use super::judgement::{Judgement, Threat};
use super::reduce::Domain;
use super::reduce::best::Estimates;
use crate::model::{Budget, EdgeId, IdVec, LabelId, Number, Player, Problem, Stop, VertexId};
use crate::referee::{Position, Referee};
use crate::solve::knowledge::{Confinement, Decision, Knowledge, Memory, Progress};

/// Judges any position of one problem, also one that only blunders reach.
pub struct Solution {
    pub referee: Arc<Referee>,
    /// `None` for a game.
    pub(super) domain: Option<Arc<Domain>>,
    /// Built when a position first needs it.
    pub(super) engine: Option<Box<dyn Engine>>,
    /// They stand in for the engine after [`Solution::quick_winner`], until that is built.
    pub(super) estimates: Option<Estimates>,
    method: Method,
    pub(super) restraint: Restraint,
}

/// Whether Eve plays by another solution, which leaves her fewer answers so that her win of a
/// contract is not hollow.
pub(super) enum Restraint {
    /// Nobody has asked for a move of hers yet.
    Unsought,
    /// None of her safe strategies has a trick.
    Needless,
    /// No win was found that avoids more tricks than this solution does.
    None,
    /// She wins `solution` from the start. It `is_complete` if it leaves her no trick at all.
    Found { solution: Box<Solution>, is_complete: bool },
}

/// What a solution judges the weights by. Where that does not settle a position,
/// [`Solution::decide`] moves on to a later stage.
enum Stage {
    /// Nothing yet.
    Unsolved,
    /// The estimates for `best`, which can be tightened for a while.
    Estimates,
    /// A game without some of Eve's moves, which proves only her wins.
    PartialGame,
    /// A game with all her moves. On work functions, it lacks the positions whose runs are too far
    /// apart for machine integers.
    WholeGame,
    /// A search over beliefs, which takes up any position.
    Beliefs,
}

impl Solution {
    /// Solves the domain. The weights are solved by the first judgement that needs them.
    pub fn new(referee: Arc<Referee>, budget: &Budget) -> Result<Self, Stop> {
        let mut domain = None;
        if referee.model().has_words() {
            domain = Some(Arc::new(Domain::solve(&referee, budget)?));
        }
        Ok(Self::with_domain(referee, domain))
    }

    /// Like [`Solution::new`], for a `domain` that is solved already.
    pub fn with_domain(referee: Arc<Referee>, domain: Option<Arc<Domain>>) -> Self {
        let (method, restraint) = (Method::default(), Restraint::Unsought);
        Self { referee, domain, engine: None, estimates: None, method, restraint }
    }

    /// The same solution, bound to one engine where there are two. Its variants are too.
    #[must_use]
    pub fn by(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Like [`Solution::new`], with a referee of its own.
    pub fn of(problem: &Problem, budget: &Budget) -> Result<Self, Stop> {
        Self::new(Arc::new(Referee::new(problem.clone())), budget)
    }

    /// The solution of a problem with the same edges and final states, but other weights or
    /// another goal. It shares the domain, which is often most of the work.
    pub fn variant(&self, problem: Problem) -> Self {
        let referee = Arc::new(self.referee.variant(problem));
        Self::with_domain(referee, self.domain.clone()).by(self.method)
    }

    /// The solution, if Eve wins it.
    pub fn won(problem: &Problem, budget: &Budget) -> Result<Option<Self>, Stop> {
        budget.check()?;
        let mut solution = Self::of(problem, budget)?;
        Ok(solution.is_realizable(budget)?.then_some(solution))
    }

    /// Who wins from the start.
    pub fn winner(&mut self, budget: &Budget) -> Result<Player, Stop> {
        Ok(self.decide(&self.referee.start(), budget)?.winner())
    }

    /// Whether Eve wins from the start.
    pub fn is_realizable(&mut self, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.winner(budget)? == Player::Eve)
    }

    /// Whether Adam can force a rejected pair, or break a contract, whatever the weights are.
    pub fn is_doomed(&self, position: &Position) -> bool {
        self.domain.as_ref().is_some_and(|domain| domain.doom(&self.referee, position).is_some())
    }

    /// `None` for a game.
    pub fn domain(&self) -> Option<&Arc<Domain>> {
        self.domain.as_ref()
    }

    /// Which edges are in the domain-safe part. `None` for a game.
    pub fn safe_edges(&self) -> Option<&IdVec<EdgeId, bool>> {
        self.domain.as_ref().map(|domain| &domain.safe)
    }

    /// The engine, which is built now if it was not yet.
    pub(super) fn engine(&mut self, budget: &Budget) -> Result<&mut dyn Engine, Stop> {
        if self.engine.is_none() {
            let domain = self.domain.as_deref();
            engine::choose(self.method, &self.referee, domain, &mut self.engine, budget)?;
            self.leave_shortcut();
        }
        Ok(self.engine.as_deref_mut().expect("a choice that succeeds leaves an engine"))
    }

    /// Adds the moves of Eve's that the engine's game leaves out, if any. That may change which
    /// moves are advised. After it, no judgement changes them by adding moves.
    pub fn settle_advice(&mut self, budget: &Budget) -> Result<(), Stop> {
        match (&mut self.engine, &self.domain) {
            (Some(engine), Some(domain)) => engine.complete(&self.referee, domain, budget),
            (None, _) | (_, None) => Ok(()),
        }
    }

    /// Builds the engine, with every move of Eve's in its game.
    pub(super) fn whole_engine(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.engine(budget)?;
        self.settle_advice(budget)
    }

    fn stage(&self) -> Stage {
        match &self.engine {
            None if self.estimates.is_some() => Stage::Estimates,
            None => Stage::Unsolved,
            Some(engine) if engine.is_partial() => Stage::PartialGame,
            Some(engine) if engine.knowledge().is_some() => Stage::Beliefs,
            Some(_) => Stage::WholeGame,
        }
    }

    /// The solution that Eve plays by, if it is known to be another.
    pub(super) fn restrained(&self) -> Option<&Self> {
        match &self.restraint {
            Restraint::Found { solution, .. } => Some(solution),
            Restraint::Unsought | Restraint::Needless | Restraint::None => None,
        }
    }

    /// Who wins from `position`. It solves and searches as much as that takes.
    pub(super) fn decide(
        &mut self,
        position: &Position,
        budget: &Budget,
    ) -> Result<Judgement, Stop> {
        loop {
            if let Some(judgement) = self.recall(position) {
                return Ok(judgement);
            }
            match self.stage() {
                Stage::Estimates if self.tighten_estimates(position, budget)? => {}
                Stage::Unsolved | Stage::Estimates => _ = self.engine(budget)?,
                Stage::PartialGame => self.settle_advice(budget)?,
                Stage::WholeGame => (self.engine, self.method) = (None, Method::Beliefs),
                Stage::Beliefs => return self.search_beliefs(position, budget),
            }
        }
    }

    /// Tightens the estimates until they give a judgement on `position`. Returns whether they do.
    fn tighten_estimates(&mut self, position: &Position, budget: &Budget) -> Result<bool, Stop> {
        match self.estimated_winner(position, budget) {
            Ok(_) | Err(Stop::Size) => Ok(self.recall_estimates(position).is_some()),
            Err(stop) => Err(stop),
        }
    }

    fn search_beliefs(&mut self, position: &Position, budget: &Budget) -> Result<Judgement, Stop> {
        if position.turn == Player::Eve {
            return self.search_answers(position, budget);
        }
        let belief = self.belief(position);
        let decision = self.engine(budget)?.search(&belief, budget)?;
        Ok(self.decided(position, decision.expect("an engine with knowledge searches")))
    }

    /// The judgement on `position`, if it follows from what has been solved so far.
    pub fn recall(&self, position: &Position) -> Option<Judgement> {
        self.judge_without_weights(position).or_else(|| self.recall_weights(position))
    }

    /// `None` if it depends on the weights.
    fn judge_without_weights(&self, position: &Position) -> Option<Judgement> {
        let (referee, turn) = (&self.referee, position.turn);
        if let Some(ending) = referee.ending(position) {
            let threat = (ending.winner() == Player::Adam).then_some(Threat::Ended);
            return Some(Judgement::new(turn, threat, None));
        }
        if let Some(domain) = &self.domain
            && let Some((doom, label)) = domain.doom(referee, position)
        {
            return Some(Judgement::new(turn, Some(Threat::Doom(doom)), label));
        }
        if referee.problem.goal.objective.has_bound() {
            return None;
        }
        Some(self.won_positionally(position))
    }

    pub(super) fn won_positionally(&self, position: &Position) -> Judgement {
        let advice = position.at().and_then(|at| self.positional_move(at));
        Judgement::new(position.turn, None, advice)
    }

    fn belief(&self, position: &Position) -> Vec<(VertexId, Number)> {
        self.engine.as_ref().map_or_else(Vec::new, |engine| engine.belief(&self.referee, position))
    }

    /// `None` if the engine is not built yet, or has to search.
    fn recall_weights(&self, position: &Position) -> Option<Judgement> {
        let Some(engine) = self.engine.as_deref() else { return self.recall_estimates(position) };
        match engine.knowledge() {
            None => self.read_off(engine, position),
            Some(_) if position.turn == Player::Eve => self.recall_answers(position),
            Some(knowledge) => {
                Some(self.decided(position, knowledge.recall(&self.belief(position))?))
            }
        }
    }

    /// The judgement of an engine that needs no search. `None` if its game does not settle `position`.
    fn read_off(&self, engine: &dyn Engine, position: &Position) -> Option<Judgement> {
        let cells = self.belief(position);
        let attack = match cells.first() {
            Some((vertex, slack)) if self.referee.has_rate() => {
                engine.game().endless_attack(*vertex, slack, position.clock.steps)
            }
            Some(_) | None => engine.game().most_urgent(&cells),
        };
        if let Some(attack) = attack {
            if engine.is_partial() {
                return None;
            }
            let threat = Threat::Weights(Progress::UnderFloor(attack.urgency));
            return Some(Judgement::new(position.turn, Some(threat), attack.label));
        }
        if engine.is_positional() {
            return Some(self.won_positionally(position));
        }
        let &(vertex, _) = cells.first()?;
        Some(Judgement::new(position.turn, None, engine.game().defence(vertex)))
    }

    /// What a decision on the belief of `position`, at which Adam moves, means for the play.
    fn decided(&self, position: &Position, decision: Decision) -> Judgement {
        match decision {
            Decision::Eve(_) => Judgement::new(position.turn, None, None),
            Decision::Adam { label, progress } => {
                let advice = label.and_then(|label| self.adams_move(position, label));
                Judgement::new(position.turn, Some(Threat::Weights(progress)), advice)
            }
        }
    }

    /// Eve's moves and where they lead, the most promising first. Beliefs are decided where Adam
    /// moves, so at her turn a search looks one move ahead.
    fn answers(&self, position: &Position) -> Vec<(LabelId, Position)> {
        // An answer that was cut out of a contract's game may lead to a position that she wins.
        let safe = self.safe_edges().filter(|_| self.referee.model().kind.is_contract());
        let is_hers = |&label: &LabelId| {
            safe.is_none_or(|safe| {
                self.referee.step(position, label).is_some_and(|it| safe[it.edge])
            })
        };
        let moves = self.referee.moves(position).into_iter().filter(is_hers);
        let mut answers: Vec<_> =
            moves.map(|label| (label, self.referee.after(position, label))).collect();
        answers.sort_by_cached_key(|(_, next)| Reverse(self.margin(next)));
        answers
    }

    fn recall_answers(&self, position: &Position) -> Option<Judgement> {
        let mut are_all_known = true;
        for (label, next) in self.answers(position) {
            match self.recall(&next).map(|judgement| judgement.winner()) {
                Some(Player::Eve) => return Some(Judgement::new(Player::Eve, None, Some(label))),
                Some(Player::Adam) => {}
                None => are_all_known = false,
            }
        }
        are_all_known.then(|| Judgement::new(Player::Eve, Some(Threat::EveryAnswer), None))
    }

    fn search_answers(&mut self, position: &Position, budget: &Budget) -> Result<Judgement, Stop> {
        for (label, next) in self.answers(position) {
            if self.decide(&next, budget)?.winner() == Player::Eve {
                return Ok(Judgement::new(Player::Eve, None, Some(label)));
            }
        }
        Ok(Judgement::new(Player::Eve, Some(Threat::EveryAnswer), None))
    }

    /// The move that shows Eve `label`. With imperfect information that is an observation.
    fn adams_move(&self, position: &Position, label: LabelId) -> Option<LabelId> {
        let referee = &self.referee;
        let Some(observations) = referee.model().observations() else { return Some(label) };
        let total_if_alike = |choice: LabelId| {
            let run = referee.after(position, choice).run()?.clone();
            (observations.of[run.at].0 == label.0).then_some((run.total, choice))
        };
        let alike = referee.moves(position).into_iter().filter_map(total_if_alike);
        alike.min_by(|a, b| a.0.cmp(&b.0)).map(|(_, choice)| choice)
    }

    /// Eve's move at a vertex of hers where she needs no memory, or where any safe move will do.
    pub(super) fn positional_move(&self, at: VertexId) -> Option<LabelId> {
        let arena = self.referee.arena();
        if arena.owner(at) == Player::Adam {
            return None;
        }
        let solved = match &self.engine {
            Some(engine) => engine.positional_move(at),
            None => self.shortcut().and_then(|judge| judge.defence(at)),
        };
        solved.or_else(|| {
            let is_safe = |edge: &EdgeId| self.safe_edges().is_none_or(|safe| safe[*edge]);
            let safe = arena.edge_ids(at).filter(is_safe);
            let heaviest = safe.min_by_key(|&edge| Reverse(arena.weight(edge)))?;
            Some(arena.edge(heaviest).label)
        })
    }

    pub(super) fn knowledge(&self) -> Option<&Knowledge> {
        self.engine.as_ref()?.knowledge()
    }

    /// Where Eve's strategy starts from a position that was judged hers, at which Adam moves.
    pub(super) fn memory(&self, position: &Position) -> Memory {
        match self.knowledge().and_then(|knowledge| knowledge.recall(&self.belief(position))) {
            Some(Decision::Eve(memory)) => memory,
            Some(Decision::Adam { .. }) | None => Memory::Free,
        }
    }

    /// Whether, under `avg` or `dsum`, it is proved that Eve keeps no tighter bound than this one
    /// from `start`.
    pub(super) fn is_at_limit(&self, start: &Position, budget: &Budget) -> Result<bool, Stop> {
        let Some(knowledge) = self.knowledge() else { return Ok(false) };
        let roots = match start.turn {
            Player::Adam => vec![start.clone()],
            Player::Eve => self.answers(start).into_iter().map(|(_, next)| next).collect(),
        };
        for root in roots {
            if knowledge.confinement(&self.belief(&root), budget)? == Confinement::Open {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
