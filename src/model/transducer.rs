//! Eve's strategies: deterministic transducers over named letters.

use super::{IdVec, LabelId, Names, Pace, Policy, Predecessors, StateId, Unlimited, partition};

/// An answer to one input, seen from its state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub input: LabelId,
    pub output: LabelId,
    pub to: StateId,
}

/// Which inputs a transducer vouches for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Acceptance {
    /// Those that end in a final state. They must be exactly the domain.
    Final(IdVec<StateId, bool>),
    /// A Mealy machine runs for ever and claims nothing about the domain.
    Mealy,
}

/// In a game, an input is what Eve sees at her turn (a vertex or an observation) and an output
/// is her move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transducer {
    pub name: Option<String>,
    pub states: Names<StateId>,
    pub letters: Names<LabelId>,
    pub initial: StateId,
    pub acceptance: Acceptance,
    /// The transitions of each state have distinct inputs and are sorted by them.
    pub transitions: IdVec<StateId, Vec<Transition>>,
    /// Further answers that a Mealy machine for words leaves open, sorted by state and input.
    /// Each stands beside a transition. A verdict covers them all, and a play takes the transition.
    pub alternatives: Vec<(StateId, Transition)>,
    /// The rules behind the transitions, if it was compiled from a policy.
    pub policy: Option<Policy>,
    /// What is odd about the file that it was read from, without being wrong.
    pub warnings: Vec<String>,
}

impl Transducer {
    /// One that starts in its first state, and has no name, alternatives, policy or warnings.
    pub fn new(
        states: Names<StateId>,
        letters: Names<LabelId>,
        acceptance: Acceptance,
        transitions: IdVec<StateId, Vec<Transition>>,
    ) -> Self {
        Self {
            name: None,
            states,
            letters,
            initial: StateId(0),
            acceptance,
            transitions,
            alternatives: Vec::new(),
            policy: None,
            warnings: Vec::new(),
        }
    }

    /// The answer to `input` in `state`, if there is one.
    pub fn step(&self, state: StateId, input: LabelId) -> Option<Transition> {
        let transitions = &self.transitions[state];
        let found = transitions.binary_search_by_key(&input, |transition| transition.input);
        found.ok().map(|index| transitions[index])
    }

    /// Every answer to `input` that `state` allows: its transition, and then the alternatives.
    pub fn answers(&self, state: StateId, input: LabelId) -> impl Iterator<Item = Transition> {
        let key = |(from, step): &(StateId, Transition)| (*from, step.input);
        let first = self.alternatives.partition_point(|other| key(other) < (state, input));
        let others = self.alternatives[first..].iter();
        let others = others.take_while(move |other| key(other) == (state, input));
        self.step(state, input).into_iter().chain(others.map(|&(_, step)| step))
    }

    pub fn is_final(&self, state: StateId) -> bool {
        matches!(&self.acceptance, Acceptance::Final(finals) if finals[state])
    }

    /// Every transition with its source.
    pub fn all_transitions(&self) -> impl Iterator<Item = (StateId, &Transition)> + Clone {
        let of = |from: StateId| self.transitions[from].iter().map(move |step| (from, step));
        self.states.ids().flat_map(of)
    }

    /// The smallest transducer with the same outputs and acceptance, with its states named `s0`,
    /// `s1` and so on in breadth-first order.
    pub fn minimised<P: Pace>(&self, pace: &P) -> Result<Self, P::Stop> {
        let arcs = self.all_transitions().map(|(from, step)| (from.0, step.to.0));
        let predecessors = Predecessors::within(self.states.len(), arcs, pace)?;
        let signature = |node, classes: &[u32]| {
            let state = StateId::new(node);
            let steps = self.transitions[state].iter();
            let steps = steps.map(|step| (step.input, step.output, classes[step.to.index()]));
            (self.is_final(state), steps.collect::<Vec<_>>())
        };
        let classes = partition::coarsest(self.states.len(), &predecessors, signature, pace)?;
        let mut renamed = vec![None; classes.len()];
        let mut kept: IdVec<StateId, StateId> = IdVec::default();
        renamed[classes[self.initial.index()] as usize] = Some(kept.push(self.initial));
        let mut transitions = IdVec::default();
        let mut states = Names::default();
        while let Some(&state) = kept.get(transitions.len()) {
            pace.check_at(transitions.len())?;
            let steps = self.transitions[state].iter().map(|&step| {
                let class = classes[step.to.index()] as usize;
                Transition { to: *renamed[class].get_or_insert_with(|| kept.push(step.to)), ..step }
            });
            let id: StateId = transitions.push(steps.collect());
            states.push(format_args!("s{}", id.0));
        }
        let acceptance = match &self.acceptance {
            Acceptance::Final(finals) => {
                Acceptance::Final(kept.iter().map(|&s| finals[s]).collect())
            }
            Acceptance::Mealy => Acceptance::Mealy,
        };
        let (name, letters) = (self.name.clone(), self.letters.clone());
        Ok(Self { name, ..Self::new(states, letters, acceptance, transitions) })
    }

    /// The total Mealy machine for the infinite-word safety problem. Once the input can no longer
    /// reach the domain any output will do, so it answers `filler` from a sink.
    #[must_use]
    pub fn to_mealy(&self, inputs: &[LabelId], filler: LabelId) -> Self {
        let mut machine = Self { acceptance: Acceptance::Mealy, ..self.clone() };
        let sink = machine.states.push("sink");
        machine.transitions.push(Vec::new());
        for state in machine.states.ids() {
            let missing = |input| Transition { input, output: filler, to: sink };
            let step = |&input| machine.step(state, input).unwrap_or_else(|| missing(input));
            let mut total: Vec<_> = inputs.iter().map(step).collect();
            total.sort_by_key(|transition| transition.input);
            machine.transitions[state] = total;
        }
        let Ok(minimal) = machine.minimised(&Unlimited);
        minimal
    }
}
