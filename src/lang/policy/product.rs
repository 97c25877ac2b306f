//! Follows a model and a policy together from the start, and writes down the transducer.
//!
//! The result is a Mealy machine, so `check` judges it on the domain only. It answers every input,
//! also one on which Eve's own run is stuck, because other outputs may keep that in the domain.
//!
//! An expression that fails is an error only if her own run could still be accepted, which proves
//! that the input leads into the domain. Elsewhere the answer is left out: she has then lost on
//! every word of the domain that goes on from here, whatever she says, and `check` finds one if
//! there is one.
//!
//! In a contract it answers only the inputs that the assumptions allow in its own state.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::program::PolicyProgram;
use super::terms::Terms;
use crate::lang::eval::Evaluator;
use crate::lang::idle::Idle;
use crate::lang::limits;
use crate::lang::program::way_to;
use crate::model::{
    Acceptance, Budget, Fault, IdVec, Kind, LabelId, Model, Names, Player, Policy, RuleId, StateId,
    Transducer, Transition, VertexId,
};

/// The transducer that plays in its model as `program` says.
pub fn follow(program: &PolicyProgram, budget: &Budget) -> Result<Transducer, Fault> {
    let (terms, model) = (&program.terms, program.terms.model);
    let start = terms.cells(model.initial);
    let mut product = Product {
        model,
        terms,
        program,
        budget,
        idle: Idle::new(
            program.rules.len(),
            &terms.scope,
            &[&start[..], &program.initial].concat(),
        ),
        reached: IndexMap::default(),
        names: Names::default(),
        answers: IdVec::default(),
        bytes: 0,
    };
    if model.has_words() {
        product.follow_words()?;
    } else {
        product.follow_game()?;
    }
    Ok(product.finish())
}

/// A state of the transducer.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Situation {
    /// The state of Eve's run, which is `None` in a game, and the policy's own cells.
    Playing(Option<VertexId>, Box<[i64]>),
    Rejected,
}

/// A transition, and the rule that gave it.
type Answer = (Transition, Option<RuleId>);

struct Product<'a> {
    model: &'a Model,
    terms: &'a Terms<'a>,
    program: &'a PolicyProgram<'a>,
    budget: &'a Budget,
    idle: Idle,
    /// Each state in the order of the ids, with the state, input and output that first led to it.
    reached: IndexMap<Situation, Option<(StateId, LabelId, LabelId)>, FxBuildHasher>,
    names: Names<StateId>,
    answers: IdVec<StateId, Vec<Answer>>,
    bytes: usize,
}

