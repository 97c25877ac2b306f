//! The weighted graph on which every game is played, in compact adjacency arrays.

use std::fmt;

use rustc_hash::FxHashMap;

use super::memory::speed::reserve_times;
use super::number::abs;
use super::{EdgeId, IdVec, LabelId, Number, Pace, Unlimited, VertexId, WeightId};

/// One of the two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Player {
    /// The environment: he picks the inputs and tries to break the objective.
    Adam,
    /// The system: she picks the outputs and tries to keep the objective.
    Eve,
}

impl Player {
    /// The other side.
    #[must_use]
    pub fn opponent(self) -> Self {
        match self {
            Self::Adam => Self::Eve,
            Self::Eve => Self::Adam,
        }
    }
}

impl fmt::Display for Player {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Adam => "Adam",
            Self::Eve => "Eve",
        })
    }
}

/// What is demanded of Eve while the play is on a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stake {
    /// Nothing.
    Plain,
    /// The objective must hold. The final states of a specification are critical.
    Critical,
    /// She has lost, whatever the weights say. Contracts and built games have such vertices.
    Fatal,
}

impl Stake {
    /// `Critical` or `Plain`.
    pub fn critical_if(critical: bool) -> Self {
        if critical { Self::Critical } else { Self::Plain }
    }
}

/// What an arena knows of a vertex apart from its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vertex {
    pub owner: Player,
    pub stake: Stake,
    /// Whether leaving this vertex counts as a step for `avg` and `dsum`. Of any three
    /// vertices in a row, at least one is timed.
    pub timed: bool,
}

/// An edge, seen from its source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Edge {
    pub label: LabelId,
    pub weight: WeightId,
    pub to: VertexId,
}

/// A directed graph with owned vertices and labelled, weighted edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arena {
    vertices: IdVec<VertexId, Vertex>,
    /// The edges of vertex `v` are `starts[v]..starts[v + 1]`.
    starts: Vec<u32>,
    edges: IdVec<EdgeId, Edge>,
    weights: IdVec<WeightId, Number>,
}

impl Arena {
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = VertexId> + Clone + use<> {
        self.vertices.ids()
    }

    #[inline]
    pub fn vertex(&self, vertex: VertexId) -> Vertex {
        self.vertices[vertex]
    }

    #[inline]
    pub fn owner(&self, vertex: VertexId) -> Player {
        self.vertices[vertex].owner
    }

    #[inline]
    pub fn is_critical(&self, vertex: VertexId) -> bool {
        self.vertices[vertex].stake == Stake::Critical
    }

    #[inline]
    pub fn is_fatal(&self, vertex: VertexId) -> bool {
        self.vertices[vertex].stake == Stake::Fatal
    }

    /// The edges that leave `from`.
    #[inline]
    pub fn edge_ids(
        &self,
        from: VertexId,
    ) -> impl ExactSizeIterator<Item = EdgeId> + Clone + use<> {
        (self.starts[from.index()]..self.starts[from.index() + 1]).map(EdgeId)
    }

    /// The edges that leave `from`, in the order of [`Arena::edge_ids`].
    #[inline]
    pub fn edges(&self, from: VertexId) -> &[Edge] {
        let all: &[Edge] = &self.edges;
        &all[self.starts[from.index()] as usize..self.starts[from.index() + 1] as usize]
    }

    #[inline]
    pub fn edge(&self, edge: EdgeId) -> Edge {
        self.edges[edge]
    }

    /// The labels of the edges of `from`, in their order.
    pub fn labels(&self, from: VertexId) -> impl Iterator<Item = LabelId> {
        self.edges(from).iter().map(|edge| edge.label)
    }

    /// Every edge with its source.
    pub fn all_edges(&self) -> impl Iterator<Item = (VertexId, EdgeId)> + Clone {
        let edges_of = |from| self.edge_ids(from).map(move |edge| (from, edge));
        self.vertices().flat_map(edges_of)
    }

    /// The edge with this label. The edges of `from` must be sorted by label, as a model's are.
    #[inline]
    pub fn edge_on(&self, from: VertexId, label: LabelId) -> Option<EdgeId> {
        let offset = self.edges(from).binary_search_by_key(&label, |e| e.label);
        Some(EdgeId(self.starts[from.index()] + offset.ok()? as u32))
    }

    pub fn weight(&self, edge: EdgeId) -> &Number {
        &self.weights[self.edges[edge].weight]
    }

    /// The table that edges point into. It may hold numbers that no edge has.
    pub fn weights(&self) -> &IdVec<WeightId, Number> {
        &self.weights
    }

    /// The largest weight in absolute value, or 0 if there is none.
    pub fn heaviest(&self) -> Number {
        self.weights.iter().map(abs).max().unwrap_or_default()
    }

