//! A fatal input with the run that lasts longest on it, as `check` has confirmed them.

use super::search::survivors_after;
use crate::check;
use crate::explain::letters::names;
use crate::explain::plays::confirmed_loss;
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
    /// `None` if the input is empty, because the initial state breaks a guarantee.
    pub last_round: Option<LastRound>,
}

/// The round in which the run of a [`FatalInput`] fails, whatever Eve answers.
#[derive(Clone, Debug)]
pub struct LastRound {
    /// The moves of both players before it.
    pub earlier: Folded<String>,
    pub state: VertexId,
    pub input: LabelId,
    /// Eve's vertex after the input.
    pub asked: VertexId,
}

impl LastRound {
    /// Each output with how it fails at `asked`, a vertex of Eve's at which all do. Those that a
    /// rule gives come first.
    pub fn failures(model: &Model, asked: VertexId) -> Vec<(LabelId, Rejection)> {
        let arena = &model.arena;
        let broken = arena.edges(asked).iter().map(|it| (it.label, Rejection::Broken(it.to)));
        let barred = model.outputs.iter().filter(|&&label| arena.edge_on(asked, label).is_none());
        let barred = barred.map(|&label| (label, Rejection::NoTransition { from: asked, label }));
        broken.chain(barred).collect()
    }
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
    let is_fatal = check::beats_every_eve(&referee.problem, &input, budget)?;
    debug_assert!(is_fatal, "{input:?} is not fatal");
    let (mut moves, mut last_round) = (Vec::new(), None);
    if let Some((&input, earlier)) = inputs.split_last() {
        let state;
        (moves, state) = fittest_run(model, doomed, earlier).ok_or(Stop::NoCandidate)?;
        let edge = model.arena.edge_on(state, input).ok_or(Stop::NoCandidate)?;
        let (earlier, asked) = (Folded::plain(&names(model, &moves)), model.arena.edge(edge).to);
        // If she has no answer, it makes no difference what she says.
        let answer = model.arena.labels(asked).next().or(model.outputs.first().copied());
        moves.extend([input].into_iter().chain(answer));
        last_round = Some(LastRound { earlier, state, input, asked });
    }
    let loss = confirmed_loss(referee, &Folded::plain(&names(model, &moves)), budget)?;
    let loss = loss.filter(|_| is_fatal).ok_or(Stop::NoCandidate)?;
    let story = Story { outputs: Outputs::LastingLongest, ..Story::of_loss(loss) };
    Ok(FatalInput { input, story, last_round })
}

/// The moves and the last state of a run that survives `inputs`. It is chosen from its end, and
/// keeps to the states from which Eve could last longest, so that it shows no needless blunder.
fn fittest_run(
    model: &Model,
    doomed: &Attractor,
    inputs: &[LabelId],
) -> Option<(Vec<LabelId>, VertexId)> {
    let arena = &model.arena;
    let mut layers = vec![vec![model.initial]];
    for &input in inputs {
        layers.push(survivors_after(arena, layers.last()?, input)?);
    }
    let last = layers.pop()?.into_iter().max_by_key(|&state| doomed.rank(state))?;
    let (mut at, mut moves) = (last, Vec::new());
    for (layer, &input) in layers.iter().zip(inputs).rev() {
        let step = |&from: &VertexId| {
            let asked = arena.edge(arena.edge_on(from, input)?).to;
            Some((from, arena.edges(asked).iter().find(|answer| answer.to == at)?.label))
        };
        let (from, output) = layer.iter().filter_map(step).max_by_key(|it| doomed.rank(it.0))?;
        moves.extend([output, input]);
        at = from;
    }
    moves.reverse();
    Some((moves, last))
}
