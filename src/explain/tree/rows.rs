//! The rows of Adam's tree, and their text.

use rustc_hash::FxHashSet;

use crate::check;
use crate::explain::plays::Loss;
use crate::format::export::dot;
use crate::model::text::printable;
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
    /// She could have stayed accepted, and after it she cannot.
    Unsafe,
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
    pub(super) is_hidden: bool,
}

impl Tree {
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

    /// Such as `Eve d, Adam b, Eve d`.
    pub fn moves_text(&self, row: usize) -> String {
        let moves = &self.rows[row].moves;
        if moves.blocks.is_empty() {
            return "at the start".to_owned();
        }
        moves.refolded().describe_with(", ", |step| match &step.seen_as {
            Some(seen) => format!("{} shows {}", step.player, printable(seen)),
            None => format!("{} {}", step.player, printable(&step.name)),
        })
    }

    pub fn outcome_text(&self, row: usize) -> String {
        let is_shared = || self.rows.iter().any(|other| other.outcome == Outcome::SameAs(row));
        match &self.rows[row].outcome {
            Outcome::Branches if is_shared() => format!("#{row}"),
            Outcome::Branches => String::new(),
            Outcome::Won(loss) if self.is_hidden && !loss.moves.blocks.is_empty() => {
                format!("the path `{}` is {}", check::spelled(&loss.moves), loss.shortfall)
            }
            Outcome::Won(loss) => loss.shortfall.clone(),
            Outcome::SameAs(other) => format!("on as at #{other}"),
            Outcome::LeftOut => "(cut here)".to_owned(),
        }
    }

    /// The row on one line. A row that it refers to may be folded away, so that is named by the
    /// way to it, and not by its number.
    pub fn text(&self, row: usize) -> String {
        let outcome = match self.rows[row].outcome {
            Outcome::Branches => return self.moves_text(row),
            Outcome::SameAs(other) => format!("goes on as {}", self.way_to(other)),
            Outcome::Won(_) | Outcome::LeftOut => self.outcome_text(row),
        };
        format!("{} => {outcome}", self.moves_text(row))
    }

    /// The answers that Eve chooses between the root and `row`.
    fn way_to(&self, mut row: usize) -> String {
        let mut choices = Vec::new();
        while let Some(parent) = self.rows[row].parent {
            choices.extend(self.rows[row].moves.items().next().map(|answer| answer.name.clone()));
            row = parent;
        }
        choices.reverse();
        if choices.is_empty() {
            return "at her first choice".to_owned();
        }
        format!("after she chose `{}`", check::spelled(&Folded::from_items(&choices)))
    }

    /// The whole tree, unfolded.
    pub fn to_dot(&self) -> String {
        let branch = |(index, row): (usize, &Row)| {
            let node = |text, owner, critical| {
                dot::BranchEnd::Node(dot::Node { lines: vec![text], owner, critical })
            };
            let end = match &row.outcome {
                Outcome::SameAs(other) => dot::BranchEnd::SameAs(*other),
                Outcome::Branches => node("Eve chooses".to_owned(), Player::Eve, false),
                Outcome::Won(_) => node(self.outcome_text(index), Player::Adam, true),
                Outcome::LeftOut => node(self.outcome_text(index), Player::Adam, false),
            };
            dot::Branch { parent: row.parent, caption: self.moves_text(index), end }
        };
        dot::tree(&self.rows.iter().enumerate().map(branch).collect::<Vec<_>>())
    }
}
