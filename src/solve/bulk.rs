//! Value iteration on a large game, in an order that carries changes far.
//!
//! Each vertex comes after the target of its best arc, so one sweep takes a change along a whole
//! play instead of one step. The arcs are copied in that order, to be read without cache misses.
//! The sweeps are bound by memory, so a second thread gains little.

use std::hint::select_unpredictable;
use std::ops::{Range, Sub};

use crate::model::{Budget, Player, Stop, VertexId};

/// The best arcs change slowly, and ordering takes about as long as four sweeps.
const SWEEPS_PER_ORDER: usize = 8;

/// A game whose vertices are numbered from 0.
pub trait Equations<T> {
    fn owner(&self, vertex: usize) -> Player;
    /// The target and the weight of each arc.
    fn arcs(&self, vertex: usize) -> impl Iterator<Item = (u32, T)>;
}

/// When [`iterate`] stops.
pub struct Until {
    pub sweeps: usize,
    /// Or after a sweep with no more changes than this.
    pub changes: usize,
}

/// Sweeps over `vertices` again and again. `update` is called with a vertex, its need, and its
/// owner's best `need(target) - weight`, and says whether it changed the need.
pub fn iterate<T: Clone + PartialOrd + Sub<Output = T>>(
    (game, vertices): (&impl Equations<T>, Range<usize>),
    need: &mut [T],
    until: Until,
    budget: &Budget,
    update: impl Fn(VertexId, &mut T, T) -> bool,
) -> Result<(), Stop> {
    for _ in 0..until.sweeps / SWEEPS_PER_ORDER {
        let order = Order::new(game, vertices.clone(), need);
        for _ in 0..SWEEPS_PER_ORDER {
            budget.check()?;
            if order.sweep(need, &update) <= until.changes {
                return Ok(());
            }
        }
    }
    Ok(())
}

struct Row {
    vertex: VertexId,
    owner: Player,
    /// Where its arcs end. They start where those of the row before end.
    end: u32,
}

struct Order<T> {
    rows: Vec<Row>,
    arcs: Vec<(u32, T)>,
}

impl<T: Clone + PartialOrd + Sub<Output = T>> Order<T> {
    fn new(game: &impl Equations<T>, vertices: Range<usize>, need: &[T]) -> Self {
        const PLACED: u32 = u32::MAX;
        let best_target = |vertex: usize| {
            let is_adams = game.owner(vertex) == Player::Adam;
            let options = game.arcs(vertex);
            let options = options.map(|(to, weight)| (need[to as usize].clone() - weight, to));
            let best = options.reduce(|best, other| {
                select_unpredictable((other.0 > best.0) == is_adams, other, best)
            });
            // A vertex that asks more than its options do waits for none of them.
            best.filter(|(option, _)| *option >= need[vertex]).map_or(vertex as u32, |(_, to)| to)
        };
        let mut next: Vec<u32> = vertices.clone().map(best_target).collect();
        let mut sequence = Vec::with_capacity(next.len());
        for mut vertex in vertices.clone() {
            let first = sequence.len();
            while vertices.contains(&vertex) && next[vertex - vertices.start] != PLACED {
                sequence.push(VertexId::new(vertex));
                vertex = std::mem::replace(&mut next[vertex - vertices.start], PLACED) as usize;
            }
            sequence[first..].reverse();
        }
        let mut arcs = Vec::new();
        let row = |vertex: VertexId| {
            arcs.extend(game.arcs(vertex.index()));
            Row { vertex, owner: game.owner(vertex.index()), end: arcs.len() as u32 }
        };
        Self { rows: sequence.into_iter().map(row).collect(), arcs }
    }

    /// Returns how many needs changed.
    fn sweep(&self, need: &mut [T], update: impl Fn(VertexId, &mut T, T) -> bool) -> usize {
        let (mut start, mut changes) = (0, 0);
        for &Row { vertex, owner, end } in &self.rows {
            let arcs = &self.arcs[std::mem::replace(&mut start, end as usize)..end as usize];
            let options =
                arcs.iter().map(|(to, weight)| need[*to as usize].clone() - weight.clone());
            let best = options.reduce(|best, other| {
                select_unpredictable((other > best) == (owner == Player::Adam), other, best)
            });
            if let Some(best) = best {
                changes += usize::from(update(vertex, &mut need[vertex.index()], best));
            }
        }
        changes
    }
}
