//! The worst input of a strategy, as `wsynt optimize --against` prints it.

use serde::Serialize;

use super::check::{InputAndOutput, add_rounds};
use super::json::Text;
use super::report::Report;
use crate::check::{self, Round};
use crate::model::number::with_decimal;
use crate::model::{Folded, Lasso, Model, Number, Objective, Quantity};
use crate::synth::{Rating, WorstLoop, WorstWord};

#[derive(Serialize)]
struct Worst<'a> {
    value: Option<Text<&'a Number>>,
    best: Option<Text<&'a Number>>,
    lap: Option<LassoFields<'a>>,
}

#[derive(Serialize)]
struct LassoFields<'a> {
    prefix: Vec<&'a String>,
    moves: Vec<&'a String>,
    exit: Vec<&'a String>,
    weight: Text<&'a Number>,
    best_weight: Option<Text<&'a Number>>,
}

#[derive(Serialize)]
struct Flaw {
    reason: String,
}

/// Adds the inputs that show why the strategy keeps no tighter bound.
pub fn add_worst(report: &mut Report, rating: &Rating, quantity: Quantity, model: &Model) {
    let Rating { optimum, flaw, word, lasso } = rating;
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
            (true, Quantity::Value | Quantity::Rate | Quantity::Regret) => {
                "\nRepeating this loop approaches the bound"
            }
            (true, Quantity::Ratio | Quantity::Competitive) => "\nThis loop forces the ratio",
        });
        add_loop(report, lasso, model);
    }
    if let Some(word) = word {
        let deed = if has_bound { "reaches the bound" } else { "breaks every bound" };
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

fn add_loop(report: &mut Report, worst: &WorstLoop, model: &Model) {
    let WorstLoop { lasso: Lasso { prefix, cycle }, exit, .. } = worst;
    let labels = [Lasso::<Round>::PREFIX_LABEL, Lasso::<Round>::CYCLE_LABEL, "last"];
    for (label, rounds) in labels.into_iter().zip([prefix, cycle, exit]) {
        if rounds.is_empty() {
            continue;
        }
        let written = |round: &Round| round.moves(model).cloned().collect::<Vec<_>>().join("/");
        let rounds = Folded::from_items(&rounds.iter().map(written).collect::<Vec<_>>());
        report.line(format!("{:7} {}", format!("{label}:"), check::spelled(&rounds)));
    }
    let weight = with_decimal(&worst.weight);
    report.line(match worst.best_weight.as_ref().map(with_decimal) {
        Some(best) => {
            format!("A lap weighs {weight}, and {best} with the best outputs in the long run.")
        }
        None => format!("A lap weighs {weight}."),
    });
}

impl<'a> LassoFields<'a> {
    fn new(worst: &'a WorstLoop, model: &Model) -> Self {
        let moves =
            |rounds: &'a [Round]| rounds.iter().flat_map(|round| round.moves(model)).collect();
        Self {
            prefix: moves(&worst.lasso.prefix),
            moves: moves(&worst.lasso.cycle),
            exit: moves(&worst.exit),
            weight: Text(&worst.weight),
            best_weight: worst.best_weight.as_ref().map(Text),
        }
    }
}
