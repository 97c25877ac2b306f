//! The plays of a transducer against a specification or an automaton.
//!
//! The graph has two parts. One follows the transducer alone, and finds the inputs that it
//! accepts wrongly. The other follows a rival run too: the input is in the domain exactly if some
//! rival is accepted, and Eve falls short of the best value exactly if she falls short of a
//! rival's.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::counterexample::Failure;
use super::graph::{Moves, Outgoing, PlayGraph, Weights, steps_of_round};
use super::round::Round;
use crate::model::partition::domain_twins;
use crate::model::{
    Acceptance, Budget, Edge, Folded, IdVec, LabelId, Model, Rejection, Stake, StateId, Stop,
    Transducer, Transition, VertexId, no_transition,
};

/// The states of the transducer and of its run in the model. Each is `None` once it is stuck.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Eve {
    state: Option<StateId>,
    run: Option<VertexId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    eve: Eve,
    /// `None` in the part that follows the transducer alone.
    rival: Option<VertexId>,
}

/// A transducer and a model, with their letters matched by name.
struct Pairing<'a> {
    model: &'a Model,
    strategy: &'a Transducer,
    model_labels: FxHashMap<&'a str, LabelId>,
    strategy_letters: FxHashMap<&'a str, LabelId>,
}

impl<'a> Pairing<'a> {
    fn new(model: &'a Model, strategy: &'a Transducer) -> Self {
        Self {
            model,
            strategy,
            model_labels: model.labels.lookup(),
            strategy_letters: strategy.letters.lookup(),
        }
    }

    fn start(&self) -> Eve {
        Eve { state: Some(self.strategy.initial), run: Some(self.model.initial) }
    }

    /// Each place where Eve may be after `input`, with the round that takes her there.
    fn answers(&self, eve: Eve, input: &'a str) -> SmallVec<[(Eve, Moves<&'a str>); 1]> {
        let mut answers = SmallVec::new();
        if let Some(state) = eve.state
            && let Some(&letter) = self.strategy_letters.get(input)
        {
            let steps = self.strategy.answers(state, letter);
            answers.extend(steps.map(|step| self.after(eve, input, step)));
        }
        if answers.is_empty() {
            let unanswered = Moves { adam: Some(input), ..Moves::default() };
            answers.push((Eve { state: None, run: None }, unanswered));
        }
        answers
    }

    /// Where Eve is once `step` has answered `input`, and that round.
    fn after(&self, eve: Eve, input: &'a str, step: Transition) -> (Eve, Moves<&'a str>) {
        let output = &self.strategy.letters[step.output];
        let mut next = Eve { state: Some(step.to), run: None };
        let mut moves = Moves { adam: Some(input), eve: Some(output), ..Moves::default() };
        if let Some(run) = eve.run
            && let Some(first) = self.edge(run, input)
            && let Some(second) = self.edge(first.to, output)
        {
            next.run = Some(second.to);
            moves.weights.own = steps_of_round(&self.model.kind, &first, &second);
        }
        (next, moves)
    }

    fn edge(&self, from: VertexId, letter: &str) -> Option<Edge> {
        let arena = &self.model.arena;
        Some(arena.edge(arena.edge_on(from, *self.model_labels.get(letter)?)?))
    }

    /// Why the run at `from` has no round with these letters.
    fn why_stuck(&self, from: VertexId, input: &str, output: &str) -> String {
        let (from, letter) = match self.edge(from, input) {
            Some(first) => (first.to, output),
            None => (from, input),
        };
        match self.model_labels.get(letter) {
            Some(&label) => Rejection::NoTransition { from, label }.reason(self.model),
            None => no_transition(self.model, from, letter),
        }
    }

    /// The critical vertices of a specification are its final states.
    fn model_accepts(&self, eve: Eve) -> bool {
        eve.run.is_some_and(|state| self.model.arena.is_critical(state))
    }

    /// Whether the strategy accepts the input. `None` for a Mealy machine, which has no final states.
    fn strategy_accepts(&self, eve: Eve) -> Option<bool> {
        match &self.strategy.acceptance {
            Acceptance::Final(finals) => Some(eve.state.is_some_and(|state| finals[state])),
            Acceptance::Mealy => None,
        }
    }
}

struct Product<'a> {
    pairing: Pairing<'a>,
    compares_with_best: bool,
    /// For each state, a representative that accepts the same inputs, if the rivals' weights do not matter.
    twins: Option<IdVec<VertexId, VertexId>>,
}

