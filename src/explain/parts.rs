//! Works out the parts of an explanation in turn, the most useful first.

use super::cause::{self, Cause, CauseKind, Diagnosis};
use super::core::{self, Core};
use super::explanation::{Explanation, Omission, Part};
use super::limits::PART_TIME;
use super::repair::{self, Origin, Repair, Subject};
use super::story::{self, Breakdown, Story};
use super::tree::{self, Outcome};
use super::unused::Unused;
use super::{closest, countertrace, stray};
use crate::model::{Budget, LabelId, Objective, Problem, Search, Stop};
use crate::synth::{HighestRate, Optimum, Solution, optimize, optimize_rate};

/// With a deadline, a part gets one in this many parts of the time left. Most need far less.
const PART_SHARE: u32 = 3;

/// Explains the verdict of `solution`. `origin` is what its problem was loaded from; without it, no
/// repair speaks of rules or parameters. `show` is given the explanation before each part starts.
/// It fails only if the verdict itself is not found, or the work is cancelled.
pub fn explain(
    solution: &mut Solution,
    origin: Option<&Origin>,
    budget: &Budget,
    show: &mut dyn FnMut(&Explanation),
) -> Result<Explanation, Stop> {
    let mut explainer = Explainer { found: Explanation::default(), budget, show };
    solution.leave_shortcut();
    if solution.is_realizable(budget)? {
        explainer.explain_win(solution)?;
    } else {
        explainer.explain_loss(solution, origin)?;
    }
    Ok(Explanation { running: None, ..explainer.found })
}

struct Explainer<'a> {
    found: Explanation,
    budget: &'a Budget,
    show: &'a mut dyn FnMut(&Explanation),
}

