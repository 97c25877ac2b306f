//! Explores the states that the rules reach, breadth first.

use std::ops::Range;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::declare::letters;
use super::eval::Evaluator;
use super::idle::Idle;
use super::limits;
use super::parameters::Parameters;
use super::program::{Program, Role};
use super::rule::Command;
use crate::model::rules::{Origin, States, Valuations};
use crate::model::text::{printable, quoted};
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, EdgeId, Fault, Folded, IdVec, Kind, LabelId, Model, Names,
    Number, Player, Rule, RuleId, Rules, SettingNames, Stake, Stop, Vertex, VertexId, WeightId,
    enforce,
};

/// The model that `program` describes. Fails if it has more than `max_states`.
pub fn expand(
    mut program: Program,
    max_states: Option<usize>,
    names: &SettingNames,
    budget: &Budget,
) -> Result<Model, Fault> {
    let most_states = (max_states.unwrap_or(limits::EXPANDED_STATES), names.max_states);
    let mut expansion = Expansion::new(&program, most_states, budget);
    let initial = expansion.reach(&program.declared.initial, None)?;
    expansion.visit_all()?;
    let valuations = expansion.valuations();
    let Expansion { graph, idle, .. } = expansion;
    let (arena, of_edge) = graph.arena();
    let Graph { names: vertices, origins, .. } = graph;
    let summaries = program.summaries();
    let warnings = idle.warnings("the", &program.declared.scope, |rule| {
        let Rule { line, title, .. } = &summaries[rule];
        format!("{} on line {line}", quoted(title))
    });
    // The model's reasons may be asked for long after the time is up.
    program.declared.scope.budget = None;
    let Parameters { numbers, tables } = std::mem::take(&mut program.declared.parameters);
    let alphabets = program.declared.alphabets.clone();
    let implicit = origins.iter().map(|origin| origin.input.is_some()).collect();
    let file = program.file.clone();
    let states = States { origins, valuations, file, reasons: Box::new(program) };
    let mut rules = Rules::new(numbers, summaries, of_edge, states);
    (rules.tables, rules.warnings) = (tables, warnings);
    Ok(Model {
        name: None,
        description: None,
        kind: Kind::SPEC,
        arena,
        initial,
        vertices,
        implicit,
        labels: alphabets.labels,
        inputs: letters(&alphabets.inputs),
        outputs: letters(&alphabets.outputs),
        rules: Some(rules),
    })
}

/// The note for a fault in `state`, which these rounds lead to. The last may be only an input.
pub fn way_to(state: &str, rounds: &[String]) -> String {
    let state = quoted(state);
    if rounds.is_empty() {
        return format!("this happens in the initial state {state}");
    }
    let way = Folded::from_items(rounds).describe(|round| printable(round).into_owned());
    format!("this happens in the state {state}, on the way (input/output): {way}")
}

/// The vertices and edges found so far.
#[derive(Default)]
struct Graph {
    names: Names<VertexId>,
    origins: IdVec<VertexId, Origin>,
    /// For each vertex, whether it is final, and where its edges are in `edges`.
    slots: IdVec<VertexId, (bool, Range<u32>)>,
    /// Each with the rule behind it.
    edges: Vec<(Edge, Option<RuleId>)>,
    weights: IndexSet<Number, FxBuildHasher>,
}

impl Graph {
    fn add_vertex(&mut self, name: &str, origin: Origin) -> Result<VertexId, Fault> {
        enforce(self.slots.len() + 1, limits::STATES, "states")?;
        self.slots.push((false, 0..0));
        self.origins.push(origin);
        Ok(self.names.push(name))
    }

    fn weight(&mut self, weight: Number) -> WeightId {
        WeightId::new(self.weights.insert_full(weight).0)
    }

    /// Adds all edges of some vertices, each with its source.
    fn add_edges(&mut self, edges: &mut Vec<(VertexId, Edge, Option<RuleId>)>) {
        edges.sort_unstable_by_key(|(from, edge, _)| (*from, edge.label));
        for leaving in edges.chunk_by(|a, b| a.0 == b.0) {
            // The limit on transitions keeps this within 32 bits.
            let start = self.edges.len() as u32;
            self.slots[leaving[0].0].1 = start..start + leaving.len() as u32;
            self.edges.extend(leaving.iter().map(|&(_, edge, rule)| (edge, rule)));
        }
        edges.clear();
    }

