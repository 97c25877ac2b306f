//! What the rules of all kinds of model share: the problem, runs, and the count of steps.

use std::sync::{Arc, OnceLock};

use super::ending::Ending;
use crate::model::partition::domain_twins;
use crate::model::{
    Arena, Edge, EdgeId, IdVec, LabelId, Model, Number, Player, Problem, Rejection, SlackRule,
    Unreduced, VertexId,
};

/// The end of a path from the start, and the (discounted) sum of that path's weights.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub at: VertexId,
    pub total: Unreduced,
}

impl Run {
    /// The empty path.
    pub fn starting_at(at: VertexId) -> Self {
        Self { at, total: Unreduced::ZERO }
    }

    /// This run with one more edge. `clock` is the time after that edge.
    #[must_use]
    pub fn along(&self, arena: &Arena, edge: EdgeId, clock: &Clock) -> Self {
        let worth = Unreduced::discounted(arena.weight(edge), &clock.factor);
        Self { at: arena.edge(edge).to, total: &self.total + &worth }
    }

    /// This run along its edge on `label`, if it has one.
    pub(super) fn on(
        &self,
        arena: &Arena,
        label: LabelId,
        clock: &Clock,
    ) -> Result<Self, Rejection> {
        let edge = arena.edge_on(self.at, label);
        let edge = edge.ok_or(Rejection::NoTransition { from: self.at, label })?;
        Ok(self.along(arena, edge, clock))
    }

    /// Keeps, of the runs to each vertex, the one with the highest total, and sorts by vertex.
    pub fn keep_best(runs: &mut Vec<Self>) {
        runs.sort_by(|a, b| a.at.cmp(&b.at).then_with(|| b.total.cmp(&a.total)));
        runs.dedup_by_key(|run| run.at);
    }

    /// Adds `lead` to the total.
    pub(super) fn give_lead(&mut self, lead: &Number) {
        self.total = &self.total + &Unreduced::from(lead.clone());
    }

    /// Gains `laps` more times what this run has gained since it was `earlier`.
    pub(super) fn repeat_gain(&mut self, earlier: &Self, laps: u64) {
        let gain = &self.total - &earlier.total;
        self.total = &self.total + &(&gain * &Number::from(laps));
    }
}

/// How far a play has got.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clock {
    pub steps: u64,
    /// The discount to the power of `steps`, or 1.
    pub factor: Number,
}

/// A problem, with the tables that its rules look things up in.
pub struct Board {
    pub problem: Problem,
    pub rule: SlackRule,
    tables: Arc<Tables>,
}

/// They depend on the edges alone, not on the weights or the goal.
#[derive(Default)]
struct Tables {
    distances: OnceLock<IdVec<VertexId, Option<u32>>>,
    twins: OnceLock<IdVec<VertexId, VertexId>>,
}

impl Board {
    pub fn new(problem: Problem) -> Self {
        let rule = problem.goal.slack_rule();
        Self { problem, rule, tables: Arc::default() }
    }

    /// The board of a problem with the same edges and final states.
    pub(super) fn with_problem(&self, problem: Problem) -> Self {
        debug_assert_eq!(problem.model.arena.edge_count(), self.arena().edge_count());
        Self { tables: self.tables.clone(), ..Self::new(problem) }
    }

    pub fn model(&self) -> &Model {
        &self.problem.model
    }

    pub fn arena(&self) -> &Arena {
        &self.problem.model.arena
    }

    /// Whether Eve's run is compared with the other runs on the same input.
    pub fn has_rivals(&self) -> bool {
        self.problem.goal.objective.has_rivals()
    }

    /// Whether the objective is `rate`, under which Eve may ask for any credit.
    pub fn has_rate(&self) -> bool {
        self.problem.goal.objective.rate().is_some()
    }

    /// The fewest edges from `vertex` to a critical one.
    pub fn distance(&self, vertex: VertexId) -> Option<u32> {
        self.tables.distances.get_or_init(|| self.arena().distance_to_critical())[vertex]
    }

    /// Whether a run at `state` can still be accepted. In a contract: whether it has not failed,
    /// and at a vertex of Eve's has an answer that does not fail at once.
    pub fn is_live(&self, state: VertexId) -> bool {
        let arena = self.arena();
        if self.model().kind.is_contract() {
            let has_answer = || arena.edges(state).iter().any(|edge| !arena.is_fatal(edge.to));
            return !arena.is_fatal(state) && (arena.owner(state) == Player::Adam || has_answer());
        }
        self.distance(state).is_some()
    }

    /// The edges of `state` after which a run can still be accepted.
    #[inline]
    pub fn live_edges(&self, state: VertexId) -> impl Iterator<Item = &Edge> {
        self.arena().edges(state).iter().filter(|edge| self.is_live(edge.to))
    }

    /// Whether a run at `state` can still become critical, and so count as a rival. Only in a
    /// contract can a live run fail to.
    #[inline]
    pub fn can_count(&self, state: VertexId) -> bool {
        self.distance(state).is_some()
    }

    /// The edges of `state` after which a run [can count](Board::can_count).
    #[inline]
    pub fn rival_edges(&self, state: VertexId) -> impl Iterator<Item = &Edge> {
        self.arena().edges(state).iter().filter(|edge| self.can_count(edge.to))
    }

    /// The state that stands for all those that differ from `state` only in weights and outputs.
    pub fn twin(&self, state: VertexId) -> VertexId {
        self.tables.twins.get_or_init(|| domain_twins(self.arena()))[state]
    }

    /// The value of a run with this total.
    pub fn value(&self, clock: &Clock, total: &Unreduced) -> Unreduced {
        // Every measure is linear in the total.
        total * &self.problem.goal.measure.value(&Number::ONE, clock.steps)
    }

    /// Eve's slack if her total is `own` and the rival's is `rival`. It is what `SlackRule::step`
    /// gives step by step: each step divides by the discount, which `factor` has collected.
    pub fn slack(&self, clock: &Clock, own: &Unreduced, rival: &Unreduced) -> Unreduced {
        let rule = &self.rule;
        let lead = &(own * &rule.own_factor) - &(rival * &rule.rival_factor);
        let allowance = &rule.start + &rule.drift * Number::from(clock.steps);
        (&lead + &allowance.into()).undiscounted(&clock.factor)
    }

    /// How a run with the total `own` fails at a critical moment, if it does. `best` is the total
    /// of the best accepted rival.
    pub fn violation(
        &self,
        clock: &Clock,
        own: &Unreduced,
        best: Option<&Unreduced>,
    ) -> Option<Ending> {
        // Under a discount the slack tells the same as the definition, without reducing a fraction.
        if self.rule.growth.is_some()
            && self.rule.holds(&self.slack(clock, own, best.unwrap_or(own)).sign())
        {
            return None;
        }
        let objective = &self.problem.goal.objective;
        let value = self.value(clock, own).reduced();
        let best = best.map(|total| self.value(clock, total).reduced());
        let rival = best.as_ref().unwrap_or(&value);
        if objective.accepts(&value, rival) {
            return None;
        }
        let needed = objective.required(rival)?;
        Some(Ending::Violated { value, best, needed })
    }
}
