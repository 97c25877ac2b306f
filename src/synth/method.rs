//! The choice between the two engines for regret and ratio.

use super::limits::BELIEF_HEAD_START;
use super::race::{Finish, Raced, race};
use super::reduce::{Domain, Engine, work};
use crate::model::{Budget, Stop};
use crate::referee::Referee;

/// Which engine decides a problem that both can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The one that needs less work.
    #[default]
    Either,
    /// The search over what Eve knows, which always ends.
    Beliefs,
    /// The game on work functions, which may be infinite.
    #[cfg(test)]
    WorkFunctions,
}

/// Puts an engine into `slot`. If it fails, a search that can go on later may be left there.
pub fn choose(
    method: Method,
    referee: &Referee,
    domain: Option<&Domain>,
    slot: &mut Option<Engine>,
    budget: &Budget,
) -> Result<(), Stop> {
    let start = referee.start();
    let is_open = |domain: &Domain| {
        referee.ending(&start).is_none() && domain.doom(referee, &start).is_none()
    };
    let engine = match (method, domain) {
        (Method::Either, Some(domain)) if work::applies(referee) && is_open(domain) => {
            return either(referee, domain, slot, budget);
        }
        #[cfg(test)]
        (Method::WorkFunctions, Some(domain)) if work::applies(referee) => {
            Engine::Work(work::solve(referee, domain, budget)?)
        }
        _ => Engine::build(referee, domain, budget)?,
    };
    *slot = Some(engine);
    Ok(())
}

fn either(
    referee: &Referee,
    domain: &Domain,
    slot: &mut Option<Engine>,
    budget: &Budget,
) -> Result<(), Stop> {
    // Most problems are settled before a second thread would have got going.
    let (brief, meter) = budget.metered();
    meter.limit_to(BELIEF_HEAD_START);
    if by_beliefs(referee, domain, slot, &brief).is_ok() {
        return Ok(());
    }
    budget.check()?;
    let by_work = |budget: &Budget| work::solve(referee, domain, budget);
    let solved = match race(
        Finish::LeastWork,
        budget,
        |budget| by_beliefs(referee, domain, slot, budget),
        by_work,
    ) {
        Raced::First(()) => return Ok(()),
        Raced::Second(solved) => solved,
        // Half of the memory was not enough for either, but all of it may be for one.
        Raced::Neither([Stop::Memory, second]) => match by_beliefs(referee, domain, slot, budget) {
            Err(Stop::Memory) if second == Stop::Memory => {
                *slot = None;
                by_work(budget)?
            }
            outcome => return outcome,
        },
        Raced::Neither([stop, _]) => return Err(stop),
    };
    *slot = Some(Engine::Work(solved));
    Ok(())
}

/// Builds the search unless `slot` holds it already, and decides the start.
fn by_beliefs(
    referee: &Referee,
    domain: &Domain,
    slot: &mut Option<Engine>,
    budget: &Budget,
) -> Result<(), Stop> {
    let engine = match slot.take() {
        Some(engine) => slot.insert(engine),
        None => slot.insert(Engine::build(referee, Some(domain), budget)?),
    };
    let belief = engine.cells(referee, &referee.start());
    match engine {
        Engine::Rivals(_, knowledge) => knowledge.decide(&belief, budget).map(drop),
        Engine::Direct(_) | Engine::Pairs(..) | Engine::Hidden(_) | Engine::Work(_) => Ok(()),
    }
}