    /// The arena, and the rule behind each of its edges.
    fn arena(&self) -> (Arena, IdVec<EdgeId, Option<RuleId>>) {
        let mut builder = ArenaBuilder::with_capacity(self.slots.len(), self.edges.len());
        let mut rules = IdVec::default();
        for ((is_final, edges), origin) in self.slots.iter().zip(self.origins.iter()) {
            let owner = if origin.input.is_some() { Player::Eve } else { Player::Adam };
            builder.add_vertex(Vertex { owner, stake: Stake::critical_if(*is_final), timed: true });
            for &(edge, rule) in &self.edges[edges.start as usize..edges.end as usize] {
                builder.add_edge(edge);
                rules.push(rule);
            }
        }
        (builder.finish(self.weights.iter().cloned().collect()), rules)
    }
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

/// What is known of the state that is being visited.
#[derive(Default)]
struct Visit {
    forbidden: FxHashSet<LabelId>,
    /// The line of each rule that has applied, by what no other rule may give too.
    applied: FxHashMap<(LabelId, Option<LabelId>), usize>,
    /// The vertex at which Eve answers each input.
    middles: FxHashMap<LabelId, VertexId>,
    edges: Vec<(VertexId, Edge, Option<RuleId>)>,
}

struct Expansion<'a> {
    program: &'a Program,
    /// The limit, and what the user's setting for it is called.
    most_states: (usize, &'static str),
    budget: &'a Budget,
    idle: Idle,
    graph: Graph,
    /// By their cells.
    states: IndexMap<Box<[i64]>, Reached, FxBuildHasher>,
    visit: Visit,
}

impl<'a> Expansion<'a> {
    fn new(program: &'a Program, most_states: (usize, &'static str), budget: &'a Budget) -> Self {
        let declared = &program.declared;
        Self {
            program,
            most_states,
            budget,
            idle: Idle::new(program.file.rules.len(), &declared.scope, &declared.initial),
            graph: Graph::default(),
            states: IndexMap::default(),
            visit: Visit::default(),
        }
    }

