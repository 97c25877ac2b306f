//! All that a policy for one specification can speak of: its letters, terms and names.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::letters::{Alphabet, Family, Sort, Symbols, is_name, split};
use super::limits::{MOST_TERM_VALUES, MOST_TERMS, QUOTING_WORK};
use super::numerals::numeral;
use super::quotes::{Quotes, Range};
use super::rounds::Rounds;
use super::terms::{Shape, Term, Terms, UNDEFINED};
use crate::format::{Quoter, names_in_use};
use crate::model::rules::Value;
use crate::model::{Budget, Model, Stop};

/// The words of the policies for one specification.
pub struct Vocabulary {
    pub inputs: Alphabet,
    pub outputs: Alphabet,
    pub symbols: Symbols,
    /// The basic ones come first.
    pub terms: Vec<Term>,
    /// What rules call the arguments of each family of inputs.
    pub binders: Vec<Vec<String>>,
    /// The names that have a meaning already.
    taken: FxHashSet<String>,
}

impl Vocabulary {
    pub fn new(model: &Model, rounds: &Rounds, budget: &Budget) -> Result<Self, Stop> {
        let variables = model.rules.as_ref().map_or(1, |rules| rules.variables().len());
        budget.check_memory(size_of::<i64>() * variables * rounds.choices.len())?;
        let mut symbols = Symbols::default();
        let quoter = Quoter::new(model, budget);
        let [inputs, outputs] = [true, false]
            .map(|is_input| Alphabet::new((model, quoter.as_ref()), is_input, &mut symbols));
        let mut taken = taken_names(model, [&inputs, &outputs]);
        let binders: Vec<_> =
            inputs.families.iter().map(|family| binders(model, family, &taken)).collect();
        taken.extend(binders.iter().flatten().cloned());

        let room = MOST_TERMS.min(MOST_TERM_VALUES / rounds.choices.len().max(1));
        let mut terms = Terms::new(symbols, room);
        add_inputs(&mut terms, &inputs, &binders, rounds);
        add_variables(&mut terms, model, rounds);
        if let Some(quoter) = &quoter {
            let budget = &budget.limited(QUOTING_WORK);
            let quotes = Quotes { quoter, rounds, inputs: &inputs, binders: &binders, budget };
            let (arrays, index) = (arrays(&terms), fresh("i", |name| taken.contains(name)));
            quotes.add(&mut terms, &arrays, &ranges(model, &outputs), &index);
        }
        budget.check()?;
        terms.combine();
        Ok(Self { inputs, outputs, symbols: terms.symbols, terms: terms.all, binders, taken })
    }

    /// `wish`, with a number after it if that name is taken.
    pub fn fresh_name(&self, wish: &str) -> String {
        fresh(wish, |name| self.taken.contains(name))
    }
}

fn fresh(wish: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let (mut name, mut number) = (wish.to_owned(), 1);
    while is_taken(&name) {
        number += 1;
        name = format!("{wish}{number}");
    }
    name
}

fn taken_names(model: &Model, alphabets: [&Alphabet; 2]) -> FxHashSet<String> {
    let families = alphabets.into_iter().flat_map(|alphabet| &alphabet.families);
    families.map(|family| family.name.clone()).chain(names_in_use(model)).collect()
}

/// Names for the arguments of `family`: those of the specification's own rules, where it has some.
fn binders(model: &Model, family: &Family, taken: &FxHashSet<String>) -> Vec<String> {
    let rules = model.rules.iter().flat_map(|rules| rules.rules.iter());
    let patterns = rules.filter_map(|rule| rule.title.split(" / ").next()).map(split);
    let patterns: Vec<_> = patterns.filter(|(name, _)| *name == family.name).collect();
    let mut names: Vec<String> = Vec::new();
    for position in 0..family.slots.last().map_or(0, |slot| slot.place.0 + 1) {
        let mut used = patterns.iter().filter_map(|(_, texts)| texts.get(position).copied());
        let is_binder = |text: &&str| {
            is_name(text) && !taken.contains(*text) && !["true", "false"].contains(text)
        };
        let wish = used.find(is_binder).unwrap_or(["x", "y", "z"][position % 3]);
        names.push(fresh(wish, |name| taken.contains(name) || names.iter().any(|n| n == name)));
    }
    names
}