impl Product<'_> {
    fn node(&self, eve: Eve, rival: VertexId) -> Node {
        Node { eve, rival: Some(self.twins.as_ref().map_or(rival, |twins| twins[rival])) }
    }

    fn expand_alone(&self, eve: Eve, outgoing: &mut Outgoing<Node>) -> Stake {
        let strategy = self.pairing.strategy;
        if let Some(state) = eve.state {
            for step in &strategy.transitions[state] {
                for (next, moves) in self.pairing.answers(eve, &strategy.letters[step.input]) {
                    outgoing.add(Node { eve: next, rival: None }, moves);
                }
            }
        }
        let is_accepted = self.pairing.model_accepts(eve);
        if self.pairing.strategy_accepts(eve) == Some(true) && !is_accepted {
            return Stake::Fatal;
        }
        Stake::critical_if(is_accepted && !self.compares_with_best)
    }

    fn expand_with_rival(&self, eve: Eve, rival: VertexId, outgoing: &mut Outgoing<Node>) -> Stake {
        let model = self.pairing.model;
        for first in model.arena.edges(rival) {
            for (next, moves) in self.pairing.answers(eve, &model.labels[first.label]) {
                for second in model.arena.edges(first.to) {
                    let weights = Weights {
                        rival: steps_of_round(&model.kind, first, second),
                        ..moves.weights
                    };
                    let moves = Moves { rival: Some(second.label), weights, ..moves };
                    outgoing.add(self.node(next, second.to), moves);
                }
            }
        }
        let is_in_domain = model.arena.is_critical(rival);
        let fails =
            !self.pairing.model_accepts(eve) || self.pairing.strategy_accepts(eve) == Some(false);
        if is_in_domain && fails {
            return Stake::Fatal;
        }
        Stake::critical_if(is_in_domain && self.compares_with_best)
    }
}

/// The plays of `strategy`. A node is fatal if the strategy is wrong there whatever the weights.
pub fn product(
    model: &Model,
    strategy: &Transducer,
    compares_with_best: bool,
    budget: &Budget,
) -> Result<PlayGraph, Stop> {
    let twins = if compares_with_best { None } else { Some(domain_twins(&model.arena)) };
    let product = Product { pairing: Pairing::new(model, strategy), compares_with_best, twins };
    let eve = product.pairing.start();
    let starts = [Node { eve, rival: None }, product.node(eve, model.initial)];
    let expand = |node: Node, outgoing: &mut Outgoing<Node>| match node.rival {
        None => product.expand_alone(node.eve, outgoing),
        Some(rival) => product.expand_with_rival(node.eve, rival, outgoing),
    };
    PlayGraph::new(&model.kind, model.arena.weights().clone()).explore(&starts, budget, expand)
}

/// What `strategy` does wrong in the play `rounds` whatever the weights, if anything.
pub fn flaw(
    model: &Model,
    strategy: &Transducer,
    rounds: &Folded<Round>,
    is_in_domain: bool,
) -> Option<Failure> {
    let pairing = Pairing::new(model, strategy);
    let mut eve = pairing.start();
    let mut why_stuck = None;
    for (round, Round { adam, eve: played }) in (1usize..).zip(rounds.items()) {
        let letter = adam.as_ref()?;
        let mut answers = pairing.answers(eve, letter).into_iter();
        let (next, moves) = answers.find(|(_, moves)| moves.eve == played.as_deref())?;
        if let (Some(from), None, Some(output)) = (eve.run, next.run, moves.eve) {
            let why = pairing.why_stuck(from, letter, output);
            let is_last = rounds.len() == round.into();
            why_stuck = Some(if is_last { why } else { format!("in round {round}, {why}") });
        }
        if let (true, Some(state), None) = (is_in_domain, eve.state, next.state) {
            let state = strategy.states[state].to_owned();
            let input = letter.clone();
            return Some(match strategy.policy {
                Some(_) => Failure::NoRule { state, input },
                None => Failure::NoAnswer { state, input },
            });
        }
        eve = next;
    }
    if !is_in_domain {
        (pairing.strategy_accepts(eve) == Some(true)).then_some(Failure::AcceptsTooMuch)
    } else if !pairing.model_accepts(eve) {
        let not_final = eve.run.map(|state| Rejection::NotFinal(state).reason(model));
        why_stuck.or(not_final).map(Failure::Rejected)
    } else {
        (pairing.strategy_accepts(eve) == Some(false)).then_some(Failure::AcceptsTooLittle)
    }
}
