//! Applies a game's equation to every vertex of a range, arranged for the processor's caches.
//!
//! Reading the successors of each vertex in turn misses the cache at every edge of a large game.
//! Here a group of vertices small enough for the cache collects its best options from edges sorted
//! by target, so that the large tables are only read in order. Two groups run at a time.

use std::ops::Range;

use crate::model::{Arena, Edge, Player, VertexId};

/// Its best options fill about a third of a core's cache.
const GROUP_SIZE: usize = 48_000;

struct Group<T> {
    owner: Player,
    members: Vec<VertexId>,
    /// The target, the position of the source among the members, and the weight.
    arcs: Vec<(u32, u32, T)>,
    best: Vec<T>,
}

pub struct Bulk<T> {
    /// Adam's groups, and then Eve's. Dead ends are in none.
    sides: [Vec<Group<T>>; 2],
}

impl<T: Clone + PartialOrd + std::ops::Sub<Output = T> + Send + Sync> Bulk<T> {
    pub fn new(arena: &Arena, vertices: Range<usize>, weight: impl Fn(&Edge) -> T) -> Self {
        let side = |owner| {
            let vertices = vertices.clone().map(VertexId::new);
            let owned: Vec<_> = vertices
                .filter(|&vertex| arena.owner(vertex) == owner && !arena.edges(vertex).is_empty())
                .collect();
            let group = |members: &[VertexId]| {
                let edges = members.iter().zip(0..).flat_map(|(&from, slot)| {
                    arena.edges(from).iter().map(move |edge| (slot, edge))
                });
                let mut arcs: Vec<_> =
                    edges.map(|(slot, edge)| (edge.to.0, slot, weight(edge))).collect();
                // Targets that share a few cache lines need no order among themselves.
                arcs.sort_unstable_by_key(|&(to, ..)| to >> 8);
                Group { owner, members: members.to_vec(), arcs, best: Vec::new() }
            };
            owned.chunks(GROUP_SIZE).map(group).collect()
        };
        Self { sides: [Player::Adam, Player::Eve].map(side) }
    }

    /// Calls `update` with each vertex, its need, and its owner's best `need(target) - weight`.
    /// All options lie between the two `extremes`.
    pub fn sweep(
        &mut self,
        need: &mut [T],
        extremes: &[T; 2],
        mut update: impl FnMut(VertexId, &mut T, T),
    ) {
        for pair in self.sides.iter_mut().flat_map(|side| side.chunks_mut(2)) {
            match pair {
                [first, second] if second.members.len() > GROUP_SIZE / 4 => {
                    std::thread::scope(|scope| {
                        scope.spawn(|| first.collect(need, extremes));
                        second.collect(need, extremes);
                    })
                }
                _ => pair.iter_mut().for_each(|group| group.collect(need, extremes)),
            }
            for group in pair {
                for (&vertex, best) in group.members.iter().zip(group.best.drain(..)) {
                    update(vertex, &mut need[vertex.index()], best);
                }
            }
        }
    }
}

impl<T: Clone + PartialOrd + std::ops::Sub<Output = T>> Group<T> {
    fn collect(&mut self, need: &[T], [lowest, highest]: &[T; 2]) {
        match self.owner {
            Player::Adam => self.keep(need, lowest, |option, best| option > best),
            Player::Eve => self.keep(need, highest, |option, best| option < best),
        }
    }

    #[inline]
    fn keep(&mut self, need: &[T], worst: &T, is_better: impl Fn(&T, &T) -> bool) {
        self.best.resize(self.members.len(), worst.clone());
        let bests = &mut self.best[..];
        for (to, slot, weight) in &self.arcs {
            let (option, best) =
                (need[*to as usize].clone() - weight.clone(), &mut bests[*slot as usize]);
            *best = std::hint::select_unpredictable(is_better(&option, best), option, best.clone());
        }
    }
}
