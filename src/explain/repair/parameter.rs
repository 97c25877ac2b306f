//! The nearest value of a parameter at which the problem is realizable.
//!
//! A parameter can change anything, so each value is loaded anew and nothing is monotone. Near
//! values are tried one by one, in both directions, and far ones by doubling and halving.

use super::change::{Change, Origin, Repair};
use super::honesty::Flaw;
use super::setting::{Settings, Trial};
use crate::explain::limits::{MOST_TRIALS, SINGLE_STEPS};
use crate::explain::trial;
use crate::model::{Budget, Folded, LabelId, Number, Problem, Stop};
use crate::solve::bound::bisect;

/// The model for a value twice as far is taken to be this many times as large, if it grows at all.
const GROWTH_PER_DOUBLING: usize = 4;
/// A parameter moves by at most this many times its own size, or its step.
const PARAMETER_REACH: u64 = 128;

/// What the values of a parameter that do not help have shown.
#[derive(Clone, Debug)]
pub struct Scanned {
    pub name: String,
    /// No value from the first to the second helps. The old one is among them.
    pub ruled_out: [Number; 2],
    /// The nearest value that is realizable only hollowly, if none that works is as near.
    pub hollow: Option<(Number, Flaw)>,
}

/// A repair that sets one parameter. `core` is enough for Adam, and `lost` is the input of a lost
/// play.
pub fn parameter(
    problem: &Problem,
    origin: &Origin,
    core: &[LabelId],
    lost: Option<&Folded<String>>,
    setting @ (name, old): &(String, Number),
    budget: &Budget,
) -> Result<(Option<Repair>, Scanned), Stop> {
    let mut scan = Scan(Settings::new(&problem.model, origin, setting, budget).lost_by(core, lost));
    if scan.run() == Err(Stop::Cancelled) {
        return Err(Stop::Cancelled);
    }
    let reach = [-1, 1].map(|direction| scan.reach(direction));
    let hollow = scan.0.tried.iter().filter_map(|(&steps, trial)| match trial {
        Trial::Hollow(flaw) if scan.is_nearer(steps) => Some((steps, flaw)),
        _ => None,
    });
    let hollow = hollow.min_by_key(|(steps, _)| steps.abs());
    let scanned = Scanned {
        name: name.clone(),
        ruled_out: reach.map(|steps| scan.0.value(steps)),
        hollow: hollow.map(|(steps, flaw)| (scan.0.value(steps), flaw.clone())),
    };
    let Some((steps, reloaded)) = scan.0.nearest.take() else { return Ok((None, scanned)) };
    let (name, old, value) = (name.clone(), old.clone(), scan.0.value(steps));
    let is_nearest = (1..steps.abs()).all(|it| scan.is_ruled_out(it) && scan.is_ruled_out(-it));
    let keeps_sign = if old < Number::ZERO { value <= Number::ZERO } else { value >= Number::ZERO };
    let points_to_fault = keeps_sign && !is_only_the_bound(problem, &reloaded.problem);
    let change = Change::Parameter { name, old, value, is_nearest, points_to_fault };
    Ok((Some(reloaded.into_repair(change)), scanned))
}

fn is_only_the_bound(before: &Problem, after: &Problem) -> bool {
    before.goal.measure == after.goal.measure && before.model.arena == after.model.arena
}

struct Scan<'a>(Settings<'a>);

impl Scan<'_> {
    fn is_ruled_out(&self, steps: i64) -> bool {
        matches!(self.0.tried.get(&steps), Some(Trial::Fails | Trial::Hollow(_) | Trial::Refused))
    }

    /// The furthest value in `direction` that loads, and up to which all are ruled out.
    fn reach(&self, direction: i64) -> i64 {
        let run =
            (0..).map(|distance| direction * distance).take_while(|&it| self.is_ruled_out(it));
        run.filter(|steps| self.0.tried[steps] != Trial::Refused).last().unwrap_or(0)
    }

    fn is_nearer(&self, steps: i64) -> bool {
        self.0.nearest.as_ref().is_none_or(|(best, _)| steps.abs() < best.abs())
    }

    fn run(&mut self) -> Result<(), Stop> {
        let size = self.0.magnitude().max(SINGLE_STEPS);
        let furthest = size.saturating_mul(PARAMETER_REACH).min(1 << 60) as i64;
        // For each direction that is still open, the furthest value that has failed.
        let mut failed = vec![(-1, 0), (1, 0)];
        let mut distance = 1;
        while distance <= furthest && !failed.is_empty() {
            let mut still_open = Vec::new();
            for (direction, last) in failed {
                if let Some(next) = self.advance(last, direction * distance)? {
                    still_open.push((direction, next));
                }
            }
            failed = still_open;
            distance = if distance < SINGLE_STEPS as i64 { distance + 1 } else { 2 * distance };
        }
        self.try_nearer()
    }

    /// Goes on from `last`, which fails, to `next`. Returns `next` if the direction stays open.
    fn advance(&mut self, last: i64, next: i64) -> Result<Option<i64>, Stop> {
        let next = match &self.0.nearest {
            Some((best, _)) => next.clamp(1 - best.abs(), best.abs() - 1),
            None => next,
        };
        if next == last || self.is_too_large(last) {
            return Ok(None);
        }
        let trial = self.0.trial(next)?;
        if trial == Trial::Fails {
            return Ok(Some(next));
        }
        // Something changes in between. A value that works may lie just before a refused one.
        let is_changed = |&steps: &i64| match self.0.trial(steps)? {
            Trial::Unknown => Err(Stop::Size),
            trial => Ok(trial != Trial::Fails),
        };
        if trial != Trial::Unknown && bisect(last, next, is_changed).is_err() {
            // A value that could not be solved closes only this direction.
            self.0.work.check()?;
        }
        // A single value may be refused, as where it divides by zero.
        let is_gap = (next - last).abs() == 1 && self.is_ruled_out(next);
        Ok(is_gap.then_some(next))
    }

    /// Whether the model beyond `last` is likely to use up more than half of the work left.
    fn is_too_large(&self, last: i64) -> bool {
        let growth = if last.abs() < SINGLE_STEPS as i64 { 1 } else { GROWTH_PER_DOUBLING };
        self.0.sizes.get(&last).is_some_and(|&edges| {
            edges > self.0.sizes[&0]
                && trial::work_for(2 * growth * edges) > self.0.work.work_left()
        })
    }

    /// Tries the values that doubling has passed over, nearest first.
    fn try_nearer(&mut self) -> Result<(), Stop> {
        let Some(found) = self.0.nearest.as_ref().map(|(best, _)| best.abs()) else {
            return Ok(());
        };
        if found > MOST_TRIALS as i64 {
            return Ok(());
        }
        for steps in (1..found).flat_map(|distance| [-distance, distance]) {
            if self.is_nearer(steps) && !self.is_too_large(steps - steps.signum()) {
                self.0.trial(steps)?;
            }
        }
        Ok(())
    }
}
