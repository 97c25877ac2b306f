//! Repairs that take something from Adam: an input letter, or a few transitions of a listed model.
//! A contract with rules gets an assumption in their place.

use rustc_hash::FxHashSet;

use super::change::{Change, Origin, Repair};
use super::condition::{self, Condition};
use super::confirm::{self, leaves_adam_a_move};
use super::honesty::asks_something;
use super::subject::Subject;
use crate::explain::core::{AdamMove, minimal};
use crate::explain::letters::way_into_domain;
use crate::explain::limits::{MOST_TRIALS, TRIAL_EDGES};
use crate::explain::trial;
use crate::format::edit::Edit;
use crate::model::{Budget, LabelId, Model, Player, Problem, Rules, Search, Stop};
use crate::solve::bound::bisect;

/// A longer list of forbidden moves is no advice.
const MOST_FORBIDDEN_MOVES: usize = 8;

/// A repair that forbids Adam as little as was seen to be enough.
pub fn forbid(subject: &Subject, budget: &Budget) -> Search<Repair> {
    let referee = &subject.solution.referee;
    if referee.ending(&referee.start()).is_some() {
        return Search::Absent;
    }
    let all = AdamMove::all(referee.model()).collect();
    let work = budget.with_work(trial::work_for(TRIAL_EDGES), Stop::Size);
    let scan = Scan { subject, all, work, budget };
    Search::incomplete(match (subject.rules_origin(), &referee.model().rules) {
        (Some(origin), Some(rules)) => scan.in_rules(origin, rules),
        _ => scan.in_listed(),
    })
}

struct Scan<'a> {
    subject: &'a Subject<'a>,
    /// Adam's transitions.
    all: Vec<AdamMove>,
    work: Budget,
    budget: &'a Budget,
}

