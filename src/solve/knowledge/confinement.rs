//! Whether Adam can keep some slack under a cap for ever: a safety game on all rounded beliefs.
//!
//! The grid forgets a cell once its slack passes the cap, and Eve is *released* when none is left.
//! Slacks are rounded up, and beliefs that are not explored count as released. Both only help her,
//! so if she still cannot force her release, Adam really confines a slack.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::belief::{Belief, Cells};
use super::grid::Grid;
use crate::model::{Budget, Player, Predecessors, Stop, VertexId};
use crate::solve::attractor::Attractor;
use crate::solve::integer::Integer;

/// This search uses no antichains, so it explores only this many beliefs. Eve wins the rest.
const MOST_CONFINEMENT_BELIEFS: usize = 100_000;

/// Whether Adam can keep some slack bounded for ever. That is never refuted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Confinement {
    Proved,
    /// Eve gets away in the rounded game, or it is too large. Nothing follows from that.
    Open,
}

/// Solves the game from `root`. `grid` must be [`Grid::forgetful`].
pub fn solve<T: Integer>(
    grid: &Grid<T>,
    root: &Belief,
    budget: &Budget,
) -> Result<Confinement, Stop> {
    let Some(root) = grid.embed(root) else { return Ok(Confinement::Proved) };
    let mut beliefs = IndexSet::<Cells<T>, FxBuildHasher>::from_iter([root]);
    let mut arcs = Vec::new();
    // How many successors must be released before a belief is: Eve needs one, Adam all.
    let mut needed: Vec<usize> = Vec::new();
    while let Some(cells) = beliefs.get_index(needed.len()).cloned() {
        budget.check()?;
        if cells.is_empty() || beliefs.len() > MOST_CONFINEMENT_BELIEFS {
            needed.push(0);
            continue;
        }
        let (owner, labels) = (grid.arena.owner(cells[0].0), grid.labels(&cells));
        for &label in &labels {
            let next = match owner {
                Player::Adam => grid.after_adam(&cells, label),
                Player::Eve => grid.after_eve(&cells, label),
            };
            // A broken floor is never released, so it needs no arc.
            if let Some(next) = next {
                arcs.push((needed.len() as u32, beliefs.insert_full(next).0 as u32));
            }
        }
        needed.push(match owner {
            Player::Adam => labels.len(),
            Player::Eve => labels.len().min(1),
        });
    }
    let predecessors = Predecessors::new(needed.len(), arcs.into_iter());
    // Here it is Eve who attracts.
    let released = Attractor::among(needed.len(), &predecessors, |node| Some(needed[node.index()]));
    Ok(if released.contains(VertexId(0)) { Confinement::Open } else { Confinement::Proved })
}
