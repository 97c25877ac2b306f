//! From a source and the user's overrides to a problem.

use std::sync::Arc;

use super::import::{self, Reading, fst::Shape};
use super::scalar::{self, MeasureName};
use super::table::{Table, read_document};
use super::{Fault, FileError, MODEL_KEYS, Options, Source, Syntax};
use super::{detect, game, limits, rules, spec, step};
use crate::lang;
use crate::model::text::{counted, listed, quoted, suggestion};
use crate::model::{Budget, Goal, Measure, Model, Number, Objective, Problem};

/// A problem, and what is odd about its file without being wrong.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub problem: Problem,
    pub warnings: Vec<String>,
}

/// The parts of a goal that a file or the user states.
#[derive(Default)]
struct StatedGoal {
    measure: Option<MeasureName>,
    discount: Option<Number>,
    objective: Option<Objective>,
    /// A warning about how the objective was read.
    doubt: Option<String>,
}

/// Reads a model in any syntax, and gives it the goal that the file and `options` state.
pub fn load(source: &Source, options: &Options, budget: &Budget) -> Result<Loaded, FileError> {
    let syntax = detect::syntax(source, options).map_err(|fault| fault.within(source))?;
    let mut reading = Reading::new(source, budget);
    let (model, mut stated) =
        read(&mut reading, syntax, options).map_err(|fault| fault.within(source))?;
    let mut warnings = reading.into_warnings();
    // An energy game asks about all its vertices, so it is no fault if the first reaches few.
    // Rules give only the states that are reached.
    if syntax != Syntax::Mpg && model.rules.is_none() {
        warnings.extend(unreachable_states(&model));
    }
    if let Some(rules) = &model.rules {
        warnings.extend_from_slice(&rules.warnings);
    }
    stated.apply(options, &model)?;
    if stated.has_idle_discount(options) {
        warnings.push("the discount has no effect, because the measure is not `dsum`".into());
    }
    warnings.extend(stated.doubt.take());
    let goal = stated.complete(options).map_err(|fault| fault.about(&source.name))?;
    let problem = Problem::new(Arc::new(model), goal)
        .map_err(|error| Fault::new(error).about(&source.name))?;
    Ok(Loaded { problem, warnings })
}

impl StatedGoal {
    fn read(root: &Table, model: &Model) -> Result<Self, Fault> {
        let measure = root.parsed("measure", scalar::measure)?;
        let discount = root.parsed("discount", |text| discount(text, model))?;
        let (objective, doubt) = root.parsed("objective", |text| objective(text, model))?.unzip();
        Ok(Self { measure, discount, objective, doubt: doubt.flatten() })
    }

    /// Lets the user's word replace the file's.
    fn apply(&mut self, options: &Options, model: &Model) -> Result<(), FileError> {
        let names = &options.names;
        for setting in &options.settings {
            check_setting(model, setting).map_err(|fault| fault.about_setting(names.parameter))?;
        }
        if let Some(text) = &options.measure {
            let measure = scalar::measure(text);
            self.measure = Some(measure.map_err(|fault| fault.about_setting(names.measure))?);
        }
        if let Some(text) = &options.discount {
            let discount = discount(text, model);
            self.discount = Some(discount.map_err(|fault| fault.about_setting(names.discount))?);
        }
        if let Some(text) = &options.objective {
            let (objective, doubt) =
                objective(text, model).map_err(|fault| fault.about_setting(names.objective))?;
            (self.objective, self.doubt) = (Some(objective), doubt);
        }
        Ok(())
    }

    /// A file's discount is not idle by mistake if the user has chosen another measure.
    fn has_idle_discount(&self, options: &Options) -> bool {
        let is_meant =
            options.discount.is_some() || (self.discount.is_some() && options.measure.is_none());
        is_meant && self.measure != Some(MeasureName::Dsum)
    }

    /// Fills in the defaults.
    fn complete(self, options: &Options) -> Result<Goal, Fault> {
        let measure = match (self.measure.unwrap_or(MeasureName::Sum), self.discount) {
            (MeasureName::Sum, _) => Measure::Sum,
            (MeasureName::Avg, _) => Measure::Avg,
            (MeasureName::Dsum, Some(discount)) => Measure::Dsum(discount),
            (MeasureName::Dsum, None) => {
                let help = format!("add `discount = \"9/10\"`, or give {}", options.names.discount);
                return Err(Fault::new("the measure `dsum` needs a discount").help(help));
            }
        };
        Ok(Goal { measure, objective: self.objective.unwrap_or(Objective::Boolean) })
    }
}

