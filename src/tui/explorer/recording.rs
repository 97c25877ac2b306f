//! The moves of a trace that is to be replayed or saved.

use std::sync::Arc;

use dashu_int::UBig;

use crate::model::Folded;
use crate::play::Line;

/// The moves of a trace. It is cheap to make and to clone.
#[derive(Clone)]
pub enum Recording {
    Named(Arc<Folded<String>>),
    /// Moves that were played, perhaps on an older version of the model.
    Played(Arc<Line>),
}

impl Recording {
    /// How many moves it has.
    pub fn length(&self) -> UBig {
        match self {
            Self::Named(names) => names.len(),
            Self::Played(line) => line.labels().len().into(),
        }
    }

    /// The names of the moves. This is too slow for the drawing thread.
    pub fn names(&self) -> Folded<String> {
        match self {
            Self::Named(names) => Folded::clone(names),
            Self::Played(line) => line.moves(),
        }
    }
}
