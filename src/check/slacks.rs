//! How the arcs of a graph of plays change the slack.

use super::graph::{Arc, NodeId, PlayGraph};
use crate::model::number::abs;
use crate::model::{Goal, Number, SlackRule};

/// The rule of slack, for whole rounds: an arc takes a slack `s` to `s * growth + gain`.
pub struct Slacks<'a> {
    pub graph: &'a PlayGraph,
    pub rule: SlackRule,
    /// `None` without a discount.
    pub growth: Option<Number>,
    /// For each entry of the graph's `weights`.
    gains: Vec<Number>,
    /// With a discount, a slack above this stays positive for ever.
    ceiling: Option<Number>,
    reaches_critical: Vec<bool>,
}

impl<'a> Slacks<'a> {
    pub fn new(graph: &'a PlayGraph, goal: &Goal) -> Self {
        let rule = goal.slack_rule();
        let gains = graph.gains(&rule);
        let growth = rule.growth.as_ref().map(|growth| growth.pow(graph.steps_per_arc as isize));
        // No arc loses more than h. So if s > h / (growth - 1) >= 0, the next slack is at least
        // s * growth - h > s.
        let heaviest = gains.iter().map(abs).max().unwrap_or_default();
        debug_assert!(growth.as_ref().is_none_or(|growth| *growth > Number::ONE));
        let ceiling = growth.as_ref().map(|growth| heaviest / (growth - Number::ONE));
        Self { graph, rule, growth, gains, ceiling, reaches_critical: graph.reaches_critical() }
    }

    /// What `slack` becomes along an arc that gains nothing.
    pub fn grown(&self, slack: &Number) -> Number {
        match &self.growth {
            Some(growth) => slack * growth,
            None => slack.clone(),
        }
    }

    /// What `arc` adds to the slack once that has grown.
    pub fn gain(&self, arc: &Arc) -> &Number {
        &self.gains[arc.weights as usize]
    }

    /// What `slack` becomes along `arcs`.
    pub fn after(&self, slack: &Number, arcs: &[Arc]) -> Number {
        arcs.iter().fold(slack.clone(), |slack, arc| self.grown(&slack) + self.gain(arc))
    }

    /// Whether a play at `node` can still be judged.
    pub fn reaches_critical(&self, node: NodeId) -> bool {
        self.reaches_critical[node as usize]
    }

    /// Whether `slack` is so high that no play can bring it down to 0.
    pub fn is_safe(&self, slack: &Number) -> bool {
        self.ceiling.as_ref().is_some_and(|ceiling| slack > ceiling)
    }
}
