//! The table of engines, and the choice among those that apply to a problem.

use super::interface::{Built, Engine};
use super::{beliefs, positional, work_functions};
use crate::model::{Budget, Stop};
use crate::referee::Referee;
use crate::synth::limits::BRIEF_SEARCH_WORK;
use crate::synth::race::{Finish, Raced, race};
use crate::synth::reduce::Domain;

struct Row {
    applies: fn(&Referee) -> bool,
    /// It is given a domain exactly if the model has words.
    build: fn(&Referee, Option<&Domain>, &Budget) -> Built,
}

/// The first row that applies to a problem must be able to judge every position of it. If a second
/// applies too, the two race.
const ENGINES: &[Row] = &[
    Row { applies: positional::applies, build: positional::build },
    Row { applies: beliefs::applies, build: beliefs::build },
    Row { applies: work_functions::applies, build: work_functions::build },
];

/// Which engine decides a problem to which two apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The one that needs less work.
    #[default]
    Either,
    /// The first: the search over what Eve knows.
    Beliefs,
    /// The second: the game on work functions, which may be infinite.
    #[cfg(test)]
    WorkFunctions,
}

type Slot = Option<Box<dyn Engine>>;

/// Puts an engine into `slot`. If it fails, a search that can go on later may be left there.
pub fn choose(
    method: Method,
    referee: &Referee,
    domain: Option<&Domain>,
    slot: &mut Slot,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut rows = ENGINES.iter().filter(|row| (row.applies)(referee));
    let (first, start) = (rows.next().expect("every problem has an engine"), referee.start());
    let weights_decide = || {
        referee.ending(&start).is_none()
            && domain.is_none_or(|it| it.doom(referee, &start).is_none())
    };
    let row = match (method, rows.next()) {
        (Method::Either, Some(second)) if weights_decide() => {
            return cheaper([first, second], referee, domain, slot, budget);
        }
        #[cfg(test)]
        (Method::WorkFunctions, Some(second)) => second,
        _ => first,
    };
    *slot = Some((row.build)(referee, domain, budget)?);
    Ok(())
}

/// Puts the engine into `slot` that decides the start with less work.
fn cheaper(
    [first, second]: [&Row; 2],
    referee: &Referee,
    domain: Option<&Domain>,
    slot: &mut Slot,
    budget: &Budget,
) -> Result<(), Stop> {
    // An engine in the slot goes on with the search that it has begun.
    let decide = |row: &Row, slot: &mut Slot, budget: &Budget| {
        let engine = match slot {
            Some(engine) => engine,
            None => slot.insert((row.build)(referee, domain, budget)?),
        };
        engine.search(&engine.belief(referee, &referee.start()), budget).map(drop)
    };
    // Most problems are settled before a second thread would have got going.
    if decide(first, slot, &budget.with_work(BRIEF_SEARCH_WORK, Stop::Effort)).is_ok() {
        return Ok(());
    }
    budget.check()?;
    let by_second = |budget: &Budget| {
        let mut slot = None;
        decide(second, &mut slot, budget).map(|()| slot)
    };
    *slot = match race(Finish::LeastWork, budget, |budget| decide(first, slot, budget), by_second) {
        Raced::First(()) => return Ok(()),
        Raced::Second(engine) => engine,
        // Half of the memory was not enough for either, but all of it may be for one.
        Raced::Neither([Stop::Memory, other]) => match decide(first, slot, budget) {
            Err(Stop::Memory) if other == Stop::Memory => {
                *slot = None;
                by_second(budget)?
            }
            outcome => return outcome,
        },
        Raced::Neither([stop, _]) => return Err(stop),
    };
    Ok(())
}
