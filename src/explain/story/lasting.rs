//! The answers with which Eve lasts longest on one input, in a model that is no contract.

use indexmap::IndexMap;

use super::parts::{Outputs, Story};
use crate::explain::letters::names;
use crate::explain::limits::{MOST_UNFOLDED_MOVES, QUICK_SEARCH_WORK};
use crate::explain::plays::confirmed_loss;
use crate::model::{Budget, Folded, LabelId, Player, Stop};
use crate::referee::{Ending, Position, Referee};

/// Making a move in exact fractions takes about a microsecond for each run.
const WORK_PER_RUN: usize = 50;

/// A play that Adam has not won yet, with its last output and its place in the round before.
struct Node {
    position: Position,
    origin: Option<(usize, LabelId)>,
}

/// The play on `input`, or on a prefix of it, that is lost last. All must be lost on it. Of the runs
/// to one state only the best is kept, since that lasts at least as long as the others.
pub fn lasting_longest(
    referee: &Referee,
    input: &Folded<String>,
    budget: &Budget,
) -> Result<Option<Story>, Stop> {
    let (model, work) = (referee.model(), budget.with_work(4 * QUICK_SEARCH_WORK, Stop::Size));
    let labels = model.labels.lookup();
    let letters = input.unfolded(MOST_UNFOLDED_MOVES).ok_or(Stop::Size)?;
    let inputs: Vec<_> = letters.into_iter().map(|name| labels[name.as_str()]).collect();
    let mut layers = vec![vec![Node { position: referee.start(), origin: None }]];
    let merit = |node: &Node| {
        let is_accepted = node.position.at().is_some_and(|at| model.arena.is_critical(at));
        (is_accepted, node.position.run().map(|run| run.total.clone()))
    };
    for &input in &inputs {
        let (mut alive, mut lost) = (IndexMap::<_, Node>::new(), None::<Node>);
        for (place, node) in layers[layers.len() - 1].iter().enumerate() {
            let asked = referee.after(&node.position, input);
            for output in referee.distinct_moves(&asked) {
                work.charge(WORK_PER_RUN * (1 + asked.width()))?;
                let next =
                    Node { position: referee.after(&asked, output), origin: Some((place, output)) };
                let is_better = |other: &Node| merit(&next) > merit(other);
                if referee.ending(&next.position).is_some_and(|it| it.winner() == Player::Adam) {
                    if lost.as_ref().is_none_or(is_better) {
                        lost = Some(next);
                    }
                } else if alive.get(&next.position.at()).is_none_or(is_better) {
                    alive.insert(next.position.at(), next);
                }
            }
        }
        if alive.is_empty() {
            let Some(last) = lost else { return Ok(None) };
            let mut moves = Vec::new();
            let mut origin = last.origin;
            for (layer, &input) in layers.iter().zip(&inputs).rev() {
                let (place, output) = origin.expect("only the start has none");
                moves.extend([output, input]);
                origin = layer[place].origin;
            }
            moves.reverse();
            let loss = confirmed_loss(referee, &Folded::plain(&names(model, &moves)), budget)?;
            return Ok(loss.map(|loss| Story::new(None, Some(loss), Outputs::LastingLongest)));
        }
        layers.push(alive.into_values().collect());
    }
    Ok(None)
}

/// How the play of `moves` is lost before its last move, as far as that is followed.
pub fn first_loss(referee: &Referee, moves: &Folded<String>) -> Option<Ending> {
    let mut position = referee.start();
    for name in moves.items().take(MOST_UNFOLDED_MOVES) {
        if let Some(ending) = referee.ending(&position) {
            return Some(ending).filter(|ending| ending.winner() == Player::Adam);
        }
        position = referee.after(&position, referee.find_move(&position, name)?);
    }
    None
}
