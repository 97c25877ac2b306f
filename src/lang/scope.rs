//! What the names in an expression mean, and how a state's variables are stored and shown.

use std::ops::{Range, RangeInclusive};
use std::sync::{Arc, OnceLock};

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::domain::{Domain, size};
use super::expr::{Body, Now};
use super::limits;
use super::syntax::is_name;
use super::value::Value;
use crate::model::rules::{self, Text, Values};
use crate::model::text::{listed, quoted};
use crate::model::{Budget, Fault, IdVec, LabelId, Model, Names, VariableId};

/// A variable or an array, as declared.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub domain: Domain,
    /// `None` unless it is an array.
    pub indices: Option<RangeInclusive<i64>>,
    /// Where its cells start in a state.
    pub first_cell: usize,
    /// Whether it is an array that is sorted anew after each round, least first.
    pub is_sorted: bool,
}

impl Variable {
    /// Where its cells are in a state.
    pub fn cells(&self) -> Range<usize> {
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
    Formula(Arc<Formula>),
    Argument(Arc<Argument>),
}

/// A named argument of letters. Families of one alphabet may share it.
#[derive(Clone, Debug)]
pub struct Argument {
    pub name: String,
    /// [`Now::Input`] or [`Now::Output`].
    pub of: Now,
    /// Its value in each letter that has it.
    pub values: FxHashMap<LabelId, Value>,
}

/// A formula as it is declared.
#[derive(Debug)]
pub struct Formula {
    pub name: String,
    pub arguments: Vec<String>,
    pub text: Text,
    /// Set once the text is checked.
    pub body: OnceLock<Arc<Body>>,
    /// Set once an expression uses it.
    pub is_used: OnceLock<()>,
}

/// The names that a file declares.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub names: IndexMap<String, Meaning>,
    pub variables: Vec<Variable>,
    /// What each [`Value::Symbol`] is called: a value of an enumeration, a letter or a state.
    /// Those that are called alike are equal.
    pub symbols: IndexSet<String, FxBuildHasher>,
    /// The names that letters have before their arguments, each with those letters, sorted.
    pub families: FxHashMap<String, Vec<LabelId>>,
    /// What each letter is as the value of `input`, and as that of `output`.
    pub inputs: IdVec<LabelId, Option<Value>>,
    pub outputs: IdVec<LabelId, Option<Value>>,
    /// In a policy, how much the model has declared.
    pub inherited: Option<Inherited>,
    /// In a policy, why `state` has no meaning, if it has none.
    pub no_state: Option<&'static str>,
    /// What reading and evaluating must keep to. A model that is finished has none.
    pub budget: Option<Budget>,
    /// See [`rules::RulesFile::saturates`].
    pub saturates: bool,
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
        if self.is_inherited(name) {
            let message = format!("{} is already a name in the specification", quoted(name));
            return Err(Fault::new(message)
                .help("a policy can read that without declaring it; call your own otherwise"));
        }
        match self.names.insert(name.to_owned(), meaning) {
            Some(_) => Err(Fault::new(format!("{} is declared twice", quoted(name)))),
            None => Ok(()),
        }
    }

    /// Gives the argument `name` of inputs or of outputs these values in these letters.
    pub fn define_argument(
        &mut self,
        name: &str,
        of: Now,
        values: impl Iterator<Item = (LabelId, Value)>,
    ) -> Result<(), Fault> {
        match self.names.get_mut(name) {
            Some(Meaning::Argument(shared)) if shared.of == of => {
                Arc::make_mut(shared).values.extend(values);
                Ok(())
            }
            _ => {
                let argument = Argument { name: name.to_owned(), of, values: values.collect() };
                self.define(name, Meaning::Argument(Arc::new(argument)))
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
        for letter in names.ids() {
            if let Some((family, _)) = names[letter].split_once('(') {
                self.families.entry(family.to_owned()).or_default().push(letter);
            }
        }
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

    /// Whether `name` is the model's, and the scope a policy's.
    pub fn is_inherited(&self, name: &str) -> bool {
        match (self.names.get_index_of(name), self.inherited) {
            (Some(position), Some(inherited)) => position < inherited.names,
            _ => false,
        }
    }

    /// In the order of their declarations.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> + Clone {
        self.names.values().filter_map(|meaning| match meaning {
            Meaning::Formula(formula) => Some(&**formula),
            Meaning::Constant(_) | Meaning::Variable(_) | Meaning::Argument(_) => None,
        })
    }

    /// Fails if the budget has run out.
    pub fn check_budget(&self) -> Result<(), Fault> {
        self.budget.as_ref().map_or(Ok(()), Budget::check).map_err(Fault::stopped)
    }

    /// Puts each sorted array of the state `cells` in order.
    pub fn sort_arrays(&self, cells: &mut [i64]) {
        for variable in self.variables.iter().filter(|variable| variable.is_sorted) {
            cells[variable.cells()].sort_unstable_by_key(|&cell| variable.domain.rank(cell));
        }
    }

    /// Such as `move(2,up)`. A table gives its entries as arguments.
    pub fn letter_name(&self, family: &str, arguments: &[Value]) -> String {
        let values = arguments.iter().flat_map(|argument| match argument {
            Value::Table(entries) => entries.as_slice(),
            _ => std::slice::from_ref(argument),
        });
        format!("{family}({})", values.map(|value| self.show(value)).collect::<Vec<_>>().join(","))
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
            Value::Table(entries) => {
                let entries: Vec<_> = entries.iter().map(|entry| self.show(entry)).collect();
                format!("[{}]", entries.join(","))
            }
        }
    }

    /// The cell for `value`, or an error that names `holder` if it is out of range.
    pub fn cell(&self, domain: &Domain, value: &Value, holder: &str) -> Result<i64, Fault> {
        if let Some(cell) = domain.cell(value) {
            return Ok(cell);
        }
        let range = match domain {
            Domain::Bool => "true and false".to_owned(),
            Domain::Range(range) => format!("{}..{}", range.start(), range.end()),
            Domain::Tables(tables) if is_rising(&tables[0]) => {
                format!("the permutations of {}", self.show(&tables[0]))
            }
            Domain::Tables(tables) => {
                let [least, greatest] = [0, tables.len() - 1].map(|at| self.show(&tables[at]));
                format!("the tables from {least} to {greatest}")
            }
            Domain::Symbols(cells) => {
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
                Domain::Tables(tables) => {
                    Values::Symbols(tables.iter().map(|table| self.show(table)).collect())
                }
            };
            let Some(indices) = indices else {
                all.push(rules::Variable { name: name.clone(), element_of: None, values });
                continue;
            };
            for index in indices.clone() {
                let (element_of, values) = (Some((name.clone(), index)), values.clone());
                all.push(rules::Variable { name: format!("{name}[{index}]"), element_of, values });
            }
        }
        all
    }

    /// The state that a model keeps as the rank of each cell in its domain.
    pub fn cells_with_ranks(&self, ranks: &[u64]) -> Vec<i64> {
        self.domains_by_cell()
            .zip(ranks)
            .map(|(domain, &rank)| domain.cell_with_rank(rank))
            .collect()
    }

    pub fn domains_by_cell(&self) -> impl Iterator<Item = &Domain> {
        let variables = self.variables.iter();
        variables.flat_map(|variable| std::iter::repeat_n(&variable.domain, variable.cells().len()))
    }
}

/// Whether `table` is the least of some permutations. The least of some arrays has equal entries.
fn is_rising(table: &Value) -> bool {
    table.entries().is_ok_and(|entries| entries.first() != entries.last())
}
