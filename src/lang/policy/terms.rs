//! The letters and the names that a model lends to a policy.

use std::sync::Arc;

use crate::lang::declare::{Alphabets, Declarations, Family};
use crate::lang::scope::Scope;
use crate::lang::value::Value;
use crate::model::{IdVec, Interner, LabelId, Model, Names, Player, VertexId};

/// What a policy may say about a model.
pub struct Terms<'a> {
    pub model: &'a Model,
    /// The model's names. The policy adds its own.
    pub scope: Scope,
    /// In a game the inputs are what Eve sees, and the outputs her moves.
    pub alphabets: Alphabets,
    /// What `state` means at each vertex that the file names. Empty if Eve cannot ask.
    states: IdVec<VertexId, Option<Value>>,
}

impl<'a> Terms<'a> {
    /// A model keeps only the texts of its declarations, so they are checked again.
    pub fn of(model: &'a Model) -> Self {
        let Some(rules) = &model.rules else { return Self::of_listed(model) };
        let Declarations { mut scope, alphabets, .. } =
            Declarations::check(&rules.file().declarations, None)
                .expect("they passed when the model was made");
        scope.no_state = Some("this specification has variables; ask for those");
        Self { model, scope, alphabets, states: IdVec::default() }
    }

    fn of_listed(model: &'a Model) -> Self {
        let (letters, inputs, outputs) = if model.has_words() {
            (model.labels.clone(), model.inputs.clone(), model.outputs.clone())
        } else {
            game_letters(model)
        };
        let mut scope = Scope::default();
        scope.add_letters(&letters, &inputs, &outputs);
        scope.no_state = Some("Eve does not see the vertex; `input` is her observation");
        let family = |&label: &LabelId| Arc::new(Family::single(&letters[label], label));
        let (inputs, outputs) =
            (inputs.iter().map(family).collect(), outputs.iter().map(family).collect());
        let alphabets = Alphabets { labels: letters, inputs, outputs };
        let mut terms = Self { model, scope, alphabets, states: IdVec::default() };
        if model.observations().is_none() {
            terms.reveal_states();
        }
        terms
    }

    /// Lets expressions read `state` in a listed model, even where Eve does not see it.
    pub fn reveal_states(&mut self) {
        if self.model.rules.is_some() || self.scope.no_state.take().is_none() {
            return;
        }
        let model = self.model;
        self.states = IdVec::filled(None, model.arena.vertex_count());
        let values = self.scope.values_of(model.named_vertices().map(|at| &model.vertices[at]));
        for (vertex, value) in model.named_vertices().zip(values) {
            self.states[vertex] = Some(value);
        }
    }

    /// The cells of the model's variables at `vertex`. A listed model has none.
    pub fn cells(&self, vertex: VertexId) -> Vec<i64> {
        let rules = self.model.rules.as_ref();
        rules.map_or(Vec::new(), |rules| self.scope.cells_with_ranks(&rules.ranks(vertex)))
    }

    /// The value of `state` at `vertex`.
    pub fn state(&self, vertex: VertexId) -> Option<Value> {
        self.states.get(vertex.index())?.clone()
    }

    /// The values of all that the policy can read, given the `cells` of all variables.
    /// `vertex` is `None` in a game, where the input tells it.
    pub fn describe(&self, vertex: Option<VertexId>, cells: &[i64]) -> String {
        let variables = self.scope.state_name(cells);
        match (vertex, &self.model.rules) {
            (Some(vertex), None) if cells.is_empty() => {
                format!("state={}", &self.model.vertices[vertex])
            }
            (Some(vertex), None) => format!("state={} {variables}", &self.model.vertices[vertex]),
            (None, _) | (_, Some(_)) => variables,
        }
    }
}

/// All letters of a game, those for what Eve sees at her turns, and those for her moves.
fn game_letters(model: &Model) -> (Names<LabelId>, Vec<LabelId>, Vec<LabelId>) {
    let mut letters: Interner<LabelId> = Interner::default();
    let (mut seen, mut moves) = (Vec::new(), Vec::new());
    for vertex in model.arena.vertices() {
        if model.arena.owner(vertex) == Player::Eve {
            seen.push(letters.intern(model.seen_as(vertex)));
            let edges = model.arena.edge_ids(vertex);
            moves.extend(edges.map(|edge| letters.intern(&model.edge_name(vertex, edge))));
        }
    }
    for list in [&mut seen, &mut moves] {
        list.sort_unstable();
        list.dedup();
    }
    (letters.finish(), seen, moves)
}
