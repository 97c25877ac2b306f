//! The numbers that describe a moment of a play.

use num_rational::BigRational;

use crate::check::rational;
use crate::play::{self, Scale};
use crate::referee::Referee;

/// How Eve stands at one moment of a play. See [`Game::gauges`](crate::Game::gauges).
///
/// The measure decides whether there is an energy or a relative gap. Either is taken against the
/// rival run, or the hidden path, that is most dangerous to Eve. There is neither if the objective
/// is `boolean`, if her run is dead, or if no rival is left to compare with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gauges {
    /// Under `sum` and `avg`: how far Eve is above the bound. Under `rate` it starts at 0, and
    /// what it is below 0 is the credit that she has used.
    pub energy: Option<BigRational>,
    /// Under `dsum`: how far she is below the bound, in the discounted weights of this step.
    pub relative_gap: Option<BigRational>,
    /// Whether the objective must hold now.
    pub is_critical: bool,
    /// Whether some outputs make the input so far accepted. `None` in a game, which has no input,
    /// and in a contract, whose plays never leave its assumptions.
    pub is_in_domain: Option<bool>,
    /// The best value that any outputs reach on this input, if it is in the domain and the
    /// objective compares Eve with them.
    pub best: Option<BigRational>,
}

impl Gauges {
    pub(super) fn new(gauges: &play::Gauges, referee: &Referee) -> Self {
        let scale = Scale::of(referee);
        let reading = gauges.slack.as_ref().map(|slack| rational(&scale.reading(slack).reduced()));
        let (energy, relative_gap) = match scale {
            Scale::Energy => (reading, None),
            Scale::RelativeGap => (None, reading),
        };
        let (is_critical, is_in_domain) = (gauges.is_critical, gauges.is_in_domain);
        let best = gauges.best.as_ref().map(|best| rational(&best.reduced()));
        Self { energy, relative_gap, is_critical, is_in_domain, best }
    }
}
