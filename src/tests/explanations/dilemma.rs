//! The sentence "After the input `a`, answering `c` loses 4 on `aaab` and answering ...".

use super::case::{Case, between};
use super::play::Play;
use crate::model::Objective;
use crate::model::number::brief;
use crate::tests::tally::Tally;

pub fn judge(case: &Case, tally: &mut Tally) {
    let Some(sentence) = case.cause().find("After the input").map(|at| &case.cause()[at..]) else {
        return;
    };
    if sentence.contains("...") {
        return tally.skip("an abridged word");
    }
    tally.note("dilemmas");
    let mut problem = case.problem.clone();
    if case.json["cause_kind"] == "must-guess" {
        problem = problem.with_objective(Objective::Boolean);
    }
    let inputs = case.letters(between(sentence, "After the input `", "`").unwrap());
    let outputs = between(sentence, "and the answers `", "`").map(|word| case.letters(word));
    let mut moment = Play::start(&problem).after(&inputs[0]).unwrap();
    for (round, input) in inputs[1..].iter().enumerate() {
        let output = match (&outputs, &moment.replies()[..]) {
            (Some(outputs), _) => outputs[round].clone(),
            (None, [only]) => only.clone(),
            (None, _) => panic!("the answers matter, and are not told"),
        };
        moment = moment.along(&[output, input.clone()]);
    }
    let mut answers = Vec::new();
    let sentence = sentence.replace("each of `", "answering `");
    for clause in sentence.split("answering ").skip(1) {
        let (head, tail) = clause.split_once(" on `").unwrap();
        let whole = case.letters(tail.split_once('`').unwrap().0);
        let rest = whole.strip_prefix(&inputs[..]).unwrap();
        for answer in head.split('`').skip(1).step_by(2) {
            let fate = fate(&moment.after(answer).unwrap(), rest);
            assert!(head.ends_with(&format!(" {fate}")), "`{answer}` {fate}");
            answers.push(answer.to_owned());
        }
    }
    answers.sort();
    if sentence.contains(" more") {
        assert!(answers.len() < moment.options().len());
    } else {
        assert_eq!(answers, moment.options());
    }
}

/// How the best that Eve can still do fails on `inputs`.
fn fate(answered: &Play, inputs: &[String]) -> String {
    let objective = &answered.problem.goal.objective;
    let best = answered.reading(inputs).best().expect("the input is in the domain");
    let Some(own) = answered.without_rivals().reading(inputs).best() else {
        return "is rejected".to_owned();
    };
    assert!(!objective.accepts(&own, &best));
    match objective {
        Objective::Boolean => unreachable!("it accepts every value"),
        Objective::Value { .. } => format!("reaches only {}", brief(&own)),
        Objective::Best | Objective::Regret { .. } => format!("loses {}", brief(&(best - own))),
        Objective::GainRatio { .. } => {
            format!("earns {} where {} was possible", brief(&own), brief(&best))
        }
        Objective::Ratio { .. } => {
            format!("costs {} where {} would do", brief(&-own), brief(&-best))
        }
    }
}
