//! The least ratio, or the least regret under `avg`, as the ratio of a cycle or a path.
//!
//! If the work functions are few enough, one game answers it. Otherwise runs that fall far behind
//! are forgotten, which gives a bound from below, or moved up, which gives one from above. The gap
//! that they may fall doubles until the two meet, or until Eve is seen to keep the lower one.

use std::sync::Arc;

use crate::model::number::common_denominator;
use crate::model::{Budget, Extended, Measure, Number, Objective, Quantity, Stop};
use crate::referee::Referee;
use crate::solve::bound::{Bracket, bisect};
use crate::solve::parametric::{self, Family, Least};
use crate::synth::engine::Method;
use crate::synth::limits::BRIEF_SEARCH_WORK;
use crate::synth::reduce::Domain;
use crate::synth::reduce::pairs::{FIRST_PAIR, START};
use crate::synth::reduce::work::{Answers, Functions, Leads, Precision, WorkGame};
use crate::synth::solution::Solution;

/// Whether the tightest bound on `quantity` is found here.
pub fn applies(quantity: Quantity, measure: &Measure) -> bool {
    match quantity {
        Quantity::Value | Quantity::Rate => false,
        Quantity::Regret => *measure == Measure::Avg,
        Quantity::Ratio | Quantity::Competitive => true,
    }
}

/// A problem whose objective bounds `quantity`, and in which Eve can stay accepted.
pub struct Question {
    pub referee: Arc<Referee>,
    pub domain: Arc<Domain>,
    pub quantity: Quantity,
    /// Beyond this many work functions, the search turns to bounds on the game.
    pub most_functions: usize,
}

/// What is proved if the search stops.
#[derive(Default)]
pub struct Known {
    /// Room that is not enough.
    pub lost: Option<Number>,
    pub kept: Option<Objective>,
}

impl Question {
    /// The least room that is enough. For a competitive ratio, the need is the least constant.
    pub fn answer(&self, known: &mut Known, budget: &Budget) -> Result<Least, Stop> {
        let (budget, meter) = &budget.metered();
        let leads = Leads::solve(&self.referee, budget)?;
        let mut lowest =
            if self.quantity == Quantity::Competitive { Number::ONE } else { Number::ZERO };
        let exact = Precision::Exact { most: self.most_functions };
        match self.approximate(&leads, exact, &lowest, known, budget) {
            Ok((least, _)) => return Ok(least),
            Err(Stop::Size | Stop::Memory) => {}
            Err(stop) => return Err(stop),
        }
        let mut gap = leads.weights.iter().map(|weight| weight.abs()).max().unwrap_or(0).max(1);
        loop {
            let (lower, is_exact) =
                self.approximate(&leads, Precision::ForEve { gap }, &lowest, known, budget)?;
            let (false, Some(room)) = (is_exact, lower.x.clone()) else { return Ok(lower) };
            lowest = room;
            // Where every accepted run was forgotten, nothing is known of the least constant.
            let has_constant =
                self.quantity != Quantity::Competitive || lower.need.finite().is_some();
            if has_constant {
                let (upper, _) =
                    self.approximate(&leads, Precision::ForAdam { gap }, &lowest, known, budget)?;
                if upper.x == lower.x {
                    return self.with_least_constant(lower, &upper.need, known, budget);
                }
                // The lower bound is tested for as long as the search has taken so far.
                let limited = budget.with_work(meter.spent().max(BRIEF_SEARCH_WORK), Stop::Effort);
                let constant = self.generous_constant(&lower, gap, &leads);
                if self.is_kept(&lowest, &constant, &limited) == Ok(true) {
                    let enough = Extended::Finite(constant);
                    return self.with_least_constant(lower, &enough, known, budget);
                }
            }
            gap = gap.checked_mul(2).filter(|&gap| gap < i64::MAX / 8).ok_or(Stop::Range)?;
        }
    }

    /// The objective with this room, and for a competitive ratio with this constant.
    pub fn objective(&self, room: &Number, constant: &Number) -> Objective {
        let problem = &self.referee.problem;
        match self.quantity {
            Quantity::Competitive => problem.ratio(room, constant),
            Quantity::Value | Quantity::Rate | Quantity::Regret | Quantity::Ratio => {
                problem.objective_with_room(self.quantity, room)
            }
        }
    }

    /// The least room in the game of this precision, and whether that is the real game.
    fn approximate(
        &self,
        leads: &Leads,
        precision: Precision,
        lowest: &Number,
        known: &mut Known,
        budget: &Budget,
    ) -> Result<(Least, bool), Stop> {
        let functions = Functions::explore(&self.referee, leads, precision, budget)?;
        let answers = Answers::useful(&self.referee, &self.domain, leads);
        let WorkGame { arena, terms, .. } =
            WorkGame::build(&self.referee, &answers, leads, &functions, budget)?;
        let (is_exact, rule) = (functions.is_exact, &self.referee.rule);
        drop(functions);
        let is_average = self.referee.problem.goal.measure == Measure::Avg;
        let rules = self.referee.problem.rules_for_one_and_two(self.quantity);
        let family = Family {
            arena: &arena,
            lines: terms.iter().map(|term| term.line(&rules)).collect(),
            start: if is_average { START } else { FIRST_PAIR },
            credit: (self.quantity != Quantity::Competitive).then(|| rule.start.clone()),
        };
        let mut bounds = Bracket::default();
        let least = parametric::least(&family, lowest, &mut bounds, budget);
        let (proves_losses, proves_wins) = match precision {
            Precision::Exact { .. } => (true, true),
            Precision::ForEve { .. } => (true, is_exact),
            Precision::ForAdam { .. } => (is_exact, true),
        };
        if proves_losses {
            known.lost = known.lost.take().max(bounds.failed);
        }
        if proves_wins && let Some(room) = &bounds.passed {
            self.note_kept(room, least.as_ref().ok().and_then(|least| least.need.finite()), known);
        }
        Ok((least?, is_exact))
    }

