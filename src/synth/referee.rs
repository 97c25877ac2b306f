//! The rules of play, straight from the definitions: legal moves, their effect, and the end.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::{Position, Run, Situation};
use crate::model::partition::domain_twins;
use crate::model::{
    EdgeId, IdVec, Kind, LabelId, Measure, Model, Number, Player, Problem, SlackRule, VertexId,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The objective fails at a critical moment.
    Violated { value: Number, best: Option<Number>, needed: Number },
    /// The input is in the domain, and Eve's pair is not accepted.
    Rejected,
    /// No word of the domain starts with this input.
    LeftDomain,
    /// Eve has met the objective, and no longer word of the domain starts with this input.
    Exhausted,
    /// A game has reached a vertex without edges.
    DeadEnd,
}

impl Ending {
    pub fn winner(&self) -> Player {
        if matches!(self, Self::Violated { .. } | Self::Rejected) {
            Player::Adam
        } else {
            Player::Eve
        }
    }
}

pub struct Referee {
    pub problem: Problem,
    pub rule: SlackRule,
    distance: OnceLock<IdVec<VertexId, Option<u32>>>,
    twins: OnceLock<IdVec<VertexId, VertexId>>,
}

impl Referee {
    pub fn new(problem: Problem) -> Self {
        Self {
            rule: problem.goal.slack_rule(),
            problem,
            distance: OnceLock::new(),
            twins: OnceLock::new(),
        }
    }

    pub fn model(&self) -> &Model {
        &self.problem.model
    }

    pub fn has_rivals(&self) -> bool {
        self.problem.goal.objective.has_rivals()
    }

    /// The fewest edges from `vertex` to a critical one.
    pub fn distance(&self, vertex: VertexId) -> Option<u32> {
        self.distance.get_or_init(|| self.model().arena.distance_to_critical())[vertex]
    }

    /// Whether a run at `state` can still be accepted.
    pub fn is_live(&self, state: VertexId) -> bool {
        self.distance(state).is_some()
    }

    /// The state that stands for all those that differ from `state` only in weights and outputs.
    pub fn twin(&self, state: VertexId) -> VertexId {
        self.twins.get_or_init(|| domain_twins(&self.model().arena))[state]
    }

    pub fn start(&self) -> Position {
        self.start_at(self.model().initial)
    }

    pub fn start_at(&self, vertex: VertexId) -> Position {
        let runs = match self.model().kind {
            Kind::Game => Vec::new(),
            _ => self.merged(vec![Run { at: vertex, total: Number::ZERO }]),
        };
        let turn = self.model().arena.owner(vertex);
        Position {
            turn,
            at: Some(vertex),
            total: Number::ZERO,
            steps: 0,
            factor: Number::ONE,
            runs,
        }
    }

    /// Keeps the one run to each state that matters most.
    fn merged(&self, mut runs: Vec<Run>) -> Vec<Run> {
        let has_words = self.model().has_words();
        runs.retain(|run| !has_words || self.is_live(run.at));
        if has_words && !self.has_rivals() {
            runs.iter_mut()
                .for_each(|run| *run = Run { at: self.twin(run.at), total: Number::ZERO });
        }
        runs.sort_by(|a, b| {
            a.at.cmp(&b.at)
                .then_with(|| if has_words { b.total.cmp(&a.total) } else { a.total.cmp(&b.total) })
        });
        runs.dedup_by_key(|run| run.at);
        runs
    }

    /// The moves of the player whose turn it is, whether or not the play has ended. Those with
    /// an edge come first.
    pub fn moves(&self, position: &Position) -> Vec<LabelId> {
        let model = self.model();
        let labels_of = |from| model.arena.edges(from).iter().map(|edge| edge.label);
        let mut moves: Vec<_> = position.at.into_iter().flat_map(labels_of).collect();
        match (&model.kind, position.turn) {
            (Kind::Spec | Kind::Automaton, Player::Adam) | (Kind::Spec, Player::Eve) => {
                let alphabet =
                    if position.turn == Player::Adam { &model.inputs } else { &model.outputs };
                let others = alphabet.iter().filter(|label| moves.binary_search(label).is_err());
                moves = moves.iter().chain(others).copied().collect();
            }
            (Kind::Automaton, Player::Eve) if moves.is_empty() => {
                moves.extend(model.outputs.last())
            }
            (Kind::Hidden(_), Player::Adam) => {
                // Eve's strategy must work on every path that looks the same, so Adam may use any.
                moves.extend(position.runs.iter().flat_map(|run| labels_of(run.at)));
                moves = moves.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect();
            }
            _ => {}
        }
        moves
    }

