//! State to frame: the header, the hints and the overlays, around the shown view or the gallery.

mod gallery;
mod header;
mod hints;
mod overlay;

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::app::App;
use super::limits::LEAST_WINDOW;
use super::panels::surface::{Surface, wrapped};
use super::theme::{self, Look};

/// Draws a whole frame, and tells `app` which parts of it react to the mouse.
pub fn draw(frame: &mut Frame, app: &mut App, look: Look) {
    let area = frame.area();
    let mut surface = Surface { buffer: frame.buffer_mut(), targets: Vec::new(), cursor: None };
    let (least_width, least_height) = LEAST_WINDOW;
    if area.width < least_width || area.height < least_height {
        let notice = format!(
            "The window is too small: {}x{} of {least_width}x{least_height}. Enlarge it, or press \
             q to quit.",
            area.width, area.height
        );
        surface.lines(area, wrapped(&notice, area.width, theme::PLAIN));
    } else {
        draw_app(&mut surface, area, app);
    }
    let Surface { targets, cursor, buffer } = surface;
    look.apply(buffer);
    app.targets = targets;
    if let Some(position) = cursor {
        frame.set_cursor_position(position);
    }
}

fn draw_app(surface: &mut Surface, area: Rect, app: &mut App) {
    let [top, body, bottom] = Layout::vertical([Length(2), Fill(1), Length(1)]).areas(area);
    header::draw(surface, top, app);
    if let Some(explorer) = &mut app.explorer {
        app.views.shown_mut().draw(surface, body, explorer);
    } else if let Some(gallery) = &mut app.gallery {
        gallery::draw(surface, body, gallery);
    }
    hints::draw(surface, bottom, &app.bindings());
    overlay::draw(surface, area, app);
}
