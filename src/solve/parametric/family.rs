//! A game whose weights depend on a number x.

use std::sync::Arc;

use dashu_int::UBig;

use crate::model::number::{common_denominator, scaled};
use crate::model::{Arena, Budget, Extended, IdVec, Number, Stop, VertexId, WeightId};
use crate::solve::threshold::{Precision, Threshold};

/// The weight `constant + slope * x`.
#[derive(Clone, Debug)]
pub struct Line {
    pub constant: Number,
    pub slope: Number,
}

impl Line {
    /// The line with these weights for x = 1 and x = 2.
    pub fn through([at_one, at_two]: [Number; 2]) -> Self {
        let slope = at_two - &at_one;
        Self { constant: at_one - &slope, slope }
    }

    /// The weight for this x.
    pub fn at(&self, x: &Number) -> Number {
        &self.constant + &self.slope * x
    }
}

/// A larger x must never hurt Eve: the slopes add up to at least 0 along every path from `start` to
/// a critical vertex, and so along every cycle on such a path.
pub struct Family<'a> {
    /// Its weights are not read.
    pub arena: &'a Arena,
    pub lines: IdVec<WeightId, Line>,
    pub start: VertexId,
    /// The slack at the start. `None` lets Eve ask for any finite slack.
    pub credit: Option<Number>,
}

/// The lines and the credit, multiplied by their common denominator. No ratio changes by that.
pub(super) struct Integers {
    /// The constant and the slope.
    pub lines: IdVec<WeightId, [i64; 2]>,
    pub credit: Option<i64>,
}

impl Family<'_> {
    /// `earlier` is this family solved for another x, whose tables are used again.
    pub(super) fn solve(
        &self,
        x: &Number,
        earlier: Option<Threshold>,
        precision: Precision,
        budget: &Budget,
    ) -> Result<Threshold, Stop> {
        let weights = self.lines.iter().map(|line| line.at(x)).collect();
        if let Some(earlier) = earlier {
            return earlier.reweighted(weights, precision, budget);
        }
        budget.check_memory(self.arena.bytes() + Threshold::bytes_for(self.arena))?;
        let arena = self.arena.clone().with_weight_table(weights);
        Threshold::solve(Arc::new(arena), None, false, budget)
    }

    pub(super) fn is_won(&self, solved: &Threshold) -> bool {
        match &self.credit {
            Some(credit) => solved.eve_wins(self.start, credit),
            None => solved.least_slack(self.start) != Extended::PlusInfinity,
        }
    }

    pub(super) fn integers(&self) -> Result<Integers, Stop> {
        let numbers = self.lines.iter().flat_map(|line| [&line.constant, &line.slope]);
        let scale = common_denominator(numbers.chain(&self.credit));
        let integer =
            |number: &Number| i64::try_from(scaled(number, &scale)).map_err(|_| Stop::Overflow);
        let lines =
            self.lines.iter().map(|line| Ok([integer(&line.constant)?, integer(&line.slope)?]));
        Ok(Integers {
            lines: lines.collect::<Result<_, _>>()?,
            credit: self.credit.as_ref().map(integer).transpose()?,
        })
    }
}

impl Integers {
    /// The most that the numerator and the denominator of a ratio can be. A simple cycle or path has
    /// at most `vertices` edges, and a path adds the credit to its constants.
    pub fn largest_ratio_parts(&self, vertices: usize) -> [UBig; 2] {
        let most = |part: usize| {
            UBig::from(self.lines.iter().map(|line| line[part].unsigned_abs()).max().unwrap_or(0))
        };
        [most(0) * vertices + self.credit.map_or(0, i64::unsigned_abs), most(1) * vertices]
    }
}
