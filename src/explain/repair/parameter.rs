//! The nearest value of a parameter at which the problem is realizable.
//!
//! A parameter can change anything, so each value is loaded anew and nothing is monotone. Near
//! values are tried one by one, in both directions, and far ones by doubling and halving. Most are
//! refuted on the core's letters alone, which is a much smaller game.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::change::{Change, Origin, Repair};
use super::confirm::{Reloaded, asks_something, is_hollow, silences_an_input};
use crate::check;
use crate::explain::core::with_only_inputs;
use crate::explain::limits::{MOST_TRIALS, SINGLE_STEPS};
use crate::explain::trial;
use crate::explain::unused::applied_rules;
use crate::format::edit::Edit;
use crate::model::number::abs;
use crate::model::{Budget, Folded, LabelId, Model, Number, Problem, Search, Stop};
use crate::solve::bound::bisect;
use crate::synth::Solution;

/// The values of one parameter may load this many times the model's edges, within the two bounds.
const RELOADS: usize = 60;
const RELOADED_EDGES: (usize, usize) = (40_000, 1_500_000);
/// The model for a value twice as far is taken to be this many times as large, if it grows at all.
const GROWTH_PER_DOUBLING: usize = 4;
/// A parameter moves by at most this many times its own size, or its step.
const PARAMETER_REACH: u64 = 128;

/// A repair that sets the parameter `name`, which is `old` now. `core` is enough for Adam, and
/// `lost` is the input of a lost play.
pub fn parameter(
    problem: &Problem,
    origin: &Origin,
    core: &[LabelId],
    lost: Option<&Folded<String>>,
    (name, old): &(String, Number),
    budget: &Budget,
) -> Search<Repair> {
    let model = &problem.model;
    let edges = trial::size(model);
    let allowed = (RELOADS * edges).clamp(RELOADED_EDGES.0, RELOADED_EDGES.1);
    let mut scan = Scan {
        model,
        origin,
        name,
        old,
        core: core.iter().map(|&letter| &model.labels[letter]).collect(),
        budget,
        edges,
        work: budget.with_work(trial::work_for(allowed), Stop::Size),
        tried: BTreeMap::from([(0, Trial::Fails { edges })]),
        best: None,
    };
    let outcome = scan.run();
    let Some((steps, reloaded)) = scan.best.take() else {
        // There are always more values to try.
        return Search::GaveUp(outcome.err().unwrap_or(Stop::NoCandidate));
    };
    let (name, old, value) = (name.to_owned(), old.clone(), scan.value(steps));
    let is_nearest =
        (1..steps.abs()).all(|nearer| scan.is_ruled_out(nearer) && scan.is_ruled_out(-nearer));
    let changed = &reloaded.problem.model;
    let keeps_sign = if old < Number::ZERO { value <= Number::ZERO } else { value >= Number::ZERO };
    let drops_input = lost.is_some_and(|input| is_dropped(input, &reloaded.problem, budget));
    let points_to_fault = keeps_sign
        && !is_only_the_bound(problem, &reloaded.problem)
        && applied_rules(model).is_subset(&applied_rules(changed));
    let change = Change::Parameter { name, old, value, is_nearest, points_to_fault, drops_input };
    Search::Found(reloaded.into_repair(change))
}

/// Whether it is proved that `input` is a word of the inputs of `changed`, but not of its domain.
fn is_dropped(input: &Folded<String>, changed: &Problem, budget: &Budget) -> bool {
    let model = &changed.model;
    if model.kind.is_contract() {
        // An input without an answer is a loss there, and does not drop out.
        return false;
    }
    let known: FxHashSet<_> = model.inputs.iter().map(|&letter| &model.labels[letter]).collect();
    let mut letters = input.blocks.iter().flat_map(|(block, _)| block);
    letters.all(|letter| known.contains(letter.as_str()))
        && matches!(check::hindsight(model, &changed.goal.measure, input, budget), Ok(None))
}

fn is_only_the_bound(before: &Problem, after: &Problem) -> bool {
    before.goal.measure == after.goal.measure && before.model.arena == after.model.arena
}

/// What came of one value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Trial {
    Works,
    /// The model, of this size, is unrealizable.
    Fails {
        edges: usize,
    },
    /// The file is refused for what it says, asks nothing of Eve, or is won hollowly.
    Useless,
    /// The model was too large or too slow.
    Unknown,
}

struct Scan<'a> {
    model: &'a Model,
    origin: &'a Origin,
    name: &'a str,
    old: &'a Number,
    core: FxHashSet<&'a str>,
    budget: &'a Budget,
    /// Of the model as it is.
    edges: usize,
    /// Loading the model for each value is charged to this.
    work: Budget,
    /// By the signed number of steps from the old value.
    tried: BTreeMap<i64, Trial>,
    best: Option<(i64, Reloaded)>,
}

