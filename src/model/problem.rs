//! A model (an arena with names and a meaning), and a problem (a model with a goal).

use std::borrow::Cow;
use std::sync::Arc;

use super::number::caption;
use super::{
    Arena, EdgeId, Goal, GoalError, IdVec, Kind, LabelId, Measure, Names, Number, Objective,
    Observations, Player, Quantity, Rule, Rules, SlackRule, VertexId,
};

/// An arena with the names and the meaning that a file gave it.
#[derive(Clone, Debug)]
#[cfg_attr(test, derive(PartialEq, Eq))]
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
        self.kind.has_words()
    }

    /// What Eve sees in place of the vertices, if she does not see them.
    pub fn observations(&self) -> Option<&Observations> {
        self.kind.observations()
    }

    /// What a player calls this edge of `from`. A game's parallel edges are `v`, `v#2` and so on.
    pub fn edge_name(&self, from: VertexId, edge: EdgeId) -> Cow<'_, str> {
        let edge = self.arena.edge(edge);
        match self.kind {
            Kind::Spec(_) | Kind::Contract(_) | Kind::Automaton | Kind::Hidden(_) => {
                return self.labels[edge.label].into();
            }
            Kind::Game => {}
        }
        let earlier = self.arena.edges(from).iter().take_while(|other| other.label < edge.label);
        match earlier.filter(|other| other.to == edge.to).count() {
            0 => self.vertices[edge.to].into(),
            twins => format!("{}#{}", &self.vertices[edge.to], twins + 1).into(),
        }
    }

    /// What a drawing writes on this edge of `from`.
    pub fn edge_caption(&self, from: VertexId, edge: EdgeId) -> String {
        let weight = self.arena.weight(edge);
        // Elsewhere a label only repeats the target, which the arrow shows.
        let has_letter = self.kind.has_letters_for(self.arena.owner(from));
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

    /// Whether the file names no state of Eve's, so that only her edges have weights.
    pub fn has_only_whole_rounds(&self) -> bool {
        self.named_vertices().all(|vertex| self.arena.owner(vertex) == Player::Adam)
    }

    /// The rule behind an output of Eve's, if the model was written with rules.
    pub fn rule_of(&self, edge: EdgeId) -> Option<&Rule> {
        self.rules.as_ref()?.rule_of(edge)
    }

    /// The parameters that are tables, each with its value as a setting would give it.
    pub fn tables(&self) -> &[(String, String)] {
        self.rules.as_ref().map_or(&[], |rules| &rules.tables)
    }

    /// The names and values of the parameters that are numbers, in the file's order.
    pub fn parameters(&self) -> &[(String, Number)] {
        self.rules.as_ref().map_or(&[], |rules| &rules.parameters)
    }

    /// The same model without some of its edges.
    #[must_use]
    pub fn without(&self, dropped: impl Fn(EdgeId) -> bool) -> Self {
        let mut model = self.clone();
        model.arena =
            self.arena.map_edges(|_, edge| (!dropped(edge)).then(|| self.arena.edge(edge)));
        if let Some(rules) = &mut model.rules {
            rules.drop_edges(dropped);
        }
        model
    }

    /// The first weight of an edge that passes `test`.
    fn some_weight(&self, test: impl Fn(&Number) -> bool) -> Option<&Number> {
        // The table is short, and rules most models out.
        self.arena.weights().iter().find(|weight| test(weight))?;
        self.arena.all_edges().map(|(_, edge)| self.arena.weight(edge)).find(|weight| test(weight))
    }

    /// For each vertex of a contract, whether some path leads from it to a state in which `critical`
    /// holds, even if that state breaks a guarantee.
    pub fn can_meet_critical(&self) -> IdVec<VertexId, bool> {
        let would_be_critical = |state| {
            let is_broken = self.arena.is_fatal(state) && !self.implicit[state];
            is_broken
                && self.rules.as_ref().is_some_and(|rules| rules.why_not_final(state).is_none())
        };
        let distances =
            self.arena.distance_to(|it| self.arena.is_critical(it) || would_be_critical(it));
        distances.iter().map(Option::is_some).collect()
    }

    /// Whether no word is accepted, or no critical vertex can be reached.
    pub fn is_vacuous(&self) -> bool {
        let reachable = self.arena.reachable(self.initial);
        !self.arena.vertices().any(|vertex| reachable[vertex] && self.arena.is_critical(vertex))
    }
}

