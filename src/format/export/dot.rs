//! Graphs in DOT: one statement a line, plain ids, and every name escaped.

use super::entities::escaped;
use crate::model::text::printable;
use crate::model::{Acceptance, IdVec, Model, Player, StateId, Transducer, VertexId};

const LEFT_TO_RIGHT: &str = "rankdir=LR;\n";
/// Of the lines of a note beside a node, in characters.
const NOTE_WIDTH: usize = 28;

/// How a vertex is drawn. Boxes are Adam's, and a double border is critical.
#[derive(Clone, Debug)]
pub struct Node {
    /// The text in it, line by line.
    pub lines: Vec<String>,
    pub owner: Player,
    pub critical: bool,
}

/// Who wins from a vertex of a solved game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    Eve,
    DependsOnSlack,
    Adam,
}

/// A vertex of a solved game, with the edges that leave it.
#[derive(Clone, Debug)]
pub struct SolvedVertex {
    pub id: VertexId,
    pub node: Node,
    pub region: Region,
    /// The target and the caption of each edge.
    pub edges: Vec<(VertexId, String)>,
}

/// One edge of a tree. Branches are known by their position in the list of all of them.
#[derive(Clone, Debug)]
pub struct Branch {
    /// The branch at whose end this one starts. `None` starts at the root.
    pub parent: Option<usize>,
    pub caption: String,
    pub end: BranchEnd,
}

/// Where a [`Branch`] leads.
#[derive(Clone, Debug)]
pub enum BranchEnd {
    Node(Node),
    /// The node at the end of this other branch.
    SameAs(usize),
}

/// A game shaded by who wins: green for Eve, red for Adam, and white where the slack decides.
pub fn solved_game(
    vertices: impl IntoIterator<Item = SolvedVertex>,
    initial: VertexId,
    caption: Option<&str>,
) -> String {
    let mut graph = Graph::new(&captioned(caption));
    for vertex in vertices {
        let fill = match vertex.region {
            Region::Eve => "palegreen",
            Region::DependsOnSlack => "white",
            Region::Adam => "lightpink",
        };
        let style = format!(", style=filled, fillcolor={fill}");
        graph.shaped_node(vertex.id.index(), &vertex.node, &style);
        for (to, caption) in &vertex.edges {
            graph.edge(vertex.id.index(), to.index(), caption);
        }
    }
    graph.finish(initial.index())
}

/// The attributes of a drawing that runs from left to right.
fn captioned(caption: Option<&str>) -> String {
    let label = caption.map(|text| format!("label=\"{}\";\n", escaped(&printable(text), &[])));
    LEFT_TO_RIGHT.to_owned() + &label.unwrap_or_default()
}

/// A tree of plays, below a root called `start`.
pub fn tree(branches: &[Branch]) -> String {
    let mut graph = Graph::new(LEFT_TO_RIGHT);
    let root = branches.len();
    graph.node(root, &["start"], &Graph::shape(Player::Adam, false));
    for (index, branch) in branches.iter().enumerate() {
        let target = match &branch.end {
            BranchEnd::SameAs(other) => *other,
            BranchEnd::Node(node) => {
                graph.shaped_node(index, node, "");
                index
            }
        };
        graph.edge(branch.parent.unwrap_or(root), target, &branch.caption);
    }
    graph.finish(root)
}

/// A model as its file gives it. The vertices that the file does not name are points.
pub fn model(model: &Model) -> String {
    let arena = &model.arena;
    let attributes = captioned(model.name.as_deref());
    let mut graph = Graph::new(&attributes);
    for vertex in arena.vertices() {
        if model.implicit[vertex] {
            graph.node(vertex.index(), &[], ", shape=point");
            continue;
        }
        let mut lines = vec![model.vertices[vertex].to_owned()];
        if model.observations().is_some() {
            lines.push(format!("({})", model.seen_as(vertex)));
        }
        let node = Node { lines, owner: arena.owner(vertex), critical: arena.is_critical(vertex) };
        graph.shaped_node(vertex.index(), &node, "");
    }
    for (from, edge) in arena.all_edges() {
        graph.edge(from.index(), arena.edge(edge).to.index(), &model.edge_caption(from, edge));
    }
    graph.finish(model.initial.index())
}

