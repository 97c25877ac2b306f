//! The one file format for plays and counterexamples: the moves of both players, in order.

use dashu_int::UBig;

use super::export::toml::{list, string};
use super::table::{FORMAT, Table, Value, read_document};
use super::{Fault, FileError, Source};
use crate::model::{Folded, Goal};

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

    pub fn read(source: &Source) -> Result<Self, FileError> {
        read_document(&source.text, read).map_err(|fault| fault.within(source))
    }

    pub fn to_toml(&self) -> String {
        let mut text = format!("format = {FORMAT}\nkind = \"trace\"\n");
        if let Some(goal) = &self.goal {
            text += &format!("goal = {}\n", string(goal));
        }
        text += "moves = [\n";
        for (block, times) in &self.moves.blocks {
            if times.is_one() {
                for line in block.chunks(8) {
                    let names: Vec<_> = line.iter().map(|name| string(name)).collect();
                    text += &format!("  {},\n", names.join(", "));
                }
            } else {
                // TOML's integers end at 64 bits.
                let times = if i64::try_from(times).is_ok() {
                    times.to_string()
                } else {
                    format!("\"{times}\"")
                };
                text += &format!(
                    "  {{ repeat = {}, times = {times} }},\n",
                    list(block.iter().map(String::as_str))
                );
            }
        }
        text + "]\n"
    }
}

fn read(root: &Table) -> Result<Trace, Fault> {
    if !root.is_kind("trace")? {
        return Err(Fault::new("this is not a trace").help("a trace has `kind = \"trace\"`"));
    }
    root.allow(&[&["format", "kind", "name", "description", "goal", "moves"]])?;
    let owned = |name: Value| name.name().map(str::to_owned);
    let mut moves = Folded::default();
    for item in root.require("moves")?.list()? {
        let Ok(repetition) = item.table() else {
            moves.push(&[owned(item)?], UBig::ONE);
            continue;
        };
        repetition.allow(&[&["repeat", "times"]])?;
        let block = repetition
            .require("repeat")?
            .list()?
            .into_iter()
            .map(owned)
            .collect::<Result<Vec<_>, _>>()?;
        let times = repetition.require("times")?;
        let count = Some(times.number()?)
            .filter(|count| count.is_int())
            .and_then(|count| UBig::try_from(count.floor()).ok());
        moves.push(
            &block,
            count.ok_or_else(|| times.fault("`times` must be a whole number, 0 or more".into()))?,
        );
    }
    Ok(Trace { moves, goal: root.text("goal")? })
}
