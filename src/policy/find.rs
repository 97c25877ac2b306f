//! From a solution to a confirmed policy: the search first, and the transducer if that fails.

use super::confirm::{PolicyError, WrittenPolicy, confirmed};
use super::examiner::Examiner;
use super::floors::Floors;
use super::limits::{
    CONTENT_RULES, FLOOR_BYTES, METHOD_SHARE, POLICY_EFFORT, SIMPLIFYING_SHARE, TIME_KEPT_BACK,
};
use super::list::List;
use super::rounds::Rounds;
use super::search::shortest_list;
use super::simplify::simplify;
use super::spell::{Table, with_counter};
use super::vocabulary::Vocabulary;
use super::{games, write};
use crate::format::compile_policy;
use crate::model::{Budget, Problem, Stop, Transducer};
use crate::synth::Solution;

/// Eve's strategy as a policy that the checker has accepted, and as short as a fixed effort
/// makes it. `None` if Adam wins. It is the same on every run that no deadline cuts short.
/// Where Eve can win a contract without a hollow trick, the policy uses none.
pub fn learn(
    solution: &mut Solution,
    budget: &Budget,
) -> Result<Option<WrittenPolicy>, PolicyError> {
    learn_with_effort(solution, POLICY_EFFORT, budget)
}

/// Like [`learn`], with an effort in the units of a budget's meter.
pub fn learn_with_effort(
    solution: &mut Solution,
    effort: u64,
    budget: &Budget,
) -> Result<Option<WrittenPolicy>, PolicyError> {
    if !solution.is_realizable(budget)? {
        return Ok(None);
    }
    let solution = solution.without_tricks(budget)?;
    let referee = solution.referee.clone();
    let problem = &referee.problem;
    let Some(domain) = solution.domain().cloned() else {
        return for_game(&winning_strategy(solution, budget)?, problem, budget).map(Some);
    };
    budget.report("looking for a short policy");
    let rounds = Rounds::new(&referee, &domain.safe, budget)?;
    let vocabulary = &Vocabulary::new(&problem.model, &rounds, budget)?;
    let confirm =
        |list: &List| confirmed(write::draft(list, &problem.model, vocabulary), problem, budget);
    let searching = budget.leaving(TIME_KEPT_BACK);
    let floors =
        Floors::solve(&referee, &domain, &rounds, &searching.with_memory(FLOOR_BYTES)).ok();
    let mut examiner =
        floors.as_ref().map(|floors| Examiner { floors, vocabulary, samples: Vec::new() });
    let list = examiner.as_mut().and_then(|it| shortest_list(problem, it, effort, &searching));
    // Floats have guided the search, so its list may be wrong.
    let searched = list.and_then(|list| confirm(&list).ok());
    if searched.as_ref().is_some_and(|policy| policy.rules <= CONTENT_RULES) {
        return Ok(searched);
    }
    let spell = || {
        let table = Table::new(&winning_strategy(solution, budget)?, &rounds, vocabulary, budget)?;
        budget.report("shortening the policy");
        let lists = shortened(&table, examiner, effort, &budget.leaving(TIME_KEPT_BACK));
        match lists.iter().find_map(|list| confirm(list).ok()) {
            Some(policy) => Ok(policy),
            None => confirm(&table.listed()),
        }
    };
    // A short policy goes before a long one, and else the one with fewer rules.
    let rank = |policy: &WrittenPolicy| (!policy.is_short, policy.rules);
    match (searched, spell()) {
        (Some(searched), Ok(spelled)) if rank(&spelled) < rank(&searched) => Ok(Some(spelled)),
        (Some(searched), _) => Ok(Some(searched)),
        (None, spelled) => spelled.map(Some),
    }
}

/// Eve must have been judged to win.
fn winning_strategy(solution: &mut Solution, budget: &Budget) -> Result<Transducer, Stop> {
    Ok(solution.strategy(budget)?.expect("the winner does not change"))
}

/// Lists that play like `table` or are simplified from one that does, the shortest first.
fn shortened(table: &Table, examiner: Option<Examiner>, effort: u64, budget: &Budget) -> Vec<List> {
    let compressed = table.compressed(&budget.with_work(effort / METHOD_SHARE, Stop::Size));
    let Some(mut examiner) = examiner else { return vec![compressed] };
    let (mut simplified, budget) =
        (compressed.clone(), budget.with_work(effort / SIMPLIFYING_SHARE, Stop::Size));
    _ = simplify(&mut simplified, &mut examiner, &budget);
    with_counter(&simplified).into_iter().chain([simplified, compressed]).collect()
}

fn for_game(
    strategy: &Transducer,
    problem: &Problem,
    budget: &Budget,
) -> Result<WrittenPolicy, PolicyError> {
    let whole = games::draft(strategy);
    // The reader follows the plays, and so leaves out the moves that none of them meets.
    match compile_policy(&whole.text(&problem.goal), &problem.model, budget) {
        Ok(played) => confirmed(games::draft(&played.minimised(budget)?), problem, budget),
        Err(_) => confirmed(whole, problem, budget),
    }
}
