//! The links between claims, and the cycles that they may form.

use std::cmp::Ordering;

use petgraph::algo::{kosaraju_scc, toposort};
use petgraph::graph::{DiGraph, NodeIndex};

use super::flaw::Flaw;
use super::fraction::Fraction;
use super::moves::{Moves, Successor};
use crate::model::{
    Budget, Certificate, Claim, ClaimId, Number, Problem, ProofStep, Scope, Stop, VertexId,
};

/// How one claim leads to another.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Link {
    /// The bounds that come out are all below the target's, and the target has a fallback.
    Gaining,
    /// None of them is above the target's.
    Level,
    /// The play is in the target's scope whatever the bounds are.
    OneWay,
}

/// What is wrong with `certificate`. If nothing is, Eve has no winning strategy.
pub fn check_certificate(
    problem: &Problem,
    certificate: &Certificate,
    budget: &Budget,
) -> Result<Option<Flaw>, Stop> {
    budget.report(format!("checking a certificate of {} claims", certificate.len()));
    let judge = Judge { problem, certificate, moves: Moves::new(problem) };
    if !certificate.iter().all(|claim| judge.is_well_formed(claim)) {
        return Ok(Some(Flaw::Malformed));
    }
    if let Err(flaw) = judge.check_start() {
        return Ok(Some(flaw));
    }
    let mut graph = DiGraph::<(), Link>::new();
    for _ in certificate.ids() {
        graph.add_node(());
    }
    for id in certificate.ids() {
        budget.check()?;
        match judge.links(&certificate[id]) {
            Ok(links) => graph.extend_with_edges(links.iter().map(|(to, link)| (id.0, to.0, link))),
            Err(flaw) => return Ok(Some(flaw)),
        }
    }
    Ok(has_forbidden_cycle(&graph).then_some(Flaw::Circular))
}

struct Judge<'a> {
    problem: &'a Problem,
    certificate: &'a Certificate,
    moves: Moves<'a>,
}

impl Judge<'_> {
    fn is_well_formed(&self, claim: &Claim) -> bool {
        let is_vertex = |vertex: VertexId| vertex.index() < self.problem.model.arena.vertex_count();
        let is_claim = |id: &ClaimId| id.index() < self.certificate.len();
        !claim.runs.is_empty()
            && claim.runs.iter().map(|(vertex, _)| *vertex).chain(claim.own).all(is_vertex)
            && claim.next.iter().chain(&claim.fallback).all(is_claim)
    }

    fn check_start(&self) -> Result<(), Flaw> {
        let Problem { model, goal } = self.problem;
        // The empty play is worth 0, and has no other run.
        let is_lost = model.arena.is_fatal(model.initial)
            || (model.arena.is_critical(model.initial)
                && !goal.objective.accepts(&Number::ZERO, &Number::ZERO));
        match self.certificate.first() {
            None if is_lost => Ok(()),
            Some(first) if goal.objective.rate().is_some() && first.scope != Scope::Any => {
                Err(Flaw::SomeCredit)
            }
            Some(first) if first.action != ProofStep::Stop => {
                self.link(Scope::Bounded, &self.moves.start(), first).map(drop)
            }
            None | Some(_) => Err(Flaw::EmptyPlay),
        }
    }

    /// The links that leave `claim`, with their targets.
    fn links(&self, claim: &Claim) -> Result<Vec<(ClaimId, Link)>, Flaw> {
        let successors = self.moves.successors(claim)?;
        if successors.len() != claim.next.len() {
            return Err(Flaw::Uncovered);
        }
        let mut links = Vec::new();
        for (successor, &next) in successors.iter().zip(&claim.next) {
            links.push((next, self.link(claim.scope, successor, &self.certificate[next])?));
        }
        if let Some(fallback) = claim.fallback {
            let target = &self.certificate[fallback];
            links.push((
                fallback,
                self.link(Scope::BelowSomeConstant, &Successor::of(claim), target)?,
            ));
        }
        Ok(links)
    }

    /// The link to `target` from a successor of a claim whose scope is `from`.
    fn link(&self, from: Scope, successor: &Successor, target: &Claim) -> Result<Link, Flaw> {
        let order = highest_bound(successor, target)?;
        let is_discounted = self.moves.growth.is_some();
        match (from, target.scope) {
            (Scope::BelowSomeConstant, _) | (Scope::Bounded, Scope::Any) => Ok(Link::OneWay),
            (Scope::Any, Scope::Any) if order.is_gt() || is_discounted => Ok(Link::OneWay),
            (Scope::Any, Scope::Any) | (Scope::Bounded, Scope::Bounded) => match order {
                Ordering::Less if target.fallback.is_some() => Ok(Link::Gaining),
                Ordering::Less | Ordering::Equal => Ok(Link::Level),
                Ordering::Greater => Err(Flaw::OutOfScope),
            },
            (Scope::Any, Scope::Bounded) | (_, Scope::BelowSomeConstant) => Err(Flaw::OutOfScope),
        }
    }
}

/// How the bounds of `successor` compare with those of `target`, at worst. Fails unless it fits.
fn highest_bound(successor: &Successor, target: &Claim) -> Result<Ordering, Flaw> {
    if successor.own != target.own {
        return Err(Flaw::WrongState);
    }
    let mut highest = Ordering::Less;
    for (vertex, allowed) in &target.runs {
        highest = highest.max(match successor.bound(*vertex) {
            Some(bound) => bound.compare(&Fraction::of(allowed)),
            None if target.scope == Scope::Any && successor.is_sibling(*vertex) => {
                Ordering::Greater
            }
            None => return Err(Flaw::NoSuchRun),
        });
    }
    Ok(highest)
}

/// Whether a cycle has a one-way link, or only level ones.
fn has_forbidden_cycle(graph: &DiGraph<(), Link>) -> bool {
    let mut component = vec![0; graph.node_count()];
    for (index, members) in kosaraju_scc(graph).into_iter().enumerate() {
        for member in members {
            component[member.index()] = index;
        }
    }
    let is_together =
        |from: NodeIndex, to: NodeIndex| component[from.index()] == component[to.index()];
    let mut one_way = graph.raw_edges().iter().filter(|edge| edge.weight == Link::OneWay);
    let level = graph.filter_map(|_, _| Some(()), |_, &link| (link == Link::Level).then_some(()));
    one_way.any(|edge| is_together(edge.source(), edge.target())) || toposort(&level, None).is_err()
}
