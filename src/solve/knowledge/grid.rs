//! Beliefs with integer slacks, and the rounding that keeps them finitely many.

use std::cell::Cell;
use std::sync::Arc;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::{Belief, UNSEEN};
use crate::model::number::{abs, bit_size, common_denominator, scaled};
use crate::model::{Arena, Budget, Extended, IdVec, LabelId, Number, Stop, VertexId, WeightId};
use crate::solve::integer::Integer;
use crate::solve::{Need, Threshold};

/// What all refinements of one game share.
pub struct Frame {
    arena: Arc<Arena>,
    views: Arc<IdVec<VertexId, u32>>,
    discount: Option<Number>,
    floors: IdVec<VertexId, Need>,
    ceilings: IdVec<VertexId, Need>,
    denominator: UBig,
    heaviest: Number,
    /// No finite floor or ceiling is larger than this.
    largest_need: Number,
}

impl Frame {
    pub fn new(
        floor: &Threshold,
        ceiling: &Threshold,
        views: IdVec<VertexId, u32>,
        start: &Number,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let arena = floor.arena().clone();
        let mut bytes = 2 * Threshold::bytes_for(&arena);
        let mut needs = |solution: &Threshold| -> Result<IdVec<VertexId, Need>, Stop> {
            let need = |vertex| {
                let need = solution.need(vertex);
                bytes += size_of::<Need>() + need.slack.finite().map_or(0, bit_size) / 4;
                budget.check_memory(bytes).map(|()| need)
            };
            arena.vertices().map(need).collect()
        };
        let (floors, ceilings) = (needs(floor)?, needs(ceiling)?);
        let finite = floors.iter().chain(ceilings.iter()).filter_map(|need| need.slack.finite());
        let denominator = common_denominator(arena.weights().iter().chain([start]));
        let heaviest = arena.weights().iter().map(abs).max().filter(|weight| !weight.is_zero());
        Ok(Self {
            largest_need: finite.map(abs).max().unwrap_or_default(),
            heaviest: heaviest.unwrap_or(Number::ONE),
            discount: floor.discount().cloned(),
            views: Arc::new(views),
            arena,
            floors,
            ceilings,
            denominator,
        })
    }

    pub fn is_safe(&self, vertex: VertexId, slack: &Number) -> bool {
        self.ceilings[vertex].is_met_by(slack)
    }

    /// Slacks are multiples of one over this. With discount p/q, a factor p^k keeps the first k
    /// steps exact.
    fn scale(&self, level: usize) -> UBig {
        let finer =
            self.discount.as_ref().map(|discount| discount.numerator().pow(4 * (level + 1)));
        &self.denominator * finer.and_then(|p| UBig::try_from(p).ok()).unwrap_or(UBig::ONE)
    }

    /// For sums, how far above its floor a slack is tracked. With a discount, the size beyond
    /// which a slack can never change its sign again.
    fn cap(&self, level: usize) -> Number {
        match &self.discount {
            None => &self.heaviest * (UBig::ONE << level),
            Some(discount) => &self.heaviest * Number::from(6) / (Number::ONE - discount),
        }
    }

    /// The bits of a number that no slack within a round reaches.
    fn bits(&self, level: usize) -> usize {
        let reach = &self.largest_need + self.cap(level) + &self.heaviest * Number::from(4);
        let growth = self.discount.as_ref().map_or(0, |discount| discount.denominator().bit_len());
        (reach * self.scale(level)).ceil().bit_len() + 3 * growth + 2
    }

    pub fn fits_machine_words(&self, level: usize) -> bool {
        self.bits(level) < 60
    }

