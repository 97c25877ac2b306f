//! The sentences of the Sweep view.

use super::plan::Plan;
use crate::model::number::{brief, decimal};
use crate::model::text::counted;
use crate::model::{Objective, Player, Quantity, Search, Stop};
use crate::play::narrate;
use crate::synth::{Optimum, Outcome, Point};
use crate::tui::explorer::Explorer;

pub const NO_PARAMETERS: &str = "This model has no parameter that is a number, so there is nothing \
    to sweep. In a model with rules, write for instance `parameters = { price = 4 }`, use `price` \
    in a weight, a range or the objective, and save the file. The examples @ski-rental and @paging \
    show how.";

/// What is plotted against what.
pub fn title(plan: &Plan) -> String {
    let plotted = match plan.quantity {
        None => "The verdict",
        Some(Quantity::Value) => "The tightest value",
        Some(Quantity::Rate) => "The highest rate",
        Some(Quantity::Regret) => "The tightest regret",
        Some(Quantity::Ratio) => "The tightest ratio",
        Some(Quantity::Competitive) => "The competitive ratio",
    };
    format!("{plotted} against {}", plan.range.parameter)
}

/// All that is known of the value number `index`.
pub fn chosen(plan: &Plan, index: usize, point: Option<&Point>, explorer: &Explorer) -> String {
    let value = &plan.range.values[index];
    let is_current = plan.current(&explorer.opened.referee.problem) == Some(value);
    let setting =
        format!("{} = {value}{}", plan.range.parameter, if is_current { " (in play)" } else { "" });
    let Some(point) = point else { return format!("{setting}: not solved yet.") };
    let unknown = |stop: Stop| format!("UNKNOWN, because {}", explorer.with_remedy(stop));
    let mut result = match &point.outcome {
        Outcome::Won(winner) => verdict(*winner).to_uppercase(),
        Outcome::Tightest(Optimum::Exact(kept)) => exact(kept, plan.quantity),
        Outcome::Tightest(open @ Optimum::Open { stop, .. }) => {
            format!("{}. What is proved: {}", unknown(*stop), open.describe())
        }
        Outcome::Tightest(optimum @ (Optimum::Unbounded | Optimum::NoBound)) => optimum.describe(),
        Outcome::Unknown(stop) => unknown(*stop),
        Outcome::Refused(error) => format!("the model is refused: {}", error.headline()),
    };
    if let Some(credit) = &point.credit {
        result += &format!(", with a credit of {}", brief(credit));
    }
    match &point.per_round {
        Some(bound) => format!("{setting}: {result}. That is {bound} a round."),
        None => format!("{setting}: {result}."),
    }
}

/// What a yes at `point` leaves out, or else a warning.
pub fn caveat(point: &Point, explorer: &Explorer) -> Option<String> {
    let names = &explorer.opened.request.options.names;
    match &point.ignored_input {
        Some(Search::Found(word)) => Some(word.description.clone()),
        Some(gave_up @ Search::GaveUp(_)) => narrate::ignored_input(gave_up, names),
        Some(Search::Absent) | None => {
            point.hollow.last().or(point.warnings.last()).map(|it| format!("Warning: {it}."))
        }
    }
}

fn exact(kept: &Objective, quantity: Option<Quantity>) -> String {
    let figure = kept.figure().unwrap_or_default();
    let rounded = if figure.is_int() { String::new() } else { format!(" ({})", decimal(&figure)) };
    if quantity == Some(Quantity::Competitive) {
        let constant = kept.additive_part();
        return format!("the competitive ratio is {figure}{rounded}, with the constant {constant}");
    }
    format!("the tightest bound is {kept}{rounded}")
}

fn verdict(winner: Player) -> &'static str {
    match winner {
        Player::Eve => "realizable",
        Player::Adam => "unrealizable",
    }
}

/// Two values with different verdicts, and no known verdict between them.
pub struct Flip {
    pub before: usize,
    pub after: usize,
    /// Who wins at `after`.
    winner: Player,
}

/// From left to right.
pub fn flips(points: &[Option<Point>]) -> Vec<Flip> {
    let (mut flips, mut last) = (Vec::new(), None);
    for (after, point) in points.iter().enumerate() {
        let Some(winner) = point.as_ref().and_then(|point| point.winner) else { continue };
        if let Some((before, earlier)) = last
            && earlier != winner
        {
            flips.push(Flip { before, after, winner });
        }
        last = Some((after, winner));
    }
    flips
}

/// Where the verdict flips, or that it does not. Empty if neither is known.
pub fn course(plan: &Plan, points: &[Option<Point>]) -> String {
    let flips = flips(points);
    let Some(Flip { before, after, winner }) = flips.first() else { return steady(points) };
    let (name, values) = (&plan.range.parameter, &plan.range.values);
    let more = match flips.len() - 1 {
        0 => String::new(),
        more => format!(", and flips {}", counted(more, "more time")),
    };
    let (before, after) = (brief(&values[*before]), brief(&values[*after]));
    format!("The objective turns {} between {name} = {before} and {after}{more}.", verdict(*winner))
}

/// The sentence for a finished sweep whose verdict never flips.
fn steady(points: &[Option<Point>]) -> String {
    let winners = Vec::from_iter(points.iter().flatten().filter_map(|point| point.winner));
    if winners.is_empty() || points.iter().any(Option::is_none) {
        return String::new();
    }
    let which = if winners.len() < points.len() { " whose verdict is known" } else { "" };
    format!("The objective is {} at every value{which}.", verdict(winners[0]))
}
