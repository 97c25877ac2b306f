//! Averages and ratios from a position. The play so far becomes a way into the game on which
//! nobody has a choice and nothing is critical, and the best bound is that of its first vertex.

use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, Extended, Goal, IdVec, LabelId, Number, Player, Quantity,
    SlackRule, Stake, Stop, Vertex, VertexId,
};
use crate::referee::{Position, Referee};
use crate::solve::average;
use crate::solve::parametric::{self, Bounds, Family, Line};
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
    let rules = [1, 2].map(|room: u8| {
        let objective = referee.problem.objective_with_room(quantity, &room.into());
        Goal { objective, ..referee.problem.goal.clone() }.slack_rule()
    });
    let mut lines: IdVec<_, _> =
        work.terms.iter().map(|term| line(&rules, |rule| term.gain(rule))).collect();
    lines.push(line(&rules, |rule| {
        let lead = own.total.reduced() * &rule.own_factor - &base * &rule.rival_factor;
        &rule.start + lead + &rule.drift * Number::from(position.clock.steps)
    }));
    let (arena, start) = with_entry(work.game.arena(), vertex, 1, &Number::ZERO);
    let family = Family { arena: &arena, lines, start, credit: Some(Number::ZERO) };
    let least = parametric::least(&family, &Number::ZERO, &mut Bounds::default(), budget)?;
    Ok(least.x.map_or(Extended::PlusInfinity, Extended::Finite))
}

/// An amount of slack is linear in the room, so the rules for the rooms 1 and 2 give its line.
fn line(rules: &[SlackRule; 2], amount: impl Fn(&SlackRule) -> Number) -> Line {
    let slope = amount(&rules[1]) - amount(&rules[0]);
    Line { constant: amount(&rules[0]) - &slope, slope }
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
