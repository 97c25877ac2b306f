//! The code for all that is evaluated in every state.

use super::candidates::{Candidates, Instance};
use crate::lang::condition::Condition;
use crate::lang::eval::Evaluator;
use crate::lang::fast::{Code, Compiler, Weight, Writes};
use crate::lang::program::Program;
use crate::model::{Fault, LabelId};

/// An instance of a rule whose letters are the same in every state.
pub struct RuleCode<'a> {
    pub input: LabelId,
    pub output: LabelId,
    pub guard: Code,
    pub weight: Weight,
    pub writes: Option<Writes<'a>>,
}

/// Each list follows that of the [`Candidates`], and may end early. Where there is no code, the
/// evaluator does the work.
#[derive(Default)]
pub struct Compiled<'a> {
    pub always: Option<Code>,
    pub final_when: Option<Code>,
    /// For each input, whether the assumptions hold.
    pub assume: Vec<Code>,
    /// The guards of `forbid`.
    pub forbid: Vec<Code>,
    pub rules: Vec<Option<RuleCode<'a>>>,
    pub has_sorted_array: bool,
    /// How many slots a machine needs.
    pub slots: usize,
}

impl<'a> Compiled<'a> {
    pub fn of(program: &'a Program, candidates: &Candidates) -> Result<Self, Fault> {
        let scope = &program.declared.scope;
        let (mut compiler, mut stateless) = (Compiler::new(scope), Evaluator::new(scope, &[]));
        let mut compiled = Self::default();
        compiler.bind(&[], None, None);
        compiled.always = Some(compiler.conjunction(program.always.exprs()));
        compiled.final_when =
            Some(compiler.conjunction(program.final_when.iter().map(Condition::expr)));
        for &input in &candidates.inputs {
            compiler.bind(&[], Some(input), None);
            compiled.assume.push(compiler.conjunction(program.assume.exprs()));
        }
        for Instance { command, locals, input } in &candidates.forbid {
            compiler.bind(locals, *input, None);
            compiled.forbid.push(compiler.conjunction(command.when.iter().map(Condition::expr)));
        }
        for instance in &candidates.rules {
            stateless.tick()?;
            if compiler.is_exhausted() {
                break;
            }
            compiled.rules.push(rule(instance, &mut compiler, &mut stateless));
        }
        let has_sorted_array = scope.variables.iter().any(|variable| variable.is_sorted);
        Ok(Self { has_sorted_array, slots: compiler.most_slots(), ..compiled })
    }
}

fn rule<'a>(
    Instance { command, locals, .. }: &Instance,
    compiler: &mut Compiler<'a>,
    stateless: &mut Evaluator,
) -> Option<RuleCode<'a>> {
    stateless.bind(locals);
    let (input, output) = (command.input(stateless).ok()?, command.output(stateless).ok()?);
    // The evaluator counts the loops in the letters, twice at most, towards the instance's limit.
    compiler.bind(locals, Some(input), Some(output));
    compiler.spend(2 * stateless.loop_steps())?;
    Some(RuleCode {
        input,
        output,
        guard: compiler.conjunction(command.when.iter().map(Condition::expr)),
        weight: compiler.weight(command.weight.as_ref()),
        writes: compiler.writes(command.updates()),
    })
}
