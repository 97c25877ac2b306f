//! The letters of a specification, taken apart into families and arguments.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use crate::lang::Quoter;
use crate::lang::syntax::is_name;
use crate::model::rules::Value;
use crate::model::{LabelId, Model};

/// The type of a value that is encoded as an `i64`.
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

/// The values of enumerations, and the states of a specification without rules.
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

/// The values that one argument of a family takes, or one entry of an argument that is a table.
pub struct Slot {
    /// The position of the argument, and the index of the entry.
    pub place: (usize, Option<usize>),
    pub sort: Sort,
    /// In the order of their declaration.
    pub values: IndexSet<i64, rustc_hash::FxBuildHasher>,
}

impl Slot {
    /// The lowest value and the highest, if these are numbers in a range.
    pub fn bounds(&self) -> (i64, i64) {
        (self.values[0], self.values[self.values.len() - 1])
    }
}

/// A letter such as `hit`, or all of `evict(1..pages)`.
pub struct Family {
    pub name: String,
    pub slots: Vec<Slot>,
    /// By their [`Family::code`]. Some codes are unused: a permutation cannot repeat a value.
    labels: FxHashMap<usize, LabelId>,
}

impl Family {
    /// The letter with these values in its slots, if there is one.
    #[inline]
    pub fn letter(&self, values: impl Iterator<Item = i64>) -> Option<LabelId> {
        self.labels.get(&self.code(values)?).copied()
    }

    /// The positions of the values in their slots, as the digits of one number.
    #[inline]
    fn code(&self, values: impl Iterator<Item = i64>) -> Option<usize> {
        let mut number = 0;
        for (value, slot) in values.zip(&self.slots) {
            number = number * slot.values.len() + slot.values.get_index_of(&value)?;
        }
        Some(number)
    }
}

/// The inputs, or the outputs.
pub struct Alphabet {
    pub families: Vec<Family>,
    /// Each letter's family and arguments.
    pub parts: FxHashMap<LabelId, (usize, Vec<i64>)>,
}

impl Alphabet {
    /// The inputs of `model` if `is_input`, and otherwise its outputs.
    pub fn new(model: &Model, quoter: &Quoter, is_input: bool, symbols: &mut Symbols) -> Self {
        let mut families: IndexMap<&str, Family> = IndexMap::new();
        let mut parts = FxHashMap::default();
        for &label in if is_input { &model.inputs } else { &model.outputs } {
            let text = &model.labels[label];
            let (name, texts) = if model.rules.is_some() { split(text) } else { (text, vec![]) };
            let values: Vec<_> = texts.into_iter().map(|it| symbols.encode(value_of(it))).collect();
            let entry = families.entry(name);
            let index = entry.index();
            let family = entry.or_insert_with(|| {
                let lengths = quoter.table_lengths(name, is_input);
                let slot = |(place, &(sort, _))| Slot { place, sort, values: IndexSet::default() };
                let slots = places(&lengths).into_iter().zip(&values).map(slot);
                Family { name: name.into(), slots: slots.collect(), labels: FxHashMap::default() }
            });
            for (slot, &(_, value)) in family.slots.iter_mut().zip(&values) {
                slot.values.insert(value);
            }
            parts.insert(label, (index, values.into_iter().map(|it| it.1).collect::<Vec<_>>()));
        }
        for (&label, (family, values)) in &parts {
            let number = families[*family].code(values.iter().copied());
            families[*family].labels.extend(number.map(|number| (number, label)));
        }
        Self { families: families.into_values().collect(), parts }
    }
}

/// The place of each slot, given the length of each argument that is a table.
fn places(lengths: &[Option<usize>]) -> Vec<(usize, Option<usize>)> {
    let mut places = Vec::new();
    for (argument, length) in lengths.iter().enumerate() {
        match *length {
            Some(length) => places.extend((1..=length).map(|entry| (argument, Some(entry)))),
            None => places.push((argument, None)),
        }
    }
    places
}

/// The name and the arguments of a letter such as `move(2,up)`.
fn split(letter: &str) -> (&str, Vec<&str>) {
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
