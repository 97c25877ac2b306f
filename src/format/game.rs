//! Reads the TOML of games, with perfect or imperfect information.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::table::{Table, Value};
use super::{Fault, MODEL_KEYS};
use crate::model::text::quoted;
use crate::model::{
    Edge, IdVec, Kind, LabelId, Model, Names, ObservationId, Observations, Player, VertexId,
};

pub fn read(root: &Table) -> Result<Model, Fault> {
    root.allow(&[MODEL_KEYS, &["initial", "eve", "critical", "edges", "observations"]])?;
    let mut draft = Draft::default();
    let edges = root.require("edges")?.list()?;
    let edges = edges.into_iter().map(Value::table).collect::<Result<Vec<_>, _>>()?;
    declare_in_order(&mut draft, root, &edges)?;
    let initial = draft.vertex(root.require("initial")?.name()?);
    for name in root.require("critical")?.list()? {
        let vertex = draft.vertex(name.name()?);
        draft.slots[vertex].critical = true;
    }
    match (root.get("observations"), root.get("eve")) {
        (Some(_), Some(eve)) => Err(eve
            .fault("a game has either `eve` or [observations]".into())
            .help("with observations, Eve picks an action at every vertex, so remove `eve`")),
        (Some(observations), None) => read_hidden(draft, initial, &edges, observations),
        (None, _) => read_open(draft, initial, &edges, root.require("eve")?),
    }
}

/// Vertices are numbered by their first mention, which is the order that `values` prints.
fn declare_in_order(draft: &mut Draft, root: &Table, edges: &[Table]) -> Result<(), Fault> {
    for (key, value) in root.entries() {
        let names = match key {
            "initial" => vec![value],
            "eve" | "critical" => value.list()?,
            "edges" => {
                edges.iter().flat_map(|edge| [edge.get("from"), edge.get("to")]).flatten().collect()
            }
            _ => continue,
        };
        for name in names {
            draft.vertex(name.name()?);
        }
    }
    Ok(())
}

fn ends(draft: &mut Draft, edge: &Table) -> Result<(VertexId, VertexId), Fault> {
    Ok((draft.vertex(edge.require("from")?.name()?), draft.vertex(edge.require("to")?.name()?)))
}

fn read_open(
    mut draft: Draft,
    initial: VertexId,
    edges: &[Table],
    eve: Value,
) -> Result<Model, Fault> {
    for name in eve.list()? {
        let vertex = draft.vertex(name.name()?);
        draft.slots[vertex].owner = Player::Eve;
    }
    let mut degrees = IdVec::<VertexId, u32>::filled(0, draft.slots.len());
    for edge in edges {
        edge.allow(&[&["from", "weight", "to"]])?;
        let (from, to) = ends(&mut draft, edge)?;
        let weight = draft.weight(edge.weight()?);
        draft.link(from, Edge { label: LabelId(degrees[from]), weight, to }, &edge.span())?;
        degrees[from] += 1;
    }
    draft.finish(Kind::Game, initial)
}

fn read_hidden(
    mut draft: Draft,
    initial: VertexId,
    edges: &[Table],
    partition: Value,
) -> Result<Model, Fault> {
    let mut names = Names::<ObservationId>::default();
    let mut observed = FxHashMap::default();
    for (name, members) in partition.table()?.entries() {
        let observation = names.push(name);
        for member in members.list()? {
            let vertex = draft.vertex(member.name()?);
            if observed
                .insert(vertex, (observation, member))
                .is_some_and(|(old, _)| old != observation)
            {
                return Err(
                    member.fault(format!("{} is in two observations", draft.vertex_name(vertex)))
                );
            }
        }
    }
    let mut of = IdVec::<VertexId, ObservationId>::default();
    for vertex in draft.slots.ids() {
        draft.slots[vertex].owner = Player::Eve;
        let missing =
            || partition.fault(format!("{} is in no observation", draft.vertex_name(vertex)));
        of.push(
            observed
                .get(&vertex)
                .ok_or_else(|| missing().help("list every vertex exactly once"))?
                .0,
        );
    }
    let mut actions = IdVec::<VertexId, _>::filled(BTreeSet::new(), of.len());
    for edge in edges {
        edge.allow(&[&["from", "action", "weight", "to"]])?;
        let (from, to) = ends(&mut draft, edge)?;
        let action = draft.labels.intern(edge.require("action")?.name()?);
        draft.choice((from, action, to), edge.weight()?, &edge.span())?;
        if actions[from].insert(action) {
            of.push(of[from]);
        }
    }
    let mut first = IdVec::<ObservationId, _>::filled(None, names.len());
    for vertex in actions.ids() {
        let alike = *first[of[vertex]].get_or_insert(vertex);
        if let Some(&action) = actions[vertex].symmetric_difference(&actions[alike]).next() {
            let (one, other) = (draft.vertex_name(alike), draft.vertex_name(vertex));
            let message = format!(
                "{one} and {other} both look like {}, but only one offers the action {}",
                quoted(&names[of[vertex]]),
                draft.label_name(action)
            );
            return Err(observed[&vertex]
                .1
                .fault(message)
                .help("add the missing edge, or split the observation"));
        }
    }
    draft.finish(Kind::Hidden(Observations { names, of }), initial)
}
