//! `core`, `core_minimal`, `core_inputs`, `core_rules`, `core_guards` and `unused`.

use std::collections::BTreeSet;

use serde_json::Value;

use super::case::{Case, between, flag, list, text, texts};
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
        guards(case, tally);
        unused(case, tally);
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

/// A guard is named exactly if a lost play that is shown gets stuck on the letters of its rule.
/// A sample's guard has one part.
fn guards(case: &Case, tally: &mut Tally) {
    let explanation = &case.explanation;
    let mut plays: Vec<_> =
        (0..explanation.tree.rows.len()).map(|row| explanation.tree.line(row)).collect();
    plays.extend(
        explanation.story.iter().flat_map(|story| &story.loss).map(|loss| loss.moves.clone()),
    );
    let horns = explanation.dilemma.iter().flat_map(|dilemma| &dilemma.horns);
    plays.extend(horns.map(|horn| horn.loss.moves.clone()));
    let mut blocking = BTreeSet::new();
    let mut file = File::new(&case.sample);
    for moves in plays {
        let moves: Vec<_> = moves.items().cloned().collect();
        let mut play = Play::start(&case.problem);
        if !play.along(&moves).is_lost() {
            continue;
        }
        for round in moves.chunks(2) {
            let next = play.along(round);
            if next.at().is_none() {
                // Each pair of letters has one rule, so only its guard can be in the way.
                let has_answer = play.edge(&round[0]).is_some();
                for line in file.rule_lines() {
                    let rule = file.rule(line);
                    let has_output = !has_answer || rule["output"].as_str() == Some(&round[1]);
                    if rule["input"].as_str() == Some(&round[0]) && has_output {
                        blocking.insert(line);
                    }
                }
                break;
            }
            play = next;
        }
    }
    let sentence = between(&case.printed, "Guards that block Eve", "\n").unwrap_or_default();
    assert_eq!(sentence.matches("(line ").count(), blocking.len());
    assert_eq!(list(&case.json["core_guards"]).len(), blocking.len());
    for (rule, line) in list(&case.json["core_guards"]).iter().zip(blocking) {
        tally.note("blocking guards");
        file.assert_has_title(rule);
        assert_eq!(rule["line"], line);
        let guard = file.rule(line)["when"].as_str().unwrap();
        assert!(sentence.contains(&format!("`{guard}` (line {line})")), "{sentence}");
    }
}

/// `unused` names no variable that has two values, and no rule that answers somewhere.
fn unused(case: &Case, tally: &mut Tally) {
    let (model, told) = (&case.problem.model, texts(&case.json["unused"]).join(" "));
    for (name, rest) in told.split('`').skip(1).step_by(2).zip(told.split("(always ").skip(1)) {
        tally.note("constant variables");
        let reading = format!("{name}={}", rest.split_once(')').unwrap().0);
        assert!(
            model.vertices.iter().all(|state| state.split([' ', '/']).any(|part| part == reading))
        );
    }
    let lines = between(&told, " on line", " never appl").unwrap_or_default();
    let lines: BTreeSet<usize> =
        lines.split([' ', ',']).filter_map(|word| word.parse().ok()).collect();
    let idle = &BTreeSet::from_iter(File::new(&case.sample).rule_lines()) - &answering_lines(model);
    if !lines.is_empty() {
        tally.note("rules that never apply");
    }
    assert_eq!(lines, idle);
}
