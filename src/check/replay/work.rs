//! What arithmetic on big integers takes of a budget.

use crate::model::{Budget, Stop};

/// A unit of work is 20 ns, or about this many operations on machine words.
const OPERATIONS_PER_WORK: u64 = 8;
/// Of allocating one big integer.
const WORK_PER_NUMBER: u64 = 4;
/// The memory of one run, without the digits of its total.
const BYTES_PER_RUN: usize = 64;

/// Charges `count` additions of numbers of `bits` bits.
pub fn additions(count: usize, bits: u64, budget: &Budget) -> Result<(), Stop> {
    charge(count, bits / u64::from(u64::BITS), budget)
}

/// Charges `count` multiplications. For n words, each takes about n^1.5 operations.
pub fn multiplications(count: usize, bits: u64, budget: &Budget) -> Result<(), Stop> {
    let words = bits / u64::from(u64::BITS);
    charge(count, words * words.isqrt(), budget)
}

/// Fails if `count` runs with totals of `bits` bits do not fit into the memory budget.
pub fn check_memory(count: usize, bits: u64, budget: &Budget) -> Result<(), Stop> {
    budget.check_memory(count.saturating_mul(BYTES_PER_RUN + bits as usize / 8))
}

fn charge(count: usize, operations: u64, budget: &Budget) -> Result<(), Stop> {
    let each = WORK_PER_NUMBER + operations / OPERATIONS_PER_WORK;
    budget.charge(count.saturating_mul(each as usize))
}
