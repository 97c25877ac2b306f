//! Models and strategies as TOML, one transition a line.

use indexmap::IndexMap;
use toml_writer::{ToTomlValue, TomlStringBuilder};

use crate::format::FORMAT;
use crate::format::transducer::{Stored, StoredTransition};
use crate::model::text::printable;
use crate::model::{
    EdgeId, Kind, LabelId, Model, Number, Observations, Player, Problem, Step, VertexId,
};

/// A TOML string in double quotes, on one line and without raw control characters.
pub fn string(text: &str) -> String {
    let quoted = TomlStringBuilder::new(text).as_basic().to_toml_value();
    if !quoted.contains(char::is_control) {
        return quoted;
    }
    // TOML lets the controls beyond ASCII stand, but a terminal would act on them.
    let spell = |c: char| if c.is_control() { format!("\\u{:04X}", c as u32) } else { c.into() };
    quoted.chars().map(spell).collect()
}

/// A TOML array of strings, on one line.
pub fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    format!("[{}]", names.map(string).collect::<Vec<_>>().join(", "))
}

/// A bare integer if TOML's 64 bits hold it, and otherwise a string such as `"-7/4"`.
pub fn number(number: &Number) -> String {
    let is_bare = number.is_int() && i64::try_from(number.numerator()).is_ok();
    if is_bare { number.to_string() } else { string(&number.to_string()) }
}

/// A TOML file under construction.
pub struct Document(String);

impl Document {
    /// Starts with the version of the format, and this `kind`.
    pub fn new(kind: &str) -> Self {
        Self(format!("format = {FORMAT}\nkind = {}\n", string(kind)))
    }

    /// Adds a key, whose value is TOML already.
    pub fn add(&mut self, key: &str, value: &str) {
        self.0.extend([key, " = ", value, "\n"]);
    }

    /// Adds a key if it has a text.
    pub fn add_text(&mut self, key: &str, text: Option<&str>) {
        if let Some(text) = text {
            self.add(key, &string(text));
        }
    }

    /// Adds an array with one line for each of `rows`.
    pub fn add_rows(&mut self, key: &str, rows: impl IntoIterator<Item = String>) {
        self.add(key, "[");
        for row in rows {
            self.0.extend(["  ", &row, ",\n"]);
        }
        self.0 += "]\n";
    }

    pub fn finish(self) -> String {
        self.0
    }
}

pub(super) fn strategy(stored: &Stored) -> String {
    let mut document = Document::new(&stored.kind);
    document.add_text("name", stored.name.as_deref());
    document.add("initial", &string(&stored.initial));
    match &stored.finals {
        Some(finals) => document.add("final", &list(finals.iter().map(String::as_str))),
        None => document.add("mealy", "true"),
    }
    document.add("transitions", "[");
    let mut notes: IndexMap<_, _> =
        stored.states.iter().map(|state| (&state.name, Some(&state.description))).collect();
    let comment = |name: &str, note: &str| format!("  # {}: {note}\n", printable(name));
    for StoredTransition { from, input, output, to } in &stored.transitions {
        if let Some(note) = notes.get_mut(from).and_then(Option::take) {
            document.0 += &comment(from, note);
        }
        let [from, input, output, to] = [from, input, output, to].map(|name| string(name));
        document.0 +=
            &format!("  {{ from = {from}, input = {input}, output = {output}, to = {to} }},\n");
    }
    // The states without transitions are left.
    for (name, note) in notes {
        document.0.extend(note.map(|note| comment(name, note)));
    }
    document.0 += "]\n";
    document.finish()
}

/// A file that lists the states and transitions of `problem`, and states its goal.
pub fn problem(problem: &Problem) -> String {
    let Problem { model, goal } = problem;
    let mut document = Document::new(match model.kind {
        Kind::Spec(_) => "spec",
        Kind::Contract(_) => "contract",
        Kind::Automaton => "automaton",
        Kind::Game | Kind::Hidden(_) => "game",
    });
    document.add_text("name", model.name.as_deref());
    document.add_text("description", model.description.as_deref());
    document.add("measure", &string(goal.measure.name()));
    if let Some(discount) = goal.measure.discount() {
        document.add("discount", &number(discount));
    }
    document.add("objective", &string(&goal.objective.to_string()));
    add_model(&mut document, model);
    document.finish()
}

