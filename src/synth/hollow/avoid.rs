//! The search for a part of the game in which Eve wins, and in which no strategy has a trick.
//!
//! Leaving Adam an input is a matter of safety, so one part settles it. Keeping a critical state in
//! reach is not: where Adam cannot force one, she has to head for it. The shortest ways are tried
//! first, and then her answers there are fixed one by one, for a limited amount of work.

use std::sync::Arc;

use super::parts::Part;
use super::tricks::Tricks;
use crate::check::{Escape, HollowWin};
use crate::model::{Arena, Budget, Player, Problem, Stop, Transducer};
use crate::referee::{Position, Referee};
use crate::synth::ignored::may_ignore_inputs;
use crate::synth::judgement::Judgement;
use crate::synth::limits::TRICK_SEARCH_WORK;
use crate::synth::reduce::{Domain, open_question};
use crate::synth::solution::{Restraint, Solution};

/// What a step of the search is charged, beside its passes over the edges. It bounds the depth too.
const WORK_PER_STEP: usize = 50_000;

/// The tricks of a `strategy` that meets the problem, each with a shortest play.
pub fn hollow_wins_of(
    referee: &Referee,
    strategy: &Transducer,
    budget: &Budget,
) -> Result<Vec<HollowWin>, Stop> {
    Tricks::of(referee, budget)?.used_by(strategy, budget)
}

impl Solution {
    /// Who wins from `position`, and with which move. It solves and searches as much as that takes.
    /// Eve's advice is that [without tricks](Solution::without_tricks), if she still wins so.
    pub fn judge(&mut self, position: &Position, budget: &Budget) -> Result<Judgement, Stop> {
        let judgement = self.decide(position, budget)?;
        if position.turn == Player::Adam || judgement.winner() == Player::Adam {
            return Ok(judgement);
        }
        self.restrain(budget)?;
        let Restraint::Found { solution, .. } = &mut self.restraint else { return Ok(judgement) };
        match solution.decide(position, budget) {
            Ok(restrained) if restrained.winner() == Player::Eve => Ok(restrained),
            Ok(_) | Err(_) => budget.check().map(|()| judgement),
        }
    }

    /// The solution that Eve plays by. If she wins a contract without a trick, or at least without
    /// one of the two, its safe edges are cut down so that no strategy on them has that trick.
    pub fn without_tricks(&mut self, budget: &Budget) -> Result<&mut Self, Stop> {
        self.restrain(budget)?;
        match self.restraint {
            Restraint::Found { ref mut solution, .. } => Ok(solution),
            Restraint::Unsought | Restraint::Needless | Restraint::None => Ok(self),
        }
    }

    /// The tricks of [Eve's strategy](Solution::strategy), each with a shortest play, if she wins a
    /// contract. The strategy is written down only if it may have one.
    pub fn hollow_wins(&mut self, budget: &Budget) -> Result<Vec<HollowWin>, Stop> {
        let referee = self.referee.clone();
        let tricks = Tricks::of(&referee, budget)?;
        if tricks.possible().is_empty() || !self.is_realizable(budget)? {
            return Ok(Vec::new());
        }
        if matches!(self.restraint, Restraint::Unsought) {
            self.restraint = self.find_restraint(&tricks, budget)?;
        }
        if let Restraint::Needless | Restraint::Found { is_complete: true, .. } = self.restraint {
            return Ok(Vec::new());
        }
        let Some(strategy) = self.strategy(budget)? else { return Ok(Vec::new()) };
        tricks.used_by(&strategy, budget)
    }

    /// For a `problem` that Eve is known to win: its solution, if her win may be hollow or leave an
    /// input out.
    pub fn to_qualify(problem: &Problem, budget: &Budget) -> Result<Option<Self>, Stop> {
        let is_needed = may_ignore_inputs(&problem.model) || problem.model.kind.is_contract();
        is_needed.then(|| Self::of(problem, budget)).transpose()
    }

    /// Settles [`Solution::restraint`], if that has not been done.
    pub(in crate::synth) fn restrain(&mut self, budget: &Budget) -> Result<(), Stop> {
        if matches!(self.restraint, Restraint::Unsought) {
            self.restraint = self.find_restraint(&Tricks::of(&self.referee, budget)?, budget)?;
        }
        Ok(())
    }

    fn find_restraint(&self, tricks: &Tricks, budget: &Budget) -> Result<Restraint, Stop> {
        let possible = tricks.possible();
        let is_lost = self.recall(&self.referee.start()).is_some_and(|it| it.threat.is_some());
        let attempts: &[&[Escape]] = match possible.len() {
            0 => return Ok(Restraint::Needless),
            _ if is_lost => &[],
            1 => &[&possible],
            _ => &[&possible, &[Escape::NeverCritical], &[Escape::NoInput]],
        };
        for &avoided in attempts {
            budget.report("looking for a win that is not hollow");
            let part = Part::without(tricks, avoided, budget)?;
            if self.safe_edges().is_some_and(|safe| part.has_all(safe))
                && part.open_choices(budget)?.is_empty()
            {
                return Ok(if avoided == possible { Restraint::Needless } else { Restraint::None });
            }
            let limited = budget.with_work(TRICK_SEARCH_WORK, Stop::Effort);
            let may_not_end = open_question(&self.referee.problem).is_some();
            match self.search_part(&part, if may_not_end { &limited } else { budget }, &limited) {
                Ok(Some(solution)) => {
                    let is_complete = avoided == possible;
                    return Ok(Restraint::Found { solution: Box::new(solution), is_complete });
                }
                // A search that gives up leaves her the trick, which is then reported.
                Ok(None) | Err(_) => budget.check()?,
            }
        }
        Ok(Restraint::None)
    }

    /// `first` is for the shortest ways, and `rest` for all that follows.
    fn search_part(
        &self,
        part: &Part,
        first: &Budget,
        rest: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let choices = part.open_choices(first)?;
        let Some(&choice) = choices.first() else { return self.won_within(&part.arena, first) };
        if let Some(solution) = self.won_within(&part.approaching(&choices), first)? {
            return Ok(Some(solution));
        }
        if self.won_within(&part.arena, rest)?.is_none() {
            return Ok(None);
        }
        for answer in part.arena.labels(choice) {
            rest.charge(WORK_PER_STEP)?;
            if let Some(solution) =
                self.search_part(&part.fixing(choice, answer, rest)?, rest, rest)?
            {
                return Ok(Some(solution));
            }
        }
        Ok(None)
    }

    /// The solution in which Eve has only the answers of `part`, if she wins it.
    fn won_within(&self, part: &Arena, budget: &Budget) -> Result<Option<Self>, Stop> {
        let domain = Domain::of_part(self.referee.arena(), part, budget)?;
        let mut solution = Self::with_domain(self.referee.clone(), Some(Arc::new(domain)));
        solution.restraint = Restraint::None;
        if !solution.is_realizable(budget)? {
            return Ok(None);
        }
        solution.settle_advice(budget)?;
        Ok(Some(solution))
    }
}
