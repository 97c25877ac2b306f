//! The freedom that Eve has left once some rules are fixed, where she needs no memory.
//!
//! For a threshold or a rate, the fixed rules take edges out of the game. What each state needs can then only
//! rise, so value iteration goes on from the last needs. If she still wins, she does so without
//! memory, and the list can be finished. For `boolean` every safe answer is right. For `best` an
//! answer is right if it wins against each other answer at once, by induction on the input's length.

use std::collections::VecDeque;

use super::floors::Floors;
use super::induce::Example;
use super::limits::{MOST_EXTRA_NEED, SWEEPS_PER_RULE};
use super::list::{Rule, Situation};
use super::memory::Cells;
use super::rounds::{Answer, ChoiceIndex, INITIAL, Rounds, StateIndex};
use super::vocabulary::Vocabulary;
use crate::model::{Budget, Predecessors, Stop};

/// The game before any rule is fixed.
pub struct Game<'a> {
    rounds: &'a Rounds,
    /// For each choice, the answers that are not wrong in themselves.
    answers: Vec<Vec<Answer>>,
    predecessors: Predecessors,
    start_slack: f64,
    at_critical: f64,
    /// A need above this counts as infinite, which errs against Eve.
    highest_need: f64,
    first_needs: Vec<f64>,
}

impl<'a> Game<'a> {
    /// If the objective has rivals, it must be `best`, and the model no contract.
    pub fn new(floors: &Floors<'a>) -> Self {
        let rounds = floors.rounds;
        let is_right = |choice: ChoiceIndex, own: &Answer| {
            let beats =
                |rival: &Answer| own.gain + rival.rival_gain >= floors.need(own.to, rival.to);
            !floors.has_rivals() || rounds.choices[choice].answers.iter().all(beats)
        };
        let right = |choice| rounds.safe_answers(choice).filter(move |own| is_right(choice, own));
        let answers: Vec<Vec<_>> =
            (0..rounds.choices.len()).map(|choice| right(choice).copied().collect()).collect();
        let arcs = rounds.choices.iter().zip(&answers).flat_map(|(choice, answers)| {
            answers.iter().map(|answer| (choice.state as u32, answer.to as u32))
        });
        let predecessors = Predecessors::new(rounds.states.len(), arcs);
        let (at_critical, first_needs): (_, Vec<_>) = if floors.has_rivals() {
            (f64::NEG_INFINITY, vec![f64::NEG_INFINITY; rounds.states.len()])
        } else {
            let states = 0..rounds.states.len();
            (floors.at_critical, states.map(|state| floors.need(state, INITIAL)).collect())
        };
        let finite = first_needs.iter().copied().filter(|need| need.is_finite());
        let start_slack = floors.start_slack;
        let highest_need =
            finite.fold(start_slack.max(0.0), f64::max) + MOST_EXTRA_NEED * rounds.heaviest;
        Self { rounds, answers, predecessors, start_slack, at_critical, highest_need, first_needs }
    }
}

/// Which answers the examples allow, from the boldest guess to the one that is always right.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caution {
    /// Those that the slack at hand pays for, in the states that the most careful play reaches.
    Bold,
    /// Those that raise no need, in the states that the most careful play reaches.
    Steady,
    /// Those that raise no need, in all states.
    Certain,
}

/// The game after some rules, which Eve still wins.
#[derive(Clone)]
pub struct Freedom<'a> {
    game: &'a Game<'a>,
    /// For each choice that a rule has decided, the one answer that is left, or none.
    fixed: Vec<Option<&'a [Answer]>>,
    needs: Vec<f64>,
}

impl<'a> Freedom<'a> {
    pub fn whole(game: &'a Game) -> Self {
        Self { game, fixed: vec![None; game.answers.len()], needs: game.first_needs.clone() }
    }

