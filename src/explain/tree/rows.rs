//! The rows of Adam's tree.

use rustc_hash::FxHashSet;

use crate::explain::plays::Loss;
use crate::model::{Folded, LabelId, Player, VertexId};

/// How a row ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Eve has a choice. The rows below hold her answers.
    Branches,
    /// Adam has won, as `check` has confirmed.
    Won(Box<Loss>),
    /// The play goes on as after this row.
    SameAs(usize),
    LeftOut,
}

/// Why an answer of Eve's needs no closer look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hopeless {
    /// The play ends with it.
    LosesAtOnce,
    /// She could have stayed accepted, or in a contract safe, and after it she cannot.
    Unsafe,
    /// In a contract that she cannot keep, she could have held out longer.
    FailsSooner,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    pub player: Player,
    /// What traces call it.
    pub name: String,
    /// In a hidden game Adam's move stands for all that look the same, so it is shown as that.
    pub seen_as: Option<String>,
}

/// A stretch of play without a choice for Eve, after the answer that it starts with.
#[derive(Clone, Debug)]
pub struct Row {
    pub parent: Option<usize>,
    pub moves: Folded<Move>,
    pub outcome: Outcome,
    pub hopeless: Option<Hopeless>,
}

/// Outputs that Eve's run has no transition for are not listed; they lose as well.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// Each row is followed by the rows below it.
    pub rows: Vec<Row>,
    /// Adam's moves, by the vertex of Eve's run or of the token.
    pub used: FxHashSet<(VertexId, LabelId)>,
    /// The edges that its plays take, by their sources and labels.
    pub edges: FxHashSet<(VertexId, LabelId)>,
    /// Whether it is the tree of a game in which Eve does not see the vertices.
    pub is_hidden: bool,
}

impl Tree {
    /// The plays at its leaves.
    pub fn losses(&self) -> impl Iterator<Item = &Loss> {
        self.rows.iter().filter_map(|row| match &row.outcome {
            Outcome::Won(loss) => Some(&**loss),
            Outcome::Branches | Outcome::SameAs(_) | Outcome::LeftOut => None,
        })
    }

    /// The moves from the start to the end of `row`.
    pub fn line(&self, row: usize) -> Folded<String> {
        if let Outcome::Won(loss) = &self.rows[row].outcome {
            return loss.moves.clone();
        }
        let ancestry: Vec<_> =
            std::iter::successors(Some(row), |&row| self.rows[row].parent).collect();
        let mut line = Folded::default();
        for &row in ancestry.iter().rev() {
            line.append(&self.rows[row].moves.flat_map(|step| [step.name.clone()]));
        }
        line
    }
}
