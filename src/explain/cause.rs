//! Sorts a loss into its kind. A kind is named only when it is proved.

use super::dilemma::{self, Dilemma};
use super::limits::{PATIENCE_WITH_DEADLINE, POOR_INPUT_EFFORT, POOR_INPUT_SHARE_BESIDE_LOOP};
use super::poor::{self, PoorInput};
use super::story::{self, Outputs, Story};
use super::wording;
use crate::model::number::brief;
use crate::model::text::quoted;
use crate::model::{Budget, Folded, Measure, Number, Objective, Problem, Search, Stop};
use crate::synth::Solution;

/// Where several kinds hold, the order of the tests in [`find`] decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum CauseKind {
    /// Even `boolean` is unrealizable.
    MustGuess,
    /// The same bound is realizable if it is not strict.
    StrictBound,
    /// Adam can lower the slack without end, and then force a critical moment.
    LosingLoop,
    /// On some input of the domain even the best outputs miss the objective.
    PoorInput,
    /// It is proved that there is no such input.
    NoTimelyAnswer,
    /// A game: Eve would win if she saw the vertices.
    HiddenInformation,
    /// A game: Adam forces a critical vertex with too low a value.
    ForcedPath,
    /// None of these was proved.
    Unclassified,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    pub kind: CauseKind,
    /// Two or three sentences.
    pub story: String,
}

impl Cause {
    /// What can be said from the verdict alone.
    pub fn unclassified(problem: &Problem) -> Self {
        let story = format!("Adam can break `{}` whatever Eve does.", problem.goal.objective);
        Self { kind: CauseKind::Unclassified, story }
    }
}

/// A cause, with what its search found on the way.
pub struct Diagnosis {
    pub cause: Cause,
    /// The play that proves the cause, if one does.
    pub story: Option<Story>,
    pub dilemma: Option<Dilemma>,
    /// Why it is open whether some input is too poor, if that keeps the kind from being named.
    pub doubt: Option<Stop>,
}

impl Diagnosis {
    fn new(kind: CauseKind, story: String) -> Self {
        Self::of(Cause { kind, story })
    }

    /// A cause with nothing beside it.
    pub fn of(cause: Cause) -> Self {
        Self { cause, story: None, dilemma: None, doubt: None }
    }

    /// Adds a moment at which every answer is wrong, if one is found.
    fn with_dilemma(self, solution: &mut Solution, budget: &Budget) -> Self {
        Self { dilemma: dilemma::find(solution, budget).found(), ..self }
    }
}

/// The cause of the loss that `solution` has found. `is_patient` allows a longer search.
pub fn find(solution: &mut Solution, is_patient: bool, budget: &Budget) -> Result<Diagnosis, Stop> {
    let referee = solution.referee.clone();
    let problem = &referee.problem;
    let fails_at_once = referee.ending(&referee.start()).is_some();
    if !fails_at_once && solution.is_doomed(&referee.start()) {
        let story =
            "Eve must guess the future just to stay accepted, so no weight or bound can help.";
        let mut boolean = solution.variant(problem.with_objective(Objective::Boolean));
        return Ok(
            Diagnosis::new(CauseKind::MustGuess, story.into()).with_dilemma(&mut boolean, budget)
        );
    }
    let lenient = problem.goal.objective.with_strictness(false);
    if problem.goal.objective.is_strict()
        && solution.variant(problem.with_objective(lenient.clone())).is_realizable(budget)?
    {
        let story = format!(
            "Only the strictness of the bound fails: `{lenient}` is realizable, but Adam can hold \
             Eve to exactly that bound."
        );
        return Ok(Diagnosis::new(CauseKind::StrictBound, story));
    }
    if fails_at_once {
        return Ok(at_the_start(problem));
    }
    if problem.model.has_words() {
        in_words(solution, is_patient, budget)
    } else {
        in_a_game(solution, budget)
    }
}

fn at_the_start(Problem { model, goal }: &Problem) -> Diagnosis {
    let (start, objective) = (quoted(&model.vertices[model.initial]), &goal.objective);
    if model.has_words() {
        let story = format!(
            "The empty word already fails, before any move. The initial state {start} is final, so \
             it is in the domain, and its value 0 misses `{objective}`."
        );
        Diagnosis::new(CauseKind::PoorInput, story)
    } else {
        let story = format!(
            "The play fails before any move. The initial vertex {start} is critical, and the \
             value 0 of the empty play misses `{objective}`."
        );
        Diagnosis::new(CauseKind::ForcedPath, story)
    }
}

fn losing_loop(problem: &Problem) -> Diagnosis {
    let consequence = match problem.goal.measure {
        Measure::Sum => "No bound would help, since he can go round as often as he likes.",
        Measure::Avg | Measure::Dsum(_) => "It holds her average under the bound in the long run.",
    };
    let story =
        format!("Adam can repeat a losing loop, and Eve has no safe way out. {consequence}");
    Diagnosis::new(CauseKind::LosingLoop, story)
}

fn in_a_game(solution: &Solution, budget: &Budget) -> Result<Diagnosis, Stop> {
    let problem = &solution.referee.problem;
    let objective = &problem.goal.objective;
    if solution.adam_can_pump() {
        return Ok(losing_loop(problem));
    }
    if let Some(seeing) = story::seeing(problem)
        && Solution::won(&seeing, budget)?.is_some()
    {
        let story = format!(
            "Eve could keep `{objective}` if she saw the vertices, but no action suits all those \
             that look alike."
        );
        return Ok(Diagnosis::new(CauseKind::HiddenInformation, story));
    }
    let story = format!(
        "Whatever Eve does, Adam can force the play onto a critical vertex where `{objective}` fails."
    );
    Ok(Diagnosis::new(CauseKind::ForcedPath, story))
}

