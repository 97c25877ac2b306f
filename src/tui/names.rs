//! Shortens the names of states by what differs between them.
//!
//! A state of a model with variables is called `temp=19 soc=2`, and a pair of states `p|q`. Each
//! part between two separators is a *word*. Any other name is shortened too, only less well.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

use super::theme::fit;
use crate::model::text::printable;

/// Between variables, between the states of a pair, and before the input of a round's middle.
const SEPARATORS: [char; 3] = [' ', '|', '/'];

/// The words of `name`, each with the separator after it.
fn words(name: &str) -> impl Iterator<Item = (&str, &str)> {
    name.split_inclusive(SEPARATORS).map(|part| {
        let word = part.strip_suffix(SEPARATORS).unwrap_or(part);
        (word, &part[word.len()..])
    })
}

/// A word without the variable's name if the value says enough, and a truth as `on` or `!on`.
fn short_word(word: &str, is_only_variable: bool) -> String {
    match word.split_once('=') {
        Some((variable, "true")) => variable.to_owned(),
        Some((variable, "false")) => format!("!{variable}"),
        Some((_, value)) if value.starts_with(char::is_alphabetic) => value.to_owned(),
        Some((_, value)) if is_only_variable && value.starts_with(['{', '[']) => {
            value.trim_matches(['[', ']']).to_owned()
        }
        Some(_) | None => word.to_owned(),
    }
}

/// Shortens `mode=idle level=2 on=false` to `idle level=2 !on`.
pub fn abbreviated(name: &str) -> String {
    let is_only_variable = !name.contains(' ');
    words(name).map(|(word, separator)| short_word(word, is_only_variable) + separator).collect()
}

/// What a move from the state `from` to the state `to` changes, such as `temp=19 !on`. It is empty
/// if they are the same, and all of `to` if they do not consist of the same variables.
pub fn changes(from: &str, to: &str) -> String {
    let variables = |name| words(name).map(|(word, _)| word.split_once('=').map(|parts| parts.0));
    if from == to {
        return String::new();
    }
    if variables(to).any(|variable| variable.is_none()) || !variables(from).eq(variables(to)) {
        return printable(to).into_owned();
    }
    let changed = words(from).zip(words(to)).filter(|(old, new)| old.0 != new.0);
    let changed: Vec<_> = changed.map(|(_, new)| short_word(new.0, !to.contains(' '))).collect();
    printable(&changed.join(" ")).into_owned()
}

/// `names`, safe to draw and within `width` cells each, so that different ones still read
/// differently. Each step gives up more, and is taken only if some name is still too long. Only a
/// width too small to number the names is exceeded.
pub fn distinct(names: &[impl AsRef<str>], width: usize) -> Vec<String> {
    let mut names: Vec<_> = names.iter().map(|name| printable(name.as_ref()).into()).collect();
    type Step = fn(&[String]) -> Vec<String>;
    let steps: [Step; 4] =
        [all_abbreviated, without_shared_words, with_initials, without_shared_start];
    for step in steps {
        if names.iter().all(|name: &String| name.width() <= width) {
            return names;
        }
        let shorter = step(&names);
        if count_different(&shorter) == count_different(&names) {
            names = shorter;
        }
    }
    cut_apart(&names, width)
}

/// The variables that differ among `names`, and each name as just their values: `temp,on` with
/// `19,on` and `21,!on`. A name without variables stays as it is. `None` if the names have no
/// variables or not the same, or if some would read the same.
pub fn bare_values(names: &[String]) -> Option<(String, Vec<String>)> {
    let (described, plain): (Vec<_>, Vec<_>) = names.iter().cloned().partition(|n| n.contains('='));
    if described.is_empty() {
        return None;
    }
    let listed = |name: &str, part: &dyn Fn(&str) -> String| -> String {
        words(name).map(|(word, separator)| part(word) + &separator.replace(' ', ",")).collect()
    };
    let variable = |word: &str| word.split_once('=').map_or("", |parts| parts.0).to_owned();
    let value = |word: &str| {
        let short = short_word(word, false);
        short.split_once('=').map_or(short.as_str(), |parts| parts.1).to_owned()
    };
    let shorter = without_shared_words(&described);
    let key = listed(&shorter[0], &variable);
    if shorter.iter().any(|name| listed(name, &variable) != key) {
        return None;
    }
    let values = |name: &String| {
        let values = listed(name, &value);
        let inside = values.trim_matches(['{', '}', '[', ']']);
        // The only variable needs no brackets around its members.
        if words(name).count() == 1 && !inside.is_empty() { inside.to_owned() } else { values }
    };
    let mut bare: FxHashMap<_, _> = plain.iter().map(|name| (name, name.clone())).collect();
    bare.extend(described.iter().zip(shorter.iter().map(values)));
    let bare: Vec<_> = names.iter().map(|name| bare[name].clone()).collect();
    if count_different(&bare) == count_different(names) { Some((key, bare)) } else { None }
}

