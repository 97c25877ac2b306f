//! The reasons for a verdict.

use std::fmt;

use super::Verdict;
use crate::explain::{self, Folds, Layout, Line, Origin, Section};
use crate::model::{Budget, Folded, Problem, Stop};
use crate::synth::{Ruling, Solution};

/// Sentences wrap at this column, since longer lines are hard to read.
const TEXT_WIDTH: usize = 100;
/// Adam's tree is unfolded as far as fits into this many lines.
const TREE_LINES: usize = 12;

/// Why a problem is unrealizable and what to change, or else why it is realizable. See
/// [`Problem::explain`](crate::Problem::explain).
///
/// It prints as the sections that `wsynt explain` shows below the verdict. All its text is for
/// people, and may be worded differently in a later release.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    verdict: Verdict,
    cause: Option<String>,
    countertrace: Option<Folded<String>>,
    repairs: Vec<Repair>,
    text: String,
}

/// A change that makes the problem realizable, as solving again has confirmed. It prints as a
/// sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    description: String,
    edit: Option<String>,
}

/// Finds the reasons for `ruling`, which must have a winner. `origin` is what the problem of
/// `solution` was loaded from, and `show` is given what is found so far.
pub fn find_explanation(
    solution: &mut Solution,
    ruling: &Ruling,
    origin: &Origin,
    budget: &Budget,
    show: &mut dyn FnMut(&explain::Explanation),
) -> Result<explain::Explanation, Stop> {
    match ruling.settling_bounds(&solution.referee.problem) {
        Some(_) => {
            let mut found = explain::Explanation::of_verdict_from_bounds();
            // The strategy is that for the bound which settled the verdict.
            ruling.if_won(solution, |won| {
                found.qualify_win(won, budget);
                Ok(Some(()))
            })?;
            Ok(found)
        }
        None => explain::explain(solution, Some(origin), budget, show),
    }
}

/// The sections of `found` that will not change any more, as [`sections_text`] writes them.
pub fn explanation_text(found: &explain::Explanation, problem: &Problem) -> String {
    sections_text(found.sections(problem, &Folds::fitting(&found.tree, TREE_LINES), Layout::Stream))
}

/// Each section as an empty line, its title, and its lines wrapped.
pub fn sections_text(sections: impl IntoIterator<Item = Section>) -> String {
    let mut text = String::new();
    for section in sections {
        text += &format!("\n{}\n", section.title);
        text.extend(section.lines.iter().map(|line| wrapped(line) + "\n"));
    }
    text
}

fn wrapped(line: &Line) -> String {
    const MARGIN: usize = 2;
    let first = " ".repeat(MARGIN + line.indent);
    if line.is_row {
        return first + &line.text;
    }
    let later = " ".repeat(MARGIN + line.indent + line.hang);
    let options =
        textwrap::Options::new(TEXT_WIDTH).initial_indent(&first).subsequent_indent(&later);
    textwrap::fill(&line.text, options.word_splitter(textwrap::WordSplitter::NoHyphenation))
}

impl Explanation {
    pub(super) fn new(verdict: Verdict, found: &explain::Explanation, problem: &Problem) -> Self {
        let repair = |repair: &explain::Repair| Repair {
            description: repair.describe(&problem.model),
            edit: repair.edit.clone(),
        };
        Self {
            verdict,
            cause: found.cause_text(problem),
            countertrace: found.countertrace.clone(),
            repairs: found.repairs.iter().map(repair).collect(),
            text: explanation_text(found, problem).trim().to_owned(),
        }
    }

    /// The verdict that it explains.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Why Eve loses, in a few sentences. `None` if she wins, or if the verdict follows from bounds
    /// alone.
    pub fn cause(&self) -> Option<&str> {
        self.cause.as_deref()
    }

    /// One input word on which every Eve fails, at its end or earlier, if one was found. For a
    /// contract it is a shortest fatal input. It may be astronomically long, so bound the iterator with [`Iterator::take`].
    pub fn countertrace(&self) -> Option<impl Iterator<Item = &str>> {
        Some(self.countertrace.as_ref()?.items().map(String::as_str))
    }

    /// The repairs that were found, the mildest first. Each is enough on its own.
    pub fn repairs(&self) -> &[Repair] {
        &self.repairs
    }
}

impl Repair {
    /// What to write into the file. `None` where the sentence says which transitions to change.
    pub fn edit(&self) -> Option<&str> {
        self.edit.as_deref()
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}
