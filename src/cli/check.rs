//! `wsynt check` and `wsynt nonempty`: the commands that print a word.

use std::collections::BTreeSet;

use serde::Serialize;

use super::args::Check;
use super::hollow::warn_of_hollow_wins;
use super::ignored::note_ignored_input;
use super::job::Job;
use super::json::{Text, Verdict};
use super::limits::LONGEST_LIST;
use super::plays::{InputAndOutput, add_loss, add_rounds, require_letters, rounds_of};
use super::report::{Failure, Report};
use crate::check::{self, Counterexample, PlayLoop, Round};
use crate::format::{Fault, Trace, scalar};
use crate::model::number::with_decimal;
use crate::model::{Folded, Lasso, Model, Number, Objective, PolicyRule, Problem, Transducer};
use crate::play::testing::{Judge, other_failures};
use crate::play::{Focus, Table, narrate};
use crate::referee::Referee;
use crate::synth::{Solution, hollow_wins_of, ignored_input_of};

#[derive(Serialize)]
struct Violation<'a> {
    reason: &'a str,
    shortest: bool,
    #[serde(flatten)]
    missed_bound: Option<MissedBound<'a>>,
}

#[derive(Serialize)]
struct MissedBound<'a> {
    value: Text<&'a Number>,
    needed: Text<&'a Number>,
    best: Option<Text<&'a Number>>,
}

#[derive(Serialize)]
struct MissedRate<'a> {
    average: Text<&'a Number>,
    lap: LassoFields<'a>,
}

/// A loop, with the way into it and the way on to a critical moment.
#[derive(Serialize)]
pub struct LassoFields<'a> {
    prefix: Vec<&'a String>,
    moves: Vec<&'a String>,
    exit: Vec<&'a String>,
    weight: Text<&'a Number>,
    best_weight: Option<Text<&'a Number>>,
}

impl<'a> LassoFields<'a> {
    pub fn new(laps: &'a PlayLoop, model: &Model) -> Self {
        let moves =
            |rounds: &'a [Round]| rounds.iter().flat_map(|round| round.moves(model)).collect();
        Self {
            prefix: moves(&laps.lasso.prefix),
            moves: moves(&laps.lasso.cycle),
            exit: moves(&laps.exit),
            weight: Text(&laps.weight),
            best_weight: laps.best_weight.as_ref().map(Text),
        }
    }
}

#[derive(Serialize)]
struct Several {
    counterexamples: Vec<InputAndOutput>,
}

#[derive(Serialize)]
struct Fired {
    /// For each output that a rule gave, the position of that rule, from 1.
    rules: Vec<usize>,
}

#[derive(Serialize)]
struct Worth {
    /// Null if it is too long to write down.
    value: Option<Text<Number>>,
}

/// Adds the way into a loop, its lap and the way on: as a table, or else each on a line.
pub fn add_loop(report: &mut Report, laps: &PlayLoop, problem: &Problem) {
    let (PlayLoop { lasso: Lasso { prefix, cycle }, exit, .. }, model) = (laps, &problem.model);
    let moves = laps.lasso.flat_map(|round| round.moves(model).cloned().collect::<Vec<_>>());
    if let Some(mut table) = Table::of_lasso(problem, &moves) {
        if !exit.is_empty() {
            table.remark("last:".to_owned());
            table.play(&check::moves(&Folded::plain(exit), model));
        }
        return report.lines(table.lines(Focus::Weights));
    }
    let labels = [Lasso::<Round>::PREFIX_LABEL, Lasso::<Round>::CYCLE_LABEL, "last"];
    for (label, rounds) in labels.into_iter().zip([prefix, cycle, exit]) {
        if !rounds.is_empty() {
            let rounds = check::spelled_rounds(&Folded::plain(rounds), model);
            report.line(format!("{:7} {rounds}", format!("{label}:")));
        }
    }
}

pub fn check(job: &mut Job, args: &Check) -> Result<Report, Failure> {
    let strategy = job.read_strategy(&args.strategy)?;
    job.check_output_paths(&args.save)?;
    let Problem { model, goal } = &job.problem.clone();
    let Some(counterexample) = check::check(&job.problem, &strategy, &job.budget)? else {
        let mut report = holds(job, &strategy);
        if args.counterexamples.is_some() {
            report.fields(Several { counterexamples: Vec::new() });
        }
        return Ok(report);
    };
    if let Some(path) = &args.save {
        job.write(path, &Trace::new(check::moves(&counterexample.rounds, model), goal).to_toml())?;
    }
    let mut report = violated(&job.problem, &counterexample);
    add_rules(&mut report, &strategy, &counterexample.rounds, model);
    if let Some(count) = args.counterexamples {
        add_others(&mut report, job, &strategy, &counterexample.rounds, count.into());
    }
    Ok(report)
}

