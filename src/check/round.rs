//! The rounds of a play by the names of their moves, and ways to list them.

use crate::model::text::printable;
use crate::model::{Folded, Model, Player};

/// One round of words, or one step of a game.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Round {
    pub adam: Option<String>,
    pub eve: Option<String>,
}

impl Round {
    /// The moves in the order in which they are made.
    pub fn moves(&self, model: &Model) -> impl Iterator<Item = &String> + use<'_> {
        // Where the players need not take turns, a round has one move, so any order will do.
        let order = model.kind.turn_order().unwrap_or([Player::Adam, Player::Eve]);
        order.into_iter().filter_map(|player| match player {
            Player::Adam => self.adam.as_ref(),
            Player::Eve => self.eve.as_ref(),
        })
    }
}

/// The moves of both players, as a trace lists them.
pub fn moves(rounds: &Folded<Round>, model: &Model) -> Folded<String> {
    rounds.flat_map(|round| round.moves(model).cloned().collect::<Vec<_>>())
}

/// Adam's moves, and Eve's.
pub fn sides(rounds: &Folded<Round>) -> [Folded<String>; 2] {
    [rounds.flat_map(|round| round.adam.clone()), rounds.flat_map(|round| round.eve.clone())]
}

/// Such as `a/x (repeat b/y, 9 times)`.
pub fn spelled_rounds(rounds: &Folded<Round>, model: &Model) -> String {
    let written = |round: &Round| [round.moves(model).cloned().collect::<Vec<_>>().join("/")];
    spelled(&rounds.flat_map(written).refolded())
}

/// Such as `a (repeat b, 9 times) "two words"`.
pub fn spelled(word: &Folded<String>) -> String {
    word.describe(|letter| {
        let letter = printable(letter);
        if letter.contains(' ') { format!("\"{letter}\"") } else { letter.into_owned() }
    })
}
