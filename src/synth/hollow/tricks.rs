//! The answers by which Eve escapes from a contract.

use crate::check::{Escape, HollowWin, hollow_wins};
use crate::model::{Budget, IdVec, Model, Player, Stake, Stop, Transducer, VertexId};
use crate::referee::{Influence, Referee};
use crate::solve::Attractor;

/// The tricks that a problem leaves room for.
pub struct Tricks<'a> {
    pub referee: &'a Referee,
    /// The vertices from which every play ends in a state without inputs. `None` if no output
    /// bears on that.
    ending: Option<Attractor>,
    /// See [`Model::can_meet_critical`]. Empty if every state is judged.
    pub can_meet_critical: IdVec<VertexId, bool>,
    can_dodge: bool,
}

impl<'a> Tricks<'a> {
    /// It takes one pass over the vertices if all states are critical and have an input.
    pub fn of(referee: &'a Referee, budget: &Budget) -> Result<Self, Stop> {
        let (arena, can_meet_critical) = (referee.arena(), IdVec::default());
        let mut tricks = Self { referee, ending: None, can_meet_critical, can_dodge: false };
        if !referee.model().kind.is_contract() {
            return Ok(tricks);
        }
        let mut states =
            arena.vertices().filter(|&it| arena.owner(it) == Player::Adam && !arena.is_fatal(it));
        let has_dead_end = states.clone().any(|state| arena.edges(state).is_empty());
        // Without a bound, nothing is judged at a critical state.
        let has_unjudged_state = referee.problem.goal.objective.has_bound()
            && states.any(|state| arena.vertex(state).stake == Stake::Plain);
        if !has_dead_end && !has_unjudged_state {
            return Ok(tricks);
        }
        let influence = Influence::of(arena);
        if has_unjudged_state {
            tricks.can_meet_critical = referee.model().can_meet_critical();
            // `Influence` does not see a choice between breaking a guarantee and staying uncritical.
            let only_by_failing = |it| tricks.can_meet_critical[it] && !referee.can_count(it);
            tricks.can_dodge = influence != Influence::Nothing
                || arena.vertices().any(|it| !arena.is_fatal(it) && only_by_failing(it));
        }
        if has_dead_end
            && (influence == Influence::Assumptions || can_end_in_place_of_failing(referee.model()))
        {
            let all_edges = |vertex| (!arena.is_fatal(vertex)).then(|| arena.edges(vertex).len());
            tricks.ending = Some(Attractor::within(arena, all_edges, budget)?);
        }
        Ok(tricks)
    }

    /// Those that may occur.
    pub fn possible(&self) -> Vec<Escape> {
        let all =
            [(Escape::NoInput, self.ending.is_some()), (Escape::NeverCritical, self.can_dodge)];
        all.into_iter().filter_map(|(trick, may_occur)| may_occur.then_some(trick)).collect()
    }

    /// Those that a winning `strategy` uses, each with a shortest play.
    pub fn used_by(&self, strategy: &Transducer, budget: &Budget) -> Result<Vec<HollowWin>, Stop> {
        let possible = self.possible();
        if possible.is_empty() {
            return Ok(Vec::new());
        }
        let wins = hollow_wins(&self.referee.problem, strategy, budget)?;
        Ok(wins.into_iter().filter(|win| possible.contains(&win.escape)).collect())
    }

    /// Whether an edge is an answer of Eve's that makes the outcome of `trick` certain, when it was
    /// not before. Where an input does so, Adam has walked into it.
    pub fn commits(&self, trick: Escape, from: VertexId, to: VertexId) -> bool {
        let is_certain = |vertex| match trick {
            Escape::NoInput => self.ending.as_ref().is_some_and(|ending| ending.contains(vertex)),
            Escape::NeverCritical => !self.can_meet_critical[vertex],
        };
        self.referee.arena().owner(from) == Player::Eve && is_certain(to) && !is_certain(from)
    }
}

/// Whether Eve somewhere has the choice between leaving Adam no input and breaking a guarantee in
/// a state where he would have had one. [`Influence`] does not see that, as only one run survives.
/// In the last of a fixed number of rounds he has no input either way, which only rules can tell.
fn can_end_in_place_of_failing(model: &Model) -> bool {
    let arena = &model.arena;
    let is_dead_end = |state| !arena.is_fatal(state) && arena.edges(state).is_empty();
    let would_go_on = |state| {
        model.rules.as_ref().is_none_or(|rules| {
            model.inputs.iter().any(|&input| rules.why_no_transition(state, input).is_none())
        })
    };
    arena.vertices().filter(|&vertex| arena.owner(vertex) == Player::Eve).any(|middle| {
        let mut targets = arena.edges(middle).iter().map(|edge| edge.to);
        targets.clone().any(is_dead_end) && targets.any(|to| arena.is_fatal(to) && would_go_on(to))
    })
}
