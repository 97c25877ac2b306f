//! Subgraphs: which nodes are in each, and which defaults hold there.
//!
//! A name opens the same subgraph again, within the same parent. It keeps its nodes and the
//! defaults that it set itself, and sees its parent's present ones for the rest.

use std::ops::Range;

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::Attributes;
use crate::format::import::Reading;
use crate::format::{Fault, limits};
use crate::model::VertexId;

/// What new nodes and edges start with.
#[derive(Clone, Copy, Default)]
pub struct Defaults {
    pub node: Attributes,
    pub edge: Attributes,
}

impl Defaults {
    fn or(self, fallback: Self) -> Self {
        Self { node: self.node.or(fallback.node), edge: self.edge.or(fallback.edge) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SubgraphId(usize);

#[derive(Default)]
struct Subgraph {
    own_defaults: Defaults,
    /// The mentions that were made while it was open.
    visits: SmallVec<[Range<usize>; 1]>,
}

/// A subgraph whose closing brace is still to come.
struct Open {
    id: SubgraphId,
    defaults: Defaults,
    first_mention: usize,
}

#[derive(Default)]
pub struct Subgraphs {
    all: Vec<Subgraph>,
    /// By parent and name.
    named: FxHashMap<(Option<SubgraphId>, CompactString), SubgraphId>,
    /// From the outermost in.
    open: Vec<Open>,
    /// Each node that was named inside any subgraph, in order.
    mentions: Vec<VertexId>,
    root_defaults: Defaults,
}

impl Subgraphs {
    pub fn is_at_root(&self) -> bool {
        self.open.is_empty()
    }

    /// Those that hold now.
    pub fn defaults(&self) -> Defaults {
        self.open.last().map_or(self.root_defaults, |open| open.defaults)
    }

    /// Lets what is `stated` hold for the rest of the innermost subgraph.
    pub fn set_defaults(&mut self, stated: Defaults) {
        let Some(open) = self.open.last_mut() else {
            self.root_defaults = stated.or(self.root_defaults);
            return;
        };
        open.defaults = stated.or(open.defaults);
        let own = &mut self.all[open.id.0].own_defaults;
        *own = stated.or(*own);
    }

    pub fn open(&mut self, name: Option<&str>, reading: &mut Reading) -> Result<(), Fault> {
        reading.store(limits::BYTES_PER_SUBGRAPH + name.map_or(0, str::len))?;
        let (parent, new) = (self.open.last().map(|open| open.id), SubgraphId(self.all.len()));
        let id = match name {
            Some(name) => *self.named.entry((parent, name.into())).or_insert(new),
            None => new,
        };
        if id == new {
            self.all.push(Subgraph::default());
        }
        let defaults = self.all[id.0].own_defaults.or(self.defaults());
        self.open.push(Open { id, defaults, first_mention: self.mentions.len() });
        Ok(())
    }

    /// Closes the innermost subgraph. `None` if there is none, so that the graph itself ends.
    pub fn close(&mut self) -> Option<SubgraphId> {
        let Open { id, first_mention, .. } = self.open.pop()?;
        self.all[id.0].visits.push(first_mention..self.mentions.len());
        Some(id)
    }

    /// Puts `node` into every open subgraph.
    pub fn mention(&mut self, node: VertexId) {
        if !self.is_at_root() {
            self.mentions.push(node);
        }
    }

    /// Those of a closed subgraph, each once.
    pub fn nodes(&self, id: SubgraphId, reading: &mut Reading) -> Result<Vec<VertexId>, Fault> {
        let mut nodes = Vec::new();
        for visit in &self.all[id.0].visits {
            reading.work(1 + visit.len())?;
            nodes.extend_from_slice(&self.mentions[visit.clone()]);
        }
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }
}
