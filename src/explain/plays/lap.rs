//! A loop of a play that loses Eve something each time round.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::adam::Adam;
use super::eve::Eve;
use crate::check::{self, Replayed};
use crate::explain::letters::inputs_of_lasso;
use crate::explain::limits::{MOST_PLAY_MOVES, PLAYS_TRIED};
use crate::model::number::abs;
use crate::model::{
    Budget, EdgeId, Folded, Goal, LabelId, Lasso, Measure, Model, Number, Objective, Player,
    Problem, RuleId, Stop, VertexId,
};
use crate::referee::{Position, Referee};

/// Eve's head start, in simple paths of the heaviest weight. Adam must go round to win it back.
const HEAD_START_PATHS: usize = 8;

/// A path from the start, and a loop at its end. `check` has confirmed the numbers.
#[derive(Clone, Debug)]
pub struct Lap {
    /// The moves of both players.
    pub moves: Lasso<String>,
    /// The steps of one lap.
    pub steps: usize,
    /// The sum of the weights of one lap.
    pub weight: Number,
    /// What each rule adds to that, if anything, the costliest first.
    pub by_rule: Vec<(RuleId, Number)>,
    /// With rivals: the most that a run on the same inputs collects in a lap, in the long run.
    pub rivals_weight: Option<Number>,
}

impl Lap {
    /// The weight of one step, on average.
    pub fn average(&self) -> Number {
        &self.weight / Number::from(self.steps)
    }
}

/// The first stretches of a play of `adam` and `eve` after which the same runs are on the same
/// vertices, with less slack.
///
/// Adam chooses his moves as if Eve had a head start, so that he has to use his loop. She chooses
/// hers at the real position, since with slack to spare she might play carelessly.
pub fn repetitions(
    adam: &mut Adam,
    eve: &mut Eve,
    budget: &Budget,
) -> Result<Vec<Lasso<LabelId>>, Stop> {
    let referee = adam.solution.referee.clone();
    let mut real = referee.start();
    let mut ahead = referee.start().with_lead(&head_start(&referee));
    let mut visits = Visits::default();
    let (mut labels, mut found) = (Vec::new(), Vec::new());
    while labels.len() < MOST_PLAY_MOVES && found.len() < PLAYS_TRIED {
        budget.check()?;
        if referee.ending(&ahead).is_some() {
            break;
        }
        if labels.len() % referee.model().kind.moves_per_round() == 0 {
            for first in visits.add(&referee, &real, labels.len()) {
                let (prefix, cycle) = labels.split_at(first);
                found.push(Lasso { prefix: prefix.to_vec(), cycle: cycle.to_vec() });
            }
        }
        let label = match real.turn {
            Player::Adam => adam.attack(&ahead, budget)?,
            Player::Eve => eve.defend(adam.solution, &real, budget)?,
        };
        let Some(label) = label else { break };
        labels.push(label);
        (real, ahead) = (referee.after(&real, label), referee.after(&ahead, label));
    }
    Ok(found)
}

/// More than any simple path and the bound can cost.
fn head_start(referee: &Referee) -> Number {
    let (arena, rule) = (referee.arena(), &referee.rule);
    let step = arena.heaviest() * (&rule.own_factor + &rule.rival_factor) + abs(&rule.drift);
    let slack = step * Number::from(HEAD_START_PATHS * arena.vertex_count()) + abs(&rule.start);
    slack / &rule.own_factor + Number::ONE
}

/// The moments of a play, by the vertex of Eve's run followed by those of her rivals.
#[derive(Default)]
struct Visits(FxHashMap<Vec<VertexId>, Vec<Visit>>);

struct Visit {
    moves: usize,
    least_slack: Number,
    /// How far each of her slacks is above the least.
    gaps: Vec<Number>,
}

