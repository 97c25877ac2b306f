//! The real runs behind the game on work functions.
//!
//! Equivalent lists of rivals share a vertex there, and the checker knows of no equivalence. So a
//! certificate follows the lists themselves. Their totals count from the base, against which the
//! game measures the slack. In the middle of a round that is already the base at its end.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{LabelId, Number, VertexId};
use crate::synth::reduce::pairs::START;
use crate::synth::reduce::work::{Rival, Stepper};

/// A list's place among the [`Lists`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ListId(usize);

/// The lists of rivals that have been met, each sorted by state.
pub struct Lists<'a> {
    stepper: Stepper<'a>,
    lists: IndexSet<Vec<Rival>, FxBuildHasher>,
    /// A list goes with many states of Eve's, so each of its steps is worked out once.
    steps: FxHashMap<(ListId, Option<LabelId>), ListId>,
}

impl<'a> Lists<'a> {
    pub fn new(stepper: Stepper<'a>) -> Self {
        Self { stepper, lists: IndexSet::default(), steps: FxHashMap::default() }
    }

    /// The run on the empty word, where the play starts at `vertex`.
    pub fn first(&mut self, vertex: VertexId) -> Option<ListId> {
        let mut rivals = vec![(self.stepper.referee.model().initial, 0)];
        // The copy for the empty word moves its base only on its first edge.
        if vertex != START {
            self.stepper.rebase(&mut rivals).ok()?;
        }
        Some(ListId(self.lists.insert_full(rivals).0))
    }

    /// The list after an input, or in the middle of a round after any output.
    pub fn after(&mut self, list: ListId, input: Option<LabelId>) -> Option<ListId> {
        if let Some(&known) = self.steps.get(&(list, input)) {
            return Some(known);
        }
        let rivals = match input {
            Some(input) => self.after_input(&self.lists[list.0], input)?,
            None => self.after_outputs(&self.lists[list.0]),
        };
        let next = ListId(self.lists.insert_full(rivals).0);
        self.steps.insert((list, input), next);
        Some(next)
    }

    /// The slack against each rival, if that against the base is `slack`.
    pub fn slacks(&self, list: ListId, slack: &Number) -> Vec<(VertexId, Number)> {
        let per_unit = &self.stepper.referee.rule.rival_factor / &self.stepper.leads.scale;
        let against = |&(state, total): &Rival| (state, slack - &per_unit * Number::from(total));
        self.lists[list.0].iter().map(against).collect()
    }

    /// The best run to each state after `input`, before any output.
    fn after_input(&self, rivals: &[Rival], input: LabelId) -> Option<Vec<Rival>> {
        let arena = self.stepper.referee.arena();
        let mut middles = Vec::new();
        for &(state, total) in rivals {
            if let Some(edge) = arena.edge_on(state, input).map(|edge| arena.edge(edge)) {
                middles.push((edge.to, total + self.stepper.leads.weights[edge.weight]));
            }
        }
        middles.sort_unstable_by_key(|&(state, total)| (state, -total));
        middles.dedup_by_key(|(state, _)| *state);
        let base = self.stepper.rebase(&mut self.after_outputs(&middles)).ok()?;
        Some(middles.into_iter().map(|(state, total)| (state, total - base)).collect())
    }

    /// The runs that still matter once `middles` have given any output.
    fn after_outputs(&self, middles: &[Rival]) -> Vec<Rival> {
        let mut rivals = Vec::new();
        for &middle in middles {
            self.stepper.add_outputs(middle, &mut rivals);
        }
        self.stepper.prune(&mut rivals);
        rivals.sort_unstable();
        rivals
    }
}
