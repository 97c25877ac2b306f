//! Sorts a loss into its kind, and tells it in the model's own names and numbers.

use std::sync::Arc;

use super::countertrace::{self, Defeat, Opponent};
use super::{Outcome, Tree, dilemma, loops};
use crate::model::number::{abs, brief};
use crate::model::text::printable;
use crate::model::{
    Budget, Folded, Kind, Measure, Model, Number, Objective, Player, Problem, Stop,
};
use crate::play::{Machine, Scale};
use crate::referee::Ending;
use crate::synth::{Optimum, Solution};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum CauseKind {
    MustGuess,
    StrictBound,
    LosingLoop,
    PoorInput,
    NoTimelyAnswer,
    /// A game: Eve would win if she saw the vertices.
    HiddenInformation,
    /// A game: Adam forces a critical vertex with too low a value.
    ForcedPath,
    /// The budget ran out before the kind was found.
    Unclassified,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    pub kind: CauseKind,
    /// Two or three sentences.
    pub story: String,
}

impl Cause {
    fn new(kind: CauseKind, sentences: impl IntoIterator<Item = Option<String>>) -> Self {
        Self { kind, story: sentences.into_iter().flatten().collect::<Vec<_>>().join(" ") }
    }

    pub fn unclassified(problem: &Problem) -> Self {
        let story = format!(
            "Adam can break `{}` whatever Eve does. Play Eve against him to see how.",
            problem.goal.objective
        );
        Self { kind: CauseKind::Unclassified, story }
    }
}

pub fn find(
    machine: &mut Machine,
    tree: &Tree,
    optimum: Option<&Optimum>,
    budget: &Budget,
) -> Result<Cause, Stop> {
    let referee = machine.solution.referee.clone();
    let problem = &referee.problem;
    let (model, objective) = (&problem.model, &problem.goal.objective);
    if machine.solution.is_doomed(&referee.start()) {
        let mut boolean =
            Machine::new(Solution::of(&problem.with_objective(Objective::Boolean), budget)?);
        let lead =
            "Eve must guess the future just to stay accepted, so no weight or bound can help."
                .to_owned();
        return Ok(Cause::new(
            CauseKind::MustGuess,
            [Some(lead), dilemma::tell(&mut boolean, budget)?],
        ));
    }
    let lenient = objective.with_strictness(false);
    if objective.is_strict()
        && Solution::won(&problem.with_objective(lenient.clone()), budget)?.is_some()
    {
        let lead = format!(
            "Only the strictness of the bound fails: `{lenient}` is realizable, but Adam can hold Eve to exactly that bound."
        );
        return Ok(Cause::new(CauseKind::StrictBound, [Some(lead), example(tree)]));
    }
    let is_hopeless = matches!(optimum, Some(Optimum::NoBound));
    if is_hopeless {
        return losing_loop(
            machine,
            "No bound would help, since he can go round as often as he likes.",
            true,
            budget,
        );
    }
    if model.has_words()
        && let Some(Defeat { inputs, ending: Ending::Violated { value, .. } }) =
            poor_input(machine, budget)?
    {
        let word = dilemma::word(model, &model.inputs, &inputs);
        let lead = format!(
            "Some input is too poor even with hindsight. The best that any outputs reach on {word} is {}, which misses `{objective}`.",
            brief(&value)
        );
        return Ok(Cause::new(CauseKind::PoorInput, [Some(lead)]));
    }
    if model.observations().is_some() {
        let seeing = Problem {
            model: Arc::new(Model {
                kind: Kind::Hidden(transparent(model)),
                ..Model::clone(model)
            }),
            goal: problem.goal.clone(),
        };
        if Solution::won(&seeing, budget)?.is_some() {
            let lead = format!(
                "Eve could keep `{objective}` if she saw the vertices, but no action suits all those that look alike."
            );
            return Ok(Cause::new(CauseKind::HiddenInformation, [Some(lead), example(tree)]));
        }
    }
    if tree.has_loop && !objective.has_rivals() {
        return losing_loop(
            machine,
            "Once that has cost her enough, he heads for a critical moment.",
            false,
            budget,
        );
    }
    if !model.has_words() {
        let lead = format!(
            "Whatever Eve does, Adam can force the play onto a critical vertex where `{objective}` fails."
        );
        return Ok(Cause::new(CauseKind::ForcedPath, [Some(lead), example(tree)]));
    }
    let lead = format!(
        "Each input tried meets `{objective}` with hindsight, but no answer given in time suits them all."
    );
    Ok(Cause::new(
        CauseKind::NoTimelyAnswer,
        [Some(lead), dilemma::tell(machine, budget)?.or_else(|| example(tree))],
    ))
}

fn poor_input(machine: &Machine, budget: &Budget) -> Result<Option<Defeat>, Stop> {
    let referee = &machine.solution.referee;
    let objective = &referee.problem.goal.objective;
    // With hindsight Eve is her own best rival, so only a bound that this breaks needs a search.
    let spares_the_best = objective.has_rivals()
        && [0, -1].iter().all(|&best| objective.accepts(&best.into(), &best.into()));
    if spares_the_best {
        Ok(None)
    } else {
        countertrace::search(referee, &referee.start(), Opponent::Hindsight, budget)
    }
}

/// Observations that tell all vertices apart.
fn transparent(model: &Model) -> crate::model::Observations {
    let mut names = crate::model::Names::default();
    let of = model.vertices.iter().map(|name| names.push(name)).collect();
    crate::model::Observations { names, of }
}

fn example(tree: &Tree) -> Option<String> {
    let (row, why) = tree.rows.iter().enumerate().find_map(|(index, row)| match &row.outcome {
        Outcome::Won(why) => Some((index, why)),
        _ => None,
    })?;
    Some(match tree.line(row).refolded() {
        line if line.blocks.is_empty() => format!("It fails before any move ({why})."),
        line => format!(
            "One such play is `{}` ({why}).",
            line.describe(|name| printable(name).into_owned())
        ),
    })
}

/// If `is_endless`, Eve gets a head start, so that Adam has to show his loop.
fn losing_loop(
    machine: &mut Machine,
    consequence: &str,
    is_endless: bool,
    budget: &Budget,
) -> Result<Cause, Stop> {
    let referee = machine.solution.referee.clone();
    let (model, mut start) = (referee.model(), referee.start());
    if is_endless && referee.problem.goal.measure == Measure::Sum {
        let heaviest = model.arena.heaviest();
        let lead =
            heaviest * Number::from(8 * model.arena.vertex_count()) + abs(&referee.rule.start);
        start = start.with_lead(&lead);
    }
    let spell = |moves: &[(Player, String)]| {
        Folded::from_items(moves)
            .describe_with(", ", |(player, name)| format!("{player} `{}`", printable(name)))
    };
    let lasso = loops::find(machine, start, &budget.share(2, std::time::Duration::from_secs(1)))
        .unwrap_or(None)
        .map(|lasso| {
            let after = if lasso.stem.is_empty() {
                "From the start".to_owned()
            } else {
                format!("After {}", spell(&lasso.stem))
            };
            let (cycle, loss) = (spell(&lasso.cycle), brief(&lasso.loss));
            match Scale::of(&referee) {
                Scale::Energy => {
                    format!("{after}, each turn of {cycle} costs Eve {loss} of her energy.")
                }
                Scale::RelativeGap => format!(
                    "{after}, each turn of {cycle} widens her relative gap, at first by {loss}."
                ),
            }
        });
    Ok(Cause::new(
        CauseKind::LosingLoop,
        [Some("Adam can repeat a losing loop.".to_owned()), lasso, Some(consequence.to_owned())],
    ))
}
