//! The plays of a strategy as a game in which only Adam moves, and the paths that matter in it.
//!
//! An edge is a whole round, and its label is its own id. Its weight is what the round adds to the
//! slack, which is linear in Eve's room.

use std::collections::VecDeque;
use std::hash::Hash;
use std::iter::zip;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::check::{self, PlayGraph, Round};
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, EdgeId, Extended, IdVec, LabelId, Lasso, Measure, Number,
    Objective, Player, Problem, Quantity, Stake, Stop, Transducer, Vertex, VertexId, WeightId,
};
use crate::solve::parametric::{Family, Line};
use crate::solve::{Course, Threshold};

/// Where every play starts. No edge leads back to it, and node `n` of the graph is vertex `n + 1`.
pub const ROOT: VertexId = VertexId(0);

/// A lasso from [`ROOT`], and a path from the start of its cycle to a critical vertex.
pub struct Route {
    pub lasso: Lasso<EdgeId>,
    pub exit: Vec<EdgeId>,
}

impl Route {
    /// The prefix, the cycle and the exit.
    pub fn parts(&self) -> [&[EdgeId]; 3] {
        [&self.lasso.prefix, &self.lasso.cycle, &self.exit]
    }
}

/// What a word must contain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Through {
    AnyRounds,
    /// A round whose weight grows with the room. A word without one has no ratio.
    ASlope,
}

/// The game of a strategy that is never rejected or stuck.
pub struct Plays<'a> {
    /// Its objective is some bound on `quantity`.
    pub problem: &'a Problem,
    /// Whether the objective must hold before the first round.
    pub starts_critical: bool,
    quantity: Quantity,
    graph: PlayGraph,
    arena: Arena,
    /// The arc of `graph` behind each edge.
    arcs: IdVec<EdgeId, check::Arc>,
    lines: IdVec<WeightId, Line>,
}

impl<'a> Plays<'a> {
    pub fn new(
        problem: &'a Problem,
        strategy: &Transducer,
        quantity: Quantity,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.report("following the strategy");
        let graph = check::plays(problem, strategy, budget)?;
        let starts_critical = (0..graph.starts).any(|start| graph.is_critical(start));
        let (mut builder, mut arcs) = (ArenaBuilder::default(), IdVec::default());
        let mut add = |is_critical: bool, nodes: std::ops::Range<u32>| {
            let stake = Stake::critical_if(is_critical);
            builder.add_vertex(Vertex { owner: Player::Adam, stake, timed: true });
            for arc in nodes.flat_map(|node| graph.arcs(node)) {
                let id: EdgeId = arcs.push(*arc);
                let (weight, to) = (WeightId(arc.weights), VertexId(arc.to + 1));
                builder.add_edge(Edge { label: LabelId(id.0), weight, to });
            }
        };
        // Under `avg` the slack of the empty word says nothing.
        add(starts_critical && problem.goal.measure != Measure::Avg, 0..graph.starts);
        for node in 0..graph.node_count() as u32 {
            add(graph.is_critical(node), node..node + 1);
        }
        let [at_one, at_two] = problem.rules_for_one_and_two(quantity).map(|it| graph.gains(&it));
        let lines: IdVec<_, _> = zip(at_one, at_two).map(|it| Line::through(it.into())).collect();
        let arena = builder.finish(lines.iter().map(|_| Number::ZERO).collect());
        Ok(Self { problem, starts_critical, quantity, graph, arena, arcs, lines })
    }

    /// Every vertex but the starts is reached from [`ROOT`], so any critical one will do.
    pub fn is_ever_critical(&self) -> bool {
        self.arena.vertices().any(|vertex| self.arena.is_critical(vertex))
    }

    /// The bound that leaves Eve this much room.
    pub fn objective(&self, room: &Number) -> Objective {
        self.problem.objective_with_room(self.quantity, room)
    }

