//! Short fractions in place of long ones, where a bound is not exact anyway.
//!
//! Eve keeps every bound that is looser than one she keeps, and none that is tighter than one she
//! loses. So a proved bound may be moved outwards, and stays proved.

use crate::model::number::{abs, bit_size};
use crate::model::{Number, Objective};

/// A fraction of more bits than this, some seven digits in all, is no use to a reader.
const READABLE_BITS: usize = 24;
/// A bound that is not exact may be moved by one in this many parts, to make it short.
const ROUNDING_PARTS: u32 = 1000;

/// The objective itself if its bound is short, or else the simplest one that is slightly looser.
pub fn simplest_looser(objective: &Objective) -> Objective {
    moved(objective, &Number::ONE)
}

/// Like [`simplest_looser`], in the other direction.
pub fn simplest_tighter(objective: &Objective) -> Objective {
    moved(objective, &-Number::ONE)
}

fn moved(objective: &Objective, direction: &Number) -> Objective {
    let Some(room) = objective.room() else { return objective.clone() };
    if room.is_int() || bit_size(&room) <= READABLE_BITS {
        return objective.clone();
    }
    let part = Number::ONE / Number::from(ROUNDING_PARTS);
    let leeway = abs(&room).max(part.clone()) * part * direction;
    let end = &room + leeway;
    let simplest = Number::simplest_in(room.clone().min(end.clone()), room.max(end));
    if !objective.allows_room(&simplest) {
        return objective.clone();
    }
    objective.with_numbers(simplest, objective.additive_part(), false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_bound_moves_outwards_and_a_short_one_stays() {
        let value = |bound: Number| Objective::Value { bound, strict: true };
        let near_a_third = Number::ONE / Number::from(3) + Number::ONE / Number::from(10).pow(39);
        assert_eq!(simplest_looser(&value(near_a_third.clone())).to_string(), "value >= 1/3");
        assert_eq!(simplest_tighter(&value(near_a_third)).to_string(), "value >= 334/1001");
        assert_eq!(
            simplest_looser(&value("-39/32".parse().unwrap())).to_string(),
            "value > -39/32"
        );
    }
}
