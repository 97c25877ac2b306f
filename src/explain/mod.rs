//! Why a problem is unrealizable and what to change, or how near the bound Eve comes if it is not.

mod cause;
mod closest;
mod core;
mod countertrace;
mod dilemma;
mod loops;
mod repair;
mod sections;
mod tree;
mod weight;

use std::time::Duration;

pub use self::core::{AdamMove, Core};
pub use cause::Cause;
pub use closest::Closest;
pub use repair::{Change, Repair};
pub use sections::Link;
pub use tree::{Outcome, Tree};

use crate::model::{Budget, Folded, Player, Stop};
use crate::play::Machine;
use crate::synth::optimize;

#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// `None` if the problem is realizable.
    pub cause: Option<Cause>,
    /// One input word that beats every Eve.
    pub countertrace: Option<Folded<String>>,
    pub tree: Tree,
    pub core: Option<Core>,
    pub repairs: Vec<Repair>,
    pub closest: Option<Closest>,
    /// What the budget or a size limit left out, one sentence each.
    pub omitted: Vec<String>,
}

/// What each part may take if the user set no deadline.
const PART_TIME: Duration = Duration::from_secs(4);

/// Fails only if the verdict itself is not found.
pub fn explain(machine: &mut Machine, budget: &Budget) -> Result<Explanation, Stop> {
    let referee = machine.solution.referee.clone();
    let problem = &referee.problem;
    let mut explanation = Explanation::default();
    let mut parts = Parts { budget, left: 8, omitted: Vec::new() };
    if machine.solution.winner(budget)? == Player::Eve {
        parts.left = 1;
        explanation.closest = parts
            .run("The closest input", |budget| closest::find(&mut machine.solution, budget))
            .flatten();
        return Ok(Explanation { omitted: parts.omitted, ..explanation });
    }
    explanation.tree =
        parts.run("Adam's tree", |budget| Ok(Tree::build(machine, budget))).unwrap_or_default();
    if explanation.tree.rows.iter().any(|row| row.outcome == Outcome::LeftOut) {
        parts.omitted.push(
            "Adam's tree is cut where it says so; play on from there to see more.".to_owned(),
        );
    }
    let tree = &explanation.tree;
    explanation.countertrace = parts
        .run("The countertrace", |budget| countertrace::for_all_replies(machine, tree, budget))
        .flatten();
    let quantity = problem.goal.objective.quantity();
    let optimum = parts
        .run("The nearest bound", |budget| {
            Ok(quantity.map(|quantity| optimize(problem, quantity, budget)))
        })
        .flatten();
    if let Some((stop, optimum)) =
        optimum.as_ref().and_then(|optimum| Some((optimum.stop()?, optimum)))
    {
        parts.omitted.push(format!(
            "The nearest bound is not exact, because {stop}: {}.",
            optimum.describe()
        ));
    }
    let cause =
        parts.run("The cause", |budget| cause::find(machine, tree, optimum.as_ref(), budget));
    explanation.cause = Some(cause.unwrap_or_else(|| Cause::unclassified(problem)));
    explanation.core = parts.run("The core", |budget| core::find(&referee, tree, budget));
    let suspects = explanation.core.as_ref().map_or(&[][..], |core| &core.moves);
    let repairs = [
        parts.run("The repair of the bound", |budget| {
            repair::nearest_bound(problem, optimum.as_ref(), budget)
        }),
        parts.run("The repair by forbidding moves", |budget| {
            repair::forbidden_moves(problem, suspects, budget)
        }),
        parts.run("The repair of one weight", |budget| {
            weight::smallest_change(&machine.solution, budget)
        }),
    ];
    explanation.repairs = repairs.into_iter().flatten().flatten().collect();
    Ok(Explanation { omitted: parts.omitted, ..explanation })
}

/// Shares one budget among the parts of an explanation, and notes those that it did not cover.
struct Parts<'a> {
    budget: &'a Budget,
    left: u32,
    omitted: Vec<String>,
}

impl Parts<'_> {
    fn run<T>(&mut self, name: &str, part: impl FnOnce(&Budget) -> Result<T, Stop>) -> Option<T> {
        // Most parts are quick, so each may take twice its even share.
        let budget = self.budget.share(self.left.div_ceil(2), PART_TIME);
        self.left = (self.left - 1).max(1);
        part(&budget)
            .map_err(|stop| self.omitted.push(format!("{name} was left out, because {stop}.")))
            .ok()
    }
}