fn in_words(solution: &mut Solution, is_patient: bool, budget: &Budget) -> Result<Diagnosis, Stop> {
    let problem = &solution.referee.problem.clone();
    let objective = &problem.goal.objective;
    // A loop that beats one ratio says nothing of a larger one, nor does one under `avg`.
    let is_looping = solution.adam_can_pump() && !objective.is_ratio();
    if is_looping && problem.goal.measure == Measure::Sum {
        let poor = poor::losing_loop(solution, budget).found();
        return Ok(loop_in_words(solution, poor, budget));
    }
    let has_other_cause = is_looping && !objective.has_rivals();
    let effort = match (has_other_cause, is_patient) {
        (true, _) => POOR_INPUT_EFFORT / POOR_INPUT_SHARE_BESIDE_LOOP,
        (false, true) => POOR_INPUT_EFFORT * PATIENCE_WITH_DEADLINE,
        (false, false) => POOR_INPUT_EFFORT,
    };
    let doubt = match poor::find(solution, effort, budget) {
        Search::Found(poor) => {
            let diagnosis = Diagnosis::new(CauseKind::PoorInput, poor_story(problem, &poor));
            return Ok(Diagnosis { story: Some(poor.story), ..diagnosis });
        }
        Search::GaveUp(Stop::Cancelled) => return Err(Stop::Cancelled),
        Search::GaveUp(Stop::Size) if !is_patient => Some(Stop::Effort),
        Search::GaveUp(stop) => Some(stop),
        Search::Absent => None,
    };
    let no_poor_input = format!("No input is too poor: each meets `{objective}` with hindsight.");
    if has_other_cause {
        let mut diagnosis = loop_in_words(solution, None, budget);
        if doubt.is_none() && diagnosis.story.is_none() {
            diagnosis.cause.story += &format!(" {no_poor_input}");
        }
        return Ok(diagnosis);
    }
    let mut diagnosis = if doubt.is_none() {
        // That the best run keeps up with itself is no news.
        let story = if objective.has_rivals() {
            format!("No answer given in time keeps `{objective}` on every input.")
        } else {
            format!("{no_poor_input} But no answer given in time suits them all.")
        };
        Diagnosis::new(CauseKind::NoTimelyAnswer, story)
    } else {
        Diagnosis { doubt, ..Diagnosis::of(Cause::unclassified(problem)) }
    };
    if solution.adam_can_pump() && objective.is_ratio() {
        diagnosis.cause.story +=
            " No constant added to the bound would help, since Adam can repeat a losing loop.";
    }
    Ok(diagnosis.with_dilemma(solution, budget))
}

/// A losing loop, told by the input that it is if it does not depend on Eve's answers.
fn loop_in_words(solution: &mut Solution, poor: Option<PoorInput>, budget: &Budget) -> Diagnosis {
    let problem = &solution.referee.problem.clone();
    let poor = poor.or_else(|| poor::losing_loop_if_always_accepted(solution, budget).found());
    let Some(poor) = poor else { return losing_loop(problem) };
    let mut story = poor_story(problem, &poor);
    if problem.goal.measure == Measure::Sum {
        story +=
            " No bound would help, since Adam can repeat this losing loop as often as he likes.";
    }
    Diagnosis { story: Some(poor.story), ..Diagnosis::new(CauseKind::LosingLoop, story) }
}

fn poor_story(problem: &Problem, poor: &PoorInput) -> String {
    let Problem { model, goal } = problem;
    let word = |word: &Folded<String>| wording::word(model, &model.inputs, word);
    let letters = |letters: &[_]| word(&Folded::plain(&wording::names(model, letters)));
    let (Some(looped), Some(lap), Some(bound)) =
        (&poor.looped, &poor.story.lap, goal.objective.threshold())
    else {
        return format!(
            "Some input is too poor even with hindsight. The best that any outputs reach on {} is \
             {}, which misses `{}`.",
            word(&poor.input),
            brief(&poor.best),
            goal.objective
        );
    };
    let mut input = format!("{} all the time", letters(&looped.lap));
    if !looped.stem.is_empty() {
        input = format!("After {}, {input}", letters(&looped.stem));
    }
    if !looped.exit.is_empty() {
        input += &format!(", with {} at the end,", letters(&looped.exit));
    }
    let rate = &lap.weight / Number::from(lap.steps);
    let per_round = &rate * Number::from(model.kind.steps_per_round());
    let even = match poor.story.outputs {
        Outputs::AlwaysAccepted => {
            "even if Eve knows it, since she must be accepted after every round"
        }
        Outputs::WithHindsight | Outputs::Played => "even with hindsight",
    };
    if goal.measure == Measure::Sum {
        format!("{input} costs {} a round in the long run, {even}.", brief(&-per_round))
    } else if *bound <= Number::ZERO {
        format!("{input} costs too much, {even}: {}.", versus(problem, &-rate, &-bound, "allowed"))
    } else {
        format!("{input} earns too little, {even}: {}.", versus(problem, &rate, bound, "needed"))
    }
}

/// Such as "3 a step in the long run, where 2 is allowed".
fn versus(problem: &Problem, average: &Number, bound: &Number, verb: &str) -> String {
    let unit = problem.model.kind.step_noun();
    let mut text =
        format!("{} a {unit} in the long run, where {} is {verb}", brief(average), brief(bound));
    if let (Some(average), Some(bound)) = (problem.per_round(average), problem.per_round(bound)) {
        text += &format!(" (a round: {} against {})", brief(&average), brief(&bound));
    }
    text
}
