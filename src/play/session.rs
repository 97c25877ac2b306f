//! A play against the autoplayer on one thread, for scripts and for the library.

use super::limits::{MOST_GIBIBYTES, MOST_MOVES};
use super::{Autoplayer, Choice, EvePlayer, Gauges, History, Line, NodeId, ReplayError, assumed};
use crate::model::text::{quoted, suggestion};
use crate::model::{Budget, Folded, LabelId, Player, Stop};
use crate::referee::Ending;
use crate::synth::Solution;

/// Why a move was not made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MoveError {
    #[error("{turn} has no move {} here; {advice}", quoted(.name))]
    Illegal { turn: Player, name: String, advice: String },
    /// The assumptions of a contract rule the input out. The text names the one that does.
    #[error("{0}")]
    NotAllowed(String),
    #[error("the play has ended")]
    Ended,
    #[error("the play has reached its limit of {MOST_MOVES} moves or {MOST_GIBIBYTES} GiB")]
    Full,
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// One play that only goes forward. Either side is moved by name or by the autoplayer.
pub struct Session {
    pub history: History,
    pub autoplayer: Autoplayer,
    /// The history up to its cursor, kept so that no move has to copy it.
    line: Line,
}

impl Session {
    pub fn new(solution: Solution) -> Self {
        let history = History::new(solution.referee.clone());
        Self { line: history.line_to(0), history, autoplayer: Autoplayer::new(solution) }
    }

    /// The moves so far.
    pub fn line(&self) -> &Line {
        &self.line
    }

    fn check_open(&self) -> Result<(), MoveError> {
        if self.history.has_ended() {
            Err(MoveError::Ended)
        } else if self.history.is_full() {
            Err(MoveError::Full)
        } else {
            Ok(())
        }
    }

    fn record(&mut self, label: LabelId, reason: Option<String>) {
        self.history.play(label, reason);
        self.line.push(label, self.history.position().clone());
    }

    /// The names of the legal moves.
    pub fn moves(&self) -> Vec<String> {
        let (referee, position) = (&self.history.referee, self.history.position());
        let name = |label| referee.move_name(position, label).into_owned();
        referee.moves(position).into_iter().map(name).collect()
    }

    /// Makes the move with this name.
    pub fn play(&mut self, name: &str) -> Result<(), MoveError> {
        self.check_open()?;
        let position = self.history.position();
        let Some(label) = self.history.referee.find_move(position, name) else {
            if let Some(refusal) = assumed::refusal_of(&self.history.referee, position, name) {
                return Err(MoveError::NotAllowed(refusal));
            }
            let advice = suggestion(name, self.moves().iter().map(String::as_str));
            return Err(MoveError::Illegal { turn: position.turn, name: name.to_owned(), advice });
        };
        self.record(label, None);
        Ok(())
    }

    /// Lets the autoplayer move for the side whose turn it is.
    pub fn play_machine(&mut self, budget: &Budget) -> Result<(), MoveError> {
        self.check_open()?;
        let choice = self.autoplayer.choose(&self.line, EvePlayer::StrategyOrMachine, budget)?;
        let Choice { label, reason } = choice.ok_or(MoveError::Ended)?;
        self.record(label, Some(reason));
        Ok(())
    }

    /// Makes the moves `names` for `side`, and lets the autoplayer make all the others.
    pub fn play_as(
        &mut self,
        side: Player,
        names: &[&str],
        budget: &Budget,
    ) -> Result<(), MoveError> {
        for name in names {
            if !self.autoplay_until(side, budget)? {
                return Ok(());
            }
            self.play(name)?;
        }
        self.autoplay_until(side, budget)?;
        Ok(())
    }

    /// Makes `count` moves for `side`, each drawn from those that have an edge and keep the input in
    /// the domain. The autoplayer makes all the others.
    pub fn play_at_random(
        &mut self,
        side: Player,
        count: usize,
        seed: u64,
        budget: &Budget,
    ) -> Result<(), MoveError> {
        let (referee, mut rng) = (self.history.referee.clone(), fastrand::Rng::with_seed(seed));
        for _ in 0..count {
            if !self.autoplay_until(side, budget)? {
                return Ok(());
            }
            self.check_open()?;
            let position = self.history.position();
            let mut moves = referee.moves(position);
            moves.retain(|&it| referee.step(position, it).is_some());
            rng.shuffle(&mut moves);
            let stays = |&&label: &&LabelId| {
                !matches!(referee.ending(&referee.after(position, label)), Some(Ending::LeftDomain))
            };
            let Some(&label) = moves.iter().find(stays).or(moves.first()) else { return Ok(()) };
            self.record(label, None);
        }
        self.autoplay_until(side, budget).map(drop)
    }

    /// Returns false if the autoplayer would keep the turn for ever, as it can in a game.
    fn autoplay_until(&mut self, side: Player, budget: &Budget) -> Result<bool, MoveError> {
        let vertices = self.history.referee.arena().vertex_count();
        let mut in_a_row = 0;
        while self.line.end().turn != side {
            budget.check()?;
            in_a_row += 1;
            // The play has then closed a loop, and only a winning Adam gains by repeating it.
            if in_a_row > vertices
                && self.autoplayer.solution_mut().judge(self.line.end(), budget)?.winner()
                    == Player::Eve
            {
                return Ok(false);
            }
            self.play_machine(budget)?;
        }
        Ok(true)
    }

    /// Lets the autoplayer play both sides to the end, and returns the winner.
    #[cfg(test)]
    pub fn play_out(&mut self, budget: &Budget) -> Result<Player, MoveError> {
        loop {
            if let Some(winner) = self.history.winner() {
                return Ok(winner);
            }
            budget.check()?;
            self.play_machine(budget)?;
        }
    }

    /// Plays `names` from the start as far as they fit.
    pub fn replay(
        &mut self,
        names: &Folded<String>,
        budget: &Budget,
    ) -> Result<Option<ReplayError>, Stop> {
        let outcome = self.history.replay(names, budget);
        self.line = self.history.line_to(self.history.cursor());
        outcome
    }

    /// The gauges at this node of the history.
    pub fn gauges(&self, id: NodeId) -> Gauges {
        self.autoplayer.gauges(&self.history.node(id).position)
    }
}
