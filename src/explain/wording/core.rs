//! The core, and the guards that block Eve.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use super::line::Line;
use crate::explain::core::{AdamMove, Core, CoreRules, Guards, Shrunk};
use crate::explain::limits::ITEMS_LISTED;
use crate::lang::names_in;
use crate::lang::syntax::assignments;
use crate::lang::variant::GuardPart;
use crate::model::rules::{RequirementText, Text};
use crate::model::text::{listed, printable, quoted};
use crate::model::{Model, Number, Problem, RuleId};

/// So many moves, rules or guards are shown, and the rest are counted.
const CORE_LINES: usize = 12;
/// A guard often keeps a number in its range, so the file would be in error without it.
const HELD: &str = "with numbers stopping at the ends of their ranges";
/// In bytes. A longer update is told by its place alone.
const LONGEST_UPDATE: usize = 48;

pub fn lines(core: &Core, guards: &Guards, problem: &Problem) -> Vec<Line> {
    let model = &problem.model;
    let mut lines = guarantee_lines(core, problem);
    lines.extend(moves_or_rules(core, model));
    let Some(rules) = model.rules.as_ref().filter(|_| !core.barring.is_empty()) else {
        lines.extend(guards_line(guards, model));
        lines.extend(update_lines(core, model));
        return lines;
    };
    let outcome = if core.is_of_safety { "keep the guarantees" } else { "win" };
    lines.push(Line::paragraph(match core.barring.len() {
        1 => format!("This guard bars Eve's way out. Without it, and {HELD}, she could {outcome}:"),
        _ => {
            format!("These guards bar Eve's way out. Without any one of them, and {HELD}, she could {outcome}:")
        }
    }));
    let guard = |part: &GuardPart| {
        let rule = &rules.rules[part.rule];
        format!("`{}`, in the rule `{}` on line {}", printable(&part.text), rule.letters, rule.line)
    };
    lines.extend(items(core.barring.iter().map(guard).collect(), "guards"));
    lines.extend(update_lines(core, model));
    lines
}

/// Where the file sets the variables that the core's guarantees and guards read. A wrong update
/// leaves no other trace than a value that surprises.
fn update_lines(core: &Core, model: &Model) -> Vec<Line> {
    let Some(file) = model.rules.as_ref().map(|rules| rules.file()) else { return Vec::new() };
    let guarantees = core.guarantees.iter().flat_map(|it| &it.list).map(|it| it.condition.clone());
    let conditions = guarantees.chain(core.barring.iter().map(|part| Text::loose(&part.text)));
    let read: IndexSet<_> = conditions.flat_map(|condition| names_in(&condition)).collect();
    let places =
        file.rules.iter().map(|rule| (format!("the rule on line {}", rule.line), &rule.then));
    let mut updates: IndexMap<_, Vec<_>> = read.iter().map(|name| (name, Vec::new())).collect();
    for (place, text) in places.chain([("`every_round`".to_owned(), &file.every_round)]) {
        for update in text.iter().flat_map(assignments).flatten() {
            let written = printable(&update.to_string()).into_owned();
            let is_short = written.len() <= LONGEST_UPDATE;
            let told = if is_short { format!("`{written}` ({place})") } else { place.clone() };
            updates.get_mut(&update.variable).into_iter().for_each(|all| all.push(told.clone()));
        }
    }
    let set = updates.into_iter().filter(|(_, all)| !all.is_empty()).take(ITEMS_LISTED);
    let line = |(name, all): (&String, _)| {
        format!("{} is set by {}.", quoted(name), listed(all, ITEMS_LISTED))
    };
    set.map(line).map(Line::paragraph).collect()
}

/// The first few of `texts`, and how many more `things` there are.
fn items(mut texts: Vec<String>, things: &str) -> Vec<Line> {
    if texts.len() > CORE_LINES {
        let more = texts.split_off(CORE_LINES).len();
        texts.push(format!("and {more} more {things}"));
    }
    texts.into_iter().map(|text| Line::item(text, 2)).collect()
}

fn guarantee_lines(core: &Core, Problem { model, goal }: &Problem) -> Vec<Line> {
    let has_some = model.rules.as_ref().is_some_and(|rules| !rules.guarantees().is_empty());
    let Some(Shrunk { list, is_minimal }) = core.guarantees.as_ref().filter(|_| has_some) else {
        return Vec::new();
    };
    let objective = &goal.objective;
    let mut lead = match (core.is_of_safety, list.len()) {
        (true, 0) => {
            "Even without any guarantee, Adam can force an input that no rule answers.".to_owned()
        }
        (true, 1) => "Eve cannot keep this guarantee, even if it is the only one".to_owned(),
        (true, _) => "Eve cannot keep these guarantees together".to_owned(),
        (false, 0) => format!("Eve cannot keep `{objective}` even without any guarantee."),
        (false, 1) => format!("Eve cannot keep `{objective}` together with this guarantee"),
        (false, _) => format!("Eve cannot keep `{objective}` together with these guarantees"),
    };
    lead += match (list.len(), is_minimal) {
        (0, _) => "",
        (_, false) => ". Whether fewer collide is not known:",
        (1, true) => ":",
        (_, true) => ", though she can with any one of them left out:",
    };
    let guarantee = |part: &RequirementText| {
        let name =
            part.name.as_ref().map_or(String::new(), |name| format!(" ({})", printable(name)));
        format!("line {}{name}: `{}`", part.line, printable(&part.condition.content))
    };
    let mut lines = vec![Line::paragraph(lead)];
    lines.extend(items(list.iter().map(guarantee).collect(), "guarantees"));
    lines
}

