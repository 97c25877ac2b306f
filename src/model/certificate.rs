//! A proof that Adam wins, as data. `check` says what makes one valid.

use super::{ClaimId, IdVec, LabelId, Number, ObservationId, VertexId};

/// Claims that Adam wins, each of which rests on others. The first is about the start. There are
/// none if the empty play already breaks the objective.
pub type Certificate = IdVec<ClaimId, Claim>;

/// Adam wins every play that has these runs, if their slacks are in the scope.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The state of Eve's run. `None` if it has had no transition to take, and in a game.
    pub own: Option<VertexId>,
    /// Where some runs end, each with a bound on the slack against it. They are runs on the same
    /// input as Eve's, or in a game paths that look to her like the token's.
    pub runs: Vec<(VertexId, Number)>,
    pub scope: Scope,
    pub action: ProofStep,
    /// The claim after Adam's move, or after each of Eve's in the order of her edges.
    pub next: Vec<ClaimId>,
    /// A claim about the same moment, to which Adam turns once the slacks are low enough.
    pub fallback: Option<ClaimId>,
}

/// The slacks for which a claim is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// All that are below some constant. The bounds do not matter.
    BelowSomeConstant,
    /// Those that are at most their bounds.
    Bounded,
    /// All. The bounds only serve to show that the slacks fall.
    Any,
}

/// What happens next in the plays of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofStep {
    /// Adam ends the play, because Eve has lost.
    Stop,
    /// He says this input, or takes this edge of a game.
    AdamPlays(LabelId),
    /// In a hidden game, he shows Eve this observation.
    AdamShows(ObservationId),
    /// It is her turn.
    EveMoves,
}
