//! The rules of play, applied to the runs and bounds of a claim.

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::flaw::Flaw;
use super::fraction::Fraction;
use crate::model::{
    Claim, Edge, IdVec, LabelId, Model, Player, Problem, ProofStep, Scope, VertexId, WeightId,
};

/// The runs that are known to exist.
#[derive(Default)]
struct Runs {
    /// For each vertex, the tightest upper bound on Eve's slack against a run that ends there.
    bounds: FxHashMap<VertexId, Fraction>,
    /// Where Eve's other answers lead. Those are runs on her input too, but have no bound.
    siblings: FxHashSet<VertexId>,
}

/// What is known of a play at one moment.
pub struct Successor {
    /// As in [`Claim::own`].
    pub own: Option<VertexId>,
    /// All answers of Eve's share them.
    runs: Rc<Runs>,
    /// What her last step adds to each of their bounds.
    gain: Fraction,
}

impl Successor {
    fn new(own: Option<VertexId>, runs: Runs) -> Self {
        Self { own, runs: Rc::new(runs), gain: Fraction::ZERO }
    }

    /// What a claim itself says.
    pub fn of(claim: &Claim) -> Self {
        let bounds =
            claim.runs.iter().map(|(vertex, bound)| (*vertex, Fraction::of(bound))).collect();
        Self::new(claim.own, Runs { bounds, ..Runs::default() })
    }

    /// The bound on the slack against a run to `vertex`.
    pub fn bound(&self, vertex: VertexId) -> Option<Fraction> {
        Some(self.runs.bounds.get(&vertex)?.plus(&self.gain))
    }

    /// Whether Eve could just have gone to `vertex`.
    pub fn is_sibling(&self, vertex: VertexId) -> bool {
        self.runs.siblings.contains(&vertex)
    }
}

/// A problem in the checker's numbers.
pub struct Moves<'a> {
    model: &'a Model,
    start: Fraction,
    /// One over the discount.
    pub growth: Option<Fraction>,
    /// What a step of Eve's run adds to the slack, by its weight.
    own_gains: IdVec<WeightId, Fraction>,
    /// The same for a step of one of a claim's runs. In a game these equal `own_gains`.
    run_gains: IdVec<WeightId, Fraction>,
    /// Whether the objective demands anything of the weights.
    has_bound: bool,
    strict: bool,
}

impl<'a> Moves<'a> {
    pub fn new(Problem { model, goal }: &'a Problem) -> Self {
        let rule = goal.slack_rule();
        let [own_factor, rival_factor, drift] =
            [&rule.own_factor, &rule.rival_factor, &rule.drift].map(Fraction::of);
        // The factor is not negative, so if Eve falls short of some accepted run, she falls short of the best.
        debug_assert!(rival_factor.compare(&Fraction::ZERO).is_ge());
        let weights = || model.arena.weights().iter().map(Fraction::of);
        let own_gains: IdVec<_, _> = weights().map(|w| w.times(&own_factor).plus(&drift)).collect();
        let run_gains = if model.has_words() {
            weights().map(|w| w.times(&rival_factor).times(&Fraction::MINUS_ONE)).collect()
        } else {
            own_gains.clone()
        };
        Self {
            model,
            start: Fraction::of(&rule.start),
            growth: rule.growth.as_ref().map(Fraction::of),
            own_gains,
            run_gains,
            has_bound: goal.objective.has_bound(),
            strict: rule.strict,
        }
    }

    /// The empty play.
    pub fn start(&self) -> Successor {
        let initial = self.model.initial;
        let mut runs = Runs::default();
        runs.bounds.insert(initial, self.start.clone());
        Successor::new(self.model.has_words().then_some(initial), runs)
    }

    /// Whether Eve has lost every play that fits `claim` and is in its scope.
    pub fn is_lost(&self, claim: &Claim) -> bool {
        let arena = &self.model.arena;
        let is_accepted = claim.own.is_some_and(|own| arena.is_critical(own));
        if self.model.kind.is_contract() && !is_accepted {
            // Where Eve has no edge, each of her outputs is one without a rule.
            let is_stuck = |own| arena.owner(own) == Player::Eve && arena.edges(own).is_empty();
            return claim.own.is_some_and(|own| arena.is_fatal(own) || is_stuck(own));
        }
        let is_rejected = self.model.has_words() && !is_accepted;
        let falls_short = |sign: Ordering| match claim.scope {
            Scope::BelowSomeConstant => self.has_bound,
            Scope::Bounded => sign.is_lt() || (self.strict && sign.is_eq()),
            Scope::Any => false,
        };
        let mut critical = claim.runs.iter().filter(|(vertex, _)| arena.is_critical(*vertex));
        critical.any(|(_, bound)| {
            is_rejected || falls_short(Fraction::of(bound).compare(&Fraction::ZERO))
        })
    }

