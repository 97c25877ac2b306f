//! What a newcomer is told before the first move: the task, its prospects, and what the gauge means.

use crate::model::number::brief;
use crate::model::{Kind, Measure, Objective, Player, Problem};

/// The introduction for a user who plays `side`, or both if `None`. `winner` wins from the start.
pub fn briefing(problem: &Problem, side: Option<Player>, winner: Option<Player>) -> String {
    let (moment, promise) = (moment(&problem.model.kind), promise(problem));
    let task = match side {
        Some(Player::Eve) => {
            format!("You are Eve: {} so that {moment} {promise}.", eves_part(&problem.model.kind))
        }
        Some(Player::Adam) => {
            format!("You are Adam: try to break Eve's promise that {moment} {promise}.")
        }
        None => format!("You play both sides. Eve promises that {moment} {promise}."),
    };
    let has_bound = problem.goal.objective.has_bound();
    let prospects = match (side, winner) {
        (Some(Player::Eve), Some(Player::Adam)) => " Adam can always foil that: see how.",
        (Some(Player::Adam), Some(Player::Eve)) if has_bound => {
            " She can always keep it: see how near you get."
        }
        (Some(Player::Adam), Some(Player::Eve)) => " She can always keep it: see how.",
        (Some(_), Some(_)) => " You can win.",
        (None, _) | (_, None) => "",
    };
    if has_bound { format!("{task}{prospects} {}", gauge(problem)) } else { task + prospects }
}

fn eves_part(kind: &Kind) -> &'static str {
    match kind {
        Kind::Spec(_) | Kind::Contract(_) => "answer Adam's inputs",
        Kind::Automaton => "pick a transition for each letter",
        Kind::Game => "move from the round vertices",
        Kind::Hidden(_) => "act on what little you see",
    }
}

fn moment(kind: &Kind) -> &'static str {
    match kind {
        Kind::Contract(_) => "in every critical state (◆)",
        Kind::Spec(_) | Kind::Automaton => "whenever the input is complete (◆)",
        Kind::Game | Kind::Hidden(_) => "at every critical vertex (◆)",
    }
}

/// The objective, as a clause.
fn promise(problem: &Problem) -> String {
    let (objective, measure) = (&problem.goal.objective, &problem.goal.measure);
    let total = match measure {
        Measure::Sum => "the sum of the weights",
        Measure::Avg => "the average weight",
        Measure::Dsum(_) => "the discounted sum",
    };
    let constant = objective.additive_part();
    let plus =
        if constant.is_zero() { String::new() } else { format!(", plus {}", brief(&constant)) };
    match objective {
        Objective::Boolean if problem.model.has_words() => "the play is in a final state".into(),
        Objective::Boolean => "any value will do".into(),
        Objective::Value { bound, strict } => {
            format!("{total} is {} {}", if *strict { "above" } else { "at least" }, brief(bound))
        }
        Objective::Rate { bound } => {
            format!("the long-run average weight is at least {}", brief(bound))
        }
        Objective::Best => format!("{total} is the best possible in hindsight"),
        Objective::Regret { bound, strict } => {
            let relation = if *strict { "less than" } else { "at most" };
            format!("{total} is {relation} {} below the best in hindsight", brief(bound))
        }
        Objective::Ratio { factor, .. } => {
            format!("the cost is at most {} times the least in hindsight{plus}", brief(factor))
        }
        Objective::GainRatio { factor, .. } => {
            format!("the best gain in hindsight is at most {} times Eve's{plus}", brief(factor))
        }
    }
}

fn gauge(problem: &Problem) -> String {
    let meaning = match (&problem.goal.measure, problem.goal.objective.threshold()) {
        (Measure::Dsum(_), _) => {
            return format!(
                "The gap is what Eve still lacks, in the weights of this {}; to win it must be as \
                 low as `needs` says.",
                problem.model.kind.step_noun()
            );
        }
        (Measure::Sum, Some(bound)) => format!("how far the sum is above {}", brief(bound)),
        (Measure::Avg, Some(bound)) => {
            format!(
                "how far the sum is ahead of {} a {}",
                brief(bound),
                problem.model.kind.step_noun()
            )
        }
        (Measure::Sum | Measure::Avg, None) => "how far Eve is within that limit".to_owned(),
    };
    format!("Energy is {meaning}; `needs` is the least that can win.")
}
