//! The paper's reduction from mean-payoff games to specifications, which shows that thresholds
//! are at least as hard as those games.

use crate::format::{Draft, Fault};
use crate::model::number::abs;
use crate::model::{
    Arena, Edge, Goal, Kind, LabelId, Measure, Model, Number, Objective, Player, Problem, VertexId,
};

/// A specification in which Eve keeps `value >= 0` exactly if she keeps the mean payoff of `game`
/// at 0 or above. A round is one edge, and Adam may stop at any time.
pub fn mean_payoff_spec(game: &Model) -> Result<Problem, Fault> {
    let (arena, mut draft) = (&game.arena, Draft::default());
    let mut letters = |prefix: &str, player| -> Vec<LabelId> {
        let names = (1..=most_edges(arena, player)).map(|n| format!("{prefix}{n}"));
        names.map(|name| draft.labels.intern(&name)).collect()
    };
    let (choices, outputs) = (letters("a", Player::Adam), letters("b", Player::Eve));
    let stop = draft.labels.intern("stop");
    draft.inputs = [&choices[..], &[stop]].concat();
    draft.outputs = outputs;
    for vertex in arena.vertices() {
        draft.new_vertex(format_args!("v{}", &game.vertices[vertex]));
    }
    let (start, end) = (draft.new_vertex("start"), draft.new_vertex("end"));
    draft.slots[end].critical = true;
    // A winning Eve closes no losing loop, so she never dips further than all weights together.
    let credit =
        arena.all_edges().fold(Number::ZERO, |total, (_, edge)| total + abs(arena.weight(edge)));
    let zero = Number::ZERO;
    add_round(&mut draft, start, choices[0], &[(&credit, game.initial)])?;
    for from in arena.vertices() {
        let mut edges: Vec<_> =
            arena.edge_ids(from).map(|edge| (arena.weight(edge), arena.edge(edge).to)).collect();
        if edges.is_empty() {
            edges.push((&zero, from));
        }
        for (index, &input) in choices.iter().enumerate() {
            let answers = match arena.owner(from) {
                Player::Eve => &edges[..],
                Player::Adam => std::slice::from_ref(edges.get(index).unwrap_or(&edges[0])),
            };
            add_round(&mut draft, from, input, answers)?;
        }
        add_round(&mut draft, from, stop, &[(&zero, end)])?;
    }
    let objective = Objective::Value { bound: Number::ZERO, strict: false };
    let goal = Goal { measure: Measure::Sum, objective };
    Ok(Problem { model: draft.finish(Kind::SPEC, start)?.into(), goal })
}

/// Of any vertex of `player`, and at least 1.
fn most_edges(arena: &Arena, player: Player) -> usize {
    let own = arena.vertices().filter(|&vertex| arena.owner(vertex) == player);
    own.map(|vertex| arena.edges(vertex).len()).fold(1, usize::max)
}

/// Each answer is a weight and a target, and gets the next output letter.
fn add_round(
    draft: &mut Draft,
    from: VertexId,
    input: LabelId,
    answers: &[(&Number, VertexId)],
) -> Result<(), Fault> {
    let middle = draft.middle(from, input, &(0..0))?;
    for (index, &(weight, to)) in answers.iter().enumerate() {
        let edge = Edge { label: draft.outputs[index], weight: draft.weight(weight.clone()), to };
        draft.link(middle, edge, &(0..0))?;
    }
    Ok(())
}
