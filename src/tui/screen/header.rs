//! The two top lines: the model and the views, then the verdict, the objective and the turn.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::model::Player;
use crate::synth::Optimum;
use crate::tui::action::AppAction;
use crate::tui::app::App;
use crate::tui::explorer::{Explorer, UserRole, Verdict};
use crate::tui::panels::surface::{Surface, row};
use crate::tui::theme::{self, fit};
use crate::tui::views;

/// From this width on, the tabs stand further apart.
const ROOMY: u16 = 100;

/// The verdict as a word in its colour.
pub fn badge(verdict: Verdict) -> Span<'static> {
    let (word, style) = match verdict {
        Verdict::Solving => (" SOLVING ", theme::PLAIN),
        Verdict::Won(Player::Eve) => (" REALIZABLE ", theme::GOOD),
        Verdict::Won(Player::Adam) => (" UNREALIZABLE ", theme::BAD),
        Verdict::Unknown(_) => (" UNKNOWN ", theme::PLAIN),
    };
    Span::styled(word, style.patch(theme::CHOSEN).patch(theme::STRONG))
}

/// Draws both lines, or only a motto above the gallery.
pub fn draw(surface: &mut Surface, area: Rect, app: &App) {
    let loading = if app.is_loading() { "(loading) " } else { "" };
    let Some(explorer) = &app.explorer else {
        let subtitle =
            Span::raw(format!("  {loading}synthesis from weighted specifications, as a game"));
        return surface.line(row(area, 0), vec![Span::styled("wsynt", theme::STRONG), subtitle]);
    };
    let spaced = |tab: String| if area.width >= ROOMY { tab } else { tab.trim().to_owned() };
    let tabs: Vec<_> = views::tabs().map(|(view, tab)| (view, Span::raw(spaced(tab)))).collect();
    let gap = u16::from(area.width < ROOMY);
    let tabs_width = tabs.iter().map(|(_, tab)| gap + tab.width() as u16).sum();
    let room = area.width.saturating_sub(tabs_width);
    surface.line(row(area, 0), title(explorer, condition(app, explorer, loading), room.into()));
    let mut x = area.x + room;
    for (view, tab) in tabs {
        x += gap;
        let place = Rect { x, width: tab.width() as u16, ..row(area, 0) }.intersection(area);
        let style = if view == app.views.shown { theme::CHOSEN } else { theme::PLAIN };
        surface.line(place, tab.style(style));
        surface.on_click(place, AppAction::Show(view));
        x += place.width;
    }
    draw_standing(surface, row(area, 1), explorer);
}

