//! Reads OpenFst text as `fstprint` writes it. Its weights are costs, so they change sign.
//!
//! An acceptor becomes an automaton, and a letter-to-letter transducer a specification.

use crate::format::draft::Draft;
use crate::format::{Fault, Source, Span, scalar};
use crate::model::text::quoted;
use crate::model::{Edge, Kind, Model, Number, VertexId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Acceptor,
    Transducer,
}

struct Row<'a> {
    fields: Vec<&'a str>,
    span: Span,
}

pub fn read(source: &Source, shape: Option<Shape>) -> Result<Model, Fault> {
    let rows = source
        .lines()
        .map(|(line, span)| Row { fields: line.split_whitespace().take(6).collect(), span });
    let arcs = rows.clone().filter(|row| row.fields.len() > 2);
    let guessed = shape.is_none();
    let shape = shape.map_or_else(|| guess_shape(arcs.clone()), Ok)?;
    // Plain `fstprint` writes an acceptor with each letter twice.
    let doubled = guessed && arcs.clone().all(|arc| arc.fields.get(2) == arc.fields.get(3));
    let is_automaton = shape == Shape::Acceptor || doubled;
    let columns = if shape == Shape::Acceptor { 3 } else { 4 };
    let numbered = arcs
        .clone()
        .all(|arc| arc.fields[2..].iter().take(columns - 2).all(|label| is_index(label)));

    let mut draft = Draft::default();
    let (mut inputs, mut outputs) = (indexmap::IndexSet::new(), indexmap::IndexSet::new());
    for Row { fields, span } in rows {
        let fault = |message: String| Fault::new(message).at(span.clone());
        let from = draft.vertex(fields[0]);
        if fields.len() <= 2 {
            let cost = cost(source, fields.get(1))?;
            if cost.as_ref().is_some_and(|cost| !cost.is_zero()) {
                return Err(fault(format!("state {} has a final weight", quoted(fields[0])))
                    .help("only letters carry weight here: add an end letter with that weight, to a new final state"));
            }
            draft.slots[from].critical = cost.is_some();
            continue;
        }
        if !(columns..=columns + 1).contains(&fields.len()) {
            return Err(fault(format!(
                "this arc has {} fields, but the others have {columns} and a weight",
                fields.len()
            )));
        }
        let is_epsilon = |label: &&str| {
            matches!(*label, "<eps>" | "<epsilon>" | "ε" | "@0@") || (numbered && *label == "0")
        };
        if fields[2..columns].iter().any(is_epsilon) {
            return Err(fault("this is an epsilon arc, but every step must read a letter".into())
                .help("run `fstrmepsilon` first; without symbol tables, the label 0 is epsilon"));
        }
        let Some(cost) = cost(source, fields.get(columns))? else { continue };
        let (to, input) = (draft.vertex(fields[1]), draft.labels.intern(fields[2]));
        inputs.insert(input);
        if is_automaton {
            draft.choice((from, input, to), -cost, &span)?;
        } else {
            let middle = draft.middle(from, input, &span)?;
            let (label, weight) = (draft.labels.intern(fields[3]), draft.weight(-cost));
            outputs.insert(label);
            draft.link(middle, Edge { label, weight, to }, &span)?;
        }
    }
    if draft.slots.is_empty() {
        return Err(Fault::new("there is no line, so there is no initial state"));
    }
    (draft.inputs, draft.outputs) = (inputs.into_iter().collect(), outputs.into_iter().collect());
    if is_automaton {
        draft.into_automaton(VertexId(0))
    } else {
        draft.finish(Kind::Spec, VertexId(0))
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

/// With four fields, the last may be an output or a weight.
fn guess_shape<'a>(arcs: impl Iterator<Item = Row<'a>> + Clone) -> Result<Shape, Fault> {
    let any = |test: fn(&[&str]) -> bool| arcs.clone().any(|arc| test(&arc.fields));
    if any(|arc| arc.len() == 3) {
        Ok(Shape::Acceptor)
    } else if any(|arc| arc.len() > 4 || (scalar::number(arc[3]).is_err() && arc[3] != "Infinity"))
    {
        Ok(Shape::Transducer)
    } else if any(|arc| !is_index(arc[3])) || !any(|_| true) {
        Ok(Shape::Acceptor)
    } else {
        Err(Fault::new("the fourth column could hold outputs or weights")
            .help("say which with `--format fst-transducer` or `--format fst-acceptor`"))
    }
}
