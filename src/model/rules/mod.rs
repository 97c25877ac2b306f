//! What a specification that was written with variables and rules remembers of them.

mod file;
mod reasons;
mod variables;

use std::sync::Arc;

pub use file::{
    ContractText, DeclarationTexts, LettersText, ParameterText, RequirementText, RuleText,
    RulesFile, Text,
};
pub use reasons::{
    Breach, Clause, FalseGuard, NoTransition, NotFinal, Reading, Reasons, RequirementKind,
};
pub use variables::{Valuations, Value, Values, Variable};

use super::{EdgeId, IdVec, LabelId, Number, RuleId, VariableId, VertexId};

/// One table of the file's `rules`. Each text is printable, and on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub line: usize,
    /// Such as `w(x) / batt`.
    pub letters: String,
    /// Its letters and its guard, such as `w(x) / batt when soc > 0`.
    pub title: String,
    /// As written, or `0` if the rule has none.
    pub weight: String,
    /// All of the rule.
    pub text: String,
}

/// What a vertex of an expanded specification stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The row of the [`Valuations`] that holds its state.
    pub row: u32,
    /// At a vertex of Eve's, the input that she is to answer in that state.
    pub input: Option<LabelId>,
}

/// The states of an expanded specification, in the file's terms.
#[derive(Debug)]
pub struct States {
    pub origins: IdVec<VertexId, Origin>,
    pub valuations: Valuations,
    pub file: Arc<RulesFile>,
    pub reasons: Box<dyn Reasons>,
}

/// `reasons` is code, which cannot be compared.
impl PartialEq for States {
    fn eq(&self, other: &Self) -> bool {
        self.origins == other.origins && self.valuations == other.valuations
    }
}

impl Eq for States {}

/// Where the vertices and edges of an expanded specification came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rules {
    /// The names and values of those that are numbers, in the file's order.
    pub parameters: Vec<(String, Number)>,
    /// The parameters that are tables, each with its value as a setting would give it.
    pub tables: Vec<(String, String)>,
    /// About parts of the file that can never be used, and states in which Adam has no input.
    pub warnings: Vec<String>,
    pub rules: IdVec<RuleId, Rule>,
    of_edge: IdVec<EdgeId, RuleId>,
    /// Shared by the copies of a model, as these differ only in their edges.
    states: Arc<States>,
}

/// Marks Adam's edges. An `Option` would double the size of the largest table.
const NO_RULE: RuleId = RuleId(u32::MAX);

impl Rules {
    pub fn new(
        parameters: Vec<(String, Number)>,
        rules: IdVec<RuleId, Rule>,
        of_edge: IdVec<EdgeId, Option<RuleId>>,
        states: States,
    ) -> Self {
        let of_edge = of_edge.iter().map(|rule| rule.unwrap_or(NO_RULE)).collect();
        Self {
            parameters,
            tables: Vec::new(),
            warnings: Vec::new(),
            rules,
            of_edge,
            states: Arc::new(states),
        }
    }

    /// The id of the rule behind an output of Eve's. Adam's inputs have none.
    pub fn id_of(&self, edge: EdgeId) -> Option<RuleId> {
        match self.of_edge[edge] {
            NO_RULE => None,
            rule => Some(rule),
        }
    }

    /// The rule behind an output of Eve's. Adam's inputs have none.
    pub fn rule_of(&self, edge: EdgeId) -> Option<&Rule> {
        Some(&self.rules[self.id_of(edge)?])
    }

    /// Follows the removal of some edges from the arena.
    pub fn drop_edges(&mut self, dropped: impl Fn(EdgeId) -> bool) {
        let kept = self.of_edge.ids().filter(|&edge| !dropped(edge));
        self.of_edge = kept.map(|edge| self.of_edge[edge]).collect();
    }

    /// The variables in the file's order, with one for each element of an array.
    pub fn variables(&self) -> &IdVec<VariableId, Variable> {
        self.states.valuations.variables()
    }

    /// The value of `variable` at `vertex`. Only Eve's outputs change it.
    pub fn value(&self, vertex: VertexId, variable: VariableId) -> Value<'_> {
        self.states.valuations.value(self.states.origins[vertex].row, variable)
    }

    /// The position of each variable's value at `vertex` among the values that it may take.
    pub fn ranks(&self, vertex: VertexId) -> Vec<u64> {
        self.states.valuations.ranks(self.states.origins[vertex].row)
    }

    /// The texts that the model was expanded from.
    pub fn file(&self) -> &RulesFile {
        &self.states.file
    }

    /// Why no word may end at `state`. `None` if one may, or if the vertex is Eve's.
    pub fn why_not_final(&self, state: VertexId) -> Option<NotFinal> {
        let States { origins, valuations, reasons, .. } = &*self.states;
        match origins[state] {
            Origin { row, input: None } => reasons.why_not_final(&valuations.ranks(row)),
            Origin { input: Some(_), .. } => None,
        }
    }

    /// The guarantees of a contract that fail in `state`. None if the vertex is Eve's.
    pub fn broken_guarantees(&self, state: VertexId) -> Vec<Breach> {
        let States { origins, valuations, reasons, .. } = &*self.states;
        match origins[state] {
            Origin { row, input: None } => reasons.broken_guarantees(&valuations.ranks(row)),
            Origin { input: Some(_), .. } => Vec::new(),
        }
    }

    /// The inputs that `forbid` takes away in `state`, a vertex of Adam's, sorted.
    pub fn forbidden_inputs(&self, state: VertexId) -> Vec<LabelId> {
        self.states.reasons.forbidden_inputs(&self.ranks(state))
    }

    /// Why the file gives `vertex` no transition on `letter`, or `None` if it gives one.
    /// The letter is an input at a vertex of Adam's, and an output at one of Eve's.
    pub fn why_no_transition(&self, vertex: VertexId, letter: LabelId) -> Option<NoTransition> {
        let States { origins, valuations, reasons, .. } = &*self.states;
        let ranks = valuations.ranks(origins[vertex].row);
        match origins[vertex].input {
            None => reasons.why_no_transition(&ranks, letter, None),
            Some(input) => reasons.why_no_transition(&ranks, input, Some(letter)),
        }
    }
}
