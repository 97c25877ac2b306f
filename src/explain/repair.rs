//! Changes that make a problem realizable. Each is confirmed by solving the changed problem.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::AdamMove;
use super::core::minimal;
use crate::model::text::{listed, printable};
use crate::model::{Budget, EdgeId, Model, Number, Objective, Problem, Stop, VertexId};
use crate::synth::{Optimum, Solution};

#[derive(Clone, Debug)]
pub enum Change {
    Bound(Objective),
    /// These transitions of Adam's are removed from the model.
    Forbid(Vec<AdamMove>),
    Weight {
        from: VertexId,
        edge: EdgeId,
        weight: Number,
    },
}

#[derive(Clone, Debug)]
pub struct Repair {
    pub change: Change,
    /// The changed problem, which is realizable.
    pub problem: Problem,
}

impl Repair {
    /// `model` is the one before the change.
    pub fn describe(&self, model: &Model) -> String {
        match &self.change {
            Change::Bound(objective) => format!("Ask for `{objective}`."),
            Change::Forbid(moves) => {
                let emptied = if self.problem.model.is_vacuous() {
                    " Nothing is then asked of Eve at all."
                } else {
                    ""
                };
                format!(
                    "Forbid Adam {}.{emptied}",
                    listed(moves.iter().map(|forbidden| forbidden.describe(model)), 8)
                )
            }
            Change::Weight { from, edge, weight } => {
                let (name, place) =
                    (model.edge_name(*from, *edge), printable(&model.vertices[*from]));
                let rule = model
                    .rule_of(*edge)
                    .map(|rule| format!(" (rule on line {})", rule.line))
                    .unwrap_or_default();
                format!(
                    "Change the weight of `{}` at `{place}`{rule} from {} to {weight}.",
                    printable(&name),
                    model.arena.weight(*edge)
                )
            }
        }
    }
}

/// `problem` with another model, if that suits its goal and is realizable.
pub fn confirmed(
    problem: &Problem,
    model: Model,
    budget: &Budget,
) -> Result<Option<Problem>, Stop> {
    let Ok(changed) = Problem::new(Arc::new(model), problem.goal.clone()) else { return Ok(None) };
    Ok(Solution::won(&changed, budget)?.map(|_| changed))
}

pub fn nearest_bound(
    problem: &Problem,
    optimum: Option<&Optimum>,
    budget: &Budget,
) -> Result<Option<Repair>, Stop> {
    let Some(objective) = optimum.and_then(|optimum| optimum.kept().cloned()) else {
        return Ok(None);
    };
    let problem = problem.with_objective(objective.clone());
    Ok(Solution::won(&problem, budget)?
        .map(|_| Repair { change: Change::Bound(objective), problem }))
}

/// A set of moves whose removal repairs, and of which none can be put back.
pub fn forbidden_moves(
    problem: &Problem,
    suspects: &[AdamMove],
    budget: &Budget,
) -> Result<Option<Repair>, Stop> {
    const SINGLES_TRIED: usize = 64;
    let model = &problem.model;
    let without = |moves: &[AdamMove]| {
        let edges: FxHashSet<_> =
            moves.iter().filter_map(|forbidden| forbidden.edge(model)).collect();
        confirmed(problem, model.without(|edge| edges.contains(&edge)), budget)
    };
    // Moves far from the start come first, since forbidding them leaves the most of the domain.
    let suspects = suspects.iter().rev().copied().filter(|suspect| suspect.edge(model).is_some());
    for single in suspects.chain(AdamMove::all(model)).take(SINGLES_TRIED) {
        if let Some(problem) = without(&[single])?.filter(|problem| !problem.model.is_vacuous()) {
            return Ok(Some(Repair { change: Change::Forbid(vec![single]), problem }));
        }
    }
    let mut moves: Vec<_> = AdamMove::all(model).collect();
    if without(&moves)?.is_none() {
        return Ok(None);
    }
    // Removing a transition also removes rivals and options of Eve's, so this is not monotone.
    let mut count = usize::MAX;
    while moves.len() < std::mem::replace(&mut count, moves.len()) {
        moves = minimal(moves, |moves| Ok(without(moves)?.is_some()))?;
    }
    Ok(without(&moves)?.map(|problem| Repair { change: Change::Forbid(moves), problem }))
}
