//! Where the value of a play without a loop comes from, and what would have been better.

use crate::check;
use crate::explain::limits::{ANSWERS_TOLD, MOST_UNFOLDED_MOVES};
use crate::explain::plays::{Loss, by_rule};
use crate::explain::wording::{self, amount};
use crate::model::text::listed;
use crate::model::{Budget, EdgeId, Folded, Measure, Model, Number, Problem, RuleId, Stop};

#[derive(Clone, Debug, Default)]
pub struct Account {
    /// What each rule adds to the sum of the weights, if anything, the dearest first.
    by_rule: Vec<(RuleId, Number)>,
    /// With rivals: the best outputs, and the first round in which they are not Eve's, from 1.
    better: Option<(Folded<String>, usize)>,
}

impl Account {
    /// Empty for a game, for a play that is rejected, and for one that is too long to unfold.
    pub fn of(loss: &Loss, problem: &Problem, budget: &Budget) -> Result<Self, Stop> {
        let Problem { model, goal } = problem;
        let mut account = Self::default();
        let Some(moves) = loss.moves.unfolded(MOST_UNFOLDED_MOVES) else { return Ok(account) };
        if !model.has_words() || !loss.end.is_accepted {
            return Ok(account);
        }
        if model.rules.as_ref().is_some_and(|rules| rules.rules.len() > 1) {
            account.by_rule = by_rule(model, &path(model, &moves).unwrap_or_default());
        }
        if goal.objective.has_rivals() && loss.end.value != loss.end.best {
            let inputs: Vec<_> = moves.iter().step_by(2).map(|&input| input.clone()).collect();
            let best = check::hindsight(model, &goal.measure, &Folded::plain(&inputs), budget)?;
            if let Some(outputs) = best.and_then(|best| best.outputs) {
                let own = moves.iter().skip(1).step_by(2);
                let parting = outputs.items().zip(own).position(|(best, &own)| best != own);
                account.better = parting.map(|round| (outputs, round + 1));
            }
        }
        Ok(account)
    }

    /// Such as "line 59 (`peak / fast`) costs 21 and line 39 (`cheap / fast`) costs 3".
    pub fn shares(&self, Problem { model, goal }: &Problem) -> Option<String> {
        let rules = &model.rules.as_ref()?.rules;
        if self.by_rule.is_empty() {
            return None;
        }
        let share = |(id, sum): &(RuleId, Number)| {
            let rule = &rules[*id];
            let letters = rule.title.split(" when ").next().unwrap_or_default();
            format!("line {} (`{letters}`) {}", rule.line, amount(sum))
        };
        let caveat = match goal.measure {
            Measure::Sum => "",
            Measure::Avg => ", before averaging",
            Measure::Dsum(_) => ", before the discount",
        };
        Some(listed(self.by_rule.iter().map(share), ANSWERS_TOLD) + caveat)
    }

    /// Such as "the answers `dcc`, which first differ in round 1".
    pub fn better(&self, model: &Model) -> Option<String> {
        let (outputs, round) = self.better.as_ref()?;
        let outputs = wording::word(model, &model.outputs, outputs);
        Some(format!("the answers {outputs}, which first differ in round {round}"))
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
