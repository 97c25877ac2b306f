//! The Why view: the explanation as a list whose lines can be tried or played.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::view::{Effect, View, start_job};
use crate::check;
use crate::explain::{self, Explanation, Link};
use crate::model::{Folded, Player, Stop};
use crate::play::Machine;
use crate::synth::Solution;
use crate::tui::action::Navigation;
use crate::tui::cursor::Cursor;
use crate::tui::explorer::{Asked, Explorer, Seat, Verdict};
use crate::tui::graph::Viewport;
use crate::tui::keys::{self, Binding};
use crate::tui::panels::arena;
use crate::tui::panels::surface::{Surface, row, wrapped};
use crate::tui::theme;

/// From this height on, the graph with its core stands above the text.
const TALL: u16 = 34;
/// Longer lines are hard to read.
const WIDEST_TEXT: u16 = 120;

#[derive(Default)]
pub struct Why {
    explanation: Asked<Explanation>,
    cursor: Cursor,
    viewport: Viewport,
}

/// A row of the screen.
enum Row {
    Title(&'static str),
    /// A part of the explanation's line with this number.
    Part(usize, Line<'static>),
}

impl View for Why {
    type Action = Navigation;
    type Message = Result<Explanation, Stop>;

    fn keys() -> Vec<Binding<Navigation>> {
        const ENTER: &str = "try it, or play from there";
        let mut bindings = Vec::from(keys::for_list(ENTER, ENTER));
        bindings.push(keys::for_graph());
        bindings
    }

    fn act(&mut self, action: Navigation, explorer: &mut Explorer) -> Effect {
        match action {
            Navigation::Select(by) => self.cursor.shift(by, self.links(explorer).len()),
            Navigation::Pick(line) if line != self.cursor.selected => self.cursor.selected = line,
            Navigation::Pick(_) | Navigation::Confirm => return self.follow_chosen(explorer),
            Navigation::Pan(columns, rows) => self.viewport.pan(columns, rows),
            Navigation::Step(_) | Navigation::Seek(_) | Navigation::Replay => {}
        }
        Effect::None
    }

    fn update(&mut self, explorer: &mut Explorer, is_shown: bool) {
        let is_wanted = is_shown || explorer.preferences.dims_outside_core;
        if is_wanted && matches!(explorer.verdict, Verdict::Won(_)) && self.explanation.begin() {
            start_job::<Self>(explorer, |job| {
                let solution = Solution::of(&job.opened.referee.problem, &job.budget);
                let explain = |solution| explain::explain(&mut Machine::new(solution), &job.budget);
                job.outbox.send(solution.and_then(explain));
            });
        }
    }

    fn receive(&mut self, explanation: Self::Message, explorer: &mut Explorer) {
        if let Ok(explanation) = &explanation {
            explorer.findings.core = explanation.core.clone();
        }
        self.explanation = Asked::Answered(explanation);
    }

    fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
        let shows_graph = explorer.findings.core.is_some() && area.height >= TALL;
        let graph_height = if shows_graph { area.height / 3 } else { 0 };
        let [graph, area] = Layout::vertical([Length(graph_height), Fill(1)]).areas(area);
        if shows_graph {
            arena::draw_model(surface, graph, explorer, &mut self.viewport, arena::Emphasis::CORE);
        }
        let area = draw_trial(surface, area, explorer);
        let rows = self.rows(explorer, area.width);
        if rows.is_empty() {
            let inner = surface.panel(area, "Why", "");
            surface.lines(inner, wrapped(&self.excuse(explorer), inner.width, theme::PLAIN));
        } else {
            self.draw_rows(surface, area, rows, shows_graph);
        }
    }
}

impl Why {
    /// What each line leads to.
    fn links(&self, explorer: &Explorer) -> Vec<Option<Link>> {
        let Some(explanation) = self.explanation.get() else { return Vec::new() };
        let sections = explanation.sections(explorer.model());
        sections.into_iter().flat_map(|section| section.lines).map(|(_, link)| link).collect()
    }

