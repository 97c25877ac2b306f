//! Reads QuAK automata: lines `letter : weight, from -> to`. Every state is final.

use crate::format::draft::Draft;
use crate::format::{Fault, Source, scalar};
use crate::model::{Model, VertexId};

/// Reads an automaton whose initial state is the first source.
pub fn read(source: &Source) -> Result<Model, Fault> {
    let mut draft = Draft::default();
    let mut transitions = Vec::new();
    for (line, span) in source.lines() {
        let line = line.split_once(" #").map_or(line, |(code, _comment)| code);
        if is_weight_range(line) {
            continue;
        }
        let [letter, weight, from, to] = fields(line).ok_or_else(|| {
            Fault::new("this is not a QuAK transition")
                .at(span.clone())
                .help("write `letter : weight, from -> to`")
        })?;
        let weight = scalar::number(weight).map_err(|fault| fault.at(source.span_of(weight)))?;
        let (from, to) = (draft.vertex(from), draft.vertex(to));
        draft.slots[from].critical = true;
        draft.slots[to].critical = true;
        transitions.push(((from, draft.labels.intern(letter), to), weight, span));
    }
    if transitions.is_empty() {
        return Err(Fault::new("there is no transition, so there is no initial state"));
    }
    draft.inputs = draft.labels.names().ids().collect();
    for (ends, weight, span) in transitions {
        draft.choice(ends, weight, &span)?;
    }
    draft.into_automaton(VertexId(0))
}

/// Whether `line` is the optional `min -- max`.
fn is_weight_range(line: &str) -> bool {
    let is_number = |text| scalar::number(text).is_ok();
    line.split_once("--").is_some_and(|(low, high)| is_number(low) && is_number(high))
}

/// The letter, the weight, the source and the target.
fn fields(line: &str) -> Option<[&str; 4]> {
    let (letter, rest) = line.split_once(':')?;
    let (weight, rest) = rest.split_once(',')?;
    let (from, to) = rest.split_once("->")?;
    let fields = [letter, weight, from, to].map(str::trim);
    // A decimal comma or a stray column must not pass as part of a state's name.
    let is_state = |name: &str| !name.contains("->") && scalar::comma_list(name) == [name];
    if fields.contains(&"") || !is_state(from.trim()) || !is_state(to.trim()) {
        return None;
    }
    Some(fields)
}
