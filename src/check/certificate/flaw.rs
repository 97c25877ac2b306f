//! What can be wrong with a certificate.

/// Why a certificate proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("a claim has no run, or names a vertex or a claim that does not exist")]
    Malformed,
    #[error("Adam stops before the first move, but the empty play is no loss")]
    EmptyPlay,
    #[error("Adam stops where Eve need not have lost")]
    NoLoss,
    #[error("the wrong player moves, or in the wrong way")]
    WrongTurn,
    #[error("Adam says an input that the assumptions do not allow")]
    NotAllowed,
    #[error("the first claim does not cover every credit")]
    SomeCredit,
    #[error("the claims that follow do not match the moves")]
    Uncovered,
    #[error("Eve's run is not where a claim says")]
    WrongState,
    #[error("a claim has a run that need not exist")]
    NoSuchRun,
    #[error("a slack may be too high for the next claim")]
    OutOfScope,
    #[error("the play may go round in circles")]
    Circular,
}
