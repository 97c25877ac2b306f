//! The search for the least number that passes an exact, monotone test.

use dashu_int::{IBig, UBig};

use super::gallop;
use crate::model::number::bit_size;
use crate::model::{Number, Stop};

/// The fractions tried get no longer than this. An answer that needs more is most likely a limit.
const MOST_FRACTION_BITS: usize = 128;

/// What the search asks about a candidate.
pub trait Test {
    /// If a number passes, so do all larger ones.
    fn passes(&mut self, candidate: &Number) -> Result<bool, Stop>;

    /// Whether it is proved that nothing below this passing candidate passes.
    fn is_least(&mut self, _candidate: &Number) -> Result<bool, Stop> {
        Ok(false)
    }

    /// A negative integer that fails. There must be one.
    fn failing_below_zero(&mut self) -> Result<Number, Stop> {
        let mut candidate = -Number::ONE;
        while self.passes(&candidate)? {
            candidate *= Number::from(2);
        }
        Ok(candidate)
    }
}

impl<F: FnMut(&Number) -> Result<bool, Stop>> Test for F {
    fn passes(&mut self, candidate: &Number) -> Result<bool, Stop> {
        self(candidate)
    }
}

/// What a search has proved: the least passing number lies above `failed`, and at or below `passed`.
#[derive(Default)]
pub struct Bracket {
    pub failed: Option<Number>,
    pub passed: Option<Number>,
}

impl Bracket {
    fn ask(&mut self, test: &mut dyn Test, candidate: Number) -> Result<bool, Stop> {
        if self.failed.as_ref().is_some_and(|failed| candidate <= *failed) {
            return Ok(false);
        }
        if self.passed.as_ref().is_some_and(|passed| candidate >= *passed) {
            return Ok(true);
        }
        let passes = test.passes(&candidate)?;
        if passes {
            self.passed = Some(candidate);
        } else {
            self.failed = Some(candidate);
        }
        Ok(passes)
    }

    /// Finds the least passing multiple of `unit` from `low` up. It gives up above `most`.
    pub fn on_lattice(
        &mut self,
        test: &mut dyn Test,
        unit: &Number,
        low: &Number,
        most: &Number,
    ) -> Result<Number, Stop> {
        let first = (low / unit).ceil();
        let candidate = |step: &UBig| unit * (&first + IBig::from(step.clone()));
        let step = gallop(|step| {
            let has_failed_at_most = self.failed.as_ref().is_some_and(|failed| failed >= most);
            if has_failed_at_most && candidate(step) > *most {
                return Err(Stop::Range);
            }
            self.ask(test, candidate(step))
        })?;
        Ok(candidate(&step))
    }

    /// Descends the Stern-Brocot tree from a passing integer whose predecessor fails. That finds a
    /// fraction in a number of tests logarithmic in its denominator.
    pub fn among_fractions(&mut self, test: &mut dyn Test, whole: &Number) -> Result<(), Stop> {
        let (mut failing, mut passing) = (whole - Number::ONE, whole.clone());
        while !test.is_least(&passing)? {
            if bit_size(&passing).max(bit_size(&failing)) > MOST_FRACTION_BITS {
                return Err(Stop::Range);
            }
            failing = self.furthest_mediant(test, &failing, &passing, false)?;
            passing = self.furthest_mediant(test, &passing, &failing, true)?;
        }
        Ok(())
    }

    /// Takes mediants of `from` with `to` for as long as the test still has this `outcome`.
    fn furthest_mediant(
        &mut self,
        test: &mut dyn Test,
        from: &Number,
        to: &Number,
        outcome: bool,
    ) -> Result<Number, Stop> {
        let mediant = |times: &UBig| {
            Number::from_parts(
                from.numerator() + to.numerator() * times,
                from.denominator() + to.denominator() * times,
            )
        };
        let turn = gallop(|times| {
            let candidate = mediant(times);
            // If the least passing number is `to` itself, the outcome never turns.
            if bit_size(&candidate) > 2 * MOST_FRACTION_BITS {
                return Err(Stop::Range);
            }
            Ok(self.ask(test, candidate)? != outcome)
        })?;
        Ok(mediant(&(turn - 1u8)))
    }

    /// Narrows the bracket by cuts that stay away from numbers on which the test stalls.
    pub fn tighten(&mut self, test: &mut dyn Test, cuts: usize) {
        /// The middle, and after each stall a window beside it.
        const WINDOWS: [[u8; 2]; 3] = [[6, 10], [12, 14], [2, 4]];
        let mut stalls = 0;
        for _ in 0..cuts {
            let (Some(failed), Some(passed)) = (&self.failed, &self.passed) else { return };
            match self.ask(test, simplest_between(failed, passed, WINDOWS[stalls])) {
                Ok(_) => stalls = 0,
                Err(_) if stalls + 1 < WINDOWS.len() => stalls += 1,
                Err(_) => return,
            }
        }
    }
}

/// The simplest fraction in a window between `low` and `high`, given in sixteenths of the way.
pub fn simplest_between(low: &Number, high: &Number, window: [u8; 2]) -> Number {
    let [from, to] =
        window.map(|parts| low + (high - low) * Number::from(parts) / Number::from(16));
    Number::simplest_in(from, to)
}

#[cfg(test)]
mod tests {
    use super::*;

    struct AtLeast(Number, usize);

    impl Test for AtLeast {
        fn passes(&mut self, candidate: &Number) -> Result<bool, Stop> {
            self.1 += 1;
            Ok(*candidate >= self.0)
        }

        fn is_least(&mut self, candidate: &Number) -> Result<bool, Stop> {
            Ok(*candidate == self.0)
        }
    }

    #[test]
    fn fractions_are_found_exactly_in_few_tests() {
        for target in ["0", "7", "2/3", "199/100", "1/1000003", "-355/113"] {
            let mut test = AtLeast(target.parse().unwrap(), 0);
            let mut bracket = Bracket::default();
            let whole =
                bracket.on_lattice(&mut test, &Number::ONE, &(-9).into(), &99.into()).unwrap();
            bracket.among_fractions(&mut test, &whole).unwrap();
            assert_eq!(bracket.passed, Some(test.0));
            assert!(test.1 < 60, "{} tests for {target}", test.1);
        }
    }
}
