//! The letters of a specification, taken apart into families and arguments.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use crate::model::rules::Value;
use crate::model::{LabelId, Model};

/// What the numbers that stand for values mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Number,
    /// 0 is false, and 1 is true.
    Truth,
    /// A position in the [`Symbols`].
    Symbol,
    /// A position among the families of inputs.
    Family,
}

/// The values of enumerations, and the states of a listed specification.
#[derive(Default)]
pub struct Symbols(pub IndexSet<String>);

impl Symbols {
    /// The number that stands for `value`.
    pub fn encode(&mut self, value: Value) -> (Sort, i64) {
        match value {
            Value::Number(number) => (Sort::Number, number),
            Value::Truth(truth) => (Sort::Truth, truth.into()),
            Value::Symbol(name) => {
                let known = self.0.get_index_of(name);
                (Sort::Symbol, known.unwrap_or_else(|| self.0.insert_full(name.into()).0) as i64)
            }
        }
    }
}

/// The values that one argument of a family takes.
pub struct Slot {
    pub sort: Sort,
    /// In the order of their declaration.
    pub values: IndexSet<i64, rustc_hash::FxBuildHasher>,
}

/// A letter such as `hit`, or all of `evict(1..pages)`.
pub struct Family {
    pub name: String,
    pub slots: Vec<Slot>,
    /// With the last argument changing fastest, as a model lists them.
    pub labels: Vec<LabelId>,
}

/// The inputs, or the outputs.
pub struct Alphabet {
    pub families: Vec<Family>,
    /// Each letter's family and arguments.
    pub parts: FxHashMap<LabelId, (usize, Vec<i64>)>,
}

impl Alphabet {
    pub fn new(model: &Model, letters: &[LabelId], symbols: &mut Symbols) -> Self {
        let mut families: IndexMap<&str, Family> = IndexMap::new();
        let mut parts = FxHashMap::default();
        for &label in letters {
            let text = &model.labels[label];
            let (name, texts) = if model.rules.is_some() { split(text) } else { (text, vec![]) };
            let entry = families.entry(name);
            let index = entry.index();
            let family =
                entry.or_insert(Family { name: name.into(), slots: vec![], labels: vec![] });
            family.labels.push(label);
            let mut arguments = Vec::new();
            for (position, text) in texts.into_iter().enumerate() {
                let (sort, value) = symbols.encode(value_of(text));
                if position == family.slots.len() {
                    family.slots.push(Slot { sort, values: IndexSet::default() });
                }
                family.slots[position].values.insert(value);
                arguments.push(value);
            }
            parts.insert(label, (index, arguments));
        }
        Self { families: families.into_values().collect(), parts }
    }
}

/// Whether `text` has the shape of a name in an expression.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit())
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// The name and the arguments of a letter such as `move(2,up)`.
pub fn split(letter: &str) -> (&str, Vec<&str>) {
    if let Some((name, rest)) = letter.split_once('(')
        && is_name(name)
        && let Some(arguments) = rest.strip_suffix(')')
    {
        return (name, arguments.split(',').map(str::trim).collect());
    }
    (letter, Vec::new())
}

fn value_of(text: &str) -> Value<'_> {
    match (text.parse(), text.parse()) {
        (Ok(number), _) => Value::Number(number),
        (_, Ok(truth)) => Value::Truth(truth),
        (Err(_), Err(_)) => Value::Symbol(text),
    }
}
