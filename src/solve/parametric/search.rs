//! Chooses the values of x to solve for, until the bounds meet.

use dashu_int::UBig;

use super::family::{Family, Integers};
use super::quotient::Quotient;
use super::strategies::{adams_ratio, eves_ratio};
use crate::model::number::abs;
use crate::model::{Budget, EdgeId, Extended, LabelId, Lasso, Number, Stop};
use crate::solve::bound::{Bracket, simplest_between};
use crate::solve::threshold::{Precision, Threshold};

/// A game with fewer vertices is solved too quickly for merging them to pay, or for starting each
/// solve from the last, which takes one more at the end.
const FEWEST_FOR_SHORTCUTS: usize = 5000;
/// The first this many guesses at an x that is enough stay near the lower bound.
const MODEST_STEPS: usize = 4;

/// The end of a search.
#[derive(Clone, Debug)]
pub struct Least<Move = LabelId> {
    /// `None` if Eve wins for no x.
    pub x: Option<Number>,
    /// The least slack that she needs at the start for that x.
    pub need: Extended,
    /// A cycle of that ratio which Adam can force, or a worse one, if it is a cycle that sets x.
    pub lasso: Option<Lasso<Move>>,
}

/// The least x from `lowest` up for which Eve wins. What `bounds` learns stays true if this stops.
pub fn least(
    family: &Family,
    lowest: &Number,
    bounds: &mut Bracket,
    budget: &Budget,
) -> Result<Least, Stop> {
    let arena = family.arena;
    let is_large = arena.vertex_count() >= FEWEST_FOR_SHORTCUTS;
    let quotient = if is_large { Quotient::of(family, budget)? } else { None };
    let precision =
        if is_large && family.credit.is_none() { Precision::FiniteOrNot } else { Precision::Exact };
    let Least { x, need, lasso } = match &quotient {
        None => search(family, precision, lowest, bounds, budget)?,
        Some(quotient) => {
            let (lines, credit) = (family.lines.clone(), family.credit.clone());
            let start = quotient.class(family.start);
            let merged = Family { arena: &quotient.arena, lines, start, credit };
            search(&merged, precision, lowest, bounds, budget)?
        }
    };
    let labelled = |lasso: Lasso<EdgeId>| {
        let lifted = quotient.as_ref().map(|it| it.lifted(arena, family.start, &lasso));
        lifted.unwrap_or(lasso).map(|&edge| arena.edge(edge).label)
    };
    Ok(Least { x, need, lasso: lasso.map(labelled) })
}

fn search(
    family: &Family,
    precision: Precision,
    lowest: &Number,
    bounds: &mut Bracket,
    budget: &Budget,
) -> Result<Least<EdgeId>, Stop> {
    let integers = family.integers()?;
    let [numerator, denominator] = integers.largest_ratio_parts(family.arena.vertex_count());
    let mut search = Search {
        family,
        integers,
        precision,
        budget,
        bounds,
        lowest: lowest.clone(),
        lasso: None,
        solved_need: None,
        last_solved: None,
        // No ratio is larger, so Eve wins there if she wins anywhere.
        highest: Number::from(numerator).max(lowest.clone()),
        denominator,
    };
    let x = search.run()?;
    let need = match (&x, search.solved_need) {
        (None, _) => Extended::PlusInfinity,
        (Some(x), Some((solved, need))) if *x == solved => need,
        (Some(x), _) => {
            family.solve(x, search.last_solved, Precision::Exact, budget)?.least_slack(family.start)
        }
    };
    let lasso = search.lasso.filter(|(ratio, _)| *ratio == x).map(|(_, lasso)| lasso);
    Ok(Least { x, need, lasso })
}

struct Search<'a> {
    family: &'a Family<'a>,
    integers: Integers,
    /// Of the solves on the way.
    precision: Precision,
    budget: &'a Budget,
    bounds: &'a mut Bracket,
    /// No smaller x is the answer.
    lowest: Number,
    /// That of Adam's best pump, with its ratio.
    lasso: Option<(Option<Number>, Lasso<EdgeId>)>,
    /// The last x that was solved for exactly and won, and the need there.
    solved_need: Option<(Number, Extended)>,
    last_solved: Option<Threshold>,
    highest: Number,
    /// No ratio has a larger denominator.
    denominator: UBig,
}

/// Where the next x lies between the bounds.
#[derive(Clone, Copy)]
enum Aim {
    /// If the upper bound is the answer, Adam's strategy just under it is likely to prove that.
    NearTop,
    /// At the lower bound if that is a ratio, or else so near the top that no ratio lies between.
    Decisive,
    /// The answers that people meet are simple fractions.
    Simplest,
    Middle,
}

