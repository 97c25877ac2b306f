//! How much slack Eve must have.

use crate::model::{Extended, Number, Unreduced};

/// The least slack from which Eve wins. The order is from easiest to hardest.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Need {
    /// Plus infinity if none is enough, and minus infinity if any is.
    pub slack: Extended,
    /// Whether she must have more than `slack`.
    pub strict: bool,
}

impl Need {
    /// How far `slack` is above this need.
    pub fn margin(&self, slack: &Unreduced) -> Extended {
        match self.excess(slack) {
            Some(excess) => Extended::Finite(excess.reduced()),
            None => -self.slack.clone(),
        }
    }

    /// Orders like [`Need::margin`], without reducing a fraction.
    pub fn safety(&self, slack: &Unreduced) -> impl Ord + use<> {
        (self.slack == Extended::MinusInfinity, self.excess(slack))
    }

    /// `None` if the need is infinite.
    fn excess(&self, slack: &Unreduced) -> Option<Unreduced> {
        Some(slack - &self.slack.finite()?.clone().into())
    }

    /// Like [`Need::is_met_by`].
    pub fn is_met_by_unreduced(&self, slack: &Unreduced) -> bool {
        match self.excess(slack) {
            Some(excess) => excess.sign() > Number::ZERO || (excess.is_zero() && !self.strict),
            None => self.slack == Extended::MinusInfinity,
        }
    }

    /// Whether Eve wins with `slack`.
    pub fn is_met_by(&self, slack: &Number) -> bool {
        match &self.slack {
            Extended::MinusInfinity => true,
            Extended::Finite(least) => slack > least || (slack == least && !self.strict),
            Extended::PlusInfinity => false,
        }
    }
}
