//! Loads and solves a file with other values of one parameter, within a fixed amount of work.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::change::Origin;
use super::confirm::Reloaded;
use super::honesty::{self, Flaw};
use crate::check;
use crate::explain::core::with_only_inputs;
use crate::explain::limits::PART_TIME;
use crate::explain::trial;
use crate::format::edit::Edit;
use crate::model::number::abs;
use crate::model::{Budget, Folded, LabelId, Model, Number, Problem, Stop};
use crate::synth::{Solution, ignored_input};

/// The values of one parameter may load this many times the model's edges, within the two bounds.
const RELOADS: usize = 60;
const RELOADED_EDGES: (usize, usize) = (40_000, 1_500_000);
/// Even a large model gets this many values, as far as the time allows.
const FEWEST_RELOADS: usize = 4;

/// What came of one value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trial {
    Works,
    /// The model is unrealizable.
    Fails,
    Hollow(Flaw),
    /// The file is refused for what it says.
    Refused,
    /// The model was too large or too slow.
    Unknown,
}

/// The values are told by their signed number of *steps* from the old one. A whole number moves by
/// 1, and a fraction by one over its denominator.
pub struct Settings<'a> {
    model: &'a Model,
    origin: &'a Origin,
    name: &'a str,
    old: &'a Number,
    /// Letters that are likely to be enough for Adam, and make a much smaller game.
    core: FxHashSet<&'a str>,
    /// The input of a play that Eve loses at the old value.
    lost: Option<&'a Folded<String>>,
    budget: &'a Budget,
    /// Loading the model for each value is charged to this.
    pub work: Budget,
    pub tried: BTreeMap<i64, Trial>,
    /// Of each model that was loaded, in edges.
    pub sizes: BTreeMap<i64, usize>,
    /// The nearest value that works.
    pub nearest: Option<(i64, Reloaded)>,
}

impl<'a> Settings<'a> {
    pub fn new(
        model: &'a Model,
        origin: &'a Origin,
        (name, old): &'a (String, Number),
        budget: &'a Budget,
    ) -> Self {
        let edges = trial::size(model);
        let allowed = (RELOADS * edges).clamp(RELOADED_EDGES.0, RELOADED_EDGES.1);
        Self {
            model,
            origin,
            name,
            old,
            core: FxHashSet::default(),
            lost: None,
            budget,
            work: budget
                .with_work(trial::work_for(allowed.max(FEWEST_RELOADS * edges)), Stop::Size),
            tried: BTreeMap::new(),
            sizes: BTreeMap::from([(0, edges)]),
            nearest: None,
        }
    }

    /// For an old value at which Adam wins with the letters of `core`, as on the input `lost`.
    pub fn lost_by(mut self, core: &[LabelId], lost: Option<&'a Folded<String>>) -> Self {
        self.core = core.iter().map(|&letter| &self.model.labels[letter]).collect();
        self.tried.insert(0, Trial::Fails);
        Self { lost, ..self }
    }

    pub fn value(&self, steps: i64) -> Number {
        self.old + Number::from(steps) / self.old.denominator()
    }

    /// The steps from 0 to the old value.
    pub fn magnitude(&self) -> u64 {
        u64::try_from((abs(self.old) * self.old.denominator()).ceil()).unwrap_or(u64::MAX)
    }

    /// Fails only if no more values can be tried.
    pub fn trial(&mut self, steps: i64) -> Result<Trial, Stop> {
        if let Some(known) = self.tried.get(&steps) {
            return Ok(known.clone());
        }
        self.work.check()?;
        // The next values are the likeliest repairs, so they may take longer than the others.
        let time = if steps.abs() == 1 {
            self.budget.share(2, PART_TIME / 2)
        } else {
            trial::time_for_one(self.budget)
        };
        let trial = match self.load_and_solve(steps, &time) {
            Ok(trial) => trial,
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            Err(_) => Trial::Unknown,
        };
        self.tried.insert(steps, trial.clone());
        Ok(trial)
    }

    fn load_and_solve(&mut self, steps: i64, budget: &Budget) -> Result<Trial, Stop> {
        let edit = Edit::Parameter { name: self.name.to_owned(), value: self.value(steps) };
        let Some(reloaded) = Reloaded::after(self.origin, &edit, budget)? else {
            return Ok(Trial::Refused);
        };
        let (problem, model) = (&reloaded.problem, &reloaded.problem.model);
        self.sizes.insert(steps, trial::size(model));
        trial::charge(trial::size(model), &self.work);
        let is_in_core = |letter| self.core.contains(&model.labels[letter]);
        let is_smaller = !self.core.is_empty() && !model.inputs.iter().all(|&it| is_in_core(it));
        if is_smaller && trial::won(&with_only_inputs(problem, is_in_core), budget)?.is_none() {
            return Ok(Trial::Fails);
        }
        let Some(mut won) = trial::won(problem, budget)? else { return Ok(Trial::Fails) };
        if let Some(flaw) = honesty::flaw(self.model, &mut won, budget)? {
            return Ok(Trial::Hollow(flaw));
        }
        if self.lost.is_some_and(|input| is_dropped(input, problem, budget)) {
            return Ok(Trial::Hollow(Flaw::DropsInput));
        }
        if self.nearest.as_ref().is_none_or(|(nearest, _)| steps.abs() < nearest.abs()) {
            self.nearest = Some((steps, reloaded));
        }
        Ok(Trial::Works)
    }
}

/// Whether it is proved that `input` has left the domain of `changed` for want of an answer. One that
/// it has no letters for, or that `forbid` now rules out, is gone on purpose.
fn is_dropped(input: &Folded<String>, changed: &Problem, budget: &Budget) -> bool {
    let model = &changed.model;
    // In a contract an input without an answer is a loss, and does not drop out.
    if model.kind.is_contract() {
        return false;
    }
    let known: FxHashSet<_> = model.inputs.iter().map(|&letter| &model.labels[letter]).collect();
    let mut letters = input.blocks.iter().flat_map(|(block, _)| block);
    letters.all(|letter| known.contains(letter.as_str()))
        && matches!(check::hindsight(model, &changed.goal.measure, input, budget), Ok(None))
        && Solution::of(changed, budget)
            .and_then(|solution| ignored_input(&solution, budget))
            .is_ok_and(|ignored| ignored.is_some())
}
