//! Finds the cause of a loss. A cause is named only when it is proved.

use super::countertrace;
use super::dilemma::{self, Dilemma};
use super::fatal::{self, FatalInput};
use super::poor::{self, PoorInput};
use super::story::{self, Story};
use super::tree::Tree;
use crate::model::{Budget, Folded, Measure, Objective, Search, Stop};
use crate::solve::Attractor;
use crate::synth::Solution;

/// The work of the search through all inputs for a poor one: a few tenths of a second.
const POOR_INPUT_WORK: u64 = 15_000_000;
/// It gets this many times as much if the user set a deadline, and this many times less if a cause
/// is known without it.
const POOR_INPUT_FACTOR: u64 = 16;
/// The work of the search for a fatal input if the user set no deadline: a few seconds.
const FATAL_INPUT_WORK: u64 = 400_000_000;

/// Why Eve loses. Where several causes hold, the order of the tests in [`find`] decides.
#[derive(Clone, Debug)]
pub enum Cause {
    /// A contract: on this input every run fails.
    FatalInput(Box<FatalInput>),
    /// A contract: Adam forces a failure within this many rounds, and no input is fatal.
    MustWatch { rounds: usize },
    /// The same, where it stayed open whether some input is fatal.
    Unsafe { rounds: usize },
    /// Even `boolean` is unrealizable. It has the input on which all outputs are rejected at some
    /// point, so that foresight would not help.
    MustGuess(Search<Folded<String>>),
    /// The same bound is realizable if it is not strict.
    StrictBound,
    /// The empty word is in the domain, and its value 0 misses the objective.
    EmptyWord,
    /// A game or a contract starts on a critical vertex, and the value 0 misses the objective.
    EmptyPlay,
    /// Adam can lower the slack without end, and then force a critical moment.
    LosingLoop { is_no_input_poor: bool },
    /// The same, where the objective is a rate.
    RateTooHigh,
    /// A losing loop, on an input that does not depend on Eve's answers.
    LosingInput(Box<PoorInput>),
    /// On some input of the domain even the best outputs miss the objective.
    PoorInput(Box<PoorInput>),
    /// It is proved that there is no such input. The flag says that Adam has a loop that beats
    /// a ratio whatever constant is added to it.
    NoTimelyAnswer { beats_every_constant: bool },
    /// A game: Eve would win if she saw the vertices.
    HiddenInformation,
    /// A game or a contract: Adam forces a critical vertex with too low a value.
    ForcedPath,
    /// None of these was proved.
    Unclassified { beats_every_constant: bool },
}

/// The name of a [`Cause`] in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum CauseKind {
    FatalInput,
    MustWatch,
    Unsafe,
    MustGuess,
    StrictBound,
    LosingLoop,
    PoorInput,
    NoTimelyAnswer,
    HiddenInformation,
    ForcedPath,
    Unclassified,
}

impl Cause {
    pub fn kind(&self) -> CauseKind {
        match self {
            Self::FatalInput(_) => CauseKind::FatalInput,
            Self::MustWatch { .. } => CauseKind::MustWatch,
            Self::Unsafe { .. } => CauseKind::Unsafe,
            Self::MustGuess(_) => CauseKind::MustGuess,
            Self::StrictBound => CauseKind::StrictBound,
            Self::LosingLoop { .. } | Self::RateTooHigh | Self::LosingInput(_) => {
                CauseKind::LosingLoop
            }
            Self::EmptyWord | Self::PoorInput(_) => CauseKind::PoorInput,
            Self::NoTimelyAnswer { .. } => CauseKind::NoTimelyAnswer,
            Self::HiddenInformation => CauseKind::HiddenInformation,
            Self::EmptyPlay | Self::ForcedPath => CauseKind::ForcedPath,
            Self::Unclassified { .. } => CauseKind::Unclassified,
        }
    }

    /// The play that proves the cause, if one does.
    pub fn story(&self) -> Option<&Story> {
        match self {
            Self::LosingInput(poor) | Self::PoorInput(poor) => Some(&poor.story),
            Self::FatalInput(fatal) => Some(&fatal.story),
            _ => None,
        }
    }
}

/// A cause, with what its search found on the way.
pub struct Diagnosis {
    pub cause: Cause,
    pub dilemma: Option<Dilemma>,
    /// Why the search for a poor or a fatal input gave up, if that leaves the cause open.
    pub gave_up: Option<Stop>,
}

impl From<Cause> for Diagnosis {
    fn from(cause: Cause) -> Self {
        Self { cause, dilemma: None, gave_up: None }
    }
}

/// The cause of the loss that `solution` has found. `has_timeout` says that the user set a deadline.
/// For [an unsafe contract](is_unsafe_contract) the objective must be `boolean`.
pub fn find(
    solution: &mut Solution,
    has_timeout: bool,
    budget: &Budget,
) -> Result<Diagnosis, Stop> {
    let referee = solution.referee.clone();
    let problem = &referee.problem;
    if let Some(doomed) = doom(solution) {
        return unsafe_contract(solution, doomed, has_timeout, budget);
    }
    let fails_at_once = referee.ending(&referee.start()).is_some();
    if !fails_at_once && solution.is_doomed(&referee.start()) {
        let mut boolean = solution.variant(problem.with_objective(Objective::Boolean));
        let dilemma = dilemma::find(&mut boolean, budget).ok().flatten();
        let input = countertrace::find(&boolean, None, &Tree::default(), budget);
        return Ok(Diagnosis { dilemma, ..Cause::MustGuess(input).into() });
    }
    let lenient = problem.goal.objective.with_strictness(false);
    if problem.goal.objective.is_strict()
        && solution.variant(problem.with_objective(lenient)).is_realizable(budget)?
    {
        return Ok(Cause::StrictBound.into());
    }
    if problem.goal.objective.rate().is_some() {
        return Ok(Cause::RateTooHigh.into());
    }
    // In a contract the allowed inputs depend on Eve's run, so it is explained as a game is.
    let has_domain = problem.model.has_words() && !problem.model.kind.is_contract();
    match (has_domain, fails_at_once) {
        (true, true) => Ok(Cause::EmptyWord.into()),
        (true, false) => in_words(solution, has_timeout, budget),
        (false, true) => Ok(Cause::EmptyPlay.into()),
        (false, false) => in_a_game(solution, budget).map(Diagnosis::from),
    }
}

