//! `wsynt optimize`.

use std::path::Path;

use serde::Serialize;

use super::explanation::Lap;
use super::hollow::warn_of_hollow_wins;
use super::ignored::note_ignored_input;
use super::job::Job;
use super::json::{Text, Verdict};
use super::rating::add_worst;
use super::report::{Failure, Report};
use super::verdict::credit_line;
use crate::model::{Budget, Extended, Number, Objective, Player, Problem, Quantity};
use crate::play::narrate;
use crate::referee::Referee;
use crate::synth::{self, HighestRate, Optimum, Solution};
use crate::{api, explain};

#[derive(Serialize)]
struct Tightest<'a> {
    objective: Option<String>,
    exact: bool,
    unrealizable: Option<Text<&'a Objective>>,
    unbounded: bool,
}

/// What `competitive` adds. The numbers are those of `objective`.
#[derive(Serialize)]
struct Competitive {
    ratio: Option<Text<Number>>,
    constant: Option<Text<Number>>,
}

/// What `rate` adds.
#[derive(Serialize)]
struct Rate<'a> {
    rate: Option<Text<Extended>>,
    credit: Option<Text<&'a Number>>,
}

/// The bound that is kept, by the round.
#[derive(Serialize)]
pub struct PerRound {
    pub objective_per_round: Text<Objective>,
}

#[derive(Serialize)]
struct Forcing<'a> {
    lap: Option<Lap<'a>>,
}

/// The tightest bound of the strategy in the file `against`, or else of the best one.
pub fn optimize(
    job: &mut Job,
    quantity: Quantity,
    against: Option<&Path>,
) -> Result<Report, Failure> {
    let typical = job.problem.bounding(quantity)?;
    if let Some(path) = against {
        let strategy = job.read_strategy(path)?;
        let rating = synth::optimize_against(&typical, &strategy, quantity, &job.budget);
        let mut report = report(&rating.optimum, rating.credit.as_ref(), quantity, "The strategy");
        add_per_round(&mut report, &rating.optimum, &typical);
        add_worst(&mut report, &rating, quantity, &typical);
        if rating.optimum.kept_or_any(&typical, quantity).is_some() {
            let referee = Referee::new(typical.clone());
            let found = synth::ignored_input_of(&referee, &strategy, &job.budget.leaving(2));
            note_ignored_input(&mut report, &typical.model, &found);
            let hollow = synth::hollow_wins_of(&referee, &strategy, &job.budget.leaving(2));
            warn_of_hollow_wins(&mut report, &typical.model, &hollow);
        }
        return Ok(report);
    }
    let (optimum, lasso, credit) = if quantity == Quantity::Rate {
        let HighestRate { optimum, lasso, credit } =
            synth::optimize_rate(&job.problem, &job.budget);
        (optimum, lasso, credit)
    } else {
        let (optimum, lasso) = synth::optimize_with_loop(&job.problem, quantity, &job.budget);
        (optimum, lasso, None)
    };
    let mut report = report(&optimum, credit.as_ref(), quantity, "Eve");
    add_per_round(&mut report, &optimum, &typical);
    if optimum.stop().is_some() {
        report.lines(synth::open_question(&typical));
    }
    if matches!(optimum, Optimum::NoBound) && is_broken_contract(&typical, &job.budget.leaving(2)) {
        report.line("No controller keeps the contract itself. `wsynt explain` says why.");
    }
    if quantity == Quantity::Competitive {
        // The ratio is proved without it, so a loop that takes too long to confirm is left out.
        let lap =
            lasso.and_then(|lasso| explain::forcing_lap(&typical, &lasso, &job.budget).found());
        report.text += &api::sections_text(lap.iter().map(|lap| lap.forcing_section(&typical)));
        report.fields(Forcing { lap: lap.as_ref().map(Lap::new) });
    }
    if let Some(kept) = optimum.kept_or_any(&typical, quantity) {
        qualify(&mut report, &typical.with_objective(kept), &job.budget.leaving(2));
    }
    Ok(report)
}

/// Adds what Eve's win of `problem` leaves out. It is solved again only if it may leave something out.
fn qualify(report: &mut Report, problem: &Problem, budget: &Budget) {
    let model = &problem.model;
    let (ignored, hollow) = match Solution::to_qualify(problem, budget) {
        Ok(Some(mut won)) => (synth::ignored_input(&won, budget), won.hollow_wins(budget)),
        Ok(None) => (Ok(None), Ok(Vec::new())),
        Err(stop) => (Err(stop), Err(stop)),
    };
    note_ignored_input(report, model, &ignored);
    warn_of_hollow_wins(report, model, &hollow);
    if model.kind.is_contract() {
        report.lines(narrate::vacuity(model));
    }
}

/// Whether Adam is known to win a contract whatever the weights are.
fn is_broken_contract(problem: &Problem, budget: &Budget) -> bool {
    problem.model.kind.is_contract()
        && Solution::of(&problem.with_objective(Objective::Boolean), budget)
            .and_then(|mut solution| solution.winner(budget))
            == Ok(Player::Adam)
}

/// Repeats the bound by the round, if the model counts a round as two steps without saying so.
fn add_per_round(report: &mut Report, optimum: &Optimum, problem: &Problem) {
    let Some(bound) = optimum.kept().and_then(|kept| problem.objective_per_round(kept)) else {
        return;
    };
    report.line(format!("The bound that is kept means `{bound}` a round."));
    report.fields(PerRound { objective_per_round: Text(bound) });
}

/// A competitive ratio is always given with its constant.
fn spelled(kept: &Objective, quantity: Quantity) -> String {
    let lacks_constant = quantity == Quantity::Competitive && kept.additive_part().is_zero();
    if lacks_constant { format!("{kept} + 0") } else { kept.to_string() }
}

/// `keeper` is whose bound it is, and `credit` the least for an exact rate.
pub fn report(
    optimum: &Optimum,
    credit: Option<&Number>,
    quantity: Quantity,
    keeper: &str,
) -> Report {
    let saying = |verdict, text: String| Report { text, ..Report::verdict(verdict) };
    let mut report = match optimum {
        Optimum::Exact(kept) => saying(Verdict::Realizable, spelled(kept, quantity) + "\n"),
        Optimum::Unbounded => {
            saying(Verdict::Realizable, format!("UNBOUNDED\n{keeper} keeps every bound.\n"))
        }
        Optimum::NoBound => saying(
            Verdict::Unrealizable,
            format!("UNREALIZABLE\n{keeper} keeps no bound at all.\n"),
        ),
        Optimum::Open { stop, .. } => {
            let lead = format!("What is proved: {}.\nThe answer is not exact", optimum.describe());
            Report::stopped(&lead, *stop)
        }
    };
    report.fields(Tightest {
        objective: optimum.kept().map(|kept| spelled(kept, quantity)),
        exact: optimum.stop().is_none(),
        unrealizable: optimum.lost().map(Text),
        unbounded: matches!(optimum, Optimum::Unbounded),
    });
    if quantity == Quantity::Competitive {
        report.fields(Competitive {
            ratio: optimum.kept().and_then(Objective::room).map(Text),
            constant: optimum.kept().map(|kept| Text(kept.additive_part())),
        });
    }
    if quantity == Quantity::Rate {
        report.lines(credit.map(credit_line));
        let rate = match optimum {
            Optimum::Unbounded => Some(Extended::PlusInfinity),
            _ => optimum.kept().and_then(Objective::figure).map(Extended::Finite),
        };
        report.fields(Rate { rate: rate.map(Text), credit: credit.map(Text) });
    }
    report
}