    pub fn set_stake(&mut self, vertex: VertexId, stake: Stake) {
        self.vertices[vertex].stake = stake;
    }

    pub fn set_weight(&mut self, edge: EdgeId, weight: Number) {
        self.edges[edge].weight = self.weights.push(weight);
    }

    /// Applies `change` to the weights of `edges`. Those that shared a weight still do.
    pub fn change_weights(
        &mut self,
        edges: impl Iterator<Item = EdgeId>,
        change: impl Fn(&Number) -> Number,
    ) {
        let mut changed = FxHashMap::default();
        for edge in edges {
            let (weights, old) = (&mut self.weights, self.edges[edge].weight);
            self.edges[edge].weight =
                *changed.entry(old).or_insert_with(|| weights.push(change(&weights[old])));
        }
    }

    /// The same vertices, with each edge changed or dropped by `change`.
    pub fn map_edges(&self, mut change: impl FnMut(VertexId, EdgeId) -> Option<Edge>) -> Self {
        let mut builder = ArenaBuilder::with_capacity(self.vertex_count(), self.edge_count());
        for from in self.vertices() {
            builder.add_vertex(self.vertex(from));
            for edge in self.edge_ids(from).filter_map(|edge| change(from, edge)) {
                builder.add_edge(edge);
            }
        }
        builder.finish(self.weights.clone())
    }

    /// The same arena with `change` applied to every weight.
    #[must_use]
    pub fn with_weights(mut self, change: impl Fn(&Number) -> Number) -> Self {
        self.weights = self.weights.iter().map(change).collect();
        self
    }

    /// The same arena with other numbers for the ids of its weights.
    #[must_use]
    pub fn with_weight_table(self, weights: IdVec<WeightId, Number>) -> Self {
        debug_assert_eq!(weights.len(), self.weights.len());
        Self { weights, ..self }
    }

    /// The same arena, in which a move is a step if `is_timed` says so of its player.
    #[must_use]
    pub fn with_timing(mut self, is_timed: impl Fn(Player) -> bool) -> Self {
        for vertex in self.vertices() {
            self.vertices[vertex].timed = is_timed(self.owner(vertex));
        }
        self
    }

    /// The same arena with `drift` added to the weight of every step.
    #[must_use]
    pub fn drifted(mut self, drift: &Number) -> Self {
        if drift.is_zero() {
            return self;
        }
        self = self.with_weights(|weight| weight + drift);
        let zero = self.weights.push(Number::ZERO);
        for from in self.vertices() {
            if !self.vertex(from).timed {
                for edge in self.edge_ids(from) {
                    self.edges[edge].weight = zero;
                }
            }
        }
        self
    }

    /// Puts other vertices before these, each with the position of its first edge among `edges`.
    /// No target is changed, so all must already be as in the result.
    pub fn prepend(
        &mut self,
        vertices: &[(Vertex, u32)],
        edges: impl ExactSizeIterator<Item = Edge>,
    ) {
        self.starts.iter_mut().for_each(|start| *start += edges.len() as u32);
        self.starts.splice(..0, vertices.iter().map(|&(_, start)| start));
        self.vertices.prepend(vertices.iter().map(|&(vertex, _)| vertex));
        self.edges.prepend(edges);
    }

    /// The source of every edge into each vertex.
    pub fn predecessors(&self) -> Predecessors {
        let Ok(predecessors) = self.predecessors_within(&Unlimited);
        predecessors
    }

    /// Like [`Arena::predecessors`], unless `pace` stops it.
    pub fn predecessors_within<P: Pace>(&self, pace: &P) -> Result<Predecessors, P::Stop> {
        let arcs = self.all_edges();
        let arcs = arcs.map(|(from, edge)| (from.0, self.edges[edge].to.0));
        Predecessors::within(self.vertex_count(), arcs, pace)
    }

    /// The fewest edges from each vertex to a critical one, if both players help.
    pub fn distance_to_critical(&self) -> IdVec<VertexId, Option<u32>> {
        self.distance_to(|vertex| self.is_critical(vertex))
    }

    /// The fewest edges from each vertex to a goal, if both players help.
    pub fn distance_to(&self, is_goal: impl Fn(VertexId) -> bool) -> IdVec<VertexId, Option<u32>> {
        let predecessors = self.predecessors();
        let at_goal = |vertex| is_goal(vertex).then_some(0);
        let mut distance: IdVec<VertexId, _> = self.vertices().map(at_goal).collect();
        let mut queue: Vec<_> = self.vertices().filter(|&vertex| is_goal(vertex)).collect();
        let mut next = 0;
        while let Some(&vertex) = queue.get(next) {
            next += 1;
            for from in predecessors.of(vertex.0).iter().copied().map(VertexId) {
                if distance[from].is_none() {
                    distance[from] = distance[vertex].map(|steps| steps + 1);
                    queue.push(from);
                }
            }
        }
        distance
    }

