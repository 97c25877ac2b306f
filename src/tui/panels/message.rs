//! The sentences under the trace: progress, the end of the play, blunders and the machine's reasons.

use ratatui::text::Line;

use super::surface::wrapped;
use crate::model::Player;
use crate::model::text::quoted;
use crate::play::narrate;
use crate::tui::explorer::{Drive, Explorer, Seat, Verdict};
use crate::tui::theme;

/// The most important first.
pub fn lines(explorer: &Explorer, width: u16) -> Vec<Line<'static>> {
    let (history, referee) = (&explorer.history, &explorer.opened.referee);
    let ending = referee.ending(history.position());
    let ending = ending.map(|ending| {
        let style = if ending.winner() == explorer.side().unwrap_or(Player::Eve) {
            theme::GOOD
        } else {
            theme::BAD
        };
        (
            narrate::ending(referee, history.position(), &ending, explorer.side()),
            style.patch(theme::STRONG),
        )
    });
    let has_ended = ending.is_some();
    let is_against = explorer.opened.against.is_some() && explorer.notice.is_some();
    let sentences = [
        progress(explorer).map(|text| (text, theme::STRONG)),
        (explorer.seat == Seat::Watching && explorer.drive == Drive::Live && !has_ended)
            .then(|| ("Watching: Space pauses, and w stops.".to_owned(), theme::FAINT)),
        explorer.notice.clone().map(|text| (text, theme::STRONG)),
        explorer.lesson.map(|lesson| {
            (lesson.tip(history).to_owned(), theme::player(Player::Eve).patch(theme::STRONG))
        }),
        ending.filter(|_| !is_against),
        blunder(explorer).map(|text| (text, theme::PLAIN)),
        reason(explorer).filter(|_| !has_ended).map(|text| (text, theme::PLAIN)),
    ];
    let mut lines: Vec<_> = sentences
        .into_iter()
        .flatten()
        .flat_map(|(text, style)| wrapped(&text, width, style))
        .collect();
    let aside = rule(explorer).or_else(|| lines.is_empty().then(|| invitation(explorer)).flatten());
    lines.extend(
        aside
            .filter(|_| lines.len() < 2 || width > 100)
            .map(|text| Line::styled(theme::fit(&text, width.into()), theme::FAINT)),
    );
    lines
}

fn progress(explorer: &Explorer) -> Option<String> {
    if let Some(incoming) = &explorer.incoming {
        let (played, all) = (explorer.history.cursor(), incoming.trace.length());
        return Some(format!("Taking in the trace: move {played} of {all}. Esc stops here."));
    }
    let (step, seconds) =
        (explorer.worker.solving.progress(), explorer.started.elapsed().as_secs());
    (explorer.verdict == Verdict::Solving)
        .then(|| format!("Solving for {seconds} s: {step}. Esc cancels."))
}

fn blunder(explorer: &Explorer) -> Option<String> {
    let history = &explorer.history;
    let is_lost_anyway = explorer.opened.against.is_some()
        && explorer.verdict == Verdict::Won(Player::Adam)
        && history.has_ended();
    let Some(depth) = explorer.first_blunder().filter(|&depth| {
        depth == history.cursor()
            || (depth < history.cursor() && (history.has_ended() || depth + 1 == history.cursor()))
    }) else {
        return is_lost_anyway
            .then(|| "No output is to blame: the specification is unrealizable.".to_owned());
    };
    let (mover, name) = history
        .move_to(history.line()[depth])
        .filter(|(mover, _)| *mover == Player::Eve || !explorer.is_blindfolded())?;
    let before = history.line()[depth - 1];
    let better =
        explorer.findings.advice.get(&before).and_then(|choice| choice.get()?.as_ref()).map(
            |choice| {
                let name =
                    explorer.opened.referee.move_name(&history.node(before).position, choice.label);
                format!("; the synthesized {mover} says {}", quoted(&name))
            },
        );
    Some(format!(
        "{} in round {} threw the win away{}.",
        quoted(&name),
        depth.div_ceil(history.moves_per_round()),
        better.unwrap_or_default()
    ))
}

fn reason(explorer: &Explorer) -> Option<String> {
    let history = &explorer.history;
    let reason = history.node(history.current()).reason.as_ref()?;
    Some(match history.move_to(history.current())? {
        (Player::Adam, _) if explorer.is_blindfolded() => {
            "Adam has moved out of your sight. i reveals where.".to_owned()
        }
        (mover, name) => format!("{mover} played {}: {reason}.", quoted(&name)),
    })
}

/// The rule behind the chosen move, or else behind the last one.
fn rule(explorer: &Explorer) -> Option<String> {
    let (history, referee) = (&explorer.history, &explorer.opened.referee);
    let behind = |position, label| referee.model().rule_of(referee.step(position, label)?.edge);
    let chosen = explorer
        .moves()
        .get(explorer.move_cursor.selected)
        .and_then(|&label| behind(history.position(), label));
    let last = || {
        history
            .node(history.current())
            .origin
            .and_then(|(parent, label)| behind(&history.node(parent).position, label))
    };
    chosen.or_else(last).map(|rule| format!("Rule on line {}: {}", rule.line, rule.text))
}

fn invitation(explorer: &Explorer) -> Option<String> {
    let turn = explorer.history.position().turn;
    let is_waiting = explorer.drive == Drive::Paused
        && explorer.seat != Seat::Both
        && explorer.side() != Some(turn);
    match (explorer.verdict, explorer.side()) {
        _ if is_waiting => Some(format!(
            "Paused. m lets the machine move for {turn}, and Enter plays the chosen move."
        )),
        (Verdict::Won(winner), Some(side)) if side != winner && explorer.history.cursor() == 0 => {
            Some(format!(
                "{winner} can always win, so all your moves lose: see how. s swaps sides."
            ))
        }
        _ => None,
    }
}
