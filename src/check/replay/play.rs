//! Judges the end of one play, in a model of any kind.

use dashu_int::UBig;

use super::arithmetic::Arithmetic;
use super::best::best_total;
use super::demand::Demand;
use super::path::{Followed, follow};
use crate::model::{Budget, Folded, Number, Player, Problem, Rejection, Stop};

/// What the definitions say of a list of moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Replayed {
    Legal(PlayEnd),
    /// The first move that the rules do not allow. In a game, with imperfect information or not,
    /// that is the first that is no edge of the path named so far. A contract allows no input
    /// that its assumptions rule out, and no move once Eve has lost.
    Illegal {
        moves_before: UBig,
        name: String,
    },
}

/// How things stand after the last move. Earlier moments are not judged.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlayEnd {
    /// The value of exactly this path. `None` if Eve's run had no transition for some letter.
    pub value: Option<Number>,
    /// Whether the objective must hold now. With words: the round is over, and the input is in the
    /// domain. In a game: the path ends on a critical vertex. In a contract: Eve's run ends in a
    /// critical state, or has failed.
    pub is_critical: bool,
    /// Whether the path itself ends on a final state or a critical vertex.
    pub is_accepted: bool,
    /// With words, why the pair is not accepted if `is_critical`.
    pub rejection: Option<Rejection>,
    /// With words, the best value of the input if `is_critical`. In a contract, only if `is_accepted`
    /// and the objective has rivals.
    pub best: Option<Number>,
    /// Whether the objective must hold now, and does not.
    pub is_violated: bool,
}

/// Plays the moves of both players, in the order in which a trace lists them.
pub fn replay(
    problem: &Problem,
    moves: &Folded<String>,
    budget: &Budget,
) -> Result<Replayed, Stop> {
    let Problem { model, goal } = problem;
    let (end, weights, stuck) = match follow(model, moves, budget)? {
        Followed::Legal { end, weights, stuck } => (end, weights, stuck),
        Followed::Illegal { moves_before, name } => {
            return Ok(Replayed::Illegal { moves_before, name });
        }
    };
    let arithmetic = Arithmetic::new(model, &goal.measure);
    let own = if end.is_some() { Some(arithmetic.total(&weights, budget)?) } else { None };
    let is_accepted = end.is_some_and(|end| model.arena.is_critical(end));
    let is_contract = model.kind.is_contract();
    let needs_best = if is_contract {
        is_accepted && goal.objective.has_rivals()
    } else {
        model.has_words() && moves.len() % 2u8 == 0
    };
    let best =
        if needs_best { best_total(model, &arithmetic, &inputs(moves), budget)? } else { None };
    let rejection = if is_contract {
        // After an input that no rule answers, Eve loses only with her output.
        let is_broken =
            |&end: &_| model.arena.is_fatal(end) && model.arena.owner(end) == Player::Adam;
        stuck.or(end.filter(is_broken).map(Rejection::Broken))
    } else if best.is_some() && !is_accepted {
        stuck.or(end.map(Rejection::NotFinal))
    } else {
        None
    };
    let is_critical = if model.has_words() && !is_contract {
        best.is_some()
    } else {
        is_accepted || rejection.is_some()
    };
    let is_worth_enough = own.as_ref().is_some_and(|own| {
        let best = best.as_ref().unwrap_or(own);
        Demand::of(&goal.objective).is_met(&arithmetic, &own.total, &best.total, &own.span)
    });
    Ok(Replayed::Legal(PlayEnd {
        value: own.map(|own| arithmetic.number(&own)),
        is_critical,
        is_accepted,
        rejection,
        best: best.map(|best| arithmetic.number(&best)),
        is_violated: is_critical && !(is_accepted && is_worth_enough),
    }))
}

/// Every other move, from the first. A block may begin or end in the middle of a round.
fn inputs(moves: &Folded<String>) -> Folded<String> {
    let mut inputs = Folded::default();
    // 1 if the next block begins with an output, and otherwise 0.
    let mut offset = 0;
    for (block, times) in &moves.blocks {
        let of_laps = |laps: usize| -> Vec<String> {
            std::iter::repeat_n(block, laps).flatten().skip(offset).step_by(2).cloned().collect()
        };
        if block.len() % 2 == 0 {
            inputs.push(&of_laps(1), times.clone());
            continue;
        }
        inputs.push(&of_laps(2), times / 2u8);
        if times % 2u8 == 1 {
            inputs.push(&of_laps(1), UBig::ONE);
            offset = 1 - offset;
        }
    }
    inputs
}
