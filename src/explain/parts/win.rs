//! The parts that explain why Eve wins.

use super::explainer::Explainer;
use crate::explain::explanation::{Omission, Part, Settled};
use crate::explain::repair::Origin;
use crate::explain::win;
use crate::model::Stop;
use crate::solve::Attractor;
use crate::synth::Solution;

impl Explainer<'_> {
    pub(super) fn explain_win(
        &mut self,
        solution: &mut Solution,
        origin: Option<&Origin>,
    ) -> Result<(), Stop> {
        let problem = solution.referee.problem.clone();
        let model = &*problem.model;
        self.found.qualify_win(solution, self.budget);
        if model.kind.is_contract() {
            // A vertex joins once all its edges have, so exactly those without an endless play do.
            let all_edges = |vertex| Some(model.arena.edges(vertex).len());
            let ending = self
                .run(Part::Calls, |_, budget| Attractor::within(&model.arena, all_edges, budget))?;
            self.found.longest_play =
                ending.and_then(|it| it.depth(model.initial)).map(|moves| moves.div_ceil(2));
        }
        if problem.goal.objective.rate().is_some()
            && let Some(stop) = self.highest_rate(&problem)?.and_then(|highest| highest.stop())
        {
            self.found.omissions.push(Omission::Stopped(Part::Bound, stop));
        }
        let closest =
            self.run(Part::Closest, |_, budget| win::closest_to_bound(solution, budget))?;
        self.found.closest = closest.flatten();
        let doomed = solution.domain().and_then(|domain| domain.doomed_vertices());
        if let Some((rules, doomed)) = model.rules.as_ref().zip(doomed) {
            let mut calls = Vec::new();
            self.run(Part::Calls, |_, budget| {
                for guarantee in 0..rules.guarantees().len() {
                    calls.push(win::closest_call((model, rules), doomed, guarantee, budget)?);
                }
                Ok(())
            })?;
            (self.found.calls, self.found.settled) = (calls, Settled::Cause);
            let reliance = self.run(Part::Reliance, |_, budget| win::reliance(&problem, budget))?;
            self.found.reliance = reliance.unwrap_or_default();
        }
        self.found.settled = Settled::Core;
        let Some(origin) = origin else { return Ok(()) };
        for setting in model.parameters() {
            let leeway = self.run(Part::Leeway(setting.0.clone()), |_, budget| {
                win::leeway(model, origin, setting, budget)
            })?;
            self.found.leeways.extend(leeway);
        }
        Ok(())
    }
}
