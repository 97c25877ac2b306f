//! Eve uses a trick only where she must, and it is then reported.

use fastrand::Rng;

use super::table::{INPUTS, OUTPUTS, Table};
use crate::check::{Escape, check, hollow_wins, spelled_rounds};
use crate::model::{Acceptance, Budget, Names, Player, Problem, StateId, Transducer, Transition};
use crate::play::Machine;
use crate::synth::Solution;
use crate::tests::generate::with_context;
use crate::tests::tally::Tally;
use crate::tests::{load, options, solution};

/// Working costs 1, and jamming the machine is free. `CONDITIONS` says what a jam does.
const MACHINE: &str = "inputs = ['job']\noutputs = ['jam', 'work']\n\
    variables = { jammed = 'bool', wear = '0..3' }\nCONDITIONS\nrules = [\
    { input = 'job', output = 'jam', then = 'jammed = true' },\
    { input = 'job', output = 'work', when = '!jammed', weight = -1, then = 'wear = min(wear + 1, 3)' }]";

fn machine(conditions: &str, measure: &str, objective: &str) -> Problem {
    load(&MACHINE.replace("CONDITIONS", conditions), &options(measure, "1/2", objective))
}

/// The tricks of Eve's strategy with their plays. She must win.
fn tricks(problem: &Problem) -> Vec<(Escape, String)> {
    let budget = Budget::default();
    let mut solution = solution(problem);
    assert_eq!(solution.winner(&budget), Ok(Player::Eve), "{}", problem.goal);
    let wins = solution.hollow_wins(&budget).unwrap().into_iter();
    wins.map(|win| (win.escape, spelled_rounds(&win.rounds, &problem.model))).collect()
}

fn first_answer(problem: &Problem) -> String {
    let budget = Budget::default();
    let mut machine = Machine::new(solution(problem));
    let (referee, job) = (machine.solution.referee.clone(), problem.model.inputs[0]);
    let choice = machine.choose(&[job], &referee.after(&referee.start(), job), &budget);
    problem.model.labels[choice.unwrap().unwrap().label].to_owned()
}

#[test]
fn eve_works_where_that_wins_though_a_trick_is_cheaper() {
    let goals = [
        ("avg", "value >= -1"),
        ("dsum", "value >= -1"),
        ("sum", "rate >= -1"),
        ("avg", "regret <= 1"),
    ];
    for conditions in ["assume = '!jammed'", "assume = []\ncritical = '!jammed'"] {
        for (measure, objective) in goals {
            let problem = machine(conditions, measure, objective);
            assert_eq!(first_answer(&problem), "work", "{conditions}, {objective}");
            assert_eq!(tricks(&problem), [], "{conditions}, {objective}");
        }
    }
    assert_eq!(first_answer(&machine("assume = '!jammed'", "sum", "boolean")), "work");
}

#[test]
fn a_trick_that_she_needs_is_reported_with_its_play() {
    let cases = [
        ("assume = '!jammed'\nalways = 'wear < 3'", "boolean", Escape::NoInput),
        ("assume = '!jammed'\nalways = 'wear < 1'", "boolean", Escape::NoInput),
        ("assume = '!jammed'", "value >= -5", Escape::NoInput),
        ("assume = []\ncritical = '!jammed'", "rate >= 0", Escape::NeverCritical),
        ("always = 'wear < 1'\ncritical = '!jammed'", "rate >= 0", Escape::NeverCritical),
    ];
    for (conditions, objective, escape) in cases {
        assert_eq!(
            tricks(&machine(conditions, "sum", objective)),
            [(escape, "job/jam".to_owned())]
        );
    }
}

