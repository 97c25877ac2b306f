//! A file's `[scene]`, checked and ready to draw any state.

use std::ops::RangeInclusive;

use super::condition::Condition;
use super::contract::refuse_letters;
use super::domain::size;
use super::eval::Evaluator;
use super::expr::{Expr, Mention};
use super::resolve::Resolver;
use super::scope::Scope;
use super::value::Value;
use super::{limits, syntax};
use crate::model::rules::{Cell, CellText, Colour, Scene, SceneText, Text};
use crate::model::text::{printable, quoted};
use crate::model::{Fault, Span, enforce};

/// What draws the cells of a scene.
#[derive(Debug)]
pub struct Painter {
    columns: RangeInclusive<i64>,
    rows: RangeInclusive<i64>,
    /// Where the ranges are written.
    span: Option<Span>,
    entries: Vec<Entry>,
}

#[derive(Debug)]
struct Entry {
    when: Option<Condition>,
    pieces: Vec<Piece>,
    colour: Option<Colour>,
    span: Option<Span>,
}

#[derive(Debug)]
enum Piece {
    Literal(String),
    Value(Expr),
}

impl Painter {
    /// It also draws the state `initial`, which shows most mistakes. A scene that is only too large
    /// is no error, since a picture must not keep a model from being solved.
    pub fn check(text: &SceneText, scope: &Scope, initial: &[i64]) -> Result<Self, Fault> {
        let (column, columns) = axis(text.columns.as_ref(), "column", scope)?;
        let (row, rows) = axis(text.rows.as_ref(), "row", scope)?;
        let indices = [column, row];
        let entries = text.cells.iter().map(|cell| Entry::check(cell, scope, &indices));
        let span = text.columns.as_ref().or(text.rows.as_ref()).and_then(Text::span);
        let painter = Self { columns, rows, span, entries: entries.collect::<Result<_, _>>()? };
        match painter.draw(scope, initial) {
            Err(fault) if !fault.is_over_limit => Err(fault),
            Ok(_) | Err(_) => Ok(painter),
        }
    }

    /// The picture of the state `cells`.
    pub fn draw(&self, scope: &Scope, cells: &[i64]) -> Result<Scene, Fault> {
        if self.columns.is_empty() || self.rows.is_empty() {
            return Ok(Scene::default());
        }
        let area = size(&self.columns).saturating_mul(size(&self.rows));
        enforce(area, limits::SCENE_CELLS, "cells in the scene")
            .map_err(|it| it.near(&self.span))?;
        let (mut evaluator, mut steps) = (Evaluator::new(scope, cells), 0);
        let mut cell = |column, row| {
            evaluator.bind(&[Value::Int(column), Value::Int(row)]);
            let cell = self.cell(&mut evaluator).map_err(|fault| {
                let state = quoted(&scope.state_name(cells));
                fault.noting(format!("the scene draws column {column} of row {row} in {state}"))
            })?;
            steps += evaluator.loop_steps() + self.entries.len();
            enforce(steps, limits::LOOP_STEPS, "steps to draw the scene")
                .map_err(|it| it.near(&self.span))?;
            Ok(cell)
        };
        let rows =
            self.rows.clone().map(|row| self.columns.clone().map(|it| cell(it, row)).collect());
        rows.collect::<Result<_, Fault>>().map(Scene::new)
    }

    fn cell(&self, evaluator: &mut Evaluator) -> Result<Cell, Fault> {
        for entry in &self.entries {
            if entry.when.as_ref().map_or(Ok(true), |when| when.holds(evaluator))? {
                let text = entry.text(evaluator).map_err(|fault| fault.near(&entry.span))?;
                return Ok(Cell { text, colour: entry.colour });
            }
        }
        Ok(Cell { text: ".".to_owned(), colour: Some(Colour::Grey) })
    }
}