    /// Where the action of `claim` leads: nowhere, to one successor, or to one for each of Eve's moves.
    pub fn successors(&self, claim: &Claim) -> Result<Vec<Successor>, Flaw> {
        let arena = &self.model.arena;
        // The runs of a play that fits are all at the same turn.
        let (first, _) = claim.runs[0];
        match (claim.action, arena.owner(first), self.model.observations()) {
            (ProofStep::Stop, ..) if self.is_lost(claim) => Ok(Vec::new()),
            (ProofStep::Stop, ..) => Err(Flaw::NoLoss),
            (ProofStep::AdamPlays(label), Player::Adam, None) => {
                let runs = self.advance(claim, |vertex| self.edge_on(vertex, label));
                let own_edge = claim.own.and_then(|own| self.edge_on(own, label));
                if own_edge.is_none() && self.model.kind.is_contract() {
                    return Err(Flaw::NotAllowed);
                }
                Ok(vec![self.with_own_edge(claim, Rc::new(runs), own_edge)])
            }
            (ProofStep::AdamShows(seen), Player::Adam, Some(observations)) => {
                let is_seen = |edge: &Edge| observations.of[edge.to] == seen;
                let edges = |vertex| arena.edges(vertex).iter().copied().filter(is_seen);
                Ok(vec![Successor::new(None, self.advance(claim, edges))])
            }
            (ProofStep::EveMoves, Player::Eve, _) if self.model.has_words() => {
                Ok(self.answers(claim))
            }
            // A dead end is no loss. Vertices that look alike offer the same actions.
            (ProofStep::EveMoves, Player::Eve, _) if !arena.edges(first).is_empty() => {
                let after = |label| self.advance(claim, |vertex| self.edge_on(vertex, label));
                Ok(arena.labels(first).map(|label| Successor::new(None, after(label))).collect())
            }
            (ProofStep::AdamPlays(_) | ProofStep::AdamShows(_) | ProofStep::EveMoves, ..) => {
                Err(Flaw::WrongTurn)
            }
        }
    }

    /// Eve takes any of her edges, or her run dies if it has none. Rival runs take every output.
    fn answers(&self, claim: &Claim) -> Vec<Successor> {
        let arena = &self.model.arena;
        let own_edges = claim.own.map_or(&[][..], |own| arena.edges(own));
        let mut runs = self.advance(claim, |vertex| arena.edges(vertex).iter().copied());
        runs.siblings.extend(own_edges.iter().map(|edge| edge.to));
        let runs = Rc::new(runs);
        if own_edges.is_empty() {
            return vec![self.with_own_edge(claim, runs, None)];
        }
        own_edges.iter().map(|&edge| self.with_own_edge(claim, runs.clone(), Some(edge))).collect()
    }

    /// A run without an edge is rejected wherever Adam stops, so its slack no longer matters.
    fn with_own_edge(&self, claim: &Claim, runs: Rc<Runs>, edge: Option<Edge>) -> Successor {
        let gain = match edge {
            Some(edge) if self.is_timed(claim) => self.own_gains[edge.weight].clone(),
            Some(_) | None => Fraction::ZERO,
        };
        Successor { own: edge.map(|edge| edge.to), runs, gain }
    }

    /// Extends each run of `claim` by each of its `edges`.
    fn advance<Edges>(&self, claim: &Claim, edges: impl Fn(VertexId) -> Edges) -> Runs
    where
        Edges: IntoIterator<Item = Edge>,
    {
        let (mut runs, is_timed) = (Runs::default(), self.is_timed(claim));
        for (vertex, bound) in &claim.runs {
            let bound = match &self.growth {
                Some(growth) if is_timed => Fraction::of(bound).times(growth),
                Some(_) | None => Fraction::of(bound),
            };
            for edge in edges(*vertex) {
                let gain = &self.run_gains[edge.weight];
                let after = if is_timed { bound.plus(gain) } else { bound.clone() };
                if runs.bounds.get(&edge.to).is_none_or(|known| after.compare(known).is_lt()) {
                    runs.bounds.insert(edge.to, after);
                }
            }
        }
        runs
    }

    /// Whether the next move's weight counts, and the discount advances.
    fn is_timed(&self, claim: &Claim) -> bool {
        self.model.kind.is_timed(self.model.arena.owner(claim.runs[0].0))
    }

    fn edge_on(&self, from: VertexId, label: LabelId) -> Option<Edge> {
        Some(self.model.arena.edge(self.model.arena.edge_on(from, label)?))
    }
}