impl Product<'_> {
    fn follow_words(&mut self) -> Result<(), Fault> {
        let (model, memory) = (self.model, self.program.initial.as_slice());
        let distances = model.arena.distance_to_critical();
        self.reach(Situation::Playing(Some(model.initial), memory.into()), None)?;
        let mut state = StateId(0);
        while let Some((situation, _)) = self.reached.get_index(state.index()) {
            match situation.clone() {
                Situation::Playing(Some(vertex), memory) => {
                    self.answer_all(state, vertex, &memory, &distances)?;
                }
                Situation::Playing(None, _) | Situation::Rejected => self.rest_in(state)?,
            }
            state.0 += 1;
        }
        Ok(())
    }

    /// Answers each input at `vertex`. `distances` tells which runs can still be accepted.
    fn answer_all(
        &mut self,
        state: StateId,
        vertex: VertexId,
        memory: &[i64],
        distances: &IdVec<VertexId, Option<u32>>,
    ) -> Result<(), Fault> {
        let (model, terms) = (self.model, self.terms);
        let after = |from, letter| Some(model.arena.edge(model.arena.edge_on(from, letter)?).to);
        let is_contract = model.kind.is_contract();
        let is_hopeful = |run: Option<VertexId>| {
            run.is_some_and(|at| {
                if is_contract { !model.arena.is_fatal(at) } else { distances[at].is_some() }
            })
        };
        self.charge(0)?;
        let cells = [terms.cells(vertex).as_slice(), memory].concat();
        let mut evaluator = Evaluator::new(&terms.scope, &cells);
        evaluator.state = terms.state(vertex);
        for &input in &model.inputs {
            // As far as Eve's run is known to get in this round.
            let mut run = after(vertex, input);
            if is_contract && run.is_none() {
                continue;
            }
            let mut respond = || -> Result<_, Fault> {
                let Some(command) = self.program.first_command(input, &mut evaluator)? else {
                    return Ok(None);
                };
                let output = command.output(&mut evaluator)?;
                run = run.and_then(|middle| after(middle, output));
                let mut next = Situation::Rejected;
                if run.is_some() {
                    next = Situation::Playing(
                        run,
                        self.program.memory_after(command, &mut evaluator)?,
                    );
                }
                Ok(Some((command.rule, output, next)))
            };
            match respond() {
                Ok(Some((rule, output, next))) => {
                    self.add(state, input, output, next, Some(rule))?;
                }
                Err(fault) if fault.stop.is_some() => return Err(fault),
                Err(fault) if is_hopeful(run) => return Err(self.traced(fault, state, input)),
                Ok(None) | Err(_) => {}
            }
        }
        Ok(())
    }

    /// Gives the state after a rejection some answer to each input, so that rounds stay whole.
    fn rest_in(&mut self, state: StateId) -> Result<(), Fault> {
        let model = self.model;
        let filler = match model.kind {
            Kind::Automaton => model.labels.lookup().get(Model::STUCK).copied(),
            Kind::Spec(_) | Kind::Contract(_) | Kind::Game | Kind::Hidden(_) => {
                model.outputs.first().copied()
            }
        };
        let Some(filler) = filler else { return Ok(()) };
        for &input in &model.inputs {
            self.add(state, input, filler, Situation::Rejected, None)?;
        }
        Ok(())
    }

    /// In a game the input tells all that Eve sees, so a state is only the policy's memory.
    fn follow_game(&mut self) -> Result<(), Fault> {
        let (model, arena) = (self.model, &self.model.arena);
        let letters = self.terms.alphabets.labels.lookup();
        let start = Situation::Playing(None, self.program.initial.as_slice().into());
        let mut queue = vec![(self.reach(start, None)?, model.initial)];
        let mut known = FxHashSet::from_iter(queue.clone());
        let mut moves = FxHashMap::default();
        let mut done = 0;
        while let Some(&(state, vertex)) = queue.get(done) {
            done += 1;
            self.charge(limits::BYTES_PER_EDGE)?;
            let mut next = Vec::new();
            if arena.owner(vertex) == Player::Adam || arena.edges(vertex).is_empty() {
                next.extend(arena.edges(vertex).iter().map(|edge| (state, edge.to)));
            } else {
                let input = letters[model.seen_as(vertex)];
                let step = match moves.get(&(state, input)) {
                    Some(&step) => step,
                    None => self.move_in_game(state, vertex, input)?,
                };
                moves.insert((state, input), step);
                let Some(step) = step else { continue };
                let name = &self.terms.alphabets.labels[step.output];
                let edge = arena.edge_ids(vertex).find(|&id| model.edge_name(vertex, id) == name);
                next.extend(edge.map(|edge| (step.to, arena.edge(edge).to)));
            }
            queue.extend(next.into_iter().filter(|&node| known.insert(node)));
        }
        Ok(())
    }

    /// Adds the policy's move at `vertex`, which Eve sees as `input`, if a rule applies.
    fn move_in_game(
        &mut self,
        state: StateId,
        vertex: VertexId,
        input: LabelId,
    ) -> Result<Option<Transition>, Fault> {
        let Situation::Playing(_, memory) = &self.reached.keys()[state.index()] else {
            return Ok(None);
        };
        let mut evaluator = Evaluator::new(&self.terms.scope, memory);
        evaluator.state = self.terms.state(vertex);
        let mut respond = || -> Result<_, Fault> {
            let Some(command) = self.program.first_command(input, &mut evaluator)? else {
                return Ok(None);
            };
            Ok(Some((
                command.rule,
                command.output(&mut evaluator)?,
                self.program.memory_after(command, &mut evaluator)?,
            )))
        };
        let response = respond().map_err(|fault| self.traced(fault, state, input))?;
        let Some((rule, output, memory)) = response else { return Ok(None) };
        self.add(state, input, output, Situation::Playing(None, memory), Some(rule)).map(Some)
    }

    fn add(
        &mut self,
        from: StateId,
        input: LabelId,
        output: LabelId,
        next: Situation,
        rule: Option<RuleId>,
    ) -> Result<Transition, Fault> {
        let step = Transition { input, output, to: self.reach(next, Some((from, input, output)))? };
        self.answers[from].push((step, rule));
        if let Some(rule) = rule {
            self.idle.note_rule(rule);
        }
        self.charge(limits::BYTES_PER_EDGE)?;
        Ok(step)
    }

    /// The state for `situation`, which is added if it is new.
    fn reach(
        &mut self,
        situation: Situation,
        after: Option<(StateId, LabelId, LabelId)>,
    ) -> Result<StateId, Fault> {
        if let Some(known) = self.reached.get_index_of(&situation) {
            return Ok(StateId::new(known));
        }
        let (name, own_cells) = match &situation {
            Situation::Playing(vertex, memory) => {
                let mut cells = vertex.map(|vertex| self.terms.cells(vertex)).unwrap_or_default();
                cells.extend(memory);
                self.idle.note_state(&self.terms.scope, &cells);
                (self.terms.describe(*vertex, &cells), memory.len())
            }
            Situation::Rejected => (Policy::REJECTED.to_owned(), 0),
        };
        let name_bytes = limits::BYTES_PER_NAME_BYTE * name.len();
        self.charge(limits::BYTES_PER_STATE + limits::BYTES_PER_CELL * own_cells + name_bytes)?;
        self.reached.insert(situation, after);
        self.names.push(name);
        Ok(self.answers.push(Vec::new()))
    }

    fn charge(&mut self, bytes: usize) -> Result<(), Fault> {
        self.bytes += bytes;
        self.budget.check_memory(self.bytes).map_err(Fault::stopped)
    }

    /// Adds the state in which `fault` arose, and the rounds that lead there.
    fn traced(&self, fault: Fault, state: StateId, input: LabelId) -> Fault {
        let name = |letter: LabelId| self.terms.alphabets.labels[letter].to_owned();
        let (mut rounds, mut earlier) = (vec![name(input)], state);
        while let Some((from, input, output)) = self.reached[earlier.index()] {
            rounds.push(format!("{}/{}", name(input), name(output)));
            earlier = from;
        }
        rounds.reverse();
        fault.noting(way_to(&self.names[state], &rounds))
    }

    fn finish(self) -> Transducer {
        let rules = self.program.rules.clone();
        let (mut transitions, mut fired) = (IdVec::default(), IdVec::default());
        for answers in self.answers.iter() {
            let mut answers = answers.clone();
            answers.sort_by_key(|(step, _)| step.input);
            let given: Vec<_> =
                answers.iter().filter_map(|&(step, rule)| Some((step.input, rule?))).collect();
            fired.push(given);
            transitions.push(answers.into_iter().map(|(step, _)| step).collect());
        }
        let describe = |rule: RuleId| format!("{} (line {})", rule.index() + 1, rules[rule].line);
        let warnings = self.idle.warnings("the policy's", &self.terms.scope, describe);
        let has_memory = !self.program.initial.is_empty();
        let letters = self.terms.alphabets.labels.clone();
        Transducer {
            policy: Some(Policy { rules, fired, has_memory }),
            warnings,
            ..Transducer::new(self.names, letters, Acceptance::Mealy, transitions)
        }
    }
}
