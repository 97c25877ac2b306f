//! Who wins a belief, and what the winner needs in order to go on.

use crate::model::LabelId;
use crate::solve::threshold::Urgency;

/// Where Eve is in a winning strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Memory {
    /// Nothing can hurt her any more, so any move of the arena will do.
    Free,
    /// At a node of one of the proofs found so far.
    Node { proof: usize, node: u32 },
}

/// How near Adam is to ending the play, nearest first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Progress {
    /// Some vertex is under its floor, so he would win even if Eve saw it.
    UnderFloor(Urgency),
    /// The belief is as hard as the one that this proof found lost after `rank` others.
    Proved { proof: usize, rank: usize },
}

/// Who wins a belief at which Adam moves, and how.
#[derive(Clone, Debug)]
pub enum Decision {
    Eve(Memory),
    Adam { label: Option<LabelId>, progress: Progress },
}
