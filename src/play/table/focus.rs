//! Which variables play a part in the way that a play ends.

use std::collections::BTreeSet;

use super::rounds::Table;
use crate::lang::{deciding_names, names_in};
use crate::model::rules::{Clause, NoTransition};
use crate::model::{LabelId, Rejection, VariableId, VertexId};

/// So many states of other runs are looked at, for the guarantees that end them.
const MOST_OTHER_STATES: usize = 50_000;

/// What a table is to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    /// Every variable that changes.
    Play,
    /// The condition that fails at the end, or else the weights.
    Failure,
    /// The same for a play in which Eve does her best. It adds what keeps her from doing otherwise.
    ForcedFailure,
    /// The weights, whatever holds at the end.
    Weights,
    /// The guarantee at this position in `always`.
    Guarantee(usize),
}

impl Table<'_> {
    /// The variables that the condition in `focus` reads. With them, those that change in the play
    /// and bear on these, or on what Adam may say.
    pub(super) fn variables(&self, focus: Focus) -> Vec<VariableId> {
        let file = self.rules.file();
        let read = deciding_names(file, self.read_at_the_end(focus), false);
        let assumptions = self.rules.assumptions().iter().map(|it| &it.condition);
        let limits = assumptions.chain(file.forbid.iter().flat_map(|entry| &entry.when));
        let mut seeds: Vec<_> = limits.flat_map(names_in).chain(read.iter().cloned()).collect();
        if matches!(focus, Focus::ForcedFailure | Focus::Weights | Focus::Guarantee(_)) {
            seeds.extend(self.read_by_what_ends_other_runs());
        }
        let deciding = deciding_names(file, seeds, true);
        let is_shown = |&id: &VariableId| {
            let variable = &self.rules.variables()[id];
            let name = variable.element_of.as_ref().map_or(&variable.name, |(array, _)| array);
            read.contains(&variable.name)
                || ((focus == Focus::Play || deciding.contains(name)) && self.changes(id))
        };
        self.rules.variables().ids().filter(is_shown).collect()
    }

    pub(super) fn changes(&self, variable: VariableId) -> bool {
        let mut steps = self.rounds().flat_map(|round| &round.step);
        steps.any(|([from, to], _)| {
            self.rules.value(*from, variable) != self.rules.value(*to, variable)
        })
    }

    /// Whether a condition fails at the end, so that the weights play no part.
    pub(super) fn ends_by_a_condition(&self) -> bool {
        let model = &self.problem.model;
        self.at.is_none_or(|at| {
            model.arena.is_fatal(at) || !(model.kind.is_contract() || model.arena.is_critical(at))
        })
    }

    fn read_at_the_end(&self, focus: Focus) -> Vec<String> {
        let (model, file) = (&self.problem.model, self.rules.file());
        let parts = match (focus, self.stuck, self.at) {
            (Focus::Play | Focus::Weights, ..) => Vec::new(),
            (Focus::Guarantee(position), ..) => vec![self.rules.guarantee(model.initial, position)],
            (_, Some(Rejection::NoTransition { from, .. }), _) | (_, _, Some(from))
                if model.implicit[from] && model.arena.is_fatal(from) =>
            {
                model.outputs.iter().flat_map(|&output| self.barring(from, output)).collect()
            }
            (_, Some(Rejection::NoTransition { from, label }), _) => self.barring(from, label),
            (_, _, Some(state)) if self.ends_by_a_condition() => self.false_parts(state),
            _ => Vec::new(),
        };
        if !parts.is_empty() || focus == Focus::Play {
            return names_of(parts).collect();
        }
        if focus != Focus::Weights && self.ends_by_a_condition() {
            // The strategy has no answer, for reasons of its own.
            return file.declarations.variables.iter().map(|(name, _)| name.clone()).collect();
        }
        let weights = file.rules.iter().flat_map(|rule| &rule.weight);
        weights.chain(&file.final_when).flat_map(names_in).collect()
    }

    fn barring(&self, from: VertexId, label: LabelId) -> Vec<Clause> {
        match self.rules.why_no_transition(from, label) {
            Some(NoTransition::FalseGuards(guards)) => {
                guards.into_iter().flat_map(|guard| guard.parts).collect()
            }
            Some(NoTransition::NotAssumed(breach)) => breach.parts,
            Some(NoTransition::Forbidden { when, .. }) => Vec::from_iter(when),
            Some(NoTransition::NoRule { .. }) | None => Vec::new(),
        }
    }

    /// Those of the guarantees at `state`, or in a file that is no contract those of `final`.
    fn false_parts(&self, state: VertexId) -> Vec<Clause> {
        if self.problem.model.kind.is_contract() {
            return self
                .rules
                .broken_guarantees(state)
                .into_iter()
                .flat_map(|it| it.parts)
                .collect();
        }
        self.rules.why_not_final(state).map_or(Vec::new(), |why| why.parts)
    }

    /// What the conditions read that fail on some run with the same inputs.
    fn read_by_what_ends_other_runs(&self) -> BTreeSet<String> {
        let (model, arena) = (&self.problem.model, &self.problem.model.arena);
        let (mut states, mut names, mut seen) =
            (BTreeSet::from([model.initial]), BTreeSet::new(), 0);
        for input in self.rounds().map_while(|round| round.input) {
            let asked = states.iter().filter_map(|&state| arena.edge_on(state, input));
            states = asked.flat_map(|it| arena.edges(arena.edge(it).to)).map(|it| it.to).collect();
            let failing = states.iter().filter(|&&state| !arena.is_critical(state));
            names.extend(failing.flat_map(|&state| names_of(self.false_parts(state))));
            seen += states.len();
            if seen > MOST_OTHER_STATES {
                break;
            }
        }
        names
    }
}

fn names_of(parts: Vec<Clause>) -> impl Iterator<Item = String> {
    parts.into_iter().flat_map(|part| part.readings).map(|reading| reading.name)
}
