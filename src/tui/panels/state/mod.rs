//! The picture of a state of a file with rules: its variables, and its scene if the file has one.

mod scenes;
mod shapes;
mod sight;
mod variables;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::surface::Surface;
use crate::tui::action::Navigation;
use crate::tui::explorer::Explorer;
use sight::Sight;

/// The variables keep this many columns, however wide the scenes are.
const LEAST_VARIABLES_WIDTH: u16 = 36;

/// Whether the model has such a picture.
pub fn applies(explorer: &Explorer) -> bool {
    explorer.model().rules.as_ref().is_some_and(|rules| !rules.variables().is_empty())
}

/// The rows that show each variable and the scene, with the title. They are the same in all states.
pub fn wanted_height(explorer: &Explorer) -> u16 {
    let model = explorer.model();
    let scene = model.rules.as_ref().and_then(|rules| rules.scene(model.initial)?.ok());
    let rows = variables::least_rows(model).max(scene.map_or(0, |scene| scene.rows().len()));
    u16::try_from(rows + 1).unwrap_or(u16::MAX)
}

/// Draws the state at the cursor, without the first `skipped` rows of what is too tall.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer, skipped: &mut usize) {
    let Some(sight) = Sight::new(explorer) else { return };
    *skipped = (*skipped).min(wanted_height(explorer).saturating_sub(area.height).into());
    let scenes = scenes::Scenes::new(&sight, area.width.saturating_sub(LEAST_VARIABLES_WIDTH));
    let [left, right] = Layout::horizontal([Length(scenes.width()), Fill(1)]).areas(area);
    scenes.draw(surface, left, *skipped);
    variables::draw(surface, right, &sight, *skipped);
    surface.on_wheel(area, Navigation::Pan(0, -1), Navigation::Pan(0, 1));
}
