//! How many rounds Adam needs to win, if he hurries and Eve delays.
//!
//! For k = 0, 1, 2 and so on, a sweep over the [`Shapes`] finds the least level with which Eve
//! survives k more moves from each. A root is lost in the first k at which its level is too low. That
//! is exact as long as the graph is k moves deep, so the graph doubles until it is deep enough.

use super::prospect::Rounds;
use super::shapes::{Node, Shapes};
use crate::model::{Budget, Extended, Number, Player, Stop};
use crate::referee::{Position, Referee};
use crate::synth::Solution;

/// The work for listing the plays that tell how many rounds a loss takes, in the units of
/// `Position::effort`: under a second.
const SHAPES_WORK: u64 = 400_000;
/// The work for all sweeps over those plays, in moves looked at: about as long.
const SWEEPS_WORK: u64 = 4_000_000;
/// The first sweeps wait for this many nodes, since fewer are listed in no time.
const FIRST_SHAPES: usize = 32;
/// A discount makes the fractions longer at each sweep. After this many, a move counts once more.
const DISCOUNTED_SWEEPS_PER_WORK: usize = 4;

/// Adam's goal.
#[derive(Clone, Copy)]
pub enum Aim {
    Win,
    /// A critical moment at which Eve has nothing to spare, or a win.
    Touch,
}

/// The rounds that Adam needs from each of `roots`, which moves must have led to. Where Eve can
/// keep him from his aim, they are more than any number.
pub fn needed(
    referee: &Referee,
    solution: &Solution,
    aim: Aim,
    roots: Vec<Position>,
    budget: &Budget,
) -> Vec<Rounds> {
    let mut shapes = Shapes::new(referee, solution);
    let roots: Vec<_> = roots.into_iter().map(|position| shapes.add(position)).collect();
    let lost_in = vec![None; roots.len()];
    let mut search = Sweeps { referee, aim, roots, lost_in, moves_seen: 0 };
    let listing = &budget.with_work(SHAPES_WORK, Stop::Size);
    let sweeping = &budget.with_work(SWEEPS_WORK, Stop::Size);
    let mut can_grow = true;
    while can_grow && search.is_worth_going_on(sweeping) {
        let wanted = FIRST_SHAPES.max(2 * shapes.nodes().len());
        while can_grow && shapes.nodes().len() < wanted {
            can_grow = shapes.deepen(listing).is_ok() && !shapes.is_whole();
        }
        search.sweep(&shapes, sweeping);
    }
    let per_round = referee.model().kind.moves_per_round();
    let in_rounds = |moves: Option<usize>| match moves {
        Some(moves) => Rounds::Exactly(moves.div_ceil(per_round)),
        None => Rounds::MoreThan(search.moves_seen / per_round),
    };
    search.lost_in.iter().copied().map(in_rounds).collect()
}

struct Sweeps<'a> {
    referee: &'a Referee,
    aim: Aim,
    /// Their nodes and levels.
    roots: Vec<(usize, Number)>,
    /// For each root, the moves in which it is lost, once that is known.
    lost_in: Vec<Option<usize>>,
    /// Eve survives this many moves from the other roots.
    moves_seen: usize,
}

impl Sweeps<'_> {
    fn is_worth_going_on(&self, budget: &Budget) -> bool {
        self.lost_in.contains(&None) && budget.check().is_ok()
    }

    /// Sweeps from k = 0 for as long as `shapes` is deep enough.
    fn sweep(&mut self, shapes: &Shapes, budget: &Budget) {
        let discount = self.referee.rule.discount();
        let horizon = if shapes.is_whole() { usize::MAX } else { shapes.depth() };
        let mut needs: Vec<_> = shapes.nodes().map(|node| node.need.clone()).collect();
        self.note(0, &needs);
        for moves in 1..=horizon {
            if !self.is_worth_going_on(budget) {
                return;
            }
            // The needs of deeper nodes no longer reach a root before the horizon.
            let count = shapes.count_within(horizon - moves);
            let cost = if discount.is_some() { 1 + moves / DISCOUNTED_SWEEPS_PER_WORK } else { 1 };
            let (mut next, mut work) = (Vec::with_capacity(count), 0);
            for node in shapes.nodes().take(count) {
                work += cost * (1 + node.moves.len());
                next.push(self.need_with_one_more_move(node, &needs, discount.as_ref()));
            }
            // This sweep counts even if it has used the budget up. The next one will not start.
            _ = budget.charge(work);
            if shapes.is_whole() && next == needs {
                return;
            }
            needs = next;
            self.note(moves, &needs);
        }
    }

    fn need_with_one_more_move(
        &self,
        node: &Node,
        needs: &[Extended],
        discount: Option<&Number>,
    ) -> Extended {
        let options = node.moves.iter().map(|link| needs[link.to].clone().plus(&-&link.gain));
        let chosen = if node.turn == Player::Adam { options.max() } else { options.min() };
        let mut later = chosen.unwrap_or(Extended::MinusInfinity);
        if let (Extended::Finite(need), Some(discount)) = (&mut later, discount)
            && self.referee.model().kind.is_timed(node.turn)
        {
            *need *= discount;
        }
        later.max(node.need.clone())
    }

    /// Notes the roots that are lost in `moves` moves, for which `needs` are the least levels.
    fn note(&mut self, moves: usize, needs: &[Extended]) {
        self.moves_seen = self.moves_seen.max(moves);
        for ((node, level), lost_in) in self.roots.iter().zip(&mut self.lost_in) {
            let survives = match (&needs[*node], self.aim) {
                (Extended::MinusInfinity, _) => true,
                (Extended::Finite(need), Aim::Win) => self.referee.rule.holds(&(level - need)),
                (Extended::Finite(need), Aim::Touch) => level > need,
                (Extended::PlusInfinity, _) => false,
            };
            if !survives && lost_in.is_none() {
                *lost_in = Some(moves);
            }
        }
    }
}
