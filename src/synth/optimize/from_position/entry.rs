//! Averages and ratios from a position. The play so far becomes a way into the game on which
//! nobody has a choice and nothing is critical, and the best bound is that of its first vertex.

use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, Extended, IdVec, LabelId, Number, Player, Quantity, Stake,
    Stop, Vertex, VertexId,
};
use crate::referee::{Position, Referee};
use crate::solve::average;
use crate::solve::bound::Bracket;
use crate::solve::parametric::{self, Family, Line};
use crate::synth::reduce::single_run::safe_part;
use crate::synth::reduce::work::Work;
use crate::synth::solution::Solution;

/// The highest average that Eve keeps with perfect information. She must be able to stay accepted.
pub fn highest_average(
    solution: &Solution,
    position: &Position,
    budget: &Budget,
) -> Result<Extended, Stop> {
    let run = position.run().expect("a run that can be accepted is alive");
    let arena = safe_part(solution.referee.model(), solution.domain.as_deref());
    let steps = usize::try_from(position.clock.steps).map_err(|_| Stop::Size)?;
    let (arena, start) = with_entry(&arena, run.at, steps, &run.total.reduced());
    Ok(average::values(&arena, &[start], budget)?.remove(0))
}

/// The least ratio or average regret that Eve keeps. `work` must be whole.
pub fn least_room(
    work: &Work,
    referee: &Referee,
    quantity: Quantity,
    position: &Position,
    budget: &Budget,
) -> Result<Extended, Stop> {
    let own = position.run().expect("a run that can be accepted is alive");
    let (vertex, base) = work.place(referee, position).ok_or(Stop::Overflow)?;
    let rules = referee.problem.rules_for_one_and_two(quantity);
    let mut lines: IdVec<_, _> = work.terms.iter().map(|term| term.line(&rules)).collect();
    lines.push(Line::through(rules.map(|rule| {
        let lead = own.total.reduced() * &rule.own_factor - &base * &rule.rival_factor;
        &rule.start + lead + &rule.drift * Number::from(position.clock.steps)
    })));
    let (arena, start) = with_entry(work.game.arena(), vertex, 1, &Number::ZERO);
    let family = Family { arena: &arena, lines, start, credit: Some(Number::ZERO) };
    let least = parametric::least(&family, &Number::ZERO, &mut Bracket::default(), budget)?;
    Ok(least.x.map_or(Extended::PlusInfinity, Extended::Finite))
}

/// `arena` with a path of `steps` steps to `end`, and the path's start. Its last step weighs
/// `total`, which is the first new entry in the table of weights, and the others weigh nothing.
fn with_entry(arena: &Arena, end: VertexId, steps: usize, total: &Number) -> (Arena, VertexId) {
    let mut builder =
        ArenaBuilder::with_capacity(arena.vertex_count() + steps, arena.edge_count() + steps);
    for vertex in arena.vertices() {
        builder.add_vertex(arena.vertex(vertex));
        for &edge in arena.edges(vertex) {
            builder.add_edge(edge);
        }
    }
    let mut weights = arena.weights().clone();
    let (mut weight, mut start) = (weights.push(total.clone()), end);
    for step in 0..steps {
        if step == 1 {
            weight = weights.push(Number::ZERO);
        }
        let before =
            builder.add_vertex(Vertex { owner: Player::Adam, stake: Stake::Plain, timed: true });
        builder.add_edge(Edge { label: LabelId(0), weight, to: start });
        start = before;
    }
    (builder.finish(weights), start)
}
