//! Which value is solved next, and for how long.
//!
//! With a deadline, every value first gets an equal share of the first part of the time, so that
//! no easy value waits behind hard ones. Those that need more then come back in order, for as long
//! as they can be given more than they had. These shares are large, since equal ones might be too
//! small for every value.

use std::collections::VecDeque;
use std::time::Duration;

use super::point::Point;

/// The first try of all values gets one in this many parts of the time. What it does not finish is
/// lost, so the part is small.
const SWEEP_FIRST_PASS_SHARE: u32 = 4;
/// A further try gets at least one in this many parts of the time left, so that others can follow.
const SWEEP_RETRY_SHARE: u32 = 3;

/// A value that waits for its turn.
pub struct Ticket {
    pub index: usize,
    /// Whether a part of the memory has proved too little.
    pub needs_all_memory: bool,
    /// What its last turn found, and the time that it was given.
    pub earlier: Option<(Point, Duration)>,
}

pub struct Schedule {
    waiting: VecDeque<Ticket>,
    /// The values that are waiting or being solved.
    unsettled: usize,
    workers: usize,
    /// The time that is left when the first pass should end.
    kept_for_retries: Duration,
}

impl Schedule {
    /// `time` is that of the whole sweep, if it has a deadline.
    pub fn new(indices: &[usize], workers: usize, time: Option<Duration>) -> Self {
        let ticket = |&index| Ticket { index, needs_all_memory: false, earlier: None };
        let time = time.unwrap_or_default();
        Self {
            waiting: indices.iter().map(ticket).collect(),
            unsettled: indices.len(),
            workers,
            kept_for_retries: time - time / SWEEP_FIRST_PASS_SHARE,
        }
    }

    pub fn take(&mut self) -> Option<Ticket> {
        self.waiting.pop_front()
    }

    pub fn put_back(&mut self, ticket: Ticket) {
        self.waiting.push_back(ticket);
    }

    /// Notes that a ticket will not be put back.
    pub fn settle(&mut self) {
        self.unsettled -= 1;
    }

    /// The part of the time `left` that a ticket gets which has just been taken.
    pub fn share(&self, ticket: &Ticket, left: Duration) -> Duration {
        if self.unsettled <= self.workers {
            return left;
        }
        let among = |time: Duration, values: usize| {
            time / u32::try_from(values.div_ceil(self.workers)).unwrap_or(u32::MAX)
        };
        if ticket.earlier.is_some() {
            return among(left, self.unsettled).max(left / SWEEP_RETRY_SHARE);
        }
        // Tickets are put back behind all untried ones.
        let untried = 1 + self.waiting.partition_point(|other| other.earlier.is_none());
        among(left.saturating_sub(self.kept_for_retries), untried)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Stop;
    use crate::synth::sweep::point::Outcome;

    /// The values that one worker solves in 100 seconds, if they need these numbers of seconds.
    fn solved(needs: &[u64]) -> Vec<usize> {
        let (mut left, mut solved) = (Duration::from_secs(100), Vec::new());
        let mut schedule = Schedule::new(&Vec::from_iter(0..needs.len()), 1, Some(left));
        while let Some(ticket) = schedule.take() {
            let (share, need) =
                (schedule.share(&ticket, left), Duration::from_secs(needs[ticket.index]));
            if ticket.earlier.as_ref().is_some_and(|(_, had)| share <= *had) {
                schedule.settle();
            } else if need <= share {
                left -= need;
                solved.push(ticket.index);
                schedule.settle();
            } else {
                left -= share;
                let earlier = Some((Outcome::Unknown(Stop::Time).into(), share));
                schedule.put_back(Ticket { earlier, ..ticket });
            }
        }
        solved
    }

    #[test]
    fn hard_values_do_not_starve_the_others() {
        assert_eq!(solved(&[999, 999, 999, 999, 1, 2]), [4, 5]);
        assert_eq!(solved(&[999, 20, 1]), [2, 1]);
    }

    #[test]
    fn time_that_easy_values_leave_goes_to_a_hard_one() {
        assert_eq!(solved(&[90, 0, 0, 0, 0]), [1, 2, 3, 4, 0]);
    }

    #[test]
    fn some_values_are_solved_if_an_equal_share_is_too_little_for_each() {
        assert_eq!(solved(&[5; 50]), Vec::from_iter(0..13));
    }
}
