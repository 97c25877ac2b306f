//! Confirms a repair on the model that the user would get by making its edit.

use super::change::{Change, Origin, Repair};
use super::honesty;
use crate::explain::trial;
use crate::format::edit::{self, Edit};
use crate::format::{self, Options, Source, export};
use crate::model::{Budget, Model, Player, Problem, Stop};

/// A file after an edit, as it loads.
pub struct Reloaded {
    pub problem: Problem,
    origin: Origin,
    instruction: String,
}

impl Reloaded {
    /// `None` if the edited file is refused. The edit must be one for a file with rules.
    pub fn after(origin: &Origin, edit: &Edit, budget: &Budget) -> Result<Option<Self>, Stop> {
        let Ok(edited) = edit::apply(&origin.source, &origin.options, edit) else {
            return Ok(None);
        };
        let origin = Origin { source: edited.source, options: edited.options };
        let problem = load(&origin, budget)?;
        Ok(problem.map(|problem| Self { problem, origin, instruction: edited.instruction }))
    }

    /// The caller has solved it.
    pub fn into_repair(self, change: Change) -> Repair {
        Repair {
            change,
            edit: Some(self.instruction),
            problem: self.problem,
            origin: Some(self.origin),
        }
    }
}

/// `None` if the file is refused for what it says. One that is only too large has settled nothing.
fn load(origin: &Origin, budget: &Budget) -> Result<Option<Problem>, Stop> {
    match format::load(&origin.source, &origin.options, budget) {
        Ok(loaded) => Ok(Some(loaded.problem)),
        Err(error) if error.is_over_limit() => budget.check().and(Err(Stop::Size)),
        Err(_) => budget.check().map(|()| None),
    }
}

/// Whether a game or a contract leaves Adam a move wherever he had one. Otherwise the file would mean something
/// else: a dead end, or in a hidden game an action that Eve no longer has.
pub fn leaves_adam_a_move(before: &Model, after: &Model) -> bool {
    let is_stuck = |model: &Model, vertex| model.arena.edges(vertex).is_empty();
    let mut adams =
        before.arena.vertices().filter(|&vertex| before.arena.owner(vertex) == Player::Adam);
    let has_domain = before.has_words() && !before.kind.is_contract();
    has_domain || adams.all(|vertex| is_stuck(before, vertex) || !is_stuck(after, vertex))
}

/// Whether `changed`, which was made from `before`, is realizable, and not hollowly.
fn is_repaired(before: &Model, changed: &Problem, budget: &Budget) -> Result<bool, Stop> {
    let Some(mut won) = trial::won(changed, budget)? else { return Ok(false) };
    Ok(honesty::flaw(before, &mut won, budget)?.is_none())
}

/// The repair that makes `edit` to the file of `before`, which has rules, if it is one.
pub fn of_rules(
    before: &Model,
    origin: &Origin,
    edit: &Edit,
    change: Change,
    budget: &Budget,
) -> Result<Option<Repair>, Stop> {
    match Reloaded::after(origin, edit, budget)? {
        Some(reloaded) if is_repaired(before, &reloaded.problem, budget)? => {
            Ok(Some(reloaded.into_repair(change)))
        }
        _ => Ok(None),
    }
}

/// The repair that leads to `changed`, a listed model, if that is realizable once it is written to
/// a file and read again.
pub fn of_listed(
    before: &Model,
    changed: Problem,
    change: Change,
    budget: &Budget,
) -> Result<Option<Repair>, Stop> {
    let source = Source::from_text("repaired.toml", &export::toml::problem(&changed));
    match load(&Origin { source, options: Options::default() }, budget)? {
        // The problem in memory keeps the ids of the vertices, which the file need not.
        Some(reloaded) if is_repaired(before, &reloaded, budget)? => {
            Ok(Some(Repair { change, edit: None, problem: changed, origin: None }))
        }
        _ => Ok(None),
    }
}
