//! Models and strategies as TOML, one transition a line.

use crate::format::strategy::{Stored, StoredTransition};
use crate::format::table::FORMAT;
use crate::model::{EdgeId, Kind, LabelId, Model, Number, Player, Problem, VertexId};

/// A TOML string on one line. JSON's escapes are all valid in TOML, which only adds DEL.
pub fn string(text: &str) -> String {
    let quoted = serde_json::Value::from(text).to_string();
    let escape =
        |c: char| if c.is_control() { format!("\\u{:04x}", c as u32) } else { c.to_string() };
    if quoted.contains(char::is_control) { quoted.chars().map(escape).collect() } else { quoted }
}

pub fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    format!("[{}]", names.map(string).collect::<Vec<_>>().join(", "))
}

fn number(number: &Number) -> String {
    let is_bare = number.is_int() && i64::try_from(number.numerator()).is_ok();
    if is_bare { number.to_string() } else { format!("\"{number}\"") }
}

fn header(kind: &str, name: Option<&String>) -> String {
    let name = name.map(|name| format!("name = {}\n", string(name))).unwrap_or_default();
    format!("format = {FORMAT}\nkind = \"{kind}\"\n{name}")
}

pub(super) fn strategy(stored: &Stored) -> String {
    let mut text = header("strategy", stored.name.as_ref());
    text += &format!("initial = {}\n", string(&stored.initial));
    text += &match &stored.finals {
        Some(finals) => format!("final = {}\n", list(finals.iter().map(String::as_str))),
        None => "mealy = true\n".to_owned(),
    };
    text += "transitions = [\n";
    for StoredTransition { from, input, output, to } in &stored.transitions {
        let [from, input, output, to] = [from, input, output, to].map(|name| string(name));
        text += &format!("  {{ from = {from}, input = {input}, output = {output}, to = {to} }},\n");
    }
    text + "]\n"
}

pub fn problem(Problem { model, goal }: &Problem) -> String {
    let kind = match model.kind {
        Kind::Spec => "spec",
        Kind::Automaton => "automaton",
        Kind::Game | Kind::Hidden(_) => "game",
    };
    let mut text = header(kind, model.name.as_ref());
    let mut add = |key: &str, value: String| text += &format!("{key} = {value}\n");
    let letters = |labels: &[LabelId]| list(labels.iter().map(|&label| &model.labels[label]));
    let vertices = |chosen: &dyn Fn(VertexId) -> bool| {
        list(model.named_vertices().filter(|&v| chosen(v)).map(|v| &model.vertices[v]))
    };
    model.description.iter().for_each(|description| add("description", string(description)));
    add("measure", string(goal.measure.name()));
    goal.measure.discount().into_iter().for_each(|discount| add("discount", number(discount)));
    add("objective", string(&goal.objective.to_string()));
    if matches!(model.kind, Kind::Spec) {
        add("inputs", letters(&model.inputs));
        add("outputs", letters(&model.outputs));
    } else if matches!(model.kind, Kind::Automaton) {
        add("letters", letters(&model.inputs));
    }
    add("initial", string(&model.vertices[model.initial]));
    add(
        if model.has_words() { "final" } else { "critical" },
        vertices(&|vertex| model.arena.is_critical(vertex)),
    );
    if matches!(model.kind, Kind::Game) {
        add("eve", vertices(&|vertex| model.arena.owner(vertex) == Player::Eve));
    }
    let named = model.arena.all_edges().filter(|&(from, _)| !model.implicit[from]);
    let rows: String = named.map(|(from, edge)| rows(model, from, edge)).collect();
    add(if model.has_words() { "transitions" } else { "edges" }, format!("[\n{rows}]"));
    if let Some(observations) = model.observations() {
        let mut members = vec![Vec::new(); observations.names.len()];
        model.named_vertices().for_each(|vertex| {
            members[observations.of[vertex].index()].push(&model.vertices[vertex])
        });
        text += "\n[observations]\n";
        for (name, members) in observations.names.iter().zip(members) {
            text += &format!("{} = {}\n", string(name), list(members.into_iter()));
        }
    }
    text
}

/// The lines for one edge of a named vertex: one for each way on, if it leads to an implicit one.
fn rows(model: &Model, from: VertexId, first: EdgeId) -> String {
    let arena = &model.arena;
    let label = |edge| string(&model.labels[arena.edge(edge).label]);
    let middle = arena.edge(first).to;
    let row = |last: EdgeId| {
        let letters = match model.kind {
            Kind::Game => String::new(),
            Kind::Hidden(_) => format!(" action = {},", label(first)),
            Kind::Spec if last != first => {
                format!(" input = {}, output = {},", label(first), label(last))
            }
            Kind::Spec | Kind::Automaton => format!(" on = {},", label(first)),
        };
        let weight = arena.weight(last);
        let weight =
            if weight.is_zero() { String::new() } else { format!(" weight = {},", number(weight)) };
        let (from, to) =
            (string(&model.vertices[from]), string(&model.vertices[arena.edge(last).to]));
        format!("  {{ from = {from},{letters}{weight} to = {to} }},\n")
    };
    if model.implicit[middle] { arena.edge_ids(middle).map(row).collect() } else { row(first) }
}
