//! Which of Eve's answers a game on work functions has.

use rustc_hash::FxHashMap;

use super::leads::Leads;
use crate::model::{Edge, EdgeId, IdVec, Player, VertexId};
use crate::referee::Referee;
use crate::synth::reduce::Domain;
use crate::synth::reduce::decidability::is_judged_by_the_input;

/// What a game does with an edge of Eve's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Played,
    /// She may not take it, but its target gets a vertex, so that a play that did can be judged.
    SolvedButNotPlayed,
    LeftOut,
}

pub struct Answers {
    pub of_edge: IdVec<EdgeId, Answer>,
    /// For each state, the one whose vertices stand for it.
    pub representatives: IdVec<VertexId, VertexId>,
}

impl Answers {
    /// For a game that is to be played.
    pub fn all(referee: &Referee, domain: &Domain) -> Self {
        let arena = referee.arena();
        let answer = |(_, edge)| match (domain.safe[edge], referee.is_live(arena.edge(edge).to)) {
            (true, _) => Answer::Played,
            (false, true) => Answer::SolvedButNotPlayed,
            (false, false) => Answer::LeftOut,
        };
        Self {
            of_edge: arena.all_edges().map(answer).collect(),
            representatives: arena.vertices().collect(),
        }
    }

    /// How many answers she may give.
    pub fn played(&self) -> usize {
        self.of_edge.iter().filter(|&&answer| answer == Answer::Played).count()
    }

    /// For a smaller game with the same needs, in which Adam has no plan for the answers left out.
    ///
    /// An answer is useless if another one dominates it. Eve can give that other one and follow the
    /// run that she would have made, since she sees her own moves. So the needs of the whole game
    /// also solve the equations of this one, and fewer answers cannot make them lower.
    ///
    /// In a contract the run that follows must also face no more inputs and no more critical moments
    /// than the other, and stay safe. That holds if the input alone judges it and every live run
    /// can count as a rival, since leads then speak of all inputs. Otherwise no answer is dropped.
    pub fn useful(referee: &Referee, domain: &Domain, leads: &Leads) -> Self {
        let arena = referee.arena();
        let mut answers = Self {
            of_edge: IdVec::filled(Answer::LeftOut, arena.edge_count()),
            representatives: arena.vertices().collect(),
        };
        let run = |edge: EdgeId| (arena.edge(edge).to, leads.weights[arena.edge(edge).weight]);
        let can_follow = is_judged_by_the_input(referee.model())
            && arena.vertices().all(|state| referee.can_count(state) || !referee.is_live(state));
        let dominates = |edge, other| can_follow && leads.dominates(run(edge), run(other));
        let mut by_answers = FxHashMap::default();
        for middle in arena.vertices().filter(|&state| arena.owner(state) == Player::Eve) {
            let mut kept = Vec::new();
            for edge in arena.edge_ids(middle).filter(|&edge| domain.safe[edge]) {
                if !kept.iter().any(|&other| dominates(other, edge)) {
                    kept.retain(|&other| !dominates(edge, other));
                    kept.push(edge);
                }
            }
            for &edge in &kept {
                answers.of_edge[edge] = Answer::Played;
            }
            let effect = |&edge: &EdgeId| {
                let Edge { label, weight, to } = arena.edge(edge);
                (label, weight, to)
            };
            answers.representatives[middle] =
                *by_answers.entry(kept.iter().map(effect).collect::<Vec<_>>()).or_insert(middle);
        }
        answers
    }
}