impl Visits {
    /// Records `position`, and returns the moments at which a losing lap to it may have begun: the
    /// last with the runs on the same vertices, and the last at which they were as far apart too.
    fn add(&mut self, referee: &Referee, position: &Position, moves: usize) -> Vec<usize> {
        let rivals = position.other_runs().iter().map(|run| run.at);
        let earlier = self.0.entry(position.at().into_iter().chain(rivals).collect()).or_default();
        let slacks: Vec<_> = referee.slacks(position).into_iter().map(|(_, slack)| slack).collect();
        let least_slack = slacks.iter().min().cloned().unwrap_or_default();
        let gaps: Vec<_> = slacks.iter().map(|slack| slack - &least_slack).collect();
        let alike = earlier.iter().rev().find(|visit| visit.gaps == gaps);
        let mut starts = Vec::new();
        for visit in earlier.last().into_iter().chain(alike) {
            if least_slack < visit.least_slack && !starts.contains(&visit.moves) {
                starts.push(visit.moves);
            }
        }
        earlier.push(Visit { moves, least_slack, gaps });
        starts
    }
}

/// The lap of `repetition`, if it is a loop of Eve's run that lowers her slack in the long run.
/// There must be no discount.
pub fn confirmed_lap(
    problem: &Problem,
    repetition: &Lasso<LabelId>,
    budget: &Budget,
) -> Result<Option<Lap>, Stop> {
    let Lasso { prefix, cycle } = repetition;
    let (model, arena) = (&problem.model, &problem.model.arena);
    let (mut at, mut names, mut edges) = (vec![model.initial], Vec::new(), Vec::new());
    for &label in prefix.iter().chain(cycle) {
        let from = at[edges.len()];
        let Some(edge) = arena.edge_on(from, label) else { return Ok(None) };
        names.push(model.edge_name(from, edge).into_owned());
        edges.push(edge);
        at.push(arena.edge(edge).to);
    }
    if at[prefix.len()] != at[edges.len()] {
        return Ok(None);
    }
    let (Some(before), Some(after)) =
        (total(problem, &names[..prefix.len()], budget)?, total(problem, &names, budget)?)
    else {
        return Ok(None);
    };
    let rounds = cycle.len() / model.kind.moves_per_round();
    let mut rivals_weight = None;
    if problem.goal.objective.has_rivals() {
        let input = inputs_of_lasso(repetition);
        let Some(best) = check::best_loop(model, &input, None, budget)? else { return Ok(None) };
        rivals_weight = Some(best.weight_per_round() * Number::from(rounds));
    }
    let (weight, steps) = (after - before, rounds * model.kind.steps_per_round());
    let rule = problem.goal.slack_rule();
    let against = rivals_weight.clone().unwrap_or_default() * &rule.rival_factor;
    if &weight * &rule.own_factor - against + &rule.drift * Number::from(steps) >= Number::ZERO {
        return Ok(None);
    }
    let (cycle, by_rule) = (names.split_off(prefix.len()), by_rule(model, &edges[prefix.len()..]));
    Ok(Some(Lap { moves: Lasso { prefix: names, cycle }, steps, weight, by_rule, rivals_weight }))
}

/// What each rule adds to the weight of `edges`, if anything, the costliest first.
pub fn by_rule(model: &Model, edges: &[EdgeId]) -> Vec<(RuleId, Number)> {
    let mut sums = BTreeMap::<_, Number>::new();
    for &edge in edges {
        if let Some(rule) = model.rules.as_ref().and_then(|rules| rules.id_of(edge)) {
            *sums.entry(rule).or_default() += model.arena.weight(edge);
        }
    }
    let mut sums: Vec<_> = sums.into_iter().filter(|(_, sum)| !sum.is_zero()).collect();
    sums.sort_by(|a, b| a.1.cmp(&b.1));
    sums
}

/// The sum of the weights along `moves`, by `check`.
fn total(problem: &Problem, moves: &[String], budget: &Budget) -> Result<Option<Number>, Stop> {
    let goal = Goal { measure: Measure::Sum, objective: Objective::Boolean };
    let sums = Problem { model: problem.model.clone(), goal };
    Ok(match check::replay(&sums, &Folded::plain(moves), budget)? {
        Replayed::Legal(end) => end.value,
        Replayed::Illegal { .. } => None,
    })
}
