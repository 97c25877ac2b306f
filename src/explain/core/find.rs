//! Finds a core by leaving things out and solving what is left.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::minimal::{Shrunk, minimal};
use super::parts::{AdamMove, Core, CoreRules};
use crate::explain::cause::is_unsafe_contract;
use crate::explain::limits::TRIAL_EDGES;
use crate::explain::story::{Outputs, Story};
use crate::explain::tree::Tree;
use crate::explain::trial::{self, EDGES_PER_SOLVE};
use crate::model::{Budget, IdVec, LabelId, Model, Number, Player, Problem, RuleId, Stop};
use crate::referee::Referee;
use crate::synth::{Solution, adam_wins_with};

/// The edges solved for dropping single moves, which only the core of a small model is worth.
const MOVES_TRIAL_EDGES: usize = 400_000;
/// About how much of a game is built for each move of Adam's in it.
const EDGES_PER_MOVE: usize = 8;

/// The problem in which Adam has only the letters that `is_kept` names. The words that are left
/// keep their runs and values, so Eve's task only gets easier.
pub fn with_only_inputs(problem: &Problem, is_kept: impl Fn(LabelId) -> bool) -> Problem {
    let arena = &problem.model.arena;
    let is_other =
        |(from, edge)| arena.owner(from) == Player::Adam && !is_kept(arena.edge(edge).label);
    let dropped: IdVec<_, bool> = arena.all_edges().map(is_other).collect();
    problem.with_model(problem.model.without(|edge| dropped[edge]))
}

/// The letters and rules of a core. An input on which even the best outputs fail is enough for Adam,
/// so its letters are where the search starts.
pub fn inputs_and_rules(
    solution: &Solution,
    story: Option<&Story>,
    budget: &Budget,
) -> Result<Core, Stop> {
    let (problem, model) = (&solution.referee.problem, solution.referee.model());
    if !model.has_words() {
        return Ok(Core::of_inputs(Vec::new()));
    }
    let mut letters = model.inputs.clone();
    // A letter without an edge is of no use to Adam, and the search may stop before it is dropped.
    let states = model.arena.vertices().filter(|&state| model.arena.owner(state) == Player::Adam);
    let usable: FxHashSet<_> = states.flat_map(|state| model.arena.labels(state)).collect();
    letters.retain(|letter| usable.contains(letter));
    let work = &budget.with_work(trial::work_for(TRIAL_EDGES), Stop::Size);
    // The later letters go first, so that of letters that are alike the first ones stay.
    letters.reverse();
    let adam_wins = |letters: &[LabelId]| {
        if letters.is_empty() {
            // Only the empty word is left.
            return Ok(solution.referee.ending(&solution.referee.start()).is_some());
        }
        let smaller = with_only_inputs(problem, |letter| letters.contains(&letter));
        trial::charge(model.arena.edge_count(), work);
        Ok(!trial::eve_wins(&smaller, work, budget)?)
    };
    if let Some(story) = story
        && story.outputs != Outputs::Played
        && let Some(input) = story.input(model)
    {
        let used: FxHashSet<_> =
            input.blocks.iter().flat_map(|(block, _)| block).map(String::as_str).collect();
        let mut fewer = letters.clone();
        fewer.retain(|&letter| used.contains(&model.labels[letter]));
        // The story of a contract may rest on a guarantee that this one lacks, or on his replies.
        if !model.kind.is_contract() || adam_wins(&fewer) == Ok(true) {
            letters = fewer;
        }
    }
    let Shrunk { list, is_minimal } = minimal(letters, true, adam_wins)?;
    let mut core = Core { are_inputs_minimal: is_minimal, ..Core::of_inputs(list) };
    core.inputs.reverse();
    // No cost plays a part in the failure of a guarantee.
    let blames_rules = model.rules.is_some() && !is_unsafe_contract(solution);
    if blames_rules && core.inputs.len() == model.inputs.len() {
        core.rules = Some(rules(solution, budget)?);
    } else if blames_rules {
        let smaller = with_only_inputs(problem, |letter| core.inputs.contains(&letter));
        core.rules = Some(rules(&Solution::of(&smaller, budget)?, budget)?);
    }
    Ok(core)
}

