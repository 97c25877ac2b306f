//! The last steps of the gauge, spelled out as arithmetic.

use super::rivals::origin;
use super::{History, Scale};
use crate::model::number::brief;
use crate::model::{Measure, Number, Objective, Unreduced};
use crate::referee::{Position, Referee, Run};

/// One step of the slack against one run.
pub struct SlackStep {
    /// The move that made the step is the last of this many.
    pub depth: usize,
    pub before: Unreduced,
    /// Eve's weight, or that of a hidden path.
    pub own: Number,
    /// The rival's weight, or 0.
    pub rival: Number,
    pub after: Unreduced,
}

/// The steps among the last two moves before the cursor, oldest first. `other` is one of the other
/// runs at the cursor, if there are any. Eve's run must be alive.
pub fn last_steps<'a>(history: &'a History, mut other: Option<&'a Run>) -> Vec<SlackStep> {
    let (referee, mut steps) = (&history.referee, Vec::new());
    let (arena, has_rivals) = (referee.arena(), referee.has_rivals());
    for depth in (1..=history.cursor()).rev().take(2) {
        let (before, after) = (history.position_at(depth - 1), history.position_at(depth));
        let Some((_, played)) = history.node(history.line()[depth]).origin else { break };
        let Some(taken) = referee.step(before, played) else { break };
        let (mut own, mut rival) = (arena.weight(taken.edge).clone(), Number::ZERO);
        let mut earlier = None;
        if let Some(run) = other {
            let Some((from, edge)) = origin(referee, before, played, after, run) else { break };
            let weight = if has_rivals { &mut rival } else { &mut own };
            (*weight, earlier) = (arena.weight(edge).clone(), Some(from));
        }
        if referee.model().kind.is_timed(before.turn) {
            let (before, after) = (slack(referee, before, earlier), slack(referee, after, other));
            steps.push(SlackStep { depth, before, own, rival, after });
        }
        other = earlier;
    }
    steps.reverse();
    steps
}

/// Eve's slack against `other`, or alone. Her run must be alive.
pub fn slack(referee: &Referee, position: &Position, other: Option<&Run>) -> Unreduced {
    let own = &position.run().expect("Eve's run is alive").total;
    match other {
        Some(rival) if referee.has_rivals() => referee.slack(&position.clock, own, &rival.total),
        Some(path) => referee.slack(&position.clock, &path.total, &Unreduced::ZERO),
        None => referee.slack(&position.clock, own, &Unreduced::ZERO),
    }
}

impl SlackStep {
    /// Such as `1 + (-3/2) - (-1) = 1/2 (0.5)`, with the terms of [`formula`].
    pub fn spelled(&self, referee: &Referee) -> String {
        let scale = Scale::of(referee);
        let terms = Terms {
            before: scale.reading(&self.before).brief(),
            discount: operand(&referee.rule.discount().unwrap_or_default()),
            own: operand(&self.own),
            rival: operand(&self.rival),
            bound: operand(&stated_number(&referee.problem.goal.objective)),
        };
        format!("{} = {}", terms.joined(referee), scale.reading(&self.after).with_decimal())
    }
}

/// The rule of a step in words, such as `energy before + weight - bound`.
pub fn formula(referee: &Referee) -> String {
    let terms = Terms {
        before: format!("{} before", Scale::of(referee).short_name()),
        discount: "discount".to_owned(),
        own: if referee.has_rivals() { "Eve's weight" } else { "weight" }.to_owned(),
        rival: "rival's weight".to_owned(),
        bound: "bound".to_owned(),
    };
    terms.joined(referee)
}

/// The parts of a step, as words or as numbers.
struct Terms {
    before: String,
    discount: String,
    own: String,
    rival: String,
    bound: String,
}

impl Terms {
    fn joined(&self, referee: &Referee) -> String {
        let (rule, goal) = (&referee.rule, &referee.problem.goal);
        // A relative gap is minus the slack, so its signs are the other way round.
        let (mut text, gain, loss) = match goal.measure {
            Measure::Sum | Measure::Avg => (self.before.clone(), '+', '-'),
            Measure::Dsum(_) => (format!("{} / {}", self.before, self.discount), '-', '+'),
        };
        text += &format!(" {gain} {}", times(&rule.own_factor, &self.own));
        if referee.has_rivals() {
            text += &format!(" {loss} {}", times(&rule.rival_factor, &self.rival));
        }
        if goal.measure == Measure::Avg || goal.objective.rate().is_some() {
            let sign = if referee.has_rivals() { gain } else { loss };
            text += &format!(" {sign} {}", self.bound);
        }
        text
    }
}

/// The number that the objective names.
fn stated_number(objective: &Objective) -> Number {
    objective.figure().unwrap_or_default()
}

fn times(factor: &Number, term: &str) -> String {
    if *factor == Number::ONE { term.to_owned() } else { format!("{} * {term}", operand(factor)) }
}

/// In parentheses, unless it is a natural number.
fn operand(number: &Number) -> String {
    let text = brief(number);
    if text.contains(['-', '/']) { format!("({text})") } else { text }
}
