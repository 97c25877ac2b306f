//! Beliefs with integer slacks, and the rounding that keeps them finitely many.

use std::cell::Cell;
use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::band::{BITS_UP_TO_INFINITY, Band};
use super::belief::{Belief, Cells, UNSEEN};
use crate::model::number::scaled;
use crate::model::{Arena, Extended, IdVec, LabelId, Number, VertexId, WeightId};
use crate::solve::integer::Integer;
use crate::solve::need::Need;

/// The direction in which slacks are changed to fit a grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// Slacks only fall, so a win is real.
    AgainstEve,
    /// Slacks only rise or are forgotten, so a loss is real.
    ForEve,
}

/// The slacks that matter at one vertex.
struct Bounds<T> {
    /// Below this, Eve has lost.
    floor: T,
    /// From this on, the vertex no longer matters.
    ceiling: T,
    /// Slacks above this are cut.
    highest: T,
}

/// The game on rounded beliefs, at one level. Wherever a method returns no belief, a slack has
/// fallen below its floor, so Eve has lost.
pub struct Grid<T> {
    pub arena: Arc<Arena>,
    /// It may be changed at any time. Beliefs that were exact until then stay valid.
    pub rounding: Rounding,
    views: Arc<IdVec<VertexId, u32>>,
    /// Slacks and weights are multiplied by this.
    scale: UBig,
    weights: IdVec<WeightId, T>,
    bounds: IdVec<VertexId, Bounds<T>>,
    /// One over the discount, as a numerator and a denominator.
    growth: Option<(T, T)>,
    /// Where Eve might avoid the critical vertices there is no floor, so slacks are cut here.
    lowest: T,
    /// The floor of a vertex that has none, and a slack that nothing can raise again.
    minus_infinity: T,
    /// Whether a slack that is too high is dropped even with a discount.
    is_forgetful: bool,
    has_rounded: Cell<bool>,
    /// How many cells have been moved along an edge. The caller may reset it.
    pub cells_moved: Cell<usize>,
}

impl<T: Integer> Grid<T> {
    /// `T` must hold numbers of [`Band::bits`] bits.
    pub fn new(band: &Band, level: usize, rounding: Rounding) -> Self {
        let scale = band.scale(level);
        let infinity = T::narrowed(IBig::ONE << band.bits(level));
        let least_meeting = |need: &Need| match &need.slack {
            Extended::MinusInfinity => -infinity.clone(),
            Extended::Finite(slack) if need.strict => T::narrowed((slack * &scale).floor() + 1),
            Extended::Finite(slack) => T::narrowed((slack * &scale).ceil()),
            Extended::PlusInfinity => infinity.clone(),
        };
        let cap = T::narrowed((band.cap(level) * &scale).ceil());
        let bounds = |vertex| {
            let floor = least_meeting(&band.floors[vertex]);
            let counts_from_floor =
                band.discount.is_none() && band.floors[vertex].slack.finite().is_some();
            let highest = if counts_from_floor { floor.clone() + cap.clone() } else { cap.clone() };
            Bounds { floor, ceiling: least_meeting(&band.ceilings[vertex]), highest }
        };
        let inverse = |discount: &Number| {
            let numerator = T::narrowed(discount.denominator().clone().into());
            (numerator, T::narrowed(discount.numerator().clone()))
        };
        Self {
            arena: band.arena.clone(),
            rounding,
            views: band.views.clone(),
            weights: band.arena.weights().iter().map(|w| T::narrowed(scaled(w, &scale))).collect(),
            bounds: band.arena.vertices().map(bounds).collect(),
            growth: band.discount.as_ref().map(inverse),
            lowest: -cap,
            minus_infinity: -infinity,
            is_forgetful: false,
            has_rounded: Cell::new(false),
            cells_moved: Cell::new(0),
            scale,
        }
    }

    /// A grid that keeps a vertex exactly while it has a floor and its slack is within the cap.
    pub fn forgetful(band: &Band, level: usize) -> Self {
        let mut grid = Self { is_forgetful: true, ..Self::new(band, level, Rounding::ForEve) };
        let infinity = -grid.minus_infinity.clone();
        for vertex in grid.arena.vertices() {
            let bounds = &mut grid.bounds[vertex];
            let has_floor = bounds.floor != grid.minus_infinity;
            bounds.ceiling = if has_floor { infinity.clone() } else { -infinity.clone() };
        }
        grid
    }

    /// Whether every belief computed so far was exact.
    pub fn was_exact(&self) -> bool {
        !self.has_rounded.get()
    }

    /// What Eve sees of these cells. Beliefs of different views share no vertex.
    pub fn view(&self, cells: &[(VertexId, T)]) -> u32 {
        cells.first().map_or(0, |&(vertex, _)| self.views[vertex])
    }

    /// How far above its floor a cell is, or above 0 if it has no floor.
    pub fn margin(&self, (vertex, slack): &(VertexId, T)) -> T {
        let floor = &self.bounds[*vertex].floor;
        if *floor == self.minus_infinity { slack.clone() } else { slack.clone() - floor.clone() }
    }

    /// The labels that the owner of these cells may play.
    pub fn labels(&self, cells: &[(VertexId, T)]) -> Vec<LabelId> {
        let edges = cells.iter().flat_map(|&(vertex, _)| self.arena.edges(vertex));
        let mut labels: Vec<_> = edges.map(|edge| edge.label).collect();
        labels.sort_unstable();
        labels.dedup();
        labels
    }

