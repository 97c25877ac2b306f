//! Who wins from a position, and how near the win is.

use super::reduce::Doom;
use crate::model::{LabelId, Player};
use crate::solve::knowledge::Progress;

/// How near Adam is to winning, nearest first. It falls as long as he follows the advice.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Threat {
    Ended,
    Doom(Doom),
    Weights(Progress),
    /// It is Eve's turn, and each of her answers was found to lose.
    EveryAnswer,
}

/// What a solution says about one position.
#[derive(Clone, Debug)]
pub struct Judgement {
    /// `None` if Eve wins.
    pub threat: Option<Threat>,
    /// A winning move for the player whose turn it is. `None` if there is none, or any will do.
    pub advice: Option<LabelId>,
}

impl Judgement {
    /// `advice` is the winner's move, and is kept only if it is the winner's `turn`.
    pub(super) fn new(turn: Player, threat: Option<Threat>, advice: Option<LabelId>) -> Self {
        let mut judgement = Self { threat, advice };
        if judgement.winner() != turn {
            judgement.advice = None;
        }
        judgement
    }

    pub fn winner(&self) -> Player {
        if self.threat.is_some() { Player::Adam } else { Player::Eve }
    }
}
