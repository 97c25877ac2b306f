//! The guarantees of a contract that collide, and the guards that bar Eve's way out.
//!
//! A state that breaks a guarantee has no successors, so each trial expands the rules anew. A
//! guarantee or a guard is often what keeps a variable in its range, so there it saturates.

use super::guards::Guards;
use super::minimal::{Shrunk, minimal};
use crate::explain::limits::TRIAL_EDGES;
use crate::explain::trial;
use crate::lang::variant::{self, GuardPart};
use crate::model::rules::{RequirementText, RulesFile};
use crate::model::{Budget, Problem, Stop};

/// Some guarantees that Eve cannot keep together with the objective, and the problem that has no
/// others. Those on the `blamed` lines are the last to be dropped.
pub fn colliding_guarantees(
    problem: &Problem,
    blamed: &[usize],
    budget: &Budget,
) -> Result<(Shrunk<RequirementText>, Problem), Stop> {
    let work = &budget.with_work(trial::work_for(TRIAL_EDGES), Stop::Size);
    let mut parts = variant::guarantee_parts(&problem.model);
    // The later ones go first, so that of instances that are alike the first ones stay.
    parts.reverse();
    parts.sort_by_key(|part| blamed.contains(&part.line));
    let (mut smallest, mut is_sure) = (problem.clone(), true);
    let is_enough = |kept: &[RequirementText]| {
        let keep = |file: &mut RulesFile| {
            let always = in_order(kept, problem);
            file.contract.iter_mut().for_each(|contract| contract.always.clone_from(&always));
        };
        match solved(problem, keep, work, budget)? {
            Some((smaller, false)) => smallest = smaller,
            Some((_, true)) => return Ok(false),
            None => {
                is_sure = false;
                return Ok(false);
            }
        }
        Ok(true)
    };
    // With rivals, a guarantee also binds them, so dropping it may help either side.
    let Shrunk { list, is_minimal } =
        minimal(parts, !problem.goal.objective.has_rivals(), is_enough)?;
    Ok((Shrunk { list: in_order(&list, problem), is_minimal: is_minimal && is_sure }, smallest))
}

/// `parts` in the order of the file, in which one may guard the value of the next.
fn in_order(parts: &[RequirementText], problem: &Problem) -> Vec<RequirementText> {
    let mut all = variant::guarantee_parts(&problem.model);
    all.retain(|part| parts.contains(part));
    all
}

/// The parts of guards without any one of which Eve wins, and whether all were tried. Those that
/// are false on the plays that are `shown` are tried first.
pub fn barring_guards(
    problem: &Problem,
    shown: &Guards,
    budget: &Budget,
) -> Result<(Vec<GuardPart>, bool), Stop> {
    let work = &budget.with_work(trial::work_for(TRIAL_EDGES), Stop::Size);
    let rules = problem.model.rules.as_ref().ok_or(Stop::NoCandidate)?;
    let mut parts: Vec<_> = variant::guard_parts(rules.file()).into_iter().enumerate().collect();
    parts.sort_by_key(|(_, part)| !shown.get(&part.rule).is_some_and(|it| it.contains(&part.text)));
    let (mut barring, mut has_tried_all) = (Vec::new(), true);
    for (position, part) in parts {
        let drop = |file: &mut RulesFile| file.rules[part.rule.index()].when.clone_from(&part.rest);
        match solved(problem, drop, work, budget) {
            Ok(Some((_, true))) => barring.push((position, part)),
            Ok(Some((_, false))) => {}
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            Ok(None) | Err(_) => has_tried_all = false,
        }
    }
    barring.sort_by_key(|(position, _)| *position);
    Ok((barring.into_iter().map(|(_, part)| part).collect(), has_tried_all))
}

/// The problem after `change`, and whether Eve wins it. `None` if it has no meaning or is too large.
fn solved(
    problem: &Problem,
    change: impl FnOnce(&mut RulesFile),
    work: &Budget,
    budget: &Budget,
) -> Result<Option<(Problem, bool)>, Stop> {
    let (budget, saturating) = (&trial::time_for_one(budget), |file: &mut RulesFile| {
        file.saturates = true;
        change(file);
    });
    let outcome = trial::changed(problem, saturating, work, budget).and_then(|changed| {
        let Ok(changed) = changed else { return Ok(None) };
        // A trial that has begun is finished.
        let eve_wins = trial::eve_wins(&changed, budget, budget)?;
        Ok(Some((changed, eve_wins)))
    });
    Ok(trial::settled(outcome, work)?.flatten())
}
