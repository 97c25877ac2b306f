//! The forward search over rounded beliefs, with antichains.
//!
//! Eve commits to one answer to each of Adam's labels and tries another only when that one is
//! refuted. More slack is never worse, so a belief needs no node if a harder one is still open,
//! and is lost at once if an easier one is lost. When nothing is left to expand, the open nodes
//! are a winning strategy.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::antichains::{Antichains, NodeId};
use super::belief::{Belief, Cells};
use super::grid::{Grid, Rounding};
use super::proof::{Branch, Loss, Proof, Win};
use crate::model::{Budget, LabelId, Stop};
use crate::solve::integer::Integer;
use crate::solve::limits::{
    COMPARISONS_PER_BRANCH, COMPARISONS_PER_CELL, COMPARISONS_PER_WORK, WORK_PER_MOVED_CELL,
};

/// Between two reviews of which beliefs are needed, at least this many are expanded.
const FEWEST_BETWEEN_REVIEWS: usize = 16;
/// And one more for this many needed ones, so that reviews take a fixed share of the time.
const NEEDED_PER_EXPANSION: usize = 4;
/// The memory of a node of the search, without its cells.
const BYTES_PER_BELIEF: usize = 320;
/// The memory of one answer of Eve's, with its entry among the dependents of its target.
const BYTES_PER_ANSWER: usize = 24;

/// What the search of one grid comes to.
pub enum Attempt {
    /// The proof decides the belief that was asked about.
    Proved(Box<dyn Proof>),
    /// The side that the rounding favours has won, which proves nothing.
    TooCoarse,
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Waiting,
    Expanded,
    Lost,
}

/// What is known of a belief at which Adam moves.
struct Node {
    status: Status,
    /// One for each of his labels, once it is expanded.
    branches: Vec<Branch>,
    /// The nodes that answered, at some time, by going here.
    dependents: Vec<NodeId>,
}

/// One search of one grid.
pub struct BeliefSearch<T> {
    grid: Grid<T>,
    level: usize,
    beliefs: Antichains<T>,
    nodes: Vec<Node>,
    queue: VecDeque<NodeId>,
    /// The lost nodes in the order of their loss, each with the label that beats it.
    losses: Vec<(NodeId, LabelId)>,
    bytes: usize,
}

const ROOT: NodeId = 0;

impl<T: Integer> BeliefSearch<T> {
    /// `level` is that of the grid, for the reports of progress.
    pub fn new(grid: Grid<T>, level: usize) -> Self {
        Self {
            grid,
            level,
            beliefs: Antichains::default(),
            nodes: Vec::new(),
            queue: VecDeque::new(),
            losses: Vec::new(),
            bytes: 0,
        }
    }

    /// Solves the rounded game from `belief`, which meets all its floors.
    pub fn run(mut self, belief: &Belief, budget: &Budget) -> Result<Attempt, Stop> {
        let Some(root) = self.grid.embed(belief) else { return Ok(Attempt::TooCoarse) };
        self.add(root);
        let mut until_review = 0;
        while !self.is_lost(ROOT) {
            if until_review == 0 || self.queue.is_empty() {
                until_review = self.review(budget);
            }
            let Some(node) = self.queue.pop_front() else { break };
            until_review -= 1;
            self.expand(node, budget)?;
            let comparing = std::mem::take(&mut self.beliefs.comparisons) / COMPARISONS_PER_WORK;
            budget.charge(comparing + WORK_PER_MOVED_CELL * self.grid.cells_moved.take())?;
        }
        Ok(self.conclude())
    }

    /// Answers change, so many queued nodes stop mattering. This queues only those that do, and
    /// returns how many to expand before the next review.
    fn review(&mut self, budget: &Budget) -> usize {
        let needed = self.needed();
        let until_next = FEWEST_BETWEEN_REVIEWS + needed.len() / NEEDED_PER_EXPANSION;
        let is_waiting = |&node: &NodeId| self.node(node).status == Status::Waiting;
        self.queue = needed.into_iter().filter(is_waiting).collect();
        let (count, level) = (self.nodes.len(), self.level);
        budget.report(format!("searching what Eve can know: {count} beliefs, refinement {level}"));
        until_next
    }

    fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }

    fn is_lost(&self, node: NodeId) -> bool {
        self.node(node).status == Status::Lost
    }

    /// The nodes that Eve's current answers reach, breadth first.
    fn needed(&self) -> Vec<NodeId> {
        let mut seen = vec![false; self.nodes.len()];
        seen[ROOT as usize] = true;
        let mut needed = vec![ROOT];
        let mut next = 0;
        while let Some(&node) = needed.get(next) {
            next += 1;
            for branch in &self.node(node).branches {
                if let Some(to) = branch.next
                    && !seen[to as usize]
                {
                    seen[to as usize] = true;
                    needed.push(to);
                }
            }
        }
        needed
    }

    fn add(&mut self, mut cells: Cells<T>) -> NodeId {
        cells.shrink_to_fit();
        self.bytes += BYTES_PER_BELIEF + size_of_val(cells.as_slice());
        let view = self.grid.view(&cells);
        let node = self.beliefs.add(cells, view);
        self.nodes.push(Node {
            status: Status::Waiting,
            branches: Vec::new(),
            dependents: Vec::new(),
        });
        self.queue.push_back(node);
        node
    }

    /// Answers each label at `node`. If a node is lost by that, all who went there answer anew.
    fn expand(&mut self, node: NodeId, budget: &Budget) -> Result<(), Stop> {
        if self.node(node).status != Status::Waiting {
            return Ok(());
        }
        let labels = self.grid.labels(self.beliefs.cells(node));
        let mut unanswered: Vec<_> = (0..labels.len()).map(|index| (node, index)).collect();
        let blank = |label| Branch { label, answer: None, next: None };
        self.nodes[node as usize].branches = labels.into_iter().map(blank).collect();
        self.nodes[node as usize].status = Status::Expanded;
        while let Some((node, index)) = unanswered.pop() {
            budget.check_memory(self.bytes)?;
            if self.is_lost(node) {
                continue;
            }
            let label = self.node(node).branches[index].label;
            match self.answer(node, label) {
                Some(branch) => self.commit(node, index, branch),
                None => self.lose(node, label, &mut unanswered),
            }
        }
        Ok(())
    }

    /// Eve's answer to `label` at `node`. `None` if all her answers are lost.
    fn answer(&mut self, node: NodeId, label: LabelId) -> Option<Branch> {
        let seen = self.grid.after_adam(self.beliefs.cells(node), label)?;
        let answers = self.grid.labels(&seen);
        self.beliefs.comparisons +=
            COMPARISONS_PER_BRANCH + COMPARISONS_PER_CELL * seen.len() * answers.len();
        if answers.is_empty() {
            return Some(Branch { label, answer: None, next: None });
        }
        let mut options = Vec::new();
        for answer in answers {
            match self.grid.after_eve(&seen, answer) {
                Some(cells) if cells.is_empty() => {
                    return Some(Branch { label, answer: Some(answer), next: None });
                }
                Some(cells) => options.push((answer, cells)),
                None => {}
            }
        }
        options.sort_by_cached_key(|(_, cells)| Reverse(self.promise(cells)));
        let (answer, next) = self.choose(options)?;
        Some(Branch { label, answer: Some(answer), next: Some(next) })
    }

    /// How good a belief looks for Eve: its least margin, and then roughly the sum of all.
    fn promise(&self, cells: &Cells<T>) -> (Option<T>, i128) {
        let margins = cells.iter().map(|cell| self.grid.margin(cell));
        let as_word = |margin: T| i64::try_from(margin.into()).map_or(0, i128::from);
        (margins.clone().min(), margins.map(as_word).sum())
    }

    /// The first option that an open node covers, since that keeps the strategy small. Failing
    /// that, the first that is not known to be lost gets a new node.
    fn choose(&mut self, options: Vec<(LabelId, Cells<T>)>) -> Option<(LabelId, NodeId)> {
        let mut first_new = None;
        for (answer, cells) in options {
            let view = self.grid.view(&cells);
            if self.beliefs.is_known_lost(&cells, view) {
                continue;
            }
            if let Some(next) = self.beliefs.cover(&cells, view) {
                return Some((answer, next));
            }
            if first_new.is_none() {
                first_new = Some((answer, cells));
            }
        }
        let (answer, cells) = first_new?;
        Some((answer, self.add(cells)))
    }

    fn commit(&mut self, node: NodeId, index: usize, branch: Branch) {
        self.nodes[node as usize].branches[index] = branch;
        if let Some(next) = branch.next {
            self.nodes[next as usize].dependents.push(node);
            self.bytes += BYTES_PER_ANSWER;
        }
    }

    /// Notes that `label` beats `node`, and adds the branches that lead there to `unanswered`.
    fn lose(&mut self, node: NodeId, label: LabelId, unanswered: &mut Vec<(NodeId, usize)>) {
        self.nodes[node as usize].status = Status::Lost;
        self.losses.push((node, label));
        self.beliefs.lose(node, self.grid.view(self.beliefs.cells(node)));
        for dependent in std::mem::take(&mut self.nodes[node as usize].dependents) {
            for (index, branch) in self.node(dependent).branches.iter().enumerate() {
                if branch.next == Some(node) {
                    unanswered.push((dependent, index));
                }
            }
        }
    }

    /// A result is real if the rounding was against the winner, or never came into play.
    fn conclude(mut self) -> Attempt {
        let is_lost = self.is_lost(ROOT);
        let against_winner = if is_lost { Rounding::ForEve } else { Rounding::AgainstEve };
        if self.grid.rounding != against_winner && !self.grid.was_exact() {
            return Attempt::TooCoarse;
        }
        // The proof will be asked about other beliefs, which may well need rounding.
        self.grid.rounding = against_winner;
        Attempt::Proved(if is_lost {
            Box::new(self.into_loss())
        } else {
            Box::new(self.into_win())
        })
    }

    fn into_loss(self) -> Loss<T> {
        let with_cells = |&(node, label)| (self.beliefs.cells(node).clone(), label);
        Loss { beliefs: self.losses.iter().map(with_cells).collect(), grid: self.grid }
    }

    fn into_win(self) -> Win<T> {
        let needed = self.needed();
        let renamed: FxHashMap<NodeId, NodeId> = needed.iter().copied().zip(0..).collect();
        let rename =
            |branch: &Branch| Branch { next: branch.next.map(|to| renamed[&to]), ..*branch };
        let keep = |&node: &NodeId| {
            (
                self.beliefs.cells(node).clone(),
                self.node(node).branches.iter().map(rename).collect(),
            )
        };
        Win { nodes: needed.iter().map(keep).collect(), grid: self.grid }
    }
}
