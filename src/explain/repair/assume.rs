//! The assumption that a contract lacks.
//!
//! Take the states from which both players together can stay safe. Ruling out Adam's moves that leave
//! them is enough for Eve, and costs him no play that was of use to her (Chatterjee, Henzinger and
//! Jobstmann, *Environment Assumptions for Synthesis*). `policy` learns a condition for those moves.
//! That often just assumes the guarantee, so it also tries short conditions that rule out other moves.

use fixedbitset::FixedBitSet;

use super::change::{Change, Origin, Repair};
use super::confirm;
use super::honesty::{self, lasts_together};
use crate::explain::limits::{MOST_TRIALS, TRIAL_EDGES};
use crate::explain::trial;
use crate::format::edit::Edit;
use crate::model::{Budget, EdgeId, IdVec, Player, Predecessors, Problem, Search, Stop, VertexId};
use crate::policy::{InputMove, assumptions};
use crate::solve::Attractor;

/// The learner keeps some hundred numbers for each move of Adam's.
const MOST_MOVES: usize = 1_000_000;
/// An assumption that rules out more than one move in this many describes another environment.
const LEAST_SHARE: usize = 3;
/// An attractor takes this much less time for an edge than building and solving a game.
const ATTRACTOR_SPEEDUP: usize = 16;

/// The repair with the assumption that the learner likes best, of those that are honest.
pub fn assume(problem: &Problem, origin: &Origin, budget: &Budget) -> Search<Repair> {
    Search::incomplete(find(problem, origin, budget))
}

fn find(problem: &Problem, origin: &Origin, budget: &Budget) -> Result<Option<Repair>, Stop> {
    let (model, arena) = (&*problem.model, &problem.model.arena);
    let edges = arena.all_edges().filter(|&(from, _)| arena.owner(from) == Player::Adam);
    let edges: Vec<_> = edges.collect();
    if edges.len() > MOST_MOVES {
        return Err(Stop::Size);
    }
    let lasts = lasts_together(model, |_| false, budget)?;
    if !lasts[model.initial] {
        return Ok(None);
    }
    let example = |&(state, edge): &(VertexId, EdgeId)| {
        let edge = arena.edge(edge);
        InputMove { state, input: edge.label, must_go: lasts[state].then(|| !lasts[edge.to]) }
    };
    let moves: Vec<_> = edges.iter().map(example).collect();
    let searching = budget.leaving(2).with_work(trial::work_for(TRIAL_EDGES / 3), Stop::Size);
    let game = Game { problem, edges, predecessors: arena.predecessors(), work: &searching };
    let found = assumptions(model, &moves, &|ruled_out| game.eve_wins(ruled_out), &searching)?;
    let is_mild =
        |(_, ruled_out): &(_, FixedBitSet)| LEAST_SHARE * ruled_out.count_ones(..) <= moves.len();
    let confirming = budget.with_work(trial::work_for(TRIAL_EDGES / 3), Stop::Size);
    for (condition, ruled_out) in found.into_iter().filter(is_mild).take(MOST_TRIALS) {
        confirming.check()?;
        trial::charge(2 * trial::size(model), &confirming);
        // Most fail here, which is quicker than loading the file.
        let Some(mut won) = trial::won(&game.without(&ruled_out), budget)? else { continue };
        if honesty::flaw(model, &mut won, budget)?.is_some() {
            continue;
        }
        let condition = condition.to_string();
        let edit = Edit::Assume { condition: condition.clone() };
        let change =
            Change::Assume { condition, ruled_out: ruled_out.count_ones(..), moves: moves.len() };
        let repair = confirm::of_rules(model, origin, &edit, change, budget)?;
        if repair.is_some() {
            return Ok(repair);
        }
    }
    searching.check().map(|()| None)
}

/// The contract, from which sets of Adam's moves are taken away.
struct Game<'a> {
    problem: &'a Problem,
    /// His, in the order of those sets.
    edges: Vec<(VertexId, EdgeId)>,
    predecessors: Predecessors,
    work: &'a Budget,
}

impl Game<'_> {
    fn without(&self, ruled_out: &FixedBitSet) -> Problem {
        let model = &self.problem.model;
        let mut is_dropped = IdVec::filled(false, model.arena.edge_count());
        ruled_out.ones().for_each(|index| is_dropped[self.edges[index].1] = true);
        self.problem.with_model(model.without(|edge| is_dropped[edge]))
    }

    fn eve_wins(&self, ruled_out: &FixedBitSet) -> Result<bool, Stop> {
        self.work.check()?;
        let (model, arena) = (&self.problem.model, &self.problem.model.arena);
        trial::charge(arena.edge_count() / ATTRACTOR_SPEEDUP, self.work);
        // Each move of his leads to a vertex of its own.
        let mut is_cut = IdVec::filled(false, arena.vertex_count());
        ruled_out.ones().for_each(|index| is_cut[arena.edge(self.edges[index].1).to] = true);
        let needed = |vertex| match (is_cut[vertex], arena.is_fatal(vertex)) {
            (true, _) => None,
            (false, true) => Some(0),
            (false, false) => Attractor::options(arena.owner(vertex), arena.edges(vertex).len()),
        };
        if Attractor::among(arena.vertex_count(), &self.predecessors, needed)
            .contains(model.initial)
        {
            return Ok(false);
        }
        if !self.problem.goal.objective.has_bound() {
            return Ok(true);
        }
        let outcome =
            trial::eve_wins(&self.without(ruled_out), self.work, &trial::time_for_one(self.work));
        Ok(trial::settled(outcome, self.work)?.unwrap_or(false))
    }
}
