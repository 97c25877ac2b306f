//! `core`, `core_minimal`, `core_inputs` and `core_rules`.

use std::collections::BTreeSet;

use serde_json::Value;

use super::case::{Case, flag, list, text, texts};
use super::edits::File;
use super::play::Play;
use super::verdict::{adam_wins_soon, assert_unrealizable, with_inputs};
use crate::model::{Budget, Model, Problem, Stop, VertexId};
use crate::referee::Referee;
use crate::synth::adam_wins_with;
use crate::tests::tally::Tally;

pub fn judge(case: &Case, tally: &mut Tally) {
    let inputs = texts(&case.json["core_inputs"]);
    if case.problem.model.has_words() {
        assert_unrealizable(&with_inputs(&case.problem, &inputs), tally);
    } else {
        assert!(inputs.is_empty());
    }
    if case.problem.model.rules.is_some() {
        rules(case, &inputs, tally);
    } else {
        assert!(list(&case.json["core_rules"]).is_empty());
    }
    moves(case, tally);
}

fn moves(case: &Case, tally: &mut Tally) {
    let (problem, core) = (&case.problem, list(&case.json["core"]));
    tally.note("cores");
    for item in core {
        rule_lines(item, problem);
    }
    match adam_wins_by(core, problem, tally) {
        Ok(wins) => assert!(wins, "the core is not enough"),
        Err(_) => tally.skip("an unknown verdict"),
    }
    if !flag(&case.json["core_minimal"]) {
        return tally.skip("a core that is not minimal");
    }
    for dropped in 0..core.len() {
        let fewer = [&core[..dropped], &core[dropped + 1..]].concat();
        match adam_wins_by(&fewer, problem, &mut Tally::default()) {
            Ok(wins) => assert!(!wins, "Adam does not need {}", core[dropped]),
            Err(_) => tally.skip("an unknown verdict"),
        }
    }
}

fn adam_wins_by(moves: &[Value], problem: &Problem, tally: &mut Tally) -> Result<bool, Stop> {
    let model = &problem.model;
    let allows = |from: VertexId, name: &str| {
        moves.iter().any(|item| item["state"] == model.vertices[from] && item["input"] == name)
    };
    tally.note("wins of Adam's");
    if adam_wins_soon(problem, &allows) {
        return Ok(true);
    }
    tally.note("wins of Adam's by the solver");
    let allows_label = |from, label| match model.arena.edge_on(from, label) {
        Some(edge) => allows(from, &model.edge_name(from, edge)),
        None => allows(from, &model.labels[label]),
    };
    adam_wins_with(&Referee::new(problem.clone()), &allows_label, &Budget::default())
}

/// The field `rule_lines` of a move holds the lines of the rules that answer it.
pub fn rule_lines(item: &Value, problem: &Problem) {
    let (model, mut lines) = (&problem.model, BTreeSet::new());
    let state = model.vertices.lookup()[text(&item["state"])];
    if model.rules.is_some() {
        let asked = Play::start_at(problem, state).after(text(&item["input"])).unwrap();
        for answer in asked.options() {
            lines.insert(model.rule_of(asked.edge(&answer).unwrap()).unwrap().line);
        }
    }
    assert_eq!(item["rule_lines"], Value::from_iter(lines));
}

/// Adam wins with the core's inputs, in the file in which no other rule costs anything.
fn rules(case: &Case, inputs: &[String], tally: &mut Tally) {
    let mut file = File::new(&case.sample);
    let mut lines = BTreeSet::new();
    for rule in list(&case.json["core_rules"]) {
        file.assert_has_title(rule);
        lines.insert(rule["line"].as_u64().unwrap() as usize);
    }
    if case.printed.contains("even if only") {
        tally.note("cores of costly rules");
    } else {
        tally.note("cores of answering rules");
        assert_eq!(lines, answering_lines(&with_inputs(&case.problem, inputs).model));
        lines.clear();
    }
    for line in file.rule_lines() {
        if !lines.contains(&line) {
            file.rewrite_weight(line, |weight| format!("max(0, {weight})"));
        }
    }
    assert_unrealizable(&with_inputs(&file.load().unwrap(), inputs), tally);
}

fn answering_lines(model: &Model) -> BTreeSet<usize> {
    let reachable = model.arena.reachable(model.initial);
    let edges = model.arena.all_edges().filter(|&(from, _)| reachable[from]);
    edges.filter_map(|(_, edge)| Some(model.rule_of(edge)?.line)).collect()
}
