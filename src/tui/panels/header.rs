//! The two top lines: the model and the views, then the verdict, the objective and the turn.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::surface::{Surface, row};
use crate::model::Player;
use crate::synth::Optimum;
use crate::tui::action::{Action, View};
use crate::tui::state::{App, Explorer, Seat, Verdict};
use crate::tui::theme::{self, fit};

const TABS: [(View, &str); 3] =
    [(View::Play, " 1 Play "), (View::Why, " 2 Why "), (View::Strategy, " 3 Strategy ")];

pub fn badge(verdict: Verdict) -> Span<'static> {
    let (word, style) = match verdict {
        Verdict::Solving => (" SOLVING ", theme::PLAIN),
        Verdict::Won(Player::Eve) => (" REALIZABLE ", theme::GOOD),
        Verdict::Won(Player::Adam) => (" UNREALIZABLE ", theme::BAD),
        Verdict::Unknown(_) => (" UNKNOWN ", theme::PLAIN),
    };
    Span::styled(word, style.patch(theme::CHOSEN).patch(theme::STRONG))
}

pub fn draw(surface: &mut Surface, area: Rect, app: &App) {
    let loading = if app.is_loading() { "(loading) " } else { "" };
    let Some(explorer) = &app.explorer else {
        let subtitle =
            Span::raw(format!("  {loading}synthesis from weighted specifications, as a game"));
        return surface.line(row(area, 0), vec![Span::styled("wsynt", theme::STRONG), subtitle]);
    };
    let mut left = area.right() - TABS.iter().map(|(_, tab)| tab.len() as u16).sum::<u16>();
    let (order, model) = (&explorer.opened.order, explorer.model());
    let state = match () {
        () if app.is_stale => "(last good version) ",
        () if order.repaired.is_some() => "(repaired) ",
        () => loading,
    };
    let trial =
        explorer.findings.trial.as_ref().zip(order.against.as_ref()).map(|(trial, source)| {
            let (word, style) =
                if trial.holds { ("HOLDS", theme::GOOD) } else { ("VIOLATED", theme::BAD) };
            Span::styled(format!("{}: {word}  ", fit(&source.name, 16)), style.patch(theme::STRONG))
        });
    let state = trial.filter(|_| state.is_empty()).unwrap_or(Span::styled(state, theme::BAD));
    let settings: String =
        explorer.parameter_settings().iter().map(|setting| format!(" [{setting}]")).collect();
    let settings = fit(&settings, usize::from(left - area.x) / 2);
    let room =
        usize::from(left - area.x).saturating_sub(state.width() + Span::raw(&settings).width() + 1);
    let name =
        Span::styled(fit(model.name.as_deref().unwrap_or(&order.source.name), room), theme::STRONG);
    surface.line(row(area, 0), vec![state, name, Span::raw(settings)]);
    for (view, tab) in TABS {
        let place = Rect { x: left, width: tab.len() as u16, ..row(area, 0) };
        surface.line(
            place,
            Span::styled(tab, if view == app.view { theme::CHOSEN } else { theme::PLAIN }),
        );
        surface.on_click(place, Action::Show(view));
        left += place.width;
    }
    draw_standing(surface, row(area, 1), explorer);
}

fn draw_standing(surface: &mut Surface, area: Rect, explorer: &Explorer) {
    let named = |player: Player| {
        Span::styled(player.to_string(), theme::player(player).patch(theme::STRONG))
    };
    let seat = match explorer.seat {
        Seat::Side(side) => named(side),
        Seat::Undecided | Seat::Both => "both".into(),
        Seat::Watching => "watch".into(),
    };
    let turn = if explorer.history.has_ended() {
        "over".into()
    } else {
        named(explorer.history.position().turn)
    };
    let sides = Line::from(vec![" you: ".into(), seat, "  turn: ".into(), turn]).right_aligned();
    let badge = badge(explorer.verdict);
    let room = usize::from(area.width).saturating_sub(sides.width() + badge.width());
    let goal = Span::styled(
        fit(&format!(" {}", explorer.opened.referee.problem.goal), room),
        theme::STRONG,
    );
    let bound = explorer.findings.optimum.as_ref().and_then(tightest).unwrap_or_default();
    let room = room.saturating_sub(goal.width());
    // Where space is short, the number alone says enough beside the objective.
    let short = bound.replace("value ", "").replace("regret ", "").replace("ratio ", "");
    let bound = fit(if bound.len() <= room { &bound } else { &short }, room);
    surface.line(area, vec![badge, goal, bound.into()]);
    surface.line(area, sides);
}

fn tightest(optimum: &Optimum) -> Option<String> {
    match optimum {
        Optimum::Unbounded => Some("  any bound works".to_owned()),
        Optimum::Exact(kept) => Some(format!("  tightest: {kept}")),
        Optimum::Open { kept, .. } => kept.as_ref().map(|kept| format!("  proved: {kept}")),
        Optimum::NoBound => Some("  no bound works".to_owned()),
    }
}
