//! Strategy iteration in floating point. It proposes strategies and decides nothing.

use super::profile::Profile;

use crate::model::{Arena, Budget, EdgeId, IdVec, Number, Player, Stop, VertexId, WeightId};
use crate::solve::bulk::{self, Equations, Until};
use crate::solve::contested::Contested;

/// Rounding can make the iteration cycle, so it is cut off; the exact run finishes the job.
const MOST_PASSES: usize = 1000;
const WARM_UP_SWEEPS: usize = 8;
/// Plain value iteration is so much cheaper than a pass that large games start with it.
const BULK_SWEEPS: usize = 96;
const FEWEST_IN_BULK: usize = 2000;
const TOLERANCE: f64 = 1e-13;

pub struct Guess<'a> {
    arena: &'a Arena,
    pub profile: Profile,
    /// In multiples of `unit`, so that no weight is too large for a float.
    pub need: IdVec<VertexId, f64>,
    pub unit: Number,
    weights: IdVec<WeightId, f64>,
    discount: f64,
}

impl Equations<f32> for Guess<'_> {
    fn owner(&self, vertex: usize) -> Player {
        self.arena.owner(VertexId::new(vertex))
    }

    fn arcs(&self, vertex: usize) -> impl Iterator<Item = (u32, f32)> {
        let edges = self.arena.edges(VertexId::new(vertex)).iter();
        edges.map(|edge| (edge.to.0, self.weights[edge.weight] as f32))
    }
}

impl<'a> Guess<'a> {
    pub fn new(game: &'a Contested, discount: &Number) -> Self {
        let arena = &game.arena;
        let unit = Some(arena.heaviest()).filter(|weight| !weight.is_zero()).unwrap_or(Number::ONE);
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

    pub fn iterate(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.evaluate();
        if self.arena.vertex_count() >= FEWEST_IN_BULK {
            self.iterate_values(budget)?;
        }
        for _ in 0..WARM_UP_SWEEPS {
            budget.check()?;
            self.sweep(|_| true);
        }
        for _ in 0..MOST_PASSES {
            budget.check()?;
            self.evaluate();
            if !self.sweep(|player| player == Player::Adam) {
                self.evaluate();
                if !self.sweep(|player| player == Player::Eve) {
                    break;
                }
            }
        }
        Ok(())
    }

    fn iterate_values(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut need: Vec<_> = self.need.iter().map(|&need| need as f32).collect();
        let until = Until { sweeps: BULK_SWEEPS, changes: 0 };
        bulk::iterate((&*self, 0..need.len()), &mut need, until, budget, |vertex, need, best| {
            let floor = if self.profile.may_stop[vertex] { 0.0 } else { f32::MIN };
            let next = (self.factor(vertex) as f32 * best).max(floor);
            (next - std::mem::replace(need, next)).abs() > 1e-6
        })?;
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
    /// travels along a chain in one sweep.
    fn sweep(&mut self, may_switch: impl Fn(Player) -> bool) -> bool {
        let mut switched = false;
        for vertex in self.arena.vertices() {
            let Some(current) = self.profile.edge[vertex] else { continue };
            let (mut best, mut value) = (current, self.option(current));
            let margin = TOLERANCE * (1.0 + value.abs());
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
                switched |= std::mem::replace(&mut self.profile.stops[vertex], stops) != stops;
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
                let Some(edge) = self.profile.next(vertex) else {
                    self.need[vertex] = 0.0;
                    marks[vertex] = Mark::Done;
                    break;
                };
                marks[vertex] = Mark::OnPath;
                path.push((vertex, edge));
                vertex = self.arena.edge(edge).to;
            }
            if marks[vertex] == Mark::OnPath {
                let (mut lap, mut shrink) = (0.0, 1.0);
                for &(from, edge) in path.iter().skip_while(|&&(from, _)| from != vertex) {
                    shrink *= self.factor(from);
                    lap -= shrink * self.weights[self.arena.edge(edge).weight];
                }
                self.need[vertex] = lap / (1.0 - shrink);
            }
            while let Some((from, edge)) = path.pop() {
                self.need[from] = self.factor(from) * self.option(edge);
                marks[from] = Mark::Done;
            }
        }
    }
}
