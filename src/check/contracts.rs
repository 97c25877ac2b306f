//! The plays of a transducer against a contract.
//!
//! Adam may say what the assumptions allow in the state of Eve's own run, so the plays are the
//! product of the transducer and the contract. Its final states are not read. An objective with
//! rivals adds a second part, which follows a rival run too and is critical where both runs are.

use dashu_int::UBig;

use super::counterexample::{Failure, Lapse};
use super::graph::{Moves, Outgoing, PlayGraph, Weights, steps_of_round};
use super::replay::{Followed, follow};
use super::round::{Round, moves};
use crate::model::{
    Arena, Budget, Edge, Folded, IdVec, Kind, LabelId, Model, Rejection, Stake, StateId, Stop,
    Transducer, VertexId,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Playing {
        state: StateId,
        run: VertexId,
        /// `None` in the part that follows Eve alone.
        rival: Option<VertexId>,
    },
    /// The strategy has just given no answer, or one that has no rule.
    Stuck,
}

/// A letter of the model or of the strategy.
#[derive(Clone, Copy)]
struct Letter {
    in_graph: LabelId,
    /// The letter of the same name on the other side.
    counterpart: Option<LabelId>,
}

struct Product<'a> {
    kind: &'a Kind,
    arena: &'a Arena,
    strategy: &'a Transducer,
    model_letters: IdVec<LabelId, Letter>,
    strategy_letters: IdVec<LabelId, Letter>,
}

/// The plays of `strategy`. A node is fatal if the strategy is wrong there whatever the weights.
/// `arena` is the model's, or a copy that leaves Adam fewer inputs.
pub fn product(
    model: &Model,
    arena: &Arena,
    strategy: &Transducer,
    has_rivals: bool,
    budget: &Budget,
) -> Result<PlayGraph, Stop> {
    let mut graph = PlayGraph::new(&model.kind, model.arena.weights().clone());
    let sides = [(&model.labels, &strategy.letters), (&strategy.letters, &model.labels)];
    let [model_letters, strategy_letters] = sides.map(|(names, others)| {
        let others = others.lookup();
        let letter =
            |name| Letter { in_graph: graph.letter(name), counterpart: others.get(name).copied() };
        names.iter().map(letter).collect()
    });
    let product = Product { kind: &model.kind, arena, strategy, model_letters, strategy_letters };
    let start = |rival| Node::Playing { state: strategy.initial, run: model.initial, rival };
    let mut starts = vec![start(None)];
    starts.extend(has_rivals.then(|| start(Some(model.initial))));
    graph.explore(&starts, budget, |node, outgoing| match node {
        Node::Playing { state, run, rival: None } => product.expand_alone(state, run, outgoing),
        Node::Playing { state, run, rival: Some(rival) } => {
            product.expand_with_rival(state, run, rival, outgoing)
        }
        Node::Stuck => Stake::Fatal,
    })
}

/// One answer of the strategy to an input.
struct Answer {
    /// Eve's run stands in for the rival, since she is one of her own rivals.
    moves: Moves<LabelId>,
    /// The states of the transducer and of its run. `None` if the output has no rule.
    next: Option<(StateId, VertexId)>,
}

