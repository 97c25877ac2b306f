//! The states that are reached so far, each packed into a few words and numbered in that order.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::lang::domain::Domain;
use crate::lang::scope::Scope;
use crate::model::rules::Valuations;

/// The direct table is used once this many of its entries hold one state on average.
const ENTRIES_PER_STATE: usize = 32;

/// A set of states. A state's *row* is its packed form.
pub struct StateSet<'a> {
    pub valuations: Valuations,
    /// One for each cell.
    domains: Vec<&'a Domain>,
    numbers: Numbers,
    /// From this many states on, the numbers are [`Numbers::Direct`].
    direct_from: Option<usize>,
}

/// The number of each state.
enum Numbers {
    Hashed(HashTable<u32>),
    /// An entry for each combination of values: one more than the number, or 0. A look-up misses
    /// the cache once and not three times, similar states lie together, and nothing is rehashed.
    Direct(Vec<u32>),
}

fn hash(row: &[u64]) -> u64 {
    FxBuildHasher.hash_one(row)
}

impl<'a> StateSet<'a> {
    /// A direct table is used only if it takes at most `direct_bytes`.
    pub fn new(scope: &'a Scope, direct_bytes: usize) -> Self {
        let valuations = Valuations::new(scope.variables_by_cell());
        let entries = valuations.combinations().filter(|&it| it <= direct_bytes / size_of::<u32>());
        Self {
            valuations,
            domains: scope.domains_by_cell().collect(),
            numbers: Numbers::Hashed(HashTable::new()),
            direct_from: entries.map(|entries| entries.div_ceil(ENTRIES_PER_STATE)),
        }
    }

    pub fn len(&self) -> usize {
        self.valuations.len()
    }

    pub fn bytes(&self) -> usize {
        self.valuations.bytes()
            + match &self.numbers {
                Numbers::Hashed(table) => table.allocation_size(),
                Numbers::Direct(entries) => size_of_val(entries.as_slice()),
            }
    }

    /// Overwrites `row` with the state `cells`.
    #[inline]
    pub fn pack(&self, cells: &[i64], row: &mut [u64]) {
        let ranks = self.domains.iter().zip(cells).map(|(domain, &cell)| domain.rank(cell));
        self.valuations.pack(ranks, row);
    }

    /// Overwrites `cells` with the state that has this number.
    pub fn unpack(&self, state: usize, cells: &mut [i64]) {
        let ranks = self.valuations.ranks(state);
        for ((cell, domain), rank) in cells.iter_mut().zip(&self.domains).zip(ranks) {
            *cell = domain.cell_with_rank(rank);
        }
    }

    /// The number of the state in `row`, if it has been reached.
    #[inline]
    pub fn find(&self, row: &[u64]) -> Option<u32> {
        match &self.numbers {
            Numbers::Hashed(table) => table
                .find(hash(row), |&state| self.valuations.has_row(state as usize, row))
                .copied(),
            Numbers::Direct(entries) => entries[self.valuations.position(row)].checked_sub(1),
        }
    }

    /// Adds a state that is new, and returns its number.
    pub fn add(&mut self, row: &[u64]) -> u32 {
        // The limit on vertices keeps the number of states within 32 bits.
        let state = self.len() as u32;
        self.valuations.push(row);
        match &mut self.numbers {
            Numbers::Hashed(table) => {
                let rehash = |&other: &u32| hash(self.valuations.row(other as usize));
                table.insert_unique(hash(row), state, rehash);
            }
            Numbers::Direct(entries) => entries[self.valuations.position(row)] = state + 1,
        }
        if self.direct_from == Some(state as usize + 1) {
            self.numbers = Numbers::Direct(self.direct_table());
        }
        state
    }

    fn direct_table(&self) -> Vec<u32> {
        let valuations = &self.valuations;
        let mut entries = vec![0; valuations.combinations().expect("the table fits its bytes")];
        for state in 0..self.len() {
            entries[valuations.position(valuations.row(state))] = state as u32 + 1;
        }
        entries
    }
}
