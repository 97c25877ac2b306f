//! Runs one search within its share of the budget, so that one that stops costs only its own part.

use crate::explain::explanation::{Explanation, Omission, Part};
use crate::explain::limits::PART_TIME;
use crate::explain::repair::{Repair, extent};
use crate::model::{Budget, Problem, Search, Stop};

/// With a deadline, a part gets one in this many parts of the time left. Most need far less.
const PART_SHARE: u32 = 3;
/// What a part may take where the game on pairs is avoided, so that none builds it after all.
const BYTES_WITHOUT_THE_GAME: usize = 256 << 20;

pub struct Explainer<'a> {
    pub found: Explanation,
    pub budget: &'a Budget,
    pub show: &'a mut dyn FnMut(&Explanation),
    /// Whether the verdict was found without the game on pairs, because that is large.
    pub avoids_the_game: bool,
}

impl Explainer<'_> {
    /// `None` if the part was stopped, which the explanation then says.
    pub fn run<T>(
        &mut self,
        part: Part,
        search: impl FnOnce(&Explanation, &Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        self.budget.report(format!("looking for {part}"));
        self.found.running = Some(part.clone());
        (self.show)(&self.found);
        let mut budget = self.budget.share(PART_SHARE, PART_TIME);
        let is_capped = self.avoids_the_game && budget.memory_bytes() > BYTES_WITHOUT_THE_GAME;
        if is_capped {
            budget = budget.with_memory(BYTES_WITHOUT_THE_GAME);
        }
        match search(&self.found, &budget) {
            Ok(found) => return Ok(Some(found)),
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            Err(Stop::NoCandidate) => self.found.fruitless.push(part),
            Err(Stop::Size) => self.found.too_large.push(part),
            Err(Stop::Memory) if is_capped => self.found.too_large.push(part),
            Err(stop) => self.found.omissions.push(Omission::Stopped(part, stop)),
        }
        Ok(None)
    }

    /// Like [`Explainer::run`], for a search that needs the whole game.
    pub fn run_on_game<T>(
        &mut self,
        part: Part,
        search: impl FnOnce(&Explanation, &Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let is_avoided = self.avoids_the_game;
        self.run(
            part,
            |found, budget| if is_avoided { Err(Stop::Size) } else { search(found, budget) },
        )
    }

    /// Runs the search for one repair of `problem`.
    pub fn repair(
        &mut self,
        part: Part,
        problem: &Problem,
        search: impl FnOnce(&Budget) -> Search<Repair>,
    ) -> Result<(), Stop> {
        if let Some(Some(repair)) = self.run(part, |_, budget| search(budget).into_result())? {
            self.offer(repair, problem);
        }
        Ok(())
    }

    /// Puts a repair of `problem` after those that change no more than it does.
    pub fn offer(&mut self, repair: Repair, problem: &Problem) {
        let own = extent(&repair, problem);
        let place = self.found.repairs.partition_point(|other| extent(other, problem) <= own);
        self.found.repairs.insert(place, repair);
    }
}
