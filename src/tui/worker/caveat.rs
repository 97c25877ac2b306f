//! What a user must know beside a verdict of REALIZABLE.

use crate::model::{Budget, SettingNames};
use crate::play::narrate;
use crate::synth::{Solution, ignored_input};

/// A way in which a win is worth less than it seems.
pub struct Caveat {
    /// A few words for the header.
    pub headline: &'static str,
    pub text: String,
}

/// The caveat of a `solution` that Eve wins, if it has one. `names` are the front end's.
pub fn find(solution: &mut Solution, names: &SettingNames, budget: &Budget) -> Option<Caveat> {
    let model = solution.referee.problem.model.clone();
    let ignored = narrate::in_words(&ignored_input(solution, budget), &model);
    if let Some(text) = narrate::ignored_input(&ignored, names) {
        let headline = match ignored.found() {
            Some(_) => "but an input drops out",
            None => "but inputs may drop out",
        };
        return Some(Caveat { headline, text });
    }
    match solution.hollow_wins(budget) {
        Ok(wins) if wins.is_empty() => None,
        Ok(wins) => {
            let warnings = wins.iter().map(|win| format!("Warning: {}.", win.describe(&model)));
            let text = warnings.collect::<Vec<_>>().join(" ");
            Some(Caveat { headline: "but the win is hollow", text })
        }
        Err(stop) => {
            let reason = stop.with_remedy(names);
            let text = format!("Whether the win is hollow is not known, because {reason}.");
            Some(Caveat { headline: "but it may be hollow", text })
        }
    }
}
