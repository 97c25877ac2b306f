//! The breadth-first search through the states, and its limits.

use std::collections::BTreeSet;
use std::sync::LazyLock;
use std::time::Instant;

use super::candidates::Candidates;
use super::compiled::Compiled;
use super::graph::Graph;
use super::hollow;
use super::states::StateSet;
use super::visit::{Context, Failure, Findings, Visitor};
use crate::lang::idle::Idle;
use crate::lang::limits;
use crate::lang::program::{Program, way_to};
use crate::model::rules::Valuations;
use crate::model::text::{listed, quoted};
use crate::model::{Budget, Fault, IdVec, Rule, RuleId, SettingNames, enforce};

/// A thread takes as many states at a time as have this many instances and cells: a millisecond or
/// more of work, against some 50 microseconds for starting it.
const WORK_PER_SHARE: usize = 1 << 16;
/// Of a thread. Expressions are evaluated recursively, and the default is small.
const STACK_BYTES: usize = 16 << 20;
/// The states that are looked at to tell which variables multiply them.
const SAMPLED_STATES: usize = 100_000;

/// How the work is done. The model does not depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    pub threads: usize,
    /// The rules are compiled once this many states are reached.
    pub compile_from: usize,
}

impl Default for Method {
    fn default() -> Self {
        // Adding to the graph takes one thread, so that many more would only wait for it.
        static THREADS: LazyLock<usize> =
            LazyLock::new(|| std::thread::available_parallelism().map_or(1, |it| it.get().min(8)));
        // Compiling takes about as long as evaluating the rules in a few states.
        Self { threads: *THREADS, compile_from: 8 }
    }
}

pub struct Search<'a> {
    program: &'a Program,
    candidates: &'a Candidates<'a>,
    max_states: Option<usize>,
    names: &'a SettingNames,
    budget: &'a Budget,
    states: StateSet<'a>,
    graph: Graph,
}

impl<'a> Search<'a> {
    pub fn new(
        program: &'a Program,
        candidates: &'a Candidates<'a>,
        max_states: Option<usize>,
        names: &'a SettingNames,
        budget: &'a Budget,
    ) -> Self {
        let states = StateSet::new(&program.declared.scope);
        Self { program, candidates, max_states, names, budget, states, graph: Graph::default() }
    }

    /// Visits every state that can be reached.
    pub fn run(&mut self, method: Method) -> Result<(), Fault> {
        let Self { program, candidates, .. } = *self;
        let mut initial = vec![0; self.states.valuations.words_per_row()];
        self.states.pack(&program.declared.initial, &mut initial);
        self.reach(&initial)?;
        let work = (candidates.rules.len() + candidates.forbid.len() + candidates.inputs.len() + 1)
            * initial.len();
        let share = (WORK_PER_SHARE / work).max(1);
        let mut visitors: Vec<_> =
            (0..method.threads).map(|_| Visitor::new(program, &self.states)).collect();
        let (plain, mut compiled, mut reached) = (Compiled::default(), None, Vec::new());
        let (started, mut reported) = (Instant::now(), 0);
        while self.graph.visited() < self.states.len() {
            if compiled.is_none() && self.states.len() >= method.compile_from {
                compiled = Some(Compiled::of(program, candidates)?);
            }
            let compiled = compiled.as_ref().unwrap_or(&plain);
            let context = Context { program, candidates, compiled, known: &self.states };
            let busy = visit(&mut visitors, context, self.graph.visited(), share);
            for Visitor { findings, .. } in &mut visitors[..busy] {
                self.add(findings, &mut reached).map_err(|fault| self.with_growth(fault))?;
                if let Some(failure) = findings.failure.take() {
                    return Err(self.with_growth(self.traced(failure)));
                }
            }
            if self.graph.visited() >= reported + share {
                reported = self.graph.visited();
                let rate = reported as u128 * 1000 / started.elapsed().as_millis().max(1);
                let states = self.states.len();
                self.budget
                    .report(format!("expanding the rules: {states} states, {rate} a second"));
            }
        }
        Ok(())
    }

    /// The number of the state in `row`, which is added if it is new.
    fn reach(&mut self, row: &[u64]) -> Result<u32, Fault> {
        if let Some(known) = self.states.find(row) {
            return Ok(known);
        }
        if let Some(most) = self.max_states.filter(|&most| self.states.len() >= most) {
            let setting = self.names.max_states;
            return Err(Fault::over_limit(format!("the rules reach more than {most} states"))
                .help(format!("narrow the variables' ranges, or raise {setting}")));
        }
        Ok(self.states.add(row))
    }

    /// Adds the next visited states. `reached` is scratch space.
    fn add(&mut self, findings: &Findings, reached: &mut Vec<u32>) -> Result<(), Fault> {
        reached.clear();
        let rows = findings.rows.chunks_exact(self.states.valuations.words_per_row());
        for (row, known) in rows.zip(&findings.numbers) {
            reached.push(known.map_or_else(|| self.reach(row), Ok)?);
        }
        self.graph.add(findings, reached, self.candidates);
        let (vertices, edges) =
            (self.states.len() + self.graph.questions().len(), self.graph.edge_count());
        enforce(
            vertices,
            limits::EXPANDED_VERTICES,
            "states, counting one for each input in each",
        )?;
        enforce(edges, limits::EXPANDED_EDGES, "transitions")?;
        let bytes = self.states.bytes()
            + vertices * limits::BYTES_PER_EXPANDED_VERTEX
            + edges * limits::BYTES_PER_EXPANDED_EDGE;
        self.budget.check_memory(bytes).map_err(Fault::stopped)
    }