    fn letter(&self, label: LabelId) -> &'a str {
        &self.program.declared.alphabets.labels[label]
    }

    /// The vertex of the state with these cells, which is added if it is new.
    fn reach(&mut self, cells: &[i64], after: Option<Round>) -> Result<VertexId, Fault> {
        if let Some(known) = self.states.get(cells) {
            return Ok(known.vertex);
        }
        let (scope, (most, setting)) = (&self.program.declared.scope, self.most_states);
        if self.states.len() >= most {
            return Err(Fault::over_limit(format!("the rules reach more than {most} states"))
                .help(format!("narrow the variables' ranges, or raise {setting}")));
        }
        // The limit on vertices keeps the number of states within 32 bits.
        let origin = Origin { row: self.states.len() as u32, input: None };
        let vertex = self.graph.add_vertex(&scope.state_name(cells), origin)?;
        self.idle.note_state(scope, cells);
        self.states.insert(cells.into(), Reached { vertex, after });
        Ok(vertex)
    }

    /// The vertex at which Eve answers `input` in `state`, which is added if it is new.
    fn middle(&mut self, state: usize, input: LabelId) -> Result<VertexId, Fault> {
        if let Some(&known) = self.visit.middles.get(&input) {
            return Ok(known);
        }
        let from = self.states[state].vertex;
        let name = format!("{}/{}", &self.graph.names[from], self.letter(input));
        let to = self.graph.add_vertex(&name, Origin { row: state as u32, input: Some(input) })?;
        self.visit.middles.insert(input, to);
        let weight = self.graph.weight(Number::ZERO);
        self.visit.edges.push((from, Edge { label: input, weight, to }, None));
        Ok(to)
    }

    /// Fails if the model has grown too large.
    fn check_size(&self) -> Result<(), Fault> {
        let edges = self.graph.edges.len() + self.visit.edges.len();
        enforce(edges, limits::TRANSITIONS, "transitions")?;
        let cells = self.program.declared.initial.len();
        let bytes = self.states.len() * (limits::BYTES_PER_STATE + limits::BYTES_PER_CELL * cells)
            + edges * limits::BYTES_PER_EDGE
            + self.graph.names.bytes() * limits::BYTES_PER_NAME_BYTE;
        if bytes > self.budget.memory_bytes() { Err(Fault::stopped(Stop::Memory)) } else { Ok(()) }
    }

    fn visit_all(&mut self) -> Result<(), Fault> {
        let declared = &self.program.declared;
        let (mut cells, mut next_cells) = (declared.initial.clone(), declared.initial.clone());
        let mut state = 0;
        while let Some((stored, _)) = self.states.get_index(state) {
            cells.copy_from_slice(stored);
            self.budget.check().map_err(Fault::stopped)?;
            self.visit(state, &mut Evaluator::new(&declared.scope, &cells), &mut next_cells)?;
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
        self.graph.slots[self.states[state].vertex].0 = is_final;
        self.find_forbidden(evaluator).map_err(|fault| self.traced(fault, state, None))?;
        self.visit.applied.clear();
        self.visit.middles.clear();
        for command in &program.commands.rules {
            for instance in &command.instances {
                evaluator.bind(instance);
                let input = command.enabled_input(evaluator);
                if let Some(input) = input.map_err(|fault| self.traced(fault, state, None))?
                    && !self.visit.forbidden.contains(&input)
                {
                    self.add_round(state, input, command, evaluator, next_cells)?;
                }
            }
        }
        self.graph.add_edges(&mut self.visit.edges);
        Ok(())
    }

    fn find_forbidden(&mut self, evaluator: &mut Evaluator) -> Result<(), Fault> {
        self.visit.forbidden.clear();
        for entry in &self.program.commands.forbid {
            for instance in &entry.instances {
                evaluator.bind(instance);
                self.visit.forbidden.extend(entry.enabled_input(evaluator)?);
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
        let mut evaluate = || {
            let round = Round { state, input, output: command.output(evaluator)? };
            self.refuse_clash(command, round)?;
            let weight = command.weight(evaluator)?;
            command.successor(evaluator, next_cells)?;
            Ok((round, weight))
        };
        let (round, weight) = evaluate().map_err(|fault| self.traced(fault, state, Some(input)))?;
        self.idle.note_rule(command.rule);
        let to = self.reach(next_cells, Some(round))?;
        let (middle, weight) = (self.middle(state, input)?, self.graph.weight(weight));
        let edge = Edge { label: round.output, weight, to };
        self.visit.edges.push((middle, edge, Some(command.rule)));
        // One state may have a million rounds, so this cannot wait for the next.
        self.check_size()
    }

    /// Notes that `command` gives `round`, and fails if an earlier rule clashes with that.
    fn refuse_clash(&mut self, command: &Command, round: Round) -> Result<(), Fault> {
        let output = match self.program.role {
            Role::Spec => Some(round.output),
            Role::Strategy => None,
        };
        let Some(line) = self.visit.applied.insert((round.input, output), command.line) else {
            return Ok(());
        };
        let input = quoted(self.letter(round.input));
        let mut message =
            format!("this rule clashes with the rule on line {line}: both answer {input}");
        if let Some(output) = output {
            message += &format!(" with {}", quoted(self.letter(output)));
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
        let mut rounds = Vec::from_iter(input.map(|input| self.letter(input).to_owned()));
        let mut earlier = state;
        while let Some(round) = self.states[earlier].after {
            rounds.push(format!("{}/{}", self.letter(round.input), self.letter(round.output)));
            earlier = round.state;
        }
        rounds.reverse();
        fault.noting(way_to(&self.graph.names[self.states[state].vertex], &rounds))
    }

    /// A row for each state, in the order of their numbers.
    fn valuations(&self) -> Valuations {
        let scope = &self.program.declared.scope;
        let mut valuations = Valuations::new(scope.variables_by_cell());
        for cells in self.states.keys() {
            valuations.push(scope.ranks(cells));
        }
        valuations
    }
}
