//! A model (an arena with names and a meaning), and a problem (a model with a goal).

use std::borrow::Cow;
use std::sync::Arc;

use super::number::caption;
use super::{
    Arena, EdgeId, Goal, GoalError, IdVec, LabelId, Measure, Names, Number, Objective,
    ObservationId, Player, VertexId,
};

/// How a model's arena is to be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Adam's edges carry inputs and Eve's outputs. Critical vertices are the final states.
    Spec,
    /// A specification in which Eve's output is her choice of transition, named by its target.
    /// Adam's letter is not a step of its own.
    Automaton,
    /// A critical prefix game. An edge's label is its position among the edges of its source.
    Game,
    /// A game with imperfect information. The file's vertices are Eve's, and each of her actions
    /// leads, without a step, to a vertex at which Adam picks the edge.
    Hidden(Observations),
}

impl Kind {
    /// Whether a move of `player` counts as a step.
    pub fn is_timed(&self, player: Player) -> bool {
        match self {
            Self::Spec | Self::Game => true,
            Self::Automaton => player == Player::Eve,
            Self::Hidden(_) => player == Player::Adam,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Observations {
    pub names: Names<ObservationId>,
    /// Adam's in-between vertices have the observation of the vertex before them.
    pub of: IdVec<VertexId, ObservationId>,
}

/// A guarded command of a specification with variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub line: usize,
    pub text: String,
}

/// Where the edges of an expanded specification came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    pub parameters: Vec<(String, Number)>,
    pub rules: Vec<Rule>,
    /// For each edge, an index into `rules`.
    pub of_edge: IdVec<EdgeId, u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub name: Option<String>,
    pub description: Option<String>,
    pub kind: Kind,
    /// The edges of each vertex have distinct labels and are sorted by them.
    pub arena: Arena,
    pub initial: VertexId,
    pub vertices: Names<VertexId>,
    /// The vertices that the file does not name: the middle of a round, or of an action.
    pub implicit: IdVec<VertexId, bool>,
    pub labels: Names<LabelId>,
    /// Adam's letters. Empty in a game.
    pub inputs: Vec<LabelId>,
    /// Eve's letters. Empty in a game.
    pub outputs: Vec<LabelId>,
    pub rules: Option<Rules>,
}

impl Model {
    /// The output of an automaton's run that has no transition left to take.
    pub const STUCK: &str = "(stuck)";

    /// Whether this model has letters, a domain and rival runs.
    pub fn has_words(&self) -> bool {
        matches!(self.kind, Kind::Spec | Kind::Automaton)
    }

    pub fn observations(&self) -> Option<&Observations> {
        match &self.kind {
            Kind::Hidden(observations) => Some(observations),
            _ => None,
        }
    }

    /// What a player calls this edge of `from`. A game's parallel edges are `v`, `v#2` and so on.
    pub fn edge_name(&self, from: VertexId, edge: EdgeId) -> Cow<'_, str> {
        let edge = self.arena.edge(edge);
        if self.kind != Kind::Game {
            return self.labels[edge.label].into();
        }
        let earlier = self.arena.edges(from).iter().take_while(|other| other.label < edge.label);
        match earlier.filter(|other| other.to == edge.to).count() {
            0 => self.vertices[edge.to].into(),
            twins => format!("{}#{}", &self.vertices[edge.to], twins + 1).into(),
        }
    }

    pub fn edge_caption(&self, from: VertexId, edge: EdgeId) -> String {
        let weight = self.arena.weight(edge);
        // Elsewhere a label only repeats the target, which the arrow shows.
        let has_letter = self.kind == Kind::Spec || !self.arena.vertex(from).timed;
        caption(has_letter.then(|| &self.labels[self.arena.edge(edge).label]), weight)
    }

    /// What Eve sees when a game is on `vertex`.
    pub fn seen_as(&self, vertex: VertexId) -> &str {
        self.observations().map_or(&self.vertices[vertex], |seen| &seen.names[seen.of[vertex]])
    }

    /// The vertices that the file names, in its order.
    pub fn named_vertices(&self) -> impl Iterator<Item = VertexId> + Clone {
        self.arena.vertices().filter(|&vertex| !self.implicit[vertex])
    }

    pub fn rule_of(&self, edge: EdgeId) -> Option<&Rule> {
        let rules = self.rules.as_ref()?;
        rules.rules.get(rules.of_edge[edge] as usize)
    }

    pub fn parameters(&self) -> &[(String, Number)] {
        self.rules.as_ref().map_or(&[], |rules| &rules.parameters)
    }

    /// The same model without some of its edges.
    #[must_use]
    pub fn without(&self, dropped: impl Fn(EdgeId) -> bool) -> Self {
        let mut model = self.clone();
        model.arena =
            self.arena.map_edges(|_, edge| (!dropped(edge)).then(|| self.arena.edge(edge)));
        if let Some(Rules { of_edge, .. }) = &mut model.rules {
            let kept = of_edge.ids().filter(|&edge| !dropped(edge));
            *of_edge = kept.map(|edge| of_edge[edge]).collect();
        }
        model
    }

    /// Whether no word is accepted, or no critical vertex can be reached.
    pub fn is_vacuous(&self) -> bool {
        let reachable = self.arena.reachable(self.initial);
        !self.arena.vertices().any(|vertex| reachable[vertex] && self.arena.is_critical(vertex))
    }
}

/// A model with a goal that suits it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub model: Arc<Model>,
    pub goal: Goal,
}

impl Problem {
    pub fn new(model: Arc<Model>, goal: Goal) -> Result<Self, GoalError> {
        if goal.objective.has_rivals() && !model.has_words() {
            return Err(GoalError::RivalsInGame);
        }
        if let Objective::Ratio { .. } = goal.objective {
            if goal.measure != Measure::Sum {
                return Err(GoalError::RatioMeasure);
            }
            let mut weights = model.arena.all_edges().map(|(_, edge)| model.arena.weight(edge));
            if let Some(gain) = weights.find(|&weight| *weight > Number::ZERO) {
                return Err(GoalError::RatioGain(gain.clone()));
            }
        }
        Ok(Self { model, goal })
    }

    /// The same model and measure under another objective, which the caller knows to suit them.
    #[must_use]
    pub fn with_objective(&self, objective: Objective) -> Self {
        Self {
            model: self.model.clone(),
            goal: Goal { measure: self.goal.measure.clone(), objective },
        }
    }
}
