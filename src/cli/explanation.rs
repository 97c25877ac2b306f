//! An explanation as JSON. All these fields are released, and must stay.

mod requirements;

use serde::Serialize;

use self::requirements::{Assumption, Call, Leeway, Requirement};
use super::json::{self, Block, Text};
use crate::check;
use crate::explain::{self, AdamMove, CauseKind, Change, Explanation, Nearness, Outputs};
use crate::model::{Model, Number, Objective, Problem, RuleId};

/// What `explain` adds to the fields of `solve`.
#[derive(Serialize)]
pub struct Fields<'a> {
    cause: Option<String>,
    cause_kind: Option<CauseKind>,
    story: Option<Story<'a>>,
    best_effort: Option<Story<'a>>,
    countertrace: Option<Vec<String>>,
    countertrace_folded: Option<Vec<Block>>,
    core: Vec<Move<'a>>,
    core_minimal: bool,
    core_inputs: Vec<&'a str>,
    core_rules: Vec<Rule<'a>>,
    core_guards: Vec<Rule<'a>>,
    core_guarantees: Option<Vec<Requirement<'a>>>,
    core_guarantees_minimal: bool,
    barring_guards: Vec<Requirement<'a>>,
    unused: Vec<String>,
    repairs: Vec<Repair<'a>>,
    tree: Vec<Row>,
    closest: Option<Closest<'a>>,
    highest_rate: Option<Text<&'a Number>>,
    closest_calls: Vec<Call<'a>>,
    assumptions: Vec<Assumption<'a>>,
    parameters: Vec<Leeway<'a>>,
    omitted: Vec<String>,
    untried: Vec<String>,
}

#[derive(Serialize)]
struct Story<'a> {
    moves: Option<Vec<String>>,
    moves_folded: Option<Vec<Block>>,
    value: Option<Text<&'a Number>>,
    hindsight: bool,
    lap: Option<Lap<'a>>,
}

/// A path from the start, and a loop at its end.
#[derive(Serialize)]
pub struct Lap<'a> {
    prefix: &'a [String],
    moves: &'a [String],
    weight: Text<&'a Number>,
    best_weight: Option<Text<&'a Number>>,
}

#[derive(Serialize)]
struct Move<'a> {
    state: &'a str,
    input: String,
    rule_lines: Vec<usize>,
}

#[derive(Serialize)]
struct Rule<'a> {
    line: usize,
    rule: &'a str,
}

#[derive(Serialize)]
struct Repair<'a> {
    #[serde(flatten)]
    change: Changed<'a>,
    description: String,
    edit: Option<&'a str>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Changed<'a> {
    Bound {
        objective: Text<&'a Objective>,
    },
    Rate {
        objective: Text<&'a Objective>,
    },
    Contract,
    Assume {
        condition: &'a str,
    },
    Parameter {
        name: &'a str,
        value: Text<&'a Number>,
        old_value: Text<&'a Number>,
        nearest: bool,
    },
    RuleWeight {
        #[serde(flatten)]
        rule: Option<Rule<'a>>,
        change: Text<&'a Number>,
    },
    Weight {
        from: &'a str,
        on: String,
        old_weight: Text<&'a Number>,
        weight: Text<&'a Number>,
    },
    ForbidInput {
        input: &'a str,
        when: Option<&'a str>,
    },
    Forbid {
        moves: Vec<Move<'a>>,
    },
}

#[derive(Serialize)]
struct Row {
    parent: Option<usize>,
    moves: String,
    outcome: String,
}

#[derive(Serialize)]
struct Closest<'a> {
    input: Option<Vec<String>>,
    output: Option<Vec<String>>,
    value: Text<&'a Number>,
    spare: Text<&'a Number>,
    best: Option<Text<&'a Number>>,
    ratio: Option<Text<&'a Number>>,
    /// Whether it is proved that no input comes closer.
    exact: bool,
}

