//! The exact needs under a strategy profile.
//!
//! They have as many digits as the play has steps, so they are worked out only on demand.

use std::cell::{Cell, RefCell};

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use rustc_hash::{FxHashMap, FxHashSet};

use super::profile::{Choice, Profile};
use crate::model::number::bit_size;
use crate::model::{Arena, EdgeId, Number, VertexId};

/// Longer needs are not kept for every vertex on the way: a chain would need quadratic memory.
const LONGEST_KEPT_NEED_BITS: usize = 1 << 15;
/// The memory of a kept need, without its digits.
const BYTES_PER_KEPT_NEED: usize = 64;

/// Edges in a row, each with its source.
type Path = Vec<(VertexId, EdgeId)>;

/// The needs that have been worked out so far. Every call must pass the same arena and profile.
pub struct ExactNeeds {
    discount: Number,
    known: RefCell<FxHashMap<VertexId, Number>>,
    known_bytes: Cell<usize>,
}

impl ExactNeeds {
    pub fn new(discount: &Number) -> Self {
        Self { discount: discount.clone(), known: RefCell::default(), known_bytes: Cell::new(0) }
    }

    /// About the memory that they take.
    pub fn bytes(&self) -> usize {
        self.known_bytes.get()
    }

    /// The slack that the play of `profile` from `start` needs.
    pub fn need(&self, arena: &Arena, profile: &Profile, start: VertexId) -> Number {
        let (mut path, mut need) = self.path_to_known_need(arena, profile, start);
        while bit_size(&need) < LONGEST_KEPT_NEED_BITS
            && let Some((from, edge)) = path.pop()
        {
            need -= arena.weight(edge);
            if arena.vertex(from).timed {
                need *= &self.discount;
            }
            self.remember(from, &need);
        }
        if !path.is_empty() {
            need = self.compose(arena, &path).apply(&need);
            self.remember(start, &need);
        }
        need
    }

    /// The play from `start` until it stops, enters its loop or meets a known need; and the need
    /// there.
    fn path_to_known_need(
        &self,
        arena: &Arena,
        profile: &Profile,
        start: VertexId,
    ) -> (Path, Number) {
        let (mut path, mut on_path) = (Path::new(), FxHashSet::default());
        let mut vertex = start;
        loop {
            if let Some(need) = self.known.borrow().get(&vertex) {
                return (path, need.clone());
            }
            let Choice::Take(edge) = profile.choice(vertex) else { return (path, Number::ZERO) };
            if !on_path.insert(vertex) {
                break;
            }
            path.push((vertex, edge));
            vertex = arena.edge(edge).to;
        }
        let entry = path.iter().position(|&(from, _)| from == vertex).expect("it is on the path");
        let need = self.compose(arena, &path[entry..]).fixed_point();
        self.remember(vertex, &need);
        path.truncate(entry);
        (path, need)
    }

    fn remember(&self, vertex: VertexId, need: &Number) {
        let bytes = BYTES_PER_KEPT_NEED + bit_size(need) / u8::BITS as usize;
        self.known_bytes.set(self.known_bytes.get() + bytes);
        self.known.borrow_mut().insert(vertex, need.clone());
    }

    /// The need before a non-empty path as a function of the need after it. Halving the path
    /// keeps the factors of each multiplication the same size, which is far faster on long ones.
    fn compose(&self, arena: &Arena, path: &[(VertexId, EdgeId)]) -> Affine {
        if let [(from, edge)] = *path {
            let factor = if arena.vertex(from).timed { &self.discount } else { &Number::ONE };
            let weight = arena.weight(edge);
            return Affine {
                slope: factor.numerator() * weight.denominator(),
                offset: -(factor.numerator() * weight.numerator()),
                divisor: factor.denominator() * weight.denominator(),
            };
        }
        let (first, second) = path.split_at(path.len() / 2);
        let (first, second) = (self.compose(arena, first), self.compose(arena, second));
        Affine {
            offset: &first.slope * second.offset + first.offset * &second.divisor,
            slope: first.slope * second.slope,
            divisor: first.divisor * second.divisor,
        }
    }
}

/// `x` to `(slope * x + offset) / divisor`.
struct Affine {
    slope: IBig,
    offset: IBig,
    divisor: UBig,
}

impl Affine {
    fn apply(self, x: &Number) -> Number {
        let numerator = self.slope * x.numerator() + self.offset * x.denominator();
        Number::from_parts(numerator, self.divisor * x.denominator())
    }

    /// For a loop. That has a step, so its slope is below 1.
    fn fixed_point(self) -> Number {
        debug_assert!(self.slope < IBig::from(self.divisor.clone()));
        Number::from_parts(self.offset, (IBig::from(self.divisor) - self.slope).unsigned_abs())
    }
}
