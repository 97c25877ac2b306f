//! Follows the one path that a list of moves names.
//!
//! Where the token is after a block of moves depends only on where it was before. So a repeated
//! block leads into a cycle of laps, which is walked once and then counted.

use dashu_int::UBig;
use rustc_hash::{FxHashMap, FxHashSet};

use super::work;
use crate::check::limits::UNFOLDING_WORK;
use crate::model::{
    Budget, EdgeId, Folded, LabelId, Model, Player, Rejection, Stop, VertexId, WeightId,
};

/// Where a list of moves leads.
pub enum Followed {
    Legal {
        /// `None` if Eve's run had no transition for some letter.
        end: Option<VertexId>,
        /// The weight of each step that the path took.
        weights: Folded<WeightId>,
        /// Where Eve's run ended, if `end` is `None`.
        stuck: Option<Rejection>,
    },
    /// The first move that the rules do not allow.
    Illegal { moves_before: UBig, name: String },
}

/// Follows the moves of both players from the initial vertex.
pub fn follow(model: &Model, moves: &Folded<String>, budget: &Budget) -> Result<Followed, Stop> {
    let mut walker = Walker {
        model,
        labels: model.labels.lookup(),
        inputs: model.inputs.iter().copied().collect(),
        outputs: model.outputs.iter().copied().collect(),
        token: Token { at: Some(model.initial), turn: model.arena.owner(model.initial) },
        weights: Folded::default(),
        stuck: None,
        budget: budget.with_work(UNFOLDING_WORK, Stop::Size),
    };
    let mut moves_before = UBig::ZERO;
    for (block, times) in &moves.blocks {
        if let Some(illegal) = walker.repeat(block, times)? {
            let name = block[illegal % block.len()].clone();
            return Ok(Followed::Illegal { moves_before: moves_before + illegal, name });
        }
        moves_before += times * block.len();
    }
    Ok(Followed::Legal { end: walker.token.at, weights: walker.weights, stuck: walker.stuck })
}

/// All that the next move depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Token {
    at: Option<VertexId>,
    turn: Player,
}

struct Walker<'a> {
    model: &'a Model,
    labels: FxHashMap<&'a str, LabelId>,
    inputs: FxHashSet<LabelId>,
    outputs: FxHashSet<LabelId>,
    token: Token,
    weights: Folded<WeightId>,
    stuck: Option<Rejection>,
    budget: Budget,
}

impl Walker<'_> {
    /// Makes the moves of `block`, `times` times. If one is illegal, returns how many came before.
    fn repeat(&mut self, block: &[String], times: &UBig) -> Result<Option<usize>, Stop> {
        let mut weights = Vec::new();
        // The token at the start of each lap, and the number of weights by then.
        let mut laps: Vec<(Token, usize)> = Vec::new();
        let mut lap_from = FxHashMap::default();
        while UBig::from(laps.len()) < *times {
            if let Some(first) = lap_from.insert(self.token, laps.len()) {
                let (period, cycle_start) = (laps.len() - first, laps[first].1);
                let laps_left = times - first;
                let (end, rest_end) = laps[first + &laps_left % period];
                self.weights.push(&weights[..cycle_start], UBig::ONE);
                self.weights.push(&weights[cycle_start..], laps_left / period);
                self.weights.push(&weights[cycle_start..rest_end], UBig::ONE);
                self.token = end;
                return Ok(None);
            }
            laps.push((self.token, weights.len()));
            for (index, name) in block.iter().enumerate() {
                work::additions(1, 0, &self.budget)?;
                if !self.make(name, &mut weights) {
                    return Ok(Some((laps.len() - 1) * block.len() + index));
                }
            }
            self.budget.check_memory(size_of_val(weights.as_slice()))?;
        }
        self.weights.push(&weights, UBig::ONE);
        Ok(None)
    }

    /// Makes one move, and notes its weight if it is a step. Returns whether it is legal.
    fn make(&mut self, name: &str, weights: &mut Vec<WeightId>) -> bool {
        let Token { at, turn } = self.token;
        if let Some(edge) = at.and_then(|at| self.edge_named(at, name)) {
            let edge = self.model.arena.edge(edge);
            if self.model.kind.is_timed(turn) {
                weights.push(edge.weight);
            }
            self.token = Token { at: Some(edge.to), turn: self.model.arena.owner(edge.to) };
            return true;
        }
        let is_legal = self.is_legal_without_edge(name);
        if let (Some(from), Some(&label)) = (at, self.labels.get(name)) {
            self.stuck = Some(Rejection::NoTransition { from, label });
        }
        self.token = Token { at: None, turn: turn.opponent() };
        is_legal
    }

    fn edge_named(&self, from: VertexId, name: &str) -> Option<EdgeId> {
        let (model, arena) = (self.model, &self.model.arena);
        if model.kind.turn_order().is_some() {
            return arena.edge_on(from, *self.labels.get(name)?);
        }
        // A game's edges are named after their targets, which rules most of them out cheaply.
        arena.edge_ids(from).find(|&edge| {
            name.starts_with(&model.vertices[arena.edge(edge).to])
                && model.edge_name(from, edge) == name
        })
    }

    /// Any letter may be said, even if it ends Eve's run. A transition must exist to be chosen, and
    /// a contract allows Adam only the inputs that have an edge, so none once Eve has lost.
    fn is_legal_without_edge(&self, name: &str) -> bool {
        let model = self.model;
        if !model.has_words() {
            return false;
        }
        let alphabet = match self.token.turn {
            Player::Adam if model.kind.is_contract() => return false,
            Player::Adam => &self.inputs,
            Player::Eve if model.kind.has_letters_for(Player::Eve) => &self.outputs,
            Player::Eve => {
                let has_no_choice = self.token.at.is_none_or(|at| model.arena.edges(at).is_empty());
                return has_no_choice && name == Model::STUCK;
            }
        };
        self.labels.get(name).is_some_and(|label| alphabet.contains(label))
    }
}
