//! The searches for repairs, apart from that of the bound, which also guides the story.

use super::explainer::Explainer;
use crate::explain::explanation::Part;
use crate::explain::repair::{self, Origin, Subject};
use crate::model::{LabelId, Problem, Search, Stop};
use crate::synth::Solution;

impl Explainer<'_> {
    /// The file as a contract, if Adam wins by a forbidden input, a value of each parameter, and an
    /// assumption. `inputs` are enough for him.
    pub(super) fn repairs_of_the_file(
        &mut self,
        problem: &Problem,
        origin: &Origin,
        inputs: &[LabelId],
    ) -> Result<(), Stop> {
        if self.found.stray.is_some() {
            self.repair(Part::Contract, problem, |budget| {
                Search::exhaustive(repair::as_contract(problem, origin, budget))
            })?;
        }
        let lost = self.found.story.as_ref().and_then(|story| story.input(&problem.model));
        for setting in problem.model.parameters() {
            let found = self.run(Part::Parameter(setting.0.clone()), |_, budget| {
                repair::parameter(problem, origin, inputs, lost.as_ref(), setting, budget)
            })?;
            let Some((repair, scanned)) = found else { continue };
            self.found.scanned.push(scanned);
            repair.into_iter().for_each(|repair| self.offer(repair, problem));
        }
        if takes_assumptions(problem) {
            self.repair(Part::Assumption, problem, |budget| {
                repair::assume(problem, origin, budget)
            })?;
        }
        Ok(())
    }

    /// Moves to forbid, and weights to change.
    pub(super) fn repairs_of_the_game(
        &mut self,
        solution: &Solution,
        origin: Option<&Origin>,
        inputs: &[LabelId],
    ) -> Result<(), Stop> {
        let problem = &solution.referee.problem;
        let (edges, core) =
            (self.found.tree.edges.clone(), self.found.core.clone().unwrap_or_default());
        let rules = core.rules.as_ref().map_or(&[][..], |rules| rules.ids());
        let subject =
            Subject { solution, origin, inputs, rules, moves: &core.moves.list, edges: &edges };
        let mut repairs = Vec::new();
        if origin.is_none() || !takes_assumptions(problem) {
            let found = self.run_on_game(Part::Forbid, |_, budget| {
                repair::forbid(&subject, budget).into_result()
            })?;
            repairs.extend(found.flatten());
        }
        self.run_on_game(Part::Weight, |_, budget| {
            repair::weights(&subject, &mut repairs, budget)
        })?;
        repairs.into_iter().for_each(|repair| self.offer(repair, problem));
        Ok(())
    }
}

fn takes_assumptions(problem: &Problem) -> bool {
    problem.model.kind.is_contract() && problem.model.rules.is_some()
}
