//! The cause of a loss.

use super::phrases;
use crate::explain::cause::Cause;
use crate::explain::poor::{PoorInput, RepeatedInput};
use crate::explain::story::Outputs;
use crate::model::number::brief;
use crate::model::text::quoted;
use crate::model::{Measure, Number, Problem};

/// Two or three sentences.
pub fn sentences(cause: &Cause, problem: &Problem) -> String {
    let Problem { model, goal } = problem;
    let (objective, start) = (&goal.objective, quoted(&model.vertices[model.initial]));
    let no_poor_input = format!("No input is too poor: each meets `{objective}` with hindsight.");
    let lead = match cause {
        Cause::MustGuess => {
            "Eve must guess the future just to stay accepted, so no weight or bound can help."
                .into()
        }
        Cause::StrictBound => format!(
            "Only the strictness of the bound fails: `{}` is realizable, but Adam can hold Eve to \
             exactly that bound.",
            objective.with_strictness(false)
        ),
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
