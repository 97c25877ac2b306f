//! Removes epsilon arcs.
//!
//! Eve loses nothing by taking them only once she has seen the next letter, or that the word is
//! over. So a state gets the letter arcs and the acceptance of each state that epsilon arcs lead to,
//! at the cost of the cheapest way there.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::machine::{Arc, Final, Machine};
use crate::format::import::Reading;
use crate::format::scalar::MeasureName;
use crate::format::{Fault, limits};
use crate::model::{Number, Predecessors, StateId};

/// The cheapest way found to a state along epsilon arcs.
#[derive(Clone, Default)]
struct Way {
    cost: Number,
    arcs: usize,
    is_pending: bool,
}

type Closure = IndexMap<StateId, Way, FxBuildHasher>;

pub fn remove(
    machine: &mut Machine,
    measure: MeasureName,
    reading: &mut Reading,
) -> Result<(), Fault> {
    mark_removed_states(machine);
    let useful = machine.useful();
    machine.arcs.retain(|arc| arc.input.is_some() || (useful[arc.from] && useful[arc.to]));
    for arc in machine.arcs.iter().filter(|arc| arc.input.is_none()) {
        check_arc(arc, measure).map_err(|fault| fault.at(arc.span.clone()))?;
    }
    let leaving = machine.leaving();
    let (mut new_arcs, mut states) = (Vec::new(), machine.states.clone());
    for from in machine.states.ids().filter(|&state| !machine.states[state].is_removed) {
        // The first entry is the state itself.
        for (via, way) in closure(machine, &leaving, from, reading)?.into_iter().skip(1) {
            if let Some(Final { cost, span }) = &machine.states[via].accepts {
                let (cost, accepts) = (cost + &way.cost, &mut states[from].accepts);
                if accepts.as_ref().is_none_or(|known| cost < known.cost) {
                    *accepts = Some(Final { cost, span: span.clone() });
                }
            }
            for arc in leaving.of(via.0).iter().map(|&position| &machine.arcs[position as usize]) {
                if arc.input.is_some() {
                    let text_bytes = arc.span.len() + machine.names.names()[from].len();
                    reading.store(limits::bytes_of_arc(text_bytes))?;
                    new_arcs.push(Arc { from, cost: &arc.cost + &way.cost, ..arc.clone() });
                }
            }
        }
    }
    machine.arcs.retain(|arc| arc.input.is_some() && !states[arc.from].is_removed);
    machine.arcs.append(&mut new_arcs);
    machine.states = states;
    Ok(())
}

fn mark_removed_states(machine: &mut Machine) {
    for arc in machine.arcs.iter().filter(|arc| arc.input.is_none()) {
        machine.states[arc.to].is_removed = true;
    }
    let letter_targets = machine.arcs.iter().filter(|arc| arc.input.is_some()).map(|arc| arc.to);
    for state in letter_targets.chain([machine.start]) {
        machine.states[state].is_removed = false;
    }
}

/// Refuses an epsilon arc that has no exact meaning in a model.
fn check_arc(arc: &Arc, measure: MeasureName) -> Result<(), Fault> {
    if !arc.has_empty_output {
        return Err(Fault::new(
            "this arc has an output for the input epsilon, but a round has one output for one input",
        )
        .help("`fstproject` gives an acceptor with the same domain and the same best values"));
    }
    if measure != MeasureName::Sum && !arc.cost.is_zero() {
        return Err(Fault::new("this epsilon arc has a weight, which only `sum` can count")
            .help("`avg` and `dsum` depend on the step that a weight belongs to"));
    }
    Ok(())
}

/// The states that epsilon arcs lead to from `from`, by Bellman and Ford's method.
fn closure(
    machine: &Machine,
    leaving: &Predecessors,
    from: StateId,
    reading: &mut Reading,
) -> Result<Closure, Fault> {
    let mut ways = Closure::from_iter([(from, Way::default())]);
    let mut pending = VecDeque::from([from]);
    while let Some(state) = pending.pop_front() {
        reading.work(1 + leaving.of(state.0).len())?;
        ways[&state].is_pending = false;
        let way = ways[&state].clone();
        let arcs = leaving.of(state.0).iter().map(|&position| &machine.arcs[position as usize]);
        for arc in arcs.filter(|arc| arc.input.is_none()) {
            let longer = Way { cost: &way.cost + &arc.cost, arcs: way.arcs + 1, is_pending: true };
            if ways.get(&arc.to).is_some_and(|known| known.cost <= longer.cost) {
                continue;
            }
            if !ways.insert(arc.to, longer).is_some_and(|known| known.is_pending) {
                pending.push_back(arc.to);
            }
            // A way with as many arcs as there are states repeats one, and was cheaper the second
            // time. All these states lie on accepted runs.
            if ways[&arc.to].arcs >= ways.len() {
                return Err(Fault::new(
                    "epsilon arcs here form a cycle of negative cost, so some word has no best value",
                )
                .at(arc.span.clone()));
            }
        }
    }
    Ok(ways)
}
