//! Graphs in DOT: one statement a line, plain ids, and every name escaped.

use crate::model::text::printable;
use crate::model::{Acceptance, Model, Player, Transducer};

/// Text for a quoted DOT string. Characters that Graphviz or a line-based reader would act on
/// become entities, which Graphviz shows as the character.
fn escaped(text: &str, also: &[char]) -> String {
    let escape = |(at, c): (usize, char)| {
        let rest = &text[at + c.len_utf8()..];
        let starts_entity = c == '&'
            && rest
                .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#')
                .starts_with(';');
        let ends_arrow = c == '>' && text[..at].ends_with('-');
        let is_outer_space = c == ' ' && (at == 0 || rest.is_empty());
        match c {
            // Graphviz copies control characters into SVG, where they are illegal.
            '\0'..' ' => format!("&#{};", 0x2400 + c as u32),
            // As an entity it would still start one of Graphviz's own escapes.
            '\\' => "\\\\".to_owned(),
            _ if starts_entity
                || ends_arrow
                || is_outer_space
                || c.is_control()
                || c == '"'
                || also.contains(&c) =>
            {
                format!("&#{};", c as u32)
            }
            _ => c.to_string(),
        }
    };
    text.char_indices().map(escape).collect()
}

/// Undoes the entities of [`escaped`].
pub fn unescape_entities(text: &str) -> String {
    let mut parts = text.split("&#");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let decoded = part.split_once(';').and_then(|(digits, rest)| {
            let code: u32 = digits.parse().ok()?;
            Some((
                char::from_u32(if (0x2400..0x2420).contains(&code) {
                    code - 0x2400
                } else {
                    code
                })?,
                rest,
            ))
        });
        plain += &decoded.map_or_else(|| format!("&#{part}"), |(c, rest)| format!("{c}{rest}"));
    }
    plain
}

/// A DOT digraph under construction, with numbered nodes.
pub struct Graph(String);

impl Graph {
    pub fn new(attributes: &str) -> Self {
        Self(format!("digraph wsynt {{\n{attributes}"))
    }

    pub fn node(&mut self, id: usize, lines: &[&str], attributes: &str) {
        let lines: Vec<_> = lines.iter().map(|line| escaped(line, &[])).collect();
        self.0 += &format!("n{id} [label=\"{}\"{attributes}];\n", lines.join("\\n"));
    }

    pub fn edge(&mut self, from: usize, to: usize, label: &str, attributes: &str) {
        self.0 += &format!("n{from} -> n{to} [label=\"{}\"{attributes}];\n", escaped(label, &[]));
    }

    pub fn finish(self, initial: usize) -> String {
        self.0
            + &format!(
                "__start0 [label=\"\", shape=none];\n__start0 -> n{initial} [label=\"\"];\n}}\n"
            )
    }

    /// Boxes are Adam's, and a double border is critical.
    pub fn shape(owner: Player, critical: bool) -> String {
        let shape = if owner == Player::Adam { "box" } else { "ellipse" };
        format!(", shape={shape}{}", if critical { ", peripheries=2" } else { "" })
    }
}

pub(super) fn strategy(strategy: &Transducer) -> String {
    // The comment tells our reader that the final states are meant.
    let marker =
        if strategy.acceptance == Acceptance::Mealy { "" } else { "comment=\"transducer\";\n" };
    let mut graph = Graph::new(marker);
    for state in strategy.states.ids() {
        let shape = if strategy.is_final(state) { ", shape=doublecircle" } else { "" };
        graph.node(state.index(), &[&strategy.states[state]], shape);
    }
    for (from, step) in strategy.all_transitions() {
        let [input, output] =
            [step.input, step.output].map(|letter| escaped(&strategy.letters[letter], &['/']));
        graph.0 += &format!("n{} -> n{} [label=\"{input}/{output}\"];\n", from.0, step.to.0);
    }
    graph.finish(strategy.initial.index())
}

pub fn model(model: &Model) -> String {
    let arena = &model.arena;
    let title =
        model.name.as_ref().map(|name| format!("label=\"{}\";\n", escaped(&printable(name), &[])));
    let mut graph = Graph::new(&format!("rankdir=LR;\n{}", title.unwrap_or_default()));
    for vertex in arena.vertices() {
        let seen = model.observations().map(|seen| format!("({})", &seen.names[seen.of[vertex]]));
        let lines: Vec<_> =
            [Some(&model.vertices[vertex]), seen.as_deref()].into_iter().flatten().collect();
        match model.implicit[vertex] {
            true => graph.node(vertex.index(), &[], ", shape=point"),
            false => graph.node(
                vertex.index(),
                &lines,
                &Graph::shape(arena.owner(vertex), arena.is_critical(vertex)),
            ),
        }
    }
    for (from, edge) in arena.all_edges() {
        graph.edge(from.index(), arena.edge(edge).to.index(), &model.edge_caption(from, edge), "");
    }
    graph.finish(model.initial.index())
}
