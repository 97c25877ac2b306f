//! Sweeps: applying the equation of needs to one node after another.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::estimates::Estimates;
use super::pump::NodePump;
use crate::model::{Budget, Stop};
use crate::solve::integer::Integer;
use crate::solve::value_iteration::{self, Until};

/// Ordered sweeps end once no more than one node in this many changes.
const QUIET_SHARE: usize = 200;
/// They also end after this many, when a lift adds little to their cost.
const MOST_ORDERED_SWEEPS: usize = 32;

const WORD_BITS: usize = usize::BITS as usize;

/// Relaxes the dirty nodes in the order of their numbers, or against it. Returns how many.
pub fn dirty_nodes<T: Integer>(estimates: &mut Estimates<T>, upwards: bool) -> usize {
    let mut relaxed = 0;
    let Range { mut start, mut end } = estimates.dirty_span;
    // From here on the span collects the newly dirty nodes, which may extend this sweep.
    estimates.dirty_span = estimates.need.len()..0;
    while start < end {
        let here = if upwards { start } else { end - 1 };
        let (word, bit) = (estimates.dirty.as_slice()[here / WORD_BITS], here % WORD_BITS);
        let ahead = if upwards { word >> bit } else { word << (WORD_BITS - 1 - bit) };
        relaxed += usize::from(ahead != 0);
        match (upwards, ahead) {
            (true, 0) => start = here - bit + WORD_BITS,
            (false, 0) => end = here - bit,
            (true, _) => {
                start += ahead.trailing_zeros() as usize + 1;
                relax(estimates, start - 1);
                end = end.max(estimates.dirty_span.end);
            }
            (false, _) => {
                end -= ahead.leading_zeros() as usize + 1;
                relax(estimates, end);
                start = start.min(estimates.dirty_span.start);
            }
        }
    }
    relaxed
}

/// Raises the estimate of `node` to its best option.
#[inline]
fn relax<T: Integer>(estimates: &mut Estimates<T>, node: usize) {
    estimates.dirty.remove(node);
    let Some(best) = estimates.best_option(node) else { return };
    if best <= estimates.need[node] || estimates.need[node] == estimates.width.infinite {
        return;
    }
    if best <= estimates.width.limit {
        estimates.need[node] = best;
    } else if best > estimates.width.finite_options {
        let arc = estimates.options(node).position(|option| option == best).unwrap_or(0) as u32;
        estimates.layers += 1;
        estimates.pumps[node] = NodePump { layer: estimates.layers, rank: 0, arc };
        estimates.need[node] = estimates.width.infinite.clone();
    } else {
        estimates.overflowed = true;
        return;
    }
    estimates.mark_predecessors(node);
}

/// Makes *ordered* sweeps over the whole component. They keep no track of changes, which is much
/// faster for each node. Options above the limit are left to the other sweeps.
pub fn whole_component<T: Integer>(
    estimates: &mut Estimates<T>,
    component: &Range<usize>,
    budget: &Budget,
) -> Result<(), Stop> {
    let limit = estimates.width.limit.clone();
    let raise = |_, need: &mut T, best: T| {
        let rises = (best > *need) & (best <= limit);
        *need = select_unpredictable(rises, best, need.clone());
        rises
    };
    let until = Until { sweeps: MOST_ORDERED_SWEEPS, changes: component.len() / QUIET_SHARE };
    let (game, need) = (estimates.game, &mut estimates.need);
    value_iteration::iterate(game, component.clone(), need, until, budget, raise)?;
    estimates.mark_all(component);
    Ok(())
}
