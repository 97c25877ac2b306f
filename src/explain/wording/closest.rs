//! The closest call of a realizable problem.

use super::line::{Line, Link};
use super::phrases;
use crate::check;
use crate::explain::win::{Closest, Nearness};
use crate::model::Problem;
use crate::model::number::with_decimal;
use crate::play::{Focus, Table};

impl Closest {
    /// The sentences, and for rules the table of the play.
    pub(super) fn lines(&self, problem: &Problem) -> Vec<Line> {
        let mut lines = vec![Line::paragraph(self.describe(problem)).linked(Link::Closest)];
        if let Some(table) = Table::of(problem, &check::moves(&self.rounds, &problem.model)) {
            lines.extend(Line::rows(&table, Focus::Weights, Link::Closest));
        }
        lines
    }

    /// Two or three sentences.
    fn describe(&self, problem: &Problem) -> String {
        let (model, objective) = (&problem.model, &problem.goal.objective);
        let lead = match (self.spare.is_zero(), self.nearness) {
            (true, _) => "Adam forces the bound",
            (false, Nearness::Closest) => "Adam comes closest to the bound",
            (false, Nearness::OthersComeCloser | Nearness::Unknown) => "Adam comes near the bound",
        };
        let play = if model.rules.is_some() {
            "in the play below. She".to_owned()
        } else if model.has_words() {
            let [input, output] = check::sides(&self.rounds);
            let (input, output) = (
                phrases::word(model, &model.inputs, &input),
                phrases::word(model, &model.outputs, &output),
            );
            format!("on the input {input}. She answers {output} and")
        } else {
            format!(
                "in the play `{}`. She",
                phrases::rounds(model, &check::moves(&self.rounds, model))
            )
        };
        let outcome = match &self.best {
            Some(best) if objective.speaks_of_costs() => {
                format!(
                    "pays {} where {} would do",
                    with_decimal(&-&self.reached),
                    with_decimal(&-best)
                )
            }
            Some(best) => format!(
                "reaches {} where the best is {}",
                with_decimal(&self.reached),
                with_decimal(best)
            ),
            None => format!("reaches {}", with_decimal(&self.reached)),
        };
        let measured = match &self.ratio {
            Some(ratio) => format!(": a ratio of {}", with_decimal(ratio)),
            None => format!(", with {} to spare", with_decimal(&self.spare)),
        };
        let caveat = if self.nearness == Nearness::OthersComeCloser {
            " Longer plays come closer still."
        } else {
            ""
        };
        format!("Against the synthesized Eve, {lead} {play} {outcome}{measured}.{caveat}")
    }
}
