//! The outcome of a move, in the cells of a list and in a sentence.

use super::{Criterion, Prospect, Rounds};
use crate::model::number::{compact, with_decimal};
use crate::model::text::counted;
use crate::model::{Extended, Player, Quantity};
use crate::play::Scale;
use crate::referee::{Ending, Referee};
use crate::synth::Optimum;

/// Such as `loses in 3`, for the player who makes the move.
pub fn outcome(prospect: &Prospect, mover: Player) -> String {
    let Some(winner) = prospect.winner else { return "unknown".to_owned() };
    let verb = if winner == mover { "wins" } else { "loses" };
    match (&prospect.ending, prospect.rounds) {
        (Some(Ending::Rejected(_)), _) if winner != mover => "rejected".to_owned(),
        (Some(_), _) => format!("{verb} now"),
        (None, Some(Rounds::Exactly(rounds))) => format!("{verb} in {rounds}"),
        (None, Some(Rounds::MoreThan(rounds @ 1..))) => format!("{verb} in >{rounds}"),
        (None, _) if winner == mover => "keeps win".to_owned(),
        (None, _) => verb.to_owned(),
    }
}

/// The number of the bound that Eve can still keep, or what she has to spare. `unit` follows the
/// latter.
pub fn figure(prospect: &Prospect, unit: &str) -> Option<String> {
    if let Some(Extended::Finite(spare)) = &prospect.spare {
        let when = prospect.nearest_in.map(|rounds| format!(" in {rounds}"));
        return Some(format!("{}{unit}{}", compact(spare), when.unwrap_or_default()));
    }
    match prospect.bound.as_ref()? {
        Optimum::Exact(kept) => Some(compact(&kept.figure()?)),
        Optimum::NoBound => Some("none".to_owned()),
        Optimum::Unbounded => Some("any".to_owned()),
        Optimum::Open { .. } => None,
    }
}

/// Why the move is rejected at once, if it is.
pub fn rejection(referee: &Referee, prospect: &Prospect) -> Option<String> {
    let Some(Ending::Rejected(rejection)) = &prospect.ending else { return None };
    Some(rejection.reason(referee.model()))
}

/// All that is known of a move, as what follows its name in a sentence. `criterion` is given if it is
/// one of the best.
pub fn predicate(
    referee: &Referee,
    prospect: &Prospect,
    mover: Player,
    criterion: Option<Criterion>,
) -> Option<String> {
    if mover == Player::Eve
        && let Some(why) = rejection(referee, prospect)
    {
        return Some(format!("is rejected at once: {why}"));
    }
    let is_won = prospect.winner? == mover;
    let verb = if is_won { "wins" } else { "loses" };
    let mut text = match (&prospect.ending, prospect.rounds) {
        (Some(_), _) => format!("{verb} at once"),
        (None, Some(Rounds::Exactly(rounds))) => format!("{verb} in {}", counted(rounds, "round")),
        (None, Some(Rounds::MoreThan(rounds @ 1..))) => {
            format!("{verb} in more than {}", counted(rounds, "round"))
        }
        (None, _) if is_won => "keeps the win".to_owned(),
        (None, _) => verb.to_owned(),
    };
    if prospect.is_idle {
        text += ", and the round can leave all as it is";
    } else if let Some(rest) = what_is_left(referee, prospect) {
        text += &format!("; {rest}");
    }
    text += match criterion {
        Some(Criterion::TightestBound) => " (★ best defence)",
        Some(Criterion::LongestPlay) => " (★ lasts longest)",
        Some(Criterion::NearestMiss) => " (★ nearest)",
        None => "",
    };
    Some(text)
}

fn what_is_left(referee: &Referee, prospect: &Prospect) -> Option<String> {
    match (&prospect.spare, &prospect.bound) {
        (Some(Extended::Finite(spare)), _) => {
            let gauge = Scale::of(referee).short_name();
            let when =
                prospect.nearest_in.map(|rounds| format!(" in {}", counted(rounds, "round")));
            let when = when.unwrap_or_default();
            Some(format!("at worst Eve's {gauge} has {} to spare{when}", with_decimal(spare)))
        }
        (Some(_), _) => Some("Eve need never be judged again".to_owned()),
        (None, Some(Optimum::Exact(kept))) => {
            let quantity = match kept.quantity()? {
                Quantity::Value => "value",
                Quantity::Rate => "rate",
                Quantity::Regret => "regret",
                Quantity::Ratio | Quantity::Competitive => "ratio",
            };
            // The number alone is the best: Eve may also keep the strict bound with it.
            Some(format!("the best {quantity} left is {}", with_decimal(&kept.figure()?)))
        }
        (None, Some(Optimum::NoBound)) => Some("Eve then keeps no bound".to_owned()),
        (None, Some(Optimum::Unbounded | Optimum::Open { .. }) | None) => None,
    }
}
