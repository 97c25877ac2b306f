//! The real runs behind the game on work functions.
//!
//! Equivalent lists of rivals share a vertex there, and the checker knows of no equivalence. So a
//! certificate follows the lists themselves. Their totals count from the base, against which the
//! game measures the slack. In the middle of a round that is already the base at its end.

use crate::model::{LabelId, Number, VertexId};
use crate::synth::reduce::pairs::START;
use crate::synth::reduce::work::{Rival, Stepper};

/// The run on the empty word, where the play starts at `vertex`.
pub fn first(stepper: Stepper, vertex: VertexId) -> Option<Vec<Rival>> {
    let mut rivals = vec![(stepper.referee.model().initial, 0)];
    // The copy for the empty word moves its base only on its first edge.
    if vertex != START {
        stepper.rebase(&mut rivals).ok()?;
    }
    Some(rivals)
}

/// The best run to each state after `input`, before any output.
pub fn after_input(stepper: Stepper, rivals: &[Rival], input: LabelId) -> Option<Vec<Rival>> {
    let arena = stepper.referee.arena();
    let mut middles = Vec::new();
    for &(state, total) in rivals {
        if let Some(edge) = arena.edge_on(state, input).map(|edge| arena.edge(edge)) {
            middles.push((edge.to, total + stepper.leads.weights[edge.weight]));
        }
    }
    middles.sort_unstable_by_key(|&(state, total)| (state, -total));
    middles.dedup_by_key(|(state, _)| *state);
    let base = stepper.rebase(&mut after_outputs(stepper, &middles)).ok()?;
    Some(middles.into_iter().map(|(state, total)| (state, total - base)).collect())
}

/// The runs that still matter once `middles` have given any output.
pub fn after_outputs(stepper: Stepper, middles: &[Rival]) -> Vec<Rival> {
    let mut rivals = Vec::new();
    for &middle in middles {
        stepper.add_outputs(middle, &mut rivals);
    }
    stepper.prune(&mut rivals);
    rivals.sort_unstable();
    rivals
}

/// The slack against each rival, if that against the base is `slack`.
pub fn slacks(stepper: Stepper, rivals: &[Rival], slack: &Number) -> Vec<(VertexId, Number)> {
    let per_unit = &stepper.referee.rule.rival_factor / &stepper.leads.scale;
    rivals.iter().map(|&(state, total)| (state, slack - &per_unit * Number::from(total))).collect()
}