#[test]
fn an_end_that_adam_or_the_clock_brings_about_is_no_trick() {
    let head = "inputs = ['job', 'quit']\noutputs = ['x', 'y']\nvariables = { t = '0..3', bad = 'bool' }\n\
        assume = 't < 3'\nalways = '!bad'\n";
    let by_quitting = "rules = [{ input = 'job', output = 'x' }, { input = 'job', output = 'y', then = 't = 1' }, \
        { input = 'quit', output = 'x', then = 't = 3' }]";
    let by_the_clock = "rules = [{ input = 'job', output = 'x', then = 't = t + 1' }, \
        { input = 'job', output = 'y', then = 'bad = true, t = t + 1' }, { input = 'quit', output = 'x', then = 't = 3' }]";
    for rules in [by_quitting, by_the_clock] {
        assert_eq!(tricks(&load(&format!("{head}{rules}"), &options("sum", "", "value >= 0"))), []);
    }
}

fn transducer(problem: &Problem, rounds: &[Vec<(usize, usize, i32, usize)>]) -> Transducer {
    let (labels, mut states) = (problem.model.labels.lookup(), Names::default());
    let mut row = |rounds: &Vec<_>| {
        states.push(states.len());
        let step = |&(input, output, _, to): &(usize, usize, i32, usize)| Transition {
            input: labels[INPUTS[input]],
            output: labels[OUTPUTS[output]],
            to: StateId::new(to),
        };
        rounds.iter().map(step).collect()
    };
    let transitions = rounds.iter().map(&mut row).collect();
    Transducer::new(states, problem.model.labels.clone(), Acceptance::Mealy, transitions)
}

/// On random inputs, the advice keeps to the answers that [`Solution::without_tricks`] leaves her.
fn assert_advice_has_no_trick(solution: &mut Solution, rng: &mut Rng, context: &str) {
    let (referee, budget) = (solution.referee.clone(), Budget::default());
    let safe = solution.without_tricks(&budget).unwrap().safe_edges().unwrap().clone();
    let mut position = referee.start();
    for _ in 0..6 {
        let Some(input) = rng.choice(referee.moves(&position)) else { return };
        let asked = referee.after(&position, input);
        let output = solution.judge(&asked, &budget).unwrap().advice.expect(context);
        assert!(safe[referee.step(&asked, output).unwrap().edge], "{context}");
        position = referee.after(&asked, output);
    }
}

#[test]
fn her_strategy_has_no_trick_if_one_without_memory_wins_without() {
    let (mut tally, budget) = (Tally::default(), Budget::default());
    let goals = [
        ("sum", "boolean"),
        ("sum", "value >= -1"),
        ("avg", "value >= 0"),
        ("dsum", "value >= 0"),
        ("sum", "rate >= 0"),
        ("sum", "regret <= 2"),
    ];
    for (seed, (measure, objective)) in (0..1500).zip(goals.iter().cycle()) {
        let table = Table::random(&mut Rng::with_seed(seed), -2, 3);
        let (problem, context) =
            with_context(seed, &table.text(), &options(measure, "1/2", objective));
        let mut solution = Solution::of(&problem, &budget).unwrap();
        let Ok(Some(strategy)) = solution.strategy(&budget) else { continue };
        assert_advice_has_no_trick(&mut solution, &mut Rng::with_seed(seed), &context);
        let mut strategies: Vec<_> = table.safe_strategies().collect();
        strategies.sort();
        strategies.dedup();
        let winning = strategies.iter().map(|rounds| transducer(&problem, rounds));
        let winning = winning.filter(|it| check(&problem, it, &budget) == Ok(None));
        let is_hollow = |it: &Transducer| !hollow_wins(&problem, it, &budget).unwrap().is_empty();
        let (hollow, sound): (Vec<_>, Vec<_>) = winning.partition(is_hollow);
        if sound.is_empty() {
            let is_reported = !solution.hollow_wins(&budget).unwrap().is_empty();
            tally.note(if is_reported { "reported" } else { "not her doing, or she has memory" });
        } else {
            assert!(!is_hollow(&strategy), "{context}");
            tally.note(if hollow.is_empty() { "no trick" } else { "avoided" });
        }
    }
    tally.assert_at_least(30, &["reported", "avoided", "no trick"]);
}
