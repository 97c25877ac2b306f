//! `wsynt solve --policy`.

use std::path::Path;
use std::time::Duration;

use serde::Serialize;

use super::job::Job;
use super::report::{Failure, Report, tell};
use crate::api::Policy;
use crate::format::export::FileType;
use crate::format::{Fault, policy_as_c};
use crate::model::text::{counted, printable};
use crate::policy::{PolicyError, shorter_for_less};
use crate::synth::{Ruling, Solution};

/// For the policy of a looser bound, if there is no deadline.
const TRADE_TIME: Duration = Duration::from_secs(5);

#[derive(Serialize)]
struct Trade {
    shorter_objective: String,
    shorter_rules: usize,
}

#[derive(Serialize)]
struct Fields<'a> {
    policy_rules: usize,
    policy_short: bool,
    policy_memory: Option<&'a str>,
}

fn is_c(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("c"))
}

/// Refuses a name that promises another format.
pub fn require_toml_or_c(path: &Path) -> Result<(), Failure> {
    if is_c(path) || matches!(FileType::of(path), Ok(FileType::Toml)) {
        return Ok(());
    }
    let fault =
        Fault::new("a policy is written as .toml or .c").help("for other formats use --strategy");
    Err(fault.about(&path.display().to_string()).into())
}

/// Writes a policy to `path` if Eve wins, and says how long it is.
pub fn write(
    job: &mut Job,
    path: &Path,
    (solution, ruling): (&mut Solution, &Ruling),
    report: &mut Report,
) -> Result<(), Failure> {
    let policy = match Policy::learn(solution, ruling, &job.budget) {
        Ok(Some(policy)) => policy,
        Ok(None) => return Ok(()),
        Err(PolicyError::Stopped(stop)) => return Err(stop.into()),
        Err(error @ (PolicyError::TooLong(_) | PolicyError::Unconfirmed(_))) => {
            let advice = "the objective is realizable; --strategy writes Eve's transducer";
            return Err(Fault::new(error).help(advice).into());
        }
    };
    let mut text = policy.to_toml();
    if is_c(path) {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let file = policy_as_c(&text, &job.problem, &name, &job.budget)
            .map_err(|it| Fault { span: None, ..it })?;
        let why = file.why_a_table.filter(|_| job.problem.model.rules.is_some());
        why.iter().for_each(|why| {
            tell("note", format!("the C file is a table of states, because {why}"))
        });
        text = file.text;
    }
    job.write(path, &text)?;
    let (rules, is_short, memory) = (policy.rule_count(), policy.is_short(), policy.memory());
    let size = counted(rules, "rule");
    report.line(match is_short {
        true => format!("The policy has {size}, and the checker accepts it."),
        false => {
            format!("No short policy was found. This one has {size}, and the checker accepts it.")
        }
    });
    report.lines(memory.map(printable));
    report.fields(Fields { policy_rules: rules, policy_short: is_short, policy_memory: memory });
    if let Some((objective, rules)) =
        shorter_for_less(&job.problem, rules, &job.budget.share(2, TRADE_TIME))
    {
        report.line(format!(
            "Asking only for `{objective}` gives a policy of {}.",
            counted(rules, "rule")
        ));
        report.fields(Trade { shorter_objective: objective.to_string(), shorter_rules: rules });
    }
    Ok(())
}