/// Adds plays that fail in other ways than the `first`, up to `count` in all.
fn add_others(
    report: &mut Report,
    job: &Job,
    strategy: &Transducer,
    first: &Folded<Round>,
    count: usize,
) {
    let (model, mut all) = (&job.problem.model, vec![InputAndOutput::of(first)]);
    // No finite play violates a rate, so the others are failures of safety.
    let has_rate = job.problem.goal.objective.rate().is_some();
    let problem =
        if has_rate { job.problem.with_objective(Objective::Boolean) } else { job.problem.clone() };
    // The verdict stands, so a stop only ends this search.
    let (budget, labels) = (&job.budget.leaving(4), model.labels.lookup());
    if count > 1
        && require_letters(model, "").is_ok()
        && let Ok(mut solution) = Solution::of(&problem, budget)
        && let Ok(mut judge) = Judge::new(&mut solution, None, budget)
    {
        let known = first
            .items()
            .take(LONGEST_LIST)
            .map_while(|it| labels.get(it.adam.as_deref()?).copied());
        for lost in other_failures(&mut judge, strategy, &known.collect::<Vec<_>>(), count - 1) {
            let mut other = Report::plain("");
            add_loss(&mut other, &lost, &judge, "strategy");
            report.text += &format!("\nCounterexample {}\n{}", all.len() + 1, other.text);
            all.push(InputAndOutput::of(&rounds_of(&lost, model)));
        }
    }
    if all.len() < count {
        report.line("\nThe search found no other that fails in a different way. That does not prove that there is none.");
    }
    report.fields(Several { counterexamples: all });
}

/// A yes, with what it leaves out. The verdict stands even if the search for that is stopped.
fn holds(job: &Job, strategy: &Transducer) -> Report {
    let (problem, model) = (&job.problem, &job.problem.model);
    let mut report = Report::verdict(Verdict::Holds);
    report.lines(narrate::vacuity(model));
    report.fields(InputAndOutput::default());
    let verdict = report.clone();
    job.watchdog.if_stopped(move |_| verdict.clone());
    let referee = Referee::new(problem.clone());
    warn_of_hollow_wins(&mut report, model, &hollow_wins_of(&referee, strategy, &job.budget));
    let ignored = ignored_input_of(&referee, strategy, &job.budget);
    note_ignored_input(&mut report, model, &ignored);
    report
}

/// Says which rule of a policy gave each output, and what those rules are.
fn add_rules(report: &mut Report, strategy: &Transducer, rounds: &Folded<Round>, model: &Model) {
    let fired = check::rules_fired(model, strategy, rounds, LONGEST_LIST);
    let (Some(policy), Some(fired)) = (&strategy.policy, fired) else { return };
    let numbers: Vec<_> = fired.iter().map(|rule| rule.index() + 1).collect();
    if !numbers.is_empty() {
        report.line(format!("rules:  {}", Folded::from_items(&numbers).describe(usize::to_string)));
    }
    for rule in BTreeSet::from_iter(fired) {
        let PolicyRule { line, text } = &policy.rules[rule];
        report.line(format!("  {} (line {line}) {text}", rule.index() + 1));
    }
    report.fields(Fired { rules: numbers });
}

fn violated(problem: &Problem, counterexample: &Counterexample) -> Report {
    let mut report = Report::verdict(Verdict::Violated);
    let (model, reason) = (&problem.model, counterexample.reason(&problem.goal.objective));
    if let check::Failure::Rate { laps, average, .. } = &counterexample.failure {
        add_loop(&mut report, laps, problem);
        report.line(&reason);
        report.fields(InputAndOutput::of(&counterexample.rounds));
        report.fields(MissedRate { average: Text(average), lap: LassoFields::new(laps, model) });
    } else {
        add_rounds(&mut report, &counterexample.rounds, problem);
        report.line(&reason);
        if !counterexample.is_shortest {
            report.line("A loop was multiplied out, so a shorter counterexample may exist.");
        }
    }
    let mut missed_bound = None;
    if let check::Failure::Value { reached, needed, best } = &counterexample.failure {
        if let (Some(reached), Some(needed)) =
            (problem.per_round(reached), problem.per_round(needed))
        {
            let (reached, needed) = (with_decimal(&reached), with_decimal(&needed));
            report.line(format!("By the round, that is {reached} against {needed}."));
        }
        let best = best.as_ref().map(Text);
        missed_bound = Some(MissedBound { value: Text(reached), needed: Text(needed), best });
    }
    report.fields(Violation {
        reason: &reason,
        shortest: counterexample.is_shortest,
        missed_bound,
    });
    report
}

pub fn nonempty(job: &Job, bound: Option<&str>) -> Result<Report, Failure> {
    let Problem { model, goal } = &job.problem;
    let (bound, strict) = match (bound, goal.objective.threshold()) {
        (Some(text), _) => (scalar::number(text)?, false),
        (None, Some(bound)) => (bound.clone(), goal.objective.is_strict()),
        (None, None) => {
            return Err(Fault::new("there is no bound to reach")
                .help("give one, as in `wsynt nonempty FILE 10`")
                .into());
        }
    };
    let Some((rounds, value)) =
        check::witness(model, &goal.measure, (&bound, strict), &job.budget)?
    else {
        return Ok(Report::verdict(Verdict::Empty));
    };
    let mut report = Report::verdict(Verdict::Nonempty);
    add_rounds(&mut report, &rounds, &job.problem);
    let shown = value.as_ref().map_or("a fraction too long to write down".to_owned(), with_decimal);
    report.line(format!("value:  {shown}"));
    report.fields(Worth { value: value.map(Text) });
    Ok(report)
}
