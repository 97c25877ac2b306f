//! A specification or a contract as a table of whole rounds, with floats for its weights.
//!
//! The search plays millions of rounds on this table. It only proposes policies, so rounding can
//! cost a short policy but never give a wrong one.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::limits::{BYTES_PER_CHOICE, DISCOUNTED_TOLERANCE};
use crate::model::number::{ZERO, common_denominator};
use crate::model::{Budget, EdgeId, IdVec, LabelId, Number, Stop, VertexId};
use crate::referee::Referee;

/// A position in [`Rounds::states`].
pub type StateIndex = usize;
/// A position in [`Rounds::choices`].
pub type ChoiceIndex = usize;

/// Where every play starts.
pub const INITIAL: StateIndex = 0;

/// A state of Adam's from which some word is accepted. In a contract, one that is not broken.
pub struct State {
    pub vertex: VertexId,
    pub is_critical: bool,
    /// Sorted by input. An input has none if it leaves the domain. In a contract it has none if it
    /// is not allowed here, or if every answer fails, which only a rival meets.
    pub choices: Range<ChoiceIndex>,
}

/// A state and an input: what a policy without memory has to answer.
pub struct Choice {
    pub state: StateIndex,
    pub input: LabelId,
    /// Sorted by output.
    pub answers: Vec<Answer>,
}

/// An output that leads to a [`State`].
#[derive(Clone, Copy)]
pub struct Answer {
    pub output: LabelId,
    pub to: StateIndex,
    /// What the round adds to the slack if it is Eve's.
    pub gain: f64,
    /// What it adds if it is a rival's.
    pub rival_gain: f64,
    /// Whether Eve may give it. A policy serves all that it must if all its answers are safe.
    pub is_safe: bool,
}

/// A round takes a slack `s` to `s * growth + gain + rival_gain`.
pub struct Rounds {
    pub states: Vec<State>,
    pub choices: Vec<Choice>,
    pub growth: f64,
    /// The largest gain of Eve's, in absolute value.
    pub heaviest: f64,
    /// Slacks that differ by less than this count as equal.
    pub tolerance: f64,
    /// Slacks are multiplied by this, which makes them whole numbers if there is no discount.
    scale: Number,
}

impl Rounds {
    /// `safe` tells the edges that Eve may take. The others are kept only if there are rivals.
    pub fn new(
        referee: &Referee,
        safe: &IdVec<EdgeId, bool>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (arena, rule) = (referee.arena(), &referee.rule);
        let scale = Number::from(
            common_denominator(arena.weights().iter())
                * common_denominator([&rule.start, &rule.drift])
                * common_denominator([&rule.own_factor, &rule.rival_factor]),
        );
        let mut vertices: IndexSet<_, FxBuildHasher> = IndexSet::default();
        vertices.insert(referee.model().initial);
        let (mut states, mut choices, mut known_gains) = (vec![], vec![], FxHashMap::default());
        let goes_on = |&edge: &EdgeId| {
            (safe[edge] || referee.has_rivals()) && referee.is_live(arena.edge(edge).to)
        };
        while let Some(&vertex) = vertices.get_index(states.len()) {
            budget.check_memory(BYTES_PER_CHOICE * choices.len())?;
            let first_choice = choices.len();
            for asked in arena.edge_ids(vertex).filter(goes_on) {
                let mut answers = Vec::new();
                for edge in arena.edge_ids(arena.edge(asked).to).filter(goes_on) {
                    let [gain, rival_gain] = *known_gains
                        .entry((arena.edge(asked).weight, arena.edge(edge).weight))
                        .or_insert_with(|| gains(referee, asked, edge).map(|g| float(g * &scale)));
                    let to = vertices.insert_full(arena.edge(edge).to).0;
                    let output = arena.edge(edge).label;
                    answers.push(Answer { output, to, gain, rival_gain, is_safe: safe[edge] });
                }
                let input = arena.edge(asked).label;
                choices.push(Choice { state: states.len(), input, answers });
            }
            let is_critical = arena.is_critical(vertex);
            states.push(State { vertex, is_critical, choices: first_choice..choices.len() });
        }
        let heaviest = known_gains.values().map(|[gain, _]| gain.abs()).fold(1.0, f64::max);
        let (growth, tolerance) = match &rule.growth {
            Some(growth) => {
                let steps = if is_input_a_step(referee) { 2 } else { 1 };
                (float(growth.pow(steps)), heaviest * DISCOUNTED_TOLERANCE)
            }
            None => (1.0, 0.25),
        };
        Ok(Self { states, choices, growth, heaviest, tolerance, scale })
    }

    /// A table of these inputs in these states, without answers. Those of a state stand together.
    pub fn of_inputs(inputs: impl Iterator<Item = (VertexId, LabelId)>) -> Self {
        let (mut states, mut choices) = (Vec::<State>::new(), Vec::new());
        for (vertex, input) in inputs {
            match states.last_mut() {
                Some(last) if last.vertex == vertex => last.choices.end += 1,
                _ => states.push(State {
                    vertex,
                    is_critical: false,
                    choices: choices.len()..choices.len() + 1,
                }),
            }
            choices.push(Choice { state: states.len() - 1, input, answers: Vec::new() });
        }
        Self { states, choices, growth: 1.0, heaviest: 0.0, tolerance: 0.0, scale: Number::ONE }
    }

    /// An exact slack in the units of this table.
    pub fn scaled(&self, slack: &Number) -> f64 {
        float(slack * &self.scale)
    }

    /// An iteration ignores changes below this, so that it ends under a discount too.
    pub fn least_change(&self) -> f64 {
        self.tolerance / 1024.0
    }

    /// `None` if a run at `state` cannot go on with `input`.
    #[inline]
    pub fn choice_on(&self, state: StateIndex, input: LabelId) -> Option<ChoiceIndex> {
        let range = self.states[state].choices.clone();
        let found = self.choices[range.clone()].binary_search_by_key(&input, |choice| choice.input);
        Some(range.start + found.ok()?)
    }

    /// `None` unless `output` is safe at `choice`.
    #[inline]
    pub fn safe_answer(&self, choice: ChoiceIndex, output: LabelId) -> Option<&Answer> {
        let answers = &self.choices[choice].answers;
        let answer =
            &answers[answers.binary_search_by_key(&output, |answer| answer.output).ok()?];
        answer.is_safe.then_some(answer)
    }

    pub fn safe_answers(&self, choice: ChoiceIndex) -> impl Iterator<Item = &Answer> + Clone {
        self.choices[choice].answers.iter().filter(|answer| answer.is_safe)
    }
}

fn float(number: Number) -> f64 {
    number.to_f64().value()
}

fn is_input_a_step(referee: &Referee) -> bool {
    referee.arena().vertex(referee.model().initial).timed
}

/// What the round of these two edges adds to a slack of 0 as Eve's, and as a rival's.
fn gains(referee: &Referee, asked: EdgeId, answered: EdgeId) -> [Number; 2] {
    let (arena, rule) = (referee.arena(), &referee.rule);
    let round = |own: [&Number; 2], rival: [&Number; 2]| {
        if is_input_a_step(referee) {
            rule.step(&rule.gain(own[0], rival[0]), own[1], rival[1])
        } else {
            rule.gain(&(own[0] + own[1]), &(rival[0] + rival[1]))
        }
    };
    let (weights, nothing) = ([arena.weight(asked), arena.weight(answered)], [&ZERO; 2]);
    // The drift is due once, and counts as Eve's.
    [round(weights, nothing), round(nothing, weights) - round(nothing, nothing)]
}
