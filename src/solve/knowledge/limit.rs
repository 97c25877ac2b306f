//! Whether Adam can keep some slack under a cap for ever: a safety game on all rounded beliefs.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Belief;
use super::grid::{Cells, Grid};
use crate::model::{Budget, Player, Predecessors, Stop, VertexId};
use crate::solve::Attractor;
use crate::solve::integer::Integer;

/// Beyond this the question is left open.
const MOST_BELIEFS: usize = 100_000;

pub fn holds<T: Integer>(grid: Grid<T>, root: &Belief, budget: &Budget) -> Result<bool, Stop> {
    let Some(root) = grid.embed(root) else { return Ok(true) };
    let mut beliefs: IndexSet<Cells<T>, FxBuildHasher> = IndexSet::default();
    beliefs.insert(root);
    let mut arcs = Vec::new();
    // How many more successors must be released before a belief is: Eve needs one, Adam all.
    let mut holding: Vec<usize> = Vec::new();
    while let Some(cells) = beliefs.get_index(holding.len()).cloned() {
        budget.check()?;
        let labels = if beliefs.len() > MOST_BELIEFS { vec![] } else { grid.labels(&cells) };
        let eves =
            cells.first().is_some_and(|&(vertex, _)| grid.arena.owner(vertex) == Player::Eve);
        for &label in &labels {
            let next =
                if eves { grid.after_eve(&cells, label) } else { grid.after_adam(&cells, label) };
            // A broken floor is never released.
            if let Some(next) = next {
                arcs.push((holding.len() as u32, beliefs.insert_full(next).0 as u32));
            }
        }
        holding.push(if eves { labels.len().min(1) } else { labels.len() });
    }
    let predecessors = Predecessors::new(holding.len(), arcs.into_iter());
    // Here it is Eve who attracts, towards the beliefs in which no slack is held.
    let released =
        Attractor::among(holding.len(), &predecessors, |node| Some(holding[node.index()]));
    Ok(!released.contains(VertexId(0)))
}
