//! The paper's regret determinization: an automaton with only the transitions that Eve takes.

use indexmap::IndexSet;

use crate::format::{Draft, Fault};
use crate::model::{Problem, Transducer};

/// The deterministic automaton that `strategy` cuts out of the automaton it was synthesized for.
pub fn determinized(problem: &Problem, strategy: &Transducer) -> Result<Problem, Fault> {
    let model = &problem.model;
    let (arena, mut draft) = (&model.arena, Draft::default());
    draft.inputs =
        model.inputs.iter().map(|&letter| draft.labels.intern(&model.labels[letter])).collect();
    let mut pairs = IndexSet::from([(model.initial, strategy.initial)]);
    let vertex = |draft: &mut Draft, (state, memory)| {
        draft.vertex(&format!("{}.{}", &model.vertices[state], &strategy.states[memory]))
    };
    let initial = vertex(&mut draft, pairs[0]);
    let mut next = 0;
    while let Some(&(state, memory)) = pairs.get_index(next) {
        next += 1;
        let from = vertex(&mut draft, (state, memory));
        draft.slots[from].critical = arena.is_critical(state);
        for step in &strategy.transitions[memory] {
            let Some(read) = arena.edge_on(state, step.input) else { continue };
            let Some(edge) = arena.edge_on(arena.edge(read).to, step.output) else { continue };
            let target = (arena.edge(edge).to, step.to);
            pairs.insert(target);
            let letter = draft.labels.intern(&model.labels[step.input]);
            let to = vertex(&mut draft, target);
            draft.choice((from, letter, to), arena.weight(edge).clone(), &(0..0))?;
        }
    }
    Ok(problem.with_model(draft.into_automaton(initial)?))
}
