//! The move list: each legal move with its weight, its target and what comes of it.
//!
//! The moves keep the order of the model, however they rank. The inputs that a contract rules out
//! follow them.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::move_row::MoveRow;
use super::ruled_out;
use super::surface::{Surface, row, wrapped};
use crate::model::number::compact;
use crate::tui::action::Navigation;
use crate::tui::explorer::{Explorer, Menu, Row};
use crate::tui::names;
use crate::tui::theme::{self, fit, pad};

/// The columns that mark the chosen move and the best moves.
const MARKS_WIDTH: usize = 2;
/// Figures are shortened or dropped so that a move's name keeps this width.
const LEAST_NAME_WIDTH: usize = 8;
/// Fewer cells say nothing of a target, of a remark in its place, or of a reason.
const LEAST_TARGET_WIDTH: usize = 4;
const LEAST_REMARK_WIDTH: usize = 10;
const LEAST_REASON_WIDTH: usize = 24;
/// Beyond this, a text is cut before it is measured.
const WIDEST_CELL: usize = 200;

/// Draws the legal moves at the cursor, and scrolls to the chosen one. If there are none, it names
/// the view's `ways_on`.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &mut Explorer, ways_on: &str) {
    let moves = explorer.moves();
    if moves.is_empty() {
        let inner = surface.panel(area, "The play is over", "");
        return surface.lines(inner, wrapped(ways_on, inner.width, theme::FAINT));
    }
    let height = usize::from(area.height.saturating_sub(1));
    let (mut ruled_out, legal) = (explorer.ruled_out(), moves.len());
    let selected = explorer.move_cursor.selected.min(legal + ruled_out.len() - 1);
    explorer.move_cursor.selected = selected;
    let menu = explorer.menu();
    if menu.picked_parts > 0 {
        ruled_out.clear();
    }
    let (count, chosen) = (menu.rows.len(), menu.place_of(selected, legal));
    let cursor = &mut explorer.move_cursor;
    cursor.top = cursor.top.min((count + ruled_out.len()).saturating_sub(height));
    cursor.reveal(chosen, chosen, height);
    let top = cursor.top;
    let best = explorer.best_moves().map(|(_, best)| best).unwrap_or_default();
    let shown = &menu.rows[top.min(count)..count.min(top + height)];
    let has_best = |row: &Row| row.members.iter().any(|index| best.binary_search(index).is_ok());
    let is_best_hidden = !best.is_empty() && !shown.iter().any(has_best);

    let mut rows: Vec<_> = shown.iter().map(|row| MoveRow::of(explorer, &moves, row)).collect();
    let room = usize::from(area.width).saturating_sub(MARKS_WIDTH + 1);
    let outcome_width = widest(rows.iter().map(|row| &row.outcome));
    let figure_room = room.saturating_sub(least_description_width(&rows) + outcome_width + 1);
    let heading = fit_figures(&mut rows, figure_room, unit(explorer));
    let figure_width = widest(rows.iter().map(|row| &row.figure));
    let title = title(explorer, &menu, chosen, ruled_out.len(), height);
    let heading = if menu.picked_parts > 0 { "u goes back" } else { heading };
    let inner = surface.panel(area, &title, aside(explorer, is_best_hidden, heading));
    let left_room = room.saturating_sub(outcome_width + figure_width + figure_width.min(1));
    let lefts = descriptions(&rows, left_room);
    let left_width = widest(lefts.iter());
    let mark = |index, usual| if index == chosen { ("►", theme::CHOSEN) } else { (" ", usual) };
    for (((index, offered), listed), left) in (top..).zip(shown).zip(&rows).zip(&lefts) {
        let (sign, style) = mark(index, theme::PLAIN);
        let star = if has_best(offered) { "★" } else { " " };
        let mut line = Line::from(vec![
            Span::styled(format!("{sign}{}", pad(left, left_width)), style),
            Span::styled(format!(" {star}"), theme::STRONG),
            Span::styled(pad(&listed.outcome, outcome_width), listed.style),
        ]);
        let rest = usize::from(inner.width).saturating_sub(line.width() + 1);
        match &listed.rejection {
            Some(why) if rest >= LEAST_REASON_WIDTH => {
                line.push_span(Span::styled(format!(" {}", fit(why, rest)), theme::FAINT));
            }
            // The figure stands at the right edge, so that it is not read as a part of the outcome.
            None if figure_width > 0 => line.push_span(format!(" {:>rest$}", listed.figure)),
            Some(_) | None => {}
        }
        let place = row(inner, index - top);
        surface.line(place, line);
        surface.on_click(
            place,
            Navigation::Pick(if index == chosen { selected } else { offered.members[0] }),
        );
    }
    let first = top.max(count);
    let unplayable = ruled_out.iter().skip(first - count).take(height - rows.len());
    let unplayable: Vec<_> = unplayable.copied().collect();
    let width = usize::from(inner.width).saturating_sub(1);
    for (index, text) in (first..).zip(ruled_out::rows(explorer, &unplayable, width)) {
        let ((sign, style), place) = (mark(index, theme::FAINT), row(inner, index - top));
        surface.line(place, Span::styled(format!("{sign}{text}"), style));
        surface.on_click(place, Navigation::Pick(legal + index - count));
    }
    surface.on_wheel(area, Navigation::Select(-1), Navigation::Select(1));
}

