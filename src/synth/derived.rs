//! Models built from other models.

use indexmap::IndexSet;

use crate::format::{Draft, Fault};
use crate::model::number::abs;
use crate::model::{
    Edge, Goal, Kind, Measure, Model, Number, Objective, Player, Problem, Transducer, VertexId,
};

/// The deterministic automaton that `strategy` cuts out of the automaton it was synthesized for.
pub fn determinized(
    Problem { model, goal }: &Problem,
    strategy: &Transducer,
) -> Result<Problem, Fault> {
    let (arena, mut draft) = (&model.arena, Draft::default());
    draft.inputs =
        model.inputs.iter().map(|&letter| draft.labels.intern(&model.labels[letter])).collect();
    let mut pairs = IndexSet::from([(model.initial, strategy.initial)]);
    let vertex = |draft: &mut Draft, (state, memory)| {
        draft.vertex(&format!("{}.{}", &model.vertices[state], &strategy.states[memory]))
    };
    let initial = vertex(&mut draft, pairs[0]);
    let mut next = 0;
    while let Some(&(state, memory)) = pairs.get_index(next) {
        next += 1;
        let from = vertex(&mut draft, (state, memory));
        draft.slots[from].critical = arena.is_critical(state);
        for step in &strategy.transitions[memory] {
            let taken = arena
                .edge_on(state, step.input)
                .and_then(|read| arena.edge_on(arena.edge(read).to, step.output));
            let Some(edge) = taken else { continue };
            let target = (arena.edge(edge).to, step.to);
            pairs.insert(target);
            let (letter, to) =
                (draft.labels.intern(&model.labels[step.input]), vertex(&mut draft, target));
            draft.choice((from, letter, to), arena.weight(edge).clone(), &(0..0))?;
        }
    }
    Ok(Problem { model: draft.into_automaton(initial)?.into(), goal: goal.clone() })
}

/// The paper's reduction: a specification in which Eve keeps `value >= 0` exactly if she keeps the
/// mean payoff of `game` at 0 or above. A round is one edge, and Adam may stop at any time.
pub fn mean_payoff_spec(game: &Model) -> Result<Problem, Fault> {
    let (arena, mut draft) = (&game.arena, Draft::default());
    let degree = |player| {
        arena
            .vertices()
            .filter(|&v| arena.owner(v) == player)
            .map(|v| arena.edges(v).len())
            .max()
            .unwrap_or(0)
            .max(1)
    };
    let choices: Vec<_> =
        (1..=degree(Player::Adam)).map(|n| draft.labels.intern(&format!("a{n}"))).collect();
    let stop = draft.labels.intern("stop");
    draft.inputs = [&choices[..], &[stop]].concat();
    draft.outputs =
        (1..=degree(Player::Eve)).map(|n| draft.labels.intern(&format!("b{n}"))).collect();
    for vertex in arena.vertices() {
        draft.new_vertex(format_args!("v{}", &game.vertices[vertex]));
    }
    let (start, end) = (draft.new_vertex("start"), draft.new_vertex("end"));
    draft.slots[end].critical = true;
    let mut round = |from: VertexId, input, answers: &[(&Number, VertexId)]| {
        let middle = draft.middle(from, input, &(0..0))?;
        answers.iter().enumerate().try_for_each(|(index, &(weight, to))| {
            let edge =
                Edge { label: draft.outputs[index], weight: draft.weight(weight.clone()), to };
            draft.link(middle, edge, &(0..0))
        })
    };
    // A winning Eve never dips further than all the weights together.
    let credit =
        arena.all_edges().fold(Number::ZERO, |total, (_, edge)| total + abs(arena.weight(edge)));
    let zero = Number::ZERO;
    round(start, choices[0], &[(&credit, game.initial)])?;
    for from in arena.vertices() {
        let mut edges: Vec<_> =
            arena.edge_ids(from).map(|edge| (arena.weight(edge), arena.edge(edge).to)).collect();
        edges.extend(edges.is_empty().then_some((&zero, from)));
        for (index, &input) in choices.iter().enumerate() {
            let picked = if index < edges.len() { index } else { 0 };
            round(
                from,
                input,
                if arena.owner(from) == Player::Eve { &edges } else { &edges[picked..=picked] },
            )?;
        }
        round(from, stop, &[(&zero, end)])?;
    }
    let goal = Goal {
        measure: Measure::Sum,
        objective: Objective::Value { bound: Number::ZERO, strict: false },
    };
    Ok(Problem { model: draft.finish(Kind::Spec, start)?.into(), goal })
}
