//! Explores the states that the rules reach, breadth first.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::allowed::{Candidates, Instance};
use super::declare::letters;
use super::eval::Evaluator;
use super::graph::Graph;
use super::idle::Idle;
use super::parameters::Parameters;
use super::program::{Program, Role};
use super::rule::Command;
use super::{hollow, limits};
use crate::model::rules::{Origin, States, Valuations};
use crate::model::text::{printable, quoted};
use crate::model::{
    Budget, Edge, Fault, Folded, IdVec, Kind, LabelId, Model, Number, Rule, RuleId, Rules,
    SettingNames, Stake, Step, Stop, VertexId, enforce,
};

/// The model that `program` describes. Fails if it has more than `max_states`.
pub fn expand(
    mut program: Program,
    max_states: Option<usize>,
    names: &SettingNames,
    budget: &Budget,
) -> Result<Model, Fault> {
    let most_states = (max_states.unwrap_or(limits::EXPANDED_STATES), names.max_states);
    let candidates = Candidates::of(&program)?;
    let mut expansion = Expansion::new(&program, &candidates, most_states, budget);
    let initial = expansion.reach(&program.declared.initial, None)?;
    expansion.visit_all()?;
    let (valuations, summaries) = (expansion.valuations(), program.summaries());
    let warnings = expansion.warnings(&summaries);
    let Expansion { graph, .. } = expansion;
    let (arena, of_edge) = graph.arena();
    let Graph { names: vertices, origins, .. } = graph;
    let kind = if program.is_contract() { Kind::Contract(Step::Letter) } else { Kind::SPEC };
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
        kind,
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

/// What is demanded of Eve in the evaluator's state.
fn stake(program: &Program, evaluator: &mut Evaluator) -> Result<Stake, Fault> {
    if !program.always.hold(evaluator)? {
        return Ok(Stake::Fatal);
    }
    program.is_final(evaluator).map(Stake::critical_if)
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
    is_allowed: IdVec<LabelId, bool>,
    /// The line of each rule that has applied, by what no other rule may give too.
    applied: FxHashMap<(LabelId, Option<LabelId>), usize>,
    /// The vertex at which Eve answers each input.
    middles: FxHashMap<LabelId, VertexId>,
    edges: Vec<(VertexId, Edge, Option<RuleId>)>,
}

struct Expansion<'a> {
    program: &'a Program,
    candidates: &'a Candidates<'a>,
    /// The limit, and what the user's setting for it is called.
    most_states: (usize, &'static str),
    budget: &'a Budget,
    idle: Idle,
    graph: Graph,
    /// By their cells.
    states: IndexMap<Box<[i64]>, Reached, FxBuildHasher>,
    visit: Visit,
    /// In a contract, the inputs that some state has allowed.
    was_allowed: IdVec<LabelId, bool>,
    /// In a contract, the first state in which Adam has no input.
    dead_end: Option<usize>,
}

impl<'a> Expansion<'a> {
    fn new(
        program: &'a Program,
        candidates: &'a Candidates<'a>,
        most_states: (usize, &'static str),
        budget: &'a Budget,
    ) -> Self {
        let declared = &program.declared;
        let no_letters = IdVec::filled(false, declared.alphabets.labels.len());
        Self {
            program,
            candidates,
            most_states,
            budget,
            idle: Idle::new(program.file.rules.len(), &declared.scope, &declared.initial),
            graph: Graph::default(),
            states: IndexMap::default(),
            visit: Visit { is_allowed: no_letters.clone(), ..Visit::default() },
            was_allowed: no_letters,
            dead_end: None,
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
        let edges = self.graph.edge_count() + self.visit.edges.len();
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
        let Self { program, candidates, .. } = *self;
        let stake = stake(program, evaluator).map_err(|fault| self.traced(fault, state, None))?;
        self.graph.set_stake(self.states[state].vertex, stake);
        if stake == Stake::Fatal {
            return Ok(());
        }
        (candidates.mark_allowed(evaluator, &mut self.visit.is_allowed))
            .map_err(|(fault, input)| self.traced(fault, state, input))?;
        self.visit.applied.clear();
        self.visit.middles.clear();
        for &Instance { command, locals, input } in &candidates.rules {
            if input.is_some_and(|input| !self.visit.is_allowed[input]) {
                continue;
            }
            evaluator.bind(locals);
            let enabled = command.enabled_input(evaluator);
            if let Some(input) = enabled.map_err(|fault| self.traced(fault, state, None))?
                && self.visit.is_allowed[input]
            {
                self.add_round(state, input, command, evaluator, next_cells)?;
            }
        }
        if program.is_contract() {
            self.add_unanswered(state)?;
        }
        self.graph.add_edges(&mut self.visit.edges);
        Ok(())
    }

    /// Gives `state` an edge for each allowed input that no rule has answered. Eve loses there.
    fn add_unanswered(&mut self, state: usize) -> Result<(), Fault> {
        for &input in &self.candidates.inputs {
            self.was_allowed[input] |= self.visit.is_allowed[input];
            if self.visit.is_allowed[input] && !self.visit.middles.contains_key(&input) {
                let middle = self.middle(state, input)?;
                self.graph.set_stake(middle, Stake::Fatal);
            }
        }
        if self.visit.middles.is_empty() {
            self.dead_end.get_or_insert(state);
        }
        self.check_size()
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
        let mut rounds = self.rounds_to(state);
        rounds.extend(input.map(|input| self.letter(input).to_owned()));
        fault.noting(way_to(&self.graph.names[self.states[state].vertex], &rounds))
    }

    /// A shortest play to `state`.
    fn rounds_to(&self, mut state: usize) -> Vec<String> {
        let mut rounds = Vec::new();
        while let Some(round) = self.states[state].after {
            rounds.push(format!("{}/{}", self.letter(round.input), self.letter(round.output)));
            state = round.state;
        }
        rounds.reverse();
        rounds
    }

    fn warnings(&self, rules: &IdVec<RuleId, Rule>) -> Vec<String> {
        let (program, mut warnings) = (self.program, Vec::new());
        if let Some(state) = self.dead_end {
            let cells = &self.states.keys()[state];
            warnings.push(hollow::no_input_left(program, cells, &self.rounds_to(state)));
        }
        // If no round is played, it goes without saying that nothing is used.
        if program.is_contract() && self.graph.edge_count() == 0 {
            return warnings;
        }
        if program.is_contract() {
            warnings.extend(hollow::unusable_inputs(program, self.candidates, &self.was_allowed));
        }
        warnings.extend(self.idle.warnings("the", &program.declared.scope, |rule| {
            let Rule { line, title, .. } = &rules[rule];
            format!("{} on line {line}", quoted(title))
        }));
        warnings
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
