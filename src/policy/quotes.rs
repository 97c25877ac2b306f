//! Terms that quote the specification: its formulas, and pieces of its guards, weights and updates.
//!
//! A piece with one name to spare, such as `load[i]`, rates the values of an output's argument. It
//! gives terms that pick one of them, such as `argmin(i in 1..n: load[i])`. If it reads an array
//! that comes with the input, it also gives a term for each index.

use super::letters::{Alphabet, Symbols};
use super::limits::{LONGEST_QUOTE, MOST_QUOTED_TERMS, MOST_RATINGS, QUOTED_BYTES_PER_WORK};
use super::rounds::Rounds;
use super::terms::{Shape, Term, Terms, UNDEFINED};
use crate::lang::syntax::{Form, Range, Syntax};
use crate::lang::{Excerpt, Quoter};
use crate::model::Budget;

/// Where the values of quotes come from.
pub struct Quotes<'a> {
    pub quoter: &'a Quoter<'a>,
    pub rounds: &'a Rounds,
    pub inputs: &'a Alphabet,
    pub binders: &'a [Vec<String>],
    /// Quoting ends quietly with it.
    pub budget: &'a Budget,
}

/// An expression that can be evaluated once `index` has a value.
struct Rating<'a> {
    syntax: &'a Syntax,
    index: &'a str,
    family: Option<usize>,
}

/// The values of an output's argument, such as `1..n`.
pub struct ArgumentRange {
    pub range: Range,
    pub size: usize,
}

