//! A poor input, as `check` has confirmed it.

use crate::check;
use crate::explain::plays::confirmed_loss;
use crate::explain::story::{Outputs, Story};
use crate::model::{Budget, Folded, LabelId, Lasso, Number, Stop};
use crate::referee::Referee;

/// The prefix of `lasso`, then its cycle any number of times, and then `exit`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RepeatedInput {
    pub lasso: Lasso<LabelId>,
    pub exit: Vec<LabelId>,
}

/// An input of the domain whose best value misses the objective.
#[derive(Clone, Debug)]
pub struct PoorInput {
    pub input: Folded<String>,
    pub best: Number,
    /// A loop that is too poor in the long run. The story's lap is the best run on it.
    pub repeated: Option<RepeatedInput>,
    pub story: Story,
}

/// `input` with its best play, if it is too poor.
pub fn confirmed(
    referee: &Referee,
    input: Folded<String>,
    budget: &Budget,
) -> Result<Option<PoorInput>, Stop> {
    let (model, goal) = (referee.model(), &referee.problem.goal);
    let Some(hindsight) = check::hindsight(model, &goal.measure, &input, budget)? else {
        return Ok(None);
    };
    if goal.objective.accepts(&hindsight.best, &hindsight.best) {
        return Ok(None);
    }
    let mut loss = None;
    if let Some(outputs) = &hindsight.outputs {
        let rounds = input.items().zip(outputs.items());
        let rounds: Vec<_> = rounds.map(|(input, output)| [input, output]).collect();
        let moves = Folded::from_items(&rounds).flat_map(|round| round.map(String::clone));
        loss = confirmed_loss(referee, &moves, budget)?;
    }
    let story = Story::new(None, loss, Outputs::WithHindsight);
    Ok(Some(PoorInput { input, best: hindsight.best, repeated: None, story }))
}
