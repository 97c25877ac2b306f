//! A moment at which each answer of Eve's is beaten by an input of its own.

use super::countertrace::{self, Defeat, Opponent};
use crate::model::number::brief;
use crate::model::text::{listed, printable, quoted};
use crate::model::{Budget, Folded, LabelId, Model, Objective, Player, Stop};
use crate::play::Machine;
use crate::referee::Ending;

const MOST_MOVES: usize = 200;
const ANSWERS_TOLD: usize = 4;

/// A word in backticks: `aab` if all its letters are single characters, or else `ski ski`.
pub fn word(model: &Model, alphabet: &[LabelId], letters: &[LabelId]) -> String {
    let is_terse = letters.len() <= 12
        && alphabet.iter().all(|&letter| model.labels[letter].chars().count() == 1);
    let name = |letter: &LabelId| printable(&model.labels[*letter]).into_owned();
    match letters {
        [] => "the empty word".to_owned(),
        _ if is_terse => format!("`{}`", letters.iter().map(name).collect::<String>()),
        _ => format!("`{}`", Folded::from_items(letters).describe(name)),
    }
}

/// Such as "After the input `a`, answering `c` loses 4 on `aaab` and answering `d` loses 4 on `ab`."
pub fn tell(machine: &mut Machine, budget: &Budget) -> Result<Option<String>, Stop> {
    let referee = machine.solution.referee.clone();
    let model = referee.model();
    let (mut position, mut inputs, mut outputs) = (referee.start(), Vec::new(), Vec::new());
    let mut had_choice = false;
    while inputs.len() < MOST_MOVES && referee.ending(&position).is_none() {
        let Some(input) = machine.best_attack(&position, budget)? else { break };
        inputs.push(input);
        position = referee.after(&position, input);
        debug_assert_eq!(position.turn, Player::Eve);
        let answers = referee.distinct_moves(&position);
        let mut defeats = Vec::new();
        for &answer in answers.iter().filter(|_| answers.len() > 1) {
            let Some(defeat) = countertrace::search(
                &referee,
                &referee.after(&position, answer),
                Opponent::Online,
                budget,
            )?
            else {
                break;
            };
            defeats.push((answer, defeat));
        }
        // Go on with the first answer that no single input beats: its dilemma comes later.
        if let Some(&answer) = answers.get(defeats.len()) {
            had_choice |= answers.len() > 1;
            outputs.push(answer);
            position = referee.after(&position, answer);
            continue;
        }
        let fate = |(answer, Defeat { inputs: rest, ending }): &(LabelId, Defeat)| {
            let whole = word(model, &model.inputs, &[&inputs[..], rest].concat());
            format!(
                "answering {} {} on {whole}",
                quoted(&model.labels[*answer]),
                fate(&referee.problem.goal.objective, ending)
            )
        };
        let earlier = if had_choice {
            format!(" and the answers {}", word(model, &model.outputs, &outputs))
        } else {
            String::new()
        };
        let fates = listed(defeats.iter().map(fate), ANSWERS_TOLD);
        return Ok(Some(format!(
            "After the input {}{earlier}, {fates}.",
            word(model, &model.inputs, &inputs)
        )));
    }
    Ok(None)
}

fn fate(objective: &Objective, ending: &Ending) -> String {
    match (ending, objective) {
        (Ending::Violated { value, best: Some(best), .. }, Objective::Ratio { .. }) => {
            format!("costs {} where {} would do", brief(&-value), brief(&-best))
        }
        (Ending::Violated { value, best: Some(best), .. }, _) => {
            format!("loses {}", brief(&(best - value)))
        }
        (Ending::Violated { value, .. }, _) => format!("reaches only {}", brief(value)),
        _ => "is rejected".to_owned(),
    }
}
