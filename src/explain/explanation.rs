//! What an explanation holds, and the parts in which it arrives.

use std::fmt;

use super::cause::Cause;
use super::closest::Closest;
use super::core::{self, Core, Guards};
use super::dilemma::Dilemma;
use super::limits::SETTINGS_TOLD;
use super::repair::{Change, Repair};
use super::story::{Account, Story};
use super::tree::{Outcome, Tree};
use crate::model::number::brief;
use crate::model::{Folded, Model};

/// What has been found so far. All of it is proved.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// `None` if the problem is realizable.
    pub cause: Option<Cause>,
    pub dilemma: Option<Dilemma>,
    pub story: Option<Story>,
    /// Of a story without a loop.
    pub account: Account,
    /// Sentences on the variables and rules that do nothing.
    pub idle: Vec<String>,
    /// One input word that beats every Eve.
    pub countertrace: Option<Folded<String>>,
    pub tree: Tree,
    pub core: Option<Core>,
    pub repairs: Vec<Repair>,
    /// For a realizable problem.
    pub closest: Option<Closest>,
    /// What the budget or a size limit left out, one sentence each.
    pub omitted: Vec<String>,
    /// Whether repairs may yet be found that stand beside the cause.
    pub awaits_remedies: bool,
    /// The part that is being worked out. `None` once the explanation is whole.
    pub running: Option<Part>,
}

impl Explanation {
    /// The cause, its dilemma, and the plainest changes that remove it.
    pub fn summary(&self, model: &Model) -> Option<String> {
        let mut sentences = vec![self.cause.as_ref()?.story.clone()];
        sentences.extend(self.dilemma.iter().flat_map(Dilemma::sentences).cloned());
        sentences.extend(self.remedies(model));
        Some(sentences.join(" "))
    }

    /// The repairs that deserve to stand beside the cause, in a sentence or two.
    pub(super) fn remedies(&self, model: &Model) -> Option<String> {
        let (mut sentences, mut settings) = (Vec::new(), Vec::new());
        for repair in &self.repairs {
            if let Change::Parameter { name, value, is_telling: true, .. } = &repair.change {
                settings.push(format!("`{name} = {value}`"));
            } else if let Change::RuleWeight { rule, change, outlier: Some(old) } = &repair.change {
                sentences.push(format!(
                    "The rule on line {} costs {}, more than any other, and a cost of {} works.",
                    model.rules.as_ref()?.rules[*rule].line,
                    brief(&-old),
                    brief(&-(old + change))
                ));
            }
        }
        settings.truncate(SETTINGS_TOLD);
        if !settings.is_empty() {
            sentences.push(format!("It works with {}.", settings.join(" or ")));
        }
        if sentences.is_empty() { None } else { Some(sentences.join(" ")) }
    }

    /// The guards that block Eve in the dilemma, the story or Adam's tree.
    pub fn guards(&self, model: &Model) -> Guards {
        let horns = self.dilemma.iter().flat_map(|dilemma| &dilemma.horns);
        let mut losses: Vec<_> = horns.map(|horn| &horn.loss).collect();
        losses.extend(self.story.iter().flat_map(|story| &story.loss));
        for row in &self.tree.rows {
            if let Outcome::Won(loss) = &row.outcome {
                losses.push(loss);
            }
        }
        core::blocking(model, losses.into_iter())
    }
}

/// A piece of work. It prints as what is looked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Cause,
    Story,
    Core,
    Outlier,
    Parameter(String),
    Bound,
    Weight,
    Forbid,
    Tree,
    Countertrace,
    CoreMoves,
    Closest,
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cause => "the cause",
            Self::Story => "a play that shows it",
            Self::Core => "the core",
            Self::Parameter(name) => return write!(f, "a value of `{name}` that helps"),
            Self::Outlier => "a cost that is out of line",
            Self::Bound => "the nearest bound",
            Self::Weight => "a weight to change",
            Self::Forbid => "a move to forbid",
            Self::Tree => "Adam's tree",
            Self::Countertrace => "an input that beats every Eve",
            Self::CoreMoves => "the moves of the core",
            Self::Closest => "the closest call",
        })
    }
}
