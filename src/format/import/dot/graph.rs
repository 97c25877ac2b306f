//! The nodes and edges of a digraph, and the rules by which statements add to them.

use std::collections::hash_map::Entry;

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::token::Id;
use crate::format::import::Reading;
use crate::format::{Fault, Span, limits};
use crate::model::{IdVec, Interner, Names, VertexId};

/// The attributes that matter here. `None` is one that is not set.
#[derive(Clone, Copy, Default)]
pub struct Attributes {
    pub label: Option<Id>,
    pub shape: Option<Id>,
    pub comment: Option<Id>,
    /// Statements with the same ends and key speak of one edge.
    pub key: Option<Id>,
}

impl Attributes {
    /// These, and those of `fallback` where these are not set.
    pub fn or(self, fallback: Self) -> Self {
        Self {
            label: self.label.or(fallback.label),
            shape: self.shape.or(fallback.shape),
            comment: self.comment.or(fallback.comment),
            key: self.key.or(fallback.key),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Node {
    pub label: Id,
    pub shape: Id,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub from: VertexId,
    pub to: VertexId,
    pub label: Id,
    /// Where its statement starts.
    pub offset: u32,
}

impl Edge {
    /// The first character of its statement.
    pub fn span(&self) -> Span {
        self.offset as usize..self.offset as usize + 1
    }
}

/// What a file says, in the order of first mention.
pub struct Digraph {
    pub names: Names<VertexId>,
    pub nodes: IdVec<VertexId, Node>,
    pub edges: Vec<Edge>,
    /// The attribute of the whole graph.
    pub comment: Id,
}

/// A digraph under construction.
#[derive(Default)]
pub struct Builder {
    /// A strict graph has one edge at most from a node to another.
    pub is_strict: bool,
    pub comment: Id,
    names: Interner<VertexId>,
    nodes: IdVec<VertexId, Node>,
    edges: Vec<Edge>,
    /// The position of each edge that has a key, by its ends and that key.
    keyed: FxHashMap<(VertexId, VertexId, CompactString), usize>,
    /// The position of each edge of a strict graph, by its ends.
    unique: FxHashMap<(VertexId, VertexId), usize>,
}

impl Builder {
    /// The node with this name. Only a new one gets the `defaults`.
    pub fn node(
        &mut self,
        name: &str,
        defaults: Attributes,
        reading: &mut Reading,
    ) -> Result<VertexId, Fault> {
        let node = self.names.intern(name);
        if node.index() == self.nodes.len() {
            self.nodes.push(Node::default());
            self.describe(node, defaults);
            limits::enforce(self.nodes.len(), limits::STATES, "states")?;
            reading.store(limits::BYTES_PER_STATE + limits::BYTES_PER_NAME_BYTE * name.len())?;
        }
        Ok(node)
    }

    /// Sets those of the node's attributes that are `stated`.
    pub fn describe(&mut self, node: VertexId, stated: Attributes) {
        let Node { label, shape } = &mut self.nodes[node];
        *label = stated.label.unwrap_or(*label);
        *shape = stated.shape.unwrap_or(*shape);
    }

    /// Adds `edge`, unless the statement speaks of an earlier one. That gets only what is `stated`.
    pub fn edge(
        &mut self,
        edge: Edge,
        stated: Attributes,
        reading: &mut Reading,
    ) -> Result<(), Fault> {
        reading.store(limits::BYTES_PER_MEALY_EDGE)?;
        let (file, new) = (&reading.source.text, self.edges.len());
        let mut position = new;
        if self.is_strict {
            reading.store(limits::BYTES_PER_ENTRY)?;
            position = *self.unique.entry((edge.from, edge.to)).or_insert(new);
            if position != new && stated.label.is_some() {
                warn_of_merging(&edge, reading);
            }
        }
        if let Some(key) = stated.key {
            reading.store(limits::BYTES_PER_ENTRY + key.span().len())?;
            match self.keyed.entry((edge.from, edge.to, key.value(file).into())) {
                Entry::Occupied(known) => position = *known.get(),
                Entry::Vacant(unknown) if position == new => drop(unknown.insert(new)),
                // The key names a second edge, which a strict graph cannot have.
                Entry::Vacant(_) => return Ok(()),
            }
        }
        match self.edges.get_mut(position) {
            Some(earlier) => earlier.label = stated.label.unwrap_or(earlier.label),
            None => self.edges.push(edge),
        }
        limits::enforce(self.edges.len(), limits::TRANSITIONS, "transitions")
    }

    pub fn finish(self) -> Digraph {
        let Self { names, nodes, edges, comment, .. } = self;
        Digraph { names: names.finish(), nodes, edges, comment }
    }
}

fn warn_of_merging(edge: &Edge, reading: &mut Reading) {
    reading.warn("strict", |source| {
        format!(
            "a `strict` graph keeps one edge from a state to another, so line {} adds no \
             transition; remove `strict` to keep them all",
            source.line_of(edge.offset as usize)
        )
    });
}
