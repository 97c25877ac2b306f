//! Lifts: raising at once all the nodes that are bound to rise together.
//!
//! A lift has three steps.
//!
//! 1. A node *rises* if its estimate is too low, or if Adam can lead the play to such a node
//!    along arcs that ask exactly the estimate. The order of their discovery is their *rank*.
//! 2. Every loop that Adam allows among them costs Eve, so she must leave them in the end. Each is
//!    raised to what her nearest way out asks, in the order of Dijkstra's algorithm.
//! 3. From those that are left she has no way out, so their need is infinite.
//!
//! A lift on a large game mostly waits for memory. So a node's state is one record, an arc into a
//! node carries all that is needed to update its source, and nodes are handled in batches whose
//! records are fetched together. For the same reason step 1 does not use the general attractor: it
//! visits only the nodes near those that rise.

use std::collections::BTreeMap;

use super::estimates::Estimates;
use super::pump::NodePump;
use crate::model::memory::speed::read_ahead;
use crate::solve::integer::Integer;

/// The records of this many nodes' predecessors stay in the first cache during a lift.
const LIFT_BATCH: usize = 48;

const UNRANKED: u32 = u32::MAX;
const UNSEEN: u32 = u32::MAX;
/// More arcs than any node has, so a count from here never ends.
const NEVER: u32 = UNSEEN - 1;
const WORD_BITS: usize = usize::BITS as usize;

/// All that a lift knows of one node.
struct Record<T> {
    /// The place among the rising nodes, until the node is raised.
    rank: u32,
    /// In step 1, how many more arcs must lead to rising nodes before this one rises. In step 2,
    /// how many of its arcs that [drag](drags) lead to a node not raised yet.
    waiting: u32,
    /// For Eve, what her nearest way out asks. For Adam, his best option.
    best: T,
    is_adams: bool,
}

/// The scratch space of the lifts of one game.
pub struct Lift<T> {
    records: Vec<Record<T>>,
    /// By rank.
    rising: Vec<u32>,
    /// The nodes whose records are in use.
    seen: Vec<u32>,
}

/// The rising nodes whose new estimate is known, or will be unless a nearer one improves it.
struct Queue<T> {
    ready: Vec<u32>,
    /// Eve's nodes by how far they rise. Many share a distance, so this beats a heap.
    exits: BTreeMap<T, Vec<u32>>,
}

/// Whether an option leads to a rising node, and asks more than a node's need, or as much and
/// leads to a lower rank. Ranks keep loops of weight 0, which are fine for Eve, from passing as
/// pumps.
#[inline]
fn drags<T: Ord>((option, target_rank): (&T, u32), (need, rank): (&T, u32)) -> bool {
    (target_rank != UNRANKED) & ((option > need) | ((option == need) & (target_rank < rank)))
}

impl<T: Integer> Lift<T> {
    /// `is_adams` tells the owner of each node.
    pub fn new(is_adams: &[bool]) -> Self {
        let record =
            |&is_adams| Record { rank: UNRANKED, waiting: UNSEEN, best: T::zero(), is_adams };
        Self {
            records: is_adams.iter().map(record).collect(),
            rising: Vec::new(),
            seen: Vec::new(),
        }
    }

    /// Lifts once, and returns the nodes that rose. The caller must make their predecessors dirty.
    pub fn run(&mut self, estimates: &mut Estimates<T>) -> &[u32] {
        self.rising.clear();
        self.find_rising(estimates);
        self.raise(estimates);
        self.pump_the_rest(estimates);
        for node in self.seen.drain(..) {
            let record = &mut self.records[node as usize];
            (record.rank, record.waiting) = (UNRANKED, UNSEEN);
        }
        &self.rising
    }

    fn enlist(&mut self, node: usize) {
        self.records[node].rank = self.rising.len() as u32;
        self.rising.push(node as u32);
    }

    /// Reads the records that handling `nodes` will need, so that the waits for memory overlap.
    /// It computes nothing, and `sources` is only scratch space.
    fn prefetch(&self, estimates: &Estimates<T>, nodes: &[u32], sources: &mut Vec<u32>) {
        let entering = estimates.entering;
        let first = |&node: &u32| entering.of(node).first().map_or(0, |arc| arc.0);
        read_ahead(nodes.iter().map(first));
        sources.clear();
        sources.extend(nodes.iter().flat_map(|&node| entering.of(node)).map(|arc| arc.0));
        let read = |&from: &u32| {
            let is_infinite = estimates.need[from as usize] > estimates.width.limit;
            self.records[from as usize].rank ^ u32::from(is_infinite)
        };
        read_ahead(sources.iter().map(read));
    }

