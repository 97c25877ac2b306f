//! A moment at which each answer of Eve's is beaten by an input of its own, whatever she says later.

use indexmap::IndexMap;

use super::effort::Effort;
use super::limits::{ANSWERS_TOLD, DILEMMA_EFFORT, LATEST_DILEMMA_ROUNDS};
use super::plays::{Adam, Loss, loss_if_any};
use super::survivors::{self, Judged};
use super::wording::{names, word};
use crate::check;
use crate::model::number::brief;
use crate::model::text::{counted, listed, quoted};
use crate::model::{Budget, Folded, LabelId, Model, Objective, Problem, Search, Stop, VertexId};
use crate::referee::{Position, Referee};
use crate::synth::Solution;

#[derive(Clone, Debug)]
pub struct Dilemma {
    /// Such as "After the input `a`, Adam beats every answer."
    pub moment: String,
    /// There is at least one.
    pub horns: Vec<Horn>,
    /// The sentence on the answers that no horn names, if there are any.
    pub rest: Option<String>,
}

/// The answers that fail in one way.
#[derive(Clone, Debug)]
pub struct Horn {
    /// Such as "Answering `c` has regret 4 if `aab` follows."
    pub sentence: String,
    /// The best play after the first of these answers, or a longest one if all are rejected.
    pub loss: Loss,
}

impl Dilemma {
    pub fn sentences(&self) -> impl Iterator<Item = &String> {
        let horns = self.horns.iter().map(|horn| &horn.sentence);
        [&self.moment].into_iter().chain(horns).chain(&self.rest)
    }

    /// The play to tell in full. A horn already says all about a rejection, so it is one that
    /// fails by its value if there is one.
    pub fn play(&self) -> &Loss {
        let accepted = self.horns.iter().find(|horn| horn.loss.end.is_accepted);
        &accepted.unwrap_or(&self.horns[0]).loss
    }
}

/// It follows one play only, so it never proves that there is no such moment.
pub fn find(solution: &mut Solution, budget: &Budget) -> Search<Dilemma> {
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

fn follow(solution: &mut Solution, budget: &Budget) -> Result<Option<Dilemma>, Stop> {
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
) -> Result<Option<Dilemma>, Stop> {
    let model = referee.model();
    let mut by_fate = IndexMap::<_, (Loss, Vec<_>)>::new();
    for defeat in defeats {
        let Some((fate, loss)) = fate(&referee.problem, past, defeat, budget)? else {
            return Ok(None);
        };
        let (_, answers) = by_fate.entry(fate).or_insert((loss, Vec::new()));
        answers.push(quoted(&model.labels[defeat.0]));
    }
    let (mut horns, mut untold) = (Vec::new(), 0);
    for (fate, (loss, answers)) in by_fate {
        if horns.len() == ANSWERS_TOLD {
            untold += answers.len();
            continue;
        }
        let sentence = match &answers[..] {
            [only] => format!("Answering {only} {fate}."),
            _ => format!("Each of {} {fate}.", listed(answers, ANSWERS_TOLD)),
        };
        horns.push(Horn { sentence, loss });
    }
    if horns.is_empty() {
        return Ok(None);
    }
    let mut moment = format!("After the input {}", spelled(model, &model.inputs, &past.inputs));
    if past.had_choice {
        moment += &format!(" and the answers {}", spelled(model, &model.outputs, &past.outputs));
    }
    let mut rest = None;
    if untold > 0 {
        rest = Some(format!("He beats {} in other ways.", counted(untold, "more answer")));
    }
    Ok(Some(Dilemma { moment: format!("{moment}, Adam beats every answer."), horns, rest }))
}

fn spelled(model: &Model, alphabet: &[LabelId], letters: &[LabelId]) -> String {
    word(model, alphabet, &Folded::plain(&names(model, letters)))
}

/// How the best run after an answer fails, by `check`, and its play. `None` if it does not.
fn fate(
    problem: &Problem,
    past: &Past,
    (answer, after, rest): &Defeat,
    budget: &Budget,
) -> Result<Option<(String, Loss)>, Stop> {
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
    let when = match &rest[..] {
        [] => "at once".to_owned(),
        _ => format!("if {} follows", spelled(model, &model.inputs, rest)),
    };
    let fate = if let Some(rejection) = loss.end.rejection {
        let run = if has_other_runs { "on a longest run, " } else { "" };
        format!("is rejected {when}: {run}{}", rejection.reason(model))
    } else {
        let Some(outcome) = outcome(&problem.goal.objective, &loss) else { return Ok(None) };
        format!("{outcome} {when}")
    };
    Ok(Some((fate, loss)))
}

/// Such as "has regret 4", for a play that is accepted.
fn outcome(objective: &Objective, loss: &Loss) -> Option<String> {
    let (value, best) = (loss.end.value.as_ref()?, loss.end.best.as_ref()?);
    Some(if objective.speaks_of_costs() {
        format!("costs {} where {} would do", brief(&-value), brief(&-best))
    } else if objective.is_ratio() {
        format!("earns {} where {} was possible", brief(value), brief(best))
    } else if objective.has_rivals() {
        format!("has regret {}", brief(&(best - value)))
    } else {
        format!("reaches only {}", brief(value))
    })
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