fn title(
    explorer: &Explorer,
    menu: &Menu,
    chosen: usize,
    ruled_out: usize,
    height: usize,
) -> String {
    let turn = explorer.history.position().turn;
    let is_users = explorer.side() == Some(turn);
    let title = if is_users { format!("Your move, {turn}") } else { format!("{turn}'s move") };
    let (place, count) = (chosen + 1, menu.rows.len());
    if let Some(argument) = menu.argument.filter(|_| place <= count) {
        let names = explorer.model().rules.as_ref().zip(explorer.chosen_move());
        let name =
            names.and_then(|(rules, letter)| rules.argument_names(letter).get(argument)?.clone());
        return format!("{title}: pick {}", name.unwrap_or(format!("argument {}", argument + 1)));
    }
    if count + ruled_out <= height {
        title
    } else if ruled_out == 0 {
        format!("{title} {place}/{count}")
    } else if place <= count {
        format!("{title} {place}/{count} +{ruled_out}✗")
    } else {
        format!("{title} ✗{}/{ruled_out}", place - count)
    }
}

/// The heading of figures that have lost their word: alone, and among bounds.
fn unit(explorer: &Explorer) -> [&'static str; 2] {
    match explorer.opened.referee.problem.goal.objective.rate() {
        Some(_) => ["credit", "credit or bound"],
        None => ["spare", "spare or bound"],
    }
}