    /// Rounds an exact belief.
    pub fn embed(&self, belief: &Belief) -> Option<Cells<T>> {
        // This is beyond every finite bound, so a larger slack would fare no differently.
        let largest: IBig = -self.minus_infinity.clone().into() - 1;
        let mut cells = Vec::with_capacity(belief.len());
        for (vertex, slack) in belief {
            let slack = slack * &self.scale;
            if !slack.is_int() {
                self.has_rounded.set(true);
            }
            let whole = match self.rounding {
                Rounding::AgainstEve => slack.floor(),
                Rounding::ForEve => slack.ceil(),
            };
            cells.push((*vertex, T::narrowed(whole.clamp(-largest.clone(), largest.clone()))));
        }
        Some(self.cut(self.within_band(cells)?))
    }

    /// The belief that these cells stand for. Their slacks must be finite.
    pub fn exact(&self, cells: &[(VertexId, T)]) -> Cells<Number> {
        let number = |slack: &T| Number::from_parts(slack.clone().into(), self.scale.clone());
        cells.iter().map(|(vertex, slack)| (*vertex, number(slack))).collect()
    }

    /// The belief after Adam's `label`.
    pub fn after_adam(&self, cells: &[(VertexId, T)], label: LabelId) -> Option<Cells<T>> {
        self.after(cells, label)
    }

    /// The belief after Eve's `label`, and after whatever Adam then does unseen.
    pub fn after_eve(&self, cells: &[(VertexId, T)], label: LabelId) -> Option<Cells<T>> {
        let mut cells = self.after(cells, label)?;
        if let Some(&(vertex, _)) = cells.first()
            && let Some(edge) = self.arena.edges(vertex).first()
            && edge.label == UNSEEN
        {
            cells = self.after(&cells, UNSEEN)?;
        }
        Some(self.cut(cells))
    }

    /// Moves each cell along its edges with this label, and keeps the least slack of each target.
    fn after(&self, cells: &[(VertexId, T)], label: LabelId) -> Option<Cells<T>> {
        // Some extra capacity saves growing the vector where a cell branches.
        let mut next = Vec::with_capacity(cells.len() * 2);
        for (vertex, slack) in cells {
            let is_finite = *slack != self.minus_infinity;
            let grows = is_finite && self.arena.vertex(*vertex).timed;
            let slack = if grows { self.grown(slack) } else { slack.clone() };
            for edge in self.arena.edges(*vertex).iter().filter(|edge| edge.label == label) {
                let gain = if is_finite { self.weights[edge.weight].clone() } else { T::zero() };
                let slack = slack.clone() + gain;
                debug_assert!(!is_finite || self.is_in_range(&slack));
                next.push((edge.to, slack));
            }
        }
        self.cells_moved.set(self.cells_moved.get() + next.len());
        next.sort_unstable();
        next.dedup_by_key(|(vertex, _)| *vertex);
        self.within_band(next)
    }

    /// Whether `slack` keeps the bound that [`Band::bits`] derives.
    fn is_in_range(&self, slack: &T) -> bool {
        let enlarged = slack.clone() * T::from(1 << BITS_UP_TO_INFINITY);
        self.minus_infinity <= enlarged && self.minus_infinity <= -enlarged
    }

    /// `slack` over the discount, rounded.
    fn grown(&self, slack: &T) -> T {
        let Some((numerator, denominator)) = &self.growth else { return slack.clone() };
        let product = slack.clone() * numerator.clone();
        let down = product.clone().div_down(denominator);
        if down.clone() * denominator.clone() == product {
            return down;
        }
        self.has_rounded.set(true);
        match self.rounding {
            Rounding::AgainstEve => down,
            Rounding::ForEve => down + T::from(1),
        }
    }

    /// The cells that are below their ceilings. That loses nothing.
    fn within_band(&self, mut cells: Cells<T>) -> Option<Cells<T>> {
        if cells.iter().any(|(vertex, slack)| *slack < self.bounds[*vertex].floor) {
            return None;
        }
        cells.retain(|(vertex, slack)| *slack < self.bounds[*vertex].ceiling);
        Some(cells)
    }

    /// Brings each slack within the cap. Under a sum it may only move in the direction of the
    /// rounding, so it goes to infinity if the cap lies the other way. With a discount a cut loses
    /// nothing, as [`Band::cap`] shows.
    fn cut(&self, mut cells: Cells<T>) -> Cells<T> {
        let is_sum = self.growth.is_none();
        let may_lower = !self.is_forgetful && (!is_sum || self.rounding == Rounding::AgainstEve);
        let may_raise = !is_sum || self.rounding == Rounding::ForEve;
        cells.retain_mut(|(vertex, slack)| {
            let bounds = &self.bounds[*vertex];
            let is_too_high = *slack > bounds.highest;
            let is_too_low = *slack < self.lowest && bounds.floor == self.minus_infinity;
            if is_too_high {
                *slack = bounds.highest.clone();
            } else if is_too_low {
                *slack = if may_raise { self.lowest.clone() } else { self.minus_infinity.clone() };
            }
            if is_sum && (is_too_high || is_too_low) {
                self.has_rounded.set(true);
            }
            // A cell with infinite slack is one that is left out.
            may_lower || !is_too_high
        });
        cells
    }
}
