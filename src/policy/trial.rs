//! Looks for an input that takes a decision list under a floor.
//!
//! It is Bellman-Ford by length on triples of Eve's state, her memory and a rival's state, as in
//! the checker. But it computes with floats and stops at a floor, so it is many times faster and
//! its words end with the blunder.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::floors::Floors;
use super::limits::{MOST_TRIAL_CELLS, WORK_PER_DECISION};
use super::list::{List, Situation};
use super::memory::Cells;
use super::rounds::{INITIAL, StateIndex};
use super::vocabulary::Vocabulary;
use crate::model::{Budget, LabelId, Stop};

/// A round of Eve's.
#[derive(Clone, Copy)]
struct Step {
    input: LabelId,
    /// `None` if the list has no safe answer.
    reply: Option<(usize, f64)>,
}

/// The end of a play that is worth continuing.
#[derive(Clone, Copy)]
struct Tip {
    node: usize,
    rival: StateIndex,
    slack: f64,
    /// The position of the tip before it, and the input since. `None` at the start.
    earlier: Option<(usize, LabelId)>,
}

/// The plays of a list, as far as they have been explored.
struct Plays<'a> {
    list: &'a List,
    cap: i32,
    floors: &'a Floors<'a>,
    vocabulary: &'a Vocabulary,
    nodes: IndexSet<(StateIndex, Cells), FxBuildHasher>,
    steps: Vec<Option<Vec<Step>>>,
    /// For each node and state of a rival, the least slack so far.
    least: Vec<f64>,
}

impl Plays<'_> {
    /// Works out the steps of `node` unless they are known.
    fn expand(&mut self, node: usize, budget: &Budget) -> Result<(), Stop> {
        if self.steps[node].is_some() {
            return Ok(());
        }
        let (rounds, (state, cells)) = (self.floors.rounds, self.nodes[node]);
        let mut steps = Vec::new();
        for choice in rounds.states[state].choices.clone() {
            let mut reply = None;
            if let Some((output, next)) =
                self.list.answer(&Situation { choice, cells }, self.vocabulary, self.cap)
                && let Some(answer) = rounds.safe_answer(choice, output)
            {
                reply = Some((self.nodes.insert_full((answer.to, next)).0, answer.gain));
            }
            steps.push(Step { input: rounds.choices[choice].input, reply });
        }
        let cells = self.nodes.len() * self.floors.rival_states();
        if cells > MOST_TRIAL_CELLS {
            return Err(Stop::Size);
        }
        let decisions = steps.len() * (2 * WORK_PER_DECISION + self.list.rules.len() / 4);
        budget.charge(decisions + cells.saturating_sub(self.least.len()) / 8)?;
        self.least.resize(cells, f64::INFINITY);
        self.steps[node] = Some(steps);
        self.steps.resize(self.nodes.len(), None);
        Ok(())
    }
}

/// An input on which `list` loses. `None` if it seems to keep the objective.
pub fn losing_input(
    list: &List,
    floors: &Floors,
    vocabulary: &Vocabulary,
    budget: &Budget,
) -> Result<Option<Vec<LabelId>>, Stop> {
    let rounds = floors.rounds;
    let nodes = IndexSet::from_iter([(INITIAL, list.memory.initial(&vocabulary.terms))]);
    let (steps, least) = (vec![None], Vec::new());
    let mut plays =
        Plays { list, cap: list.cap(&vocabulary.terms), floors, vocabulary, nodes, steps, least };
    // The start is not recorded in `least`: under `avg`, a return to it counts differently.
    let mut tips = vec![Tip { node: 0, rival: INITIAL, slack: floors.start_slack, earlier: None }];
    let (mut next, width, least_change) = (0, floors.rival_states(), rounds.least_change());
    while let Some(&tip) = tips.get(next) {
        let position = next;
        next += 1;
        if position > 0 && plays.least[tip.node * width + tip.rival] < tip.slack {
            continue;
        }
        plays.expand(tip.node, budget)?;
        let mut work = 1;
        for step in plays.steps[tip.node].iter().flatten() {
            let Some((node, gain)) = step.reply else {
                return Ok(Some(word(&tips, position, step.input)));
            };
            for answer in floors.rival_answers(tip.rival, step.input) {
                let slack = tip.slack * rounds.growth + gain + answer.rival_gain;
                let need = floors.need(plays.nodes[node].0, answer.to);
                if slack < need || need == f64::INFINITY {
                    return Ok(Some(word(&tips, position, step.input)));
                }
                // A slack that has outgrown the floats must still explore what follows.
                let (slack, least) =
                    (slack.min(f64::MAX), &mut plays.least[node * width + answer.to]);
                let is_first = *least == f64::INFINITY;
                if is_first || (slack < *least - least_change && need > f64::NEG_INFINITY) {
                    *least = slack;
                    let earlier = Some((position, step.input));
                    tips.push(Tip { node, rival: answer.to, slack, earlier });
                    work += 2;
                }
                work += 1;
            }
        }
        budget.charge(work)?;
    }
    Ok(None)
}

/// The inputs up to the tip at `position`, and then `last`.
fn word(tips: &[Tip], mut position: usize, last: LabelId) -> Vec<LabelId> {
    let mut inputs = vec![last];
    while let Some((earlier, input)) = tips[position].earlier {
        inputs.push(input);
        position = earlier;
    }
    inputs.reverse();
    inputs
}
