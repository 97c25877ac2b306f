//! The verdict on a problem, with which `solve` and `explain` both start.

use serde::Serialize;

use super::json::{Text, Verdict};
use super::report::Report;
use crate::model::number::with_decimal;
use crate::model::{Number, Objective, Player, Problem};
use crate::play::narrate;
use crate::synth::{Ruling, open_question};

#[derive(Serialize)]
struct Decided<'a> {
    objective: Text<&'a Objective>,
    measure: &'a str,
    vacuous: bool,
}

#[derive(Serialize)]
struct Bounded<'a> {
    known: Interval<'a>,
}

#[derive(Serialize)]
struct Interval<'a> {
    realizable: Option<Text<&'a Objective>>,
    unrealizable: Option<Text<&'a Objective>>,
}

/// The verdict, and the bounds that it follows from or that are proved in its place.
pub fn report(problem: &Problem, ruling: &Ruling) -> Report {
    let (mut report, bounds) = match ruling.winner {
        Ok(winner) => (known(problem, winner), ruling.settling_bounds(problem)),
        Err(stop) => {
            let mut report = Report::unknown(stop);
            report.lines(open_question(problem));
            (report, ruling.bounds.as_ref())
        }
    };
    if let Some(bounds) = bounds {
        report.line(format!("What is proved: {}.", bounds.describe()));
        let (realizable, unrealizable) = (bounds.kept().map(Text), bounds.lost().map(Text));
        report.fields(Bounded { known: Interval { realizable, unrealizable } });
    }
    report
}

/// REALIZABLE or UNREALIZABLE.
fn known(Problem { model, goal }: &Problem, winner: Player) -> Report {
    let mut report = Report::verdict(Verdict::won_by(winner));
    let vacuity = narrate::vacuity(model).filter(|_| winner == Player::Eve);
    report.lines(vacuity);
    let vacuous = vacuity.is_some();
    let (objective, measure) = (Text(&goal.objective), goal.measure.name());
    report.fields(Decided { objective, measure, vacuous });
    report
}

/// What comes with a rate that is kept.
pub fn credit_line(credit: &Number) -> String {
    let credit = with_decimal(credit);
    format!(
        "The least credit is {credit}: Adam can get the sum that far behind at a critical moment, and no further."
    )
}
