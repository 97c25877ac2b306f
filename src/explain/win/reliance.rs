//! The assumptions that Eve's win of a contract rests on, and those that it does not need.

use crate::explain::limits::TRIAL_EDGES;
use crate::explain::trial;
use crate::model::rules::RulesFile;
use crate::model::{Budget, Problem, Stop};

/// A condition of `assume`, or an entry of `forbid`, by its position there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assumption {
    Assume(usize),
    Forbid(usize),
}

/// What happens without an assumption, and without all those that are needless.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Need {
    /// Eve still wins.
    Needless,
    AdamWins,
    /// The file is in error, with this message.
    NoMeaning(String),
    /// The contract was too large or too slow.
    Unknown,
}

/// Each assumption of `problem`, a contract that Eve wins, in the file's order.
pub fn reliance(problem: &Problem, budget: &Budget) -> Result<Vec<(Assumption, Need)>, Stop> {
    let rules = problem.model.rules.as_ref().ok_or(Stop::NoCandidate)?;
    let assumed = (0..rules.assumptions().len()).map(Assumption::Assume);
    let all = assumed.chain((0..rules.file().forbid.len()).map(Assumption::Forbid));
    let mut needs: Vec<_> = all.map(|assumption| (assumption, Need::Unknown)).collect();
    let work = &budget.with_work(trial::work_for(TRIAL_EDGES), Stop::Size);
    let mut next = 0;
    while let Some((_, need)) = needs.get(next) {
        let current = next;
        next += 1;
        if *need == Need::Needless {
            continue;
        }
        let needless = needs.iter().filter(|(_, need)| *need == Need::Needless);
        let dropped: Vec<_> = needless.chain([&needs[current]]).map(|it| it.0).collect();
        needs[current].1 = match without(problem, &dropped, work, &trial::time_for_one(budget)) {
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            outcome => outcome.unwrap_or(Need::Unknown),
        };
        // An assumption also binds the rivals, so with fewer she may no longer need an earlier one.
        if needs[current].1 == Need::Needless && problem.goal.objective.has_rivals() {
            next = 0;
        }
    }
    Ok(needs)
}

fn without(
    problem: &Problem,
    dropped: &[Assumption],
    work: &Budget,
    budget: &Budget,
) -> Result<Need, Stop> {
    let drop = |file: &mut RulesFile| {
        let mut kept = (0..).map(|position| !dropped.contains(&Assumption::Forbid(position)));
        file.forbid.retain(|_| kept.next() == Some(true));
        let mut kept = (0..).map(|position| !dropped.contains(&Assumption::Assume(position)));
        file.contract.iter_mut().for_each(|it| it.assume.retain(|_| kept.next() == Some(true)));
    };
    Ok(match trial::changed(problem, drop, work, budget)? {
        Ok(changed) if trial::won(&changed, budget)?.is_some() => Need::Needless,
        Ok(_) => Need::AdamWins,
        Err(fault) => Need::NoMeaning(fault.message),
    })
}
