//! The exact outcome of a strategy profile.
//!
//! Exact values have as many digits as the play has steps, so they are worked out only on demand.
//! Most comparisons are settled by integer enclosures instead. If approximations satisfy the
//! profile's equations up to a residual r, they are within 3r / (1 - discount) of the truth. The
//! residual is computed in integers, so a bad guess costs time but never correctness.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;

use dashu_int::ops::{Abs, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rustc_hash::{FxHashMap, FxHashSet};

use super::guess::Guess;
use super::profile::Profile;
use crate::model::number::{bit_size, common_denominator, scaled};
use crate::model::{Arena, EdgeId, IdVec, Number, VertexId, WeightId};

const FRACTION_BITS: usize = 56;
/// Longer values are not kept for every vertex on the way: a chain would need quadratic memory.
const MOST_KEPT_BITS: usize = 1 << 15;

pub struct Valuation {
    discount: Number,
    /// Approximations, weights and the error are all multiplied by this.
    scale: UBig,
    approximate: IdVec<VertexId, IBig>,
    weights: IdVec<WeightId, IBig>,
    error: IBig,
    known: RefCell<FxHashMap<VertexId, Number>>,
    known_bytes: Cell<usize>,
}

impl Valuation {
    pub fn new(arena: &Arena, discount: &Number, guess: &Guess<'_>) -> Self {
        let denominator = common_denominator(arena.weights().iter());
        let unit = scaled(&guess.unit, &denominator);
        let scale = denominator << FRACTION_BITS;
        let fixed =
            |need: &f64| IBig::from((need * (1u64 << FRACTION_BITS) as f64) as i128) * &unit;
        let approximate: IdVec<VertexId, IBig> = guess.need.iter().map(fixed).collect();
        let weights: IdVec<WeightId, IBig> =
            arena.weights().iter().map(|weight| scaled(weight, &scale)).collect();

        let (above, below) = (discount.numerator(), IBig::from(discount.denominator().clone()));
        let residual_times_below = |vertex: VertexId| {
            let here = &approximate[vertex] * &below;
            let Some(edge) = guess.profile.next(vertex).map(|edge| arena.edge(edge)) else {
                return here.abs();
            };
            let factor = if arena.vertex(vertex).timed { above } else { &below };
            (here - (&approximate[edge.to] - &weights[edge.weight]) * factor).abs()
        };
        let residual = arena.vertices().map(residual_times_below).max().unwrap_or_default();
        Self {
            discount: discount.clone(),
            scale,
            approximate,
            weights,
            // Of any three vertices in a row, one discounts.
            error: residual * 3 / (&below - above) + 1,
            known: RefCell::default(),
            known_bytes: Cell::new(0),
        }
    }

    pub fn bytes(&self) -> usize {
        self.known_bytes.get()
    }

    pub fn compare_options(
        &self,
        arena: &Arena,
        profile: &Profile,
        left: Option<EdgeId>,
        right: Option<EdgeId>,
    ) -> Ordering {
        if let (Some(left), Some(right)) = (left, right)
            && arena.edge(left).to == arena.edge(right).to
        {
            return arena.weight(right).cmp(arena.weight(left));
        }
        let approximate = |option: Option<EdgeId>| {
            let edge = option.map(|edge| arena.edge(edge));
            edge.map_or(IBig::ZERO, |edge| &self.approximate[edge.to] - &self.weights[edge.weight])
        };
        let difference = approximate(left) - approximate(right);
        if (&difference).abs() > &self.error * 2 {
            return difference.cmp(&IBig::ZERO);
        }
        let exact = |option: Option<EdgeId>| {
            let asked = |edge| self.exact(arena, profile, arena.edge(edge).to) - arena.weight(edge);
            option.map_or(Number::ZERO, asked)
        };
        exact(left).cmp(&exact(right))
    }

    pub fn compare_enclosure(&self, slack: &Number, vertex: VertexId) -> Option<Ordering> {
        let difference =
            slack.numerator() * &self.scale / slack.denominator() - &self.approximate[vertex];
        ((&difference).abs() > &self.error + 1).then(|| difference.cmp(&IBig::ZERO))
    }

    pub fn exact(&self, arena: &Arena, profile: &Profile, start: VertexId) -> Number {
        if let Some(need) = self.known.borrow().get(&start) {
            return need.clone();
        }
        let mut path: Vec<(VertexId, EdgeId)> = Vec::new();
        let mut on_path = FxHashSet::default();
        let mut vertex = start;
        let mut need = loop {
            if let Some(need) = self.known.borrow().get(&vertex) {
                break need.clone();
            }
            let Some(edge) = profile.next(vertex) else { break Number::ZERO };
            if !on_path.insert(vertex) {
                let entry = path.iter().position(|&(from, _)| from == vertex).unwrap_or(0);
                let need = self.compose(arena, &path[entry..]).fixed_point();
                self.remember(vertex, &need);
                path.truncate(entry);
                break need;
            }
            path.push((vertex, edge));
            vertex = arena.edge(edge).to;
        };
        while bit_size(&need) < MOST_KEPT_BITS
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

    fn remember(&self, vertex: VertexId, need: &Number) {
        self.known_bytes.set(self.known_bytes.get() + 64 + bit_size(need) / 8);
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

    fn fixed_point(self) -> Number {
        Number::from_parts(self.offset, (IBig::from(self.divisor) - self.slope).unsigned_abs())
    }
}
