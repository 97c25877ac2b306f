//! The forward search over rounded beliefs, with antichains.
//!
//! Eve commits to one answer to each of Adam's labels and tries another only when that one is
//! refuted. More slack is never worse, so a belief needs no node if a harder one is still open,
//! and is lost at once if an easier one is lost. When nothing is left to expand, the open nodes
//! are a winning strategy.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Belief;
use super::grid::{Cells, Grid, Rounding, is_as_hard};
use super::proof::{Branch, Loss, Proof, Win};
use crate::model::{Budget, LabelId, Stop};
use crate::solve::integer::Integer;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Waiting,
    Expanded,
    Lost,
}

struct Node {
    status: Status,
    branches: Vec<Branch>,
    /// The nodes that answered, at some time, by going here.
    dependents: Vec<u32>,
}

/// A node with a summary of its vertices, which settles most comparisons at once.
#[derive(Clone, Copy)]
struct Entry {
    node: u32,
    support: u64,
}

/// The beliefs of one view.
#[derive(Default)]
struct Bucket {
    open: Vec<Entry>,
    /// The easiest lost beliefs.
    lost: Vec<Entry>,
}

pub struct Search<T> {
    grid: Grid<T>,
    level: usize,
    nodes: IndexMap<Cells<T>, Node, FxBuildHasher>,
    buckets: FxHashMap<u32, Bucket>,
    queue: VecDeque<u32>,
    /// The lost nodes in the order of their loss, each with the label that beats it.
    losses: Vec<(u32, LabelId)>,
    bytes: usize,
    work: u64,
}

const ROOT: u32 = 0;

fn support<T>(cells: &Cells<T>) -> u64 {
    let bit = |vertex: u32| 1 << (vertex.wrapping_mul(0x9E37_79B9) >> 26);
    cells.iter().fold(0, |bits, (vertex, _)| bits | bit(vertex.0))
}

impl<T: Integer> Search<T> {
    pub fn new(grid: Grid<T>, level: usize) -> Self {
        Self {
            grid,
            level,
            nodes: IndexMap::default(),
            buckets: FxHashMap::default(),
            queue: VecDeque::new(),
            losses: Vec::new(),
            bytes: 0,
            work: 0,
        }
    }

    /// A proof that decides `belief`, or `None` if the rounding was too coarse for one.
    pub fn run(
        mut self,
        belief: &Belief,
        effort: &mut u64,
        budget: &Budget,
    ) -> Result<Option<Box<dyn Proof>>, Stop> {
        let Some(root) = self.grid.embed(belief) else { return Ok(None) };
        self.add(root);
        let mut until_review = 0;
        while !self.is_lost(ROOT) {
            if until_review == 0 || self.queue.is_empty() {
                // Answers change, so many queued nodes stop mattering. Reviews are spaced so that
                // they take a fixed share of the time.
                let needed = self.needed();
                until_review = 16 + needed.len() / 4;
                let waiting = |&node: &u32| self.node(node).status == Status::Waiting;
                self.queue = needed.into_iter().filter(waiting).collect();
                let (count, level) = (self.nodes.len(), self.level);
                budget.report(format!(
                    "searching what Eve can know: {count} beliefs, refinement {level}"
                ));
            }
            let Some(node) = self.queue.pop_front() else { break };
            until_review -= 1;
            self.expand(node, budget)?;
            *effort = effort.checked_sub(std::mem::take(&mut self.work)).ok_or(Stop::Effort)?;
        }
        let proved = |rounding| self.grid.was_exact() || self.grid.rounding == rounding;
        Ok(match self.is_lost(ROOT) {
            true if proved(Rounding::ForEve) => Some(Box::new(self.into_loss())),
            false if proved(Rounding::AgainstEve) => Some(Box::new(self.into_win())),
            _ => None,
        })
    }

    fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    fn cells(&self, node: u32) -> &Cells<T> {
        self.nodes.get_index(node as usize).expect("nodes are never removed").0
    }

    fn is_lost(&self, node: u32) -> bool {
        self.node(node).status == Status::Lost
    }

    /// The nodes that Eve's current answers reach, breadth first.
    fn needed(&self) -> Vec<u32> {
        let mut seen = vec![false; self.nodes.len()];
        seen[ROOT as usize] = true;
        let mut needed = vec![ROOT];
        let mut next = 0;
        while let Some(&node) = needed.get(next) {
            next += 1;
            let targets = self.node(node).branches.iter().filter_map(|branch| branch.next);
            needed.extend(targets.filter(|&to| !std::mem::replace(&mut seen[to as usize], true)));
        }
        needed
    }

    fn add(&mut self, mut cells: Cells<T>) -> u32 {
        let node = self.nodes.len() as u32;
        cells.shrink_to_fit();
        self.bytes += 320 + size_of_val(cells.as_slice());
        let entry = Entry { node, support: support(&cells) };
        self.buckets.entry(self.grid.view(&cells)).or_default().open.push(entry);
        let (branches, dependents) = (Vec::new(), Vec::new());
        self.nodes.insert(cells, Node { status: Status::Waiting, branches, dependents });
        self.queue.push_back(node);
        node
    }

