//! What a claim of a certificate is about.

use super::work::ListId;
use crate::model::{LabelId, Number, ProofStep, Scope, VertexId};

/// Equal topics share one claim.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Topic {
    /// Eve's run, which may have died, and a rival that she cannot follow.
    Rejection { own: Option<VertexId>, rival: VertexId },
    /// A vertex of a contract from which Adam forces a fatal one.
    Doom(VertexId),
    /// A place in the engine's threshold game.
    Threshold(Spot, Phase),
    /// Vertices of that game with their slacks, and Adam's move if it is his turn.
    Belief { cells: Vec<(VertexId, Number)>, label: Option<LabelId> },
}

/// A vertex of a threshold game, with the runs that it does not tell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Spot {
    pub vertex: VertexId,
    /// `None` except in the game on work functions.
    pub rivals: Option<ListId>,
}

/// The parts of Adam's strategy in a threshold game.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Phase {
    /// No slack is enough, since he can lower it for ever.
    Pump,
    /// The slack is below the need, and he keeps it there.
    Below,
    /// It equals the need, which is not enough under a strict bound.
    Pinned,
    /// It is so low that he heads straight for a critical vertex.
    Rush,
}

/// A claim that names other claims by their topics. The fields are those of a `Claim`.
pub struct Draft {
    pub own: Option<VertexId>,
    pub runs: Vec<(VertexId, Number)>,
    pub scope: Scope,
    pub action: ProofStep,
    pub next: Vec<Topic>,
    pub fallback: Option<Topic>,
}
