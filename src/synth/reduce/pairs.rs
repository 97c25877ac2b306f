//! The game on pairs of runs: Eve's, and a rival's that Adam steers.
//!
//! A round has three stages: Adam picks the input for both runs, Eve picks her output, and Adam
//! picks the rival's. The size is quadratic in the number of states.
//!
//! In a contract Adam's inputs are those that are allowed in Eve's state. One that the rival cannot
//! follow ends that rival, so it has no edge, and a pair is critical if both runs are.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::number::ZERO;
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, EdgeId, Id, IdVec, LabelId, Number, Player, SlackRule,
    Stake, Stop, Unreduced, Vertex, VertexId, WeightId,
};
use crate::referee::{Position, Referee};
use crate::solve::Threshold;
use crate::solve::knowledge::UNSEEN;
use crate::synth::limits::{
    BYTES_PER_PAIR, BYTES_PER_PAIR_EDGE, PAIRS_BETWEEN_CHECKS, WORK_PER_PAIR_EDGE,
};

/// Up to here, pairs of states may be looked up in a matrix, of 400 MB.
const MOST_DENSE_STATES: usize = 10_000;
/// The matrix is made once one in this many of its cells has a pair. It then takes 128 bytes a pair
/// at most, which is about what the rest of the game does.
const CELLS_PER_PAIR: usize = 32;

/// The rival is accepted, or will be, and Eve's run is not.
pub const FATAL: VertexId = VertexId(0);
/// A copy of the initial pair that is never critical, for the empty word under `avg`.
pub const START: VertexId = VertexId(1);

/// The initial pair itself.
pub const FIRST_PAIR: VertexId = VertexId(2);
/// What [`FATAL`] is.
pub const FATAL_VERTEX: Vertex = Vertex { owner: Player::Adam, stake: Stake::Fatal, timed: true };

/// Whether the owner of a state of Eve's run may play this label there.
pub type Allows<'a> = &'a dyn Fn(VertexId, LabelId) -> bool;

/// What is demanded of Eve between two rounds. `is_start` is for [`START`].
pub fn stake(in_domain: bool, is_accepted: bool, is_start: bool) -> Stake {
    if in_domain && !is_accepted {
        Stake::Fatal
    } else {
        Stake::critical_if(in_domain && !is_start)
    }
}

/// What a pair game is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To be played: Eve answers before she sees the rival's output.
    Play,
    /// The same, to be looked at: twins stay apart, so that each path in it is one that a play takes.
    Show,
    /// To compare states: she sees his output first, and the pairs after a fatal one are built too.
    Simulation,
}

/// Which pair game to build.
#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    /// `None` forgets the weights, and merges *twins*: states that differ only in weights and outputs.
    pub rule: Option<&'a SlackRule>,
    pub allows: Allows<'a>,
    pub purpose: Purpose,
}

impl Recipe<'_> {
    /// The game that decides domain safety.
    pub const DOMAIN: Recipe<'static> =
        Recipe { rule: None, allows: &|_, _| true, purpose: Purpose::Play };
}

/// The vertex of each pair of a `First` and a state. In a game on pairs of runs, those are the state
/// of Eve's run and the rival's.
pub struct PairIndex<First = VertexId> {
    pub pairs: IdVec<VertexId, (First, VertexId)>,
    table: Table<First>,
    /// The rows and columns of a matrix that the table may become.
    matrix: Option<[usize; 2]>,
}

/// A matrix is many times faster than hashing.
enum Table<First> {
    Dense { states: usize, cells: Vec<u32> },
    Sparse(FxHashMap<(First, VertexId), u32>),
}

impl PairIndex {
    /// The vertex of Eve's run with each rival of `position`, and her slack against that rival.
    pub fn cells(&self, referee: &Referee, position: &Position) -> Vec<(VertexId, Unreduced)> {
        let Some(own) = position.run() else { return Vec::new() };
        let is_fresh = referee.is_fresh(position);
        let vertex = |rival| if is_fresh { START } else { self.vertex(own.at, rival) };
        let slacks = referee.unreduced_slacks(position).into_iter();
        slacks.map(|(rival, slack)| (vertex(rival), slack)).collect()
    }

    /// Eve sees her own state, and not the rival's.
    pub fn views(&self) -> IdVec<VertexId, u32> {
        self.pairs.iter().map(|(own, _)| own.0).collect()
    }
}

impl<First: Id + Eq + Hash> PairIndex<First> {
    /// Holds `initial` as [`FIRST_PAIR`]. If it is given the rows and columns of a matrix, it uses
    /// that once there are many pairs.
    pub fn new(initial: (First, VertexId), matrix: Option<[usize; 2]>) -> Self {
        let table = Table::Sparse(FxHashMap::default());
        let mut index = Self { pairs: vec![initial; FIRST_PAIR.index()].into(), table, matrix };
        index.intern(initial.0, initial.1);
        index
    }

