//! The game on pairs of a state of Eve's run and a work function.
//!
//! At Adam's vertex the function is that of the input so far. His edge moves both her run and the
//! function, and carries the change of the base. Her edge then moves her run alone.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::answers::{Answer, Answers};
use super::functions::Functions;
use super::leads::Leads;
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, FunctionId, IdVec, LabelId, Number, Player, SlackRule,
    Stake, Stop, Vertex, VertexId, WeightId,
};
use crate::referee::Referee;
use crate::solve::Threshold;
use crate::solve::parametric::Line;
use crate::synth::limits::{BYTES_PER_PAIR_EDGE, PLACES_BETWEEN_CHECKS, WORK_PER_WORK_EDGE};
use crate::synth::reduce::pairs::{FATAL, FATAL_VERTEX, PairIndex, START, stake};

/// Up to here, pairs of a state and a work function are looked up in a matrix: 256 MB.
const MOST_DENSE_PLACES: usize = 1 << 26;
/// With more states than this, most functions meet only a few of them, so a matrix would be mostly empty.
const MOST_DENSE_PLACE_STATES: usize = 2048;

/// What an edge adds to Eve's total and to the *base*: the total from which a work function counts.
#[derive(Clone, Debug)]
pub struct Term {
    pub own: Number,
    pub rival: Number,
    /// Whether the edge counts as a step for `avg` and `dsum`.
    pub is_step: bool,
}

impl Term {
    /// Its gain as a linear function of the bound, from the slack rules for the bounds 1 and 2.
    pub fn line(&self, rules: &[SlackRule; 2]) -> Line {
        Line::through(rules.each_ref().map(|rule| self.gain(rule)))
    }

    /// What it adds to the slack.
    pub fn gain(&self, rule: &SlackRule) -> Number {
        let gain = rule.gain(&self.own, &self.rival);
        if self.is_step { gain } else { gain - &rule.drift }
    }
}

/// The game for all bounds at once. It starts like a pair game: with [`FATAL`], [`START`] and the
/// initial pair. The base is 0 at the start.
pub struct WorkGame {
    /// Its weights stand for the `terms`, and are not filled in.
    pub arena: Arena,
    pub terms: IdVec<WeightId, Term>,
    pub places: Places,
}

/// The vertex of each pair of a function and a state.
pub type Places = PairIndex<FunctionId>;

impl WorkGame {
    pub fn build(
        referee: &Referee,
        answers: &Answers,
        leads: &Leads,
        functions: &Functions,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (model, arena) = (referee.model(), referee.arena());
        let (states, first) = (arena.vertex_count(), (FunctionId(0), model.initial));
        let cells = states.saturating_mul(functions.len());
        let is_dense = states <= MOST_DENSE_PLACE_STATES && cells <= MOST_DENSE_PLACES;
        if is_dense {
            budget.check_memory(functions.bytes + cells * size_of::<u32>())?;
            // Fresh memory is slow, and plays touch the whole matrix.
            budget.charge(cells)?;
        }
        let mut builder = Builder {
            referee,
            answers,
            functions,
            places: Places::new(first, is_dense.then_some([functions.len(), states])),
            game: ArenaBuilder::default(),
            adams_terms: IndexSet::default(),
        };
        builder.game.add_vertex(FATAL_VERTEX);
        let mut charged = 0;
        while let Some(&(function, state)) = builder.places.pairs.get(builder.game.vertex_count()) {
            if builder.game.vertex_count().is_multiple_of(PLACES_BETWEEN_CHECKS) {
                let (vertices, edges) = (builder.game.vertex_count(), builder.game.edge_count());
                budget.report(format!(
                    "building the game on {} work functions: {vertices} vertices",
                    functions.len()
                ));
                let new_edges = edges - std::mem::replace(&mut charged, edges);
                budget.charge(WORK_PER_WORK_EDGE * new_edges)?;
                let bytes = builder.places.bytes() + BYTES_PER_PAIR_EDGE * edges;
                budget.check_memory(functions.bytes + bytes)?;
                budget.check_can_afford(Threshold::work_for_size(
                    builder.places.pairs.len(),
                    edges,
                ))?;
            }
            match arena.owner(state) {
                Player::Adam => builder.add_adams(state, function),
                Player::Eve => builder.add_eves(state, function),
            }
        }
        Ok(builder.finish(leads))
    }
}