/// A transducer in the dialect of AALpy and LearnLib. They take a node's label for the state's
/// name, so its note stands beside the node.
pub(super) fn strategy(strategy: &Transducer, notes: &IdVec<StateId, String>) -> String {
    let mut graph = Graph::new(match strategy.acceptance {
        Acceptance::Mealy => "",
        // The comment tells our reader that the final states are meant.
        Acceptance::Final(_) => "comment=\"transducer\";\n",
    });
    for state in strategy.states.ids() {
        let shape = if strategy.is_final(state) { ", shape=doublecircle" } else { "" };
        graph.node(
            state.index(),
            &[&strategy.states[state]],
            &(shape.to_owned() + &side_label(&notes[state])),
        );
    }
    for (from, step) in strategy.all_transitions() {
        let input = escaped(&strategy.letters[step.input], &['/']);
        let output = escaped(&strategy.letters[step.output], &['/']);
        graph.0 += &format!("n{} -> n{} [label=\"{input}/{output}\"];\n", from.0, step.to.0);
    }
    graph.finish(strategy.initial.index())
}

/// The attribute that writes `note` beside a node, in short lines.
fn side_label(note: &str) -> String {
    if note.is_empty() {
        return String::new();
    }
    let options = textwrap::Options::new(NOTE_WIDTH)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .word_separator(textwrap::WordSeparator::AsciiSpace);
    let lines = textwrap::wrap(note, options);
    let lines: Vec<_> = lines.iter().map(|line| escaped(line, &[])).collect();
    format!(", xlabel=\"{}\"", lines.join("\\n"))
}

/// A DOT digraph under construction, with numbered nodes. `attributes` are always raw DOT.
struct Graph(String);

impl Graph {
    /// An empty graph with these statements at its top.
    fn new(attributes: &str) -> Self {
        Self(format!("digraph wsynt {{\n{attributes}"))
    }

    /// Adds a node whose label has these lines.
    fn node(&mut self, id: usize, lines: &[&str], attributes: &str) {
        let lines: Vec<_> = lines.iter().map(|line| escaped(line, &[])).collect();
        self.0 += &format!("n{id} [label=\"{}\"{attributes}];\n", lines.join("\\n"));
    }

    fn shaped_node(&mut self, id: usize, node: &Node, attributes: &str) {
        let lines: Vec<_> = node.lines.iter().map(String::as_str).collect();
        self.node(id, &lines, &(Self::shape(node.owner, node.critical) + attributes));
    }

    fn edge(&mut self, from: usize, to: usize, label: &str) {
        self.0 += &format!("n{from} -> n{to} [label=\"{}\"];\n", escaped(label, &[]));
    }

    /// The text, with an arrow into the node `initial`.
    fn finish(mut self, initial: usize) -> String {
        self.0 += "__start0 [label=\"\", shape=none];\n";
        self.0 += &format!("__start0 -> n{initial} [label=\"\"];\n}}\n");
        self.0
    }

    /// The attributes that show whose a node is, and whether it is critical.
    fn shape(owner: Player, critical: bool) -> String {
        let shape = match owner {
            Player::Adam => "box",
            Player::Eve => "ellipse",
        };
        format!(", shape={shape}{}", if critical { ", peripheries=2" } else { "" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn node(lines: &[&str], owner: Player, critical: bool) -> Node {
        Node { lines: lines.iter().map(|&line| line.to_owned()).collect(), owner, critical }
    }

    #[test]
    fn a_solved_game_is_shaded_by_region() {
        let vertex = SolvedVertex {
            id: VertexId(2),
            node: node(&["q\"", "Adam wins"], Player::Eve, true),
            region: Region::Adam,
            edges: vec![(VertexId(2), "a +1".to_owned())],
        };
        let expected = r#"digraph wsynt {
rankdir=LR;
n2 [label="q&#34;\nAdam wins", shape=ellipse, peripheries=2, style=filled, fillcolor=lightpink];
n2 -> n2 [label="a +1"];
__start0 [label="", shape=none];
__start0 -> n2 [label=""];
}
"#;
        assert_eq!(solved_game([vertex], VertexId(2), None), expected);
    }

    #[test]
    fn branches_of_a_tree_may_share_their_end() {
        let fork = BranchEnd::Node(node(&["Eve chooses"], Player::Eve, false));
        let branches = [
            Branch { parent: None, caption: "a".to_owned(), end: fork },
            Branch { parent: Some(0), caption: "c a".to_owned(), end: BranchEnd::SameAs(0) },
        ];
        let expected = r#"digraph wsynt {
rankdir=LR;
n2 [label="start", shape=box];
n0 [label="Eve chooses", shape=ellipse];
n2 -> n0 [label="a"];
n0 -> n0 [label="c a"];
__start0 [label="", shape=none];
__start0 -> n2 [label=""];
}
"#;
        assert_eq!(tree(&branches), expected);
    }
}
