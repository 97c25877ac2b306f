//! A moment at which each answer of Eve's is beaten by an input of its own, whatever she says later.

use std::cmp::Reverse;

use indexmap::IndexMap;

use super::letters::names;
use super::limits::{ITEMS_LISTED, QUICK_SEARCH_WORK};
use super::plays::{Adam, Loss, loss_if_any, standing};
use super::survivors::{self, Judged};
use crate::check;
use crate::model::{Budget, Folded, LabelId, Model, Problem, Stop, VertexId};
use crate::referee::{Position, Referee};
use crate::synth::Solution;

/// A dilemma that comes later than this is not worth telling.
const LATEST_ROUND: usize = 200;

#[derive(Clone, Debug)]
pub struct Dilemma {
    pub past: Past,
    /// There is at least one.
    pub horns: Vec<Horn>,
    /// How many answers no horn names.
    pub other_answers: usize,
}

/// The inputs and outputs so far. At Eve's turn there is one input more.
#[derive(Clone, Debug, Default)]
pub struct Past {
    pub inputs: Vec<LabelId>,
    pub outputs: Vec<LabelId>,
    /// Whether Eve could have given other outputs.
    pub had_choice: bool,
}

/// The answers that fail in one way.
#[derive(Clone, Debug)]
pub struct Horn {
    pub answers: Vec<LabelId>,
    /// The inputs after them on which every run fails.
    pub continuation: Vec<LabelId>,
    /// The best play after the first of these answers, or a longest one if all are rejected.
    pub loss: Loss,
    /// Whether all runs are rejected, and some may be so for another reason than `loss`.
    pub has_other_runs: bool,
}

impl Dilemma {
    /// The play to tell in full. A horn already says all about a rejection, so it is one that
    /// fails by its value if there is one.
    pub fn play(&self) -> &Loss {
        let accepted = self.horns.iter().find(|horn| horn.loss.end.is_accepted);
        &accepted.unwrap_or(&self.horns[0]).loss
    }
}

/// Follows one play of Adam's strategy against Eve's best answers, so `None` does not prove that
/// there is no such moment.
pub fn find(solution: &mut Solution, budget: &Budget) -> Result<Option<Dilemma>, Stop> {
    let referee = solution.referee.clone();
    let (mut adam, work) = (Adam::new(solution), budget.with_work(QUICK_SEARCH_WORK, Stop::Size));
    let (mut position, mut past) = (referee.start(), Past::default());
    while past.inputs.len() < LATEST_ROUND && referee.ending(&position).is_none() {
        let Some(input) = adam.attack(&position, budget)? else { break };
        past.inputs.push(input);
        position = referee.after(&position, input);
        let (solution, answers) = (&*adam.solution, referee.distinct_moves(&position));
        let after = |answer| referee.after(&position, answer);
        let best = answers.iter().map(|&answer| standing(solution, &after(answer))).max();
        let (mut defeats, mut undefeated) = (Vec::new(), Vec::new());
        for &answer in &answers {
            let (next, mut defeat) = (after(answer), None);
            if answers.len() > 1 {
                work.check()?;
                // One answer must not use up the work of those that follow.
                let share = work.with_work(work.work_left() / 4, Stop::Size);
                defeat =
                    survivors::defeat(solution, &next, Judged::AtTheEnd, &share).ok().flatten();
            }
            match defeat {
                Some(rest) => defeats.push((answer, next, rest)),
                // What follows a blunder would say nothing of the model.
                None if Some(standing(solution, &next)) < best => {}
                None => undefeated.push((answer, next)),
            }
        }
        // No single input is known to beat these answers, so their dilemma comes later.
        let longest = undefeated.into_iter().min_by_key(|(_, next)| {
            Reverse(solution.recall(next).and_then(|judgement| judgement.threat))
        });
        let Some((answer, next)) = longest else {
            return confirmed(&referee, past, &defeats, answers.len(), budget);
        };
        past.had_choice |= answers.len() > 1;
        past.outputs.push(answer);
        position = next;
    }
    Ok(None)
}

