//! The lines of a table: like rounds folded, changes marked, and the columns aligned.

use unicode_width::UnicodeWidthStr;

use super::focus::Focus;
use super::rounds::{Entry, Round, Table};
use crate::model::columns::Column;
use crate::model::number::brief;
use crate::model::text::{listed, printable};
use crate::model::{Measure, VariableId, VertexId};

/// Fewer like rounds read better one by one.
const FEWEST_FOLDED: usize = 3;
/// If more elements of an array are shown, they share one column.
const MOST_ELEMENT_COLUMNS: usize = 4;
/// A longer table of a failure loses rows in its middle.
const MOST_ROWS: usize = 48;
const MOST_HIDDEN_LISTED: usize = 6;
const CHANGED: &str = "*";

enum Row {
    Cells(Vec<String>),
    Remark(String),
}

struct Layout<'a> {
    table: &'a Table<'a>,
    columns: Vec<Column>,
    has_weights: bool,
    has_sums: bool,
}

impl Table<'_> {
    /// A heading, the start, the rounds, a legend and the [film](Table::film).
    pub fn lines(&self, focus: Focus) -> Vec<String> {
        let (goal, shown) = (&self.problem.goal, self.variables(focus));
        let is_weighed = match focus {
            Focus::Play | Focus::Weights => true,
            Focus::Failure | Focus::ForcedFailure => !self.ends_by_a_condition(),
            Focus::Guarantee(_) => false,
        };
        let has_weights = is_weighed && goal.objective.has_bound();
        let has_sums =
            has_weights && focus != Focus::Play && !matches!(goal.measure, Measure::Dsum(_));
        let layout = Layout { table: self, columns: self.columns(&shown), has_weights, has_sums };
        let mut rows = layout.rows();
        if focus != Focus::Play && rows.len() > MOST_ROWS {
            let middle = MOST_ROWS / 3..rows.len() - 2 * MOST_ROWS / 3;
            let remark = Row::Remark(format!("({} rows are left out)", middle.len()));
            rows.splice(middle, [remark]);
        }
        let mut lines = aligned(rows);
        lines.extend(self.legend(&shown));
        lines.extend(self.film().unwrap_or_else(|fault| {
            vec![format!(
                "(the scene is not drawn: {})",
                printable(&fault.message).replace('\n', "; ")
            )]
        }));
        lines
    }

    fn columns(&self, shown: &[VariableId]) -> Vec<Column> {
        let mut columns = Vec::new();
        for column in Column::all(&self.problem.model) {
            let own: Vec<_> = shown.iter().filter(|&&variable| column.shows(variable)).collect();
            if own.len() > MOST_ELEMENT_COLUMNS {
                columns.push(column);
            } else {
                columns.extend(own.into_iter().map(|&variable| Column::of(self.rules, variable)));
            }
        }
        columns
    }

    /// It names the variables that change and are not shown.
    fn legend(&self, shown: &[VariableId]) -> Option<String> {
        let changing = || self.rules.variables().ids().filter(|&it| self.changes(it));
        let hidden = changing().filter(|it| !shown.contains(it));
        let hidden: Vec<_> = hidden.map(|it| self.rules.variables()[it].name.clone()).collect();
        let mut parts = Vec::new();
        if changing().count() > hidden.len() {
            parts.push(format!("{CHANGED} changed"));
        }
        if !hidden.is_empty() {
            parts.push(format!("not shown: {}", listed(hidden, MOST_HIDDEN_LISTED)));
        }
        (!parts.is_empty()).then(|| format!("({})", parts.join("; ")))
    }
}

