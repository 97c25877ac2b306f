//! The guided first game: three short plays, with each idea explained when it first appears.

use crate::format::{Options, gallery};
use crate::model::{Player, SettingNames};
use crate::play::History;

use super::LoadRequest;

/// One of the plays, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lesson {
    Rounds,
    Losing,
    Discount,
}

/// What the gallery says about them.
pub const STORY: &str = "Three short plays that teach the game: who Adam and Eve are, when Eve is judged, and what \
the gauges mean. They take about two minutes.\n\nNew here? Press Enter.";

impl Lesson {
    /// What to open for it. `names` are the front end's.
    pub fn request(self, names: SettingNames) -> Option<LoadRequest> {
        let (example, objective) = match self {
            Self::Rounds => ("lookahead", "value >= 6"),
            Self::Losing => ("lookahead", "value >= 7"),
            Self::Discount => ("savings", "value >= 1"),
        };
        Some(LoadRequest::new(
            gallery::find(example).ok()?,
            Options { objective: Some(objective.to_owned()), names, ..Options::default() },
        ))
    }

    pub fn next(self) -> Option<Self> {
        match self {
            Self::Rounds => Some(Self::Losing),
            Self::Losing => Some(Self::Discount),
            Self::Discount => None,
        }
    }

    /// Whether Enter now goes on to the next lesson.
    pub fn is_done(self, history: &History) -> bool {
        history.has_ended() || (self == Self::Discount && history.cursor() >= 4)
    }

    /// What to tell the user at the cursor.
    pub fn tip(self, history: &History) -> &'static str {
        let is_first_round = history.cursor() < 2;
        let winner = history.winner();
        match self {
            Self::Rounds if winner.is_some() => {
                "Double brackets mark a CRITICAL vertex: the input is complete there, or `in the domain`, and only then \
                 must the objective hold. REALIZABLE means that Eve manages this on every input. Enter goes on."
            }
            Self::Rounds if is_first_round => {
                "You are ADAM: at [square] vertices you say an input. EVE answers at (round) ones, and wants the weights \
                 on the way to add up to 6 or more. She always can, so your moves all say `loses`; ★ marks the one that gets \
                 nearest. An edge that ends in ↪[q0] leads back to q0. Press Enter to say `a`."
            }
            Self::Rounds => {
                "ENERGY is Eve's value minus the bound. It may dip below 0 for now: `needs` is the least energy from \
                 which she can still win. Choose `b` with the arrow keys, and press Enter."
            }
            Self::Losing if winner == Some(Player::Adam) => {
                "UNREALIZABLE means that Adam always has such an input. Press u to try another answer, or 2 for the \
                 cause and for repairs. Enter goes on."
            }
            Self::Losing => {
                "Now you are Eve, and the bound is 7. You must answer without knowing what Adam says next. Every \
                 answer loses, so the move list shows in how many rounds, and the best bound that is left after it. \
                 ★ marks the best defence."
            }
            Self::Discount if is_first_round => {
                "Here each step halves what later weights are worth. The RELATIVE GAP is what Eve still lacks, measured \
                 in the weights of this moment, so lower is better. Press Enter and watch it."
            }
            Self::Discount if !self.is_done(history) => {
                "Your input and her answer are two steps, so her 4 counts as 1. Each step doubles the gap and then takes \
                 the weight off it: she has closed it for good. = shows the arithmetic. Play one more round."
            }
            Self::Discount => {
                "That is the whole game. Press ? for all keys, or Enter to pick an example from the gallery."
            }
        }
    }
}
