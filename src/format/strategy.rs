//! Reads strategies: TOML (listed or with rules), JSON and DOT.

use serde::{Deserialize, Serialize};

use super::table::{Table, check_format, read_document};
use super::{Fault, FileError, Options, Source, Span, import, rules};
use crate::model::text::quoted;
use crate::model::{
    Acceptance, Budget, IdVec, Interner, LabelId, Model, StateId, Transducer, Transition,
};

/// A transducer under construction.
#[derive(Default)]
pub struct Sketch {
    states: Interner<StateId>,
    letters: Interner<LabelId>,
    pub finals: Vec<StateId>,
    transitions: Vec<(StateId, Transition, Span)>,
}

impl Sketch {
    pub fn new_state(&mut self, name: &str) -> StateId {
        self.states.anonymous(name)
    }

    pub fn add(&mut self, from: StateId, (input, output): (&str, &str), to: StateId, span: Span) {
        let (input, output) = (self.letters.intern(input), self.letters.intern(output));
        self.transitions.push((from, Transition { input, output, to }, span));
    }

    fn add_named(&mut self, [from, input, output, to]: [&str; 4], span: Span) {
        let (from, to) = (self.states.intern(from), self.states.intern(to));
        self.add(from, (input, output), to, span);
    }

    pub fn finish(mut self, initial: StateId, has_acceptance: bool) -> Result<Transducer, Fault> {
        let (states, letters) = (self.states.finish(), self.letters.finish());
        self.transitions.sort_by_key(|(from, step, _)| (*from, step.input));
        let mut transitions = IdVec::<StateId, Vec<Transition>>::filled(Vec::new(), states.len());
        for (from, step, span) in self.transitions {
            if transitions[from].last().is_some_and(|last| last.input == step.input) {
                let (state, input) = (quoted(&states[from]), quoted(&letters[step.input]));
                let fault = Fault::new(format!("{state} has two transitions on the input {input}"));
                return Err(Fault { span: (!span.is_empty()).then_some(span), ..fault }
                    .help("a strategy gives one answer to each input"));
            }
            transitions[from].push(step);
        }
        let mut finals = IdVec::filled(false, states.len());
        self.finals.into_iter().for_each(|state| finals[state] = true);
        let acceptance = if has_acceptance { Acceptance::Final(finals) } else { Acceptance::Mealy };
        Ok(Transducer { name: None, states, letters, initial, acceptance, transitions })
    }
}

/// A strategy as JSON. A Mealy machine has no `final`.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stored {
    pub format: Option<u32>,
    pub kind: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub mealy: bool,
    pub initial: String,
    #[serde(rename = "final", skip_serializing_if = "Option::is_none")]
    pub finals: Option<Vec<String>>,
    pub transitions: Vec<StoredTransition>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredTransition {
    pub from: String,
    pub input: String,
    pub output: String,
    pub to: String,
}

pub fn read_strategy(
    source: &Source,
    options: &Options,
    budget: &Budget,
) -> Result<Transducer, FileError> {
    let first = source.lines().map(|(line, _)| line.to_lowercase()).next().unwrap_or_default();
    let is_dot = ["digraph", "strict", "//", "/*"].iter().any(|start| first.starts_with(start));
    let strategy = match source.ending().as_str() {
        _ if first.starts_with("hoa:") => Err(Fault::new("HOA is written but not read")
            .help("give the strategy as .toml, .json or .dot")),
        ending if ending == "json" || first.starts_with('{') => read_json(&source.text),
        "dot" | "gv" => import::mealy::read(&source.text),
        _ if is_dot => import::mealy::read(&source.text),
        _ => read_document(&source.text, |root| read_toml(source, root, options, budget)),
    };
    strategy.map_err(|fault| fault.within(source))
}

fn not_a_strategy() -> Fault {
    Fault::new("this is not a strategy")
        .help("a strategy has `kind = \"strategy\"`, and comes after the model on the command line")
}

fn read_toml(
    source: &Source,
    root: &Table,
    options: &Options,
    budget: &Budget,
) -> Result<Transducer, Fault> {
    if !root.is_kind("strategy")? {
        return Err(not_a_strategy());
    }
    let common: &[&str] = &["format", "kind", "name", "description", "mealy"];
    let mealy = root.get("mealy").map(|flag| flag.truth()).transpose()?.unwrap_or(false);
    let mut sketch = Sketch::default();
    let initial = if root.get("rules").is_some() {
        root.allow(&[common, rules::KEYS])?;
        sketch_model(
            &mut sketch,
            &rules::expand(source, root, options, rules::Role::Strategy, budget)?,
        )
    } else {
        root.allow(&[common, &["initial", "final", "transitions"]])?;
        let initial = sketch.states.intern(root.require("initial")?.name()?);
        for transition in root.require("transitions")?.list()? {
            let transition = transition.table()?;
            let keys = ["from", "input", "output", "to"];
            transition.allow(&[&keys])?;
            let [from, input, output, to] = keys.map(|key| transition.require(key)?.name());
            sketch.add_named([from?, input?, output?, to?], transition.span());
        }
        for name in if mealy { Vec::new() } else { root.require("final")?.list()? } {
            sketch.finals.push(sketch.states.intern(name.name()?));
        }
        initial
    };
    Ok(Transducer { name: root.text("name")?, ..sketch.finish(initial, !mealy)? })
}

/// Copies an expanded model that has one output for each input, and returns its initial state.
fn sketch_model(sketch: &mut Sketch, model: &Model) -> StateId {
    let initial = sketch.states.intern(&model.vertices[model.initial]);
    for from in model.named_vertices() {
        for input in model.arena.edges(from) {
            for output in model.arena.edges(input.to) {
                let (letters, states) = (&model.labels, &model.vertices);
                sketch.add_named(
                    [
                        &states[from],
                        &letters[input.label],
                        &letters[output.label],
                        &states[output.to],
                    ],
                    0..0,
                );
            }
        }
        if model.arena.is_critical(from) {
            sketch.finals.push(sketch.states.intern(&model.vertices[from]));
        }
    }
    initial
}

fn read_json(text: &str) -> Result<Transducer, Fault> {
    #[derive(Deserialize)]
    struct Version {
        format: Option<u32>,
    }
    let invalid = |error| Fault::new(format!("invalid JSON strategy: {error}"));
    let Version { format } = serde_json::from_str(text).map_err(invalid)?;
    check_format(&format.unwrap_or(1).into())?;
    let stored: Stored = serde_json::from_str(text).map_err(invalid)?;
    if !stored.kind.trim().eq_ignore_ascii_case("strategy") {
        return Err(not_a_strategy());
    }
    if stored.finals.is_none() && !stored.mealy {
        return Err(Fault::new("the key `final` is missing"));
    }
    let mut sketch = Sketch::default();
    let initial = sketch.states.intern(&stored.initial);
    for step in &stored.transitions {
        sketch.add_named([&step.from, &step.input, &step.output, &step.to], 0..0);
    }
    sketch.finals = stored.finals.iter().flatten().map(|name| sketch.states.intern(name)).collect();
    Ok(Transducer { name: stored.name, ..sketch.finish(initial, !stored.mealy)? })
}
