//! Which inputs Adam may say in some state, and which instances of the rules can answer those.
//!
//! An expression that has a value without any state has that value in every state. So what does not
//! depend on the variables is worked out once, by an evaluator that has none.

use crate::lang::declare::letters;
use crate::lang::eval::Evaluator;
use crate::lang::program::Program;
use crate::lang::rule::Command;
use crate::lang::value::Value;
use crate::model::{Fault, IdVec, LabelId};

/// A command with values for the names that its letters bind.
pub struct Instance<'a> {
    pub command: &'a Command,
    pub locals: &'a [Value],
    /// Its input, if that is the same in every state.
    pub input: Option<LabelId>,
}

/// What `assume` and `forbid` leave possible in some state.
pub struct Candidates<'a> {
    /// Sorted.
    pub inputs: Vec<LabelId>,
    /// Those of `forbid` that depend on the state.
    pub forbid: Vec<Instance<'a>>,
    /// Those of the rules that are for one of `inputs`, or may be.
    pub rules: Vec<Instance<'a>>,
}

impl<'a> Candidates<'a> {
    pub fn of(program: &'a Program) -> Result<Self, Fault> {
        let (scope, alphabets) = (&program.declared.scope, &program.declared.alphabets);
        let mut stateless = Evaluator::new(scope, &[]);
        let mut is_possible = IdVec::filled(false, alphabets.labels.len());
        let mut inputs = letters(&alphabets.inputs);
        for &input in &inputs {
            stateless.tick()?;
            stateless.bind(&[]);
            stateless.input = Some(input);
            is_possible[input] = !program.assume.has_false(&stateless);
        }
        let mut forbid = Vec::new();
        for instance in instances(&program.commands.forbid, &mut stateless)? {
            stateless.bind(instance.locals);
            match instance.command.enabled_input(&mut stateless) {
                Ok(Some(input)) => is_possible[input] = false,
                Ok(None) => {}
                Err(fault) if fault.stop.is_some() => return Err(fault),
                Err(_) => forbid.push(instance),
            }
        }
        inputs.retain(|&input| is_possible[input]);
        inputs.sort_unstable();
        inputs.dedup();
        let mut rules = instances(&program.commands.rules, &mut stateless)?;
        for list in [&mut forbid, &mut rules] {
            list.retain(|instance| instance.input.is_none_or(|input| is_possible[input]));
        }
        Ok(Self { inputs, forbid, rules })
    }
}

fn instances<'a>(
    commands: &'a [Command],
    stateless: &mut Evaluator,
) -> Result<Vec<Instance<'a>>, Fault> {
    let mut all = Vec::new();
    for command in commands {
        for locals in &command.instances {
            stateless.tick()?;
            stateless.bind(locals);
            all.push(Instance { command, locals, input: command.fixed_input(stateless) });
        }
    }
    Ok(all)
}
