//! Typed indices, so that a vertex cannot be mistaken for an edge or a letter.

use std::marker::PhantomData;
use std::ops::{Deref, Index, IndexMut};

/// A position in an [`IdVec`].
pub trait Id: Copy {
    fn from_index(index: usize) -> Self;
    fn to_index(self) -> usize;
}

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn new(index: usize) -> Self {
                // File limits and the memory budget keep every table far below 2^32 entries.
                debug_assert!(index < u32::MAX as usize);
                Self(index as u32)
            }

            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Id for $name {
            #[inline]
            fn from_index(index: usize) -> Self {
                Self::new(index)
            }

            #[inline]
            fn to_index(self) -> usize {
                self.index()
            }
        }
    };
}

id!(
    /// A vertex of an arena; in a specification, a state.
    VertexId
);
id!(
    /// A work function: a state of the automaton that tells the best value of an input.
    FunctionId
);
id!(
    /// An edge of an arena.
    EdgeId
);
id!(
    /// What a player says to take an edge: a letter, an action or a target.
    LabelId
);
id!(
    /// An entry of an arena's table of weights.
    WeightId
);
id!(
    /// A set of vertices that look alike to Eve.
    ObservationId
);
id!(
    /// A state of a transducer.
    StateId
);
id!(
    /// A claim of a certificate.
    ClaimId
);
id!(
    /// One table of a specification's `rules`.
    RuleId
);
id!(
    /// A variable of a specification with rules, or one element of an array.
    VariableId
);

/// A vector indexed by one kind of id.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdVec<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> IdVec<I, T> {
    /// `len` copies of `value`.
    pub fn filled(value: T, len: usize) -> Self
    where
        T: Clone,
    {
        vec![value; len].into()
    }

    pub fn push(&mut self, value: T) -> I {
        self.0.push(value);
        I::from_index(self.0.len() - 1)
    }

    /// Puts `items` before all others, whose ids so grow.
    pub fn prepend(&mut self, items: impl ExactSizeIterator<Item = T>) {
        self.0.reserve_exact(items.len());
        self.0.splice(..0, items);
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.0.len()).map(I::from_index)
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self(items, PhantomData)
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.to_index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.to_index()]
    }
}
