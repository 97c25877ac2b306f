//! A count of work done, which watches the budget and gives up at a fixed size.

use crate::check::limits::{BYTES_PER_RUN, FEW_BYTES, WORK_PER_LOOK, WORK_PER_NUMBER};
use crate::model::{Budget, Stop};

/// Work so far, in operations on machine words.
pub struct Work<'a> {
    pub budget: &'a Budget,
    allowed: u64,
    done: u64,
    next_look: u64,
}

impl<'a> Work<'a> {
    pub fn new(allowed: u64, budget: &'a Budget) -> Self {
        Self { budget, allowed, done: 0, next_look: 0 }
    }

    /// Counts one addition of numbers of `bits` bits.
    pub fn add(&mut self, bits: u64) -> Result<(), Stop> {
        self.count(WORK_PER_NUMBER + bits / u64::from(u64::BITS))
    }

    /// Counts one multiplication, which for n words takes about n^1.5 operations.
    pub fn multiply(&mut self, bits: u64) -> Result<(), Stop> {
        let words = bits / u64::from(u64::BITS);
        self.count(WORK_PER_NUMBER + words * words.isqrt())
    }

    /// Fails if `count` runs with totals of `bits` bits do not fit into the memory budget.
    pub fn check_numbers(&self, count: usize, bits: u64) -> Result<(), Stop> {
        let bytes = count.saturating_mul(BYTES_PER_RUN + bits as usize / 8);
        if bytes < FEW_BYTES { Ok(()) } else { self.budget.check_memory(bytes) }
    }

    fn count(&mut self, operations: u64) -> Result<(), Stop> {
        self.done += operations;
        if self.done >= self.next_look {
            self.next_look = self.done + WORK_PER_LOOK;
            self.budget.check()?;
        }
        if self.done > self.allowed { Err(Stop::Size) } else { Ok(()) }
    }
}
