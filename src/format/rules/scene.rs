//! The table `[scene]`.

use crate::format::Fault;
use crate::format::table::{Table, Value};
use crate::lang::limits::RULES;
use crate::model::enforce;
use crate::model::rules::{CellText, Colour, SceneText, Text};
use crate::model::text::{quoted, suggestion};

pub fn read(scene: Value) -> Result<SceneText, Fault> {
    let table = scene.table()?;
    table.allow(&[&["columns", "rows", "cells"]])?;
    let cells = table.require("cells")?.list()?;
    enforce(cells.len(), RULES, "entries in `cells`").map_err(|fault| fault.at(scene.span()))?;
    Ok(SceneText {
        columns: table.get("columns").map(Value::placed_text).transpose()?,
        rows: table.get("rows").map(Value::placed_text).transpose()?,
        cells: cells.into_iter().map(|it| cell(&it.table()?)).collect::<Result<_, _>>()?,
    })
}

fn cell(table: &Table) -> Result<CellText, Fault> {
    table.allow(&[&["when", "text", "colour", "color"]])?;
    let text = table.require("text")?;
    Ok(CellText {
        when: table.get("when").map(Value::placed_text).transpose()?,
        text: Text::placed(text.text()?, text.spelling(), text.span().start),
        colour: table.get("colour").or(table.get("color")).map(colour).transpose()?.flatten(),
    })
}

fn colour(value: Value) -> Result<Option<Colour>, Fault> {
    let name = value.text()?.trim().to_lowercase();
    match Colour::NAMES.iter().find(|(known, _)| *known == name) {
        Some(&(_, colour)) => Ok(colour),
        None => {
            let advice = suggestion(&name, Colour::NAMES.iter().map(|(known, _)| *known));
            Err(value.fault(format!("unknown colour {}", quoted(&name))).help(advice))
        }
    }
}
