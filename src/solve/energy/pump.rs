//! Adam's proof that a need is infinite: a way to lower the slack for ever.

use crate::model::EdgeId;

/// How Adam lowers the slack from a vertex of infinite need. Along his moves, and all of Eve's,
/// `(layer, slack - potential, rank)` falls. Only the middle one can fall for ever.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pump {
    /// Vertices whose needs were found infinite together share a layer. They are numbered in that
    /// order from 1, and 0 is for a finite need.
    pub layer: u32,
    /// That of the node, and the forced steps to there.
    pub rank: (u32, u32),
    /// His move, if the vertex is his.
    pub edge: EdgeId,
}

/// A [`Pump`] at a node of the condensed game.
#[derive(Clone, Copy, Default)]
pub struct NodePump {
    pub layer: u32,
    pub rank: u32,
    /// Counts from the node's first arc.
    pub arc: u32,
}
