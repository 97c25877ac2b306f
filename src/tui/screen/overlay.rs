//! What covers a view: the help, a question, or an error.

use ratatui::layout::{Constraint, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph, Widget};

use crate::tui::action::{AppAction, Navigation};
use crate::tui::app::{App, Overlay};
use crate::tui::explorer::Explorer;
use crate::tui::keys::Binding;
use crate::tui::panels::surface::{Surface, row, wrapped};
use crate::tui::theme::{self, pad};

/// A word and its meaning.
type Term = (&'static str, &'static str);

const PLAYERS: [Term; 2] = [
    ("Adam", "picks the inputs, and wants the objective to fail."),
    ("Eve", "answers each input before she sees the next."),
];
const SPECIFICATION_TERMS: &[Term] = &[
    ("domain", "the inputs that some outputs make accepted."),
    ("drops out", "no outputs can serve this input, so nothing is asked of Eve on it."),
    ("unsafe", "an edge after which Eve cannot be sure to stay accepted."),
];
const CONTRACT_TERMS: &[Term] = &[
    ("assume", "what Adam may say. The move list marks the inputs that are ruled out with ✗."),
    ("always", "Eve's guarantees. She loses if one breaks, or if no rule gives her answer."),
    ("unsafe", "an edge after which Eve cannot be sure to keep the guarantees."),
];
const GLOSSARY: [Term; 8] = [
    ("critical", "a moment at which the objective must hold."),
    (
        "energy",
        "how far Eve is above the bound. The relative gap is how far she is below it, in the discounted weights of this step.",
    ),
    (
        "loses in",
        "the rounds still to finish after the move, if Adam wins as soon as he can and Eve holds out. >N: the search gave up after N.",
    ),
    (
        "bound",
        "beside a move: the tightest one that Eve can keep against every Adam at all critical moments from then on. The weights so far count.",
    ),
    (
        "spare",
        "how much worse the gauge could be after the move before Eve would lose. `in 3`: Adam can get that near in 3 rounds.",
    ),
    (
        "★",
        "a loser's best move. For Eve the tightest bound, and then the most rounds; for Adam the least spare, soonest.",
    ),
    (
        "credit",
        "under `rate`, how far the sum is behind the bound. `2 of 9`: 9 is the least that always suffices. `needs`: the most that Adam can force from here on.",
    ),
    (
        "rival",
        "a run with other outputs on the same input. If `needs` says (not all), Eve could hold off each rival alone, but not all at once.",
    ),
];
/// Two of these fit in 80 columns, so that all keys show at once.
const HELP_COLUMN: u16 = 38;

/// Draws the app's overlay, if it has one. A click anywhere closes it.
pub fn draw(surface: &mut Surface, area: Rect, app: &mut App) {
    let bindings = app.bindings();
    let is_contract = app.explorer.as_ref().is_some_and(|it| it.model().kind.is_contract());
    let explorer = app.explorer.as_ref().filter(|_| app.overlay.is_some());
    let warnings = explorer.map(Explorer::warnings).unwrap_or_default();
    let Some(overlay) = &mut app.overlay else { return };
    surface.targets.clear();
    surface.on_click(area, AppAction::Help);
    let width = area.width.min(104);
    match overlay {
        Overlay::Help { top } => {
            let mut lines = Vec::new();
            for warning in &warnings {
                lines.extend(wrapped(warning, width - 4, theme::STRONG));
                lines.push(Line::default());
            }
            lines.extend(help(&bindings, is_contract, width - 4));
            let inner =
                window(surface, area, "Help", "↑↓ scroll, Esc closes", (width, lines.len()));
            *top = lines.len().saturating_sub(inner.height.into()).min(*top);
            surface.lines(inner, lines.into_iter().skip(*top));
            surface.on_wheel(area, Navigation::Select(-2), Navigation::Select(2));
        }
        Overlay::Prompt { question, input, is_untouched, error } => {
            let inner = prompt_window(surface, area, question.title(), error.as_deref());
            draw_input(
                surface,
                inner,
                input,
                if *is_untouched { theme::CHOSEN } else { theme::PLAIN },
            );
        }
        Overlay::Error(error) => {
            const STALE: &str = "The saved file has an error; the last good model stays";
            let (title, lines) =
                (if app.is_stale { STALE } else { "Error" }, error_lines(error, width - 4));
            let inner = window(surface, area, title, "Esc closes", (width, lines.len()));
            surface.lines(inner, lines);
        }
        Overlay::Unsaved(action) => {
            let key = if *action == AppAction::Quit { "q" } else { "Esc" };
            let inner = window(surface, area, "This play is not saved", "Enter goes back", (56, 1));
            surface.line(row(inner, 0), format!("S saves it. {key} again leaves without saving."));
        }
    }
}

