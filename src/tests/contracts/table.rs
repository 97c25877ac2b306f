//! Random contracts as plain tables, and brute force on them that knows nothing of arenas.

use fastrand::Rng;

use crate::model::{Goal, Number};

pub const INPUTS: [&str; 2] = ["a", "b"];
pub const OUTPUTS: [&str; 2] = ["x", "y"];

/// A rule's weight and next state.
type Rule = Option<(i32, usize)>;

pub struct State {
    pub is_broken: bool,
    pub is_critical: bool,
    pub allows: [bool; 2],
    /// By input and output.
    pub rules: [[Rule; 2]; 2],
}

/// The first state is the initial one.
pub struct Table(pub Vec<State>);

/// A state, and the discounted sum of the weights on the way.
pub type Run = (usize, Number);

/// Eve's run and every run that has kept the contract, after some rounds.
#[derive(Clone)]
pub struct Play {
    pub own: Run,
    rivals: Vec<Run>,
    rounds: usize,
}

impl Table {
    /// With weights from `low` to `high`. In one of three, the input alone tells what is allowed
    /// and critical: a state's parity is then the last input.
    pub fn random(rng: &mut Rng, low: i32, high: i32) -> Self {
        let is_by_input = rng.u8(..3) == 0;
        let count = if is_by_input { 4 } else { rng.usize(2..=4) };
        let mut states: Vec<State> = Vec::new();
        for index in 0..count {
            let mut rule = |input: usize| {
                let to = if is_by_input { 2 * rng.usize(..2) + input } else { rng.usize(..count) };
                (rng.u8(..8) > 0).then(|| (rng.i32(low..=high), to))
            };
            let rules = [0, 1].map(|input| [rule(input), rule(input)]);
            let (is_critical, allows) = match index.checked_sub(2).filter(|_| is_by_input) {
                Some(alike) => (states[alike].is_critical, states[alike].allows),
                None => (rng.u8(..3) > 0, [rng.u8(..4) > 0, rng.u8(..4) > 0]),
            };
            states.push(State {
                is_broken: index > 0 && rng.u8(..8) == 0,
                is_critical,
                allows,
                rules,
            });
        }
        Self(states)
    }

    pub fn text(&self) -> String {
        let (mut assume, mut always, mut rules) = (Vec::new(), Vec::new(), String::new());
        let mut critical = "false".to_owned();
        for (s, state) in self.0.iter().enumerate() {
            always.extend(state.is_broken.then(|| format!("s != {s}")));
            critical.extend(state.is_critical.then(|| format!(" | s = {s}")));
            for (i, input) in INPUTS.iter().enumerate() {
                assume.extend((!state.allows[i]).then(|| format!("s = {s} => input != {input}")));
                for (output, rule) in OUTPUTS.iter().zip(state.rules[i]) {
                    let Some((weight, to)) = rule else { continue };
                    rules += &format!(
                        "{{ input = '{input}', output = '{output}', when = 's = {s}', weight = {weight}, then = 's = {to}' }},\n"
                    );
                }
            }
        }
        format!(
            "inputs = {INPUTS:?}\noutputs = {OUTPUTS:?}\nvariables = {{ s = '0..{}' }}\nassume = {assume:?}\n\
             always = {always:?}\ncritical = '{critical}'\nrules = [\n{rules}]\n",
            self.0.len() - 1
        )
    }

    pub fn start() -> Play {
        Play { own: (0, Number::ZERO), rivals: vec![(0, Number::ZERO)], rounds: 0 }
    }

    pub fn allowed(&self, state: usize) -> impl Iterator<Item = usize> {
        (0..INPUTS.len()).filter(move |&input| self.0[state].allows[input])
    }

    /// The rule of a round that keeps the assumptions and the guarantees.
    fn kept(&self, state: usize, input: usize, output: usize) -> Rule {
        let state = &self.0[state];
        state.rules[input][output].filter(|&(_, to)| state.allows[input] && !self.0[to].is_broken)
    }

    /// `None` if Eve has lost by this round.
    pub fn after(&self, goal: &Goal, play: &Play, input: usize, output: usize) -> Option<Play> {
        let rounds = play.rounds + 1;
        let factor = goal.measure.discount().map_or(Number::ONE, |it| it.pow(rounds as isize));
        let extend = |(state, total): &Run, output| {
            let (weight, to) = self.kept(*state, input, output)?;
            Some((to, total + Number::from(weight) * &factor))
        };
        let rivals = play.rivals.iter().flat_map(|run| [extend(run, 0), extend(run, 1)]);
        let mut rivals: Vec<_> = rivals.flatten().collect();
        rivals.sort();
        rivals.dedup();
        let next = Play { own: extend(&play.own, output)?, rivals, rounds };
        self.holds(goal, &next).then_some(next)
    }

    pub fn holds(&self, goal: &Goal, play: &Play) -> bool {
        let judged = |(state, total): &Run| {
            self.0[*state].is_critical.then(|| goal.measure.value(total, play.rounds))
        };
        let Some(value) = judged(&play.own) else { return true };
        goal.objective.accepts(&value, &play.rivals.iter().filter_map(judged).max().unwrap())
    }

    /// Whether Adam makes Eve lose within so many more rounds.
    pub fn adam_wins_within(&self, goal: &Goal, play: &Play, rounds: usize) -> bool {
        let loses = |input, output| {
            let next = self.after(goal, play, input, output);
            next.is_none_or(|next| self.adam_wins_within(goal, &next, rounds - 1))
        };
        rounds > 0 && self.allowed(play.own.0).any(|input| loses(input, 0) && loses(input, 1))
    }

    /// For each strategy without memory that keeps the guarantees: the rounds that it allows from
    /// each state that it reaches, as an input, an output, a weight and a target.
    pub fn safe_strategies(&self) -> impl Iterator<Item = Vec<Vec<(usize, usize, i32, usize)>>> {
        (0..1 << (2 * self.0.len())).filter_map(|bits: usize| {
            let (mut rounds, mut reached) = (vec![Vec::new(); self.0.len()], vec![0]);
            let mut next = 0;
            while let Some(&state) = reached.get(next) {
                next += 1;
                for input in self.allowed(state) {
                    let output = bits >> (2 * state + input) & 1;
                    let (weight, to) = self.kept(state, input, output)?;
                    rounds[state].push((input, output, weight, to));
                    reached.extend((!reached.contains(&to)).then_some(to));
                }
            }
            Some(rounds)
        })
    }
}
