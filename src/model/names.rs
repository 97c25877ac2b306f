//! Tables of names, stored as one string so that a million of them stay cheap.

use std::fmt::{Display, Write};
use std::ops::Index;

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::ids::{Id, IdVec};

/// The name of each id.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names<I> {
    text: String,
    ends: IdVec<I, usize>,
}

impl<I: Id> Names<I> {
    pub fn push(&mut self, name: impl Display) -> I {
        write!(self.text, "{name}").expect("writing to a string cannot fail");
        self.ends.push(self.text.len())
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The length of all names together.
    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I> {
        self.ends.ids()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.ids().map(|id| &self[id])
    }

    /// The id of each name. Of equal names, the first counts.
    pub fn lookup(&self) -> FxHashMap<&str, I> {
        self.ids().rev().map(|id| (&self[id], id)).collect()
    }
}

impl<I: Id> Index<I> for Names<I> {
    type Output = str;

    fn index(&self, id: I) -> &str {
        let start = match id.to_index() {
            0 => 0,
            index => self.ends[I::from_index(index - 1)],
        };
        &self.text[start..self.ends[id]]
    }
}

/// Hands out one id for each distinct name, in order of first use.
#[derive(Clone, Debug, Default)]
pub struct Interner<I> {
    names: Names<I>,
    ids: FxHashMap<CompactString, I>,
}

impl<I: Id> Interner<I> {
    /// The id of `name`, which is new if the name is.
    pub fn intern(&mut self, name: &str) -> I {
        self.get(name).unwrap_or_else(|| {
            let id = self.names.push(name);
            self.ids.insert(name.into(), id);
            id
        })
    }

    /// Adds an entry that no lookup finds, so that its name cannot clash with a user's.
    pub fn anonymous(&mut self, name: impl Display) -> I {
        self.names.push(name)
    }

    pub fn get(&self, name: &str) -> Option<I> {
        self.ids.get(name).copied()
    }

    pub fn names(&self) -> &Names<I> {
        &self.names
    }

    pub fn finish(self) -> Names<I> {
        self.names
    }
}
