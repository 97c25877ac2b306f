//! The view's state: what it has asked for, what has arrived, and which page is shown.

use std::sync::Arc;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::graph;
use super::keys::{self, Action, Page};
use super::sheet::Sheet;
use super::table::Table;
use crate::model::text::{counted, quoted};
use crate::model::{Player, StateId, Stop, Transducer};
use crate::play::NodeId;
use crate::play::following::{self, Walk};
use crate::tui::action::Navigation;
use crate::tui::explorer::{Asked, Explorer, Verdict};
use crate::tui::graph::Viewport;
use crate::tui::keys::Binding;
use crate::tui::panels::surface::{Surface, wrapped};
use crate::tui::panels::trace;
use crate::tui::theme;
use crate::tui::views::view::{Effect, View, ask_solver, start_job};

const NOTE_HEIGHT: u16 = 3;

#[derive(Default)]
pub struct Strategy {
    page: Page,
    /// The user's strategy if there is one, or else the synthesized one.
    sheet: Asked<Sheet>,
    /// Where the play up to this node has brought the strategy. It may lag behind the cursor.
    walk: Option<(NodeId, Walk)>,
    is_walking: bool,
    table: Table,
    viewport: Viewport,
}

pub enum Message {
    Synthesized(Result<Option<Transducer>, Stop>),
    Described(Sheet),
    Walked(NodeId, Walk),
}

impl View for Strategy {
    type Action = Action;
    type Message = Message;

    fn keys() -> Vec<Binding<Action>> {
        keys::bindings()
    }

    fn act(&mut self, action: Action, explorer: &mut Explorer) -> Effect {
        match action {
            Action::Navigate(navigation) => self.navigate(navigation, explorer),
            Action::Show(page) => self.page = page,
            Action::Search => return Effect::Ask("Find a state by its name or its values"),
        }
        Effect::None
    }

    fn update(&mut self, explorer: &mut Explorer, is_shown: bool) {
        if is_shown {
            self.ask_for_sheet(explorer);
            self.ask_for_walk(explorer);
        }
    }

    fn receive(&mut self, message: Message, explorer: &mut Explorer) {
        match message {
            Message::Synthesized(Ok(Some(strategy))) => describe(Arc::new(strategy), explorer),
            Message::Synthesized(Ok(None)) => {}
            Message::Synthesized(Err(stop)) => self.sheet = Asked::Answered(Err(stop)),
            Message::Described(sheet) => self.sheet = Asked::Answered(Ok(sheet)),
            Message::Walked(to, walk) => {
                (self.walk, self.is_walking) = (Some((to, walk)), false);
                self.follow_walk();
            }
        }
    }

    fn answer(&mut self, text: &str, explorer: &mut Explorer) {
        let Some(sheet) = self.sheet.get() else { return };
        match sheet.find(text, self.table.chosen(sheet)) {
            Some(state) => self.table.choose(sheet, state),
            None => explorer.notify(format!("No state's row has {}.", quoted(text))),
        }
        self.page = Page::Table;
    }

    fn reloaded(&self) -> Self {
        Self { page: self.page, ..Self::default() }
    }

    fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
        let Some(sheet) = self.sheet.get() else {
            let inner = surface.panel(area, "Strategy", "");
            let text = explorer.notice.clone().unwrap_or_else(|| self.excuse(explorer));
            return surface.lines(inner, wrapped(&text, inner.width, theme::PLAIN));
        };
        let trace = trace::Table::new(explorer, area);
        let [main, trace_area, note] =
            Layout::vertical([Fill(1), Length(trace.height()), Length(NOTE_HEIGHT)]).areas(area);
        let whose = if explorer.opened.against.is_some() { "Your" } else { "Eve's" };
        let title = format!("{whose} strategy, {}", counted(sheet.strategy.states.len(), "state"));
        let walk = self.walk.map(|(_, walk)| walk);
        match self.page {
            Page::Table => self.table.draw(surface, main, &title, sheet, walk),
            Page::Graph => {
                graph::draw(surface, main, &title, &mut self.viewport, &sheet.strategy, walk);
            }
        }
        trace.draw(surface, trace_area);
        let text = explorer.notice.clone().unwrap_or_else(|| self.note(sheet, explorer));
        surface.lines(note, wrapped(&text, note.width, theme::PLAIN));
    }
}

