//! Which inputs Adam may say in a state, and which instances of the rules can answer those.
//!
//! An expression that has a value without any state has that value in every state. So what does not
//! depend on the variables is worked out once, by an evaluator that has none.

use super::declare::letters;
use super::eval::Evaluator;
use super::program::Program;
use super::rule::Command;
use super::value::Value;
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
    program: &'a Program,
    /// In the order of the alphabet.
    pub inputs: Vec<LabelId>,
    /// Those of `forbid` that depend on the state.
    forbid: Vec<Instance<'a>>,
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
        let mut rules = instances(&program.commands.rules, &mut stateless)?;
        for list in [&mut forbid, &mut rules] {
            list.retain(|instance| instance.input.is_none_or(|input| is_possible[input]));
        }
        Ok(Self { program, inputs, forbid, rules })
    }

    /// Marks the inputs that Adam may say in the evaluator's state, in a table that marks nothing
    /// but candidates. A fault comes with the input that it arose on, if there is one.
    pub fn mark_allowed(
        &self,
        evaluator: &mut Evaluator,
        is_allowed: &mut IdVec<LabelId, bool>,
    ) -> Result<(), (Fault, Option<LabelId>)> {
        self.inputs.iter().for_each(|&input| is_allowed[input] = true);
        for Instance { command, locals, .. } in &self.forbid {
            evaluator.bind(locals);
            if let Some(input) = command.enabled_input(evaluator).map_err(|fault| (fault, None))? {
                is_allowed[input] = false;
            }
        }
        for &input in &self.inputs {
            evaluator.bind(&[]);
            evaluator.input = Some(input);
            is_allowed[input] = is_allowed[input]
                && self.program.assume.hold(evaluator).map_err(|fault| (fault, Some(input)))?;
        }
        Ok(())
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
            all.push(Instance { command, locals, input: command.input(stateless).ok() });
        }
    }
    Ok(all)
}
