//! The definitions for contracts whose steps are rounds, by brute force and without pruning.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Edge, Extended, LabelId, Model, Number, VertexId};

/// Eve's answers to `input` at `state` that keep the guarantees, each with its weight and its
/// state. `None` if the input is not allowed.
fn answers(model: &Model, state: VertexId, input: LabelId) -> Option<Vec<(Number, VertexId)>> {
    let arena = &model.arena;
    let asked = arena.edge(arena.edge_on(state, input)?).to;
    let all = arena.edge_ids(asked).map(|edge| (arena.weight(edge).clone(), arena.edge(edge).to));
    Some(all.filter(|&(_, to)| !arena.is_fatal(to)).collect())
}

fn start(model: &Model) -> BTreeSet<VertexId> {
    [model.initial].into_iter().filter(|&state| !model.arena.is_fatal(state)).collect()
}

fn after(model: &Model, runs: &BTreeSet<VertexId>, input: LabelId) -> Option<BTreeSet<VertexId>> {
    let each: Option<Vec<_>> = runs.iter().map(|&state| answers(model, state, input)).collect();
    Some(each?.into_iter().flatten().map(|(_, to)| to).collect())
}

pub fn is_fatal(model: &Model, inputs: &[String]) -> bool {
    let labels = model.labels.lookup();
    let read = |runs: BTreeSet<_>, input: &String| after(model, &runs, labels[input.as_str()]);
    inputs.iter().try_fold(start(model), read).is_some_and(|runs| runs.is_empty())
}

/// The length of a shortest fatal input.
pub fn fatal_length(model: &Model) -> Option<usize> {
    let (mut layer, mut seen) = (vec![start(model)], BTreeSet::new());
    for length in 0.. {
        if layer.is_empty() || layer.iter().any(BTreeSet::is_empty) {
            return (!layer.is_empty()).then_some(length);
        }
        let next =
            layer.iter().flat_map(|runs| model.inputs.iter().map(|&it| after(model, runs, it)));
        layer = next.flatten().filter(|runs| seen.insert(runs.clone())).collect();
    }
    unreachable!("there are finitely many sets")
}

/// The fewest rounds within which Adam forces a failure.
pub fn rounds_to_fail(model: &Model) -> Option<usize> {
    rounds_to(model, |state| model.arena.is_fatal(state)).get(&model.initial).copied()
}

/// The fewest rounds within which he forces a target or a failure, from each state where he can.
fn rounds_to(model: &Model, is_target: impl Fn(VertexId) -> bool) -> BTreeMap<VertexId, usize> {
    let mut lost: BTreeMap<_, _> =
        model.named_vertices().filter(|&it| is_target(it)).map(|it| (it, 0)).collect();
    for rounds in 1.. {
        let is_lost = |&state: &VertexId| {
            let mut allowed = model.inputs.iter().filter_map(|&input| answers(model, state, input));
            !lost.contains_key(&state)
                && allowed.any(|answers| answers.iter().all(|(_, to)| lost.contains_key(to)))
        };
        let more: Vec<_> = model.named_vertices().filter(is_lost).collect();
        if more.is_empty() {
            break;
        }
        lost.extend(more.into_iter().map(|state| (state, rounds)));
    }
    lost
}

/// Whether some safe play reaches a state from which Eve can stay safe and never allow `letter`.
pub fn can_keep_away(model: &Model, letter: LabelId) -> bool {
    let doomed = rounds_to(model, |state| model.arena.is_fatal(state));
    let forced = rounds_to(model, |state| {
        model.arena.is_fatal(state) || answers(model, state, letter).is_some()
    });
    let (mut reached, mut pending) = (BTreeSet::new(), vec![model.initial]);
    while let Some(state) = pending.pop() {
        if !doomed.contains_key(&state) && reached.insert(state) {
            let all = model.inputs.iter().filter_map(|&input| answers(model, state, input));
            pending.extend(all.flatten().map(|(_, to)| to));
        }
    }
    reached.iter().any(|state| !forced.contains_key(state))
}

