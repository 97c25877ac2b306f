//! For a realizable problem: the input that brings the synthesized Eve closest to the bound.
//!
//! Her strategy is checked against tighter and tighter bounds, so each play here is one that
//! `check` has found. The empty word is left out, since Eve has no say in it.

use crate::check::{self, Counterexample, EmptyWord, Failure, Round};
use crate::explain::limits::MOST_TRIALS;
use crate::model::number::abs;
use crate::model::{Budget, Folded, Measure, Number, Objective, Problem, Stop, Transducer};
use crate::synth::Solution;

/// Where the least spare is a limit of ever longer plays, none longer than this is sought.
const LONGEST_CLOSEST_ROUNDS: usize = 40;

/// The play of the synthesized Eve that comes closest to the bound, of those found.
#[derive(Clone, Debug)]
pub struct Closest {
    pub rounds: Folded<Round>,
    pub reached: Number,
    /// The best value in hindsight, if the objective has rivals.
    pub best: Option<Number>,
    /// How far `reached` is above what the objective asks on this input.
    pub spare: Number,
    /// Her ratio on this input, if that is what closeness was measured by. It is for a ratio
    /// whose constant she never needs: by the spare, an input that costs nothing would be closest.
    pub ratio: Option<Number>,
    pub nearness: Nearness,
}

/// What is known of the other inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nearness {
    Closest,
    OthersComeCloser,
    Unknown,
}

/// `None` if no finite play can miss the objective by its weights, or nothing is asked of Eve
/// after her first move.
pub fn closest_to_bound(solution: &mut Solution, budget: &Budget) -> Result<Option<Closest>, Stop> {
    let problem = solution.referee.problem.clone();
    if !problem.goal.objective.has_bound() || problem.goal.objective.rate().is_some() {
        return Ok(None);
    }
    let Some(strategy) = solution.strategy(budget)? else { return Ok(None) };
    let judge = Judge { problem: &problem, strategy, budget };
    let objective = &problem.goal.objective;
    if objective.is_ratio()
        && let Some(factor) = objective.room()
    {
        let ratio = |factor: &Number| problem.ratio(factor, &Number::ZERO);
        // No ratio is below 1, so this is broken exactly by the plays that have one.
        let half = Number::ONE / Number::from(2);
        if judge.breaking(ratio(&factor))?.is_none()
            && let Some(first) = judge.breaking(ratio(&half))?
        {
            // She keeps the ratio without a constant, so such a play has no 0 to divide by.
            let ratio_of = |play: &Closest| objective.ratio_of(&play.reached, play.best.as_ref()?);
            let gap = |play: &Closest| &factor - ratio_of(play).unwrap_or_default();
            let first = Closest { ratio: ratio_of(&first), ..first };
            let closest = judge.descend(first, gap, |gap| ratio(&(&factor - gap)))?;
            return Ok(Some(Closest { ratio: ratio_of(&closest), ..closest }));
        }
    }
    let Some(first) = judge.breaking(objective.tightened(&judge.spare_bound()))? else {
        return Ok(None);
    };
    judge.descend(first, |play| play.spare.clone(), |gap| objective.tightened(gap)).map(Some)
}

struct Judge<'a> {
    problem: &'a Problem,
    strategy: Transducer,
    budget: &'a Budget,
}

impl Judge<'_> {
    /// More than the shortest play into the domain can have to spare.
    fn spare_bound(&self) -> Number {
        let (arena, rule) = (&self.problem.model.arena, self.problem.goal.slack_rule());
        let steps = Number::from(2 * arena.vertex_count() * self.strategy.states.len());
        (arena.heaviest() * steps * (&rule.rival_factor + &rule.own_factor) + abs(&rule.start))
            / &rule.own_factor
            + abs(&rule.drift)
            + Number::ONE
    }

    /// A play on which the strategy misses `tighter`, measured against the problem's own objective.
    fn breaking(&self, tighter: Objective) -> Result<Option<Closest>, Stop> {
        let tighter = self.problem.with_objective(tighter);
        match check::check_from(&tighter, &self.strategy, EmptyWord::Ignored, self.budget)? {
            None => Ok(None),
            Some(Counterexample {
                rounds, failure: Failure::Value { reached, best, .. }, ..
            }) => {
                let needed =
                    self.problem.goal.objective.required(best.as_ref().unwrap_or(&reached));
                let spare = &reached - needed.unwrap_or_default();
                Ok(Some(Closest {
                    rounds,
                    reached,
                    best,
                    spare,
                    ratio: None,
                    nearness: Nearness::Unknown,
                }))
            }
            // The strategy wins, so this can only be a value that is too long to write down.
            Some(_) => Err(Stop::Size),
        }
    }

    /// Looks for plays with ever less `gap` to the bound, which is never negative. `within` gives
    /// the objective that exactly the plays with less than some gap miss.
    fn descend(
        &self,
        mut closest: Closest,
        gap: impl Fn(&Closest) -> Number,
        within: impl Fn(&Number) -> Objective,
    ) -> Result<Closest, Stop> {
        // Where gaps are multiples of a unit the least is reached, however long its play is.
        let is_reached = self.problem.goal.measure == Measure::Sum && closest.ratio.is_none();
        let is_worth_telling =
            |play: &Closest| is_reached || play.rounds.len() <= LONGEST_CLOSEST_ROUNDS.into();
        // No play that is worth telling is known to have less gap than this.
        let mut floor = Number::ZERO;
        for _ in 0..MOST_TRIALS {
            let closer = match self.breaking(within(&gap(&closest))) {
                Ok(Some(closer)) => closer,
                Ok(None) => return Ok(Closest { nearness: Nearness::Closest, ..closest }),
                Err(Stop::Cancelled) => return Err(Stop::Cancelled),
                Err(_) => return Ok(closest),
            };
            if !is_worth_telling(&closer) {
                return Ok(Closest { nearness: Nearness::OthersComeCloser, ..closest });
            }
            closest = closer;
            if floor >= gap(&closest) {
                continue;
            }
            // Halving the gap takes fewer checks than going from play to play.
            let middle = (&floor + gap(&closest)) / Number::from(2);
            match self.breaking(within(&middle)) {
                Ok(Some(halved)) if is_worth_telling(&halved) => closest = halved,
                _ => floor = middle,
            }
        }
        Ok(closest)
    }
}
