//! The plays of a transducer against a specification or an automaton.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Steps, Weights};
use super::{Failure, Round};
use crate::model::partition::domain_twins;
use crate::model::{
    Acceptance, Budget, Edge, Folded, LabelId, Measure, Model, Number, Stake, StateId, Stop,
    Transducer, VertexId,
};

/// The states of the transducer and of its run in the model, which are `None` once they have no
/// transition. Following one rival run as well shows which inputs are in the domain.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    state: Option<StateId>,
    own: Option<VertexId>,
    rival: Option<VertexId>,
}

/// A transducer and a model, with their letters matched by name.
struct Pairing<'a> {
    model: &'a Model,
    strategy: &'a Transducer,
    labels: FxHashMap<&'a str, LabelId>,
    letters: FxHashMap<&'a str, LabelId>,
}

pub fn steps(model: &Model, first: &Edge, second: &Edge) -> Steps {
    if model.kind.steps_per_round() == 2 {
        [Some(first.weight), Some(second.weight)]
    } else {
        [Some(second.weight), None]
    }
}

pub fn steps_per_round(model: &Model) -> usize {
    if model.kind.steps_per_round() == 2 { 2 } else { 1 }
}

impl<'a> Pairing<'a> {
    fn new(model: &'a Model, strategy: &'a Transducer) -> Self {
        Self { model, strategy, labels: model.labels.lookup(), letters: strategy.letters.lookup() }
    }

    fn start(&self) -> Node {
        Node { state: Some(self.strategy.initial), own: Some(self.model.initial), rival: None }
    }

    /// The node after `input`, the strategy's answer, and the weights of its run.
    fn answer(&self, node: Node, input: &str) -> (Node, Option<&'a str>, Steps) {
        let step =
            node.state.and_then(|state| self.strategy.step(state, *self.letters.get(input)?));
        let output = step.map(|step| &self.strategy.letters[step.output]);
        let arena = &self.model.arena;
        let take = |from, letter| Some(arena.edge(arena.edge_on(from, *self.labels.get(letter)?)?));
        let first = node.own.and_then(|own| take(own, input));
        let round = first.and_then(|first| Some((first, take(first.to, output?)?)));
        let next = Node {
            state: step.map(|step| step.to),
            own: round.map(|(_, second)| second.to),
            rival: None,
        };
        (
            next,
            output,
            round.map_or([None; 2], |(first, second)| steps(self.model, &first, &second)),
        )
    }

    fn is_accepted(&self, run: Option<VertexId>) -> bool {
        run.is_some_and(|state| self.model.arena.is_critical(state))
    }

    /// Whether the strategy says that the input is in the domain. A Mealy machine never says.
    fn claims(&self, node: Node) -> Option<bool> {
        let has_finals = self.strategy.acceptance != Acceptance::Mealy;
        has_finals.then(|| node.state.is_some_and(|state| self.strategy.is_final(state)))
    }
}

pub fn product(
    model: &Model,
    strategy: &Transducer,
    weighs_rivals: bool,
    budget: &Budget,
) -> Result<Graph, Stop> {
    let pairing = Pairing::new(model, strategy);
    let arena = &model.arena;
    let twins = (!weighs_rivals).then(|| domain_twins(arena));
    let stand_in = |rival| Some(twins.as_ref().map_or(rival, |twins| twins[rival]));
    let starts = [pairing.start(), Node { rival: stand_in(model.initial), ..pairing.start() }];
    Graph::explore(
        &starts,
        (arena.weights().to_vec(), steps_per_round(model)),
        budget,
        |node, outgoing| {
            let (accepted, claimed) = (pairing.is_accepted(node.own), pairing.claims(node));
            let Some(rival) = node.rival else {
                for step in node.state.iter().flat_map(|&state| &strategy.transitions[state]) {
                    let input = &strategy.letters[step.input];
                    let (next, output, own) = pairing.answer(node, input);
                    outgoing.add(next, Weights { own, rival: [None; 2] }, Some(input), output);
                }
                return if claimed == Some(true) && !accepted {
                    Stake::Fatal
                } else {
                    Stake::critical_if(accepted && !weighs_rivals)
                };
            };
            for first in arena.edges(rival) {
                let input = &model.labels[first.label];
                let (next, output, own) = pairing.answer(node, input);
                for second in arena.edges(first.to) {
                    let weights = Weights { own, rival: steps(model, first, second) };
                    outgoing.add(
                        Node { rival: stand_in(second.to), ..next },
                        weights,
                        Some(input),
                        output,
                    );
                }
            }
            match arena.is_critical(rival) {
                true if !accepted || claimed == Some(false) => Stake::Fatal,
                in_domain => Stake::critical_if(in_domain && weighs_rivals),
            }
        },
    )
}

/// What is wrong on an input that leads to a fatal node.
pub fn flaw(model: &Model, strategy: &Transducer, rounds: &Folded<Round>) -> Failure {
    let pairing = Pairing::new(model, strategy);
    let (mut end, mut gap) = (pairing.start(), None);
    for input in rounds.items().flat_map(|round| &round.adam) {
        let next = pairing.answer(end, input).0;
        gap = gap.or(end.state.filter(|_| next.state.is_none()).map(|state| (state, input)));
        end = next;
    }
    if best_value(model, &Measure::Sum, rounds).is_none() {
        Failure::AcceptsTooMuch
    } else if let Some((state, input)) = gap {
        Failure::NoAnswer { state: strategy.states[state].to_owned(), input: input.clone() }
    } else if pairing.is_accepted(end.own) {
        Failure::AcceptsTooLittle
    } else {
        Failure::Rejected
    }
}

/// The highest value of an accepted pair with the input of `rounds`, straight from the definition.
pub fn best_value(model: &Model, measure: &Measure, rounds: &Folded<Round>) -> Option<Number> {
    let (arena, labels) = (&model.arena, model.labels.lookup());
    let mut runs = FxHashMap::from_iter([(model.initial, Number::ZERO)]);
    let (mut factor, mut steps) = (Number::ONE, 0usize);
    for input in rounds.items().flat_map(|round| &round.adam) {
        for letter in [Some(*labels.get(input.as_str())?), None] {
            if letter.is_none() || model.kind.steps_per_round() == 2 {
                factor *= measure.discount().unwrap_or(&Number::ONE);
                steps += 1;
            }
            for (from, total) in std::mem::take(&mut runs) {
                for edge in arena
                    .edges(from)
                    .iter()
                    .filter(|edge| letter.is_none_or(|letter| edge.label == letter))
                {
                    let total = &total + &factor * &arena.weights()[edge.weight];
                    let best = runs.entry(edge.to).or_insert_with(|| total.clone());
                    *best = total.max(std::mem::take(best));
                }
            }
        }
    }
    let accepted = runs.into_iter().filter(|&(state, _)| arena.is_critical(state));
    accepted.map(|(_, total)| measure.value(&total, steps)).max()
}
