//! The one file format for plays and counterexamples: the moves of both players, in order.

use dashu_int::UBig;

use super::export::toml::{Document, list, number, string};
use super::table::{Table, read_document};
use super::{Fault, FileError, Source, limits};
use crate::model::{Budget, Folded, Goal, Number};

/// A play or a counterexample, by the names of its moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    pub moves: Folded<String>,
    /// The measure and objective under which it was recorded.
    pub goal: Option<String>,
}

impl Trace {
    pub fn new(moves: Folded<String>, goal: &Goal) -> Self {
        Self { moves, goal: Some(goal.to_string()) }
    }

    /// Reads a file of the kind `trace`.
    pub fn read(source: &Source, budget: &Budget) -> Result<Self, FileError> {
        read_document(&source.text, budget, read).map_err(|fault| fault.within(source))
    }

    /// The file that [`Trace::read`] reads.
    pub fn to_toml(&self) -> String {
        let mut rows = Vec::new();
        for (block, times) in &self.moves.blocks {
            if times.is_one() {
                for line in block.chunks(limits::MOVES_PER_LINE) {
                    let names: Vec<_> = line.iter().map(|name| string(name)).collect();
                    rows.push(names.join(", "));
                }
            } else {
                let block = list(block.iter().map(String::as_str));
                let times = number(&Number::from(times.clone()));
                rows.push(format!("{{ repeat = {block}, times = {times} }}"));
            }
        }
        let mut document = Document::new("trace");
        document.add_text("goal", self.goal.as_deref());
        document.add_rows("moves", rows);
        document.finish()
    }
}

fn read(root: &Table) -> Result<Trace, Fault> {
    if !root.is_kind("trace")? {
        return Err(Fault::new("this is not a trace").help("a trace has `kind = \"trace\"`"));
    }
    root.allow(&[&["format", "kind", "name", "description", "goal", "moves"]])?;
    let mut moves = Folded::default();
    for item in root.require("moves")?.list()? {
        match item.table() {
            Ok(repetition) => add_repetition(&mut moves, &repetition)?,
            Err(_) => moves.push(&[item.name()?.to_owned()], UBig::ONE),
        }
    }
    Ok(Trace { moves, goal: root.text("goal")? })
}

fn add_repetition(moves: &mut Folded<String>, repetition: &Table) -> Result<(), Fault> {
    repetition.allow(&[&["repeat", "times"]])?;
    let mut block = Vec::new();
    for name in repetition.require("repeat")?.list()? {
        block.push(name.name()?.to_owned());
    }
    let times = repetition.require("times")?;
    let count = times.number()?;
    match UBig::try_from(count.floor()) {
        Ok(whole) if count.is_int() => moves.push(&block, whole),
        _ => return Err(times.fault("`times` must be a whole number, 0 or more")),
    }
    Ok(())
}
