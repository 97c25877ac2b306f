//! Adam's tree, as an outline, as rows of JSON and as DOT.

use super::failure::shortfall;
use super::line::{Line, Link};
use crate::check;
use crate::explain::limits::ITEMS_LISTED;
use crate::explain::tree::{Branch, Folds, Hopeless, Outcome, Row, Tree};
use crate::format::export::dot;
use crate::model::text::{counted, listed, printable};
use crate::model::{Folded, Player, Problem};

/// Deeper rows are not indented further.
const DEEPEST_INDENT: usize = 16;

/// The lines that `folds` leaves visible.
pub fn lines(tree: &Tree, folds: &Folds, problem: &Problem) -> Vec<Line> {
    let line = |(branch, depth): (Branch, usize)| {
        let sign = match (tree.below(branch).is_empty(), folds.is_open(branch)) {
            (true, _) => ' ',
            (false, true) => '-',
            (false, false) => '+',
        };
        let text = format!("{sign} {}", tree.branch_text(branch, folds, problem));
        let indent = 2 * depth.min(DEEPEST_INDENT);
        Line { hang: 4, ..Line::item(text, indent).linked(Link::Branch(branch)) }
    };
    tree.outline(folds).into_iter().map(line).collect()
}

impl Tree {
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

    /// How the row ends. Other rows are named by their numbers.
    pub fn outcome_text(&self, row: usize, problem: &Problem) -> String {
        let is_shared = || self.rows.iter().any(|other| other.outcome == Outcome::SameAs(row));
        match &self.rows[row].outcome {
            Outcome::Branches if is_shared() => format!("#{row}"),
            Outcome::Branches => String::new(),
            Outcome::Won(loss) if self.is_hidden && !loss.moves.blocks.is_empty() => {
                format!(
                    "the path `{}` is {}",
                    check::spelled(&loss.moves),
                    shortfall(problem, loss)
                )
            }
            Outcome::Won(loss) => shortfall(problem, loss),
            Outcome::SameAs(other) => format!("on as at #{other}"),
            Outcome::LeftOut => "(cut here)".to_owned(),
        }
    }

    /// The row on one line. A row that it refers to may be folded away, so that is named by the
    /// way to it, and not by its number.
    pub fn text(&self, row: usize, problem: &Problem) -> String {
        let outcome = match self.rows[row].outcome {
            Outcome::Branches => return self.moves_text(row),
            Outcome::SameAs(other) => format!("goes on as {}", self.way_to(other)),
            Outcome::Won(_) | Outcome::LeftOut => self.outcome_text(row, problem),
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
    pub fn to_dot(&self, problem: &Problem) -> String {
        let branch = |(index, row): (usize, &Row)| {
            let node = |text, owner, critical| {
                dot::BranchEnd::Node(dot::Node { lines: vec![text], owner, critical })
            };
            let end = match &row.outcome {
                Outcome::SameAs(other) => dot::BranchEnd::SameAs(*other),
                Outcome::Branches => node("Eve chooses".to_owned(), Player::Eve, false),
                Outcome::Won(_) => node(self.outcome_text(index, problem), Player::Adam, true),
                Outcome::LeftOut => node(self.outcome_text(index, problem), Player::Adam, false),
            };
            dot::Branch { parent: row.parent, caption: self.moves_text(index), end }
        };
        dot::tree(&self.rows.iter().enumerate().map(branch).collect::<Vec<_>>())
    }

    /// The text of a line. A folded row says how much it hides.
    fn branch_text(&self, branch: Branch, folds: &Folds, problem: &Problem) -> String {
        match branch {
            Branch::Hopeless(row) => self.hopeless_text(&self.merged(row), problem),
            Branch::Row(row) if folds.is_open(branch) => self.text(row, problem),
            Branch::Row(row) => match self.answers(row).count() {
                0 => self.text(row, problem),
                answers => format!("{} ({})", self.text(row, problem), counted(answers, "answer")),
            },
        }
    }

    fn hopeless_text(&self, rows: &[usize], problem: &Problem) -> String {
        let answers = rows.iter().filter_map(|&row| self.rows[row].moves.items().next());
        let answers =
            listed(answers.map(|answer| printable(&answer.name).into_owned()), ITEMS_LISTED);
        let has = |kind| rows.iter().any(|&row| self.rows[row].hopeless == Some(kind));
        let end = if problem.model.kind.is_contract() { "failure" } else { "rejection" };
        let fate = match (has(Hopeless::LosesAtOnce), has(Hopeless::Unsafe)) {
            _ if has(Hopeless::FailsSooner) => "each fails sooner".to_owned(),
            (true, true) => format!("each loses at once, or lets Adam force a {end}"),
            (true, false) => "each loses at once".to_owned(),
            (false, _) => format!("each lets Adam force a {end}"),
        };
        format!("Eve {answers} => {fate}")
    }
}
