//! A solved problem: who wins from any position of a play, and with which move.

use std::cmp::Reverse;
use std::sync::Arc;

use super::domain::{Domain, Doom};
use super::engine::{self, Engine};
use super::{Position, Referee, matrix};
use crate::model::{
    Budget, EdgeId, Extended, IdVec, LabelId, Number, Objective, Player, Problem, Stop, VertexId,
};
use crate::solve::Need;
use crate::solve::knowledge::{Decision, Knowledge, Memory, Progress};

/// How near Adam is to winning, nearest first. It falls as long as he follows the advice.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Threat {
    Ended,
    Doom(Doom),
    Weights(Progress),
    /// It is Eve's turn, and each of her answers was found to lose.
    EveryAnswer,
}

#[derive(Clone, Debug)]
pub struct Judgement {
    /// `None` if Eve wins.
    pub threat: Option<Threat>,
    /// A winning move for the player whose turn it is. `None` if there is none, or any will do.
    pub advice: Option<LabelId>,
}

impl Judgement {
    pub fn winner(&self) -> Player {
        if self.threat.is_some() { Player::Adam } else { Player::Eve }
    }
}

pub struct Solution {
    pub referee: Arc<Referee>,
    pub(super) domain: Option<Domain>,
    /// Built when a position first needs it.
    pub(super) engine: Option<Engine>,
}

impl Solution {
    /// Solves the domain. The weights are solved by the first judgement that needs them.
    pub fn new(referee: Arc<Referee>, budget: &Budget) -> Result<Self, Stop> {
        let domain =
            referee.model().has_words().then(|| Domain::solve(&referee, budget)).transpose()?;
        Ok(Self { referee, domain, engine: None })
    }

    pub fn of(problem: &Problem, budget: &Budget) -> Result<Self, Stop> {
        Self::new(Arc::new(Referee::new(problem.clone())), budget)
    }

    /// The solution, if Eve wins it.
    pub fn won(problem: &Problem, budget: &Budget) -> Result<Option<Self>, Stop> {
        budget.check()?;
        let mut solution = Self::of(problem, budget)?;
        Ok((solution.winner(budget)? == Player::Eve).then_some(solution))
    }

    pub fn winner(&mut self, budget: &Budget) -> Result<Player, Stop> {
        Ok(self.judge(&self.referee.start(), budget)?.winner())
    }

    /// The winner, perhaps by a shortcut that leaves the strategies to be worked out on demand.
    pub fn quick_winner(&mut self, budget: &Budget) -> Result<Player, Stop> {
        /// A pair game that needs more than this is worth avoiding.
        const SMALL_GAME_BYTES: usize = 64 << 20;
        let referee = self.referee.clone();
        let has_shortcut =
            engine::is_best(&referee.problem.goal.objective) && referee.rule.growth.is_none();
        if !has_shortcut {
            return self.winner(budget);
        }
        match (self.winner(&budget.within(SMALL_GAME_BYTES)), &self.domain) {
            (Err(Stop::Memory), Some(domain)) => {
                matrix::winner(&referee, domain, budget)?.map_or_else(|| self.winner(budget), Ok)
            }
            (outcome, _) => outcome,
        }
    }

    /// Whether Adam can force a rejected pair, whatever the weights are.
    pub fn is_doomed(&self, position: &Position) -> bool {
        self.domain.as_ref().is_some_and(|domain| domain.doom(&self.referee, position).is_some())
    }

    /// Which edges are in the domain-safe part. `None` for a game.
    pub fn safe_edges(&self) -> Option<&IdVec<EdgeId, bool>> {
        self.domain.as_ref().map(|domain| &domain.safe)
    }

