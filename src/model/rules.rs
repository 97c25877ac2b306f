//! What a specification that was written with variables and rules remembers of them.

use super::{EdgeId, IdVec, Number};

/// A guarded command of a specification with variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub line: usize,
    pub text: String,
}

/// Where the edges of an expanded specification came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    pub parameters: Vec<(String, Number)>,
    pub rules: Vec<Rule>,
    /// For each edge, an index into `rules`.
    pub of_edge: IdVec<EdgeId, u32>,
}

impl Rules {
    /// The rule behind an output of Eve's. Adam's inputs have none.
    pub fn rule_of(&self, edge: EdgeId) -> Option<&Rule> {
        self.rules.get(self.of_edge[edge] as usize)
    }

    /// Follows the removal of some edges from the arena.
    pub fn drop_edges(&mut self, dropped: impl Fn(EdgeId) -> bool) {
        let kept = self.of_edge.ids().filter(|&edge| !dropped(edge));
        self.of_edge = kept.map(|edge| self.of_edge[edge]).collect();
    }
}
