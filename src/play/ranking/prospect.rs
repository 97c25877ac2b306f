//! What is known of one move, and which moves of a losing side are the best.

use std::cmp::Reverse;

use super::downfall::Downfall;
use crate::model::{Budget, Extended, Number, Player};
use crate::play::Dropout;
use crate::play::rate::credit_needed;
use crate::referee::{Ending, Position, Referee};
use crate::synth::{Optimum, Solution};

/// The rounds that are still to be finished after a move until Adam has won, if he hurries and Eve
/// delays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounds {
    Exactly(usize),
    /// The search gave up after this many.
    MoreThan(usize),
}

impl Rounds {
    fn at_least(self) -> usize {
        match self {
            Self::Exactly(rounds) => rounds,
            Self::MoreThan(rounds) => rounds + 1,
        }
    }
}

/// The outcome of a move. A figure is `None` until it is proved.
#[derive(Clone, Debug, Default)]
pub struct Prospect {
    pub winner: Option<Player>,
    /// How the play ends, if this move ends it.
    pub ending: Option<Ending>,
    /// How the input leaves the domain, if it does.
    pub dropout: Option<Dropout>,
    /// Only if Adam wins.
    pub rounds: Option<Rounds>,
    /// Only if he goes on to break a contract.
    pub downfall: Option<Downfall>,
    /// Only if Adam wins: the tightest bound that Eve can keep from here on. It is never open.
    pub bound: Option<Optimum>,
    /// Only if Eve wins: how much lower her slack could be before she would lose.
    pub spare: Option<Extended>,
    /// Under `rate`, in place of the spare: the credit that she needs after the move.
    pub credit: Option<Number>,
    /// Only for Adam's moves that share the least spare: the rounds in which he can force a critical
    /// moment with no more than that to spare.
    pub nearest_in: Option<usize>,
    /// Only for the same moves: whether Eve has an answer after which all is as it was.
    pub is_idle: bool,
}

impl Prospect {
    /// What the rules alone say of the move that leads to `next`.
    pub fn by_rules(referee: &Referee, next: &Position) -> Self {
        let ending = referee.ending(next);
        let mut prospect = Self { winner: ending.as_ref().map(Ending::winner), ..Self::default() };
        if prospect.winner == Some(Player::Adam) {
            prospect.rounds = Some(Rounds::Exactly(0));
        }
        Self { ending, ..prospect }
    }

    /// The winner of the move that leads to `next`, with the figures that take no further work.
    pub fn without_search(solution: &mut Solution, next: &Position, budget: &Budget) -> Self {
        let mut prospect = Self::by_rules(&solution.referee, next);
        prospect.winner = solution.judge(next, budget).ok().map(|judgement| judgement.winner());
        let going_on = next.at().filter(|_| prospect.ending.is_none());
        prospect.downfall = going_on.and_then(|at| Downfall::from(solution, at));
        // A discounted need can take long to spell out.
        let is_cheap = solution.referee.problem.goal.measure.discount().is_none();
        if prospect.winner != Some(Player::Eve) || !is_cheap {
            return prospect;
        }
        if solution.referee.has_rate() {
            prospect.credit = credit_needed(solution, next).and_then(|it| it.finite().cloned());
        } else {
            prospect.spare = solution.known_spare(next);
        }
        prospect
    }

    /// The room that Eve needs after the move, if that is known.
    fn room(&self) -> Option<Extended> {
        match self.bound.as_ref()? {
            Optimum::Exact(kept) => kept.room().map(Extended::Finite),
            Optimum::Unbounded => Some(Extended::MinusInfinity),
            Optimum::NoBound => Some(Extended::PlusInfinity),
            Optimum::Open { .. } => None,
        }
    }
}

/// What makes the best moves of a losing side the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Criterion {
    /// Eve keeps the tightest bound, and no move that does so too is known to last longer.
    TightestBound,
    /// No move lasts longer. The bounds are not all known, or no move keeps any.
    LongestPlay,
    /// Adam leaves Eve the least to spare, and no move that does so too gets there sooner. An idle
    /// move counts only if all of them are idle.
    NearestMiss,
    /// Under `rate`, Adam makes Eve need the most credit, and some other move does not.
    MostCredit,
}

/// The indices of the best moves of `mover`. `None` unless all lose and the figures tell.
pub fn best_moves(mover: Player, prospects: &[Prospect]) -> Option<(Criterion, Vec<usize>)> {
    if prospects.iter().any(|prospect| prospect.winner != Some(mover.opponent())) {
        return None;
    }
    if mover == Player::Adam && prospects.iter().any(|prospect| prospect.credit.is_some()) {
        let credits: Vec<_> = prospects.iter().map(|it| Reverse(it.credit.as_ref())).collect();
        let best = lowest(&credits);
        return (best.len() < prospects.len()).then_some((Criterion::MostCredit, best));
    }
    if mover == Player::Adam {
        let nearest = nearest_misses(prospects);
        // A search that has found one move's rounds has looked as far after the others.
        let rounds = |&index: &usize| {
            (prospects[index].is_idle, prospects[index].nearest_in.unwrap_or(usize::MAX))
        };
        let soonest = lowest(&nearest.iter().map(rounds).collect::<Vec<_>>());
        let best: Vec<_> = soonest.into_iter().map(|place| nearest[place]).collect();
        return if best.is_empty() { None } else { Some((Criterion::NearestMiss, best)) };
    }
    if prospects.iter().all(|prospect| matches!(prospect.ending, Some(Ending::Rejected(_)))) {
        return None;
    }
    let rooms: Option<Vec<_>> = prospects.iter().map(Prospect::room).collect();
    if let Some(rooms) = rooms
        && rooms.iter().any(|room| *room != Extended::PlusInfinity)
    {
        return Some((Criterion::TightestBound, longest(prospects, lowest(&rooms))));
    }
    let best = longest(prospects, (0..prospects.len()).collect());
    let is_exact = |&index: &usize| matches!(prospects[index].rounds, Some(Rounds::Exactly(_)));
    // Of two searches that gave up, nobody knows which would have gone further.
    let is_proved = best.len() == 1 || best.iter().all(is_exact);
    if is_proved { Some((Criterion::LongestPlay, best)) } else { None }
}

/// The moves that leave Eve the least to spare. There are none unless every move has its spare, and
/// some spare is finite.
pub(super) fn nearest_misses(prospects: &[Prospect]) -> Vec<usize> {
    let spares: Option<Vec<_>> = prospects.iter().map(|prospect| prospect.spare.as_ref()).collect();
    match spares {
        Some(spares) if spares.iter().any(|spare| spare.finite().is_some()) => lowest(&spares),
        Some(_) | None => Vec::new(),
    }
}

/// The indices of the least of `keys`.
fn lowest<Key: Ord>(keys: &[Key]) -> Vec<usize> {
    let least = keys.iter().min();
    (0..keys.len()).filter(|&index| Some(&keys[index]) == least).collect()
}

/// `candidates` without those that another of them is known to outlast.
fn longest(prospects: &[Prospect], mut candidates: Vec<usize>) -> Vec<usize> {
    let known = candidates.iter().filter_map(|&index| prospects[index].rounds);
    let most = known.map(Rounds::at_least).max().unwrap_or(0);
    candidates.retain(|&index| match prospects[index].rounds {
        Some(Rounds::Exactly(rounds)) => rounds == most,
        Some(Rounds::MoreThan(_)) | None => true,
    });
    candidates
}
