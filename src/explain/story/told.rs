//! What a story holds, and its sentences.

use dashu_int::UBig;

use crate::explain::limits::{ANSWERS_TOLD, MOST_UNFOLDED_MOVES};
use crate::explain::plays::{Lap, Loss};
use crate::explain::wording::{self, amount};
use crate::model::number::brief;
use crate::model::text::{counted, listed};
use crate::model::{Folded, Measure, Model, Number, Problem, inputs_among};

/// At least one of `lap` and `loss` is given.
#[derive(Clone, Debug)]
pub struct Story {
    pub lap: Option<Lap>,
    pub loss: Option<Loss>,
    pub outputs: Outputs,
    /// If the loss begins with the lap's prefix and then some whole laps: how many, and the moves
    /// after them.
    pub course: Option<(UBig, Folded<String>)>,
}

/// What is known of Eve's moves in a story.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outputs {
    /// She holds out as well as she can, but nothing is claimed of them.
    Played,
    /// They are the best for the whole input.
    WithHindsight,
    /// They are the best of those that are accepted after every round.
    AlwaysAccepted,
}

impl Story {
    /// A play without a loop, of whose outputs nothing is claimed.
    pub fn of_loss(loss: Loss) -> Self {
        Self { lap: None, loss: Some(loss), outputs: Outputs::Played, course: None }
    }

    /// Adam's letters in the play that is lost. A game has none.
    pub fn input(&self, model: &Model) -> Option<Folded<String>> {
        let loss = self.loss.as_ref()?;
        model.has_words().then(|| inputs_of(&loss.moves))
    }

    /// Such as "Each lap of 8 rounds costs 39/2, where 16 is allowed."
    pub fn lap_sentence(&self, Problem { model, goal }: &Problem) -> Option<String> {
        let lap = self.lap.as_ref()?;
        let unit = if model.kind.turn_order().is_some() { "round" } else { "step" };
        let length = counted(lap.moves.len() / model.kind.moves_per_round(), unit);
        let mut text = format!("Each lap of {length} {}", amount(&lap.weight));
        if let Some(rivals) = &lap.rivals_weight {
            text +=
                &format!(", where the best run on these inputs {} in the long run", amount(rivals));
        } else if let (Measure::Avg, Some(bound)) = (&goal.measure, goal.objective.threshold()) {
            let due = bound * Number::from(lap.steps);
            if due <= Number::ZERO {
                text += &format!(", where {} is allowed", brief(&-due));
            } else {
                text += &format!(", where it must earn {}", brief(&due));
            }
        }
        Some(format!("{text}.{}", by_rule(model, lap)))
    }

    /// When the play of a story with a lap fails, and how.
    pub fn failure(&self, model: &Model) -> Option<String> {
        let (lap, loss) = (self.lap.as_ref()?, self.loss.as_ref()?);
        let when = match (&self.course, self.input(model)) {
            (_, Some(input)) if self.outputs != Outputs::Played => {
                format!("at best, on {}", wording::word(model, &model.inputs, &input))
            }
            (Some((laps, rest)), _) if rest.blocks.is_empty() => {
                format!("after {}", counted(laps, "lap"))
            }
            (Some((laps, rest)), _) if starts_a_lap(rest, lap) => format!("in lap {}", laps + 1u8),
            (Some((laps, rest)), _) => {
                format!("after {} and then {}", counted(laps, "lap"), wording::rounds(model, rest))
            }
            (None, _) => wording::rounds(model, &loss.moves),
        };
        Some(format!("{when} => {}", loss.shortfall))
    }
}

fn starts_a_lap(moves: &Folded<String>, lap: &Lap) -> bool {
    moves.len() <= lap.moves.len().into()
        && moves.items().zip(&lap.moves).all(|(made, due)| made == due)
}

/// Every other move of a play of words, from the first.
pub fn inputs_of(moves: &Folded<String>) -> Folded<String> {
    let mut inputs = Folded::default();
    for (block, times) in &wording::whole_rounds(moves, 2).blocks {
        inputs.push(&inputs_among(block), times.clone());
    }
    match inputs.unfolded(MOST_UNFOLDED_MOVES) {
        Some(letters) => Folded::from_items(&letters).flat_map(|&letter| [letter.clone()]),
        None => inputs.refolded(),
    }
}

/// A sentence on where the weight of `lap` comes from. Empty without rules.
fn by_rule(model: &Model, lap: &Lap) -> String {
    let is_only_rule = model.rules.as_ref().is_some_and(|rules| rules.rules.len() == 1);
    match &lap.by_rule[..] {
        [] => String::new(),
        [_] if is_only_rule => String::new(),
        [(rule, _)] => format!(" It all comes from {}.", wording::rule(model, *rule)),
        shares => {
            let share = |(rule, sum): &(_, Number)| {
                format!("{} {}", wording::rule(model, *rule), amount(sum))
            };
            format!(" In a lap, {}.", listed(shares.iter().map(share), ANSWERS_TOLD))
        }
    }
}
