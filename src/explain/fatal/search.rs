//! A shortest fatal input, by an A* search over sets of states.
//!
//! A node holds the *survivors* of an input: the states of the runs on it that have not failed. It
//! is extended by each letter that all its survivors allow, and the input is fatal once none is
//! left. There may be exponentially many such sets. Three facts keep the search small:
//!
//! 1. A fatal input is a strategy of Adam's. So from a survivor at which Eve wins the safety game
//!    there is none, and otherwise none is shorter than the rounds that she can last there. The
//!    most of these over the survivors is the estimate of A*.
//! 2. That estimate falls by at most 1 a round, since Eve has an answer to each allowed input that
//!    loses her only that round. So the first fatal input that is found is a shortest one.
//! 3. What is fatal after some survivors is fatal after any subset of them. So a node is skipped
//!    if a subset of its survivors was reached as early.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::model::{Arena, Budget, LabelId, Model, Stop, VertexId};
use crate::solve::Attractor;

/// What a node takes beside its survivors, with its places in the queue and the index.
const BYTES_PER_NODE: usize = 96;
/// Following the answers from one state and sorting them takes about a tenth of a microsecond.
const WORK_PER_SURVIVOR: usize = 8;

struct Node {
    /// Sorted.
    survivors: Box<[VertexId]>,
    rounds: usize,
    /// The node and the letter that it came from.
    origin: Option<(usize, LabelId)>,
}

/// The order of the queue: the least estimate of the whole length, then the nearest to its end,
/// then the fewest survivors, and then the oldest node.
type Priority = Reverse<(usize, usize, usize, usize)>;

struct Searcher<'a> {
    arena: &'a Arena,
    doomed: &'a Attractor,
    budget: &'a Budget,
    nodes: Vec<Node>,
    queue: BinaryHeap<Priority>,
    /// The nodes that were expanded, each under the survivor at which Eve lasts longest.
    expanded: FxHashMap<VertexId, Vec<usize>>,
    /// Empty between uses.
    marked: FixedBitSet,
    bytes: usize,
}

/// A shortest fatal input of the contract `model`. `None` proves that there is none. `doomed` is
/// Adam's attractor to the fatal vertices, and `budget` is charged for each step.
pub fn shortest(
    model: &Model,
    doomed: &Attractor,
    budget: &Budget,
) -> Result<Option<Vec<LabelId>>, Stop> {
    let arena = &model.arena;
    if arena.is_fatal(model.initial) {
        return Ok(Some(Vec::new()));
    }
    let mut searcher = Searcher {
        arena,
        doomed,
        budget,
        nodes: Vec::new(),
        queue: BinaryHeap::new(),
        expanded: FxHashMap::default(),
        marked: FixedBitSet::with_capacity(arena.vertex_count()),
        bytes: 0,
    };
    searcher.add(Node { survivors: [model.initial].into(), rounds: 0, origin: None })?;
    while let Some(Reverse((_, _, _, node))) = searcher.queue.pop() {
        if searcher.is_subsumed(node)? {
            searcher.bytes -= size_of_val(&*std::mem::take(&mut searcher.nodes[node].survivors));
        } else if let Some(last) = searcher.expand(node)? {
            let way = std::iter::successors(Some((node, last)), |it| searcher.nodes[it.0].origin);
            let mut inputs: Vec<_> = way.map(|(_, input)| input).collect();
            inputs.reverse();
            return Ok(Some(inputs));
        }
    }
    Ok(None)
}

/// The sorted states that the runs at `survivors` reach on `input` without failing. `None` if the
/// assumptions rule it out for one of them.
pub fn survivors_after(
    arena: &Arena,
    survivors: &[VertexId],
    input: LabelId,
) -> Option<Vec<VertexId>> {
    let mut next = Vec::new();
    for &state in survivors {
        let asked = arena.edge(arena.edge_on(state, input)?).to;
        let answered = arena.edges(asked).iter().map(|answer| answer.to);
        next.extend(answered.filter(|&to| !arena.is_fatal(to)));
    }
    next.sort_unstable();
    next.dedup();
    Some(next)
}

impl Searcher<'_> {
    /// The one of `survivors`, which are not empty, at which Eve lasts longest.
    fn fittest(&self, survivors: &[VertexId]) -> VertexId {
        let fittest = survivors.iter().copied().max_by_key(|&state| self.doomed.rank(state));
        fittest.expect("a node has survivors")
    }

    /// Queues `node`, unless Eve can stay safe from one of its survivors.
    fn add(&mut self, node: Node) -> Result<(), Stop> {
        let Some(moves) = self.doomed.depth(self.fittest(&node.survivors)) else { return Ok(()) };
        let rounds_left = moves.div_ceil(2);
        let (estimate, width) = (node.rounds + rounds_left, node.survivors.len());
        self.queue.push(Reverse((estimate, rounds_left, width, self.nodes.len())));
        self.bytes += BYTES_PER_NODE + size_of_val(&*node.survivors);
        self.nodes.push(node);
        self.budget.check_memory(self.bytes)
    }

    /// Adds the successors of `node`. Returns a letter after which no survivor is left, if any.
    fn expand(&mut self, node: usize) -> Result<Option<LabelId>, Stop> {
        let fittest = self.fittest(&self.nodes[node].survivors);
        self.expanded.entry(fittest).or_default().push(node);
        for input in self.arena.labels(fittest) {
            let Node { survivors, rounds, .. } = &self.nodes[node];
            let next = survivors_after(self.arena, survivors, input);
            self.budget.charge(WORK_PER_SURVIVOR * survivors.len())?;
            match next {
                None => {}
                Some(next) if next.is_empty() => return Ok(Some(input)),
                Some(next) => {
                    let (rounds, origin) = (rounds + 1, Some((node, input)));
                    self.add(Node { survivors: next.into(), rounds, origin })?;
                }
            }
        }
        Ok(None)
    }

    /// Whether an expanded node has only survivors of `node`, after no more rounds.
    fn is_subsumed(&mut self, node: usize) -> Result<bool, Stop> {
        let Node { survivors, rounds, .. } = &self.nodes[node];
        self.marked.extend(survivors.iter().map(|state| state.index()));
        let mut work = survivors.len();
        let mut candidates = survivors.iter().flat_map(|it| self.expanded.get(it)).flatten();
        let is_subsumed = candidates.any(|&other| {
            let other = &self.nodes[other];
            work += 1;
            other.rounds <= *rounds
                && other.survivors.len() <= survivors.len()
                && other.survivors.iter().all(|state| {
                    work += 1;
                    self.marked.contains(state.index())
                })
        });
        for state in survivors {
            self.marked.remove(state.index());
        }
        self.budget.charge(work).map(|()| is_subsumed)
    }
}
