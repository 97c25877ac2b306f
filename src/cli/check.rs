//! `wsynt check` and `wsynt nonempty`: the commands that print a word.

use serde_json::{Value, json};

use super::args::Check;
use super::job::Job;
use super::report::{Failure, Report, Status, tell};
use crate::check::{self, Round};
use crate::format::{Fault, Trace, read_strategy, scalar};
use crate::model::number::with_decimal;
use crate::model::{Folded, Model, Objective, Problem};
use crate::play::narrate;

/// JSON lists longer than this are given in folded form only.
const LONGEST_LIST: usize = 1_000_000;

pub fn list_json(word: &Folded<String>) -> Value {
    json!(word.unfolded(LONGEST_LIST))
}

pub fn folded_json(word: &Folded<String>) -> Value {
    word.blocks
        .iter()
        .map(|(block, times)| json!({ "repeat": block, "times": times.to_string() }))
        .collect()
}

fn add_rounds(report: &mut Report, rounds: &Folded<Round>, model: &Model) {
    for (key, word) in ["input", "output"].into_iter().zip(check::sides(rounds)) {
        report.field(key, list_json(&word));
        report.field(&format!("{key}_folded"), folded_json(&word));
        if model.has_words() {
            report.line(format!("{:7} {}", format!("{key}:"), check::spelled(&word.refolded())));
        }
    }
    if !model.has_words() {
        report.line(format!("play: {}", check::spelled(&check::moves(rounds, model))));
    }
}

pub fn check(job: &mut Job, args: &Check) -> Result<Report, Failure> {
    let strategy = read_strategy(&job.read(&args.strategy)?, &job.options, &job.budget)?;
    job.plan_outputs(&args.save)?;
    let Problem { model, goal } = &job.problem.clone();
    check::foreign_letters(model, &strategy).iter().for_each(|warning| tell("warning", warning));
    let Some(counterexample) = check::check(&job.problem, &strategy, &job.budget)? else {
        let mut report = Report::verdict(Status::Yes, "holds");
        narrate::vacuity(model).into_iter().for_each(|sentence| report.line(sentence));
        report.field("input", Value::Null);
        report.field("output", Value::Null);
        return Ok(report);
    };
    let mut report = Report::verdict(Status::No, "violated");
    add_rounds(&mut report, &counterexample.rounds, model);
    let reason = counterexample.reason(&goal.objective);
    report.line(&reason);
    report.field("reason", reason);
    report.field("shortest", counterexample.is_shortest);
    if !counterexample.is_shortest {
        report.line("A loop was multiplied out, so a shorter counterexample may exist.");
    }
    if let check::Failure::Value { reached, needed, best } = &counterexample.failure {
        report.field("value", reached.to_string());
        report.field("needed", needed.to_string());
        report.field("best", best.as_ref().map(ToString::to_string));
    }
    if let Some(path) = &args.save {
        job.write(path, &Trace::new(check::moves(&counterexample.rounds, model), goal).to_toml())?;
    }
    Ok(report)
}

pub fn nonempty(job: &Job, bound: Option<&str>) -> Result<Report, Failure> {
    let Problem { model, goal } = &job.problem;
    let (bound, strict) = match (bound, &goal.objective) {
        (Some(text), _) => (scalar::number(text)?, false),
        (None, Objective::Value { bound, strict }) => (bound.clone(), *strict),
        (None, _) => {
            return Err(Fault::new("there is no bound to reach")
                .help("give one, as in `wsynt nonempty FILE 10`")
                .into());
        }
    };
    let Some((rounds, value)) =
        check::witness(model, &goal.measure, (&bound, strict), &job.budget)?
    else {
        return Ok(Report::verdict(Status::No, "empty"));
    };
    let mut report = Report::verdict(Status::Yes, "nonempty");
    add_rounds(&mut report, &rounds, model);
    report.line(format!(
        "value:  {}",
        value.as_ref().map_or("a fraction too long to write down".to_owned(), with_decimal)
    ));
    report.field("value", value.map(|value| value.to_string()));
    Ok(report)
}
