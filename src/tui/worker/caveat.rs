//! What a user must know beside a verdict of REALIZABLE.

use crate::model::{Budget, SettingNames};
use crate::synth::{IgnoredInput, Solution, ignored_input};

/// A way in which a win is worth less than it seems.
pub struct Caveat {
    /// A few words for the header.
    pub headline: &'static str,
    pub text: String,
}

/// The caveat of a `solution` that Eve wins, if it has one. `names` are the front end's.
pub fn find(solution: &mut Solution, names: &SettingNames, budget: &Budget) -> Option<Caveat> {
    let (headline, text) = match ignored_input(solution, budget) {
        Ok(found) => {
            let description = found?.describe(solution.referee.model());
            ("but an input drops out", format!("{description} {}", IgnoredInput::ADVICE))
        }
        Err(stop) => {
            let reason = stop.with_remedy(names);
            let text = format!("Whether an input drops out is not known, because {reason}.");
            ("but inputs may drop out", text)
        }
    };
    Some(Caveat { headline, text })
}
