//! Works out the parts of an explanation in turn, the most useful first.

use super::cause::{self, Cause, Diagnosis};
use super::core::{self, Core};
use super::explanation::{Explanation, Part};
use super::limits::{BOUND_SHARE, PART_SHARE, PART_TIME};
use super::repair::{self, Origin, Repair, Subject};
use super::tree::{self, Outcome};
use super::{closest, countertrace, story};
use crate::model::{Budget, LabelId, Objective, Search, Stop};
use crate::synth::{Optimum, Solution, optimize};

/// Explains the verdict of `solution`. `origin` is what its problem was loaded from; without it, no
/// repair speaks of rules or parameters. `show` is given the explanation before each part starts.
/// It fails only if the verdict itself is not found, or the work is cancelled.
pub fn explain(
    solution: &mut Solution,
    origin: Option<&Origin>,
    budget: &Budget,
    show: &mut dyn FnMut(&Explanation),
) -> Result<Explanation, Stop> {
    let mut work = Work { found: Explanation::default(), budget, show };
    if solution.is_realizable(budget)? {
        let closest = work.run(Part::Closest, |_, budget| closest::find(solution, budget))?;
        work.found.closest = closest.flatten();
    } else {
        work.explain_loss(solution, origin)?;
    }
    Ok(Explanation { running: None, ..work.found })
}

struct Work<'a> {
    found: Explanation,
    budget: &'a Budget,
    show: &'a mut dyn FnMut(&Explanation),
}