    /// Step 1.
    fn find_rising(&mut self, estimates: &Estimates<T>) {
        let span = &estimates.dirty_span;
        for word in span.start / WORD_BITS..span.end.div_ceil(WORD_BITS) {
            let mut bits = estimates.dirty.as_slice()[word];
            while bits != 0 {
                self.examine(estimates, word * WORD_BITS + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
        let need = &estimates.need;
        let (mut next, mut sources) = (0, Vec::new());
        while next < self.rising.len() {
            let batch = next..self.rising.len().min(next + LIFT_BATCH);
            next = batch.end;
            self.prefetch(estimates, &self.rising[batch.clone()], &mut sources);
            for rank in batch {
                let member = self.rising[rank];
                for (from, weight) in estimates.entering.of(member) {
                    if need[member as usize].clone() - weight.clone() == need[*from as usize] {
                        self.count_tight_arc(estimates, *from as usize);
                    }
                }
            }
        }
    }

    /// Enlists a node whose estimate is too low, and counts the arcs that keep another in place.
    #[inline]
    fn examine(&mut self, estimates: &Estimates<T>, node: usize) {
        let (need, best) = (&estimates.need[node], estimates.best_option(node));
        let is_low = best.as_ref().is_some_and(|best| best > need);
        // An option above the limit is left to the next sweep.
        let is_finite = *need != estimates.width.infinite
            && best.is_some_and(|best| best <= estimates.width.limit);
        self.records[node].waiting = if !is_finite {
            NEVER
        } else if estimates.game.is_adams[node] {
            1
        } else {
            estimates.options(node).filter(|option| option <= need).count() as u32
        };
        self.seen.push(node as u32);
        if is_low && is_finite {
            self.enlist(node);
        }
    }

    /// An arc of `node` asks exactly its estimate, and the target rises.
    #[inline]
    fn count_tight_arc(&mut self, estimates: &Estimates<T>, node: usize) {
        if self.records[node].waiting == UNSEEN {
            self.examine(estimates, node);
        }
        let record = &mut self.records[node];
        if record.rank == UNRANKED {
            record.waiting -= 1;
            if record.waiting == 0 {
                self.enlist(node);
            }
        }
    }

    /// Step 2. Eve takes her nearest way out. Adam is raised once every arc that drags him leads
    /// to a raised node.
    fn raise(&mut self, estimates: &mut Estimates<T>) {
        let mut queue = Queue { ready: Vec::new(), exits: BTreeMap::new() };
        for index in 0..self.seen.len() {
            let node = self.seen[index] as usize;
            if self.records[node].rank != UNRANKED {
                self.find_what_it_awaits(estimates, node, &mut queue);
            }
        }
        let (mut batch, mut sources) = (Vec::new(), Vec::new());
        while !estimates.overflowed {
            if queue.ready.is_empty() {
                let Some((_, nearest)) = queue.exits.pop_first() else { return };
                queue.ready = nearest;
            }
            batch.clear();
            batch.extend(queue.ready.drain(queue.ready.len().saturating_sub(LIFT_BATCH)..));
            // A node of Eve's is queued again for each nearer way out, and raised only once.
            batch.retain(|&node| self.records[node as usize].rank != UNRANKED);
            self.prefetch(estimates, &batch, &mut sources);
            for &node in &batch {
                self.raise_node(estimates, node, &mut queue);
            }
        }
    }

    /// Fills in the record of a rising node, before any has been raised.
    fn find_what_it_awaits(&mut self, estimates: &Estimates<T>, node: usize, queue: &mut Queue<T>) {
        let (records, need, width) = (&self.records, &estimates.need[node], &estimates.width);
        let ranks = estimates.game.arcs(node).iter().map(|(to, _)| records[*to as usize].rank);
        let options = estimates.options(node).zip(ranks);
        let (mut best, mut waiting) = (need.clone(), 0);
        if records[node].is_adams {
            for (option, rank) in options {
                waiting += u32::from(drags((&option, rank), (need, records[node].rank)));
                best = best.max(option);
            }
            if waiting == 0 {
                queue.ready.push(node as u32);
            }
        } else {
            let exit =
                |(option, rank)| if rank == UNRANKED { option } else { width.infinite.clone() };
            best = options.map(exit).fold(width.infinite.clone(), T::min);
            if best <= width.finite_options {
                queue.exits.entry(best.clone() - need.clone()).or_default().push(node as u32);
            }
        }
        let record = &mut self.records[node];
        (record.best, record.waiting) = (best, waiting);
    }

    /// Gives `node` its new estimate, and tells the rising nodes that have an arc to it.
    #[inline]
    fn raise_node(&mut self, estimates: &mut Estimates<T>, node: u32, queue: &mut Queue<T>) {
        let record = &mut self.records[node as usize];
        let (rank, raised) = (std::mem::replace(&mut record.rank, UNRANKED), record.best.clone());
        if raised > estimates.width.limit {
            estimates.overflowed = true;
            return;
        }
        let old = std::mem::replace(&mut estimates.need[node as usize], raised.clone());
        for (from, weight) in estimates.entering.of(node) {
            let (record, need) =
                (&mut self.records[*from as usize], &estimates.need[*from as usize]);
            let option = raised.clone() - weight.clone();
            if record.rank == UNRANKED {
                continue;
            }
            if record.is_adams {
                let dragged = drags((&(old.clone() - weight.clone()), rank), (need, record.rank));
                record.waiting -= u32::from(dragged);
                record.best = option.max(record.best.clone());
                if dragged && record.waiting == 0 {
                    queue.ready.push(*from);
                }
            } else if option < record.best {
                queue.exits.entry(option.clone() - need.clone()).or_default().push(*from);
                record.best = option;
            }
        }
    }

    /// Step 3. The estimates become the potentials of a new layer of pumps.
    fn pump_the_rest(&self, estimates: &mut Estimates<T>) {
        let (layer, records) = (estimates.layers + 1, &self.records);
        let seen = self.seen.iter().map(|&node| node as usize);
        let trapped = seen.filter(|&node| records[node].rank != UNRANKED);
        for node in trapped.clone() {
            let (need, rank) = (&estimates.need[node], records[node].rank);
            let arc = (estimates.options(node).zip(estimates.game.arcs(node))).position(
                |(option, (to, _))| drags((&option, records[*to as usize].rank), (need, rank)),
            );
            estimates.pumps[node] = NodePump { layer, rank, arc: arc.unwrap_or(0) as u32 };
            estimates.layers = layer;
        }
        for node in trapped {
            let infinite = estimates.width.infinite.clone();
            estimates.potentials[node] = std::mem::replace(&mut estimates.need[node], infinite);
        }
    }
}
