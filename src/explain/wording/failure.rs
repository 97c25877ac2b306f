//! How a play fails. In a contract: the guarantee that it breaks, or the guards that bar each output.

use indexmap::IndexMap;

use super::line::{Line, Link};
use super::phrases::{self, rounds};
use crate::explain::fatal::{FatalInput, LastRound};
use crate::explain::limits::ITEMS_LISTED;
use crate::explain::plays::Loss;
use crate::model::rules::NoTransition;
use crate::model::text::{counted, listed, printable, quoted};
use crate::model::{Model, Problem, Rejection, VertexId};
use crate::play::narrate;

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
    let Some(last) = &fatal.last_round else {
        let reason = Rejection::Broken(model.initial).reason(model);
        return format!("The contract fails at the start, before any move: {reason}.");
    };
    let end = match model.arena.edges(last.asked).first() {
        Some(answer) => Rejection::Broken(answer.to).reason(model),
        None => format!("Eve has no answer to {}", quoted(&model.labels[last.input])),
    };
    format!(
        "The fatal input {} beats every controller, even one that knows it in advance. The \
         assumptions allow it, and no shorter input is fatal. The run that lasts longest ends in \
         round {}, where {end}.",
        phrases::word(model, &model.inputs, &fatal.input),
        fatal.input.len(),
    )
}

/// The run that lasts longest, and what becomes of each answer in its last round.
pub fn longest_run(fatal: &FatalInput, model: &Model) -> Vec<Line> {
    let Some(last) = &fatal.last_round else { return Vec::new() };
    let mut lines = Vec::new();
    if !last.earlier.blocks.is_empty() {
        lines.push(Line::labelled("first", &rounds(model, &last.earlier)).linked(Link::Story));
    }
    lines.push(Line::labelled("state", &printable(&model.vertices[last.state])));
    let (round, input) = (fatal.input.len(), quoted(&model.labels[last.input]));
    let lead = format!("In round {round}, every answer to {input} fails:");
    lines.push(Line::paragraph(lead).linked(Link::Story));
    lines.extend(by_output(model, last.asked).into_iter().map(|text| Line::item(text, 2)));
    lines
}

/// How the outputs fail at `asked`, such as `` `on`: the rule on line 9 fails at `x > 0` (x=0) ``.
/// Those that fail alike share a text.
fn by_output(model: &Model, asked: VertexId) -> Vec<String> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for (output, rejection) in LastRound::failures(model, asked) {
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
