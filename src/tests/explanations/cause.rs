//! `cause_kind`, and each sentence of `cause`.

use super::case::{Case, between, flag, text, texts};
use super::play::Play;
use super::verdict::{assert_realizable, assert_unrealizable, with_more_room};
use crate::model::number::brief;
use crate::model::{Kind, Measure, Model, Names, Number, Objective, Observations, Problem};
use crate::tests::tally::Tally;

/// More room than any bound of a sample needs, if one helps.
const AMPLE: u32 = 10_000;

pub fn judge(case: &Case, tally: &mut Tally) {
    let (problem, kind) = (&case.problem, text(&case.json["cause_kind"]));
    let (objective, has_words) = (&problem.goal.objective, problem.model.has_words());
    tally.note("causes");
    tally.note(kind);
    let fails_at_once = Play::observed(problem).is_lost();
    let boolean = problem.with_objective(Objective::Boolean);
    let lenient = problem.with_objective(objective.with_strictness(false));
    match kind {
        "must-guess" => assert_unrealizable(&boolean, tally),
        "strict-bound" => assert_realizable(&lenient, tally),
        "losing-loop" => losing_loop(case, tally),
        "poor-input" => assert!(has_words && (fails_at_once || tells_a_poor_input(case))),
        "no-timely-answer" if objective.has_rivals() => {
            assert!(has_words && case.cause().starts_with("No answer given in time keeps"));
            tally.note("no poor input");
            assert_no_poor_input(problem);
        }
        "no-timely-answer" => assert!(has_words && case.cause().contains("No input is too poor")),
        "hidden-information" => assert_realizable(&seeing(problem).unwrap(), tally),
        "forced-path" => {
            assert!(!has_words);
            assert_unrealizable(&seeing(problem).unwrap_or(problem.clone()), tally);
        }
        "unclassified" => assert!(case.omits("because"), "no reason is given"),
        other => panic!("{other} is no kind of cause"),
    }
    // The kinds that come first in the order must not hold as well.
    if kind != "must-guess" && has_words && !fails_at_once {
        assert_realizable(&boolean, tally);
    }
    if !["must-guess", "strict-bound", "unclassified"].contains(&kind) && objective.is_strict() {
        assert_unrealizable(&lenient, tally);
    }
    if kind != "strict-bound" {
        assert_eq!(case.cause().contains("before any move"), fails_at_once);
    }
    sentences(case, tally);
}

fn sentences(case: &Case, tally: &mut Tally) {
    let (problem, cause) = (&case.problem, case.cause());
    if cause.contains("No input is too poor") {
        tally.note("no poor input");
        assert_no_poor_input(problem);
    }
    if cause.contains("No bound would help") {
        assert_unrealizable(&with_more_room(problem, &AMPLE.into()), tally);
    }
    if cause.contains("No constant added") {
        tally.note("no constant helps");
        let generous = problem.goal.objective.tightened(&-Number::from(AMPLE));
        assert_unrealizable(&problem.with_objective(generous), tally);
    }
    if cause.contains("even with hindsight") {
        assert!(tells_a_poor_input(case));
    }
    if let Some(word) = between(cause, "any outputs reach on `", "`") {
        if word.contains("...") {
            return tally.skip("an abridged word");
        }
        let play = Play::start(problem).reading(&case.letters(word));
        let best = brief(&play.best().unwrap());
        assert!(play.is_poor() && cause.contains(&format!("` is {best}, which misses")));
    }
}

fn losing_loop(case: &Case, tally: &mut Tally) {
    match case.problem.goal.measure {
        Measure::Sum => assert!(case.cause().contains("No bound would help")),
        Measure::Avg => assert!(!case.problem.goal.objective.has_rivals()),
        Measure::Dsum(_) => panic!("a discounted loop loses only so much"),
    }
    // The story's own test confirms that the lap is a cycle, and that it loses.
    if case.json["story"]["lap"].is_null() {
        tally.skip("a losing loop without a lap");
    }
}

fn tells_a_poor_input(case: &Case) -> bool {
    let story = &case.json["story"];
    flag(&story["hindsight"]) && Play::start(&case.problem).along(&texts(&story["moves"])).is_poor()
}

/// Tries all short inputs, and each word of two letters many times over.
fn assert_no_poor_input(problem: &Problem) {
    const MOST_SHORT_INPUTS: usize = 200;
    const LAPS: usize = 24;
    let model = &problem.model;
    let letters: Vec<_> =
        model.inputs.iter().map(|&input| model.labels[input].to_owned()).collect();
    let mut plays = vec![Play::start(problem)];
    while plays.len() <= MOST_SHORT_INPUTS {
        assert!(!plays.iter().any(Play::is_poor), "an input of {} moves is poor", plays[0].moves);
        let mut longer = Vec::new();
        for play in &plays {
            longer.extend(letters.chunks(1).map(|letter| play.reading(letter)));
        }
        plays = longer;
    }
    for first in &letters {
        for second in &letters {
            let mut play = Play::start(problem);
            for letter in [first, second].repeat(LAPS) {
                play = play.reading(std::slice::from_ref(letter));
                assert!(!play.is_poor(), "`{first} {second}` is poor in {} moves", play.moves);
            }
        }
    }
}

/// A hidden game in which each vertex is its own observation.
fn seeing(problem: &Problem) -> Option<Problem> {
    let model = &problem.model;
    model.observations()?;
    let mut names = Names::default();
    let of = model.vertices.iter().map(|name| names.push(name)).collect();
    let kind = Kind::Hidden(Observations { names, of });
    Some(problem.with_model(Model { kind, ..Model::clone(model) }))
}