/// Draws the box of a question with `error` below its first row, and returns the inside.
fn prompt_window(surface: &mut Surface, area: Rect, title: &str, error: Option<&str>) -> Rect {
    let width = area.width.min(76);
    let mut lines = vec![Line::default()];
    for line in error_lines(error.unwrap_or_default(), width - 4) {
        lines.push(line.style(theme::BAD));
    }
    let inner = window(surface, area, title, "Enter confirms, Esc cancels", (width, lines.len()));
    surface.lines(inner, lines);
    inner
}

fn draw_input(surface: &mut Surface, area: Rect, input: &tui_input::Input, style: Style) {
    let scroll = input.visual_scroll(usize::from(area.width) - 1);
    let text = Paragraph::new(Span::styled(input.value(), style));
    text.scroll((0, scroll as u16)).render(area, surface.buffer);
    let column = input.visual_cursor().saturating_sub(scroll) as u16;
    surface.cursor = Some((area.x + column, area.y).into());
}

/// The lines that quote a file must keep their columns, so only sentences wrap.
fn error_lines(error: &str, width: u16) -> Vec<Line<'static>> {
    let line = |line: &str| {
        if line.contains(" |") {
            vec![Line::raw(line.to_owned())]
        } else {
            wrapped(line, width, theme::PLAIN)
        }
    };
    error.lines().flat_map(line).collect()
}

/// Draws an empty box in the middle of `area`, and returns the inside.
fn window(
    surface: &mut Surface,
    area: Rect,
    title: &str,
    hint: &str,
    (width, lines): (u16, usize),
) -> Rect {
    let place = area.centered(
        Constraint::Length(width),
        Constraint::Length(lines.min(area.height.into()) as u16 + 2),
    );
    Clear.render(place, surface.buffer);
    let block = Block::bordered()
        .title(Span::styled(format!(" {title} "), theme::STRONG))
        .title_bottom(Line::raw(format!(" {hint} ")).right_aligned());
    block.render(place, surface.buffer);
    place.inner(Margin::new(2, 1))
}

fn help(bindings: &[Binding], is_contract: bool, width: u16) -> Vec<Line<'static>> {
    let term = |text: &str| Span::styled(pad(text, 10), theme::STRONG);
    let entries: Vec<_> = bindings
        .iter()
        .map(|binding| {
            [term(&binding.label), pad(binding.help, usize::from(HELP_COLUMN) - 10).into()]
        })
        .collect();
    let rows = entries.len().div_ceil((width / HELP_COLUMN).max(1).into());
    let mut lines: Vec<_> = (0..rows)
        .map(|row| entries.iter().skip(row).step_by(rows).flatten().cloned().collect::<Line>())
        .collect();
    lines.push(Line::default());
    let own_terms = if is_contract { CONTRACT_TERMS } else { SPECIFICATION_TERMS };
    for &(word, meaning) in PLAYERS.iter().chain(own_terms).chain(&GLOSSARY) {
        let parts = wrapped(meaning, width - 10, theme::PLAIN).into_iter().enumerate();
        lines.extend(parts.map(|(part, line)| {
            Line::from(vec![term(if part == 0 { word } else { "" }), line.to_string().into()])
        }));
    }
    lines
}
