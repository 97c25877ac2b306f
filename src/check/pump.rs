//! Counterexamples that are too long to find step by step: a loop, multiplied out.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use rustc_hash::FxHashMap;

use super::graph::Arc;
use super::paths::{ORIGIN, PATIENCE, Path, Search, Slacks, Trails, plain};
use crate::model::{Budget, Number, Stop};

const LOOPS_TRIED: usize = 16;

/// A violating path, if one of the search's current paths has a loop.
pub fn through_a_loop(search: &Search, budget: &Budget) -> Result<Option<Path>, Stop> {
    if search.slacks.growth.is_some() {
        return Ok(first_loop(search)
            .and_then(|(lasso, length)| pumped_with_discount(search.slacks, &lasso, length)));
    }
    losing_loop(search)
        .map(|(lasso, length)| pumped(search.slacks, &lasso, length, budget))
        .transpose()
}

fn assembled(stem: &[Arc], (cycle, turns): (&[Arc], UBig), exit: &[Arc]) -> Path {
    let mut steps = plain(stem).steps;
    steps.push(cycle, turns);
    steps.push(exit, UBig::ONE);
    Path { steps, is_shortest: false }
}

/// A path that ends with a loop, and the length of that loop. The loop is the one
/// that loses fastest among those of a few current paths.
fn losing_loop(search: &Search) -> Option<(Vec<Arc>, usize)> {
    let spacing = search.frontier.len().div_ceil(LOOPS_TRIED).max(1);
    let loops = search.frontier.iter().step_by(spacing).filter_map(|tip| {
        let mut simple: Vec<Arc> = Vec::new();
        let mut visits = FxHashMap::default();
        let mut steepest: Option<(Number, Vec<Arc>, usize)> = None;
        for arc in search.trails.path(tip.trail) {
            simple.push(arc);
            let first = *visits.entry(arc.to).or_insert(simple.len());
            if first < simple.len() {
                let length = simple.len() - first;
                let mean = search.slacks.total(&simple[first..]) / Number::from(length);
                if mean < *steepest.as_ref().map_or(&Number::ZERO, |(least, ..)| least) {
                    steepest = Some((mean, simple.clone(), length));
                }
                for erased in simple.drain(first..).take(length - 1) {
                    visits.remove(&erased.to);
                }
            }
        }
        steepest
    });
    loops.min_by(|left, right| left.0.cmp(&right.0)).map(|(_, path, length)| (path, length))
}

/// Repeats the last `length` arcs of `lasso` until the best way out of that loop violates.
fn pumped(slacks: &Slacks, lasso: &[Arc], length: usize, budget: &Budget) -> Result<Path, Stop> {
    let (stem, cycle) = lasso.split_at(lasso.len() - length);
    let loss = -slacks.total(cycle);
    let mut exits = Search::new(
        slacks,
        [cycle[length - 1].to].into_iter(),
        &(&slacks.rule.start + slacks.total(stem)),
    );
    let mut best: Option<(UBig, UBig, u32)> = None;
    while !exits.frontier.is_empty()
        && (best.is_none()
            || (exits.rounds <= exits.least.len() && exits.trails.0.len() < PATIENCE))
    {
        exits.advance(budget)?;
        for tip in exits.critical_tips() {
            let turns = &tip.slack / &loss;
            let turns = if slacks.rule.strict { turns.ceil() } else { turns.floor() + 1 };
            let turns = UBig::try_from(turns).unwrap_or_default();
            let total = &turns * length + exits.rounds;
            if best.as_ref().is_none_or(|(shortest, ..)| total < *shortest) {
                best = Some((total, turns, tip.trail));
            }
        }
    }
    let (_, turns, exit) =
        best.expect("the search only visits nodes from which a critical one is reached");
    Ok(assembled(stem, (cycle, turns), &exits.trails.path(exit)))
}

/// A current path up to the end of its first loop, and the length of that loop.
fn first_loop(search: &Search) -> Option<(Vec<Arc>, usize)> {
    let mut path = search.trails.path(search.frontier.first()?.trail);
    let mut visits = FxHashMap::default();
    let (start, end) = path
        .iter()
        .enumerate()
        .find_map(|(index, arc)| Some((visits.insert(arc.to, index)?, index)))?;
    path.truncate(end + 1);
    Some((path, end - start))
}

/// Each turn multiplies the slack's distance below the loop's fixed point by the same factor.
/// The turns are counted by an estimate that is safe and at most a few times too high, since the
/// exact powers can be astronomically long.
fn pumped_with_discount(slacks: &Slacks, lasso: &[Arc], length: usize) -> Option<Path> {
    let growth = slacks.growth.as_ref()?;
    let after = |slack: &Number, arcs: &[Arc]| {
        arcs.iter()
            .fold(slack.clone(), |slack, arc| slack * growth + &slacks.gains[arc.weights as usize])
    };
    let (stem, cycle) = lasso.split_at(lasso.len() - length);
    let exit = nearest_critical(slacks, cycle[length - 1].to)?;
    let surplus = growth.pow(length as isize) - Number::ONE;
    let fixed_point = -after(&Number::ZERO, cycle) / &surplus;
    let fatal = -after(&Number::ZERO, &exit) / growth.pow(exit.len() as isize);
    let factor_needed = (&fixed_point - fatal) / (&fixed_point - after(&slacks.rule.start, stem));
    // By Bernoulli's inequality, this many turns at least double the distance.
    let doubling = UBig::try_from((Number::ONE / surplus).ceil()).ok()?;
    let doublings = UBig::try_from(factor_needed.floor()).unwrap_or_default().bit_len();
    Some(assembled(stem, (cycle, doubling * doublings), &exit))
}

fn nearest_critical(slacks: &Slacks, from: u32) -> Option<Vec<Arc>> {
    let (mut trails, mut reached) = (Trails::default(), indexmap::IndexMap::from([(from, ORIGIN)]));
    for next in 0.. {
        let (&node, &trail) = reached.get_index(next)?;
        if slacks.is_critical(node) {
            return Some(trails.path(trail));
        }
        for &arc in slacks.graph.arcs(node) {
            reached.entry(arc.to).or_insert_with(|| trails.extend(trail, arc));
        }
    }
    None
}
