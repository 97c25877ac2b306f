//! What an explanation holds, and the parts in which it arrives.

use super::cause::{Cause, CauseKind};
use super::closest::Closest;
use super::core::{self, Core, Guards};
use super::dilemma::Dilemma;
use super::fatal::FatalInput;
use super::plays::Loss;
use super::repair::Repair;
use super::story::{Breakdown, Story};
use super::stray::StrayInput;
use super::tree::Tree;
use super::unused::Unused;
use crate::check::HollowWin;
use crate::model::{Budget, Folded, Model, Number, Objective, Search, Stop};
use crate::synth::{IgnoredInput, Optimum, Solution, ignored_input};

/// What has been found so far. All of it is proved.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// `None` if the problem is realizable.
    pub cause: Option<Cause>,
    pub dilemma: Option<Dilemma>,
    /// A forbidden input with which Adam wins.
    pub stray: Option<StrayInput>,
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
    /// If the objective is a rate: the highest that Eve can keep.
    pub highest_rate: Option<Number>,
    /// For a realizable problem: the input that drops out of its domain.
    pub ignored: Option<Search<IgnoredInput>>,
    /// For a realizable contract: the plays in which nothing more is asked of Eve's strategy.
    pub hollow: Option<Result<Vec<HollowWin>, Stop>>,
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

    /// The fatal input, if that is the cause.
    pub fn fatal_input(&self) -> Option<&FatalInput> {
        match &self.cause {
            Some(Cause::FatalInput(fatal)) => Some(fatal),
            _ => None,
        }
    }

    /// The plays that make the win hollow, as far as they are known.
    pub fn hollow_wins(&self) -> &[HollowWin] {
        self.hollow.as_ref().and_then(|found| found.as_deref().ok()).unwrap_or_default()
    }

    /// Adds what qualifies a yes of `solution`, as every command gives it.
    pub fn qualify_win(&mut self, solution: &mut Solution, budget: &Budget) {
        self.ignored = Some(Search::exhaustive(ignored_input(solution, budget)));
        if solution.referee.model().kind.is_contract() {
            self.hollow = Some(solution.hollow_wins(budget));
        }
    }

    /// The lost plays of the dilemma, the story and Adam's tree.
    pub fn losses(&self) -> impl Iterator<Item = &Loss> {
        let horns = self.dilemma.iter().flat_map(|dilemma| &dilemma.horns);
        let story = self.story.iter().flat_map(|story| &story.loss);
        horns.map(|horn| &horn.loss).chain(story).chain(self.tree.losses())
    }

    /// The guards that block Eve in those plays, and in the last round of a fatal input.
    pub fn guards(&self, model: &Model) -> Guards {
        let last_round = self.fatal_input().and_then(|fatal| fatal.last_round.as_ref());
        core::blocking(model, self.losses(), last_round.map(|round| round.asked))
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
    /// It stayed open whether some input is fatal.
    FatalInput(Stop),
    /// This is the nearest bound, but Eve keeps it only by a trick.
    HollowBound(Objective),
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
    LongRun,
    Contract,
}
