//! The certificates that the solvers write are accepted, and are small.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::help::{certified, certified_by_work, flaw};
use super::narrow::{Boundary, boundary};
use crate::model::{Certificate, Claim, Player, Problem, Scope};
use crate::tests::known::{Known, verdicts};
use crate::tests::tally::Tally;
use crate::tests::{generate, load, options};

/// Notes what sort of loss this is, and what its certificate makes use of. If the other engine
/// decides it too, that one's certificate must be accepted as well.
fn note(tally: &mut Tally, problem: &Problem, certificate: &Certificate, context: &str) {
    let Problem { model, goal } = problem;
    match certified_by_work(problem, context) {
        Ok(other) if other.iter().any(|claim| claim.runs.len() > 1) => tally.note("work: lists"),
        Ok(_) => tally.note("work: single runs"),
        Err(reason) => tally.skip(reason),
    }
    tally.note("lost");
    tally.note(format!("{} under {}", model.kind.noun(), goal.measure.name()));
    let objective = goal.objective.to_string();
    tally.note(objective.split(' ').take(2).collect::<Vec<_>>().join(" "));
    let is_pump = |claim: &Claim| claim.scope == Scope::Any && claim.fallback.is_some();
    let features = [
        ("empty", certificate.is_empty()),
        ("pump", certificate.iter().any(is_pump)),
        ("guess", certificate.iter().any(|claim| claim.runs.len() > 1)),
    ];
    for (feature, is_used) in features {
        if is_used {
            tally.note(feature);
        }
    }
}

#[test]
fn each_known_loss_has_a_certificate_that_no_known_win_accepts() {
    let mut by_file = BTreeMap::<_, (Vec<_>, Vec<_>)>::new();
    let mut tally = Tally::default();
    for Known { file, problem, winner, row } in verdicts("conformance") {
        let (wins, losses) = by_file.entry(file).or_default();
        if winner == Player::Eve {
            wins.push((problem, row));
        } else {
            let certificate = certified(&problem, &row).expect(&row);
            note(&mut tally, &problem, &certificate, &row);
            losses.push((certificate, row));
        }
    }
    for (wins, losses) in by_file.values() {
        for (problem, won) in wins {
            for (certificate, lost) in losses {
                assert!(flaw(problem, certificate).is_some(), "{won} accepts that of {lost}");
                tally.note("refused");
            }
        }
    }
    tally.assert_at_least(1000, &["lost", "refused"]);
}

/// Certifies and notes those of `problems` that Adam wins.
fn certify_losses(problems: impl Iterator<Item = (Problem, String)>) -> Tally {
    let mut tally = Tally::default();
    for (problem, context) in problems {
        match certified(&problem, &context) {
            Some(certificate) => note(&mut tally, &problem, &certificate, &context),
            None => tally.skip("Eve wins"),
        }
    }
    tally
}

#[test]
fn each_generated_loss_has_a_certificate() {
    let tally = certify_losses((0..6000).map(generate::problem));
    tally.assert_at_least(2000, &["lost"]);
    tally.assert_at_least(20, &["boolean", "value >", "value >=", "best", "regret <", "regret <="]);
    tally.assert_at_least(20, &["ratio <=", "empty", "pump", "work: lists"]);
    for kind in ["specification", "automaton", "game", "game with imperfect information"] {
        for measure in ["sum", "avg", "dsum"] {
            tally.assert_at_least(20, &[&format!("{kind} under {measure}")]);
        }
    }
}

#[test]
fn each_lost_ratio_of_gains_has_a_certificate() {
    let tally = certify_losses((0..1000).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let text = if rng.bool() {
            generate::spec(rng, 0, 4)
        } else {
            generate::automaton_within(rng, 4, 0, 4)
        };
        let objective = format!("ratio <= {}/8 + {}", rng.i32(6..14), rng.i32(0..3));
        generate::with_context(seed, &text, &options("sum", "", &objective))
    }));
    tally.assert_at_least(30, &["lost", "pump", "work: lists"]);
}

#[test]
fn each_narrow_loss_has_a_certificate() {
    let mut tally = Tally::default();
    for Boundary { lost, certificate, context, .. } in (0..600).filter_map(boundary) {
        note(&mut tally, &lost, &certificate, &context);
    }
    tally.assert_at_least(50, &["guess", "work: lists"]);
    tally.assert_at_least(10, &["regret <", "regret <=", "ratio <=", "value >", "value >="]);
}

#[test]
fn the_size_does_not_depend_on_how_long_adam_pumps() {
    let claims = |measure, discount, objective: &str, exit: u64| {
        let text = format!(
            "inputs = ['a', 'b']\noutputs = ['x', 'y']\ninitial = 'p'\nfinal = ['f']\n\
             transitions = [\n\
             {{ from = 'p', input = 'a', output = 'x', weight = -1, to = 'p' }},\n\
             {{ from = 'p', input = 'a', output = 'y', weight = -2, to = 'p' }},\n\
             {{ from = 'p', input = 'b', output = 'x', weight = {exit}, to = 'f' }},\n]"
        );
        let problem = load(&text, &options(measure, discount, objective));
        certified(&problem, objective).expect(objective).len()
    };
    let (far, short) = (1_000_000_000_000, claims("sum", "", "value >= 0", 1));
    assert_eq!(claims("sum", "", "value >= 0", far), short);
    assert_eq!(claims("sum", "", &format!("value > -{far}"), 1), short);
    // The loop alone averages -1/2.
    let above_loop = |parts: u64| format!("value >= -{}/{}", parts - 1, 2 * parts);
    assert_eq!(claims("avg", "", &above_loop(far), far), claims("avg", "", &above_loop(2), 1));
    // Discounted it is worth -1/3, which Adam only approaches.
    let near_limit = |parts: u64| format!("value >= -{}/{}", parts - 1, 3 * parts);
    let [near, nearer] = [2, far].map(|parts| claims("dsum", "1/2", &near_limit(parts), far));
    assert_eq!(nearer, near);
}
