//! Partition refinement: merges the nodes of a graph that cannot be told apart.
//!
//! Only the predecessors of nodes that changed class are looked at again, and the largest part of
//! a split class keeps its number. So a node changes class at most log n times, and a long chain
//! takes no longer than a bushy graph.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Arena, IdVec, Player, Predecessors, VertexId};

/// The coarsest partition of `0..nodes` in which nodes of one class have equal signatures.
/// `signature(node, classes)` may read the classes of the node's successors only, and must tell
/// different classes apart. Returns the class of each node.
pub fn coarsest<Signature: Hash + Eq>(
    nodes: usize,
    predecessors: &Predecessors,
    signature: impl Fn(usize, &[u32]) -> Signature,
) -> Vec<u32> {
    let mut class_of = vec![0u32; nodes];
    let mut members: Vec<Vec<u32>> = vec![(0..nodes as u32).collect()];
    let mut slot: Vec<usize> = (0..nodes).collect();
    let mut is_dirty = vec![true; nodes];
    let mut dirty = members.clone();
    let mut pending = if nodes == 0 { vec![] } else { vec![0usize] };
    while let Some(class) = pending.pop() {
        let changed = std::mem::take(&mut dirty[class]);
        let mut groups: IndexMap<Signature, Vec<u32>, FxBuildHasher> = IndexMap::default();
        for &node in &changed {
            groups.entry(signature(node as usize, &class_of)).or_default().push(node);
        }
        // A dirty node sees a class that no clean node sees, so the clean ones form one more part.
        let mut parts: Vec<Vec<u32>> = groups.into_values().collect();
        let largest = (0..parts.len()).max_by_key(|&part| parts[part].len()).unwrap_or(0);
        if members[class].len() - changed.len() < parts[largest].len() {
            let clean = members[class].iter().filter(|&&node| !is_dirty[node as usize]);
            parts[largest] = clean.copied().collect();
        }
        for &node in &changed {
            is_dirty[node as usize] = false;
        }
        parts.retain(|part| !part.is_empty());
        for part in &parts {
            for (position, &node) in part.iter().enumerate() {
                let old_slot = slot[node as usize];
                members[class].swap_remove(old_slot);
                if let Some(&moved) = members[class].get(old_slot) {
                    slot[moved as usize] = old_slot;
                }
                slot[node as usize] = position;
                class_of[node as usize] = members.len() as u32;
            }
            members.push(part.clone());
            dirty.push(Vec::new());
        }
        for &from in parts.iter().flatten().flat_map(|&node| predecessors.of(node)) {
            if !std::mem::replace(&mut is_dirty[from as usize], true) {
                let class = class_of[from as usize] as usize;
                if dirty[class].is_empty() {
                    pending.push(class);
                }
                dirty[class].push(from);
            }
        }
    }
    class_of
}

/// For each state of a specification, the first state that is bisimilar to it once weights and
/// output letters are forgotten. Bisimilar states have the same domain.
pub fn domain_twins(arena: &Arena) -> IdVec<VertexId, VertexId> {
    let classes = coarsest(arena.vertex_count(), &arena.predecessors(), |node, classes| {
        let state = VertexId::new(node);
        let reads_input = arena.owner(state) == Player::Adam;
        let edges = arena.edges(state).iter();
        let mut moves: SmallVec<[_; 6]> = edges
            .map(|edge| (if reads_input { edge.label.0 } else { 0 }, classes[edge.to.index()]))
            .collect();
        moves.sort_unstable();
        moves.dedup();
        (reads_input, arena.is_critical(state), moves)
    });
    let mut first = vec![None; classes.len()];
    arena.vertices().map(|v| *first[classes[v.index()] as usize].get_or_insert(v)).collect()
}
