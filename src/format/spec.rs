//! Reads the TOML of specifications and automata.

use super::draft::{Draft, Link};
use super::table::{Table, Value};
use super::{Fault, MODEL_KEYS};
use crate::model::text::{nearest, quoted};
use crate::model::{Edge, IdVec, Kind, LabelId, Model, Player, Predecessors, VertexId};

pub fn read_spec(root: &Table) -> Result<Model, Fault> {
    root.allow(&[MODEL_KEYS, &["inputs", "outputs", "initial", "final", "transitions"]])?;
    let mut draft = Draft::default();
    draft.inputs = alphabet(&mut draft, root.require("inputs")?)?;
    draft.outputs = alphabet(&mut draft, root.require("outputs")?)?;
    let mut readers = IdVec::filled(Readers::default(), draft.labels.names().len());
    draft.inputs.iter().for_each(|&input| readers[input].adam = true);
    draft.outputs.iter().for_each(|&output| readers[output].eve = true);
    let initial = draft.vertex(root.require("initial")?.name()?);
    let mut has_only_rounds = true;
    for transition in root.require("transitions")?.list()? {
        let transition = transition.table()?;
        transition.allow(&[&["from", "on", "input", "output", "weight", "to"]])?;
        let mut from = draft.vertex(transition.require("from")?.name()?);
        let is_round = transition.get("input").or(transition.get("output")).is_some();
        has_only_rounds &= is_round;
        let label = if is_round {
            if let Some(on) = transition.get("on") {
                return Err(
                    on.fault("a transition has either `on`, or `input` and `output`".into())
                );
            }
            let input =
                letter(&draft, transition.require("input")?, "`inputs`", |l| readers[l].adam)?;
            from = draft.middle(from, input, &transition.span())?;
            letter(&draft, transition.require("output")?, "`outputs`", |l| readers[l].eve)?
        } else {
            letter(&draft, transition.require("on")?, "`inputs` or `outputs`", |_| true)?
        };
        let to = draft.vertex(transition.require("to")?.name()?);
        let weight = draft.weight(transition.weight()?);
        draft.link(from, Edge { label, weight, to }, &transition.span())?;
    }
    let finals = mark_finals(&mut draft, root)?;
    // A round leads from a state of Adam's to another, which is what the draft assumes.
    if !has_only_rounds {
        assign_owners(&mut draft, initial, &readers)?;
    }
    if let Some((state, name)) =
        finals.iter().find(|(state, _)| draft.slots[*state].owner == Player::Eve)
    {
        return Err(name
            .fault(format!("{} is Eve's, so it cannot be final", draft.vertex_name(*state)))
            .help("a word ends after an output: make the state after her output final"));
    }
    draft.finish(Kind::Spec, initial)
}

pub fn read_automaton(root: &Table) -> Result<Model, Fault> {
    root.allow(&[MODEL_KEYS, &["letters", "initial", "final", "transitions"]])?;
    let mut draft = Draft::default();
    draft.inputs = alphabet(&mut draft, root.require("letters")?)?;
    let letters = draft.inputs.len();
    let initial = draft.vertex(root.require("initial")?.name()?);
    for transition in root.require("transitions")?.list()? {
        let transition = transition.table()?;
        transition.allow(&[&["from", "on", "weight", "to"]])?;
        let from = draft.vertex(transition.require("from")?.name()?);
        let on = letter(&draft, transition.require("on")?, "`letters`", |l| l.index() < letters)?;
        let to = draft.vertex(transition.require("to")?.name()?);
        draft.choice((from, on, to), transition.weight()?, &transition.span())?;
    }
    mark_finals(&mut draft, root)?;
    draft.into_automaton(initial)
}

/// Whose alphabets a letter is in.
#[derive(Clone, Copy, Default)]
struct Readers {
    adam: bool,
    eve: bool,
}

fn alphabet(draft: &mut Draft, list: Value) -> Result<Vec<LabelId>, Fault> {
    let letters = list.list()?.into_iter().map(|letter| Ok(draft.labels.intern(letter.name()?)));
    let letters: indexmap::IndexSet<_> = letters.collect::<Result<_, Fault>>()?;
    Ok(letters.into_iter().collect())
}

