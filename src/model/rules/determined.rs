//! The variables that the input alone determines, such as a clock. All runs on one input agree on them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Rules;
use crate::model::{Arena, Budget, Pace, Player, Stop, VariableId, VertexId};

/// The values of some variables in a state, packed.
type Projection = SmallVec<[u64; 2]>;

impl Rules {
    /// The largest set of variables whose next values depend only on their own and on the input.
    /// `arena` is that of the model.
    pub fn determined_by_input(
        &self,
        arena: &Arena,
        budget: &Budget,
    ) -> Result<Vec<VariableId>, Stop> {
        let valuations = &self.states.valuations;
        let mut variables: Vec<_> = self.variables().ids().collect();
        // The first pass compares only Eve's answers in one state, which needs no table.
        for pass in 0.. {
            let mask = valuations.mask(&variables);
            let (mut next_states, mut differences) = (FxHashMap::default(), vec![0; mask.len()]);
            for state in arena.vertices().filter(|&state| arena.owner(state) == Player::Adam) {
                budget.check_at(state.index())?;
                for input in arena.edges(state) {
                    let answers = arena.edges(input.to);
                    let Some(mut other) = answers.first().map(|answer| answer.to) else { continue };
                    if pass > 0 {
                        let key = (self.projection(state, &mask), input.label);
                        other = *next_states.entry(key).or_insert(other);
                    }
                    for answer in answers {
                        let rows = valuations
                            .row(answer.to.index())
                            .iter()
                            .zip(valuations.row(other.index()));
                        for (difference, (own, others)) in differences.iter_mut().zip(rows) {
                            *difference |= own ^ others;
                        }
                    }
                }
            }
            let before = variables.len();
            variables.retain(|&variable| valuations.rank_in(&differences, variable) == 0);
            if variables.is_empty() || (pass > 0 && variables.len() == before) {
                break;
            }
        }
        Ok(variables)
    }

    /// A function that gives equal values to the states that agree on these `variables`.
    pub fn projector(&self, variables: &[VariableId]) -> impl Fn(VertexId) -> Projection + use<'_> {
        let mask = self.states.valuations.mask(variables);
        move |state| self.projection(state, &mask)
    }

    fn projection(&self, state: VertexId, mask: &[u64]) -> Projection {
        self.states
            .valuations
            .row(state.index())
            .iter()
            .zip(mask)
            .map(|(word, bits)| word & bits)
            .collect()
    }
}
