//! What the names in an expression mean, and how a state's variables are stored and shown.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::token::is_name;
use super::value::Value;
use crate::format::{Fault, limits};
use crate::model::rules::{self, Values};
use crate::model::text::{listed, quoted};
use crate::model::{IdVec, LabelId, Model, Names, Number, VariableId};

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
#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub names: IndexMap<String, Meaning>,
    pub variables: Vec<Variable>,
    /// What each [`Value::Symbol`] is called: a value of an enumeration, a letter or a state.
    /// Those that are called alike are equal.
    pub symbols: IndexSet<String, FxBuildHasher>,
    /// What each letter is as the value of `input`, and as that of `output`.
    pub inputs: IdVec<LabelId, Option<Value>>,
    pub outputs: IdVec<LabelId, Option<Value>>,
    /// In a policy, how much the model has declared.
    pub inherited: Option<Inherited>,
    /// In a policy, why `state` has no meaning, if it has none.
    pub no_state: Option<&'static str>,
}

/// How many of a scope's names and variables are the model's. They come first.
#[derive(Clone, Copy, Debug)]
pub struct Inherited {
    pub names: usize,
    pub variables: usize,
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
        match (self.names.get_index_of(name), self.inherited) {
            (Some(position), Some(inherited)) if position < inherited.names => {
                Err(Fault::new(format!("{} is already a name in the specification", quoted(name)))
                    .help("a policy can read that without declaring it; call your own otherwise"))
            }
            (Some(_), _) => Err(Fault::new(format!("{} is declared twice", quoted(name)))),
            (None, _) => {
                self.names.insert(name.to_owned(), meaning);
                Ok(())
            }
        }
    }

    /// Marks all that is declared so far as the model's.
    pub fn start_policy(&mut self) {
        self.inherited =
            Some(Inherited { names: self.names.len(), variables: self.variables.len() });
    }

    /// Gives the letters of both alphabets their values.
    pub fn add_letters(&mut self, names: &Names<LabelId>, inputs: &[LabelId], outputs: &[LabelId]) {
        [self.inputs, self.outputs] = [inputs, outputs].map(|alphabet| {
            let values = self.values_of(alphabet.iter().map(|&letter| &names[letter]));
            let mut by_letter = IdVec::filled(None, names.len());
            for (&letter, value) in alphabet.iter().zip(values) {
                by_letter[letter] = Some(value);
            }
            by_letter
        });
    }

    /// The values of letters or states: numbers if all their names are such, and else symbols.
    /// The mark for a stuck automaton is no name of the file's.
    pub fn values_of<'n>(&mut self, names: impl Iterator<Item = &'n str> + Clone) -> Vec<Value> {
        let whole = |name: &str| name.parse().ok().filter(|int: &i64| int.to_string() == name);
        let are_numbers = names.clone().all(|name| whole(name).is_some() || name == Model::STUCK);
        let value = |name| match whole(name) {
            Some(int) if are_numbers => Value::Int(int),
            _ => Value::Symbol(self.intern(name)),
        };
        names.map(value).collect()
    }

    fn intern(&mut self, name: &str) -> i64 {
        self.symbols.insert_full(name.to_owned()).0 as i64
    }

    /// The letter, state or value of an enumeration with this name.
    pub fn find_symbol(&self, name: &str) -> Option<Value> {
        Some(Value::Symbol(self.symbols.get_index_of(name)? as i64))
    }

    pub fn define_number(&mut self, name: &str, number: Number) -> Result<(), Fault> {
        self.define(name, Meaning::Constant(Value::from(number)))
    }

    /// The cell of an enumeration's value. Enumerations may share values.
    pub fn symbol(&mut self, name: &str) -> Result<i64, Fault> {
        if let Some(Meaning::Constant(Value::Symbol(cell))) = self.names.get(name) {
            return Ok(*cell);
        }
        let cell = self.intern(name);
        self.define(name, Meaning::Constant(Value::Symbol(cell)))?;
        Ok(cell)
    }

    /// `value` as it is written in an expression.
    pub fn show(&self, value: &Value) -> String {
        match value {
            Value::Int(int) => int.to_string(),
            Value::Exact(number) => number.to_string(),
            Value::Bool(truth) => truth.to_string(),
            Value::Symbol(cell) => self.symbols[*cell as usize].clone(),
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
