//! Outcomes, told in sentences.

use super::{Dropout, History, assumed};
use crate::model::number::{brief, with_decimal};
use crate::model::text::quoted;
use crate::model::{
    LabelId, Model, Number, Player, Problem, Rejection, Search, SettingNames, Stop,
};
use crate::referee::{Ending, Position, Referee};
use crate::synth::{IgnoredInput, IgnoredWord, may_ignore_inputs};

/// How the play has ended at the cursor, if it has. `listener` is the side that is called "you".
pub fn ending(history: &History, listener: Option<Player>) -> Option<String> {
    let (referee, position, ending) = (&*history.referee, history.position(), history.ending()?);
    let eves = if listener == Some(Player::Eve) { "your" } else { "Eve's" };
    let wins = match ending.winner() {
        winner if listener == Some(winner) => "You win".to_owned(),
        winner => format!("{winner} wins"),
    };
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
        Ending::Rejected(rejection) if referee.model().kind.is_contract() => {
            breach(referee.model(), *rejection)
        }
        Ending::Rejected(rejection) => {
            let why = rejection.reason(referee.model());
            format!("this input is in the domain, but {eves} pair is not accepted: {why}")
        }
        Ending::LeftDomain => return Some(format!("{wins} by default, {}", left_domain(history))),
        Ending::Exhausted => {
            let best = referee.best(position).unwrap_or_default().reduced();
            let needed = referee.problem.goal.objective.required(&best);
            let needed = needed.map(|needed| format!(", {}", requirement(referee, &needed)));
            let story = format!(
                "{eves} pair is accepted and worth {own_value}{}, and no longer input is in the \
                 domain",
                needed.unwrap_or_default()
            );
            match unserved_next_input(referee, position) {
                Some(rest) => return Some(format!("{wins} by default: {story}. {rest}")),
                None => story,
            }
        }
        Ending::NoInputAllowed => {
            return Some(format!("{wins} by default: {}", no_input_left(referee, position)));
        }
        Ending::DeadEnd => format!(
            "the play is over at a dead end, worth {own_value}, and no critical moment failed"
        ),
    };
    Some(format!("{wins}: {story}."))
}

/// How Eve has failed a contract.
fn breach(model: &Model, rejection: Rejection) -> String {
    let why = rejection.reason(model);
    match rejection {
        Rejection::NoTransition { from, .. } if model.arena.edges(from).is_empty() => {
            format!("this input is allowed, and no output answers it: {why}")
        }
        Rejection::NoTransition { .. } => format!("this output is not allowed here: {why}"),
        Rejection::Broken(_) | Rejection::NotFinal(_) => why,
    }
}

/// Why the input at the cursor begins no word of the domain, and what to do if that is not meant.
fn left_domain(history: &History) -> String {
    let referee = &*history.referee;
    let advice = match may_ignore_inputs(referee.model()) {
        true => format!(" {}", IgnoredInput::ADVICE),
        false => String::new(),
    };
    let dropout = history.node(history.current()).origin.and_then(|(parent, input)| {
        Dropout::of(referee, &history.node(parent).position, input, history.position())
    });
    const UNSERVED: &str = "as no outputs could have served this input, which leaves the domain";
    match dropout {
        Some(dropout) if dropout.is_forbidden => {
            dropout.explained(referee, "as this input leaves the domain") + "."
        }
        Some(dropout) => format!("{}.{advice}", dropout.explained(referee, UNSERVED)),
        None if history.cursor() == 0 => format!("as the domain is empty.{advice}"),
        None => format!("{UNSERVED}.{advice}"),
    }
}

/// Where the domain has no longer input: one that drops out without the file saying so, and advice.
fn unserved_next_input(referee: &Referee, position: &Position) -> Option<String> {
    if !may_ignore_inputs(referee.model()) {
        return None;
    }
    let forbidden = referee.model().rules.as_ref()?.forbidden_inputs(position.at()?);
    let is_open = |input: &&LabelId| forbidden.binary_search(input).is_err();
    let &input = referee.model().inputs.iter().find(is_open)?;
    let dropout = Dropout::of(referee, position, input, &referee.after(position, input))?;
    let clause = format!("No outputs could serve {} next", quoted(&referee.model().labels[input]));
    Some(format!("{}. {}", dropout.explained(referee, &clause), IgnoredInput::ADVICE))
}

fn no_input_left(referee: &Referee, position: &Position) -> String {
    let first = assumed::ruled_out(referee, position).into_iter().next();
    let example = first
        .map(|input| format!(" For instance, {}.", assumed::refusal(referee, position, input)));
    format!(
        "the assumptions leave Adam no input, so nothing more is asked of Eve.{} If he should be \
         able to go on, weaken them.",
        example.unwrap_or_default()
    )
}

/// Why the objective has to hold at `position`, and what was reached there.
fn failed_moment(referee: &Referee, position: &Position, value: &str, eves: &str) -> String {
    let model = referee.model();
    if model.kind.is_contract() {
        let state = if position.clock.steps == 0 { "the start" } else { "this state" };
        return format!("{state} is critical, {eves} play is worth {value}");
    }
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

/// The outcome of a search for an ignored input, apart from its model.
pub fn in_words(found: &Result<Option<IgnoredInput>, Stop>, model: &Model) -> Search<IgnoredWord> {
    match found {
        Ok(Some(it)) => Search::Found(IgnoredWord {
            letters: it.letters(model),
            description: it.describe(model),
        }),
        Ok(None) => Search::Absent,
        Err(stop) => Search::GaveUp(*stop),
    }
}

/// The note that comes with a yes, unless no input drops out. `names` are the front end's.
pub fn ignored_input(found: &Search<IgnoredWord>, names: &SettingNames) -> Option<String> {
    match found {
        Search::Found(word) => Some(format!("{} {}", word.description, IgnoredInput::ADVICE)),
        Search::Absent => None,
        Search::GaveUp(stop) => {
            let reason = stop.with_remedy(names);
            Some(format!("Whether an input drops out is not known, because {reason}."))
        }
    }
}

/// A warning if the objective never has to hold.
pub fn vacuity(model: &Model) -> Option<&'static str> {
    if !model.is_vacuous() {
        None
    } else if model.kind.is_contract() {
        Some("No critical state can be reached, so the objective is never judged.")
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
        Ending::Rejected(rejection) if problem.model.kind.is_contract() => {
            rejection.reason(&problem.model)
        }
        Ending::Rejected(rejection) => format!("rejected: {}", rejection.reason(&problem.model)),
        Ending::LeftDomain | Ending::NoInputAllowed => "Eve wins by default".to_owned(),
        Ending::Exhausted | Ending::DeadEnd => "Eve wins".to_owned(),
    }
}
