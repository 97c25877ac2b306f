//! For which problems the search over what Eve knows is sure to end.

use crate::model::{Model, Problem};
use crate::solve::Attractor;

/// Whether it matters that Eve does not see the vertex of a game, or the state of a rival.
pub fn hides_something(Problem { model, goal }: &Problem) -> bool {
    let objective = &goal.objective;
    let is_positional = objective.asks_for_the_best() && !model.kind.is_contract();
    model.observations().is_some() || (objective.has_rivals() && !is_positional)
}

/// Why the search for a verdict on `problem` may never end, if that is so.
pub fn open_question(problem @ Problem { model, goal }: &Problem) -> Option<&'static str> {
    let objective = &goal.objective;
    let is_hidden = model.observations().is_some();
    if !objective.has_bound() || !hides_something(problem) {
        return None;
    }
    match goal.measure.discount() {
        // Each step multiplies the slack by n, so slacks stay on a lattice.
        Some(discount) if discount.numerator().is_one() => None,
        Some(_) => {
            Some("For a discount that is not 1/n, no algorithm is known that always decides this.")
        }
        None if is_hidden && !adam_always_forces_a_critical_vertex(model) => Some(
            "Adam cannot always force a critical vertex in this game, and for such games the \
             problem is undecidable.",
        ),
        None if model.kind.is_contract() => Some("No algorithm is known that always decides this."),
        None => None,
    }
}

/// The paper's decidable class of games with imperfect information.
fn adam_always_forces_a_critical_vertex(model: &Model) -> bool {
    let arena = &model.arena;
    let needed = |vertex| {
        if arena.is_critical(vertex) {
            Some(0)
        } else {
            Attractor::options(arena.owner(vertex), arena.edges(vertex).len())
        }
    };
    let forced = Attractor::new(arena, || arena.predecessors(), needed);
    let reachable = arena.reachable(model.initial);
    arena.vertices().all(|vertex| !reachable[vertex] || forced.contains(vertex))
}
