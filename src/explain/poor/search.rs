//! The search through all inputs, shortest first.
//!
//! An input is not extended if an earlier one left every run no better off, or if Eve wins from
//! one of its runs without hindsight. Within a window, slacks take finitely many values, so the
//! search ends. If no input looks poor by then, none is. If one looks poor and is not, the window
//! was too narrow or the grid too coarse, and the search starts again with more precision.

use rustc_hash::FxHashMap;

use super::runs::{Runs, ScaledSlacks};
use super::witness::{PoorInput, confirmed};
use crate::explain::letters::names;
use crate::model::{Budget, Extended, Folded, IdVec, LabelId, Stop, VertexId};
use crate::synth::Solution;

/// Of hashing and storing a node, and again for every four runs in it.
const WORK_PER_NODE: usize = 25;

/// A poor input, or `None` if it is proved that there is none. The empty word is not looked at.
/// The search is charged to `work`, and confirming what it finds is not.
pub fn exhaust(
    solution: &Solution,
    work: &Budget,
    budget: &Budget,
) -> Result<Option<PoorInput>, Stop> {
    let referee = &solution.referee;
    // Each level takes work and more bits, so one of the two runs out.
    let mut level = 0;
    loop {
        let scaled = ScaledSlacks::new(referee, Some(level))?;
        work.charge(referee.arena().edge_count())?;
        let Some(input) = Inputs::new(solution, &scaled).first_poor(work)? else {
            return Ok(None);
        };
        let input = Folded::from_items(&names(referee.model(), &input));
        if let Some(poor) = confirmed(referee, input, budget)? {
            return Ok(Some(poor));
        }
        level += 1;
    }
}

struct Node {
    /// `None` once another node is below it.
    runs: Option<Runs>,
    /// The node before the last letter, and that letter.
    origin: Option<(usize, LabelId)>,
}

struct Inputs<'a> {
    solution: &'a Solution,
    scaled: &'a ScaledSlacks<'a>,
    /// For each state, the scaled slack from which Eve wins there without hindsight.
    winning: IdVec<VertexId, Option<i64>>,
    nodes: Vec<Node>,
    /// For each set of reached states, the nodes of which none is below another.
    antichains: FxHashMap<Vec<VertexId>, Vec<usize>>,
}

impl<'a> Inputs<'a> {
    fn new(solution: &'a Solution, scaled: &'a ScaledSlacks<'a>) -> Self {
        let winning_slack = |state| {
            let need = solution.need_at(state)?;
            match &need.slack {
                Extended::MinusInfinity => Some(i64::MIN),
                Extended::Finite(slack) => scaled.reaching(slack, need.strict),
                Extended::PlusInfinity => None,
            }
        };
        let winning = solution.referee.arena().vertices().map(winning_slack).collect();
        let nodes = vec![Node { runs: Some(scaled.start()), origin: None }];
        Self { solution, scaled, winning, nodes, antichains: FxHashMap::default() }
    }

    /// The first input that looks poor.
    fn first_poor(mut self, budget: &Budget) -> Result<Option<Vec<LabelId>>, Stop> {
        let inputs = &self.solution.referee.model().inputs;
        let (mut index, mut bytes) = (0, 0);
        while let Some(node) = self.nodes.get(index) {
            if let Some(runs) = node.runs.clone() {
                bytes += inputs.len() * size_of_val(runs.slacks.as_slice()) + size_of::<Node>();
                budget.check_memory(bytes)?;
                for &input in inputs {
                    let next = self.scaled.after(&runs, input);
                    budget.charge(WORK_PER_NODE * (1 + next.slacks.len() / 4))?;
                    if self.scaled.looks_poor(&next) {
                        return Ok(Some(self.word(index, input)));
                    }
                    if !next.reached.is_empty() && !self.is_won(&next) {
                        self.insert(next, (index, input), budget)?;
                    }
                }
            }
            index += 1;
        }
        Ok(None)
    }

    /// Whether Eve could take over one of the runs and win from there.
    fn is_won(&self, runs: &Runs) -> bool {
        runs.slacks.iter().any(|&(state, slack)| {
            self.winning[state].is_some_and(|needed| slack >= needed)
                && runs.reached.iter().all(|&rival| self.solution.can_follow(state, rival))
        })
    }

    fn insert(
        &mut self,
        runs: Runs,
        origin: (usize, LabelId),
        budget: &Budget,
    ) -> Result<(), Stop> {
        let antichain = self.antichains.entry(runs.reached.clone()).or_default();
        // Most comparisons fail within the first few runs.
        budget.charge(antichain.len())?;
        let nodes = &mut self.nodes;
        // The latest nodes are the likeliest to be below this one.
        if antichain
            .iter()
            .rev()
            .any(|&other| nodes[other].runs.as_ref().is_some_and(|other| other.is_below(&runs)))
        {
            return Ok(());
        }
        antichain
            .retain(|&other| nodes[other].runs.take_if(|other| runs.is_below(other)).is_none());
        antichain.push(nodes.len());
        nodes.push(Node { runs: Some(runs), origin: Some(origin) });
        Ok(())
    }

    fn word(&self, node: usize, last: LabelId) -> Vec<LabelId> {
        let origins =
            std::iter::successors(Some((node, last)), |&(node, _)| self.nodes[node].origin);
        let mut word: Vec<_> = origins.map(|(_, input)| input).collect();
        word.reverse();
        word
    }
}