impl Layout<'_> {
    fn rows(&self) -> Vec<Row> {
        let headings = self.columns.iter().map(|column| column.heading.as_str());
        let mut heading: Vec<_> =
            ["round", "input", "output"].into_iter().chain(headings).collect();
        heading.extend(self.has_weights.then_some("weight"));
        heading.extend(self.has_sums.then_some("sum"));
        let mut rows = vec![Row::Cells(heading.into_iter().map(str::to_owned).collect())];
        if !self.columns.is_empty() {
            let values =
                self.columns.iter().map(|it| self.text(it, self.table.problem.model.initial));
            rows.push(Row::Cells(
                ["start", "", ""].map(str::to_owned).into_iter().chain(values).collect(),
            ));
        }
        let mut run: Vec<&Round> = Vec::new();
        for entry in &self.table.entries {
            match entry {
                Entry::Round(round) => {
                    // A run that is too short to fold may still end in the start of another.
                    while !self.continues(&run, round) {
                        let done = if run.len() < FEWEST_FOLDED { 1 } else { run.len() };
                        rows.push(self.row(&run[..done]));
                        run.drain(..done);
                    }
                    run.push(round);
                }
                Entry::Remark(text) => {
                    rows.extend(self.rows_of(&std::mem::take(&mut run)));
                    rows.push(Row::Remark(text.clone()));
                }
            }
        }
        rows.extend(self.rows_of(&run));
        rows
    }

    fn rows_of(&self, run: &[&Round]) -> Vec<Row> {
        let size = if run.len() < FEWEST_FOLDED { 1 } else { run.len() };
        run.chunks(size).map(|rounds| self.row(rounds)).collect()
    }

    /// Whether `next` has the letters and the weight of the rounds in `run`, and each column goes on
    /// as it did: it stays as it is, or counts in equal steps.
    fn continues(&self, run: &[&Round], next: &Round) -> bool {
        let Some(last) = run.last() else { return true };
        let (Some(([earlier, now], weight)), Some(([_, later], next_weight))) =
            (&last.step, &next.step)
        else {
            return false;
        };
        let goes_on = |column| {
            let texts = [*earlier, *now, *later].map(|state| self.text(column, state));
            match texts.each_ref().map(|text| text.parse::<i128>()) {
                [Ok(a), Ok(b), Ok(c)] => run.len() == 1 || b - a == c - b,
                _ => texts[1] == texts[2],
            }
        };
        last.moves == next.moves
            && (weight == next_weight || !self.has_weights)
            && self.columns.iter().all(goes_on)
    }

    /// One row for like `rounds`.
    fn row(&self, rounds: &[&Round]) -> Row {
        let (first, last) = (rounds[0], rounds[rounds.len() - 1]);
        let span =
            |from: String, sign, to| if from == to { from } else { format!("{from}{sign}{to}") };
        let mut cells = vec![span(first.number.to_string(), "-", last.number.to_string())];
        cells.extend(
            (0..2).map(|at| first.moves.get(at).map_or("-".into(), |it| printable(it).into())),
        );
        if let (Some(([before, from], weight)), Some(([_, to], _))) = (&first.step, &last.step) {
            for column in &self.columns {
                let [before, from, to] =
                    [*before, *from, *to].map(|state| self.text(column, state));
                let mark = if before == from && from == to { "" } else { CHANGED };
                cells.push(span(from, "..", to) + mark);
            }
            cells.extend(self.has_weights.then(|| brief(weight)));
            cells.extend(self.has_sums.then(|| brief(&last.sum)));
        }
        if !last.note.is_empty() {
            cells.resize(3 + self.columns.len() + usize::from(self.has_weights), String::new());
            cells.push(last.note.clone());
        }
        Row::Cells(cells)
    }

    fn text(&self, column: &Column, state: VertexId) -> String {
        column.text(&self.table.problem.model, &[state])
    }
}

fn aligned(rows: Vec<Row>) -> Vec<String> {
    let mut widths = Vec::new();
    for row in &rows {
        let Row::Cells(cells) = row else { continue };
        widths.resize(widths.len().max(cells.len()), 0);
        widths.iter_mut().zip(cells).for_each(|(width, cell)| *width = cell.width().max(*width));
    }
    let line = |row| match row {
        Row::Remark(text) => text,
        Row::Cells(cells) => {
            let pad = |(cell, width): (&String, &usize)| {
                cell.clone() + &" ".repeat(width + 2 - cell.width())
            };
            cells.iter().zip(&widths).map(pad).collect::<String>().trim_end().to_owned()
        }
    };
    rows.into_iter().map(line).collect()
}
