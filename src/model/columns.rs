//! A model's states as the columns of a table: one for each declared variable, or one for the name.

use std::collections::BTreeSet;

use super::limits::ALTERNATIVES_LISTED;
use super::rules::{Value, Values};
use super::text::printable;
use super::{Model, Rules, VariableId, VertexId};

/// What a column says if the states differ in every way that it could tell.
pub const ANY: &str = "any";

/// One thing to say about a state.
#[derive(Clone, Debug)]
pub struct Column {
    pub heading: String,
    content: Content,
}

#[derive(Clone, Debug)]
enum Content {
    Name,
    Variable(VariableId),
    /// Each element with its index as it is written.
    Array(Vec<(String, VariableId)>),
}

impl Column {
    /// The columns of `model`, in the file's order.
    pub fn all(model: &Model) -> Vec<Self> {
        let Some(rules) = &model.rules else {
            return vec![Self { heading: "state".to_owned(), content: Content::Name }];
        };
        let mut columns: Vec<Self> = Vec::new();
        for variable in rules.variables().ids() {
            let name = &rules.variables()[variable].name;
            let Some((array, index)) = name.trim_end_matches(']').split_once('[') else {
                columns.push(Self::of(rules, variable));
                continue;
            };
            let element = (index.to_owned(), variable);
            if let Some(Self { heading, content: Content::Array(elements) }) = columns.last_mut()
                && heading == array
            {
                elements.push(element);
            } else {
                let content = Content::Array(vec![element]);
                columns.push(Self { heading: array.to_owned(), content });
            }
        }
        columns
    }

    /// The column of one variable, or of one element of an array.
    pub fn of(rules: &Rules, variable: VariableId) -> Self {
        Self {
            heading: rules.variables()[variable].name.clone(),
            content: Content::Variable(variable),
        }
    }

    /// Whether this column shows `variable`.
    pub fn shows(&self, variable: VariableId) -> bool {
        match &self.content {
            Content::Name => false,
            Content::Variable(own) => *own == variable,
            Content::Array(elements) => elements.iter().any(|(_, own)| *own == variable),
        }
    }

    /// What holds of each of `states`, which are distinct and at least one: `19`, `19..21`,
    /// `idle|busy`, `[2,1|3]`, or `{1,3?}` for an array of truths in which 3 is true only in some.
    pub fn text(&self, model: &Model, states: &[VertexId]) -> String {
        match (&self.content, &model.rules) {
            (Content::Variable(variable), Some(rules)) => shared_value(rules, *variable, states),
            (Content::Array(elements), Some(rules)) => shared_array(rules, elements, states),
            _ if states.len() > ALTERNATIVES_LISTED => format!("one of {}", states.len()),
            _ => alternatives(states.iter().map(|&state| printable(&model.vertices[state]))),
        }
    }
}

fn alternatives(values: impl IntoIterator<Item = impl ToString>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join("|")
}

fn values_at<'a>(
    rules: &'a Rules,
    variable: VariableId,
    states: &[VertexId],
) -> BTreeSet<Value<'a>> {
    states.iter().map(|&state| rules.value(state, variable)).collect()
}

fn shared_value(rules: &Rules, variable: VariableId, states: &[VertexId]) -> String {
    let values = values_at(rules, variable, states);
    let numbers: Vec<_> = values.iter().filter_map(|value| value.number()).collect();
    if let [low, .., high] = numbers[..] {
        let has_gaps = high.abs_diff(low) >= numbers.len() as u64;
        if !has_gaps || numbers.len() > ALTERNATIVES_LISTED {
            return format!("{low}..{high}");
        }
    }
    let takes_all = match &rules.variables()[variable].values {
        Values::Truths => values.len() == 2,
        Values::Symbols(names) => values.len() == names.len() && names.len() > 1,
        Values::Range(_) => false,
    };
    if takes_all { ANY.to_owned() } else { alternatives(values) }
}

fn shared_array(rules: &Rules, elements: &[(String, VariableId)], states: &[VertexId]) -> String {
    let mut parts = Vec::new();
    if rules.variables()[elements[0].1].values != Values::Truths {
        parts.extend(elements.iter().map(|(_, element)| shared_value(rules, *element, states)));
        return format!("[{}]", parts.join(","));
    }
    for (index, element) in elements {
        let truths = values_at(rules, *element, states);
        if truths.len() > 1 {
            parts.push(format!("{index}?"));
        } else if truths.contains(&Value::Truth(true)) {
            parts.push(index.clone());
        }
    }
    format!("{{{}}}", parts.join(","))
}
