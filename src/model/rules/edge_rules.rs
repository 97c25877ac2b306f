//! The rule behind each edge. It is the largest table beside the edges, so it is kept small.

use crate::model::memory::speed::reserve_times;
use crate::model::{EdgeId, RuleId};

/// Adam's edges come first in an expanded model, and have no rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EdgeRules {
    input_edges: usize,
    /// For each of Eve's edges.
    rules: Vec<u16>,
}

impl EdgeRules {
    /// Adds the next edge of Eve's.
    pub fn push(&mut self, rule: RuleId) {
        self.rules.push(rule.0.try_into().expect("the limit on rules is within 16 bits"));
    }

    /// See [`reserve_times`].
    pub fn reserve_times(&mut self, times: usize) {
        reserve_times(&mut self.rules, times);
    }

    /// The same edges, after this many of Adam's.
    #[must_use]
    pub fn after_inputs(self, input_edges: usize) -> Self {
        Self { input_edges, ..self }
    }

    /// The rule of each edge of Eve's.
    pub fn iter(&self) -> impl Iterator<Item = RuleId> {
        self.rules.iter().map(|&rule| RuleId(rule.into()))
    }

    pub(super) fn get(&self, edge: EdgeId) -> Option<RuleId> {
        Some(RuleId(self.rules[edge.index().checked_sub(self.input_edges)?].into()))
    }

    pub(super) fn without(&self, dropped: impl Fn(EdgeId) -> bool) -> Self {
        let is_kept = |edge: &usize| !dropped(EdgeId::new(*edge));
        let outputs = (self.input_edges..).zip(&self.rules).filter(|(edge, _)| is_kept(edge));
        let rules = outputs.map(|(_, &rule)| rule).collect();
        Self { input_edges: (0..self.input_edges).filter(is_kept).count(), rules }
    }
}
