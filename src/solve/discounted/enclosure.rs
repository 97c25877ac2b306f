//! Integer approximations of a profile's needs, with a proved bound on their error.
//!
//! The needs x solve `x(v) = f(v) * (x(next) - w)`, where f is the discount d on a step and 1
//! elsewhere; where the play stops, `x(v) = 0`. Let the approximations miss each of these equations
//! by at most the *residual* r, and let E be their largest error. Along one edge the error is
//! multiplied by f and changed by at most r. Of k = [`MOST_EDGES_PER_STEP`] edges one is a step, so
//! `E <= k * r + d * E`, which gives `E <= k * r / (1 - d)`.
//!
//! The residual is computed in integers, so a bad guess costs time but never correctness.

use std::cmp::Ordering;

use dashu_int::ops::Abs;
use dashu_int::{IBig, UBig};

use super::guess::Guess;
use super::profile::{Choice, Profile};
use crate::model::number::{common_denominator, scaled};
use crate::model::{Arena, IdVec, Number, VertexId, WeightId};
use crate::solve::steps::{MOST_EDGES_PER_STEP, steps_often_enough};

/// The binary places with which a float becomes an integer: a few more than the 53 that it has.
const ENCLOSURE_BITS: usize = 56;

/// For each vertex, a short interval that holds its need.
pub struct Enclosure {
    /// The three below are multiplied by this.
    scale: UBig,
    approximations: IdVec<VertexId, IBig>,
    weights: IdVec<WeightId, IBig>,
    /// No approximation is this far from its need.
    error: IBig,
}

impl Enclosure {
    /// Encloses the needs of the guess's profile.
    pub fn new(arena: &Arena, discount: &Number, guess: &Guess<'_>) -> Self {
        debug_assert!(steps_often_enough(arena));
        let denominator = common_denominator(arena.weights().iter());
        let unit = scaled(&guess.unit, &denominator);
        let scale = denominator << ENCLOSURE_BITS;
        // The cast turns infinities and NaN into some integer, which the residual then exposes.
        let fixed_point =
            |need: &f64| IBig::from((need * (1u64 << ENCLOSURE_BITS) as f64) as i128) * &unit;
        let mut enclosure = Self {
            approximations: guess.need.iter().map(fixed_point).collect(),
            weights: arena.weights().iter().map(|weight| scaled(weight, &scale)).collect(),
            scale,
            error: IBig::ZERO,
        };
        enclosure.error = enclosure.error_bound(arena, discount, &guess.profile);
        enclosure
    }

    /// With d = p/q, `k * r / (1 - d)` is `k * (r * q) / (q - p)`, and `r * q` is an integer.
    fn error_bound(&self, arena: &Arena, discount: &Number, profile: &Profile) -> IBig {
        let (p, q) = (discount.numerator(), &IBig::from(discount.denominator().clone()));
        let residual_times_q = |vertex: VertexId| {
            let factor_times_q = if arena.vertex(vertex).timed { p } else { q };
            let asked = self.asked_by(arena, profile.choice(vertex));
            (&self.approximations[vertex] * q - asked * factor_times_q).abs()
        };
        let largest = arena.vertices().map(residual_times_q).max().unwrap_or_default();
        // The division rounds down, by less than 1.
        largest * MOST_EDGES_PER_STEP / (q - p) + 1
    }

    /// About `need(target) - weight`. The weight is exact, so this has the same error as a need.
    fn asked_by(&self, arena: &Arena, choice: Choice) -> IBig {
        match choice {
            Choice::Stop => IBig::ZERO,
            Choice::Take(edge) => {
                let edge = arena.edge(edge);
                &self.approximations[edge.to] - &self.weights[edge.weight]
            }
        }
    }

    /// How what two choices ask compares. `None` if they are too close to tell.
    pub fn compare_choices(&self, arena: &Arena, left: Choice, right: Choice) -> Option<Ordering> {
        // Each side brings its own error.
        sign_beyond(self.asked_by(arena, left) - self.asked_by(arena, right), &self.error * 2)
    }

    /// The approximate need of `vertex`, if its error is within `tolerance`.
    pub fn approximation(&self, vertex: VertexId, tolerance: &Number) -> Option<Number> {
        if &self.error * tolerance.denominator() > tolerance.numerator() * &self.scale {
            return None;
        }
        Some(Number::from_parts(self.approximations[vertex].clone(), self.scale.clone()))
    }

    /// How `slack` compares with the need of `vertex`. `None` if they are too close to tell.
    pub fn compare_slack(&self, slack: &Number, vertex: VertexId) -> Option<Ordering> {
        // The division is off by less than 1.
        let slack = slack.numerator() * &self.scale / slack.denominator();
        sign_beyond(slack - &self.approximations[vertex], &self.error + 1)
    }
}

/// The sign of every number within `error` of `difference`, if they all have the same.
fn sign_beyond(difference: IBig, error: IBig) -> Option<Ordering> {
    if (&difference).abs() > error { Some(difference.cmp(&IBig::ZERO)) } else { None }
}
