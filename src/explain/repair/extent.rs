//! How much a repair changes, to put the mildest first.

use super::change::{Change, Repair};
use crate::explain::core::AdamMove;
use crate::model::number::abs;
use crate::model::{Model, Number, Problem};

/// The change as a share of what was there: of a number, or of Adam's moves. One that only reads the
/// file in another way counts as 0.
pub fn extent(repair: &Repair, before: &Problem) -> Number {
    let share = |change: Number, whole: &Number| abs(&change) / abs(whole).max(Number::ONE);
    let (model, arena) = (&before.model, &before.model.arena);
    match &repair.change {
        Change::Contract { .. } | Change::LongRun(_) => Number::ZERO,
        Change::Parameter { old, value, .. } => share(value - old, old),
        Change::Bound(objective) => {
            let [old, new] =
                [&before.goal.objective, objective].map(|it| it.room().unwrap_or_default());
            share(new - &old, &old)
        }
        Change::Weight { edge, weight, .. } => {
            share(weight - arena.weight(*edge), arena.weight(*edge))
        }
        Change::RuleWeight { rule, change } => {
            let is_own =
                |&edge: &_| model.rules.as_ref().and_then(|it| it.id_of(edge)) == Some(*rule);
            let edges = arena.all_edges().map(|(_, edge)| edge).filter(is_own);
            let heaviest = edges.map(|edge| abs(arena.weight(edge))).max();
            share(change.clone(), &heaviest.unwrap_or_default())
        }
        Change::Assume { ruled_out, moves, .. } => share((*ruled_out).into(), &(*moves).into()),
        Change::ForbidInput { .. } | Change::Forbid(_) => {
            let moves = |model: &Model| Number::from(AdamMove::all(model).count());
            share(moves(model) - moves(&repair.problem.model), &moves(model))
        }
    }
}