/// What the scene calls its index along one axis, and the range of that.
fn axis(
    text: Option<&Text>,
    usual: &str,
    scope: &Scope,
) -> Result<(String, RangeInclusive<i64>), Fault> {
    let Some(text) = text else {
        // No expression can say this, so a name of the file's own keeps its meaning.
        let name = if scope.names.contains_key(usual) { "" } else { usual };
        return Ok((name.to_owned(), 1..=1));
    };
    let end = |end| Resolver::new(scope, &[]).constant(end)?.int();
    let with_usage = |fault: Fault| fault.near(&text.span()).help("a range is like \"1..size\"");
    let (name, range) = syntax::axis(text).map_err(with_usage)?;
    let name = name.unwrap_or(usual.to_owned());
    if scope.names.contains_key(&name) {
        let message = format!(
            "the scene calls its index {}, and so does the file a name of its own",
            quoted(&name)
        );
        return Err(Fault::new(message)
            .near(&text.span())
            .help("give the index another name, as in \"i in 1..5\""));
    }
    let placed = |fault: Fault| fault.near(&text.span());
    Ok((name, end(&range.low).map_err(placed)?..=end(&range.high).map_err(placed)?))
}

impl Entry {
    fn check(cell: &CellText, scope: &Scope, indices: &[String]) -> Result<Self, Fault> {
        let when = cell.when.as_ref().map(|it| Condition::check(it, scope, indices)).transpose()?;
        when.iter().try_for_each(|when| refuse_letters(when, "a scene"))?;
        let span = cell.text.span();
        let pieces = pieces(&cell.text, scope, indices).map_err(|fault| fault.near(&span))?;
        Ok(Self { when, pieces, colour: cell.colour, span })
    }

    fn text(&self, evaluator: &mut Evaluator) -> Result<String, Fault> {
        let mut text = String::new();
        for piece in &self.pieces {
            match piece {
                Piece::Literal(literal) => text += literal,
                Piece::Value(expr) => text += &evaluator.scope.show(&evaluator.eval(expr)?),
            }
            enforce(text.len(), limits::SCENE_CELL_BYTES, "bytes in a cell of the scene")?;
        }
        Ok(printable(&text).into_owned())
    }
}

/// Splits `text` at each `{expression}`. A brace that is doubled stands for itself.
fn pieces(text: &Text, scope: &Scope, indices: &[String]) -> Result<Vec<Piece>, Fault> {
    let (content, mut pieces) = (&text.content, Vec::new());
    let (mut at, mut searched) = (0, 0);
    while let Some(brace) = content[at..].find(['{', '}']).map(|offset| at + offset) {
        pieces.push(Piece::Literal(content[at..brace].to_owned()));
        let (sign, rest) = content[brace..].split_at(1);
        if rest.starts_with(sign) || sign == "}" {
            pieces.push(Piece::Literal(sign.to_owned()));
            at = brace + 1 + usize::from(rest.starts_with(sign));
            continue;
        }
        let Some(length) = rest.find('}') else {
            return Err(Fault::new("this `{` is never closed").help("write `{{` for a brace"));
        };
        let (written, within) = (&rest[..length], brace + 1..brace + 1 + length);
        let inner = match text.place(within, &mut searched) {
            Some(span) if span.len() == length => Text::placed(written, written, span.start),
            Some(_) | None => Text::loose(written),
        };
        let mut resolver = Resolver::new(scope, indices);
        pieces.push(Piece::Value(resolver.expression(&syntax::expression(&inner)?)?));
        let reads_letter = |(_, mention): &&(String, Mention)| mention.letter().is_some();
        if let Some((name, _)) = resolver.mentions.iter().find(reads_letter) {
            let message = format!("a scene cannot read {}", quoted(name));
            return Err(Fault::new(message).help("it draws a state; keep the letter in a variable"));
        }
        at = brace + length + 2;
    }
    pieces.push(Piece::Literal(content[at..].to_owned()));
    Ok(pieces)
}
