//! Words, plays and costs as they stand in sentences.

use crate::explain::letters::names;
use crate::explain::plays::Lap;
use crate::model::number::brief;
use crate::model::text::{counted, printable};
use crate::model::{Folded, LabelId, Model, Number, Problem, RuleId};

/// A play is cut in the middle beyond this many rounds, not counting repetitions.
const ROUNDS_TOLD: usize = 24;
/// A word of single characters is written without spaces up to this length.
const LONGEST_TERSE_WORD: usize = 12;

/// A word in backticks: `aab` if all of `alphabet` are single characters, or else `ski ski`.
pub fn word(model: &Model, alphabet: &[LabelId], word: &Folded<String>) -> String {
    if word.blocks.is_empty() {
        return "the empty word".to_owned();
    }
    let is_terse = alphabet.iter().all(|&letter| model.labels[letter].chars().count() == 1);
    match word.unfolded(LONGEST_TERSE_WORD) {
        Some(letters) if is_terse => {
            format!("`{}`", letters.into_iter().map(|name| printable(name)).collect::<String>())
        }
        _ => format!("`{}`", abridged(&word.flat_map(|name| [printable(name).into_owned()]))),
    }
}

/// Like [`word`], for letters given by their ids.
pub fn letters(model: &Model, alphabet: &[LabelId], letters: &[LabelId]) -> String {
    word(model, alphabet, &Folded::plain(&names(model, letters)))
}

/// The moves of both players round by round, such as `a/x (repeat b/y, 9 times)`.
pub fn rounds(model: &Model, moves: &Folded<String>) -> String {
    let rounds = moves.in_rounds(model.kind.moves_per_round());
    abridged(&rounds.flat_map(|round| [printable(&round.join("/")).into_owned()]))
}

/// Folds what repeats, and leaves out the middle of what is still too long to read.
fn abridged(items: &Folded<String>) -> String {
    let folded = items.refolded();
    let mut pieces = Vec::new();
    for (block, times) in &folded.blocks {
        if times.is_one() {
            pieces.extend(block.iter().cloned());
        } else {
            pieces.push(format!("(repeat {}, {times} times)", elided(block)));
        }
    }
    elided(&pieces)
}

fn elided(pieces: &[String]) -> String {
    if pieces.len() <= ROUNDS_TOLD {
        return pieces.join(" ");
    }
    let (head, tail) = (&pieces[..ROUNDS_TOLD / 2], &pieces[pieces.len() - ROUNDS_TOLD / 2..]);
    format!("{} ... {}", head.join(" "), tail.join(" "))
}

/// Such as `costs 3` or `earns 1/2`.
pub fn amount(weight: &Number) -> String {
    if *weight > Number::ZERO {
        format!("earns {}", brief(weight))
    } else {
        format!("costs {}", brief(&-weight))
    }
}

/// Such as ``the rule on line 23 (`w(x) / grid`)``.
pub fn rule(model: &Model, rule: RuleId) -> String {
    match &model.rules {
        Some(rules) => {
            let rule = &rules.rules[rule];
            format!("the rule on line {} (`{}`)", rule.line, rule.title)
        }
        None => "a rule".to_owned(),
    }
}

/// An average weight of a step against its bound, such as "3 a step in the long run, where 2 is
/// allowed". Under a bound that is not positive, both are told as costs.
pub fn versus(problem: &Problem, average: &Number, bound: &Number) -> String {
    let (average, bound, verb) = if *bound <= Number::ZERO {
        (-average, -bound, "allowed")
    } else {
        (average.clone(), bound.clone(), "needed")
    };
    let unit = problem.model.kind.step_noun();
    let mut text =
        format!("{} a {unit} in the long run, where {} is {verb}", brief(&average), brief(&bound));
    if let (Some(average), Some(bound)) = (problem.per_round(&average), problem.per_round(&bound)) {
        text += &format!(" (a round: {} against {})", brief(&average), brief(&bound));
    }
    text
}

/// Such as "lap of 8 rounds costs 39/2".
pub fn lap(model: &Model, lap: &Lap) -> String {
    let unit = if model.kind.turn_order().is_some() { "round" } else { "step" };
    let length = counted(lap.moves.cycle.len() / model.kind.moves_per_round(), unit);
    format!("lap of {length} {}", amount(&lap.weight))
}
