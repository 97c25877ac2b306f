//! Judges decision lists for the search, and learns from each that fails.

use super::floors::Floors;
use super::limits::{MOST_SAMPLES, TRIAL_WORK, WORK_PER_DECISION};
use super::list::List;
use super::sample::Sample;
use super::trial::losing_input;
use super::vocabulary::Vocabulary;
use crate::model::{Budget, Stop};

/// What a full trial says of a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Finding {
    /// No input beats it, as far as floats can tell.
    Passes,
    /// It fails on the newest sample.
    Fails,
    /// The trial or its input was too large.
    Undecided,
}

/// Holds the inputs that have beaten earlier lists.
pub struct Examiner<'a> {
    pub floors: &'a Floors<'a>,
    pub vocabulary: &'a Vocabulary,
    /// The oldest first.
    pub samples: Vec<Sample>,
}

impl Examiner<'_> {
    /// The round in which `list` blunders on the sample at `index`, if it does. It adds its cost
    /// to `work`.
    #[inline]
    pub fn blunder(&self, list: &List, index: usize, work: &mut usize) -> Option<usize> {
        let sample = &self.samples[index];
        let blunder = sample.blunder(list, (self.floors, self.vocabulary), |_| {});
        let rounds = blunder.map_or(sample.length(), |round| round + 1);
        *work += rounds * (WORK_PER_DECISION + list.rules.len() / 4);
        blunder
    }

    /// Tries `list` on all inputs, and keeps one that beats it.
    pub fn try_fully(&mut self, list: &List, budget: &Budget) -> Result<Finding, Stop> {
        let brief = budget.with_work(TRIAL_WORK, Stop::Size);
        let sample = match losing_input(list, self.floors, self.vocabulary, &brief) {
            Ok(None) => return Ok(Finding::Passes),
            Ok(Some(inputs)) => Sample::new(&inputs, self.floors, &brief),
            Err(stop) => Err(stop),
        };
        budget.check()?;
        let Ok(sample) = sample else { return Ok(Finding::Undecided) };
        // Under a discount, a long sample may have lost the digits that show the blunder.
        if sample.blunder(list, (self.floors, self.vocabulary), |_| {}).is_none() {
            return Ok(Finding::Undecided);
        }
        if self.samples.len() == MOST_SAMPLES {
            self.samples.remove(0);
        }
        self.samples.push(sample);
        Ok(Finding::Fails)
    }

    /// Whether `list` survives the samples, and then a full trial.
    pub fn passes(&mut self, list: &List, budget: &Budget) -> Result<bool, Stop> {
        let mut work = list.rules.len();
        let mut newest_first = (0..self.samples.len()).rev();
        let fails = newest_first.any(|index| self.blunder(list, index, &mut work).is_some());
        budget.charge(work)?;
        Ok(!fails && self.try_fully(list, budget)? == Finding::Passes)
    }
}
