//! The sentences under the trace: progress, the end of the play, blunders and the machine's reasons.

use ratatui::style::Style;
use ratatui::text::Line;

use super::move_row::MoveRow;
use super::surface::wrapped;
use crate::model::Player;
use crate::model::number::with_decimal;
use crate::model::text::{listed, quoted};
use crate::play::ranking::wording;
use crate::play::{briefing, lost_rate, narrate};
use crate::referee::Ending;
use crate::tui::explorer::{Autoplay, Explorer, OnDemand, UserRole, Verdict};
use crate::tui::theme;

/// The most rows for the sentences before the first move, when the graph gives way.
pub const TALLEST_BRIEFING: u16 = 6;
const ALIKE_LISTED: usize = 3;

/// The sentences, most important first, and then what fits of the hints into `height` rows.
pub fn lines(explorer: &Explorer, width: u16, height: u16) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for (text, style) in sentences(explorer) {
        lines.extend(wrapped(&text, width, style));
    }
    if is_briefing(explorer) {
        let tallest = usize::from(TALLEST_BRIEFING);
        if lines.len() > tallest && !explorer.warnings().is_empty() {
            lines[tallest - 1] = Line::styled("… ? shows all warnings in full.", theme::FAINT);
        }
        return lines;
    }
    if lines.is_empty()
        && let Some(text) = invitation(explorer)
    {
        lines.push(Line::styled(theme::fit(&text, width.into()), theme::FAINT));
    }
    if let Some(text) = chosen_move(explorer) {
        let more = wrapped(&text, width, theme::PLAIN);
        // How a move loses is worth a further row, and more than the reason for the last move.
        let prospect = explorer.prospects().get(explorer.move_cursor.selected);
        let is_urgent = prospect.is_some_and(|it| {
            it.downfall.is_some() || matches!(it.ending, Some(Ending::Rejected(_)))
        });
        let last_reason =
            reason(explorer).map_or(Vec::new(), |text| wrapped(&text, width, theme::PLAIN));
        if is_urgent && lines.len() + more.len() > height.into() && lines.ends_with(&last_reason) {
            lines.truncate(lines.len() - last_reason.len());
        }
        if lines.len() + more.len() <= usize::from(height) + usize::from(is_urgent) {
            lines.extend(more);
        } else if lines.len() < height.into() {
            lines.push(Line::raw(theme::fit(&text, width.into())));
        }
    }
    if lines.len() < height.into()
        && let Some(text) = rule(explorer)
    {
        lines.push(Line::styled(theme::fit(&text, width.into()), theme::FAINT));
    }
    lines
}

/// Whether the user has not moved yet, nor looked at another move than the first.
pub fn is_briefing(explorer: &Explorer) -> bool {
    let history = &explorer.history;
    let is_untouched = explorer.autoplay == Autoplay::On
        && explorer.move_cursor.selected == 0
        && explorer.role != UserRole::Watching
        && history.next_label().is_none();
    let is_machines = |depth| explorer.side() == Some(history.position_at(depth).turn.opponent());
    is_untouched
        && explorer.lesson.is_none()
        && explorer.opened.against.is_none()
        && explorer.opened.request.program.is_none()
        && explorer.verdict != Verdict::Solving
        && !history.has_ended()
        && (0..history.cursor()).all(is_machines)
}

