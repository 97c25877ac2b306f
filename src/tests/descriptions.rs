//! What is said of a transducer's states holds in every play that leads there.

use std::sync::Arc;

use super::gallery::example;
use super::synthesis::strategy;
use super::tally::Tally;
use super::{generate, load, options};
use crate::format::Options;
use crate::format::export::FileType;
use crate::model::{Number, Player, Problem, StateId, Transducer};
use crate::play::{History, Scale, following};
use crate::referee::{Position, Referee};
use crate::synth::{Description, Descriptions, described_file};

const MOVES: usize = 8;

/// Calls `visit` between the rounds of each short play against `strategy`.
fn each_play(
    history: &mut History,
    strategy: &Transducer,
    visit: &mut dyn FnMut(StateId, &Position),
) {
    let (referee, depth) = (history.referee.clone(), history.cursor());
    let (position, line) = (history.position().clone(), history.line_to(depth));
    let Some(state) = following::walk(strategy, &line).state else { return };
    if depth % 2 == 0 {
        visit(state, &position);
    }
    if depth == MOVES || history.has_ended() {
        return;
    }
    let moves = match position.turn {
        Player::Adam => referee.moves(&position),
        Player::Eve => Vec::from_iter(following::answer(strategy, &line).map(|it| it.label)),
    };
    for label in moves {
        history.seek(depth);
        history.play(label, None);
        each_play(history, strategy, visit);
    }
}

/// Whether `reading` is within a bound such as `3`, `0 to 5` or `>= 2`.
fn is_within(reading: &Number, bound: &str) -> bool {
    let number = |text: &str| text.parse::<Number>().unwrap();
    match bound.split(' ').collect::<Vec<_>>()[..] {
        [exact] => *reading == number(exact),
        [">=", low] => *reading >= number(low),
        ["<=", high] => *reading <= number(high),
        [low, "to", high] => number(low) <= *reading && *reading <= number(high),
        _ => panic!("no bound: {bound}"),
    }
}

/// Reads the words of `standing` back, and holds the referee's numbers against them.
fn confirm(standing: &str, referee: &Referee, position: &Position, tally: &mut Tally) -> bool {
    let bare = standing.replace("energy ", "").replace("relative gap ", "");
    let scale = Scale::of(referee);
    if !bare.contains('`') {
        tally.note("one run");
        let run = position.run().unwrap();
        let slack = referee.slack(&position.clock, &run.total, &Default::default()).reduced();
        return is_within(&scale.reading(&slack), &bare);
    }
    let holds = |(run, (_, slack)): (&crate::referee::Run, (_, Number))| {
        let name = format!("`{}`", &referee.model().vertices[run.at]);
        let named = bare.split(", ").find(|clause| clause.contains(&name));
        let Some(clause) = named.or(bare.split(", ").find(|clause| !clause.contains('`'))) else {
            return true;
        };
        let lead = (&run.total - &position.run().unwrap().total).reduced();
        let words: Vec<_> = clause.split(' ').collect();
        tally.note(if clause.contains('=') { "slack" } else { "lead" });
        match words[..] {
            [.., "not", "ahead"] => lead <= Number::ZERO,
            [.., most, "ahead"] => lead <= most.parse().unwrap(),
            [.., least, "behind"] => -lead >= least.parse().unwrap(),
            _ => is_within(&scale.reading(&slack), &words[..2].join(" ")),
        }
    };
    position.other_runs().iter().zip(referee.slacks(position)).all(holds)
}

#[test]
fn descriptions_hold_in_every_short_play() {
    let mut tally = Tally::default();
    for (problem, context) in (0..400).map(generate::problem) {
        let Some(strategy) = strategy(&problem) else {
            tally.skip("unrealizable");
            continue;
        };
        let (referee, model) = (&Arc::new(Referee::new(problem.clone())), &problem.model);
        let descriptions = Descriptions::of(&strategy, referee);
        if model.kind.turn_order().is_none() {
            assert_eq!(descriptions.line(strategy.initial), "");
            continue;
        }
        each_play(&mut History::new(referee.clone()), &strategy, &mut |state, position| {
            let Description { values, standing } = &descriptions.states[state];
            let name = &model.vertices[position.at().unwrap()];
            let is_named = values[0].split('|').any(|listed| listed == name);
            assert!(is_named || values[0].starts_with("one of"), "{name} {values:?} {context}");
            tally.note(if values[0].contains('|') { "merged" } else { "single" });
            let holds = standing.is_empty() || confirm(standing, referee, position, &mut tally);
            assert!(holds, "{standing} at {position:?} in {context}");
        });
    }
    tally.assert_at_least(100, &["merged", "single", "one run", "slack", "lead"]);
}

fn lines(problem: &Problem) -> Vec<String> {
    let strategy = strategy(problem).unwrap();
    let descriptions = Descriptions::of(&strategy, &Referee::new(problem.clone()));
    strategy.states.ids().map(|state| descriptions.line(state)).collect()
}

#[test]
fn merged_states_say_only_what_they_share() {
    let text = r#"
        inputs = ["a"]
        outputs = ["x"]
        variables = { n = "0..3", even = "0..4", same = "0..9 init 7", flip = "bool", on = "array i in 1..3 of bool init i = 1" }
        rules = [{ input = "a", output = "x", weight = "n = 3 ? -3 : 1", then = "n = (n + 1) % 4, even = (even + 2) % 4, flip = !flip, on[2] = flip" }]
    "#;
    let problem = load(text, &options("sum", "", "value >= -1"));
    assert_eq!(lines(&problem), ["n=0..3 even=0|2 same=7 on={1,2?}; energy 1 to 4"]);
}

#[test]
fn every_format_carries_the_descriptions() {
    let problem = example("paging", &Options::default());
    let (strategy, referee) = (strategy(&problem).unwrap(), Referee::new(problem.clone()));
    let first = &lines(&problem)[0];
    assert!(first.starts_with("cached={1,2}; energy >= 0 against a rival at `cached={1,2}`"));
    for ending in [FileType::Toml, FileType::Json, FileType::Dot, FileType::Hoa] {
        let text = described_file(&strategy, &referee, ending, false);
        assert!(text.replace("\\n", " ").contains(first), "{text}");
    }
}