fn discount(text: &str, model: &Model) -> Result<Number, Fault> {
    scalar::discount(lang::constant(text, model)?)
}

/// The objective, and a warning if it may have been meant otherwise.
fn objective(text: &str, model: &Model) -> Result<(Objective, Option<String>), Fault> {
    let objective = scalar::objective(text, |bound| lang::constant(bound, model))?;
    let doubt = scalar::doubtful_sum(text, &objective);
    Ok((objective, doubt))
}

fn check_setting(model: &Model, setting: &str) -> Result<(), Fault> {
    let (name, _) = lang::setting(setting)?;
    let mut known: Vec<_> = model.parameters().iter().map(|(name, _)| name.as_str()).collect();
    known.extend(model.tables().iter().map(|(name, _)| name.as_str()));
    lang::check_parameter(name, &known)
}

fn read(
    reading: &mut Reading,
    syntax: Syntax,
    options: &Options,
) -> Result<(Model, StatedGoal), Fault> {
    let mut stated = StatedGoal::default();
    let model = match syntax {
        Syntax::Toml => read_document(&reading.source.text, reading.budget, |root| {
            let model = read_toml(reading, root, options)?;
            stated = StatedGoal::read(root, &model)?;
            Ok(model)
        })?,
        Syntax::Mpg => {
            stated.objective = Some(Objective::Value { bound: Number::ZERO, strict: false });
            import::mpg::read(reading)?
        }
        Syntax::Quak => import::quak::read(reading)?,
        Syntax::Fst => import::fst::read(reading, None, options)?,
        Syntax::FstAcceptor => import::fst::read(reading, Some(Shape::Acceptor), options)?,
        Syntax::FstTransducer => import::fst::read(reading, Some(Shape::Transducer), options)?,
    };
    Ok((model, stated))
}

fn read_toml(reading: &Reading, root: &Table, options: &Options) -> Result<Model, Fault> {
    let kind = root.text("kind")?.unwrap_or("spec".into()).trim().to_lowercase();
    let model = match kind.as_str() {
        "spec" | "contract" if root.has("rules") || root.has("variables") => {
            if kind == "contract" && !root.has("assume") && !root.has("always") {
                let fault = root.require("kind")?.fault("a contract has `assume` or `always`");
                return Err(fault.help("add `assume = []` if Adam may say every input"));
            }
            root.allow(&[MODEL_KEYS, rules::KEYS, rules::SPEC_KEYS])?;
            rules::expand(reading.source, root, options, lang::Role::Spec, reading.budget)?
        }
        "spec" if !root.has("kind") && root.has("edges") => {
            return Err(Fault::new("only a game has `edges`")
                .help("add `kind = \"game\"`, or write `transitions`"));
        }
        "spec" => spec::read_spec(root)?,
        "contract" => spec::read_contract(root)?,
        "automaton" => spec::read_automaton(root)?,
        "game" => game::read(root)?,
        other => return Err(not_a_model(other, options).at(root.require("kind")?.span())),
    };
    let mut model = step::apply(model, root)?;
    model.name = root.text("name")?;
    model.description = root.text("description")?.map(|text| text.trim().to_owned());
    Ok(model)
}

fn not_a_model(kind: &str, options: &Options) -> Fault {
    let advice = match kind {
        "strategy" | "policy" => "try `wsynt check MODEL STRATEGY`",
        "trace" => options.names.trace_advice,
        _ => {
            let advice = suggestion(kind, ["spec", "contract", "game", "automaton"].into_iter());
            return Fault::new(format!("unknown kind {}", quoted(kind))).help(advice);
        }
    };
    Fault::new(format!("this is a {kind}, not a model")).help(advice)
}

/// The warning about states that no play reaches, if there are any.
fn unreachable_states(model: &Model) -> Option<String> {
    let reachable = model.arena.reachable(model.initial);
    let unreachable = model.named_vertices().filter(|&vertex| !reachable[vertex]);
    let count = unreachable.clone().count();
    if count == 0 {
        return None;
    }
    let names = unreachable.map(|vertex| quoted(&model.vertices[vertex]));
    let names = listed(names, limits::STATES_SHOWN);
    Some(format!("{} unreachable from the start: {names}", counted(count, "state")))
}