/// An answer, the position after it, and the inputs that then beat every run.
type Defeat = (LabelId, Position, Vec<LabelId>);

/// The dilemma among so many `answers`, if `check` confirms every defeat. Answers share a horn if they fail on the same
/// inputs, with the same value or for the same reason.
fn confirmed(
    referee: &Referee,
    past: Past,
    defeats: &[Defeat],
    answers: usize,
    budget: &Budget,
) -> Result<Option<Dilemma>, Stop> {
    let mut horns = IndexMap::new();
    for defeat in defeats {
        let Some(horn) = horn(&referee.problem, &past, defeat, budget)? else { return Ok(None) };
        let failure = match horn.loss.end.rejection {
            Some(rejection) => Err(rejection.reason(referee.model())),
            None => Ok(horn.loss.end.value.clone()),
        };
        let key = (horn.continuation.clone(), horn.has_other_runs, failure);
        horns.entry(key).or_insert(horn).answers.push(defeat.0);
    }
    let horns: Vec<_> = horns.into_values().take(ITEMS_LISTED).collect();
    let other_answers = answers - horns.iter().map(|horn| horn.answers.len()).sum::<usize>();
    Ok((!horns.is_empty()).then_some(Dilemma { past, horns, other_answers }))
}

/// How the best run after an answer fails, as a horn without answers yet. `None` if it does not.
fn horn(
    problem: &Problem,
    past: &Past,
    (answer, after, rest): &Defeat,
    budget: &Budget,
) -> Result<Option<Horn>, Stop> {
    let model = &*problem.model;
    let mut best_rest = None;
    if let Some(initial) = after.at() {
        let (from_here, rest) = (Model { initial, ..model.clone() }, names(model, rest));
        best_rest =
            check::hindsight(&from_here, &problem.goal.measure, &Folded::plain(&rest), budget)?;
    }
    let mut outputs = names(model, &[&past.outputs[..], &[*answer]].concat());
    let mut has_other_runs = false;
    if let Some(best_rest) = best_rest {
        outputs.extend(best_rest.outputs.ok_or(Stop::Size)?.items().cloned());
    } else {
        let mut longest;
        (longest, has_other_runs) = longest_run(model, after.at(), rest);
        // Once her run is stuck, it makes no difference what she says.
        longest.resize(rest.len(), *answer);
        outputs.extend(names(model, &longest));
    }
    let inputs = names(model, &[&past.inputs[..], rest].concat());
    let moves: Vec<_> = inputs.into_iter().zip(outputs).flat_map(<[_; 2]>::from).collect();
    let Some(loss) = loss_if_any(problem, Folded::plain(&moves), budget)? else { return Ok(None) };
    Ok(Some(Horn { answers: Vec::new(), continuation: rest.clone(), loss, has_other_runs }))
}

/// The outputs of a run from `start` that reads as much of `inputs` as any does, and whether
/// runs part on the way.
fn longest_run(model: &Model, start: Option<VertexId>, inputs: &[LabelId]) -> (Vec<LabelId>, bool) {
    let arena = &model.arena;
    let mut runs: IndexMap<_, Vec<LabelId>> =
        start.map(|at| (at, Vec::new())).into_iter().collect();
    let mut has_others = false;
    for &input in inputs {
        let mut longer = IndexMap::new();
        for (&at, outputs) in &runs {
            let Some(asked) = arena.edge_on(at, input) else { continue };
            for answer in arena.edges(arena.edge(asked).to) {
                longer.entry(answer.to).or_insert_with(|| [&outputs[..], &[answer.label]].concat());
            }
        }
        if longer.is_empty() {
            break;
        }
        has_others |= longer.len() > 1;
        runs = longer;
    }
    (runs.into_values().next().unwrap_or_default(), has_others)
}
