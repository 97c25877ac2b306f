//! Reads Mealy machines in DOT, as AALpy and LearnLib write them.

use rustc_hash::FxHashMap;

use super::dot::{self, Statement};
use crate::format::Fault;
use crate::format::export::entities::unescaped;
use crate::format::transducer::TransducerDraft;
use crate::model::text::quoted;
use crate::model::{StateId, Transducer};

/// Double circles are final states only if the graph has our `comment="transducer"`.
pub fn read(text: &str) -> Result<Transducer, Fault> {
    let graph = dot::parse(text)?;
    let mut reader = Reader::default();
    // Nodes go first, because their labels name the states.
    for statement in &graph.statements {
        if statement.target.is_none() && !is_start_marker(&statement.node) {
            reader.add_node(statement);
        }
    }
    for statement in &graph.statements {
        if let Some(target) = &statement.target {
            reader.add_edge(statement, target).map_err(|fault| fault.at(statement.span.clone()))?;
        }
    }
    let Some(initial) = reader.initial else {
        return Err(Fault::new("no initial state is marked").help("add an edge `__start0 -> s0`"));
    };
    let has_acceptance =
        graph.attributes.iter().any(|(key, value)| key == "comment" && value == "transducer");
    reader.draft.finish(initial, has_acceptance)
}

/// Whether `node` is the invisible one whose edge points at the initial state.
fn is_start_marker(node: &str) -> bool {
    node.starts_with("__start")
}

#[derive(Default)]
struct Reader<'a> {
    draft: TransducerDraft,
    /// By their ids in DOT, because labels need not differ.
    states: FxHashMap<&'a str, StateId>,
    initial: Option<StateId>,
}

impl<'a> Reader<'a> {
    /// The state with this id. A new one gets this name.
    fn state(&mut self, id: &'a str, name: &str) -> StateId {
        *self.states.entry(id).or_insert_with(|| self.draft.states.anonymous(name))
    }

    fn add_node(&mut self, statement: &'a Statement) {
        let name = match &statement.label {
            Some(label) if !label.is_empty() => label,
            _ => &statement.node,
        };
        let state = self.state(&statement.node, &unescaped(name));
        if statement.shape.as_deref() == Some("doublecircle") {
            self.draft.finals.push(state);
        }
    }

    fn add_edge(&mut self, statement: &'a Statement, target: &'a str) -> Result<(), Fault> {
        if is_start_marker(&statement.node) {
            if self.initial.is_some() {
                return Err(Fault::new("there are two initial states"));
            }
            self.initial = Some(self.state(target, target));
            return Ok(());
        }
        let from = self.state(&statement.node, &statement.node);
        let to = self.state(target, target);
        let label = statement.label.as_deref().unwrap_or_default();
        let Some((input, output)) = split_label(label) else {
            return Err(Fault::new(format!(
                "the label {} is not one `input/output`",
                quoted(label)
            ))
            .help("if a letter has a slash, write `input / output` with spaces"));
        };
        let span = Some(statement.span.clone());
        self.draft.add(from, &unescaped(input), &unescaped(output), to, span);
        Ok(())
    }
}

fn split_label(label: &str) -> Option<(&str, &str)> {
    let separator =
        [" / ", "/"].into_iter().find(|separator| label.matches(separator).count() == 1)?;
    let (input, output) = label.split_once(separator)?;
    if input.trim().is_empty() { None } else { Some((input.trim(), output.trim())) }
}
