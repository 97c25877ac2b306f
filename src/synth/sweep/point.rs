//! What a sweep asks, and its answer for one value.

use crate::format::{self, Fault, FileError, Options, Range, Source};
use crate::model::{Budget, Measure, Number, Objective, Player, Problem, Quantity, Search, Stop};
use crate::synth::ignored::{IgnoredInput, ignored_input};
use crate::synth::optimize::{HighestRate, Optimum, optimize, optimize_rate};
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
    /// About the file.
    pub warnings: Vec<String>,
    /// On a yes, each way in which the win is or may be hollow.
    pub hollow: Vec<String>,
    /// See [`Problem::step_note`].
    pub note: Option<String>,
    /// The least credit for an exact rate, if that was sought.
    pub credit: Option<Number>,
    /// On a yes, the input that it says nothing about.
    pub ignored_input: Option<Search<IgnoredWord>>,
    /// An exact bound on an average may also be kept strictly. The search for that gets half of
    /// the time that is left, and does not tell whether it ended.
    pub(super) may_be_strict: bool,
}

/// An [`IgnoredInput`](crate::synth::IgnoredInput) in words, since a point keeps no model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IgnoredWord {
    pub letters: Vec<String>,
    pub description: String,
}

impl From<Outcome> for Point {
    fn from(outcome: Outcome) -> Self {
        Self {
            outcome,
            winner: None,
            per_round: None,
            warnings: Vec::new(),
            hollow: Vec::new(),
            note: None,
            credit: None,
            ignored_input: None,
            may_be_strict: false,
        }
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
        let HighestRate { optimum, credit, .. } = match quantity {
            Quantity::Rate => optimize_rate(problem, budget),
            Quantity::Value | Quantity::Regret | Quantity::Ratio | Quantity::Competitive => {
                optimize(problem, quantity, budget).into()
            }
        };
        let stated = &problem.goal.objective;
        let is_comparable = stated.quantity() == Some(quantity);
        let is_weak = matches!(&optimum, Optimum::Exact(kept) if !kept.is_strict());
        let mut point = Point {
            winner: if is_comparable { optimum.winner_of(stated) } else { None },
            per_round: optimum.kept().and_then(|kept| problem.objective_per_round(kept)),
            may_be_strict: is_weak && problem.goal.measure == Measure::Avg,
            credit,
            ..Outcome::Tightest(optimum.clone()).into()
        };
        if let Some(kept) = optimum.kept_or_any(problem, quantity) {
            match Solution::to_qualify(&problem.with_objective(kept), budget) {
                Ok(Some(mut solution)) => point.qualify(&mut solution, budget),
                Ok(None) => point.ignored_input = Some(Search::Absent),
                Err(stop) => point.ignored_input = Some(Search::GaveUp(stop)),
            }
        }
        point
    }
}

impl Point {
    /// Adds what a yes of `solution` does not cover.
    fn qualify(&mut self, solution: &mut Solution, budget: &Budget) {
        let model = solution.referee.problem.model.clone();
        let spelled = |input: IgnoredInput| IgnoredWord {
            letters: input.letters(&model),
            description: input.describe(&model),
        };
        let ignored = ignored_input(solution, budget).map(|found| found.map(spelled));
        self.ignored_input = Some(Search::exhaustive(ignored));
        if model.kind.is_contract() && model.is_vacuous() {
            self.hollow.push("the win is hollow: no critical state can be reached".to_owned());
        }
        match solution.hollow_wins(budget) {
            Ok(hollow) => self.hollow.extend(hollow.iter().map(|it| it.describe(&model))),
            Err(stop) => {
                self.hollow.push(format!("it is not known whether the win is hollow: {stop}"))
            }
        }
    }
}

fn verdict(problem: &Problem, budget: &Budget) -> Point {
    let mut solution = match Solution::of(problem, budget) {
        Ok(solution) => solution,
        Err(stop) => return Outcome::Unknown(stop).into(),
    };
    let ruling = Ruling::by_all_means(&mut solution, Solution::quick_winner, budget);
    let outcome = ruling.winner.map_or_else(Outcome::Unknown, Outcome::Won);
    let mut point = Point { winner: ruling.winner.ok(), ..outcome.into() };
    // It fails only if the winner is not known, which the outcome tells.
    let _: Result<_, Stop> = ruling.if_won(&mut solution, |won| {
        point.qualify(won, budget);
        Ok(Some(()))
    });
    point
}
