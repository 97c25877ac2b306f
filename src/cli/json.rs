//! The parts that the JSON objects of several commands share. Each command's own object is a type
//! in its module. All their fields are released, and must stay.

use serde::{Serialize, Serializer};

use super::limits::LONGEST_LIST;
use crate::model::{Folded, Player};

/// Any command's `verdict`. The first line of its text is the same word in capitals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Realizable,
    Unrealizable,
    Holds,
    Passed,
    Violated,
    Nonempty,
    Empty,
    Unknown,
}

impl Verdict {
    /// The verdict on a problem that `winner` wins.
    pub fn won_by(winner: Player) -> Self {
        match winner {
            Player::Eve => Self::Realizable,
            Player::Adam => Self::Unrealizable,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Realizable => "realizable",
            Self::Unrealizable => "unrealizable",
            Self::Holds => "holds",
            Self::Passed => "passed",
            Self::Violated => "violated",
            Self::Nonempty => "nonempty",
            Self::Empty => "empty",
            Self::Unknown => "unknown",
        }
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.word())
    }
}

/// An exact number or an objective, as the string that it prints as.
pub struct Text<T>(pub T);

impl<T: std::fmt::Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A word in full, or `None` if it is too long for that.
pub fn letters(word: &Folded<String>) -> Option<Vec<String>> {
    Some(word.unfolded(LONGEST_LIST)?.into_iter().cloned().collect())
}

/// One block of a folded word.
#[derive(Serialize)]
pub struct Block {
    repeat: Vec<String>,
    times: String,
}

/// A word of any length.
pub fn blocks(word: &Folded<String>) -> Vec<Block> {
    let blocks = word.blocks.iter();
    blocks.map(|(block, times)| Block { repeat: block.clone(), times: times.to_string() }).collect()
}
