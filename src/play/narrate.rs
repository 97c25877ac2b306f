//! Outcomes, told in sentences.

use crate::model::number::{brief, with_decimal};
use crate::model::text::quoted;
use crate::model::{Model, Number, Player, Problem};
use crate::referee::{Ending, Position, Referee};

/// The end of a play in one sentence. `listener` is the side that is called "you".
pub fn ending(
    referee: &Referee,
    position: &Position,
    ending: &Ending,
    listener: Option<Player>,
) -> String {
    let eves = if listener == Some(Player::Eve) { "your" } else { "Eve's" };
    let own_value = referee.own_value(position).unwrap_or_default().with_decimal();
    let story = match ending {
        Ending::Violated { value, best, needed } => {
            let moment = failed_moment(referee, position, &with_decimal(value), eves);
            let hindsight =
                best.as_ref().map(|best| format!(", other outputs reach {}", with_decimal(best)));
            format!(
                "{moment}{}, and {}",
                hindsight.unwrap_or_default(),
                requirement(referee, needed)
            )
        }
        Ending::Rejected(rejection) => {
            let why = rejection.reason(referee.model());
            format!("this input is in the domain, but {eves} pair is not accepted: {why}")
        }
        Ending::LeftDomain => {
            "no word of the domain starts with this input, so nothing more is asked of Eve".into()
        }
        Ending::Exhausted => {
            let best = referee.best(position).unwrap_or_default().reduced();
            let needed = referee.problem.goal.objective.required(&best);
            let needed = needed.map(|needed| format!(", {}", requirement(referee, &needed)));
            format!(
                "{eves} pair is accepted and worth {own_value}{}, and no longer input is in the \
                 domain",
                needed.unwrap_or_default()
            )
        }
        Ending::NoInputAllowed => "the assumptions leave Adam no input".into(),
        Ending::DeadEnd => format!(
            "the play is over at a dead end, worth {own_value}, and no critical moment failed"
        ),
    };
    if listener == Some(ending.winner()) {
        format!("You win: {story}.")
    } else {
        format!("{} wins: {story}.", ending.winner())
    }
}

/// Why the objective has to hold at `position`, and what was reached there.
fn failed_moment(referee: &Referee, position: &Position, value: &str, eves: &str) -> String {
    let model = referee.model();
    if model.has_words() && position.clock.steps == 0 {
        return format!("the empty input is in the domain, it is worth {value}");
    }
    if model.has_words() {
        return format!("this input is in the domain, {eves} pair is worth {value}");
    }
    let failed = referee.decisive_run(position).or(position.run());
    let failed = failed.expect("the token of a game is always somewhere");
    let place = quoted(&model.vertices[failed.at]);
    if Some(failed) == position.run() {
        format!("{place} is critical, the play is worth {value}")
    } else {
        format!(
            "a path that looks the same to Eve reaches the critical vertex {place} with value {value}"
        )
    }
}

fn requirement(referee: &Referee, needed: &Number) -> String {
    let relation = if referee.rule.strict { "more than" } else { "at least" };
    format!("{relation} {} was needed", with_decimal(needed))
}

/// Says that a hidden game has passed a critical moment, if `position` is one.
pub fn passed_moment(referee: &Referee, position: &Position, round: usize) -> Option<String> {
    let worst = referee.decisive_run(position)?;
    let value = referee.value(&position.clock, &worst.total);
    let needed = referee.problem.goal.objective.threshold()?;
    Some(format!(
        "Eve passed a critical moment in round {round}: at worst the play was worth {} at {}, and {}.",
        value.with_decimal(),
        quoted(&referee.model().vertices[worst.at]),
        requirement(referee, needed)
    ))
}

/// A warning if nothing is ever asked of Eve.
pub fn vacuity(model: &Model) -> Option<&'static str> {
    if !model.is_vacuous() {
        None
    } else if model.has_words() {
        Some("The win is vacuous: the domain is empty, because no final state can be reached.")
    } else {
        Some("The win is vacuous: no critical vertex can be reached.")
    }
}

/// A violation in a few words, for tables and trees.
pub fn shortfall(problem: &Problem, ending: &Ending) -> String {
    let objective = &problem.goal.objective;
    match ending {
        Ending::Violated { value, best: Some(best), .. } if objective.speaks_of_costs() => {
            format!("costs {}, the least cost is {}", brief(&-value), brief(&-best))
        }
        Ending::Violated { value, best: Some(best), .. } if objective.is_ratio() => {
            format!("worth {}, the best is {}", brief(value), brief(best))
        }
        Ending::Violated { value, best: Some(best), .. } => {
            format!(
                "worth {}, the best is {}: regret {}",
                brief(value),
                brief(best),
                brief(&(best - value))
            )
        }
        Ending::Violated { value, needed, .. } => {
            format!(
                "worth {}, needs >{} {}",
                brief(value),
                if objective.is_strict() { "" } else { "=" },
                brief(needed)
            )
        }
        Ending::Rejected(rejection) => format!("rejected: {}", rejection.reason(&problem.model)),
        Ending::LeftDomain | Ending::Exhausted | Ending::DeadEnd | Ending::NoInputAllowed => {
            "Eve wins".to_owned()
        }
    }
}
