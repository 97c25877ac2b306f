//! Reads OpenFst text as `fstprint` writes it. Its weights are costs, so they change sign.
//!
//! An acceptor becomes an automaton, and a letter-to-letter transducer a specification.

use indexmap::IndexSet;

use crate::format::draft::Draft;
use crate::format::{Fault, Source, Span, scalar};
use crate::model::text::quoted;
use crate::model::{Edge, Kind, LabelId, Model, Number, SettingNames, VertexId};

/// What the columns of an arc hold, after its two states and before its optional weight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// One letter.
    Acceptor,
    /// One letter twice, as plain `fstprint` writes an acceptor.
    DoubledAcceptor,
    /// An input and an output.
    Transducer,
}

/// An arc starts with its source and its target, and a final state has no more than a weight.
const STATE_COLUMNS: usize = 2;
/// Two states, two letters and a weight.
const MOST_COLUMNS: usize = 5;

impl Shape {
    /// Without the weight.
    fn columns(self) -> usize {
        match self {
            Self::Acceptor => STATE_COLUMNS + 1,
            Self::DoubledAcceptor | Self::Transducer => STATE_COLUMNS + 2,
        }
    }
}

struct Row<'a> {
    fields: Vec<&'a str>,
    span: Span,
}

fn rows(source: &Source) -> impl Iterator<Item = Row<'_>> + Clone {
    // One field too many is enough to refuse a row.
    source.lines().map(|(line, span)| Row {
        fields: line.split_whitespace().take(MOST_COLUMNS + 1).collect(),
        span,
    })
}

/// The fields of each arc after its states: letters, and perhaps a weight.
fn arc_tails(source: &Source) -> impl Iterator<Item = Vec<&str>> + Clone {
    let arcs = rows(source).filter(|row| row.fields.len() > STATE_COLUMNS);
    arcs.map(|mut row| row.fields.split_off(STATE_COLUMNS))
}

/// Reads a file whose columns must tell its shape.
pub fn read_any(source: &Source, names: &SettingNames) -> Result<Model, Fault> {
    let Some(shape) = evident_shape(source) else {
        let format = names.format;
        let help = format!("say which with `{format} fst-transducer` or `{format} fst-acceptor`");
        return Err(Fault::new("the fourth column could hold outputs or weights").help(help));
    };
    read(source, shape)
}

/// With four fields, the last may be an output or a weight.
fn evident_shape(source: &Source) -> Option<Shape> {
    let tails = || arc_tails(source);
    let is_weight = |field: &str| field == "Infinity" || scalar::number(field).is_ok();
    if tails().next().is_none() || tails().any(|tail| tail.len() == 1) {
        Some(Shape::Acceptor)
    } else if tails().any(|tail| tail.len() > 2 || !is_weight(tail[1])) {
        let is_doubled = tails().all(|tail| tail[0] == tail[1]);
        Some(if is_doubled { Shape::DoubledAcceptor } else { Shape::Transducer })
    } else if tails().any(|tail| !is_index(tail[1])) {
        Some(Shape::Acceptor)
    } else {
        None
    }
}

/// Reads a file of a known shape. Its first state is the initial one.
pub fn read(source: &Source, shape: Shape) -> Result<Model, Fault> {
    let letters = shape.columns() - STATE_COLUMNS;
    let has_numbered_labels =
        arc_tails(source).all(|tail| tail.into_iter().take(letters).all(is_index));
    let mut reader = Reader {
        source,
        shape,
        has_numbered_labels,
        draft: Draft::default(),
        inputs: IndexSet::new(),
        outputs: IndexSet::new(),
    };
    for row in rows(source) {
        if row.fields.len() > STATE_COLUMNS {
            reader.add_arc(&row)?;
        } else {
            reader.add_final(&row)?;
        }
    }
    let mut draft = reader.draft;
    if draft.slots.is_empty() {
        return Err(Fault::new("there is no line, so there is no initial state"));
    }
    draft.inputs = reader.inputs.into_iter().collect();
    draft.outputs = reader.outputs.into_iter().collect();
    match shape {
        Shape::Acceptor | Shape::DoubledAcceptor => draft.into_automaton(VertexId(0)),
        Shape::Transducer => draft.finish(Kind::SPEC, VertexId(0)),
    }
}

struct Reader<'a> {
    source: &'a Source,
    shape: Shape,
    /// Whether it was printed without symbol tables.
    has_numbered_labels: bool,
    draft: Draft,
    inputs: IndexSet<LabelId>,
    outputs: IndexSet<LabelId>,
}

impl Reader<'_> {
    fn add_final(&mut self, row: &Row) -> Result<(), Fault> {
        let state = self.draft.vertex(row.fields[0]);
        let cost = cost(self.source, row.fields.get(1))?;
        if cost.as_ref().is_some_and(|cost| !cost.is_zero()) {
            let help = "only letters carry weight here: add an end letter with that weight, to a \
                        new final state";
            let message = format!("state {} has a final weight", quoted(row.fields[0]));
            return Err(Fault::new(message).at(row.span.clone()).help(help));
        }
        self.draft.slots[state].critical = cost.is_some();
        Ok(())
    }

    fn add_arc(&mut self, row: &Row) -> Result<(), Fault> {
        self.check_arc(row).map_err(|fault| fault.at(row.span.clone()))?;
        let (Row { fields, span }, draft) = (row, &mut self.draft);
        let from = draft.vertex(fields[0]);
        let Some(cost) = cost(self.source, fields.get(self.shape.columns()))? else {
            return Ok(());
        };
        let to = draft.vertex(fields[1]);
        let input = draft.labels.intern(fields[2]);
        self.inputs.insert(input);
        match self.shape {
            Shape::Acceptor | Shape::DoubledAcceptor => {
                draft.choice((from, input, to), -cost, span)
            }
            Shape::Transducer => {
                let middle = draft.middle(from, input, span)?;
                let label = draft.labels.intern(fields[3]);
                let weight = draft.weight(-cost);
                self.outputs.insert(label);
                draft.link(middle, Edge { label, weight, to }, span)
            }
        }
    }

    fn check_arc(&self, row: &Row) -> Result<(), Fault> {
        let (found, columns) = (row.fields.len(), self.shape.columns());
        if found != columns && found != columns + 1 {
            return Err(Fault::new(format!(
                "this arc has {found} fields, but the others have {columns} and a weight"
            )));
        }
        let is_epsilon = |label: &&str| {
            matches!(*label, "<eps>" | "<epsilon>" | "ε" | "@0@")
                || (self.has_numbered_labels && *label == "0")
        };
        if row.fields[STATE_COLUMNS..columns].iter().any(is_epsilon) {
            return Err(Fault::new("this is an epsilon arc, but every step must read a letter")
                .help("run `fstrmepsilon` first; without symbol tables, the label 0 is epsilon"));
        }
        Ok(())
    }
}

fn is_index(field: &str) -> bool {
    field.bytes().all(|byte| byte.is_ascii_digit())
}

/// `None` is OpenFst's infinite cost, which means that the arc or the acceptance is absent.
fn cost(source: &Source, field: Option<&&str>) -> Result<Option<Number>, Fault> {
    match field {
        None => Ok(Some(Number::ZERO)),
        Some(&"Infinity") => Ok(None),
        Some(field) => {
            scalar::number(field).map(Some).map_err(|fault| fault.at(source.span_of(field)))
        }
    }
}