impl Quotes<'_> {
    /// Adds the quotes that pick a value from one of the `ranges`, and then the plain ones.
    pub fn add(&self, terms: &mut Terms, arrays: &[Syntax], ranges: &[ArgumentRange], index: &str) {
        let mut more = Vec::new();
        for array in arrays {
            let indices = self.binders.iter().flatten().map(String::as_str).chain([index]);
            more.extend(indices.map(|index| array.clone().at(Syntax::name(index))));
            more.push(Syntax::call("sum", [array.clone()]));
        }
        let mut excerpts = self.quoter.excerpts(more);
        for Excerpt { syntax, unbound, .. } in &mut excerpts {
            // An argument with a declared name has a value only at the inputs of its family.
            let is_missing =
                |name: &&str| self.is_binder(name) && !unbound.iter().any(|it| it == name);
            let declared: Vec<_> = syntax.free_names().into_iter().filter(is_missing).collect();
            unbound.extend(declared.into_iter().map(str::to_owned));
        }
        // A policy is asked before there is an output.
        excerpts.retain(|it| {
            it.length <= LONGEST_QUOTE && !it.unbound.iter().any(|name| name == "output")
        });
        let most = terms.all.len() + MOST_QUOTED_TERMS;
        for Excerpt { syntax, unbound, .. } in &excerpts {
            // The other pieces say the same without the sign.
            if terms.all.len() >= most || !terms.has_room() || syntax.to_string().starts_with('-') {
                continue;
            }
            let shape = if reads_as_a_name(syntax) { Shape::Named } else { Shape::Quoted };
            for family in self.families_that_bind(unbound) {
                terms.extend(self.term(syntax.clone(), shape, family, 1));
            }
        }
        let ratings: Vec<_> = excerpts.iter().filter_map(|it| self.rating(it)).collect();
        for range in ranges {
            self.add_picks(terms, &ratings, range);
        }
        for rating in ratings.iter().filter(|rating| rating.family.is_some()).take(MOST_RATINGS) {
            self.add_entries(terms, rating);
        }
    }

    fn is_binder(&self, name: &str) -> bool {
        self.binders.iter().flatten().any(|binder| binder == name)
    }

    /// Such as `stock[1] + delivered[1]`, for each entry of the input's arrays.
    fn add_entries(&self, terms: &mut Terms, &Rating { syntax, index, family }: &Rating) {
        let slots = family.iter().flat_map(|&family| &self.inputs.families[family].slots);
        for entry in 1..=slots.filter_map(|slot| slot.place.1).max().unwrap_or(0) {
            let mut syntax = syntax.clone();
            syntax.substitute(index, &Syntax::number(entry));
            terms.extend(self.term(syntax, Shape::Entry, family, 1));
        }
    }

    /// `None` stands for all inputs, where there is no name to bind.
    fn families_that_bind(&self, names: &[String]) -> Vec<Option<usize>> {
        if names.is_empty() {
            return vec![None];
        }
        let binds = |&family: &usize| names.iter().all(|name| self.binders[family].contains(name));
        (0..self.binders.len()).filter(binds).map(Some).collect()
    }

    fn rating<'a>(&self, Excerpt { syntax, unbound, .. }: &'a Excerpt) -> Option<Rating<'a>> {
        let index = unbound.iter().find(|name| !self.is_binder(name))?;
        let others: Vec<_> = unbound.iter().filter(|name| *name != index).cloned().collect();
        let family = *self.families_that_bind(&others).first()?;
        syntax.as_name().is_none().then_some(Rating { syntax, index, family })
    }

    /// The best by each number, the first by each truth, and the best of those with a truth.
    fn add_picks(&self, terms: &mut Terms, ratings: &[Rating], range: &ArgumentRange) {
        let over = |function: &str, index: &str, body: &Syntax, family| {
            let pick = Syntax::quantified(function, index, range.range.clone(), body.clone());
            self.term(pick, Shape::Pick, family, range.size)
        };
        let (mut numbers, mut truths) = (Vec::new(), Vec::new());
        for rating @ &Rating { syntax, index, family } in ratings {
            if numbers.len() < MOST_RATINGS
                && let Some(least) = over("argmin", index, syntax, family)
            {
                if terms.extend([least]) | terms.extend(over("argmax", index, syntax, family)) {
                    numbers.push(rating);
                }
            } else if truths.len() < MOST_RATINGS
                && let Some(count) = over("count", index, syntax, family)
                && count.lowest < range.size as i64
            {
                terms.extend(over("first", index, syntax, family));
                truths.push(rating);
            }
        }
        for number in numbers {
            let Some(highest) = over("max", number.index, number.syntax, number.family) else {
                continue;
            };
            for truth in truths.iter().filter(|truth| truth.index == number.index) {
                let worst = highest.highest.saturating_add(1);
                let body =
                    truth.syntax.clone().choose(number.syntax.clone(), Syntax::number(worst));
                terms.extend(over("argmin", number.index, &body, number.family.or(truth.family)));
            }
        }
    }

    /// `None` unless `syntax` has a value at each input of `family`. It loops about `loops` times.
    fn term(
        &self,
        syntax: Syntax,
        shape: Shape,
        family: Option<usize>,
        loops: usize,
    ) -> Option<Term> {
        let Rounds { states, choices, .. } = self.rounds;
        let is_read = |&choice: &usize| {
            family.is_none_or(|family| self.inputs.parts[&choices[choice].input].0 == family)
        };
        let read: Vec<_> = (0..choices.len()).filter(is_read).collect();
        let place = |&at: &usize| (states[choices[at].state].vertex, choices[at].input);
        let binders = family.map_or(&[][..], |family| &self.binders[family]);
        // Many parts are neither numbers nor truths, which the first place shows.
        self.budget.charge(choices.len()).ok()?;
        self.quoter.values(&syntax, binders, read.iter().take(1).map(place))?;
        let work =
            (read.len() * syntax.to_string().len() / QUOTED_BYTES_PER_WORK).saturating_mul(loops);
        self.budget.check_can_afford(work).and_then(|()| self.budget.charge(work)).ok()?;
        let found = self.quoter.values(&syntax, binders, read.iter().map(place))?;
        let (mut values, mut sort) = (vec![UNDEFINED; choices.len()], None);
        for (choice, value) in read.into_iter().zip(found) {
            let (own_sort, number) = Symbols::default().encode(value);
            if *sort.get_or_insert(own_sort) != own_sort {
                return None;
            }
            values[choice] = number;
        }
        Some(Term::new(syntax, (sort?, shape), family, values))
    }
}

/// Such as `gap`, `pos[x]` or `cost(p)`.
fn reads_as_a_name(syntax: &Syntax) -> bool {
    let has_names = syntax.children().iter().all(|child| child.as_name().is_some());
    match &syntax.form {
        Form::Name(_) | Form::Entry(_) => has_names,
        Form::Call(_, arguments) => has_names && arguments.len() == 1,
        _ => false,
    }
}
