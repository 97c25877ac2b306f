//! Finds all that leaves some states. It changes nothing that is shared, so threads can do it.

use std::ops::Range;

use super::candidates::{Candidates, Instance};
use super::compiled::{Compiled, RuleCode};
use super::states::StateSet;
use crate::lang::eval::Evaluator;
use crate::lang::fast::{Code, Machine, Weight};
use crate::lang::program::{Program, Role};
use crate::model::text::quoted;
use crate::model::{Fault, IdVec, LabelId, Number, Stake};

/// A fault, with the input that it arose on if there is one.
pub type Failure = (Box<Fault>, Option<LabelId>);

/// One answer of Eve's to one input.
#[derive(Clone, Copy)]
pub struct Round {
    pub input: LabelId,
    pub output: LabelId,
    /// A position among the candidates' rules.
    pub instance: u32,
    /// A position among [`Findings::numbers`].
    pub to: u32,
    pub weight: FoundWeight,
}

#[derive(Clone, Copy)]
pub enum FoundWeight {
    Whole(i64),
    /// A position among [`Findings::exact_weights`].
    Exact(u32),
}

/// One visited state, with the ends of its parts of the lists in [`Findings`].
pub struct Visited {
    pub stake: Stake,
    pub inputs_end: usize,
    pub rounds_end: usize,
}

/// What leaves some states that follow each other.
#[derive(Default)]
pub struct Findings {
    pub states: Vec<Visited>,
    /// The inputs that get an edge, sorted within each state.
    pub inputs: Vec<LabelId>,
    /// Sorted by their letters within each state.
    pub rounds: Vec<Round>,
    /// The packed state after each round, in the order of the rules.
    pub rows: Vec<u64>,
    /// For each of those rows, the number of its state. A visit knows only those reached before.
    pub numbers: Vec<Option<u32>>,
    pub exact_weights: Vec<Number>,
    /// What is wrong in the state after the last of `states`.
    pub failure: Option<Failure>,
}

/// What all visits read.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub program: &'a Program,
    pub candidates: &'a Candidates<'a>,
    pub compiled: &'a Compiled<'a>,
    pub known: &'a StateSet<'a>,
}

/// The scratch space of one thread.
#[derive(Default)]
pub struct Visitor {
    cells: Vec<i64>,
    slots: Vec<i64>,
    scratch: Scratch,
}

#[derive(Default)]
struct Scratch {
    is_allowed: IdVec<LabelId, bool>,
    next: Vec<i64>,
    row: Vec<u64>,
}

impl Visitor {
    pub fn new(program: &Program, known: &StateSet) -> Self {
        let (declared, cells) = (&program.declared, program.declared.initial.clone());
        let is_allowed = IdVec::filled(false, declared.alphabets.labels.len());
        let row = vec![0; known.valuations.words_per_row()];
        Self { scratch: Scratch { is_allowed, next: cells.clone(), row }, cells, ..Self::default() }
    }

    /// Replaces the `findings` by those of these `states`, up to the first that has a fault.
    pub fn visit_all(&mut self, context: Context, states: Range<usize>, findings: &mut Findings) {
        let Self { cells, slots, scratch } = self;
        findings.states.clear();
        findings.inputs.clear();
        findings.rounds.clear();
        findings.rows.clear();
        findings.numbers.clear();
        findings.exact_weights.clear();
        slots.resize(context.compiled.slots, 0);
        let scope = &context.program.declared.scope;
        for state in states {
            context.known.unpack(state, cells);
            let (evaluator, machine) = (Evaluator::new(scope, cells), Machine { cells, slots });
            if let Err(failure) = (Visit { context, evaluator, machine, scratch, findings }).run() {
                findings.failure = Some(failure);
                break;
            }
        }
        // Each look-up waits for memory. In a loop of their own, many wait at once.
        let rows = findings.rows.chunks_exact(scratch.row.len());
        findings.numbers.extend(rows.map(|row| context.known.find(row)));
    }
}

