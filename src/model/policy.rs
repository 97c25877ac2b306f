//! What a transducer remembers of the policy that it was compiled from.

use super::{IdVec, LabelId, RuleId, StateId};

/// One of a policy's `rules`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PolicyRule {
    pub line: usize,
    /// Printable and on one line, such as `on request(p) when cached[p]: hit`.
    pub text: String,
}

/// The rules behind a transducer, whose states are then named by the values of the model's
/// variables and the policy's own, such as `temp=20 soc=2`.
///
/// Once the model has rejected an output, its variables have no values. The transducer then rests
/// in the state [`Policy::REJECTED`], whose answers come from no rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Policy {
    /// In the file's order.
    pub rules: IdVec<RuleId, PolicyRule>,
    /// For each state, the rule that answers each input, sorted by the transducer's letters.
    pub fired: IdVec<StateId, Vec<(LabelId, RuleId)>>,
    /// Whether it has variables of its own.
    pub has_memory: bool,
}

impl Policy {
    pub const REJECTED: &str = "(rejected)";

    /// The rule that answers `input`, a letter of the transducer, in `state`.
    pub fn rule_at(&self, state: StateId, input: LabelId) -> Option<RuleId> {
        let fired = &self.fired[state];
        let found = fired.binary_search_by_key(&input, |&(input, _)| input).ok()?;
        Some(fired[found].1)
    }
}
