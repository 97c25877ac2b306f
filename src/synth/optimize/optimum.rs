//! What a search for the tightest bound has proved.

use crate::model::{Number, Objective, Player, Problem, Quantity, Stop};

/// The tightest bound that Eve can keep, or what is known of it.
#[derive(Clone, Debug)]
#[cfg_attr(test, derive(PartialEq, Eq))]
pub enum Optimum {
    /// This is realizable, and no tighter number is.
    Exact(Objective),
    /// Eve keeps every bound, because she need never face a critical moment.
    Unbounded,
    /// She keeps none.
    NoBound,
    /// The search stopped between a bound that is proved realizable and one that is refuted.
    Open { kept: Option<Objective>, lost: Option<Objective>, stop: Stop },
}

impl Optimum {
    /// The tightest objective that is proved realizable.
    pub fn kept(&self) -> Option<&Objective> {
        match self {
            Self::Exact(kept) => Some(kept),
            Self::Open { kept, .. } => kept.as_ref(),
            Self::Unbounded | Self::NoBound => None,
        }
    }

    /// Like [`Optimum::kept`], and some bound on `quantity` if Eve keeps every one.
    pub fn kept_or_any(&self, problem: &Problem, quantity: Quantity) -> Option<Objective> {
        match self {
            Self::Unbounded => Some(problem.objective_with_room(quantity, &Number::ONE)),
            Self::Exact(_) | Self::NoBound | Self::Open { .. } => self.kept().cloned(),
        }
    }

    /// If the search stopped: the loosest objective that is proved unrealizable.
    pub fn lost(&self) -> Option<&Objective> {
        match self {
            Self::Open { lost, .. } => lost.as_ref(),
            Self::Exact(_) | Self::Unbounded | Self::NoBound => None,
        }
    }

    /// Why the answer is not exact, if it is not.
    pub fn stop(&self) -> Option<Stop> {
        match self {
            Self::Open { stop, .. } => Some(*stop),
            Self::Exact(_) | Self::Unbounded | Self::NoBound => None,
        }
    }

    /// Who wins under `stated`, if that follows. It must bound the same quantity, and a ratio must
    /// have the same constant.
    pub fn winner_of(&self, stated: &Objective) -> Option<Player> {
        // Of two bounds with the same number, the strict one is the harder.
        let ease = |bound: &Objective| (bound.room(), !bound.is_strict());
        if self.kept().is_some_and(|kept| ease(stated) >= ease(kept)) {
            return Some(Player::Eve);
        }
        match self {
            Self::Unbounded => Some(Player::Eve),
            Self::NoBound => Some(Player::Adam),
            // Whether the strict bound is kept too may have been left open.
            Self::Exact(kept) if stated.room() < kept.room() => Some(Player::Adam),
            Self::Open { lost: Some(lost), .. } if ease(stated) <= ease(lost) => Some(Player::Adam),
            Self::Exact(_) | Self::Open { .. } => None,
        }
    }

    /// What is proved, as a clause.
    pub fn describe(&self) -> String {
        match self {
            Self::Exact(kept) => format!("{kept} is the tightest bound"),
            Self::Unbounded => "Eve keeps every bound".to_owned(),
            Self::NoBound => "Eve keeps no bound at all".to_owned(),
            Self::Open { kept, lost, .. } => match (kept, lost) {
                (Some(kept), Some(lost)) => format!("{kept} is realizable, and {lost} is not"),
                (Some(kept), None) => format!("{kept} is realizable"),
                (None, Some(lost)) => {
                    format!("{lost} is not realizable, and no bound is known that is")
                }
                (None, None) => "no bound is known".to_owned(),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::scalar;

    #[test]
    fn bounds_settle_only_what_follows_from_them() {
        let read = |text| scalar::objective(text, scalar::number).unwrap();
        let (kept, lost) = (Some(read("regret <= 4")), Some(read("regret <= 2")));
        let open = Optimum::Open { kept, lost, stop: Stop::Time };
        let (exact, limit) =
            (Optimum::Exact(read("value >= 1")), Optimum::Exact(read("value > 1")));
        let (eve, adam) = (Some(Player::Eve), Some(Player::Adam));
        let cases = [
            (&open, "regret <= 4", eve),
            (&open, "regret < 4", None),
            (&open, "regret <= 3", None),
            (&open, "regret <= 2", adam),
            (&open, "best", adam),
            (&exact, "value > 0", eve),
            (&exact, "value > 1", None),
            (&exact, "value >= 2", adam),
            (&limit, "value > 1", eve),
            (&Optimum::NoBound, "value >= -100", adam),
            (&Optimum::Unbounded, "value >= 100", eve),
        ];
        for (optimum, stated, winner) in cases {
            assert_eq!(optimum.winner_of(&read(stated)), winner, "{optimum:?}, {stated}");
        }
    }
}
