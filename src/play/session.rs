//! A play against the machine on one thread, for scripts and for the library.

use std::time::Duration;

use super::{Choice, Gauges, History, Machine, Misfit, NodeId};
use crate::model::text::{quoted, suggestion};
use crate::model::{Budget, Folded, LabelId, Player, Problem, Stop};
use crate::synth::{Solution, optimize};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MoveError {
    #[error("{turn} has no move {} here; {advice}", quoted(.name))]
    Illegal { turn: Player, name: String, advice: String },
    #[error("the play has ended")]
    Ended,
    #[error("the play has reached its limit of {} moves or 1 GiB", History::MOST_MOVES)]
    Full,
    #[error(transparent)]
    Stopped(#[from] Stop),
}

pub struct Session {
    pub history: History,
    pub machine: Machine,
    labels: Vec<LabelId>,
    has_sought_guide: bool,
}

/// How long a losing Eve looks for the tightest bound that she can keep.
const GUIDE_TIME: Duration = Duration::from_secs(2);

impl Session {
    pub fn new(solution: Solution) -> Self {
        let history = History::new(solution.referee.clone());
        Self {
            history,
            machine: Machine::new(solution),
            labels: Vec::new(),
            has_sought_guide: false,
        }
    }

    fn check_open(&self) -> Result<(), MoveError> {
        match () {
            () if self.history.has_ended() => Err(MoveError::Ended),
            () if self.history.is_full() => Err(MoveError::Full),
            () => Ok(()),
        }
    }

    /// The names of the legal moves.
    pub fn moves(&self) -> Vec<String> {
        let (referee, position) = (&self.history.referee, self.history.position());
        referee
            .moves(position)
            .into_iter()
            .map(|label| referee.move_name(position, label).into_owned())
            .collect()
    }

    pub fn play(&mut self, name: &str) -> Result<(), MoveError> {
        self.check_open()?;
        let position = self.history.position();
        let label = self.history.referee.find_move(position, name).ok_or_else(|| {
            let advice = suggestion(name, self.moves().iter().map(String::as_str));
            MoveError::Illegal { turn: position.turn, name: name.to_owned(), advice }
        })?;
        self.history.play(label);
        self.labels.push(label);
        Ok(())
    }

    /// Lets the machine move for the side whose turn it is.
    pub fn play_machine(&mut self, budget: &Budget) -> Result<(), MoveError> {
        self.check_open()?;
        let position = self.history.position().clone();
        if position.turn == Player::Eve
            && !std::mem::replace(&mut self.has_sought_guide, true)
            && self.machine.solution.winner(budget)? == Player::Adam
        {
            self.machine.guide = guide(&self.history.referee.problem, &budget.share(2, GUIDE_TIME));
        }
        let Choice { label, reason } =
            self.machine.choose(&self.labels, &position, budget)?.ok_or(MoveError::Ended)?;
        self.history.play(label);
        self.labels.push(label);
        self.history.node_mut(self.history.current()).reason = Some(reason);
        Ok(())
    }

    /// Lets the machine play both sides to the end, and returns the winner.
    pub fn play_out(&mut self, budget: &Budget) -> Result<Player, MoveError> {
        loop {
            if let Some(ending) = self.history.referee.ending(self.history.position()) {
                return Ok(ending.winner());
            }
            budget.check()?;
            self.play_machine(budget)?;
        }
    }

    pub fn replay(&mut self, moves: &Folded<String>) -> Option<Misfit> {
        let misfit = self.history.replay(moves);
        self.labels = self.history.labels(self.history.cursor());
        misfit
    }

    pub fn gauges(&self, id: NodeId) -> Gauges {
        let position = &self.history.node(id).position;
        Gauges::read(&self.history.referee, position, &self.machine.solution.needs(position))
    }
}

fn guide(problem: &Problem, budget: &Budget) -> Option<Solution> {
    let kept = optimize(problem, problem.goal.objective.quantity()?, &budget.share(2, GUIDE_TIME))
        .kept()?
        .clone();
    Solution::won(&problem.with_objective(kept), budget).ok()?
}
