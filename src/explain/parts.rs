//! Works out the parts of an explanation in turn, the most useful first.

use super::cause::{self, Cause, CauseKind, Diagnosis};
use super::core::{self, Core};
use super::explanation::{Explanation, Part};
use super::limits::{BOUND_SHARE, PART_SHARE, PART_TIME};
use super::repair::{self, Origin, Repair, Subject};
use super::story::{self, Account, Story};
use super::tree::{self, Outcome};
use super::{closest, countertrace, idle};
use crate::model::{Budget, LabelId, Objective, Problem, Search, Stop};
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
    solution.leave_shortcut();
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
            Err(Stop::Size | Stop::NoCandidate) => {}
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

    /// The parts come in the order of the page where they can, so that it grows at its end.
    fn explain_loss(
        &mut self,
        solution: &mut Solution,
        origin: Option<&Origin>,
    ) -> Result<(), Stop> {
        let problem = solution.referee.problem.clone();
        self.found.awaits_remedies = origin.is_some() && !problem.model.parameters().is_empty();
        self.cause(solution)?;
        self.found.idle = idle::sentences(&problem.model);
        let core = self.run(Part::Core, |found, budget| {
            core::inputs_and_rules(solution, found.story.as_ref(), budget)
        })?;
        self.found.core = core.clone();
        let Core { inputs, rules, .. } =
            core.unwrap_or_else(|| Core::of_inputs(problem.model.inputs.clone()));
        let rules = rules.as_ref().map_or(&[][..], |rules| rules.ids());
        let mut smaller = self.on_inputs(&problem, &inputs)?;
        let tree = self.run(Part::Tree, |_, budget| {
            tree::build(smaller.as_mut().unwrap_or(solution), budget)
        })?;
        self.found.tree = tree.unwrap_or_default();

        if let Some(origin) = origin {
            self.repair(Part::Outlier, |budget| repair::outlier(&problem, origin, budget))?;
            let lost = self.found.story.as_ref().and_then(|story| story.input(&problem.model));
            for (name, value) in problem.model.parameters() {
                self.repair(Part::Parameter(name.clone()), |budget| {
                    repair::parameter(
                        &problem,
                        origin,
                        &inputs,
                        lost.as_ref(),
                        (name, value),
                        budget,
                    )
                })?;
            }
        }
        self.found.awaits_remedies = false;
        let mut guide = self.nearest_bound(solution, origin)?;
        if self.found.story.is_none() {
            self.played_story(solution, smaller.as_mut(), guide.as_mut())?;
        }
        self.countertrace(solution)?;
        let moves = self.run(Part::CoreMoves, |found, budget| {
            core::moves(&solution.referee, &found.tree, &inputs, budget)
        })?;
        if let Some(moves) = moves {
            self.found.core.get_or_insert_with(|| Core::of_inputs(inputs.clone())).moves = moves;
        }

        let (tree, core) = (self.found.tree.clone(), self.found.core.clone());
        let moves = core.as_ref().map_or(&[][..], |core| &core.moves.list);
        let edges = &tree.edges;
        let subject = Subject { solution, origin, inputs: &inputs, rules, moves, edges };
        self.repair(Part::Forbid, |budget| repair::forbid(&subject, budget))?;
        let mut repairs = self.found.repairs.clone();
        self.run(Part::Weight, |_, budget| repair::weights(&subject, &mut repairs, budget))?;
        self.found.repairs = repairs;
        Ok(())
    }

    /// The cause, with its dilemma and its story if they come with it.
    fn cause(&mut self, solution: &mut Solution) -> Result<(), Stop> {
        let problem = solution.referee.problem.clone();
        let is_patient = self.budget.has_deadline();
        let diagnosis =
            self.run(Part::Cause, |_, budget| cause::find(solution, is_patient, budget))?;
        let Diagnosis { cause, mut story, dilemma, doubt } =
            diagnosis.unwrap_or_else(|| Diagnosis::of(Cause::unclassified(&problem)));
        // Where Adam has a loop, that says more than the dilemma does, and is sought later.
        if let Some(dilemma) = &dilemma
            && (cause.kind == CauseKind::MustGuess || !solution.adam_can_pump())
        {
            story = Some(Story::of_loss(dilemma.play().clone()));
        }
        (self.found.cause, self.found.dilemma) = (Some(cause), dilemma);
        if let Some(stop) = doubt {
            self.found.omitted.push(format!(
                "Whether some input is too poor even with hindsight is not known, because {stop}."
            ));
        }
        self.tell(story, &problem)
    }

    /// Adds the story, with its account if it has no loop.
    fn tell(&mut self, story: Option<Story>, problem: &Problem) -> Result<(), Stop> {
        if let Some(Story { lap: None, loss: Some(loss), .. }) = &story {
            let account = self.run(Part::Story, |_, budget| Account::of(loss, problem, budget))?;
            self.found.account = account.unwrap_or_default();
        }
        self.found.story = story;
        Ok(())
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
        self.found.omitted.extend(inexactness(&optimum));
        let Some((repair, guide)) = repaired else { return Ok(None) };
        if let Optimum::Exact(exact) = &optimum {
            self.found.omitted.extend(rounding(exact, &repair.problem.goal.objective));
        }
        self.found.repairs.push(repair);
        Ok(Some(guide))
    }

    /// The solution in which Adam keeps to `inputs`, if he has other letters too.
    fn on_inputs(
        &mut self,
        problem: &Problem,
        inputs: &[LabelId],
    ) -> Result<Option<Solution>, Stop> {
        if inputs.is_empty() || inputs.len() == problem.model.inputs.len() {
            return Ok(None);
        }
        let problem = core::with_only_inputs(problem, |letter| inputs.contains(&letter));
        self.run(Part::Tree, |_, budget| {
            let mut smaller = Solution::of(&problem, budget)?;
            smaller.winner(budget).map(|_| smaller)
        })
    }

    /// A play of Adam's strategy, in the `smaller` game where that shows as much. Unless it has a
    /// loop, a play of the dilemma takes its place.
    fn played_story(
        &mut self,
        solution: &mut Solution,
        smaller: Option<&mut Solution>,
        guide: Option<&mut Solution>,
    ) -> Result<(), Stop> {
        let whole = solution.referee.problem.clone();
        let teller = match smaller {
            Some(smaller) if smaller.adam_can_pump() || !solution.adam_can_pump() => smaller,
            Some(_) | None => solution,
        };
        let mut story = self
            .run(Part::Story, |_, budget| story::played(&whole, teller, guide, budget))?
            .flatten();
        if let Some(dilemma) = &self.found.dilemma
            && story.as_ref().is_none_or(|story| story.lap.is_none())
        {
            story = Some(Story::of_loss(dilemma.play().clone()));
        }
        self.tell(story, &whole)
    }

    fn countertrace(&mut self, solution: &Solution) -> Result<(), Stop> {
        let countertrace = self.run(Part::Countertrace, |found, budget| {
            countertrace::find(solution, found.story.as_ref(), &found.tree, budget).into_result()
        })?;
        self.found.countertrace = countertrace.flatten();
        // With a countertrace, nobody needs the rest of the tree to believe the verdict.
        let is_cut = self.found.tree.rows.iter().any(|row| row.outcome == Outcome::LeftOut);
        if is_cut && self.found.countertrace.is_none() {
            let cut = "Adam's tree is cut where it says so; play on from there to see more.";
            self.found.omitted.push(cut.to_owned());
        }
        Ok(())
    }
}

/// The sentence that says so, if the search for the nearest bound stopped before its end.
fn inexactness(optimum: &Optimum) -> Option<String> {
    let stop = optimum.stop()?;
    let Optimum::Open { kept: None, lost, .. } = optimum else {
        return Some(format!(
            "The nearest bound is not exact, because {stop}: {}.",
            optimum.describe()
        ));
    };
    let mut sentence = format!("No nearest bound was found, because {stop}.");
    if let Some(lost) = lost {
        sentence += &format!(" Eve cannot keep `{lost}`.");
    }
    Some(sentence)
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