    fn note_kept(&self, room: &Number, need: Option<&Number>, known: &mut Known) {
        let is_tighter =
            known.kept.as_ref().and_then(Objective::room).is_none_or(|kept| *room <= kept);
        let has_constant = need.is_some() || self.quantity != Quantity::Competitive;
        if is_tighter && has_constant && self.referee.problem.allows_room(room) {
            known.kept = Some(self.objective(room, need.unwrap_or(&Number::ZERO)));
        }
    }

    /// A constant that is likely to be enough if any is: forgotten runs were at least `gap` behind.
    fn generous_constant(&self, lower: &Least, gap: i64, leads: &Leads) -> Number {
        let (need, room) =
            (lower.need.finite().cloned().unwrap_or_default(), lower.x.clone().unwrap_or_default());
        need + room * Number::from_parts(gap.into(), leads.scale.clone())
    }

    fn is_kept(&self, room: &Number, constant: &Number, budget: &Budget) -> Result<bool, Stop> {
        let problem = &self.referee.problem;
        if !problem.allows_room(room) {
            return Ok(false);
        }
        let referee =
            Arc::new(self.referee.variant(problem.with_objective(self.objective(room, constant))));
        Solution::with_domain(referee, Some(self.domain.clone()))
            .by(Method::Beliefs)
            .is_realizable(budget)
    }

    /// `lower` with the least constant as its need. That lies between its own need and `enough`.
    fn with_least_constant(
        &self,
        mut lower: Least,
        enough: &Extended,
        known: &mut Known,
        budget: &Budget,
    ) -> Result<Least, Stop> {
        let (Quantity::Competitive, Some(room), Some(low), Some(high)) =
            (self.quantity, &lower.x, lower.need.finite(), enough.finite())
        else {
            return Ok(lower);
        };
        // Every slack is a multiple of this, and so is the least constant.
        let unit = Number::ONE
            / (common_denominator(self.referee.arena().weights().iter()) * room.denominator());
        let (low, high) = ((low / &unit).ceil(), (high / &unit).floor());
        self.note_kept(room, Some(&(&unit * &high)), known);
        let least = bisect(low - 1, high, |units| {
            let is_kept = self.is_kept(room, &(&unit * units), budget)?;
            if is_kept {
                self.note_kept(room, Some(&(&unit * units)), known);
            }
            Ok(is_kept)
        })?;
        lower.need = Extended::Finite(unit * least);
        Ok(lower)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::model::Problem;
    use crate::tests::{generate, load, options};

    /// The competitive ratio and its constant. `None` if no ratio is sought, or the search is long.
    fn competitive(problem: &Problem, most_functions: usize) -> Option<(Option<Number>, Extended)> {
        let budget = Budget::default().with_work(3_000_000, Stop::Effort);
        let base = Solution::of(problem, &budget).ok()?;
        if problem.model.is_vacuous() || base.is_doomed(&base.referee.start()) {
            return None;
        }
        let (referee, domain, quantity) = (base.referee, base.domain?, Quantity::Competitive);
        let least = Question { referee, domain, quantity, most_functions }
            .answer(&mut Known::default(), &budget)
            .ok()?;
        Some((least.x, least.need))
    }

    #[test]
    fn the_bounds_meet_at_the_answer_of_the_whole_game() {
        let mut compared = 0;
        for seed in 0..500 {
            let (low, high) = if seed % 2 == 0 { (-3, 0) } else { (0, 3) };
            let text = generate::spec(&mut Rng::with_seed(seed), low, high);
            let problem = load(&text, &options("sum", "", "ratio <= 1"));
            if let (Some(whole), Some(bounded)) =
                (competitive(&problem, 2000), competitive(&problem, 0))
            {
                assert_eq!(whole, bounded, "{text}");
                compared += 1;
            }
        }
        assert!(compared > 200, "only {compared} of 500 were compared");
    }

    #[test]
    fn forgetting_every_accepted_run_does_not_settle_the_constant() {
        let rounds = ["s n 0", "s g -1", "n n 0", "n m -1", "m f -1", "g i -1", "i h -1", "h h 0"]
            .map(|round| {
                let [from, to, weight] = round.split(' ').collect::<Vec<_>>()[..] else { panic!() };
                format!("{{ from = '{from}', on = 'a', weight = {weight}, to = '{to}' }}")
            });
        let head = "kind = 'automaton'\nletters = ['a']\ninitial = 's'\nfinal = ['f', 'h']";
        let text = format!("{head}\ntransitions = [{}]", rounds.join(", "));
        let problem = load(&text, &options("sum", "", "ratio <= 1"));
        assert_eq!(
            competitive(&problem, 0),
            Some((Some(Number::ONE), Extended::Finite(Number::ONE)))
        );
    }
}
