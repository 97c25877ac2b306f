//! A transducer run on a model: the pairs of their states that plays reach between rounds.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{EdgeId, IdVec, Kind, LabelId, Model, StateId, Transducer, VertexId};
use crate::synth::limits::MOST_DESCRIBED_ROUNDS;

/// The first pair is the start.
pub struct Product {
    pub pairs: IndexSet<(StateId, VertexId), FxBuildHasher>,
    /// Those that leave each pair.
    pub rounds: Vec<Vec<Round>>,
}

/// A move of each player.
#[derive(Clone, Copy)]
pub struct Round {
    /// The model's edges, in the order in which they are taken.
    pub edges: [EdgeId; 2],
    /// The index of the next pair.
    pub to: usize,
}

impl Product {
    /// `None` if it is too large, and for a game, whose vertices are the transducer's inputs.
    pub fn explore(strategy: &Transducer, model: &Model) -> Option<Self> {
        let runner = Runner::new(strategy, model);
        let mut pairs = IndexSet::from_iter([(strategy.initial, model.initial)]);
        let (mut rounds, mut count) = (Vec::new(), 0);
        while let Some(&(state, at)) = pairs.get_index(rounds.len()) {
            let next = match model.kind {
                Kind::Spec(_) | Kind::Contract(_) | Kind::Automaton => runner.answers(state, at),
                Kind::Hidden(_) => runner.outcomes(state, at),
                Kind::Game => return None,
            };
            count += next.len();
            if count > MOST_DESCRIBED_ROUNDS {
                return None;
            }
            let numbered = |(edges, state): ([EdgeId; 2], StateId)| {
                let (to, _) = pairs.insert_full((state, model.arena.edge(edges[1]).to));
                Round { edges, to }
            };
            rounds.push(next.into_iter().map(numbered).collect());
        }
        Some(Self { pairs, rounds })
    }
}

/// Matches the transducer's letters with the model's by name, as a play does.
struct Runner<'a> {
    strategy: &'a Transducer,
    model: &'a Model,
    letters: FxHashMap<&'a str, LabelId>,
    /// The model's label for each of the transducer's letters.
    labels: IdVec<LabelId, Option<LabelId>>,
}

impl<'a> Runner<'a> {
    fn new(strategy: &'a Transducer, model: &'a Model) -> Self {
        let exact = model.labels.lookup();
        let squeezed: FxHashMap<_, _> =
            exact.iter().map(|(name, &label)| (name.replace(' ', ""), label)).collect();
        let label = |name: &str| exact.get(name).or(squeezed.get(&name.replace(' ', ""))).copied();
        let labels = strategy.letters.iter().map(label).collect();
        Self { strategy, model, letters: strategy.letters.lookup(), labels }
    }

    /// The edge that Eve takes from `at` after she has seen `seen`, and her next state.
    fn reply(&self, state: StateId, seen: &str, at: VertexId) -> Option<(EdgeId, StateId)> {
        let step = self.strategy.step(state, *self.letters.get(seen)?)?;
        Some((self.model.arena.edge_on(at, self.labels[step.output]?)?, step.to))
    }

    /// Each input at `at` with Eve's answer.
    fn answers(&self, state: StateId, at: VertexId) -> Vec<([EdgeId; 2], StateId)> {
        let mut rounds = Vec::new();
        for asked in self.model.arena.edge_ids(at) {
            let edge = self.model.arena.edge(asked);
            if let Some((answer, next)) = self.reply(state, &self.model.labels[edge.label], edge.to)
            {
                rounds.push(([asked, answer], next));
            }
        }
        rounds
    }

    /// Eve's action at `at` in a hidden game, with each edge that Adam may then pick.
    fn outcomes(&self, state: StateId, at: VertexId) -> Vec<([EdgeId; 2], StateId)> {
        let arena = &self.model.arena;
        let Some((action, next)) = self.reply(state, self.model.seen_as(at), at) else {
            return Vec::new();
        };
        arena.edge_ids(arena.edge(action).to).map(|edge| ([action, edge], next)).collect()
    }
}
