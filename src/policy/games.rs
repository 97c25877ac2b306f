//! Policies for games. These have no variables to learn guards over, so the rules list Eve's moves.

use indexmap::IndexMap;

use super::file::{Draft, Line, Variable};
use crate::lang::syntax::{Assignment, Infix, Range, Syntax};
use crate::model::Transducer;

/// A rule for each state of `strategy` and each thing that it does there, with the inputs on which
/// it does that. The initial state must be the first.
pub fn draft(strategy: &Transducer) -> Draft {
    debug_assert_eq!(strategy.initial.index(), 0);
    let name = "memory".to_owned();
    let (has_memory, mut lines) = (strategy.states.len() > 1, Vec::new());
    for state in strategy.states.ids() {
        let mut alike: IndexMap<_, Vec<_>> = IndexMap::new();
        for step in &strategy.transitions[state] {
            let input = strategy.letters[step.input].to_owned();
            alike.entry((step.output, step.to)).or_default().push(input);
        }
        let needs_inputs = alike.len() > 1 || !has_memory;
        for ((output, to), inputs) in alike {
            let mut line = Line { output: strategy.letters[output].to_owned(), ..Line::default() };
            if needs_inputs {
                line.inputs = inputs;
            }
            if has_memory {
                line.when =
                    Some(Syntax::name(&name).join(Infix::Equal, Syntax::number(state.index())));
            }
            if to != state {
                line.then = Some(Assignment::new(&name, Syntax::number(to.index())));
            }
            lines.push(line);
        }
    }
    let mut variable = None;
    if has_memory {
        let declaration = Range::of(0, Syntax::number(strategy.states.len() - 1)).into();
        let meaning = format!("`{name}` is the state of Eve's transducer.");
        variable = Some(Variable { name, declaration, formula: None, meaning });
    }
    Draft { variable, lines, is_opaque: has_memory }
}
