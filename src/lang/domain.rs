//! The values that a variable, or an argument of a letter, may take.

use std::ops::RangeInclusive;
use std::sync::Arc;

use indexmap::IndexSet;

use super::limits;
use super::value::Value;
use crate::model::{Fault, enforce};

/// A set of values. Each is stored as an integer, its *cell*.
#[derive(Clone, Debug)]
pub enum Domain {
    Bool,
    Range(RangeInclusive<i64>),
    Symbols(Arc<[i64]>),
    /// All permutations of a range, or all arrays of a letter's argument, in lexicographic order.
    /// A cell is a position among them.
    Tables(Arc<IndexSet<Value>>),
}

/// How many integers `range` holds, or `usize::MAX` if that is fewer.
pub fn size(range: &RangeInclusive<i64>) -> usize {
    usize::try_from((i128::from(*range.end()) - i128::from(*range.start()) + 1).max(0))
        .unwrap_or(usize::MAX)
}

impl Domain {
    /// Fails if there are too many.
    pub fn permutations(range: RangeInclusive<i64>) -> Result<Self, Fault> {
        enforce(size(&range), limits::PERMUTED, "numbers in this permutation")?;
        let mut orders = vec![Vec::new()];
        for _ in range.clone() {
            let mut longer = Vec::new();
            for order in &orders {
                let unused = range.clone().map(Value::Int).filter(|next| !order.contains(next));
                longer.extend(unused.map(|next| [order.as_slice(), &[next]].concat()));
            }
            orders = longer;
        }
        let tables = orders.into_iter().map(Value::table).collect::<Result<_, _>>()?;
        Ok(Self::Tables(Arc::new(tables)))
    }

    /// The tables of `length` entries from this domain. Fails if there are too many.
    pub fn arrays(&self, length: usize) -> Result<Self, Fault> {
        enforce(length, limits::CELLS, "elements in this array")?;
        let tables = combinations(&vec![self.clone(); length])?.into_iter().map(Value::table);
        Ok(Self::Tables(Arc::new(tables.collect::<Result<_, _>>()?)))
    }

    /// What a cell of this domain stands for.
    #[inline]
    pub fn value(&self, cell: i64) -> Value {
        match self {
            Self::Bool => Value::Bool(cell != 0),
            Self::Range(_) => Value::Int(cell),
            Self::Symbols(_) => Value::Symbol(cell),
            Self::Tables(tables) => tables[cell as usize].clone(),
        }
    }

    /// The inverse of [`Domain::value`]. `None` for a value outside the domain.
    #[inline]
    pub fn cell(&self, value: &Value) -> Option<i64> {
        match (self, value) {
            (Self::Bool, Value::Bool(truth)) => Some(i64::from(*truth)),
            (Self::Range(range), Value::Int(int)) if range.contains(int) => Some(*int),
            (Self::Symbols(cells), Value::Symbol(cell)) if cells.contains(cell) => Some(*cell),
            (Self::Tables(tables), _) => tables.get_index_of(value).map(|at| at as i64),
            _ => None,
        }
    }

    /// Whether `cell`, which stands for a value of the right type, is in this domain.
    #[inline]
    pub fn has_cell(&self, cell: i64) -> bool {
        match self {
            Self::Range(range) => range.contains(&cell),
            Self::Symbols(cells) => cells.contains(&cell),
            Self::Bool | Self::Tables(_) => (0..self.len() as i64).contains(&cell),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Bool => 2,
            Self::Range(range) => size(range),
            Self::Symbols(cells) => cells.len(),
            Self::Tables(tables) => tables.len(),
        }
    }

    /// The cell of the value at this position in the domain, counting from 0.
    pub fn cell_with_rank(&self, rank: u64) -> i64 {
        match self {
            Self::Bool | Self::Tables(_) => rank as i64,
            // The sum is at most the end of the range, so it does not wrap.
            Self::Range(range) => range.start().wrapping_add_unsigned(rank),
            Self::Symbols(cells) => cells[rank as usize],
        }
    }

    /// The inverse of [`Domain::cell_with_rank`], for a cell of this domain.
    #[inline]
    pub fn rank(&self, cell: i64) -> u64 {
        match self {
            Self::Bool | Self::Tables(_) => cell as u64,
            Self::Range(range) => cell.abs_diff(*range.start()),
            Self::Symbols(cells) => cells.iter().take_while(|&&other| other != cell).count() as u64,
        }
    }
}

/// Every combination of one value from each domain, with the last changing fastest.
pub fn combinations(domains: &[Domain]) -> Result<Vec<Vec<Value>>, Fault> {
    let count = domains.iter().fold(1usize, |count, domain| count.saturating_mul(domain.len()));
    enforce(count.saturating_mul(domains.len()), limits::INSTANCES, "combinations of arguments")?;
    let nth = |mut number: usize| {
        let mut values: Vec<_> = Vec::new();
        for domain in domains.iter().rev() {
            values.insert(0, domain.value(domain.cell_with_rank((number % domain.len()) as u64)));
            number /= domain.len();
        }
        values
    };
    Ok((0..count).map(nth).collect())
}