    /// The moves worth looking at: no input that leaves the domain, and an output that kills
    /// Eve's run only if she has no other.
    pub fn distinct_moves(&self, position: &Position) -> Vec<LabelId> {
        let (model, arena) = (self.model(), &self.model().arena);
        let mut moves: Vec<_> = match position.turn {
            _ if !model.has_words() => return self.moves(position),
            Player::Eve => position
                .at
                .into_iter()
                .flat_map(|at| arena.edges(at))
                .map(|edge| edge.label)
                .collect(),
            Player::Adam => {
                let edges = position.runs.iter().flat_map(|run| arena.edges(run.at));
                edges.filter(|edge| self.is_live(edge.to)).map(|edge| edge.label).collect()
            }
        };
        moves.sort_unstable();
        moves.dedup();
        if moves.is_empty() && position.turn == Player::Eve {
            moves.extend(self.moves(position).first());
        }
        moves
    }

    /// The edge that the token or Eve's run takes on `label`, and the run that it leaves from.
    pub fn edge<'a>(
        &self,
        position: &'a Position,
        label: LabelId,
    ) -> Option<(EdgeId, VertexId, &'a Number)> {
        let on = |from, total| Some((self.model().arena.edge_on(from, label)?, from, total));
        let alike = position.runs.iter().filter(|_| self.model().observations().is_some());
        let worst_alike =
            || alike.filter_map(|run| on(run.at, &run.total)).min_by_key(|&(.., total)| total);
        position.at.and_then(|at| on(at, &position.total)).or_else(worst_alike)
    }

    pub fn move_name(&self, position: &Position, label: LabelId) -> Cow<'_, str> {
        match self.edge(position, label) {
            Some((edge, from, _)) => self.model().edge_name(from, edge),
            None => self.model().labels[label].into(),
        }
    }

    /// The legal move with this name. Spaces do not matter, as in `evict(1, 2)`.
    pub fn find_move(&self, position: &Position, name: &str) -> Option<LabelId> {
        let moves = self.moves(position);
        let squeezed = |name: &str| name.replace(' ', "");
        let exact = moves.iter().find(|&&label| self.move_name(position, label) == name);
        exact
            .or_else(|| {
                moves
                    .iter()
                    .find(|&&label| squeezed(&self.move_name(position, label)) == squeezed(name))
            })
            .copied()
    }

    pub fn after(&self, position: &Position, label: LabelId) -> Position {
        let model = self.model();
        let arena = &model.arena;
        let timed = model.kind.is_timed(position.turn);
        let factor = match self.problem.goal.measure.discount() {
            Some(discount) if timed => &position.factor * discount,
            _ => position.factor.clone(),
        };
        let extend = |total: &Number, edge: EdgeId| Run {
            at: arena.edge(edge).to,
            total: total + &factor * arena.weight(edge),
        };
        let own = self.edge(position, label).map(|(edge, _, total)| extend(total, edge));
        let follows = |edge: &EdgeId| match (&model.kind, position.turn, &own) {
            (Kind::Hidden(seen), Player::Adam, Some(own)) => {
                seen.of[arena.edge(*edge).to] == seen.of[own.at]
            }
            (Kind::Spec | Kind::Automaton, Player::Eve, _) => true,
            _ => arena.edge(*edge).label == label,
        };
        let runs = position.runs.iter().flat_map(|run| {
            arena.edge_ids(run.at).filter(follows).map(|edge| extend(&run.total, edge))
        });
        let runs = self.merged(runs.collect());
        let turn = own.as_ref().map_or(position.turn.opponent(), |own| arena.owner(own.at));
        let (at, total) =
            own.map_or_else(|| (None, position.total.clone()), |own| (Some(own.at), own.total));
        Position { turn, at, total, steps: position.steps + u64::from(timed), factor, runs }
    }

    /// The value of a run with this total.
    pub fn value(&self, position: &Position, total: &Number) -> Number {
        self.problem.goal.measure.value(total, position.steps)
    }

    /// The runs on critical vertices: for words, those that put the input in the domain.
    pub fn critical_runs<'a>(
        &self,
        position: &'a Position,
    ) -> impl Iterator<Item = &'a Run> + Clone {
        position.runs.iter().filter(|run| self.model().arena.is_critical(run.at))
    }

    /// Whether the objective must hold now.
    pub fn is_critical(&self, position: &Position) -> bool {
        match self.model().kind {
            Kind::Game => position.at.is_some_and(|at| self.model().arena.is_critical(at)),
            _ => self.critical_runs(position).next().is_some(),
        }
    }

    /// The best value in hindsight, if the objective has rivals and the input is in the domain.
    pub fn best(&self, position: &Position) -> Option<Number> {
        let best =
            self.critical_runs(position).map(|run| &run.total).max().filter(|_| self.has_rivals());
        best.map(|total| self.value(position, total))
    }

    pub fn ending(&self, position: &Position) -> Option<Ending> {
        let (model, objective) = (self.model(), &self.problem.goal.objective);
        let arena = &model.arena;
        if self.is_critical(position) {
            if model.has_words() && !position.at.is_some_and(|at| arena.is_critical(at)) {
                return Some(Ending::Rejected);
            }
            let worst = self
                .critical_runs(position)
                .map(|run| &run.total)
                .min()
                .filter(|_| !model.has_words());
            let (value, best) =
                (self.value(position, worst.unwrap_or(&position.total)), self.best(position));
            let rival = best.as_ref().unwrap_or(&value);
            if let Some(needed) =
                objective.required(rival).filter(|_| !objective.accepts(&value, rival))
            {
                return Some(Ending::Violated { value, best, needed });
            }
        }
        let can_go_on = |run: &Run| arena.edges(run.at).iter().any(|edge| self.is_live(edge.to));
        match model.has_words() {
            true if position.runs.is_empty() => Some(Ending::LeftDomain),
            true => (!position.runs.iter().any(can_go_on)).then_some(Ending::Exhausted),
            false => self.moves(position).is_empty().then_some(Ending::DeadEnd),
        }
    }

    /// Eve's slack if her total is `own` and the rival's is `rival`.
    pub fn slack(&self, position: &Position, own: &Number, rival: &Number) -> Number {
        let rule = &self.rule;
        let lead = own * &rule.own_factor - rival * &rule.rival_factor;
        (&rule.start + lead + &rule.drift * Number::from(position.steps)) / &position.factor
    }

    /// The slack that goes with each of `runs`, or with the token of a game that has none.
    pub fn slacks(&self, position: &Position) -> Vec<(VertexId, Number)> {
        let slack = |own: &Number, rival: &Number| self.slack(position, own, rival);
        match self.model().kind {
            Kind::Game => position
                .at
                .map(|at| (at, slack(&position.total, &Number::ZERO)))
                .into_iter()
                .collect(),
            Kind::Hidden(_) => {
                position.runs.iter().map(|run| (run.at, slack(&run.total, &Number::ZERO))).collect()
            }
            _ => position
                .runs
                .iter()
                .map(|run| (run.at, slack(&position.total, &run.total)))
                .collect(),
        }
    }

    /// Whether this is the empty word under `avg`, whose slack says nothing about the objective.
    pub fn is_fresh(&self, position: &Position) -> bool {
        let at_start = position.at.is_some_and(|at| !self.model().implicit[at]);
        position.steps == 0 && at_start && self.problem.goal.measure == Measure::Avg
    }

    pub fn situation(&self, position: &Position) -> Situation {
        let at = position.at.filter(|&at| !self.model().has_words() || self.is_live(at));
        let mut slacks = self.slacks(position);
        if at.is_none() {
            slacks.iter_mut().for_each(|(_, slack)| *slack = Number::ZERO);
        }
        let at = at.filter(|_| self.model().observations().is_none());
        Situation { turn: position.turn, at, is_fresh: self.is_fresh(position), slacks }
    }
}