fn sentences(explorer: &Explorer) -> Vec<(String, Style)> {
    let (history, referee) = (&explorer.history, &explorer.opened.referee);
    let ending = history.ending();
    let mut sentences = Vec::new();
    sentences.extend(progress(explorer).map(|text| (text, theme::STRONG)));
    if explorer.role == UserRole::Watching && explorer.autoplay == Autoplay::On && ending.is_none()
    {
        let until =
            explorer.destination.as_ref().map(|it| format!(" until {}", quoted(&it.condition)));
        let text = format!("Watching{}: Space pauses, and w stops.", until.unwrap_or_default());
        sentences.push((text, theme::FAINT));
    }
    let is_at_start = history.cursor() == 0 && explorer.move_cursor.selected == 0;
    if let Some(caveat) = &explorer.findings.caveat
        && (is_briefing(explorer) || is_at_start)
    {
        sentences.push((caveat.text.clone(), theme::STRONG));
    }
    sentences.extend(explorer.notice.clone().map(|text| (text, theme::STRONG)));
    if let Some(refusal) = explorer.refusal() {
        // After Enter, the notice says it.
        sentences.extend(explorer.notice.is_none().then_some((refusal, theme::PLAIN)));
        return sentences;
    }
    if let Some(lesson) = explorer.lesson {
        let style = theme::player(Player::Eve).patch(theme::STRONG);
        sentences.push((lesson.tip(history).to_owned(), style));
    }
    if is_briefing(explorer) {
        let winner = match explorer.verdict {
            Verdict::Won(winner) => Some(winner),
            Verdict::Solving | Verdict::Unknown(_) => None,
        };
        let style = explorer.side().map_or(theme::PLAIN, theme::player);
        sentences.push((briefing(&referee.problem, explorer.side(), winner), style));
    }
    // The notice about a counterexample has told the end of its play already.
    let is_told = explorer.opened.against.is_some() && explorer.notice.is_some();
    if let Some((ending, text)) = ending.zip(narrate::ending(history, explorer.side()))
        && !is_told
    {
        let style = match ending {
            Ending::LeftDomain | Ending::NoInputAllowed => theme::PLAIN,
            _ if ending.winner() == explorer.side().unwrap_or(Player::Eve) => theme::GOOD,
            _ => theme::BAD,
        };
        sentences.push((text, style.patch(theme::STRONG)));
    }
    sentences.extend(blame(explorer).map(|text| (text, theme::PLAIN)));
    if let Some(note) = step_note(explorer) {
        sentences.push((format!("Note: {note}."), theme::PLAIN));
    } else if let Some(text) = rate_is_lost(explorer) {
        sentences.push((text, theme::PLAIN));
    } else if ending.is_none() {
        sentences.extend(passed_moment(explorer).map(|text| (text, theme::PLAIN)));
        sentences.extend(reason(explorer).map(|text| (text, theme::PLAIN)));
    }
    sentences
}

/// No play ends by losing a rate, so Adam's win is told while it goes on.
fn rate_is_lost(explorer: &Explorer) -> Option<String> {
    let history = &explorer.history;
    let rate = explorer.findings.evaluations.get(&history.current())?.gauges.rate.as_ref()?;
    let is_told = rate.is_lost() && !history.has_ended() && !is_briefing(explorer);
    is_told.then(|| lost_rate(history, rate))
}

/// The note that the measure counts a round as two steps, shown early in a play.
fn step_note(explorer: &Explorer) -> Option<String> {
    let is_unplayed = explorer.history.line().len() == 1 && explorer.verdict != Verdict::Solving;
    if is_briefing(explorer) || (is_unplayed && explorer.lesson.is_none()) {
        explorer.opened.referee.problem.step_note()
    } else {
        None
    }
}

