//! The bottom line: as many of the view's keys as fit.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::surface::Surface;
use crate::tui::action::View;
use crate::tui::{keys, theme};

pub fn draw(surface: &mut Surface, area: Rect, view: View) {
    let mut x = area.x;
    for binding in keys::bindings(view).filter(|binding| !binding.hint.is_empty()) {
        let hint = Line::from(vec![
            Span::styled(binding.label, theme::STRONG),
            Span::styled(format!(" {}", binding.hint), theme::FAINT),
        ]);
        let place = Rect { x, width: hint.width() as u16, ..area };
        if place.right() > area.right() {
            break;
        }
        surface.line(place, hint);
        binding.keys.last().into_iter().for_each(|&(_, action)| surface.on_click(place, action));
        x = place.right() + 2;
    }
}
