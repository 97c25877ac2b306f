//! What the names in an expression mean, and how a state's variables are stored and shown.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use indexmap::IndexMap;

use super::token::is_name;
use super::value::Value;
use crate::format::{Fault, limits};
use crate::model::rules::{self, Values};
use crate::model::text::{listed, quoted};
use crate::model::{IdVec, Number, VariableId};

/// The values of one variable. Each is stored as an integer, its *cell*.
#[derive(Clone, Debug)]
pub enum Domain {
    Bool,
    Range(RangeInclusive<i64>),
    Symbols(Arc<[i64]>),
}

/// A variable or an array, as declared.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub domain: Domain,
    /// `None` unless it is an array.
    pub indices: Option<RangeInclusive<i64>>,
    /// Where its cells start in a state.
    pub first_cell: usize,
}

impl Variable {
    /// Where its cells are in a state.
    fn cells(&self) -> Range<usize> {
        self.first_cell..self.first_cell + self.indices.as_ref().map_or(1, size)
    }
}

/// What a name stands for.
#[derive(Clone, Debug)]
pub enum Meaning {
    /// A parameter, or a value of an enumeration.
    Constant(Value),
    /// A position among the scope's variables.
    Variable(usize),
}

/// The names that a file declares.
#[derive(Debug, Default)]
pub struct Scope {
    pub names: IndexMap<String, Meaning>,
    pub variables: Vec<Variable>,
}

const RESERVED: [&str; 13] =
    ["true", "false", "and", "or", "not", "in", "of", "for", "init", "array", "bool", "min", "max"];

impl Scope {
    /// Fails if `name` is taken, or cannot be a name.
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
        self.define(name, Meaning::Constant(Value::Symbol(cell)))?;
        Ok(cell)
    }

    /// `value` as it is written in an expression.
    pub fn show(&self, value: &Value) -> String {
        match value {
            Value::Int(int) => int.to_string(),
            Value::Exact(number) => number.to_string(),
            Value::Bool(truth) => truth.to_string(),
            Value::Symbol(cell) => self.names.keys()[*cell as usize].clone(),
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
                let names = cells.iter().map(|&cell| self.show(&Value::Symbol(cell)));
                listed(names, limits::SYMBOLS_SHOWN)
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
        if self.variables.is_empty() {
            return "start".to_owned();
        }
        let mut name = String::new();
        for (position, variable) in self.variables.iter().enumerate() {
            let space = if position == 0 { "" } else { " " };
            name.extend([space, &variable.name, "=", &self.show_variable(position, cells)]);
        }
        name
    }

    /// The value of a variable in the state `cells`. An array of truths is shown as a set.
    pub fn show_variable(&self, position: usize, cells: &[i64]) -> String {
        let variable = &self.variables[position];
        let own = &cells[variable.cells()];
        let show = |&cell: &i64| self.show(&variable.domain.value(cell));
        match (&variable.indices, &variable.domain) {
            (None, _) => show(&own[0]),
            (Some(indices), Domain::Bool) => {
                let members = indices.clone().zip(own).filter(|&(_, &cell)| cell != 0);
                let members: Vec<_> = members.map(|(index, _)| index.to_string()).collect();
                format!("{{{}}}", members.join(","))
            }
            (Some(_), _) => format!("[{}]", own.iter().map(show).collect::<Vec<_>>().join(",")),
        }
    }

    /// The variables as a model keeps them: one for each cell.
    pub fn variables_by_cell(&self) -> IdVec<VariableId, rules::Variable> {
        let mut all = IdVec::default();
        for Variable { name, domain, indices, .. } in &self.variables {
            let values = match domain {
                Domain::Bool => Values::Truths,
                Domain::Range(range) => Values::Range(range.clone()),
                Domain::Symbols(cells) => Values::Symbols(
                    cells.iter().map(|&cell| self.show(&Value::Symbol(cell))).collect(),
                ),
            };
            let names = match indices {
                Some(indices) => indices.clone().map(|index| format!("{name}[{index}]")).collect(),
                None => vec![name.clone()],
            };
            for name in names {
                all.push(rules::Variable { name, values: values.clone() });
            }
        }
        all
    }

    /// A state as a model keeps it: the rank of each cell in its domain.
    pub fn ranks(&self, cells: &[i64]) -> impl Iterator<Item = u64> {
        self.domains_by_cell().zip(cells).map(|(domain, &cell)| domain.rank(cell))
    }

    /// The inverse of [`Scope::ranks`].
    pub fn cells_with_ranks(&self, ranks: &[u64]) -> Vec<i64> {
        self.domains_by_cell()
            .zip(ranks)
            .map(|(domain, &rank)| domain.cell_with_rank(rank))
            .collect()
    }

    fn domains_by_cell(&self) -> impl Iterator<Item = &Domain> {
        let variables = self.variables.iter();
        variables.flat_map(|variable| std::iter::repeat_n(&variable.domain, variable.cells().len()))
    }
}

/// How many integers `range` holds, or `usize::MAX` if that is fewer.
pub fn size(range: &RangeInclusive<i64>) -> usize {
    usize::try_from((i128::from(*range.end()) - i128::from(*range.start()) + 1).max(0))
        .unwrap_or(usize::MAX)
}

impl Domain {
    /// What a cell of this domain stands for.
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

    /// The cell of the value at this position in the domain, counting from 0.
    pub fn cell_with_rank(&self, rank: u64) -> i64 {
        match self {
            Self::Bool => rank as i64,
            // The sum is at most the end of the range, so it does not wrap.
            Self::Range(range) => range.start().wrapping_add_unsigned(rank),
            Self::Symbols(cells) => cells[rank as usize],
        }
    }

    /// The inverse of [`Domain::cell_with_rank`], for a cell of this domain.
    pub fn rank(&self, cell: i64) -> u64 {
        match self {
            Self::Bool => cell as u64,
            Self::Range(range) => cell.abs_diff(*range.start()),
            Self::Symbols(cells) => cells.iter().take_while(|&&other| other != cell).count() as u64,
        }
    }
}
