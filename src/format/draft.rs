//! A model under construction. Every reader of models fills one of these.

use std::fmt::Display;

use compact_str::format_compact;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Fault, Span, limits};
use crate::model::text::quoted;
use crate::model::{
    ArenaBuilder, Edge, IdVec, Interner, Kind, LabelId, Model, Number, Player, Predecessors, Rules,
    Stake, Vertex, VertexId, WeightId,
};

#[derive(Clone, Copy, Default)]
pub struct Link {
    pub from: VertexId,
    pub edge: Edge,
    /// Where in the text it was written.
    pub offset: u32,
}

impl Link {
    pub fn span(&self) -> Span {
        self.offset as usize..self.offset as usize + 1
    }
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub owner: Player,
    pub critical: bool,
    pub implicit: bool,
}

#[derive(Default)]
pub struct Draft {
    pub vertices: Interner<VertexId>,
    pub slots: IdVec<VertexId, Slot>,
    pub labels: Interner<LabelId>,
    pub inputs: Vec<LabelId>,
    pub outputs: Vec<LabelId>,
    pub links: Vec<Link>,
    /// The rules that the links came from, with the offset of each.
    pub rules: Option<(Rules, Vec<u32>)>,
    weights: IndexSet<Number, FxBuildHasher>,
    middles: FxHashMap<(VertexId, LabelId), VertexId>,
    /// How many choices lead from a middle vertex to a target.
    twins: FxHashMap<(VertexId, VertexId), u32>,
}

impl Draft {
    const ADAMS: Slot = Slot { owner: Player::Adam, critical: false, implicit: false };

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

    pub fn vertex_name(&self, vertex: VertexId) -> String {
        quoted(&self.vertices.names()[vertex])
    }

    pub fn label_name(&self, label: LabelId) -> String {
        quoted(&self.labels.names()[label])
    }

    pub fn weight(&mut self, weight: Number) -> WeightId {
        WeightId::new(self.weights.insert_full(weight).0)
    }

    pub fn link(&mut self, from: VertexId, edge: Edge, span: &Span) -> Result<(), Fault> {
        self.links.push(Link { from, edge, offset: span.start as u32 });
        limits::enforce(self.slots.len(), limits::STATES, "states")?;
        limits::enforce(self.links.len(), limits::TRANSITIONS, "transitions")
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
        self.slots[to] =
            Slot { owner: self.slots[from].owner.opponent(), critical: false, implicit: true };
        self.middles.insert((from, label), to);
        let weight = self.weight(Number::ZERO);
        self.link(from, Edge { label, weight, to }, span).map(|()| to)
    }

    /// Adds one of the edges that `label` may lead along. The other player picks it by its target.
    pub fn choice(
        &mut self,
        (from, label, to): (VertexId, LabelId, VertexId),
        weight: Number,
        span: &Span,
    ) -> Result<(), Fault> {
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
        let choices = self.links.iter().filter(|link| self.slots[link.from].implicit);
        let mut outputs: IndexSet<_, FxBuildHasher> = choices.map(|link| link.edge.label).collect();
        outputs.insert(self.labels.intern(Model::STUCK));
        self.outputs = outputs.into_iter().collect();
        self.finish(Kind::Automaton, initial)
    }

    pub fn finish(mut self, kind: Kind, initial: VertexId) -> Result<Model, Fault> {
        let place = |link: &Link| (link.from, link.edge.label);
        if !self.links.is_sorted_by_key(|link| link.from) {
            let by_source = self.links.iter().map(|&link| (link, link.from.0));
            self.links = Predecessors::new(self.slots.len(), by_source).into_sources();
        }
        for leaving in self.links.chunk_by_mut(|a, b| a.from == b.from) {
            leaving.sort_by_key(place);
        }
        if let Some([_, second]) = self.links.array_windows().find(|[a, b]| place(a) == place(b)) {
            let (state, letter) =
                (self.vertex_name(second.from), self.label_name(second.edge.label));
            return Err(Fault::new(format!("{state} has two transitions on {letter}"))
                .at(second.span())
                .help("remove one, or give Eve the choice through two different outputs"));
        }
        let mut builder = ArenaBuilder::with_capacity(self.slots.len(), self.links.len());
        let mut links = self.links.iter().peekable();
        for &Slot { owner, critical, .. } in self.slots.iter() {
            let stake = Stake::critical_if(critical);
            let vertex = builder.add_vertex(Vertex { owner, stake, timed: kind.is_timed(owner) });
            while let Some(link) = links.next_if(|link| link.from == vertex) {
                builder.add_edge(link.edge);
            }
        }
        let rules = self.rules.map(|(rules, offsets)| {
            let rule_of = |link: &Link| {
                let found = offsets.binary_search(&link.offset).ok();
                found
                    .filter(|_| self.slots[link.from].implicit)
                    .map_or(u32::MAX, |rule| rule as u32)
            };
            Rules { of_edge: self.links.iter().map(rule_of).collect(), ..rules }
        });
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
            rules,
        })
    }
}