/// Whether `solution` is of a contract in which Adam can force a failure, whatever the weights are.
pub fn is_unsafe_contract(solution: &Solution) -> bool {
    doom(solution).is_some()
}

/// Adam's attractor to the failures of a contract, if the start is in it.
pub fn doom(solution: &Solution) -> Option<&Attractor> {
    let doomed = solution.domain()?.doomed_vertices()?;
    doomed.contains(solution.referee.model().initial).then_some(doomed)
}

fn unsafe_contract(
    solution: &Solution,
    doomed: &Attractor,
    has_timeout: bool,
    budget: &Budget,
) -> Result<Diagnosis, Stop> {
    let referee = &solution.referee;
    let model = referee.model();
    let rounds = doomed.depth(model.initial).expect("the contract is unsafe").div_ceil(2);
    let work =
        budget.with_work(if has_timeout { u64::MAX } else { FATAL_INPUT_WORK }, Stop::Effort);
    let found = fatal::shortest(model, doomed, &work).and_then(|inputs| {
        inputs.map(|inputs| fatal::confirmed(referee, doomed, &inputs, budget)).transpose()
    });
    match found {
        Ok(Some(fatal)) => Ok(Cause::FatalInput(Box::new(fatal)).into()),
        Ok(None) => Ok(Cause::MustWatch { rounds }.into()),
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
        Err(stop) => Ok(Diagnosis { gave_up: Some(stop), ..Cause::Unsafe { rounds }.into() }),
    }
}

fn in_a_game(solution: &Solution, budget: &Budget) -> Result<Cause, Stop> {
    let goal = &solution.referee.problem.goal;
    // A loop that beats one ratio says nothing of a larger one, nor does one of regret under `avg`.
    let loop_is_cause = !goal.objective.has_rivals()
        || (goal.measure == Measure::Sum && !goal.objective.is_ratio());
    if loop_is_cause && solution.adam_can_pump() {
        return Ok(Cause::LosingLoop { is_no_input_poor: false });
    }
    if let Some(seeing) = story::seeing(&solution.referee.problem)
        && Solution::won(&seeing, budget)?.is_some()
    {
        return Ok(Cause::HiddenInformation);
    }
    Ok(Cause::ForcedPath)
}

fn in_words(
    solution: &mut Solution,
    has_timeout: bool,
    budget: &Budget,
) -> Result<Diagnosis, Stop> {
    let goal = solution.referee.problem.goal.clone();
    // A loop that beats one ratio says nothing of a larger one, nor does one under `avg`.
    let is_looping = solution.adam_can_pump() && !goal.objective.is_ratio();
    if is_looping && goal.measure == Measure::Sum {
        return Ok(match poor::losing_loop(solution, budget).found() {
            Some(poor) => Cause::LosingInput(Box::new(poor)).into(),
            None => loop_in_words(solution, false, budget).into(),
        });
    }
    let has_other_cause = is_looping && !goal.objective.has_rivals();
    let work = match (has_other_cause, has_timeout) {
        (true, _) => budget.with_work(POOR_INPUT_WORK / POOR_INPUT_FACTOR, Stop::Size),
        (false, true) => budget.with_work(POOR_INPUT_WORK * POOR_INPUT_FACTOR, Stop::Size),
        (false, false) => budget.with_work(POOR_INPUT_WORK, Stop::Effort),
    };
    let gave_up = match poor::find(solution, &work, budget) {
        Search::Found(poor) => return Ok(Cause::PoorInput(Box::new(poor)).into()),
        Search::GaveUp(Stop::Cancelled) => return Err(Stop::Cancelled),
        Search::GaveUp(stop) => Some(stop),
        Search::Absent => None,
    };
    if has_other_cause {
        return Ok(loop_in_words(solution, gave_up.is_none(), budget).into());
    }
    let beats_every_constant = solution.adam_can_pump() && goal.objective.is_ratio();
    let cause = match gave_up {
        None => Cause::NoTimelyAnswer { beats_every_constant },
        Some(_) => Cause::Unclassified { beats_every_constant },
    };
    Ok(Diagnosis { cause, dilemma: dilemma::find(solution, budget).ok().flatten(), gave_up })
}

/// A losing loop, with an input on which it beats every Eve who stays accepted, if one is found.
fn loop_in_words(solution: &mut Solution, is_no_input_poor: bool, budget: &Budget) -> Cause {
    match poor::losing_loop_if_always_accepted(solution, budget).found() {
        Some(poor) => Cause::LosingInput(Box::new(poor)),
        None => Cause::LosingLoop { is_no_input_poor },
    }
}
