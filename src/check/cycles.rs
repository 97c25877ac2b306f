//! The cycle that Bellman-Ford has run into.

/// A cycle of the graph in which each node has at most the one arc into it that `last` names, in
/// the order of its arcs. `source` tells where an arc begins.
pub fn cycle_among<Arc: Copy>(
    last: &[Option<Arc>],
    source: impl Fn(Arc) -> usize,
) -> Option<Vec<Arc>> {
    let mut walk_of = vec![None; last.len()];
    for start in 0..last.len() {
        let mut node = Some(start);
        while let Some(at) = node
            && walk_of[at].is_none()
        {
            walk_of[at] = Some(start);
            node = last[at].map(&source);
        }
        if let Some(first) = node
            && walk_of[first] == Some(start)
        {
            let back = |&arc: &Arc| if source(arc) == first { None } else { last[source(arc)] };
            let mut cycle: Vec<_> = std::iter::successors(last[first], back).collect();
            cycle.reverse();
            return Some(cycle);
        }
    }
    None
}
