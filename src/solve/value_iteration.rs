//! Value iteration on a large game, in an order that carries changes far.
//!
//! Each vertex comes after the target of its best arc, so one sweep takes a change along a whole
//! play instead of one step. The arcs are copied in that order, to be read without cache misses.
//! The sweeps are bound by memory, so a second thread gains little.

use std::hint::select_unpredictable;
use std::ops::{Range, Sub};

use crate::model::{Budget, Pace, Player, Stop, VertexId};

/// The best arcs change slowly, and ordering the vertices by them takes about four sweeps' time.
const SWEEPS_PER_ORDER: usize = 8;

/// A game whose vertices are numbered from 0, with weights of type `T`.
pub trait WeightedGame<T> {
    fn owner(&self, vertex: usize) -> Player;
    /// The target and the weight of each arc.
    fn arcs(&self, vertex: usize) -> impl Iterator<Item = (u32, T)>;
}

/// When [`iterate`] stops.
pub struct Until {
    /// After this many sweeps.
    pub sweeps: usize,
    /// Or after a sweep with no more changes than this.
    pub changes: usize,
}

/// Sweeps over `vertices` again and again. `update` is called with a vertex, its need, and its
/// owner's best `need(target) - weight`, and says whether it changed the need.
pub fn iterate<T: Clone + PartialOrd + Sub<Output = T>>(
    game: &impl WeightedGame<T>,
    vertices: Range<usize>,
    need: &mut [T],
    until: Until,
    budget: &Budget,
    update: impl Fn(VertexId, &mut T, T) -> bool,
) -> Result<(), Stop> {
    for _ in 0..until.sweeps / SWEEPS_PER_ORDER {
        let order = Order::new(game, vertices.clone(), need, budget)?;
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

/// The vertices and their arcs, in the order of a sweep.
struct Order<T> {
    rows: Vec<Row>,
    arcs: Vec<(u32, T)>,
}

impl<T: Clone + PartialOrd + Sub<Output = T>> Order<T> {
    fn new(
        game: &impl WeightedGame<T>,
        vertices: Range<usize>,
        need: &[T],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let awaited = vertices.clone().map(|vertex| Self::awaited(game, vertex, need)).collect();
        budget.check()?;
        let mut rows = Vec::with_capacity(vertices.len());
        let mut arcs = Vec::new();
        for vertex in awaited_first(vertices, awaited) {
            budget.check_at(rows.len())?;
            arcs.extend(game.arcs(vertex.index()));
            rows.push(Row { vertex, owner: game.owner(vertex.index()), end: arcs.len() as u32 });
        }
        Ok(Self { rows, arcs })
    }

    /// The target of the best arc. A vertex that asks more than its options do awaits only itself.
    #[inline]
    fn awaited(game: &impl WeightedGame<T>, vertex: usize, need: &[T]) -> u32 {
        let is_adams = game.owner(vertex) == Player::Adam;
        let options =
            game.arcs(vertex).map(|(to, weight)| (need[to as usize].clone() - weight, to));
        let best = options.reduce(|best, other| {
            select_unpredictable((other.0 > best.0) == is_adams, other, best)
        });
        match best {
            Some((option, to)) if option >= need[vertex] => to,
            _ => vertex as u32,
        }
    }

    /// Returns how many needs changed.
    fn sweep(&self, need: &mut [T], update: impl Fn(VertexId, &mut T, T) -> bool) -> usize {
        let (mut start, mut changes) = (0, 0);
        for &Row { vertex, owner, end } in &self.rows {
            let arcs = &self.arcs[start..end as usize];
            start = end as usize;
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

/// The vertices, each after the one that it awaits except where that closes a loop.
fn awaited_first(vertices: Range<usize>, mut awaited: Vec<u32>) -> Vec<VertexId> {
    const PLACED: u32 = u32::MAX;
    let mut sequence = Vec::with_capacity(awaited.len());
    for mut vertex in vertices.clone() {
        let chain_start = sequence.len();
        while vertices.contains(&vertex) && awaited[vertex - vertices.start] != PLACED {
            sequence.push(VertexId::new(vertex));
            vertex = std::mem::replace(&mut awaited[vertex - vertices.start], PLACED) as usize;
        }
        sequence[chain_start..].reverse();
    }
    sequence
}
