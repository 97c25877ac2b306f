//! The solved game on work functions, and the place of any position in it.

use std::sync::Arc;

use super::amounts::amount;
use super::answers::Answers;
use super::functions::{Functions, Precision};
use super::game::{Places, Term, WorkGame};
use super::leads::Leads;
use super::rivals::{Rival, Stepper};
use crate::model::{
    Budget, FunctionId, IdVec, Number, Player, Stop, Unreduced, VertexId, WeightId,
};
use crate::referee::{Position, Referee};
use crate::solve::Threshold;
use crate::synth::reduce::Domain;
use crate::synth::reduce::pairs::{FATAL, START};

/// A game with only Eve's useful answers is tried first if they are fewer by at least this factor.
const WORTHWHILE_SHRINKING: usize = 2;

/// Builds and solves the game. If the work functions are infinitely many, only the budget ends it.
pub fn solve(referee: &Referee, domain: &Domain, budget: &Budget) -> Result<Box<Work>, Stop> {
    let leads = Leads::solve(referee, budget)?;
    let functions =
        Functions::explore(referee, &leads, Precision::Exact { most: usize::MAX }, budget)?;
    let (all, useful) = (Answers::all(referee, domain), Answers::useful(referee, domain, &leads));
    let is_whole = useful.played() * WORTHWHILE_SHRINKING > all.played();
    let answers = if is_whole { all } else { useful };
    let (places, terms, game) = solve_with(referee, &answers, &leads, &functions, budget)?;
    let mut work = Box::new(Work { leads, functions, answers, places, terms, game, is_whole });
    let start = work.cell(referee, &referee.start());
    if !start.is_some_and(|(vertex, slack)| work.game.eve_wins(vertex, &slack.reduced())) {
        work.make_whole(referee, domain, budget)?;
    }
    Ok(work)
}

fn solve_with(
    referee: &Referee,
    answers: &Answers,
    leads: &Leads,
    functions: &Functions,
    budget: &Budget,
) -> Result<(Places, IdVec<WeightId, Term>, Threshold), Stop> {
    let WorkGame { arena, terms, places } =
        WorkGame::build(referee, answers, leads, functions, budget)?;
    let gains = terms.iter().map(|term| term.gain(&referee.rule));
    let arena = Arc::new(arena.with_weight_table(gains.collect()));
    let budget = budget.with_memory(budget.memory_bytes().saturating_sub(functions.bytes));
    Ok((places, terms, Threshold::solve(arena, None, referee.rule.strict, &budget)?))
}

/// The solved game on work functions.
pub struct Work {
    leads: Leads,
    functions: Functions,
    answers: Answers,
    places: Places,
    /// What each weight of the game stands for.
    pub terms: IdVec<WeightId, Term>,
    /// The slack in it is that against a rival whose total is the base.
    pub game: Threshold,
    /// Whether the game has all of Eve's answers. With only the useful ones it lacks some positions,
    /// and Adam's strategy may not beat the others, so it is left so only if she wins from the start.
    pub is_whole: bool,
}

impl Work {
    /// Solves the game with all of Eve's answers, unless that is the one that it has.
    pub fn make_whole(
        &mut self,
        referee: &Referee,
        domain: &Domain,
        budget: &Budget,
    ) -> Result<(), Stop> {
        if !self.is_whole {
            let answers = Answers::all(referee, domain);
            (self.places, self.terms, self.game) =
                solve_with(referee, &answers, &self.leads, &self.functions, budget)?;
            (self.answers, self.is_whole) = (answers, true);
        }
        Ok(())
    }

    /// The steps on lists of real runs.
    pub fn stepper<'a>(&'a self, referee: &'a Referee) -> Stepper<'a> {
        Stepper { referee, leads: &self.leads }
    }

    /// The state of Eve's run at `vertex`, and the work function.
    pub fn pair(&self, vertex: VertexId) -> (VertexId, FunctionId) {
        let (function, state) = self.places.pair(vertex);
        (state, function)
    }

    /// The vertex for Eve's run at `state` against `rivals`, which are pruned and rebased. In the
    /// middle of a round they are those at its end.
    pub fn vertex(&self, referee: &Referee, state: VertexId, rivals: &[Rival]) -> Option<VertexId> {
        let mut key = Vec::new();
        self.stepper(referee).key(rivals, &mut key);
        let vertex =
            self.places.vertex(self.functions.find(&key)?, self.answers.representatives[state]);
        (vertex != FATAL).then_some(vertex)
    }

    /// The vertex that `position` is on, with the slack there. `None` if Eve's run is dead, the
    /// input has left the domain, the game is not whole and lacks it, or the runs are further apart
    /// than machine integers reach.
    pub fn cell(&self, referee: &Referee, position: &Position) -> Option<(VertexId, Unreduced)> {
        let own = position.run()?;
        if referee.is_fresh(position) {
            return Some((START, Unreduced::ZERO));
        }
        let (vertex, base) = self.place(referee, position)?;
        Some((vertex, referee.slack(&position.clock, &own.total, &base.into())))
    }

    /// Like [`Work::cell`] after the first move, with the base in place of the slack.
    pub fn place(&self, referee: &Referee, position: &Position) -> Option<(VertexId, Number)> {
        let (own, stepper) = (position.run()?, self.stepper(referee));
        let best = position.other_runs().iter().map(|run| &run.total).max()?;
        let mut rivals = Vec::new();
        for run in position.other_runs().iter().filter(|run| referee.can_count(run.at)) {
            let rival = (run.at, amount(&(&run.total - best).reduced(), &self.leads.scale)?);
            match position.turn {
                Player::Adam => rivals.push(rival),
                Player::Eve => stepper.add_outputs(rival, &mut rivals),
            }
        }
        stepper.prune(&mut rivals);
        let moved = stepper.rebase(&mut rivals).ok()?;
        let base = best.reduced() + Number::from_parts(moved.into(), self.leads.scale.clone());
        Some((self.vertex(referee, own.at, &rivals)?, base))
    }
}
