//! Strategy iteration in floating point. It proposes strategies and decides nothing.

use super::profile::{Choice, Profile};
use crate::model::{Arena, Budget, EdgeId, IdVec, Number, Player, Stop, VertexId, WeightId};
use crate::solve::contested::Contested;
use crate::solve::value_iteration::{self, Until, WeightedGame};

/// Rounding can make the iteration in floats cycle, so it is cut off. The exact run finishes it.
const MOST_FLOAT_PASSES: usize = 1000;
/// A few sweeps in which both players switch at once save many passes in which they take turns.
const WARM_UP_SWEEPS: usize = 8;
/// From this many vertices on, plain value iteration comes first: it is far cheaper than a pass.
const FEWEST_FOR_VALUE_ITERATION: usize = 2000;
/// Value iteration only has to bring the strategies near the best ones, so it stops after this many sweeps.
const VALUE_ITERATION_SWEEPS: usize = 96;
/// It works in `f32` on weights of at most 1, where a smaller change is noise.
const VALUE_ITERATION_TOLERANCE: f32 = 1e-6;
/// A relative gain in `f64` below this may be a rounding error, and is no reason to switch.
const SWITCH_TOLERANCE: f64 = 1e-13;

/// A profile, and roughly its needs.
pub struct Guess<'a> {
    arena: &'a Arena,
    pub profile: Profile,
    /// In multiples of `unit`, so that no weight is too large for a float.
    pub need: IdVec<VertexId, f64>,
    /// The heaviest weight, or 1 if that is 0.
    pub unit: Number,
    weights: IdVec<WeightId, f64>,
    discount: f64,
}

impl WeightedGame<f32> for Guess<'_> {
    fn owner(&self, vertex: usize) -> Player {
        self.arena.owner(VertexId::new(vertex))
    }

    fn arcs(&self, vertex: usize) -> impl Iterator<Item = (u32, f32)> {
        let edges = self.arena.edges(VertexId::new(vertex)).iter();
        edges.map(|edge| (edge.to.0, self.weights[edge.weight] as f32))
    }
}

impl<'a> Guess<'a> {
    /// Both players begin by heading for a critical vertex.
    pub fn new(game: &'a Contested, discount: &Number) -> Self {
        let arena = &game.arena;
        let heaviest = arena.heaviest();
        let unit = if heaviest.is_zero() { Number::ONE } else { heaviest };
        let nearest =
            |from| arena.edge_ids(from).min_by_key(|&edge| game.approach_rank[arena.edge(edge).to]);
        Self {
            arena,
            profile: Profile::new(arena, arena.vertices().map(nearest).collect()),
            need: IdVec::filled(0.0, arena.vertex_count()),
            weights: arena.weights().iter().map(|weight| (weight / &unit).to_f64_fast()).collect(),
            unit,
            discount: discount.to_f64_fast(),
        }
    }

    /// Improves the profile until it seems optimal.
    pub fn iterate(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.evaluate();
        if self.arena.vertex_count() >= FEWEST_FOR_VALUE_ITERATION {
            self.iterate_values(budget)?;
        }
        for _ in 0..WARM_UP_SWEEPS {
            budget.check()?;
            self.sweep(|_| true);
        }
        for _ in 0..MOST_FLOAT_PASSES {
            budget.check()?;
            self.evaluate();
            if self.sweep(|player| player == Player::Adam) {
                continue;
            }
            self.evaluate();
            if !self.sweep(|player| player == Player::Eve) {
                break;
            }
        }
        Ok(())
    }

    fn iterate_values(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut need: Vec<_> = self.need.iter().map(|&need| need as f32).collect();
        let update = |vertex, need: &mut f32, best: f32| {
            let floor = if self.profile.may_stop[vertex] { 0.0 } else { f32::MIN };
            let next = (self.factor(vertex) as f32 * best).max(floor);
            let has_changed = (next - *need).abs() > VALUE_ITERATION_TOLERANCE;
            *need = next;
            has_changed
        };
        let until = Until { sweeps: VALUE_ITERATION_SWEEPS, changes: 0 };
        value_iteration::iterate(&*self, 0..need.len(), &mut need, until, budget, update)?;
        self.need = need.into_iter().map(f64::from).collect();
        Ok(())
    }

    fn factor(&self, vertex: VertexId) -> f64 {
        if self.arena.vertex(vertex).timed { self.discount } else { 1.0 }
    }

    fn option(&self, edge: EdgeId) -> f64 {
        let edge = self.arena.edge(edge);
        self.need[edge.to] - self.weights[edge.weight]
    }

    /// Lets the chosen players switch. Values are updated on the way, so that an improvement
    /// travels along a chain in one sweep. Returns whether anyone switched.
    fn sweep(&mut self, may_switch: impl Fn(Player) -> bool) -> bool {
        let mut switched = false;
        for vertex in self.arena.vertices() {
            let Some(current) = self.profile.edge[vertex] else { continue };
            let (mut best, mut value) = (current, self.option(current));
            let margin = SWITCH_TOLERANCE * (1.0 + value.abs());
            let owner = self.arena.owner(vertex);
            if may_switch(owner) {
                let sign = if owner == Player::Adam { 1.0 } else { -1.0 };
                for edge in self.arena.edge_ids(vertex) {
                    let option = self.option(edge);
                    if sign * (option - value) > margin {
                        (best, value) = (edge, option);
                    }
                }
                switched |= best != current;
                self.profile.edge[vertex] = Some(best);
            }
            if may_switch(Player::Adam) && self.profile.may_stop[vertex] && value.abs() > margin {
                let stops = value < 0.0;
                switched |= self.profile.stops[vertex] != stops;
                self.profile.stops[vertex] = stops;
            }
            self.need[vertex] =
                if self.profile.stops[vertex] { 0.0 } else { self.factor(vertex) * value };
        }
        switched
    }

    /// Sets `need` to the outcome of the profile. Each play ends in a stop or in a loop.
    pub fn evaluate(&mut self) {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            Unseen,
            OnPath,
            Done,
        }
        let mut marks = IdVec::filled(Mark::Unseen, self.arena.vertex_count());
        let mut path: Vec<(VertexId, EdgeId)> = Vec::new();
        for start in self.arena.vertices() {
            let mut vertex = start;
            while marks[vertex] == Mark::Unseen {
                let Choice::Take(edge) = self.profile.choice(vertex) else {
                    self.need[vertex] = 0.0;
                    marks[vertex] = Mark::Done;
                    break;
                };
                marks[vertex] = Mark::OnPath;
                path.push((vertex, edge));
                vertex = self.arena.edge(edge).to;
            }
            if marks[vertex] == Mark::OnPath {
                self.need[vertex] = self.need_of_loop(&path, vertex);
            }
            while let Some((from, edge)) = path.pop() {
                self.need[from] = self.factor(from) * self.option(edge);
                marks[from] = Mark::Done;
            }
        }
    }

    /// The need at `entry`, to which the last edge of `path` returns.
    fn need_of_loop(&self, path: &[(VertexId, EdgeId)], entry: VertexId) -> f64 {
        let (mut lap, mut shrink) = (0.0, 1.0);
        for &(from, edge) in path.iter().skip_while(|&&(from, _)| from != entry) {
            shrink *= self.factor(from);
            lap -= shrink * self.weights[self.arena.edge(edge).weight];
        }
        lap / (1.0 - shrink)
    }
}
