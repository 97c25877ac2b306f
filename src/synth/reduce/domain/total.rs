//! Domain safety without pairs, where Eve can serve every input that is not forbidden.
//!
//! Suppose that what is forbidden depends on the input alone, and call the other inputs *allowed*.
//! No run has a forbidden input, so the domain lies among the allowed words. Call a state *total* if
//! Eve can stay in final states from there on every allowed input; those are the states outside an
//! attractor. If the initial state is total, the domain is all allowed words. So an output is safe
//! exactly if it leads to a total state. Linear time.

use rustc_hash::FxHashMap;

use crate::model::{Budget, IdVec, LabelId, Model, Pace, Player, Stop, VertexId};
use crate::solve::Attractor;

/// Where Adam forces a state that is not final, or an allowed input without a transition. `None`
/// if that is so at the start, or if what is forbidden may depend on Eve.
pub fn failures(model: &Model, budget: &Budget) -> Result<Option<Attractor>, Stop> {
    let arena = &model.arena;
    let Some(has_failed) = failed_states(model, budget)? else { return Ok(None) };
    let needed = |vertex| match arena.owner(vertex) {
        Player::Adam if has_failed[vertex] => Some(0),
        Player::Adam => Attractor::options(Player::Adam, arena.edges(vertex).len()),
        // Without an answer she has failed.
        Player::Eve => Some(arena.edges(vertex).len()),
    };
    budget.check_memory(arena.bytes())?;
    let failures = Attractor::within(arena, needed, budget)?;
    Ok((!failures.contains(model.initial)).then_some(failures))
}

/// The first input that is allowed in `state` and has no transition there.
pub fn unserved_input(model: &Model, state: VertexId) -> Option<LabelId> {
    let forbidden = forbidden_inputs(model, state);
    let is_unserved = |input: &LabelId| {
        forbidden.binary_search(input).is_err() && model.arena.edge_on(state, *input).is_none()
    };
    model.inputs.iter().copied().find(is_unserved)
}

fn forbidden_inputs(model: &Model, state: VertexId) -> Vec<LabelId> {
    model.rules.as_ref().map_or(Vec::new(), |rules| rules.forbidden_inputs(state))
}

/// Which states of Adam's are not final, or lack an allowed input. `None` if the initial one is such
/// a state, or if what is forbidden may depend on Eve.
fn failed_states(model: &Model, budget: &Budget) -> Result<Option<IdVec<VertexId, bool>>, Stop> {
    let arena = &model.arena;
    if !arena.is_critical(model.initial) || unserved_input(model, model.initial).is_some() {
        return Ok(None);
    }
    let mut project = None;
    if let Some(rules) = &model.rules {
        let read = rules.read_by_forbid();
        if !read.is_empty() {
            let determined = rules.determined_by_input(arena, budget)?;
            if !read.iter().all(|variable| determined.contains(variable)) {
                return Ok(None);
            }
        }
        project = Some(rules.projector(&read));
    }
    let mut allowed_counts = FxHashMap::default();
    let mut has_failed = IdVec::filled(false, arena.vertex_count());
    for state in arena.vertices().filter(|&state| arena.owner(state) == Player::Adam) {
        budget.check_at(state.index())?;
        let count = || model.inputs.len() - forbidden_inputs(model, state).len();
        let allowed =
            allowed_counts.entry(project.as_ref().map(|it| it(state))).or_insert_with(count);
        // Each edge has another allowed input, so counting them tells whether one is missing.
        has_failed[state] = !arena.is_critical(state) || arena.edges(state).len() < *allowed;
    }
    Ok(Some(has_failed))
}