    pub fn bytes(&self, level: usize) -> usize {
        self.arena.vertex_count().saturating_mul(3 * (24 + self.bits(level) / 8))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// Slacks only fall, so a win is real.
    AgainstEve,
    /// Slacks only rise or are forgotten, so a loss is real.
    ForEve,
}

/// A rounded belief, sorted by vertex.
pub type Cells<T> = Vec<(VertexId, T)>;

struct Bounds<T> {
    /// Below this, Eve has lost.
    floor: T,
    /// From this on, the vertex no longer matters.
    ceiling: T,
    /// Slacks above this are cut.
    high: T,
}

pub struct Grid<T> {
    pub arena: Arc<Arena>,
    pub rounding: Rounding,
    views: Arc<IdVec<VertexId, u32>>,
    scale: UBig,
    weights: IdVec<WeightId, T>,
    bounds: IdVec<VertexId, Bounds<T>>,
    /// One over the discount, as a numerator and a denominator.
    growth: Option<(T, T)>,
    /// Where Eve might avoid the critical vertices there is no floor, so slacks are cut here.
    low: T,
    /// Stands for a slack that nothing can raise again.
    bottom: T,
    /// Whether a slack that is too high is dropped rather than lowered.
    forgets: bool,
    rounded: Cell<bool>,
}

impl<T: Integer> Grid<T> {
    pub fn new(frame: &Frame, level: usize, rounding: Rounding) -> Self {
        let scale = frame.scale(level);
        let huge = T::narrowed(IBig::ONE << frame.bits(level));
        let least_meeting = |need: &Need| match &need.slack {
            Extended::MinusInfinity => -huge.clone(),
            Extended::Finite(slack) if need.strict => T::narrowed((slack * &scale).floor() + 1),
            Extended::Finite(slack) => T::narrowed((slack * &scale).ceil()),
            Extended::PlusInfinity => huge.clone(),
        };
        let cap = T::narrowed((frame.cap(level) * &scale).ceil());
        let bounds = |vertex| {
            let floor = least_meeting(&frame.floors[vertex]);
            let above_floor =
                frame.discount.is_none() && frame.floors[vertex].slack.finite().is_some();
            let high = if above_floor { floor.clone() + cap.clone() } else { cap.clone() };
            Bounds { floor, ceiling: least_meeting(&frame.ceilings[vertex]), high }
        };
        let growth = |discount: &Number| {
            let below = T::narrowed(discount.denominator().clone().into());
            (below, T::narrowed(discount.numerator().clone()))
        };
        Self {
            arena: frame.arena.clone(),
            rounding,
            views: frame.views.clone(),
            weights: frame.arena.weights().iter().map(|w| T::narrowed(scaled(w, &scale))).collect(),
            bounds: frame.arena.vertices().map(bounds).collect(),
            growth: frame.discount.as_ref().map(growth),
            low: -cap,
            bottom: -huge,
            forgets: rounding == Rounding::ForEve && frame.discount.is_none(),
            rounded: Cell::new(false),
            scale,
        }
    }

    /// A grid that keeps a vertex exactly while it has a floor and its slack is within the cap.
    pub fn forgetful(frame: &Frame, level: usize) -> Self {
        let mut grid = Self { forgets: true, ..Self::new(frame, level, Rounding::ForEve) };
        for vertex in grid.arena.vertices() {
            let bounds = &mut grid.bounds[vertex];
            let has_floor = bounds.floor != grid.bottom;
            bounds.ceiling = if has_floor { -grid.bottom.clone() } else { grid.bottom.clone() };
        }
        grid
    }

    /// Whether every belief computed so far was exact.
    pub fn was_exact(&self) -> bool {
        !self.rounded.get()
    }

    pub fn view(&self, cells: &[(VertexId, T)]) -> u32 {
        cells.first().map_or(0, |&(vertex, _)| self.views[vertex])
    }

    /// How far above its floor a cell is.
    pub fn margin(&self, (vertex, slack): &(VertexId, T)) -> T {
        let floor = &self.bounds[*vertex].floor;
        if *floor == self.bottom { slack.clone() } else { slack.clone() - floor.clone() }
    }

    /// The labels that the owner of these cells may play.
    pub fn labels(&self, cells: &[(VertexId, T)]) -> Vec<LabelId> {
        let edges = cells.iter().flat_map(|&(vertex, _)| self.arena.edges(vertex));
        let mut labels: Vec<_> = edges.map(|edge| edge.label).collect();
        labels.sort_unstable();
        labels.dedup();
        labels
    }

