//! What the states of a patch are called in a drawing. No two are called the same.

use rustc_hash::FxHashMap;

use super::drawable::{Face, NAMELESS};
use super::patch::Patch;
use crate::tui::limits::LONGEST_DRAWN_NAME;
use crate::tui::names::{abbreviated, bare_values, count_different, distinct, words_as_initials};
use crate::tui::theme::fit;

/// The longest name in a table that is short of room, where six or so stand side by side.
const LONGEST_BRIEF_NAME: usize = 16;

/// How much of a name is kept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Length {
    /// Such as `temp=19 soc=2 idle`.
    Full,
    /// Such as `19,2,idle`, with the key `temp,soc,mode`.
    Brief,
    /// Such as `19,2,i`, with the key `t,s,m`.
    Initials,
}

/// The names of a patch's states.
pub struct Naming<'a> {
    pub patch: &'a Patch,
    names: FxHashMap<u32, String>,
    /// The variables whose values the names list, or nothing if the names say that themselves.
    pub key: String,
    /// Whether the key has the border that all states share, so that a table need not repeat it.
    has_border_in_key: bool,
}

impl<'a> Naming<'a> {
    pub fn new(patch: &'a Patch, length: Length) -> Self {
        let states = patch.states.iter().map(|&id| (id, patch.faces[&id].name.clone()));
        let (ids, names): (Vec<_>, Vec<_>) = states.filter(|(_, name)| name != NAMELESS).unzip();
        let (mut key, names) = match length {
            Length::Full => (String::new(), full(names)),
            Length::Brief => brief(names, false),
            Length::Initials => brief(names, true),
        };
        let border = |id| patch.faces[id].bordered("");
        let has_border_in_key =
            !key.is_empty() && patch.states.iter().all(|id| border(id) == border(&ids[0]));
        if has_border_in_key {
            key = patch.faces[&ids[0]].bordered(&key);
        }
        Self { patch, names: ids.into_iter().zip(names).collect(), key, has_border_in_key }
    }

    pub fn face(&self, vertex: u32) -> &Face {
        &self.patch.faces[&vertex]
    }

    fn name(&self, vertex: u32) -> &str {
        self.names.get(&vertex).map_or(NAMELESS, String::as_str)
    }

    /// The name in its border.
    pub fn bordered(&self, vertex: u32) -> String {
        self.face(vertex).bordered(self.name(vertex))
    }

    /// The name, in its border unless the key has that.
    pub fn in_table(&self, vertex: u32) -> String {
        if self.has_border_in_key { self.name(vertex).to_owned() } else { self.bordered(vertex) }
    }
}

fn full(names: Vec<String>) -> Vec<String> {
    let short: Vec<_> = names.iter().map(|name| abbreviated(name)).collect();
    let is_enough = short.iter().all(|name| name.chars().count() <= LONGEST_DRAWN_NAME)
        && count_different(&short) == count_different(&names);
    distinct(if is_enough { &short } else { &names }, LONGEST_DRAWN_NAME)
}

/// The key and the names.
fn brief(names: Vec<String>, wants_initials: bool) -> (String, Vec<String>) {
    let Some((mut key, mut values)) = bare_values(&names) else {
        return (String::new(), distinct(&names, LONGEST_BRIEF_NAME));
    };
    if wants_initials {
        (key, values) = (words_as_initials(&[key]).remove(0), words_as_initials(&values));
    }
    (fit(&key, LONGEST_DRAWN_NAME), distinct(&values, LONGEST_DRAWN_NAME))
}
