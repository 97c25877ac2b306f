//! The sentences "After the input `a`, Adam beats every answer. Answering `c` has regret 4 if ...".

use super::case::{Case, between, texts};
use super::play::Play;
use super::tree::judge_shortfall;
use crate::explain::{Folds, Layout, Link};
use crate::model::number::brief;
use crate::model::{Budget, Objective};
use crate::synth::Solution;
use crate::tests::tally::Tally;

pub fn judge(case: &Case, tally: &mut Tally) {
    let start = case.cause().find("After the input");
    assert_eq!(start.is_some(), case.explanation.dilemma.is_some());
    let Some(sentence) = start.map(|at| &case.cause()[at..]) else { return };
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
        assert_no_blunder(&moment, &output);
        moment = moment.along(&[output, input.clone()]);
    }
    let horns = &case.explanation.dilemma.as_ref().unwrap().horns;
    let sentence = sentence.replace("Each of `", "Answering `");
    let clauses: Vec<_> = sentence.split("Answering ").skip(1).collect();
    assert_eq!(clauses.len(), horns.len());
    let (mut answers, mut plays) = (Vec::new(), Vec::new());
    let why =
        case.explanation.sections(&case.problem, &Folds::default(), Layout::Page).remove(0).lines;
    for (index, (clause, horn)) in clauses.into_iter().zip(horns).enumerate() {
        let line = &why.iter().find(|line| line.link == Some(Link::Horn(index))).unwrap().text;
        assert!(case.printed.contains(line) && case.cause().contains(line));
        let (head, rest) = match clause.split_once(" if `") {
            Some((head, tail)) => (head, case.letters(tail.split_once("` follows").unwrap().0)),
            None => (clause.split_once(" at once").unwrap().0, Vec::new()),
        };
        let told: Vec<_> = head.split('`').skip(1).step_by(2).collect();
        for answer in &told {
            let fate = fate(&moment.after(answer).unwrap(), &rest);
            assert!(head.ends_with(&format!(" {fate}")), "`{answer}` {fate}");
            answers.push(answer.to_string());
        }
        let moves: Vec<_> = horn.loss.moves.items().cloned().collect();
        let (past, future) = moves.split_at(moment.moves + 1);
        let answered = moment.after(told[0]).unwrap();
        assert_eq!(Play::start(&problem).along(past).own, answered.own);
        let read: Vec<_> = moves.iter().step_by(2).cloned().collect();
        assert_eq!(read, [&inputs[..], &rest].concat());
        judge_play(line, &answered, future, tally);
        plays.push(moves);
    }
    let story = &case.json["story"];
    assert!(!story["lap"].is_null() || plays.contains(&texts(&story["moves"])));
    answers.sort();
    if sentence.contains(" more") {
        assert!(answers.len() < moment.options().len());
    } else {
        assert_eq!(answers, moment.options());
    }
}

/// `output` does not lose at once where another answer goes on, and keeps Eve accepted if she can be.
fn assert_no_blunder(moment: &Play, output: &str) {
    let boolean = moment.problem.with_objective(Objective::Boolean);
    let solution = Solution::of(&boolean, &Budget::default()).unwrap();
    let is_safe = moment.edge(output).is_some_and(|edge| solution.safe_edges().unwrap()[edge]);
    let goes_on = |reply: &str| !moment.after(reply).unwrap().is_lost();
    assert!(goes_on(output) || !moment.replies().iter().any(|it| goes_on(it)));
    assert!(is_safe || solution.is_doomed(&solution.referee.start()));
}

/// The `moves` after an answer are lost, are the best or the longest run, and fail as told.
fn judge_play(sentence: &str, answered: &Play, moves: &[String], tally: &mut Tally) {
    let end = answered.along(moves);
    assert!(end.is_lost());
    let inputs: Vec<_> = moves.iter().step_by(2).cloned().collect();
    let runs = |rounds: usize| answered.without_rivals().reading(&inputs[..rounds]);
    assert_eq!(end.accepted_value(), runs(inputs.len()).best());
    if end.accepted_value().is_some() {
        return;
    }
    tally.note("reasons in dilemmas");
    let reason = sentence.split_once(": ").unwrap().1.strip_suffix('.').unwrap();
    let of_one_run = reason.strip_prefix("on a longest run, ");
    judge_shortfall(&format!("rejected: {}", of_one_run.unwrap_or(reason)), &end);
    for rounds in 0..=inputs.len() {
        let (own, all) = (answered.along(&moves[..2 * rounds]), runs(rounds).others);
        assert_eq!(own.at().is_none(), all.is_empty(), "another run is longer");
        assert!(of_one_run.is_some() || all.len() <= 1, "other runs may fail otherwise");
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
        Objective::Boolean | Objective::Rate { .. } => unreachable!("it accepts every value"),
        Objective::Value { .. } => format!("reaches only {}", brief(&own)),
        Objective::Best | Objective::Regret { .. } => {
            format!("has regret {}", brief(&(best - own)))
        }
        Objective::GainRatio { .. } => {
            format!("earns {} where {} was possible", brief(&own), brief(&best))
        }
        Objective::Ratio { .. } => {
            format!("costs {} where {} would do", brief(&-own), brief(&-best))
        }
    }
}
