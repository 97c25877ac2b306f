//! Bounds for the claims about slacks that are below their needs.
//!
//! Let every play that comes to such a claim be short of the need by at least D. For sums the bound
//! is the need minus D. A move of Adam's keeps the shortfall, and one of Eve's can only widen it.
//!
//! With the discount d, exact needs may be as long as the game is large, so they are approximated.
//! Let e be at most D/2, and let the error be at most t = e * (1 - d) / 4. The bound is the need
//! minus e where the next move is a step, and minus e + 2t where it is not. Then:
//!
//! * Each bound is short by between e - t > 0 and e + 3t < D, so the plays come in under it.
//! * A step turns a shortfall of e - t into (e - t) / d > e + 3t, so its link gains.
//! * Any other move keeps a shortfall of e + t or more, and a step comes next, so its link is level.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use crate::model::{Number, VertexId};
use crate::solve::Threshold;

/// The e and t above.
pub struct Shortfall {
    margin: Number,
    tolerance: Number,
}

impl Shortfall {
    /// `least` is D.
    pub fn new(least: &Number, discount: Option<&Number>) -> Self {
        debug_assert!(*least > Number::ZERO);
        let Some(discount) = discount else {
            return Self { margin: least.clone(), tolerance: Number::ZERO };
        };
        // A power of 2 is short to write. It is at most D/2, since 2^bits is above 2/D.
        let bits = (Number::from(2) / least).ceil().bit_len();
        let margin = Number::from_parts(IBig::ONE, UBig::ONE << bits);
        Self { tolerance: &margin * (Number::ONE - discount) / Number::from(4), margin }
    }

    /// The bound at a vertex of `game` whose need is finite.
    pub fn bound(&self, game: &Threshold, vertex: VertexId) -> Option<Number> {
        let bound = game.potential_within(vertex, &self.tolerance)? - &self.margin;
        if game.arena().vertex(vertex).timed {
            Some(bound)
        } else {
            Some(bound - &self.tolerance * Number::from(2))
        }
    }
}
