//! Reads strategies: TOML (listed, with rules, or a policy), JSON, DOT and HOA.

use serde::Deserialize;

use super::import::{self, Reading};
use super::table::{Table, Value, check_format, read_document};
use super::transducer::{Stored, TransducerDraft};
use super::{Fault, FileError, Options, Source, rules};
use crate::lang::Role;
use crate::model::{Budget, Model, StateId, Transducer};

/// The keys that every strategy and policy in TOML may have.
const FILE_KEYS: &[&str] = &["format", "kind", "name", "description"];

/// Reads a strategy in the syntax that its name or its start shows. A policy speaks in the terms of
/// `model`, and DOT and HOA take their letters from it where the file leaves them open.
pub fn read_strategy(
    source: &Source,
    model: &Model,
    options: &Options,
    budget: &Budget,
) -> Result<Transducer, FileError> {
    let first = source.lines().map(|(line, _)| line).next().unwrap_or_default();
    let ending = source.ending();
    let starts_as_dot = import::mealy::starts_graph(&source.text) || first.starts_with('/');
    let mut reading = Reading::new(source, budget);
    let strategy = if ending == "hoa" || import::hoa::starts_automaton(&source.text) {
        import::hoa::read(&mut reading, model)
    } else if ending == "json" || first.starts_with('{') {
        read_json(&source.text)
    } else if ending == "dot" || ending == "gv" || starts_as_dot {
        import::mealy::read(&mut reading, model)
    } else {
        read_document(&source.text, budget, |root| {
            if root.is_kind("policy")? {
                root.allow(&[FILE_KEYS, rules::POLICY_KEYS])?;
                return rules::compile_policy(source, root, model, budget);
            }
            read_toml(&reading, root, options)
        })
    };
    let mut strategy = strategy.map_err(|fault| fault.within(source))?;
    strategy.warnings.extend(reading.into_warnings());
    Ok(strategy)
}

/// The transducer that plays in `model` as the policy `text`, a whole file, says.
pub fn compile_policy(text: &str, model: &Model, budget: &Budget) -> Result<Transducer, FileError> {
    read_strategy(&Source::from_text("policy.toml", text), model, &Options::default(), budget)
}

fn not_a_strategy() -> Fault {
    Fault::new("this is not a strategy")
        .help("a strategy has `kind = \"strategy\"` or `kind = \"policy\"`, and comes after the model on the command line")
}

fn read_toml(reading: &Reading, root: &Table, options: &Options) -> Result<Transducer, Fault> {
    if !root.is_kind("strategy")? {
        return Err(not_a_strategy());
    }
    let is_mealy = root.get("mealy").map_or(Ok(false), Value::truth)?;
    let mut draft = TransducerDraft::default();
    let initial = if root.has("rules") {
        root.allow(&[FILE_KEYS, &["mealy"], rules::KEYS])?;
        let model = rules::expand(reading.source, root, options, Role::Strategy, reading.budget)?;
        add_expanded(&mut draft, &model)
    } else {
        root.allow(&[FILE_KEYS, &["mealy"], &["initial", "final", "transitions"]])?;
        add_listed(&mut draft, root, is_mealy)?
    };
    Ok(Transducer { name: root.text("name")?, ..draft.finish(initial, !is_mealy)? })
}

/// Copies the transitions that `root` lists, and returns the initial state.
fn add_listed(draft: &mut TransducerDraft, root: &Table, is_mealy: bool) -> Result<StateId, Fault> {
    let initial = draft.states.intern(root.require("initial")?.name()?);
    for transition in root.require("transitions")?.list()? {
        let transition = transition.table()?;
        let keys = ["from", "input", "output", "to"];
        transition.allow(&[&keys])?;
        let [from, input, output, to] = keys.map(|key| transition.require(key)?.name());
        draft.add_named([from?, input?, output?, to?], Some(transition.span()));
    }
    if !is_mealy {
        for name in root.require("final")?.list()? {
            draft.finals.push(draft.states.intern(name.name()?));
        }
    }
    Ok(initial)
}

/// Copies an expanded model that has one output for each input, and returns its initial state.
fn add_expanded(draft: &mut TransducerDraft, model: &Model) -> StateId {
    let (letters, states) = (&model.labels, &model.vertices);
    let initial = draft.states.intern(&states[model.initial]);
    for from in model.named_vertices() {
        for asked in model.arena.edges(from) {
            for answer in model.arena.edges(asked.to) {
                let (input, output) = (&letters[asked.label], &letters[answer.label]);
                draft.add_named([&states[from], input, output, &states[answer.to]], None);
            }
        }
        if model.arena.is_critical(from) {
            draft.finals.push(draft.states.intern(&states[from]));
        }
    }
    initial
}

fn read_json(text: &str) -> Result<Transducer, Fault> {
    /// Read first, so that a newer file is refused for its version and not for its keys.
    #[derive(Deserialize)]
    struct Version {
        format: Option<u32>,
    }
    let invalid = |error| Fault::new(format!("invalid JSON strategy: {error}"));
    let version: Version = serde_json::from_str(text).map_err(invalid)?;
    if let Some(format) = version.format {
        check_format(&format.into())?;
    }
    let stored: Stored = serde_json::from_str(text).map_err(invalid)?;
    if !stored.kind.trim().eq_ignore_ascii_case("strategy") {
        return Err(not_a_strategy());
    }
    if stored.finals.is_none() && !stored.mealy {
        return Err(Fault::new("the key `final` is missing"));
    }
    let mut draft = TransducerDraft::default();
    let initial = draft.states.intern(&stored.initial);
    for step in &stored.transitions {
        draft.add_named([&step.from, &step.input, &step.output, &step.to], None);
    }
    for name in stored.finals.unwrap_or_default() {
        draft.finals.push(draft.states.intern(&name));
    }
    Ok(Transducer { name: stored.name, ..draft.finish(initial, !stored.mealy)? })
}
