//! From a source and the user's overrides to a problem.

use std::sync::Arc;

use super::import::{self, fst::Shape};
use super::scalar::{self, MeasureName};
use super::table::{Table, read_document};
use super::{Fault, FileError, MODEL_KEYS, Source, game, rules, spec};
use crate::model::text::{counted, listed, quoted, suggestion};
use crate::model::{Budget, Goal, Measure, Model, Number, Objective, Problem, SettingNames};

/// The formats in which a model can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Toml,
    Mpg,
    Quak,
    Fst,
    FstAcceptor,
    FstTransducer,
}

/// What the user says in place of the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub measure: Option<String>,
    pub discount: Option<String>,
    pub objective: Option<String>,
    /// Parameters, each as `name=value`. Later ones win.
    pub settings: Vec<String>,
    pub syntax: Option<Syntax>,
    pub max_states: Option<usize>,
    /// What errors call these options.
    pub names: SettingNames,
}

#[derive(Clone, Debug)]
pub struct Loaded {
    pub problem: Problem,
    pub warnings: Vec<String>,
}

/// The parts of a goal that a file states.
#[derive(Default)]
struct Stated {
    measure: Option<MeasureName>,
    discount: Option<Number>,
    objective: Option<Objective>,
    /// An energy game asks about all its vertices, so it is no fault if the first reaches few.
    has_no_real_start: bool,
}

pub fn load(source: &Source, options: &Options, budget: &Budget) -> Result<Loaded, FileError> {
    let (model, mut stated) =
        read(source, options, budget).map_err(|fault| fault.within(source))?;
    let mut warnings = if stated.has_no_real_start { Vec::new() } else { warnings(&model) };
    for setting in &options.settings {
        check_setting(&model, setting).map_err(|fault| fault.about("--set"))?;
    }
    if let Some(text) = &options.measure {
        stated.measure = Some(scalar::measure(text).map_err(|fault| fault.about("--measure"))?);
    }
    if let Some(text) = &options.discount {
        let discount = rules::constant(text, model.parameters()).and_then(scalar::discount);
        stated.discount = Some(discount.map_err(|fault| fault.about("--discount"))?);
    }
    if let Some(text) = &options.objective {
        stated.objective =
            Some(objective(text, &model).map_err(|fault| fault.about("--objective"))?);
    }
    let measure = match (stated.measure.unwrap_or(MeasureName::Sum), stated.discount) {
        (MeasureName::Dsum, Some(discount)) => Measure::Dsum(discount),
        (MeasureName::Dsum, None) => {
            let fault = Fault::new("the measure `dsum` needs a discount");
            return Err(fault
                .help("add `discount = \"9/10\"`, or give --discount")
                .about(&source.name));
        }
        (name, discount) => {
            if options.discount.is_some() || (discount.is_some() && options.measure.is_none()) {
                warnings
                    .push("the discount has no effect, because the measure is not `dsum`".into());
            }
            if name == MeasureName::Avg { Measure::Avg } else { Measure::Sum }
        }
    };
    let goal = Goal { measure, objective: stated.objective.unwrap_or(Objective::Boolean) };
    let problem = Problem::new(Arc::new(model), goal)
        .map_err(|error| Fault::new(error).about(&source.name))?;
    Ok(Loaded { problem, warnings })
}

fn objective(text: &str, model: &Model) -> Result<Objective, Fault> {
    scalar::objective(text, |bound| rules::constant(bound, model.parameters()))
}

fn check_setting(model: &Model, setting: &str) -> Result<(), Fault> {
    let (name, _) = rules::setting(setting)?;
    let known = model.parameters().iter().map(|(name, _)| name.as_str());
    match model.parameters() {
        [] => Err(Fault::new("this model has no parameters")),
        _ if known.clone().any(|known| known == name) => Ok(()),
        _ => {
            Err(Fault::new(format!("unknown parameter {}", quoted(name)))
                .help(suggestion(name, known)))
        }
    }
}

fn read(source: &Source, options: &Options, budget: &Budget) -> Result<(Model, Stated), Fault> {
    let plain = |model| (model, Stated::default());
    match options.syntax.map_or_else(|| detect(source), Ok)? {
        Syntax::Toml => {
            read_document(&source.text, |root| read_toml(source, root, options, budget))
        }
        Syntax::Mpg => {
            let objective = Some(Objective::Value { bound: Number::ZERO, strict: false });
            Ok((
                import::mpg::read(&source.text)?,
                Stated { objective, has_no_real_start: true, ..Stated::default() },
            ))
        }
        Syntax::Quak => import::quak::read(source).map(plain),
        Syntax::Fst => import::fst::read(source, None).map(plain),
        Syntax::FstAcceptor => import::fst::read(source, Some(Shape::Acceptor)).map(plain),
        Syntax::FstTransducer => import::fst::read(source, Some(Shape::Transducer)).map(plain),
    }
}

