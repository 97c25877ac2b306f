//! Lifts: raising at once all the nodes that are bound to rise together.
//!
//! A lift on a large game mostly waits for memory. So a node's state is one record, an arc into a
//! node carries all that is needed to update its source, and nodes are handled in batches whose
//! records are fetched together.

use std::collections::BTreeMap;
use std::hint::black_box;

use super::condensed::Drain;
use super::sweep::Solver;
use crate::solve::integer::Integer;

const UNRANKED: u32 = u32::MAX;
const UNSEEN: u32 = u32::MAX;
/// More arcs than any node has, so a count from here never ends.
const NEVER: u32 = UNSEEN - 1;
/// The records of this many nodes' predecessors stay in the first cache.
const BATCH: usize = 48;

struct Mark<T> {
    /// The place among the rising nodes, until the node is raised.
    rank: u32,
    /// For Eve, the arcs that let her stay. For Adam, those that drag him to a node not raised yet.
    waiting: u32,
    /// For Eve, her nearest way out. For Adam, his best option.
    best: T,
    is_adams: bool,
}

/// The scratch space of a lift.
pub struct Lift<T> {
    marks: Vec<Mark<T>>,
    rising: Vec<u32>,
    seen: Vec<u32>,
}

impl<T: Integer> Lift<T> {
    pub fn new(adams: &[bool]) -> Self {
        let mark = |&is_adams| Mark { rank: UNRANKED, waiting: UNSEEN, best: T::zero(), is_adams };
        Self { marks: adams.iter().map(mark).collect(), rising: Vec::new(), seen: Vec::new() }
    }

    fn enlist(&mut self, node: usize) {
        self.marks[node].rank = self.rising.len() as u32;
        self.rising.push(node as u32);
    }
}

/// Whether an option asks more than a node's need, or as much and leads to a lower rank. Ranks
/// keep loops of weight 0, which are fine for Eve, from passing as pumps.
#[inline]
fn drags<T: Ord>((option, target_rank): (&T, u32), (need, rank): (&T, u32)) -> bool {
    (target_rank != UNRANKED) & ((option > need) | ((option == need) & (target_rank < rank)))
}