/// The fewest moves in a tree from `state` in which Adam wastes no round, and starts with `first`.
pub fn tree_size(model: &Model, state: VertexId, first: Option<LabelId>) -> Option<u64> {
    let (arena, rounds) = (&model.arena, rounds_to(model, |state| model.arena.is_fatal(state)));
    let mut nearest_first = Vec::from_iter(&rounds);
    nearest_first.sort_by_key(|(_, rounds)| **rounds);
    let mut sizes = BTreeMap::new();
    for (&at, &left) in nearest_first {
        let size = |asked: &Edge| {
            let below = |to| (rounds.get(&to).is_some_and(|&it| it < left)).then(|| 1 + sizes[&to]);
            Some(1 + arena.edges(asked.to).iter().map(|it| below(it.to)).sum::<Option<u64>>()?)
        };
        let inputs = arena
            .edges(at)
            .iter()
            .filter(|it| at != state || first.is_none_or(|first| first == it.label));
        let least = inputs.filter_map(size).min();
        if at == state {
            return least;
        }
        sizes.insert(at, least.unwrap_or(0));
    }
    None
}

/// Where `moves` lead and the sum of their weights. `None` if the last is an output without a rule.
///
/// # Panics
/// If an input is not allowed, or the run fails earlier.
pub fn follow(model: &Model, moves: &[String]) -> Option<(VertexId, Number)> {
    let (arena, labels) = (&model.arena, model.labels.lookup());
    let (mut at, mut sum) = (model.initial, Number::ZERO);
    for (index, name) in moves.iter().enumerate() {
        let Some(edge) = arena.edge_on(at, labels[name.as_str()]) else {
            assert!(model.implicit[at] && index + 1 == moves.len(), "{moves:?} is no play");
            return None;
        };
        (at, sum) = (arena.edge(edge).to, sum + arena.weight(edge));
    }
    Some((at, sum))
}

/// For each state that a strategy reaches, the weight and the state after each allowed input.
type Rounds = BTreeMap<VertexId, Vec<(Number, VertexId)>>;

/// The highest rate of any safe strategy without memory, or minus infinity if there is none.
pub fn highest_rate(model: &Model) -> Extended {
    match start(model).is_empty() {
        true => Extended::MinusInfinity,
        false => best_completion(model, &Rounds::new()),
    }
}

fn best_completion(model: &Model, chosen: &Rounds) -> Extended {
    let mut reached = chosen.values().flatten().map(|round| round.1).chain([model.initial]);
    let Some(state) = reached.find(|state| !chosen.contains_key(state)) else {
        return worst_judged_loop(model, chosen);
    };
    let mut choices = vec![Vec::new()];
    for answers in model.inputs.iter().filter_map(|&input| answers(model, state, input)) {
        let longer = |choice: &Vec<_>| {
            answers.iter().map(|it| [choice.clone(), vec![it.clone()]].concat()).collect::<Vec<_>>()
        };
        choices = choices.iter().flat_map(longer).collect();
    }
    let rate = |choice| {
        let mut more = chosen.clone();
        more.insert(state, choice);
        best_completion(model, &more)
    };
    choices.into_iter().map(rate).max().unwrap_or(Extended::MinusInfinity)
}

/// The least average of a loop from which a critical state can be reached.
fn worst_judged_loop(model: &Model, rounds: &Rounds) -> Extended {
    let mut worst = Extended::PlusInfinity;
    for &first in rounds.keys() {
        let (mut walks, mut averages) = (vec![(Number::ZERO, first)], Vec::new());
        let mut is_judged = false;
        for length in 1..=rounds.len() {
            is_judged |= walks.iter().any(|walk| model.arena.is_critical(walk.1));
            let longer = |(sum, at): (Number, VertexId)| {
                rounds[&at].iter().map(move |(weight, to)| (&sum + weight, *to))
            };
            walks = walks.into_iter().flat_map(longer).collect();
            let closed = walks.iter().filter(|walk| walk.1 == first);
            averages.extend(closed.map(|(sum, _)| sum / Number::from(length)));
        }
        if let Some(least) = averages.into_iter().min().filter(|_| is_judged) {
            worst = worst.min(Extended::Finite(least));
        }
    }
    worst
}
