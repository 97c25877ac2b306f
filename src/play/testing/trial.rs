//! One play against a controller, judged by the referee and by the solved game.

use std::sync::Arc;

use super::program::{Mishap, Program};
use crate::model::number::abs;
use crate::model::{Budget, Folded, LabelId, Number, Player, Stop};
use crate::referee::{Position, Referee};
use crate::synth::Solution;

/// Adam gets this many rounds to finish a play that he has won.
const LONGEST_ATTACK: usize = 100_000;
/// Under a discount the fractions grow with each round, so plays must stay short.
const LONGEST_DISCOUNTED_PLAY: usize = 300;
/// The usual credit exceeds the least by this many of the largest steps, so that a controller
/// that keeps the rate is seldom blamed.
const STEPS_OF_CREDIT: u8 = 100;

/// Says who wins a position.
pub struct Judge<'a> {
    pub referee: Arc<Referee>,
    pub solution: &'a mut Solution,
    /// Under `rate`: how far the sum may fall behind at a critical moment.
    pub credit: Option<Number>,
    pub budget: &'a Budget,
}

/// The first move after which Adam wins.
#[derive(Clone, Copy, Debug)]
pub struct Blunder {
    /// From 1.
    pub round: usize,
    /// An answer that would have kept the win.
    pub better: Option<LabelId>,
}

/// A play so far. It is at the end of a round, unless a mishap has ended it.
#[derive(Clone)]
pub struct Trial {
    pub moves: Vec<LabelId>,
    pub position: Position,
    /// Whether Adam is known to win from here.
    pub is_lost: bool,
    pub blunder: Option<Blunder>,
    pub mishap: Option<Mishap>,
}

impl<'a> Judge<'a> {
    /// Under `rate`, `credit` replaces the usual one.
    pub fn new(
        solution: &'a mut Solution,
        credit: Option<Number>,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let referee = solution.referee.clone();
        solution.winner(budget)?;
        let mut judged = None;
        if let Some(rate) = referee.problem.goal.objective.rate() {
            let least = solution.least_credit(&referee.start(), budget)?.unwrap_or_default();
            let steps = referee.arena().weights().iter().map(|weight| abs(&(weight - rate)));
            judged = credit
                .or(Some(least + steps.max().unwrap_or_default() * Number::from(STEPS_OF_CREDIT)));
        }
        Ok(Self { referee, solution, credit: judged, budget })
    }

    /// The most rounds that a play should have.
    pub fn longest_play(&self) -> usize {
        if self.referee.rule.growth.is_some() { LONGEST_DISCOUNTED_PLAY } else { LONGEST_ATTACK }
    }

    /// How far the sum is behind the rate at `position`, if that is critical and the credit too little.
    pub fn overdraft(&self, position: &Position) -> Option<Number> {
        let credit = self.credit.as_ref().filter(|_| self.referee.is_critical(position))?;
        let (_, slack) = self.referee.slacks(position).into_iter().next()?;
        Some(-slack).filter(|used| used > credit)
    }

    /// `None` unless Adam is known to win, and then his move if he needs a certain one.
    fn attack(&mut self, position: &Position) -> Option<Option<LabelId>> {
        let is_open = !self.solution.is_doomed(position) && self.referee.ending(position).is_none();
        if let Some(credit) = self.credit.as_ref().filter(|_| is_open) {
            return self.solution.attack_on_credit(position, credit);
        }
        let judgement = self.solution.judge(position, self.budget).ok()?;
        (judgement.winner() == Player::Adam).then_some(judgement.advice)
    }

    pub fn start(&mut self) -> Trial {
        let position = self.referee.start();
        let is_lost = self.attack(&position).is_some();
        Trial { moves: Vec::new(), position, is_lost, blunder: None, mishap: None }
    }

    /// The inputs that Eve's run can follow, and after which something is still asked of her.
    pub fn inputs(&self, position: &Position) -> Vec<LabelId> {
        let (referee, is_contract) = (&self.referee, self.referee.model().kind.is_contract());
        let edges = position.at().into_iter().flat_map(|at| referee.arena().edges(at));
        edges
            .filter(|edge| is_contract || referee.is_live(edge.to))
            .map(|edge| edge.label)
            .collect()
    }

    /// Whether no round can follow.
    pub fn is_over(&self, trial: &Trial) -> bool {
        trial.mishap.is_some()
            || self.referee.ending(&trial.position).is_some()
            || self.overdraft(&trial.position).is_some()
    }

    /// Adam's move in a trial that he has won and that is not over.
    pub fn winning_input(&mut self, trial: &Trial) -> Option<LabelId> {
        let advice = self.attack(&trial.position)?;
        advice.or_else(|| self.referee.distinct_moves(&trial.position).first().copied())
    }

    /// Adds a round in which the controller gives this `answer` to `input`.
    pub fn add_round(&mut self, trial: &mut Trial, input: LabelId, answer: Result<String, Mishap>) {
        let (referee, asked) = (self.referee.clone(), self.referee.after(&trial.position, input));
        trial.moves.push(input);
        let output = answer
            .and_then(|name| referee.find_move(&asked, &name).ok_or(Mishap::UnknownLetter(name)));
        let output = match output {
            Ok(output) => output,
            Err(mishap) => {
                return (trial.position, trial.is_lost, trial.mishap) = (asked, true, Some(mishap));
            }
        };
        trial.moves.push(output);
        trial.position = referee.after(&asked, output);
        if !trial.is_lost && self.attack(&trial.position).is_some() {
            let advised = self.solution.judge(&asked, self.budget).ok().and_then(|it| it.advice);
            let mut answers = advised.into_iter().chain(referee.moves(&asked));
            let better = answers.find(|&it| self.is_won(&referee.after(&asked, it)));
            (trial.is_lost, trial.blunder) =
                (true, Some(Blunder { round: trial.rounds(), better }));
        }
    }

    fn is_won(&mut self, position: &Position) -> bool {
        self.solution.judge(position, self.budget).is_ok_and(|it| it.winner() == Player::Eve)
            && self.attack(position).is_none()
    }

    /// The same with the answer of `program`.
    pub fn ask(&mut self, trial: &mut Trial, input: LabelId, program: &mut Program) {
        let answer = program.answer(&self.referee.model().labels[input]);
        self.add_round(trial, input, answer);
    }

    /// Lets Adam go on with a trial that he has won, for at most `rounds` rounds in all.
    pub fn finish(
        &mut self,
        trial: &mut Trial,
        rounds: usize,
        mut answer: impl FnMut(&str) -> Result<String, Mishap>,
    ) {
        while trial.is_lost
            && !self.is_over(trial)
            && trial.rounds() < rounds
            && self.budget.check().is_ok()
        {
            let Some(input) = self.winning_input(trial) else { return };
            let answer = answer(&self.referee.model().labels[input]);
            self.add_round(trial, input, answer);
        }
    }
}

impl Trial {
    pub fn rounds(&self) -> usize {
        self.moves.len().div_ceil(2)
    }

    pub fn inputs(&self) -> Vec<LabelId> {
        self.moves.iter().copied().step_by(2).collect()
    }

    /// The moves of both players.
    pub fn names(&self, referee: &Referee) -> Folded<String> {
        let rounds: Vec<_> = self.moves.chunks(2).collect();
        let named = |round: &&[LabelId]| {
            round.iter().map(|&it| referee.model().labels[it].to_owned()).collect::<Vec<_>>()
        };
        Folded::from_items(&rounds).flat_map(named)
    }
}
