//! Jumps over the laps of a loop that leaves Eve worse off each time round.

use super::adam::Adam;
use crate::model::{Budget, LabelId, Player, Stop};
use crate::referee::Position;
use crate::solve::bound::gallop;

/// The position after `lap`, if the play does not end in it, Adam would make its moves, and it
/// leaves Eve worse off.
fn go_round(
    adam: &mut Adam,
    from: &Position,
    lap: &[LabelId],
    budget: &Budget,
) -> Result<Option<Position>, Stop> {
    let referee = adam.solution.referee.clone();
    let mut position = from.clone();
    for &label in lap {
        budget.check()?;
        let is_played = match position.turn {
            Player::Adam => adam.attack(&position, budget)? == Some(label),
            Player::Eve => referee.moves(&position).contains(&label),
        };
        if !is_played {
            return Ok(None);
        }
        position = referee.after(&position, label);
        if referee.ending(&position).is_some() {
            return Ok(None);
        }
    }
    let is_worse = referee.situation(&position).is_worse_than(&referee.situation(from));
    Ok(is_worse.then_some(position))
}

/// How many more times Adam goes round `lap`, which led from `before` to `after`, and where that
/// leaves the play.
pub fn repeat(
    adam: &mut Adam,
    [before, after]: [&Position; 2],
    lap: &[LabelId],
    budget: &Budget,
) -> Result<(u64, Position), Stop> {
    if adam.solution.referee.rule.growth.is_some() {
        // With a discount the slack falls geometrically, so the laps are few enough to play.
        let (mut laps, mut position) = (0, after.clone());
        while let Some(next) = go_round(adam, &position, lap, budget)? {
            (laps, position) = (laps + 1, next);
        }
        return Ok((laps, position));
    }
    // Each total is a maximum of linear functions of the laps. If it is on the line at the first
    // laps and at a later one, it is on it in between.
    let mut fits = |laps: u64| -> Result<bool, Stop> {
        let ends = (after.extrapolated(before, laps - 1), after.extrapolated(before, laps));
        let (Some(from), Some(to)) = ends else { return Ok(false) };
        Ok(go_round(adam, &from, lap, budget)? == Some(to))
    };
    let good = gallop(|&laps| Ok(laps > 0 && !fits(laps)?))? - 1;
    Ok((good, after.extrapolated(before, good).unwrap_or_else(|| after.clone())))
}