    /// Why the search for a verdict on `problem` may never end, if that is so.
    pub fn open_question(problem: &Problem) -> Option<&'static str> {
        let referee = Referee::new(problem.clone());
        let is_hidden = problem.model.observations().is_some();
        match &problem.goal.objective {
            Objective::Boolean | Objective::Best => None,
            Objective::Value { .. } if !is_hidden => None,
            _ if !engine::has_integer_growth(&referee) => {
                Some("For a discount that is not 1/n, no algorithm is known that always decides this.")
            }
            _ => (is_hidden && referee.rule.growth.is_none() && !engine::is_decidable_class(&problem.model))
                .then_some("Adam cannot always force a critical vertex in this game, and for such games the problem is undecidable."),
        }
    }

    pub(super) fn engine(&mut self, budget: &Budget) -> Result<&mut Engine, Stop> {
        let engine = match self.engine.take() {
            Some(engine) => engine,
            None => Engine::build(&self.referee, self.domain.as_ref(), budget)?,
        };
        Ok(self.engine.insert(engine))
    }

    pub fn judge(&mut self, position: &Position, budget: &Budget) -> Result<Judgement, Stop> {
        let judgement = self.consult(position, true, budget)?;
        Ok(judgement.expect("a search either decides or stops"))
    }

    /// The judgement, or `None` if it would take a search and `may_search` is false.
    fn consult(
        &mut self,
        position: &Position,
        may_search: bool,
        budget: &Budget,
    ) -> Result<Option<Judgement>, Stop> {
        let referee = self.referee.clone();
        let judged = |threat: Option<Threat>, advice: Option<LabelId>| {
            let is_winners_turn = threat.is_some() == (position.turn == Player::Adam);
            Ok(Some(Judgement { threat, advice: advice.filter(|_| is_winners_turn) }))
        };
        if let Some(ending) = referee.ending(position) {
            return judged((ending.winner() == Player::Adam).then_some(Threat::Ended), None);
        }
        if let Some((doom, label)) =
            self.domain.as_ref().and_then(|domain| domain.doom(&referee, position))
        {
            return judged(Some(Threat::Doom(doom)), label);
        }
        let is_boolean = referee.problem.goal.objective == Objective::Boolean;
        if !is_boolean {
            self.engine(budget)?;
        }
        let Some(engine) = self.engine.as_mut().filter(|_| !is_boolean) else {
            return judged(None, position.at.and_then(|at| self.positional_move(at)));
        };
        let mut cells = engine.cells(&referee, position);
        cells.sort_unstable_by_key(|&(vertex, _)| vertex);
        let decision = match engine {
            Engine::Direct(threshold) | Engine::Pairs(_, threshold) => match threshold
                .most_urgent(&cells)
            {
                Some(attack) => {
                    return judged(
                        Some(Threat::Weights(Progress::UnderFloor(attack.urgency))),
                        attack.label,
                    );
                }
                None => return judged(None, position.at.and_then(|at| self.positional_move(at))),
            },
            _ if position.turn == Player::Eve => {
                return self.consult_answers(position, may_search, budget);
            }
            Engine::Rivals(_, knowledge) | Engine::Hidden(knowledge) if may_search => {
                knowledge.decide(&cells, budget)?
            }
            Engine::Rivals(_, knowledge) | Engine::Hidden(knowledge) => {
                match knowledge.recall(&cells) {
                    Some(decision) => decision,
                    None => return Ok(None),
                }
            }
        };
        match decision {
            Decision::Eve(_) => judged(None, None),
            Decision::Adam { label, progress } => judged(
                Some(Threat::Weights(progress)),
                label.and_then(|label| self.adams_move(position, label)),
            ),
        }
    }

    /// Beliefs are decided where Adam moves, so at Eve's turn look one move ahead.
    fn consult_answers(
        &mut self,
        position: &Position,
        may_search: bool,
        budget: &Budget,
    ) -> Result<Option<Judgement>, Stop> {
        let referee = self.referee.clone();
        let mut open: Vec<_> = referee
            .moves(position)
            .into_iter()
            .map(|label| (label, referee.after(position, label)))
            .collect();
        open.sort_by_cached_key(|(_, next)| Reverse(self.margin(next)));
        // An answer that is already known to win saves the searches for the others.
        for searching in [false, may_search] {
            for (label, next) in std::mem::take(&mut open) {
                match self.consult(&next, searching, budget)? {
                    None => open.push((label, next)),
                    Some(Judgement { threat: Some(_), .. }) => {}
                    Some(_) => return Ok(Some(Judgement { threat: None, advice: Some(label) })),
                }
            }
        }
        Ok(open.is_empty().then_some(Judgement { threat: Some(Threat::EveryAnswer), advice: None }))
    }

    /// The move that shows Eve `label`. With imperfect information that is an observation.
    fn adams_move(&self, position: &Position, label: LabelId) -> Option<LabelId> {
        let referee = &self.referee;
        let Some(observations) = referee.model().observations() else { return Some(label) };
        let outcomes = referee
            .moves(position)
            .into_iter()
            .map(|choice| (choice, referee.after(position, choice)));
        let alike =
            outcomes.filter(|(_, next)| next.at.is_some_and(|at| observations.of[at].0 == label.0));
        alike.min_by(|(_, a), (_, b)| a.total.cmp(&b.total)).map(|(choice, _)| choice)
    }

    /// Eve's move at a vertex of hers where she needs no memory, or where any safe move will do.
    pub(super) fn positional_move(&self, at: VertexId) -> Option<LabelId> {
        let arena = &self.referee.model().arena;
        let solved = match &self.engine {
            _ if arena.owner(at) == Player::Adam => return None,
            Some(Engine::Direct(threshold)) => threshold.defence(at),
            Some(Engine::Pairs(index, threshold)) => threshold.defence(index.vertex(at, at)),
            _ => None,
        };
        let is_safe = |edge: &EdgeId| self.safe_edges().is_none_or(|safe| safe[*edge]);
        solved.or_else(|| {
            arena
                .edge_ids(at)
                .filter(is_safe)
                .min_by_key(|&edge| Reverse(arena.weight(edge)))
                .map(|edge| arena.edge(edge).label)
        })
    }

    pub(super) fn knowledge(&self) -> Option<&Knowledge> {
        match &self.engine {
            Some(Engine::Rivals(_, knowledge) | Engine::Hidden(knowledge)) => Some(knowledge),
            _ => None,
        }
    }

    /// Where Eve's strategy starts from a position that was judged hers, at which Adam moves.
    pub(super) fn memory(&self, position: &Position) -> Memory {
        let cells = self.engine.as_ref().map(|engine| engine.cells(&self.referee, position));
        match self.knowledge().zip(cells).and_then(|(knowledge, cells)| knowledge.recall(&cells)) {
            Some(Decision::Eve(memory)) => memory,
            _ => Memory::Free,
        }
    }

    /// Whether, under `avg` or `dsum`, it is proved that Eve keeps no tighter bound than this one.
    pub(super) fn is_at_limit(&self, budget: &Budget) -> Result<bool, Stop> {
        let (referee, Some(engine), Some(knowledge)) =
            (&self.referee, &self.engine, self.knowledge())
        else {
            return Ok(false);
        };
        let start = referee.start();
        let roots = match start.turn {
            Player::Adam => vec![start],
            Player::Eve => referee
                .moves(&start)
                .into_iter()
                .map(|action| referee.after(&start, action))
                .collect(),
        };
        roots.iter().try_fold(true, |all, root| {
            Ok(all && knowledge.is_at_limit(&engine.cells(referee, root), budget)?)
        })
    }

    /// Each slack of `position` with the least that Eve would need if she saw everything. Empty
    /// where the weights do not matter.
    pub fn needs(&self, position: &Position) -> Vec<(Number, Need)> {
        let is_doomed = self.is_doomed(position);
        let has_left_domain = self.domain.is_some() && position.runs.is_empty();
        let Some(engine) = self.engine.as_ref().filter(|_| !is_doomed && !has_left_domain) else {
            return Vec::new();
        };
        engine
            .cells(&self.referee, position)
            .into_iter()
            .map(|(vertex, slack)| (slack, engine.floor().need(vertex)))
            .collect()
    }

    /// Whether positions are judged by searches over what Eve knows. Meeting [`Solution::needs`]
    /// is then necessary for a win, but not enough.
    pub fn is_searching(&self) -> bool {
        self.knowledge().is_some()
    }

    /// How much slack Eve has to spare, as a guide to good play.
    pub fn margin(&self, position: &Position) -> Extended {
        if self.is_doomed(position) {
            return Extended::MinusInfinity;
        }
        let margins = self.needs(position).into_iter().map(|(slack, need)| need.margin(&slack));
        margins.min().unwrap_or(Extended::PlusInfinity)
    }
}
