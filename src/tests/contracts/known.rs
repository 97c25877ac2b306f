//! The answers in `tests/contracts`, which separate programs gave, and textbook problems.

use crate::model::{Budget, Player, Problem, Quantity};
use crate::synth::{Optimum, Solution, optimize, optimize_rate};
use crate::tests::known::{read, rows};
use crate::tests::synthesis::counted;
use crate::tests::{confirmed_winner, load, options, winner, with_settings};

/// The highest rate and its least credit, as the tables spell them.
fn rate_and_credit(problem: &Problem) -> [String; 2] {
    let highest = optimize_rate(problem, &Budget::default());
    match highest.optimum {
        Optimum::Exact(kept) => {
            assert!(highest.lasso.is_some(), "{kept} has no loop");
            [kept.rate().unwrap().to_string(), highest.credit.unwrap().to_string()]
        }
        Optimum::Unbounded => ["inf".into(), "-".into()],
        Optimum::NoBound => ["none".into(), "-".into()],
        Optimum::Open { stop, .. } => panic!("{stop}"),
    }
}

#[test]
fn every_random_contract_has_its_known_rate_and_credit() {
    let table = read("contracts/random/facts.tsv");
    let rows = rows(&table);
    assert_eq!(rows.len(), 64);
    for [file, rate, credit, _] in rows {
        let text = read(&format!("contracts/random/{file}"));
        let with = |objective: &str| load(&text, &options("sum", "", objective));
        assert_eq!(rate_and_credit(&with("boolean")), [rate, credit], "{file}");
        let (kept, lost) = match rate {
            "none" => (None, Some("rate >= -100".to_owned())),
            "inf" => (Some("rate >= 100".to_owned()), None),
            _ => (Some(format!("rate >= {rate}")), Some(format!("rate >= {rate} + 1/7"))),
        };
        for (objective, expected) in [(kept, Player::Eve), (lost, Player::Adam)] {
            let Some(objective) = objective else { continue };
            assert_eq!(confirmed_winner(&with(&objective)), Ok(expected), "{file}, {objective}");
        }
        if credit != "-" {
            let (problem, budget) = (with(&format!("rate >= {rate}")), Budget::default());
            let mut solution = Solution::of(&problem, &budget).unwrap();
            let least = solution.least_credit(&solution.referee.start(), &budget).unwrap();
            assert_eq!(least.unwrap().to_string(), credit, "{file}");
        }
    }
}

#[test]
fn the_controller_models_have_their_known_safe_states_rates_and_credits() {
    let table = read("contracts/answers.tsv");
    for row @ [file, settings, _, safe, rate, credit] in rows(&table) {
        let options = with_settings((settings != "-").then_some(settings).as_slice());
        let problem = load(&read(&format!("contracts/{file}")), &options);
        let solution = Solution::of(&problem, &Budget::default()).unwrap();
        let is_safe = |&state: &_| solution.can_follow(state, state);
        assert_eq!(
            problem.model.named_vertices().filter(is_safe).count().to_string(),
            safe,
            "{row:?}"
        );
        assert_eq!(rate_and_credit(&problem), [rate, credit], "{row:?}");
        assert_eq!(winner(&problem) == Player::Eve, rate != "none", "{row:?}");
    }
}

#[test]
fn an_online_problem_keeps_its_competitive_ratio_as_a_contract() {
    let cases: [(&str, &[&str]); 3] =
        [("k-server", &["k=3", "n=5"]), ("paging-weighted", &["k=2"]), ("packets", &["W=2"])];
    for (name, settings) in cases {
        let (text, options) = (read(&format!("models/{name}.toml")), with_settings(settings));
        let [as_specification, as_contract] =
            [text.clone(), format!("assume = []\n{text}")].map(|text| {
                optimize(&load(&text, &options), Quantity::Competitive, &counted(u64::MAX))
            });
        assert!(matches!(as_contract, Optimum::Exact(_)), "{name}: {as_contract:?}");
        assert_eq!(as_contract, as_specification, "{name}");
    }
}
