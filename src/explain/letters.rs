//! The letters of words and plays.

use super::limits::MOST_UNFOLDED_MOVES;
use crate::model::{Folded, LabelId, Lasso, Model, VertexId, inputs_among};
use crate::referee::Referee;

/// The names of some letters.
pub fn names(model: &Model, letters: &[LabelId]) -> Vec<String> {
    letters.iter().map(|&letter| model.labels[letter].to_owned()).collect()
}

/// The same moves, with each repeated block turned so that it starts a round.
pub fn whole_rounds(moves: &Folded<String>, per_round: usize) -> Folded<String> {
    let mut whole = Folded::default();
    for (block, times) in &moves.blocks {
        let missing = (per_round - whole.len() % per_round) % per_round;
        if missing == 0 || times.is_one() {
            whole.push(block, times.clone());
            continue;
        }
        debug_assert_eq!(block.len() % per_round, 0, "a loop has whole rounds");
        let (head, tail) = block.split_at(missing);
        whole.push(head, 1u8.into());
        whole.push(&[tail, head].concat(), times - 1u8);
        whole.push(tail, 1u8.into());
    }
    whole
}

/// Every other move of a play of words, from the first.
pub fn inputs_of(moves: &Folded<String>) -> Folded<String> {
    let mut inputs = Folded::default();
    for (block, times) in &whole_rounds(moves, 2).blocks {
        inputs.push(&inputs_among(block), times.clone());
    }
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
