//! Looks for a poor input, by the cheapest means first.

use super::loops::{Guesses, LONGEST_GUESSED_LOOP};
use super::search::exhaust;
use super::witness::{PoorInput, confirmed};
use crate::check;
use crate::explain::story::{Outputs, adams_inputs};
use crate::model::{Budget, Measure, Number, Player, Search, Stop};
use crate::referee::Referee;
use crate::synth::Solution;

/// A poor input of a model with words, whose empty word does not fail.
/// The search through all inputs is charged to `work`, which must have a limit.
pub fn find(solution: &mut Solution, work: &Budget, budget: &Budget) -> Search<PoorInput> {
    let referee = solution.referee.clone();
    let rule = &referee.rule;
    // With hindsight the slack is that of a rival against itself.
    let factor = &rule.own_factor - &rule.rival_factor;
    let is_free_of_weights = factor.is_zero();
    if is_free_of_weights && rule.holds_at_start() {
        return Search::Absent;
    }
    if factor < Number::ZERO {
        return Search::exhaustive(too_cheap(&referee, &factor, budget));
    }
    match guess(solution, &referee, Wanted::Any, budget) {
        Ok(Some(poor)) => return Search::Found(poor),
        Ok(None) | Err(Stop::Size | Stop::Overflow) => {}
        Err(stop) => return Search::GaveUp(stop),
    }
    Search::exhaustive(exhaust(solution, work, budget))
}

/// A loop of inputs on which even the best outputs lose in the long run. Only some are tried.
pub fn losing_loop(solution: &mut Solution, budget: &Budget) -> Search<PoorInput> {
    let referee = solution.referee.clone();
    Search::incomplete(guess(solution, &referee, Wanted::Loop, budget))
}

/// Like [`losing_loop`], for the outputs that are accepted after every round. Since there are such
/// outputs, every prefix of the input is in the domain, and Eve has to give some of them.
pub fn losing_loop_if_always_accepted(
    solution: &mut Solution,
    budget: &Budget,
) -> Search<PoorInput> {
    let (problem, arena) = (&solution.referee.problem, solution.referee.arena());
    let is_rejecting = |to| arena.owner(to) == Player::Adam && !arena.is_critical(to);
    let stricter = problem.model.without(|edge| is_rejecting(arena.edge(edge).to));
    if stricter.arena.edge_count() == arena.edge_count() {
        return Search::GaveUp(Stop::NoCandidate);
    }
    let referee = Referee::new(problem.with_model(stricter));
    let mut found = Search::incomplete(guess(solution, &referee, Wanted::Loop, budget));
    if let Search::Found(poor) = &mut found {
        poor.story.outputs = Outputs::AlwaysAccepted;
    }
    found
}

/// For a ratio under which a higher best value leaves less slack: one above 1 for costs, or below 1
/// for gains. An input is then poor if its best value is above the constant over `-factor`. No cost
/// is negative, so for costs that takes a negative constant.
fn too_cheap(
    referee: &Referee,
    factor: &Number,
    budget: &Budget,
) -> Result<Option<PoorInput>, Stop> {
    if referee.rule.holds_at_start() && referee.problem.goal.objective.speaks_of_costs() {
        return Ok(None);
    }
    let bound = &referee.rule.start / -factor;
    match check::witness(referee.model(), &Measure::Sum, (&bound, true), budget)? {
        Some((rounds, _)) => {
            let [input, _] = check::sides(&rounds);
            confirmed(referee, input, budget)
        }
        None => Ok(None),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Loop,
    Any,
}

/// An input that is poor for `referee`, whose model is that of `solution` or a part of it. `None`
/// only says that no guess was right.
fn guess(
    solution: &mut Solution,
    referee: &Referee,
    wanted: Wanted,
    budget: &Budget,
) -> Result<Option<PoorInput>, Stop> {
    // If an input loses without end even with hindsight, Adam can certainly pump.
    let may_loop = !referee.has_rivals() && solution.adam_can_pump();
    if wanted == Wanted::Loop && !may_loop {
        return Ok(None);
    }
    let guesses = Guesses::new(referee, budget)?;
    let letters = guesses.words(1);
    if may_loop && let Some(poor) = guesses.losing(&letters)? {
        return Ok(Some(poor));
    }
    let (played, played_loops) = adams_inputs(solution, budget)?;
    let mut groups: Vec<_> =
        (2..=LONGEST_GUESSED_LOOP).map(|length| guesses.words(length)).collect();
    groups.insert(1, played_loops);
    if may_loop {
        for group in &groups {
            if let Some(poor) = guesses.losing(group)? {
                return Ok(Some(poor));
            }
        }
    }
    if wanted == Wanted::Loop {
        return Ok(None);
    }
    let mut found: Vec<_> = guesses.poor_prefix(&played)?.into_iter().collect();
    found.extend(guesses.poor_soon(&letters)?);
    for group in &groups {
        if found.is_empty() {
            found.extend(guesses.poor_soon(group)?);
        }
    }
    Ok(found.into_iter().min_by_key(|poor| poor.input.len()))
}
