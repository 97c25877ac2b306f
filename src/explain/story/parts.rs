//! What a story holds.

use dashu_int::UBig;

use crate::explain::letters::inputs_of;
use crate::explain::plays::{Lap, Loss};
use crate::model::{Folded, Model};

/// At least one of `lap` and `loss` is given.
#[derive(Clone, Debug)]
pub struct Story {
    pub lap: Option<Lap>,
    pub loss: Option<Loss>,
    pub outputs: Outputs,
    /// If the loss begins with the lap's prefix and then some whole laps: how many, and the moves
    /// after them.
    pub laps_and_rest: Option<(UBig, Folded<String>)>,
}

/// What is known of Eve's moves in a story.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outputs {
    /// She holds out as well as she can, but nothing is claimed of them.
    Played,
    /// They are the best for the whole input.
    WithHindsight,
    /// They are the best of those that are accepted after every round.
    AlwaysAccepted,
    /// In a contract: no outputs fail later on this input.
    LastingLongest,
}

impl Story {
    /// A play without a loop, of whose outputs nothing is claimed.
    pub fn of_loss(loss: Loss) -> Self {
        Self { lap: None, loss: Some(loss), outputs: Outputs::Played, laps_and_rest: None }
    }

    /// A loop alone, as no finite play violates a rate.
    pub fn of_lap(lap: Lap) -> Self {
        Self { lap: Some(lap), loss: None, outputs: Outputs::Played, laps_and_rest: None }
    }

    /// The moves of the play that is lost, or else those up to the end of the first lap.
    pub fn moves(&self) -> Folded<String> {
        match (&self.loss, &self.lap) {
            (Some(loss), _) => loss.moves.clone(),
            (None, Some(lap)) => Folded::plain(&[&lap.moves.prefix[..], &lap.moves.cycle].concat()),
            (None, None) => Folded::default(),
        }
    }

    /// Adam's letters in the play that is lost. A game has none.
    pub fn input(&self, model: &Model) -> Option<Folded<String>> {
        let loss = self.loss.as_ref()?;
        model.has_words().then(|| inputs_of(&loss.moves))
    }
}
