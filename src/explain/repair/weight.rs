//! The smallest change of one weight that repairs a problem: for each of a few rules, or else for
//! the edge that needs least.
//!
//! Changes are multiples of the finest fraction among the weights and the bound. For a threshold,
//! raising a weight never hurts, so bisection finds the smallest. With rivals it may hurt, so small
//! changes are tried one by one and only larger ones by bisection. The domain is solved only once.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu_int::UBig;
use rustc_hash::FxHashSet;

use super::change::{Change, Repair};
use super::confirm;
use super::subject::Subject;
use crate::explain::limits::{SINGLE_STEPS, TRIAL_EDGES};
use crate::explain::trial;
use crate::format::edit::Edit;
use crate::model::number::{abs, common_denominator};
use crate::model::{Budget, EdgeId, Kind, Model, Number, Problem, RuleId, Step, Stop, VertexId};
use crate::solve::bound::{bisect, gallop};

/// A changed weight must make up for this many simple paths at most, or that many discounted steps.
const WEIGHT_REACH_PATHS: usize = 4;
const WEIGHT_REACH_STEPS: isize = 8;
/// So many rules get a repair of their weight. More would hide the other repairs.
const RULES_REPAIRED: usize = 3;

/// One weight of the file, and the step by which it is changed.
#[derive(Clone)]
struct Candidate {
    place: Place,
    edges: Vec<EdgeId>,
    step: Number,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Rule(RuleId),
    Edge(VertexId, EdgeId),
}

/// Adds each repair to `repairs` as it is confirmed, so that a stop loses none.
pub fn weights(subject: &Subject, repairs: &mut Vec<Repair>, budget: &Budget) -> Result<(), Stop> {
    let referee = &subject.solution.referee;
    let start = referee.start();
    if subject.solution.is_doomed(&start) || referee.ending(&start).is_some() {
        return Ok(());
    }
    if matches!(
        referee.model().kind,
        Kind::Spec(Step::JoinedRound) | Kind::Contract(Step::JoinedRound)
    ) {
        return Ok(());
    }
    let wanted = if subject.rules_origin().is_some() { RULES_REPAIRED } else { 1 };
    // With rivals, a search that finds nothing uses up all its work, so it gets less than others.
    let work = budget.with_work(trial::work_for(TRIAL_EDGES / 3), Stop::Size);
    let mut scan = Scan { subject, work, budget, best: None, repairs, wanted };
    let outcome = scan.run();
    scan.keep_best().and(outcome)
}

struct Scan<'a> {
    subject: &'a Subject<'a>,
    work: Budget,
    budget: &'a Budget,
    /// The candidate that works with the fewest steps so far, until it is confirmed.
    best: Option<(Candidate, UBig)>,
    repairs: &'a mut Vec<Repair>,
    /// How many more are sought.
    wanted: usize,
}