impl<'a> Scan<'a> {
    fn model(&self) -> &'a Model {
        &self.subject.problem().model
    }

    fn with_letter(&self, input: LabelId) -> Vec<AdamMove> {
        self.all.iter().copied().filter(|item| item.label == input).collect()
    }

    fn without(&self, moves: &[AdamMove]) -> Problem {
        let edges: FxHashSet<_> = moves.iter().filter_map(|item| item.edge(self.model())).collect();
        self.subject.problem().with_model(self.model().without(|edge| edges.contains(&edge)))
    }

    fn eve_wins(&self, problem: &Problem) -> Result<bool, Stop> {
        self.work.check()?;
        trial::charge(trial::size(self.model()), &self.work);
        if !asks_something(&problem.model) {
            // Only the start could fail, and then no repair of this kind is sought.
            return Ok(true);
        }
        trial::eve_wins(problem, &self.work, &trial::time_for_one(self.budget))
    }

    /// Whether removing `moves` is a repair.
    fn works(&self, moves: &[AdamMove]) -> Result<bool, Stop> {
        let changed = self.without(moves);
        Ok(asks_something(&changed.model)
            && leaves_adam_a_move(self.model(), &changed.model)
            && self.eve_wins(&changed)?)
    }

    /// One letter of the core, under the condition that forbids it least.
    fn in_rules(&self, origin: &Origin, rules: &Rules) -> Result<Option<Repair>, Stop> {
        for &input in self.subject.inputs {
            // If even this does not help, no condition does.
            if !self.eve_wins(&self.without(&self.with_letter(input)))? {
                continue;
            }
            let Some(condition) = self.least_condition(rules, input)? else { continue };
            let when = Some(condition.syntax(rules).to_string());
            let edit =
                Edit::Forbid { input: self.model().labels[input].to_owned(), when: when.clone() };
            let repair = confirm::of_rules(
                self.model(),
                origin,
                &edit,
                Change::ForbidInput { input, when },
                self.budget,
            )?;
            if repair.is_some() {
                return Ok(repair);
            }
        }
        Ok(None)
    }

    /// Of the conditions that were seen to work, the one that holds on the fewest transitions.
    fn least_condition<'r>(
        &self,
        rules: &'r Rules,
        input: LabelId,
    ) -> Result<Option<Condition<'r>>, Stop> {
        let moves = self.with_letter(input);
        let covered = |condition: &Condition| {
            moves
                .iter()
                .copied()
                .filter(|item| condition.holds(rules, item.from))
                .collect::<Vec<_>>()
        };
        let (mut best, mut fewest) = (None, moves.len());
        let determined = rules.determined_by_input(&self.model().arena, self.budget)?;
        for chain in condition::chains(self.model(), rules, &determined, input) {
            // Only this many of the chain forbid less than the best so far.
            let better = chain.partition_point(|condition| covered(condition).len() < fewest);
            let mut works = |&rank: &usize| {
                let (condition, forbidden) = (chain[rank - 1], covered(&chain[rank - 1]));
                let changed = self.without(&forbidden);
                let wins = self.eve_wins(&changed)?;
                let is_left = || AdamMove::all(&changed.model).any(|item| item.label == input);
                if wins && is_left() && asks_something(&changed.model) {
                    (best, fewest) = (Some(condition), forbidden.len());
                }
                Ok(wins)
            };
            let mut search = || -> Result<(), Stop> {
                if better > 0 && works(&better)? {
                    bisect(0, better, &mut works)?;
                }
                Ok(())
            };
            match search() {
                Ok(()) => {}
                Err(Stop::Cancelled) => return Err(Stop::Cancelled),
                Err(_) => break,
            }
        }
        Ok(best)
    }

    /// One move if that is enough, or else a few, or else one letter everywhere.
    fn in_listed(&self) -> Result<Option<Repair>, Stop> {
        let model = self.model();
        // Moves far from the start come first, since forbidding them leaves the most of the domain.
        let suspects = self.subject.moves.iter().rev().filter(|item| item.edge(model).is_some());
        let singles: indexmap::IndexSet<_> = suspects.chain(&self.all).copied().collect();
        for single in singles.into_iter().take(MOST_TRIALS) {
            if self.works(&[single])? {
                return self.confirmed(vec![single]);
            }
        }
        for &input in self.subject.inputs {
            let moves = self.with_letter(input);
            if self.works(&moves)? {
                let whole = self.without(&moves);
                return match self.shrunk(moves)? {
                    Some(repair) => Ok(Some(repair)),
                    None => confirm::of_listed(
                        self.model(),
                        whole,
                        Change::ForbidInput { input, when: None },
                        self.budget,
                    ),
                };
            }
        }
        let spared = self.harmless();
        let moves: Vec<_> =
            self.all.iter().copied().filter(|item| !spared.contains(item)).collect();
        if self.works(&moves)? { self.shrunk(moves) } else { Ok(None) }
    }

    /// Moves to leave Adam, so that something is still asked: with words a shortest way into the
    /// domain, and in a game or a contract his mildest move at each vertex.
    fn harmless(&self) -> FxHashSet<AdamMove> {
        let (solution, arena) = (self.subject.solution, &self.model().arena);
        let referee = &solution.referee;
        if self.model().has_words() && !self.model().kind.is_contract() {
            let way = way_into_domain(referee, self.model().initial);
            return way.map(|(from, label)| AdamMove { from, label }).collect();
        }
        let for_eve = |&edge: &_| {
            solution.margin(&referee.start_at(arena.edge(edge).to)).plus(arena.weight(edge))
        };
        let mildest = |from| {
            let edge = arena.edge_ids(from).max_by_key(for_eve)?;
            Some(AdamMove { from, label: arena.edge(edge).label })
        };
        arena
            .vertices()
            .filter(|&from| arena.owner(from) == Player::Adam)
            .filter_map(mildest)
            .collect()
    }

    /// Puts back as many of `moves` as possible. `None` if too many are left.
    fn shrunk(&self, moves: Vec<AdamMove>) -> Result<Option<Repair>, Stop> {
        // Removing a transition also removes rivals and options of Eve's, so this is not monotone.
        let left = minimal(moves, false, |moves| self.works(moves))?;
        if left.is_minimal && left.list.len() <= MOST_FORBIDDEN_MOVES {
            self.confirmed(left.list)
        } else {
            Ok(None)
        }
    }

    fn confirmed(&self, moves: Vec<AdamMove>) -> Result<Option<Repair>, Stop> {
        confirm::of_listed(self.model(), self.without(&moves), Change::Forbid(moves), self.budget)
    }
}
