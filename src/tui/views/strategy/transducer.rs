//! The pages of the transducer: its table and its graph, and where the play has brought it.

use ratatui::layout::Rect;

use super::keys::Page;
use super::sheet::Sheet;
use super::table::Table;
use crate::model::text::{counted, quoted};
use crate::model::{Acceptance, Player, StateId};
use crate::play::NodeId;
use crate::play::following::Walk;
use crate::tui::action::Navigation;
use crate::tui::explorer::{Explorer, OnDemand, Verdict};
use crate::tui::graph::{Subject, Viewport};
use crate::tui::panels::arena;
use crate::tui::panels::surface::Surface;

/// What the view knows of its transducer.
#[derive(Default)]
pub struct TransducerPages {
    /// The user's strategy if there is one, or else the synthesized one.
    pub sheet: OnDemand<Sheet>,
    /// Where the play up to this node has brought the strategy. It may lag behind the cursor.
    pub walk: Option<(NodeId, Walk)>,
    /// Whether a job is finding that out.
    pub is_walking: bool,
    table: Table,
    viewport: Viewport,
}

impl TransducerPages {
    /// Moves about in `page`.
    pub fn navigate(&mut self, navigation: Navigation, page: Page) {
        match (navigation, page, self.sheet.get()) {
            (Navigation::Confirm, ..) => self.follow_walk(),
            (Navigation::Pan(columns, rows), ..) => self.viewport.pan(columns, rows),
            (Navigation::Select(by), Page::Graph, _) => self.viewport.pan(0, 2 * by as i32),
            (Navigation::Select(by), Page::Table, Some(sheet)) => self.table.shift(sheet, by),
            (Navigation::Pick(index), Page::Table, Some(sheet)) => self.table.pick(sheet, index),
            _ => {}
        }
    }

    /// Chooses the next row of the table that has `text`.
    pub fn find(&mut self, text: &str, explorer: &mut Explorer) {
        let Some(sheet) = self.sheet.get() else { return };
        match sheet.find(text, self.table.chosen(sheet)) {
            Some(state) => self.table.choose(sheet, state),
            None => explorer.notify(format!("No state's row has {}.", quoted(text))),
        }
    }

    /// Draws the graph if that is the `page`, and else the table.
    pub fn draw(&mut self, surface: &mut Surface, area: Rect, page: Page, explorer: &Explorer) {
        let Some(sheet) = self.sheet.get() else { return };
        let whose = if explorer.opened.against.is_some() { "Your" } else { "Eve's" };
        let title = format!("{whose} strategy, {}", counted(sheet.strategy.states.len(), "state"));
        let walk = self.walk.map(|(_, walk)| walk);
        if page != Page::Graph {
            return self.table.draw(surface, area, &title, sheet, walk);
        }
        let current = walk.and_then(|walk| walk.state).map(|state| state.0);
        let lead = walk.and_then(|walk| walk.last).map(|(from, step)| (from.0, step.input.0));
        let start = Subject::new(&*sheet.strategy, sheet.strategy.initial.0);
        let subject = Subject { focus: current.unwrap_or(start.root), lead, ..start };
        let inside = arena::inside(area);
        let coverage =
            self.viewport.draw_plain(surface.buffer, inside, &subject, current.as_slice());
        let mut legend = vec!["input / output", "● now", "━ last", "↪ goto", "↺ stay"];
        if sheet.strategy.acceptance != Acceptance::Mealy {
            legend.insert(1, "((final))");
        }
        arena::frame(surface, area, &title, coverage, &legend);
    }

    /// Chooses the row that the play has got to.
    pub fn follow_walk(&mut self) {
        if let (Some(sheet), Some((_, walk))) = (self.sheet.get(), &self.walk) {
            self.table.follow(sheet, walk);
        }
    }

    /// The last walk, if it went to `node`.
    pub fn walk_to(&self, node: NodeId) -> Option<Walk> {
        let (end, walk) = self.walk?;
        if end == node { Some(walk) } else { None }
    }

    /// Why there is no strategy on the screen.
    pub fn excuse(&self, explorer: &Explorer) -> String {
        match (&self.sheet, explorer.verdict) {
            (OnDemand::NotAsked, Verdict::Won(Player::Adam)) => {
                "Eve has no winning strategy. The Why view (2) shows Adam's, and repairs that give \
                 her one."
                    .to_owned()
            }
            (&OnDemand::Answered(Err(stop)), _) | (OnDemand::NotAsked, Verdict::Unknown(stop)) => {
                format!("There is no strategy to show, because {}.", explorer.with_remedy(stop))
            }
            _ => "Writing Eve's strategy down…".to_owned(),
        }
    }

    /// Where the play has brought the strategy, or else all about the chosen state.
    pub fn note(&self, page: Page, explorer: &Explorer) -> String {
        let (Some(sheet), Some(walk)) =
            (self.sheet.get(), self.walk_to(explorer.history.current()))
        else {
            return "Following the trace…".to_owned();
        };
        let Some(state) = walk.state else {
            let text = match explorer.model().kind.is_contract() && !walk.agrees {
                true => "Eve has not kept to this strategy, and it has no answers to these inputs.",
                false => "The strategy has no transition for this input.",
            };
            return text.to_owned();
        };
        let chosen = self.table.chosen(sheet);
        if page == Page::Table && chosen != state {
            let now = quoted(&sheet.strategy.states[state]);
            return format!("{}. Enter goes back to {now}.", described(sheet, chosen));
        }
        if walk.agrees {
            return format!("The inputs so far lead to {}.", described(sheet, state));
        }
        let cause = if explorer.policy_plays_eve { " The rules (r) play Eve." } else { "" };
        format!(
            "The inputs so far lead to {}, but this strategy gives other outputs than the trace has.{cause}",
            quoted(&sheet.strategy.states[state])
        )
    }
}

/// The name of `state` with all that holds there.
fn described(sheet: &Sheet, state: StateId) -> String {
    let name = quoted(&sheet.strategy.states[state]);
    let line = match sheet.strategy.policy {
        Some(_) => sheet.descriptions.states[state].standing.clone(),
        None => sheet.descriptions.line(state),
    };
    if line.is_empty() { name } else { format!("{name}, where {line}") }
}
