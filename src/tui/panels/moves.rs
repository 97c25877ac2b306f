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

/// Draws the legal moves at the cursor, and scrolls to the chosen one.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
    let (moves, turn) = (explorer.moves(), explorer.history.position().turn);
    if moves.is_empty() {
        let ways_on =
            "u takes your move back, r starts again, s swaps sides, and 2 explains the verdict.";
        let inner = surface.panel(area, "The play is over", "");
        return surface.lines(inner, wrapped(ways_on, inner.width, theme::FAINT));
    }
    let height = usize::from(area.height.saturating_sub(1));
    let cursor = &mut explorer.move_cursor;
    cursor.selected = cursor.selected.min(moves.len() - 1);
    cursor.reveal(cursor.selected, cursor.selected, height);
    let cursor = *cursor;
    let count = format!("{}/{}", cursor.selected + 1, moves.len());
    let is_users = explorer.side() == Some(turn);
    let title = if is_users { format!("Your move, {turn}") } else { format!("{turn}'s move") };
    let inner = surface.panel(area, &title, if moves.len() > height { &count } else { "" });

    let rows: Vec<_> =
        moves.iter().skip(cursor.top).take(height).map(|&label| cells(explorer, label)).collect();
    let widths = column_widths(&rows, inner.width);
    for (index, cells) in (cursor.top..).zip(&rows) {
        let (sign, style) =
            if index == cursor.selected { ("►", theme::CHOSEN) } else { (" ", theme::PLAIN) };
        let padded = [0, 1, 2].map(|column| pad(&cells[column], widths[column]));
        let text = Span::styled(format!("{sign}{}", padded.join(" ")), style);
        let place = row(inner, index - cursor.top);
        surface.line(place, Line::from(vec![text, " ".into(), consequence(explorer, index)]));
        surface.on_click(place, Navigation::Pick(index));
    }
    surface.on_wheel(area, Navigation::Select(-1), Navigation::Select(1));
}

/// Of the name, the weight and the target. Where space is short, the name comes before the target.
fn column_widths(rows: &[[String; 3]], width: u16) -> [usize; 3] {
    let [name, weight, target] = [0, 1, 2].map(|column| {
        rows.iter().map(|cells| theme::fit(&cells[column], 80).width()).max().unwrap_or(0)
    });
    let room = usize::from(width).saturating_sub(CONSEQUENCE_WIDTH + 3);
    let weight = weight.min(room / 3);
    let name = name.min((room - weight).saturating_sub(target.min(room / 5) + 1));
    [name, weight, (room - weight).saturating_sub(name + 1).min(target + 1)]
}

/// What comes of the legal move with this index, for the player who makes it.
fn consequence(explorer: &Explorer, index: usize) -> Span<'static> {
    let outlook = explorer.findings.outlooks.get(&explorer.history.current());
    match outlook.and_then(|outlook| outlook.get(index)) {
        Some(Some(winner)) if *winner == explorer.history.position().turn => {
            Span::styled("keeps win", theme::GOOD)
        }
        Some(Some(_)) => Span::styled("loses", theme::BAD),
        Some(None) => Span::styled("unknown", theme::FAINT),
        None => Span::styled("…", theme::FAINT),
    }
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
    let target = if Some(from.at) != position.at() {
        format!("via {}", &model.vertices[from.at])
    } else if model.implicit[to] || model.vertices[to] == name {
        String::new()
    } else {
        format!("→{}", &model.vertices[to])
    };
    [name, if model.implicit[to] { String::new() } else { signed(weight) }, target]
}