/// The rules of an unrealizable problem whose costs are enough for Adam.
fn rules(base: &Solution, budget: &Budget) -> Result<CoreRules, Stop> {
    let problem = &base.referee.problem;
    let (model, arena) = (&problem.model, &problem.model.arena);
    let reachable = arena.reachable(model.initial);
    let (mut answering, mut costs) = (BTreeSet::new(), Vec::new());
    for (from, edge) in arena.all_edges() {
        if reachable[from]
            && let Some(rule) = model.rules.as_ref().and_then(|rules| rules.id_of(edge))
        {
            answering.insert(rule);
            if *arena.weight(edge) < Number::ZERO {
                costs.push((rule, edge));
            }
        }
    }
    let work = &budget.with_work(trial::work_for(TRIAL_EDGES), Stop::Size);
    let adam_wins = |costly: &[RuleId]| {
        let mut cheaper = Model::clone(model);
        let free = costs.iter().filter(|(rule, _)| !costly.contains(rule));
        cheaper.arena.change_weights(free.map(|&(_, edge)| edge), |_| Number::ZERO);
        Ok(!trial::eve_wins_variant(base.variant(problem.with_model(cheaper)), work, budget)?)
    };
    let costly: BTreeSet<_> = costs.iter().map(|&(rule, _)| rule).collect();
    // With rivals, a cost also burdens them, so dropping it may help either side.
    let is_monotone = !problem.goal.objective.has_rivals();
    let costly = minimal(costly.into_iter().collect(), is_monotone, adam_wins)?.list;
    if costly.is_empty() {
        return Ok(CoreRules::Answering(answering.into_iter().collect()));
    }
    Ok(CoreRules::Costly(costly))
}

/// Moves that are enough for Adam: those of `tree` if it is whole, or else all that have one of
/// the core's `inputs`. Then as many as the work allows are dropped.
pub fn moves(
    referee: &Referee,
    tree: &Tree,
    inputs: &[LabelId],
    budget: &Budget,
) -> Result<Shrunk<AdamMove>, Stop> {
    let model = referee.model();
    let work = &budget.with_work(trial::work_for(MOVES_TRIAL_EDGES), Stop::Size);
    let is_enough = |moves: &[AdamMove]| {
        work.check()?;
        let allowed: FxHashSet<_> = moves.iter().copied().collect();
        let asked = std::cell::Cell::new(0);
        let allows = |from, label| {
            asked.set(asked.get() + 1);
            allowed.contains(&AdamMove { from, label })
        };
        let wins = adam_wins_with(referee, &allows, budget);
        let built = EDGES_PER_SOLVE + model.arena.edge_count() + EDGES_PER_MOVE * asked.get();
        trial::charge(built, work);
        wins
    };
    let mut moves: Vec<_> =
        tree.used.iter().map(|&(from, label)| AdamMove { from, label }).collect();
    if !is_enough(&moves)? {
        moves = if model.has_words() {
            moves_with(referee, inputs, budget)?
        } else {
            AdamMove::all(model).collect()
        };
    }
    moves.sort_unstable();
    minimal(moves, true, is_enough)
}

/// Each of `inputs` at each state that Eve's run can reach on them, if Adam may say it there.
fn moves_with(
    referee: &Referee,
    inputs: &[LabelId],
    budget: &Budget,
) -> Result<Vec<AdamMove>, Stop> {
    let model = referee.model();
    let smaller = with_only_inputs(&referee.problem, |letter| inputs.contains(&letter));
    let reachable = smaller.model.arena.reachable(model.initial);
    let states = model
        .arena
        .vertices()
        .filter(|&from| reachable[from] && model.arena.owner(from) == Player::Adam);
    budget.check_memory(size_of::<AdamMove>() * states.clone().count() * inputs.len())?;
    let moves = states.flat_map(|from| inputs.iter().map(move |&label| AdamMove { from, label }));
    Ok(moves.filter(|item| !model.kind.is_contract() || item.edge(model).is_some()).collect())
}
