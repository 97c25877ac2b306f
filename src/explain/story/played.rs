//! Lets Adam's strategy play against an Eve who holds out, and makes a story of it.

use dashu_int::UBig;

use super::parts::{Outputs, Story};
use crate::explain::letters::inputs_of_lasso;
use crate::explain::limits::{MOST_PLAY_MOVES, MOST_UNFOLDED_MOVES};
use crate::explain::plays::{self, Adam, Eve};
use crate::model::{
    Budget, Folded, Kind, LabelId, Lasso, Model, Names, Observations, Player, Problem, Stop,
};
use crate::referee::{Position, Referee};
use crate::synth::Solution;

/// The story of a play of Adam's strategy. Eve follows `guide` if there is one. `solution` may lack
/// some input letters of `whole`, the problem that the story is about.
pub fn played(
    whole: &Problem,
    solution: &mut Solution,
    guide: Option<&mut Solution>,
    budget: &Budget,
) -> Result<Option<Story>, Stop> {
    let can_pump = solution.adam_can_pump();
    if can_pump && let Some(seeing) = seeing(&solution.referee.problem) {
        // He has the loop even if Eve sees the vertices, and then each play is a real path.
        return play(whole, &mut Solution::of(&seeing, budget)?, None, can_pump, budget);
    }
    play(whole, solution, guide, can_pump, budget)
}

/// A hidden game with observations that tell all vertices apart. `None` for other models.
pub fn seeing(problem: &Problem) -> Option<Problem> {
    let model = &problem.model;
    model.observations()?;
    let mut names = Names::default();
    let of = model.vertices.iter().map(|name| names.push(name)).collect();
    let kind = Kind::Hidden(Observations { names, of });
    Some(problem.with_model(Model { kind, ..Model::clone(model) }))
}

fn play(
    whole: &Problem,
    solution: &mut Solution,
    guide: Option<&mut Solution>,
    can_pump: bool,
    budget: &Budget,
) -> Result<Option<Story>, Stop> {
    let referee = solution.referee.clone();
    let mut eve = Eve { guide };
    let mut play = Play { referee: &referee, position: referee.start(), moves: Folded::default() };
    let (mut lap, mut laps) = (None, None);
    if can_pump {
        let mut adam = Adam::without_lookahead(solution);
        for repetition in plays::repetitions(&mut adam, &mut eve, budget)? {
            // The best rival may need a letter that only `whole` has, in order to be accepted.
            lap = plays::confirmed_lap(whole, &repetition, budget)?;
            if lap.is_some() {
                laps = play.go_round(solution, &repetition, budget)?;
                break;
            }
        }
    }
    let lapped = std::mem::take(&mut play.moves);
    let mut loss = None;
    if play.finish(&mut Adam::new(solution), &mut eve, budget)? {
        let mut moves = lapped;
        moves.append(&play.moves);
        loss = plays::confirmed_loss(&referee, &moves, budget)?;
        // In a hidden game the path that fails may only look like the one that was played.
        if loss.as_ref().is_some_and(|loss| !is_same_play(&loss.moves, &moves)) {
            laps = None;
        }
    }
    let laps_and_rest = laps.map(|laps| (laps, play.moves));
    let has_something = lap.is_some() || loss.is_some();
    Ok(has_something.then_some(Story { laps_and_rest, ..Story::new(lap, loss, Outputs::Played) }))
}

/// Plays that are too long to unfold count as the same only if they are folded alike.
fn is_same_play(first: &Folded<String>, second: &Folded<String>) -> bool {
    match first.unfolded(MOST_UNFOLDED_MOVES) {
        Some(moves) => Some(moves) == second.unfolded(MOST_UNFOLDED_MOVES),
        None => first == second,
    }
}

/// A play in progress.
struct Play<'a> {
    referee: &'a Referee,
    position: Position,
    moves: Folded<String>,
}

impl Play<'_> {
    fn has_ended(&self) -> bool {
        self.referee.ending(&self.position).is_some()
    }

    /// Makes the moves up to the end of the play, and returns their names.
    fn make(&mut self, labels: &[LabelId]) -> Vec<String> {
        let mut names = Vec::new();
        for &label in labels {
            if self.has_ended() {
                break;
            }
            names.push(self.referee.move_name(&self.position, label).into_owned());
            self.position = self.referee.after(&self.position, label);
        }
        self.moves.push(&names, 1u8.into());
        names
    }

    /// Plays the prefix, and then the lap for as long as Adam wants to. He still wins afterwards,
    /// since he made these moves against an Eve with a head start. Returns the number of
    /// laps, unless the play ends in the prefix or in the first.
    fn go_round(
        &mut self,
        solution: &mut Solution,
        repetition: &Lasso<LabelId>,
        budget: &Budget,
    ) -> Result<Option<UBig>, Stop> {
        self.make(&repetition.prefix);
        let (before, prefix) = (self.position.clone(), self.moves.clone());
        let names = self.make(&repetition.cycle);
        if self.has_ended() {
            return Ok(None);
        }
        let adam = &mut Adam::new(solution);
        let (laps, after) =
            plays::repeat(adam, [&before, &self.position], &repetition.cycle, budget)?;
        (self.position, self.moves) = (after, prefix);
        self.moves.push(&names, (laps + 1).into());
        Ok(Some((laps + 1).into()))
    }

    /// Whether Adam wins within the limit on moves.
    fn finish(&mut self, adam: &mut Adam, eve: &mut Eve, budget: &Budget) -> Result<bool, Stop> {
        for _ in 0..MOST_PLAY_MOVES {
            budget.check()?;
            if let Some(ending) = self.referee.ending(&self.position) {
                return Ok(ending.winner() == Player::Adam);
            }
            let label = match self.position.turn {
                Player::Adam => adam.attack(&self.position, budget)?,
                Player::Eve => eve.defend(adam.solution, &self.position, budget)?,
            };
            let Some(label) = label else { break };
            self.make(&[label]);
        }
        Ok(false)
    }
}

/// The inputs of a play of Adam's strategy, and of the loops that he repeats in it. They only guide
/// a search, so nothing is confirmed.
pub fn adams_inputs(
    solution: &mut Solution,
    budget: &Budget,
) -> Result<(Vec<LabelId>, Vec<Lasso<LabelId>>), Stop> {
    let referee = solution.referee.clone();
    let can_pump = solution.adam_can_pump();
    let (mut adam, mut eve) = (Adam::without_lookahead(solution), Eve { guide: None });
    let mut loops = Vec::new();
    if can_pump {
        loops.extend(plays::repetitions(&mut adam, &mut eve, budget)?.iter().map(inputs_of_lasso));
    }
    let mut play = Play { referee: &referee, position: referee.start(), moves: Folded::default() };
    play.finish(&mut adam, &mut eve, budget)?;
    let labels = referee.model().labels.lookup();
    let word = play.moves.items().step_by(2).map(|name| labels[name.as_str()]).collect();
    Ok((word, loops))
}
