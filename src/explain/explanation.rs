//! What an explanation holds, and the parts in which it arrives.

use super::cause::{Cause, CauseKind};
use super::core::{self, Core, Guards};
use super::detour::Detour;
use super::dilemma::Dilemma;
use super::fatal::FatalInput;
use super::plays::Loss;
use super::repair::{Repair, Scanned};
use super::story::{Breakdown, Story};
use super::stray::StrayInput;
use super::tree::Tree;
use super::unused::Unused;
use super::win::{Assumption, Call, Closest, Leeway, Need};
use crate::check::HollowWin;
use crate::model::{Budget, Folded, Model, Number, Objective, Rejection, Search, Stop};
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
    /// Her best effort on the input of the cause, where the story may be none.
    pub effort: Option<Story>,
    /// Of a story without a loop.
    pub breakdown: Breakdown,
    /// Of a story with a loop, in a contract.
    pub detour: Option<Detour>,
    pub unused: Unused,
    /// One input word that beats every Eve.
    pub countertrace: Option<Folded<String>>,
    pub tree: Tree,
    pub core: Option<Core>,
    /// The mildest first.
    pub repairs: Vec<Repair>,
    /// One for each parameter whose values were tried as a repair.
    pub scanned: Vec<Scanned>,
    /// The kinds of repair of which some were tried, and none worked.
    pub fruitless: Vec<Part>,
    /// The parts that were given up because the model is too large for them.
    pub too_large: Vec<Part>,
    /// For a realizable problem.
    pub closest: Option<Closest>,
    /// For a realizable contract with rules.
    pub calls: Vec<Call>,
    /// For such a contract too.
    pub reliance: Vec<(Assumption, Need)>,
    /// For a realizable problem with parameters.
    pub leeways: Vec<Leeway>,
    /// If the objective is a rate: the highest that Eve can keep.
    pub highest_rate: Option<Number>,
    /// For a realizable problem: the input that drops out of its domain.
    pub ignored: Option<Search<IgnoredInput>>,
    /// For a realizable contract: the plays in which nothing more is asked of Eve's strategy.
    pub hollow: Option<Result<Vec<HollowWin>, Stop>>,
    /// The most rounds of any play of a contract, if Adam runs out of inputs in all that Eve keeps.
    pub longest_play: Option<usize>,
    pub omissions: Vec<Omission>,
    /// Whether values of parameters, which stand beside the cause, are still being sought.
    pub awaits_parameters: bool,
    pub settled: Settled,
    /// The part that is being worked out. `None` once the explanation is whole.
    pub running: Option<Part>,
}

impl Explanation {
    /// All that can be said of a verdict that was settled without solving a game.
    pub fn of_verdict_from_bounds() -> Self {
        Self {
            omissions: vec![Omission::VerdictFromBounds],
            settled: Settled::All,
            ..Self::default()
        }
    }

    /// The explanation as it stands, if all work must end because of `stop`.
    #[must_use]
    pub fn cut_short(mut self, stop: Stop) -> Self {
        self.omissions.extend(self.running.take().map(|part| Omission::Rest(part, stop)));
        Self { settled: Settled::All, ..self }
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

    /// The lines of the guarantees that fail at the end of the story.
    pub fn broken_lines(&self, model: &Model) -> Vec<usize> {
        let loss = self.story.as_ref().and_then(|story| story.loss.as_ref());
        match (loss.and_then(|loss| loss.end.rejection), &model.rules) {
            (Some(Rejection::Broken(state)), Some(rules)) => {
                rules.broken_guarantees(state).iter().map(|breach| breach.line).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The guards that block Eve in those plays, and in the last round of the story.
    pub fn guards(&self, model: &Model) -> Guards {
        core::blocking(model, self.losses(), self.story.as_ref().and_then(|it| it.cornered_at))
    }
}

/// How much of an explanation will not change any more, in the order of the page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Settled {
    #[default]
    Nothing,
    /// With the play that proves it. For a win, its warnings and closest calls.
    Cause,
    /// For a win, its assumptions.
    Core,
    All,
}

/// Something that an explanation lacks, and why.
#[derive(Clone, Debug)]
pub enum Omission {
    /// The verdict was settled without solving a game, so there is no play.
    VerdictFromBounds,
    /// The search for this part was stopped.
    Stopped(Part, Stop),
    /// The same, and no later part was sought.
    Rest(Part, Stop),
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
    Guarantees,
    Guards,
    Detour,
    Parameter(String),
    Assumption,
    Bound,
    Weight,
    Forbid,
    Tree,
    Countertrace,
    CoreMoves,
    Closest,
    Calls,
    Reliance,
    Leeway(String),
    LongRun,
    Contract,
}
