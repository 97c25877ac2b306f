//! How near to breaking a guarantee Adam can force Eve, whatever she does to keep the contract.
//!
//! Nearness is the guarantee's margin. He can force a margin of at most `m` if the start is in his
//! attractor to the states that have one, or that Eve must avoid. That is monotone in `m`, so
//! bisection finds the least. The weights play no part.

use std::collections::BTreeSet;

use crate::explain::letters::names;
use crate::model::{Budget, Folded, IdVec, Model, Number, Pace, Player, Rules, Stop, VertexId};
use crate::solve::Attractor;
use crate::solve::bound::bisect;

/// The closest call to one guarantee.
#[derive(Clone, Debug)]
pub struct Call {
    /// Its position in `always`.
    pub guarantee: usize,
    /// Adam can force this margin, and Eve can keep him from a lower one.
    pub margin: Number,
    /// A play in which he forces it as soon as he can, and she puts that off.
    pub moves: Folded<String>,
    /// Where that ends.
    pub state: VertexId,
}

/// `doomed` is Adam's attractor to the failures of the contract, and does not hold the start.
pub fn closest_call(
    (model, rules): (&Model, &Rules),
    doomed: &Attractor,
    guarantee: usize,
    budget: &Budget,
) -> Result<Call, Stop> {
    let arena = &model.arena;
    let (at_start, mut near) = (rules.margin(model.initial, guarantee), Vec::new());
    for state in model.named_vertices().filter(|&state| !doomed.contains(state)) {
        budget.check_at(state.index())?;
        let margin = rules.margin(state, guarantee);
        if margin <= at_start {
            near.push((state, margin));
        }
    }
    let margins = Vec::from_iter(near.iter().map(|(_, margin)| margin).collect::<BTreeSet<_>>());
    let predecessors = arena.predecessors_within(budget)?;
    // His attractor to the states that have one of so many least margins.
    let forcing = |count: usize| {
        let mut is_target: IdVec<VertexId, _> =
            arena.vertices().map(|it| doomed.contains(it)).collect();
        for (state, margin) in &near {
            is_target[*state] = margins[..count].last().is_some_and(|&most| margin <= most);
        }
        let needed = |vertex| match is_target[vertex] {
            true => Some(0),
            false => Attractor::options(arena.owner(vertex), arena.edges(vertex).len()),
        };
        budget.check().map(|()| Attractor::among(arena.vertex_count(), &predecessors, needed))
    };
    let least = bisect(0, margins.len(), |&count| Ok(forcing(count)?.contains(model.initial)))?;
    let (forced, nearer) = (forcing(least)?, forcing(least - 1)?);
    let (mut state, mut moves) = (model.initial, Vec::new());
    while model.implicit[state] || rules.margin(state, guarantee) > *margins[least - 1] {
        let edges = arena.edges(state).iter().filter(|edge| !nearer.contains(edge.to));
        let edge = match arena.owner(state) {
            Player::Adam => edges.min_by_key(|edge| forced.rank(edge.to)),
            Player::Eve => edges.max_by_key(|edge| forced.rank(edge.to)),
        };
        let edge = edge.expect("outside an attractor there is a way to stay outside");
        moves.push(edge.label);
        state = edge.to;
    }
    let (margin, moves) = (margins[least - 1].clone(), Folded::plain(&names(model, &moves)));
    Ok(Call { guarantee, margin, moves, state })
}
