//! Chooses Adam's inputs against a program, until it loses a play or the effort is spent.
//!
//! Random inputs rarely reach a corner. So the first plays learn where the program's answers lead,
//! and walk to the nearest state with an input that was not tried there. Later ones look for what
//! the model's state does not show. In all of them, a loop that costs Eve something is repeated.

use std::collections::{BTreeSet, VecDeque};

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::program::Program;
use super::trial::{Judge, Trial};
use crate::model::{Budget, Extended, LabelId, RuleId, VertexId};

/// A play has at most this many rounds, apart from the laps of a loop and Adam's attack.
const PLAY_ROUNDS: usize = 5000;
/// While inputs are untried, one play in eight is in another manner, and has only this many.
const ASIDE_ROUNDS: usize = 300;
/// Starting a program counts as this many rounds, since it takes about as long.
const ROUNDS_PER_START: usize = 400;
/// Once every input is tried everywhere, this share of the effort is still spent.
const SHARE_AFTERWARDS: usize = 10;
/// A hostile Adam compares so many inputs.
const INPUTS_COMPARED: usize = 8;

/// How Adam plays one play.
#[derive(Clone, Copy)]
enum Manner {
    /// Towards an input that was not tried in its state.
    Searching,
    Random,
    /// He seldom changes his input, which drives counters to their ends.
    Stubborn,
    /// Mostly the input that leaves Eve the least to spare.
    Hostile,
}

/// What the plays have met.
#[derive(Default)]
pub struct Coverage {
    pub plays: usize,
    pub rounds: usize,
    pub rules: BTreeSet<RuleId>,
    states: FxHashMap<VertexId, Visit>,
    /// The last play that was not lost.
    pub last: Option<Trial>,
}

#[derive(Default)]
struct Visit {
    /// The most urgent is last.
    untried: Vec<LabelId>,
    /// Where each other input has led the last time.
    next: FxHashMap<LabelId, VertexId>,
}

impl Coverage {
    pub fn states(&self) -> impl ExactSizeIterator<Item = VertexId> + Clone {
        self.states.keys().copied()
    }

    /// How many inputs were not tried in the states that were reached.
    pub fn untried(&self) -> usize {
        self.states.values().map(|visit| visit.untried.len()).sum()
    }

    /// The states and inputs of a shortest way from `start` to a state that is `wanted`, last first.
    pub(super) fn way(
        &self,
        start: VertexId,
        wanted: impl Fn(VertexId) -> bool,
    ) -> Option<Vec<(VertexId, LabelId)>> {
        let (mut came_by, mut queue) =
            (FxHashMap::from_iter([(start, None)]), VecDeque::from([start]));
        while let Some(state) = queue.pop_front() {
            if wanted(state) {
                return Some(
                    std::iter::successors(came_by[&state], |(from, _)| came_by[from]).collect(),
                );
            }
            for (&input, &to) in self.states.get(&state).into_iter().flat_map(|visit| &visit.next) {
                came_by.entry(to).or_insert_with(|| {
                    queue.push_back(to);
                    Some((state, input))
                });
            }
        }
        None
    }

    fn way_to_untried(&self, start: VertexId) -> Option<Vec<(VertexId, LabelId)>> {
        self.way(start, |state| self.states.get(&state).is_none_or(|it| !it.untried.is_empty()))
    }
}

struct Explorer<'a, 'b> {
    judge: &'a mut Judge<'b>,
    program: &'a mut Program,
    coverage: Coverage,
    rng: Rng,
    budget: &'a Budget,
}

/// The first play that `program` loses within about `rounds` rounds, and before `budget` ends.
pub fn explore(
    judge: &mut Judge,
    program: &mut Program,
    rounds: usize,
    seed: u64,
    budget: &Budget,
) -> (Option<Trial>, Coverage) {
    let initial = judge.referee.model().initial;
    let mut explorer = Explorer {
        judge,
        program,
        coverage: Coverage::default(),
        rng: Rng::with_seed(seed),
        budget,
    };
    let (mut manners, mut spent_afterwards) =
        ([Manner::Hostile, Manner::Stubborn, Manner::Random].into_iter().cycle(), 0);
    loop {
        let Coverage { plays, rounds: played, .. } = explorer.coverage;
        let has_untried = explorer.coverage.way_to_untried(initial).is_some();
        let manner = if has_untried && plays % 8 != 7 {
            Manner::Searching
        } else {
            manners.next().unwrap_or(Manner::Random)
        };
        let is_aside = has_untried && !matches!(manner, Manner::Searching);
        let length = if is_aside { ASIDE_ROUNDS } else { PLAY_ROUNDS };
        let trial = explorer.play(manner, length.min(rounds.saturating_sub(played)));
        if trial.is_lost {
            return (Some(trial), explorer.coverage);
        }
        spent_afterwards += if has_untried { 0 } else { trial.rounds() + ROUNDS_PER_START };
        let spent = explorer.coverage.rounds + plays * ROUNDS_PER_START;
        explorer.coverage.last = Some(trial);
        if spent >= rounds
            || spent_afterwards >= rounds / SHARE_AFTERWARDS
            || budget.check().is_err()
        {
            return (None, explorer.coverage);
        }
    }
}

