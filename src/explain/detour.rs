//! Why Eve cannot leave a play that is too dear: the other answers let Adam break the contract.

use super::fatal;
use super::plays::Replies;
use super::story::Story;
use crate::model::{Budget, LabelId, Objective, Stop};
use crate::synth::Solution;

/// A round of the story in which some answers are unsafe, though they break nothing at once.
#[derive(Clone, Debug)]
pub struct Detour {
    /// From 1.
    pub round: usize,
    pub answers: Vec<LabelId>,
    /// What follows the first of them.
    pub story: Story,
}

/// The first such round in the lap of `story`. `solution` is of a contract that Eve can keep safe.
pub fn find(
    solution: &Solution,
    story: Option<&Story>,
    budget: &Budget,
) -> Result<Option<Detour>, Stop> {
    let doomed = solution.domain().and_then(|domain| domain.doomed_vertices());
    let (Some(doomed), Some(lap)) = (doomed, story.and_then(|story| story.lap.as_ref())) else {
        return Ok(None);
    };
    let (model, arena) = (solution.referee.model(), solution.referee.arena());
    let (labels, mut at, mut moves) = (model.labels.lookup(), model.initial, Vec::new());
    for name in lap.moves.prefix.iter().chain(&lap.moves.cycle) {
        let is_unsafe = |to| doomed.contains(to) && !arena.is_fatal(to);
        let edges: Vec<_> = arena.edges(at).iter().filter(|edge| is_unsafe(edge.to)).collect();
        if let Some(first) = edges.first().filter(|_| moves.len() >= lap.moves.prefix.len()) {
            moves.push(first.label);
            let (round, problem) = (moves.len() / 2, &solution.referee.problem);
            let referee = solution.referee.variant(problem.with_objective(Objective::Boolean));
            let replies = Replies::new(arena, doomed, budget)?;
            let story = fatal::holding_out(&replies, (moves, first.to), &referee, doomed, budget)?;
            return Ok(Some(Detour {
                round,
                answers: edges.iter().map(|it| it.label).collect(),
                story,
            }));
        }
        let label = labels[name.as_str()];
        at = arena.edge(arena.edge_on(at, label).expect("the lap is confirmed")).to;
        moves.push(label);
    }
    Ok(None)
}
