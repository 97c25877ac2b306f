//! What a core consists of.

use std::collections::BTreeSet;

use super::minimal::Shrunk;
use crate::lang::variant::GuardPart;
use crate::model::rules::RequirementText;
use crate::model::{EdgeId, LabelId, Model, Player, RuleId, VertexId};

#[derive(Clone, Debug, Default)]
pub struct Core {
    /// The problem stays unrealizable without the other input letters. Empty in a game.
    pub inputs: Vec<LabelId>,
    /// Whether it is proved that he needs each of them.
    pub are_inputs_minimal: bool,
    /// In a contract with rules, the parts of guarantees that are enough. The rest of the core is
    /// that of the contract without the others.
    pub guarantees: Option<Shrunk<RequirementText>>,
    /// Whether it is that of a contract which Eve cannot keep whatever the weights are.
    pub is_of_safety: bool,
    /// In a contract with rules, the parts of guards without any one of which Eve wins.
    pub barring: Vec<GuardPart>,
    /// `None` if the model has no rules, or is a contract that Eve cannot even keep safe.
    pub rules: Option<CoreRules>,
    /// Adam wins if he may make only these moves. The domain and the best values stay as they are.
    pub moves: Shrunk<AdamMove>,
}

impl Core {
    /// A core that says nothing of rules or moves yet.
    pub fn of_inputs(inputs: Vec<LabelId>) -> Self {
        Self { inputs, ..Self::default() }
    }
}

/// The rules to look at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CoreRules {
    /// With the core's inputs it stays unrealizable even if no other rule costs anything.
    Costly(Vec<RuleId>),
    /// It stays so even if no rule costs anything. These are all that answer the core's inputs.
    Answering(Vec<RuleId>),
}

impl CoreRules {
    pub fn ids(&self) -> &[RuleId] {
        match self {
            Self::Costly(ids) | Self::Answering(ids) => ids,
        }
    }
}

/// An input at a state of Eve's run, or an edge of Adam's in a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AdamMove {
    pub from: VertexId,
    pub label: LabelId,
}

impl AdamMove {
    /// `None` if only rival runs have a transition on this input.
    pub fn edge(self, model: &Model) -> Option<EdgeId> {
        model.arena.edge_on(self.from, self.label)
    }

    /// What traces call it.
    pub fn name(self, model: &Model) -> String {
        match self.edge(model) {
            Some(edge) => model.edge_name(self.from, edge).into_owned(),
            None => model.labels[self.label].to_owned(),
        }
    }

    /// The lines of the rules that answer this move.
    pub fn rule_lines(self, model: &Model) -> Vec<usize> {
        let Some(edge) = self.edge(model) else { return Vec::new() };
        let answers = model.arena.edge_ids(model.arena.edge(edge).to);
        let lines: BTreeSet<_> =
            answers.filter_map(|answer| Some(model.rule_of(answer)?.line)).collect();
        lines.into_iter().collect()
    }

    /// Adam's edges at the vertices that the play can reach.
    pub fn all(model: &Model) -> impl Iterator<Item = Self> {
        let (arena, reachable) = (&model.arena, model.arena.reachable(model.initial));
        let edges = arena
            .all_edges()
            .filter(move |&(from, _)| reachable[from] && arena.owner(from) == Player::Adam);
        edges.map(|(from, edge)| Self { from, label: arena.edge(edge).label })
    }
}