/// How many of `names` differ from each other.
pub fn count_different(names: &[String]) -> usize {
    names.iter().collect::<FxHashSet<_>>().len()
}

fn all_abbreviated(names: &[String]) -> Vec<String> {
    names.iter().map(|name| abbreviated(name)).collect()
}

/// Drops each word that all the names have in the same place.
fn without_shared_words(names: &[String]) -> Vec<String> {
    let split: Vec<Vec<_>> = names.iter().map(|name| words(name).collect()).collect();
    let is_shared = |place: usize| split.iter().all(|name| name.get(place) == split[0].get(place));
    let shared: Vec<_> = (0..split[0].len()).map(is_shared).collect();
    let shorten = |(name, words): (&String, &Vec<(&str, &str)>)| {
        let mut rest = String::new();
        for (place, &(word, separator)) in words.iter().enumerate() {
            if shared.get(place) != Some(&true) {
                rest.extend([word, separator]);
            } else if separator == "|" {
                rest = format!("{}|", rest.trim_end());
            }
        }
        if rest.trim_matches(SEPARATORS).is_empty() { name.clone() } else { rest.trim_end().into() }
    };
    names.iter().zip(&split).map(shorten).collect()
}

/// Cuts each variable to the shortest start that no other variable has: `t=19 s=2`.
fn with_initials(names: &[String]) -> Vec<String> {
    let all_words = names.iter().flat_map(|name| words(name));
    let initials = initials(all_words.filter_map(|(word, _)| Some(word.split_once('=')?.0)));
    let shorten = |(word, separator): (&str, &str)| match word.split_once('=') {
        Some((variable, value)) => format!("{}={value}{separator}", initials[variable]),
        None => format!("{word}{separator}"),
    };
    names.iter().map(|name| words(name).map(shorten).collect()).collect()
}

/// Cuts each run of letters to the shortest start that no other has: `3,idle` to `3,i`.
pub fn words_as_initials(names: &[String]) -> Vec<String> {
    let is_gap = |character: char| !character.is_alphabetic() && character != '_';
    let initials = initials(names.iter().flat_map(|name| name.split(is_gap)));
    let shorten = |part: &str| {
        let letters = part.trim_end_matches(is_gap);
        format!("{}{}", initials[letters], &part[letters.len()..])
    };
    names.iter().map(|name| name.split_inclusive(is_gap).map(shorten).collect()).collect()
}

/// For each of `texts`, its shortest start that no other has, or else all of it.
fn initials<'a>(texts: impl Iterator<Item = &'a str>) -> FxHashMap<&'a str, &'a str> {
    let mut sorted: Vec<_> = texts.collect();
    sorted.sort_unstable();
    sorted.dedup();
    let mut initials = FxHashMap::default();
    for (place, &text) in sorted.iter().enumerate() {
        // In sorted order, the texts that share most with it are its neighbours.
        let neighbours = sorted[..place].last().into_iter().chain(sorted.get(place + 1));
        let shared = neighbours.map(|other| shared_start(text, other)).max().unwrap_or(0);
        initials.insert(text, &text[..text.ceil_char_boundary(shared + 1)]);
    }
    initials
}

/// The bytes that both texts start with.
fn shared_start(one: &str, other: &str) -> usize {
    let same = one.chars().zip(other.chars()).take_while(|(one, other)| one == other);
    same.map(|(character, _)| character.len_utf8()).sum()
}