    /// The game for every room. See [`Family::credit`].
    pub fn family(&self, credit: Option<Number>) -> Family<'_> {
        Family { arena: &self.arena, lines: self.lines.clone(), start: ROOT, credit }
    }

    /// The discount of a whole round.
    pub fn discount(&self) -> Option<Number> {
        let steps = self.graph.steps_per_arc as isize;
        self.problem.goal.measure.discount().map(|discount| discount.pow(steps))
    }

    /// Solves the game with the weights that it has for this room.
    pub fn solve(&self, room: &Number, budget: &Budget) -> Result<Threshold, Stop> {
        let weights = self.lines.iter().map(|line| line.at(room)).collect();
        let arena = Arc::new(self.arena.clone().with_weight_table(weights));
        Threshold::solve(arena, self.discount().as_ref(), false, budget)
    }

    /// A shortest path on which `slack`, which is enough at the start, is exactly 0 at a critical
    /// vertex. The slack never falls below the need, and once it is above, it stays so. So on such a
    /// path it equals the need at every vertex, and only those edges are followed.
    pub fn tight_word(
        &self,
        solved: &Threshold,
        slack: &Number,
        through: Through,
        budget: &Budget,
    ) -> Result<Option<Vec<EdgeId>>, Stop> {
        let mut needs = IdVec::<VertexId, Extended>::default();
        for vertex in self.arena.vertices() {
            budget.check()?;
            needs.push(solved.least_slack(vertex));
        }
        if needs[ROOT].finite() != Some(slack) {
            return Ok(None);
        }
        let (arena, discount) = (solved.arena(), self.discount().unwrap_or(Number::ONE));
        let is_tight = |from: VertexId, edge: EdgeId| match (
            needs[from].finite(),
            needs[arena.edge(edge).to].finite(),
        ) {
            (Some(before), Some(after)) => *before == (after - arena.weight(edge)) * &discount,
            (None, _) | (_, None) => false,
        };
        let step = |(from, is_through): (VertexId, bool), edge: EdgeId| {
            let Edge { weight, to, .. } = arena.edge(edge);
            is_tight(from, edge).then(|| (to, is_through || !self.lines[weight].slope.is_zero()))
        };
        let is_end = |(at, is_through): (VertexId, bool)| {
            is_through && arena.is_critical(at) && needs[at].finite() == Some(&Number::ZERO)
        };
        Ok(self.shortest_path((ROOT, through == Through::AnyRounds), step, is_end))
    }

    /// The loop that Adam enters by keeping the slack as low as he can. `None` if he ends the play instead.
    pub fn squeezing_route(&self, solved: &Threshold) -> Option<Route> {
        let (mut labels, mut places, mut at) = (Vec::new(), FxHashMap::default(), ROOT);
        while !places.contains_key(&at) {
            places.insert(at, labels.len());
            let Course::Take(edge) = solved.squeezing_course(at)? else { return None };
            labels.push(edge.label);
            at = edge.to;
        }
        let cycle = labels.split_off(places[&at]);
        self.route(&Lasso { prefix: labels, cycle })
    }

    /// `lasso`, with a shortest way on to a critical vertex. Without a discount only the cycle counts
    /// in the long run, so the way to it is a shortest one too.
    pub fn route(&self, lasso: &Lasso<LabelId>) -> Option<Route> {
        let Lasso { mut prefix, mut cycle } = lasso.map(|label| EdgeId(label.0));
        let target = |edge: &EdgeId| self.arena.edge(*edge).to;
        let step = |_, edge| Some((target(&edge), ()));
        if self.discount().is_none() {
            let rounds_to: FxHashMap<_, _> = cycle.iter().map(target).zip(1..).collect();
            prefix =
                self.shortest_path((ROOT, ()), step, |(at, ())| rounds_to.contains_key(&at))?;
            cycle.rotate_left(rounds_to[&target(prefix.last()?)]);
        }
        let entry = target(cycle.last()?);
        let exit = self.shortest_path((entry, ()), step, |(at, ())| self.arena.is_critical(at))?;
        Some(Route { lasso: Lasso { prefix, cycle }, exit })
    }

    /// Searches breadth first among vertices with a mark. `step` may refuse an edge.
    fn shortest_path<Mark: Copy + Eq + Hash>(
        &self,
        start: (VertexId, Mark),
        step: impl Fn((VertexId, Mark), EdgeId) -> Option<(VertexId, Mark)>,
        is_end: impl Fn((VertexId, Mark)) -> bool,
    ) -> Option<Vec<EdgeId>> {
        let mut entered_by = FxHashMap::from_iter([(start, None)]);
        let (mut queue, mut node) = (VecDeque::new(), start);
        while !is_end(node) {
            for edge in self.arena.edge_ids(node.0) {
                if let Some(next) = step(node, edge)
                    && !entered_by.contains_key(&next)
                {
                    entered_by.insert(next, Some((node, edge)));
                    queue.push_back(next);
                }
            }
            node = queue.pop_front()?;
        }
        let mut path = Vec::new();
        while let Some((earlier, edge)) = entered_by[&node] {
            path.push(edge);
            node = earlier;
        }
        path.reverse();
        Some(path)
    }

    /// The play along `edges`.
    pub fn rounds(&self, edges: &[EdgeId]) -> Vec<Round> {
        edges.iter().map(|&edge| self.graph.round(&self.arcs[edge])).collect()
    }

    /// The same, with the rival's outputs in place of Eve's.
    pub fn rivals_rounds(&self, edges: &[EdgeId]) -> Vec<Round> {
        let model = &self.problem.model;
        edges.iter().map(|&edge| self.graph.rivals_round(&self.arcs[edge], model)).collect()
    }
}