    /// Rounds an exact belief. `None` here and below means that a floor is broken.
    pub fn embed(&self, belief: &Belief) -> Option<Cells<T>> {
        let limit: IBig = -self.bottom.clone().into() - 1;
        let round = |(vertex, slack): &(VertexId, Number)| {
            let slack = slack * &self.scale;
            let whole =
                if self.rounding == Rounding::ForEve { slack.ceil() } else { slack.floor() };
            self.rounded.set(self.rounded.get() || !slack.is_int());
            (*vertex, T::narrowed(whole.clamp(-limit.clone(), limit.clone())))
        };
        self.settle(belief.iter().map(round).collect()).map(|cells| self.cut(cells))
    }

    /// The belief after Adam's `label`.
    pub fn after_adam(&self, cells: &[(VertexId, T)], label: LabelId) -> Option<Cells<T>> {
        self.step(cells, label)
    }

    /// The belief after Eve's `label`, and after whatever Adam then does unseen.
    pub fn after_eve(&self, cells: &[(VertexId, T)], label: LabelId) -> Option<Cells<T>> {
        let mut cells = self.step(cells, label)?;
        let first_edge = cells.first().and_then(|&(vertex, _)| self.arena.edges(vertex).first());
        if first_edge.is_some_and(|edge| edge.label == UNSEEN) {
            cells = self.step(&cells, UNSEEN)?;
        }
        Some(self.cut(cells))
    }

    fn step(&self, cells: &[(VertexId, T)], label: LabelId) -> Option<Cells<T>> {
        let mut next = Vec::with_capacity(cells.len() * 2);
        for (vertex, slack) in cells {
            let lost_for_good = *slack == self.bottom;
            let timed = self.arena.vertex(*vertex).timed;
            let slack = if timed && !lost_for_good { self.grown(slack) } else { slack.clone() };
            for edge in self.arena.edges(*vertex).iter().filter(|edge| edge.label == label) {
                let gain =
                    if lost_for_good { T::zero() } else { self.weights[edge.weight].clone() };
                next.push((edge.to, slack.clone() + gain));
            }
        }
        next.sort_unstable();
        next.dedup_by_key(|(vertex, _)| *vertex);
        self.settle(next)
    }

    fn grown(&self, slack: &T) -> T {
        let Some((above, below)) = &self.growth else { return slack.clone() };
        let product = slack.clone() * above.clone();
        let down = product.clone().div_down(below);
        if down.clone() * below.clone() == product {
            return down;
        }
        self.rounded.set(true);
        if self.rounding == Rounding::ForEve { down + T::from(1) } else { down }
    }

    fn settle(&self, mut cells: Cells<T>) -> Option<Cells<T>> {
        if cells.iter().any(|(vertex, slack)| *slack < self.bounds[*vertex].floor) {
            return None;
        }
        cells.retain(|(vertex, slack)| *slack < self.bounds[*vertex].ceiling);
        Some(cells)
    }

    /// With a discount the cuts lose nothing, since a slack that large keeps its sign.
    fn cut(&self, mut cells: Cells<T>) -> Cells<T> {
        let lossy = self.growth.is_none();
        cells.retain_mut(|(vertex, slack)| {
            let bounds = &self.bounds[*vertex];
            let too_high = *slack > bounds.high;
            let too_low = *slack < self.low && bounds.floor == self.bottom;
            if too_high {
                *slack = bounds.high.clone();
            } else if too_low {
                let gives_up = lossy && self.rounding == Rounding::AgainstEve;
                *slack = if gives_up { self.bottom.clone() } else { self.low.clone() };
            }
            self.rounded.set(self.rounded.get() || (lossy && (too_high || too_low)));
            !(too_high && self.forgets)
        });
        cells
    }
}

/// Whether `hard` is at least as bad for Eve as `easy`: it has every vertex of `easy`, and with
/// no more slack.
#[inline]
pub fn is_as_hard<T: Ord>(hard: &[(VertexId, T)], easy: &[(VertexId, T)]) -> bool {
    let mut hard = hard.iter();
    easy.iter().all(|(vertex, slack)| {
        hard.find(|(other, _)| other >= vertex)
            .is_some_and(|(other, less)| other == vertex && less <= slack)
    })
}
