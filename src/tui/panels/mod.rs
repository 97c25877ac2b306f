//! State to frame: one file a panel.

mod arena;
mod chart;
mod gallery;
mod gauges;
mod header;
mod hints;
mod message;
mod moves;
mod overlay;
mod play;
mod rivals;
mod strategy;
mod surface;
mod trace;
mod why;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout};

use super::Look;
use super::action::View;
use super::state::App;
use super::theme;
use surface::Surface;

const LEAST_SIZE: (u16, u16) = (60, 20);

pub fn draw(frame: &mut Frame, app: &mut App, look: Look) {
    let area = frame.area();
    let mut surface = Surface { buffer: frame.buffer_mut(), targets: Vec::new(), cursor: None };
    if area.width < LEAST_SIZE.0 || area.height < LEAST_SIZE.1 {
        let notice = format!(
            "The window is too small: {}x{} of {}x{}. Enlarge it, or press q to quit.",
            area.width, area.height, LEAST_SIZE.0, LEAST_SIZE.1
        );
        surface.lines(area, surface::wrapped(&notice, area.width, theme::PLAIN));
    } else {
        let [top, body, bottom] =
            Layout::vertical([Constraint::Length(2), Constraint::Fill(1), Constraint::Length(1)])
                .areas(area);
        header::draw(&mut surface, top, app);
        match (app.view, &mut app.explorer, &mut app.gallery) {
            (View::Play, Some(explorer), _) => play::draw(&mut surface, body, explorer),
            (View::Why, Some(explorer), _) => why::draw(&mut surface, body, explorer),
            (View::Strategy, Some(explorer), _) => strategy::draw(&mut surface, body, explorer),
            (.., Some(gallery)) => gallery::draw(&mut surface, body, gallery),
            _ => {}
        }
        hints::draw(&mut surface, bottom, app.view);
        overlay::draw(&mut surface, area, app);
    }
    let Surface { targets, cursor, buffer } = surface;
    look.apply(buffer);
    app.targets = targets;
    cursor.into_iter().for_each(|position| frame.set_cursor_position(position));
}