impl<'a> Fields<'a> {
    pub fn new(explanation: &'a Explanation, problem: &'a Problem) -> Self {
        let Explanation { story, countertrace, tree, core, repairs, closest, .. } = explanation;
        let model = &*problem.model;
        let mut repairs: Vec<_> = repairs.iter().collect();
        // Scripts rely on the bound being first.
        repairs.sort_by_key(|repair| !matches!(repair.change, Change::Bound(_)));
        let row = |index: usize| Row {
            parent: tree.rows[index].parent,
            moves: tree.moves_text(index),
            outcome: tree.outcome_text(index, problem),
        };
        let core_rules = core.iter().flat_map(|core| &core.rules).flat_map(|rules| rules.ids());
        let guarantees = core.as_ref().and_then(|core| core.guarantees.as_ref());
        Self {
            cause: explanation.cause_text(problem),
            cause_kind: explanation.cause_kind(),
            story: story.as_ref().map(Story::new),
            best_effort: explanation.effort.as_ref().map(Story::new),
            countertrace: countertrace.as_ref().and_then(json::letters),
            countertrace_folded: countertrace.as_ref().map(json::blocks),
            core: core.as_ref().map(|core| moves(&core.moves.list, model)).unwrap_or_default(),
            core_minimal: core.as_ref().is_some_and(|core| core.moves.is_minimal),
            core_inputs: core
                .iter()
                .flat_map(|core| &core.inputs)
                .map(|&input| &model.labels[input])
                .collect(),
            core_rules: core_rules.filter_map(|&id| rule(id, model)).collect(),
            core_guards: explanation
                .guards(model)
                .into_keys()
                .filter_map(|id| rule(id, model))
                .collect(),
            core_guarantees: guarantees
                .map(|it| it.list.iter().map(Requirement::of_guarantee).collect()),
            core_guarantees_minimal: guarantees.is_some_and(|it| it.is_minimal),
            barring_guards: core
                .iter()
                .flat_map(|core| &core.barring)
                .filter_map(|part| Requirement::of_guard(part, model))
                .collect(),
            unused: explanation.unused.sentences(model),
            repairs: repairs.into_iter().map(|repair| Repair::new(repair, model)).collect(),
            tree: (0..tree.rows.len()).map(row).collect(),
            closest: closest.as_ref().map(Closest::new),
            highest_rate: explanation.highest_rate.as_ref().map(Text),
            closest_calls: explanation.calls.iter().filter_map(|it| Call::new(it, model)).collect(),
            assumptions: explanation
                .reliance
                .iter()
                .filter_map(|it| Assumption::new(it, model))
                .collect(),
            parameters: explanation.leeways.iter().map(Leeway::new).collect(),
            omitted: explanation.omissions.iter().map(ToString::to_string).collect(),
            untried: explanation.untried(model),
        }
    }
}

impl<'a> Story<'a> {
    fn new(story: &'a explain::Story) -> Self {
        let loss = story.loss.as_ref();
        Self {
            moves: loss.and_then(|loss| json::letters(&loss.moves)),
            moves_folded: loss.map(|loss| json::blocks(&loss.moves)),
            value: loss.and_then(|loss| loss.end.value.as_ref()).map(Text),
            hindsight: story.outputs == Outputs::WithHindsight,
            lap: story.lap.as_ref().map(Lap::new),
        }
    }
}

impl<'a> Lap<'a> {
    pub fn new(lap: &'a explain::Lap) -> Self {
        let best_weight = lap.rivals_weight.as_ref().map(Text);
        Self {
            prefix: &lap.moves.prefix,
            moves: &lap.moves.cycle,
            weight: Text(&lap.weight),
            best_weight,
        }
    }
}

fn moves<'a>(moves: &[AdamMove], model: &'a Model) -> Vec<Move<'a>> {
    let entry = |item: &AdamMove| Move {
        state: &model.vertices[item.from],
        input: item.name(model),
        rule_lines: item.rule_lines(model),
    };
    moves.iter().map(entry).collect()
}

fn rule(id: RuleId, model: &Model) -> Option<Rule<'_>> {
    let rule = &model.rules.as_ref()?.rules[id];
    Some(Rule { line: rule.line, rule: &rule.title })
}

impl<'a> Repair<'a> {
    fn new(repair: &'a explain::Repair, model: &'a Model) -> Self {
        let change = match &repair.change {
            Change::Bound(objective) => Changed::Bound { objective: Text(objective) },
            Change::LongRun(objective) => Changed::Rate { objective: Text(objective) },
            Change::Contract { .. } => Changed::Contract,
            Change::Assume { condition, .. } => Changed::Assume { condition },
            Change::Parameter { name, old, value, is_nearest, .. } => Changed::Parameter {
                name,
                value: Text(value),
                old_value: Text(old),
                nearest: *is_nearest,
            },
            Change::RuleWeight { rule: id, change } => {
                Changed::RuleWeight { rule: rule(*id, model), change: Text(change) }
            }
            Change::Weight { from, edge, weight } => Changed::Weight {
                from: &model.vertices[*from],
                on: model.edge_name(*from, *edge).into_owned(),
                old_weight: Text(model.arena.weight(*edge)),
                weight: Text(weight),
            },
            Change::ForbidInput { input, when } => {
                Changed::ForbidInput { input: &model.labels[*input], when: when.as_deref() }
            }
            Change::Forbid(forbidden) => Changed::Forbid { moves: moves(forbidden, model) },
        };
        Self { change, description: repair.describe(model), edit: repair.edit.as_deref() }
    }
}

impl<'a> Closest<'a> {
    fn new(closest: &'a explain::Closest) -> Self {
        let [input, output] = check::sides(&closest.rounds).map(|word| json::letters(&word));
        Self {
            input,
            output,
            value: Text(&closest.reached),
            spare: Text(&closest.spare),
            best: closest.best.as_ref().map(Text),
            ratio: closest.ratio.as_ref().map(Text),
            exact: closest.nearness == Nearness::Closest,
        }
    }
}
