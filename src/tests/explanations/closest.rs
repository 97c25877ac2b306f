//! `closest`: it is a play of the synthesized Eve, and no short play of hers comes closer.

use serde_json::Value;

use super::case::{Case, flag, list, number, number_or_null, texts};
use super::play::Play;
use crate::model::{Budget, Number, Player, StateId, Transducer};
use crate::synth::Solution;
use crate::tests::tally::Tally;

/// How many moves of each play are tried.
const HORIZON: usize = 8;

/// A play in which Eve follows her strategy.
#[derive(Clone)]
struct Match<'a> {
    strategy: &'a Transducer,
    memory: StateId,
    play: Play<'a>,
    last_move: String,
}

impl Match<'_> {
    fn after(&self, name: &str) -> Self {
        let play = self.play.after(name).expect("the move is legal");
        Self { play, last_move: name.to_owned(), ..*self }
    }

    /// After Eve's move, if her strategy has one.
    fn answered(&self) -> Option<Self> {
        let model = &self.play.problem.model;
        let seen = if model.has_words() { &self.last_move } else { model.seen_as(self.play.at()?) };
        let step = self.strategy.step(self.memory, *self.strategy.letters.lookup().get(seen)?)?;
        Some(Self { memory: step.to, ..self.after(&self.strategy.letters[step.output]) })
    }

    /// Her value and the best one, at each moment after this one at which the objective must hold.
    fn moments(&self, found: &mut Vec<(Number, Number)>) {
        if self.play.moves == HORIZON {
            return;
        }
        let next: Vec<_> = match self.play.turn() {
            Player::Adam => self.play.options().iter().map(|name| self.after(name)).collect(),
            Player::Eve => self.answered().into_iter().collect(),
        };
        for next in next {
            if let Some(value) = next.play.accepted_value() {
                found.push((value, next.play.best().unwrap_or_default()));
            }
            next.moments(found);
        }
    }

    /// At the end of the play that `closest` tells.
    fn replayed(mut self, closest: &Value) -> Self {
        let [mut inputs, mut outputs] =
            ["input", "output"].map(|key| texts(&closest[key]).into_iter());
        while inputs.len() + outputs.len() > 0 {
            if self.play.turn() == Player::Adam {
                self = self.after(&inputs.next().unwrap());
            } else {
                self = self.answered().expect("the strategy answers");
                assert_eq!(outputs.next().as_ref(), Some(&self.last_move));
            }
        }
        self
    }
}

pub fn judge(case: &Case, tally: &mut Tally) {
    for key in ["cause", "story", "countertrace", "countertrace_folded"] {
        assert!(case.json[key].is_null(), "{key}");
    }
    for key in ["core", "core_inputs", "core_rules", "repairs", "tree"] {
        assert!(list(&case.json[key]).is_empty(), "{key}");
    }
    let (problem, closest, budget) = (&case.problem, &case.json["closest"], Budget::default());
    let objective = &problem.goal.objective;
    if !objective.has_bound() {
        return assert!(closest.is_null());
    }
    let strategy = &Solution::of(problem, &budget).unwrap().strategy(&budget).unwrap().unwrap();
    let play = Play::start(problem);
    let start = Match { strategy, memory: strategy.initial, play, last_move: String::new() };
    let mut moments = Vec::new();
    start.moments(&mut moments);
    if closest.is_null() {
        return assert!(moments.is_empty() || case.omits("the closest call"));
    }
    tally.note("closest calls");
    let end = start.replayed(closest).play;
    let own = (end.accepted_value().unwrap(), end.best().unwrap_or_default());
    let spare = |(value, best): &(Number, Number)| value - objective.required(best).unwrap();
    assert_eq!(number(&closest["value"]), own.0);
    assert_eq!(number(&closest["spare"]), spare(&own));
    let best = if objective.has_rivals() { end.best() } else { None };
    assert_eq!(number_or_null(&closest["best"]), best);
    assert_eq!(case.printed.contains("Adam forces the bound"), spare(&own).is_zero());
    let ratio = number_or_null(&closest["ratio"]);
    if let Some(ratio) = &ratio {
        tally.note("closest calls by ratio");
        assert!(objective.speaks_of_costs() && *ratio == &own.0 / &own.1);
    }
    if !flag(&closest["exact"]) {
        assert!(!case.printed.contains("comes closest"));
        return tally.note("closest calls that are not exact");
    }
    for other in &moments {
        let is_closer = match &ratio {
            Some(ratio) => other.0 < ratio * &other.1,
            None => spare(other) < spare(&own),
        };
        assert!(!is_closer, "a play with {} against {} is closer", other.0, other.1);
    }
}
