//! The game on pairs of runs: Eve's, and a rival's that Adam steers.
//!
//! A round has three stages: Adam picks the input for both runs, Eve picks her output, and Adam
//! picks the rival's. The size is quadratic in the number of states.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Referee;
use crate::model::number::ZERO;
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, EdgeId, IdVec, LabelId, Number, Player, SlackRule, Stake,
    Stop, Vertex, VertexId, WeightId,
};
use crate::solve::knowledge::UNSEEN;

/// The rival is accepted, or will be, and Eve's run is not.
pub const FATAL: VertexId = VertexId(0);
/// A copy of the initial pair that is never critical, for the empty word under `avg`.
pub const START: VertexId = VertexId(1);

/// Which pair game to build.
#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    /// `None` forgets the weights, and merges twins.
    pub rule: Option<&'a SlackRule>,
    /// Whether the owner of a state of Eve's run may play this label there.
    pub allows: &'a dyn Fn(VertexId, LabelId) -> bool,
}

impl Recipe<'_> {
    pub const DOMAIN: Recipe<'static> = Recipe { rule: None, allows: &|_, _| true };
}

/// The vertex of each pair of states.
pub struct PairIndex {
    pairs: IdVec<VertexId, (VertexId, VertexId)>,
    table: Table,
}

/// A matrix is many times faster than hashing, and costs nothing where it is never touched.
enum Table {
    Dense { states: usize, cells: Vec<u32> },
    Sparse(FxHashMap<(VertexId, VertexId), u32>),
}

const MOST_DENSE_STATES: usize = 10_000;

impl PairIndex {
    fn new(states: usize, initial: VertexId) -> Self {
        let table = match states <= MOST_DENSE_STATES {
            true => Table::Dense { states, cells: vec![0; states * states] },
            false => Table::Sparse(FxHashMap::default()),
        };
        Self { pairs: vec![(initial, initial); 2].into(), table }
    }

    #[inline]
    fn intern(&mut self, own: VertexId, rival: VertexId) -> VertexId {
        let cell = match &mut self.table {
            Table::Dense { states, cells } => &mut cells[own.index() * *states + rival.index()],
            Table::Sparse(cells) => cells.entry((own, rival)).or_default(),
        };
        if *cell == FATAL.0 {
            *cell = self.pairs.push((own, rival)).0;
        }
        VertexId(*cell)
    }

    /// The vertex of a pair, or [`FATAL`] if only a play that Eve has lost reaches it.
    #[inline]
    pub fn vertex(&self, own: VertexId, rival: VertexId) -> VertexId {
        VertexId(match &self.table {
            Table::Dense { states, cells } => cells[own.index() * states + rival.index()],
            Table::Sparse(cells) => cells.get(&(own, rival)).copied().unwrap_or(FATAL.0),
        })
    }

    pub fn pair(&self, vertex: VertexId) -> (VertexId, VertexId) {
        self.pairs[vertex]
    }

    /// Eve sees her own state, and not the rival's.
    pub fn views(&self) -> IdVec<VertexId, u32> {
        self.pairs.iter().map(|(own, _)| own.0).collect()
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

pub fn build(
    referee: &Referee,
    recipe: Recipe,
    budget: &Budget,
) -> Result<(Arena, PairIndex), Stop> {
    let model = referee.model();
    let arena = &model.arena;
    let stand_in = |state| if recipe.rule.is_none() { referee.twin(state) } else { state };
    let live = arena.map_edges(|_, edge: EdgeId| {
        let edge = arena.edge(edge);
        referee.is_live(edge.to).then(|| Edge { to: stand_in(edge.to), ..edge })
    });
    let mut gains = Gains {
        rule: recipe.rule,
        model: arena.weights(),
        known: FxHashMap::default(),
        numbers: IndexSet::from_iter([Number::ZERO]),
    };
    let mut index = PairIndex::new(arena.vertex_count(), stand_in(model.initial));
    index.intern(stand_in(model.initial), stand_in(model.initial));
    let mut game = ArenaBuilder::default();
    game.add_vertex(Vertex { owner: Player::Adam, stake: Stake::Fatal, timed: true });
    let to_fatal = |label| Edge { label, weight: WeightId(0), to: FATAL };
    while let Some(&(own, rival)) = index.pairs.get(game.vertex_count()) {
        if game.vertex_count() % 0x4000 == 0 {
            budget.report(format!("pairing runs: {} pairs", index.pairs.len()));
            budget.check_memory(48 * index.pairs.len() + 24 * game.edge_count())?;
        }
        let Vertex { owner, timed, .. } = arena.vertex(own);
        if owner == Player::Eve {
            game.add_vertex(Vertex { owner, stake: Stake::Plain, timed });
            let before = game.edge_count();
            for edge in live.edges(own) {
                // A forbidden move still gets its vertex, so that a play that made it can be judged.
                let to = index.intern(edge.to, rival);
                if (recipe.allows)(own, edge.label) {
                    game.add_edge(Edge {
                        label: edge.label,
                        weight: gains.of(Some(edge.weight), None),
                        to,
                    });
                }
            }
            if game.edge_count() == before {
                game.add_edge(to_fatal(LabelId(0)));
            }
        } else if arena.owner(rival) == Player::Eve {
            game.add_vertex(Vertex { owner, stake: Stake::Plain, timed: false });
            for edge in live.edges(rival) {
                game.add_edge(Edge {
                    label: UNSEEN,
                    weight: gains.of(None, Some(edge.weight)),
                    to: index.intern(own, edge.to),
                });
            }
        } else {
            let stake = match arena.is_critical(rival) {
                true if !arena.is_critical(own) => Stake::Fatal,
                accepted => Stake::critical_if(accepted && game.vertex_count() != START.index()),
            };
            game.add_vertex(Vertex { owner, stake, timed });
            for theirs in live
                .edges(rival)
                .iter()
                .filter(|edge| stake != Stake::Fatal && (recipe.allows)(own, edge.label))
            {
                let both = |ours: Edge| {
                    let weight = gains.of(timed.then_some(ours.weight), Some(theirs.weight));
                    Edge { label: theirs.label, weight, to: index.intern(ours.to, theirs.to) }
                };
                game.add_edge(
                    live.edge_on(own, theirs.label)
                        .map(|ours| live.edge(ours))
                        .map_or(to_fatal(theirs.label), both),
                );
            }
        }
    }
    Ok((game.finish(gains.numbers.into_iter().collect()), index))
}
