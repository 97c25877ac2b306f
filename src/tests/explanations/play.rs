//! A play of any kind of model, from the definitions alone. Moves go by their names.

use std::collections::BTreeMap;

use crate::model::{EdgeId, Kind, Number, Player, Problem, Step, VertexId};

/// Whether Adam may make the move of this name at this vertex.
pub type Allows<'a> = &'a dyn Fn(VertexId, &str) -> bool;

#[derive(Clone)]
pub struct Play<'a> {
    pub problem: &'a Problem,
    pub moves: usize,
    steps: usize,
    /// The power of the discount at the last step.
    factor: Number,
    /// The vertex and total of Eve's run, or of the token. `None` once it had no transition, and in
    /// a hidden game as Eve sees it.
    pub own: Option<(VertexId, Number)>,
    /// With words, the best total at each state over all outputs. In a hidden game as Eve sees it,
    /// the worst total at each vertex over all paths that look alike.
    pub others: BTreeMap<VertexId, Number>,
    /// Whether Adam's moves are observations.
    is_observed: bool,
}

impl<'a> Play<'a> {
    /// The start of one path.
    pub fn start(problem: &'a Problem) -> Self {
        Self::start_at(problem, problem.model.initial)
    }

    pub fn start_at(problem: &'a Problem, vertex: VertexId) -> Self {
        let own = Some((vertex, Number::ZERO));
        let others = own.clone().into_iter().collect();
        Self { problem, moves: 0, steps: 0, factor: Number::ONE, own, others, is_observed: false }
    }

    /// The start as Eve sees it.
    pub fn observed(problem: &'a Problem) -> Self {
        match problem.model.observations() {
            Some(_) => Self { own: None, is_observed: true, ..Self::start(problem) },
            None => Self::start(problem),
        }
    }

    pub fn at(&self) -> Option<VertexId> {
        self.own.as_ref().map(|(vertex, _)| *vertex)
    }

    pub fn turn(&self) -> Player {
        match self.problem.model.kind.turn_order() {
            Some(order) => order[self.moves % 2],
            None => self.problem.model.arena.owner(self.at().unwrap()),
        }
    }

    fn name(&self, from: VertexId, edge: EdgeId) -> String {
        let model = &self.problem.model;
        if self.is_observed && self.turn() == Player::Adam {
            model.seen_as(model.arena.edge(edge).to).to_owned()
        } else {
            model.edge_name(from, edge).into_owned()
        }
    }

    /// The edge that the path takes on a move.
    pub fn edge(&self, name: &str) -> Option<EdgeId> {
        let at = self.at()?;
        self.problem.model.arena.edge_ids(at).find(|&edge| self.name(at, edge) == name)
    }

    /// The moves for which a path that matters has an edge. With words those are any run for Adam,
    /// and for Eve her own.
    pub fn options(&self) -> Vec<String> {
        let model = &self.problem.model;
        let is_any_path = self.is_observed || (model.has_words() && self.turn() == Player::Adam);
        let sources: Vec<_> = if is_any_path {
            self.others.keys().copied().collect()
        } else {
            self.at().into_iter().collect()
        };
        let mut names = Vec::new();
        for from in sources {
            names.extend(model.arena.edge_ids(from).map(|edge| self.name(from, edge)));
        }
        names.sort();
        names.dedup();
        names
    }

    /// Like [`Play::options`], but with words Eve must say something even if it rejects.
    pub fn replies(&self) -> Vec<String> {
        let options = self.options();
        if options.is_empty() && self.problem.model.has_words() && self.turn() == Player::Eve {
            return vec![String::new()];
        }
        options
    }

    /// `None` if a game has no such move. Words always go on, perhaps without Eve's run.
    pub fn after(&self, name: &str) -> Option<Self> {
        self.after_allowed(name, &|_, _| true)
    }

