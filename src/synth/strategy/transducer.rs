//! Eve's winning strategy as a transducer.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{
    Acceptance, Budget, Edge, IdVec, Interner, Kind, LabelId, Model, Names, ObservationId,
    Observations, Player, StateId, Stop, Transducer, Transition, VertexId,
};
use crate::solve::knowledge::Memory;
use crate::synth::Solution;
use crate::synth::engine::Engine;
use crate::synth::reduce::pairs::START;

/// What the tables were seen to take for a state and for a transition, with their growth.
const BYTES_PER_STRATEGY_STATE: usize = 200;
const BYTES_PER_STRATEGY_TRANSITION: usize = 60;

/// The state of Eve's run, and what she remembers of the rivals.
pub type WordState = (VertexId, Memory);

/// What Eve knows after an action in a hidden game.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Acted {
    seen: ObservationId,
    action: LabelId,
    memory: Memory,
}

impl Solution {
    /// Eve's strategy as a transducer in which no two states behave alike. Another winning strategy
    /// may have fewer. `None` if Adam wins.
    pub fn strategy(&mut self, budget: &Budget) -> Result<Option<Transducer>, Stop> {
        let start = self.judge(&self.referee.start(), budget)?;
        if start.winner() == Player::Adam {
            return Ok(None);
        }
        self.without_tricks(budget)?.written_down(start.advice, budget).map(Some)
    }

    /// Eve must win from the start, and `opening` is her move there if it is her turn.
    fn written_down(&self, opening: Option<LabelId>, budget: &Budget) -> Result<Transducer, Stop> {
        budget.report("writing Eve's strategy down");
        let strategy = match &self.referee.model().kind {
            Kind::Game => self.for_game(),
            Kind::Hidden(observations) => self.for_hidden(observations, opening, budget)?,
            Kind::Spec(_) | Kind::Contract(_) | Kind::Automaton => match self.engine.as_deref() {
                Some(engine) if !engine.is_positional() && !self.is_searching() => {
                    self.along_game(engine, budget)?
                }
                _ => self.for_words(budget)?,
            },
        };
        strategy.minimised(budget)
    }

    /// Eve's answer after `line` by her *script*: the strategy with memory that the search over
    /// beliefs found when it proved her win from the start. `None` if there is none, or an output in
    /// `line` departs from it. Her move is then the advice of a judgement.
    pub fn scripted(&self, line: &[LabelId]) -> Option<LabelId> {
        if let Some(restrained) = self.restrained() {
            return restrained.scripted(line);
        }
        let (rounds, [input]) = line.as_chunks::<2>() else { return None };
        self.answer(self.script_state(rounds)?, *input).map(|(output, _)| output)
    }

    /// Her state after `rounds`, on the conditions of [`Solution::scripted`].
    pub(super) fn script_state(&self, rounds: &[[LabelId; 2]]) -> Option<WordState> {
        if !self.is_searching() || !self.referee.model().has_words() {
            return None;
        }
        let mut state = (self.referee.model().initial, self.memory(&self.referee.start()));
        if state.1 == Memory::Free {
            return None;
        }
        for &[input, output] in rounds {
            let (scripted, next) = self.answer(state, input)?;
            if scripted != output {
                return None;
            }
            state = next;
        }
        Some(state)
    }

    fn respond(&self, memory: Memory, label: LabelId) -> (Option<LabelId>, Memory) {
        self.knowledge().map_or((None, memory), |knowledge| knowledge.respond(memory, label))
    }

    /// Eve's output and next state. `None` if `input` leaves the domain.
    fn answer(&self, state: WordState, input: LabelId) -> Option<(LabelId, WordState)> {
        let (state, memory) = state;
        let arena = &self.referee.model().arena;
        let middle = arena.edge(arena.edge_on(state, input)?).to;
        if !self.referee.is_live(middle) {
            return None;
        }
        let (output, memory) = self.respond(memory, input);
        let output = output.or_else(|| self.positional_move(middle))?;
        Some((output, (arena.edge(arena.edge_on(middle, output)?).to, memory)))
    }

    fn for_words(&self, budget: &Budget) -> Result<Transducer, Stop> {
        let model = self.referee.model();
        let start = (model.initial, self.memory(&self.referee.start()));
        let (states, transitions) = explore(start, budget, |state| {
            let inputs = model.arena.edges(state.0).iter().map(|edge| edge.label);
            inputs
                .filter_map(|input| {
                    self.answer(state, input).map(|(output, next)| (input, output, next))
                })
                .collect()
        })?;
        Ok(on_words(model, states.iter().map(|&(state, _)| state), transitions))
    }

    /// Eve remembers her place in the engine's game, so the states are Adam's vertices of that.
    fn along_game(&self, engine: &dyn Engine, budget: &Budget) -> Result<Transducer, Stop> {
        let (model, game) = (self.referee.model(), engine.game().arena());
        let answered = |input: &Edge| {
            let output = engine.game().defence(input.to)?;
            Some((input.label, output, game.edge(game.edge_on(input.to, output)?).to))
        };
        let (states, transitions) = explore(START, budget, |vertex| {
            game.edges(vertex).iter().filter_map(answered).collect()
        })?;
        Ok(on_words(model, states.iter().map(|&it| engine.state(model, it)), transitions))
    }

