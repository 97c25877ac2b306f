//! The transducer as a table: a row for each state and a column for each input, or, where the
//! inputs do not fit side by side, a row for each transition.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::sheet::Sheet;
use crate::model::{Acceptance, StateId, Transition};
use crate::play::following::Walk;
use crate::tui::action::Navigation;
use crate::tui::cursor::Cursor;
use crate::tui::panels::surface::{Surface, row};
use crate::tui::theme::{self, pad};

const STATE: &str = "name";
const STANDING: &str = "Eve knows";
const INPUT: &str = "input";
const ANSWER: &str = "answer";
/// A column's text and the gap after it, which has room for a mark.
const GAP: usize = 2;
/// A narrower column of standings is useless. The chosen state's is shown in full below the table.
const LEAST_STANDING: usize = 14;

/// Where the user is in the table.
#[derive(Default)]
pub struct Table {
    cursor: Cursor,
    /// Whether the last frame had a row for each transition. The cursor counts that frame's rows.
    is_listed: bool,
}

/// The widths of the columns in one frame, without their gaps.
struct Columns {
    name: usize,
    /// The widths of as many variables' columns as fit.
    values: Vec<usize>,
    /// 0 if it is left out.
    standing: usize,
    is_listed: bool,
}

impl Columns {
    fn fitting(sheet: &Sheet, width: usize) -> Self {
        let widths = &sheet.widths;
        let name = widths.name.max(STATE.len());
        let room = width.saturating_sub(name + 2 * GAP);
        // The name of a policy's state has all its values.
        let value_widths = if sheet.strategy.policy.is_some() { &[] } else { &widths.values[..] };
        let all_values: usize = value_widths.iter().map(|width| width + GAP).sum();
        let side_by_side: usize = widths.answers.values().map(|width| width + GAP).sum();
        let is_listed = all_values + widths.standing.min(LEAST_STANDING) + side_by_side > room;
        let widest_answer = widths.answers.values().copied().max().unwrap_or(0).max(ANSWER.len());
        let one_answer = widths.input.max(INPUT.len()) + widest_answer + 2 * GAP;
        let mut room = room.saturating_sub(if is_listed { one_answer } else { side_by_side });
        let mut values = Vec::new();
        for &width in value_widths {
            let Some(left) = room.checked_sub(width + GAP) else { break };
            values.push(width);
            room = left;
        }
        let room = room.saturating_sub(1);
        let has_standing = widths.standing > 0 && room >= STANDING.len();
        let standing = if has_standing { widths.standing.clamp(STANDING.len(), room) } else { 0 };
        Self { name, values, standing, is_listed }
    }

    /// The left part of a row. Each text is cut or filled to its column.
    fn left(&self, name: &str, values: &[String], standing: &str) -> String {
        let mut text = pad(name, self.name) + "  ";
        for (index, &width) in self.values.iter().enumerate() {
            text += &(pad(values.get(index).map_or("", String::as_str), width) + "  ");
        }
        if self.standing > 0 { text + &pad(standing, self.standing) + " " } else { text }
    }
}

impl Table {
    /// The state of the chosen row.
    pub fn chosen(&self, sheet: &Sheet) -> StateId {
        self.state_of(sheet, self.cursor.selected)
    }

    /// Chooses the row of `state`.
    pub fn choose(&mut self, sheet: &Sheet, state: StateId) {
        self.cursor.selected = if self.is_listed { sheet.first_row(state) } else { state.index() };
    }

    /// Chooses the row that `walk` has got to. In a game that is the row of its last transition.
    pub fn follow(&mut self, sheet: &Sheet, walk: &Walk) {
        let Some(state) = walk.state else { return };
        self.choose(sheet, state);
        if self.is_listed
            && let Some((from, last)) = walk.last
            && from == state
        {
            let steps = &sheet.strategy.transitions[state];
            self.cursor.selected += steps.partition_point(|step| step.input < last.input);
        }
    }

    pub fn shift(&mut self, sheet: &Sheet, by: isize) {
        self.cursor.shift(by, self.rows(sheet));
    }

    pub fn pick(&mut self, sheet: &Sheet, index: usize) {
        self.cursor.selected = index.min(self.rows(sheet) - 1);
    }

    fn rows(&self, sheet: &Sheet) -> usize {
        if self.is_listed { sheet.listed_rows } else { sheet.strategy.states.len() }
    }

    fn state_of(&self, sheet: &Sheet, index: usize) -> StateId {
        if self.is_listed { sheet.state_of_row(index) } else { StateId::new(index) }
    }

