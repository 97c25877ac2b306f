//! The vertices and edges of an expansion.
//!
//! The states come first, in the order in which they are reached. After them come Eve's vertices,
//! one for each edge of Adam's and in the same order. So both halves grow only at their ends.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::candidates::Candidates;
use super::visit::{Findings, FoundWeight};
use crate::model::memory::speed::reserve_times;
use crate::model::rules::{EdgeRules, Question};
use crate::model::{
    Arena, ArenaBuilder, Edge, LabelId, Number, Player, Stake, Vertex, VertexId, WeightId,
};

/// The weight of all edges of Adam's. It is 0, and the first that is needed.
const INPUT_WEIGHT: WeightId = WeightId(0);

#[derive(Default)]
pub struct Graph {
    /// The states that are visited, each with the position of its first question.
    adams: Vec<(Vertex, u32)>,
    eves: ArenaBuilder,
    /// What each vertex of `eves` stands for. Adam's edges are made from them at the end.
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
        self.adams.len()
    }

    pub fn questions(&self) -> &[Question] {
        &self.questions
    }

    pub fn edge_count(&self) -> usize {
        self.questions.len() + self.eves.edge_count()
    }

    /// The rules behind Eve's edges.
    pub fn rules(&self) -> &EdgeRules {
        &self.rules
    }

    /// See [`reserve_times`].
    pub fn reserve_times(&mut self, times: usize) {
        reserve_times(&mut self.adams, times);
        reserve_times(&mut self.questions, times);
        self.eves.reserve_times(times);
        self.rules.reserve_times(times);
    }

    /// Adds the next states. Every row of the `findings` must have its number.
    pub fn add(&mut self, findings: &Findings, candidates: &Candidates) {
        let (mut inputs_start, mut rounds_start) = (0, 0);
        for visited in &findings.states {
            let state = VertexId::new(self.adams.len());
            self.adams.push((vertex(Player::Adam, visited.stake), self.questions.len() as u32));
            if visited.inputs_end == inputs_start && visited.stake != Stake::Fatal {
                self.dead_end.get_or_insert(state.index());
            }
            let mut rounds = findings.rounds[rounds_start..visited.rounds_end].iter().peekable();
            for &input in &findings.inputs[inputs_start..visited.inputs_end] {
                let has_answer = rounds.peek().is_some_and(|round| round.input == input);
                self.ask(state, input, if has_answer { Stake::Plain } else { Stake::Fatal });
                while let Some(round) = rounds.next_if(|round| round.input == input) {
                    let to =
                        VertexId(findings.numbers[round.to as usize].expect("it was numbered"));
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
        if self.questions.is_empty() {
            let zero = self.whole_weight(0);
            debug_assert_eq!(zero, INPUT_WEIGHT);
        }
        self.eves.add_vertex(vertex(Player::Eve, stake));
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
        let rules = self.rules.after_inputs(self.questions.len());
        let input_edge = |(nth, question): (usize, &Question)| {
            let to = VertexId::new(self.adams.len() + nth);
            Edge { label: question.input, weight: INPUT_WEIGHT, to }
        };
        let mut arena = self.eves.finish(self.weights.into_iter().collect());
        arena.prepend(&self.adams, self.questions.iter().enumerate().map(input_edge));
        (arena, self.questions, rules)
    }
}

fn vertex(owner: Player, stake: Stake) -> Vertex {
    Vertex { owner, stake, timed: true }
}
