//! The earlier signatures, until their callers have moved.

use crate::model::{Budget, LabelId, Lasso, Number, Problem, Search};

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