/// Each `add_` method adds the next vertex with its edges.
struct Builder<'a> {
    referee: &'a Referee,
    answers: &'a Answers,
    functions: &'a Functions,
    places: Places,
    game: ArenaBuilder,
    /// Eve's weight and the move of the base. These terms are numbered after those of her edges, which have the
    /// ids of the model's weights.
    adams_terms: IndexSet<(WeightId, i64), FxBuildHasher>,
}

impl Builder<'_> {
    #[inline]
    fn add_adams(&mut self, state: VertexId, function: FunctionId) {
        let arena = self.referee.arena();
        let is_start = self.game.vertex_count() == START.index();
        let is_contract = self.referee.model().kind.is_contract();
        let (has_rival, is_critical) =
            (self.functions.is_in_domain(function), arena.is_critical(state));
        let stake = match (is_contract, arena.is_fatal(state)) {
            (false, _) => stake(has_rival, is_critical, is_start),
            (true, false) => Stake::critical_if(has_rival && is_critical && !is_start),
            (true, true) => Stake::Fatal,
        };
        self.game.add_vertex(Vertex { stake, ..arena.vertex(state) });
        if stake == Stake::Fatal {
            return;
        }
        let mut own = arena.edges(state).iter().peekable();
        for step in self.functions.steps(function) {
            while own.next_if(|edge| edge.label < step.input).is_some() {}
            match own.peek().filter(|edge| edge.label == step.input) {
                // The input is not allowed in her state.
                None if is_contract => {}
                Some(edge) if self.referee.is_live(edge.to) => {
                    // `step.gain` is the change of the base.
                    let term = self.adams_terms.insert_full((edge.weight, step.gain)).0;
                    let weight = WeightId::new(arena.weights().len() + term);
                    self.game.add_edge(Edge {
                        label: step.input,
                        weight,
                        to: self.places.intern(step.to, self.answers.representatives[edge.to]),
                    });
                }
                _ => self.add_fatal_edge(step.input),
            }
        }
    }

    #[inline]
    fn add_eves(&mut self, middle: VertexId, function: FunctionId) {
        let arena = self.referee.arena();
        self.game.add_vertex(arena.vertex(middle));
        let before = self.game.edge_count();
        for id in arena.edge_ids(middle) {
            let edge = arena.edge(id);
            match self.answers.of_edge[id] {
                Answer::Played => {
                    _ = self
                        .game
                        .add_edge(Edge { to: self.places.intern(function, edge.to), ..edge })
                }
                // A blunder may lead there, and must then be judged.
                Answer::SolvedButNotPlayed => _ = self.places.intern(function, edge.to),
                Answer::LeftOut => {}
            }
        }
        if self.game.edge_count() == before {
            self.add_fatal_edge(LabelId(0));
        }
    }

    fn add_fatal_edge(&mut self, label: LabelId) {
        self.game.add_edge(Edge { label, weight: WeightId(0), to: FATAL });
    }

    fn finish(self, leads: &Leads) -> WorkGame {
        let (model, weights) = (self.referee.model(), self.referee.arena().weights());
        let eves =
            weights.iter().map(|own| Term { own: own.clone(), rival: Number::ZERO, is_step: true });
        let adams = self.adams_terms.iter().map(|&(own, gain)| Term {
            own: weights[own].clone(),
            // Work functions count in units of one over the weights' common denominator.
            rival: Number::from_parts(gain.into(), leads.scale.clone()),
            is_step: model.kind.is_timed(Player::Adam),
        });
        let terms: IdVec<_, _> = eves.chain(adams).collect();
        let arena = self.game.finish(IdVec::filled(Number::ZERO, terms.len()));
        WorkGame { arena, terms, places: self.places }
    }
}
