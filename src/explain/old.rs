//! The earlier signatures, until their callers have moved.

use super::explanation::{Explanation, OldCause};
use super::repair::Origin;
use crate::model::{Budget, LabelId, Lasso, Model, Number, Problem, Search, Stop};
use crate::synth::Solution;

pub fn explain(
    solution: &mut Solution,
    origin: Option<&Origin>,
    budget: &Budget,
    show: &mut dyn FnMut(&Explanation),
) -> Result<Explanation, Stop> {
    let found = super::parts::explain(solution, origin, budget, show)?;
    let cause = found.cause_kind().zip(found.cause_text(&solution.referee.problem));
    Ok(Explanation { cause: cause.map(|(kind, text)| OldCause { kind, text }), ..found })
}

impl Explanation {
    pub fn summary(&self, _: &Model) -> Option<String> {
        self.cause.as_ref().map(|cause| cause.text.clone())
    }
}

pub struct Story {
    pub lap: Option<Lap>,
}

pub struct Lap {
    pub prefix: Vec<String>,
    pub moves: Vec<String>,
    pub weight: Number,
    pub rivals_weight: Option<Number>,
}

pub fn forcing_loop(problem: &Problem, lasso: &Lasso<LabelId>, budget: &Budget) -> Search<Story> {
    let story = |lap: super::Lap| {
        let super::Lap { moves, weight, rivals_weight, .. } = lap;
        Story { lap: Some(Lap { prefix: moves.prefix, moves: moves.cycle, weight, rivals_weight }) }
    };
    let found = super::forcing_lap(problem, lasso, budget).into_result();
    Search::exhaustive(found.map(|lap| lap.map(story)))
}
