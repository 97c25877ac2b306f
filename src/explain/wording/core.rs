//! The core, and the guards that block Eve.

use super::line::Line;
use crate::explain::core::{AdamMove, Core, CoreRules, Guards};
use crate::explain::limits::ITEMS_LISTED;
use crate::model::text::{listed, printable, quoted};
use crate::model::{Model, Number};

/// So many moves, rules or guards are shown, and the rest are counted.
const CORE_LINES: usize = 12;

pub fn lines(core: &Core, guards: &Guards, model: &Model) -> Vec<Line> {
    let mut lines = moves_or_rules(core, model);
    lines.extend(guards_line(guards, model));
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
            let needs_fewer = core.inputs.len() < model.inputs.len();
            lines.extend(needs_fewer.then(|| Line::paragraph(inputs_clause(core, model) + ".")));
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
    for &id in blamed.ids().iter().take(CORE_LINES) {
        let rule = &rules.rules[id];
        let weight =
            if rule.weight == "0" { String::new() } else { format!(", weight {}", rule.weight) };
        lines.push(Line::item(format!("line {}: {}{weight}", rule.line, rule.title), 2));
    }
    if blamed.ids().len() > CORE_LINES {
        lines.push(Line::item(format!("and {} more rules", blamed.ids().len() - CORE_LINES), 2));
    }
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
    match core.inputs.len() {
        0 => "Adam wins without any input".to_owned(),
        1 => format!("Adam wins with the input {letters} alone"),
        _ => format!("Adam wins with the inputs {letters} alone"),
    }
}