    /// Roughly the memory that this arena takes.
    pub fn bytes(&self) -> usize {
        8 * self.vertex_count() + size_of::<Edge>() * self.edge_count()
    }
}

/// Builds an arena vertex by vertex. Each edge leaves the vertex added last.
#[derive(Default)]
pub struct ArenaBuilder {
    vertices: Vec<Vertex>,
    starts: Vec<u32>,
    edges: Vec<Edge>,
}

impl ArenaBuilder {
    pub fn with_capacity(vertices: usize, edges: usize) -> Self {
        Self {
            vertices: Vec::with_capacity(vertices),
            starts: Vec::with_capacity(vertices + 1),
            edges: Vec::with_capacity(edges),
        }
    }

    #[inline]
    pub fn add_vertex(&mut self, vertex: Vertex) -> VertexId {
        self.starts.push(self.edges.len() as u32);
        self.vertices.push(vertex);
        VertexId::new(self.vertices.len() - 1)
    }

    #[inline]
    pub fn add_edge(&mut self, edge: Edge) -> EdgeId {
        self.edges.push(edge);
        EdgeId::new(self.edges.len() - 1)
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The edges of each vertex so far.
    pub fn edge_lists(&self) -> impl Iterator<Item = &[Edge]> {
        let (edges, ends): (&[Edge], _) = (&self.edges, self.starts.iter().skip(1));
        let ends = ends.map(|&end| end as usize).chain([edges.len()]);
        self.starts.iter().zip(ends).map(|(&start, end)| &edges[start as usize..end])
    }

    /// Reserves `times` the room that the tables fill now, as far as the system grants it.
    pub fn reserve_times(&mut self, times: usize) {
        reserve_times(&mut self.vertices, times);
        reserve_times(&mut self.starts, times);
        reserve_times(&mut self.edges, times);
    }

    /// `weights` is the table that the edges point into.
    pub fn finish(mut self, weights: IdVec<WeightId, Number>) -> Arena {
        self.starts.push(self.edges.len() as u32);
        Arena {
            vertices: self.vertices.into(),
            starts: self.starts,
            edges: self.edges.into(),
            weights,
        }
    }
}

/// The arcs that are turned around together. Their tables stay in the first cache.
const ARCS_PER_BATCH: usize = 256;

/// A graph on `0..n` turned around: for each node, the source of every arc into it.
pub struct Predecessors<Source = u32> {
    starts: Vec<u32>,
    sources: Vec<Source>,
}

impl<Source: Clone + Default> Predecessors<Source> {
    /// `arcs` gives each arc's source and target.
    pub fn new(nodes: usize, arcs: impl Iterator<Item = (Source, u32)> + Clone) -> Self {
        let Ok(predecessors) = Self::within(nodes, arcs, &Unlimited);
        predecessors
    }

    /// Like [`Predecessors::new`], unless `pace` stops it.
    pub fn within<P: Pace>(
        nodes: usize,
        arcs: impl Iterator<Item = (Source, u32)> + Clone,
        pace: &P,
    ) -> Result<Self, P::Stop> {
        // A counting sort, shifted by one slot so that filling leaves the starts in place.
        let mut starts = vec![0u32; nodes + 2];
        arcs.clone().enumerate().try_for_each(|(step, (_, to))| {
            starts[to as usize + 2] += 1;
            pace.check_at(step)
        })?;
        for node in 2..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut sources = vec![Source::default(); starts[nodes + 1] as usize];
        // Both loops wait for memory. They are short, so that many of their steps wait at once.
        let mut batch = Vec::with_capacity(ARCS_PER_BATCH);
        let mut place_all = |batch: &mut Vec<(Source, u32)>| {
            for (_, target_then_slot) in batch.iter_mut() {
                let next_slot = &mut starts[*target_then_slot as usize + 1];
                *target_then_slot = *next_slot;
                *next_slot += 1;
            }
            for (from, slot) in batch.drain(..) {
                sources[slot as usize] = from;
            }
        };
        arcs.enumerate().try_for_each(|(step, arc)| {
            batch.push(arc);
            if batch.len() == ARCS_PER_BATCH {
                place_all(&mut batch);
            }
            pace.check_at(step)
        })?;
        place_all(&mut batch);
        Ok(Self { starts, sources })
    }

    /// All sources, ordered by their targets and otherwise as they were given.
    pub fn into_sources(self) -> Vec<Source> {
        self.sources
    }

    /// The sources of the arcs into `node`.
    #[inline]
    pub fn of(&self, node: u32) -> &[Source] {
        let node = node as usize;
        &self.sources[self.starts[node] as usize..self.starts[node + 1] as usize]
    }
}
