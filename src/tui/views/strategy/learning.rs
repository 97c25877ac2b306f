//! The work on a policy that leaves the drawing thread: finding a short one, and saving it.

use std::path::Path;
use std::sync::Arc;

use crate::format::{self, Fault, FileError, Source, compile_policy};
use crate::model::text::counted;
use crate::model::{Budget, Transducer};
use crate::policy::{self, PolicyError, WrittenPolicy};
use crate::synth::Solution;
use crate::tui::Opened;
use crate::tui::limits::LEARNING_TIME;

/// A policy that the checker has accepted.
pub struct Learned {
    pub written: WrittenPolicy,
    pub transducer: Arc<Transducer>,
}

/// A policy for a problem that Eve wins, or why there is none.
pub fn learn(opened: &Opened, budget: &Budget) -> Result<Learned, String> {
    let (referee, budget) = (&opened.referee, &budget.share(1, LEARNING_TIME));
    // The solver's own solution is busy with the play.
    let found = match Solution::new(referee.clone(), budget) {
        Ok(mut solution) => policy::learn(&mut solution, budget),
        Err(stop) => Err(stop.into()),
    };
    let written = match found {
        Ok(Some(written)) => written,
        Ok(None) => return Err("Eve does not win".to_owned()),
        Err(PolicyError::Stopped(stop)) => {
            return Err(stop.with_remedy(&opened.request.options.names));
        }
        Err(error) => return Err(error.to_string()),
    };
    match compile_policy(&written.text, referee.model(), budget) {
        Ok(transducer) => Ok(Learned { written, transducer: Arc::new(transducer) }),
        Err(error) => Err(error.to_string()),
    }
}

/// Writes `policy` to the file `name`, and returns a sentence that says how that went.
pub fn save(policy: &WrittenPolicy, name: &str, opened: &Opened) -> String {
    let path = Path::new(name);
    match refuse_other(path)
        .and_then(|()| format::save(path, &policy.text, &opened.request.paths()))
    {
        Ok(()) => format!("Saved {} to {name}.", counted(policy.rules, "rule")),
        Err(error) => format!("Not saved: {}.", error.to_string().replace("\n  = help:", ";")),
    }
}

/// No question is asked before a file is replaced, so only a policy is.
fn refuse_other(path: &Path) -> Result<(), FileError> {
    let is_policy = |source: Source| source.lines().any(|(line, _)| line == "kind = \"policy\"");
    let fault = if path.extension().is_none_or(|ending| ending != "toml") {
        Fault::new("a policy is written as .toml")
    } else if path.exists() && !(path.is_file() && Source::read(path).is_ok_and(is_policy)) {
        Fault::new("this file exists and is not a policy").help("choose another name")
    } else {
        return Ok(());
    };
    Err(fault.about(&path.display().to_string()))
}
