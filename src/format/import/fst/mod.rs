//! Reads OpenFst text as `fstprint` writes it. Its weights are costs, so they change sign.
//!
//! An acceptor becomes an automaton, and a transducer a specification. In a model only letters
//! carry weight, so `epsilon` and `finals` first move the other weights onto them. Both keep the
//! cost of every accepted run, and the choices that Eve has after each letter.

mod build;
mod epsilon;
mod finals;
mod machine;
mod rows;
mod shape;

pub use shape::Shape;

use super::Reading;
use crate::format::scalar::MeasureName;
use crate::format::{Fault, Options, scalar};
use crate::model::Model;

/// Reads a file whose first state is the initial one. Without a `shape`, its columns must tell.
pub fn read(
    reading: &mut Reading,
    shape: Option<Shape>,
    options: &Options,
) -> Result<Model, Fault> {
    // The file states no measure, and what its weights may do depends on the user's. An unknown one
    // is reported with the rest of the goal.
    let measure = options.measure.as_deref().and_then(|text| scalar::measure(text).ok());
    let measure = measure.unwrap_or(MeasureName::Sum);
    let shape = match shape {
        Some(shape) => shape,
        None => shape::evident(reading, &options.names)?,
    };
    let mut machine = machine::read(reading, shape)?;
    let had_epsilons = machine.arcs.iter().any(|arc| arc.input.is_none());
    if had_epsilons {
        epsilon::remove(&mut machine, measure, reading)?;
    }
    if had_epsilons || shape == Shape::Transducer {
        build::merge_parallel_arcs(&mut machine, reading)?;
    }
    if shape == Shape::Transducer {
        build::make_outputs_decide(&mut machine, reading)?;
    }
    finals::move_onto_arcs(&mut machine, measure, reading)?;
    build::model(machine, shape, reading)
}