/// What stands above the last column.
fn aside(explorer: &Explorer, is_best_hidden: bool, heading: &'static str) -> &'static str {
    if explorer.is_ranking() {
        "ranking…"
    } else if is_best_hidden {
        "* finds ★"
    } else if heading.is_empty() && explorer.faces_users_strategy() {
        "vs the best Eve"
    } else {
        heading
    }
}

/// What the names and weights keep, whatever the figures take.
fn least_description_width(rows: &[MoveRow]) -> usize {
    let name_width = widest(rows.iter().map(|row| &row.name)).min(LEAST_NAME_WIDTH);
    let weights: Vec<_> = rows.iter().map(packed_weight).collect();
    name_width + widest(weights.iter())
}

/// Shortens the figures to `room` cells, or drops them. Returns the heading of their column.
fn fit_figures(rows: &mut [MoveRow], room: usize, unit: [&'static str; 2]) -> &'static str {
    let is_spare = |row: &MoveRow| row.figure != row.short_figure;
    let has_spare = rows.iter().any(is_spare);
    let has_bound = rows.iter().any(|row| !row.figure.is_empty() && !is_spare(row));
    if widest(rows.iter().map(|row| &row.figure)) <= room {
        return if has_bound { "best bound" } else { "" };
    }
    let fits = widest(rows.iter().map(|row| &row.short_figure)) <= room;
    for row in rows {
        row.figure = if fits { row.short_figure.clone() } else { String::new() };
    }
    match (fits && has_spare, fits && has_bound) {
        (true, true) => unit[1],
        (true, false) => unit[0],
        (false, true) => "best bound",
        (false, false) => "",
    }
}

fn widest<'a>(texts: impl Iterator<Item = &'a String>) -> usize {
    texts.map(|text| fit(text, WIDEST_CELL).width()).max().unwrap_or(0)
}

/// The name, the weight and the target of each row within `room` cells: in columns if all of them
/// fit, and else packed.
fn descriptions(rows: &[MoveRow], room: usize) -> Vec<String> {
    let weight = |row: &MoveRow| match &row.worth {
        Some(worth) => format!("{} worth {}", row.weight, compact(worth)),
        None => row.weight.clone(),
    };
    let weights: Vec<_> = rows.iter().map(weight).collect();
    let (name_width, weight_width) =
        (widest(rows.iter().map(|row| &row.name)), widest(weights.iter()));
    let in_columns = |(row, weight): (&MoveRow, &String)| {
        let target = row.target.as_ref().map_or(row.remark.clone(), |target| format!("→{target}"));
        let gap = if weight_width == 0 { "" } else { " " };
        let text =
            format!("{}{gap}{} {target}", pad(&row.name, name_width), pad(weight, weight_width));
        text.trim_end().to_owned()
    };
    let aligned: Vec<_> = rows.iter().zip(&weights).map(in_columns).collect();
    if widest(aligned.iter()) <= room { aligned } else { packed(rows, room) }
}

/// Without columns and weights of 0, and with the targets cut down to what tells them apart.
fn packed(rows: &[MoveRow], room: usize) -> Vec<String> {
    let weights: Vec<_> = rows.iter().map(packed_weight).collect();
    let name_room = room.saturating_sub(widest(weights.iter())).max(room / 3).max(1);
    let all_names: Vec<_> = rows.iter().map(|row| &row.name).collect();
    let mut targets = without_common_changes(rows).into_iter();
    let mut texts = Vec::new();
    for ((row, name), weight) in
        rows.iter().zip(names::distinct(&all_names, name_room)).zip(weights)
    {
        let mut text = name;
        // A number is never cut, since it would then read as another.
        if text.width() + weight.width() <= room {
            text += &weight;
        }
        let rest = room.saturating_sub(text.width() + 1);
        if row.target.is_some() {
            let target = targets.next().unwrap_or_default();
            if rest >= LEAST_TARGET_WIDTH.min(1 + target.width()) {
                text += &format!(" →{}", whole_words(&target, rest - 1));
            }
        } else if !row.remark.is_empty() && rest >= row.remark.width().min(LEAST_REMARK_WIDTH) {
            text += &format!(" {}", fit(&row.remark, rest));
        }
        texts.push(fit(&text, room));
    }
    texts
}

/// The weight with a space before it, for a packed row.
fn packed_weight(row: &MoveRow) -> String {
    match &row.worth {
        Some(worth) => format!(" {} ({})", row.weight, compact(worth)),
        None if row.weight.is_empty() || row.weight == "0" => String::new(),
        None => format!(" {}", row.weight),
    }
}

/// The targets of the rows that have one, without the changes that all of them make.
fn without_common_changes(rows: &[MoveRow]) -> Vec<String> {
    let targets: Vec<_> = rows.iter().filter_map(|row| row.target.as_deref()).collect();
    let is_common = |word: &str| targets.iter().all(|other| other.split(' ').any(|it| it == word));
    let telling = |target: &&str| {
        let words: Vec<_> = target.split(' ').filter(|word| !is_common(word)).collect();
        if words.is_empty() { (*target).to_owned() } else { words.join(" ") }
    };
    targets.iter().map(telling).collect()
}

/// `target` within `width` cells, cut after a whole word if there is one that fits.
fn whole_words(target: &str, width: usize) -> String {
    if target.width() <= width {
        return target.to_owned();
    }
    let starts = target.rmatch_indices(' ').map(|(end, _)| &target[..end]);
    for start in starts {
        if start.width() + 2 <= width {
            return format!("{start} …");
        }
    }
    fit(target, width)
}
