//! `wsynt explain`.

use serde_json::{Value, json};

use super::args::Explain;
use super::job::Job;
use super::report::{Failure, Report, tell};
use super::{json, verdict};
use crate::check;
use crate::explain::{self, AdamMove, Change, Explanation, Repair};
use crate::model::{Model, Player};
use crate::play::Machine;

pub fn explain(job: &mut Job, args: &Explain) -> Result<Report, Failure> {
    job.plan_outputs(&args.tree)?;
    let model = &job.problem.model.clone();
    let (mut report, explanation) = match verdict::decide(job) {
        Ok((solution, winner)) => (
            verdict::known(&job.problem, winner),
            explain::explain(&mut Machine::new(solution), &job.budget)?,
        ),
        Err(stop) => (verdict::unknown(job, stop), Explanation::default()),
    };
    for section in explanation.sections(model) {
        report.line(format!("\n{}", section.title));
        for (line, _) in section.lines {
            let indent = line.len() - line.trim_start().len();
            let (first, later) =
                (" ".repeat(2), " ".repeat(indent + 2 + 2 * usize::from(section.is_list)));
            report.line(textwrap::fill(
                &line,
                textwrap::Options::new(super::limits::TEXT_WIDTH)
                    .initial_indent(&first)
                    .subsequent_indent(&later),
            ));
        }
    }
    add_fields(&mut report, &explanation, model);
    match &args.tree {
        Some(path) if !explanation.tree.rows.is_empty() => {
            job.write(path, &explanation.tree.to_dot())?
        }
        Some(_) => tell(
            "warning",
            format!("no tree was written, because {} has no known win", Player::Adam),
        ),
        None => {}
    }
    Ok(report)
}

fn add_fields(report: &mut Report, explanation: &Explanation, model: &Model) {
    let Explanation { cause, countertrace, tree, core, repairs, closest, omitted } = explanation;
    report.fields(json!({ "cause":  cause.as_ref().map(|cause| cause.story.clone()) }));
    report.fields(json!({ "cause_kind":  json!(cause.as_ref().map(|cause| cause.kind)) }));
    report.fields(json!({ "countertrace":  countertrace.as_ref().map(json::letters) }));
    report.fields(json!({ "countertrace_folded":  countertrace.as_ref().map(json::blocks) }));
    report.fields(
        json!({ "core":  moves_json(core.as_ref().map_or(&[], |core| &core.moves), model) }),
    );
    report.fields(json!({ "repairs": 
        repairs.iter().map(|repair| repair_json(repair, model)).collect::<Value>() }));
    let row = |index: usize| json!({ "parent": tree.rows[index].parent, "moves": tree.moves_text(index), "outcome": tree.outcome_text(index) });
    report.fields(json!({ "tree":  (0..tree.rows.len()).map(row).collect::<Value>() }));
    let closest = closest.as_ref().map(|closest| {
        let [input, output] = check::sides(&closest.rounds).map(|word| json::letters(&word));
        json!({ "input": input, "output": output, "value": closest.reached.to_string(), "spare": closest.spare.to_string() })
    });
    report.fields(json!({ "closest":  closest }));
    report.fields(json!({ "omitted":  omitted.clone() }));
}

fn moves_json(moves: &[AdamMove], model: &Model) -> Value {
    let entry = |item: &AdamMove| json!({ "state": &model.vertices[item.from], "input": item.name(model), "rule_lines": item.rule_lines(model) });
    moves.iter().map(entry).collect()
}

fn repair_json(repair: &Repair, model: &Model) -> Value {
    let description = repair.describe(model);
    match &repair.change {
        Change::Bound(objective) => {
            json!({ "kind": "bound", "description": description, "objective": objective.to_string() })
        }
        Change::Forbid(moves) => {
            json!({ "kind": "forbid", "description": description, "moves": moves_json(moves, model) })
        }
        Change::Weight { from, edge, weight } => json!({
            "kind": "weight",
            "description": description,
            "from": &model.vertices[*from],
            "on": model.edge_name(*from, *edge),
            "old_weight": model.arena.weight(*edge).to_string(),
            "weight": weight.to_string(),
        }),
    }
}