impl Work<'_> {
    /// `None` if the part was stopped. Reaching a fixed size is a search's normal end, and no
    /// sentence claims that it was complete, so only other stops are mentioned.
    fn run<T>(
        &mut self,
        part: Part,
        search: impl FnOnce(&Explanation, &Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        self.budget.report(format!("looking for {part}"));
        self.found.running = Some(part.clone());
        (self.show)(&self.found);
        match search(&self.found, &self.budget.share(PART_SHARE, PART_TIME)) {
            Ok(found) => return Ok(Some(found)),
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            Err(Stop::Size) => {}
            Err(stop) => self.omit(&part, stop),
        }
        Ok(None)
    }

    fn omit(&mut self, part: &Part, stop: Stop) {
        self.found.omitted.push(format!("The search for {part} stopped, because {stop}."));
    }

    fn repair(
        &mut self,
        part: Part,
        search: impl FnOnce(&Budget) -> Search<Repair>,
    ) -> Result<(), Stop> {
        let repair = self.run(part, |_, budget| search(budget).into_result())?;
        self.found.repairs.extend(repair.flatten());
        Ok(())
    }

    fn explain_loss(
        &mut self,
        solution: &mut Solution,
        origin: Option<&Origin>,
    ) -> Result<(), Stop> {
        let problem = solution.referee.problem.clone();
        let is_patient = self.budget.has_deadline();
        let diagnosis =
            self.run(Part::Cause, |_, budget| cause::find(solution, is_patient, budget))?;
        let Diagnosis { cause, story, doubt } = diagnosis.unwrap_or_else(|| Diagnosis {
            cause: Cause::unclassified(&problem),
            story: None,
            doubt: None,
        });
        (self.found.cause, self.found.story) = (Some(cause), story);
        if let Some(stop) = doubt {
            self.found.omitted.push(format!(
                "Whether some input is too poor even with hindsight is not known, because {stop}."
            ));
        }

        let core = self.run(Part::Core, |found, budget| {
            core::inputs_and_rules(solution, found.story.as_ref(), budget)
        })?;
        self.found.core = core.clone();
        let inputs = core.map_or_else(|| problem.model.inputs.clone(), |core| core.inputs);
        if let Some(origin) = origin {
            for (name, value) in problem.model.parameters() {
                self.repair(Part::Parameter(name.clone()), |budget| {
                    repair::parameter(&problem, origin, &inputs, (name, value), budget)
                })?;
            }
        }
        let mut guide = self.nearest_bound(solution, origin)?;
        self.plays(solution, &inputs, guide.as_mut())?;
        let moves = self.run(Part::CoreMoves, |found, budget| {
            core::moves(&solution.referee, &found.tree, &inputs, budget)
        })?;
        if let Some(moves) = moves {
            self.found.core.get_or_insert_with(|| Core::of_inputs(inputs.clone())).moves = moves;
        }

        let (tree, core) = (self.found.tree.clone(), self.found.core.clone());
        let moves = core.as_ref().map_or(&[][..], |core| &core.moves.list);
        let subject = Subject { solution, origin, inputs: &inputs, moves, edges: &tree.edges };
        self.repair(Part::Forbid, |budget| repair::forbid(&subject, budget))?;
        self.repair(Part::Weight, |budget| repair::weight(&subject, budget))
    }

    /// Adds the repair of the bound, and returns the solution for it.
    fn nearest_bound(
        &mut self,
        solution: &Solution,
        origin: Option<&Origin>,
    ) -> Result<Option<Solution>, Stop> {
        let problem = &solution.referee.problem;
        let Some(quantity) = problem.goal.objective.quantity() else { return Ok(None) };
        let found = self.run(Part::Bound, |_, budget| {
            let optimum = optimize(problem, quantity, &budget.share(BOUND_SHARE, PART_TIME));
            Ok((repair::bound(solution, origin, &optimum, budget)?, optimum))
        })?;
        let Some((repaired, optimum)) = found else { return Ok(None) };
        if let Some(stop) = optimum.stop() {
            let known = optimum.describe();
            self.found
                .omitted
                .push(format!("The nearest bound is not exact, because {stop}: {known}."));
        }
        let Some((repair, guide)) = repaired else { return Ok(None) };
        if let Optimum::Exact(exact) = &optimum {
            self.found.omitted.extend(rounding(exact, &repair.problem.goal.objective));
        }
        self.found.repairs.push(repair);
        Ok(Some(guide))
    }

    /// The story, the tree and the countertrace. Adam keeps to the core's `inputs` where he can.
    fn plays(
        &mut self,
        solution: &mut Solution,
        inputs: &[LabelId],
        guide: Option<&mut Solution>,
    ) -> Result<(), Stop> {
        let mut smaller = None;
        if !inputs.is_empty() && inputs.len() < solution.referee.model().inputs.len() {
            let problem = core::with_only_inputs(&solution.referee.problem, |letter| {
                inputs.contains(&letter)
            });
            smaller = self.run(Part::Story, |_, budget| {
                let mut smaller = Solution::of(&problem, budget)?;
                smaller.winner(budget).map(|_| smaller)
            })?;
        }
        if self.found.story.is_none() {
            let whole = solution.referee.problem.clone();
            let teller = match &mut smaller {
                Some(smaller) if smaller.adam_can_pump() || !solution.adam_can_pump() => smaller,
                _ => &mut *solution,
            };
            let story =
                self.run(Part::Story, |_, budget| story::played(&whole, teller, guide, budget))?;
            self.found.story = story.flatten();
        }
        let tree = self.run(Part::Tree, |_, budget| {
            tree::build(smaller.as_mut().unwrap_or(solution), budget)
        })?;
        self.found.tree = tree.unwrap_or_default();
        if self.found.tree.rows.iter().any(|row| row.outcome == Outcome::LeftOut) {
            let cut = "Adam's tree is cut where it says so; play on from there to see more.";
            self.found.omitted.push(cut.to_owned());
        }
        let countertrace = self.run(Part::Countertrace, |found, budget| {
            countertrace::find(solution, found.story.as_ref(), &found.tree, budget).into_result()
        })?;
        self.found.countertrace = countertrace.flatten();
        Ok(())
    }
}

/// The sentence that says so, if the bound that is `offered` is looser than the `exact` one.
fn rounding(exact: &Objective, offered: &Objective) -> Option<String> {
    if exact.room() == offered.room() {
        return None;
    }
    Some(format!(
        "The nearest bound is not exact, because it is rounded to a short fraction: {offered} is \
         realizable."
    ))
}
