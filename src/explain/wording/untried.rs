//! What was tried without success, and what was not tried.

use indexmap::IndexSet;

use super::phrases;
use crate::check::Escape;
use crate::explain::explanation::{Explanation, Part};
use crate::explain::limits::ITEMS_LISTED;
use crate::explain::repair::{Change, Flaw, Scanned};
use crate::model::Model;
use crate::model::text::{listed, quoted};

impl Explanation {
    /// One sentence for each way in which the searches fell short of a proof.
    pub fn untried(&self, model: &Model) -> Vec<String> {
        let mut sentences = Vec::new();
        for Scanned { name, hollow, .. } in &self.scanned {
            if let Some((value, why)) = hollow {
                sentences.push(format!("`{name} = {value}` is not offered: {}.", flaw(why, model)));
            }
        }
        let has_repair = |scanned: &&Scanned| {
            let mut changes = self.repairs.iter().map(|repair| &repair.change);
            changes.any(|it| matches!(it, Change::Parameter { name, .. } if *name == scanned.name))
        };
        let (useless, too_large): (Vec<_>, Vec<_>) = (self.scanned.iter())
            .filter(|scanned| !has_repair(scanned))
            .partition(|scanned| scanned.ruled_out[0] < scanned.ruled_out[1]);
        if !useless.is_empty() {
            let range = |Scanned { name, ruled_out: [low, high], .. }: &Scanned| {
                format!("`{name}` in {low}..{high}")
            };
            let ranges: Vec<_> = useless.into_iter().map(range).collect();
            sentences.push(format!(
                "No value helps for {}. Of the other values, only some were tried.",
                ranges.join(", nor for ")
            ));
        }
        let mut missed = sought(&self.fruitless, model);
        missed.extend(too_large.iter().map(|it| Part::Parameter(it.name.clone()).to_string()));
        if !missed.is_empty() {
            let parts = listed(missed, 2 * ITEMS_LISTED);
            sentences.push(format!("Sought among some candidates only, and not found: {parts}."));
        }
        let unfinished = sought(&self.too_large, model);
        if !unfinished.is_empty() {
            sentences.push(format!(
                "Not searched to the end: {}.",
                listed(unfinished, 2 * ITEMS_LISTED)
            ));
        }
        if self.cause.is_some() && self.running.is_none() && model.rules.is_some() {
            sentences
                .push("Not tried as repairs: other updates, guards or guarantees, and two changes at once.".into());
        }
        sentences
    }
}

/// Those of `parts` that the text would have shown. For rules it lists no moves.
fn sought(parts: &[Part], model: &Model) -> Vec<String> {
    let shown = parts.iter().filter(|&part| *part != Part::CoreMoves || model.rules.is_none());
    shown.map(Part::to_string).collect::<IndexSet<_>>().into_iter().collect()
}

/// Why a win is hollow, as a clause.
pub fn flaw(flaw: &Flaw, model: &Model) -> String {
    match flaw {
        Flaw::NothingAsked => "nothing is asked of Eve then".to_owned(),
        Flaw::Trick(Escape::NoInput) => "Eve then wins by leaving Adam without an input".to_owned(),
        Flaw::Trick(Escape::NeverCritical) => {
            "Eve then wins by never being critical again".to_owned()
        }
        Flaw::Silences(letter) => format!("{} then never arrives", quoted(letter)),
        Flaw::LeavesOnly(letter) => format!("Adam can then only say {}", quoted(letter)),
        Flaw::Starves(letter) => format!("{} can then be kept away for ever", quoted(letter)),
        Flaw::IdleRule(rule) => format!("{} then never applies", phrases::rule(model, *rule)),
        Flaw::DropsInput => {
            "the input of the lost play then only drops out of the domain".to_owned()
        }
    }
}
