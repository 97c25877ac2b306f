//! All that a policy for one specification can speak of: its letters, terms and names.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::letters::{Alphabet, Family, Sort, Symbols};
use super::limits::{MOST_TERM_VALUES, MOST_TERMS, QUOTING_WORK};
use super::numerals::Numerals;
use super::quotes::{ArgumentRange, Quotes};
use super::rounds::Rounds;
use super::terms::{Shape, Term, Terms, UNDEFINED};
use crate::lang::Quoter;
use crate::lang::syntax::{Range, Syntax};
use crate::model::rules::Value;
use crate::model::{Budget, Model, Stop};

/// The words of the policies for one specification.
pub struct Vocabulary {
    pub inputs: Alphabet,
    pub outputs: Alphabet,
    pub symbols: Symbols,
    pub numerals: Numerals,
    /// The basic ones come first.
    pub terms: Vec<Term>,
    /// What rules call the arguments of each family of inputs.
    pub binders: Vec<Vec<String>>,
    /// For each family of inputs, whether its declaration names all its arguments. A rule then reads
    /// them without a pattern.
    pub are_declared: Vec<bool>,
    /// The names that have a meaning already.
    taken: FxHashSet<String>,
}

impl Vocabulary {
    pub fn new(model: &Model, rounds: &Rounds, budget: &Budget) -> Result<Self, Stop> {
        let variables = model.rules.as_ref().map_or(1, |rules| rules.variables().len());
        budget.check_memory(size_of::<i64>() * variables * rounds.choices.len())?;
        let mut symbols = Symbols::default();
        let quoter = Quoter::new(model, budget);
        let [inputs, outputs] =
            [true, false].map(|is_input| Alphabet::new(model, &quoter, is_input, &mut symbols));
        let families = inputs.families.iter().chain(&outputs.families).map(|family| &family.name);
        let mut taken: FxHashSet<_> = families.chain(quoter.names_in_use()).cloned().collect();
        let binders: Vec<_> =
            inputs.families.iter().map(|family| binders(&quoter, family, &taken)).collect();
        let is_declared =
            |family: &Family| quoter.argument_names(&family.name).iter().all(Option::is_some);
        let are_declared = inputs.families.iter().map(is_declared).collect();
        taken.extend(binders.iter().flatten().cloned());

        let room = MOST_TERMS.min(MOST_TERM_VALUES / rounds.choices.len().max(1));
        let mut terms = Terms::new(symbols, room);
        let mut arrays = add_inputs(&mut terms, &inputs, &binders, rounds);
        arrays.extend(add_variables(&mut terms, model, rounds));
        let numerals = Numerals::new(model, &quoter);
        if model.rules.is_some() {
            let budget = &budget.with_work(QUOTING_WORK, Stop::Size);
            let quotes =
                Quotes { quoter: &quoter, rounds, inputs: &inputs, binders: &binders, budget };
            let index = fresh("i", |name| taken.contains(name));
            quotes.add(&mut terms, &arrays, &ranges(&numerals, &outputs), &index);
        }
        budget.check()?;
        terms.combine();
        let Terms { symbols, all: terms, .. } = terms;
        Ok(Self { inputs, outputs, symbols, numerals, terms, binders, are_declared, taken })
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

/// Names for the arguments of `family`: those of its declaration, or else of the specification's own
/// rules, where it has some.
fn binders(quoter: &Quoter, family: &Family, taken: &FxHashSet<String>) -> Vec<String> {
    let patterns = quoter.input_patterns(&family.name);
    let mut names: Vec<String> = Vec::new();
    for (position, declared) in quoter.argument_names(&family.name).iter().enumerate() {
        if let Some(name) = declared {
            names.push(name.clone());
            continue;
        }
        let mut used = patterns.iter().filter_map(|arguments| arguments.get(position)?.as_name());
        let is_binder = |name: &&str| !taken.contains(*name) && !["true", "false"].contains(name);
        let wish = used.find(is_binder).unwrap_or(["x", "y", "z"][position % 3]);
        names.push(fresh(wish, |name| taken.contains(name) || names.iter().any(|n| n == name)));
    }
    names
}

/// Returns the arguments that are arrays or permutations.
fn add_inputs(
    terms: &mut Terms,
    inputs: &Alphabet,
    binders: &[Vec<String>],
    rounds: &Rounds,
) -> Vec<Syntax> {
    let mut arrays = Vec::new();
    let parts: Vec<_> = rounds.choices.iter().map(|choice| &inputs.parts[&choice.input]).collect();
    let families = parts.iter().map(|(family, _)| *family as i64).collect();
    terms.add(Term::new(Syntax::name("input"), (Sort::Family, Shape::Plain), None, families));
    for (index, family) in inputs.families.iter().enumerate() {
        for (position, slot) in family.slots.iter().enumerate() {
            let argument = |(of, arguments): &&(usize, Vec<i64>)| {
                if *of == index { arguments[position] } else { UNDEFINED }
            };
            let (binder, values) = (&binders[index][slot.place.0], parts.iter().map(argument));
            let syntax =
                slot.place.1.map(Syntax::number).into_iter().fold(Syntax::name(binder), Syntax::at);
            let values = values.collect();
            terms.add(Term::new(syntax, (slot.sort, Shape::Argument), Some(index), values));
            if slot.place.1 == Some(1) {
                arrays.push(Syntax::name(binder));
            }
        }
    }
    arrays
}

/// Returns the arrays and permutations that have an element that changes.
fn add_variables(terms: &mut Terms, model: &Model, rounds: &Rounds) -> Vec<Syntax> {
    let vertices = rounds.choices.iter().map(|choice| rounds.states[choice.state].vertex);
    let mut arrays = Vec::new();
    let mut add = |syntax: Syntax, values: &mut dyn Iterator<Item = Value>| {
        let (sorts, values): (Vec<_>, _) = values.map(|value| terms.symbols.encode(value)).unzip();
        let array = syntax.children().first().copied().cloned();
        let shape = if array.is_some() { Shape::Cell } else { Shape::Plain };
        if terms.extend(sorts.first().map(|&sort| Term::new(syntax, (sort, shape), None, values))) {
            arrays.extend(array.filter(|array| !arrays.contains(array)));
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
        add(Syntax::name("state"), &mut vertices.map(state));
        return arrays;
    };
    for variable in rules.variables().ids() {
        let name = Syntax::from(&rules.variables()[variable]);
        let mut values = vertices.clone().map(|vertex| rules.value(vertex, variable));
        let length = entries(rules.value(model.initial, variable)).count();
        if length == 0 {
            add(name.clone(), &mut values);
        }
        for index in 0..length {
            let mut column = values.clone().filter_map(|table| entries(table).nth(index));
            add(name.clone().at(Syntax::number(index + 1)), &mut column);
        }
    }
    arrays
}

/// The numbers of a permutation, which a model keeps as a symbol such as `[2,1,3]`.
fn entries(value: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    let text = if let Value::Symbol(text) = value { text } else { "" };
    text.split(['[', ',', ']']).filter_map(|entry| entry.parse().ok()).map(Value::Number)
}

/// The ranges of the numbers in outputs, each once.
fn ranges(numerals: &Numerals, outputs: &Alphabet) -> Vec<ArgumentRange> {
    let slots = outputs.families.iter().flat_map(|family| &family.slots);
    let bounds = slots.filter(|slot| slot.sort == Sort::Number).map(|slot| slot.bounds());
    let range = |(lowest, highest): (i64, i64)| ArgumentRange {
        range: Range::of(lowest, numerals.in_output(highest, highest)),
        size: highest.abs_diff(lowest) as usize + 1,
    };
    bounds.collect::<IndexSet<_>>().into_iter().map(range).collect()
}
