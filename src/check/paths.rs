//! Finds a shortest path to a critical node with too little slack.
//!
//! Bellman-Ford by length keeps the least slack of each node. If a path that improves at every
//! node visits one twice, its loop lowers the slack without bound: by a fixed amount for sums, and
//! by a growing one with a discount (the paper's path lemma). So either nothing improves after as
//! many rounds as there are nodes, or there is a counterexample. The time is polynomial, because
//! for sums a loop that must be repeated very often is multiplied out instead.

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::graph::{Arc, Graph};
use crate::model::number::{abs, bit_size};
use crate::model::{Budget, Folded, Goal, Number, Objective, SlackRule, Stake, Stop};

pub struct Path {
    pub steps: Folded<Arc>,
    pub is_shortest: bool,
}

/// How many improvements are tried for a shortest path before a loop is multiplied out.
const PATIENCE: usize = 1_000_000;
const LOOPS_TRIED: usize = 16;
const ORIGIN: u32 = u32::MAX;

/// Paths that share their beginnings: each entry is an earlier entry and one more arc.
#[derive(Default)]
struct Trails(Vec<(u32, Arc)>);

impl Trails {
    fn extend(&mut self, trail: u32, arc: Arc) -> u32 {
        self.0.push((trail, arc));
        self.0.len() as u32 - 1
    }

    fn path(&self, trail: u32) -> Vec<Arc> {
        let entries = std::iter::successors(self.0.get(trail as usize), |(earlier, _)| {
            self.0.get(*earlier as usize)
        });
        let mut path: Vec<_> = entries.map(|&(_, arc)| arc).collect();
        path.reverse();
        path
    }
}

fn plain(arcs: &[Arc]) -> Path {
    let mut steps = Folded::default();
    steps.push(arcs, UBig::ONE);
    Path { steps, is_shortest: true }
}

pub fn shortest_to_flaw(graph: &Graph) -> Option<Path> {
    // Nodes are numbered breadth first, so the first arc into a node lies on a shortest path.
    let flaw = graph.stakes.iter().position(|&stake| stake == Stake::Fatal)?;
    let mut trails = Trails::default();
    let mut trail_of = vec![ORIGIN; graph.starts as usize];
    for node in 0..flaw {
        for &arc in graph.arcs(node as u32) {
            if arc.to as usize == trail_of.len() {
                trail_of.push(trails.extend(trail_of[node], arc));
            }
        }
    }
    Some(plain(&trails.path(trail_of[flaw])))
}

/// How arcs change the slack, and which nodes and slacks can still lead to a violation.
struct Slacks<'a> {
    graph: &'a Graph,
    rule: SlackRule,
    growth: Option<Number>,
    gains: Vec<Number>,
    /// With a discount, a slack above this never falls again.
    ceiling: Option<Number>,
    can_matter: Vec<bool>,
}

impl<'a> Slacks<'a> {
    fn new(graph: &'a Graph, goal: &Goal) -> Self {
        let rule = goal.slack_rule();
        let gain = |weights: &super::graph::Weights| {
            let step = |slack, at: usize| {
                rule.step(&slack, graph.number(weights.own[at]), graph.number(weights.rival[at]))
            };
            (0..graph.steps_per_arc).fold(Number::ZERO, step)
        };
        let gains: Vec<_> = graph.weights.iter().map(gain).collect();
        let growth = rule.growth.as_ref().map(|growth| growth.pow(graph.steps_per_arc as isize));
        let heaviest = gains.iter().map(abs).max().unwrap_or_default();
        let ceiling = growth.as_ref().map(|growth| heaviest / (growth - Number::ONE));

        let can_matter = graph.reaches_critical();
        Self { graph, rule, growth, gains, ceiling, can_matter }
    }

    fn total(&self, arcs: &[Arc]) -> Number {
        arcs.iter().fold(Number::ZERO, |total, arc| total + &self.gains[arc.weights as usize])
    }

    fn is_critical(&self, node: u32) -> bool {
        self.graph.stakes[node as usize] == Stake::Critical
    }
}

#[derive(Clone)]
struct Tip {
    node: u32,
    slack: Number,
    trail: u32,
}

struct Search<'a> {
    slacks: &'a Slacks<'a>,
    least: Vec<Option<Number>>,
    /// The nodes that the last round improved.
    frontier: Vec<Tip>,
    trails: Trails,
    rounds: usize,
    bytes: usize,
}

impl<'a> Search<'a> {
    /// The starts are not recorded in `least`: under `avg`, a return to them counts differently.
    fn new(slacks: &'a Slacks, starts: impl Iterator<Item = u32>, slack: &Number) -> Self {
        let frontier =
            starts.map(|node| Tip { node, slack: slack.clone(), trail: ORIGIN }).collect();
        Self {
            slacks,
            least: vec![None; slacks.can_matter.len()],
            frontier,
            trails: Trails::default(),
            rounds: 0,
            bytes: 0,
        }
    }

    fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
        let Slacks { graph, growth, gains, ceiling, can_matter, .. } = self.slacks;
        let mut improved = indexmap::IndexMap::<_, _, rustc_hash::FxBuildHasher>::default();
        for tip in std::mem::take(&mut self.frontier) {
            budget.check_memory(self.bytes + 48 * self.trails.0.len())?;
            let grown =
                growth.as_ref().map_or_else(|| tip.slack.clone(), |growth| &tip.slack * growth);
            for &arc in graph.arcs(tip.node).iter().filter(|arc| can_matter[arc.to as usize]) {
                let slack = &grown + &gains[arc.weights as usize];
                let least = &mut self.least[arc.to as usize];
                if least.as_ref().is_none_or(|least| slack < *least)
                    && ceiling.as_ref().is_none_or(|ceiling| slack <= *ceiling)
                {
                    self.bytes += bit_size(&slack) / 8;
                    self.bytes -= least.replace(slack.clone()).map_or(0, |old| bit_size(&old) / 8);
                    improved.insert(arc.to, (slack, tip.trail, arc));
                }
            }
        }
        let tip = |(node, (slack, trail, arc))| Tip {
            node,
            slack,
            trail: self.trails.extend(trail, arc),
        };
        self.frontier = improved.into_iter().map(tip).collect();
        self.rounds += 1;
        Ok(())
    }

    fn critical_tips(&self) -> impl Iterator<Item = &Tip> {
        self.frontier.iter().filter(|tip| self.slacks.is_critical(tip.node))
    }

    /// A path that ends with its first loop, and the length of that loop. The loop is the one
    /// that loses fastest among those of a few current paths.
    fn losing_loop(&self) -> Option<(Vec<Arc>, usize)> {
        let spacing = self.frontier.len().div_ceil(LOOPS_TRIED).max(1);
        let loops = self.frontier.iter().step_by(spacing).filter_map(|tip| {
            let mut simple: Vec<Arc> = Vec::new();
            let mut visits = FxHashMap::default();
            let mut steepest: Option<(Number, Vec<Arc>, usize)> = None;
            for arc in self.trails.path(tip.trail) {
                simple.push(arc);
                let first = *visits.entry(arc.to).or_insert(simple.len());
                if first < simple.len() {
                    let length = simple.len() - first;
                    let mean = self.slacks.total(&simple[first..]) / Number::from(length);
                    if mean < *steepest.as_ref().map_or(&Number::ZERO, |(least, ..)| least) {
                        steepest = Some((mean, simple.clone(), length));
                    }
                    for erased in simple.drain(first..).take(length - 1) {
                        visits.remove(&erased.to);
                    }
                }
            }
            steepest
        });
        loops.min_by(|left, right| left.0.cmp(&right.0)).map(|(_, path, length)| (path, length))
    }
}

/// A path that violates `goal`, if there is one. It may stop looking at `longest` arcs.
pub fn poorest(
    graph: &Graph,
    goal: &Goal,
    longest: Option<&UBig>,
    budget: &Budget,
) -> Result<Option<Path>, Stop> {
    if goal.objective == Objective::Boolean {
        return Ok(None);
    }
    let slacks = Slacks::new(graph, goal);
    if (0..graph.starts).any(|start| slacks.is_critical(start)) && !slacks.rule.holds_at_start() {
        return Ok(Some(plain(&[])));
    }
    let mut search = Search::new(&slacks, 0..graph.starts, &slacks.rule.start);
    let mut patience = PATIENCE;
    while !search.frontier.is_empty()
        && longest.is_none_or(|longest| UBig::from(search.rounds) < *longest)
    {
        search.advance(budget)?;
        if let Some(worst) = search
            .critical_tips()
            .min_by_key(|tip| &tip.slack)
            .filter(|tip| !slacks.rule.holds(&tip.slack))
        {
            return Ok(Some(plain(&search.trails.path(worst.trail))));
        }
        if slacks.growth.is_none() && search.trails.0.len() > patience {
            patience *= 2;
            if let Some((lasso, length)) = search.losing_loop() {
                return pumped(&slacks, &lasso, length, budget).map(Some);
            }
        }
    }
    Ok(None)
}

/// Repeats the last `length` arcs of `lasso` until the best way out of that loop violates.
fn pumped(slacks: &Slacks, lasso: &[Arc], length: usize, budget: &Budget) -> Result<Path, Stop> {
    let (stem, cycle) = lasso.split_at(lasso.len() - length);
    let loss = -slacks.total(cycle);
    let mut exits = Search::new(
        slacks,
        [cycle[length - 1].to].into_iter(),
        &(&slacks.rule.start + slacks.total(stem)),
    );
    let mut best: Option<(UBig, UBig, u32)> = None;
    while !exits.frontier.is_empty()
        && (best.is_none()
            || (exits.rounds <= exits.least.len() && exits.trails.0.len() < PATIENCE))
    {
        exits.advance(budget)?;
        for tip in exits.critical_tips() {
            let turns = &tip.slack / &loss;
            let turns = if slacks.rule.strict { turns.ceil() } else { turns.floor() + 1 };
            let turns = UBig::try_from(turns).unwrap_or_default();
            let total = &turns * length + exits.rounds;
            if best.as_ref().is_none_or(|(shortest, ..)| total < *shortest) {
                best = Some((total, turns, tip.trail));
            }
        }
    }
    let (_, turns, exit) =
        best.expect("the search only visits nodes from which a critical one is reached");
    let mut steps = plain(stem).steps;
    steps.push(cycle, turns);
    steps.push(&exits.trails.path(exit), UBig::ONE);
    Ok(Path { steps, is_shortest: false })
}
