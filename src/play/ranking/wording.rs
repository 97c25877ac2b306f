//! The outcome of a move, in the cells of a list and in a sentence.

use super::{Criterion, Prospect, Rounds};
use crate::model::number::{compact, with_decimal};
use crate::model::rules::{Breach, NoTransition};
use crate::model::text::counted;
use crate::model::{Extended, Player, Quantity, Rejection};
use crate::play::Scale;
use crate::referee::{Ending, Referee};
use crate::synth::Optimum;

/// Such as `loses in 3`, for the player who makes the move.
pub fn outcome(referee: &Referee, prospect: &Prospect, mover: Player) -> String {
    let Some(winner) = prospect.winner else { return "unknown".to_owned() };
    let verb = if winner == mover { "wins" } else { "loses" };
    match (&prospect.ending, rounds_told(referee, prospect)) {
        (Some(Ending::Rejected(rejection)), _) if winner != mover => failure(referee, *rejection),
        (Some(Ending::LeftDomain), _) if prospect.dropout.is_some_and(|it| it.is_forbidden) => {
            "forbidden".to_owned()
        }
        (Some(Ending::LeftDomain), _) => "drops out".to_owned(),
        (Some(Ending::NoInputAllowed), _) => "no input left".to_owned(),
        (Some(_), _) => format!("{verb} now"),
        (None, Some(Rounds::Exactly(rounds))) => format!("{verb} in {rounds}"),
        (None, Some(Rounds::MoreThan(rounds @ 1..))) => format!("{verb} in >{rounds}"),
        (None, _) if winner == mover => "keeps win".to_owned(),
        (None, _) => verb.to_owned(),
    }
}

/// Under `rate` a lost play need not end, so rounds that are not exact would mislead.
fn rounds_told(referee: &Referee, prospect: &Prospect) -> Option<Rounds> {
    let must_end = !referee.has_rate();
    prospect.rounds.filter(|rounds| must_end || matches!(rounds, Rounds::Exactly(_)))
}

/// An answer that loses at once, in a word or two.
fn failure(referee: &Referee, rejection: Rejection) -> String {
    let model = referee.model();
    match rejection {
        Rejection::Broken(state) => {
            let broken = model.rules.as_ref().map(|rules| rules.broken_guarantees(state));
            match broken.unwrap_or_default().first() {
                Some(Breach { name: Some(name), .. }) => format!("breaks {name}"),
                Some(Breach { line, .. }) => format!("breaks line {line}"),
                None => "breaks a guarantee".to_owned(),
            }
        }
        Rejection::NoTransition { from, label } if model.kind.is_contract() => {
            match model.rules.as_ref().and_then(|rules| rules.why_no_transition(from, label)) {
                Some(NoTransition::FalseGuards(_)) => "barred".to_owned(),
                Some(_) | None => "no rule".to_owned(),
            }
        }
        Rejection::NoTransition { .. } | Rejection::NotFinal(_) => "rejected".to_owned(),
    }
}

/// The number of the bound that Eve can still keep, what she has to spare, or the credit that she
/// needs. `has_unit` adds a word to the last two.
pub fn figure(prospect: &Prospect, has_unit: bool) -> Option<String> {
    if let Some(credit) = &prospect.credit {
        return Some(format!("{}{}", if has_unit { "credit " } else { "" }, compact(credit)));
    }
    if let Some(Extended::Finite(spare)) = &prospect.spare {
        let unit = if has_unit { " spare" } else { "" };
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

/// Why the move is rejected at once, or drops out of the domain for good, if it does.
pub fn rejection(referee: &Referee, prospect: &Prospect) -> Option<String> {
    let rejection = match prospect.ending {
        Some(Ending::Rejected(rejection)) => rejection,
        Some(Ending::LeftDomain) => prospect.dropout?.rejection?,
        Some(_) | None => return None,
    };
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
    match (&prospect.ending, prospect.dropout) {
        (Some(Ending::Rejected(rejection)), _) if mover == Player::Eve => {
            let model = referee.model();
            let verb = if model.kind.is_contract() { "loses" } else { "is rejected" };
            return Some(format!("{verb} at once: {}", rejection.reason(model)));
        }
        (Some(Ending::NoInputAllowed), _) => {
            return Some("wins only by default: the assumptions then leave Adam no input".into());
        }
        (Some(_), Some(dropout)) if dropout.is_forbidden => {
            return Some(dropout.explained(referee, "leaves the domain"));
        }
        (Some(_), Some(dropout)) => {
            let clause = "drops out of the domain, as no outputs can serve it";
            return Some(dropout.explained(referee, clause));
        }
        (None | Some(_), None) | (None, Some(_)) => {}
    }
    let is_won = prospect.winner? == mover;
    let verb = if is_won { "wins" } else { "loses" };
    let mut text = match (&prospect.ending, rounds_told(referee, prospect)) {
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
        Some(Criterion::MostCredit) => " (★ most credit)",
        None => "",
    };
    if let Some(dropout) = prospect.dropout {
        text += &dropout.explained(referee, ". It leaves the domain for now, so Eve is not judged");
    }
    Some(text)
}

fn what_is_left(referee: &Referee, prospect: &Prospect) -> Option<String> {
    if let Some(credit) = &prospect.credit {
        return Some(format!("Eve then needs a credit of {}", with_decimal(credit)));
    }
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
