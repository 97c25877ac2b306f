//! Has `check` confirm that a play is lost for Eve, before it is shown.

use crate::check::{self, PlayEnd, Replayed};
use crate::explain::limits::MOST_UNFOLDED_MOVES;
use crate::model::{Budget, Folded, Problem, Stop};
use crate::referee::{Ending, Position, Referee, Run};

/// A play at whose end the objective fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    /// The moves of both players. In a hidden game they are the path that really fails.
    pub moves: Folded<String>,
    pub end: PlayEnd,
    /// How it fails, with the numbers of `end`.
    pub ending: Ending,
}

impl Loss {
    fn new(problem: &Problem, moves: Folded<String>, end: PlayEnd) -> Option<Self> {
        let objective = &problem.goal.objective;
        let ending = match end.rejection {
            Some(rejection) => Ending::Rejected(rejection),
            None => {
                let value = end.value.clone()?;
                let best = if objective.has_rivals() { end.best.clone() } else { None };
                let needed = objective.required(best.as_ref().unwrap_or(&value))?;
                Ending::Violated { value, best, needed }
            }
        };
        Some(Self { moves, end, ending })
    }
}

/// The loss at the end of `moves`. `None` if they are too many to confirm.
///
/// # Panics
/// In debug builds, if the play is not lost: the search that proposed it is then wrong.
pub fn confirmed_loss(
    referee: &Referee,
    moves: &Folded<String>,
    budget: &Budget,
) -> Result<Option<Loss>, Stop> {
    let problem = &referee.problem;
    let mut moves = moves.clone();
    let is_hidden = referee.model().observations().is_some();
    if is_hidden && let Some(path) = failing_path(referee, &moves) {
        moves = path;
    }
    let end = match check::replay(problem, &moves, budget) {
        Ok(Replayed::Legal(end)) if end.is_violated => end,
        Ok(other) => {
            debug_assert!(is_hidden, "{moves:?} is no loss: {other:?}");
            return Ok(None);
        }
        Err(Stop::Size) => return Ok(None),
        Err(stop) => return Err(stop),
    };
    Ok(Loss::new(problem, moves, end))
}

/// The loss at the end of `moves`, a play of words that need not be lost.
pub fn loss_if_any(
    problem: &Problem,
    moves: Folded<String>,
    budget: &Budget,
) -> Result<Option<Loss>, Stop> {
    Ok(match check::replay(problem, &moves, budget)? {
        Replayed::Legal(end) if end.is_violated => Loss::new(problem, moves, end),
        Replayed::Legal(_) | Replayed::Illegal { .. } => None,
    })
}

/// In a hidden game: the worst path among those that look like `moves` to Eve. It is found from its
/// end, since each path in a position extends one in the position before.
pub fn failing_path(referee: &Referee, moves: &Folded<String>) -> Option<Folded<String>> {
    let mut positions = vec![referee.start()];
    for name in moves.unfolded(MOST_UNFOLDED_MOVES)? {
        let last = positions.last()?;
        positions.push(referee.after(last, referee.find_move(last, name)?));
    }
    let mut run = referee.decisive_run(positions.last()?)?;
    let mut names = Vec::new();
    for pair in positions.windows(2).rev() {
        let (earlier, name) = step_to(referee, &pair[0], &pair[1], run)?;
        names.push(name);
        run = earlier;
    }
    names.reverse();
    // Folding whole rounds keeps them apart where an action and a vertex share a name.
    let rounds: Vec<_> = names.chunks(referee.model().kind.moves_per_round()).collect();
    Some(Folded::from_items(&rounds).flat_map(|round| round.to_vec()))
}

/// The path of `before` that `run`, a path of `after`, extends, and the move that does so.
fn step_to<'a>(
    referee: &Referee,
    before: &'a Position,
    after: &Position,
    run: &Run,
) -> Option<(&'a Run, String)> {
    let arena = referee.arena();
    for earlier in before.other_runs() {
        for edge in arena.edge_ids(earlier.at) {
            if earlier.along(arena, edge, &after.clock) == *run {
                return Some((earlier, referee.model().edge_name(earlier.at, edge).into_owned()));
            }
        }
    }
    None
}
