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

/// Reads a file of the kind `game`.
pub fn read(root: &Table) -> Result<Model, Fault> {
    root.allow(&[MODEL_KEYS, &["initial", "eve", "critical", "edges", "observations"]])?;
    let mut draft = Draft::default();
    let edges = root.require("edges")?.list()?;
    declare_in_order(&mut draft, root, &edges)?;
    let initial = draft.vertex(root.require("initial")?.name()?);
    for name in root.require("critical")?.list()? {
        let vertex = draft.vertex(name.name()?);
        draft.slots[vertex].critical = true;
    }
    match (root.get("observations"), root.get("eve")) {
        (Some(_), Some(eve)) => Err(eve
            .fault("a game has either `eve` or [observations]")
            .help("with observations, Eve picks an action at every vertex, so remove `eve`")),
        (Some(observations), None) => read_hidden(draft, initial, &edges, observations),
        (None, _) => read_open(draft, initial, &edges, root.require("eve")?),
    }
}

/// Vertices are numbered by their first mention, which is the order that `values` prints.
fn declare_in_order(draft: &mut Draft, root: &Table, edges: &[Value]) -> Result<(), Fault> {
    for (key, value) in root.entries() {
        match key {
            "initial" => declare(draft, [value])?,
            "eve" | "critical" => declare(draft, value.list()?)?,
            "edges" => {
                for edge in edges {
                    let edge = edge.table()?;
                    declare(draft, [edge.get("from"), edge.get("to")].into_iter().flatten())?;
                }
            }
            _ => {}
        }
    }
    Ok(())
}

fn declare<'a>(draft: &mut Draft, names: impl IntoIterator<Item = Value<'a>>) -> Result<(), Fault> {
    for name in names {
        draft.vertex(name.name()?);
    }
    Ok(())
}

fn ends(draft: &mut Draft, edge: &Table) -> Result<(VertexId, VertexId), Fault> {
    Ok((draft.vertex(edge.require("from")?.name()?), draft.vertex(edge.require("to")?.name()?)))
}

fn read_open(
    mut draft: Draft,
    initial: VertexId,
    edges: &[Value],
    eve: Value,
) -> Result<Model, Fault> {
    for name in eve.list()? {
        let vertex = draft.vertex(name.name()?);
        draft.slots[vertex].owner = Player::Eve;
    }
    let mut degrees = IdVec::<VertexId, u32>::filled(0, draft.slots.len());
    for edge in edges {
        let edge = &edge.table()?;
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
    edges: &[Value],
    partition: Value,
) -> Result<Model, Fault> {
    let (mut observations, mentions) = read_partition(&mut draft, partition)?;
    for vertex in draft.slots.ids() {
        draft.slots[vertex].owner = Player::Eve;
    }
    let mut actions = IdVec::<VertexId, _>::filled(BTreeSet::new(), draft.slots.len());
    for edge in edges {
        let edge = &edge.table()?;
        edge.allow(&[&["from", "action", "weight", "to"]])?;
        let (from, to) = ends(&mut draft, edge)?;
        let action = draft.labels.intern(edge.require("action")?.name()?);
        draft.choice((from, action, to), edge.weight()?, &edge.span())?;
        // A new action has added the vertex at which Adam picks the edge.
        if actions[from].insert(action) {
            observations.of.push(observations.of[from]);
        }
    }
    let mut first_member = IdVec::<ObservationId, _>::filled(None, observations.names.len());
    for vertex in actions.ids() {
        let observation = observations.of[vertex];
        let alike = *first_member[observation].get_or_insert(vertex);
        if let Some(&action) = actions[vertex].symmetric_difference(&actions[alike]).next() {
            let message = format!(
                "{} and {} both look like {}, but only one offers the action {}",
                draft.vertex_name(alike),
                draft.vertex_name(vertex),
                quoted(&observations.names[observation]),
                draft.label_name(action)
            );
            let help = "add the missing edge, or split the observation";
            return Err(mentions[vertex].fault(message).help(help));
        }
    }
    draft.finish(Kind::Hidden(observations), initial)
}

/// Reads the table `[observations]`, and returns where it names each vertex too.
fn read_partition<'a>(
    draft: &mut Draft,
    table: Value<'a>,
) -> Result<(Observations, IdVec<VertexId, Value<'a>>), Fault> {
    let mut names = Names::<ObservationId>::default();
    let mut observed = FxHashMap::default();
    for (name, members) in table.table()?.entries() {
        let observation = names.push(name);
        for member in members.list()? {
            let vertex = draft.vertex(member.name()?);
            if let Some((earlier, _)) = observed.insert(vertex, (observation, member))
                && earlier != observation
            {
                let name = draft.vertex_name(vertex);
                return Err(member.fault(format!("{name} is in two observations")));
            }
        }
    }
    let mut of = IdVec::default();
    let mut mentions = IdVec::default();
    for vertex in draft.slots.ids() {
        let Some(&(observation, mention)) = observed.get(&vertex) else {
            let fault = table.fault(format!("{} is in no observation", draft.vertex_name(vertex)));
            return Err(fault.help("list every vertex exactly once"));
        };
        of.push(observation);
        mentions.push(mention);
    }
    Ok((Observations { names, of }, mentions))
}
