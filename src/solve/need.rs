//! How much slack Eve must have.

use crate::model::{Extended, Number};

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
    pub fn margin(&self, slack: &Number) -> Extended {
        (-self.slack.clone()).plus(slack)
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
