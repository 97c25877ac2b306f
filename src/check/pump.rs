//! Counterexamples that are too long to find step by step: a loop, multiplied out.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use rustc_hash::FxHashMap;

use super::frontier::{Frontier, Trail};
use super::graph::{Arc, NodeId};
use super::limits::{IMPROVEMENTS_BEFORE_PUMPING, LOOPS_TRIED};
use super::slacks::Slacks;
use crate::model::{Budget, Folded, Lasso, Number, Stake, Stop};

/// `path`, whose last arcs from `cycle_start` on form a loop.
fn lasso(path: &[Arc], cycle_start: usize) -> Lasso<Arc> {
    Lasso { prefix: path[..cycle_start].to_vec(), cycle: path[cycle_start..].to_vec() }
}

/// The node at which the loop begins and ends.
fn junction(lasso: &Lasso<Arc>) -> NodeId {
    lasso.cycle[lasso.cycle.len() - 1].to
}

fn unrolled(lasso: &Lasso<Arc>, turns: UBig, exit: &[Arc]) -> Folded<Arc> {
    let mut arcs = Folded::plain(&lasso.prefix);
    arcs.push(&lasso.cycle, turns);
    arcs.push(exit, UBig::ONE);
    arcs
}

const REACHES_CRITICAL: &str = "the search only visits nodes from which a critical one is reached";

/// A violating path, if one of the current paths that are tried has a loop.
pub fn through_a_loop(frontier: &Frontier, budget: &Budget) -> Result<Option<Folded<Arc>>, Stop> {
    let slacks = frontier.slacks;
    if let Some(growth) = &slacks.growth {
        return Ok(first_loop(frontier).map(|lasso| pump_discounted(slacks, growth, &lasso)));
    }
    let spacing = frontier.tips.len().div_ceil(LOOPS_TRIED).max(1);
    let tried = frontier.tips.iter().step_by(spacing);
    let loops = tried.filter_map(|tip| steepest_loop(slacks, &frontier.path(tip.trail)));
    match loops.min_by(|left, right| left.0.cmp(&right.0)) {
        Some((_, lasso)) => Ok(Some(pump_summed(slacks, &lasso, budget)?)),
        None => Ok(None),
    }
}

/// The simple loop of `path` that loses fastest, and its mean gain, which is negative.
fn steepest_loop(slacks: &Slacks, path: &[Arc]) -> Option<(Number, Lasso<Arc>)> {
    // The path so far with its loops erased, and its length on reaching each of its nodes.
    let mut simple: Vec<Arc> = Vec::new();
    let mut visits = FxHashMap::default();
    let (mut least_mean, mut steepest) = (Number::ZERO, None);
    for &arc in path {
        simple.push(arc);
        let cycle_start = *visits.entry(arc.to).or_insert(simple.len());
        let cycle = &simple[cycle_start..];
        if cycle.is_empty() {
            continue;
        }
        let mean = slacks.after(&Number::ZERO, cycle) / Number::from(cycle.len());
        if mean < least_mean {
            least_mean = mean;
            steepest = Some(lasso(&simple, cycle_start));
        }
        for erased in &cycle[..cycle.len() - 1] {
            visits.remove(&erased.to);
        }
        simple.truncate(cycle_start);
    }
    Some((least_mean, steepest?))
}

/// A way from a loop to a critical node, and the turns after which it violates.
struct Exit {
    trail: Trail,
    turns: UBig,
    /// The arcs of the turns and of the way out together.
    length: UBig,
}

/// Repeats the loop until the best way out of it violates. Each turn loses the same amount.
fn pump_summed(slacks: &Slacks, lasso: &Lasso<Arc>, budget: &Budget) -> Result<Folded<Arc>, Stop> {
    let loss = -slacks.after(&Number::ZERO, &lasso.cycle);
    debug_assert!(loss > Number::ZERO);
    let before_loop = slacks.after(&slacks.rule.start, &lasso.prefix);
    let mut exits = Frontier::new(slacks, [junction(lasso)], &before_loop);
    let mut best: Option<Exit> = None;
    while !exits.tips.is_empty() {
        let has_looked_enough = exits.rounds > slacks.graph.node_count()
            || exits.improvements() >= IMPROVEMENTS_BEFORE_PUMPING;
        if best.is_some() && has_looked_enough {
            break;
        }
        exits.advance(budget)?;
        for tip in exits.critical_tips() {
            // The fewest turns with slack - turns * loss below 0, or at most 0 if strict.
            let turns = &tip.slack / &loss;
            let turns = if slacks.rule.strict { turns.ceil() } else { turns.floor() + 1 };
            let turns = UBig::try_from(turns).unwrap_or_default();
            let length = &turns * lasso.cycle.len() + exits.rounds;
            if best.as_ref().is_none_or(|best| length < best.length) {
                best = Some(Exit { trail: tip.trail, turns, length });
            }
        }
    }
    let best = best.expect(REACHES_CRITICAL);
    Ok(unrolled(lasso, best.turns, &exits.path(best.trail)))
}

/// A current path up to the end of its first loop.
fn first_loop(frontier: &Frontier) -> Option<Lasso<Arc>> {
    let path = frontier.path(frontier.tips.first()?.trail);
    let mut visits = FxHashMap::default();
    for (index, arc) in path.iter().enumerate() {
        if let Some(earlier) = visits.insert(arc.to, index) {
            return Some(lasso(&path[..=index], earlier + 1));
        }
    }
    None
}

/// Repeats the loop until the nearest way out of it violates.
///
/// A turn takes s to `(1 + surplus) * s + c`, so it multiplies the distance of s below the fixed
/// point `-c / surplus` by `1 + surplus`. The turns are counted by an estimate that is safe and at
/// most a few times too high, since the exact powers can be astronomically long.
fn pump_discounted(slacks: &Slacks, growth: &Number, lasso: &Lasso<Arc>) -> Folded<Arc> {
    let exit = slacks.graph.shortest_path(&[junction(lasso)], Stake::Critical);
    let exit = exit.expect(REACHES_CRITICAL);
    let surplus = growth.pow(lasso.cycle.len() as isize) - Number::ONE;
    let fixed_point = -slacks.after(&Number::ZERO, &lasso.cycle) / &surplus;
    // The first turn lowered the slack, so it began below the fixed point.
    let distance = &fixed_point - slacks.after(&slacks.rule.start, &lasso.prefix);
    debug_assert!(distance > Number::ZERO);
    // From any lower slack, the way out ends below 0.
    let just_enough = -slacks.after(&Number::ZERO, &exit) / growth.pow(exit.len() as isize);
    let factor_needed = (&fixed_point - just_enough) / distance;
    // 2^doublings >= floor(factor_needed) + 1 > factor_needed.
    let doublings = UBig::try_from(factor_needed.floor()).unwrap_or_default().bit_len();
    // By Bernoulli's inequality, (1 + surplus)^k >= 1 + k * surplus >= 2 once k >= 1 / surplus.
    let turns_to_double = UBig::try_from((Number::ONE / surplus).ceil());
    let turns_to_double = turns_to_double.expect("the growth is above 1");
    unrolled(lasso, turns_to_double * doublings, &exit)
}
