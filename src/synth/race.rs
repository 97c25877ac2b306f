//! Runs two methods side by side, within one budget.

use crate::model::{Budget, Stop};

/// How the winner of a race is chosen.
#[derive(Clone, Copy)]
pub enum Finish {
    /// The method that is charged less work wins, and the first of them in a tie. Whichever ends
    /// sooner, the other runs on until it has been charged more. So every run has the same winner.
    LeastWork,
    /// The first to succeed stops the other. For methods that can only have the same result.
    Soonest,
}

pub enum Raced<First, Second> {
    First(First),
    Second(Second),
    /// Why each of them stopped.
    Neither([Stop; 2]),
}

/// `first` runs on this thread, and `second` on another. Each gets half of the memory.
pub fn race<First, Second: Send>(
    finish: Finish,
    budget: &Budget,
    first: impl FnOnce(&Budget) -> Result<First, Stop>,
    second: impl FnOnce(&Budget) -> Result<Second, Stop> + Send,
) -> Raced<First, Second> {
    let half = budget.with_memory(budget.memory_bytes() / 2);
    let ((first_budget, first_meter), (second_budget, second_meter)) =
        (half.metered(), half.metered());
    let limit_after = |spent: u64| match finish {
        Finish::LeastWork => spent.saturating_add(1),
        Finish::Soonest => 0,
    };
    let outcomes = std::thread::scope(|scope| {
        let run_second = || {
            second(&second_budget)
                .inspect(|_| first_meter.limit_to(limit_after(second_meter.spent())))
        };
        let thread = std::thread::Builder::new().spawn_scoped(scope, run_second);
        let first = first(&first_budget)
            .inspect(|_| second_meter.limit_to(limit_after(first_meter.spent())));
        let second = match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => Err(Stop::Memory),
        };
        (first, second)
    });
    match outcomes {
        (Ok(_), Ok(second)) if second_meter.spent() < first_meter.spent() => Raced::Second(second),
        (Ok(first), _) => Raced::First(first),
        (Err(_), Ok(second)) => Raced::Second(second),
        (Err(first), Err(second)) => Raced::Neither([first, second]),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::channel;

    use super::*;

    #[test]
    fn the_cheaper_method_wins_even_if_it_ends_later() {
        let (done, has_ended) = channel();
        let costly_but_early = move |budget: &Budget| {
            budget.charge(100)?;
            done.send(()).unwrap();
            Ok(())
        };
        let cheap_but_late = move |budget: &Budget| {
            has_ended.recv().unwrap();
            budget.charge(99)
        };
        let raced = race(Finish::LeastWork, &Budget::default(), costly_but_early, cheap_but_late);
        assert!(matches!(raced, Raced::Second(())));
    }

    #[test]
    fn a_method_stops_once_it_foresees_that_it_costs_more() {
        let preparing = |budget: &Budget| -> Result<(), Stop> {
            loop {
                budget.check_can_afford(8)?;
            }
        };
        let raced =
            race(Finish::LeastWork, &Budget::default(), preparing, |budget| budget.charge(7));
        assert!(matches!(raced, Raced::Second(())));
    }

    #[test]
    fn a_method_that_never_ends_is_stopped() {
        let endless = |budget: &Budget| -> Result<(), Stop> {
            loop {
                budget.charge(1)?;
            }
        };
        let raced = race(Finish::LeastWork, &Budget::default(), endless, |budget| budget.charge(7));
        assert!(matches!(raced, Raced::Second(())));
    }
}
