//! Where a play stands, and the one dispatch from the kind of a model to its rules.

use super::board::{Board, Clock, Run};
use super::contract::Contract;
use super::game::Game;
use super::hidden::Hidden;
use super::place::Place;
use super::words::Words;
use crate::model::number::bit_size;
use crate::model::{Kind, LabelId, Number, Player, VertexId};

/// Up to this many bits, a fraction is reduced about as fast as a run is looked up.
const CHEAP_FRACTION_BITS: usize = 2048;
/// What a position takes before any run is counted.
const POSITION_BYTES: usize = 200;
/// What a run takes before the digits of its total are counted.
const RUN_BYTES: usize = 64;
/// The count of steps stays below this, so that one more lap of a loop cannot overflow it.
const MOST_STEPS: u64 = 1 << 62;

/// Where a play stands. It does not depend on the objective's bound, so solutions for several
/// bounds can judge it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub turn: Player,
    pub clock: Clock,
    pub(super) place: AnyPlace,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnyPlace {
    Words(Words),
    Contract(Contract),
    Game(Game),
    Hidden(Hidden),
}

/// Evaluates `$body` with `$place` bound to the place of whichever kind `$any` holds. `$wrap`,
/// if it is named, turns a place of that kind into an [`AnyPlace`] again.
macro_rules! dispatch {
    ($any:expr, $place:ident => $body:expr) => {
        dispatch!($any, $place, _wrap => $body)
    };
    ($any:expr, $place:ident, $wrap:ident => $body:expr) => {
        match $any {
            AnyPlace::Words($place) => {
                let $wrap = AnyPlace::Words;
                $body
            }
            AnyPlace::Contract($place) => {
                let $wrap = AnyPlace::Contract;
                $body
            }
            AnyPlace::Game($place) => {
                let $wrap = AnyPlace::Game;
                $body
            }
            AnyPlace::Hidden($place) => {
                let $wrap = AnyPlace::Hidden;
                $body
            }
        }
    };
}
pub(super) use dispatch;

impl Position {
    pub(super) fn start(board: &Board, vertex: VertexId) -> Self {
        let place = match board.model().kind {
            Kind::Spec(_) | Kind::Automaton => AnyPlace::Words(Words::start(board, vertex)),
            Kind::Contract(_) => AnyPlace::Contract(Contract::start(board, vertex)),
            Kind::Game => AnyPlace::Game(Game::start(vertex)),
            Kind::Hidden(_) => AnyPlace::Hidden(Hidden::start(vertex)),
        };
        let clock = Clock { steps: 0, factor: Number::ONE };
        Self { turn: board.arena().owner(vertex), clock, place }
    }

    pub(super) fn after(&self, board: &Board, label: LabelId) -> Self {
        let mut clock = self.clock.clone();
        if board.model().kind.is_timed(self.turn) {
            clock.steps += 1;
            if let Some(discount) = board.problem.goal.measure.discount() {
                clock.factor *= discount;
            }
        }
        let place = dispatch!(&self.place, place, wrap => wrap(place.after(board, self.turn, label, &clock)));
        let mut next = Self { turn: self.turn.opponent(), clock, place };
        if let Some(at) = next.at() {
            next.turn = board.arena().owner(at);
        }
        next
    }

    /// Eve's run, or the path of a game's token. `None` once her run had no transition to take.
    pub fn run(&self) -> Option<&Run> {
        dispatch!(&self.place, place => place.run())
    }

    /// The vertex of [`Position::run`].
    pub fn at(&self) -> Option<VertexId> {
        self.run().map(|run| run.at)
    }

    /// The other runs that Eve is judged against, sorted by vertex: her rivals, or the paths that
    /// look the same to her. Empty if the problem has neither.
    pub fn other_runs(&self) -> &[Run] {
        dispatch!(&self.place, place => place.other_runs())
    }

    fn words(&self) -> Option<&Words> {
        match &self.place {
            AnyPlace::Words(words) => Some(words),
            AnyPlace::Contract(_) | AnyPlace::Game(_) | AnyPlace::Hidden(_) => None,
        }
    }

    /// The live states that some outputs reach on the input so far. One may stand for its twins.
    /// A game or a contract has none, as they do not decide what Eve must serve.
    pub fn reached(&self) -> impl Iterator<Item = VertexId> + Clone {
        self.words().into_iter().flat_map(Words::reached)
    }

    /// Whether no word of a specification's domain starts with the input so far.
    pub fn has_left_domain(&self) -> bool {
        self.words().is_some_and(|words| words.reached().next().is_none())
    }

    /// The position as if Eve's answers had led to `run`. `None` in a game, which has no input.
    pub fn with_run(&self, run: Run) -> Option<Self> {
        let place = match &self.place {
            AnyPlace::Words(words) => AnyPlace::Words(words.with_run(run)),
            AnyPlace::Contract(contract) => AnyPlace::Contract(contract.with_run(run)),
            AnyPlace::Game(_) | AnyPlace::Hidden(_) => return None,
        };
        Some(Self { turn: self.turn, clock: self.clock.clone(), place })
    }

    /// The position as if Eve had collected `lead` more.
    #[must_use]
    pub fn with_lead(mut self, lead: &Number) -> Self {
        dispatch!(&mut self.place, place => place.give_lead(lead));
        self
    }

    /// Where a play without a discount gets in `laps` more laps of the loop that led here from
    /// `earlier`, if every run gains in each what it gained in that one. `None` if the count of
    /// steps would get too large.
    pub fn extrapolated(&self, earlier: &Self, laps: u64) -> Option<Self> {
        let lap = self.clock.steps - earlier.clock.steps;
        let mut later = self.clone();
        later.clock.steps = lap.checked_mul(laps)?.checked_add(self.clock.steps)?;
        match (&mut later.place, &earlier.place) {
            (AnyPlace::Words(now), AnyPlace::Words(then)) => now.repeat_gains(then, laps),
            (AnyPlace::Contract(now), AnyPlace::Contract(then)) => now.repeat_gains(then, laps),
            (AnyPlace::Game(now), AnyPlace::Game(then)) => now.repeat_gains(then, laps),
            (AnyPlace::Hidden(now), AnyPlace::Hidden(then)) => now.repeat_gains(then, laps),
            _ => return None,
        }
        (later.clock.steps < MOST_STEPS).then_some(later)
    }

    /// How many runs or states a move has to extend, beside Eve's own.
    pub fn width(&self) -> usize {
        dispatch!(&self.place, place => place.width())
    }

    /// Roughly the microseconds that a move from here takes, or a reading of the gauges.
    pub fn move_effort(&self) -> usize {
        (1 + self.width()) * (1 + bit_size(&self.clock.factor) / CHEAP_FRACTION_BITS)
    }

    /// The same with the slacks in lowest terms, as searches need them. Reducing is quadratic.
    pub fn effort(&self) -> usize {
        (1 + self.width()) * (1 + (bit_size(&self.clock.factor) / CHEAP_FRACTION_BITS).pow(2))
    }

    /// Roughly the memory that this position takes. A total has as many digits as the factor.
    pub fn bytes(&self) -> usize {
        POSITION_BYTES + (2 + self.width()) * (RUN_BYTES + bit_size(&self.clock.factor) / 8)
    }
}
