//! Explores the states that the rules reach, breadth first.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::declare::letters;
use super::eval::Evaluator;
use super::idle::Idle;
use super::parameters::Parameters;
use super::program::Program;
use super::rule::Command;
use crate::format::draft::{Draft, DraftEdge};
use crate::format::table::Table;
use crate::format::{Fault, Options, Source, limits};
use crate::model::rules::{Origin, States, Valuations};
use crate::model::text::{printable, quoted};
use crate::model::{
    Budget, Edge, Folded, IdVec, Kind, LabelId, Model, Rule, Rules, Stop, VertexId,
};

/// What a file with rules describes.
#[derive(Clone, Copy)]
pub enum Role {
    /// Rules clash if they give the same input and output.
    Spec,
    /// Rules clash if they give the same input.
    Strategy,
}

/// The model that the rules in `root` describe.
pub fn expand(
    source: &Source,
    root: &Table,
    options: &Options,
    role: Role,
    budget: &Budget,
) -> Result<Model, Fault> {
    let mut program = Program::read(source, root, options, budget)?;
    let mut expansion = Expansion::new(&program, options, role, budget);
    let initial = expansion.reach(&program.initial, None)?;
    expansion.visit_all()?;
    let valuations = expansion.valuations();
    let Expansion { mut draft, origins, idle, .. } = expansion;
    draft.sort_edges()?;
    let rule_of = |edge: &DraftEdge| {
        if !draft.slots[edge.from].implicit {
            return None;
        }
        // An edge of Eve's was written where the table of its rule starts.
        let is_earlier = |command: &Command| command.span.start < edge.span().start;
        Some(program.commands[program.commands.partition_point(is_earlier)].rule)
    };
    let of_edge = draft.edges.iter().map(rule_of).collect();
    let warnings = idle.warnings("the", &program.scope, |rule| {
        let Rule { line, title, .. } = &program.rules[rule];
        format!("{} on line {line}", quoted(title))
    });
    // The model's reasons may be asked for long after the time is up.
    program.scope.budget = None;
    let Parameters { numbers, tables } = std::mem::take(&mut program.parameters);
    let rules = program.rules.clone();
    let states = States { origins, valuations, reasons: Box::new(program) };
    let mut rules = Rules::new(numbers, rules, of_edge, states);
    (rules.tables, rules.warnings) = (tables, warnings);
    let rules = Some(rules);
    Ok(Model { rules, ..draft.finish_sorted(Kind::SPEC, initial) })
}

/// A round, and the state in which it is played. States are numbered as they are reached.
#[derive(Clone, Copy)]
struct Round {
    state: usize,
    input: LabelId,
    output: LabelId,
}

struct Reached {
    vertex: VertexId,
    /// What first led here. `None` for the initial state.
    after: Option<Round>,
}

struct Expansion<'a> {
    program: &'a Program,
    options: &'a Options,
    role: Role,
    budget: &'a Budget,
    idle: Idle,
    draft: Draft,
    /// By their cells.
    states: IndexMap<Box<[i64]>, Reached, FxBuildHasher>,
    origins: IdVec<VertexId, Origin>,
    /// The inputs that are forbidden in the state being visited.
    forbidden: FxHashSet<LabelId>,
    /// The line of each rule that has applied in that state, by what no other rule may give too.
    applied: FxHashMap<(LabelId, Option<LabelId>), usize>,
}

impl<'a> Expansion<'a> {
    fn new(program: &'a Program, options: &'a Options, role: Role, budget: &'a Budget) -> Self {
        let mut draft = Draft::default();
        draft.labels = program.labels.clone();
        draft.inputs = letters(&program.inputs);
        draft.outputs = letters(&program.outputs);
        Self {
            program,
            options,
            role,
            budget,
            idle: Idle::new(program.rules.len(), &program.scope, &program.initial),
            draft,
            states: IndexMap::default(),
            origins: IdVec::default(),
            forbidden: FxHashSet::default(),
            applied: FxHashMap::default(),
        }
    }

    /// The vertex of the state with these cells, which is added if it is new.
    fn reach(&mut self, cells: &[i64], after: Option<Round>) -> Result<VertexId, Fault> {
        if let Some(known) = self.states.get(cells) {
            return Ok(known.vertex);
        }
        let most = self.options.max_states.unwrap_or(limits::EXPANDED_STATES);
        if self.states.len() >= most {
            let setting = self.options.names.max_states;
            return Err(Fault::over_limit(format!("the rules reach more than {most} states"))
                .help(format!("narrow the variables' ranges, or raise {setting}")));
        }
        let vertex = self.draft.new_vertex(self.program.scope.state_name(cells));
        // The draft keeps the number of vertices, and so that of states, within 32 bits.
        self.origins.push(Origin { row: self.states.len() as u32, input: None });
        self.idle.note_state(&self.program.scope, cells);
        self.states.insert(cells.into(), Reached { vertex, after });
        Ok(vertex)
    }

    /// Roughly the memory that the expansion takes.
    fn bytes(&self) -> usize {
        let state = limits::BYTES_PER_STATE + limits::BYTES_PER_CELL * self.program.initial.len();
        self.states.len() * state
            + self.draft.edges.len() * limits::BYTES_PER_EDGE
            + self.draft.vertices.names().bytes() * limits::BYTES_PER_NAME_BYTE
    }

