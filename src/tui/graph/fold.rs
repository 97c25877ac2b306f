//! Puts branches that go the same way on one arrow: `sun, cloud / run -2; job / charge +1`.

use super::layout::{label, width_of};
use super::patch::{Branch, End, Link, Word};

/// `branches` as arrows. Labels are only joined while they stay within `widest` columns.
pub fn arrows(branches: &[Branch], widest: i32) -> Vec<Branch> {
    let fits = |words: &[Word]| width_of(&label(words)) <= widest;
    let mut alike: Vec<Branch> = Vec::new();
    for branch in branches {
        let mut branch = branch.clone();
        if let End::Choice(_, next) = &mut branch.end {
            *next = arrows(next, widest);
        }
        let twin = alike.iter_mut().rev().find(|other| goes_on_alike(other, &branch));
        match twin {
            Some(twin) if fits(&with_first_move(twin, &branch)) => absorb(twin, branch),
            Some(_) | None => alike.push(branch),
        }
    }
    let mut parallel: Vec<Branch> = Vec::new();
    for branch in alike {
        let twin = parallel.iter_mut().rev().find(|other| have_one_target(other, &branch));
        match twin {
            Some(twin) if fits(&with_round(twin, &branch)) => {
                twin.words = with_round(twin, &branch)
            }
            Some(_) | None => parallel.push(branch),
        }
    }
    parallel
}

fn have_one_target(one: &Branch, other: &Branch) -> bool {
    matches!((&one.end, &other.end), (End::State(one), End::State(other)) if one == other)
}

/// How many words are first moves.
fn count_first_moves(branch: &Branch) -> usize {
    branch.words.iter().take_while(|word| word.link != Link::Then).count()
}

/// Whether the branches differ only in their first moves.
fn goes_on_alike(one: &Branch, other: &Branch) -> bool {
    end_alike(&one.end, &other.end)
        && read_alike(&one.words[count_first_moves(one)..], &other.words[1..])
}

fn read_alike(one: &[Word], other: &[Word]) -> bool {
    let is_same = |(one, other): (&Word, &Word)| {
        (one.link, &one.text, one.is_unsafe) == (other.link, &other.text, other.is_unsafe)
    };
    one.len() == other.len() && one.iter().zip(other).all(is_same)
}

fn end_alike(one: &End, other: &End) -> bool {
    let is_same = |(one, other): (&Branch, &Branch)| {
        end_alike(&one.end, &other.end) && read_alike(&one.words, &other.words)
    };
    match (one, other) {
        (End::State(one), End::State(other)) => one == other,
        (End::Choice(_, one), End::Choice(_, other)) => {
            one.len() == other.len() && one.iter().zip(other).all(is_same)
        }
        (End::State(_), End::Choice(..)) | (End::Choice(..), End::State(_)) => false,
    }
}

/// The words of `arrow`, with the first move of `branch` after its own first moves.
fn with_first_move(arrow: &Branch, branch: &Branch) -> Vec<Word> {
    let mut words = arrow.words.clone();
    words.insert(count_first_moves(arrow), Word { link: Link::Or, ..branch.words[0].clone() });
    words
}

/// The words of `arrow`, and then those of `branch`.
fn with_round(arrow: &Branch, branch: &Branch) -> Vec<Word> {
    let mut words = [&arrow.words[..], &branch.words].concat();
    words[arrow.words.len()].link = Link::Also;
    words
}

/// Makes `arrow` stand for `branch` too, which goes on alike.
fn absorb(arrow: &mut Branch, branch: Branch) {
    arrow.words = with_first_move(arrow, &branch);
    let first_moves = count_first_moves(arrow);
    absorb_words(&mut arrow.words[first_moves..], &branch.words[1..]);
    absorb_end(&mut arrow.end, &branch.end);
}

fn absorb_words(words: &mut [Word], others: &[Word]) {
    for (word, other) in words.iter_mut().zip(others) {
        word.steps.extend(&other.steps);
        word.middles.extend(&other.middles);
    }
}

fn absorb_end(end: &mut End, other: &End) {
    if let (End::Choice(middles, arrows), End::Choice(other_middles, others)) = (end, other) {
        middles.extend(other_middles);
        for (arrow, other) in arrows.iter_mut().zip(others) {
            absorb_words(&mut arrow.words, &other.words);
            absorb_end(&mut arrow.end, &other.end);
        }
    }
}
