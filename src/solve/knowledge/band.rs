//! The band between floor and ceiling in which a slack matters, and how large the numbers in it
//! get.
//!
//! Below, W is the heaviest weight, and a *level* is one refinement of the rounding.

use std::sync::Arc;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::model::number::{abs, bit_size, common_denominator};
use crate::model::{Arena, ArenaBuilder, Budget, IdVec, Number, Player, Stop, Vertex, VertexId};
use crate::solve::need::Need;
use crate::solve::steps::{MOST_EDGES_PER_STEP, steps_often_enough};
use crate::solve::threshold::Threshold;

/// With a discount, each refinement keeps this many more steps exact: a round, and one more.
const EXACT_STEPS_PER_LEVEL: usize = 4;

/// Slacks are cut after each round: Adam's edge, Eve's, and one that he takes unseen.
const EDGES_PER_ROUND: usize = 3;
/// A grid stands for infinity by a number 2^this times as large as any slack.
pub const BITS_UP_TO_INFINITY: usize = 2;
/// No number of a grid passes its infinity, so this leaves three bits of an `i64` unused.
const MOST_WORD_BITS: usize = 59;
/// A grid keeps a floor, a ceiling and a highest slack for each vertex.
const NUMBERS_PER_VERTEX: usize = 3;

/// What all levels of one game share.
pub struct Band {
    pub arena: Arc<Arena>,
    /// Vertices with the same view look alike to Eve.
    pub views: Arc<IdVec<VertexId, u32>>,
    pub discount: Option<Number>,
    /// What Eve would need if she saw everything.
    pub floors: IdVec<VertexId, Need>,
    /// What she would need if Adam made her moves too.
    pub ceilings: IdVec<VertexId, Need>,
    /// Of the weights and the first slack.
    denominator: UBig,
    /// W, or 1 if all weights are 0.
    heaviest: Number,
    /// No finite floor or ceiling is further from 0 than this.
    largest_need: Number,
}

impl Band {
    /// `floor` is the solved game with perfect information, and `start` the first slack.
    pub fn new(
        floor: &Threshold,
        views: IdVec<VertexId, u32>,
        start: &Number,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let arena = floor.arena().clone();
        let ceiling = floor.solve_alike(Arc::new(given_to_adam(&arena)), budget)?;
        // Both solutions are in memory.
        let mut bytes = 2 * Threshold::bytes_for(&arena);
        let floors = all_needs(floor, &mut bytes, budget)?;
        let ceilings = all_needs(&ceiling, &mut bytes, budget)?;
        let finite = floors.iter().chain(ceilings.iter()).filter_map(|need| need.slack.finite());
        let heaviest = arena.heaviest();
        let band = Self {
            largest_need: finite.map(abs).max().unwrap_or_default(),
            heaviest: if heaviest.is_zero() { Number::ONE } else { heaviest },
            denominator: common_denominator(arena.weights().iter().chain([start])),
            discount: floor.discount().cloned(),
            views: Arc::new(views),
            arena,
            floors,
            ceilings,
        };
        if let Some(discount) = &band.discount {
            debug_assert!(steps_often_enough(&band.arena));
            debug_assert!(band.largest_need < band.decisive_slack(discount));
        }
        Ok(band)
    }

    /// Whether no play from this cell can hurt Eve.
    pub fn is_safe(&self, vertex: VertexId, slack: &Number) -> bool {
        self.ceilings[vertex].is_met_by(slack)
    }

    /// The slacks of a level are multiples of one over this. With the discount p/q each step
    /// divides by p, so a factor p^k keeps the first k steps exact.
    pub fn scale(&self, level: usize) -> UBig {
        let Some(discount) = &self.discount else { return self.denominator.clone() };
        let exact_steps = EXACT_STEPS_PER_LEVEL * (level + 1);
        &self.denominator * discount.numerator().unsigned_abs().pow(exact_steps)
    }

