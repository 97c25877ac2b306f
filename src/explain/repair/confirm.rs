//! Confirms a repair on the model that the user would get by making its edit.

use rustc_hash::FxHashSet;

use super::change::{Change, Origin, Repair};
use crate::explain::core::AdamMove;
use crate::format::edit::{self, Edit};
use crate::format::{self, Options, Source, export};
use crate::model::{Budget, Model, Player, Problem, Stop};
use crate::synth::Solution;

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

/// Whether Adam still has a first move after which something is asked of Eve. A change that takes
/// that away would win only by leaving nothing to do.
pub fn asks_something(model: &Model) -> bool {
    if model.kind.is_contract() {
        // The guarantees are asked of her everywhere.
        return !model.arena.edges(model.initial).is_empty();
    }
    let distances = model.arena.distance_to_critical();
    model.arena.edges(model.initial).iter().any(|edge| distances[edge.to].is_some())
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

/// Whether Eve's win of `solution` rests on a trick, such as leaving Adam without inputs.
pub fn is_hollow(solution: &mut Solution, budget: &Budget) -> Result<bool, Stop> {
    Ok(solution.referee.model().kind.is_contract() && !solution.hollow_wins(budget)?.is_empty())
}

/// Whether a contract still has an input letter that Adam could say before, and now never can.
pub fn silences_an_input(before: &Model, after: &Model) -> bool {
    if !before.kind.is_contract() {
        return false;
    }
    let said = |model: &Model| {
        let letters: FxHashSet<_> = AdamMove::all(model).map(|item| item.label).collect();
        letters.into_iter().map(|letter| model.labels[letter].to_owned()).collect::<FxHashSet<_>>()
    };
    let (said_before, said_after) = (said(before), said(after));
    let mut letters = after.inputs.iter().map(|&letter| &after.labels[letter]);
    letters.any(|letter| said_before.contains(letter) && !said_after.contains(letter))
}

/// Whether `changed`, which was made from `before`, is realizable, and not hollowly.
fn is_repaired(before: &Model, changed: &Problem, budget: &Budget) -> Result<bool, Stop> {
    if !asks_something(&changed.model) || silences_an_input(before, &changed.model) {
        return Ok(false);
    }
    match Solution::won(changed, budget)? {
        Some(mut solution) => Ok(!is_hollow(&mut solution, budget)?),
        None => Ok(false),
    }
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
