//! A list's memory as a variable of the policy: its name, declaration, updates and meaning.

use super::file::Variable;
use super::list::{List, Rule};
use super::memory::{Memory, Update};
use super::phrases::Phrases;
use super::terms::Term;
use super::vocabulary::Vocabulary;
use crate::lang::syntax::{Declaration, Form, Infix, Over, Range, Syntax, is_name};

/// A free name that says what the memory of `list` tracks.
pub fn name(list: &List, vocabulary: &Vocabulary) -> String {
    let wish = match list.memory {
        Memory::Nothing | Memory::Numbered { .. } => "memory".to_owned(),
        Memory::Pointer { .. } => "next".to_owned(),
        Memory::Recent { depth: 1, .. } => "last".to_owned(),
        Memory::Recent { .. } => "recent".to_owned(),
        Memory::Counter { step: Some(_) } => "total".to_owned(),
        Memory::Counter { step: None } | Memory::Counters { .. } => {
            match families(list, Update::Advance).as_deref() {
                Some(&[family]) if is_name(&vocabulary.outputs.families[family].name) => {
                    format!("{}_count", vocabulary.outputs.families[family].name)
                }
                Some(_) | None => "rounds".to_owned(),
            }
        }
    };
    vocabulary.fresh_name(&wish)
}

/// The families of the outputs with which `update` is made. `None` if it is not made with all of
/// their rules.
fn families(list: &List, update: Update) -> Option<Vec<usize>> {
    let makes_it = |rule: &&Rule| rule.reply.update == update;
    let mut families: Vec<_> =
        list.rules.iter().filter(makes_it).map(|rule| rule.reply.family).collect();
    families.sort_unstable();
    families.dedup();
    let mut others = list.rules.iter().filter(|rule| !makes_it(rule));
    if others.any(|rule| families.contains(&rule.reply.family)) { None } else { Some(families) }
}

/// Says in which rounds `update` is made, after "a round". `None` if in none. `lines` gives the
/// number that each rule has in the file.
fn occasions(list: &List, update: Update, lines: &[usize], words: &Vocabulary) -> Option<String> {
    let with_lines = list.rules.iter().zip(lines);
    let mut numbers: Vec<_> =
        with_lines.filter(|(rule, _)| rule.reply.update == update).map(|(_, line)| line).collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers.first()?;
    let answers: Vec<_> = match families(list, update) {
        Some(families) => {
            families.iter().map(|&it| format!("`{}`", words.outputs.families[it].name)).collect()
        }
        None => numbers.iter().map(|number| format!("rule {number}")).collect(),
    };
    Some(format!("answered by {}", answers.join(" or ")))
}