    /// The vertex of a pair, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, first: First, state: VertexId) -> VertexId {
        let cell = match &mut self.table {
            Table::Dense { states, cells } => {
                &mut cells[first.to_index() * *states + state.index()]
            }
            Table::Sparse(cells) => cells.entry((first, state)).or_default(),
        };
        if *cell != FATAL.0 {
            return VertexId(*cell);
        }
        let vertex = self.pairs.push((first, state));
        *cell = vertex.0;
        let most_cells = CELLS_PER_PAIR * self.pairs.len();
        if let Some(size) = self.matrix.take_if(|[rows, states]| *rows * *states <= most_cells) {
            self.move_to_matrix(size);
        }
        vertex
    }

    #[cold]
    fn move_to_matrix(&mut self, [rows, states]: [usize; 2]) {
        let mut cells = vec![FATAL.0; rows * states];
        for vertex in self.pairs.ids().skip(FIRST_PAIR.index()) {
            let (first, state) = self.pairs[vertex];
            cells[first.to_index() * states + state.index()] = vertex.0;
        }
        self.table = Table::Dense { states, cells };
    }

    /// The vertex of a pair, or [`FATAL`] if only a play that Eve has lost reaches it.
    #[inline]
    pub fn vertex(&self, first: First, state: VertexId) -> VertexId {
        VertexId(match &self.table {
            Table::Dense { states, cells } => cells[first.to_index() * states + state.index()],
            Table::Sparse(cells) => cells.get(&(first, state)).copied().unwrap_or(FATAL.0),
        })
    }

    pub fn pair(&self, vertex: VertexId) -> (First, VertexId) {
        self.pairs[vertex]
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        match &self.table {
            Table::Dense { cells, .. } => size_of_val(&cells[..]) + 2 * size_of_val(&*self.pairs),
            Table::Sparse(_) => BYTES_PER_PAIR * self.pairs.len(),
        }
    }
}

/// The weights of the pair game, each computed once.
struct Gains<'a> {
    rule: Option<&'a SlackRule>,
    model: &'a IdVec<WeightId, Number>,
    known: FxHashMap<[Option<WeightId>; 2], WeightId>,
    numbers: IndexSet<Number, FxBuildHasher>,
}

impl Gains<'_> {
    /// The gain of an edge. A step is always one of Eve's run, so only those add the drift.
    #[inline]
    fn of(&mut self, own: Option<WeightId>, rival: Option<WeightId>) -> WeightId {
        let Some(rule) = self.rule else { return WeightId(0) };
        *self.known.entry([own, rival]).or_insert_with(|| {
            let [own_weight, rival_weight] =
                [own, rival].map(|id| id.map_or(&ZERO, |id| &self.model[id]));
            let gain = rule.gain(own_weight, rival_weight);
            WeightId::new(
                self.numbers.insert_full(if own.is_some() { gain } else { gain - &rule.drift }).0,
            )
        })
    }
}

/// The part of the pair game that the initial pair reaches. Its weights change the slack.
pub fn build(
    referee: &Referee,
    recipe: Recipe,
    budget: &Budget,
) -> Result<(Arena, PairIndex), Stop> {
    let mut builder = Builder::new(referee, recipe);
    let (arena, mut charged) = (referee.arena(), 0);
    let is_contract = referee.model().kind.is_contract();
    while let Some(&(own, rival)) = builder.index.pairs.get(builder.game.vertex_count()) {
        if builder.game.vertex_count().is_multiple_of(PAIRS_BETWEEN_CHECKS) {
            let (pairs, edges) = (builder.index.pairs.len(), builder.game.edge_count());
            budget.report(format!("pairing runs: {pairs} pairs"));
            budget.charge(WORK_PER_PAIR_EDGE * (edges - std::mem::replace(&mut charged, edges)))?;
            budget.check_memory(BYTES_PER_PAIR * pairs + BYTES_PER_PAIR_EDGE * edges)?;
            if recipe.rule.is_some() {
                budget.check_can_afford(Threshold::work_for_size(pairs, edges))?;
            }
        }
        match (arena.owner(own), arena.owner(rival)) {
            (Player::Adam, Player::Adam)
                if is_contract && recipe.purpose != Purpose::Simulation =>
            {
                builder.add_allowed_inputs_stage(arena, own, rival)
            }
            (Player::Adam, Player::Adam) => builder.add_input_stage(own, rival),
            (Player::Eve, Player::Eve) if recipe.purpose == Purpose::Simulation => {
                builder.add_rivals_stage(own, rival)
            }
            (Player::Eve, _) => builder.add_eves_stage(own, rival),
            (Player::Adam, Player::Eve) => builder.add_rivals_stage(own, rival),
        }
    }
    Ok((builder.game.finish(builder.gains.numbers.into_iter().collect()), builder.index))
}

/// Each `add_` method adds the next vertex with its edges.
struct Builder<'a> {
    /// The model without the edges after which nothing is accepted.
    live: Arena,
    allows: Allows<'a>,
    purpose: Purpose,
    gains: Gains<'a>,
    index: PairIndex,
    game: ArenaBuilder,
}

