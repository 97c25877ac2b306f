//! What a newcomer is told before the first move: the task, its prospects, and what the gauge means.

use crate::model::number::brief;
use crate::model::{Kind, Measure, Objective, Player, Problem};

/// The introduction for a user who plays `side`, or both if `None`. `winner` wins from the start.
pub fn briefing(problem: &Problem, side: Option<Player>, winner: Option<Player>) -> String {
    let (kind, promise) = (&problem.model.kind, promise(problem));
    let task = match side {
        Some(Player::Eve) => {
            format!("You are Eve: {} so that {promise}.", eves_part(kind))
        }
        Some(Player::Adam) if kind.is_contract() => {
            format!(
                "You are Adam: within the assumptions, try to break Eve's promise that {promise}."
            )
        }
        Some(Player::Adam) => {
            format!("You are Adam: try to break Eve's promise that {promise}.")
        }
        None => format!("You play both sides. Eve promises that {promise}."),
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

/// All that Eve must achieve, as a clause.
fn promise(problem: &Problem) -> String {
    let (model, objective) = (&problem.model, &problem.goal.objective);
    let demand = match objective.rate() {
        Some(_) => demand(problem),
        None => format!("{} {}", moment(&model.kind), demand(problem)),
    };
    if !model.kind.is_contract() {
        return demand;
    }
    let contract = model.rules.as_ref().and_then(|rules| rules.file().contract.as_ref());
    let safety = match contract {
        Some(contract) if contract.always.is_empty() => "some rule always applies",
        Some(_) | None => "the guarantees always hold",
    };
    if objective.has_bound() { format!("{safety}, and {demand}") } else { safety.to_owned() }
}

/// The objective, as a clause.
fn demand(problem: &Problem) -> String {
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
            let step = problem.model.kind.step_noun();
            format!("in the long run a {step} is worth at least {} on average", brief(bound))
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
    if problem.goal.objective.rate().is_some() {
        return "The credit is how far the sum falls behind that; Eve wins if it stays bounded."
            .to_owned();
    }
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