    fn after_allowed(&self, name: &str, allows: Allows) -> Option<Self> {
        let (model, arena, turn) = (&self.problem.model, &self.problem.model.arena, self.turn());
        let is_allowed = |from, name: &str| turn == Player::Eve || allows(from, name);
        if self.at().is_some_and(|at| !is_allowed(at, name)) {
            return None;
        }
        let is_step = match model.kind {
            Kind::Spec(Step::Letter | Step::HalfRound) | Kind::Game => true,
            Kind::Spec(Step::Round | Step::JoinedRound) | Kind::Automaton => turn == Player::Eve,
            Kind::Contract(step) => step == Step::Letter || turn == Player::Eve,
            Kind::Hidden(_) => turn == Player::Adam,
        };
        let factor = match self.problem.goal.measure.discount() {
            Some(discount) if is_step => &self.factor * discount,
            _ => self.factor.clone(),
        };
        let along =
            |total: &Number, edge| (arena.edge(edge).to, total + &factor * arena.weight(edge));
        let own = self.edge(name).map(|edge| along(&self.own.as_ref().unwrap().1, edge));
        let mut others = BTreeMap::<_, Number>::new();
        for (&from, total) in &self.others {
            for edge in arena.edge_ids(from) {
                let follows = if model.has_words() {
                    turn == Player::Eve || self.name(from, edge) == name
                } else {
                    self.is_observed
                        && self.name(from, edge) == name
                        && is_allowed(from, &model.edge_name(from, edge))
                };
                let (to, total) = along(total, edge);
                let replaces = |known: &Number| (total > *known) == model.has_words();
                if follows && others.get(&to).is_none_or(replaces) {
                    others.insert(to, total);
                }
            }
        }
        if !model.has_words() && own.is_none() && others.is_empty() {
            return None;
        }
        let (moves, steps) = (self.moves + 1, self.steps + usize::from(is_step));
        Some(Self { moves, steps, factor, own, others, ..*self })
    }

    /// After `moves`, which must be legal.
    pub fn along(&self, moves: &[String]) -> Self {
        let step = |play: Self, name: &String| {
            play.after(name).unwrap_or_else(|| panic!("{name} is illegal in {moves:?}"))
        };
        moves.iter().fold(self.clone(), step)
    }

    /// After these inputs, with no outputs of Eve's.
    pub fn reading(&self, inputs: &[String]) -> Self {
        let round = |play: Self, input: &String| play.after(input).unwrap().after("").unwrap();
        inputs.iter().fold(self.clone(), round)
    }

    /// The same play, with only Eve's run left to go on.
    pub fn without_rivals(&self) -> Self {
        Self { others: self.own.clone().into_iter().collect(), ..self.clone() }
    }

    fn values_at_stake(&self) -> impl Iterator<Item = Number> {
        let arena = &self.problem.model.arena;
        let totals = self.others.iter().filter(|&(&vertex, _)| arena.is_critical(vertex));
        totals.map(|(_, total)| self.problem.goal.measure.value(total, self.steps))
    }

    /// The best value of the input. `None` outside the domain.
    pub fn best(&self) -> Option<Number> {
        self.values_at_stake().max()
    }

    /// The value of the path, wherever it ends.
    pub fn value(&self) -> Option<Number> {
        self.own.as_ref().map(|(_, total)| self.problem.goal.measure.value(total, self.steps))
    }

    /// The value of the path, if it ends on a final state or a critical vertex.
    pub fn accepted_value(&self) -> Option<Number> {
        if self.problem.model.arena.is_critical(self.at()?) { self.value() } else { None }
    }

    /// Whether the input is in the domain, and even its best value misses the objective.
    pub fn is_poor(&self) -> bool {
        self.best().is_some_and(|best| !self.problem.goal.objective.accepts(&best, &best))
    }

    /// Whether the objective must hold now, and does not.
    pub fn is_lost(&self) -> bool {
        let objective = &self.problem.goal.objective;
        let misses = |value: Number| !objective.accepts(&value, &value);
        if self.is_observed {
            return self.values_at_stake().any(misses);
        }
        if !self.problem.model.has_words() {
            return self.accepted_value().is_some_and(misses);
        }
        let Some(best) = self.best() else { return false };
        !self.accepted_value().is_some_and(|value| objective.accepts(&value, &best))
    }

    /// Whether Adam forces a loss within this many more moves.
    pub fn adam_wins(&self, moves: usize, allows: Allows) -> bool {
        if self.is_lost() {
            return true;
        }
        let replies = self.replies();
        if moves == 0 || replies.is_empty() {
            return false;
        }
        // In a hidden game the limit is on Adam's edges, and not on what Eve sees of them.
        let wins = |name: &String| {
            self.after_allowed(name, allows).is_some_and(|next| next.adam_wins(moves - 1, allows))
        };
        match self.turn() {
            Player::Adam => replies.iter().any(wins),
            Player::Eve => replies.iter().all(wins),
        }
    }
}
