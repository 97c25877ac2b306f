//! Partition refinement: merges the nodes of a graph that cannot be told apart.
//!
//! Only the predecessors of nodes that changed class are looked at again, and the largest part of
//! a split class keeps its number. So a node changes class at most log n times, and a long chain
//! takes no longer than a bushy graph.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Arena, IdVec, Pace, Player, Predecessors, Unlimited, VertexId};

/// Most states have no more moves than this, so their signatures need no allocation.
const USUAL_MOVES: usize = 6;

/// The coarsest partition of `0..nodes` in which nodes of one class have equal signatures.
/// `signature(node, classes)` may read the classes of the node's successors only, and must tell
/// different classes apart. Returns the class of each node.
pub fn coarsest<Signature: Hash + Eq, P: Pace>(
    nodes: usize,
    predecessors: &Predecessors,
    signature: impl Fn(usize, &[u32]) -> Signature,
    pace: &P,
) -> Result<Vec<u32>, P::Stop> {
    let mut partition = Partition::of_one_class(nodes);
    while let Some(class) = partition.pending.pop() {
        let parts = partition.parts_that_leave(class, &signature, pace)?;
        for part in &parts {
            partition.split_off(class, part);
        }
        for &node in parts.iter().flatten() {
            for &from in predecessors.of(node) {
                partition.make_dirty(from);
            }
        }
    }
    Ok(partition.class_of)
}

/// A partition while it is refined. A node is *dirty* if one of its successors has changed class
/// since its signature was last computed. The clean nodes of a class have equal signatures.
struct Partition {
    class_of: Vec<u32>,
    /// The nodes of each class.
    members: Vec<Vec<u32>>,
    /// The place of each node among the members of its class.
    places: Vec<usize>,
    is_dirty: Vec<bool>,
    /// The dirty nodes of each class.
    dirty: Vec<Vec<u32>>,
    /// The classes that have dirty nodes.
    pending: Vec<usize>,
    /// How many signatures have been computed.
    steps: usize,
}

impl Partition {
    fn of_one_class(nodes: usize) -> Self {
        let all: Vec<u32> = (0..nodes as u32).collect();
        Self {
            class_of: vec![0; nodes],
            members: vec![all.clone()],
            places: (0..nodes).collect(),
            is_dirty: vec![true; nodes],
            dirty: vec![all],
            pending: if nodes == 0 { vec![] } else { vec![0] },
            steps: 0,
        }
    }

    /// Cleans the nodes of `class`, and returns all the parts that it falls into but the largest.
    fn parts_that_leave<Signature: Hash + Eq, P: Pace>(
        &mut self,
        class: usize,
        signature: impl Fn(usize, &[u32]) -> Signature,
        pace: &P,
    ) -> Result<Vec<Vec<u32>>, P::Stop> {
        let dirty = std::mem::take(&mut self.dirty[class]);
        let mut groups: IndexMap<Signature, Vec<u32>, FxBuildHasher> = IndexMap::default();
        for &node in &dirty {
            self.steps += 1;
            pace.check_at(self.steps)?;
            groups.entry(signature(node as usize, &self.class_of)).or_default().push(node);
        }
        // A dirty node sees a class that no clean node sees, so the clean ones form one more part.
        // They are listed only if they leave, and then they are fewer than the dirty ones.
        let mut parts: Vec<Vec<u32>> = groups.into_values().collect();
        let largest = (0..parts.len()).max_by_key(|&part| parts[part].len());
        let largest = largest.expect("a pending class has a dirty node");
        let members = &self.members[class];
        if members.len() - dirty.len() < parts[largest].len() {
            let clean = members.iter().filter(|&&node| !self.is_dirty[node as usize]);
            parts[largest] = clean.copied().collect();
        }
        for node in dirty {
            self.is_dirty[node as usize] = false;
        }
        parts.retain(|part| !part.is_empty());
        Ok(parts)
    }

    /// Moves some clean nodes of `class` into a new one.
    fn split_off(&mut self, class: usize, part: &[u32]) {
        for (place, &node) in part.iter().enumerate() {
            let old_place = self.places[node as usize];
            self.members[class].swap_remove(old_place);
            if let Some(&moved) = self.members[class].get(old_place) {
                self.places[moved as usize] = old_place;
            }
            self.places[node as usize] = place;
            self.class_of[node as usize] = self.members.len() as u32;
        }
        self.members.push(part.to_vec());
        self.dirty.push(Vec::new());
    }

    fn make_dirty(&mut self, node: u32) {
        if self.is_dirty[node as usize] {
            return;
        }
        self.is_dirty[node as usize] = true;
        let class = self.class_of[node as usize] as usize;
        if self.dirty[class].is_empty() {
            self.pending.push(class);
        }
        self.dirty[class].push(node);
    }
}

/// For each state of a specification, the first state that is bisimilar to it once weights and
/// output letters are forgotten. Bisimilar states have the same domain.
pub fn domain_twins(arena: &Arena) -> IdVec<VertexId, VertexId> {
    let signature = |node, classes: &[u32]| {
        let state = VertexId::new(node);
        let reads_input = arena.owner(state) == Player::Adam;
        let edges = arena.edges(state).iter();
        let mut moves: SmallVec<[_; USUAL_MOVES]> = edges
            .map(|edge| (if reads_input { edge.label.0 } else { 0 }, classes[edge.to.index()]))
            .collect();
        moves.sort_unstable();
        moves.dedup();
        (reads_input, arena.is_critical(state), moves)
    };
    let Ok(classes) = coarsest(arena.vertex_count(), &arena.predecessors(), signature, &Unlimited);
    let mut first = vec![None; classes.len()];
    arena.vertices().map(|v| *first[classes[v.index()] as usize].get_or_insert(v)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_are_those_of_refining_all_nodes_round_by_round() {
        let mut merged = 0;
        for seed in 0..300 {
            let mut random = fastrand::Rng::with_seed(seed);
            let nodes = random.usize(..30);
            let mut node =
                || (random.u8(..4) == 0, [random.usize(..nodes), random.usize(..nodes / 4 + 1)]);
            let graph: Vec<_> = (0..nodes).map(|_| node()).collect();
            let signature =
                |node: usize, classes: &[u32]| (graph[node].0, graph[node].1.map(|to| classes[to]));
            // Each class is named after its first node.
            let mut expected = vec![0; nodes];
            for _ in 0..nodes {
                let all: Vec<_> = (0..nodes).map(|node| signature(node, &expected)).collect();
                expected = firsts(&all);
            }
            let arcs = (0..nodes).flat_map(|from| graph[from].1.map(|to| (from as u32, to as u32)));
            let Ok(found) = coarsest(nodes, &Predecessors::new(nodes, arcs), signature, &Unlimited);
            assert_eq!(firsts(&found), expected, "seed {seed}");
            merged += (0..nodes).filter(|&node| expected[node] != node as u32).count();
        }
        assert!(merged > 300, "only {merged} nodes were merged");
    }

    fn firsts<T: PartialEq>(items: &[T]) -> Vec<u32> {
        items
            .iter()
            .map(|item| items.iter().position(|other| other == item).unwrap() as u32)
            .collect()
    }
}
