//! Moves final weights onto arcs.
//!
//! Each state gets a potential, and an arc from p to q costs more by potential(q) - potential(p).
//! Along a run these cancel, up to the potentials of its ends. That of the start is 0, and that of
//! a final state is its weight. So every accepted run costs what it did, and other runs do not count.

use std::collections::BinaryHeap;

use super::machine::{Arc, Machine};
use crate::format::import::Reading;
use crate::format::scalar::MeasureName;
use crate::format::{Fault, limits};
use crate::model::{IdVec, Number, StateId};

pub fn move_onto_arcs(
    machine: &mut Machine,
    measure: MeasureName,
    reading: &mut Reading,
) -> Result<(), Fault> {
    let final_costs = machine.states.iter().map(|state| state.accepts.as_ref());
    let mut potentials: IdVec<StateId, Number> =
        final_costs.map(|end| end.map_or(Number::ZERO, |end| end.cost.clone())).collect();
    if potentials.iter().all(Number::is_zero) {
        return Ok(());
    }
    let useful = machine.useful();
    for state in machine.states.ids().filter(|&state| !useful[state]) {
        potentials[state] = Number::ZERO;
    }
    let Some(weighted) = potentials.ids().find(|&state| !potentials[state].is_zero()) else {
        return Ok(());
    };
    check_state(machine, weighted, measure)?;
    let sign = common_sign(machine.arcs.iter().map(|arc| &arc.cost).chain(potentials.iter()));
    if let Some(sign) = &sign {
        spread(machine, &mut potentials, sign, reading)?;
    }
    if !potentials[machine.start].is_zero() {
        split_start(machine, reading)?;
        potentials.push(Number::ZERO);
    }
    for arc in &mut machine.arcs {
        reading.work(1)?;
        arc.cost += &potentials[arc.to] - &potentials[arc.from];
    }
    let is_mixed = common_sign(machine.arcs.iter().map(|arc| &arc.cost)).is_none();
    reading.warn("final weights", |_| warning(sign.is_some() && is_mixed));
    Ok(())
}

/// Refuses the final weight of `state`, the first that has one, if it has no exact meaning.
fn check_state(machine: &Machine, state: StateId, measure: MeasureName) -> Result<(), Fault> {
    let end = machine.states[state].accepts.as_ref().expect("the state has a final weight");
    // The start is the first state, so it is the one here if it has a weight.
    let fault = if state == machine.start {
        Fault::new(format!(
            "the empty word has the final weight {}, but in a model it is worth 0",
            end.cost
        ))
        .help("add an end letter with that weight, to a new final state")
    } else if measure != MeasureName::Sum {
        let state = machine.name(state);
        Fault::new(format!("state {state} has a final weight, which only `sum` can count"))
            .help("`avg` and `dsum` depend on the step that a weight belongs to")
    } else {
        return Ok(());
    };
    Err(fault.at(end.span.clone()))
}

fn warning(has_lost_its_sign: bool) -> String {
    let moved = "final weights are moved onto the arcs, so only accepted words keep their values";
    if has_lost_its_sign {
        format!("{moved}; the weights then have both signs, which rules out a ratio")
    } else {
        moved.to_owned()
    }
}

/// 1 if no cost is negative, or else -1 if none is positive.
fn common_sign<'a>(mut costs: impl Iterator<Item = &'a Number> + Clone) -> Option<Number> {
    if costs.clone().all(|cost| *cost >= Number::ZERO) {
        Some(Number::ONE)
    } else if costs.all(|cost| *cost <= Number::ZERO) {
        Some(-Number::ONE)
    } else {
        None
    }
}

/// A ratio needs costs of one sign. So a state that is not final gets the least potential that lets
/// the arcs into it keep their `sign`. The arcs into final states then keep it if any choice does.
fn spread(
    machine: &Machine,
    potentials: &mut IdVec<StateId, Number>,
    sign: &Number,
    reading: &mut Reading,
) -> Result<(), Fault> {
    let leaving = machine.leaving();
    // Dijkstra's method, from the largest potential down.
    let weighted = potentials.ids().filter(|&state| !potentials[state].is_zero());
    let mut pending: BinaryHeap<_> =
        weighted.map(|state| (sign * &potentials[state], state)).collect();
    while let Some((size, state)) = pending.pop() {
        if size != sign * &potentials[state] {
            continue;
        }
        for &position in leaving.of(state.0) {
            reading.work(1)?;
            let Arc { to, cost, .. } = &machine.arcs[position as usize];
            let needed = &size - sign * cost;
            if machine.states[*to].accepts.is_none() && needed > sign * &potentials[*to] {
                potentials[*to] = sign * &needed;
                pending.push((needed, *to));
            }
        }
    }
    Ok(())
}

/// Makes a copy of the start, which is not final, the new start. No arc leads to it.
fn split_start(machine: &mut Machine, reading: &mut Reading) -> Result<(), Fault> {
    let old = machine.start;
    // The blank keeps the name apart from those of the file.
    machine.start = machine.state(&format!("{} (start)", &machine.names.names()[old]));
    for position in 0..machine.arcs.len() {
        let arc = &machine.arcs[position];
        if arc.from == old {
            reading.store(limits::bytes_of_arc(arc.span.len()))?;
            machine.arcs.push(Arc { from: machine.start, ..arc.clone() });
        }
    }
    Ok(())
}