    /// One state is enough: Eve's move depends on the vertex only.
    fn for_game(&self) -> Transducer {
        let model = self.referee.model();
        let mut letters = Interner::default();
        let moves = model
            .arena
            .vertices()
            .filter_map(|at| Some((at, model.arena.edge_on(at, self.positional_move(at)?)?)));
        let mut transitions: Vec<_> = moves
            .map(|(at, edge)| Transition {
                input: letters.intern(&model.vertices[at]),
                output: letters.intern(&model.edge_name(at, edge)),
                to: StateId(0),
            })
            .collect();
        transitions.sort_by_key(|transition| transition.input);
        unnamed(letters.finish(), Acceptance::Mealy, vec![transitions].into())
    }

    /// Eve's first action is `opening`. Before it, the state is `None`.
    fn for_hidden(
        &self,
        observations: &Observations,
        opening: Option<LabelId>,
        budget: &Budget,
    ) -> Result<Transducer, Stop> {
        let (referee, model) = (&self.referee, self.referee.model());
        let mut any_action = IdVec::filled(None, observations.names.len());
        for vertex in model.named_vertices() {
            any_action[observations.of[vertex]] = self.positional_move(vertex);
        }
        let first = opening.map(|action| Acted {
            seen: observations.of[model.initial],
            action,
            memory: self.memory(&referee.after(&referee.start(), action)),
        });
        let followers = followers(model, observations);
        let answer = |last: Acted, seen: ObservationId| {
            let (action, memory) = self.respond(last.memory, LabelId(seen.0));
            Some(Acted { seen, action: action.or(any_action[seen])?, memory })
        };
        let mut letters = Interner::default();
        let (_, transitions) = explore(None, budget, |state: Option<Acted>| {
            let answers = match state {
                None => Vec::from_iter(first),
                Some(last) => {
                    let seen_next = followers[&(last.seen, last.action)].iter();
                    seen_next.filter_map(|&seen| answer(last, seen)).collect()
                }
            };
            let step = |next: Acted| {
                let input = letters.intern(&observations.names[next.seen]);
                (input, letters.intern(&model.labels[next.action]), Some(next))
            };
            answers.into_iter().map(step).collect()
        })?;
        Ok(unnamed(letters.finish(), Acceptance::Mealy, transitions))
    }
}

/// The transducer whose states have Eve's run at `runs`. A contract declares its domain, so a
/// strategy for it claims nothing about that.
fn on_words(model: &Model, runs: impl Iterator<Item = VertexId>, steps: Transitions) -> Transducer {
    let acceptance = match model.kind.is_contract() {
        true => Acceptance::Mealy,
        false => Acceptance::Final(runs.map(|state| model.arena.is_critical(state)).collect()),
    };
    unnamed(model.labels.clone(), acceptance, steps)
}

/// What Eve may see next, after each observation and action.
fn followers(
    model: &Model,
    observations: &Observations,
) -> FxHashMap<(ObservationId, LabelId), BTreeSet<ObservationId>> {
    let mut followers = FxHashMap::<_, BTreeSet<_>>::default();
    for vertex in model.named_vertices() {
        for action in model.arena.edges(vertex) {
            let seen_next =
                model.arena.edges(action.to).iter().map(|edge| observations.of[edge.to]);
            followers.entry((observations.of[vertex], action.label)).or_default().extend(seen_next);
        }
    }
    followers
}

type Transitions = IdVec<StateId, Vec<Transition>>;

/// Numbers the states that `steps` reaches. Each step is an input, an output and a next state.
fn explore<State: Copy + Eq + std::hash::Hash>(
    start: State,
    budget: &Budget,
    mut steps: impl FnMut(State) -> Vec<(LabelId, LabelId, State)>,
) -> Result<(IndexSet<State, FxBuildHasher>, Transitions), Stop> {
    let mut states = IndexSet::from_iter([start]);
    let (mut transitions, mut bytes) = (Transitions::default(), 0);
    while let Some(&state) = states.get_index(transitions.len()) {
        let number = |(input, output, next)| Transition {
            input,
            output,
            to: StateId::new(states.insert_full(next).0),
        };
        let mut row: Vec<_> = steps(state).into_iter().map(number).collect();
        row.sort_by_key(|transition| transition.input);
        bytes += BYTES_PER_STRATEGY_STATE + BYTES_PER_STRATEGY_TRANSITION * row.len();
        budget.check_memory(bytes)?;
        transitions.push(row);
    }
    Ok((states, transitions))
}

/// Minimising names the states.
fn unnamed(
    letters: Names<LabelId>,
    acceptance: Acceptance,
    transitions: Transitions,
) -> Transducer {
    let mut states = Names::default();
    for _ in transitions.iter() {
        states.push("");
    }
    Transducer::new(states, letters, acceptance, transitions)
}
