//! Inputs that drop out of the domain of a file with rules, so that a yes says nothing about them.
//!
//! The run of a winning Eve is accepted exactly on the domain, and can still be accepted exactly on
//! its prefixes. So following her alone tells both, and no sets of states are needed.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Solution;
use crate::model::text::printable;
use crate::model::{
    Budget, Edge, EdgeId, Folded, LabelId, Model, Rejection, StateId, Stop, Transducer, VertexId,
};
use crate::referee::Referee;

/// What a node of the search takes, with room to grow.
const BYTES_PER_NODE: usize = 80;

/// A shortest input that no `forbid` rules out, that is outside the domain, and that either extends
/// an input of the domain or begins none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IgnoredInput {
    pub inputs: Vec<LabelId>,
    /// How Eve's run on it is rejected. So is every other run, though perhaps in another way.
    pub rejection: Rejection,
}

impl IgnoredInput {
    /// What to write if it was not meant to drop out, and if it was.
    pub const ADVICE: &str = "To make Eve serve every input, write a contract: add `assume = []`, \
        and turn any `final` into `always`. If this is meant, add `domain = \"partial\"`.";

    pub fn letters(&self, model: &Model) -> Vec<String> {
        self.inputs.iter().map(|&input| model.labels[input].to_owned()).collect()
    }

    /// The input, with its repetitions folded.
    pub fn word(&self, model: &Model) -> String {
        Folded::from_items(&self.letters(model)).describe(|letter| printable(letter).into_owned())
    }

    /// A sentence that says which input drops out, and why.
    pub fn describe(&self, model: &Model) -> String {
        format!(
            "Nothing is asked of Eve on the input {}, because no outputs at all get it accepted: {}.",
            self.word(model),
            self.rejection.reason(model)
        )
    }
}

/// Whether inputs may drop out of `model` without its file saying that this is meant.
pub fn may_ignore_inputs(model: &Model) -> bool {
    let is_unsaid = model.rules.as_ref().is_some_and(|rules| !rules.file().is_partial_on_purpose);
    is_unsaid && !model.kind.is_contract()
}

/// The input that a yes of `solution` leaves out. Eve must be able to stay accepted from the start.
pub fn ignored_input(solution: &Solution, budget: &Budget) -> Result<Option<IgnoredInput>, Stop> {
    let Some(safe) = solution.safe_edges() else { return Ok(None) };
    search(&solution.referee, (), |(), _, edge| safe[edge].then_some(()), budget)
}

/// The same for a yes of the checker on `strategy`.
pub fn ignored_input_of(
    referee: &Referee,
    strategy: &Transducer,
    budget: &Budget,
) -> Result<Option<IgnoredInput>, Stop> {
    let (labels, letters) = (&referee.model().labels, strategy.letters.lookup());
    let follow = |state: StateId, input: LabelId, edge: EdgeId| {
        let output = &labels[referee.arena().edge(edge).label];
        let mut steps = strategy.answers(state, *letters.get(&labels[input])?);
        steps.find(|step| &strategy.letters[step.output] == output).map(|step| step.to)
    };
    search(referee, strategy.initial, follow, budget)
}

/// Breadth first through Eve's states. `follow` gives her memory after she answers an input along an
/// edge, or `None` if she does not take that edge.
fn search<Memory: Copy + Eq + std::hash::Hash>(
    referee: &Referee,
    start: Memory,
    follow: impl Fn(Memory, LabelId, EdgeId) -> Option<Memory>,
    budget: &Budget,
) -> Result<Option<IgnoredInput>, Stop> {
    let (model, arena) = (referee.model(), referee.arena());
    let Some(rules) = model.rules.as_ref().filter(|_| may_ignore_inputs(model)) else {
        return Ok(None);
    };
    if !referee.is_live(model.initial) {
        let rejection = Rejection::NotFinal(model.initial);
        return Ok(Some(IgnoredInput { inputs: Vec::new(), rejection }));
    }
    budget.report("looking for inputs that drop out");
    // Each state and memory, with the node and the input that first led there. Once an input is in
    // the domain, the search ends at the first longer one that is not. So a state is final exactly
    // if its input or a prefix of that is in the domain.
    let mut nodes: IndexMap<(VertexId, Memory), _, FxBuildHasher> = IndexMap::default();
    nodes.insert((model.initial, start), None);
    let mut node = 0;
    while let Some((&(state, memory), _)) = nodes.get_index(node) {
        budget.check_memory(BYTES_PER_NODE * nodes.len())?;
        let mut forbidden = None;
        for &input in &model.inputs {
            let middle = arena.edge_on(state, input).map(|edge| arena.edge(edge).to);
            let mut rejection = None;
            match middle {
                None => {
                    let forbidden = forbidden.get_or_insert_with(|| rules.forbidden_inputs(state));
                    if forbidden.binary_search(&input).is_err() {
                        rejection = Some(Rejection::NoTransition { from: state, label: input });
                    }
                }
                Some(middle) if !referee.is_live(middle) => {
                    rejection = arena.edges(middle).first().map(|it| Rejection::NotFinal(it.to));
                }
                Some(middle) => {
                    for edge in arena.edge_ids(middle) {
                        let Some(next) = follow(memory, input, edge) else { continue };
                        let Edge { to, .. } = arena.edge(edge);
                        if arena.is_critical(state) && !arena.is_critical(to) {
                            rejection = Some(Rejection::NotFinal(to));
                        }
                        nodes.entry((to, next)).or_insert(Some((node, input)));
                    }
                }
            }
            if let Some(rejection) = rejection {
                let way = std::iter::successors(Some((node, input)), |&(at, _)| nodes[at]);
                let mut inputs: Vec<_> = way.map(|(_, input)| input).collect();
                inputs.reverse();
                return Ok(Some(IgnoredInput { inputs, rejection }));
            }
        }
        node += 1;
    }
    Ok(None)
}
