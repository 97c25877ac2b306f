//! Which integers are wide enough for a game, and why nothing overflows in them.
//!
//! Let W be the heaviest weight, u the number of vertices that are not critical, and
//! A = W * (u + 1). An arc of the condensed game is an edge and a simple path through such
//! vertices, and a first estimate is the weight of such a path. So both lie within A of 0.
//! A first estimate that is taken from an earlier solution is cut down to fit.
//!
//! A type is used only if A <= L, its *limit*. Estimates only rise, and one that would pass L
//! makes the solver start again with a wider type. Infinity is stored as 4L. So an option, which is
//! an estimate minus the weight of an arc, lies
//!
//! * between -2L and 2L if the estimate is finite, and
//! * between 3L and 5L if it is infinite.
//!
//! Comparing with 2L tells them apart, and the inner loops need no other test for infinity. The
//! only other number is a finite option minus an estimate, which is within 3L of 0.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::model::{Arena, IdVec, WeightId};
use crate::solve::integer::Integer;

/// A machine word is tried only if the estimates have this many bits to rise in. With fewer, the
/// run would most likely be wasted.
const HEADROOM_BITS: usize = 3;
/// Big integers get this many bits beyond the weight of a path. An estimate passes the highest
/// before it by at most that weight, so no run lasts long enough to use them up.
const EXTRA_BIG_BITS: usize = 126;

/// A machine word has this many bits more than its limit: 3 since 5L < 8L, 1 for the sign, and 1
/// as a margin.
const BITS_ABOVE_LIMIT: usize = 5;

/// The range of the estimates in integers of type `T`.
pub struct Width<T> {
    /// L: the highest finite estimate.
    pub limit: T,
    /// 2L: the highest option that comes from a finite estimate.
    pub finite_options: T,
    /// 4L: the estimate that stands for infinity.
    pub infinite: T,
}

impl<T: Integer> Width<T> {
    fn with_limit(bits: usize) -> Self {
        let limit = IBig::ONE << bits;
        Self {
            finite_options: T::narrowed(&limit * 2),
            infinite: T::narrowed(&limit * 4),
            limit: T::narrowed(limit),
        }
    }

    /// The width of the machine word `T`, if it is worth trying on numbers of `bits` bits.
    pub fn of_word(bits: usize) -> Option<Self> {
        let limit_bits = u8::BITS as usize * size_of::<T>() - BITS_ABOVE_LIMIT;
        if bits + HEADROOM_BITS <= limit_bits { Some(Self::with_limit(limit_bits)) } else { None }
    }

    /// The number nearest to `estimate` that lies within L / 2 of 0.
    pub fn with_room_to_rise(&self, estimate: IBig) -> T {
        let most: IBig = (self.limit.clone() / T::from(2)).into();
        T::narrowed(estimate.clamp(-&most, most))
    }

    /// Whether `number` lies within L of 0, as each arc and each first estimate must.
    pub fn admits(&self, number: &T) -> bool {
        -self.limit.clone() <= *number && *number <= self.limit
    }
}

impl Width<IBig> {
    /// Big integers need a limit too, so that some number can stand for infinity.
    pub fn of_big(bits: usize) -> Self {
        Self::with_limit(bits + EXTRA_BIG_BITS)
    }
}

/// The bits of two bounds on the numbers of a game. Each is at least A.
pub struct Magnitudes {
    /// A itself. The needs may be higher, but in most games they are not.
    pub start_bits: usize,
    /// W times one more than the number of vertices. No finite need is higher, since that is the
    /// weight of a simple path; an estimate of an infinite one may be.
    pub path_bits: usize,
}

impl Magnitudes {
    /// `weights` are those of `arena`, as integers.
    pub fn of(arena: &Arena, weights: &IdVec<WeightId, IBig>) -> Self {
        let heaviest = weights.iter().map(UnsignedAbs::unsigned_abs).max().unwrap_or_default();
        let uncritical = arena.vertices().filter(|&vertex| !arena.is_critical(vertex)).count();
        Self {
            start_bits: (&heaviest * (uncritical + 1)).bit_len(),
            path_bits: (&heaviest * (arena.vertex_count() + 1)).bit_len(),
        }
    }
}
