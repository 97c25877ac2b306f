//! The parts that explain why Adam wins.

use super::explainer::Explainer;
use crate::explain::cause::{self, Cause, CauseKind, Diagnosis};
use crate::explain::core::{self, Core};
use crate::explain::explanation::{Omission, Part, Settled};
use crate::explain::limits::PART_TIME;
use crate::explain::plays::Replies;
use crate::explain::repair::{self, Origin};
use crate::explain::story::{self, Breakdown, Outputs, Story};
use crate::explain::tree::{self, Outcome};
use crate::explain::unused::Unused;
use crate::explain::{countertrace, detour, fatal, stray};
use crate::model::{LabelId, Objective, Problem, Search, Stop};
use crate::referee::{Ending, Referee};
use crate::synth::{HighestRate, Optimum, Solution, optimize, optimize_rate};

impl Explainer<'_> {
    /// The parts come in the order of the page where they can, so that it grows at its end.
    pub(super) fn explain_loss(
        &mut self,
        whole: &mut Solution,
        origin: Option<&Origin>,
    ) -> Result<(), Stop> {
        let problem = whole.referee.problem.clone();
        self.found.awaits_parameters = origin.is_some() && !problem.model.parameters().is_empty();
        // A failure of safety is told without the weights, so that no play ends by its value.
        let is_unsafe = cause::is_unsafe_contract(whole);
        let mut boolean =
            is_unsafe.then(|| whole.variant(problem.with_objective(Objective::Boolean)));
        let solution = boolean.as_mut().unwrap_or(whole);
        let replies = self.replies(solution)?;
        self.cause(solution)?;
        let is_rate = matches!(self.found.cause, Some(Cause::RateTooHigh));
        let highest = if is_rate { self.highest_rate(&problem)? } else { None };
        self.found.unused = Unused::of(&problem.model);
        self.found.settled = Settled::Cause;
        if is_rate {
            self.nearest_bound(solution, origin, highest)?;
        } else if self.found.cause_kind() != Some(CauseKind::StrictBound) {
            self.repair(Part::LongRun, &problem, |budget| {
                Search::exhaustive(repair::long_run(solution, origin, budget))
            })?;
        }
        let inputs = self.core(solution)?;
        // A fatal input needs no tree, and against a rate Adam has no finite one.
        let has_tree = !is_rate && self.found.fatal_input().is_none();
        let mut smaller = None;
        if has_tree {
            // With fewer letters he may need more rounds than the cause names.
            if !is_unsafe {
                smaller = self.on_inputs(&problem, &inputs)?;
            }
            let tree = self.run(Part::Tree, |_, budget| {
                tree::build(smaller.as_mut().unwrap_or(solution), replies.as_ref(), budget)
            })?;
            self.found.tree = tree.unwrap_or_default();
        }
        if self.found.core.as_ref().and_then(|it| it.guarantees.as_ref()).is_some() && !is_unsafe {
            let detour = self.run(Part::Detour, |found, budget| {
                detour::find(solution, found.story.as_ref(), budget)
            })?;
            self.found.detour = detour.flatten();
        }
        self.found.stray = stray::find(&problem.model, self.found.losses());
        // Otherwise the core lists moves, or guards from plays that are still to come.
        if self.found.core.as_ref().is_some_and(|core| core.guarantees.is_some())
            && self.found.story.is_some()
        {
            self.found.settled = Settled::Core;
        }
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
        let moves = self.run_on_game(Part::CoreMoves, |found, budget| {
            core::moves(&solution.referee, &found.tree, &inputs, budget)
        })?;
        if let Some(moves) = moves {
            self.found.core.get_or_insert_with(|| Core::of_inputs(inputs.clone())).moves = moves;
        }
        // A repair must meet the whole objective, not only safety.
        self.repairs_of_the_game(whole, origin, &inputs)
    }

    /// In a contract that Eve cannot keep: Adam's replies. Her best effort against them is the story
    /// until a fatal input is found, which may take much longer.
    fn replies(&mut self, solution: &Solution) -> Result<Option<Replies>, Stop> {
        let Some(doomed) = cause::doom(solution) else { return Ok(None) };
        let found = self.run(Part::Story, |_, budget| {
            let replies = Replies::new(solution.referee.arena(), doomed, budget)?;
            let start = (Vec::new(), solution.referee.model().initial);
            Ok((fatal::holding_out(&replies, start, &solution.referee, doomed, budget)?, replies))
        })?;
        let replies;
        (self.found.story, replies) = found.unzip();
        Ok(replies)
    }

    /// Adds the core without its moves, and returns the inputs that are enough for Adam.
    fn core(&mut self, solution: &Solution) -> Result<Vec<LabelId>, Stop> {
        let (problem, model) = (&solution.referee.problem, solution.referee.model());
        let (mut guarantees, mut relaxed, mut barring) = (None, None, Vec::new());
        if model.kind.is_contract() && model.rules.is_some() {
            (guarantees, relaxed) = self
                .run(Part::Guarantees, |found, budget| {
                    core::colliding_guarantees(problem, &found.broken_lines(model), budget)
                })?
                .unzip();
            let guards = self.run(Part::Guards, |found, budget| {
                core::barring_guards(problem, &found.guards(model), budget)
            })?;
            if let Some((found, has_tried_all)) = guards {
                barring = found;
                self.found.too_large.extend((!has_tried_all).then_some(Part::Guards));
            }
        }
        // With rivals, inputs that win without some guarantees need not win with them.
        let relaxed = relaxed.filter(|_| !problem.goal.objective.has_rivals());
        let core = self.run(Part::Core, |found, budget| {
            let relaxed = relaxed.map(|relaxed| Solution::of(&relaxed, budget)).transpose()?;
            core::inputs_and_rules(
                relaxed.as_ref().unwrap_or(solution),
                found.story.as_ref(),
                budget,
            )
        })?;
        let has_core = core.is_some() || guarantees.is_some();
        let core = core.unwrap_or_else(|| Core::of_inputs(model.inputs.clone()));
        let inputs = core.inputs.clone();
        let is_of_safety = cause::is_unsafe_contract(solution);
        self.found.core = has_core.then_some(Core { guarantees, barring, is_of_safety, ..core });
        Ok(inputs)
    }

    /// Adds the highest rate. Unless Eve keeps the stated one, it adds the lap with which Adam holds
    /// her to it too.
    pub(super) fn highest_rate(&mut self, problem: &Problem) -> Result<Option<Optimum>, Stop> {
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
        let mut story = cause.story().cloned().or(self.found.story.take());
        // Where Adam has a loop, that says more than the dilemma does, and is sought later.
        if let Some(dilemma) = &dilemma
            && (cause.kind() == CauseKind::MustGuess || !solution.adam_can_pump())
        {
            story = Some(Story::of_loss(dilemma.play().clone()));
        }
        self.add_best_effort(&solution.referee, &cause, story.as_mut())?;
        let is_contract = problem.model.kind.is_contract();
        let omission = if is_contract { Omission::FatalInput } else { Omission::PoorInput };
        self.found.omissions.extend(gave_up.map(omission));
        (self.found.cause, self.found.dilemma) = (Some(cause), dilemma);
        self.found.countertrace = self.found.fatal_input().map(|fatal| fatal.input.clone());
        self.add_story(story.or(self.found.effort.clone()), &problem)
    }

    /// Adds Eve's best effort on the input that `cause` speaks of, unless `story` is that. The outputs
    /// that are best for a whole input may be lost on the way, so that no Eve would give them.
    fn add_best_effort(
        &mut self,
        referee: &Referee,
        cause: &Cause,
        story: Option<&mut Story>,
    ) -> Result<(), Stop> {
        let boolean = referee.variant(referee.problem.with_objective(Objective::Boolean));
        let (referee, input) = match (cause, story) {
            (Cause::MustGuess(Search::Found(input)), _) => (&boolean, input),
            (Cause::PoorInput(poor) | Cause::LosingInput(poor), Some(story)) => {
                match story::first_loss(referee, &story.moves()) {
                    None => return Ok(()),
                    // The laps are meant to add up to a loss.
                    Some(Ending::Violated { .. }) if story.lap.is_some() => return Ok(()),
                    Some(_) => story.is_lost_on_the_way = true,
                }
                (referee, &poor.input)
            }
            _ => return Ok(()),
        };
        let effort =
            self.run(Part::Story, |_, budget| story::lasting_longest(referee, input, budget))?;
        self.found.effort = effort.flatten();
        Ok(())
    }

    /// Adds the story, with its breakdown if it has no loop.
    fn add_story(&mut self, story: Option<Story>, problem: &Problem) -> Result<(), Stop> {
        self.found.breakdown = Breakdown::default();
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
        let found = self.run_on_game(Part::Bound, |_, budget| {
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
            let trick = self.run(Part::Bound, |_, budget| repair::trick(&mut guide, budget))?;
            let is_hollow = trick.map(|trick| trick.is_some());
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
        self.offer(repair, problem);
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
            smaller.quick_winner(budget).map(|_| smaller)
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

    /// A play that is lost sooner or later than the countertrace would seem to contradict it. So Eve's
    /// best effort on that takes its place, unless it shows a loop or a dilemma.
    fn story_on_the_countertrace(&mut self, solution: &Solution) -> Result<(), Stop> {
        let referee = &solution.referee;
        let (Some(input), Some(story), None) =
            (self.found.countertrace.clone(), &self.found.story, &self.found.dilemma)
        else {
            return Ok(());
        };
        let is_as_long = story.input(referee.model()).is_some_and(|own| own.len() == input.len());
        if story.outputs != Outputs::Played || story.lap.is_some() || is_as_long {
            return Ok(());
        }
        match self.run(Part::Story, |_, budget| story::lasting_longest(referee, &input, budget))? {
            Some(Some(effort)) => self.add_story(Some(effort), &referee.problem),
            Some(None) | None => Ok(()),
        }
    }

    fn countertrace(&mut self, solution: &Solution) -> Result<(), Stop> {
        // That of a contract is its fatal input.
        if !solution.referee.model().kind.is_contract() {
            let countertrace = self.run(Part::Countertrace, |found, budget| {
                countertrace::find(solution, found.story.as_ref(), &found.tree, budget)
                    .into_result()
            })?;
            self.found.countertrace = countertrace.flatten();
            self.story_on_the_countertrace(solution)?;
        }
        // With a countertrace, nobody needs the rest of the tree to believe the verdict.
        let is_cut = self.found.tree.rows.iter().any(|row| row.outcome == Outcome::LeftOut);
        if is_cut && self.found.countertrace.is_none() {
            self.found.omissions.push(Omission::RestOfTree);
        }
        Ok(())
    }
}
