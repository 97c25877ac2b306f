//! The letters of words and plays.

use super::limits::MOST_UNFOLDED_MOVES;
use crate::model::{Folded, LabelId, Lasso, Model, VertexId, inputs_among};
use crate::referee::Referee;

/// The names of some letters.
pub fn names(model: &Model, letters: &[LabelId]) -> Vec<String> {
    letters.iter().map(|&letter| model.labels[letter].to_owned()).collect()
}

/// Every other move of a play of words, from the first.
pub fn inputs_of(moves: &Folded<String>) -> Folded<String> {
    let inputs = moves.in_rounds(2).flat_map(|round| [round[0].clone()]);
    match inputs.unfolded(MOST_UNFOLDED_MOVES) {
        Some(letters) => Folded::from_items(&letters).flat_map(|&letter| [letter.clone()]),
        None => inputs.refolded(),
    }
}

/// The inputs of a lasso of whole rounds.
pub fn inputs_of_lasso(moves: &Lasso<LabelId>) -> Lasso<LabelId> {
    Lasso { prefix: inputs_among(&moves.prefix), cycle: inputs_among(&moves.cycle) }
}

/// The moves of a shortest way from `from` into the domain, each with the vertex where it is made.
/// It has at least one move unless there is no such way.
pub fn way_into_domain(
    referee: &Referee,
    from: VertexId,
) -> impl Iterator<Item = (VertexId, LabelId)> {
    let arena = referee.arena();
    let step = move |at| {
        let live = arena.edges(at).iter().filter(|edge| referee.is_live(edge.to));
        Some((at, live.min_by_key(|edge| referee.distance(edge.to))?))
    };
    let steps = std::iter::successors(step(from), move |(_, edge)| {
        if arena.is_critical(edge.to) { None } else { step(edge.to) }
    });
    steps.map(|(at, edge)| (at, edge.label))
}
