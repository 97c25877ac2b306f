//! The vertices and edges of an expansion.
//!
//! The states come first, in the order in which they are reached. After them come Eve's vertices,
//! one for each edge of Adam's and in the same order. So both halves grow only at their ends.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::candidates::Candidates;
use super::visit::{Findings, FoundWeight};
use crate::model::rules::{EdgeRules, Question};
use crate::model::{
    Arena, ArenaBuilder, Edge, LabelId, Number, Player, Stake, Vertex, VertexId, WeightId,
};

#[derive(Default)]
pub struct Graph {
    /// The states that are visited. Their edges point into `eves`.
    adams: ArenaBuilder,
    eves: ArenaBuilder,
    /// What each vertex of `eves` stands for.
    questions: Vec<Question>,
    /// For the edges of `eves`.
    rules: EdgeRules,
    weights: IndexSet<Number, FxBuildHasher>,
    /// Those of `weights` that are machine integers, which are much quicker to look up.
    whole_weights: FxHashMap<i64, WeightId>,
    /// The first state that has no input, and breaks no guarantee.
    pub dead_end: Option<usize>,
}

impl Graph {
    /// How many states have their edges.
    pub fn visited(&self) -> usize {
        self.adams.vertex_count()
    }

    pub fn questions(&self) -> &[Question] {
        &self.questions
    }

    pub fn edge_count(&self) -> usize {
        self.adams.edge_count() + self.eves.edge_count()
    }

    /// The rules behind Eve's edges.
    pub fn rules(&self) -> &EdgeRules {
        &self.rules
    }

    /// Adds the next states. `reached` has the numbers of the findings' rows.
    pub fn add(&mut self, findings: &Findings, reached: &[u32], candidates: &Candidates) {
        let (mut inputs_start, mut rounds_start) = (0, 0);
        for visited in &findings.states {
            let state = self.adams.add_vertex(vertex(Player::Adam, visited.stake));
            if visited.inputs_end == inputs_start && visited.stake != Stake::Fatal {
                self.dead_end.get_or_insert(state.index());
            }
            let mut rounds = findings.rounds[rounds_start..visited.rounds_end].iter().peekable();
            for &input in &findings.inputs[inputs_start..visited.inputs_end] {
                let has_answer = rounds.peek().is_some_and(|round| round.input == input);
                self.ask(state, input, if has_answer { Stake::Plain } else { Stake::Fatal });
                while let Some(round) = rounds.next_if(|round| round.input == input) {
                    let to = VertexId(reached[round.to as usize]);
                    let weight = self.weight(round.weight, findings);
                    self.eves.add_edge(Edge { label: round.output, weight, to });
                    self.rules.push(candidates.rules[round.instance as usize].command.rule);
                }
            }
            (inputs_start, rounds_start) = (visited.inputs_end, visited.rounds_end);
        }
    }

    /// Adds the edge of `state` on `input`, and the vertex at which Eve answers it.
    fn ask(&mut self, state: VertexId, input: LabelId, stake: Stake) {
        let to = self.eves.add_vertex(vertex(Player::Eve, stake));
        let weight = self.whole_weight(0);
        self.adams.add_edge(Edge { label: input, weight, to });
        self.questions.push(Question { state, input });
    }

    fn weight(&mut self, weight: FoundWeight, findings: &Findings) -> WeightId {
        match weight {
            FoundWeight::Whole(whole) => self.whole_weight(whole),
            FoundWeight::Exact(at) => {
                let exact = findings.exact_weights[at as usize].clone();
                WeightId::new(self.weights.insert_full(exact).0)
            }
        }
    }

    fn whole_weight(&mut self, whole: i64) -> WeightId {
        let intern = || WeightId::new(self.weights.insert_full(whole.into()).0);
        *self.whole_weights.entry(whole).or_insert_with(intern)
    }

    /// The inputs and outputs of a shortest play to `state`.
    pub fn way_to(&self, state: usize) -> Vec<[LabelId; 2]> {
        // The search is breadth first, so the first edge into a state is on a shortest way.
        let mut first_edges = vec![None; state + 1];
        for (question, edges) in self.questions.iter().zip(self.eves.edge_lists()) {
            for edge in edges.iter().filter(|edge| edge.to.index() <= state) {
                first_edges[edge.to.index()].get_or_insert((*question, edge.label));
            }
        }
        let (mut rounds, mut at) = (Vec::new(), state);
        while let (1.., Some((question, output))) = (at, first_edges[at]) {
            rounds.push([question.input, output]);
            at = question.state.index();
        }
        rounds.reverse();
        rounds
    }

    /// Once every state is visited: the arena, what Eve's vertices stand for, and the edges' rules.
    pub fn finish(self) -> (Arena, Vec<Question>, EdgeRules) {
        let rules = self.rules.after_inputs(self.adams.edge_count());
        let arena = self.adams.pointing_into(self.eves).finish(self.weights.into_iter().collect());
        (arena, self.questions, rules)
    }
}

fn vertex(owner: Player, stake: Stake) -> Vertex {
    Vertex { owner, stake, timed: true }
}