impl Explainer<'_> {
    /// `None` if the part was stopped. Running out of candidates or reaching a fixed size is a
    /// search's normal end, and nothing claims that it was complete, so only other stops are listed.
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
            Err(stop) => self.found.omissions.push(Omission::Stopped(part, stop)),
        }
        Ok(None)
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

    fn explain_win(&mut self, solution: &mut Solution) -> Result<(), Stop> {
        let problem = solution.referee.problem.clone();
        self.found.qualify_win(solution, self.budget);
        if problem.goal.objective.rate().is_some()
            && let Some(stop) = self.highest_rate(&problem)?.and_then(|highest| highest.stop())
        {
            self.found.omissions.push(Omission::Stopped(Part::Bound, stop));
        }
        let closest = self.run(Part::Closest, |_, budget| closest::find(solution, budget))?;
        self.found.closest = closest.flatten();
        Ok(())
    }

    /// The parts come in the order of the page where they can, so that it grows at its end.
    fn explain_loss(&mut self, whole: &mut Solution, origin: Option<&Origin>) -> Result<(), Stop> {
        let problem = whole.referee.problem.clone();
        self.found.awaits_parameters = origin.is_some() && !problem.model.parameters().is_empty();
        // A failure of safety is told without the weights, so that no play ends by its value.
        let is_unsafe = cause::is_unsafe_contract(whole);
        let mut boolean =
            is_unsafe.then(|| whole.variant(problem.with_objective(Objective::Boolean)));
        let solution = boolean.as_mut().unwrap_or(whole);
        self.cause(solution)?;
        let is_rate = matches!(self.found.cause, Some(Cause::RateTooHigh));
        if is_rate {
            let highest = self.highest_rate(&problem)?;
            self.nearest_bound(solution, origin, highest)?;
        } else if self.found.cause_kind() != Some(CauseKind::StrictBound) {
            self.repair(Part::LongRun, |budget| {
                Search::exhaustive(repair::long_run(solution, origin, budget))
            })?;
        }
        self.found.unused = Unused::of(&problem.model);
        let core = self.run(Part::Core, |found, budget| {
            core::inputs_and_rules(solution, found.story.as_ref(), budget)
        })?;
        self.found.core = core.clone();
        let Core { inputs, rules, .. } =
            core.unwrap_or_else(|| Core::of_inputs(problem.model.inputs.clone()));
        let rules = rules.as_ref().map_or(&[][..], |rules| rules.ids());
        // A fatal input needs no tree, and against a rate Adam has no finite one.
        let has_tree = !is_rate && self.found.fatal_input().is_none();
        let mut smaller = None;
        if has_tree {
            // With fewer letters he may need more rounds than the cause names.
            if !is_unsafe {
                smaller = self.on_inputs(&problem, &inputs)?;
            }
            let tree = self.run(Part::Tree, |_, budget| {
                tree::build(smaller.as_mut().unwrap_or(solution), budget)
            })?;
            self.found.tree = tree.unwrap_or_default();
        }
        self.found.stray = stray::find(&problem.model, self.found.losses());
        if let Some(origin) = origin {
            self.repairs_of_the_file(&problem, origin, &inputs)?;
        }
        self.found.awaits_parameters = false;
        if has_tree {
            let mut guide = self.nearest_bound(solution, origin, None)?;
            if self.found.story.is_none() {
                self.played_story(solution, smaller.as_mut(), guide.as_mut())?;
            }
            self.countertrace(solution)?;
        }
        let moves = self.run(Part::CoreMoves, |found, budget| {
            core::moves(&solution.referee, &found.tree, &inputs, budget)
        })?;
        if let Some(moves) = moves {
            self.found.core.get_or_insert_with(|| Core::of_inputs(inputs.clone())).moves = moves;
        }

        let (tree, core) = (self.found.tree.clone(), self.found.core.clone());
        let moves = core.as_ref().map_or(&[][..], |core| &core.moves.list);
        let edges = &tree.edges;
        // A repair must meet the whole objective, not only safety.
        let subject = Subject { solution: whole, origin, inputs: &inputs, rules, moves, edges };
        self.repair(Part::Forbid, |budget| repair::forbid(&subject, budget))?;
        let mut repairs = Vec::new();
        self.run(Part::Weight, |_, budget| repair::weights(&subject, &mut repairs, budget))?;
        self.found.repairs.extend(repairs);
        Ok(())
    }

    /// The file as a contract, if Adam wins by a forbidden input, and a value of each parameter.
    fn repairs_of_the_file(
        &mut self,
        problem: &Problem,
        origin: &Origin,
        inputs: &[LabelId],
    ) -> Result<(), Stop> {
        if self.found.stray.is_some() {
            self.repair(Part::Contract, |budget| {
                Search::exhaustive(repair::as_contract(problem, origin, budget))
            })?;
        }
        let lost = self.found.story.as_ref().and_then(|story| story.input(&problem.model));
        for setting in problem.model.parameters() {
            self.repair(Part::Parameter(setting.0.clone()), |budget| {
                repair::parameter(problem, origin, inputs, lost.as_ref(), setting, budget)
            })?;
        }
        Ok(())
    }

    /// Adds the highest rate. Unless Eve keeps the stated one, it adds the lap with which Adam holds
    /// her to it too.
    fn highest_rate(&mut self, problem: &Problem) -> Result<Option<Optimum>, Stop> {
        let found = self.run(Part::Bound, |_, budget| Ok(optimize_rate(problem, budget)))?;
        let Some(HighestRate { optimum, lasso, .. }) = found else { return Ok(None) };
        if let Optimum::Exact(highest) = &optimum {
            self.found.highest_rate = highest.rate().cloned();
        }
        if let Some(lasso) = lasso.filter(|_| self.found.cause.is_some()) {
            let lap = self.run(Part::Story, |_, budget| {
                story::losing_lap(problem, &lasso, budget).into_result()
            })?;
            self.found.story = lap.flatten().map(Story::of_lap);
        }
        Ok(Some(optimum))
    }

    /// The cause, with its dilemma and its story if they come with it.
    fn cause(&mut self, solution: &mut Solution) -> Result<(), Stop> {
        let problem = solution.referee.problem.clone();
        let has_timeout = self.budget.has_deadline();
        let diagnosis =
            self.run(Part::Cause, |_, budget| cause::find(solution, has_timeout, budget))?;
        let Diagnosis { cause, dilemma, gave_up } =
            diagnosis.unwrap_or(Cause::Unclassified { beats_every_constant: false }.into());
        let mut story = cause.story().cloned();
        // Where Adam has a loop, that says more than the dilemma does, and is sought later.
        if let Some(dilemma) = &dilemma
            && (cause.kind() == CauseKind::MustGuess || !solution.adam_can_pump())
        {
            story = Some(Story::of_loss(dilemma.play().clone()));
        }
        let is_contract = problem.model.kind.is_contract();
        let omission = if is_contract { Omission::FatalInput } else { Omission::PoorInput };
        self.found.omissions.extend(gave_up.map(omission));
        (self.found.cause, self.found.dilemma) = (Some(cause), dilemma);
        self.found.countertrace = self.found.fatal_input().map(|fatal| fatal.input.clone());
        self.add_story(story, &problem)
    }

    /// Adds the story, with its breakdown if it has no loop.
    fn add_story(&mut self, story: Option<Story>, problem: &Problem) -> Result<(), Stop> {
        if let Some(Story { lap: None, loss: Some(loss), .. }) = &story
            && loss.end.rejection.is_none()
        {
            let breakdown =
                self.run(Part::Story, |_, budget| Breakdown::of(loss, problem, budget))?;
            self.found.breakdown = breakdown.unwrap_or_default();
        }
        self.found.story = story;
        Ok(())
    }

    /// Adds the repair of the bound, and returns the solution for it. The tightest bound is sought
    /// unless it is `known`.
    fn nearest_bound(
        &mut self,
        solution: &Solution,
        origin: Option<&Origin>,
        known: Option<Optimum>,
    ) -> Result<Option<Solution>, Stop> {
        let problem = &solution.referee.problem;
        let Some(quantity) = problem.goal.objective.quantity() else { return Ok(None) };
        let found = self.run(Part::Bound, |_, budget| {
            // Half of the time is kept for solving the bound that is found.
            let optimum =
                known.unwrap_or_else(|| optimize(problem, quantity, &budget.share(2, PART_TIME)));
            Ok((repair::bound(solution, origin, &optimum, budget)?, optimum))
        })?;
        let Some((repaired, optimum)) = found else { return Ok(None) };
        if let Some(stop) = optimum.stop() {
            self.found.omissions.push(Omission::ExactBound(Box::new(optimum.clone()), stop));
        }
        let Some((repair, mut guide)) = repaired else { return Ok(None) };
        let offered = &repair.problem.goal.objective;
        if problem.model.kind.is_contract() {
            let is_hollow =
                self.run(Part::Bound, |_, budget| repair::is_hollow(&mut guide, budget))?;
            if is_hollow != Some(false) {
                self.found
                    .omissions
                    .extend(is_hollow.map(|_| Omission::HollowBound(offered.clone())));
                return Ok(Some(guide));
            }
        }
        if matches!(&optimum, Optimum::Exact(exact) if exact.room() != offered.room()) {
            self.found.omissions.push(Omission::RoundedBound(offered.clone()));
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
        let game = match smaller {
            Some(smaller) if smaller.adam_can_pump() || !solution.adam_can_pump() => smaller,
            Some(_) | None => solution,
        };
        let mut story = self
            .run(Part::Story, |_, budget| story::played(&whole, game, guide, budget))?
            .flatten();
        if let Some(dilemma) = &self.found.dilemma
            && story.as_ref().is_none_or(|story| story.lap.is_none())
        {
            story = Some(Story::of_loss(dilemma.play().clone()));
        }
        self.add_story(story, &whole)
    }

    fn countertrace(&mut self, solution: &Solution) -> Result<(), Stop> {
        // That of a contract is its fatal input.
        if !solution.referee.model().kind.is_contract() {
            let countertrace = self.run(Part::Countertrace, |found, budget| {
                countertrace::find(solution, found.story.as_ref(), &found.tree, budget)
                    .into_result()
            })?;
            self.found.countertrace = countertrace.flatten();
        }
        // With a countertrace, nobody needs the rest of the tree to believe the verdict.
        let is_cut = self.found.tree.rows.iter().any(|row| row.outcome == Outcome::LeftOut);
        if is_cut && self.found.countertrace.is_none() {
            self.found.omissions.push(Omission::RestOfTree);
        }
        Ok(())
    }
}