/// The visit of one state.
struct Visit<'a> {
    context: Context<'a>,
    evaluator: Evaluator<'a>,
    machine: Machine<'a>,
    scratch: &'a mut Scratch,
    findings: &'a mut Findings,
}

impl<'a> Visit<'a> {
    fn run(&mut self) -> Result<(), Failure> {
        let Context { program, candidates, compiled, .. } = self.context;
        let stake = self.stake().map_err(|fault| (fault.into(), None))?;
        if stake != Stake::Fatal {
            self.mark_allowed()?;
            let first = self.findings.rounds.len();
            for (position, instance) in candidates.rules.iter().enumerate() {
                if instance.input.is_none_or(|input| self.scratch.is_allowed[input]) {
                    self.try_rule(position, compiled.rules.get(position).and_then(Option::as_ref))?;
                }
            }
            let Findings { rounds, inputs, .. } = self.findings;
            let rounds = &mut rounds[first..];
            rounds.sort_by_key(|round| (round.input, round.output));
            refuse_clash(rounds, self.context)?;
            if program.is_contract() {
                inputs.extend(candidates.inputs.iter().filter(|&&it| self.scratch.is_allowed[it]));
            } else {
                inputs.extend(rounds.chunk_by(|a, b| a.input == b.input).map(|all| all[0].input));
            }
        }
        let Findings { states, inputs, rounds, .. } = self.findings;
        states.push(Visited { stake, inputs_end: inputs.len(), rounds_end: rounds.len() });
        Ok(())
    }

    /// What `code` says, or where that gives up, what `evaluate` does.
    #[inline]
    fn truth(
        &mut self,
        code: Option<&Code>,
        evaluate: impl FnOnce(&mut Evaluator) -> Result<bool, Fault>,
    ) -> Result<bool, Fault> {
        match code.and_then(|code| self.machine.holds(code)) {
            Some(truth) => Ok(truth),
            None => evaluate(&mut self.evaluator),
        }
    }

    fn stake(&mut self) -> Result<Stake, Fault> {
        let Context { program, compiled, .. } = self.context;
        if !self.truth(compiled.always.as_ref(), |it| program.always.hold(it))? {
            return Ok(Stake::Fatal);
        }
        self.evaluator.bind(&[]);
        self.truth(compiled.final_when.as_ref(), |it| program.is_final(it)).map(Stake::critical_if)
    }

    /// Marks the inputs that Adam may say. Only candidates are ever marked.
    fn mark_allowed(&mut self) -> Result<(), Failure> {
        let Context { program, candidates, compiled, .. } = self.context;
        candidates.inputs.iter().for_each(|&input| self.scratch.is_allowed[input] = true);
        for (position, Instance { command, locals, input }) in candidates.forbid.iter().enumerate()
        {
            let holds = compiled.forbid.get(position).and_then(|code| self.machine.holds(code));
            let forbidden = match (holds, input) {
                (Some(holds), Some(input)) => holds.then_some(*input),
                _ => {
                    self.evaluator.bind(locals);
                    command.enabled_input(&mut self.evaluator).map_err(|it| (it.into(), None))?
                }
            };
            if let Some(input) = forbidden {
                self.scratch.is_allowed[input] = false;
            }
        }
        for (position, &input) in candidates.inputs.iter().enumerate() {
            let evaluate = |evaluator: &mut Evaluator| {
                evaluator.bind(&[]);
                evaluator.input = Some(input);
                program.assume.hold(evaluator)
            };
            if self.scratch.is_allowed[input] {
                let holds = self.truth(compiled.assume.get(position), evaluate);
                self.scratch.is_allowed[input] = holds.map_err(|it| (it.into(), Some(input)))?;
            }
        }
        Ok(())
    }

