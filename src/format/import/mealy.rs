//! Reads Mealy machines in DOT, as AALpy and LearnLib write them.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::Reading;
use super::dot::label::{html_lines, without_entities, without_escapes};
use super::dot::{self, Digraph, Edge};
use crate::format::transducer::TransducerDraft;
use crate::format::{Fault, limits};
use crate::model::text::quoted;
use crate::model::{IdVec, Model, StateId, Transducer, VertexId};

pub use super::dot::starts_graph;

/// Double circles are final states only if the graph has our `comment="transducer"`. The inputs of
/// `model` decide between the ways to split a label.
pub fn read(reading: &mut Reading, model: &Model) -> Result<Transducer, Fault> {
    let (graph, file) = (dot::parse(reading)?, reading.source.text.as_str());
    let mut reader = Reader {
        file,
        reading,
        labels: Labels { model, inputs: OnceCell::new() },
        draft: TransducerDraft::default(),
        states: IdVec::default(),
        initial: None,
    };
    for node in graph.nodes.ids() {
        reader.add_node(&graph, node)?;
    }
    let has_acceptance = graph.comment.value(file) == "transducer";
    let edges = { graph }.edges;
    for edge in edges {
        reader.add_edge(&edge).map_err(|fault| fault.at(edge.span()))?;
    }
    let Some(initial) = reader.initial else {
        return Err(Fault::new("no initial state is marked").help("add an edge `__start0 -> s0`"));
    };
    reader.draft.finish(initial, has_acceptance)
}

struct Reader<'a, 'b> {
    file: &'a str,
    reading: &'b mut Reading<'a>,
    labels: Labels<'b>,
    draft: TransducerDraft,
    /// `None` for the invisible node whose edge points at the initial state.
    states: IdVec<VertexId, Option<StateId>>,
    initial: Option<StateId>,
}

impl Reader<'_, '_> {
    fn add_node(&mut self, graph: &Digraph, node: VertexId) -> Result<(), Fault> {
        let (id, node) = (&graph.names[node], graph.nodes[node]);
        if id.starts_with("__start") {
            self.states.push(None);
            return Ok(());
        }
        let (id, label) = (without_escapes(id, None), node.label.value(self.file));
        let most_bytes = label.len() + id.len().saturating_mul(1 + label.matches("\\N").count());
        self.reading.store(most_bytes.saturating_mul(limits::BYTES_PER_NAME_BYTE))?;
        self.reading.work(node.label.span().len() + node.shape.span().len())?;
        let name = if node.label.is_html(self.file) {
            html_lines(&label).join(" ").trim().to_owned().into()
        } else {
            without_escapes(&label, Some(&id))
        };
        let name = if name.is_empty() { &id } else { &name };
        // Labels need not differ, so no state is looked up by its name.
        let state = self.draft.states.anonymous(without_entities(name));
        self.states.push(Some(state));
        if node.shape.value(self.file) == "doublecircle" {
            self.draft.finals.push(state);
        }
        Ok(())
    }

    fn add_edge(&mut self, edge: &Edge) -> Result<(), Fault> {
        let Some(to) = self.states[edge.to] else {
            return Err(Fault::new("this edge leads to `__start`, which is no state"));
        };
        let Some(from) = self.states[edge.from] else {
            if *self.initial.get_or_insert(to) != to {
                return Err(Fault::new("there are two initial states"));
            }
            return Ok(());
        };
        self.reading.work(1 + edge.label.span().len())?;
        let label = edge.label.value(self.file);
        if !edge.label.is_html(self.file) {
            let label = without_escapes(&label, None);
            let (input, output) = self.labels.split(&label)?;
            return self.add([from, to], [input, output], edge);
        }
        let mut lines = html_lines(&label);
        lines.retain(|line| !line.trim().is_empty());
        let (inputs, output) = match &lines[..] {
            [inputs, output] => (inputs.as_str(), output.as_str()),
            [line] => self.labels.split(line)?,
            _ => return Err(not_a_transition(&label)),
        };
        if self.labels.is_input(inputs) {
            return self.add([from, to], [inputs, output], edge);
        }
        for input in inputs.split('|') {
            self.reading.store(limits::BYTES_PER_MEALY_EDGE)?;
            self.reading.work(output.len())?;
            self.add([from, to], [input, output], edge)?;
        }
        Ok(())
    }

    fn add(&mut self, ends: [StateId; 2], letters: [&str; 2], edge: &Edge) -> Result<(), Fault> {
        let [input, output] = letters.map(|letter| without_entities(letter.trim()));
        let known_letters = self.draft.letter_count();
        self.draft.add(ends, [&input, &output], Some(edge.span()));
        let letter_bytes = limits::BYTES_PER_NAME_BYTE * (input.len() + output.len());
        let new_letters = self.draft.letter_count() - known_letters;
        self.reading.store(new_letters * (limits::BYTES_PER_ENTRY + letter_bytes))
    }
}

/// Splits labels into an input and an output.
struct Labels<'a> {
    model: &'a Model,
    /// Listed only once a label needs them.
    inputs: OnceCell<FxHashSet<&'a str>>,
}

impl Labels<'_> {
    fn is_input(&self, text: &str) -> bool {
        let model = self.model;
        let inputs = self.inputs.get_or_init(|| {
            if model.has_words() {
                model.inputs.iter().map(|&input| &model.labels[input]).collect()
            } else {
                model.named_vertices().map(|vertex| model.seen_as(vertex)).collect()
            }
        });
        inputs.contains(without_entities(text.trim()).as_ref())
    }

    /// LearnLib puts blanks around the slash. AALpy splits at the first slash, inside any braces.
    /// Where these differ, the first way that gives an input of the model counts.
    fn split<'a>(&self, label: &'a str) -> Result<(&'a str, &'a str), Fault> {
        let in_braces = label.strip_prefix('{').and_then(|label| label.strip_suffix('}'));
        let ways = [
            label.split_once(" / "),
            label.split_once('/'),
            in_braces.and_then(|label| label.split_once('/')),
        ];
        let ways = ways.into_iter().flatten().filter(|(input, _)| !input.trim().is_empty());
        let first = ways.clone().next().ok_or_else(|| not_a_transition(label))?;
        if ways.clone().all(|(input, _)| input.trim() == first.0.trim()) {
            return Ok(first);
        }
        Ok(ways.clone().find(|(input, _)| self.is_input(input)).unwrap_or(first))
    }
}

fn not_a_transition(label: &str) -> Fault {
    Fault::new(format!("the label {} is not one `input/output`", quoted(label)))
        .help("write label=\"input/output\", or label=<input | input<br/>output>")
}
