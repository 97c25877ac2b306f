//! What a finished search leaves behind: beliefs that are won or lost, with the moves that show it.

use super::belief::{Belief, Cells, is_as_hard};
use super::decision::{Decision, Memory, Progress};
use super::grid::Grid;
use crate::model::{LabelId, Number};
use crate::solve::integer::Integer;

/// Eve's answer to one label of Adam's.
#[derive(Clone, Copy)]
pub struct Branch {
    pub label: LabelId,
    /// `None` if any answer will do.
    pub answer: Option<LabelId>,
    /// `None` if nothing can hurt her afterwards.
    pub next: Option<u32>,
}

/// Hides the integer type of the search.
pub trait Proof: Send {
    /// The decision on `belief`, if this proof, the `index`th, covers it.
    fn decide(&self, index: usize, belief: &Belief) -> Option<Decision>;

    /// Eve's answer to `label` at a node of her strategy. `None` if the label cannot hurt her.
    fn branch(&self, node: u32, label: LabelId) -> Option<Branch>;

    /// The first lost belief that `belief` is as hard as, with the label that beats it.
    fn refutation(&self, belief: &Belief) -> Option<(Cells<Number>, LabelId)>;
}

/// A strategy of Eve's. It wins every belief that is no harder than one of its nodes.
pub struct Win<T> {
    /// Rounds against Eve.
    pub grid: Grid<T>,
    /// The branches are sorted by label.
    pub nodes: Vec<(Cells<T>, Vec<Branch>)>,
}

impl<T: Integer> Proof for Win<T> {
    fn decide(&self, index: usize, belief: &Belief) -> Option<Decision> {
        let cells = self.grid.embed(belief)?;
        let node = self.nodes.iter().position(|(won, _)| is_as_hard(won, &cells))?;
        Some(Decision::Eve(Memory::Node { proof: index, node: node as u32 }))
    }

    fn branch(&self, node: u32, label: LabelId) -> Option<Branch> {
        let (_, branches) = &self.nodes[node as usize];
        let index = branches.binary_search_by_key(&label, |branch| branch.label).ok()?;
        Some(branches[index])
    }

    fn refutation(&self, _belief: &Belief) -> Option<(Cells<Number>, LabelId)> {
        None
    }
}

/// A strategy of Adam's. It wins every belief that is as hard as one of these.
pub struct Loss<T> {
    /// Rounds for Eve.
    pub grid: Grid<T>,
    /// After each belief's label, every answer breaks a floor or is as hard as an earlier belief.
    pub beliefs: Vec<(Cells<T>, LabelId)>,
}

impl<T: Integer> Loss<T> {
    /// The place of the first lost belief that `belief` is as hard as.
    fn rank(&self, belief: &Belief) -> Option<usize> {
        let cells = self.grid.embed(belief)?;
        self.beliefs.iter().position(|(lost, _)| is_as_hard(&cells, lost))
    }
}

impl<T: Integer> Proof for Loss<T> {
    fn decide(&self, index: usize, belief: &Belief) -> Option<Decision> {
        let rank = self.rank(belief)?;
        let progress = Progress::Proved { proof: index, rank };
        Some(Decision::Adam { label: Some(self.beliefs[rank].1), progress })
    }

    fn branch(&self, _node: u32, _label: LabelId) -> Option<Branch> {
        unreachable!("only a win gives Eve a memory")
    }

    fn refutation(&self, belief: &Belief) -> Option<(Cells<Number>, LabelId)> {
        let (cells, label) = &self.beliefs[self.rank(belief)?];
        Some((self.grid.exact(cells), *label))
    }
}