    fn visit_all(&mut self) -> Result<(), Fault> {
        let mut cells = self.program.initial.clone();
        let mut next_cells = cells.clone();
        let mut state = 0;
        while let Some((stored, _)) = self.states.get_index(state) {
            cells.copy_from_slice(stored);
            self.budget.check().map_err(Fault::stopped)?;
            self.visit(state, &mut Evaluator::new(&self.program.scope, &cells), &mut next_cells)?;
            state += 1;
        }
        Ok(())
    }

    /// Adds all that leaves `state`, which `evaluator` is in. `next_cells` is scratch space.
    fn visit(
        &mut self,
        state: usize,
        evaluator: &mut Evaluator,
        next_cells: &mut [i64],
    ) -> Result<(), Fault> {
        let program = self.program;
        let is_final =
            program.is_final(evaluator).map_err(|fault| self.traced(fault, state, None))?;
        self.draft.slots[self.states[state].vertex].critical = is_final;
        self.find_forbidden(evaluator).map_err(|fault| self.traced(fault, state, None))?;
        self.applied.clear();
        for command in &program.commands {
            for instance in &command.trigger.instances {
                evaluator.bind(instance);
                command.prepare_guard(evaluator);
                let input = command.trigger.enabled_input(evaluator);
                if let Some(input) = input.map_err(|fault| self.traced(fault, state, None))?
                    && !self.forbidden.contains(&input)
                {
                    self.add_round(state, input, command, evaluator, next_cells)?;
                }
            }
        }
        Ok(())
    }

    fn find_forbidden(&mut self, evaluator: &mut Evaluator) -> Result<(), Fault> {
        self.forbidden.clear();
        for entry in &self.program.forbidden {
            for instance in &entry.instances {
                evaluator.bind(instance);
                self.forbidden.extend(entry.enabled_input(evaluator)?);
            }
        }
        Ok(())
    }

    /// Adds the answer of `command` to `input`.
    fn add_round(
        &mut self,
        state: usize,
        input: LabelId,
        command: &Command,
        evaluator: &mut Evaluator,
        next_cells: &mut [i64],
    ) -> Result<(), Fault> {
        let traced = |expansion: &Self, fault| expansion.traced(fault, state, Some(input));
        let output = command.output(evaluator).map_err(|fault| traced(self, fault))?;
        let round = Round { state, input, output };
        self.refuse_clash(command, round).map_err(|fault| traced(self, fault))?;
        let weight = command.weight(evaluator).map_err(|fault| traced(self, fault))?;
        command.successor(evaluator, next_cells).map_err(|fault| traced(self, fault))?;
        self.idle.note_rule(command.rule);
        let to = self.reach(next_cells, Some(round))?;
        let middle = self.draft.middle(self.states[state].vertex, input, &command.span)?;
        if middle.index() == self.origins.len() {
            self.origins.push(Origin { row: state as u32, input: Some(input) });
        }
        // One state may have a million rounds, so this cannot wait for the next.
        if self.bytes() > self.budget.memory_bytes() {
            return Err(Fault::stopped(Stop::Memory));
        }
        let weight = self.draft.weight(weight);
        self.draft.link(middle, Edge { label: output, weight, to }, &command.span)
    }

    /// Notes that `command` gives `round`, and fails if an earlier rule clashes with that.
    fn refuse_clash(&mut self, command: &Command, round: Round) -> Result<(), Fault> {
        let output = match self.role {
            Role::Spec => Some(round.output),
            Role::Strategy => None,
        };
        let Some(line) = self.applied.insert((round.input, output), command.trigger.line) else {
            return Ok(());
        };
        let input = self.draft.label_name(round.input);
        let mut message =
            format!("this rule clashes with the rule on line {line}: both answer {input}");
        if let Some(output) = output {
            message += &format!(" with {}", self.draft.label_name(output));
        }
        Err(Fault::new(message)
            .at(command.span.clone())
            .help("make their `when` conditions exclude each other"))
    }

    /// Adds the state in which `fault` arose, and the rounds that lead there.
    fn traced(&self, fault: Fault, state: usize, input: Option<LabelId>) -> Fault {
        if let Some(stop) = fault.stop {
            return Fault::stopped(stop);
        }
        let name = |letter: LabelId| printable(&self.draft.labels.names()[letter]).into_owned();
        let (mut rounds, mut earlier) = (Vec::new(), state);
        while let Some(round) = self.states[earlier].after {
            rounds.push(format!("{}/{}", name(round.input), name(round.output)));
            earlier = round.state;
        }
        rounds.reverse();
        rounds.extend(input.map(name));
        let state = self.draft.vertex_name(self.states[state].vertex);
        let note = if rounds.is_empty() {
            format!("this happens in the initial state {state}")
        } else {
            let way = Folded::from_items(&rounds).describe(String::clone);
            format!("this happens in the state {state}, on the way (input/output): {way}")
        };
        fault.noting(note)
    }

    /// A row for each state, in the order of their numbers.
    fn valuations(&self) -> Valuations {
        let scope = &self.program.scope;
        let mut valuations = Valuations::new(scope.variables_by_cell());
        for cells in self.states.keys() {
            valuations.push(scope.ranks(cells));
        }
        valuations
    }
}
