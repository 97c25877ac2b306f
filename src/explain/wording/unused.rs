//! Variables, rules and assumptions that do nothing.

use crate::explain::limits::ITEMS_LISTED;
use crate::explain::unused::Unused;
use crate::model::Model;
use crate::model::rules::RequirementKind;
use crate::model::text::{listed, quoted};

impl Unused {
    /// One sentence each on the variables, the rules and the assumptions, where there are any.
    pub fn sentences(&self, model: &Model) -> Vec<String> {
        let mut sentences = Vec::new();
        if let Some(rules) = &model.rules
            && !self.constants.is_empty()
        {
            let constants = self.constants.iter().map(|&id| {
                let name = quoted(&rules.variables()[id].name);
                format!("{name} (always {})", rules.value(model.initial, id))
            });
            sentences.push(format!("No rule ever changes {}.", listed(constants, ITEMS_LISTED)));
        }
        let lines = listed(self.lines.iter().map(usize::to_string), ITEMS_LISTED);
        match self.lines.len() {
            0 => {}
            1 => sentences.push(format!("The rule on line {lines} never applies.")),
            _ => sentences.push(format!("The rules on lines {lines} never apply.")),
        }
        let assumptions = model
            .rules
            .iter()
            .flat_map(|rules| self.assumptions.iter().map(|&at| &rules.assumptions()[at]));
        let titles: Vec<_> = assumptions.map(|it| it.title(RequirementKind::Assumption)).collect();
        if !titles.is_empty() {
            sentences
                .push(format!("No input is ever ruled out by {}.", listed(titles, ITEMS_LISTED)));
        }
        sentences
    }
}
