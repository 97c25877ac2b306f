//! `wsynt solve --policy`.

use std::path::Path;

use serde::Serialize;

use super::job::Job;
use super::report::{Failure, Report};
use crate::api::Policy;
use crate::format::Fault;
use crate::format::export::FileType;
use crate::model::text::{counted, printable};
use crate::policy::PolicyError;
use crate::synth::{Ruling, Solution};

#[derive(Serialize)]
struct Fields<'a> {
    policy_rules: usize,
    policy_short: bool,
    policy_memory: Option<&'a str>,
}

/// Refuses a name that promises another format.
pub fn require_toml(path: &Path) -> Result<(), Failure> {
    if matches!(FileType::of(path), Ok(FileType::Toml)) {
        return Ok(());
    }
    let fault = Fault::new("a policy is written as .toml").help("for other formats use --strategy");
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
    job.write(path, &policy.to_toml())?;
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
    Ok(())
}
