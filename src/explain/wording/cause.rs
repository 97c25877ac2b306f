//! The cause of a loss.

use super::{failure, phrases};
use crate::explain::cause::Cause;
use crate::explain::poor::{PoorInput, RepeatedInput};
use crate::explain::story::Outputs;
use crate::model::number::brief;
use crate::model::text::{counted, quoted};
use crate::model::{Measure, Number, Objective, Problem, Search};

const CANNOT_STAY_ACCEPTED: &str = "Eve cannot even stay accepted, so no weight or bound can help.";

/// Two or three sentences.
pub fn sentences(cause: &Cause, problem: &Problem) -> String {
    let Problem { model, goal } = problem;
    let (objective, start) = (&goal.objective, quoted(&model.vertices[model.initial]));
    let no_poor_input = format!("No input is too poor: each meets `{objective}` with hindsight.");
    if model.kind.is_contract()
        && let Some(sentences) = too_tight(cause, problem)
    {
        return format!(
            "Eve can keep every guarantee: it is the objective that fails. {sentences}"
        );
    }
    let forced = |rounds| {
        format!(
            "Whatever the weights are, Adam can force a broken guarantee, or an input without an \
             answer, within {}.",
            counted(rounds, "round")
        )
    };
    let lead = match cause {
        Cause::FatalInput(fatal) => failure::fatal_cause(fatal, model),
        Cause::MustWatch { rounds } => format!(
            "{} No single input beats every controller, so he must watch Eve and reply to what she \
             does.",
            forced(rounds)
        ),
        Cause::Unsafe { rounds } => {
            format!(
                "{} That is proved. Whether one fixed input is enough for him is not known, as that search gave up.",
                forced(rounds)
            )
        }
        Cause::RateTooHigh => rate_too_high(objective),
        Cause::MustGuess(Search::Absent) => {
            "Eve must guess the future just to stay accepted, so no weight or bound can help."
                .into()
        }
        Cause::MustGuess(Search::Found(input)) => format!(
            "{CANNOT_STAY_ACCEPTED} Nor would it help to know the letters in advance: whatever she \
             answers to {}, she is rejected after some round at which other answers are accepted.",
            phrases::word(model, &model.inputs, input)
        ),
        Cause::MustGuess(Search::GaveUp(_)) => CANNOT_STAY_ACCEPTED.into(),
        Cause::StrictBound => strict_bound(objective),
        Cause::EmptyWord => format!(
            "The empty word already fails, before any move. The initial state {start} is final, so \
             it is in the domain, and its value 0 misses `{objective}`."
        ),
        Cause::EmptyPlay => format!(
            "The play fails before any move. The initial vertex {start} is critical, and the \
             value 0 of the empty play misses `{objective}`."
        ),
        Cause::LosingLoop { .. } => losing_loop(&goal.measure),
        Cause::LosingInput(poor) | Cause::PoorInput(poor) => poor_input(problem, poor),
        // The best run has no regret on any input, so with rivals that is not worth saying.
        Cause::NoTimelyAnswer { .. } if objective.has_rivals() => {
            format!("No answer given in time keeps `{objective}` on every input.")
        }
        Cause::NoTimelyAnswer { .. } => {
            format!("{no_poor_input} But no answer given in time suits them all.")
        }
        Cause::HiddenInformation => format!(
            "Eve could keep `{objective}` if she saw the vertices, but no action suits all those \
             that look alike."
        ),
        Cause::ForcedPath => format!(
            "Whatever Eve does, Adam can force the play onto a critical vertex where `{objective}` fails."
        ),
        Cause::Unclassified { .. } if model.kind.is_contract() => {
            "Adam wins this contract whatever Eve does.".to_owned()
        }
        Cause::Unclassified { .. } => format!("Adam can break `{objective}` whatever Eve does."),
    };
    let addition = match cause {
        Cause::LosingLoop { is_no_input_poor: true } => &no_poor_input,
        Cause::LosingInput(_) if goal.measure == Measure::Sum => {
            "No bound would help, since Adam can repeat this losing loop as often as he likes."
        }
        Cause::NoTimelyAnswer { beats_every_constant: true }
        | Cause::Unclassified { beats_every_constant: true } => {
            "No constant added to the bound would help, since Adam can repeat a losing loop."
        }
        _ => return lead,
    };
    format!("{lead} {addition}")
}

/// The cause in a contract's terms, if it is one that only a safe contract has.
fn too_tight(cause: &Cause, Problem { goal, .. }: &Problem) -> Option<String> {
    let objective = &goal.objective;
    Some(match cause {
        Cause::StrictBound => strict_bound(objective),
        Cause::EmptyPlay => format!(
            "It is judged at the start too, where the value 0 of the empty play misses `{objective}`."
        ),
        Cause::LosingLoop { .. } => losing_loop(&goal.measure),
        Cause::RateTooHigh => rate_too_high(objective),
        Cause::ForcedPath => format!(
            "However she keeps them, Adam can force a moment at which `{objective}` is judged and fails."
        ),
        _ => return None,
    })
}

fn strict_bound(objective: &Objective) -> String {
    format!(
        "Only the strictness of the bound fails: `{}` is realizable, but Adam can hold Eve to \
         exactly that bound.",
        objective.with_strictness(false)
    )
}

fn rate_too_high(objective: &Objective) -> String {
    format!("Adam can force lap after lap that misses `{objective}`, so no credit is enough.")
}

fn losing_loop(measure: &Measure) -> String {
    let consequence = match measure {
        Measure::Sum => "No bound would help, since he can go round as often as he likes.",
        Measure::Avg | Measure::Dsum(_) => "It holds her average under the bound in the long run.",
    };
    format!("Adam can repeat a losing loop, and Eve has no safe way out. {consequence}")
}

fn poor_input(problem: &Problem, poor: &PoorInput) -> String {
    let Problem { model, goal } = problem;
    let letters = |letters: &[_]| phrases::letters(model, &model.inputs, letters);
    let (Some(RepeatedInput { lasso, exit }), Some(lap), Some(bound)) =
        (&poor.repeated, &poor.story.lap, goal.objective.threshold())
    else {
        return format!(
            "Some input is too poor even with hindsight. The best that any outputs reach on {} is \
             {}, which misses `{}`.",
            phrases::word(model, &model.inputs, &poor.input),
            brief(&poor.best),
            goal.objective
        );
    };
    let mut input = format!("{} all the time", letters(&lasso.cycle));
    if !lasso.prefix.is_empty() {
        input = format!("After {}, {input}", letters(&lasso.prefix));
    }
    if !exit.is_empty() {
        input += &format!(", with {} at the end,", letters(exit));
    }
    let rate = lap.average();
    let per_round = &rate * Number::from(model.kind.steps_per_round());
    let even = match poor.story.outputs {
        Outputs::AlwaysAccepted => {
            "even if Eve knows it, since she must be accepted after every round"
        }
        _ => "even with hindsight",
    };
    if goal.measure == Measure::Sum {
        format!("{input} costs {} a round in the long run, {even}.", brief(&-per_round))
    } else if *bound <= Number::ZERO {
        format!("{input} costs too much, {even}: {}.", phrases::versus(problem, &rate, bound))
    } else {
        format!("{input} earns too little, {even}: {}.", phrases::versus(problem, &rate, bound))
    }
}