/// Replaces the start that all names share by `…`. A number is never cut in two.
fn without_shared_start(names: &[String]) -> Vec<String> {
    let shared = names.iter().map(|name| shared_start(name, &names[0])).min().unwrap_or(0);
    let start = names[0][..shared].trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
    if start.width() <= 1 || count_different(names) == 1 {
        return names.to_vec();
    }
    names.iter().map(|name| format!("…{}", &name[start.len()..])).collect()
}

/// Cuts the names to `width`. Those that then read the same keep their differing ends instead, and
/// are numbered if that fails too.
fn cut_apart(names: &[String], width: usize) -> Vec<String> {
    let mut alike = FxHashMap::<String, Vec<String>>::default();
    for name in names {
        let group = alike.entry(fit(name, width)).or_default();
        if !group.contains(name) {
            group.push(name.clone());
        }
    }
    let mut short_of = FxHashMap::default();
    for group in alike.values() {
        for (name, end) in group.iter().zip(without_shared_start(group)) {
            let start = fit(name, (width + 1).saturating_sub(end.width()));
            let short = format!("{}{end}", start.trim_end_matches('…'));
            short_of.insert(name, fit(if end == *name { name } else { &short }, width));
        }
    }
    let cut: Vec<_> = names.iter().map(|name| short_of[name].clone()).collect();
    if count_different(&cut) == short_of.len() { cut } else { numbered(names, width) }
}

/// Ends each name in a number that only equal names share.
fn numbered(names: &[String], width: usize) -> Vec<String> {
    let mut numbers = FxHashMap::default();
    let number = |name| {
        let next = numbers.len() + 1;
        let end = format!("#{}", numbers.entry(name).or_insert(next));
        fit(name, width.saturating_sub(end.len())) + &end
    };
    names.iter().map(String::as_str).map(number).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_keep_what_differs() {
        let battery = ["due=1 todo=true", "due=1 todo=false"];
        assert_eq!(distinct(&battery, 16), battery);
        assert_eq!(distinct(&battery, 11), ["due=1 todo", "due=1 !todo"]);
        assert_eq!(distinct(&battery, 8), ["todo", "!todo"]);
        let heat = ["temp=19 soc=2 hour=1", "temp=21 soc=1 hour=1"];
        assert_eq!(distinct(&heat, 13), ["temp=19 soc=2", "temp=21 soc=1"]);
        assert_eq!(distinct(&heat, 8), ["t=19 s=2", "t=21 s=1"]);
        let plain = ["waiting_for_ack_10", "waiting_for_ack_11", "idle"];
        assert_eq!(distinct(&plain, 8), ["waiti…10", "waiti…11", "idle"]);
    }

    #[test]
    fn different_names_never_read_the_same_at_any_width() {
        let mut names = vec!["漢字漢字漢字".to_owned(), "漢字漢字漢漢".to_owned(), String::new()];
        for n in 0..24 {
            names.push(format!("load=[{},0,0,{}] on={}|f{}", n % 2, n % 3, n < 12, n / 6));
        }
        names.push(names[5].clone());
        for (start, width) in (0..5).flat_map(|start| (0..40).map(move |width| (start, width))) {
            let short = distinct(&names[start..], width);
            assert_eq!(count_different(&short), count_different(&names[start..]), "{short:?}");
            assert!(short.iter().all(|name| name.width() <= width.max(3)), "{short:?}");
        }
    }

    #[test]
    fn bare_values_leave_out_what_all_names_share() {
        let names = ["t=19 h=1 mode=idle", "t=21 h=1 mode=ice", "rejected"].map(str::to_owned);
        let (key, values) = bare_values(&names).unwrap();
        assert_eq!(key, "t,mode");
        assert_eq!(values, ["19,idle", "21,ice", "rejected"]);
        assert_eq!(words_as_initials(&values), ["19,id", "21,ic", "r"]);
        assert_eq!(bare_values(&["a=1".to_owned(), "b=2".to_owned()]), None);
    }

    #[test]
    fn changes_name_only_the_variables_that_change() {
        assert_eq!(changes("t=20 soc=2 on=true", "t=19 soc=2 on=false"), "t=19 !on");
        assert_eq!(changes("t=20", "t=20"), "");
        assert_eq!(changes("state one", "state two"), "state two");
    }
}
