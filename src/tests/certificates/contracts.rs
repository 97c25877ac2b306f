//! Certificates for contracts and for rates, on the known answers in `tests/contracts`.

use super::broken::{damage_each_claim, offer};
use super::help::{certified, certified_by_work, flaw};
use crate::check::Flaw;
use crate::format::Options;
use crate::model::{Budget, Certificate, Number, Objective, Player, Problem, Quantity, Stop};
use crate::synth::Solution;
use crate::tests::checking::contracts::{Case, case};
use crate::tests::known::{Known, read, rows, verdicts};
use crate::tests::tally::Tally;
use crate::tests::{confirmed_winner, generate, load, options, winner};

/// The certificate that the checker accepts, or `None` once it has accepted Eve's strategy.
fn proof(problem: &Problem, context: &str) -> Option<Certificate> {
    let certificate = certified(problem, context);
    if certificate.is_none() {
        assert_eq!(confirmed_winner(problem), Ok(Player::Eve), "{context}");
    }
    certificate
}

#[test]
fn each_known_verdict_has_a_proof_that_fits_no_other_row() {
    let mut tally = Tally::default();
    for same_file in verdicts("contracts/random").chunk_by(|left, right| left.file == right.file) {
        let (mut wins, mut losses) = (Vec::new(), Vec::new());
        for Known { problem, winner, row, .. } in same_file {
            let certificate = proof(problem, row);
            assert_eq!(certificate.is_none(), *winner == Player::Eve, "{row}");
            let Some(certificate) = certificate else {
                wins.push(problem);
                continue;
            };
            damage_each_claim(problem, &certificate, row, &mut tally);
            match certified_by_work(problem, row) {
                Ok(by_work) => {
                    tally.note("by work functions");
                    losses.push((by_work, row));
                }
                Err(reason) => tally.skip(reason),
            }
            losses.push((certificate, row));
        }
        for ((certificate, context), forged_for) in losses.iter().zip(wins.iter().cycle()) {
            assert!(wins.iter().all(|won| flaw(won, certificate).is_some()), "{context}");
            offer(forged_for, certificate, context, &mut tally);
        }
    }
    tally.assert_at_least(
        100,
        &["offered", "NoLoss", "OutOfScope", "a lower bound", "by work functions"],
    );
}

#[test]
fn each_planted_mistake_has_a_certificate_that_the_sound_model_refuses() {
    let table = read("contracts/mistakes.tsv");
    let rows = rows::<5>(&table);
    assert_eq!(rows.len(), 10);
    for [file, old, new, ..] in rows {
        let (text, context) = (read(&format!("contracts/{file}")), format!("{file}: {new}"));
        let mistaken = load(&text.replace(old, new), &Options::default());
        let certificate = certified(&mistaken, &context).expect(&context);
        assert!(flaw(&load(&text, &Options::default()), &certificate).is_some(), "{context}");
    }
}

#[test]
fn each_loss_of_a_seeded_contract_has_a_certificate() {
    let (mut tally, budget) = (Tally::default(), &Budget::default());
    for Case { problem, context, .. } in (0..1500).map(case) {
        let mut solution = Solution::of(&problem, budget).unwrap();
        let limited = &budget.with_work(1_000_000, Stop::Effort);
        match solution.winner(limited) {
            Ok(Player::Adam) => {
                let certificate = solution.certificate(budget).unwrap().expect(&context);
                assert_eq!(flaw(&problem, &certificate), None, "{context}");
                let is_doomed = solution.is_doomed(&solution.referee.start());
                tally.note(if is_doomed { "doomed" } else { "by the weights" });
            }
            Ok(Player::Eve) => {}
            Err(_) => tally.skip("no verdict"),
        }
    }
    tally.assert_at_least(100, &["doomed", "by the weights"]);
}

#[test]
fn adam_may_say_only_what_the_assumptions_allow() {
    let with = |assume: &str| {
        let text = format!(
            "inputs = ['a', 'b']\noutputs = ['x']\nassume = '{assume}'\nrules = [{{ input = 'a', output = 'x' }}]"
        );
        load(&text, &Options::default())
    };
    let certificate = certified(&with("true"), "`b` has no answer").unwrap();
    let mut first = certificate[certificate.ids().next().unwrap()].clone();
    // In a specification, Eve's run would die on such an input.
    first.next.fill(certificate.ids().next().unwrap());
    assert_eq!(flaw(&with("input = a"), &vec![first].into()), Some(Flaw::NotAllowed));
}

#[test]
fn a_loss_without_credit_proves_nothing_of_a_rate() {
    let text = "kind = 'game'\ninitial = 'u'\neve = []\ncritical = ['v']\nedges = [
        { from = 'u', weight = -1, to = 'v' }, { from = 'v', weight = 0, to = 'v' }]";
    let [lost, won] = ["value >= 0", "rate >= 0"].map(|it| load(text, &options("sum", "", it)));
    assert_eq!(winner(&won), Player::Eve);
    assert_eq!(flaw(&won, &certified(&lost, text).unwrap()), Some(Flaw::SomeCredit));
}

#[test]
fn a_rate_has_a_proof_in_every_kind_of_model() {
    let mut tally = Tally::default();
    for (problem, context) in (0..900).map(generate::problem) {
        let Ok(problem) = problem.bounding(Quantity::Rate) else { continue };
        let mut last_won = None;
        for halves in -7..=7 {
            let bound = Number::from(halves) / Number::from(2);
            let problem = problem.with_objective(Objective::Rate { bound });
            let Some(certificate) = proof(&problem, &context) else {
                last_won = Some(problem);
                continue;
            };
            if let Some(won) = last_won {
                offer(&won, &certificate, &context, &mut tally);
                tally.note(problem.model.kind.noun());
            }
            break;
        }
    }
    tally.assert_at_least(5, &["specification", "automaton", "game"]);
}