    /// Tries the repair of the chosen line, or sets up the play that it speaks of.
    fn follow_chosen(&self, explorer: &mut Explorer) -> Effect {
        let link = self.links(explorer).get(self.cursor.selected).copied().flatten();
        let (Some(explanation), Some(link)) = (self.explanation.get(), link) else {
            return Effect::None;
        };
        let (moves, side, script) = match link {
            Link::Repair(index) => {
                let repair = &explanation.repairs[index];
                let change = repair.describe(explorer.model());
                return Effect::Try {
                    problem: Box::new(repair.problem.clone()),
                    notice: format!("Trying, in memory only: {change} R goes back to the file."),
                };
            }
            Link::Closest => {
                let Some(closest) = &explanation.closest else { return Effect::None };
                (check::moves(&closest.rounds, explorer.model()), Player::Adam, None)
            }
            Link::Row(row) => (explanation.tree.line(row), Player::Eve, None),
            Link::Countertrace => {
                (Folded::default(), Player::Eve, explanation.countertrace.clone())
            }
        };
        explorer.set_script(script);
        explorer.load(moves);
        explorer.sit(Seat::Side(side));
        Effect::ShowPlay
    }

    /// Why there is nothing to list.
    fn excuse(&self, explorer: &Explorer) -> String {
        match (&self.explanation, explorer.verdict) {
            (&Asked::Answered(Err(stop)), _) | (_, Verdict::Unknown(stop)) => {
                format!("There is no explanation, because {}.", explorer.with_remedy(stop))
            }
            (Asked::Answered(Ok(_)), _) => {
                "Eve meets the objective, and no play brings her near a bound.".to_owned()
            }
            (Asked::No | Asked::Waiting, _) => {
                "Looking for the cause, a core and repairs…".to_owned()
            }
        }
    }

    fn rows(&self, explorer: &Explorer, width: u16) -> Vec<Row> {
        let Some(explanation) = self.explanation.get() else { return Vec::new() };
        let (mut rows, mut numbers) = (Vec::new(), 0..);
        for section in explanation.sections(explorer.model()) {
            rows.push(Row::Title(section.title));
            for ((text, link), number) in section.lines.iter().zip(&mut numbers) {
                let indent = text.len() - text.trim_start().len();
                let room = width.min(WIDEST_TEXT).saturating_sub(4 + indent as u16);
                let is_chosen = number == self.cursor.selected;
                let style = if is_chosen && link.is_some() { theme::CHOSEN } else { theme::PLAIN };
                for (part, line) in wrapped(text.trim_start(), room, style).iter().enumerate() {
                    let sign = if is_chosen && part == 0 { "►" } else { " " };
                    let hang = if section.is_list && part > 0 { 2 } else { 0 };
                    let margin = Span::raw(format!("{sign} {}", " ".repeat(indent + hang)));
                    let text = Span::styled(line.to_string(), style);
                    rows.push(Row::Part(number, Line::from(vec![margin, text])));
                }
            }
        }
        rows
    }

    fn draw_rows(&mut self, surface: &mut Surface, area: Rect, rows: Vec<Row>, shows_graph: bool) {
        let (cursor, height) = (&mut self.cursor, usize::from(area.height));
        let is_chosen = |row: &Row| matches!(row, Row::Part(line, _) if *line == cursor.selected);
        let first = rows.iter().position(is_chosen).unwrap_or(0);
        let last = rows.iter().rposition(is_chosen).unwrap_or(0);
        cursor.reveal(first.saturating_sub(1), last, height);
        let hidden = rows.len().saturating_sub(cursor.top + height);
        for (index, content) in rows.into_iter().skip(cursor.top).take(height).enumerate() {
            let place = row(area, index);
            match content {
                Row::Title(title) if title.starts_with("Core") && !shows_graph => {
                    surface.panel(place, title, "d shows it in the Play view");
                }
                Row::Title(title) => _ = surface.panel(place, title, ""),
                Row::Part(number, line) => {
                    surface.line(place, line);
                    surface.on_click(place, Navigation::Pick(number));
                }
            }
        }
        if hidden > 0 {
            let more = Line::from(Span::styled(format!(" ↓ {hidden} more"), theme::FAINT));
            surface.line(row(area, height.saturating_sub(1)), more.right_aligned());
        }
        surface.on_wheel(area, Navigation::Select(-1), Navigation::Select(1));
    }
}

/// Says how the user's strategy fared, if there is one, and returns the area below.
fn draw_trial(surface: &mut Surface, area: Rect, explorer: &Explorer) -> Rect {
    let Some(trial) = &explorer.findings.trial else { return area };
    let lines = wrapped(&trial.story, area.width.min(WIDEST_TEXT), theme::PLAIN);
    let [top, rest] =
        Layout::vertical([Length(1 + lines.len().min(6) as u16), Fill(1)]).areas(area);
    let inner = surface.panel(top, "Your strategy", "");
    surface.lines(inner, lines);
    rest
}
