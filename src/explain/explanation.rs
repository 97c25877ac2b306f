//! What an explanation holds, and the parts in which it arrives.

use super::cause::{Cause, CauseKind};
use super::closest::Closest;
use super::core::{self, Core, Guards};
use super::dilemma::Dilemma;
use super::repair::Repair;
use super::story::{Breakdown, Story};
use super::tree::Tree;
use super::unused::Unused;
use crate::model::{Folded, Model, Objective, Stop};
use crate::synth::Optimum;

/// What has been found so far. All of it is proved.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// `None` if the problem is realizable.
    pub cause: Option<Cause>,
    pub dilemma: Option<Dilemma>,
    pub story: Option<Story>,
    /// Of a story without a loop.
    pub breakdown: Breakdown,
    pub unused: Unused,
    /// One input word that beats every Eve.
    pub countertrace: Option<Folded<String>>,
    pub tree: Tree,
    pub core: Option<Core>,
    pub repairs: Vec<Repair>,
    /// For a realizable problem.
    pub closest: Option<Closest>,
    pub omissions: Vec<Omission>,
    /// Whether values of parameters, which stand beside the cause, are still being sought.
    pub awaits_parameters: bool,
    /// The part that is being worked out. `None` once the explanation is whole.
    pub running: Option<Part>,
}

impl Explanation {
    /// All that can be said of a verdict that was settled without solving a game.
    pub fn of_verdict_from_bounds() -> Self {
        Self { omissions: vec![Omission::VerdictFromBounds], ..Self::default() }
    }

    /// `None` if the problem is realizable.
    pub fn cause_kind(&self) -> Option<CauseKind> {
        self.cause.as_ref().map(Cause::kind)
    }

    /// The guards that block Eve in the dilemma, the story or Adam's tree.
    pub fn guards(&self, model: &Model) -> Guards {
        let horns = self.dilemma.iter().flat_map(|dilemma| &dilemma.horns);
        let story = self.story.iter().flat_map(|story| &story.loss);
        core::blocking(model, horns.map(|horn| &horn.loss).chain(story).chain(self.tree.losses()))
    }
}

/// Something that an explanation lacks, and why.
#[derive(Clone, Debug)]
pub enum Omission {
    /// The verdict was settled without solving a game, so there is no play.
    VerdictFromBounds,
    /// The search for this part was stopped.
    Stopped(Part, Stop),
    /// It stayed open whether some input is too poor.
    PoorInput(Stop),
    /// The search for the nearest bound was stopped when it had proved this much.
    ExactBound(Box<Optimum>, Stop),
    /// The nearest bound is a long fraction, and was loosened to this.
    RoundedBound(Objective),
    /// Adam's tree is cut, and no countertrace makes up for that.
    RestOfTree,
}

/// What one search looks for.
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
