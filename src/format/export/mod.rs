//! Writers: models and strategies as text.

pub mod dot;
pub(super) mod entities;
mod hoa;
pub mod toml;

use std::path::Path;

use super::strategy::{Stored, StoredTransition};
use super::table::FORMAT;
use super::{Fault, FileError};
use crate::model::{Acceptance, LabelId, Model, Transducer};

/// The formats in which a strategy can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileType {
    Toml,
    Json,
    Dot,
    Hoa,
}

impl FileType {
    /// Standard output (`-`) gets TOML.
    pub fn of(path: &Path) -> Result<Self, FileError> {
        match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
            _ if path == Path::new("-") => Ok(Self::Toml),
            Some("toml") => Ok(Self::Toml),
            Some("json") => Ok(Self::Json),
            Some("dot" | "gv") => Ok(Self::Dot),
            Some("hoa") => Ok(Self::Hoa),
            _ => Err(Fault::new("its ending names no format")
                .help("end it in .toml, .json, .dot or .hoa")
                .about(&path.display().to_string())),
        }
    }
}

/// Writes a strategy that was synthesized for `model`.
pub fn strategy(strategy: &Transducer, model: &Model, ending: FileType, mealy: bool) -> String {
    let (inputs, outputs) = alphabets(strategy, model);
    let total = outputs
        .first()
        .filter(|_| mealy || ending == FileType::Hoa)
        .map(|&filler| strategy.to_mealy(&inputs, filler));
    let strategy = total.as_ref().unwrap_or(strategy);
    match ending {
        FileType::Toml => toml::strategy(&stored(strategy)),
        FileType::Json => {
            serde_json::to_string_pretty(&stored(strategy)).expect("only strings are written")
                + "\n"
        }
        FileType::Dot => dot::strategy(strategy),
        FileType::Hoa => hoa::machine(strategy, &inputs, &outputs),
    }
}

/// A strategy for words shares its model's labels. One for a game has the letters that it uses.
fn alphabets(strategy: &Transducer, model: &Model) -> (Vec<LabelId>, Vec<LabelId>) {
    if model.has_words() {
        return (model.inputs.clone(), model.outputs.clone());
    }
    let used = strategy.all_transitions().map(|(_, step)| (step.input, step.output));
    let (inputs, outputs): (indexmap::IndexSet<_>, indexmap::IndexSet<_>) = used.unzip();
    (inputs.into_iter().collect(), outputs.into_iter().collect())
}

fn stored(strategy: &Transducer) -> Stored {
    let Transducer { states, letters, .. } = strategy;
    let mealy = strategy.acceptance == Acceptance::Mealy;
    let finals = states.ids().filter(|&state| strategy.is_final(state));
    let transitions = strategy.all_transitions().map(|(from, step)| StoredTransition {
        from: states[from].to_owned(),
        input: letters[step.input].to_owned(),
        output: letters[step.output].to_owned(),
        to: states[step.to].to_owned(),
    });
    Stored {
        format: Some(FORMAT),
        kind: "strategy".to_owned(),
        name: strategy.name.clone(),
        mealy,
        initial: states[strategy.initial].to_owned(),
        finals: (!mealy).then(|| finals.map(|state| states[state].to_owned()).collect()),
        transitions: transitions.collect(),
    }
}