impl Explorer<'_, '_> {
    fn play(&mut self, manner: Manner, rounds: usize) -> Trial {
        self.program.reset();
        self.coverage.plays += 1;
        let (mut trial, longest) = (self.judge.start(), self.judge.longest_play());
        // For each state: after how many rounds the play was last there, and what Eve had to spare.
        let (mut passed, mut way) = (FxHashMap::<_, (usize, Extended)>::default(), Vec::new());
        while self.goes_on(&trial) && trial.rounds() < rounds.min(longest) {
            let Some(at) = trial.position.at() else { break };
            self.visit(&trial, at);
            let margin = self.judge.solution.margin(&trial.position);
            if let Some((then, earlier)) = passed.insert(at, (trial.rounds(), margin.clone()))
                && margin < earlier
            {
                self.repeat(&mut trial, then, margin);
                passed.clear();
                continue;
            }
            let Some(input) = self.choose(manner, &trial, &mut way) else { break };
            self.round(&mut trial, input);
        }
        let most = trial.rounds() + longest;
        self.judge.finish(&mut trial, most, |input| self.program.answer(input));
        trial
    }

    fn goes_on(&self, trial: &Trial) -> bool {
        !trial.is_lost && !self.judge.is_over(trial) && self.budget.check().is_ok()
    }

    /// Repeats the inputs after the round `then` for as long as each lap lowers Eve's `margin`.
    fn repeat(&mut self, trial: &mut Trial, then: usize, mut margin: Extended) {
        let lap: Vec<_> = trial.moves[2 * then..].iter().copied().step_by(2).collect();
        while trial.rounds() < self.judge.longest_play() {
            for &input in &lap {
                if !self.goes_on(trial) || !self.judge.inputs(&trial.position).contains(&input) {
                    return;
                }
                self.round(trial, input);
            }
            let before =
                std::mem::replace(&mut margin, self.judge.solution.margin(&trial.position));
            if margin >= before {
                return;
            }
        }
    }

    /// Lists the inputs of a state that is new. Those come first that have a rule which has not
    /// fired yet, and then those that leave Eve the fewest safe answers.
    fn visit(&mut self, trial: &Trial, at: VertexId) {
        if self.coverage.states.contains_key(&at) {
            return;
        }
        let (model, safe) = (self.judge.referee.model(), self.judge.solution.safe_edges());
        let mut untried = self.judge.inputs(&trial.position);
        self.rng.shuffle(&mut untried);
        untried.sort_by_cached_key(|&input| {
            let asked = model.arena.edge_on(at, input).map(|edge| model.arena.edge(edge).to);
            let answers = || asked.into_iter().flat_map(|asked| model.arena.edge_ids(asked));
            let mut rules = answers().filter_map(|edge| model.rules.as_ref()?.id_of(edge));
            let safe_answers = answers().filter(|&edge| safe.is_none_or(|safe| safe[edge])).count();
            (
                rules.any(|rule| !self.coverage.rules.contains(&rule)),
                std::cmp::Reverse(safe_answers),
            )
        });
        self.coverage.states.insert(at, Visit { untried, ..Visit::default() });
    }

    fn choose(
        &mut self,
        manner: Manner,
        trial: &Trial,
        way: &mut Vec<(VertexId, LabelId)>,
    ) -> Option<LabelId> {
        let (at, position) = (trial.position.at()?, &trial.position);
        if let Manner::Searching = manner {
            if let Some(&input) = self.coverage.states[&at].untried.last() {
                return Some(input);
            }
            if way.last().is_none_or(|&(state, _)| state != at) {
                *way = self.coverage.way_to_untried(at)?;
            }
            return way.pop().map(|(_, input)| input);
        }
        let inputs = self.judge.inputs(position);
        let last = trial.moves.iter().rev().nth(1).copied().filter(|last| inputs.contains(last));
        match manner {
            Manner::Stubborn if last.is_some() && self.rng.u8(..32) > 0 => last,
            Manner::Hostile if self.rng.u8(..8) > 0 => {
                let mut some = self.rng.choose_multiple(inputs, INPUTS_COMPARED);
                self.rng.shuffle(&mut some);
                let spare = |&input: &LabelId| {
                    self.judge.solution.margin(&self.judge.referee.after(position, input))
                };
                some.into_iter().min_by_key(spare)
            }
            _ => self.rng.choice(inputs),
        }
    }

    fn round(&mut self, trial: &mut Trial, input: LabelId) {
        let Some(from) = trial.position.at() else { return };
        self.visit(trial, from);
        self.judge.ask(trial, input, self.program);
        self.coverage.rounds += 1;
        let (model, visit) =
            (self.judge.referee.model(), self.coverage.states.entry(from).or_default());
        visit.untried.retain(|&other| other != input);
        let Some(to) = trial.position.at().filter(|_| !trial.is_lost) else { return };
        visit.next.insert(input, to);
        let asked = model.arena.edge_on(from, input).map(|edge| model.arena.edge(edge).to);
        let answer =
            asked.zip(trial.moves.last()).and_then(|(at, &it)| model.arena.edge_on(at, it));
        self.coverage.rules.extend(answer.and_then(|edge| model.rules.as_ref()?.id_of(edge)));
        self.visit(trial, to);
    }
}
