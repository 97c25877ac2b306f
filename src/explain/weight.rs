//! The smallest change of one weight that repairs a problem.
//!
//! Changes are multiples of the finest fraction among the weights and the bound. For a threshold,
//! raising a weight never hurts, so bisection finds the smallest. With rivals it may hurt, so small
//! changes are tried one by one and only larger ones by bisection.

use dashu_int::UBig;

use super::repair::{Change, Repair, confirmed};
use crate::model::number::{abs, common_denominator};
use crate::model::{Budget, EdgeId, Model, Number, Stop, VertexId};
use crate::synth::Solution;

const TRIED_ONE_BY_ONE: u8 = 16;

pub fn smallest_change(solution: &Solution, budget: &Budget) -> Result<Option<Repair>, Stop> {
    let referee = &solution.referee;
    let (model, rule, arena) = (referee.model(), &referee.rule, &referee.model().arena);
    if solution.is_doomed(&referee.start()) {
        return Ok(None);
    }
    let bound = &rule.start + &rule.drift;
    let unit = Number::ONE / common_denominator(arena.weights().iter().chain([&bound]));
    let heaviest = arena.heaviest();
    let discounting = rule.growth.as_ref().map_or(Number::ONE, |growth| growth.pow(8));
    let furthest =
        (heaviest + abs(&bound) + &unit) * Number::from(4 * arena.vertex_count()) * discounting
            / &unit;

    let reachable = arena.reachable(model.initial);
    // The file has no weight for a step into an implicit vertex.
    let edges = arena
        .all_edges()
        .filter(|&(from, edge)| reachable[from] && !model.implicit[arena.edge(edge).to]);
    let directions = [unit.clone(), -unit];
    let directions = &directions[..if referee.has_rivals() { 2 } else { 1 }];
    let attempt = |(from, edge, step): (VertexId, EdgeId, &Number),
                   times: &UBig|
     -> Result<Option<Repair>, Stop> {
        let weight = arena.weight(edge) + step * times;
        let mut changed = Model::clone(model);
        changed.arena.set_weight(edge, weight.clone());
        let problem = confirmed(&referee.problem, changed, budget)?;
        Ok(problem.map(|problem| Repair { change: Change::Weight { from, edge, weight }, problem }))
    };

    let (mut failed, mut times) = (UBig::ZERO, UBig::ONE);
    while Number::from(failed.clone()) <= furthest {
        let mut best = None;
        for candidate in edges
            .clone()
            .flat_map(|(from, edge)| directions.iter().map(move |step| (from, edge, step)))
        {
            let Some(mut repair) = attempt(candidate, &times)? else { continue };
            let mut low = failed.clone();
            while &low + 1u8 < times {
                let middle = (&low + &times) >> 1;
                match attempt(candidate, &middle)? {
                    Some(smaller) => (repair, times) = (smaller, middle),
                    None => low = middle,
                }
            }
            best = Some(repair);
            times -= 1u8;
            if times == failed {
                break;
            }
        }
        if best.is_some() {
            return Ok(best);
        }
        let is_small = referee.has_rivals() && times < UBig::from(TRIED_ONE_BY_ONE);
        (failed, times) = (times.clone(), if is_small { times + 1u8 } else { times * 2u8 });
    }
    Ok(None)
}