fn detect(source: &Source) -> Result<Syntax, Fault> {
    let Some((first, span)) = source.lines().next() else {
        return Err(
            Fault::new("it is empty").help("`wsynt new FILE` writes a specification to start from")
        );
    };
    let before = |sign| first.split_once(sign).map(|(start, _)| start.trim());
    let is_id = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_key = |text: &str| text.chars().all(|c| c.is_alphanumeric() || "_-\"'".contains(c));
    let has_arrow = first.contains("->") || first.contains("--");
    Ok(match source.ending().as_str() {
        "toml" => Syntax::Toml,
        "mpg" => Syntax::Mpg,
        _ if first.starts_with("digraph") => {
            return Err(Fault::new("a DOT file is a strategy, not a model")
                .help("try `wsynt check MODEL STRATEGY`"));
        }
        _ if before('=').is_some_and(is_key) && (!has_arrow || first.contains(['"', '\''])) => {
            Syntax::Toml
        }
        _ if before(';').is_some_and(is_id) => Syntax::Mpg,
        _ if has_arrow => Syntax::Quak,
        _ if first.starts_with('[') => Syntax::Toml,
        "fst" | "att" => Syntax::Fst,
        _ if first.split_whitespace().next().is_some_and(is_id) => Syntax::Fst,
        _ => {
            return Err(Fault::new("cannot tell the format of this file")
                .at(span)
                .help("name it with --format: toml, mpg, quak, fst-acceptor or fst-transducer"));
        }
    })
}

fn read_toml(
    source: &Source,
    root: &Table,
    options: &Options,
    budget: &Budget,
) -> Result<(Model, Stated), Fault> {
    let kind = root.text("kind")?.unwrap_or("spec".into()).trim().to_lowercase();
    let at_kind = |fault: Fault| Fault { span: root.get("kind").map(|kind| kind.span()), ..fault };
    let mut model = match kind.as_str() {
        "spec" if root.get("rules").or(root.get("variables")).is_some() => {
            root.allow(&[MODEL_KEYS, rules::KEYS])?;
            rules::expand(source, root, options, rules::Role::Spec, budget)?
        }
        "spec" if root.get("kind").is_none() && root.get("edges").is_some() => {
            return Err(Fault::new("only a game has `edges`")
                .help("add `kind = \"game\"`, or write `transitions`"));
        }
        "spec" => spec::read_spec(root)?,
        "automaton" => spec::read_automaton(root)?,
        "game" => game::read(root)?,
        "strategy" | "trace" => {
            let usage =
                if kind == "trace" { "play MODEL --trace TRACE" } else { "check MODEL STRATEGY" };
            return Err(at_kind(
                Fault::new(format!("this is a {kind}, not a model"))
                    .help(format!("try `wsynt {usage}`")),
            ));
        }
        other => {
            let advice = suggestion(other, ["spec", "game", "automaton"].into_iter());
            return Err(at_kind(
                Fault::new(format!("unknown kind {}", quoted(other))).help(advice),
            ));
        }
    };
    model.name = root.text("name")?;
    model.description = root.text("description")?.map(|text| text.trim().to_owned());
    let stated = Stated {
        has_no_real_start: false,
        measure: field(root, "measure", scalar::measure)?,
        discount: field(root, "discount", |text| {
            rules::constant(text, model.parameters()).and_then(scalar::discount)
        })?,
        objective: field(root, "objective", |text| objective(text, &model))?,
    };
    Ok((model, stated))
}

fn field<T>(
    root: &Table,
    key: &str,
    parse: impl Fn(&str) -> Result<T, Fault>,
) -> Result<Option<T>, Fault> {
    root.get(key)
        .map(|value| parse(&value.expression()?).map_err(|fault| fault.at(value.span())))
        .transpose()
}

fn warnings(model: &Model) -> Vec<String> {
    let reachable = model.arena.reachable(model.initial);
    let unreachable = model.named_vertices().filter(|&vertex| !reachable[vertex]);
    let count = unreachable.clone().count();
    if count == 0 {
        return Vec::new();
    }
    let names = listed(unreachable.map(|vertex| quoted(&model.vertices[vertex])), 5);
    vec![format!("{} unreachable from the start: {names}", counted(count, "state"))]
}