impl Scan<'_> {
    /// A whole number moves by 1, and a fraction by one over its denominator.
    fn value(&self, steps: i64) -> Number {
        self.old + Number::from(steps) / self.old.denominator()
    }

    fn is_ruled_out(&self, steps: i64) -> bool {
        matches!(self.tried.get(&steps), Some(Trial::Fails { .. } | Trial::Useless))
    }

    fn is_nearer(&self, steps: i64) -> bool {
        self.best.as_ref().is_none_or(|(best, _)| steps.abs() < best.abs())
    }

    fn run(&mut self) -> Result<(), Stop> {
        let size =
            u64::try_from((abs(self.old) * self.old.denominator()).ceil()).unwrap_or(u64::MAX);
        let furthest = size.max(SINGLE_STEPS).saturating_mul(PARAMETER_REACH).min(1 << 60) as i64;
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
        let next = match &self.best {
            Some((best, _)) => next.clamp(1 - best.abs(), best.abs() - 1),
            None => next,
        };
        if next == last || self.is_too_large(last) {
            return Ok(None);
        }
        let is_known = match self.trial(next)? {
            Trial::Fails { .. } => return Ok(Some(next)),
            trial => trial != Trial::Unknown,
        };
        // Something changes in between. A value that works may lie just before a refused one.
        let is_changed = |&steps: &i64| match self.trial(steps)? {
            Trial::Fails { .. } => Ok(false),
            Trial::Works | Trial::Useless => Ok(true),
            Trial::Unknown => Err(Stop::Size),
        };
        if is_known && bisect(last, next, is_changed).is_err() {
            // A value that could not be solved closes only this direction.
            self.work.check()?;
        }
        // A single value may be refused, as where it divides by zero.
        let is_gap = (next - last).abs() == 1 && self.tried.get(&next) == Some(&Trial::Useless);
        Ok(is_gap.then_some(next))
    }

    /// Whether the model beyond `last` is likely to use up more than half of the work left.
    fn is_too_large(&self, last: i64) -> bool {
        match self.tried.get(&last) {
            Some(&Trial::Fails { edges }) if edges > self.edges => {
                let growth = if last.abs() < SINGLE_STEPS as i64 { 1 } else { GROWTH_PER_DOUBLING };
                trial::work_for(2 * growth * edges) > self.work.work_left()
            }
            _ => false,
        }
    }

    /// Tries the values that doubling has passed over, nearest first.
    fn try_nearer(&mut self) -> Result<(), Stop> {
        let Some(found) = self.best.as_ref().map(|(best, _)| best.abs()) else { return Ok(()) };
        if found > MOST_TRIALS as i64 {
            return Ok(());
        }
        for steps in (1..found).flat_map(|distance| [-distance, distance]) {
            if self.is_nearer(steps) && !self.is_too_large(steps - steps.signum()) {
                self.trial(steps)?;
            }
        }
        Ok(())
    }

    fn trial(&mut self, steps: i64) -> Result<Trial, Stop> {
        if let Some(&known) = self.tried.get(&steps) {
            return Ok(known);
        }
        self.work.check()?;
        let trial = match self.load_and_solve(steps, &trial::time_for_one(self.budget)) {
            Ok(trial) => trial,
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            Err(_) => Trial::Unknown,
        };
        self.tried.insert(steps, trial);
        Ok(trial)
    }

    fn load_and_solve(&mut self, steps: i64, budget: &Budget) -> Result<Trial, Stop> {
        let edit = Edit::Parameter { name: self.name.to_owned(), value: self.value(steps) };
        let Some(reloaded) = Reloaded::after(self.origin, &edit, budget)? else {
            return Ok(Trial::Useless);
        };
        let model = &reloaded.problem.model;
        let edges = trial::size(model);
        trial::charge(edges, &self.work);
        if !asks_something(model) {
            return Ok(Trial::Useless);
        }
        let is_in_core = |letter| self.core.contains(&model.labels[letter]);
        let has_others = !model.inputs.iter().all(|&letter| is_in_core(letter));
        if has_others
            && Solution::won(&with_only_inputs(&reloaded.problem, is_in_core), budget)?.is_none()
        {
            return Ok(Trial::Fails { edges });
        }
        let Some(mut won) = Solution::won(&reloaded.problem, budget)? else {
            return Ok(Trial::Fails { edges });
        };
        if silences_an_input(self.model, model) || is_hollow(&mut won, budget)? {
            return Ok(Trial::Useless);
        }
        if self.is_nearer(steps) {
            self.best = Some((steps, reloaded));
        }
        Ok(Trial::Works)
    }
}
