//! A model under construction. Every reader of models fills one of these.

use std::fmt::Display;

use compact_str::format_compact;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Fault, Span, limits};
use crate::model::text::quoted;
use crate::model::{
    ArenaBuilder, Edge, IdVec, Interner, Kind, LabelId, Model, Number, Player, Predecessors, Stake,
    Vertex, VertexId, WeightId,
};

/// An edge with its source, in the order of reading.
#[derive(Clone, Copy, Default)]
pub struct DraftEdge {
    pub from: VertexId,
    pub edge: Edge,
    /// Where in the text it was written. The limit on files keeps this within 32 bits.
    pub offset: u32,
}

impl DraftEdge {
    /// The first character of what the file says about it.
    pub fn span(&self) -> Span {
        self.offset as usize..self.offset as usize + 1
    }
}

/// What is known of a vertex so far.
#[derive(Clone, Copy)]
pub struct VertexSlot {
    pub owner: Player,
    pub critical: bool,
    /// Whether it is the middle of a round or of an action, which the file does not name.
    pub implicit: bool,
}

/// The parts of a [`Model`], which may be added in any order.
#[derive(Default)]
pub struct Draft {
    pub vertices: Interner<VertexId>,
    pub slots: IdVec<VertexId, VertexSlot>,
    pub labels: Interner<LabelId>,
    pub inputs: Vec<LabelId>,
    pub outputs: Vec<LabelId>,
    pub edges: Vec<DraftEdge>,
    weights: IndexSet<Number, FxBuildHasher>,
    middles: FxHashMap<(VertexId, LabelId), VertexId>,
    /// How many choices lead from a middle vertex to a target.
    twins: FxHashMap<(VertexId, VertexId), u32>,
}

impl Draft {
    const ADAMS: VertexSlot = VertexSlot { owner: Player::Adam, critical: false, implicit: false };

    /// The vertex with this name. A new one is Adam's, and not critical.
    pub fn vertex(&mut self, name: &str) -> VertexId {
        let vertex = self.vertices.intern(name);
        if vertex.index() == self.slots.len() {
            self.slots.push(Self::ADAMS);
        }
        vertex
    }

    /// A vertex that the reader keeps track of itself.
    pub fn new_vertex(&mut self, name: impl Display) -> VertexId {
        self.slots.push(Self::ADAMS);
        self.vertices.anonymous(name)
    }

    /// In backticks, for a message.
    pub fn vertex_name(&self, vertex: VertexId) -> String {
        quoted(&self.vertices.names()[vertex])
    }

    /// In backticks, for a message.
    pub fn label_name(&self, label: LabelId) -> String {
        quoted(&self.labels.names()[label])
    }

    /// The id of this weight. Equal weights share one.
    pub fn weight(&mut self, weight: Number) -> WeightId {
        WeightId::new(self.weights.insert_full(weight).0)
    }

    /// Adds an edge that was written at `span`.
    pub fn link(&mut self, from: VertexId, edge: Edge, span: &Span) -> Result<(), Fault> {
        debug_assert!(u32::try_from(span.start).is_ok());
        self.edges.push(DraftEdge { from, edge, offset: span.start as u32 });
        limits::enforce(self.slots.len(), limits::STATES, "states")?;
        limits::enforce(self.edges.len(), limits::TRANSITIONS, "transitions")
    }

    /// The unnamed vertex that `label` leads to from `from`, at which the other player moves.
    pub fn middle(
        &mut self,
        from: VertexId,
        label: LabelId,
        span: &Span,
    ) -> Result<VertexId, Fault> {
        if let Some(&middle) = self.middles.get(&(from, label)) {
            return Ok(middle);
        }
        let name =
            format_compact!("{}/{}", &self.vertices.names()[from], &self.labels.names()[label]);
        let to = self.new_vertex(name);
        self.slots[to] = VertexSlot {
            owner: self.slots[from].owner.opponent(),
            critical: false,
            implicit: true,
        };
        self.middles.insert((from, label), to);
        let weight = self.weight(Number::ZERO);
        self.link(from, Edge { label, weight, to }, span)?;
        Ok(to)
    }

    /// Adds one of the edges that `label` may lead along. The other player picks it by its target.
    /// `transition` is the source, that label and the target.
    pub fn choice(
        &mut self,
        transition: (VertexId, LabelId, VertexId),
        weight: Number,
        span: &Span,
    ) -> Result<(), Fault> {
        let (from, label, to) = transition;
        let middle = self.middle(from, label, span)?;
        let count = self.twins.entry((middle, to)).or_default();
        *count += 1;
        let label = match (*count, &self.vertices.names()[to]) {
            (1, target) => self.labels.intern(target),
            (count, target) => self.labels.intern(&format!("{target}#{count}")),
        };
        let weight = self.weight(weight);
        self.link(middle, Edge { label, weight, to }, span)
    }

    /// Finishes an automaton, whose transitions were added with [`Draft::choice`].
    pub fn into_automaton(mut self, initial: VertexId) -> Result<Model, Fault> {
        let choices = self.edges.iter().filter(|edge| self.slots[edge.from].implicit);
        let mut outputs: IndexSet<_, FxBuildHasher> = choices.map(|edge| edge.edge.label).collect();
        outputs.insert(self.labels.intern(Model::STUCK));
        self.outputs = outputs.into_iter().collect();
        self.finish(Kind::Automaton, initial)
    }

    /// Puts the edges in the order of their ids in the model: by source, and then by label.
    fn sort_edges(&mut self) -> Result<(), Fault> {
        let place = |edge: &DraftEdge| (edge.from, edge.edge.label);
        if !self.edges.is_sorted_by_key(|edge| edge.from) {
            let by_source = self.edges.iter().map(|&edge| (edge, edge.from.0));
            self.edges = Predecessors::new(self.slots.len(), by_source).into_sources();
        }
        for leaving in self.edges.chunk_by_mut(|a, b| a.from == b.from) {
            leaving.sort_by_key(place);
        }
        if let Some([_, second]) = self.edges.array_windows().find(|[a, b]| place(a) == place(b)) {
            let state = self.vertex_name(second.from);
            let letter = self.label_name(second.edge.label);
            return Err(Fault::new(format!("{state} has two transitions on {letter}"))
                .at(second.span())
                .help("remove one, or give Eve the choice through two different outputs"));
        }
        Ok(())
    }

    /// The model, unless a vertex has two edges with one label.
    pub fn finish(mut self, kind: Kind, initial: VertexId) -> Result<Model, Fault> {
        self.sort_edges()?;
        let mut builder = ArenaBuilder::with_capacity(self.slots.len(), self.edges.len());
        let mut edges = self.edges.iter().peekable();
        for &VertexSlot { owner, critical, .. } in self.slots.iter() {
            let stake = Stake::critical_if(critical);
            let vertex = builder.add_vertex(Vertex { owner, stake, timed: kind.is_timed(owner) });
            while let Some(edge) = edges.next_if(|edge| edge.from == vertex) {
                builder.add_edge(edge.edge);
            }
        }
        debug_assert!(edges.next().is_none(), "the edges were not sorted");
        Ok(Model {
            name: None,
            description: None,
            kind,
            arena: builder.finish(self.weights.into_iter().collect()),
            initial,
            vertices: self.vertices.finish(),
            implicit: self.slots.iter().map(|slot| slot.implicit).collect(),
            labels: self.labels.finish(),
            inputs: self.inputs,
            outputs: self.outputs,
            rules: None,
        })
    }
}
