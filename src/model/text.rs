//! Helpers for the sentences that every layer writes.

use std::borrow::Cow;
use std::fmt::Display;

use super::limits::{CHOICES_LISTED, LONGEST_COMPARED_NAME, LONGEST_QUOTED_NAME};

/// Characters that would move the cursor or reorder a line if a terminal saw them.
fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with its control characters spelled out, such as `\n` and `\u{1b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let spell = |c: char| if is_unprintable(c) { c.escape_default().to_string() } else { c.into() };
    text.chars().map(spell).collect::<String>().into()
}

/// A name in backticks, cut short if it is long.
pub fn quoted(name: &str) -> String {
    match name.char_indices().nth(LONGEST_QUOTED_NAME) {
        Some((end, _)) => format!("`{}...`", printable(&name[..end])),
        None => format!("`{}`", printable(name)),
    }
}

/// Such as `1 state` or `3 states`.
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    let plural = if count == "1" { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// Such as `a, b and c`, or `a, b and 5 more` beyond `most` items.
pub fn listed(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(most).collect();
    match items.count() {
        0 => {}
        more => shown.push(format!("{more} more")),
    }
    match shown.pop() {
        None => "none".to_owned(),
        Some(only) if shown.is_empty() => only,
        Some(last) => format!("{} and {last}", shown.join(", ")),
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let is_short = |text: &str| text.len() <= LONGEST_COMPARED_NAME;
    let scored = candidates.into_iter().filter(|other| is_short(other) && is_short(&word));
    let scored =
        scored.map(|other| (strsim::damerau_levenshtein(&word, &other.to_lowercase()), other));
    let (distance, best) = scored.min_by_key(|&(distance, _)| distance)?;
    (distance <= word.chars().count().div_ceil(3) && distance < word.chars().count())
        .then_some(best)
}

/// Advice for an unknown `word`: the nearest candidate, or else the list of them.
pub fn suggestion<'a>(word: &str, candidates: impl Iterator<Item = &'a str> + Clone) -> String {
    match nearest(word, candidates.clone()) {
        Some(best) => format!("did you mean {}?", quoted(best)),
        None => format!("the choices are {}", listed(candidates.map(quoted), CHOICES_LISTED)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(printable("a\n\u{1b}[2Jé"), "a\\n\\u{1b}[2Jé");
    }

    #[test]
    fn advice_names_the_nearest_word_or_all_of_them() {
        let keys = ["weight", "from", "to"];
        assert_eq!(suggestion("wieght", keys.into_iter()), "did you mean `weight`?");
        assert_eq!(suggestion("x", keys.into_iter()), "the choices are `weight`, `from` and `to`");
    }
}
