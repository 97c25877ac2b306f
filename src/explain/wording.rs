//! Words, plays and costs as they stand in sentences.

use super::limits::{LONGEST_TERSE_WORD, ROUNDS_TOLD};
use crate::check::PlayEnd;
use crate::model::number::brief;
use crate::model::text::printable;
use crate::model::{Folded, LabelId, Model, Number, Problem, RuleId};
use crate::play::narrate;
use crate::referee::Ending;

/// The names of some letters.
pub fn names(model: &Model, letters: &[LabelId]) -> Vec<String> {
    letters.iter().map(|&letter| model.labels[letter].to_owned()).collect()
}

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

/// The same moves, with each repeated block turned so that it starts a round.
pub fn whole_rounds(moves: &Folded<String>, per_round: usize) -> Folded<String> {
    let mut whole = Folded::default();
    for (block, times) in &moves.blocks {
        let missing = (per_round - whole.len() % per_round) % per_round;
        if missing == 0 || times.is_one() {
            whole.push(block, times.clone());
            continue;
        }
        debug_assert_eq!(block.len() % per_round, 0, "a loop has whole rounds");
        let (head, tail) = block.split_at(missing);
        whole.push(head, 1u8.into());
        whole.push(&[tail, head].concat(), times - 1u8);
        whole.push(tail, 1u8.into());
    }
    whole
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

/// How an accepted play misses the objective, in the numbers that `check` found.
pub fn shortfall(problem: &Problem, end: &PlayEnd) -> Option<String> {
    let (objective, value) = (&problem.goal.objective, end.value.clone()?);
    let best = if objective.has_rivals() { end.best.clone() } else { None };
    let needed = objective.required(best.as_ref().unwrap_or(&value))?;
    Some(narrate::shortfall(problem, &Ending::Violated { value, best, needed }))
}
