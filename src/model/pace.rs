//! Lets one tight loop serve both the callers that have a budget and those that cannot fail.

use std::convert::Infallible;

use super::limits::STEPS_PER_CHECK;
use super::{Budget, Stop};

/// What a tight loop asks whether it may go on.
pub trait Pace {
    type Stop;

    /// Fails if the work should stop. It looks only once in many steps, so never in a short loop.
    fn check_at(&self, step: usize) -> Result<(), Self::Stop>;
}

impl Pace for Budget {
    type Stop = Stop;

    #[inline]
    fn check_at(&self, step: usize) -> Result<(), Stop> {
        if (step + 1).is_multiple_of(STEPS_PER_CHECK) { self.check() } else { Ok(()) }
    }
}

/// Never stops the work.
pub struct Unlimited;

impl Pace for Unlimited {
    type Stop = Infallible;

    #[inline]
    fn check_at(&self, _: usize) -> Result<(), Infallible> {
        Ok(())
    }
}
