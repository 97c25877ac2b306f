//! The slacks under which Eve has lost, whatever she does next.
//!
//! They let the search see a blunder in the round in which it is made, long before Adam cashes in.

use std::sync::Arc;

use super::limits::MOST_EXTRA_NEED;
use super::rounds::{Answer, INITIAL, Rounds, StateIndex};
use crate::model::{Budget, Extended, IdVec, LabelId, Stop, VertexId};
use crate::referee::Referee;
use crate::solve::Threshold;
use crate::synth::{Domain, PairIndex, safe_part};

/// Where the objective has no rivals, this one stands in: it stays at the start and gains nothing.
const IDLE_RIVAL: [Answer; 1] =
    [Answer { output: LabelId(0), to: INITIAL, gain: 0.0, rival_gain: 0.0, is_safe: true }];

/// The needs of the game in which Eve sees the rival, with the tolerance built in.
pub struct Floors<'a> {
    pub rounds: &'a Rounds,
    /// Where the slack starts. Under `rate` it includes a credit.
    pub start_slack: f64,
    /// The least slack that is enough in a critical state.
    pub at_critical: f64,
    needs: IdVec<VertexId, f64>,
    /// `None` without rivals.
    pairs: Option<PairIndex>,
}

impl<'a> Floors<'a> {
    pub fn solve(
        referee: &Referee,
        domain: &Domain,
        rounds: &'a Rounds,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let rule = &referee.rule;
        let (game, pairs) = if referee.has_rivals() {
            let (game, pairs) = domain.safe_pairs(referee, budget)?;
            (game, Some(pairs))
        } else {
            (safe_part(referee.model(), Some(domain)).drifted(&rule.drift), None)
        };
        let (objective, mut start_slack) =
            (&referee.problem.goal.objective, rounds.scaled(&rule.start));
        if !objective.has_bound() {
            let needs = IdVec::filled(f64::NEG_INFINITY, game.vertex_count());
            return Ok(Self { rounds, start_slack, at_critical: f64::NEG_INFINITY, needs, pairs });
        }
        let game = Threshold::solve(Arc::new(game), rule.discount().as_ref(), rule.strict, budget)?;
        let margin = |strict: bool| if strict { rounds.tolerance } else { -rounds.tolerance };
        let need = |vertex| {
            let need = game.need(vertex);
            match &need.slack {
                Extended::MinusInfinity => f64::NEG_INFINITY,
                Extended::Finite(slack) => rounds.scaled(slack) + margin(need.strict),
                Extended::PlusInfinity => f64::INFINITY,
            }
        };
        let needs: IdVec<_, f64> = game.arena().vertices().map(need).collect();
        if objective.rate().is_some() {
            // Any credit will do, and a short policy may need more than the best strategy.
            let finite = needs.iter().copied().filter(|need| need.is_finite());
            start_slack = finite.fold(0.0, f64::max).ceil() + MOST_EXTRA_NEED * rounds.heaviest;
        }
        Ok(Self { rounds, start_slack, at_critical: margin(rule.strict), needs, pairs })
    }

    pub fn has_rivals(&self) -> bool {
        self.pairs.is_some()
    }

    /// How many states a rival can be in.
    pub fn rival_states(&self) -> usize {
        if self.has_rivals() { self.rounds.states.len() } else { 1 }
    }

    /// The least slack with which Eve may be at `own` after a round, against a rival at `rival`.
    #[inline]
    pub fn need(&self, own: StateIndex, rival: StateIndex) -> f64 {
        let states = &self.rounds.states;
        match &self.pairs {
            Some(pairs) => self.needs[pairs.vertex(states[own].vertex, states[rival].vertex)],
            None => self.needs[states[own].vertex],
        }
    }

    /// The rounds that a rival at `rival` can play on `input`.
    #[inline]
    pub fn rival_answers(&self, rival: StateIndex, input: LabelId) -> &'a [Answer] {
        if !self.has_rivals() {
            return &IDLE_RIVAL;
        }
        match self.rounds.choice_on(rival, input) {
            Some(choice) => &self.rounds.choices[choice].answers,
            None => &[],
        }
    }
}
