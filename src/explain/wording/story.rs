//! A lost play: its loop, how it fails, and where its weight comes from.

use super::failure::{cornered, shortfall};
use super::line::{Line, Link, Section};
use super::phrases::{self, amount, rounds};
use crate::explain::limits::ITEMS_LISTED;
use crate::explain::plays::{Lap, Loss};
use crate::explain::story::{Breakdown, Outputs, Story};
use crate::model::number::brief;
use crate::model::text::{counted, listed};
use crate::model::{Folded, Lasso, Measure, Model, Number, Problem, RuleId};
use crate::play::{Focus, Table};

pub fn lines(story: &Story, breakdown: &Breakdown, problem: &Problem) -> Vec<Line> {
    let model = &problem.model;
    let mut lines = story.lap.as_ref().map(|lap| lap_lines(lap, problem)).unwrap_or_default();
    match (&story.lap, &story.loss, story.cornered_at) {
        (_, Some(loss), Some(asked)) => return cornered(loss, asked, problem),
        (Some(lap), Some(loss), _) => {
            let text = format!("{} => {}", when(story, lap, loss, model), shortfall(problem, loss));
            lines.push(Line::labelled("fails", &text).linked(Link::Story));
        }
        (None, Some(loss), _) if !loss.moves.blocks.is_empty() => {
            let end = shortfall(problem, loss);
            let last = match Table::of(problem, &loss.moves) {
                Some(table) => {
                    lines.extend(Line::rows(&table, Focus::ForcedFailure, Link::Story));
                    Line::labelled("fails", &end)
                }
                None => Line::item(format!("{} => {end}", rounds(model, &loss.moves)), 0),
            };
            lines.push(last.linked(Link::Story));
        }
        (Some(_), None, _) => lines[0].link = Some(Link::Story),
        (None, ..) => {}
    }
    lines.extend(shares(&breakdown.by_rule, problem).map(|text| Line::labelled("rules", &text)));
    if let Some((outputs, round)) = &breakdown.better {
        let outputs = phrases::word(model, &model.outputs, outputs);
        let text = format!("the answers {outputs}, which first differ in round {round}");
        lines.push(Line::labelled("best", &text));
    }
    lines
}

impl Lap {
    /// The lines of a [`forcing_lap`](crate::explain::forcing_lap).
    pub fn forcing_section(&self, problem: &Problem) -> Section {
        let title = "How Adam forces it, against Eve's best answers";
        Section { title, lines: lap_lines(self, problem) }
    }
}

fn lap_lines(lap: &Lap, problem: &Problem) -> Vec<Line> {
    let parts = [
        (Lasso::<String>::PREFIX_LABEL, &lap.moves.prefix),
        (Lasso::<String>::CYCLE_LABEL, &lap.moves.cycle),
    ];
    let mut lines = Vec::new();
    if let Some(table) = Table::of_lasso(problem, &lap.moves) {
        lines = Line::rows(&table, Focus::Weights, Link::Story);
    } else {
        for (label, moves) in parts.into_iter().filter(|(_, moves)| !moves.is_empty()) {
            lines.push(Line::labelled(label, &rounds(&problem.model, &Folded::plain(moves))));
        }
    }
    lines.push(Line::paragraph(lap_weight(lap, problem) + &lap_shares(lap, &problem.model)));
    lines
}

/// Such as "Each lap of 8 rounds costs 39/2, where 16 is allowed."
fn lap_weight(lap: &Lap, Problem { model, goal }: &Problem) -> String {
    let mut text = format!("Each {}", phrases::lap(model, lap));
    let threshold = goal.objective.threshold().filter(|_| goal.measure == Measure::Avg);
    if let Some(rivals) = &lap.rivals_weight {
        text += &format!(", where the best run on these inputs {} in the long run", amount(rivals));
    } else if let Some(bound) = threshold.or(goal.objective.rate()) {
        let due = bound * Number::from(lap.steps);
        if due <= Number::ZERO {
            text += &format!(", where {} is allowed", brief(&-due));
        } else {
            text += &format!(", where it must earn {}", brief(&due));
        }
    }
    text + "."
}

/// A sentence on where the weight of `lap` comes from. Empty without rules.
fn lap_shares(lap: &Lap, model: &Model) -> String {
    let is_only_rule = model.rules.as_ref().is_some_and(|rules| rules.rules.len() == 1);
    match &lap.by_rule[..] {
        [] => String::new(),
        [_] if is_only_rule => String::new(),
        [(rule, _)] => format!(" It all comes from {}.", phrases::rule(model, *rule)),
        shares => {
            let share = |(rule, sum): &(_, Number)| {
                format!("{} {}", phrases::rule(model, *rule), amount(sum))
            };
            format!(" In a lap, {}.", listed(shares.iter().map(share), ITEMS_LISTED))
        }
    }
}

/// When the play of a story with a lap fails, such as "in lap 3".
fn when(story: &Story, lap: &Lap, loss: &Loss, model: &Model) -> String {
    let cycle = &lap.moves.cycle;
    let starts_a_lap = |moves: &Folded<String>| {
        moves.len() <= cycle.len().into() && moves.items().zip(cycle).all(|(made, due)| made == due)
    };
    match (&story.laps_and_rest, story.input(model)) {
        (_, Some(input)) if story.outputs != Outputs::Played => {
            format!("at best, on {}", phrases::word(model, &model.inputs, &input))
        }
        (Some((laps, rest)), _) if rest.blocks.is_empty() => {
            format!("after {}", counted(laps, "lap"))
        }
        (Some((laps, rest)), _) if starts_a_lap(rest) => format!("in lap {}", laps + 1u8),
        (Some((laps, rest)), _) => {
            format!("after {} and then {}", counted(laps, "lap"), rounds(model, rest))
        }
        (None, _) => rounds(model, &loss.moves),
    }
}

/// Such as "line 59 (`peak / fast`) costs 21 and line 39 (`cheap / fast`) costs 3".
fn shares(by_rule: &[(RuleId, Number)], Problem { model, goal }: &Problem) -> Option<String> {
    let rules = &model.rules.as_ref()?.rules;
    let share = |(id, sum): &(RuleId, Number)| {
        let rule = &rules[*id];
        format!("line {} (`{}`) {}", rule.line, rule.letters, amount(sum))
    };
    let caveat = match goal.measure {
        Measure::Sum => "",
        Measure::Avg => ", before averaging",
        Measure::Dsum(_) => ", before the discount",
    };
    (!by_rule.is_empty()).then(|| listed(by_rule.iter().map(share), ITEMS_LISTED) + caveat)
}