fn add_model(document: &mut Document, model: &Model) {
    let letters = |labels: &[LabelId]| list(labels.iter().map(|&label| &model.labels[label]));
    let step = match model.kind {
        Kind::Spec(Step::Round | Step::JoinedRound) => Some("round"),
        Kind::Spec(Step::Letter) => model.has_only_whole_rounds().then_some("letter"),
        Kind::Contract(_) => model.kind.is_timed(Player::Adam).then_some("letter"),
        Kind::Spec(Step::HalfRound) | Kind::Automaton | Kind::Game | Kind::Hidden(_) => None,
    };
    document.add_text("step", step);
    match model.kind {
        Kind::Spec(_) | Kind::Contract(_) => {
            document.add("inputs", &letters(&model.inputs));
            document.add("outputs", &letters(&model.outputs));
        }
        Kind::Automaton => document.add("letters", &letters(&model.inputs)),
        Kind::Game | Kind::Hidden(_) => {}
    }
    document.add("initial", &string(&model.vertices[model.initial]));
    let critical = vertex_list(model, |vertex| model.arena.is_critical(vertex));
    match model.kind {
        Kind::Spec(_) | Kind::Automaton => document.add("final", &critical),
        Kind::Contract(_) => {
            document.add("critical", &critical);
            document.add("broken", &vertex_list(model, |vertex| model.arena.is_fatal(vertex)));
            document.add_rows("unanswered", unanswered(model));
        }
        Kind::Game => {
            document.add("critical", &critical);
            document.add("eve", &vertex_list(model, |it| model.arena.owner(it) == Player::Eve));
        }
        Kind::Hidden(_) => document.add("critical", &critical),
    }
    document.add_rows(if model.has_words() { "transitions" } else { "edges" }, rows(model));
    if let Some(observations) = model.observations() {
        add_observations(document, model, observations);
    }
}

fn vertex_list(model: &Model, is_chosen: impl Fn(VertexId) -> bool) -> String {
    let chosen = model.named_vertices().filter(|&vertex| is_chosen(vertex));
    list(chosen.map(|vertex| &model.vertices[vertex]))
}

fn add_observations(document: &mut Document, model: &Model, observations: &Observations) {
    let mut members = vec![Vec::new(); observations.names.len()];
    for vertex in model.named_vertices() {
        members[observations.of[vertex].index()].push(&model.vertices[vertex]);
    }
    document.0 += "\n[observations]\n";
    for (name, members) in observations.names.iter().zip(members) {
        document.add(&string(name), &list(members.into_iter()));
    }
}

/// One row for each input of a contract that is allowed in a state, and has no answer there.
fn unanswered(model: &Model) -> impl Iterator<Item = String> {
    let edges = model.arena.all_edges().map(|(from, edge)| (from, model.arena.edge(edge)));
    let hopeless =
        edges.filter(|(_, edge)| model.implicit[edge.to] && model.arena.is_fatal(edge.to));
    hopeless.map(|(from, edge)| {
        let (from, input) = (string(&model.vertices[from]), string(&model.labels[edge.label]));
        format!("{{ from = {from}, input = {input} }}")
    })
}

/// One row for each way from a named vertex to the next.
fn rows(model: &Model) -> impl Iterator<Item = String> {
    let arena = &model.arena;
    let from_named = arena.all_edges().filter(|&(from, _)| !model.implicit[from]);
    from_named.flat_map(move |(from, first)| {
        let next = arena.edge(first).to;
        if model.implicit[next] {
            arena.edge_ids(next).map(|last| row(model, from, first, last)).collect()
        } else {
            vec![row(model, from, first, first)]
        }
    })
}

/// `last` is the edge after `first` if that leads to an implicit vertex, and otherwise `first`.
fn row(model: &Model, from: VertexId, first: EdgeId, last: EdgeId) -> String {
    let arena = &model.arena;
    let label = |edge| string(&model.labels[arena.edge(edge).label]);
    let letters = match model.kind {
        Kind::Game => String::new(),
        Kind::Hidden(_) => format!(" action = {},", label(first)),
        Kind::Spec(_) | Kind::Contract(_) if last != first => {
            format!(" input = {}, output = {},", label(first), label(last))
        }
        Kind::Spec(_) | Kind::Contract(_) | Kind::Automaton => format!(" on = {},", label(first)),
    };
    let weight = arena.weight(last);
    let weight =
        if weight.is_zero() { String::new() } else { format!(" weight = {},", number(weight)) };
    let from = string(&model.vertices[from]);
    let to = string(&model.vertices[arena.edge(last).to]);
    format!("{{ from = {from},{letters}{weight} to = {to} }}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_are_double_quoted_and_hold_no_control_character() {
        assert_eq!(string("q0 é"), r#""q0 é""#);
        assert_eq!(string("a\"b\\\n\t"), r#""a\"b\\\n\t""#);
        assert_eq!(string("\u{1b}\u{7f}\u{9b}"), r#""\u001B\u007F\u009B""#);
    }
}
