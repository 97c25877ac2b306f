//! An input that has beaten some list, kept to test other lists in a microsecond.

use std::cell::Cell;

use super::floors::Floors;
use super::limits::MOST_SAMPLE_CELLS;
use super::list::{List, Situation};
use super::rounds::{Answer, INITIAL, StateIndex};
use super::vocabulary::Vocabulary;
use crate::model::{Budget, LabelId, Stop};

/// What is known of a round whatever Eve does. Slacks are multiplied by `factor`, which takes the
/// growth out, so that her part and a rival's can be added up apart.
struct Round {
    input: LabelId,
    factor: f64,
    /// Each state that a rival can reach, with the least that one who does has added to the slack.
    rivals: Vec<(StateIndex, f64)>,
}

/// An input word, with what Eve must have gained after each of its rounds.
pub struct Sample {
    rounds: Vec<Round>,
    /// For each round and state of Eve's, once it was asked for. Empty without rivals.
    demands: Vec<Cell<Option<f64>>>,
}

/// A round of a list's play on a sample, before its answer.
#[derive(Clone, Copy)]
pub struct Moment {
    pub round: usize,
    pub situation: Situation,
    /// Eve's part of the slack.
    total: f64,
}

impl Sample {
    pub fn new(inputs: &[LabelId], floors: &Floors, budget: &Budget) -> Result<Self, Stop> {
        let states = if floors.has_rivals() { floors.rival_states() } else { 0 };
        if inputs.len() * states.max(1) > MOST_SAMPLE_CELLS {
            return Err(Stop::Size);
        }
        let (mut rounds, mut rivals, mut factor) = (Vec::new(), vec![(INITIAL, 0.0)], 1.0);
        for &input in inputs {
            factor /= floors.rounds.growth;
            let mut next: Vec<(StateIndex, f64)> = Vec::new();
            for &(rival, total) in &rivals {
                let answers = floors.rival_answers(rival, input).iter();
                next.extend(answers.map(|answer| (answer.to, total + factor * answer.rival_gain)));
            }
            budget.charge(4 + 2 * next.len())?;
            next.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            next.dedup_by_key(|(state, _)| *state);
            rivals = next;
            rounds.push(Round { input, factor, rivals: rivals.clone() });
        }
        Ok(Self { rounds, demands: vec![Cell::new(None); inputs.len() * states] })
    }

    pub fn length(&self) -> usize {
        self.rounds.len()
    }

    /// Whether `answer` keeps Eve on or above all floors.
    #[inline]
    pub fn survives(&self, moment: &Moment, answer: &Answer, floors: &Floors) -> bool {
        let Round { factor, rivals, .. } = &self.rounds[moment.round];
        let work_out = || {
            let against = |&(rival, total)| floors.need(answer.to, rival) * factor - total;
            rivals.iter().map(against).fold(f64::NEG_INFINITY, f64::max)
        };
        let demand = match self.demands.get(moment.round * floors.rival_states() + answer.to) {
            Some(known) => {
                let demand = known.get().unwrap_or_else(work_out);
                known.set(Some(demand));
                demand
            }
            None => work_out(),
        };
        moment.total + factor * answer.gain >= demand
    }

    /// The round in which `list` blunders, if it does. `visit` sees each moment up to there.
    #[inline]
    pub fn blunder(
        &self,
        list: &List,
        (floors, vocabulary): (&Floors, &Vocabulary),
        mut visit: impl FnMut(&Moment),
    ) -> Option<usize> {
        let (mut state, mut total) = (INITIAL, floors.start_slack);
        let mut cells = list.memory.initial(&vocabulary.terms);
        for (round, Round { input, factor, .. }) in self.rounds.iter().enumerate() {
            // In a contract, an input that has beaten one list may not be allowed against another.
            let choice = floors.rounds.choice_on(state, *input)?;
            let moment = Moment { round, situation: Situation { choice, cells }, total };
            visit(&moment);
            if let Some((output, next)) = list.answer(&moment.situation, vocabulary, i32::MAX)
                && let Some(answer) = floors.rounds.safe_answer(choice, output)
                && self.survives(&moment, answer, floors)
            {
                (state, cells, total) = (answer.to, next, total + factor * answer.gain);
            } else {
                return Some(round);
            }
        }
        None
    }
}
