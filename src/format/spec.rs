//! Reads the TOML of specifications, contracts and automata that list their transitions.

use indexmap::IndexSet;

use super::draft::Draft;
use super::table::{Table, Value};
use super::turns::{Alphabets, assign_owners};
use super::{Fault, MODEL_KEYS};
use crate::model::text::{nearest, quoted};
use crate::model::{Edge, IdVec, Kind, LabelId, Model, Player, Stake, Step, VertexId};

/// Reads a file of the kind `spec`.
pub fn read_spec(root: &Table) -> Result<Model, Fault> {
    root.allow(&[MODEL_KEYS, &["inputs", "outputs", "initial", "final", "transitions"]])?;
    let (mut draft, alphabets) = with_alphabets(root)?;
    let initial = draft.vertex(root.require("initial")?.name()?);
    let mut has_only_rounds = true;
    for transition in root.require("transitions")?.list()? {
        let transition = transition.table()?;
        has_only_rounds &= is_round(&transition);
        add_transition(&mut draft, &transition, &alphabets)?;
    }
    let finals = mark_finals(&mut draft, root)?;
    // A round leads from a state of Adam's to another, which is what the draft assumes.
    if !has_only_rounds {
        assign_owners(&mut draft, initial, &alphabets)?;
    }
    for (state, name) in finals {
        if draft.slots[state].owner == Player::Eve {
            return Err(name
                .fault(format!("{} is Eve's, so it cannot be final", draft.vertex_name(state)))
                .help("a word ends after an output: make the state after her output final"));
        }
    }
    draft.finish(Kind::SPEC, initial)
}

/// Reads a file of the kind `contract` that lists its rounds.
pub fn read_contract(root: &Table) -> Result<Model, Fault> {
    let keys = ["inputs", "outputs", "initial", "critical", "broken", "transitions", "unanswered"];
    root.allow(&[MODEL_KEYS, &keys])?;
    let (mut draft, alphabets) = with_alphabets(root)?;
    let listed = |key| root.get(key).map_or(Ok(Vec::new()), Value::list);
    let initial = draft.vertex(root.require("initial")?.name()?);
    for transition in root.require("transitions")?.list()? {
        let transition = transition.table()?;
        transition.require("input")?;
        add_transition(&mut draft, &transition, &alphabets)?;
    }
    let mut fatal = Vec::new();
    for entry in listed("unanswered")? {
        let table = entry.table()?;
        table.allow(&[&["from", "input"]])?;
        let from = draft.vertex(table.require("from")?.name()?);
        let input =
            letter(&draft, table.require("input")?, "`inputs`", |it| alphabets[it].is_input)?;
        fatal.push((draft.middle(from, input, &entry.span())?, entry));
    }
    for name in listed("broken")? {
        fatal.push((draft.vertex(name.name()?), name));
    }
    for name in listed("critical")? {
        let state = draft.vertex(name.name()?);
        draft.slots[state].critical = true;
    }
    if !root.has("critical") {
        for vertex in draft.slots.ids() {
            draft.slots[vertex].critical = !draft.slots[vertex].implicit;
        }
    }
    if draft.outputs.is_empty() {
        return Err(root.require("outputs")?.fault("Eve has no output"));
    }
    let mut model = draft.finish(Kind::Contract(Step::Letter), initial)?;
    for (vertex, written) in fatal {
        if !model.arena.edges(vertex).is_empty() {
            return Err(written.fault("Eve has lost here, so no transition may go on from it"));
        }
        model.arena.set_stake(vertex, Stake::Fatal);
    }
    Ok(model)
}

/// A draft with the `inputs` and `outputs` of `root`, and which of them each letter is in.
fn with_alphabets(root: &Table) -> Result<(Draft, IdVec<LabelId, Alphabets>), Fault> {
    let mut draft = Draft::default();
    draft.inputs = alphabet(&mut draft, root.require("inputs")?)?;
    draft.outputs = alphabet(&mut draft, root.require("outputs")?)?;
    let mut alphabets = IdVec::filled(Alphabets::default(), draft.labels.names().len());
    for &input in &draft.inputs {
        alphabets[input].is_input = true;
    }
    for &output in &draft.outputs {
        alphabets[output].is_output = true;
    }
    Ok((draft, alphabets))
}

