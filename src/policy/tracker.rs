//! A list's memory as a variable of the policy: its name, declaration, updates and meaning.

use super::letters::is_name;
use super::list::{List, Rule};
use super::memory::{Memory, Update};
use super::phrases::Phrases;
use super::vocabulary::Vocabulary;

/// How a policy's file speaks of its memory.
pub struct Tracker {
    pub declaration: String,
    /// The update for [`Update::Advance`].
    pub advance: String,
    /// The head and the body of a formula that `advance` uses.
    pub formula: Option<(String, String)>,
    /// A sentence that says what it tracks.
    pub meaning: String,
}

/// A free name that says what the memory of `list` tracks.
pub fn name(list: &List, vocabulary: &Vocabulary) -> String {
    let wish = match list.memory {
        Memory::Nothing | Memory::Numbered { .. } => "memory".to_owned(),
        Memory::Pointer { .. } => "next".to_owned(),
        Memory::Recent { depth: 1, .. } => "last".to_owned(),
        Memory::Recent { .. } => "recent".to_owned(),
        Memory::Counter { step: Some(_) } => "total".to_owned(),
        Memory::Counter { step: None } => match families(list, Update::Advance).as_deref() {
            Some(&[family]) if is_name(&vocabulary.outputs.families[family].name) => {
                format!("{}_count", vocabulary.outputs.families[family].name)
            }
            Some(_) | None => "rounds".to_owned(),
        },
    };
    vocabulary.fresh_name(&wish)
}

/// The families of the outputs with which `update` is made. `None` if it is not made with all of
/// their rules.
fn families(list: &List, update: Update) -> Option<Vec<usize>> {
    let makes_it = |rule: &&Rule| rule.action.update == update;
    let mut families: Vec<_> =
        list.rules.iter().filter(makes_it).map(|rule| rule.action.family).collect();
    families.sort_unstable();
    families.dedup();
    let mut others = list.rules.iter().filter(|rule| !makes_it(rule));
    if others.any(|rule| families.contains(&rule.action.family)) { None } else { Some(families) }
}

/// Says in which rounds `update` is made, after "a round". `None` if in none. `lines` gives the
/// number that each rule has in the file.
fn occasions(list: &List, update: Update, lines: &[usize], words: &Vocabulary) -> Option<String> {
    let with_lines = list.rules.iter().zip(lines);
    let mut numbers: Vec<_> =
        with_lines.filter(|(rule, _)| rule.action.update == update).map(|(_, line)| line).collect();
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

impl Tracker {
    /// `None` if `list` has no memory. `lines` gives the number that each rule has in the file.
    pub fn of(list: &List, lines: &[usize], phrases: &Phrases) -> Option<Self> {
        let (name, vocabulary) = (&phrases.name, phrases.vocabulary);
        let advancing = occasions(list, Update::Advance, lines, vocabulary);
        let advancing = advancing.unwrap_or_else(|| "of which there are none".to_owned());
        let (declaration, advance, meaning) = match list.memory {
            Memory::Nothing => return None,
            Memory::Counter { step } => {
                let cap = phrases.number(list.cap().into(), None);
                let (step, verb) = match step {
                    Some(term) => {
                        (phrases.term(term), format!("adds up `{}` over", phrases.term(term)))
                    }
                    None => ("1", "counts".to_owned()),
                };
                let since = match occasions(list, Update::Set(0), lines, vocabulary) {
                    Some(resetting) => format!("since the last one {resetting}"),
                    None => "so far".to_owned(),
                };
                let meaning = format!("{verb} the rounds {advancing} {since}, up to {cap}");
                (format!("0..{cap}"), format!("{name} = min({name} + {step}, {cap})"), meaning)
            }
            Memory::Pointer { lowest, highest } => {
                let last = phrases.number(highest.into(), Some(highest.into()));
                let meaning =
                    format!("goes round from {lowest} to {last}, a step in the rounds {advancing}");
                let advance = format!("{name} = {name} < {last} ? {name} + 1 : {lowest}");
                (format!("{lowest}..{last}"), advance, meaning)
            }
            Memory::Recent { term, depth } => return Some(Self::recent(term, depth, phrases)),
            Memory::Numbered { highest } => (
                format!("0..{highest}"),
                format!("{name} = min({name} + 1, {highest})"),
                "tells apart the states of Eve's transducer that meet one state of the model"
                    .into(),
            ),
        };
        Some(Self { declaration, advance, formula: None, meaning: format!("`{name}` {meaning}.") })
    }

    fn recent(term: usize, depth: usize, phrases: &Phrases) -> Self {
        let (name, term) = (&phrases.name, &phrases.vocabulary.terms[term]);
        let (latest, lowest) = (&term.text, term.lowest);
        let values = format!("{lowest}..{}", phrases.number(term.highest, Some(term.highest)));
        if depth == 1 {
            let meaning = format!("`{name}` is the `{latest}` of the last input.");
            let advance = format!("{name} = {latest}");
            return Self { declaration: values, advance, formula: None, meaning };
        }
        let depth = phrases.number(depth as i64, None);
        let [i, j, moved] = ["i", "j", "to_front"].map(|wish| phrases.vocabulary.fresh_name(wish));
        let first = if lowest == 1 { i.clone() } else { format!("{i} + ({})", lowest - 1) };
        let front = phrases.vocabulary.fresh_name("front");
        let is_passed = format!("exists({j} in 1..{i} - 1: {name}[{j}] = {front})");
        let rest = format!("{is_passed} ? {name}[{i}] : {name}[{i} - 1]");
        let body = format!("[{i} in 1..{depth}: {i} = 1 ? {front} : {rest}]");
        Self {
            declaration: format!("array {i} in 1..{depth} of {values} init {first}"),
            advance: format!("{name} = {moved}({latest})"),
            formula: Some((format!("{moved}({front})"), body)),
            meaning: format!(
                "`{name}` holds the last {depth} different values of `{latest}`, the latest first."
            ),
        }
    }
}
