//! Adam's tree as lines that fold and unfold, with Eve's hopeless answers merged into one.

use std::collections::{BTreeSet, VecDeque};

use super::rows::{Outcome, Tree};

/// A line of the outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Branch {
    Row(usize),
    /// The hopeless answers below this row.
    Hopeless(usize),
}

/// Which lines are unfolded. At first only the root is, so that Eve's first choice shows.
#[derive(Clone, Debug)]
pub struct Folds(BTreeSet<Branch>);

const ROOT: Branch = Branch::Row(0);

impl Default for Folds {
    fn default() -> Self {
        Self(BTreeSet::from([ROOT]))
    }
}

impl Folds {
    /// As many levels of `tree` as fit into `lines`, but no hopeless answers.
    pub fn fitting(tree: &Tree, lines: usize) -> Self {
        let mut folds = Self::default();
        let mut waiting = VecDeque::from(tree.below(ROOT));
        let mut shown = 1 + waiting.len();
        while let Some(branch) = waiting.pop_front() {
            let below = tree.below(branch);
            if let Branch::Row(_) = branch
                && shown + below.len() <= lines
            {
                shown += below.len();
                folds.0.insert(branch);
                waiting.extend(below);
            }
        }
        folds
    }

    /// Unfolds all that hides `row`.
    pub fn reveal(&mut self, tree: &Tree, mut row: usize) {
        while let Some(parent) = tree.rows[row].parent {
            self.0.insert(Branch::Row(parent));
            if tree.merged(parent).contains(&row) {
                self.0.insert(Branch::Hopeless(parent));
            }
            row = parent;
        }
    }

    pub fn is_open(&self, branch: Branch) -> bool {
        self.0.contains(&branch)
    }

    pub fn set_open(&mut self, branch: Branch, is_open: bool) {
        if is_open {
            self.0.insert(branch);
        } else {
            self.0.remove(&branch);
        }
    }
}

impl Tree {
    /// The rows right below `row`.
    pub fn answers(&self, row: usize) -> impl Iterator<Item = usize> {
        (row..self.rows.len()).filter(move |&other| self.rows[other].parent == Some(row))
    }

    /// The answers below `row` that share a line. A single one keeps its own.
    pub fn merged(&self, row: usize) -> Vec<usize> {
        let hopeless: Vec<_> =
            self.answers(row).filter(|&other| self.rows[other].hopeless.is_some()).collect();
        if hopeless.len() > 1 { hopeless } else { Vec::new() }
    }

    /// The row after which the play of `branch` goes on, if that is another.
    pub fn shared_row(&self, branch: Branch) -> Option<usize> {
        let Branch::Row(row) = branch else { return None };
        match self.rows[row].outcome {
            Outcome::SameAs(other) => Some(other),
            Outcome::Branches | Outcome::Won(_) | Outcome::LeftOut => None,
        }
    }

    /// The lines right below `branch`.
    pub fn below(&self, branch: Branch) -> Vec<Branch> {
        match branch {
            Branch::Hopeless(row) => self.merged(row).into_iter().map(Branch::Row).collect(),
            Branch::Row(row) => {
                let merged = self.merged(row);
                let own = self.answers(row).filter(|other| !merged.contains(other));
                let mut lines: Vec<_> = own.map(Branch::Row).collect();
                if !merged.is_empty() {
                    lines.push(Branch::Hopeless(row));
                }
                lines
            }
        }
    }

    /// The lines that `folds` leaves visible, each with its depth.
    pub fn outline(&self, folds: &Folds) -> Vec<(Branch, usize)> {
        let mut lines = Vec::new();
        let mut pending = if self.rows.is_empty() { Vec::new() } else { vec![(ROOT, 0)] };
        while let Some((branch, depth)) = pending.pop() {
            lines.push((branch, depth));
            if folds.is_open(branch) {
                pending
                    .extend(self.below(branch).into_iter().rev().map(|below| (below, depth + 1)));
            }
        }
        lines
    }
}
