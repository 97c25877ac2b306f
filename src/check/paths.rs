//! Finds a shortest path to a critical node with too little slack.
//!
//! Bellman-Ford by length keeps the least slack of each node. If a path that improves at every
//! node visits one twice, its loop lowers the slack without bound: by a fixed amount for sums, and
//! by a growing one with a discount (the paper's path lemma). So either nothing improves after as
//! many rounds as there are nodes, or there is a counterexample. The time is polynomial, because
//! a loop that must be repeated very often is multiplied out instead.

use dashu_int::UBig;

use super::graph::{Arc, Graph};
use super::pump;
use crate::model::number::{abs, bit_size};
use crate::model::{Budget, Folded, Goal, Number, SlackRule, Stake, Stop};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EmptyWord {
    Counts,
    Ignored,
}

pub struct Path {
    pub steps: Folded<Arc>,
    pub is_shortest: bool,
}

/// How many improvements are tried for a shortest path before a loop is multiplied out.
pub(super) const PATIENCE: usize = 1_000_000;
/// With a discount, how long a fraction may get before that.
const LONGEST_SLACK_BITS: usize = 60_000;
pub(super) const ORIGIN: u32 = u32::MAX;

/// Paths that share their beginnings: each entry is an earlier entry and one more arc.
#[derive(Default)]
pub(super) struct Trails(pub Vec<(u32, Arc)>);

impl Trails {
    pub fn extend(&mut self, trail: u32, arc: Arc) -> u32 {
        self.0.push((trail, arc));
        self.0.len() as u32 - 1
    }

    pub fn path(&self, trail: u32) -> Vec<Arc> {
        let entries = std::iter::successors(self.0.get(trail as usize), |(earlier, _)| {
            self.0.get(*earlier as usize)
        });
        let mut path: Vec<_> = entries.map(|&(_, arc)| arc).collect();
        path.reverse();
        path
    }
}

pub(super) fn plain(arcs: &[Arc]) -> Path {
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
pub(super) struct Slacks<'a> {
    pub graph: &'a Graph,
    pub rule: SlackRule,
    pub growth: Option<Number>,
    pub gains: Vec<Number>,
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

    pub fn total(&self, arcs: &[Arc]) -> Number {
        arcs.iter().fold(Number::ZERO, |total, arc| total + &self.gains[arc.weights as usize])
    }

    pub fn is_critical(&self, node: u32) -> bool {
        self.graph.stakes[node as usize] == Stake::Critical
    }
}

#[derive(Clone)]
pub(super) struct Tip {
    node: u32,
    pub slack: Number,
    pub trail: u32,
}

pub(super) struct Search<'a> {
    pub slacks: &'a Slacks<'a>,
    pub least: Vec<Option<Number>>,
    /// The nodes that the last round improved.
    pub frontier: Vec<Tip>,
    pub trails: Trails,
    pub rounds: usize,
    bytes: usize,
}

impl<'a> Search<'a> {
    /// The starts are not recorded in `least`: under `avg`, a return to them counts differently.
    pub fn new(slacks: &'a Slacks, starts: impl Iterator<Item = u32>, slack: &Number) -> Self {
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

    pub fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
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

    pub fn critical_tips(&self) -> impl Iterator<Item = &Tip> {
        self.frontier.iter().filter(|tip| self.slacks.is_critical(tip.node))
    }
}

/// A path that violates `goal`, if there is one. It may stop looking at `longest` arcs.
pub fn poorest(
    graph: &Graph,
    goal: &Goal,
    empty_word: EmptyWord,
    longest: Option<&UBig>,
    budget: &Budget,
) -> Result<Option<Path>, Stop> {
    if !goal.objective.has_bound() {
        return Ok(None);
    }
    let slacks = Slacks::new(graph, goal);
    if empty_word == EmptyWord::Counts
        && (0..graph.starts).any(|start| slacks.is_critical(start))
        && !slacks.rule.holds_at_start()
    {
        return Ok(Some(plain(&[])));
    }
    let mut search = Search::new(&slacks, 0..graph.starts, &slacks.rule.start);
    let (mut patience, mut longest_bits) = (PATIENCE, LONGEST_SLACK_BITS);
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
        let has_long_fractions = slacks.growth.is_some()
            && search.frontier.first().is_some_and(|tip| bit_size(&tip.slack) > longest_bits);
        if has_long_fractions || search.trails.0.len() > patience {
            (patience, longest_bits) = (2 * patience, 2 * longest_bits);
            if let Some(path) = pump::through_a_loop(&search, budget)? {
                return Ok(Some(path));
            }
        }
    }
    Ok(None)
}
