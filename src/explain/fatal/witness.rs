//! Eve's best effort on a fatal input, or against Adam's replies, as `check` has confirmed it.

use super::search::survivors_after;
use crate::check;
use crate::explain::letters::names;
use crate::explain::plays::{Replies, confirmed_loss};
use crate::explain::story::{Outputs, Story};
use crate::model::{Budget, Folded, LabelId, Model, Rejection, Stop, VertexId};
use crate::referee::Referee;
use crate::solve::Attractor;

/// A shortest fatal input.
#[derive(Clone, Debug)]
pub struct FatalInput {
    pub input: Folded<String>,
    /// Its loss is a run that fails only in the last round.
    pub story: Story,
}

/// Each output with how it fails at `asked`, a vertex of Eve's at which all do. Those that a rule
/// gives come first.
pub fn failures(model: &Model, asked: VertexId) -> Vec<(LabelId, Rejection)> {
    let arena = &model.arena;
    let broken = arena.edges(asked).iter().map(|it| (it.label, Rejection::Broken(it.to)));
    let barred = model.outputs.iter().filter(|&&label| arena.edge_on(asked, label).is_none());
    let barred = barred.map(|&label| (label, Rejection::NoTransition { from: asked, label }));
    broken.chain(barred).collect()
}

/// `inputs`, a shortest fatal input, with its run. The objective of `referee` must be `boolean`.
pub fn confirmed(
    referee: &Referee,
    doomed: &Attractor,
    inputs: &[LabelId],
    budget: &Budget,
) -> Result<FatalInput, Stop> {
    let model = referee.model();
    let input = Folded::from_items(&names(model, inputs));
    if !check::beats_every_eve(&referee.problem, &input, budget)? {
        debug_assert!(false, "{input:?} is not fatal");
        return Err(Stop::NoCandidate);
    }
    let (mut moves, mut last) = (Vec::new(), None);
    if let Some((&input, earlier)) = inputs.split_last() {
        let state;
        (moves, state) = fittest_run(model, doomed, earlier, input).ok_or(Stop::NoCandidate)?;
        last = Some((state, input));
    }
    Ok(FatalInput {
        input,
        story: cornered(referee, moves, last, Outputs::LastingLongest, budget)?,
    })
}

/// The play in which Eve holds out longest against `replies`, after `moves` have led to `at`.
/// The objective of `referee` must be `boolean`.
pub fn holding_out(
    replies: &Replies,
    (mut moves, mut at): (Vec<LabelId>, VertexId),
    referee: &Referee,
    doomed: &Attractor,
    budget: &Budget,
) -> Result<Story, Stop> {
    let (arena, mut last) = (referee.arena(), None);
    while let Some(input) = replies.at(at) {
        let asked = arena.edge(arena.edge_on(at, input).expect("a reply is allowed")).to;
        let answer = arena.edges(asked).iter().max_by_key(|answer| doomed.rank(answer.to));
        match answer.filter(|answer| !arena.is_fatal(answer.to)) {
            Some(answer) => {
                moves.extend([input, answer.label]);
                at = answer.to;
            }
            None => {
                last = Some((at, input));
                break;
            }
        }
    }
    cornered(referee, moves, last, Outputs::HoldingOut, budget)
}

/// The story of `moves` and a `last` round, given by its state and its input, in which every answer
/// fails. There is no such round if the start itself breaks a guarantee.
fn cornered(
    referee: &Referee,
    mut moves: Vec<LabelId>,
    last: Option<(VertexId, LabelId)>,
    outputs: Outputs,
    budget: &Budget,
) -> Result<Story, Stop> {
    let (model, arena, mut cornered_at) = (referee.model(), referee.arena(), None);
    if let Some((state, input)) = last {
        let asked = arena.edge(arena.edge_on(state, input).ok_or(Stop::NoCandidate)?).to;
        // If she has no answer, it makes no difference what she says.
        let answer = arena.labels(asked).next().or(model.outputs.first().copied());
        moves.extend([input].into_iter().chain(answer));
        cornered_at = Some(asked);
    }
    let loss = confirmed_loss(referee, &Folded::plain(&names(model, &moves)), budget)?;
    Ok(Story { cornered_at, ..Story::new(None, Some(loss.ok_or(Stop::NoCandidate)?), outputs) })
}

/// The moves and the last state of a run that survives `inputs`. It is chosen from its end, and
/// keeps to the states from which Eve could last longest, so that it shows no needless blunder. Eve
/// fails on `last`, which follows.
fn fittest_run(
    model: &Model,
    doomed: &Attractor,
    inputs: &[LabelId],
    last: LabelId,
) -> Option<(Vec<LabelId>, VertexId)> {
    let arena = &model.arena;
    let mut layers = vec![vec![model.initial]];
    for &input in inputs {
        layers.push(survivors_after(arena, layers.last()?, input)?);
    }
    let survivors = layers.pop()?;
    // Where she runs out of answers, the guarantees are not what she is short of.
    let has_answer = |&state: &VertexId| {
        arena.edge_on(state, last).is_some_and(|it| !arena.is_fatal(arena.edge(it).to))
    };
    let by_margin = survivors.iter().all(has_answer);
    let last = fittest(model, doomed, survivors, by_margin)?;
    let (mut at, mut moves) = (last, Vec::new());
    for (layer, &input) in layers.iter().zip(inputs).rev() {
        let step = |&from: &VertexId| {
            let asked = arena.edge(arena.edge_on(from, input)?).to;
            Some((from, arena.edges(asked).iter().find(|answer| answer.to == at)?.label))
        };
        let earlier = layer.iter().filter_map(step).map(|(from, _)| from).collect();
        let (from, output) = step(&fittest(model, doomed, earlier, by_margin)?)?;
        moves.extend([output, input]);
        at = from;
    }
    moves.reverse();
    Some((moves, last))
}

/// One of the `states` from which Eve lasts longest. `by_margin` asks for the furthest from breaking
/// the guarantees.
fn fittest(
    model: &Model,
    doomed: &Attractor,
    mut states: Vec<VertexId>,
    by_margin: bool,
) -> Option<VertexId> {
    let longest = states.iter().map(|&state| doomed.depth(state)).max()?;
    states.retain(|&state| doomed.depth(state) == longest);
    let rules = model.rules.as_ref().filter(|_| by_margin);
    states
        .into_iter()
        .max_by_key(|&it| (rules.map(|rules| rules.total_margin(it)), doomed.rank(it)))
}