impl Scan<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        let referee = &self.subject.solution.referee;
        let (rule, arena) = (&referee.rule, referee.arena());
        let bound = &rule.start + &rule.drift;
        let unit = Number::ONE / common_denominator(arena.weights().iter().chain([&bound]));
        let discounting =
            rule.growth.as_ref().map_or(Number::ONE, |growth| growth.pow(WEIGHT_REACH_STEPS));
        let paths = Number::from(WEIGHT_REACH_PATHS * arena.vertex_count());
        let furthest = (arena.heaviest() + abs(&bound) + &unit) * paths * discounting / &unit;
        let furthest = UBig::try_from(furthest.ceil()).unwrap_or(UBig::ONE);
        let candidates = candidates(self.subject, &unit);
        if referee.has_rivals() {
            let (core, others) = candidates
                .into_iter()
                .partition(|candidate| is_in_core(self.subject, candidate.place));
            self.by_levels(core, &furthest)?;
            return self.by_levels(others, &furthest);
        }
        if self.subject.rules_origin().is_none() {
            return self.by_bisection(&candidates, furthest);
        }
        for rule in candidates.chunks(1) {
            if self.wanted > 0 {
                self.by_bisection(rule, furthest.clone())?;
                self.keep_best()?;
            }
        }
        Ok(())
    }

    /// Confirms the best change so far, and adds it.
    fn keep_best(&mut self) -> Result<(), Stop> {
        let Some((candidate, times)) = self.best.take() else { return Ok(()) };
        let Some(repair) = self.confirmed(&candidate, &times)? else { return Ok(()) };
        self.wanted -= 1;
        self.repairs.push(repair);
        Ok(())
    }

    /// One solve rules out a candidate that does not beat the best so far.
    fn by_bisection(&mut self, candidates: &[Candidate], furthest: UBig) -> Result<(), Stop> {
        let mut most = furthest;
        for candidate in candidates {
            if most.is_zero() {
                break;
            }
            if self.works(candidate, &most)? {
                let least = gallop(|times: &UBig| {
                    Ok(*times >= most || (!times.is_zero() && self.works(candidate, times)?))
                })?;
                most = &least - 1u8;
                self.best = Some((candidate.clone(), least));
            }
        }
        Ok(())
    }

    /// Tries all candidates with ever larger changes. A place drops out once it has a repair.
    fn by_levels(&mut self, candidates: Vec<Candidate>, furthest: &UBig) -> Result<(), Stop> {
        let (mut failed, mut times, mut repaired) = (UBig::ZERO, UBig::ONE, Vec::new());
        while failed <= *furthest {
            for candidate in &candidates {
                let is_open = self.wanted > 0 && !repaired.contains(&candidate.place);
                if is_open && self.works(candidate, &times)? {
                    let works = |times: &UBig| self.works(candidate, times);
                    self.best =
                        Some((candidate.clone(), bisect(failed.clone(), times.clone(), works)?));
                    self.keep_best()?;
                    repaired.push(candidate.place);
                }
            }
            let is_small = times < UBig::from(SINGLE_STEPS);
            (failed, times) = (times.clone(), if is_small { times + 1u8 } else { times * 2u8 });
        }
        Ok(())
    }

    /// `None` if the goal does not suit the new weights.
    fn changed(&self, candidate: &Candidate, times: &UBig) -> Option<Problem> {
        let (problem, change) = (self.subject.problem(), &candidate.step * times);
        let mut model = Model::clone(&problem.model);
        model.arena.change_weights(candidate.edges.iter().copied(), |weight| weight + &change);
        let changed = Problem::new(Arc::new(model), problem.goal.clone()).ok()?;
        // A ratio must not turn from one of costs into one of gains, or back.
        let reads = |problem: &Problem| problem.goal.objective.speaks_of_costs();
        (reads(&changed) == reads(problem)).then_some(changed)
    }

    fn works(&self, candidate: &Candidate, times: &UBig) -> Result<bool, Stop> {
        let Some(problem) = self.changed(candidate, times) else { return Ok(false) };
        let variant = self.subject.solution.variant(problem);
        trial::eve_wins_variant(variant, &self.work, &trial::time_for_one(self.budget))
    }

    fn confirmed(&self, candidate: &Candidate, times: &UBig) -> Result<Option<Repair>, Stop> {
        let (before, change) = (&self.subject.problem().model, &candidate.step * times);
        match (candidate.place, self.subject.rules_origin(), self.changed(candidate, times)) {
            (Place::Rule(rule), Some(origin), _) => {
                let edit = Edit::RuleWeight { rule, change: change.clone() };
                let change = Change::RuleWeight { rule, change };
                confirm::of_rules(before, origin, &edit, change, self.budget)
            }
            (Place::Edge(from, edge), _, Some(changed)) => {
                let weight = changed.model.arena.weight(edge).clone();
                confirm::of_listed(
                    before,
                    changed,
                    Change::Weight { from, edge, weight },
                    self.budget,
                )
            }
            (Place::Rule(_), None, _) | (Place::Edge(..), _, None) => Ok(None),
        }
    }
}

fn is_in_core(subject: &Subject, place: Place) -> bool {
    matches!(place, Place::Rule(rule) if subject.rules.contains(&rule))
}

/// The weights that the file can change: the core's rules first, the costliest in front, and then
/// those on the plays of Adam's tree.
fn candidates(subject: &Subject, unit: &Number) -> Vec<Candidate> {
    let (model, arena) = (&subject.problem().model, &subject.problem().model.arena);
    let reachable = arena.reachable(model.initial);
    // The file has no weight for a step into an implicit vertex.
    let edges = arena
        .all_edges()
        .filter(|&(from, edge)| reachable[from] && !model.implicit[arena.edge(edge).to]);
    let mut places = Vec::new();
    if let (Some(rules), Some(_)) = (&model.rules, subject.rules_origin()) {
        let mut of_rule = BTreeMap::<_, Vec<_>>::new();
        for (_, edge) in edges {
            if let Some(rule) = rules.id_of(edge) {
                of_rule.entry(rule).or_default().push(edge);
            }
        }
        places.extend(of_rule.into_iter().map(|(rule, edges)| (Place::Rule(rule), edges)));
    } else {
        places.extend(edges.map(|(from, edge)| (Place::Edge(from, edge), vec![edge])));
    }
    let played: FxHashSet<_> =
        subject.edges.iter().filter_map(|&(from, label)| arena.edge_on(from, label)).collect();
    // Making a cost smaller is a more natural edit than inventing a gain.
    places.sort_by_cached_key(|(place, edges)| {
        let is_played = edges.iter().any(|edge| played.contains(edge));
        let is_core = is_in_core(subject, *place);
        let lowest =
            if is_core { edges.iter().map(|&edge| arena.weight(edge)).min() } else { None };
        (!is_core, lowest, !is_played, edges.iter().all(|&edge| arena.weight(edge).is_zero()))
    });
    let mut steps = vec![unit.clone()];
    if subject.problem().goal.objective.has_rivals() {
        steps.push(-unit);
    }
    let mut candidates = Vec::new();
    for (place, edges) in places {
        for step in steps.clone() {
            candidates.push(Candidate { place, edges: edges.clone(), step });
        }
    }
    candidates
}
