//! The states that are reached so far, each packed into a few words and numbered in that order.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::lang::domain::Domain;
use crate::lang::scope::Scope;
use crate::model::rules::Valuations;

/// A set of states. A state's *row* is its packed form.
pub struct StateSet<'a> {
    pub valuations: Valuations,
    /// One for each cell.
    domains: Vec<&'a Domain>,
    numbers: HashTable<u32>,
}

fn hash(row: &[u64]) -> u64 {
    FxBuildHasher.hash_one(row)
}

impl<'a> StateSet<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        let valuations = Valuations::new(scope.variables_by_cell());
        Self { valuations, domains: scope.domains_by_cell().collect(), numbers: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn bytes(&self) -> usize {
        self.valuations.bytes() + self.numbers.allocation_size()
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
        self.numbers.find(hash(row), |&state| self.valuations.has_row(state as usize, row)).copied()
    }

    /// Adds a state that is new, and returns its number.
    pub fn add(&mut self, row: &[u64]) -> u32 {
        // The limit on vertices keeps the number of states within 32 bits.
        let state = self.numbers.len() as u32;
        self.valuations.push(row);
        let rehash = |&other: &u32| hash(self.valuations.row(other as usize));
        self.numbers.insert_unique(hash(row), state, rehash);
        state
    }
}
