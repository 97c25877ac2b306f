//! The smallest change of one weight that repairs a problem: a rule's, or else an edge's.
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
use crate::explain::effort::Effort;
use crate::explain::limits::{
    PART_TIME, SINGLE_STEPS, TRIAL_SHARE, WEIGHT_EFFORT, WEIGHT_REACH_PATHS, WEIGHT_REACH_STEPS,
};
use crate::format::edit::Edit;
use crate::model::number::{abs, common_denominator};
use crate::model::{Budget, EdgeId, Model, Number, Problem, RuleId, Search, Stop, VertexId};

/// One weight of the file, and the step by which it is changed.
#[derive(Clone)]
struct Candidate {
    place: Place,
    edges: Vec<EdgeId>,
    step: Number,
}

#[derive(Clone, Copy)]
enum Place {
    Rule(RuleId),
    Edge(VertexId, EdgeId),
}

pub fn weight(subject: &Subject, budget: &Budget) -> Search<Repair> {
    let referee = &subject.solution.referee;
    let start = referee.start();
    if subject.solution.is_doomed(&start) || referee.ending(&start).is_some() {
        return Search::Absent;
    }
    let mut scan = Scan { subject, effort: Effort::new(WEIGHT_EFFORT), budget, best: None };
    let outcome = scan.run();
    let confirmed = match scan.best.take() {
        Some((candidate, times)) => scan.confirmed(&candidate, &times),
        None => outcome.map(|()| None),
    };
    Search::incomplete(confirmed)
}

struct Scan<'a> {
    subject: &'a Subject<'a>,
    effort: Effort,
    budget: &'a Budget,
    /// The candidate that works with the fewest steps so far.
    best: Option<(Candidate, UBig)>,
}

impl Scan<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        let referee = &self.subject.solution.referee;
        let (rule, arena) = (&referee.rule, referee.arena());
        let bound = &rule.start + &rule.drift;
        let unit = Number::ONE / common_denominator(arena.weights().iter().chain([&bound]));
        let discounting =
            rule.growth.as_ref().map_or(Number::ONE, |growth| growth.pow(WEIGHT_REACH_STEPS as _));
        let paths = Number::from(WEIGHT_REACH_PATHS * arena.vertex_count());
        let furthest = (arena.heaviest() + abs(&bound) + &unit) * paths * discounting / &unit;
        let furthest = UBig::try_from(furthest.ceil()).unwrap_or(UBig::ONE);
        let candidates = candidates(self.subject, &unit);
        if referee.has_rivals() {
            self.by_levels(&candidates, &furthest)
        } else {
            self.by_bisection(&candidates, furthest)
        }
    }

    /// One solve rules out a candidate that does not beat the best so far.
    fn by_bisection(&mut self, candidates: &[Candidate], furthest: UBig) -> Result<(), Stop> {
        let mut most = furthest;
        for candidate in candidates {
            if most.is_zero() {
                break;
            }
            if self.works(candidate, &most)? {
                let (mut failed, mut times) = (UBig::ZERO, UBig::ONE);
                while times < most && !self.works(candidate, &times)? {
                    (failed, times) = (times.clone(), times * 2u8);
                }
                most = self.narrow(candidate, failed, times.min(most))? - 1u8;
            }
        }
        Ok(())
    }

    fn by_levels(&mut self, candidates: &[Candidate], furthest: &UBig) -> Result<(), Stop> {
        let (mut failed, mut times) = (UBig::ZERO, UBig::ONE);
        while failed <= *furthest {
            for candidate in candidates {
                if self.works(candidate, &times)? {
                    return self.narrow(candidate, failed, times).map(drop);
                }
            }
            let is_small = times < UBig::from(SINGLE_STEPS);
            (failed, times) = (times.clone(), if is_small { times + 1u8 } else { times * 2u8 });
        }
        Ok(())
    }

    /// A number of steps that works while one fewer does not. It becomes the best so far.
    fn narrow(
        &mut self,
        candidate: &Candidate,
        mut failed: UBig,
        mut works: UBig,
    ) -> Result<UBig, Stop> {
        while &failed + 1u8 < works {
            let middle = (&failed + &works) >> 1;
            if self.works(candidate, &middle)? {
                works = middle;
            } else {
                failed = middle;
            }
        }
        self.best = Some((candidate.clone(), works.clone()));
        Ok(works)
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

    fn works(&mut self, candidate: &Candidate, times: &UBig) -> Result<bool, Stop> {
        let Some(problem) = self.changed(candidate, times) else { return Ok(false) };
        let budget = self.budget.share(TRIAL_SHARE, PART_TIME);
        self.effort.solve_weights(&mut self.subject.solution.variant(problem), &budget)
    }

    fn confirmed(&self, candidate: &Candidate, times: &UBig) -> Result<Option<Repair>, Stop> {
        let change = &candidate.step * times;
        match (candidate.place, self.subject.rules_origin(), self.changed(candidate, times)) {
            (Place::Rule(rule), Some(origin), _) => {
                let edit = Edit::RuleWeight { rule, change: change.clone() };
                confirm::of_rules(origin, &edit, Change::RuleWeight { rule, change }, self.budget)
            }
            (Place::Edge(from, edge), _, Some(changed)) => {
                let weight = changed.model.arena.weight(edge).clone();
                confirm::of_listed(changed, Change::Weight { from, edge, weight }, self.budget)
            }
            (Place::Rule(_), None, _) | (Place::Edge(..), _, None) => Ok(None),
        }
    }
}

/// The weights that the file can change, those on the plays of Adam's tree first.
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
    places.sort_by_cached_key(|(_, edges)| {
        let is_played = edges.iter().any(|edge| played.contains(edge));
        (!is_played, edges.iter().all(|&edge| arena.weight(edge).is_zero()))
    });
    let mut steps = vec![unit.clone()];
    if subject.problem().goal.objective.has_rivals() {
        steps.push(-unit);
    }
    let mut candidates = Vec::new();
    for (place, edges) in places {
        candidates.extend(steps.iter().map(|step| Candidate {
            place,
            edges: edges.clone(),
            step: step.clone(),
        }));
    }
    candidates
}
