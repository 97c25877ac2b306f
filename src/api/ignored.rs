//! The input that a yes says nothing about.

use std::fmt;

use crate::model::Model;
use crate::synth;

/// A shortest input that drops out of the domain of a file with rules, so that nothing is asked of Eve
/// on it. See [`Game::ignored_input`](crate::Game::ignored_input). It prints as a sentence that names
/// the guard or the `final` that drops it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IgnoredInput {
    letters: Vec<String>,
    description: String,
}

impl IgnoredInput {
    pub(super) fn new(ignored: &synth::IgnoredInput, model: &Model) -> Self {
        Self { letters: ignored.letters(model), description: ignored.describe(model) }
    }

    /// Adam's letters.
    pub fn input(&self) -> impl Iterator<Item = &str> {
        self.letters.iter().map(String::as_str)
    }
}

impl fmt::Display for IgnoredInput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}