    fn expand(&mut self, node: u32, budget: &Budget) -> Result<(), Stop> {
        if self.node(node).status != Status::Waiting {
            return Ok(());
        }
        let unanswered = |label| Branch { label, answer: None, next: None };
        let branches = self.grid.labels(self.cells(node)).into_iter().map(unanswered).collect();
        self.nodes[node as usize].branches = branches;
        self.nodes[node as usize].status = Status::Expanded;
        let mut unsettled: Vec<_> =
            (0..self.node(node).branches.len()).map(|b| (node, b)).collect();
        while let Some((node, branch)) = unsettled.pop() {
            budget.check_memory(self.bytes)?;
            if self.is_lost(node) || self.answer(node, branch) {
                continue;
            }
            self.lose(node, self.node(node).branches[branch].label);
            for dependent in std::mem::take(&mut self.nodes[node as usize].dependents) {
                let branches = self.node(dependent).branches.iter().enumerate();
                let refuted = branches.filter(|(_, branch)| branch.next == Some(node));
                unsettled.extend(refuted.map(|(branch, _)| (dependent, branch)));
            }
        }
        Ok(())
    }

    /// Picks Eve's answer in one branch, or returns false if all her answers are lost.
    fn answer(&mut self, node: u32, branch: usize) -> bool {
        let label = self.node(node).branches[branch].label;
        let Some(seen) = self.grid.after_adam(self.cells(node), label) else { return false };
        let answers = self.grid.labels(&seen);
        let mut options: Vec<_> = answers
            .iter()
            .filter_map(|&answer| Some((answer, self.grid.after_eve(&seen, answer)?)))
            .collect();
        self.work += (40 + 10 * seen.len() * answers.len()) as u64;
        let harmless =
            options.iter().find(|(_, cells)| cells.is_empty()).map(|(answer, _)| *answer);
        if answers.is_empty() || harmless.is_some() {
            self.nodes[node as usize].branches[branch] =
                Branch { label, answer: harmless, next: None };
            return true;
        }
        options.sort_by_cached_key(|(_, cells)| {
            let margins = cells.iter().map(|cell| self.grid.margin(cell));
            let total: i128 =
                margins.clone().map(|m| i64::try_from(m.into()).map_or(0, i128::from)).sum();
            std::cmp::Reverse((margins.min(), total))
        });
        // An answer that an open node covers keeps the strategy small, so it beats a new node.
        let mut fresh = None;
        let mut chosen = None;
        for (answer, cells) in options {
            if self.is_known_lost(&cells) {
                continue;
            }
            chosen = self.cover(&cells).map(|next| (answer, next));
            if chosen.is_some() {
                break;
            }
            fresh.get_or_insert((answer, cells));
        }
        let chosen = chosen.or_else(|| fresh.map(|(answer, cells)| (answer, self.add(cells))));
        let Some((answer, next)) = chosen else { return false };
        self.nodes[node as usize].branches[branch] =
            Branch { label, answer: Some(answer), next: Some(next) };
        self.nodes[next as usize].dependents.push(node);
        self.bytes += 24;
        true
    }

    fn is_known_lost(&mut self, cells: &Cells<T>) -> bool {
        let Some(bucket) = self.buckets.get(&self.grid.view(cells)) else { return false };
        self.work += bucket.lost.len() as u64;
        let support = support(cells);
        let mut candidates = bucket.lost.iter().filter(|lost| lost.support & !support == 0);
        candidates.any(|lost| is_as_hard(cells, self.cells(lost.node)))
    }

    /// An open node that is at least as hard as `cells`, which are not known to be lost.
    fn cover(&mut self, cells: &Cells<T>) -> Option<u32> {
        if let Some(node) = self.nodes.get_index_of(cells) {
            return Some(node as u32);
        }
        let bucket = self.buckets.get(&self.grid.view(cells))?;
        self.work += bucket.open.len() as u64;
        let support = support(cells);
        let candidates = bucket.open.iter().filter(|open| support & !open.support == 0);
        candidates.map(|open| open.node).find(|&node| is_as_hard(self.cells(node), cells))
    }

    fn lose(&mut self, node: u32, label: LabelId) {
        self.nodes[node as usize].status = Status::Lost;
        self.losses.push((node, label));
        let view = self.grid.view(self.cells(node));
        let mut bucket = self.buckets.remove(&view).unwrap_or_default();
        self.work += (bucket.open.len() + bucket.lost.len()) as u64;
        let (cells, support) = (self.cells(node), support(self.cells(node)));
        bucket.open.retain(|open| open.node != node);
        bucket
            .lost
            .retain(|old| support & !old.support != 0 || !is_as_hard(self.cells(old.node), cells));
        bucket.lost.push(Entry { node, support });
        self.buckets.insert(view, bucket);
    }

    fn into_loss(mut self) -> Loss<T> {
        self.grid.rounding = Rounding::ForEve;
        let beliefs = self.losses.iter().map(|&(node, label)| (self.cells(node).clone(), label));
        Loss { beliefs: beliefs.collect(), grid: self.grid }
    }

    fn into_win(mut self) -> Win<T> {
        self.grid.rounding = Rounding::AgainstEve;
        let needed = self.needed();
        let renamed: FxHashMap<u32, u32> = needed.iter().copied().zip(0..).collect();
        let rename =
            |branch: &Branch| Branch { next: branch.next.map(|to| renamed[&to]), ..*branch };
        let keep = |&node: &u32| {
            (self.cells(node).clone(), self.node(node).branches.iter().map(rename).collect())
        };
        Win { nodes: needed.iter().map(keep).collect(), grid: self.grid }
    }
}
