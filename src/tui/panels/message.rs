//! The sentences under the trace: progress, the end of the play, blunders and the machine's reasons.

use ratatui::style::Style;
use ratatui::text::Line;

use super::surface::wrapped;
use crate::model::Player;
use crate::model::text::quoted;
use crate::play::narrate;
use crate::tui::explorer::{Asked, Drive, Explorer, Seat, Verdict};
use crate::tui::theme;

/// From this width on, a hint is added even below two lines of sentences.
const WIDE: u16 = 101;

/// The sentences, most important first, and then a hint if there is room.
pub fn lines(explorer: &Explorer, width: u16) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for (text, style) in sentences(explorer) {
        lines.extend(wrapped(&text, width, style));
    }
    let mut hint = rule(explorer);
    if hint.is_none() && lines.is_empty() {
        hint = invitation(explorer);
    }
    if let Some(hint) = hint
        && (lines.len() < 2 || width >= WIDE)
    {
        lines.push(Line::styled(theme::fit(&hint, width.into()), theme::FAINT));
    }
    lines
}

fn sentences(explorer: &Explorer) -> Vec<(String, Style)> {
    let (history, referee) = (&explorer.history, &explorer.opened.referee);
    let ending = referee.ending(history.position());
    let mut sentences = Vec::new();
    sentences.extend(progress(explorer).map(|text| (text, theme::STRONG)));
    if explorer.seat == Seat::Watching && explorer.drive == Drive::Live && ending.is_none() {
        sentences.push(("Watching: Space pauses, and w stops.".to_owned(), theme::FAINT));
    }
    sentences.extend(explorer.notice.clone().map(|text| (text, theme::STRONG)));
    if let Some(lesson) = explorer.lesson {
        let style = theme::player(Player::Eve).patch(theme::STRONG);
        sentences.push((lesson.tip(history).to_owned(), style));
    }
    // The notice about a counterexample has told the end of its play already.
    let is_told = explorer.opened.against.is_some() && explorer.notice.is_some();
    if let Some(ending) = &ending
        && !is_told
    {
        let is_good = ending.winner() == explorer.side().unwrap_or(Player::Eve);
        let style = if is_good { theme::GOOD } else { theme::BAD };
        let text = narrate::ending(referee, history.position(), ending, explorer.side());
        sentences.push((text, style.patch(theme::STRONG)));
    }
    sentences.extend(blame(explorer).map(|text| (text, theme::PLAIN)));
    if ending.is_none() {
        sentences.extend(reason(explorer).map(|text| (text, theme::PLAIN)));
    }
    sentences
}

fn progress(explorer: &Explorer) -> Option<String> {
    if let Some(incoming) = &explorer.incoming {
        let (played, all) = (explorer.history.cursor(), incoming.trace.length());
        Some(format!("Taking in the trace: move {played} of {all}. Esc stops here."))
    } else if let Some(running) = &explorer.competitive {
        let (step, time) = (explorer.worker.progress_of(running.job), running.started.elapsed());
        Some(format!(
            "Seeking the competitive ratio for {} s: {step}. Esc cancels.",
            time.as_secs()
        ))
    } else if explorer.verdict == Verdict::Solving {
        let (step, time) = (explorer.worker.solving.progress(), explorer.started.elapsed());
        Some(format!("Solving for {} s: {step}. Esc cancels.", time.as_secs()))
    } else {
        None
    }
}

/// The first blunder, for a round after it was made and again at the end of the play.
fn blame(explorer: &Explorer) -> Option<String> {
    let (cursor, has_ended) = (explorer.history.cursor(), explorer.history.has_ended());
    if let Some(depth) = explorer.first_blunder()
        && depth <= cursor
        && (has_ended || cursor <= depth + 1)
    {
        return blunder(explorer, depth);
    }
    let is_lost_anyway = explorer.verdict == Verdict::Won(Player::Adam);
    if has_ended && is_lost_anyway && explorer.opened.against.is_some() {
        return Some("No output is to blame: the specification is unrealizable.".to_owned());
    }
    None
}

fn blunder(explorer: &Explorer, depth: usize) -> Option<String> {
    let history = &explorer.history;
    let (mover, name) = history.move_to(history.line()[depth])?;
    if mover == Player::Adam && explorer.is_blindfolded() {
        return None;
    }
    let round = depth.div_ceil(history.moves_per_round());
    let mut text = format!("{} in round {round} threw the win away", quoted(&name));
    let advice = explorer.findings.advice.get(&history.line()[depth - 1]);
    if let Some(Some(choice)) = advice.and_then(Asked::get) {
        let better = history.referee.move_name(history.position_at(depth - 1), choice.label);
        text += &format!("; the synthesized {mover} says {}", quoted(&better));
    }
    Some(text + ".")
}

/// Why the machine made the last move.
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

/// What the user could do, where nothing else is to be said.
fn invitation(explorer: &Explorer) -> Option<String> {
    let turn = explorer.history.position().turn;
    let is_waiting = explorer.drive == Drive::Paused
        && explorer.seat != Seat::Both
        && explorer.side() != Some(turn);
    if is_waiting {
        return Some(format!(
            "Paused. m lets the machine move for {turn}, and Enter plays the chosen move."
        ));
    }
    let winner = explorer.side()?.opponent();
    if explorer.verdict == Verdict::Won(winner) && explorer.history.cursor() == 0 {
        return Some(format!(
            "{winner} can always win, so all your moves lose: see how. s swaps sides."
        ));
    }
    None
}