impl Search<'_> {
    fn run(&mut self) -> Result<Option<Number>, Stop> {
        let (mut x, mut losses) = (self.lowest.clone(), 0);
        while self.bounds.passed.is_none() {
            if !self.probe(&x)? {
                return Ok(None);
            }
            x = self.further(&x, losses);
            losses += 1;
        }
        for aim in
            [Aim::NearTop].iter().chain([Aim::Simplest, Aim::Decisive, Aim::Middle].iter().cycle())
        {
            let Some(won) = self.bounds.passed.clone() else { break };
            let is_next_to_loss = self.is_lowest_lost() && self.lowest >= self.just_below(&won);
            if won == self.lowest || is_next_to_loss {
                break;
            }
            self.probe(&self.aim(*aim, &won))?;
        }
        Ok(self.bounds.passed.clone())
    }

    /// A whole number to try after `lost`, while no x is known to be enough. The more Adam's
    /// strategy has raised the lower bound, the further the answer is likely to be.
    fn further(&self, lost: &Number, losses: usize) -> Number {
        let size = abs(&self.lowest);
        let mut step = (&self.lowest - lost).min(size.clone()) / Number::from(2);
        // After a few modest steps they grow so fast that `highest` is soon reached.
        if let Some(leaps) = losses.checked_sub(MODEST_STEPS) {
            step += (size + Number::ONE) * (UBig::ONE << leaps.pow(2));
        }
        Number::from((&self.lowest + step).floor() + 1).min(self.highest.clone())
    }

    fn is_lowest_lost(&self) -> bool {
        self.bounds.failed.as_ref() == Some(&self.lowest)
    }

    /// Two fractions with the denominators q and s differ by at least 1 / (q * s). So no ratio lies
    /// between this number and `won`.
    fn just_below(&self, won: &Number) -> Number {
        won - Number::ONE / (won.denominator() * (&self.denominator + 1u8))
    }

    fn aim(&self, aim: Aim, won: &Number) -> Number {
        match aim {
            Aim::NearTop => simplest_between(&self.lowest, won, [14, 15]),
            Aim::Decisive if self.is_lowest_lost() => self.just_below(won),
            Aim::Decisive => self.lowest.clone(),
            Aim::Simplest => simplest_between(&self.lowest, won, [0, 16]),
            Aim::Middle => simplest_between(&self.lowest, won, [6, 10]),
        }
    }

    /// Without a credit, Adam's pumps find the answer too, so this is worth no more than two solves.
    fn lower_to_eves_ratio(&mut self, solved: &Threshold) -> Result<(), Stop> {
        let limited = match self.family.credit {
            Some(_) => self.budget.clone(),
            None => self
                .budget
                .with_work(2 * Threshold::work_for(self.family.arena) as u64, Stop::Effort),
        };
        match eves_ratio(self.family, &self.integers, solved, &self.lowest, &limited) {
            Ok(ratio) => self.bounds.passed = Some(ratio),
            Err(Stop::Effort) => self.budget.check()?,
            Err(stop) => return Err(stop),
        }
        Ok(())
    }

    /// Solves for `x`, and tightens a bound. Returns false if that proves that no x is enough.
    fn probe(&mut self, x: &Number) -> Result<bool, Stop> {
        let solved = self.family.solve(x, self.last_solved.take(), self.precision, self.budget)?;
        let may_be_won = self.learn_from(x, &solved)?;
        self.last_solved = Some(solved);
        Ok(may_be_won)
    }

    fn learn_from(&mut self, x: &Number, solved: &Threshold) -> Result<bool, Stop> {
        let (family, budget) = (self.family, self.budget);
        if family.is_won(solved) {
            self.bounds.passed = Some(x.clone());
            if self.precision == Precision::Exact {
                self.solved_need = Some((x.clone(), solved.least_slack(family.start)));
            }
            if *x > self.lowest {
                self.lower_to_eves_ratio(solved)?;
            }
            return Ok(true);
        }
        (self.bounds.failed, self.lowest) = (Some(x.clone()), x.clone());
        if !solved.is_contested(family.start) {
            return Ok(false);
        }
        if solved.least_slack(family.start) == Extended::PlusInfinity {
            let pumped = adams_ratio(family, &self.integers, solved, budget)?;
            self.lasso = pumped.lasso.map(|lasso| (pumped.ratio.clone(), lasso));
            let Some(ratio) = pumped.ratio else { return Ok(false) };
            debug_assert!(ratio > *x);
            self.lowest = ratio;
        }
        Ok(*x < self.highest)
    }
}