impl Product<'_> {
    /// The answers that `state` gives to the input along `first`, an edge of Eve's run.
    fn answers(&self, state: StateId, first: &Edge) -> impl Iterator<Item = Answer> {
        let (arena, input) = (self.arena, self.model_letters[first.label]);
        let steps = input.counterpart.map(|input| self.strategy.answers(state, input));
        steps.into_iter().flatten().map(move |step| {
            let output = self.strategy_letters[step.output];
            let mut moves = Moves {
                adam: Some(input.in_graph),
                eve: Some(output.in_graph),
                ..Moves::default()
            };
            let second = output.counterpart.and_then(|output| arena.edge_on(first.to, output));
            let Some(second) = second.map(|edge| arena.edge(edge)) else {
                return Answer { moves, next: None };
            };
            let steps = steps_of_round(self.kind, first, &second);
            moves.rival = Some(second.label);
            moves.weights = Weights { own: steps, rival: steps };
            Answer { moves, next: Some((step.to, second.to)) }
        })
    }

    fn expand_alone(&self, state: StateId, run: VertexId, outgoing: &mut Outgoing<Node>) -> Stake {
        for first in self.arena.edges(run) {
            let mut is_answered = false;
            for Answer { moves, next } in self.answers(state, first) {
                let playing = |(state, run)| Node::Playing { state, run, rival: None };
                outgoing.add_by_id(next.map_or(Node::Stuck, playing), moves);
                is_answered = true;
            }
            if !is_answered {
                let adam = Some(self.model_letters[first.label].in_graph);
                outgoing.add_by_id(Node::Stuck, Moves { adam, ..Moves::default() });
            }
        }
        self.arena.vertex(run).stake
    }

    /// Follows the inputs that both runs allow. Where Eve fails, the other part has the play.
    fn expand_with_rival(
        &self,
        state: StateId,
        run: VertexId,
        rival: VertexId,
        outgoing: &mut Outgoing<Node>,
    ) -> Stake {
        let Self { arena, kind, .. } = *self;
        for first in arena.edges(run) {
            let Some(theirs) = arena.edge_on(rival, first.label).map(|edge| arena.edge(edge))
            else {
                continue;
            };
            for Answer { mut moves, next } in self.answers(state, first) {
                let Some((state, run)) = next else { continue };
                for second in arena.edges(theirs.to) {
                    moves.rival = Some(second.label);
                    moves.weights.rival = steps_of_round(kind, &theirs, second);
                    outgoing.add_by_id(Node::Playing { state, run, rival: Some(second.to) }, moves);
                }
            }
        }
        Stake::critical_if(arena.is_critical(run) && arena.is_critical(rival))
    }
}

/// How `strategy` fails in the last of `rounds` whatever the weights, if it does. The play is
/// followed again by the names of its moves.
pub fn flaw(
    model: &Model,
    strategy: &Transducer,
    rounds: &[Round],
    budget: &Budget,
) -> Result<Option<Failure>, Stop> {
    let broken = |end: VertexId| {
        let why = model.arena.is_fatal(end).then(|| Rejection::Broken(end).reason(model))?;
        Some(if rounds.is_empty() { Lapse::BrokenAtStart(why) } else { Lapse::Broken(why) })
    };
    let Some((Round { adam: Some(input), eve: output }, earlier)) = rounds.split_last() else {
        return Ok(broken(model.initial).map(Failure::Contract));
    };
    let mut until_input = Folded::plain(earlier);
    until_input.push(&[Round { adam: Some(input.clone()), eve: None }], UBig::ONE);
    let Followed::Legal { end: Some(middle), .. } =
        follow(model, &moves(&until_input, model), budget)?
    else {
        return Ok(None);
    };
    let (arena, input) = (&model.arena, input.clone());
    let fault = match output.clone() {
        _ if arena.edges(middle).is_empty() => Some(Lapse::Unanswerable { input }),
        None => silent_state(strategy, earlier, &input).map(|state| {
            let state = strategy.states[state].to_owned();
            Lapse::NoAnswer { state, input, is_policy: strategy.policy.is_some() }
        }),
        Some(output) => {
            let is_named = |&label: &LabelId| model.labels[label] == *output;
            let label = model.outputs.iter().copied().find(is_named);
            match label.and_then(|label| arena.edge_on(middle, label)) {
                Some(edge) => broken(arena.edge(edge).to),
                None => {
                    let why = |label| Rejection::NoTransition { from: middle, label }.reason(model);
                    Some(Lapse::NoRule { input, output, why: label.map(why) })
                }
            }
        }
    };
    Ok(fault.map(Failure::Contract))
}

/// A state that `strategy` may be in after `rounds`, and that has no answer to `input`.
fn silent_state(strategy: &Transducer, rounds: &[Round], input: &str) -> Option<StateId> {
    let letters = strategy.letters.lookup();
    let letter = |name: &Option<String>| letters.get(name.as_deref()?).copied();
    let mut states = vec![strategy.initial];
    for round in rounds {
        let (input, output) = (letter(&round.adam)?, letter(&round.eve)?);
        let steps = states.iter().flat_map(|&state| strategy.answers(state, input));
        states = steps.filter(|step| step.output == output).map(|step| step.to).collect();
        states.sort_unstable();
        states.dedup();
    }
    let answer = |state| strategy.step(state, *letters.get(input)?);
    states.into_iter().find(|&state| answer(state).is_none())
}