/// Such as `` `a` at `q0` ``.
pub fn adam_move(model: &Model, item: AdamMove) -> String {
    format!("`{}` at `{}`", printable(&item.name(model)), printable(&model.vertices[item.from]))
}

fn moves_or_rules(core: &Core, model: &Model) -> Vec<Line> {
    let mut lines = Vec::new();
    let Some((rules, blamed)) = model.rules.as_ref().zip(core.rules.as_ref()) else {
        let moves = &core.moves.list;
        if model.rules.is_some() && model.kind.is_contract() {
            let is_part = (1..model.inputs.len()).contains(&core.inputs.len());
            let end = if is_part { ", though that may take longer." } else { "." };
            let is_known = core.are_inputs_minimal || core.inputs.len() < model.inputs.len();
            lines.extend(is_known.then(|| Line::paragraph(inputs_clause(core, model) + end)));
            return lines;
        }
        if moves.len() > CORE_LINES && model.has_words() {
            lines.push(Line::paragraph(format!("{}.", inputs_clause(core, model))));
        }
        lines.extend(
            moves.iter().take(CORE_LINES).map(|&item| Line::item(adam_move(model, item), 0)),
        );
        if moves.len() > CORE_LINES {
            lines.push(Line::item(format!("and {} more moves", moves.len() - CORE_LINES), 0));
        } else if moves.is_empty() && core.moves.is_minimal {
            lines.push(Line::paragraph("He needs no choice of his own."));
        }
        return lines;
    };
    let inputs = inputs_clause(core, model);
    lines.push(Line::paragraph(match blamed {
        CoreRules::Costly(ids) if ids.len() == 1 => {
            format!("{inputs}, even if only this rule costs anything:")
        }
        CoreRules::Costly(_) => format!("{inputs}, even if only these rules cost anything:"),
        CoreRules::Answering(ids) if ids.is_empty() => format!("{inputs}."),
        CoreRules::Answering(_) if model.arena.weights().iter().all(|it| *it >= Number::ZERO) => {
            format!("{inputs}. Eve's answers come from:")
        }
        CoreRules::Answering(_) => {
            format!("{inputs}, even if no rule costs anything. Eve's answers come from:")
        }
    }));
    let rule = |&id: &RuleId| {
        let rule = &rules.rules[id];
        let weight =
            if rule.weight == "0" { String::new() } else { format!(", weight {}", rule.weight) };
        format!("line {}: {}{weight}", rule.line, rule.title)
    };
    lines.extend(items(blamed.ids().iter().map(rule).collect(), "rules"));
    lines
}

/// Such as "Guards that block Eve on the plays shown: `soc > 0` (line 29)."
fn guards_line(guards: &Guards, model: &Model) -> Option<Line> {
    let rules = &model.rules.as_ref()?.rules;
    let mut parts = Vec::new();
    for (&rule, texts) in guards {
        let line = rules[rule].line;
        parts.extend(texts.iter().map(|text| format!("`{}` (line {line})", printable(text))));
    }
    if parts.is_empty() {
        return None;
    }
    let parts = listed(parts, CORE_LINES);
    Some(Line::paragraph(format!("Guards that block Eve on the plays shown: {parts}.")))
}

fn inputs_clause(core: &Core, model: &Model) -> String {
    let letters =
        listed(core.inputs.iter().map(|&input| quoted(&model.labels[input])), 2 * ITEMS_LISTED);
    let line = |&input: &_| model.rules.as_ref()?.line_of_input(&model.labels[input]);
    let lines: BTreeSet<_> = core.inputs.iter().filter_map(line).collect();
    let place = match lines.len() {
        0 => String::new(),
        1 => format!(" (line {})", listed(lines.iter().map(usize::to_string), 1)),
        _ => format!(" (lines {})", listed(lines.iter().map(usize::to_string), ITEMS_LISTED)),
    };
    let needs_all = core.are_inputs_minimal && core.inputs.len() == model.inputs.len();
    match core.inputs.len() {
        0 => "Adam wins without any input".to_owned(),
        1 => format!("Adam wins with the input {letters}{place} alone"),
        _ if needs_all && model.kind.is_contract() => {
            format!("For that Adam needs all of {letters}{place}")
        }
        _ => format!("Adam wins with the inputs {letters}{place} alone"),
    }
}
