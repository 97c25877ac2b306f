//! Writers: models and strategies as text.

pub mod dot;
pub(super) mod entities;
mod hoa;
pub mod toml;

use std::path::Path;

use indexmap::IndexSet;

use super::transducer::Stored;
use super::{Fault, FileError};
use crate::model::{IdVec, LabelId, Model, StateId, Transducer};

/// The formats in which a strategy can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileType {
    Toml,
    Json,
    Dot,
    Hoa,
}

impl FileType {
    /// The format that the ending of `path` names. Standard output (`-`) gets TOML.
    pub fn of(path: &Path) -> Result<Self, FileError> {
        if path == Path::new("-") {
            return Ok(Self::Toml);
        }
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "toml" => Ok(Self::Toml),
            "json" => Ok(Self::Json),
            "dot" | "gv" => Ok(Self::Dot),
            "hoa" => Ok(Self::Hoa),
            _ => Err(Fault::new("its ending names no format")
                .help("end it in .toml, .json, .dot or .hoa")
                .about(&path.display().to_string())),
        }
    }
}

/// Writes a strategy that was synthesized for `model`. With `mealy`, and always in HOA, it is
/// first made total by answering the other inputs with the first output. `describe` gives a
/// printable line, or an empty one, for each state of the transducer that is written.
pub fn strategy(
    strategy: &Transducer,
    model: &Model,
    ending: FileType,
    mealy: bool,
    describe: impl FnOnce(&Transducer) -> IdVec<StateId, String>,
) -> String {
    let (inputs, outputs) = alphabets(strategy, model);
    let must_be_total = mealy || ending == FileType::Hoa;
    let strategy = match outputs.first() {
        Some(&filler) if must_be_total => &strategy.to_mealy(&inputs, filler),
        _ => strategy,
    };
    let notes = describe(strategy);
    match ending {
        FileType::Toml => toml::strategy(&Stored::new(strategy, &notes)),
        FileType::Json => {
            let json = serde_json::to_string_pretty(&Stored::new(strategy, &notes));
            json.expect("only strings are written") + "\n"
        }
        FileType::Dot => dot::strategy(strategy, &notes),
        FileType::Hoa => hoa::machine(strategy, &inputs, &outputs, &notes),
    }
}

/// A strategy for words shares its model's labels. One for a game has the letters that it uses.
fn alphabets(strategy: &Transducer, model: &Model) -> (Vec<LabelId>, Vec<LabelId>) {
    if model.has_words() {
        return (model.inputs.clone(), model.outputs.clone());
    }
    let used = strategy.all_transitions().map(|(_, step)| (step.input, step.output));
    let (inputs, outputs): (IndexSet<_>, IndexSet<_>) = used.unzip();
    (inputs.into_iter().collect(), outputs.into_iter().collect())
}
