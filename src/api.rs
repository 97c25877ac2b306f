//! The library's public face. It is small because it must keep working in every later release.

use std::path::Path;
use std::time::Duration;

use num_rational::BigRational;

use crate::format::{self, Source, export};
use crate::model::{self, Budget, Player, Stop};
use crate::play::{MoveError, Session};
use crate::synth::Solution;

/// Why a call failed. Each variant holds a message for people.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model or an option could not be read or understood.
    #[error("{0}")]
    Input(String),
    /// The move cannot be made.
    #[error("{0}")]
    Move(String),
    /// The search ran out of time, memory or effort, so the answer is unknown.
    #[error("{0}")]
    Unknown(String),
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::Unknown(stop.to_string())
    }
}

fn move_error(error: MoveError) -> Error {
    if let MoveError::Stopped(stop) = error { stop.into() } else { Error::Move(error.to_string()) }
}

/// Overrides and limits, written as on the command line.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    reading: format::Options,
    timeout: Option<Duration>,
}

impl Options {
    /// Uses this measure: `sum`, `avg` or `dsum`.
    pub fn measure(mut self, measure: &str) -> Self {
        self.reading.measure = Some(measure.to_owned());
        self
    }

    /// Uses this discount, such as `9/10`.
    pub fn discount(mut self, discount: &str) -> Self {
        self.reading.discount = Some(discount.to_owned());
        self
    }

    /// Uses this objective, such as `regret <= 4`.
    pub fn objective(mut self, objective: &str) -> Self {
        self.reading.objective = Some(objective.to_owned());
        self
    }

    /// Sets a parameter of a specification with rules.
    pub fn set(mut self, name: &str, value: &str) -> Self {
        self.reading.settings.push(format!("{name}={value}"));
        self
    }

    /// Limits the time of each call that searches.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }
}

fn budget(timeout: Option<Duration>) -> Budget {
    Budget::new(timeout, Budget::DEFAULT_MEBIBYTES)
}

/// A specification, game or automaton with its measure and objective.
#[derive(Clone, Debug)]
pub struct Problem {
    problem: model::Problem,
    timeout: Option<Duration>,
}

/// Whether Eve can meet the objective against every Adam.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// She can.
    Realizable,
    /// She cannot.
    Unrealizable,
}

impl Problem {
    /// Reads a file in any supported format, or the bundled example `@name`.
    pub fn load(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        Self::from_source(Source::read(path.as_ref()), options)
    }

    /// Reads a model from its text.
    pub fn parse(text: &str, options: &Options) -> Result<Self, Error> {
        Self::from_source(Ok(Source::from_text("<text>", text)), options)
    }

    fn from_source(
        source: Result<Source, format::FileError>,
        options: &Options,
    ) -> Result<Self, Error> {
        let loaded = source
            .and_then(|source| format::load(&source, &options.reading, &budget(options.timeout)));
        let problem = loaded.map_err(|error| Error::Input(error.to_string()))?.problem;
        Ok(Self { problem, timeout: options.timeout })
    }

    /// Solves the problem exactly, or fails with [`Error::Unknown`].
    pub fn solve(&self) -> Result<Game, Error> {
        let budget = budget(self.timeout);
        let mut solution = Solution::of(&self.problem, &budget)?;
        let verdict = if solution.winner(&budget)? == Player::Eve {
            Verdict::Realizable
        } else {
            Verdict::Unrealizable
        };
        Ok(Game { session: Session::new(solution), verdict, timeout: self.timeout })
    }
}

/// A solved problem, and one play of it. Either side can be moved by hand or by the machine.
pub struct Game {
    session: Session,
    verdict: Verdict,
    timeout: Option<Duration>,
}

impl Game {
    /// The verdict on the problem. Moves do not change it.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Eve's strategy as the text of a TOML file, if the problem is realizable.
    pub fn strategy(&mut self) -> Result<Option<String>, Error> {
        let strategy = self.session.driver.solution_mut().strategy(&budget(self.timeout))?;
        Ok(strategy.map(|strategy| {
            export::strategy(
                &strategy,
                self.session.history.referee.model(),
                export::FileType::Toml,
                false,
            )
        }))
    }

    /// Whose turn it is.
    pub fn turn(&self) -> Player {
        self.session.history.position().turn
    }

    /// The names of the legal moves. There are none once the play has ended.
    pub fn moves(&self) -> Vec<String> {
        if self.winner().is_some() { Vec::new() } else { self.session.moves() }
    }

    /// Makes the move with this name.
    pub fn play(&mut self, name: &str) -> Result<(), Error> {
        self.session.play(name).map_err(move_error)
    }

    /// Lets the machine move, and returns the name of its move.
    pub fn play_machine(&mut self) -> Result<String, Error> {
        self.session.play_machine(&budget(self.timeout)).map_err(move_error)?;
        let history = &self.session.history;
        Ok(history.move_to(history.current()).map(|(_, name)| name).unwrap_or_default())
    }

    /// The winner of this play, once it has ended.
    pub fn winner(&self) -> Option<Player> {
        let history = &self.session.history;
        history.referee.ending(history.position()).map(|ending| ending.winner())
    }

    /// The value of the play so far, or `None` if Eve's run had no transition to take.
    pub fn value(&self) -> Option<BigRational> {
        self.session.gauges(self.session.history.current()).value?.to_string().parse().ok()
    }
}
