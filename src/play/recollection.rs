//! All beside the situation that the driver's later moves depend on.

use super::machine::Patience;
use super::{Driver, Line, following};
use crate::model::{LabelId, Player, StateId};
use crate::referee::Situation;
use crate::synth::StrategyState;

/// What the one who moves for a side remembers of a play.
#[derive(PartialEq, Eq, Hash)]
pub enum Recollection {
    /// A strategy under test: its state, and the output and next state that are due.
    Tested(Option<StateId>, Option<(LabelId, StateId)>),
    /// An Eve who has won from the start, by a strategy with finitely many states.
    Winning(StrategyState),
    /// Any other Eve: her place in her own script, and her guide's place and situation.
    Judging(Option<StrategyState>, Option<(Option<StrategyState>, Situation)>),
    Adam {
        patience: Patience,
        /// How many inputs he has said, as long as he may be following a script.
        said: Option<usize>,
        /// Under a discount, how far he looks ahead depends on the length of the fractions.
        steps: Option<u64>,
    },
}

impl Driver {
    /// Whether the moves for `side` in a play from the start never depend on the slack.
    pub(super) fn ignores_slack(&self, side: Player) -> bool {
        let start =
            Line::new(self.solution().referee.clone(), self.solution().referee.start().into());
        match self.recollection(side, &start, Patience::default()) {
            Recollection::Tested(..) | Recollection::Winning(_) => true,
            Recollection::Judging(..) | Recollection::Adam { .. } => false,
        }
    }

    /// `line` must have this driver's moves for `side`, and they have left it with `patience`.
    pub(super) fn recollection(
        &self,
        side: Player,
        line: &Line,
        patience: Patience,
    ) -> Recollection {
        match (side, &self.tested) {
            (Player::Adam, _) => {
                let is_discounted = line.referee.problem.goal.measure.discount().is_some();
                let steps = if is_discounted { Some(line.end().clock.steps) } else { None };
                Recollection::Adam { patience, said: self.place_in_script(line), steps }
            }
            (Player::Eve, Some(strategy)) => {
                let walk = following::walk(strategy, line);
                Recollection::Tested(walk.state, walk.pending.map(|step| (step.output, step.to)))
            }
            (Player::Eve, None) => self.eves_recollection(line),
        }
    }

    fn eves_recollection(&self, line: &Line) -> Recollection {
        let (solution, labels) = (self.solution(), line.labels());
        let winner = solution.recall(line.position_at(0)).map(|judgement| judgement.winner());
        if winner == Some(Player::Eve)
            && let Some(strategy_state) = solution.strategy_state(labels, line.end())
        {
            return Recollection::Winning(strategy_state);
        }
        let guide = self.guide();
        let guide = guide.map(|guide| {
            (guide.scripted_strategy_state(labels), guide.referee.situation(line.end()))
        });
        Recollection::Judging(solution.scripted_strategy_state(labels), guide)
    }

    fn place_in_script(&self, line: &Line) -> Option<usize> {
        let (mut script, mut said) = (self.script.as_ref()?.items(), 0);
        for input in line.word(Player::Adam) {
            if *script.next()? != input {
                return None;
            }
            said += 1;
        }
        Some(said)
    }
}