impl Strategy {
    fn navigate(&mut self, navigation: Navigation, explorer: &mut Explorer) {
        match (navigation, self.page, self.sheet.get()) {
            (Navigation::Step(by), ..) => explorer.step(by),
            (Navigation::Seek(depth), ..) => explorer.look_at(depth),
            (Navigation::Replay, ..) => explorer.toggle_replay(),
            (Navigation::Confirm, ..) => self.follow_walk(),
            (Navigation::Pan(columns, rows), ..) => self.viewport.pan(columns, rows),
            (Navigation::Select(by), Page::Graph, _) => self.viewport.pan(0, 2 * by as i32),
            (Navigation::Select(by), Page::Table, Some(sheet)) => self.table.shift(sheet, by),
            (Navigation::Pick(index), Page::Table, Some(sheet)) => self.table.pick(sheet, index),
            (Navigation::Select(_) | Navigation::Pick(_), ..) => {}
        }
    }

    fn ask_for_sheet(&mut self, explorer: &mut Explorer) {
        if let Some(strategy) = explorer.opened.against.clone() {
            if self.sheet.begin() {
                describe(strategy, explorer);
            }
        } else if explorer.verdict == Verdict::Won(Player::Eve) && self.sheet.begin() {
            ask_solver::<Self>(explorer, |solution, budget| match solution {
                Some(solution) => Message::Synthesized(solution.strategy(budget)),
                None => Message::Synthesized(Err(Stop::Cancelled)),
            });
        }
    }

    fn ask_for_walk(&mut self, explorer: &mut Explorer) {
        let (current, cursor) = (explorer.history.current(), explorer.history.cursor());
        if !self.is_walking
            && self.walk_to(current).is_none()
            && let Some(sheet) = self.sheet.get()
        {
            let (strategy, line) = (sheet.strategy.clone(), explorer.history.line_to(cursor));
            self.is_walking = true;
            start_job::<Self>(explorer, move |job| {
                job.outbox.send(Message::Walked(current, following::walk(&strategy, &line)));
            });
        }
    }

    fn follow_walk(&mut self) {
        if let (Some(sheet), Some((_, walk))) = (self.sheet.get(), &self.walk) {
            self.table.follow(sheet, walk);
        }
    }

    /// The last walk, if it went to `node`.
    fn walk_to(&self, node: NodeId) -> Option<Walk> {
        let (end, walk) = self.walk?;
        if end == node { Some(walk) } else { None }
    }

    /// Why there is no strategy on the screen.
    fn excuse(&self, explorer: &Explorer) -> String {
        match (&self.sheet, explorer.verdict) {
            (Asked::No, Verdict::Won(Player::Adam)) => {
                "Eve has no winning strategy. The Why view (2) shows Adam's, and repairs that give \
                 her one."
                    .to_owned()
            }
            (&Asked::Answered(Err(stop)), _) | (Asked::No, Verdict::Unknown(stop)) => {
                format!("There is no strategy to show, because {}.", explorer.with_remedy(stop))
            }
            _ => "Writing Eve's strategy down…".to_owned(),
        }
    }

    /// Where the play has brought the strategy, or else all about the chosen state.
    fn note(&self, sheet: &Sheet, explorer: &Explorer) -> String {
        let Some(walk) = self.walk_to(explorer.history.current()) else {
            return "Following the trace…".to_owned();
        };
        let Some(state) = walk.state else {
            return "The strategy has no transition for this input.".to_owned();
        };
        let chosen = self.table.chosen(sheet);
        if self.page == Page::Table && chosen != state {
            let now = quoted(&sheet.strategy.states[state]);
            return format!("{}. Enter goes back to {now}.", described(sheet, chosen));
        }
        if walk.agrees {
            return format!("The inputs so far lead to {}.", described(sheet, state));
        }
        format!(
            "The inputs so far lead to {}, but this strategy gives other outputs than the trace has.",
            quoted(&sheet.strategy.states[state])
        )
    }
}

fn describe(strategy: Arc<Transducer>, explorer: &mut Explorer) {
    start_job::<Strategy>(explorer, |job| {
        job.outbox.send(Message::Described(Sheet::new(strategy, &job.opened.referee)));
    });
}

/// The name of `state` with all that holds there.
fn described(sheet: &Sheet, state: StateId) -> String {
    let (name, line) = (quoted(&sheet.strategy.states[state]), sheet.descriptions.line(state));
    if line.is_empty() { name } else { format!("{name}, where {line}") }
}
