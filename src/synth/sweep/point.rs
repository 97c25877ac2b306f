//! What a sweep asks, and its answer for one value.

use crate::format::{self, Fault, FileError, Options, Range, Source};
use crate::model::{Budget, Measure, Objective, Player, Problem, Quantity, Stop};
use crate::synth::optimize::{Optimum, optimize};
use crate::synth::solution::Solution;
use crate::synth::verdict::Ruling;

/// One question about a model, for each value of a parameter.
pub struct Sweep<'a> {
    pub source: &'a Source,
    pub options: &'a Options,
    pub range: &'a Range,
    /// Whose tightest bound is sought. `None` asks for the verdict.
    pub quantity: Option<Quantity>,
}

/// The answer for one value.
#[derive(Clone, Debug)]
pub enum Outcome {
    Won(Player),
    /// It may be open, with only some bounds proved.
    Tightest(Optimum),
    Unknown(Stop),
    /// The model does not load with this value, or the quantity does not suit it.
    Refused(FileError),
}

impl Outcome {
    /// Why the answer is not exact, if the model was not refused.
    pub fn stop(&self) -> Option<Stop> {
        match self {
            Self::Tightest(optimum) => optimum.stop(),
            Self::Unknown(stop) => Some(*stop),
            Self::Won(_) | Self::Refused(_) => None,
        }
    }
}

/// All that is found out for one value.
#[derive(Clone, Debug)]
pub struct Point {
    pub outcome: Outcome,
    /// Who wins under the model's objective, if the outcome tells.
    pub winner: Option<Player>,
    /// The kept bound per round, if a round is two steps and the file does not say so.
    pub per_round: Option<Objective>,
    pub warnings: Vec<String>,
    /// See [`Problem::step_note`].
    pub note: Option<String>,
    /// An exact bound on an average may also be kept strictly. The search for that gets half of
    /// the time that is left, and does not tell whether it ended.
    pub(super) may_be_strict: bool,
}

impl From<Outcome> for Point {
    fn from(outcome: Outcome) -> Self {
        let warnings = Vec::new();
        Self { outcome, winner: None, per_round: None, warnings, note: None, may_be_strict: false }
    }
}

impl Sweep<'_> {
    /// Does for the value number `index` what `solve` or `optimize` would.
    pub(super) fn point(&self, index: usize, budget: &Budget) -> Point {
        if let Err(stop) = budget.check() {
            return Outcome::Unknown(stop).into();
        }
        let mut options = self.options.clone();
        options.settings.push(self.range.setting(index));
        let loaded = match format::load(self.source, &options, budget) {
            Ok(loaded) => loaded,
            Err(error) => {
                return error.stop().map_or(Outcome::Refused(error), Outcome::Unknown).into();
            }
        };
        let point = match self.quantity {
            Some(quantity) => self.tightest(&loaded.problem, quantity, budget),
            None => verdict(&loaded.problem, budget),
        };
        Point { warnings: loaded.warnings, note: loaded.problem.step_note(), ..point }
    }

    fn tightest(&self, problem: &Problem, quantity: Quantity, budget: &Budget) -> Point {
        if let Err(error) = problem.bounding(quantity) {
            return Outcome::Refused(Fault::new(error).about(&self.source.name)).into();
        }
        let optimum = optimize(problem, quantity, budget);
        let stated = &problem.goal.objective;
        let is_comparable = stated.quantity() == Some(quantity);
        let is_weak = matches!(&optimum, Optimum::Exact(kept) if !kept.is_strict());
        Point {
            winner: if is_comparable { optimum.winner_of(stated) } else { None },
            per_round: optimum.kept().and_then(|kept| problem.objective_per_round(kept)),
            may_be_strict: is_weak && problem.goal.measure == Measure::Avg,
            ..Outcome::Tightest(optimum).into()
        }
    }
}

fn verdict(problem: &Problem, budget: &Budget) -> Point {
    let winner = Solution::of(problem, budget).and_then(|mut solution| {
        Ruling::by_all_means(&mut solution, Solution::quick_winner, budget).winner
    });
    Point { winner: winner.ok(), ..winner.map_or_else(Outcome::Unknown, Outcome::Won).into() }
}
