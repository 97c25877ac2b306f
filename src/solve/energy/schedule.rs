//! When to sweep and when to lift. Any schedule gives the same needs; this one is quick.

use std::ops::Range;

use dashu_int::IBig;

use super::condensed::Condensed;
use super::estimates::Estimates;
use super::lift::Lift;
use super::pump::Pump;
use super::sweep;
use super::width::Width;
use crate::model::{Budget, IdVec, Pace, Stop, VertexId, WeightId};
use crate::solve::contested::Contested;
use crate::solve::integer::Integer;

/// Sweeps are far cheaper than lifts, and let the estimate take the right shape first.
const SWEEPS_PER_LIFT: usize = 8;
/// Lifting a node takes about as long as relaxing this many. Sweeps get as much time as lifts.
const RELAXATIONS_PER_LIFTED_NODE: usize = 12;
/// A sweep passes over about this many clean nodes in the time that it takes to relax one.
const CLEAN_NODES_PER_RELAXATION: usize = 512;
/// The first sweep relaxes every node, so this one is the first to show how many still change.
const TELLING_SWEEP: usize = 2;
/// While more than one node in this many changes, it is cheaper to relax them all.
const CROWD_SHARE: usize = 24;
/// With so few changing nodes that is never done, since ordering their component would not pay.
const FEW_NODES: usize = 256;

/// The first estimate of each vertex, if it is not to be what Adam's rush asks.
pub type Start<'a> = Option<&'a dyn Fn(VertexId) -> IBig>;

/// How a run with one type of integers ended.
pub enum Outcome {
    Solved {
        /// The need where it is finite; elsewhere the potential of the pump.
        potentials: IdVec<VertexId, IBig>,
        /// Empty if Adam pumps nowhere.
        pumps: IdVec<VertexId, Pump>,
    },
    /// An estimate outgrew the type.
    TooNarrow,
}

/// Solves `game`, whose weights as integers are `weights`.
pub fn solve<T: Integer>(
    game: &Contested,
    weights: &IdVec<WeightId, IBig>,
    start: Start,
    width: Width<T>,
    budget: &Budget,
) -> Result<Outcome, Stop> {
    let start = start.map(|start| {
        let width = &width;
        move |vertex| width.with_room_to_rise(start(vertex))
    });
    let condensed = Condensed::new(game, weights, start, budget)?;
    let entering = condensed.entering(budget)?;
    let mut estimates = Estimates::new(&condensed, &entering, width);
    let mut lift = Lift::new(&condensed.is_adams);
    for (index, component) in condensed.components.iter().enumerate() {
        budget.check_at(index)?;
        settle(&mut estimates, &mut lift, component, budget)?;
        if estimates.overflowed {
            return Ok(Outcome::TooNarrow);
        }
    }
    let has_pumps = estimates.layers > 0;
    let (potentials, node_pumps) = estimates.finish();
    // The tables are freed first, so that the result can take their place.
    drop((lift, entering));
    let mut pumps = IdVec::default();
    if has_pumps {
        let pump = |vertex| condensed.pump(&game.arena, vertex, &node_pumps);
        pumps = game.arena.vertices().map(pump).collect();
    }
    Ok(Outcome::Solved { potentials: condensed.all_potentials(&potentials), pumps })
}

/// Whether these are so many of a component's nodes that it is cheaper to handle them all.
fn are_many(nodes: usize, component: &Range<usize>) -> bool {
    nodes > FEW_NODES.max(component.len() / CROWD_SHARE)
}

/// Raises the estimates of one component to its needs. Those that it reaches are settled.
fn settle<T: Integer>(
    estimates: &mut Estimates<T>,
    lift: &mut Lift<T>,
    component: &Range<usize>,
    budget: &Budget,
) -> Result<(), Stop> {
    estimates.mark_all(component);
    let (mut lifted, mut are_manyed) = (0, false);
    while !estimates.is_clean() && !estimates.overflowed {
        if !are_manyed {
            are_manyed = sweep_for_a_while(estimates, component, lifted);
        }
        if are_manyed {
            sweep::whole_component(estimates, component, budget)?;
        }
        if estimates.is_clean() {
            break;
        }
        budget.check()?;
        let layers_before = estimates.layers;
        let risen = lift.run(estimates);
        lifted = risen.len();
        if are_many(lifted, component) {
            estimates.mark_all(component);
        } else {
            for &node in risen {
                estimates.mark_predecessors(node as usize);
            }
        }
        // Only sweeps of the dirty nodes spread the infinite needs that a lift has found.
        are_manyed = are_many(lifted, component) && estimates.layers == layers_before;
        if lifted > 0 {
            budget.check()?;
        }
    }
    Ok(())
}

/// Sweeps the dirty nodes for about as long as it took to lift `lifted` nodes. Returns whether it
/// broke off because [too many](are_many) still change.
fn sweep_for_a_while<T: Integer>(
    estimates: &mut Estimates<T>,
    component: &Range<usize>,
    lifted: usize,
) -> bool {
    let (mut sweeps, mut effort) = (0, 0);
    while !estimates.is_clean()
        && (sweeps < SWEEPS_PER_LIFT || effort < RELAXATIONS_PER_LIFTED_NODE * lifted)
    {
        sweeps += 1;
        // Alternating directions carries a change along a chain either way in one sweep.
        let relaxed = sweep::dirty_nodes(estimates, sweeps % 2 == 1);
        effort += relaxed + estimates.dirty_span.len() / CLEAN_NODES_PER_RELAXATION;
        if sweeps == TELLING_SWEEP && are_many(relaxed, component) && !estimates.is_clean() {
            return true;
        }
    }
    false
}
