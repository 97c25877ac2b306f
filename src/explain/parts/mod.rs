//! Works out the parts of an explanation in turn, the most useful first.

mod explainer;
mod loss;
mod repairs;
mod win;

use super::explanation::{Explanation, Settled};
use super::repair::Origin;
use crate::model::{Budget, Player, Stop};
use crate::synth::Solution;
use explainer::Explainer;

/// Explains the verdict of `solution`. `origin` is what its problem was loaded from; without it,
/// nothing speaks of parameters or edits. `show` is given the explanation before each part starts.
/// It fails only if the verdict itself is not found, or the work is cancelled.
pub fn explain(
    solution: &mut Solution,
    origin: Option<&Origin>,
    budget: &Budget,
    show: &mut dyn FnMut(&Explanation),
) -> Result<Explanation, Stop> {
    let winner = solution.quick_winner(budget)?;
    let avoids_the_game = solution.is_on_shortcut();
    let mut explainer = Explainer { found: Explanation::default(), budget, show, avoids_the_game };
    match winner {
        Player::Eve => explainer.explain_win(solution, origin)?,
        Player::Adam => explainer.explain_loss(solution, origin)?,
    }
    Ok(Explanation { running: None, settled: Settled::All, ..explainer.found })
}
