//! Why Eve wins: the closest calls, the assumptions that she needs, and the leeway of parameters.

use super::line::{Line, Link};
use super::untried::flaw;
use crate::explain::limits::ITEMS_LISTED;
use crate::explain::repair::Trial;
use crate::explain::win::{Assumption, Call, End, Leeway, Need};
use crate::model::rules::RequirementKind;
use crate::model::text::{counted, listed};
use crate::model::{Model, Problem, Rules};
use crate::play::{Focus, Table};

/// The first few come with the table of their play.
pub fn calls(calls: &[Call], problem: &Problem) -> Vec<Line> {
    let Some(rules) = &problem.model.rules else { return Vec::new() };
    let mut lines = Vec::new();
    let aside = if problem.goal.objective.has_bound() { ", the objective aside" } else { "" };
    for (index, Call { guarantee, moves, state, .. }) in calls.iter().enumerate() {
        let title = rules.guarantees()[*guarantee].title(RequirementKind::Guarantee);
        let clause = rules.guarantee(*state, *guarantee);
        let text = if moves.blocks.is_empty() {
            format!("Eve can keep {title} as far from failing as at the start{aside}: {clause}.")
        } else {
            format!(
                "In {}, Adam can bring {title} this near to failing: {clause}. Eve can keep him \
                 from coming nearer{aside}.",
                counted(moves.len() / 2u8, "round")
            )
        };
        lines.push(Line::paragraph(text).linked(Link::Call(index)));
        if index < ITEMS_LISTED && !moves.blocks.is_empty() {
            let table = Table::of(problem, moves);
            lines.extend(
                table
                    .iter()
                    .flat_map(|it| Line::rows(it, Focus::Guarantee(*guarantee), Link::Call(index))),
            );
        }
    }
    lines
}

impl Assumption {
    /// Its name, if it has one, and its line.
    pub fn place(self, rules: &Rules) -> (Option<&str>, usize) {
        match self {
            Self::Assume(at) => {
                (rules.assumptions()[at].name.as_deref(), rules.assumptions()[at].line)
            }
            Self::Forbid(at) => (None, rules.file().forbid[at].line),
        }
    }
}

pub fn reliance(needs: &[(Assumption, Need)], model: &Model) -> Vec<Line> {
    let Some(rules) = &model.rules else { return Vec::new() };
    let title = |assumption: Assumption| {
        let (name, line) = assumption.place(rules);
        RequirementKind::Assumption.title(name, line)
    };
    let needless = needs.iter().filter(|(_, need)| *need == Need::Needless);
    let needless: Vec<_> = needless.map(|(assumption, _)| title(*assumption)).collect();
    let mut lines = Vec::new();
    if !needless.is_empty() {
        let all = listed(needless.iter().cloned(), needless.len());
        let then = if needless.len() < needs.len() { " Then:" } else { "" };
        lines.push(Line::paragraph(format!("Eve also wins without {all}.{then}")));
    }
    for (assumption, need) in needs {
        let title = title(*assumption);
        let text = match need {
            Need::Needless => continue,
            Need::AdamWins => format!("The win rests on {title}: without it Adam wins."),
            Need::NoMeaning(message) => format!("The rules rest on {title}: without it {message}."),
            Need::Unknown => {
                format!("Whether the win needs {title} is not known: the search stopped.")
            }
        };
        lines.push(Line::item(text, if needless.is_empty() { 0 } else { 2 }));
    }
    lines
}

/// Such as "`flood = 30`: Eve wins from 19 to 60. At 18 Adam wins."
pub fn leeway(Leeway { name, value, ends }: &Leeway, model: &Model) -> Line {
    let [low, high] = ends;
    let mut text = format!("`{name} = {value}`");
    text += &match (low.furthest == high.furthest, low.is_unbroken && high.is_unbroken) {
        (true, _) => ":".to_owned(),
        (false, true) => format!(": Eve wins from {} to {}.", low.furthest, high.furthest),
        (false, false) => {
            format!(": Eve wins at each value tried from {} to {}.", low.furthest, high.furthest)
        }
    };
    for (End { beyond, .. }, side) in ends.iter().zip(["Lower", "Higher"]) {
        text += &match beyond {
            Some((value, Trial::Fails)) => format!(" At {value} Adam wins."),
            Some((value, Trial::Refused)) => format!(" At {value} the file is in error."),
            Some((value, Trial::Hollow(why))) => {
                format!(" At {value} the win is hollow: {}.", flaw(why, model))
            }
            Some((_, Trial::Works | Trial::Unknown)) | None => {
                format!(" {side} values are not known.")
            }
        };
    }
    Line::item(text, 0)
}
