//! Draws the page of the rules: the list, the moves that try them, and the values that they read.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::policy::{KEYS_AFTER_THE_END, PolicyPage};
use super::rules::{self, Marks};
use crate::model::Player;
use crate::model::text::{counted, quoted};
use crate::play::firing::{Basis, Fired};
use crate::play::narrate;
use crate::tui::explorer::Explorer;
use crate::tui::panels::moves;
use crate::tui::panels::surface::{Surface, wrapped};
use crate::tui::theme;

/// The least height of the panels under the rules: a title and three rows.
const LEAST_PANEL_HEIGHT: u16 = 4;

impl PolicyPage {
    /// Draws all but the trace and the note.
    pub fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
        let transducer = self.transducer(explorer);
        let Some(policy) = transducer.as_ref().and_then(|it| it.policy.as_ref()) else {
            let [top, rest] = Layout::vertical([Length(3), Fill(1)]).areas(area);
            let inner = surface.panel(top, "A winning policy", "");
            let text = "Looking for short rules… Meanwhile you can play on, and t shows the table.";
            surface.lines(inner, wrapped(text, inner.width, theme::PLAIN));
            return moves::draw(surface, rest, explorer, KEYS_AFTER_THE_END);
        };
        let whose = if self.learned().is_some() { "A winning" } else { "Your" };
        let title = format!("{whose} policy, {}", counted(policy.rules.len(), "rule"));
        let memory = self.learned().and_then(|learned| learned.written.memory.as_deref());
        let memory = memory.map(|text| wrapped(text, area.width, theme::FAINT)).unwrap_or_default();
        let room = area.height.saturating_sub(LEAST_PANEL_HEIGHT + memory.len() as u16);
        let height = rules::height(policy, area.width, room);
        let gap = u16::from(height < room);
        let [list, memory_area, panels] =
            Layout::vertical([Length(height), Length(memory.len() as u16 + gap), Fill(1)])
                .areas(area);
        let last = self.current_firing(explorer).and_then(|firing| firing.last.as_ref());
        let marks = Marks {
            now: self.fires_now(explorer).map(|fired| fired.rule),
            last: last.map(|fired| fired.rule),
        };
        self.list.draw(surface, list, &title, policy, marks);
        surface.lines(memory_area, memory);
        let [left, right] = Layout::horizontal([Fill(1), Fill(1)]).spacing(2).areas(panels);
        moves::draw(surface, left, explorer, KEYS_AFTER_THE_END);
        self.draw_now(surface, right, explorer);
    }

    /// The values that the rules read, and what they answer.
    fn draw_now(&self, surface: &mut Surface, area: Rect, explorer: &Explorer) {
        let inner = surface.panel(area, "The rules see", "");
        let Some(firing) = self.current_firing(explorer) else { return };
        let mut lines = Vec::new();
        let mut add = |text: &str, style| lines.extend(wrapped(text, inner.width, style));
        if !firing.state.is_empty() {
            add(&firing.state, theme::STRONG);
        }
        if let Some(fired) = self.fires_now(explorer) {
            add(&format!("● {}", told(fired, "answers")), theme::GOOD);
        }
        if let Some(fired) = &firing.last {
            let verb = if firing.basis == Basis::Agreement { "answered" } else { "would answer" };
            add(&format!("━ {}", told(fired, verb)), theme::PLAIN);
        }
        surface.lines(inner, lines);
    }

    /// How the play has ended, what the marks mean for it, and who plays Eve.
    pub fn note(&self, explorer: &Explorer) -> String {
        let position = explorer.history.position();
        let mut sentences = Vec::from_iter(narrate::ending(&explorer.history, explorer.side()));
        let Some(firing) = self.current_firing(explorer) else { return sentences.join(" ") };
        let difference = match firing.basis {
            Basis::Agreement => None,
            Basis::States => Some("Eve has not kept to these rules in this play."),
            Basis::Inputs => Some(
                "Eve has not kept to these rules, so the marks follow their own answers to the inputs.",
            ),
        };
        sentences.extend(difference.map(str::to_owned));
        let is_adams_turn = position.turn == Player::Adam && !explorer.history.has_ended();
        let advice = match self.learned() {
            Some(_) if explorer.policy_plays_eve => {
                "The rules play Eve; a gives her back to the machine."
            }
            Some(_) if self.can_take_over(explorer) => {
                "The checker accepts these rules. Enter plays the chosen move against them."
            }
            Some(_) => "The machine has a strategy of its own (t); a lets the rules play instead.",
            None if is_adams_turn => "Enter plays the chosen move against your rules.",
            None => "",
        };
        sentences.push(advice.to_owned());
        sentences.join(" ")
    }
}

fn told(Fired { rule, input, output }: &Fired, verb: &str) -> String {
    format!("Rule {} {verb} {} with {}.", rule.index() + 1, quoted(input), quoted(output))
}
