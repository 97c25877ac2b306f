//! The move list: each legal move with its weight, its target and what comes of it.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::surface::{Surface, row, wrapped};
use crate::model::number::signed;
use crate::model::{LabelId, Player};
use crate::referee::Step;
use crate::tui::action::Navigation;
use crate::tui::explorer::Explorer;
use crate::tui::theme::{self, pad};

const CONSEQUENCE_WIDTH: usize = 9;

pub fn draw(surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
    let (moves, turn) = (explorer.moves(), explorer.history.position().turn);
    if moves.is_empty() {
        let inner = surface.panel(area, "The play is over", "");
        return surface.lines(
            inner,
            wrapped(
                "u takes your move back, r starts again, s swaps sides, and 2 explains the verdict.",
                inner.width,
                theme::FAINT,
            ),
        );
    }
    let height = usize::from(area.height.saturating_sub(1));
    let cursor = &mut explorer.move_cursor;
    cursor.selected = cursor.selected.min(moves.len() - 1);
    cursor.reveal(cursor.selected, cursor.selected, height);
    let cursor = *cursor;
    let count = if moves.len() > height {
        format!("{}/{}", cursor.selected + 1, moves.len())
    } else {
        String::new()
    };
    let is_users = explorer.side() == Some(turn);
    let inner = surface.panel(
        area,
        &if is_users { format!("Your move, {turn}") } else { format!("{turn}'s move") },
        &count,
    );

    let rows: Vec<_> =
        moves.iter().skip(cursor.top).take(height).map(|&label| cells(explorer, label)).collect();
    let widest = |column: usize| {
        rows.iter().map(|cells| theme::fit(&cells[column], 80).width()).max().unwrap_or(0)
    };
    let room = usize::from(inner.width).saturating_sub(CONSEQUENCE_WIDTH + 3);
    let weight_width = widest(1).min(room / 3);
    let name_width =
        widest(0).min((room - weight_width).saturating_sub(widest(2).min(room / 5) + 1));
    let target_width = (room - weight_width).saturating_sub(name_width + 1).min(widest(2) + 1);
    let outlook = explorer.findings.outlooks.get(&explorer.history.current());
    for (index, [name, weight, target]) in (cursor.top..).zip(&rows) {
        let consequence = match outlook.and_then(|outlook| outlook.get(index)) {
            Some(Some(winner)) if *winner == turn => Span::styled("keeps win", theme::GOOD),
            Some(Some(_)) => Span::styled("loses", theme::BAD),
            Some(None) => Span::styled("unknown", theme::FAINT),
            None => Span::styled("…", theme::FAINT),
        };
        let is_chosen = index == cursor.selected;
        let text = format!(
            "{}{} {} {}",
            if is_chosen { "►" } else { " " },
            pad(name, name_width),
            pad(weight, weight_width),
            pad(target, target_width)
        );
        let place = row(inner, index - cursor.top);
        surface.line(
            place,
            Line::from(vec![
                Span::styled(text, if is_chosen { theme::CHOSEN } else { theme::PLAIN }),
                " ".into(),
                consequence,
            ]),
        );
        surface.on_click(place, Navigation::Pick(index));
    }
    surface.on_wheel(area, Navigation::Select(-1), Navigation::Select(1));
}

/// The name, the weight and the target.
fn cells(explorer: &Explorer, label: LabelId) -> [String; 3] {
    let (referee, position) = (&explorer.opened.referee, explorer.history.position());
    let (model, name) = (referee.model(), referee.move_name(position, label).into_owned());
    let Some(Step { edge, from }) = referee.step(position, label) else {
        let has_rival = position.reached().any(|state| model.arena.edge_on(state, label).is_some());
        return [
            name,
            String::new(),
            if position.turn == Player::Eve || has_rival { "no edge" } else { "off domain" }
                .to_owned(),
        ];
    };
    let (to, weight) = (model.arena.edge(edge).to, model.arena.weight(edge));
    if explorer.is_blindfolded() && position.turn == Player::Adam {
        return [model.seen_as(to).to_owned(), "?".to_owned(), String::new()];
    }
    let target = match () {
        () if Some(from.at) != position.at() => format!("via {}", &model.vertices[from.at]),
        () if model.implicit[to] || model.vertices[to] == name => String::new(),
        () => format!("→{}", &model.vertices[to]),
    };
    [name, if model.implicit[to] { String::new() } else { signed(weight) }, target]
}
