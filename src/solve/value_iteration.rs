//! Value iteration on a large game, in an order that carries changes far.
//!
//! Each vertex comes after the target of its best arc, so one sweep takes a change along a whole
//! play instead of one step. The arcs are copied in that order, to be read without cache misses.
//! Two threads share that work. The sweeps take one: cut in two, they would carry changes less far.

use std::hint::select_unpredictable;
use std::ops::{Range, Sub};

use super::threads;
use crate::model::memory::speed::{READ_AHEAD, read_ahead};
use crate::model::{Budget, Pace, Player, Stop, VertexId};

/// The best arcs change slowly, and ordering the vertices by them takes about four sweeps' time.
const SWEEPS_PER_ORDER: usize = 8;

/// The numbers that are iterated on.
pub trait Amount: Clone + PartialOrd + Sub<Output = Self> + Send + Sync {}

impl<T: Clone + PartialOrd + Sub<Output = T> + Send + Sync> Amount for T {}

/// A game whose vertices are numbered from 0, with weights of type `T`.
pub trait WeightedGame<T>: Sync {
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
pub fn iterate<T: Amount>(
    game: &impl WeightedGame<T>,
    vertices: Range<usize>,
    need: &mut [T],
    until: Until,
    budget: &Budget,
    update: impl Fn(VertexId, &mut T, T) -> bool,
) -> Result<(), Stop> {
    let arcs = vertices.clone().map(|vertex| game.arcs(vertex).count()).sum();
    let mut parts: Vec<_> =
        threads::parts(vertices.len()).map(|places| Part::new(places, arcs)).collect();
    for _ in 0..until.sweeps / SWEEPS_PER_ORDER {
        let awaited_in = |part: Range<usize>| {
            Vec::from_iter(part.map(|offset| awaited(game, vertices.start + offset, need)))
        };
        let awaited = threads::map(threads::parts(vertices.len()), awaited_in).concat();
        budget.check()?;
        let order = awaited_first(vertices.clone(), awaited);
        let copied = threads::map(&mut parts, |part| part.copy(game, &order, budget));
        copied.into_iter().collect::<Result<(), _>>()?;
        for _ in 0..SWEEPS_PER_ORDER {
            budget.check()?;
            let changes: usize = parts.iter().map(|part| part.sweep(need, &update)).sum();
            if changes <= until.changes {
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

/// The vertices at some places of the order, and their arcs.
struct Part<T> {
    places: Range<usize>,
    rows: Vec<Row>,
    arcs: Vec<(u32, T)>,
}

impl<T: Amount> Part<T> {
    /// The order has `arcs` in all.
    fn new(places: Range<usize>, arcs: usize) -> Self {
        Self { rows: Vec::with_capacity(places.len()), arcs: Vec::with_capacity(arcs), places }
    }

    /// Replaces the rows and the arcs by those for `order`.
    fn copy(
        &mut self,
        game: &impl WeightedGame<T>,
        order: &[VertexId],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Self { places, rows, arcs } = self;
        rows.clear();
        arcs.clear();
        for batch in order[places.clone()].chunks(READ_AHEAD) {
            read_ahead(batch.iter().filter_map(|vertex| Some(game.arcs(vertex.index()).next()?.0)));
            for &vertex in batch {
                budget.check_at(rows.len())?;
                arcs.extend(game.arcs(vertex.index()));
                rows.push(Row {
                    vertex,
                    owner: game.owner(vertex.index()),
                    end: arcs.len() as u32,
                });
            }
        }
        Ok(())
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

/// The target of the best arc. A vertex that asks more than its options do awaits only itself.
#[inline]
fn awaited<T: Amount>(game: &impl WeightedGame<T>, vertex: usize, need: &[T]) -> u32 {
    let is_adams = game.owner(vertex) == Player::Adam;
    let options = game.arcs(vertex).map(|(to, weight)| (need[to as usize].clone() - weight, to));
    let best = options
        .reduce(|best, other| select_unpredictable((other.0 > best.0) == is_adams, other, best));
    best.map_or(vertex as u32, |(option, to)| {
        select_unpredictable(option >= need[vertex], to, vertex as u32)
    })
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
