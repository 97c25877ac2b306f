//! Seeded controllers for contracts that are plain tables, judged by trying every play.

use fastrand::Rng;

use crate::model::{
    Acceptance, Goal, IdVec, LabelId, Names, Number, StateId, Transducer, Transition,
};
use crate::tests::contracts::table::{INPUTS, OUTPUTS, State, Table};

/// A run that has had a rule for each round.
#[derive(Clone, Default)]
pub struct Run {
    pub state: usize,
    pub weights: Vec<i32>,
}

impl Run {
    pub fn value(&self, goal: &Goal) -> Number {
        let discount = goal.measure.discount().cloned().unwrap_or(Number::ONE);
        let term = |(&weight, step): (&i32, isize)| Number::from(weight) * discount.pow(step);
        let total = self.weights.iter().zip(1..).map(term).fold(Number::ZERO, |sum, it| sum + it);
        goal.measure.value(&total, self.weights.len())
    }
}

/// For each state of a controller and each input: its output and its next state.
pub struct Controller(Vec<[Option<(usize, usize)>; 2]>);

impl Table {
    /// One that knows the state, has a bit of memory beside it, and seldom blunders.
    pub fn controller(&self, rng: &mut Rng) -> Controller {
        let mut answer = |state: &State, input: usize| {
            let keeps = |&output: &usize| {
                state.rules[input][output].is_some_and(|(_, to)| !self.0[to].is_broken)
            };
            let first = rng.usize(..2);
            let careful = [first, 1 - first].into_iter().find(keeps).filter(|_| rng.u8(0..12) > 0);
            let output = careful.unwrap_or(first);
            let to = state.rules[input][output].map_or(0, |(_, to)| to);
            (rng.u8(0..40) > 0).then(|| (output, 2 * to + rng.usize(..2)))
        };
        let twice = self.0.iter().flat_map(|state| [state, state]);
        Controller(twice.map(|state| [0, 1].map(|input| answer(state, input))).collect())
    }

    pub fn is_critical(&self, state: usize) -> bool {
        self.0[state].is_critical && !self.0[state].is_broken
    }

    pub fn allows(&self, run: &Run, input: usize) -> bool {
        self.0[run.state].allows[input] && !self.0[run.state].is_broken
    }

    pub fn run_after(&self, run: &Run, input: usize, output: usize) -> Option<Run> {
        let (weight, state) = self.0[run.state].rules[input][output]?;
        Some(Run { state, weights: [&run.weights[..], &[weight]].concat() })
    }

    /// The runs on `inputs` that keep the assumptions, and until the last round the guarantees.
    fn runs(&self, inputs: &[usize]) -> Vec<Run> {
        inputs.iter().fold(vec![Run::default()], |runs, &input| {
            let allowed = runs.iter().filter(|run| self.allows(run, input));
            allowed
                .flat_map(|run| [0, 1].map(|it| self.run_after(run, input, it)))
                .flatten()
                .collect()
        })
    }

    pub fn best(&self, goal: &Goal, inputs: &[usize]) -> Option<Number> {
        let critical = self.runs(inputs).into_iter().filter(|run| self.is_critical(run.state));
        critical.map(|run| run.value(goal)).max()
    }

    /// Whether `run`, which has read `inputs`, fails at this moment.
    pub fn fails(&self, goal: &Goal, run: &Run, inputs: &[usize]) -> bool {
        let is_enough =
            || goal.objective.accepts(&run.value(goal), &self.best(goal, inputs).unwrap());
        self.0[run.state].is_broken || (self.is_critical(run.state) && !is_enough())
    }

    /// Whether all of `inputs` are allowed against `controller`, and it fails at their end.
    pub fn defeats(&self, goal: &Goal, controller: &Controller, inputs: &[usize]) -> bool {
        let mut place = Some((Run::default(), 0));
        for &input in inputs {
            match &place {
                Some((run, memory)) if self.allows(run, input) => {
                    place = self.round(controller, run, *memory, input);
                }
                Some(_) | None => return false,
            }
        }
        place.is_none_or(|(run, _)| self.fails(goal, &run, inputs))
    }

    /// `None` if the controller has no answer, or the contract no rule for it.
    fn round(
        &self,
        controller: &Controller,
        run: &Run,
        memory: usize,
        input: usize,
    ) -> Option<(Run, usize)> {
        let (output, memory) = controller.0[memory][input]?;
        Some((self.run_after(run, input, output)?, memory))
    }

    /// Whether each run that extends `run` keeps the assumptions on `inputs` until it fails, and fails.
    pub fn is_fatal(&self, goal: &Goal, run: &Run, inputs: &[usize]) -> bool {
        let (read, rest) = inputs.split_at(run.weights.len());
        let is_fatal_after = |input, output| {
            self.run_after(run, input, output).is_none_or(|next| self.is_fatal(goal, &next, inputs))
        };
        self.fails(goal, run, read)
            || rest.first().is_some_and(|&input| {
                self.allows(run, input) && is_fatal_after(input, 0) && is_fatal_after(input, 1)
            })
    }

    /// Each play of a controller that never fails, up to the first time that it repeats a state:
    /// its run, and the controller's states from the start on.
    pub fn simple_plays(&self, controller: &Controller) -> Vec<(Run, Vec<usize>)> {
        let (mut plays, mut done) = (vec![(Run::default(), vec![0])], 0);
        while let Some((run, states)) = plays.get(done).cloned() {
            done += 1;
            let (&memory, earlier) = states.split_last().unwrap();
            for input in (0..2).filter(|&it| self.allows(&run, it) && !earlier.contains(&memory)) {
                let (next, memory) = self.round(controller, &run, memory, input).unwrap();
                plays.push((next, [&states[..], &[memory]].concat()));
            }
        }
        plays
    }

    /// Whether some play of `controller` leads from its state `memory` to a critical moment.
    pub fn is_judged_after(&self, controller: &Controller, memory: usize) -> bool {
        let mut reached = vec![memory];
        for _ in 0..controller.0.len() {
            let successors = |&from: &usize| {
                let allowed = (0..2).filter(move |&input| self.0[from / 2].allows[input]);
                allowed.map(move |input| controller.0[from][input].unwrap().1)
            };
            reached.extend(reached.iter().flat_map(successors).collect::<Vec<_>>());
            reached.sort_unstable();
            reached.dedup();
        }
        reached.iter().any(|&memory| self.is_critical(memory / 2))
    }
}

impl Controller {
    /// Its letters are in another order than the contract's, and its final states are random.
    pub fn transducer(&self, rng: &mut Rng) -> Transducer {
        let (mut states, mut letters) = (Names::<StateId>::default(), Names::<LabelId>::default());
        let outputs = OUTPUTS.map(|name| letters.push(name));
        let inputs = INPUTS.map(|name| letters.push(name));
        let mut transitions = IdVec::default();
        for (index, answers) in self.0.iter().enumerate() {
            states.push(index);
            let step = |(input, answer): (LabelId, &Option<(usize, usize)>)| {
                answer.map(|(output, to)| Transition {
                    input,
                    output: outputs[output],
                    to: StateId::new(to),
                })
            };
            transitions.push(inputs.into_iter().zip(answers).filter_map(step).collect());
        }
        let finals = self.0.iter().map(|_| rng.bool()).collect();
        Transducer::new(states, letters, Acceptance::Final(finals), transitions)
    }
}