    fn answers(&self, choice: ChoiceIndex) -> &'a [Answer] {
        self.fixed[choice].unwrap_or(&self.game.answers[choice])
    }

    /// The slack that Eve needs before a round with this answer.
    fn price(&self, answer: &Answer) -> f64 {
        (self.needs[answer.to] - answer.gain) / self.game.rounds.growth
    }

    /// What `state` needs for the rounds that follow it.
    fn need_to_go_on(&self, state: StateIndex) -> f64 {
        let mut need = f64::NEG_INFINITY;
        for choice in self.game.rounds.states[state].choices.clone() {
            let prices = self.answers(choice).iter().map(|answer| self.price(answer));
            need = need.max(prices.fold(f64::INFINITY, f64::min));
        }
        need
    }

    /// The freedom after one more rule. `None` if Eve then loses, or that takes too long to tell.
    pub fn after(
        &self,
        rule: &Rule,
        vocabulary: &Vocabulary,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let (mut next, mut changed) = (self.clone(), Vec::new());
        for (choice, answers) in self.game.answers.iter().enumerate() {
            let situation = Situation { choice, cells: Cells::default() };
            if self.fixed[choice].is_none() && rule.applies(&situation, &vocabulary.terms) {
                let output = rule.reply.output(&situation, vocabulary);
                let answer = answers.iter().find(|answer| Some(answer.output) == output);
                next.fixed[choice] = Some(answer.map_or(&[], std::slice::from_ref));
                changed.push(self.game.rounds.choices[choice].state);
            }
        }
        changed.dedup();
        let mut work = self.fixed.len();
        let is_won = next.settle(changed, &mut work);
        budget.charge(work)?;
        Ok(is_won.then_some(next))
    }

    /// Raises the needs from the `changed` states on. False unless Eve is seen to win.
    fn settle(&mut self, changed: Vec<StateIndex>, work: &mut usize) -> bool {
        let Game { rounds, predecessors, start_slack, at_critical, highest_need, .. } = self.game;
        let mut is_queued = vec![false; rounds.states.len()];
        for &state in &changed {
            is_queued[state] = true;
        }
        let mut queue = VecDeque::from(changed);
        while let Some(state) = queue.pop_front() {
            is_queued[state] = false;
            *work += 1 + rounds.states[state].choices.len();
            let mut need = self.need_to_go_on(state);
            // The empty word holds, or the problem would be unrealizable.
            let is_lost = state == INITIAL && need > start_slack + rounds.tolerance / 2.0;
            if is_lost || *work > SWEEPS_PER_RULE * (self.fixed.len() + self.needs.len()) {
                return false;
            }
            if rounds.states[state].is_critical {
                need = need.max(*at_critical);
            }
            if need > self.needs[state] + rounds.least_change() {
                self.needs[state] = if need > *highest_need { f64::INFINITY } else { need };
                for &earlier in predecessors.of(state as u32) {
                    if !std::mem::replace(&mut is_queued[earlier as usize], true) {
                        queue.push_back(earlier as usize);
                    }
                }
            }
        }
        true
    }

    /// The least slack with which each state is reached if Eve always takes the answer that needs
    /// least. It is infinite where it does not matter.
    pub fn careful_play(&self, budget: &Budget) -> Result<Vec<Option<f64>>, Stop> {
        let Game { rounds, start_slack, .. } = *self.game;
        let mut slacks = vec![None; rounds.states.len()];
        slacks[INITIAL] = Some(start_slack);
        let mut queue = VecDeque::from([(INITIAL, start_slack)]);
        while let Some((state, slack)) = queue.pop_front() {
            if slacks[state] != Some(slack) {
                continue;
            }
            budget.charge(2 * rounds.states[state].choices.len())?;
            for choice in rounds.states[state].choices.clone() {
                let by_price = |a: &&Answer, b: &&Answer| self.price(a).total_cmp(&self.price(b));
                let Some(answer) = self.answers(choice).iter().min_by(by_price) else { continue };
                let next = match self.needs[answer.to] {
                    f64::NEG_INFINITY => f64::INFINITY,
                    need => need.max(slack * rounds.growth + answer.gain),
                };
                if slacks[answer.to].is_none_or(|least| next < least - rounds.tolerance) {
                    slacks[answer.to] = Some(next);
                    queue.push_back((answer.to, next));
                }
            }
        }
        Ok(slacks)
    }

    /// An example for each open choice. Those count that the careful play with these `slacks` meets.
    pub fn examples(&self, slacks: &[Option<f64>], caution: Caution) -> Vec<Example> {
        let (rounds, mut examples) = (self.game.rounds, Vec::new());
        for choice in (0..self.fixed.len()).filter(|&choice| self.fixed[choice].is_none()) {
            let state = rounds.choices[choice].state;
            let answers = self.answers(choice).iter();
            let least = answers.clone().map(|a| self.price(a)).fold(f64::INFINITY, f64::min);
            let affordable = match (caution, slacks[state]) {
                (Caution::Bold | Caution::Steady, None) => continue,
                (Caution::Bold, Some(slack)) => slack,
                (Caution::Steady, Some(_)) | (Caution::Certain, _) => self.needs[state],
            };
            // An infinite price is never paid.
            let affordable = (affordable.max(least) + rounds.least_change()).min(f64::MAX);
            let allowed = answers.filter(|answer| self.price(answer) <= affordable);
            let example = Example {
                situation: Situation { choice, cells: Cells::default() },
                allowed: allowed.map(|answer| (answer.output, 0)).collect(),
                counts: slacks[state].is_some(),
            };
            if !example.allowed.is_empty() && (example.counts || self.needs[state] < f64::INFINITY)
            {
                examples.push(example);
            }
        }
        examples
    }
}
