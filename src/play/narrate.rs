//! Outcomes, told in sentences.

use crate::model::number::{brief, with_decimal};
use crate::model::text::quoted;
use crate::model::{Model, Number, Objective, Player};
use crate::synth::{Ending, Position, Referee};

/// `listener` is the side that is called "you".
pub fn ending(
    referee: &Referee,
    position: &Position,
    ending: &Ending,
    listener: Option<Player>,
) -> String {
    let model = referee.model();
    let eves = if listener == Some(Player::Eve) { "your" } else { "Eve's" };
    let winner = if listener == Some(ending.winner()) {
        "You win".to_owned()
    } else {
        format!("{} wins", ending.winner())
    };
    let own_value = with_decimal(&referee.value(position, &position.total));
    let story = match ending {
        Ending::Violated { value, best, needed } => {
            let (value, needed) = (with_decimal(value), requirement(referee, needed));
            let worst = referee.critical_runs(position).min_by_key(|run| &run.total);
            let hindsight = best
                .as_ref()
                .map(|best| format!(", other outputs reach {}", with_decimal(best)))
                .unwrap_or_default();
            let place = quoted(
                &model.vertices[worst.map(|run| run.at).or(position.at).unwrap_or(model.initial)],
            );
            match worst {
                _ if model.has_words() => format!(
                    "this input is in the domain, {eves} pair is worth {value}{hindsight}, and {needed}"
                ),
                Some(run) if (Some(run.at), &run.total) != (position.at, &position.total) => {
                    format!(
                        "a path that looks the same to Eve reaches the critical vertex {place} with value {value}, and {needed}"
                    )
                }
                _ => format!("{place} is critical, the play is worth {value}, and {needed}"),
            }
        }
        Ending::Rejected => format!("this input is in the domain, but {eves} pair is not accepted"),
        Ending::LeftDomain => {
            "no word of the domain starts with this input, so nothing more is asked of Eve"
                .to_owned()
        }
        Ending::Exhausted => {
            let best = referee.best(position);
            let needed =
                referee.problem.goal.objective.required(best.as_ref().unwrap_or(&Number::ZERO));
            let needed = needed
                .map(|needed| format!(", {}", requirement(referee, &needed)))
                .unwrap_or_default();
            format!(
                "{eves} pair is accepted and worth {own_value}{needed}, and no longer input is in the domain"
            )
        }
        Ending::DeadEnd => format!(
            "the play is over at a dead end, worth {own_value}, and no critical moment failed"
        ),
    };
    format!("{winner}: {story}.")
}

fn requirement(referee: &Referee, needed: &Number) -> String {
    let relation = if referee.rule.strict { "more than" } else { "at least" };
    format!("{relation} {} was needed", with_decimal(needed))
}

/// A warning if nothing is ever asked of Eve.
pub fn vacuity(model: &Model) -> Option<&'static str> {
    model.is_vacuous().then_some(match model.has_words() {
        true => "The win is vacuous: the domain is empty, because no final state can be reached.",
        false => "The win is vacuous: no critical vertex can be reached.",
    })
}

/// A violation in a few words, for tables and trees.
pub fn shortfall(objective: &Objective, ending: &Ending) -> String {
    match ending {
        Ending::Violated { value, best: Some(best), .. }
            if matches!(objective, Objective::Ratio { .. }) =>
        {
            format!("costs {}, the least cost is {}", brief(&-value), brief(&-best))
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
        Ending::Rejected => "in the domain, but rejected".to_owned(),
        _ => "Eve wins".to_owned(),
    }
}
