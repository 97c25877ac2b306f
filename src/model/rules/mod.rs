//! What a specification that was written with variables and rules remembers of them.

mod determined;
mod edge_rules;
mod file;
mod reasons;
mod scene;
mod variables;

use std::sync::Arc;

pub use edge_rules::EdgeRules;
pub use file::{
    CellText, ContractText, DeclarationTexts, LettersText, ParameterText, RequirementText,
    RuleText, RulesFile, SceneText, Text,
};
pub use reasons::{
    Breach, Clause, FalseGuard, Nearness, NoTransition, NotFinal, Reading, Reasons, RequirementKind,
};
pub use scene::{Cell, Colour, Scene};
pub use variables::{Valuations, Value, Values, Variable};

use super::{EdgeId, Fault, IdVec, LabelId, Names, Number, RuleId, VariableId, VertexId};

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

/// What a vertex of Eve's stands for: the input that she is to answer, and the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Question {
    pub state: VertexId,
    pub input: LabelId,
}

/// The states of an expanded specification, in the file's terms.
#[derive(Debug)]
pub struct States {
    /// A row for each vertex of Adam's. These come first.
    pub valuations: Valuations,
    /// One for each of Eve's, which follow.
    pub questions: Vec<Question>,
    pub file: Arc<RulesFile>,
    pub reasons: Box<dyn Reasons>,
}

/// `reasons` is code, which cannot be compared.
impl PartialEq for States {
    fn eq(&self, other: &Self) -> bool {
        self.questions == other.questions && self.valuations == other.valuations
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
    of_edge: Arc<EdgeRules>,
    /// Shared by the copies of a model, as these differ only in their edges.
    states: Arc<States>,
}

impl Rules {
    pub fn new(
        parameters: Vec<(String, Number)>,
        rules: IdVec<RuleId, Rule>,
        of_edge: EdgeRules,
        states: States,
    ) -> Self {
        let (of_edge, states) = (Arc::new(of_edge), Arc::new(states));
        Self { parameters, tables: Vec::new(), warnings: Vec::new(), rules, of_edge, states }
    }

    /// The names of all vertices, such as `level=2` and `level=2/rain`. Each is made when it is shown.
    pub fn vertex_names(&self, labels: Names<LabelId>) -> Names<VertexId> {
        let states = self.states.clone();
        Names::on_demand(states.valuations.len() + states.questions.len(), move |index| {
            let (ranks, input) = states.ranks_and_input(VertexId::new(index));
            let state = states.reasons.state_name(&ranks);
            match input {
                Some(input) => format!("{state}/{}", &labels[input]),
                None => state,
            }
        })
    }

    /// The id of the rule behind an output of Eve's. Adam's inputs have none.
    pub fn id_of(&self, edge: EdgeId) -> Option<RuleId> {
        self.of_edge.get(edge)
    }

    /// The rule behind an output of Eve's. Adam's inputs have none.
    pub fn rule_of(&self, edge: EdgeId) -> Option<&Rule> {
        Some(&self.rules[self.id_of(edge)?])
    }

    /// Follows the removal of some edges from the arena.
    pub fn drop_edges(&mut self, dropped: impl Fn(EdgeId) -> bool) {
        self.of_edge = Arc::new(self.of_edge.without(dropped));
    }

    /// The variables in the file's order, with one for each element of an array.
    pub fn variables(&self) -> &IdVec<VariableId, Variable> {
        self.states.valuations.variables()
    }

    /// The value of `variable` at `vertex`. Only Eve's outputs change it.
    pub fn value(&self, vertex: VertexId, variable: VariableId) -> Value<'_> {
        self.states.valuations.value(self.states.state_and_input(vertex).0, variable)
    }

    /// The position of each variable's value at `vertex` among the values that it may take.
    pub fn ranks(&self, vertex: VertexId) -> Vec<u64> {
        self.states.ranks_and_input(vertex).0
    }

    /// The same of one variable.
    pub fn rank(&self, vertex: VertexId, variable: VariableId) -> u64 {
        let (valuations, state) = (&self.states.valuations, self.states.state_and_input(vertex).0);
        valuations.rank_in(valuations.row(state), variable)
    }

    /// Adam's vertices, in the order in which they were found.
    pub fn states(&self) -> impl ExactSizeIterator<Item = VertexId> + Clone + use<> {
        (0..self.states.valuations.len()).map(VertexId::new)
    }

    /// The texts that the model was expanded from.
    pub fn file(&self) -> &RulesFile {
        &self.states.file
    }

    /// Why no word may end at `state`. `None` if one may, or if the vertex is Eve's.
    pub fn why_not_final(&self, state: VertexId) -> Option<NotFinal> {
        match self.states.ranks_and_input(state) {
            (ranks, None) => self.states.reasons.why_not_final(&ranks),
            (_, Some(_)) => None,
        }
    }