    /// Adds the round of the instance at `position`, if it applies.
    #[inline]
    fn try_rule(&mut self, position: usize, code: Option<&RuleCode>) -> Result<(), Failure> {
        match code.and_then(|code| self.run_rule(position, code)) {
            Some(()) => Ok(()),
            None => self.evaluate_rule(position),
        }
    }

    /// `None` if the evaluator must be asked. Nothing is added then.
    #[inline]
    fn run_rule(&mut self, position: usize, code: &RuleCode) -> Option<()> {
        if !self.machine.holds(&code.guard)? {
            return Some(());
        }
        code.writes.as_ref()?.apply(&mut self.machine, &mut self.scratch.next)?;
        if self.context.compiled.has_sorted_array {
            self.evaluator.scope.sort_arrays(&mut self.scratch.next);
        }
        let weight = match &code.weight {
            Weight::Whole(code) => FoundWeight::Whole(self.machine.run(code)?),
            Weight::Exact(number) => self.exact(number.clone()),
        };
        self.add(position, code.input, code.output, weight);
        Some(())
    }

    fn evaluate_rule(&mut self, position: usize) -> Result<(), Failure> {
        let Instance { command, locals, .. } = self.context.candidates.rules[position];
        let evaluator = &mut self.evaluator;
        evaluator.bind(locals);
        let enabled = command.enabled_input(evaluator).map_err(|fault| (fault.into(), None))?;
        let Some(input) = enabled.filter(|&input| self.scratch.is_allowed[input]) else {
            return Ok(());
        };
        let failed = |fault: Fault| (fault.into(), Some(input));
        let output = command.output(evaluator).map_err(failed)?;
        let weight = command.weight(evaluator).map_err(failed)?;
        command.successor(evaluator, &mut self.scratch.next).map_err(failed)?;
        let weight = self.exact(weight);
        self.add(position, input, output, weight);
        Ok(())
    }

    fn exact(&mut self, weight: Number) -> FoundWeight {
        if let (true, Ok(whole)) = (weight.is_int(), i64::try_from(weight.numerator())) {
            return FoundWeight::Whole(whole);
        }
        self.findings.exact_weights.push(weight);
        FoundWeight::Exact(self.findings.exact_weights.len() as u32 - 1)
    }

    /// Adds a round to the state in the scratch space.
    #[inline]
    fn add(&mut self, position: usize, input: LabelId, output: LabelId, weight: FoundWeight) {
        let (known, Scratch { next, row, .. }) = (self.context.known, &mut *self.scratch);
        known.pack(next, row);
        self.findings.rows.extend_from_slice(row);
        let (instance, to) = (position as u32, self.findings.rounds.len() as u32);
        self.findings.rounds.push(Round { input, output, instance, to, weight });
    }
}

/// Fails if two of the `rounds` of one state, which are sorted, give what only one rule may.
fn refuse_clash(rounds: &[Round], context: Context) -> Result<(), Failure> {
    let is_spec = matches!(context.program.role, Role::Spec);
    let alike = rounds.chunk_by(|a, b| a.input == b.input && (a.output == b.output || !is_spec));
    let first_two = |all: &[Round]| {
        let mut all = all.to_vec();
        all.sort_by_key(|round| round.instance);
        (all[0], all[1])
    };
    let clashes = alike.filter(|all| all.len() > 1).map(first_two);
    let Some((earlier, later)) = clashes.min_by_key(|(_, later)| later.instance) else {
        return Ok(());
    };
    let command = |round: Round| context.candidates.rules[round.instance as usize].command;
    let letter = |label| quoted(&context.program.declared.alphabets.labels[label]);
    let (line, input) = (command(earlier).line, letter(later.input));
    let mut message =
        format!("this rule clashes with the rule on line {line}: both answer {input}");
    if is_spec {
        message += &format!(" with {}", letter(later.output));
    }
    let fault = Fault::new(message).at(command(later).span.clone());
    Err((fault.help("make their `when` conditions exclude each other").into(), Some(later.input)))
}
