//! Picks and builds the game that decides the weighted part of an objective.

use std::sync::Arc;

use super::decidability::open_question;
use super::domain::Domain;
use super::pairs::{PairIndex, START};
use super::single_run::{fresh_start, observed, safe_part};
use super::work::Work;
use crate::model::{Arena, Budget, Kind, Number, Stop, Unreduced, VertexId};
use crate::referee::{Position, Referee, reduced};
use crate::solve::Threshold;
use crate::solve::knowledge::Knowledge;

/// A game for the weights, with its solver.
pub enum Engine {
    /// A threshold game on the model's safe part.
    Direct(Threshold),
    /// Best value. Seeing the rival does not help Eve: her best answer to a rival in her own state
    /// is, by transitivity, good against all rivals.
    Pairs(PairIndex, Threshold),
    /// Regret and ratio: Eve does not see the rival.
    Rivals(PairIndex, Knowledge),
    /// A game with imperfect information, on the model's own vertices.
    Hidden(Knowledge),
    /// Regret and ratio again, as a game in which Eve sees everything.
    Work(Box<Work>),
}

fn solve(referee: &Referee, arena: Arena, budget: &Budget) -> Result<Threshold, Stop> {
    let rule = &referee.rule;
    Threshold::solve(Arc::new(arena), rule.discount().as_ref(), rule.strict, budget)
}

impl Engine {
    /// `domain` is given exactly if the model has words.
    pub fn build(
        referee: &Referee,
        domain: Option<&Domain>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (model, rule) = (referee.model(), &referee.rule);
        match (&model.kind, domain) {
            (Kind::Hidden(observations), _) => {
                let floor =
                    solve(referee, observed(model, observations).drifted(&rule.drift), budget)?;
                let views = observations.of.iter().map(|observation| observation.0).collect();
                let always_ends = open_question(&referee.problem).is_none();
                Knowledge::new(floor, views, &rule.start, always_ends, budget).map(Self::Hidden)
            }
            (Kind::Spec(_) | Kind::Automaton, Some(domain)) if referee.has_rivals() => {
                Self::against_rivals(referee, domain, budget)
            }
            (Kind::Spec(_) | Kind::Automaton | Kind::Game, _) => {
                let arena = safe_part(model, domain).drifted(&rule.drift);
                solve(referee, arena, budget).map(Self::Direct)
            }
        }
    }

    fn against_rivals(referee: &Referee, domain: &Domain, budget: &Budget) -> Result<Self, Stop> {
        let (game, index) = domain.safe_pairs(referee, budget)?;
        let floor = solve(referee, game, budget)?;
        if referee.problem.goal.objective.asks_for_the_best() {
            return Ok(Self::Pairs(index, floor));
        }
        let always_ends = open_question(&referee.problem).is_none();
        let start = &referee.rule.start;
        let knowledge = Knowledge::new(floor, index.views(), start, always_ends, budget)?;
        Ok(Self::Rivals(index, knowledge))
    }

    /// The game in which Eve sees everything.
    pub fn floor(&self) -> &Threshold {
        match self {
            Self::Direct(threshold) | Self::Pairs(_, threshold) => threshold,
            Self::Rivals(_, knowledge) | Self::Hidden(knowledge) => knowledge.floor(),
            Self::Work(work) => &work.game,
        }
    }

    /// The pairs of states that the game's vertices stand for, if that is what they are.
    pub fn pairs(&self) -> Option<&PairIndex> {
        match self {
            Self::Pairs(index, _) | Self::Rivals(index, _) => Some(index),
            Self::Direct(_) | Self::Hidden(_) | Self::Work(_) => None,
        }
    }

    /// The search over what Eve knows, unless the floor alone decides.
    pub fn knowledge(&self) -> Option<&Knowledge> {
        match self {
            Self::Rivals(_, knowledge) | Self::Hidden(knowledge) => Some(knowledge),
            Self::Direct(_) | Self::Pairs(..) | Self::Work(_) => None,
        }
    }

    /// The vertices of the game that `position` is on, with their slacks. They follow the order
    /// of its other runs, except that a game in which Eve sees everything has at most one.
    pub fn cells(&self, referee: &Referee, position: &Position) -> Vec<(VertexId, Number)> {
        reduced(self.unreduced_cells(referee, position))
    }

    /// The same numbers, far sooner if the play is long and has a discount.
    pub fn unreduced_cells(
        &self,
        referee: &Referee,
        position: &Position,
    ) -> Vec<(VertexId, Unreduced)> {
        let Some(own) = position.run() else { return Vec::new() };
        let is_fresh = referee.is_fresh(position);
        match self {
            Self::Hidden(_) => referee.unreduced_slacks(position),
            Self::Work(work) => Vec::from_iter(work.cell(referee, position)),
            Self::Direct(_) => {
                let vertex = if is_fresh { fresh_start(referee.model()) } else { own.at };
                vec![(vertex, referee.slack(&position.clock, &own.total, &Unreduced::ZERO))]
            }
            Self::Pairs(index, _) | Self::Rivals(index, _) => {
                let vertex = |rival| if is_fresh { START } else { index.vertex(own.at, rival) };
                let slacks = referee.unreduced_slacks(position).into_iter();
                slacks.map(|(rival, slack)| (vertex(rival), slack)).collect()
            }
        }
    }
}
