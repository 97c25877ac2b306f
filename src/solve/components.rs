//! Strongly connected components, by Tarjan's algorithm with an explicit stack.
//! In a large game, a [`Pivot`] takes one component out first.
//!
//! Every game passes through here, however large. petgraph's version recurses, and its iterative
//! alternative needs a second copy of the graph.

use std::hint::select_unpredictable;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::pivot::Pivot;
use crate::model::{Arena, Budget, Edge, IdVec, Pace, Stop, VertexId};

/// A smaller game stays in the cache, where the search is as quick as a [`Pivot`].
const FEWEST_FOR_PIVOT: usize = 1 << 15;

const UNSEEN: u32 = 0;
/// For a vertex that is in a finished component, or is no member.
const DONE: u32 = u32::MAX;

/// Some vertices, grouped by component.
#[derive(Default)]
pub struct Components {
    pub order: Vec<VertexId>,
    /// The part of `order` that each component takes. Each comes after those that it can reach.
    pub ranges: Vec<Range<usize>>,
}

/// A vertex on the path of the depth-first search.
struct Visit {
    vertex: VertexId,
    /// Its place among the open vertices, from 1.
    place: u32,
    /// Where its children start in [`Search::children`].
    first_child: u32,
}

struct Search {
    /// For an open vertex, the lowest place that it is known to reach.
    low: IdVec<VertexId, u32>,
    open: Vec<VertexId>,
    path: Vec<Visit>,
    /// The targets that were unseen when a vertex on the path was entered, with the next one last.
    /// So the edges are read only once, which on a large game is most of the time.
    children: Vec<VertexId>,
}

impl Components {
    /// The components of the graph that `edges` spans on the members of `arena`.
    pub fn new<'a>(
        arena: &'a Arena,
        is_member: impl Fn(VertexId) -> bool,
        edges: impl Fn(VertexId) -> &'a [Edge],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut search = Search::new(arena, &is_member);
        let mut components = Self::default();
        if arena.vertex_count() >= FEWEST_FOR_PIVOT {
            let mut members = FixedBitSet::with_capacity(arena.vertex_count());
            members.extend(arena.vertices().filter(|&it| is_member(it)).map(VertexId::index));
            if let Some(Pivot { reached, component }) = Pivot::first(&members, &edges, budget)? {
                // What it reaches comes before the component, and has no edge back into it.
                let beyond = reached.difference(&component).map(VertexId::new);
                search.finish_from(beyond, &edges, &mut components, budget)?;
                components.add(component.ones().map(VertexId::new), &mut search.low);
            }
        }
        search.finish_from(arena.vertices(), &edges, &mut components, budget)?;
        Ok(components)
    }

    /// Adds the next component. The later `members` tend to be further along a play, so they come first.
    fn add(
        &mut self,
        members: impl DoubleEndedIterator<Item = VertexId>,
        low: &mut IdVec<VertexId, u32>,
    ) {
        let start = self.order.len();
        for member in members.rev() {
            low[member] = DONE;
            self.order.push(member);
        }
        self.ranges.push(start..self.order.len());
    }
}

impl Search {
    fn new(arena: &Arena, is_member: impl Fn(VertexId) -> bool) -> Self {
        let low = |vertex| if is_member(vertex) { UNSEEN } else { DONE };
        Self {
            low: arena.vertices().map(low).collect(),
            open: Vec::new(),
            path: Vec::new(),
            children: Vec::new(),
        }
    }

    /// Adds the components that `roots` reach, and that are not finished yet.
    fn finish_from<'a>(
        &mut self,
        roots: impl Iterator<Item = VertexId>,
        edges: impl Fn(VertexId) -> &'a [Edge],
        components: &mut Components,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut steps = 0;
        for root in roots {
            if self.low[root] == UNSEEN {
                self.enter(root, edges(root));
            }
            while !self.path.is_empty() {
                steps += 1;
                budget.check_at(steps)?;
                match self.next_unseen() {
                    Some(child) => self.enter(child, edges(child)),
                    None => self.leave(components),
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn enter(&mut self, vertex: VertexId, edges: &[Edge]) {
        self.open.push(vertex);
        let (place, first_child) = (self.open.len() as u32, self.children.len());
        self.path.push(Visit { vertex, place, first_child: first_child as u32 });
        // Whether a target is unseen is hard to predict, so each is written and only those are kept.
        self.children.resize(first_child + edges.len(), vertex);
        let (mut lowest, mut end) = (place, first_child);
        for edge in edges.iter().rev() {
            let low = self.low[edge.to];
            lowest = lowest.min(select_unpredictable(low == UNSEEN, DONE, low));
            self.children[end] = edge.to;
            end += usize::from(low == UNSEEN);
        }
        self.children.truncate(end);
        self.low[vertex] = lowest;
    }

    /// Passes the children of the last visit that have been seen. A child is passed only then, so a
    /// finished one counts too.
    #[inline]
    fn next_unseen(&mut self) -> Option<VertexId> {
        let visit = self.path.last()?;
        while let [.., child] = self.children[visit.first_child as usize..] {
            if self.low[child] == UNSEEN {
                return Some(child);
            }
            self.low[visit.vertex] = self.low[visit.vertex].min(self.low[child]);
            self.children.pop();
        }
        None
    }

    /// Ends the last visit, and with it a component if it reaches no earlier open vertex.
    #[inline]
    fn leave(&mut self, components: &mut Components) {
        if let Some(Visit { vertex, place, .. }) = self.path.pop()
            && self.low[vertex] == place
        {
            components.add(self.open.drain(place as usize - 1..), &mut self.low);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::model::{ArenaBuilder, Player, Stake, Vertex};

    #[test]
    fn a_pivot_changes_no_component_and_keeps_them_in_order() {
        for seed in 0..6 {
            let (mut random, mut builder) =
                (fastrand::Rng::with_seed(seed), ArenaBuilder::default());
            for vertex in 0..FEWEST_FOR_PIVOT {
                builder.add_vertex(Vertex { owner: Player::Eve, stake: Stake::Plain, timed: true });
                // The pivot must not be one of the dead ends.
                for _ in 0..if vertex == 0 { 6 } else { random.u64(..=6 + seed) } {
                    let to = VertexId::new(random.usize(..FEWEST_FOR_PIVOT));
                    builder.add_edge(Edge { to, ..Edge::default() });
                }
            }
            let (arena, budget) = (builder.finish(IdVec::default()), Budget::default());
            let (is_member, edges) = (|it: VertexId| it.0 % 7 != 3, |it| arena.edges(it));
            let found = Components::new(&arena, is_member, edges, &budget).unwrap();
            let mut searched = Components::default();
            Search::new(&arena, is_member)
                .finish_from(arena.vertices(), edges, &mut searched, &budget)
                .unwrap();
            let sets = |Components { order, ranges }: &Components| {
                let set = |range: &Range<usize>| BTreeSet::from_iter(order[range.clone()].to_vec());
                BTreeSet::from_iter(ranges.iter().map(set))
            };
            assert!(sets(&found) == sets(&searched), "seed {seed}");
            assert!(found.order != searched.order, "the pivot was of no use with seed {seed}");
            let mut is_listed = IdVec::filled(false, arena.vertex_count());
            for members in found.ranges.iter().map(|range| &found.order[range.clone()]) {
                members.iter().for_each(|&member| is_listed[member] = true);
                let mut targets = members.iter().flat_map(|&it| edges(it)).map(|edge| edge.to);
                assert!(targets.all(|to| is_listed[to] || !is_member(to)), "seed {seed}");
            }
        }
    }
}