    pub fn draw(
        &mut self,
        surface: &mut Surface,
        area: Rect,
        title: &str,
        sheet: &Sheet,
        walk: Option<Walk>,
    ) {
        let columns = Columns::fitting(sheet, area.width.into());
        if columns.is_listed != self.is_listed {
            let chosen = self.chosen(sheet);
            (self.is_listed, self.cursor.top) = (columns.is_listed, 0);
            self.choose(sheet, chosen);
        }
        let legend = match sheet.strategy.acceptance {
            Acceptance::Final(_) => "output→next  ◆final  ●now  ━last",
            Acceptance::Mealy => "output→next  ●now  ━last",
        };
        let inner = surface.panel(area, title, legend);
        surface.line(row(inner, 0), Line::styled(heading(sheet, &columns), theme::FAINT));
        let height = usize::from(inner.height.saturating_sub(1));
        self.scroll(sheet, walk, height);
        for (offset, index) in (self.cursor.top..self.rows(sheet)).take(height).enumerate() {
            let place = row(inner, 1 + offset);
            surface.line(place, self.line(sheet, &columns, index, walk));
            surface.on_click(place, Navigation::Pick(index));
        }
        surface.on_wheel(area, Navigation::Select(-1), Navigation::Select(1));
    }

    /// Shows the chosen row, and if there is room the rest of its state and the last transition.
    fn scroll(&mut self, sheet: &Sheet, walk: Option<Walk>, height: usize) {
        let (selected, chosen) = (self.cursor.selected, self.chosen(sheet));
        let rows_of = |state: StateId| {
            if !self.is_listed {
                return (state.index(), state.index());
            }
            let count = sheet.strategy.transitions[state].len().max(1);
            (sheet.first_row(state), sheet.first_row(state) + count - 1)
        };
        let mut wanted = vec![rows_of(chosen), (selected, selected)];
        if let Some(Walk { state: Some(state), last: Some((from, _)), .. }) = walk
            && state == chosen
        {
            wanted.insert(0, rows_of(from));
        }
        for (first, last) in wanted {
            if last - first < height {
                self.cursor.reveal(first, last, height);
            }
        }
    }

    fn line(
        &self,
        sheet: &Sheet,
        columns: &Columns,
        index: usize,
        walk: Option<Walk>,
    ) -> Line<'static> {
        let state = self.state_of(sheet, index);
        let is_current = walk.is_some_and(|walk| walk.state == Some(state));
        let nth = if self.is_listed { index - sheet.first_row(state) } else { 0 };
        let is_named = nth == 0 || index == self.cursor.top;
        let description = &sheet.descriptions.states[state];
        let left = if is_named {
            columns.left(&sheet.name(state), &description.values, &description.standing)
        } else {
            columns.left("", &[], "")
        };
        let is_chosen = index == self.cursor.selected;
        let marks = [(is_chosen, "►"), (is_current && is_named, "●")];
        let mut spans: Vec<_> =
            marks.iter().map(|&(is_on, mark)| Span::raw(if is_on { mark } else { " " })).collect();
        spans.push(Span::styled(left, if is_current { theme::STRONG } else { theme::PLAIN }));
        let last = walk.and_then(|walk| walk.last);
        let cell = |step: Option<Transition>, width| {
            let is_last = step.is_some_and(|step| last == Some((state, step)));
            let text = step.map_or("·".to_owned(), |step| sheet.answer(&step));
            let (mark, style) = if is_last { ("━", theme::CHOSEN) } else { (" ", theme::PLAIN) };
            [Span::raw(mark), Span::styled(pad(&text, width), style), Span::raw(" ")]
        };
        if !self.is_listed {
            for (&input, &width) in &sheet.widths.answers {
                spans.extend(cell(sheet.strategy.step(state, input), width));
            }
        } else if let Some(&step) = sheet.strategy.transitions[state].get(nth) {
            let input = pad(&sheet.strategy.letters[step.input], input_width(sheet));
            spans.push(Span::raw(format!(" {input} ")));
            spans.extend(cell(Some(step), sheet.widths.answers[&step.input]));
        }
        Line::from(spans)
    }
}

fn input_width(sheet: &Sheet) -> usize {
    sheet.widths.input.max(INPUT.len())
}

fn heading(sheet: &Sheet, columns: &Columns) -> String {
    let mut text = format!("  {}", columns.left(STATE, &sheet.descriptions.headings, STANDING));
    if columns.is_listed {
        return format!("{text} {}  {ANSWER}", pad(INPUT, input_width(sheet)));
    }
    for (&input, &width) in &sheet.widths.answers {
        text += &format!(" {} ", pad(&sheet.strategy.letters[input], width));
    }
    text
}
