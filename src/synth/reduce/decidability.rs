//! Which problems need a search over what Eve knows, and for which that is sure to end.

use crate::model::{Model, Player, Problem, Stake};
use crate::referee::Influence;
use crate::solve::Attractor;

/// Whether it matters that Eve does not see the vertex of a game, or the state of a rival.
pub fn hides_something(Problem { model, goal }: &Problem) -> bool {
    let objective = &goal.objective;
    let is_positional = || objective.asks_for_the_best() && is_judged_by_the_input(model);
    model.observations().is_some() || (objective.has_rivals() && !is_positional())
}

/// Whether the input alone tells what Eve must serve and when she is judged, as in every
/// specification. Following a rival is then transitive: if p follows q and q follows r, then q has
/// each input that p and r have, and is critical when they are.
pub fn is_judged_by_the_input(model: &Model) -> bool {
    !model.kind.is_contract() || Influence::of(&model.arena) == Influence::Nothing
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
        None if model.kind.is_contract() && !rivals_always_force_a_critical_pair(model) => Some(
            "Eve's outputs bear on when this contract is judged, and no algorithm is known that \
             always decides regret and ratio for such contracts.",
        ),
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

/// Whether a contract's game on pairs is in that class: from each pair Adam forces a critical one,
/// or none can be reached. If every state is critical, so is the next pair. If the input alone
/// judges, he says one that makes the rival critical, and Eve's safe run is then critical too.
fn rivals_always_force_a_critical_pair(model: &Model) -> bool {
    let arena = &model.arena;
    let is_judged =
        |state| arena.owner(state) == Player::Eve || arena.vertex(state).stake != Stake::Plain;
    arena.vertices().all(is_judged) || is_judged_by_the_input(model)
}
