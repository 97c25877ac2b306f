//! Words, plays and costs as they stand in sentences.

use crate::explain::letters::{names, whole_rounds};
use crate::explain::plays::Loss;
use crate::model::number::brief;
use crate::model::text::printable;
use crate::model::{Folded, LabelId, Model, Number, Problem, RuleId};
use crate::play::narrate;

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
    let per_round = model.kind.moves_per_round();
    let whole = whole_rounds(moves, per_round);
    let mut rounds = Folded::default();
    for (block, times) in &whole.blocks {
        let round = |moves: &[String]| printable(&moves.join("/")).into_owned();
        rounds.push(&block.chunks(per_round).map(round).collect::<Vec<_>>(), times.clone());
    }
    abridged(&rounds)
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

/// How a play fails, such as `worth -1, needs >= 0`.
pub fn shortfall(problem: &Problem, loss: &Loss) -> String {
    narrate::shortfall(problem, &loss.ending)
}