/// The variable, and its value after [`Update::Advance`]. `None` if `list` has no memory. `lines`
/// gives the number that each rule has in the file.
pub fn variable(list: &List, lines: &[usize], phrases: &Phrases) -> Option<(Variable, Syntax)> {
    let (name, vocabulary) = (&phrases.name, phrases.vocabulary);
    let advancing = occasions(list, Update::Advance, lines, vocabulary);
    let advancing = advancing.unwrap_or_else(|| "of which there are none".to_owned());
    let (memory, numerals) = (Syntax::name(name), &vocabulary.numerals);
    let (range, advance, meaning) = match list.memory {
        Memory::Nothing => return None,
        Memory::Counter { step } => {
            let cap = numerals.of(list.cap(&vocabulary.terms).into(), None);
            let (step, verb) = match step {
                Some(term) => {
                    (phrases.term(term), format!("adds up `{}` over", phrases.term(term)))
                }
                None => (Syntax::number(1), "counts".to_owned()),
            };
            let since = match occasions(list, Update::Set(0), lines, vocabulary) {
                Some(resetting) => format!("since the last one {resetting}"),
                None => "so far".to_owned(),
            };
            let meaning = format!("{verb} the rounds {advancing} {since}, up to {cap}");
            let advance = Syntax::call("min", [memory.join(Infix::Add, step), cap.clone()]);
            (Range::of(0, cap), advance, meaning)
        }
        Memory::Counters { index } => {
            let (term, cap) =
                (&vocabulary.terms[index], Syntax::number(list.cap(&vocabulary.terms)));
            let advance = Syntax::call("min", [phrases.cell(0).plus(1), cap.clone()]);
            let since = occasions(list, Update::Set(0), lines, vocabulary)
                .map(|it| format!(" since the last one {it}"));
            let meaning = format!(
                "`{name}` counts, for each `{}`, the rounds {advancing}{}, up to {cap}.",
                term.syntax,
                since.unwrap_or_default()
            );
            let indices =
                Some(Range::of(term.lowest, numerals.of(term.highest, Some(term.highest))));
            let declaration = Declaration { indices, ..Range::of(0, cap).into() };
            return Some((
                Variable { name: name.clone(), declaration, formula: None, meaning },
                advance,
            ));
        }
        Memory::Pointer { lowest, highest } => {
            let last = numerals.of(highest.into(), Some(highest.into()));
            let meaning =
                format!("goes round from {lowest} to {last}, a step in the rounds {advancing}");
            let advance = (memory.clone().join(Infix::Less, last.clone()))
                .choose(memory.plus(1), Syntax::number(lowest));
            (Range::of(lowest.into(), last), advance, meaning)
        }
        Memory::Recent { term, depth } => {
            let term = &vocabulary.terms[term];
            let values = Range::of(term.lowest, numerals.of(term.highest, Some(term.highest)));
            if depth > 1 {
                return Some(recent(term, values.into(), depth, phrases));
            }
            (values, term.syntax.clone(), format!("is the `{}` of the last input", term.syntax))
        }
        Memory::Numbered { highest } => (
            Range::of(0, Syntax::number(highest)),
            Syntax::call("min", [memory.plus(1), Syntax::number(highest)]),
            "tells apart the states of Eve's transducer that meet one state of the model".into(),
        ),
    };
    let meaning = format!("`{name}` {meaning}.");
    Some((
        Variable { name: name.clone(), declaration: range.into(), formula: None, meaning },
        advance,
    ))
}

/// The array of the last `depth` values of `term`, each of them among `values`.
fn recent(term: &Term, values: Declaration, depth: usize, phrases: &Phrases) -> (Variable, Syntax) {
    let (name, latest) = (&phrases.name, term.syntax.clone());
    let depth = phrases.vocabulary.numerals.of(depth as i64, None);
    let [index, earlier, moved, front] =
        ["i", "j", "to_front", "front"].map(|wish| phrases.vocabulary.fresh_name(wish));
    let [i, j, front] = [&index, &earlier, &front].map(|name| move || Syntax::name(name));
    let at = |index| Syntax::name(name).at(index);
    // The new value goes to the front, and those before its old place move back by one.
    let is_front = at(j()).join(Infix::Equal, front());
    let is_passed = Syntax::quantified("exists", &earlier, Range::of(1, i().plus(-1)), is_front);
    let rest = is_passed.choose(at(i()), at(i().plus(-1)));
    let entry = i().join(Infix::Equal, Syntax::number(1)).choose(front(), rest);
    let over = Over { index: index.clone(), range: Range::of(1, depth.clone()) };
    let body = Form::TableOver(Box::new(over.clone()), Box::new(entry)).into();
    let declaration = Declaration {
        index: Some(over.index),
        indices: Some(over.range),
        initial: Some(i().plus(term.lowest - 1)),
        ..values
    };
    let formula = Some((Syntax::call(&moved, [front()]), body));
    let meaning = format!(
        "`{name}` holds the last {depth} different values of `{latest}`, the latest first."
    );
    (Variable { name: name.clone(), declaration, formula, meaning }, Syntax::call(&moved, [latest]))
}
