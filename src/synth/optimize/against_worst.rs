//! The worst inputs of a strategy. Every number here comes from a replay by `check`, and an input is
//! kept only if those numbers show what is claimed of it.

use super::against_plays::{Plays, Route};
use crate::check::{self, PlayEnd, PlayLoop, Replayed, Round};
use crate::model::{
    Budget, EdgeId, Folded, Goal, Lasso, Measure, Number, Objective, Problem, Stop,
};

/// A play that ends at a critical moment.
#[derive(Clone, Debug)]
pub struct WorstWord {
    pub rounds: Folded<Round>,
    pub value: Number,
    /// The best value of the input, if the bound speaks of it.
    pub best: Option<Number>,
}

/// A loop that shows why a strategy keeps no tighter bound.
pub type WorstLoop = PlayLoop;

/// `outcome` is `None` if the replay contradicts the solver, which is a bug in one of them.
fn if_confirmed<T>(outcome: Result<Option<T>, Stop>) -> Option<T> {
    debug_assert!(!matches!(outcome, Ok(None)), "a worst input does not stand up to its replay");
    outcome.ok().flatten()
}

impl WorstWord {
    /// The play along `edges`, if it reaches `kept` exactly, or without one breaks every ratio.
    pub(super) fn confirmed(
        plays: &Plays,
        edges: &[EdgeId],
        kept: Option<&Objective>,
        budget: &Budget,
    ) -> Option<Self> {
        if_confirmed(Self::replayed(plays.problem, &plays.rounds(edges), kept, budget))
    }

    fn replayed(
        problem: &Problem,
        rounds: &[Round],
        kept: Option<&Objective>,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let Some(PlayEnd { value: Some(value), best, .. }) = critical_end(problem, rounds, budget)?
        else {
            return Ok(None);
        };
        let (stated, rivals) = (&problem.goal.objective, best.as_ref().unwrap_or(&value));
        let is_worst = match kept {
            Some(kept) => kept.required(rivals).as_ref() == Some(&value),
            // The ratio multiplies a 0, so the word fails for every other ratio too.
            None => stated.ratio_of(&value, rivals).is_none() && !stated.accepts(&value, rivals),
        };
        let best = if stated.has_rivals() { best } else { None };
        Ok(is_worst.then(|| Self { rounds: Folded::from_items(rounds), value, best }))
    }
}

impl WorstLoop {
    /// The plays along `route`, if they tend to `kept`, or without one break every bound.
    pub(super) fn confirmed(
        plays: &Plays,
        route: &Route,
        kept: Option<&Objective>,
        budget: &Budget,
    ) -> Option<Self> {
        if_confirmed(Self::replayed(plays, route, kept, budget))
    }

    fn replayed(
        plays: &Plays,
        route: &Route,
        kept: Option<&Objective>,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let problem = plays.problem;
        let parts = route.parts().map(|edges| plays.rounds(edges));
        let Some([before, after]) = totals(problem, &Measure::Sum, &parts, budget)? else {
            return Ok(None);
        };
        let [prefix, cycle, exit] = parts;
        let lasso = Lasso { prefix, cycle };
        let mut found = Self { lasso, exit, weight: after - before, best_weight: None };
        let is_worst = if let (Some(discount), Some(kept)) = (plays.discount(), kept) {
            has_limit(plays, route, &discount, kept, budget)?
        } else {
            if problem.goal.objective.has_rivals() {
                let Some(best) = found.best_lap_weight(problem, budget)? else { return Ok(None) };
                found.best_weight = Some(best);
            }
            found.sets_bound(plays, kept)
        };
        Ok(is_worst.then_some(found))
    }

