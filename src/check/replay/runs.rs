//! All runs on one input, round by round.
//!
//! Two runs that reach the same state go on alike, and a higher total is never worse under any
//! measure. So only the best run to each state is kept.

use num_bigint::BigInt;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::arithmetic::{Arithmetic, Span};
use super::work;
use crate::check::limits::MOST_REMEMBERED_OUTPUTS;
use crate::model::{Budget, LabelId, Model, Player, Stop, VertexId};

/// The best run to one state.
#[derive(Clone)]
pub struct Run {
    pub at: VertexId,
    pub total: BigInt,
    /// Its last output among those that the [`Reader`] remembers.
    last_output: Option<u32>,
}

impl Run {
    /// A run whose outputs are not known.
    pub fn new(at: VertexId, total: BigInt) -> Self {
        Self { at, total, last_output: None }
    }
}

/// Keeps the best run to each state, and the first of equal ones.
pub fn keep_best(runs: &mut Vec<Run>) {
    runs.sort_by(|left, right| left.at.cmp(&right.at).then_with(|| right.total.cmp(&left.total)));
    runs.dedup_by_key(|run| run.at);
}

/// Some runs over the same steps.
#[derive(Clone)]
pub struct Runs {
    pub runs: Vec<Run>,
    pub span: Span,
}

impl Runs {
    /// The run of no steps from `state`.
    pub fn at(state: VertexId) -> Self {
        Self { runs: vec![Run::new(state, BigInt::zero())], span: Span::empty() }
    }

    /// The accepted run with the highest total.
    pub fn best_accepted(&self, model: &Model) -> Option<&Run> {
        let accepted = self.runs.iter().filter(|run| model.arena.is_critical(run.at));
        accepted.reduce(|best, run| if run.total > best.total { run } else { best })
    }
}

/// Extends runs by the letters of an input.
pub struct Reader<'a> {
    pub model: &'a Model,
    pub arithmetic: &'a Arithmetic,
    labels: FxHashMap<&'a str, LabelId>,
    /// If outputs are remembered: each with the one before it in its run.
    outputs: Option<Vec<(Option<u32>, LabelId)>>,
}

impl<'a> Reader<'a> {
    pub fn new(model: &'a Model, arithmetic: &'a Arithmetic) -> Self {
        Self { model, arithmetic, labels: model.labels.lookup(), outputs: None }
    }

    /// A reader that can tell the outputs of a run.
    pub fn remembering(model: &'a Model, arithmetic: &'a Arithmetic) -> Self {
        Self { outputs: Some(Vec::new()), ..Self::new(model, arithmetic) }
    }

    /// Whether each of `runs` has an edge for `input`.
    pub fn is_allowed_in_all(&self, runs: &Runs, input: &str) -> bool {
        let edge = |run: &Run| self.model.arena.edge_on(run.at, *self.labels.get(input)?);
        runs.runs.iter().all(|run| edge(run).is_some())
    }

    /// Extends `runs` by `input` and by every output.
    pub fn read(&mut self, runs: &mut Runs, input: &str, budget: &Budget) -> Result<(), Stop> {
        let input = self.labels.get(input).copied();
        self.extend(runs, Player::Adam, input, budget)?;
        self.extend(runs, Player::Eve, input, budget)
    }

    /// One move: Adam's is `input`, which is `None` if the model does not know it. Eve's is any.
    fn extend(
        &mut self,
        runs: &mut Runs,
        mover: Player,
        input: Option<LabelId>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let arena = &self.model.arena;
        let is_step = self.model.kind.is_timed(mover);
        if is_step {
            self.arithmetic.lengthen(&mut runs.span);
        }
        // Adam's move takes at most one edge from each state.
        let choices = |run: &Run| if mover == Player::Eve { arena.edges(run.at).len() } else { 1 };
        let count: usize = runs.runs.iter().map(choices).sum();
        work::additions(count.max(1), runs.span.bits(), budget)?;
        work::check_memory(count, runs.span.bits(), budget)?;
        let mut extended = Vec::with_capacity(count);
        for run in &runs.runs {
            let on_input;
            let edges = match mover {
                Player::Adam => {
                    let edge = input.and_then(|input| arena.edge_on(run.at, input));
                    on_input = edge.map(|edge| arena.edge(edge));
                    on_input.as_slice()
                }
                Player::Eve => arena.edges(run.at),
            };
            for edge in edges {
                let total = if is_step {
                    self.arithmetic.step(&run.total, edge.weight, &runs.span)
                } else {
                    run.total.clone()
                };
                let last_output = match mover {
                    Player::Adam => run.last_output,
                    Player::Eve => self.remember(run.last_output, edge.label)?,
                };
                extended.push(Run { at: edge.to, total, last_output });
            }
        }
        keep_best(&mut extended);
        runs.runs = extended;
        Ok(())
    }

    fn remember(&mut self, earlier: Option<u32>, output: LabelId) -> Result<Option<u32>, Stop> {
        let Some(outputs) = &mut self.outputs else { return Ok(None) };
        if outputs.len() == MOST_REMEMBERED_OUTPUTS {
            return Err(Stop::Size);
        }
        outputs.push((earlier, output));
        Ok(Some(outputs.len() as u32 - 1))
    }

    /// The outputs of `run`, if this reader remembers them.
    pub fn outputs_of(&self, run: &Run) -> Option<Vec<String>> {
        let remembered = self.outputs.as_ref()?;
        let mut outputs = Vec::new();
        let mut last = run.last_output;
        while let Some(index) = last {
            let (earlier, output) = remembered[index as usize];
            outputs.push(self.model.labels[output].to_owned());
            last = earlier;
        }
        outputs.reverse();
        Some(outputs)
    }
}
