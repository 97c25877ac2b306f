//! The worst input of a strategy, as `wsynt optimize --against` prints it.

use serde::Serialize;

use super::check::{LassoFields, add_loop};
use super::json::{Text, Verdict};
use super::plays::{InputAndOutput, add_rounds};
use super::report::Report;
use crate::model::number::with_decimal;
use crate::model::{Number, Objective, Problem, Quantity};
use crate::synth::{Optimum, Rating, WorstLoop, WorstWord};

#[derive(Serialize)]
struct Worst<'a> {
    value: Option<Text<&'a Number>>,
    best: Option<Text<&'a Number>>,
    lap: Option<LassoFields<'a>>,
}

#[derive(Serialize)]
struct Flaw<'a> {
    reason: String,
    objective_on_domain: Option<Text<&'a Objective>>,
}

/// Adds the inputs that show why the strategy keeps no tighter bound.
pub fn add_worst(report: &mut Report, rating: &Rating, quantity: Quantity, problem: &Problem) {
    let Rating { optimum, flaw, on_the_domain, word, lasso, credit } = rating;
    let has_bound = optimum.kept().is_some();
    report.fields(InputAndOutput::default());
    if let Some(flaw) = flaw {
        report.text = Report::verdict(Verdict::Unrealizable).text;
        report.line(match on_the_domain {
            Some(Optimum::Exact(kept)) => {
                format!(
                    "On the domain the strategy keeps `{kept}`, but it also accepts other inputs."
                )
            }
            _ => "The strategy fails whatever the weights are.".to_owned(),
        });
        let objective_on_domain = on_the_domain.as_ref().and_then(Optimum::kept).map(Text);
        add_rounds(report, &flaw.rounds, problem);
        let reason = flaw.reason(&Objective::Boolean);
        report.line(&reason);
        report.fields(Flaw { reason, objective_on_domain });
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
        add_worst_loop(report, lasso, problem);
    }
    if let Some(word) = word {
        let deed = match (has_bound, credit) {
            (false, _) => "breaks every bound",
            (true, None) => "reaches the bound",
            (true, Some(_)) => "needs all of the credit",
        };
        report.line(format!("\nThis play {deed}"));
        add_word(report, word, problem);
    }
    report.fields(Worst {
        value: word.as_ref().map(|word| Text(&word.value)),
        best: word.as_ref().and_then(|word| word.best.as_ref()).map(Text),
        lap: lasso.as_ref().map(|lasso| LassoFields::new(lasso, &problem.model)),
    });
}

fn add_word(report: &mut Report, word: &WorstWord, problem: &Problem) {
    add_rounds(report, &word.rounds, problem);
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

fn add_worst_loop(report: &mut Report, worst: &WorstLoop, problem: &Problem) {
    add_loop(report, worst, problem);
    let weight = with_decimal(&worst.weight);
    report.line(match worst.best_weight.as_ref().map(with_decimal) {
        Some(best) => {
            format!("A lap weighs {weight}, and {best} with the best outputs in the long run.")
        }
        None => format!("A lap weighs {weight}."),
    });
}
