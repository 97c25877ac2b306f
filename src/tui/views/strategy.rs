//! The Strategy view: Eve's transducer, with the state that the play has brought it to.

use std::sync::Arc;

use crossterm::event::KeyCode::{Char, Down, Up};
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::view::{Effect, View, ask_solver, start_job};
use crate::model::text::{counted, quoted};
use crate::model::{Player, Stop, Transducer};
use crate::play::NodeId;
use crate::play::following::{self, Walk};
use crate::tui::action::Navigation::{self, Pan};
use crate::tui::explorer::{Asked, Explorer, Verdict};
use crate::tui::graph::{EdgeLook, Mark, Stroke, Styling, Subject, Viewport};
use crate::tui::keys::{self, Binding, Topic, bind};
use crate::tui::panels::surface::{Surface, wrapped};
use crate::tui::panels::{arena, trace};
use crate::tui::theme;

#[derive(Default)]
pub struct Strategy {
    /// `None` inside if Eve has no winning strategy.
    synthesized: Asked<Option<Arc<Transducer>>>,
    /// Where the play up to this node has brought the strategy. It may lag behind the cursor.
    walk: Option<(NodeId, Walk)>,
    is_walking: bool,
    viewport: Viewport,
}

pub enum Message {
    Synthesized(Result<Option<Transducer>, Stop>),
    Walked(NodeId, Walk),
}

impl View for Strategy {
    type Action = Navigation;
    type Message = Message;

    fn keys() -> Vec<Binding<Navigation>> {
        let (up, down) = (Pan(0, -2), Pan(0, 2));
        let arrows = [(Up, up), (Char('k'), up), (Down, down), (Char('j'), down)];
        let scrolling = bind(Topic::Main, &arrows, ["↑↓", "scroll", "scroll (or k j)"]);
        let mut bindings = vec![scrolling, keys::for_replay(), keys::for_graph()];
        bindings.extend(keys::for_trace());
        bindings
    }

    fn act(&mut self, action: Navigation, explorer: &mut Explorer) -> Effect {
        match action {
            Navigation::Pan(columns, rows) => self.viewport.pan(columns, rows),
            Navigation::Step(by) => explorer.step(by),
            Navigation::Seek(depth) => explorer.look_at(depth),
            Navigation::Replay => explorer.toggle_replay(),
            Navigation::Select(_) | Navigation::Pick(_) | Navigation::Confirm => {}
        }
        Effect::None
    }

    fn update(&mut self, explorer: &mut Explorer, is_shown: bool) {
        if !is_shown {
            return;
        }
        let is_needed = explorer.opened.against.is_none();
        if is_needed && matches!(explorer.verdict, Verdict::Won(_)) && self.synthesized.begin() {
            ask_solver::<Self>(explorer, |solution, budget| match solution {
                Some(solution) => Message::Synthesized(solution.strategy(budget)),
                None => Message::Synthesized(Err(Stop::Cancelled)),
            });
        }
        let (current, cursor) = (explorer.history.current(), explorer.history.cursor());
        if !self.is_walking
            && self.walk_to(current).is_none()
            && let Some(strategy) = self.strategy(explorer)
        {
            self.is_walking = true;
            let line = explorer.history.line_to(cursor);
            start_job::<Self>(explorer, move |job| {
                job.outbox.send(Message::Walked(current, following::walk(&strategy, &line)));
            });
        }
    }

    fn receive(&mut self, message: Message, _: &mut Explorer) {
        match message {
            Message::Synthesized(strategy) => {
                self.synthesized = Asked::Answered(strategy.map(|strategy| strategy.map(Arc::new)));
            }
            Message::Walked(to, walk) => (self.walk, self.is_walking) = (Some((to, walk)), false),
        }
    }

    fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
        let Some(strategy) = self.strategy(explorer) else {
            let inner = surface.panel(area, "Strategy", "");
            return surface
                .lines(inner, wrapped(&self.excuse(explorer), inner.width, theme::PLAIN));
        };
        let table = trace::Table::new(explorer, area.width);
        let [graph, trace_area, note] =
            Layout::vertical([Fill(1), Length(table.height()), Length(2)]).areas(area);
        self.draw_graph(surface, graph, explorer, &strategy);
        table.draw(surface, trace_area);
        let text = match (&explorer.notice, self.walk_to(explorer.history.current())) {
            (Some(notice), _) => notice.clone(),
            (None, Some(walk)) => whereabouts(&strategy, &walk),
            (None, None) => "Following the trace…".to_owned(),
        };
        surface.lines(note, wrapped(&text, note.width, theme::PLAIN));
    }
}

impl Strategy {
    /// The user's strategy if there is one, or else the synthesized one.
    fn strategy(&self, explorer: &Explorer) -> Option<Arc<Transducer>> {
        explorer.opened.against.clone().or_else(|| self.synthesized.get()?.clone())
    }

    /// The last walk, if it went to `node`.
    fn walk_to(&self, node: NodeId) -> Option<Walk> {
        let (end, walk) = self.walk?;
        if end == node { Some(walk) } else { None }
    }

    /// Why there is no strategy on the screen.
    fn excuse(&self, explorer: &Explorer) -> String {
        match (&self.synthesized, explorer.verdict) {
            (_, Verdict::Won(Player::Adam)) => {
                "Eve has no winning strategy. The Why view (2) shows Adam's, and repairs that give \
                 her one."
                    .to_owned()
            }
            (&Asked::Answered(Err(stop)), _) | (_, Verdict::Unknown(stop)) => {
                format!("There is no strategy to show, because {}.", explorer.with_remedy(stop))
            }
            _ => "Writing Eve's strategy down…".to_owned(),
        }
    }

    fn draw_graph(
        &mut self,
        surface: &mut Surface,
        area: Rect,
        explorer: &Explorer,
        strategy: &Transducer,
    ) {
        let (state, last) = self.walk.map_or((None, None), |(_, walk)| (walk.state, walk.last));
        let current = state.map(|state| state.0);
        let lead = last.map(|(from, step)| (from.0, step.input.0));
        let root = strategy.initial.0;
        let subject =
            Subject { focus: current.unwrap_or(root), lead, ..Subject::new(strategy, root) };
        let styling = Styling {
            node: &|id| if current == Some(id) { Some(Mark::Current) } else { None },
            edge: &|from, id| EdgeLook {
                stroke: if lead == Some((from, id)) { Stroke::Heavy } else { Stroke::Plain },
                ..EdgeLook::PLAIN
            },
        };
        let coverage = self.viewport.draw(surface.buffer, arena::inside(area), &subject, &styling);
        let whose = if explorer.opened.against.is_some() { "Your" } else { "Eve's" };
        let title = format!("{whose} strategy, {}", counted(strategy.states.len(), "state"));
        let legend = ["input / output", "((final))", "●now", "━last", "↪goto"];
        arena::frame(surface, area, &title, coverage, &legend);
    }
}

/// Where the play has brought the strategy, as a sentence.
fn whereabouts(strategy: &Transducer, walk: &Walk) -> String {
    let Some(state) = walk.state else {
        return "The strategy has no transition for this input.".to_owned();
    };
    let doubt =
        if walk.agrees { "" } else { ", but this strategy gives other outputs than the trace has" };
    format!("The inputs so far lead to {}{doubt}.", quoted(&strategy.states[state]))
}
