//! Tables of names, stored as one string so that a million of them stay cheap.

use std::fmt::{self, Display, Write};
use std::ops::Index;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::ids::{Id, IdVec};

/// Names on demand are made and kept this many at a time.
const BLOCK: usize = 64;

/// The name of each id.
#[derive(Clone, Debug, Default)]
pub struct Names<I> {
    text: String,
    ends: IdVec<I, usize>,
    /// If this is set, the other fields are empty.
    on_demand: Option<Arc<OnDemand>>,
}

/// Names that are made when they are first asked for.
struct OnDemand {
    count: usize,
    make: Box<dyn Fn(usize) -> String + Send + Sync + RefUnwindSafe>,
    blocks: Vec<OnceLock<Box<[String]>>>,
}

impl fmt::Debug for OnDemand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} names on demand", self.count)
    }
}

impl<I: Id> PartialEq for Names<I> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<I: Id> Eq for Names<I> {}

impl<I: Id> Names<I> {
    /// `count` names, of which `make` gives each from its index. No more can be added.
    pub fn on_demand(
        count: usize,
        make: impl Fn(usize) -> String + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        let blocks = vec![OnceLock::new(); count.div_ceil(BLOCK)];
        let on_demand = Some(Arc::new(OnDemand { count, make: Box::new(make), blocks }));
        Self { text: String::new(), ends: IdVec::default(), on_demand }
    }

    pub fn push(&mut self, name: impl Display) -> I {
        assert!(self.on_demand.is_none(), "names on demand are complete");
        write!(self.text, "{name}").expect("writing to a string cannot fail");
        self.ends.push(self.text.len())
    }

    pub fn len(&self) -> usize {
        self.on_demand.as_ref().map_or(self.ends.len(), |names| names.count)
    }

    /// The length of all names that were pushed.
    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I> {
        (0..self.len()).map(I::from_index)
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
        if let Some(names) = &self.on_demand {
            let (block, offset) = (id.to_index() / BLOCK, id.to_index() % BLOCK);
            let indices = block * BLOCK..names.count.min((block + 1) * BLOCK);
            return &names.blocks[block].get_or_init(|| indices.map(&names.make).collect())[offset];
        }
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
