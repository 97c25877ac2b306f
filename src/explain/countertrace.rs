//! One input that beats every Eve: each output word fails on some prefix of it.
//!
//! There may be none although Adam wins, since he may have to watch her answers.

use indexmap::IndexSet;

use super::letters::{inputs_of, names};
use super::limits::{MOST_UNFOLDED_MOVES, PLAYS_TRIED, QUICK_SEARCH_WORK};
use super::story::Story;
use super::survivors::{self, Judged};
use super::tree::Tree;
use crate::check;
use crate::model::{Budget, Folded, Problem, Search, Stop};
use crate::solve::bound::gallop;
use crate::synth::Solution;

/// A shortest one if a small search reaches it, or else one from the plays found before.
pub fn find(
    solution: &Solution,
    story: Option<&Story>,
    tree: &Tree,
    budget: &Budget,
) -> Search<Folded<String>> {
    let referee = &solution.referee;
    let model = referee.model();
    if !model.has_words() {
        return Search::Absent;
    }
    debug_assert!(!model.kind.is_contract(), "the survivors here all read the same inputs");
    let work = budget.with_work(QUICK_SEARCH_WORK, Stop::Size);
    let mut candidates = IndexSet::new();
    match survivors::defeat(solution, &referee.start(), Judged::OnEveryPrefix, &work) {
        Ok(None) => return Search::Absent,
        Ok(Some(inputs)) => _ = candidates.insert(Folded::from_items(&names(model, &inputs))),
        Err(_) => {}
    }
    candidates.extend(story.and_then(|story| story.input(model)));
    candidates.extend(tree.losses().map(|loss| inputs_of(&loss.moves)));
    for input in candidates.iter().take(PLAYS_TRIED) {
        match winning_prefix(&referee.problem, input, budget) {
            Ok(Some(prefix)) => return Search::Found(prefix),
            Ok(None) | Err(Stop::Size) => {}
            Err(stop) => return Search::GaveUp(stop),
        }
    }
    Search::GaveUp(Stop::NoCandidate)
}

/// If `check` confirms that `input` beats every Eve: its shortest prefix that does, unless it is
/// too long to unfold.
fn winning_prefix(
    problem: &Problem,
    input: &Folded<String>,
    budget: &Budget,
) -> Result<Option<Folded<String>>, Stop> {
    if !check::beats_every_eve(problem, input, budget)? {
        return Ok(None);
    }
    let Some(letters) = input.unfolded(MOST_UNFOLDED_MOVES) else { return Ok(Some(input.clone())) };
    let letters: Vec<_> = letters.into_iter().cloned().collect();
    let enough = gallop(|&length| match letters.get(..length) {
        Some(prefix) => check::beats_every_eve(problem, &Folded::plain(prefix), budget),
        None => Ok(true),
    })?;
    Ok(Some(Folded::from_items(&letters[..enough])))
}
