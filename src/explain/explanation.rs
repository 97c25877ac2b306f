//! What an explanation holds, and the parts in which it arrives.

use std::fmt;

use super::cause::Cause;
use super::closest::Closest;
use super::core::Core;
use super::limits::SETTINGS_TOLD;
use super::repair::{Change, Repair};
use super::story::Story;
use super::tree::Tree;
use crate::model::{Folded, Number};

/// What has been found so far. All of it is proved.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// `None` if the problem is realizable.
    pub cause: Option<Cause>,
    pub story: Option<Story>,
    /// One input word that beats every Eve.
    pub countertrace: Option<Folded<String>>,
    pub tree: Tree,
    pub core: Option<Core>,
    pub repairs: Vec<Repair>,
    /// For a realizable problem.
    pub closest: Option<Closest>,
    /// What the budget or a size limit left out, one sentence each.
    pub omitted: Vec<String>,
    /// The part that is being worked out. `None` once the explanation is whole.
    pub running: Option<Part>,
}

impl Explanation {
    /// The cause, and the values of parameters that remove it.
    pub fn summary(&self) -> Option<String> {
        let story = &self.cause.as_ref()?.story;
        let mut settings = Vec::new();
        for repair in &self.repairs {
            // A cost that has become a gain is a repair, but hardly what the user meant.
            if let Change::Parameter { name, old, value, .. } = &repair.change
                && old * value >= Number::ZERO
            {
                settings.push(format!("`{name} = {value}`"));
            }
        }
        settings.truncate(SETTINGS_TOLD);
        if settings.is_empty() {
            return Some(story.clone());
        }
        Some(format!("{story} It works with {}.", settings.join(" or ")))
    }
}

/// A piece of work. It prints as what is looked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Cause,
    Story,
    Core,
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
