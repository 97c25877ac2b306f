//! Reads Mealy machines in HOA, as Spot and wsynt write them.
//!
//! `header` and `body` read the automaton, `letters` says which valuation of the propositions
//! each letter is, and `machine` tries every label on all of those.

mod body;
mod formula;
mod header;
mod letters;
mod machine;
mod token;

pub use header::starts_automaton;

use self::token::Tokens;
use super::Reading;
use crate::format::Fault;
use crate::model::{Model, Transducer};

/// Reads the one automaton of a file, as a machine over the letters of `model`.
pub fn read(reading: &mut Reading, model: &Model) -> Result<Transducer, Fault> {
    let mut tokens = Tokens::new(&reading.source.text, 0)?;
    let header = header::read(&mut tokens, reading)?;
    let body = body::read(&mut tokens, &header, reading)?;
    let alphabets = letters::alphabets(&header, model, reading)?;
    machine::build(&header, &body, &alphabets, model, reading)
}