impl<T: Integer> Solver<'_, T> {
    /// Returns how many nodes rose. If they are a crowd, the caller must mark all as dirty.
    pub fn lift(&mut self, is_crowd: impl Fn(usize) -> bool) -> usize {
        if self.dirty_span.is_empty() {
            return 0;
        }
        self.find_rising();
        let rising = self.lift.rising.len();
        self.raise();
        self.pump_the_rest();
        for index in 0..self.lift.seen.len() {
            let node = self.lift.seen[index] as usize;
            let mark = &mut self.lift.marks[node];
            (mark.rank, mark.waiting) = (UNRANKED, UNSEEN);
        }
        if !is_crowd(rising) {
            (0..rising).for_each(|rank| self.mark_predecessors(self.lift.rising[rank] as usize));
        }
        self.lift.seen.clear();
        self.lift.rising.clear();
        rising
    }

    /// Asks for the records that handling `nodes` will read, so that the waits overlap.
    fn fetch_predecessors(&self, nodes: &[u32], sources: &mut Vec<u32>) {
        let first = |&node: &u32| self.entering.of(node).first().map_or(0, |arc| arc.0);
        black_box(nodes.iter().map(first).fold(0, u32::wrapping_add));
        sources.clear();
        sources.extend(nodes.iter().flat_map(|&node| self.entering.of(node)).map(|arc| arc.0));
        let read = |&from: &u32| {
            self.lift.marks[from as usize].rank ^ u32::from(self.need[from as usize] > self.limit)
        };
        black_box(sources.iter().map(read).fold(0, u32::wrapping_add));
    }

    /// The nodes whose estimate is too low, and those that Adam can lead there without loss.
    fn find_rising(&mut self) {
        let span = self.dirty_span.clone();
        let words = span.start / usize::BITS as usize..span.end.div_ceil(usize::BITS as usize);
        for word in words {
            let mut bits = self.dirty.as_slice()[word];
            while bits != 0 {
                self.examine(word * usize::BITS as usize + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
        let (mut next, mut sources) = (0, Vec::new());
        while next < self.lift.rising.len() {
            let batch = next..self.lift.rising.len().min(next + BATCH);
            next = batch.end;
            self.fetch_predecessors(&self.lift.rising[batch.clone()], &mut sources);
            for rank in batch {
                let member = self.lift.rising[rank];
                for (from, weight) in self.entering.of(member) {
                    let from = *from as usize;
                    if self.need[member as usize].clone() - weight.clone() == self.need[from] {
                        self.follow(from);
                    }
                }
            }
        }
    }

    /// Enlists a node whose estimate is too low, and counts the arcs that keep another in place.
    #[inline]
    fn examine(&mut self, node: usize) {
        let (need, best) = (&self.need[node], self.best_option(node));
        let is_low = best.as_ref().is_some_and(|best| best > need);
        // An option of infinite need is left to the next sweep.
        let is_finite = *need != self.infinite && best.is_some_and(|best| best <= self.limit);
        let waiting = match (is_finite, self.game.adams[node]) {
            (false, _) => NEVER,
            (true, true) => 1,
            (true, false) => self.options(node).filter(|option| option <= need).count() as u32,
        };
        self.lift.marks[node].waiting = waiting;
        self.lift.seen.push(node as u32);
        if is_low && is_finite {
            self.lift.enlist(node);
        }
    }

    /// An arc of `node` asks exactly its need, and the target rises.
    #[inline]
    fn follow(&mut self, node: usize) {
        if self.lift.marks[node].waiting == UNSEEN {
            self.examine(node);
        }
        let mark = &mut self.lift.marks[node];
        if mark.rank == UNRANKED {
            mark.waiting -= 1;
            if mark.waiting == 0 {
                self.lift.enlist(node);
            }
        }
    }

    /// Dijkstra's algorithm from the nodes that stay. Eve takes her nearest way out. Adam is
    /// raised once every arc that drags him leads to a raised node.
    fn raise(&mut self) {
        // Eve's nodes by how far they rise. Many share a distance, so this beats a heap.
        let mut exits = BTreeMap::<T, Vec<u32>>::new();
        let mut ready = Vec::new();
        for index in 0..self.lift.seen.len() {
            let node = self.lift.seen[index];
            if self.lift.marks[node as usize].rank != UNRANKED {
                self.look_out(node as usize, &mut ready, &mut exits);
            }
        }
        let (mut batch, mut sources) = (Vec::new(), Vec::new());
        while !self.overflowed {
            if ready.is_empty() {
                let Some((_, nearest)) = exits.pop_first() else { return };
                ready = nearest;
            }
            batch.clear();
            batch.extend(ready.drain(ready.len().saturating_sub(BATCH)..));
            batch.retain(|&node| self.lift.marks[node as usize].rank != UNRANKED);
            self.fetch_predecessors(&batch, &mut sources);
            for &node in &batch {
                self.raise_node(node, &mut ready, &mut exits);
            }
        }
    }

    /// Finds what a rising node waits for, before any has been raised.
    fn look_out(&mut self, node: usize, ready: &mut Vec<u32>, exits: &mut BTreeMap<T, Vec<u32>>) {
        let (marks, need) = (&self.lift.marks, &self.need[node]);
        let ranks = self.game.arcs(node).iter().map(|(to, _)| marks[*to as usize].rank);
        let (mut best, mut waiting) = (need.clone(), 0);
        if marks[node].is_adams {
            for (option, rank) in self.options(node).zip(ranks) {
                waiting += u32::from(drags((&option, rank), (need, marks[node].rank)));
                best = best.max(option);
            }
            ready.extend((waiting == 0).then_some(node as u32));
        } else {
            let exit =
                |(option, rank)| if rank == UNRANKED { option } else { self.infinite.clone() };
            best = self.options(node).zip(ranks).map(exit).fold(self.infinite.clone(), T::min);
            if best <= self.limit.clone() + self.limit.clone() {
                exits.entry(best.clone() - need.clone()).or_default().push(node as u32);
            }
        }
        let mark = &mut self.lift.marks[node];
        (mark.best, mark.waiting) = (best, waiting);
    }

    #[inline]
    fn raise_node(&mut self, node: u32, ready: &mut Vec<u32>, exits: &mut BTreeMap<T, Vec<u32>>) {
        let mark = &mut self.lift.marks[node as usize];
        let (rank, raised) = (std::mem::replace(&mut mark.rank, UNRANKED), mark.best.clone());
        if raised > self.limit {
            self.overflowed = true;
            return;
        }
        let old = std::mem::replace(&mut self.need[node as usize], raised.clone());
        for (from, weight) in self.entering.of(node) {
            let (mark, need) = (&mut self.lift.marks[*from as usize], &self.need[*from as usize]);
            let option = raised.clone() - weight.clone();
            if mark.rank == UNRANKED {
                continue;
            }
            if mark.is_adams {
                let held = drags((&(old.clone() - weight.clone()), rank), (need, mark.rank));
                mark.waiting -= u32::from(held);
                mark.best = option.max(mark.best.clone());
                if held && mark.waiting == 0 {
                    ready.push(*from);
                }
            } else if option < mark.best {
                exits.entry(option.clone() - need.clone()).or_default().push(*from);
                mark.best = option;
            }
        }
    }

    /// Eve cannot leave the nodes that were not raised, and every loop among them costs her.
    fn pump_the_rest(&mut self) {
        let (layer, marks) = (self.layers + 1, &self.lift.marks);
        let trapped = self.lift.seen.iter().map(|&node| node as usize);
        let trapped = trapped.filter(|&node| marks[node].rank != UNRANKED);
        for node in trapped.clone() {
            let rank = marks[node].rank;
            let arc = self.options(node).zip(self.game.arcs(node)).position(|(option, (to, _))| {
                drags((&option, marks[*to as usize].rank), (&self.need[node], rank))
            });
            self.drains[node] = Drain { layer, rank, arc: arc.unwrap_or(0) as u32 };
            self.layers = layer;
        }
        for node in trapped {
            self.potentials[node] = std::mem::replace(&mut self.need[node], self.infinite.clone());
        }
    }
}
