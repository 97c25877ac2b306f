//! Where the value of a play without a loop comes from, and what would have been better.

use crate::check;
use crate::explain::limits::MOST_UNFOLDED_MOVES;
use crate::explain::plays::{Loss, by_rule};
use crate::model::{Budget, EdgeId, Folded, Model, Number, Problem, RuleId, Stop};

#[derive(Clone, Debug, Default)]
pub struct Breakdown {
    /// What each rule adds to the sum of the weights, if anything, the costliest first.
    pub by_rule: Vec<(RuleId, Number)>,
    /// With rivals: the best outputs, and the first round in which they are not Eve's, from 1.
    pub better: Option<(Folded<String>, usize)>,
}

impl Breakdown {
    /// Empty for a game, for a play that is rejected, and for one that is too long to unfold.
    pub fn of(loss: &Loss, problem: &Problem, budget: &Budget) -> Result<Self, Stop> {
        let Problem { model, goal } = problem;
        let mut breakdown = Self::default();
        let Some(moves) = loss.moves.unfolded(MOST_UNFOLDED_MOVES) else { return Ok(breakdown) };
        if !model.has_words() || !loss.end.is_accepted {
            return Ok(breakdown);
        }
        if model.rules.as_ref().is_some_and(|rules| rules.rules.len() > 1) {
            breakdown.by_rule = by_rule(model, &path(model, &moves).unwrap_or_default());
        }
        if goal.objective.has_rivals() && loss.end.value != loss.end.best {
            let inputs: Vec<_> = moves.iter().step_by(2).map(|&input| input.clone()).collect();
            let best = check::hindsight(model, &goal.measure, &Folded::plain(&inputs), budget)?;
            if let Some(outputs) = best.and_then(|best| best.outputs) {
                let own = moves.iter().skip(1).step_by(2);
                let difference = outputs.items().zip(own).position(|(best, &own)| best != own);
                breakdown.better = difference.map(|round| (outputs, round + 1));
            }
        }
        Ok(breakdown)
    }
}

/// The edges of a play whose moves are all letters.
fn path(model: &Model, moves: &[&String]) -> Option<Vec<EdgeId>> {
    let (labels, mut at, mut edges) = (model.labels.lookup(), model.initial, Vec::new());
    for name in moves {
        let edge = model.arena.edge_on(at, *labels.get(name.as_str())?)?;
        edges.push(edge);
        at = model.arena.edge(edge).to;
    }
    Some(edges)
}
