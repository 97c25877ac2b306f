//! The scene of the state, and beside it those of the next state and of a rival's.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::sight::Sight;
use crate::model::Fault;
use crate::model::rules::{Cell, Scene};
use crate::tui::panels::surface::{Surface, wrapped};
use crate::tui::theme;

const GAP: u16 = 2;
/// A title and a sign of its rule.
const LEAST_WIDTH: u16 = 7;
/// Of the text of a mistake.
const FAULT_WIDTH: u16 = 30;

/// The scenes that fit side by side.
pub struct Scenes {
    /// Each with its title.
    frames: Vec<(&'static str, Vec<Line<'static>>)>,
    /// Of each of them.
    width: u16,
}

impl Scenes {
    /// The first is cut if it is wider than `room`.
    pub fn new(sight: &Sight, room: u16) -> Self {
        let (mut frames, mut width) = (Vec::new(), LEAST_WIDTH);
        let next = if let [only] = sight.next[..] { Some(only) } else { None };
        let mut states = vec![("Now", Some(sight.now)), ("Next", next)];
        states.extend(sight.rival.map(|rival| ("Rival", Some(rival))));
        for (title, state) in states {
            // A frame without a state keeps its place, so that nothing jumps about.
            let Some(drawn) = state.map_or(Some(Ok(Scene::default())), |it| sight.rules.scene(it))
            else {
                break;
            };
            let lines = drawn.map_or_else(|fault| mistake(sight, &fault), |scene| lines(&scene));
            let is_open = state.is_none() && sight.next.len() > 1;
            let lines =
                if is_open { wrapped("Eve decides", LEAST_WIDTH, theme::FAINT) } else { lines };
            width = lines.iter().map(|line| line.width() as u16).fold(width, u16::max);
            frames.push((title, lines));
        }
        let width = width.min(room.saturating_sub(GAP));
        let fitting = usize::from(room / (width + GAP));
        if frames.len() == 3 && fitting == 2 {
            frames.remove(1);
        }
        frames.truncate(fitting);
        Self { frames, width }
    }

    pub fn width(&self) -> u16 {
        self.frames.len() as u16 * (self.width + GAP)
    }

    pub fn draw(self, surface: &mut Surface, area: Rect, skipped: usize) {
        for (index, (title, lines)) in (0..).zip(self.frames) {
            let place = Rect { x: area.x + index * (self.width + GAP), width: self.width, ..area };
            let inner = surface.panel(place.intersection(area), title, "");
            let skipped = skipped.min(lines.len().saturating_sub(inner.height.into()));
            surface.lines(inner, lines.into_iter().skip(skipped));
        }
    }
}

fn lines(scene: &Scene) -> Vec<Line<'static>> {
    let line = |row: &Vec<_>| {
        let cell = |cell: &Cell| {
            [Span::raw(" "), Span::styled(cell.text.clone(), theme::scene(cell.colour))]
        };
        row.iter().flat_map(cell).skip(1).collect()
    };
    scene.rows().iter().map(line).collect()
}

fn mistake(sight: &Sight, fault: &Fault) -> Vec<Line<'static>> {
    let place = fault.span.as_ref().zip(sight.explorer.opened.request.shown_source());
    let line = place.map(|(span, source)| format!("Line {}: ", source.line_of(span.start)));
    wrapped(&(line.unwrap_or_default() + &fault.message), FAULT_WIDTH, theme::BAD)
}
