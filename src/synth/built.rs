//! The game that was actually solved, for people to look at.

use std::sync::Arc;

use super::engine::Engine;
use super::pairs::{FATAL, PairIndex, START};
use super::{Position, Solution};
use crate::format::export::dot::Graph;
use crate::model::number::{brief, caption};
use crate::model::{Arena, Budget, EdgeId, Extended, Model, Objective, Player, Stop, VertexId};
use crate::solve::Need;
use crate::solve::knowledge::UNSEEN;

/// A view of the game behind a [`Solution`].
pub struct BuiltGame<'a> {
    solution: &'a Solution,
    pub arena: &'a Arena,
    pairs: Option<&'a PairIndex>,
}

impl Solution {
    /// Solves the weights too, if that has not happened yet.
    pub fn prepare_game(&mut self, budget: &Budget) -> Result<(), Stop> {
        if self.referee.problem.goal.objective == Objective::Boolean {
            Ok(())
        } else {
            self.engine(budget).map(drop)
        }
    }

    pub fn built_game(&self) -> BuiltGame<'_> {
        let (arena, pairs) = match (&self.engine, &self.domain) {
            (Some(engine @ (Engine::Pairs(index, _) | Engine::Rivals(index, _))), _) => {
                (Arc::as_ref(engine.floor().arena()), Some(index))
            }
            (Some(engine), _) => (Arc::as_ref(engine.floor().arena()), None),
            (None, Some(domain)) => (&domain.game, Some(&domain.index)),
            (None, None) => (&self.referee.model().arena, None),
        };
        BuiltGame { solution: self, arena, pairs }
    }
}

impl BuiltGame<'_> {
    fn model(&self) -> &Model {
        self.solution.referee.model()
    }

    pub fn has_pairs(&self) -> bool {
        self.pairs.is_some()
    }

    pub fn initial(&self) -> VertexId {
        if self.pairs.is_some() { VertexId(START.0 + 1) } else { self.model().initial }
    }

    /// The vertices that `position` is on.
    pub fn locate(&self, position: &Position) -> Vec<VertexId> {
        let (referee, Some(own)) = (&self.solution.referee, position.at) else { return Vec::new() };
        let stand_in =
            |state| if self.solution.engine.is_none() { referee.twin(state) } else { state };
        match self.pairs {
            Some(index) => position
                .runs
                .iter()
                .map(|run| index.vertex(stand_in(own), stand_in(run.at)))
                .collect(),
            None => vec![own],
        }
    }

    /// Such as `q0`, or `q0|q4` for Eve's run at q0 against a rival at q4.
    pub fn name(&self, vertex: VertexId) -> String {
        let names = &self.model().vertices;
        match self.pairs.map(|index| index.pair(vertex)) {
            Some(_) if vertex == FATAL => "rejected".to_owned(),
            Some((own, rival)) => format!("{}|{}", &names[own], &names[rival]),
            None if vertex.index() < names.len() => names[vertex].to_owned(),
            None => "start".to_owned(),
        }
    }

    pub fn caption(&self, from: VertexId, edge: EdgeId) -> String {
        let (model, weight, label) =
            (self.model(), self.arena.weight(edge), self.arena.edge(edge).label);
        let has_letter = label != UNSEEN
            && (model.has_words()
                || (model.observations().is_some() && self.arena.owner(from) == Player::Eve));
        caption(has_letter.then(|| &model.labels[label]), weight)
    }

    /// The least slack from which Eve wins here, if she sees everything.
    pub fn need(&self, vertex: VertexId) -> Need {
        let (solution, referee) = (self.solution, &self.solution.referee);
        let is_doomed =
            solution.domain.as_ref().is_some_and(|domain| match (&solution.engine, self.pairs) {
                (None, _) => domain.doomed.contains(vertex),
                (Some(_), None)
                    if vertex.index() < self.model().vertices.len() && referee.is_live(vertex) =>
                {
                    domain
                        .doomed
                        .contains(domain.index.vertex(referee.twin(vertex), referee.twin(vertex)))
                }
                _ => false,
            });
        match &solution.engine {
            Some(engine) if !is_doomed => engine.floor().need(vertex),
            _ => Need {
                slack: if is_doomed { Extended::PlusInfinity } else { Extended::MinusInfinity },
                strict: false,
            },
        }
    }

    /// The reachable part, shaded by who wins: green for Eve, red for Adam, and white where that
    /// depends on the slack.
    pub fn to_dot(&self) -> String {
        let mut graph = Graph::new("rankdir=LR;\n");
        let reachable = self.arena.reachable(self.initial());
        for vertex in self.arena.vertices().filter(|&vertex| reachable[vertex]) {
            let fill = match self.need(vertex).slack {
                Extended::MinusInfinity => "palegreen",
                Extended::Finite(_) => "white",
                Extended::PlusInfinity => "lightpink",
            };
            let shape = Graph::shape(self.arena.owner(vertex), self.arena.is_critical(vertex));
            graph.node(
                vertex.index(),
                &[&self.name(vertex), &self.region(vertex)],
                &format!("{shape}, style=filled, fillcolor={fill}"),
            );
            for edge in self.arena.edge_ids(vertex) {
                graph.edge(
                    vertex.index(),
                    self.arena.edge(edge).to.index(),
                    &self.caption(vertex, edge),
                    "",
                );
            }
        }
        graph.finish(self.initial().index())
    }

    /// The winning region that `vertex` is in, in a word or two.
    pub fn region(&self, vertex: VertexId) -> String {
        match self.need(vertex) {
            Need { slack: Extended::MinusInfinity, .. } => "Eve wins".to_owned(),
            Need { slack: Extended::PlusInfinity, .. } => "Adam wins".to_owned(),
            Need { slack: Extended::Finite(least), strict } => {
                format!("needs {} {}", if strict { ">" } else { ">=" }, brief(&least))
            }
        }
    }
}
