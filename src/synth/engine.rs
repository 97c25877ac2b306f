//! Picks and builds the game that decides the weighted part of an objective.

use std::sync::Arc;

use super::domain::Domain;
use super::pairs::{self, PairIndex, Recipe, START};
use super::{Position, Referee};
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, EdgeId, IdVec, Kind, LabelId, Model, Number, Objective,
    Observations, Player, Stake, Stop, Vertex, VertexId,
};
use crate::solve::knowledge::Knowledge;
use crate::solve::{Attractor, Threshold};

pub enum Engine {
    /// A threshold game on the model's own vertices, followed by a copy of the initial one.
    Direct(Threshold),
    /// Best value. Seeing the rival does not help Eve: her best answer to a rival in her own state
    /// is, by transitivity, good against all rivals.
    Pairs(PairIndex, Threshold),
    /// Regret and ratio: Eve does not see the rival.
    Rivals(PairIndex, Knowledge),
    /// A game with imperfect information, on the model's own vertices.
    Hidden(Knowledge),
}

impl Engine {
    pub fn build(
        referee: &Referee,
        domain: Option<&Domain>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (model, rule) = (referee.model(), &referee.rule);
        let solve = |arena| {
            Threshold::solve(Arc::new(arena), rule.discount().as_ref(), rule.strict, budget)
        };
        if let Kind::Hidden(observations) = &model.kind {
            let floor = solve(observed(model, observations).drifted(&rule.drift))?;
            let views = observations.of.iter().map(|observation| observation.0).collect();
            let always_ends =
                has_integer_growth(referee) && (rule.growth.is_some() || is_decidable_class(model));
            return Knowledge::new(floor, views, &rule.start, always_ends, budget)
                .map(Self::Hidden);
        }
        let Some(domain) = domain.filter(|_| referee.has_rivals()) else {
            return solve(safe_part(model, domain).drifted(&rule.drift)).map(Self::Direct);
        };
        let (game, index) = safe_pairs(referee, domain, budget)?;
        let floor = solve(game)?;
        if is_best(&referee.problem.goal.objective) {
            return Ok(Self::Pairs(index, floor));
        }
        let knowledge =
            Knowledge::new(floor, index.views(), &rule.start, has_integer_growth(referee), budget)?;
        Ok(Self::Rivals(index, knowledge))
    }

    /// The game in which Eve sees everything.
    pub fn floor(&self) -> &Threshold {
        match self {
            Self::Direct(threshold) | Self::Pairs(_, threshold) => threshold,
            Self::Rivals(_, knowledge) | Self::Hidden(knowledge) => knowledge.floor(),
        }
    }

    /// The vertices of the built game that `position` is on, with their slacks. They follow the
    /// order of the position's runs, except that a threshold game has just one.
    pub fn cells(&self, referee: &Referee, position: &Position) -> Vec<(VertexId, Number)> {
        let Some(own) = position.at else { return Vec::new() };
        let is_fresh = referee.is_fresh(position);
        match self {
            Self::Hidden(_) => referee.slacks(position),
            Self::Direct(_) => {
                let vertex = if is_fresh {
                    VertexId::new(referee.model().arena.vertex_count())
                } else {
                    own
                };
                vec![(vertex, referee.slack(position, &position.total, &Number::ZERO))]
            }
            Self::Pairs(index, _) | Self::Rivals(index, _) => {
                let cell = |(rival, slack)| {
                    (if is_fresh { START } else { index.vertex(own, rival) }, slack)
                };
                referee.slacks(position).into_iter().map(cell).collect()
            }
        }
    }
}

pub fn is_best(objective: &Objective) -> bool {
    [Objective::Best, Objective::Regret { bound: Number::ZERO, strict: false }].contains(objective)
}

/// The weighted pair game, with Eve confined to safe outputs. Rivals use the whole automaton.
pub fn safe_pairs(
    referee: &Referee,
    domain: &Domain,
    budget: &Budget,
) -> Result<(Arena, PairIndex), Stop> {
    let arena = &referee.model().arena;
    let allows = |from, label| {
        arena.owner(from) == Player::Adam
            || arena.edge_on(from, label).is_some_and(|edge| domain.safe[edge])
    };
    pairs::build(referee, Recipe { rule: Some(&referee.rule), allows: &allows }, budget)
}

/// Whether there is no discount or one of the form 1/n, so that slacks stay on a lattice.
pub fn has_integer_growth(referee: &Referee) -> bool {
    referee.rule.growth.as_ref().is_none_or(Number::is_int)
}

/// The paper's class of games with imperfect information: wherever the play is, Adam can force a
/// critical vertex.
pub fn is_decidable_class(model: &Model) -> bool {
    let arena = &model.arena;
    let needed = |vertex| match arena.is_critical(vertex) {
        true => Some(0),
        false => Attractor::options(arena.owner(vertex), arena.edges(vertex).len()),
    };
    let forced = Attractor::new(arena, || arena.predecessors(), needed);
    let reachable = arena.reachable(model.initial);
    arena.vertices().all(|vertex| !reachable[vertex] || forced.contains(vertex))
}

/// The model's arena without unsafe edges, and with a last vertex that is a plain copy of the start.
pub fn safe_part(model: &Model, domain: Option<&Domain>) -> Arena {
    let arena = &model.arena;
    let edges = arena.edge_count() + arena.edges(model.initial).len();
    let mut builder = ArenaBuilder::with_capacity(arena.vertex_count() + 1, edges);
    let originals = arena.vertices().map(|vertex| (vertex, arena.vertex(vertex)));
    for (original, vertex) in originals
        .chain([(model.initial, Vertex { stake: Stake::Plain, ..arena.vertex(model.initial) })])
    {
        builder.add_vertex(vertex);
        for edge in
            arena.edge_ids(original).filter(|&edge| domain.is_none_or(|domain| domain.safe[edge]))
        {
            builder.add_edge(arena.edge(edge));
        }
    }
    builder.finish(IdVec::clone(arena.weights()))
}

/// Eve sees of Adam's edges only the observation of their target, so that becomes their label.
fn observed(model: &Model, observations: &Observations) -> Arena {
    model.arena.map_edges(|from, edge: EdgeId| {
        let edge = model.arena.edge(edge);
        let seen = LabelId(observations.of[edge.to].0);
        Some(if model.implicit[from] { Edge { label: seen, ..edge } } else { edge })
    })
}
