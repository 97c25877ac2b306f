//! What the examples' stories say besides their bounds, and that rewriting them changed no problem.

use super::explanations::explained;
use super::gallery::{example, tightest, with};
use super::load;
use crate::format::{Options, compile_policy};
use crate::model::{Budget, Quantity};
use crate::synth::optimize_against;

/// The tightest bound that a policy with these rules keeps, or `None` if it is proved to keep none.
fn kept_by(name: &str, quantity: Quantity, rules: &str) -> Option<String> {
    let (problem, budget) = (example(name, &Options::default()), Budget::default());
    let text = format!("kind = 'policy'\nrules = [{rules}]");
    let strategy = compile_policy(&text, &problem.model, &budget).unwrap();
    let rating = optimize_against(&problem, &strategy, quantity, &budget);
    assert!(rating.flaw.is_none() && rating.optimum.stop().is_none());
    rating.optimum.kept().map(ToString::to_string)
}

#[test]
fn sending_the_nearest_server_keeps_no_ratio() {
    let nearest = "{ input = 'request(p)', when = 'served(p)', output = 'stay' },
        { input = 'request(p)', output = 'send(argmin(s in 1..k: abs(at[s] - p)))' }";
    assert_eq!(kept_by("k-server", Quantity::Competitive, nearest), None);
}

#[test]
fn the_least_loaded_machine_is_optimal_and_three_jobs_beat_any_better_ratio() {
    let least_loaded = "{ output = 'on(argmin(m in 1..machines: load[m]))' }";
    assert_eq!(kept_by("makespan", Quantity::Ratio, least_loaded).unwrap(), "ratio <= 3/2");
    let problem = example("makespan", &with(Some("ratio <= 1.4"), &[]));
    assert_eq!(explained(&problem).countertrace.unwrap().items().count(), 3);
}

#[test]
fn the_ratio_of_acknowledgements_rises_with_the_fee_and_stays_below_two() {
    let ratio = |fee| {
        let problem = example("tcp-ack", &with(None, &[format!("fee={fee}")]));
        tightest(&problem, Quantity::Ratio).replace("ratio <= ", "")
    };
    assert_eq!([2, 3, 4, 5, 6, 8].map(ratio), ["4/3", "3/2", "5/3", "12/7", "7/4", "20/11"]);
}

#[test]
fn the_examples_have_the_ratios_of_the_same_problems_in_plainer_rules() {
    let cases = [
        ("k-server", include_str!("../../tests/models/k-server.toml"), "k=3 points=5", "k=3 n=5"),
        ("makespan", include_str!("../../tests/models/makespan.toml"), "longest=4", "P=4"),
        ("packets", include_str!("../../tests/models/packets.toml"), "top=3", "W=3"),
        ("task-system", include_str!("../../tests/models/task-system.toml"), "distance=3", "d=3"),
        ("tcp-ack", include_str!("../../tests/models/tcp-ack.toml"), "fee=7", "A=7"),
        (
            "page-migration",
            include_str!("../../tests/models/page-migration.toml"),
            "size=2 distance=[[0,1,2],[1,0,2],[2,2,0]]",
            "D=2 y=2 z=2",
        ),
    ];
    let options = |settings: &str| {
        with(Some("ratio <= 9"), &settings.split(' ').map(str::to_owned).collect::<Vec<_>>())
    };
    for (name, plain, settings, plain_settings) in cases {
        let pair = [example(name, &options(settings)), load(plain, &options(plain_settings))];
        for quantity in [Quantity::Ratio, Quantity::Competitive] {
            assert_eq!(tightest(&pair[0], quantity), tightest(&pair[1], quantity), "{name}");
        }
    }
}
