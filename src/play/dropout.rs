//! An input of Adam's that leaves the domain, in a model that is no contract.

use crate::model::rules::NoTransition;
use crate::model::{LabelId, Player, Rejection};
use crate::referee::{Ending, Position, Referee};
use crate::synth::may_ignore_inputs;

/// How an input leaves the domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dropout {
    /// What it does to Eve's run. `None` if that could not be accepted any more anyway.
    pub rejection: Option<Rejection>,
    /// Whether a `forbid` takes it away in her state.
    pub is_forbidden: bool,
}

impl Dropout {
    /// `Some` if the move `input`, from `before` to `after`, ends the play by leaving the domain. In a
    /// file that [may ignore inputs](may_ignore_inputs), also if it leaves the domain only for now.
    pub fn of(
        referee: &Referee,
        before: &Position,
        input: LabelId,
        after: &Position,
    ) -> Option<Self> {
        let model = referee.model();
        if before.turn == Player::Eve || !model.has_words() || model.kind.is_contract() {
            return None;
        }
        // Whether the input is in the domain does not depend on the answer.
        let is_unjudged = |&answer: &LabelId| !referee.is_critical(&referee.after(after, answer));
        let leaves = referee.ending(after) == Some(Ending::LeftDomain)
            || (may_ignore_inputs(model)
                && referee.is_critical(before)
                && referee.distinct_moves(after).first().is_some_and(is_unjudged));
        if !leaves {
            return None;
        }
        let Some(from) = before.at().filter(|&state| referee.is_live(state)) else {
            return Some(Self { rejection: None, is_forbidden: false });
        };
        let Some(middle) = after.at() else {
            let why = model.rules.as_ref().and_then(|rules| rules.why_no_transition(from, input));
            return Some(Self {
                rejection: Some(Rejection::NoTransition { from, label: input }),
                is_forbidden: matches!(why, Some(NoTransition::Forbidden { .. })),
            });
        };
        let answer = model.arena.edges(middle).first();
        Some(Self { rejection: answer.map(|it| Rejection::NotFinal(it.to)), is_forbidden: false })
    }

    /// `clause`, and then the guard or the `final` that drops the input, if that is known.
    pub(super) fn explained(&self, referee: &Referee, clause: &str) -> String {
        match self.rejection {
            Some(rejection) => format!("{clause}: {}", rejection.reason(referee.model())),
            None => clause.to_owned(),
        }
    }
}