/// A model with a goal that suits it.
#[derive(Clone, Debug)]
#[cfg_attr(test, derive(PartialEq, Eq))]
pub struct Problem {
    pub model: Arc<Model>,
    pub goal: Goal,
}

impl Problem {
    /// Fails if the goal makes no sense for the model.
    pub fn new(model: Arc<Model>, goal: Goal) -> Result<Self, GoalError> {
        if goal.objective.has_rivals() && !model.has_words() {
            return Err(GoalError::RivalsInGame);
        }
        if goal.objective.rate().is_some() && goal.measure != Measure::Sum {
            return Err(GoalError::RateMeasure);
        }
        if goal.objective.rate().is_some() && model.observations().is_some() {
            return Err(GoalError::RateWhileHidden);
        }
        if !goal.objective.is_ratio() {
            return Ok(Self { model, goal });
        }
        if goal.measure != Measure::Sum {
            return Err(GoalError::RatioMeasure);
        }
        let (room, constant) =
            (goal.objective.room().unwrap_or_default(), goal.objective.additive_part());
        match (
            model.some_weight(|weight| *weight > Number::ZERO),
            model.some_weight(|weight| *weight < Number::ZERO),
        ) {
            (Some(gain), Some(cost)) => {
                return Err(GoalError::RatioOfMixedWeights {
                    gain: gain.clone().into(),
                    cost: cost.clone().into(),
                });
            }
            (Some(_), None) if room <= Number::ZERO => return Err(GoalError::RatioOfNothing),
            _ => {}
        }
        let problem = Self { model, goal };
        Ok(problem.with_objective(problem.ratio(&room, &constant)))
    }

    /// The same model and measure with some bound on `quantity`. If one suits them, all do.
    pub fn bounding(&self, quantity: Quantity) -> Result<Self, GoalError> {
        let objective = quantity.objective(&Number::ONE, &self.goal.objective);
        Self::new(self.model.clone(), Goal { objective, ..self.goal.clone() })
    }

    /// `ratio <= factor + constant`, of gains if the model has a positive weight, and else of costs.
    pub fn ratio(&self, factor: &Number, constant: &Number) -> Objective {
        let (factor, allowance) = (factor.clone(), constant.clone());
        match self.model.some_weight(|weight| *weight > Number::ZERO) {
            Some(_) => Objective::GainRatio { factor, allowance },
            None => Objective::Ratio { factor, allowance },
        }
    }

    /// The bound on `quantity` that leaves Eve this much [room](Objective::room). A ratio keeps its constant.
    pub fn objective_with_room(&self, quantity: Quantity, room: &Number) -> Objective {
        match quantity.objective(room, &self.goal.objective) {
            ratio if ratio.is_ratio() => self.ratio(room, &ratio.additive_part()),
            other => other,
        }
    }

    /// The rules of slack for the rooms 1 and 2. Every amount of slack is linear in the room, so
    /// these two determine it for all.
    pub fn rules_for_one_and_two(&self, quantity: Quantity) -> [SlackRule; 2] {
        let bounded =
            |room: u8| self.with_objective(self.objective_with_room(quantity, &room.into()));
        [1, 2].map(|room| bounded(room).goal.slack_rule())
    }

    /// See [`Objective::allows_room`].
    pub fn allows_room(&self, room: &Number) -> bool {
        self.goal.objective.allows_room(room)
    }

    /// The same goal for another model, which the caller knows to suit it.
    #[must_use]
    pub fn with_model(&self, model: Model) -> Self {
        Self { model: Arc::new(model), goal: self.goal.clone() }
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