fn progress(explorer: &Explorer) -> Option<String> {
    if let Some(incoming) = &explorer.incoming {
        let (played, all) = (explorer.history.cursor(), incoming.trace.length());
        Some(format!("Taking in the trace: move {played} of {all}. Esc stops here."))
    } else if explorer.is_goto_pending() {
        explorer.goto_progress()
    } else if let Some(running) = &explorer.competitive {
        let (step, time) = (explorer.worker.progress_of(running.job), running.started.elapsed());
        Some(format!(
            "Searching for the competitive ratio ({} s): {step}. Esc cancels.",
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
        let noun = explorer.model().kind.noun();
        return Some(format!("No output is to blame: the {noun} is unrealizable."));
    }
    None
}

fn blunder(explorer: &Explorer, depth: usize) -> Option<String> {
    let history = &explorer.history;
    let (mover, name) = history.move_to(history.line()[depth])?;
    if mover == Player::Adam && explorer.sees_observations_only() {
        return None;
    }
    let round = depth.div_ceil(history.moves_per_round());
    let mut text = format!("{} in round {round} threw the win away", quoted(&name));
    let advice = explorer.findings.advice.get(&history.line()[depth - 1]);
    if let Some(Some(choice)) = advice.and_then(OnDemand::get) {
        let better = history.referee.move_name(history.position_at(depth - 1), choice.label);
        text += &format!("; the synthesized {mover} says {}", quoted(&better));
    }
    Some(text + ".")
}

/// In a hidden game, the critical moment at the end of the last round.
fn passed_moment(explorer: &Explorer) -> Option<String> {
    let history = &explorer.history;
    let round = history.cursor() / history.moves_per_round();
    if explorer.model().observations().is_none() || round == 0 {
        return None;
    }
    let position = history.position_at(round * history.moves_per_round());
    narrate::passed_moment(&history.referee, position, round)
}

/// The outcome of the chosen move, and under a discount what its weight is worth.
fn chosen_move(explorer: &Explorer) -> Option<String> {
    let (index, turn) = (explorer.move_cursor.selected, explorer.history.position().turn);
    let (moves, menu) = (explorer.moves(), explorer.menu());
    let (label, prospect) = (*moves.get(index)?, explorer.prospects().get(index)?);
    let row = menu.chosen(index)?;
    if row.shared_parts.is_some() {
        return Some(
            "Enter picks this, and asks for the next argument. G lists every move.".into(),
        );
    }
    let criterion = match explorer.best_moves() {
        Some((criterion, best)) if best.contains(&index) => Some(criterion),
        Some(_) | None => None,
    };
    let predicate = wording::predicate(&explorer.opened.referee, prospect, turn, criterion)?;
    let MoveRow { name, weight, worth, .. } = MoveRow::new(explorer, label, None);
    let worth =
        worth.map(|worth| format!(" Its weight {weight} is worth {} now.", with_decimal(&worth)));
    let is_open = prospect.ending.is_none() && prospect.winner == Some(Player::Eve);
    let premise =
        if explorer.faces_users_strategy() && is_open { "Against the best Eve, " } else { "" };
    let mut text = format!("{premise}{} {predicate}.{}", quoted(&name), worth.unwrap_or_default());
    text.extend(prospect.downfall.iter().map(|it| format!(" {}", it.describe(explorer.model()))));
    if row.members.len() > 1 {
        let others = row.members.iter().filter(|&&other| other != index);
        let names = others.map(|&other| quoted(&explorer.model().labels[moves[other]]));
        text += &format!(" The same effect: {}.", listed(names, ALIKE_LISTED));
    }
    Some(text)
}

/// Why the machine made the last move.
fn reason(explorer: &Explorer) -> Option<String> {
    let history = &explorer.history;
    let reason = history.node(history.current()).reason.as_ref()?;
    Some(match history.move_to(history.current())? {
        (Player::Adam, _) if explorer.sees_observations_only() => {
            "Adam has moved out of your sight. i reveals where.".to_owned()
        }
        (mover, name) => format!("{mover} played {}: {reason}.", quoted(&name)),
    })
}

/// The rule behind the chosen move, or else behind the last one.
fn rule(explorer: &Explorer) -> Option<String> {
    if explorer.refusal().is_some() {
        return None;
    }
    let (history, referee) = (&explorer.history, &explorer.opened.referee);
    let behind = |position, label| referee.model().rule_of(referee.step(position, label)?.edge);
    let chosen = explorer.chosen_move().and_then(|label| behind(history.position(), label));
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
    let is_waiting = explorer.autoplay == Autoplay::Paused
        && explorer.role != UserRole::Both
        && explorer.side() != Some(turn);
    if is_waiting {
        return Some(format!(
            "Paused. m lets the machine move for {turn}, and Enter plays the chosen move."
        ));
    }
    None
}
