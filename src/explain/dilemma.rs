//! A moment at which each answer of Eve's is beaten by an input of its own, whatever she says later.

use indexmap::IndexMap;

use super::effort::Effort;
use super::limits::{ANSWERS_TOLD, DILEMMA_EFFORT, LATEST_DILEMMA_ROUNDS};
use super::plays::Adam;
use super::survivors::{self, Judged};
use super::wording::{names, word};
use crate::check::{self, Replayed};
use crate::model::number::brief;
use crate::model::text::{listed, quoted};
use crate::model::{Budget, Folded, LabelId, Model, Search, Stop};
use crate::referee::{Position, Referee};
use crate::synth::Solution;

/// Such as "After the input `a`, answering `c` loses 4 on `aaab` and answering `d` loses 4 on `ab`."
/// It follows one play only, so it never proves that there is no such moment.
pub fn find(solution: &mut Solution, budget: &Budget) -> Search<String> {
    Search::incomplete(follow(solution, budget))
}

/// The inputs and outputs so far. At Eve's turn there is one input more.
#[derive(Default)]
struct Past {
    inputs: Vec<LabelId>,
    outputs: Vec<LabelId>,
    /// Whether Eve could have given other outputs.
    had_choice: bool,
}

fn follow(solution: &mut Solution, budget: &Budget) -> Result<Option<String>, Stop> {
    let referee = solution.referee.clone();
    let (mut adam, effort) = (Adam::new(solution), &mut Effort::new(DILEMMA_EFFORT));
    let (mut position, mut past) = (referee.start(), Past::default());
    'rounds: while past.inputs.len() < LATEST_DILEMMA_ROUNDS && referee.ending(&position).is_none()
    {
        let Some(input) = adam.attack(&position, budget)? else { break };
        past.inputs.push(input);
        position = referee.after(&position, input);
        let answers = referee.distinct_moves(&position);
        let mut defeats = Vec::new();
        for &answer in &answers {
            let next = referee.after(&position, answer);
            let mut defeat = None;
            if answers.len() > 1 {
                // One answer must not use up the effort of those that follow.
                let allowed = effort.left() / 4;
                let share = &mut Effort::new(allowed);
                defeat = survivors::defeat(adam.solution, &next, Judged::AtTheEnd, share, budget)
                    .found();
                effort.spend(1 + allowed - share.left())?;
            }
            let Some(rest) = defeat else {
                // No single input is known to beat this answer, so its dilemma comes later.
                past.had_choice |= answers.len() > 1;
                past.outputs.push(answer);
                position = next;
                continue 'rounds;
            };
            defeats.push((answer, next, rest));
        }
        return tell(&referee, &past, &defeats, budget);
    }
    Ok(None)
}

/// An answer, the position after it, and the inputs that then beat every run.
type Defeat = (LabelId, Position, Vec<LabelId>);

fn tell(
    referee: &Referee,
    past: &Past,
    defeats: &[Defeat],
    budget: &Budget,
) -> Result<Option<String>, Stop> {
    let model = referee.model();
    let spelled = |alphabet, letters: &[LabelId]| {
        word(model, alphabet, &Folded::plain(&names(model, letters)))
    };
    let mut answers_by_fate = IndexMap::<_, Vec<_>>::new();
    for defeat in defeats {
        let Some(fate) = fate(referee, past, defeat, budget)? else { return Ok(None) };
        let whole = spelled(&model.inputs, &[&past.inputs[..], &defeat.2].concat());
        let answers = answers_by_fate.entry(format!("{fate} on {whole}")).or_default();
        answers.push(quoted(&model.labels[defeat.0]));
    }
    let fates = answers_by_fate.into_iter().map(|(fate, answers)| match &answers[..] {
        [only] => format!("answering {only} {fate}"),
        _ => format!("each of {} {fate}", listed(answers, ANSWERS_TOLD)),
    });
    let mut moment = format!("After the input {}", spelled(&model.inputs, &past.inputs));
    if past.had_choice {
        moment += &format!(" and the answers {}", spelled(&model.outputs, &past.outputs));
    }
    Ok(Some(format!("{moment}, {}.", listed(fates, ANSWERS_TOLD))))
}

/// How the best run after an answer fails, by `check`. `None` if it does not.
fn fate(
    referee: &Referee,
    past: &Past,
    (answer, after, rest): &Defeat,
    budget: &Budget,
) -> Result<Option<String>, Stop> {
    let (problem, model) = (&referee.problem, referee.model());
    let (measure, objective) = (&problem.goal.measure, &problem.goal.objective);
    let inputs = names(model, &[&past.inputs[..], rest].concat());
    let mut best_rest = None;
    if let Some(initial) = after.at() {
        let from_here = Model { initial, ..model.clone() };
        best_rest =
            check::hindsight(&from_here, measure, &Folded::plain(&names(model, rest)), budget)?;
    }
    let Some(best_rest) = best_rest else {
        let is_in_domain =
            check::hindsight(model, measure, &Folded::plain(&inputs), budget)?.is_some();
        return Ok(is_in_domain.then(|| "is rejected".to_owned()));
    };
    let mut outputs = names(model, &[&past.outputs[..], &[*answer]].concat());
    outputs.extend(best_rest.outputs.ok_or(Stop::Size)?.items().cloned());
    let moves: Vec<_> = inputs.into_iter().zip(outputs).flat_map(<[_; 2]>::from).collect();
    let Replayed::Legal(end) = check::replay(problem, &Folded::plain(&moves), budget)? else {
        return Ok(None);
    };
    let (true, Some(value), Some(best)) = (end.is_violated, end.value, end.best) else {
        return Ok(None);
    };
    Ok(Some(if objective.speaks_of_costs() {
        format!("costs {} where {} would do", brief(&-value), brief(&-best))
    } else if objective.is_ratio() {
        format!("earns {} where {} was possible", brief(&value), brief(&best))
    } else if objective.has_rivals() {
        format!("loses {}", brief(&(best - value)))
    } else {
        format!("reaches only {}", brief(&value))
    }))
}
