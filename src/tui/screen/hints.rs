//! The bottom line: as many of the view's keys as fit.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::keys::Binding;
use crate::tui::panels::surface::Surface;
use crate::tui::theme;

/// Draws the hints of `bindings`. A click on one does what its last key does.
pub fn draw(surface: &mut Surface, area: Rect, bindings: &[Binding]) {
    let mut x = area.x;
    for binding in bindings.iter().filter(|binding| !binding.hint.is_empty()) {
        let hint = Line::from(vec![
            Span::styled(&binding.label, theme::STRONG),
            Span::styled(format!(" {}", binding.hint), theme::FAINT),
        ]);
        let place = Rect { x, width: hint.width() as u16, ..area };
        if place.right() > area.right() {
            break;
        }
        surface.line(place, hint);
        if let Some(&(_, action)) = binding.keys.last() {
            surface.on_click(place, action);
        }
        x = place.right() + 2;
    }
}
