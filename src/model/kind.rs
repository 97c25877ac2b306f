//! The kinds of model, and all that other layers may ask about a kind.
//!
//! Every answer is an exhaustive `match`, and kinds cannot be compared outside tests. So the
//! compiler lists each place that a new kind needs.

use super::{IdVec, Names, ObservationId, Player, VertexId};

/// How a model's arena is to be read.
#[derive(Clone, Debug)]
#[cfg_attr(test, derive(PartialEq, Eq))]
pub enum Kind {
    /// Adam's edges carry inputs and Eve's outputs. Critical vertices are the final states.
    Spec(Step),
    /// A specification that declares its domain. Adam's edges are exactly the inputs that he may
    /// say there, so what he may say depends on Eve's own run. A vertex at which she has lost is
    /// [`Stake::Fatal`](super::Stake::Fatal) and has no edges: a state that breaks a guarantee, or
    /// an input that she has no answer to. Her vertices are all implicit. The objective is judged
    /// at the critical states, against the rivals that are critical too.
    Contract(Step),
    /// A specification in which Eve's output is her choice of transition, named by its target.
    /// Adam's letter is not a step of its own.
    Automaton,
    /// A critical prefix game. An edge's label is its position among the edges of its source.
    Game,
    /// A game with imperfect information. The file's vertices are Eve's, and each of her actions
    /// leads, without a step, to a vertex at which Adam picks the edge.
    Hidden(Observations),
}

/// What `avg` and `dsum` count as one step of a specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Each input and each output, as in the paper.
    Letter,
    /// The same, but the file has only whole rounds and does not say so. That surprises people.
    HalfRound,
    /// An input with its output. Eve's vertices are all implicit, and her edges have the weights.
    Round,
    /// The same, but the file lists single letters. So it has no row for the weight of a round.
    JoinedRound,
}

impl Step {
    fn is_round(self) -> bool {
        matches!(self, Self::Round | Self::JoinedRound)
    }
}

/// The partition of a hidden game's vertices into those that look alike to Eve.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Observations {
    pub names: Names<ObservationId>,
    /// Adam's in-between vertices have the observation of the vertex before them.
    pub of: IdVec<VertexId, ObservationId>,
}

impl Kind {
    /// A specification as the paper counts it.
    pub const SPEC: Self = Self::Spec(Step::Letter);

    /// What people call a model of this kind.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Spec(_) => "specification",
            Self::Contract(_) => "contract",
            Self::Automaton => "automaton",
            Self::Game => "game",
            Self::Hidden(_) => "game with imperfect information",
        }
    }

    /// Whether a model of this kind has letters and rival runs.
    pub fn has_words(&self) -> bool {
        match self {
            Self::Spec(_) | Self::Contract(_) | Self::Automaton => true,
            Self::Game | Self::Hidden(_) => false,
        }
    }

    /// Whether the inputs that Eve must serve are declared, where otherwise they follow from what
    /// some outputs can serve.
    pub fn is_contract(&self) -> bool {
        match self {
            Self::Contract(_) => true,
            Self::Spec(_) | Self::Automaton | Self::Game | Self::Hidden(_) => false,
        }
    }

    /// What Eve sees in place of the vertices, if she does not see them.
    pub fn observations(&self) -> Option<&Observations> {
        match self {
            Self::Hidden(observations) => Some(observations),
            Self::Spec(_) | Self::Contract(_) | Self::Automaton | Self::Game => None,
        }
    }

    /// Whether a move of `player` counts as a step.
    pub fn is_timed(&self, player: Player) -> bool {
        match self {
            Self::Spec(step) | Self::Contract(step) => !step.is_round() || player == Player::Eve,
            Self::Automaton => player == Player::Eve,
            Self::Game => true,
            Self::Hidden(_) => player == Player::Adam,
        }
    }

    /// The players in the order in which they move in a round. `None` if they need not take
    /// turns, so that each move is a round of its own.
    pub fn turn_order(&self) -> Option<[Player; 2]> {
        match self {
            Self::Spec(_) | Self::Contract(_) | Self::Automaton => {
                Some([Player::Adam, Player::Eve])
            }
            Self::Hidden(_) => Some([Player::Eve, Player::Adam]),
            Self::Game => None,
        }
    }

    pub fn moves_per_round(&self) -> usize {
        self.turn_order().map_or(1, |players| players.len())
    }

    pub fn steps_per_round(&self) -> usize {
        match self.turn_order() {
            Some(players) => players.into_iter().filter(|&player| self.is_timed(player)).count(),
            None => 1,
        }
    }

    /// What people call one step.
    pub fn step_noun(&self) -> &'static str {
        match self {
            Self::Spec(step) | Self::Contract(step) if step.is_round() => "round",
            Self::Spec(_) | Self::Contract(_) | Self::Automaton | Self::Game | Self::Hidden(_) => {
                "step"
            }
        }
    }

    /// Whether a move of `player` is a letter or an action. Otherwise it is named by its target.
    pub fn has_letters_for(&self, player: Player) -> bool {
        match self {
            Self::Spec(_) | Self::Contract(_) => true,
            Self::Automaton => player == Player::Adam,
            Self::Game => false,
            Self::Hidden(_) => player == Player::Eve,
        }
    }
}