fn add_inputs(terms: &mut Terms, inputs: &Alphabet, binders: &[Vec<String>], rounds: &Rounds) {
    let parts: Vec<_> = rounds.choices.iter().map(|choice| &inputs.parts[&choice.input]).collect();
    let families = parts.iter().map(|(family, _)| *family as i64).collect();
    terms.add(Term::new("input".into(), (Sort::Family, Shape::Plain), None, families));
    for (index, family) in inputs.families.iter().enumerate() {
        for (position, slot) in family.slots.iter().enumerate() {
            let argument = |(of, arguments): &&(usize, Vec<i64>)| {
                if *of == index { arguments[position] } else { UNDEFINED }
            };
            let (binder, values) = (&binders[index][slot.place.0], parts.iter().map(argument));
            let text = slot.place.1.map_or(binder.clone(), |entry| format!("{binder}[{entry}]"));
            terms.add(Term::new(text, (slot.sort, Shape::Argument), Some(index), values.collect()));
        }
    }
}

fn add_variables(terms: &mut Terms, model: &Model, rounds: &Rounds) {
    let vertices = rounds.choices.iter().map(|choice| rounds.states[choice.state].vertex);
    let mut add = |text: &str, values: &mut dyn Iterator<Item = Value>| {
        let (sorts, values): (Vec<_>, _) = values.map(|value| terms.symbols.encode(value)).unzip();
        let shape = if text.ends_with(']') { Shape::Cell } else { Shape::Plain };
        if let Some(&sort) = sorts.first() {
            terms.add(Term::new(text.into(), (sort, shape), None, values));
        }
    };
    let Some(rules) = &model.rules else {
        // As the reader has it, states are numbers if all their names are.
        let number = |name: &str| name.parse().ok().filter(|it: &i64| it.to_string() == name);
        let are_numbers = model.named_vertices().all(|at| number(&model.vertices[at]).is_some());
        let state = |vertex| match number(&model.vertices[vertex]) {
            Some(number) if are_numbers => Value::Number(number),
            Some(_) | None => Value::Symbol(&model.vertices[vertex]),
        };
        return add("state", &mut vertices.map(state));
    };
    for variable in rules.variables().ids() {
        let name = &rules.variables()[variable].name;
        let mut values = vertices.clone().map(|vertex| rules.value(vertex, variable));
        let length = entries(rules.value(model.initial, variable)).count();
        if length == 0 {
            add(name, &mut values);
        }
        for index in 0..length {
            let mut column = values.clone().filter_map(|table| entries(table).nth(index));
            add(&format!("{name}[{}]", index + 1), &mut column);
        }
    }
}

/// The numbers of a permutation, which a model keeps as a symbol such as `[2,1,3]`.
fn entries(value: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    let text = if let Value::Symbol(text) = value { text } else { "" };
    text.split(['[', ',', ']']).filter_map(|entry| entry.parse().ok()).map(Value::Number)
}

/// The names of the arrays and permutations.
fn arrays(terms: &Terms) -> Vec<String> {
    let cells = terms.all.iter().filter(|term| term.shape == Shape::Cell);
    let names = cells.filter_map(|term| Some(term.text.rsplit_once('[')?.0.to_owned()));
    names.collect::<IndexSet<_>>().into_iter().collect()
}

/// The ranges of the numbers in outputs, each once.
fn ranges(model: &Model, outputs: &Alphabet) -> Vec<Range> {
    let slots = outputs.families.iter().flat_map(|family| &family.slots);
    let bounds = slots.filter(|slot| slot.sort == Sort::Number).map(|slot| slot.bounds());
    let range = |(lowest, highest): (i64, i64)| Range {
        text: format!("{lowest}..{}", numeral(model, highest, Some(highest))),
        size: highest.abs_diff(lowest) as usize + 1,
    };
    bounds.collect::<IndexSet<_>>().into_iter().map(range).collect()
}