fn is_round(transition: &Table) -> bool {
    transition.has("input") || transition.has("output")
}

fn add_transition(
    draft: &mut Draft,
    transition: &Table,
    alphabets: &IdVec<LabelId, Alphabets>,
) -> Result<(), Fault> {
    transition.allow(&[&["from", "on", "input", "output", "weight", "to"]])?;
    let mut from = draft.vertex(transition.require("from")?.name()?);
    let label = if is_round(transition) {
        if let Some(on) = transition.get("on") {
            return Err(on.fault("a transition has either `on`, or `input` and `output`"));
        }
        let input = transition.require("input")?;
        let input = letter(draft, input, "`inputs`", |label| alphabets[label].is_input)?;
        from = draft.middle(from, input, &transition.span())?;
        let output = transition.require("output")?;
        letter(draft, output, "`outputs`", |label| alphabets[label].is_output)?
    } else {
        letter(draft, transition.require("on")?, "`inputs` or `outputs`", |_| true)?
    };
    let to = draft.vertex(transition.require("to")?.name()?);
    let weight = draft.weight(transition.weight()?);
    draft.link(from, Edge { label, weight, to }, &transition.span())
}

/// Reads a file of the kind `automaton`.
pub fn read_automaton(root: &Table) -> Result<Model, Fault> {
    root.allow(&[MODEL_KEYS, &["letters", "initial", "final", "transitions"]])?;
    let mut draft = Draft::default();
    draft.inputs = alphabet(&mut draft, root.require("letters")?)?;
    // The later labels are Eve's choices.
    let letters = draft.inputs.len();
    let is_letter = |label: LabelId| label.index() < letters;
    let initial = draft.vertex(root.require("initial")?.name()?);
    for transition in root.require("transitions")?.list()? {
        let transition = transition.table()?;
        transition.allow(&[&["from", "on", "weight", "to"]])?;
        let from = draft.vertex(transition.require("from")?.name()?);
        let on = letter(&draft, transition.require("on")?, "`letters`", is_letter)?;
        let to = draft.vertex(transition.require("to")?.name()?);
        draft.choice((from, on, to), transition.weight()?, &transition.span())?;
    }
    mark_finals(&mut draft, root)?;
    draft.into_automaton(initial)
}

fn alphabet(draft: &mut Draft, list: Value) -> Result<Vec<LabelId>, Fault> {
    let mut letters = IndexSet::new();
    for letter in list.list()? {
        letters.insert(draft.labels.intern(letter.name()?));
    }
    Ok(letters.into_iter().collect())
}

/// The letter that `value` names, which must be one of those that `keys` declare.
fn letter(
    draft: &Draft,
    value: Value,
    keys: &str,
    is_declared: impl Fn(LabelId) -> bool,
) -> Result<LabelId, Fault> {
    let name = value.name()?;
    if let Some(label) = draft.labels.get(name)
        && is_declared(label)
    {
        return Ok(label);
    }
    let labels = draft.labels.names();
    let declared = labels.ids().filter(|&label| is_declared(label)).map(|label| &labels[label]);
    let help = match nearest(name, declared) {
        Some(near) => format!("add it there, or did you mean {}?", quoted(near)),
        None => "add it there".to_owned(),
    };
    Err(value.fault(format!("the letter {} is not declared in {keys}", quoted(name))).help(help))
}

/// Marks the final states, and returns each with the place that names it.
fn mark_finals<'a>(
    draft: &mut Draft,
    root: &Table<'a>,
) -> Result<Vec<(VertexId, Value<'a>)>, Fault> {
    let mut finals = Vec::new();
    for name in root.require("final")?.list()? {
        let state = draft.vertex(name.name()?);
        draft.slots[state].critical = true;
        finals.push((state, name));
    }
    Ok(finals)
}