    /// The guarantees of a contract that fail in `state`. None if the vertex is Eve's.
    pub fn broken_guarantees(&self, state: VertexId) -> Vec<Breach> {
        match self.states.ranks_and_input(state) {
            (ranks, None) => self.states.reasons.broken_guarantees(&ranks),
            (_, Some(_)) => Vec::new(),
        }
    }

    /// The conditions of `assume`, in the file's order.
    pub fn assumptions(&self) -> &[RequirementText] {
        self.file().contract.as_ref().map_or(&[], |contract| &contract.assume)
    }

    /// The conditions of `always`, in the file's order.
    pub fn guarantees(&self) -> &[RequirementText] {
        self.file().contract.as_ref().map_or(&[], |contract| &contract.always)
    }

    /// How far the guarantee at this position in `always` is from failing at `vertex`: by how much
    /// the numbers that it compares must change in all, where a truth or a case counts as 1. So
    /// `level < 30` has the margin 3 at 27. It is 0 where the guarantee fails.
    pub fn margin(&self, vertex: VertexId, guarantee: usize) -> Number {
        self.states.reasons.margin(&self.ranks(vertex), guarantee)
    }

    /// See [`Reasons::total_margin`].
    pub fn total_margin(&self, vertex: VertexId) -> Number {
        self.states.reasons.total_margin(&self.ranks(vertex))
    }

    /// The guarantee at this position in `always`, with the values that it reads at `vertex`.
    pub fn guarantee(&self, vertex: VertexId, position: usize) -> Clause {
        self.states.reasons.guarantee(&self.ranks(vertex), position)
    }

    /// How near each guarantee is to failing at `vertex`, or else `final`. If an `input` is given,
    /// the assumptions follow, as they judge that.
    pub fn nearness(&self, vertex: VertexId, input: Option<LabelId>) -> Vec<Nearness> {
        self.states.reasons.nearness(&self.ranks(vertex), input)
    }

    /// Whether a guarantee, or else `final`, would be false at `vertex` if `variable` had the value
    /// of this `rank`.
    pub fn would_break(&self, vertex: VertexId, variable: VariableId, rank: u64) -> bool {
        let mut ranks = self.ranks(vertex);
        ranks[variable.index()] = rank;
        self.states.reasons.is_broken(&ranks)
    }

    /// The picture of `vertex`. `None` if the file has no scene.
    pub fn scene(&self, vertex: VertexId) -> Option<Result<Scene, Fault>> {
        self.states.reasons.scene(&self.ranks(vertex))
    }

    /// See [`Reasons::argument_names`].
    pub fn argument_names(&self, letter: LabelId) -> Vec<Option<String>> {
        self.states.reasons.argument_names(letter)
    }

    /// The line on which the family of the input `letter` is declared.
    pub fn line_of_input(&self, letter: &str) -> Option<usize> {
        let family = |name: &str| name.split('(').next().map(|it| it.trim().to_owned());
        let mut declared = self.file().declarations.inputs.iter().zip(&self.file().input_lines);
        declared.find(|(text, _)| family(&text.content) == family(letter)).map(|(_, &line)| line)
    }

    /// The variables that decide what `forbid` takes away.
    pub fn read_by_forbid(&self) -> Vec<VariableId> {
        self.states.reasons.read_by_forbid()
    }

    /// The inputs that `forbid` takes away in `state`, a vertex of Adam's, sorted.
    pub fn forbidden_inputs(&self, state: VertexId) -> Vec<LabelId> {
        self.states.reasons.forbidden_inputs(&self.ranks(state))
    }

    /// Why the file gives `vertex` no transition on `letter`, or `None` if it gives one.
    /// The letter is an input at a vertex of Adam's, and an output at one of Eve's.
    pub fn why_no_transition(&self, vertex: VertexId, letter: LabelId) -> Option<NoTransition> {
        match self.states.ranks_and_input(vertex) {
            (ranks, None) => self.states.reasons.why_no_transition(&ranks, letter, None),
            (ranks, Some(input)) => {
                self.states.reasons.why_no_transition(&ranks, input, Some(letter))
            }
        }
    }
}

impl States {
    /// The number of the state at `vertex`, and the input that Eve is to answer there, if any.
    fn state_and_input(&self, vertex: VertexId) -> (usize, Option<LabelId>) {
        match vertex.index().checked_sub(self.valuations.len()).map(|nth| self.questions[nth]) {
            Some(Question { state, input }) => (state.index(), Some(input)),
            None => (vertex.index(), None),
        }
    }

    fn ranks_and_input(&self, vertex: VertexId) -> (Vec<u64>, Option<LabelId>) {
        let (state, input) = self.state_and_input(vertex);
        (self.valuations.ranks(state).collect(), input)
    }
}
