//! The worst input of a strategy, as `wsynt optimize --against` prints it.

use serde::Serialize;

use super::check::{InputAndOutput, LassoFields, add_loop, add_rounds};
use super::json::Text;
use super::report::Report;
use crate::model::number::with_decimal;
use crate::model::{Model, Number, Objective, Quantity};
use crate::synth::{Rating, WorstLoop, WorstWord};

#[derive(Serialize)]
struct Worst<'a> {
    value: Option<Text<&'a Number>>,
    best: Option<Text<&'a Number>>,
    lap: Option<LassoFields<'a>>,
}

#[derive(Serialize)]
struct Flaw {
    reason: String,
}

/// Adds the inputs that show why the strategy keeps no tighter bound.
pub fn add_worst(report: &mut Report, rating: &Rating, quantity: Quantity, model: &Model) {
    let Rating { optimum, flaw, word, lasso, credit } = rating;
    let has_bound = optimum.kept().is_some();
    report.fields(InputAndOutput::default());
    if let Some(flaw) = flaw {
        add_rounds(report, &flaw.rounds, model);
        let reason = flaw.reason(&Objective::Boolean);
        report.line(&reason);
        report.fields(Flaw { reason });
    }
    if let Some(lasso) = lasso {
        report.line(match (has_bound, quantity) {
            (false, _) => "\nEnough laps of this loop break every bound",
            (true, Quantity::Rate) => "\nThis loop has that average",
            (true, Quantity::Value | Quantity::Regret) => {
                "\nRepeating this loop approaches the bound"
            }
            (true, Quantity::Ratio | Quantity::Competitive) => "\nThis loop forces the ratio",
        });
        add_worst_loop(report, lasso, model);
    }
    if let Some(word) = word {
        let deed = match (has_bound, credit) {
            (false, _) => "breaks every bound",
            (true, None) => "reaches the bound",
            (true, Some(_)) => "needs all of the credit",
        };
        report.line(format!("\nThis play {deed}"));
        add_word(report, word, model);
    }
    report.fields(Worst {
        value: word.as_ref().map(|word| Text(&word.value)),
        best: word.as_ref().and_then(|word| word.best.as_ref()).map(Text),
        lap: lasso.as_ref().map(|lasso| LassoFields::new(lasso, model)),
    });
}

fn add_word(report: &mut Report, word: &WorstWord, model: &Model) {
    add_rounds(report, &word.rounds, model);
    let value = with_decimal(&word.value);
    report.line(match &word.best {
        Some(best) => {
            format!(
                "The strategy reaches {value}, and the best outputs reach {}.",
                with_decimal(best)
            )
        }
        None => format!("The strategy reaches {value}."),
    });
}

fn add_worst_loop(report: &mut Report, worst: &WorstLoop, model: &Model) {
    add_loop(report, worst, model);
    let weight = with_decimal(&worst.weight);
    report.line(match worst.best_weight.as_ref().map(with_decimal) {
        Some(best) => {
            format!("A lap weighs {weight}, and {best} with the best outputs in the long run.")
        }
        None => format!("A lap weighs {weight}."),
    });
}
