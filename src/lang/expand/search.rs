//! The breadth-first search through the states, and its limits.

use std::collections::BTreeSet;
use std::sync::LazyLock;
use std::time::Instant;

use super::candidates::Candidates;
use super::compiled::Compiled;
use super::graph::Graph;
use super::hollow;
use super::states::StateSet;
use super::turn::Turn;
use super::visit::{Context, Failure, Findings, Visitor};
use crate::lang::idle::Idle;
use crate::lang::limits;
use crate::lang::program::{Program, way_to};
use crate::model::rules::Valuations;
use crate::model::text::{listed, quoted};
use crate::model::{Budget, Fault, IdVec, Rule, RuleId, SettingNames, enforce, memory};

/// A thread takes as many states at a time as have this many instances and cells: a quarter of a
/// millisecond of work or more, against some 50 microseconds for starting the thread.
const WORK_PER_SHARE: usize = 1 << 14;
/// This many shares are visited before their new states get numbers.
const SHARES_PER_TURN: usize = 16;
/// The states that are looked at to tell which variables multiply them.
const SAMPLED_STATES: usize = 100_000;

/// A table with an entry for every combination of values may take one part in this many of the memory.
const DIRECT_TABLE_SHARE: usize = 16;
/// Once the graph has this many edges, room is reserved for all that may follow.
const EDGES_BEFORE_RESERVING: usize = 1 << 19;

/// How the work is done. The model does not depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    pub threads: usize,
    /// The rules are compiled once this many states are reached.
    pub compile_from: usize,
}

impl Default for Method {
    fn default() -> Self {
        // Numbering the states takes one thread, so that many more would only wait for it.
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
    /// Whether the graph has [reserved](Search::reserve) its room.
    has_reserved: bool,
}

impl<'a> Search<'a> {
    pub fn new(
        program: &'a Program,
        candidates: &'a Candidates<'a>,
        max_states: Option<usize>,
        names: &'a SettingNames,
        budget: &'a Budget,
    ) -> Self {
        let states =
            StateSet::new(&program.declared.scope, budget.memory_bytes() / DIRECT_TABLE_SHARE);
        Self {
            program,
            candidates,
            max_states,
            names,
            budget,
            states,
            graph: Graph::default(),
            has_reserved: false,
        }
    }

    /// Visits every state that can be reached. What one turn finds joins the graph during the next.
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
        let (plain, mut compiled) = (Compiled::default(), None);
        let (mut found, mut spare) = (Turn::default(), Turn::default());
        let (started, mut visited, mut reported) = (Instant::now(), 0, 0);
        while visited < self.states.len() {
            if compiled.is_none() && self.states.len() >= method.compile_from {
                compiled = Some(Compiled::of(program, candidates)?);
            }
            let compiled = compiled.as_ref().unwrap_or(&plain);
            let context = Context { program, candidates, compiled, known: &self.states };
            let states = visited..self.states.len().min(visited + SHARES_PER_TURN * share);
            visited = states.end;
            std::mem::swap(&mut found, &mut spare);
            found.visit(&mut visitors, context, states, share, || {
                spare.add_to(&mut self.graph, candidates)
            });
            self.number(&mut found)
                .and_then(|()| self.check_size())
                .map_err(|fault| self.with_growth(fault))?;
            if visited >= reported + SHARES_PER_TURN * share {
                reported = visited;
                let rate = reported as u128 * 1000 / started.elapsed().as_millis().max(1);
                let states = self.states.len();
                self.budget
                    .report(format!("expanding the rules: {states} states, {rate} a second"));
            }
        }
        found.add_to(&mut self.graph, candidates);
        self.check_size().map_err(|fault| self.with_growth(fault))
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

    /// Gives each state that `turn` has reached its number. Fails if a visit did.
    fn number(&mut self, turn: &mut Turn) -> Result<(), Fault> {
        for nth in 0..turn.used {
            let Findings { rows, numbers, failure, .. } = &mut turn.shares[nth];
            let rows = rows.chunks_exact(self.states.valuations.words_per_row());
            for (row, number) in rows.zip(numbers).filter(|(_, number)| number.is_none()) {
                *number = Some(self.reach(row)?);
            }
            if let Some(failure) = failure.take() {
                turn.used = nth + 1;
                turn.add_to(&mut self.graph, self.candidates);
                return Err(self.traced(failure));
            }
        }
        Ok(())
    }

    /// Fails if the graph is too large, or the budget has ended.
    fn check_size(&mut self) -> Result<(), Fault> {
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
        self.budget.check_memory(bytes).map_err(Fault::stopped)?;
        if !self.has_reserved && edges >= EDGES_BEFORE_RESERVING {
            self.reserve(bytes);
        }
        Ok(())
    }

    /// Lets the graph, which takes `bytes`, grow as far as the variables and the budget allow. A
    /// table that doubles touches fresh memory for each copy, which takes longer than filling it.
    fn reserve(&mut self, bytes: usize) {
        self.has_reserved = true;
        if memory::is_reserving_free() {
            let most_states = self.states.valuations.combinations().unwrap_or(usize::MAX);
            let times =
                (most_states / self.graph.visited()).min(self.budget.memory_bytes() / bytes);
            // The later states may have more edges than the first.
            self.graph.reserve_times(2 * times);
        }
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
