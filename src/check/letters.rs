//! Letters of a strategy that the model does not know.

use indexmap::IndexSet;

use super::limits::MOST_FOREIGN_LETTERS;
use crate::model::text::{nearest, quoted};
use crate::model::{Acceptance, LabelId, Model, Transducer};

/// Warnings about letters of `strategy` that look like typing errors. A learned machine may have
/// more inputs than the model, so only its answers to the model's inputs are looked at.
pub fn foreign_letters(model: &Model, strategy: &Transducer) -> Vec<String> {
    if !model.has_words() {
        return Vec::new();
    }
    let names = |letters: &[LabelId]| -> IndexSet<&str> {
        letters.iter().map(|&letter| &model.labels[letter]).collect()
    };
    let (inputs, outputs) = (names(&model.inputs), names(&model.outputs));
    let mut told = IndexSet::new();
    let mut warnings = Vec::new();
    for (_, step) in strategy.all_transitions() {
        let (input, output) = (&strategy.letters[step.input], &strategy.letters[step.output]);
        let (role, letter, known) = if inputs.contains(input) {
            ("output", output, &outputs)
        } else if strategy.acceptance != Acceptance::Mealy {
            ("input", input, &inputs)
        } else {
            continue;
        };
        if !known.contains(letter) && told.insert((role, letter)) {
            warnings.push(warning(role, letter, known));
        }
        if warnings.len() == MOST_FOREIGN_LETTERS {
            break;
        }
    }
    warnings
}

fn warning(role: &str, letter: &str, known: &IndexSet<&str>) -> String {
    let guess = match nearest(letter, known.iter().copied()) {
        Some(guess) => format!(" (did you mean {}?)", quoted(guess)),
        None => String::new(),
    };
    format!("the strategy's {role} {} is not in the model{guess}", quoted(letter))
}