fn letter(
    draft: &Draft,
    value: Value,
    list: &str,
    fits: impl Fn(LabelId) -> bool,
) -> Result<LabelId, Fault> {
    let name = value.name()?;
    draft.labels.get(name).filter(|&label| fits(label)).ok_or_else(|| {
        let labels = draft.labels.names();
        let declared = labels.ids().filter(|&label| fits(label)).map(|label| &labels[label]);
        let guess =
            nearest(name, declared).map(|near| format!(", or did you mean {}?", quoted(near)));
        value
            .fault(format!("the letter {} is not declared in {list}", quoted(name)))
            .help(format!("add it there{}", guess.unwrap_or_default()))
    })
}

fn mark_finals<'a>(
    draft: &mut Draft,
    root: &Table<'a>,
) -> Result<Vec<(VertexId, Value<'a>)>, Fault> {
    let mark = |name: Value<'a>| {
        let state = draft.vertex(name.name()?);
        draft.slots[state].critical = true;
        Ok((state, name))
    };
    root.require("final")?.list()?.into_iter().map(mark).collect()
}

/// Turns alternate from the initial state. Unreachable states go by what their letters suggest.
fn assign_owners(
    draft: &mut Draft,
    initial: VertexId,
    readers: &IdVec<LabelId, Readers>,
) -> Result<(), Fault> {
    let numbered = draft.links.iter().zip(0..);
    let leaving =
        Predecessors::new(draft.slots.len(), numbered.clone().map(|(link, n)| (n, link.from.0)));
    let entering =
        Predecessors::new(draft.slots.len(), numbered.map(|(link, n)| (n, link.edge.to.0)));
    let mut owners = IdVec::<VertexId, Option<Player>>::filled(None, draft.slots.len());
    let mut queue = Vec::new();
    let hint = |link: &Link| match readers[link.edge.label] {
        _ if draft.slots[link.from].implicit => Some((link.from, Player::Eve)),
        Readers { adam: true, eve: true } => None,
        Readers { adam, .. } => Some((link.from, if adam { Player::Adam } else { Player::Eve })),
    };
    let finals_first =
        draft.slots.ids().filter(|&state| draft.slots[state].critical).chain(draft.slots.ids());
    let seeds = std::iter::once((initial, Player::Adam)).chain(draft.links.iter().filter_map(hint));
    let (mut forward, mut backward) = (0, 0);
    for (seed, owner) in seeds.chain(finals_first.map(|state| (state, Player::Adam))) {
        if owners[seed].is_none() {
            owners[seed] = Some(owner);
            queue.push((seed, owner));
        }
        // Forward links go first, so that a clash is blamed on the transition that reaches it.
        while let Some(&(state, owner)) = queue.get(forward).or(queue.get(backward)) {
            let is_forward = forward < queue.len();
            *(if is_forward { &mut forward } else { &mut backward }) += 1;
            for &link in if is_forward { leaving.of(state.0) } else { entering.of(state.0) } {
                let link = &draft.links[link as usize];
                if is_forward {
                    check_turn(draft, link, owner, readers[link.edge.label], owners[link.edge.to])?;
                }
                let other = if is_forward { link.edge.to } else { link.from };
                if owners[other].is_none() {
                    owners[other] = Some(owner.opponent());
                    queue.push((other, owner.opponent()));
                }
            }
        }
    }
    for (state, owner) in queue {
        draft.slots[state].owner = owner;
    }
    Ok(())
}

fn check_turn(
    draft: &Draft,
    link: &Link,
    owner: Player,
    readers: Readers,
    next: Option<Player>,
) -> Result<(), Fault> {
    let in_alphabet = if owner == Player::Adam { readers.adam } else { readers.eve };
    let starts_round = draft.slots[link.edge.to].implicit;
    let message = if !in_alphabet || (starts_round && owner == Player::Eve) {
        let (state, letter) = (draft.vertex_name(link.from), draft.label_name(link.edge.label));
        let role = if owner == Player::Adam { "output" } else { "input" };
        format!(
            "{state} would be both players': it is {owner}'s turn there, but this gives it the {role} {letter}"
        )
    } else if next == Some(owner) {
        let (state, other) = (draft.vertex_name(link.edge.to), owner.opponent());
        format!(
            "{state} would be both players': it is {owner}'s, but after this transition it is {other}'s turn"
        )
    } else {
        return Ok(());
    };
    Err(Fault::new(message).at(link.span()).help(
        "inputs and outputs alternate from the initial state; add a state between, or write a whole round as { from, input, output, to }",
    ))
}
