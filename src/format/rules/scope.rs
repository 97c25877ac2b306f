//! What the names in an expression mean, and how a state's variables are stored and shown.

use std::fmt::Write;
use std::ops::RangeInclusive;

use indexmap::IndexMap;

use super::eval::Value;
use super::token::is_name;
use crate::format::Fault;
use crate::model::Number;
use crate::model::text::{listed, quoted};

/// The values of one variable. Each is stored as an integer, its *cell*.
#[derive(Clone, Debug)]
pub enum Domain {
    Bool,
    Range(RangeInclusive<i64>),
    Symbols(Vec<i64>),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub domain: Domain,
    /// `None` unless it is an array.
    pub indices: Option<RangeInclusive<i64>>,
    pub first_cell: usize,
}

#[derive(Clone)]
pub enum Meaning {
    Constant(Value),
    Variable(usize),
}

#[derive(Default)]
pub struct Scope {
    pub names: IndexMap<String, Meaning>,
    pub variables: Vec<Variable>,
}

const RESERVED: [&str; 13] =
    ["true", "false", "and", "or", "not", "in", "of", "for", "init", "array", "bool", "min", "max"];

impl Scope {
    pub fn define(&mut self, name: &str, meaning: Meaning) -> Result<(), Fault> {
        if !is_name(name) || RESERVED.contains(&name) {
            return Err(Fault::new(format!("{} cannot be a name", quoted(name)))
                .help("use letters, digits and `_`, and no keyword"));
        }
        match self.names.insert(name.to_owned(), meaning) {
            Some(_) => Err(Fault::new(format!("{} is declared twice", quoted(name)))),
            None => Ok(()),
        }
    }

    pub fn define_number(&mut self, name: &str, number: Number) -> Result<(), Fault> {
        self.define(name, Meaning::Constant(Value::from(number)))
    }

    /// The cell of an enumeration's value. Enumerations may share values.
    pub fn symbol(&mut self, name: &str) -> Result<i64, Fault> {
        if let Some(Meaning::Constant(Value::Symbol(cell))) = self.names.get(name) {
            return Ok(*cell);
        }
        let cell = self.names.len() as i64;
        self.define(name, Meaning::Constant(Value::Symbol(cell))).map(|()| cell)
    }

    pub fn show(&self, value: &Value) -> String {
        match value {
            Value::Int(int) => int.to_string(),
            Value::Exact(number) => number.to_string(),
            Value::Bool(truth) => truth.to_string(),
            Value::Symbol(cell) => self
                .names
                .get_index(*cell as usize)
                .map(|(name, _)| name.clone())
                .unwrap_or_default(),
        }
    }

    /// The cell for `value`, or an error that names `holder` if it is out of range.
    pub fn cell(&self, domain: &Domain, value: &Value, holder: &str) -> Result<i64, Fault> {
        let range = match (domain, value) {
            (Domain::Bool, Value::Bool(truth)) => return Ok(i64::from(*truth)),
            (Domain::Range(range), Value::Int(int)) if range.contains(int) => return Ok(*int),
            (Domain::Symbols(cells), Value::Symbol(cell)) if cells.contains(cell) => {
                return Ok(*cell);
            }
            (Domain::Bool, _) => "true and false".to_owned(),
            (Domain::Range(range), _) => format!("{}..{}", range.start(), range.end()),
            (Domain::Symbols(cells), _) => {
                listed(cells.iter().map(|&cell| self.show(&Value::Symbol(cell))), 8)
            }
        };
        Err(Fault::new(format!(
            "the value {} is out of range for {}, which takes {range}",
            self.show(value),
            quoted(holder)
        )))
    }

    /// Such as `mode=idle level=2 cached={1,3} order=[2,1]`.
    pub fn state_name(&self, cells: &[i64]) -> String {
        let mut name = String::new();
        for variable in &self.variables {
            let show = |&cell| self.show(&variable.domain.value(cell));
            let own = &cells[variable.first_cell..];
            let value = match (&variable.indices, &variable.domain) {
                (None, _) => show(&own[0]),
                (Some(indices), Domain::Bool) => {
                    let members = indices.clone().zip(own).filter(|&(_, &cell)| cell != 0);
                    format!(
                        "{{{}}}",
                        members.map(|(index, _)| index.to_string()).collect::<Vec<_>>().join(",")
                    )
                }
                (Some(indices), _) => {
                    format!(
                        "[{}]",
                        indices
                            .clone()
                            .zip(own)
                            .map(|(_, cell)| show(cell))
                            .collect::<Vec<_>>()
                            .join(",")
                    )
                }
            };
            let space = if name.is_empty() { "" } else { " " };
            write!(name, "{space}{}={value}", variable.name)
                .expect("writing to a string cannot fail");
        }
        if name.is_empty() { "start".to_owned() } else { name }
    }
}

/// How many integers `range` holds.
pub fn size(range: &RangeInclusive<i64>) -> usize {
    usize::try_from((i128::from(*range.end()) - i128::from(*range.start()) + 1).max(0))
        .unwrap_or(usize::MAX)
}

impl Domain {
    pub fn value(&self, cell: i64) -> Value {
        match self {
            Self::Bool => Value::Bool(cell != 0),
            Self::Range(_) => Value::Int(cell),
            Self::Symbols(_) => Value::Symbol(cell),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Bool => 2,
            Self::Range(range) => size(range),
            Self::Symbols(cells) => cells.len(),
        }
    }

    pub fn nth(&self, index: usize) -> i64 {
        match self {
            Self::Bool => index as i64,
            Self::Range(range) => range.start() + index as i64,
            Self::Symbols(cells) => cells[index],
        }
    }

    /// The inverse of [`Domain::nth`], for a cell of this domain.
    pub fn position(&self, cell: i64) -> usize {
        match self {
            Self::Symbols(cells) => cells.iter().position(|&other| other == cell).unwrap_or(0),
            _ => (cell - self.nth(0)) as usize,
        }
    }
}
