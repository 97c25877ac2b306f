//! The best runs on an input, with lower bounds on their slacks in machine integers.
//!
//! With hindsight Eve is her own best rival, so a step adds `gain(w, w)` to her slack. That grows
//! with w for all objectives that are searched here, so the best run has the highest slack. Every
//! rounding, cap and dropped run only lowers a slack. An input that does not look poor here is
//! therefore not poor, and one that does may or may not be.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use crate::model::number::{abs, common_denominator};
use crate::model::{EdgeId, IdVec, LabelId, Number, Stop, VertexId, WeightId};
use crate::referee::Referee;

/// Scaled slacks stay within this many bits, and each side of a discount within half as many.
const SLACK_BITS: usize = 60;
/// At each level of precision, the window grows this many times, and so does a discount's grid.
const LEVEL_FACTOR: usize = 4;

/// Where an input has led.
#[derive(Clone)]
pub struct Runs {
    /// The live states that some outputs reach, one for each set of twins. They tell the domain.
    pub reached: Vec<VertexId>,
    /// For some of the states, a slack that a run to it has at least. Sorted by state.
    pub slacks: Vec<(VertexId, i64)>,
}

impl Runs {
    /// Whether each run here is matched in `other` by one with no less slack. If both reach the
    /// same states, every continuation that is poor after `other` then looks poor after this.
    pub fn is_below(&self, other: &Self) -> bool {
        let mut others = other.slacks.iter();
        self.slacks.iter().all(|&(state, slack)| {
            let matched = others.find(|(at, _)| *at >= state);
            matched.is_some_and(|&(at, more)| at == state && more >= slack)
        })
    }
}

/// How slacks move, in multiples of `1 / scale`.
pub struct ScaledSlacks<'a> {
    referee: &'a Referee,
    scale: UBig,
    gains: IdVec<WeightId, i64>,
    /// One over the discount, as its numerator and denominator.
    growth: Option<(i128, i128)>,
    /// Higher slacks are cut down to this, and runs with less than minus this are dropped.
    window: i64,
}

impl<'a> ScaledSlacks<'a> {
    /// Higher levels lose less. `None` gives the widest window, for following single inputs.
    pub fn new(referee: &'a Referee, level: Option<usize>) -> Result<Self, Stop> {
        const FINE_LEVEL: usize = 10;
        let rule = &referee.rule;
        let gains: Vec<_> = referee.arena().weights().iter().map(|w| rule.gain(w, w)).collect();
        let precision = UBig::from(LEVEL_FACTOR).pow(level.unwrap_or(FINE_LEVEL));
        let mut scale = common_denominator(gains.iter().chain([&rule.start]));
        let heaviest = gains.iter().map(abs).max().unwrap_or_default();
        let mut reach = heaviest * Number::from(LEVEL_FACTOR) + abs(&rule.start);
        let mut growth = None;
        match &rule.growth {
            None => reach *= Number::from(precision),
            Some(factor) => {
                let (above, below) = (factor.numerator(), IBig::from(factor.denominator().clone()));
                if above.bit_len() > SLACK_BITS / 2 {
                    return Err(Stop::Overflow);
                }
                growth = Some((small(above)?.into(), small(&below)?.into()));
                // A slack beyond heaviest / (growth - 1) never comes back, in either direction.
                reach += &reach / (factor - Number::ONE);
                // A strict bound can be a limit: the slack then stands still on a loop of two
                // steps, at a multiple of 1 / (above^2 - below^2), and must not be rounded.
                scale *= precision * (above.sqr() - below.sqr());
            }
        }
        let window = match level {
            Some(_) => small(&(reach * &scale).ceil())?.max(1),
            None => 1 << SLACK_BITS,
        };
        let scaled = |gain: &Number| small(&(gain * &scale).floor());
        let gains = gains.iter().map(scaled).collect::<Result<Vec<_>, _>>()?.into();
        small(&(&rule.start * &scale).floor())?;
        Ok(Self { referee, scale, gains, growth, window })
    }

    /// The runs on the empty word.
    pub fn start(&self) -> Runs {
        let initial = self.referee.model().initial;
        let slack = i64::try_from((&self.referee.rule.start * &self.scale).floor());
        Runs {
            reached: vec![self.referee.twin(initial)],
            slacks: slack.into_iter().map(|slack| (initial, slack)).collect(),
        }
    }

    /// The least scaled slack that is at least `slack`, or above it if `strict`.
    pub fn reaching(&self, slack: &Number, strict: bool) -> Option<i64> {
        let scaled = slack * &self.scale;
        small(&if strict { scaled.floor() + 1 } else { scaled.ceil() }).ok()
    }

    /// Slack and gain have at most 60 bits and the growth 30, so this stays far within 128 bits,
    /// and the result within the window.
    fn along(&self, from: VertexId, edge: EdgeId, slack: i64) -> Option<i64> {
        let arena = self.referee.arena();
        if !arena.vertex(from).timed {
            return Some(slack);
        }
        let mut next = i128::from(slack);
        if let Some((above, below)) = self.growth {
            next = (next * above).div_euclid(below);
        }
        next += i128::from(self.gains[arena.edge(edge).weight]);
        let window = i128::from(self.window);
        if next < -window { None } else { i64::try_from(next.min(window)).ok() }
    }

    /// The runs after one more round.
    pub fn after(&self, runs: &Runs, input: LabelId) -> Runs {
        let (referee, arena) = (self.referee, self.referee.arena());
        let mut reached = Vec::new();
        for first in runs.reached.iter().filter_map(|&state| arena.edge_on(state, input)) {
            let targets = arena.edges(arena.edge(first).to).iter().map(|edge| edge.to);
            reached.extend(targets.filter(|&to| referee.is_live(to)).map(|to| referee.twin(to)));
        }
        reached.sort_unstable();
        reached.dedup();
        let mut slacks = Vec::new();
        for &(state, slack) in &runs.slacks {
            let Some(first) = arena.edge_on(state, input) else { continue };
            let Some(slack) = self.along(state, first, slack) else { continue };
            let middle = arena.edge(first).to;
            for second in arena.edge_ids(middle) {
                let to = arena.edge(second).to;
                if referee.is_live(to)
                    && let Some(slack) = self.along(middle, second, slack)
                {
                    slacks.push((to, slack));
                }
            }
        }
        slacks.sort_unstable_by_key(|&(state, slack)| (state, -slack));
        slacks.dedup_by_key(|(state, _)| *state);
        Runs { reached, slacks }
    }

    pub fn is_in_domain(&self, runs: &Runs) -> bool {
        runs.reached.iter().any(|&state| self.referee.arena().is_critical(state))
    }

    /// Whether the input, which is not empty, is in the domain and no run is known to be enough.
    pub fn looks_poor(&self, runs: &Runs) -> bool {
        let least = i64::from(self.referee.rule.strict);
        let is_enough = |&(state, slack): &(VertexId, i64)| {
            slack >= least && self.referee.arena().is_critical(state)
        };
        self.is_in_domain(runs) && !runs.slacks.iter().any(is_enough)
    }
}

fn small(number: &IBig) -> Result<i64, Stop> {
    match i64::try_from(number) {
        Ok(small) if small.unsigned_abs() <= 1 << SLACK_BITS => Ok(small),
        _ => Err(Stop::Overflow),
    }
}
