//! What a story holds.

use dashu_int::UBig;

use crate::explain::letters::inputs_of;
use crate::explain::plays::{Lap, Loss};
use crate::model::{Folded, Model, VertexId};

/// At least one of `lap` and `loss` is given.
#[derive(Clone, Debug)]
pub struct Story {
    pub lap: Option<Lap>,
    pub loss: Option<Loss>,
    pub outputs: Outputs,
    /// If the loss begins with the lap's prefix and then some whole laps: how many, and the moves
    /// after them.
    pub laps_and_rest: Option<(UBig, Folded<String>)>,
    /// In a contract, Eve's vertex in the last round if every answer fails there.
    pub cornered_at: Option<VertexId>,
    /// Whether its outputs are the best for the whole input, but lose the play before that ends.
    pub is_lost_on_the_way: bool,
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
    /// No outputs fail later on this input.
    LastingLongest,
    /// In a contract: no controller lasts longer against Adam's replies.
    HoldingOut,
}

impl Story {
    pub fn new(lap: Option<Lap>, loss: Option<Loss>, outputs: Outputs) -> Self {
        Self {
            lap,
            loss,
            outputs,
            laps_and_rest: None,
            cornered_at: None,
            is_lost_on_the_way: false,
        }
    }

    /// A play without a loop, of whose outputs nothing is claimed.
    pub fn of_loss(loss: Loss) -> Self {
        Self::new(None, Some(loss), Outputs::Played)
    }

    /// A loop alone, as no finite play violates a rate.
    pub fn of_lap(lap: Lap) -> Self {
        Self::new(Some(lap), None, Outputs::Played)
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
