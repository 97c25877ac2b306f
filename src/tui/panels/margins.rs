//! How near each guarantee and assumption is to failing.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::surface::Surface;
use crate::model::number::compact;
use crate::model::rules::{Nearness, RequirementKind};
use crate::model::{Number, Player};
use crate::tui::explorer::Explorer;
use crate::tui::theme::{self, fit, pad};

/// Whether the model has such conditions.
pub fn applies(explorer: &Explorer) -> bool {
    let rules = explorer.model().rules.as_ref();
    rules.is_some_and(|rules| !rules.guarantees().is_empty() || !rules.assumptions().is_empty())
}

/// Draws a line for each at the cursor. An assumption is read with the input at hand.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer, hint: &str) {
    let inner = surface.panel(area, "From failing", hint);
    let (model, position) = (explorer.model(), explorer.history.position());
    let (Some(rules), Some(at)) = (&model.rules, position.at()) else { return };
    let chosen = explorer.chosen_move().filter(|_| position.turn == Player::Eve);
    let next = chosen.and_then(|output| model.arena.edge_on(at, output));
    let next = next.map_or(Vec::new(), |edge| rules.nearness(model.arena.edge(edge).to, None));
    let now = rules.nearness(at, explorer.input_at_hand());
    let figures: Vec<_> = (0..now.len()).map(|at| figure(&now[at], next.get(at))).collect();
    let figure_width = figures.iter().map(Line::width).max().unwrap_or(0);
    let room = usize::from(inner.width).saturating_sub(figure_width + 1);
    let mut lines: Vec<_> =
        now.iter().zip(figures).map(|(it, figure)| line(it, figure, figure_width, room)).collect();
    let height = usize::from(inner.height);
    if lines.len() > height && height > 0 {
        lines[height - 1] =
            Line::styled(format!("and {} more", lines.len() + 1 - height), theme::FAINT);
    }
    surface.lines(inner, lines);
}

/// Such as `3→1`, or `1→✗` if the chosen move breaks it.
fn figure(now: &Nearness, next: Option<&Nearness>) -> Line<'static> {
    let spelled = |it: &Nearness, style| match &it.margin {
        margin if *margin == Number::ZERO => Span::styled("✗", theme::BAD.patch(theme::STRONG)),
        margin => Span::styled(compact(margin), style),
    };
    let mut line = Line::from(spelled(now, theme::STRONG));
    if let Some(next) = next.filter(|next| next.margin != now.margin) {
        line.extend([Span::styled("→", theme::GHOST), spelled(next, theme::GHOST)]);
    }
    line
}

fn line(
    nearness: &Nearness,
    figure: Line<'static>,
    figure_width: usize,
    room: usize,
) -> Line<'static> {
    let Nearness { kind, name, clause, .. } = nearness;
    let side = if *kind == Some(RequirementKind::Assumption) { Player::Adam } else { Player::Eve };
    let owner = if side == Player::Adam { "Adam: " } else { "" };
    let name = fit(&format!("{owner}{}", name.as_ref().unwrap_or(&clause.text)), room);
    let gap = pad("", figure_width + 1 - figure.width());
    let mut line = figure;
    line.extend([gap.into(), Span::styled(name, theme::player(side))]);
    let text = Span::raw(format!("  {}", clause.text));
    if nearness.name.is_some() && line.width() + text.width() <= figure_width + 1 + room {
        line.push_span(Span::styled(fit(&text.content, room), theme::FAINT));
    }
    line
}
