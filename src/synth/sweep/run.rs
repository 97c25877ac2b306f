//! The threads of a sweep, which share one budget.

use std::sync::{Mutex, MutexGuard, PoisonError, RwLock};
use std::thread;

use super::point::{Point, Sweep};
use super::schedule::{Schedule, Ticket};
use crate::model::{Budget, Stop};
use crate::synth::limits::STRICTNESS_SHARE;

/// Each worker gets an equal part of the memory, and with more of them many values would need a
/// second turn.
const MOST_SWEEP_WORKERS: usize = 8;
/// The stack of a worker. Expressions are evaluated recursively, and the default is small.
const SWEEP_STACK_BYTES: usize = 16 << 20;

/// Solves the values with these `indices`, and gives each to `report` once, in any order. All end
/// by the budget's deadline and fit in its memory together. After a cancellation none is reported.
pub fn sweep(
    sweep: &Sweep,
    indices: &[usize],
    budget: &Budget,
    report: &(dyn Fn(usize, Point) + Sync),
) {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let workers = cores.min(indices.len()).clamp(1, MOST_SWEEP_WORKERS);
    let schedule = Mutex::new(Schedule::new(indices, workers, budget.time_left()));
    let crew = Crew { sweep, budget, workers, schedule, memory: RwLock::new(()), report };
    thread::scope(|scope| {
        for _ in 1..workers {
            // The values of a thread that cannot start fall to the others.
            let builder = thread::Builder::new().stack_size(SWEEP_STACK_BYTES);
            _ = builder.spawn_scoped(scope, || crew.work());
        }
        crew.work();
    });
}

struct Crew<'a> {
    sweep: &'a Sweep<'a>,
    budget: &'a Budget,
    workers: usize,
    schedule: Mutex<Schedule>,
    /// A worker holds this for reading to use its own part of the memory, and for writing to use all.
    memory: RwLock<()>,
    report: &'a (dyn Fn(usize, Point) + Sync),
}

/// How a value's turn ended.
enum Turn {
    Settled(Point),
    OutOfTime(Ticket),
    OutOfMemory(Ticket),
}

impl Crew<'_> {
    fn schedule(&self) -> MutexGuard<'_, Schedule> {
        self.schedule.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self) {
        let mut next = self.schedule().take();
        while let Some(ticket) = next.take() {
            let index = ticket.index;
            let turn = self.turn(ticket);
            if self.budget.check() == Err(Stop::Cancelled) {
                return;
            }
            match turn {
                Turn::Settled(point) => {
                    self.schedule().settle();
                    (self.report)(index, point);
                }
                Turn::OutOfTime(ticket) => self.schedule().put_back(ticket),
                Turn::OutOfMemory(ticket) => next = Some(ticket),
            }
            next = next.or_else(|| self.schedule().take());
        }
    }

    /// Waits until the memory for `ticket` is free, and then solves.
    fn turn(&self, ticket: Ticket) -> Turn {
        if ticket.needs_all_memory {
            let _alone = self.memory.write();
            self.solve(ticket, self.budget.beyond_what_is_held())
        } else {
            let _beside_others = self.memory.read();
            self.solve(ticket, self.budget.with_memory(self.budget.memory_bytes() / self.workers))
        }
    }

    fn solve(&self, mut ticket: Ticket, mut budget: Budget) -> Turn {
        let share = budget.time_left().map(|left| self.schedule().share(&ticket, left));
        if let Some(share) = share {
            if let Some((point, _)) = ticket.earlier.take_if(|(_, had)| share <= *had) {
                return Turn::Settled(point);
            }
            budget = budget.for_at_most(share);
        }
        let point = self.sweep.point(ticket.index, &budget);
        let stop = point.outcome.stop();
        if stop == Some(Stop::Memory) && budget.memory_bytes() < self.budget.memory_bytes() {
            return Turn::OutOfMemory(Ticket { needs_all_memory: true, ..ticket });
        }
        let (Some(share), Some(left)) = (share, budget.time_left()) else {
            return Turn::Settled(point);
        };
        // A search for strictness that ran out has taken at least its share of the whole turn.
        let may_be_cut =
            point.may_be_strict && share.saturating_sub(left) >= share / STRICTNESS_SHARE;
        let point = match ticket.earlier.take() {
            Some((exact, _)) if stop.is_some() && exact.outcome.stop().is_none() => exact,
            Some(_) | None => point,
        };
        if stop == Some(Stop::Time) || (stop.is_some() && left.is_zero()) || may_be_cut {
            Turn::OutOfTime(Ticket { earlier: Some((point, share)), ..ticket })
        } else {
            Turn::Settled(point)
        }
    }
}