fn to_fatal(label: LabelId) -> Edge {
    Edge { label, weight: WeightId(0), to: FATAL }
}

impl<'a> Builder<'a> {
    fn new(referee: &'a Referee, Recipe { rule, allows, purpose }: Recipe<'a>) -> Self {
        let arena = referee.arena();
        let stand_in = |state| {
            if rule.is_none() && purpose != Purpose::Show { referee.twin(state) } else { state }
        };
        let goes_on = |state| match purpose {
            Purpose::Play | Purpose::Show => referee.is_live(state),
            Purpose::Simulation => referee.can_count(state),
        };
        let live = arena.map_edges(|_, edge: EdgeId| {
            let edge = arena.edge(edge);
            goes_on(edge.to).then(|| Edge { to: stand_in(edge.to), ..edge })
        });
        let numbers = IndexSet::from_iter([Number::ZERO]);
        let gains = Gains { rule, model: arena.weights(), known: FxHashMap::default(), numbers };
        let initial = stand_in(referee.model().initial);
        let states = arena.vertex_count();
        let matrix = (states <= MOST_DENSE_STATES).then_some([states; 2]);
        let index = PairIndex::new((initial, initial), matrix);
        let mut game = ArenaBuilder::default();
        game.add_vertex(FATAL_VERTEX);
        Self { live, allows, purpose, gains, index, game }
    }

    /// Adam picks an input that the rival can follow. Eve's run must follow it too.
    #[inline]
    fn add_input_stage(&mut self, own: VertexId, rival: VertexId) {
        let live = &self.live;
        let is_start = self.game.vertex_count() == START.index();
        let stake = stake(live.is_critical(rival), live.is_critical(own), is_start);
        let vertex = Vertex { stake, ..live.vertex(own) };
        self.game.add_vertex(vertex);
        if stake == Stake::Fatal && self.purpose != Purpose::Simulation {
            return;
        }
        for theirs in live.edges(rival).iter().filter(|edge| (self.allows)(own, edge.label)) {
            let Some(ours) = live.edge_on(own, theirs.label).map(|edge| live.edge(edge)) else {
                self.game.add_edge(to_fatal(theirs.label));
                continue;
            };
            let weight = self.gains.of(vertex.timed.then_some(ours.weight), Some(theirs.weight));
            let to = self.index.intern(ours.to, theirs.to);
            self.game.add_edge(Edge { label: theirs.label, weight, to });
        }
    }

    /// In the contract `arena`, Adam picks an input that is allowed in Eve's state.
    fn add_allowed_inputs_stage(&mut self, arena: &Arena, own: VertexId, rival: VertexId) {
        let (live, mut vertex) = (&self.live, arena.vertex(own));
        let is_start = self.game.vertex_count() == START.index();
        if vertex.stake == Stake::Critical && (is_start || !arena.is_critical(rival)) {
            vertex.stake = Stake::Plain;
        }
        self.game.add_vertex(vertex);
        for label in arena.labels(own).filter(|&label| (self.allows)(own, label)) {
            match [own, rival].map(|run| live.edge_on(run, label).map(|edge| live.edge(edge))) {
                [None, _] => _ = self.game.add_edge(to_fatal(label)),
                [Some(_), None] => {}
                [Some(ours), Some(theirs)] => {
                    let own_weight = vertex.timed.then_some(ours.weight);
                    let weight = self.gains.of(own_weight, Some(theirs.weight));
                    let to = self.index.intern(ours.to, theirs.to);
                    self.game.add_edge(Edge { label, weight, to });
                }
            }
        }
    }

    #[inline]
    fn add_eves_stage(&mut self, own: VertexId, rival: VertexId) {
        self.game.add_vertex(Vertex { stake: Stake::Plain, ..self.live.vertex(own) });
        let before = self.game.edge_count();
        for edge in self.live.edges(own) {
            // A forbidden move still gets its vertex, so that a play that made it can be judged.
            let to = self.index.intern(edge.to, rival);
            if (self.allows)(own, edge.label) {
                let weight = self.gains.of(Some(edge.weight), None);
                self.game.add_edge(Edge { label: edge.label, weight, to });
            }
        }
        if self.game.edge_count() == before {
            self.game.add_edge(to_fatal(LabelId(0)));
        }
    }

    /// The rival's output belongs to the same step as Eve's, so this stage takes no time.
    #[inline]
    fn add_rivals_stage(&mut self, own: VertexId, rival: VertexId) {
        self.game.add_vertex(Vertex { owner: Player::Adam, stake: Stake::Plain, timed: false });
        for edge in self.live.edges(rival) {
            let weight = self.gains.of(None, Some(edge.weight));
            let to = self.index.intern(own, edge.to);
            self.game.add_edge(Edge { label: UNSEEN, weight, to });
        }
    }
}