    /// With the discount d, a slack at least this far from 0 keeps its sign for ever.
    ///
    /// After n steps it has the sign of `s + sum of d^i * w`, where i counts the steps up to and
    /// including the edge of weight w. At most k = [`MOST_EDGES_PER_STEP`] edges share each i, and
    /// fewer have i = 0. So that sum stays strictly within `k * W / (1 - d)` of 0.
    fn decisive_slack(&self, discount: &Number) -> Number {
        &self.heaviest * Number::from(MOST_EDGES_PER_STEP) / (Number::ONE - discount)
    }

    /// For sums, how far above its floor a slack is tracked, or from 0 if it has no floor. Any cap
    /// is sound there, since a slack is cut only in the direction of the rounding.
    ///
    /// With a discount, slacks are cut to within the cap of 0 in both directions. That changes no
    /// outcome if the cap is at least the decisive slack. It is twice that, as a margin.
    pub fn cap(&self, level: usize) -> Number {
        match &self.discount {
            None => &self.heaviest * (UBig::ONE << level),
            Some(discount) => self.decisive_slack(discount) * Number::from(2),
        }
    }

    /// The grid of a level stands for infinity by 2^this.
    ///
    /// In units of the grid, let N be the largest need and C the cap. A slack that has been cut
    /// lies between its floor or -C, and its floor plus C or C. Those were rounded up, so it is
    /// less than `N + C + 2` from 0. With the discount p/q let G be the power of 2 above q, and
    /// without one let G = 1. An edge takes a magnitude x to at most `G * x + W`, and no product on
    /// the way is larger than `G * (x + 1)`. So within the e edges of a round, all stay within
    /// `G^e * (N + C + 2 + e * W)`. Since W >= 1, the last factor is at most
    /// `N + C + (e + 1) * W + 1`, and so at most 2 to the bit length of `reach`.
    pub fn bits(&self, level: usize) -> usize {
        let weights = &self.heaviest * Number::from(EDGES_PER_ROUND + 1);
        let reach = ((&self.largest_need + self.cap(level) + weights) * self.scale(level)).ceil();
        let growth_bits =
            self.discount.as_ref().map_or(0, |discount| discount.denominator().bit_len());
        reach.bit_len() + EDGES_PER_ROUND * growth_bits + BITS_UP_TO_INFINITY
    }

    /// Whether `i64` is wide enough for the grid of a level.
    pub fn fits_machine_words(&self, level: usize) -> bool {
        self.bits(level) <= MOST_WORD_BITS
    }

    /// About the memory of the grid of a level.
    pub fn grid_bytes(&self, level: usize) -> usize {
        let number_bytes = size_of::<dashu_int::IBig>() + self.bits(level) / u8::BITS as usize;
        self.arena.vertex_count().saturating_mul(NUMBERS_PER_VERTEX * number_bytes)
    }
}

/// The same arena with Adam as the owner of every vertex.
fn given_to_adam(arena: &Arena) -> Arena {
    let mut builder = ArenaBuilder::with_capacity(arena.vertex_count(), arena.edge_count());
    for vertex in arena.vertices() {
        builder.add_vertex(Vertex { owner: Player::Adam, ..arena.vertex(vertex) });
        for &edge in arena.edges(vertex) {
            builder.add_edge(edge);
        }
    }
    builder.finish(arena.weights().clone())
}

/// The need of each vertex. Their memory is added to `bytes`.
fn all_needs(
    solution: &Threshold,
    bytes: &mut usize,
    budget: &Budget,
) -> Result<IdVec<VertexId, Need>, Stop> {
    let mut needs = IdVec::default();
    for vertex in solution.arena().vertices() {
        let need = solution.need(vertex);
        // The solution keeps a copy of the digits.
        let digit_bits = 2 * need.slack.finite().map_or(0, bit_size);
        *bytes += size_of::<Need>() + digit_bits / u8::BITS as usize;
        budget.check_memory(*bytes)?;
        needs.push(need);
    }
    Ok(needs)
}