    /// Adds to a `fault` of size what the user must know to make the model smaller.
    fn with_growth(&self, fault: Fault) -> Fault {
        if !fault.is_over_limit {
            return fault;
        }
        let (scope, count) = (&self.program.declared.scope, self.states.len());
        let mut cells = self.program.declared.initial.clone();
        let mut seen = vec![BTreeSet::new(); scope.variables.len()];
        for state in (0..count).rev().step_by(1 + count * cells.len() / SAMPLED_STATES) {
            self.states.unpack(state, &mut cells);
            for (values, variable) in seen.iter_mut().zip(&scope.variables) {
                values.insert(cells[variable.cells()].to_vec());
            }
        }
        let mut factors: Vec<_> = seen.iter().map(BTreeSet::len).zip(&scope.variables).collect();
        factors.retain(|&(values, _)| values > 1);
        factors.sort_by_key(|&(values, _)| std::cmp::Reverse(values));
        if factors.is_empty() {
            return fault;
        }
        let factors = factors.iter().map(|(values, it)| format!("{} ({values})", quoted(&it.name)));
        let factors = listed(factors, limits::WARNINGS_SHOWN);
        let advice = fault.help.clone().unwrap_or("narrow their ranges".to_owned());
        fault.help(format!(
            "{count} states were reached, and the variables with the most values among them are \
             {factors}; {advice}"
        ))
    }

    /// Adds the state in which a fault arose, which is the next to visit, and the way there.
    fn traced(&self, (fault, input): Failure) -> Fault {
        if let Some(stop) = fault.stop {
            return Fault::stopped(stop);
        }
        let (state, labels) = (self.graph.visited(), &self.program.declared.alphabets.labels);
        let mut rounds = self.rounds_to(state);
        rounds.extend(input.map(|input| labels[input].to_owned()));
        fault.noting(way_to(&self.program.declared.scope.state_name(&self.cells(state)), &rounds))
    }

    fn cells(&self, state: usize) -> Vec<i64> {
        let mut cells = self.program.declared.initial.clone();
        self.states.unpack(state, &mut cells);
        cells
    }

    /// A shortest play to `state`.
    fn rounds_to(&self, state: usize) -> Vec<String> {
        let labels = &self.program.declared.alphabets.labels;
        let round = |[input, output]: [_; 2]| format!("{}/{}", &labels[input], &labels[output]);
        self.graph.way_to(state).into_iter().map(round).collect()
    }

    /// What is odd about the file, once the search has run.
    pub fn warnings(&self, rules: &IdVec<RuleId, Rule>) -> Vec<String> {
        let (program, mut warnings) = (self.program, Vec::new());
        let declared = &program.declared;
        if program.is_contract() {
            if let Some(state) = self.graph.dead_end {
                warnings.push(hollow::no_input_left(
                    program,
                    &self.cells(state),
                    &self.rounds_to(state),
                ));
            }
            // If no round is played, it goes without saying that nothing is used.
            if self.graph.edge_count() == 0 {
                return warnings;
            }
            let mut was_allowed = IdVec::filled(false, declared.alphabets.labels.len());
            self.graph.questions().iter().for_each(|question| was_allowed[question.input] = true);
            warnings.extend(hollow::unusable_inputs(program, self.candidates, &was_allowed));
        }
        let (mut idle, mut cells) =
            (Idle::new(rules.len(), &declared.scope, &declared.initial), self.cells(0));
        self.graph.rules().iter().for_each(|rule| idle.note_rule(rule));
        for state in 0..self.states.len() {
            if !idle.has_unchanged() {
                break;
            }
            self.states.unpack(state, &mut cells);
            idle.note_state(&declared.scope, &cells);
        }
        warnings.extend(idle.warnings("the", &declared.scope, |rule| {
            let Rule { line, title, .. } = &rules[rule];
            format!("{} on line {line}", quoted(title))
        }));
        warnings
    }

    pub fn finish(self) -> (Valuations, Graph) {
        (self.states.valuations, self.graph)
    }
}

/// Lets each visitor visit `share` states, from the state `first` on, as far as they are known.
/// Returns how many had any.
fn visit(visitors: &mut [Visitor], context: Context, first: usize, share: usize) -> usize {
    let known = context.known.len();
    // A share that is less than half full is not worth a thread.
    let busy = ((known - first + share / 2) / share).clamp(1, visitors.len());
    let states = |nth: usize| first + nth * share..known.min(first + (nth + 1) * share);
    let (own, others) = visitors[..busy].split_first_mut().expect("there is a thread");
    if others.is_empty() {
        own.visit_all(context, states(0));
        return 1;
    }
    std::thread::scope(|scope| {
        let mut started = 1;
        for visitor in others {
            let (states, thread) =
                (states(started), std::thread::Builder::new().stack_size(STACK_BYTES));
            // If the system has no thread to give, these states wait for the next turn.
            if thread.spawn_scoped(scope, move || visitor.visit_all(context, states)).is_err() {
                break;
            }
            started += 1;
        }
        own.visit_all(context, states(0));
        started
    })
}
