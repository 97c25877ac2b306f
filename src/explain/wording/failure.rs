//! How a play fails. In a contract: the guarantee that it breaks, or the guards that bar each output.

use indexmap::IndexMap;

use super::line::{Line, Link};
use super::phrases::{self, rounds};
use crate::explain::detour::Detour;
use crate::explain::fatal::{FatalInput, failures};
use crate::explain::limits::ITEMS_LISTED;
use crate::explain::plays::Loss;
use crate::model::rules::NoTransition;
use crate::model::text::{counted, listed, quoted};
use crate::model::{Folded, Model, Problem, Rejection, VertexId};
use crate::play::{Focus, Table, narrate};

/// In bytes: one line.
const LONGEST_QUOTED_INPUT: usize = 72;

/// How a play fails, such as `worth -1, needs >= 0`. Where Eve has no answer at all, it speaks of
/// every output.
pub fn shortfall(problem: &Problem, loss: &Loss) -> String {
    let model = &problem.model;
    match loss.end.rejection {
        Some(Rejection::NoTransition { from, .. }) if model.arena.is_fatal(from) => {
            format!("Eve has no answer ({})", by_output(model, from).join("; "))
        }
        _ => narrate::shortfall(problem, &loss.ending),
    }
}

/// The sentences of the cause.
pub fn fatal_cause(fatal: &FatalInput, model: &Model) -> String {
    let (Some(asked), Some(input)) = (fatal.story.cornered_at, fatal.input.items().last()) else {
        let reason = Rejection::Broken(model.initial).reason(model);
        return format!("The contract fails at the start, before any move: {reason}.");
    };
    let end = match model.arena.edges(asked).first() {
        Some(answer) => Rejection::Broken(answer.to).reason(model),
        None => format!("Eve has no answer to {}", quoted(input)),
    };
    // The table below has the letters of a long one.
    let word = phrases::word(model, &model.inputs, &fatal.input);
    let input = if model.rules.is_some() && word.len() > LONGEST_QUOTED_INPUT {
        format!("A fatal input of {}", counted(fatal.input.len(), "round"))
    } else {
        format!("The fatal input {word}")
    };
    format!(
        "{input} beats every controller, even one that knows it in advance. The assumptions allow \
         it, and no shorter input is fatal. The run that lasts longest ends in round {}, where {end}.",
        fatal.input.len(),
    )
}

/// A play of a contract that ends at `asked`, and what becomes of each answer there.
pub fn cornered(loss: &Loss, asked: VertexId, problem: &Problem) -> Vec<Line> {
    let model = &problem.model;
    let mut moves: Vec<_> = loss.moves.items().cloned().collect();
    let (round, input) = (moves.len().div_ceil(2), moves.iter().step_by(2).next_back().cloned());
    if model.arena.edges(asked).is_empty() {
        // The output that ends the play only stands for all.
        moves.truncate(2 * round - 1);
    }
    let mut lines = match Table::of(problem, &Folded::plain(&moves)) {
        Some(table) => Line::rows(&table, Focus::ForcedFailure, Link::Story),
        None => vec![Line::item(rounds(model, &Folded::plain(&moves)), 0).linked(Link::Story)],
    };
    let lead =
        format!("In round {round}, every answer to {} fails:", quoted(&input.unwrap_or_default()));
    lines.push(Line::paragraph(lead).linked(Link::Story));
    lines.extend(by_output(model, asked).into_iter().map(|text| Line::item(text, 2)));
    lines
}

/// The answers that would leave a lap, and the play after the first of them.
pub fn detour(Detour { round, answers, story }: &Detour, problem: &Problem) -> Vec<Line> {
    let names: Vec<_> =
        answers.iter().map(|&answer| quoted(&problem.model.labels[answer])).collect();
    let lead = format!(
        "If she answers {} in round {round}, Adam can break the contract. After {} she lasts this long:",
        names[..names.len().min(2 * ITEMS_LISTED)].join(" or "),
        names[0]
    );
    let play =
        story.loss.iter().zip(story.cornered_at).flat_map(|(loss, at)| cornered(loss, at, problem));
    let relinked = play.map(|line| line.relinked(Link::Detour));
    [Line::paragraph(lead).linked(Link::Detour)].into_iter().chain(relinked).collect()
}

/// How the outputs fail at `asked`, such as `` `on`: the rule on line 9 fails at `x > 0` (x=0) ``.
/// Those that fail alike share a text.
fn by_output(model: &Model, asked: VertexId) -> Vec<String> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for (output, rejection) in failures(model, asked) {
        groups.entry(reason(model, rejection)).or_default().push(quoted(&model.labels[output]));
    }
    // That an output has no rule is the least that can be said of it.
    groups.sort_by_key(|reason, _| reason.is_none());
    let others: usize = groups.values().skip(2 * ITEMS_LISTED).map(Vec::len).sum();
    let text = |(reason, outputs): (Option<String>, Vec<String>)| {
        let reason = reason.unwrap_or_else(|| "no rule for this input".to_owned());
        format!("{}: {reason}", listed(outputs, ITEMS_LISTED))
    };
    let mut texts: Vec<_> = groups.into_iter().take(2 * ITEMS_LISTED).map(text).collect();
    if others > 0 {
        texts.push(format!("{}: other reasons", counted(others, "more output")));
    }
    texts
}

/// `None` for an output that no rule gives to this input.
fn reason(model: &Model, rejection: Rejection) -> Option<String> {
    let Rejection::NoTransition { from, label } = rejection else {
        return Some(rejection.reason(model));
    };
    match model.rules.as_ref()?.why_no_transition(from, label)? {
        NoTransition::NoRule { .. } => None,
        barred => Some(barred.to_string()),
    }
}
