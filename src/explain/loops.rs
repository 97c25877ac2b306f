//! Loops that leave Eve worse off each time round, and jumps over their repetitions.

use crate::model::{Budget, LabelId, Number, Player, Stop};
use crate::play::Machine;
use crate::referee::{Position, Referee, Situation};

/// The position after `cycle`, if the play does not end in it and Adam would make its moves.
fn go_round(
    machine: &mut Machine,
    from: &Position,
    cycle: &[LabelId],
    budget: &Budget,
) -> Result<Option<Position>, Stop> {
    let referee = machine.solution.referee.clone();
    let mut position = from.clone();
    for &label in cycle {
        budget.check()?;
        if position.turn == Player::Adam && machine.best_attack(&position, budget)? != Some(label) {
            return Ok(None);
        }
        position = referee.after(&position, label);
        if referee.ending(&position).is_some() {
            return Ok(None);
        }
    }
    Ok(Some(position)
        .filter(|position| referee.situation(position).is_worse_than(&referee.situation(from))))
}

/// How many more times Adam goes round `cycle`, which led from `before` to `after`, and where
/// that leaves the play.
pub fn repeat(
    machine: &mut Machine,
    [before, after]: [&Position; 2],
    cycle: &[LabelId],
    budget: &Budget,
) -> Result<(u64, Position), Stop> {
    if machine.solution.referee.rule.growth.is_some() {
        // With a discount the slack falls geometrically, so the turns are few enough to play.
        let (mut turns, mut position) = (0, after.clone());
        while let Some(next) = go_round(machine, &position, cycle, budget)? {
            (turns, position) = (turns + 1, next);
        }
        return Ok((turns, position));
    }
    // Each total is a maximum of linear functions of the turns. If it is on the line at the first
    // turns and at a later one, it is on it in between.
    let mut fits = |turns: u64| -> Result<bool, Stop> {
        let Some((from, to)) =
            after.extrapolated(before, turns - 1).zip(after.extrapolated(before, turns))
        else {
            return Ok(false);
        };
        Ok(go_round(machine, &from, cycle, budget)? == Some(to))
    };
    let (mut good, mut bad) = (0, 1);
    while fits(bad)? {
        (good, bad) = (bad, 2 * bad);
    }
    while good + 1 < bad {
        let middle = good + (bad - good) / 2;
        *(if fits(middle)? { &mut good } else { &mut bad }) = middle;
    }
    Ok((good, after.extrapolated(before, good).unwrap_or_else(|| after.clone())))
}

/// A loop that the machine plays against itself.
pub struct Lasso {
    pub stem: Vec<(Player, String)>,
    pub cycle: Vec<(Player, String)>,
    /// How much slack one turn costs Eve.
    pub loss: Number,
}

/// The first loop of the machine's play from `start` in which Eve's least slack falls.
pub fn find(
    machine: &mut Machine,
    start: Position,
    budget: &Budget,
) -> Result<Option<Lasso>, Stop> {
    const MOST_MOVES: usize = 2000;
    let referee: &Referee = &machine.solution.referee.clone();
    let mut visits = rustc_hash::FxHashMap::<_, (usize, Number)>::default();
    let (mut position, mut moves) = (start, Vec::new());
    while moves.len() < MOST_MOVES && referee.ending(&position).is_none() {
        budget.check()?;
        let Situation { at, slacks, .. } = referee.situation(&position);
        let (states, slacks): (Vec<_>, Vec<_>) = slacks.into_iter().unzip();
        let least = slacks.into_iter().min().unwrap_or_default();
        if let Some((first, earlier)) = visits
            .insert((at, states), (moves.len(), least.clone()))
            .filter(|(_, earlier)| least < *earlier)
        {
            let cycle = moves.split_off(first);
            return Ok(Some(Lasso { stem: moves, cycle, loss: earlier - least }));
        }
        let Some(choice) = machine.choose(&[], &position, budget)? else { break };
        moves.push((position.turn, referee.move_name(&position, choice.label).into_owned()));
        position = referee.after(&position, choice.label);
    }
    Ok(None)
}
