//! How much a run from one state can ever gain on a run from another.

use std::sync::Arc;

use dashu_int::UBig;

use crate::model::number::{common_denominator, scaled};
use crate::model::{
    Budget, Extended, Goal, IdVec, Measure, Number, Objective, Player, Stop, VertexId, WeightId,
};
use crate::referee::Referee;
use crate::solve::Threshold;
use crate::synth::reduce::pairs::{self, FIRST_PAIR, PairIndex, Purpose, Recipe};

/// Scaled weights, leads and offsets stay within this, so a sum of four never overflows.
pub const LARGEST_AMOUNT: i64 = 1 << 60;
const ENDLESS: i64 = i64::MAX;

/// The *lead* of p on r is the least l such that a run from r, which sees the moves of one from p,
/// is accepted whenever that is, and is then worth at most l less. It is the need of the pair game.
///
/// So if a run to r is at least l ahead of one to p, the latter changes neither the domain nor the
/// best value of any longer input. All amounts are multiplied by `scale`.
pub struct Leads {
    pub scale: UBig,
    pub weights: IdVec<WeightId, i64>,
    index: PairIndex,
    of_pair: IdVec<VertexId, i64>,
    /// For each state, one that stands for it, and how much more every input is worth from it.
    classes: IdVec<VertexId, (VertexId, i64)>,
}

impl Leads {
    /// The leads of all pairs of states that some input reaches together.
    pub fn solve(referee: &Referee, budget: &Budget) -> Result<Self, Stop> {
        let arena = referee.arena();
        let scale = common_denominator(arena.weights().iter());
        let weights = arena.weights().iter().map(|weight| amount(weight, &scale));
        let weights = weights.collect::<Option<_>>().ok_or(Stop::Overflow)?;
        let rule = Goal { measure: Measure::Sum, objective: Objective::Best }.slack_rule();
        let recipe =
            Recipe { rule: Some(&rule), allows: &|_, _| true, purpose: Purpose::Simulation };
        let (game, index) = pairs::build(referee, recipe, budget)?;
        let solved = Threshold::solve(Arc::new(game), None, false, budget)?;
        let is_between_rounds = |pair| {
            <[_; 2]>::from(index.pair(pair)).iter().all(|&state| arena.owner(state) == Player::Adam)
        };
        let lead = |pair| {
            if !is_between_rounds(pair) {
                return ENDLESS;
            }
            match solved.least_slack(pair) {
                Extended::Finite(lead) => amount(&lead, &scale).unwrap_or(ENDLESS),
                // A live rival can always be accepted, so only plus infinity occurs.
                Extended::PlusInfinity | Extended::MinusInfinity => ENDLESS,
            }
        };
        let of_pair = solved.arena().vertices().map(lead).collect();
        let classes = arena.vertices().map(|state| (state, 0)).collect();
        let mut leads = Self { scale, weights, index, of_pair, classes };
        leads.merge_equivalent_states();
        Ok(leads)
    }

    /// Whether the run `ahead` makes the run `behind` useless. Each is a state with a total.
    #[inline]
    pub fn dominates(&self, ahead: (VertexId, i64), behind: (VertexId, i64)) -> bool {
        ahead.1 - behind.1 >= self.of_pair[self.index.vertex(ahead.0, behind.0)]
    }

    /// An equally good run, to the state that stands for this one's.
    #[inline]
    pub fn canonical(&self, (state, total): (VertexId, i64)) -> (VertexId, i64) {
        let (class, shift) = self.classes[state];
        (class, total + shift)
    }

    /// If two leads cancel, every input is worth the same from both states, up to that lead.
    fn merge_equivalent_states(&mut self) {
        let mut equivalents: IdVec<VertexId, Vec<_>> =
            IdVec::filled(Vec::new(), self.classes.len());
        for pair in self.of_pair.ids().skip(FIRST_PAIR.index()) {
            let ((state, other), lead) = (self.index.pair(pair), self.of_pair[pair]);
            if state != other
                && lead != ENDLESS
                && self.of_pair[self.index.vertex(other, state)] == -lead
            {
                equivalents[state].push((other, lead));
            }
        }
        let mut is_placed = IdVec::filled(false, self.classes.len());
        for class in self.classes.ids() {
            let mut pending = vec![(class, 0i64)];
            while let Some((state, shift)) = pending.pop() {
                if is_placed[state] || shift.abs() > LARGEST_AMOUNT {
                    continue;
                }
                (is_placed[state], self.classes[state]) = (true, (class, shift));
                pending
                    .extend(equivalents[state].iter().map(|&(other, lead)| (other, shift + lead)));
            }
        }
    }
}

/// `number * scale`, if that is within [`LARGEST_AMOUNT`]. It must be an integer.
pub fn amount(number: &Number, scale: &UBig) -> Option<i64> {
    let amount = i64::try_from(scaled(number, scale)).ok()?;
    (amount.unsigned_abs() <= LARGEST_AMOUNT as u64).then_some(amount)
}
