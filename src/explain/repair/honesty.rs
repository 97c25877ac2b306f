//! The ways in which a change lets Eve win only because less is asked of her.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Escape;
use crate::explain::core::AdamMove;
use crate::explain::unused::applied_rules;
use crate::model::{Budget, IdVec, LabelId, Model, Player, RuleId, Stop, VertexId};
use crate::solve::Attractor;
use crate::synth::Solution;

/// Why a win is hollow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// Adam has no first move after which something is asked.
    NothingAsked,
    /// Eve's strategy makes the contract stop asking.
    Trick(Escape),
    /// He could say this letter before, and now never can.
    Silences(String),
    /// He had several letters, and is left with this one.
    LeavesOnly(String),
    /// This letter kept coming back before, and now she can keep it away for ever.
    Starves(String),
    /// This rule applied before, and now never does.
    IdleRule(RuleId),
    /// The input of the lost play has left the domain.
    DropsInput,
}

/// Whether Adam still has a first move after which something is asked of Eve.
pub fn asks_something(model: &Model) -> bool {
    if model.kind.is_contract() {
        // The guarantees are asked of her everywhere.
        return !model.arena.edges(model.initial).is_empty();
    }
    let distances = model.arena.distance_to_critical();
    model.arena.edges(model.initial).iter().any(|edge| distances[edge.to].is_some())
}

/// The trick that Eve's win of `solution` rests on, such as leaving Adam without inputs.
pub fn trick(solution: &mut Solution, budget: &Budget) -> Result<Option<Escape>, Stop> {
    if !solution.referee.model().kind.is_contract() {
        return Ok(None);
    }
    Ok(solution.hollow_wins(budget)?.first().map(|win| win.escape))
}

/// What is wrong with Eve's win of `won`, whose model was made from `before` by a change.
pub fn flaw(before: &Model, won: &mut Solution, budget: &Budget) -> Result<Option<Flaw>, Stop> {
    let referee = won.referee.clone();
    let after = referee.model();
    if !asks_something(after) {
        return Ok(Some(Flaw::NothingAsked));
    }
    // A listed specification has no conditions, so a letter can only be taken away whole.
    if before.rules.is_some() || before.kind.is_contract() {
        if let Some(letter) = silenced(before, after) {
            return Ok(Some(Flaw::Silences(letter)));
        }
        if let [only] = Vec::from_iter(said(after))[..]
            && said(before).len() > 1
        {
            return Ok(Some(Flaw::LeavesOnly(only.to_owned())));
        }
        if let Some(&rule) = applied_rules(before).difference(&applied_rules(after)).next() {
            return Ok(Some(Flaw::IdleRule(rule)));
        }
        if let Some(letter) = starved(before, won, budget)? {
            return Ok(Some(Flaw::Starves(letter)));
        }
    }
    Ok(trick(won, budget)?.map(Flaw::Trick))
}

/// The letters that Adam can say somewhere.
fn said(model: &Model) -> BTreeSet<&str> {
    let letters: FxHashSet<_> = AdamMove::all(model).map(|item| item.label).collect();
    letters.into_iter().map(|letter| &model.labels[letter]).collect()
}

fn family(letter: &str) -> &str {
    letter.split('(').next().unwrap_or(letter)
}

fn declared(model: &Model) -> BTreeSet<&str> {
    model.inputs.iter().map(|&letter| &model.labels[letter]).collect()
}

/// The families that have other letters than before. A letter of these may mean something else now,
/// as the share of a smaller whole does, so it cannot be compared with its namesake.
fn changed_families<'a>(before: &'a Model, after: &'a Model) -> BTreeSet<&'a str> {
    declared(before).symmetric_difference(&declared(after)).map(|letter| family(letter)).collect()
}

/// A letter that `after` still declares. Of a family that has changed, it is enough that one arrives.
fn silenced(before: &Model, after: &Model) -> Option<String> {
    let (said_before, said_after, declared) = (said(before), said(after), declared(after));
    let arriving: BTreeSet<_> = said_after.iter().map(|letter| family(letter)).collect();
    let excused = &changed_families(before, after) & &arriving;
    let mut gone = said_before.difference(&said_after).copied();
    gone.find(|&it| declared.contains(it) && !excused.contains(family(it))).map(str::to_owned)
}

/// A letter that Eve can keep Adam from ever saying again, from some state of a safe play, though
/// in `before` the two could not avoid it together without a failure.
fn starved(before: &Model, won: &Solution, budget: &Budget) -> Result<Option<String>, Stop> {
    let (after, labels) = (won.referee.model(), before.labels.lookup());
    let arena = &after.arena;
    let safe = arena.map_edges(|_, edge| {
        won.safe_edges().is_none_or(|safe| safe[edge]).then(|| arena.edge(edge))
    });
    let (reachable, predecessors) = (safe.reachable(after.initial), safe.predecessors());
    let states: Vec<_> =
        arena.vertices().filter(|&it| reachable[it] && arena.owner(it) == Player::Adam).collect();
    // Letters that are allowed in the same states share the answer.
    let (mut is_avoidable, changed) = (FxHashMap::default(), changed_families(before, after));
    let said_before = said(before);
    let is_comparable = |name| said_before.contains(name) && !changed.contains(family(name));
    for &letter in after.inputs.iter().filter(|&&it| is_comparable(&after.labels[it])) {
        budget.check()?;
        let allows =
            |state| arena.owner(state) == Player::Adam && arena.edge_on(state, letter).is_some();
        let barred: Vec<_> = states.iter().copied().filter(|&state| !allows(state)).collect();
        let is_avoidable = *is_avoidable.entry(barred).or_insert_with_key(|barred| {
            let needed = |vertex| match allows(vertex) {
                true => Some(0),
                false => Attractor::options(safe.owner(vertex), safe.edges(vertex).len()),
            };
            let forced = Attractor::among(safe.vertex_count(), &predecessors, needed);
            barred.iter().any(|&state| !forced.contains(state))
        });
        let name = &after.labels[letter];
        if is_avoidable
            && let Some(&old) = labels.get(name)
            && keeps_coming(before, old, budget)?
        {
            return Ok(Some(name.to_owned()));
        }
    }
    Ok(None)
}

/// Whether every play of `model` allows `letter` again and again, until it fails. If all plays fail,
/// that is too easily so, and it must be allowed everywhere.
fn keeps_coming(model: &Model, letter: LabelId, budget: &Budget) -> Result<bool, Stop> {
    let arena = &model.arena;
    let allows =
        |state| arena.owner(state) == Player::Adam && arena.edge_on(state, letter).is_some();
    if !lasts_together(model, |_| false, budget)?[model.initial] {
        return Ok(model.named_vertices().all(|state| allows(state) || arena.is_fatal(state)));
    }
    Ok(!lasts_together(model, allows, budget)?.contains(&true))
}

/// The vertices from which both players together can go on for ever, or to the end of the play,
/// without a failure and without meeting a vertex that is `avoided`.
pub fn lasts_together(
    model: &Model,
    is_avoided: impl Fn(VertexId) -> bool,
    budget: &Budget,
) -> Result<IdVec<VertexId, bool>, Stop> {
    let arena = &model.arena;
    let needed = |vertex| match arena.is_fatal(vertex) || is_avoided(vertex) {
        true => Some(0),
        false => Attractor::options(Player::Eve, arena.edges(vertex).len()),
    };
    let trapped = Attractor::within(arena, needed, budget)?;
    Ok(arena.vertices().map(|vertex| !trapped.contains(vertex)).collect())
}