    fn best_lap_weight(&self, problem: &Problem, budget: &Budget) -> Result<Option<Number>, Stop> {
        let labels = problem.model.labels.lookup();
        let input = |round: &Round| round.adam.as_deref().map(|name| labels[name]);
        let (inputs, exit) = (self.lasso.flat_map(input), self.exit.iter().filter_map(input));
        let best = check::best_loop(&problem.model, &inputs, Some(&Vec::from_iter(exit)), budget)?;
        Ok(best.map(|best| best.weight_per_round() * Number::from(inputs.cycle.len())))
    }

    /// Without a discount: whether a lap lowers the slack under every bound tighter than `kept`, or
    /// under every bound at all if there is none.
    fn sets_bound(&self, plays: &Plays, kept: Option<&Objective>) -> bool {
        let Problem { model, goal } = plays.problem;
        let steps = Number::from(self.lasso.cycle.len() * model.kind.steps_per_round());
        let best = self.best_weight.clone().unwrap_or_default();
        let gain = |room: &Number| {
            let rule = Goal { objective: plays.objective(room), ..goal.clone() }.slack_rule();
            &self.weight * rule.own_factor - &best * rule.rival_factor + rule.drift * &steps
        };
        // The gain is linear in the room.
        let (at_zero, at_one) = (gain(&Number::ZERO), gain(&Number::ONE));
        match kept.and_then(Objective::room) {
            Some(room) => at_zero < at_one && gain(&room).is_zero(),
            None => at_zero == at_one && at_zero < Number::ZERO,
        }
    }
}

/// Whether the discounted values along `route` tend to just what `kept` requires. `discount` is
/// that of a round.
fn has_limit(
    plays: &Plays,
    route: &Route,
    discount: &Number,
    kept: &Objective,
    budget: &Budget,
) -> Result<bool, Stop> {
    let (problem, parts) = (plays.problem, route.parts());
    // The laps are a geometric series, and the exit counts for ever less.
    let limit = |parts: [Vec<Round>; 3]| -> Result<Option<Number>, Stop> {
        let of_lap = discount.pow(route.lasso.cycle.len() as isize);
        let totals = totals(problem, &problem.goal.measure, &parts, budget)?;
        Ok(totals.map(|[before, after]| (after - &before) / (Number::ONE - of_lap) + before))
    };
    let own = limit(parts.map(|edges| plays.rounds(edges)))?;
    let mut rivals = own.clone();
    if kept.has_rivals() {
        rivals = limit(parts.map(|edges| plays.rivals_rounds(edges)))?;
    }
    Ok(own.is_some() && rivals.and_then(|rivals| kept.required(&rivals)) == own)
}

/// The value of a prefix, and of the prefix with one lap, if the exit then ends the play.
fn totals(
    problem: &Problem,
    measure: &Measure,
    [prefix, lap, exit]: &[Vec<Round>; 3],
    budget: &Budget,
) -> Result<Option<[Number; 2]>, Stop> {
    let goal = Goal { measure: measure.clone(), objective: Objective::Boolean };
    let problem = &Problem { model: problem.model.clone(), goal };
    let once = [&prefix[..], lap].concat();
    if critical_end(problem, &[&once[..], exit].concat(), budget)?.is_none() {
        return Ok(None);
    }
    let value = |rounds| Ok(end(problem, rounds, budget)?.and_then(|end| end.value));
    Ok(value(prefix)?.zip(value(&once)?).map(Into::into))
}

/// The end of a play, if the objective must hold there and Eve's run is accepted.
fn critical_end(
    problem: &Problem,
    rounds: &[Round],
    budget: &Budget,
) -> Result<Option<PlayEnd>, Stop> {
    Ok(end(problem, rounds, budget)?.filter(|end| end.is_critical && end.is_accepted))
}

fn end(problem: &Problem, rounds: &[Round], budget: &Budget) -> Result<Option<PlayEnd>, Stop> {
    let moves = check::moves(&Folded::plain(rounds), &problem.model);
    Ok(match check::replay(problem, &moves, budget)? {
        Replayed::Legal(end) => Some(end),
        Replayed::Illegal { .. } => None,
    })
}