/// What stands before the model's name: how it differs from its file, or how the user's strategy
/// fared.
fn condition(app: &App, explorer: &Explorer, loading: &'static str) -> Span<'static> {
    let request = &explorer.opened.request;
    if app.is_stale {
        return Span::styled("(last good version) ", theme::BAD);
    }
    if request.repaired.is_some() {
        return Span::styled("(repaired) ", theme::BAD);
    }
    if let (Some(strategy_check), Some(source)) =
        (&explorer.findings.strategy_check, &request.against)
        && !app.is_loading()
    {
        let (word, style) =
            if strategy_check.holds { ("HOLDS", theme::GOOD) } else { ("VIOLATED", theme::BAD) };
        let file = source.name.rsplit(std::path::is_separator).next().unwrap_or_default();
        let text = format!("{}: {word}  ", fit(file, 16));
        return Span::styled(text, style.patch(theme::STRONG));
    }
    Span::styled(loading, theme::BAD)
}

/// The model's condition, name and parameters. What does not fit into `room` cells is left out whole:
/// first the long name, and then parameters, of which those that the user has set stay longest.
fn title(explorer: &Explorer, condition: Span<'static>, room: usize) -> Line<'static> {
    let request = &explorer.opened.request;
    let room = room.saturating_sub(condition.width() + 1);
    let file = request.source.name.rsplit(std::path::is_separator).next().unwrap_or_default();
    let name = explorer.model().name.as_deref().unwrap_or(&request.source.name);
    let names = [name, name.split(':').next().unwrap_or(name), file].map(|it| fit(it, 2 * room));
    let mut settings = explorer.parameter_settings();
    let is_set = |setting: &String| {
        let name = |text: &'_ str| text.split('=').next().map(|it| it.trim().to_owned());
        request.options.settings.iter().any(|given| name(given) == name(setting))
    };
    let (all, mut rest) = (settings.len(), String::new());
    for _ in 0..=all {
        rest = settings.iter().map(|setting| format!(" [{setting}]")).collect();
        rest.extend((settings.len() < all).then(|| format!(" +{}", all - settings.len())));
        if settings.is_empty() || names.iter().any(|name| name.width() + rest.width() <= room) {
            break;
        }
        settings.remove(settings.iter().rposition(|it| !is_set(it)).unwrap_or(0));
    }
    let room = room.saturating_sub(rest.width());
    let name = names.into_iter().find(|name| name.width() <= room).unwrap_or(fit(file, room));
    Line::from(vec![condition, Span::styled(name, theme::STRONG), rest.into()])
}

/// The verdict, the goal, the tightest bound, the user's side and the turn.
fn draw_standing(surface: &mut Surface, area: Rect, explorer: &Explorer) {
    let named = |player: Player| {
        Span::styled(player.to_string(), theme::player(player).patch(theme::STRONG))
    };
    let role = match explorer.role {
        UserRole::Side(side) => named(side),
        UserRole::Undecided | UserRole::Both => "both".into(),
        UserRole::Watching => "watch".into(),
    };
    let turn = if explorer.history.has_ended() {
        "over".into()
    } else {
        named(explorer.history.position().turn)
    };
    let sides = Line::from(vec![" you: ".into(), role, "  turn: ".into(), turn]).right_aligned();
    let badge = badge(explorer.verdict);
    let room = usize::from(area.width).saturating_sub(sides.width() + badge.width());
    let caveat = caveat(explorer, room);
    let room = room.saturating_sub(caveat.width());
    let problem = &explorer.opened.referee.problem;
    let mut goal = format!(" {}", problem.goal_with_rounds());
    // If the line is too long, the figure by the round is dropped first.
    if goal.len() + bounds(explorer, room).len() > room {
        goal = format!(" {}", problem.goal);
    }
    let goal = Span::styled(fit(&goal, room), theme::STRONG);
    let bound = bounds(explorer, room.saturating_sub(goal.width()));
    surface.line(area, vec![badge, caveat, goal, bound.into()]);
    surface.line(area, sides);
}

/// What qualifies the verdict. It only points to the help where it would take the goal's `room`.
fn caveat(explorer: &Explorer, room: usize) -> Span<'static> {
    let Some(caveat) = &explorer.findings.caveat else { return Span::default() };
    let rest = format!(" {}{}", explorer.opened.referee.problem.goal, bounds(explorer, room));
    let fits = caveat.headline.len() + 2 + rest.len() <= room;
    let headline = if fits { caveat.headline } else { "but see ?" };
    Span::styled(format!(" {headline} "), theme::BAD.patch(theme::STRONG))
}

/// The tightest bound of the strategy under test, and Eve's, as far as they fit into `room` cells.
fn bounds(explorer: &Explorer, room: usize) -> String {
    let eves = explorer.findings.optimum.as_ref().and_then(tightest).unwrap_or_default();
    let own = explorer.findings.rating.as_ref().and_then(of_strategy).unwrap_or_default();
    let both = format!("{own}{eves}");
    // Where space is short, the number alone says enough beside the objective.
    let short = |text: &str| {
        let quantities = ["value ", "rate ", "regret ", "ratio "];
        quantities.iter().fold(text.to_owned(), |text, quantity| text.replace(quantity, ""))
    };
    let least = short(if own.is_empty() { &eves } else { &own });
    let fitting = [both.clone(), short(&both)].into_iter().find(|text| text.len() <= room);
    let stated = &explorer.opened.referee.problem.goal.objective;
    // A bound that is cut would read as another.
    let whole = |text: &str| if text.len() <= room { text.to_owned() } else { String::new() };
    match fitting {
        Some(text) => text,
        None if own.is_empty() && eves == format!("  tightest: {stated}") => whole("  is tightest"),
        None => whole(&least),
    }
}

fn of_strategy(optimum: &Optimum) -> Option<String> {
    match optimum {
        Optimum::Unbounded => Some("  strategy: any bound".to_owned()),
        Optimum::Exact(kept) => Some(format!("  strategy: {kept}")),
        Optimum::Open { .. } => None,
        Optimum::NoBound => Some("  strategy: no bound".to_owned()),
    }
}

fn tightest(optimum: &Optimum) -> Option<String> {
    match optimum {
        Optimum::Unbounded => Some("  any bound works".to_owned()),
        Optimum::Exact(kept) => Some(format!("  tightest: {kept}")),
        Optimum::Open { kept, .. } => kept.as_ref().map(|kept| format!("  proved: {kept}")),
        Optimum::NoBound => Some("  no bound works".to_owned()),
    }
}
