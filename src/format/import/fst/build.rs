//! From a machine whose arcs all read a letter to a model.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::machine::{Arc, Machine};
use super::shape::Shape;
use crate::format::Fault;
use crate::format::draft::Draft;
use crate::format::import::Reading;
use crate::model::text::quoted;
use crate::model::{Edge, IdVec, Kind, Model, StateId, VertexId};

/// Keeps the cheapest of the arcs that differ in nothing else.
pub fn merge_parallel_arcs(machine: &mut Machine, reading: &mut Reading) -> Result<(), Fault> {
    let (mut merged, mut positions) = (Vec::<Arc>::new(), FxHashMap::default());
    for arc in std::mem::take(&mut machine.arcs) {
        reading.work(1)?;
        let key = (arc.from, arc.input, arc.output, arc.to);
        let position = *positions.entry(key).or_insert(merged.len());
        match merged.get_mut(position) {
            Some(known) if arc.cost < known.cost => *known = arc,
            Some(_) => {}
            None => merged.push(arc),
        }
    }
    machine.arcs = merged;
    Ok(())
}

/// In a specification, the letters decide the run. So of the arcs from a state with one input and
/// one output, one at most may lie on an accepted run. The others are dropped.
pub fn make_outputs_decide(machine: &mut Machine, reading: &mut Reading) -> Result<(), Fault> {
    let useful = machine.useful();
    let is_useful = |arc: &Arc| useful[arc.from] && useful[arc.to];
    let mut kept = FxHashMap::default();
    for arc in &machine.arcs {
        reading.work(1)?;
        let known = kept.entry((arc.from, arc.input, arc.output)).or_insert(arc.to);
        if *known == arc.to || !is_useful(arc) {
            continue;
        }
        if useful[*known] {
            return Err(ambiguous(machine, arc, *known));
        }
        *known = arc.to;
    }
    machine.arcs.retain(|arc| kept[&(arc.from, arc.input, arc.output)] == arc.to);
    Ok(())
}

fn ambiguous(machine: &Machine, arc: &Arc, other: StateId) -> Fault {
    let letters = quoted(&format!("{}:{}", arc.input.unwrap_or_default(), arc.output));
    let [from, to, other] = [arc.from, arc.to, other].map(|state| machine.name(state));
    Fault::new(format!(
        "{letters} leads from state {from} to both {other} and {to}, so outputs do not decide the run"
    ))
    .at(arc.span.clone())
    .help("to let Eve pick the arcs, give an acceptor: `fstproject | fstprint --acceptor`")
}

/// The model of a machine without epsilon inputs, whose final weights are on its arcs.
pub fn model(machine: Machine, shape: Shape, reading: &mut Reading) -> Result<Model, Fault> {
    let mut draft = Draft::default();
    let mut vertices = IdVec::filled(VertexId::default(), machine.states.len());
    for state in machine.states.ids().filter(|&state| !machine.states[state].is_removed) {
        reading.work(1)?;
        vertices[state] = draft.new_vertex(&machine.names.names()[state]);
        draft.slots[vertices[state]].critical = machine.states[state].accepts.is_some();
    }
    let (mut inputs, mut outputs) = (IndexSet::new(), IndexSet::new());
    for Arc { from, to, input, output, cost, span, .. } in machine.arcs {
        reading.work(1)?;
        let (from, to) = (vertices[from], vertices[to]);
        let input = draft.labels.intern(input.expect("epsilon arcs were removed"));
        inputs.insert(input);
        match shape {
            Shape::Acceptor | Shape::DoubledAcceptor => {
                draft.choice((from, input, to), -cost, &span)?;
            }
            Shape::Transducer => {
                let middle = draft.middle(from, input, &span)?;
                let (label, weight) = (draft.labels.intern(output), draft.weight(-cost));
                outputs.insert(label);
                draft.link(middle, Edge { label, weight, to }, &span)?;
            }
        }
    }
    draft.inputs = inputs.into_iter().collect();
    draft.outputs = outputs.into_iter().collect();
    match shape {
        Shape::Acceptor | Shape::DoubledAcceptor => draft.into_automaton(vertices[machine.start]),
        Shape::Transducer => draft.finish(Kind::SPEC, vertices[machine.start]),
    }
}
