//! The key `step`, which says whether `avg` and `dsum` count letters or rounds.

use super::Fault;
use super::draft::Draft;
use super::table::Table;
use crate::model::text::{quoted, suggestion};
use crate::model::{Edge, IdVec, Kind, Model, Player, Step};

/// `model`, which counts letters, with the steps that `root` asks for.
pub fn apply(model: Model, root: &Table) -> Result<Model, Fault> {
    let Some(stated) = root.get("step") else { return Ok(unstated(model)) };
    let step = match stated.text()?.trim().to_lowercase().as_str() {
        "letter" => Step::Letter,
        "round" => Step::Round,
        other => {
            let advice = suggestion(other, ["round", "letter"].into_iter());
            return Err(stated.fault(format!("unknown step {}", quoted(other))).help(advice));
        }
    };
    match &model.kind {
        Kind::Contract(_) => Ok(with_kind(model, Kind::Contract(step))),
        Kind::Spec(_) if step == Step::Round && !model.has_only_whole_rounds() => joined(&model),
        Kind::Spec(_) if step == Step::Round => Ok(with_kind(model, Kind::Spec(step))),
        // An automaton's round is one letter, so the two mean the same.
        Kind::Spec(_) | Kind::Automaton => Ok(model),
        Kind::Game | Kind::Hidden(_) => {
            Err(stated.fault("in a game every edge is one step").help("remove the key `step`"))
        }
    }
}

fn unstated(model: Model) -> Model {
    match model.kind {
        Kind::Contract(_) => with_kind(model, Kind::Contract(Step::Round)),
        Kind::Spec(_) if model.has_only_whole_rounds() => {
            Model { kind: Kind::Spec(Step::HalfRound), ..model }
        }
        Kind::Spec(_) | Kind::Automaton | Kind::Game | Kind::Hidden(_) => model,
    }
}

fn with_kind(model: Model, kind: Kind) -> Model {
    let arena = model.arena.with_timing(|owner| kind.is_timed(owner));
    Model { kind, arena, ..model }
}

/// The model with each input and output joined into a whole round, which weighs their sum. A move
/// that is no step must not have a weight, and a state of Eve's may be entered with several.
fn joined(model: &Model) -> Result<Model, Fault> {
    let (arena, mut draft, nowhere) = (&model.arena, Draft::default(), 0..0);
    for label in model.labels.iter() {
        draft.labels.intern(label);
    }
    (draft.inputs, draft.outputs) = (model.inputs.clone(), model.outputs.clone());
    let adams = arena.vertices().filter(|&state| arena.owner(state) == Player::Adam);
    let mut copies = IdVec::filled(model.initial, arena.vertex_count());
    for state in adams.clone() {
        copies[state] = draft.vertex(&model.vertices[state]);
        draft.slots[copies[state]].critical = arena.is_critical(state);
    }
    for state in adams {
        for input in arena.edges(state) {
            for output in arena.edges(input.to) {
                let middle = draft.middle(copies[state], input.label, &nowhere)?;
                let sum = &arena.weights()[input.weight] + &arena.weights()[output.weight];
                let (weight, to) = (draft.weight(sum), copies[output.to]);
                draft.link(middle, Edge { label: output.label, weight, to }, &nowhere)?;
            }
        }
    }
    draft.finish(Kind::Spec(Step::JoinedRound), copies[model.initial])
}
