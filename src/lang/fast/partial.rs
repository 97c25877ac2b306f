//! Expressions that are worked out as far as that can be done without a state.

use std::sync::Arc;

use super::code::Code;
use crate::lang::domain::Domain;
use crate::lang::value::Value;

/// What the integer of some code stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Int,
    Truth,
    Symbol,
}

impl Sort {
    /// `None` for tables.
    pub fn of(domain: &Domain) -> Option<Self> {
        match domain {
            Domain::Bool => Some(Self::Truth),
            Domain::Range(_) => Some(Self::Int),
            Domain::Symbols(_) => Some(Self::Symbol),
            Domain::Tables(_) => None,
        }
    }
}

/// An expression of which as much as possible is worked out.
#[derive(Clone, Debug)]
pub enum Partial {
    Known(Value),
    Computed(Sort, Code),
    /// A table with an entry that depends on the state.
    Row(Vec<Partial>),
    Unknown,
}

impl Partial {
    pub fn sort(&self) -> Option<Sort> {
        match self {
            Self::Known(value) => scalar(value).map(|(sort, _)| sort),
            Self::Computed(sort, _) => Some(*sort),
            Self::Row(_) | Self::Unknown => None,
        }
    }

    /// Code for it, which gives up unless it is of this sort.
    pub fn code(self, wanted: Sort) -> Code {
        match self {
            Self::Known(value)
                if let Some((sort, cell)) = scalar(&value)
                    && sort == wanted =>
            {
                Code::Constant(cell)
            }
            Self::Computed(sort, code) if sort == wanted => code,
            _ => Code::GiveUp,
        }
    }

    /// Its entries, if it is a table.
    pub fn entries(self) -> Option<Vec<Self>> {
        match self {
            Self::Known(Value::Table(all)) => Some(all.iter().cloned().map(Self::Known).collect()),
            Self::Row(entries) => Some(entries),
            Self::Known(_) | Self::Computed(..) | Self::Unknown => None,
        }
    }

    /// Whether it has a value in every state, so that it need not be evaluated if it is not used.
    pub fn is_certain(&self) -> bool {
        match self {
            Self::Known(_) => true,
            Self::Computed(_, code) => code.is_leaf(),
            Self::Row(entries) => entries.iter().all(Self::is_certain),
            Self::Unknown => false,
        }
    }
}

fn scalar(value: &Value) -> Option<(Sort, i64)> {
    match *value {
        Value::Int(int) => Some((Sort::Int, int)),
        Value::Bool(truth) => Some((Sort::Truth, truth.into())),
        Value::Symbol(cell) => Some((Sort::Symbol, cell)),
        Value::Exact(_) | Value::Table(_) => None,
    }
}

/// A constant table with all its entries in one list, and the length that it has at each index.
pub type FlatTable = (Sort, Arc<[i64]>, Vec<usize>);

pub fn not(truth: Partial) -> Partial {
    match truth {
        Partial::Known(Value::Bool(truth)) => Partial::Known(Value::Bool(!truth)),
        other => Partial::Computed(Sort::Truth, Code::Not(other.code(Sort::Truth).into())),
    }
}

/// Whether all these hold, where those after a false one need have no value.
pub fn all(truths: Vec<Partial>) -> Partial {
    let mut parts = Vec::new();
    for truth in truths {
        match truth.code(Sort::Truth) {
            Code::Constant(0) if parts.is_empty() => return Partial::Known(Value::Bool(false)),
            Code::Constant(1) => {}
            Code::All(inner) => parts.extend(inner),
            Code::Between(at, low, high)
                if let Some(Code::Between(last, lowest, highest)) = parts.last_mut()
                    && *last == at =>
            {
                (*lowest, *highest) = (low.max(*lowest), high.min(*highest));
            }
            code => parts.push(code),
        }
    }
    match parts.len() {
        0 => Partial::Known(Value::Bool(true)),
        1 => Partial::Computed(Sort::Truth, parts.remove(0)),
        _ => Partial::Computed(Sort::Truth, Code::All(parts.into())),
    }
}

/// The values of `items`, or else `items` again.
pub fn known(items: Vec<Partial>) -> Result<Vec<Value>, Vec<Partial>> {
    let value =
        |item: &Partial| if let Partial::Known(it) = item { Some(it.clone()) } else { None };
    items.iter().map(value).collect::<Option<_>>().ok_or(items)
}

pub fn table(entries: Vec<Partial>) -> Option<Partial> {
    match known(entries) {
        Ok(values) => Value::table(values).ok().map(Partial::Known),
        // Only a row of single values is sure not to be ragged.
        Err(row) => row.iter().all(|entry| entry.sort().is_some()).then_some(Partial::Row(row)),
    }
}

/// `None` unless all its entries are of one sort.
pub fn flat(table: &[Value]) -> Option<FlatTable> {
    let (mut entries, mut lengths) = (Vec::from_iter(table), vec![table.len()]);
    while let Ok(row) = entries.first()?.entries() {
        lengths.push(row.len());
        entries = entries.iter().flat_map(|row| row.entries().unwrap_or_default()).collect();
    }
    let (sort, _) = scalar(entries[0])?;
    let cell = |entry| scalar(entry).filter(|(own, _)| *own == sort).map(|(_, cell)| cell);
    Some((sort, entries.into_iter().map(cell).collect::<Option<_>>()?, lengths))
}
