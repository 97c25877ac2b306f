//! A moment at which Adam beats every answer.

use super::line::{Line, Link};
use super::phrases::letters;
use crate::explain::dilemma::{Dilemma, Horn, Past};
use crate::explain::limits::ITEMS_LISTED;
use crate::model::number::brief;
use crate::model::text::{counted, listed, quoted};
use crate::model::{Model, Problem};

/// Such as "After the input `a`, Adam beats every answer."
pub fn moment(past: &Past, model: &Model) -> String {
    let mut moment = format!("After the input {}", letters(model, &model.inputs, &past.inputs));
    if past.had_choice {
        moment += &format!(" and the answers {}", letters(model, &model.outputs, &past.outputs));
    }
    format!("{moment}, Adam beats every answer.")
}

/// A line for each horn, and one for the other answers.
pub fn lines(dilemma: &Dilemma, problem: &Problem) -> Vec<Line> {
    let line = |(index, horn)| Line::item(sentence(horn, problem), 2).linked(Link::Horn(index));
    let mut lines: Vec<_> = dilemma.horns.iter().enumerate().map(line).collect();
    if dilemma.other_answers > 0 {
        let others = counted(dilemma.other_answers, "more answer");
        lines.push(Line::item(format!("He beats {others} in other ways."), 2));
    }
    lines
}

/// Such as "Answering `c` has regret 4 if `aab` follows."
fn sentence(horn: &Horn, problem: &Problem) -> String {
    let model = &problem.model;
    let lead = if horn.answers.len() == 1 { "Answering" } else { "Each of" };
    let answers = horn.answers.iter().map(|&answer| quoted(&model.labels[answer]));
    let when = match &horn.continuation[..] {
        [] => "at once".to_owned(),
        inputs => format!("if {} follows", letters(model, &model.inputs, inputs)),
    };
    format!("{lead} {} {}.", listed(answers, ITEMS_LISTED), failure(horn, &when, problem))
}

fn failure(horn: &Horn, when: &str, problem: &Problem) -> String {
    let (objective, end) = (&problem.goal.objective, &horn.loss.end);
    if let Some(rejection) = end.rejection {
        let run = if horn.has_other_runs { "on a longest run, " } else { "" };
        return format!("is rejected {when}: {run}{}", rejection.reason(&problem.model));
    }
    let (value, best) = end.value.as_ref().zip(end.best.as_ref()).expect("the pair is accepted");
    if objective.speaks_of_costs() {
        format!("costs {} where {} would do {when}", brief(&-value), brief(&-best))
    } else if objective.is_ratio() {
        format!("earns {} where {} was possible {when}", brief(value), brief(best))
    } else if objective.has_rivals() {
        format!("has regret {} {when}", brief(&(best - value)))
    } else {
        format!("reaches only {} {when}", brief(value))
    }
}
