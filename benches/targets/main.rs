//! The benchmark: `cargo bench -- [GROUP] [--peer BINARY] [--builder PROGRAM] [--game FILE.mpg]`.

mod competitive;
mod contracts;
mod explain;
mod generate;
mod harness;
#[path = "../../tests/support/pty.rs"]
mod pty;
mod screen;

use std::fs::File;
use std::io::{BufReader, Write};

use harness::Harness;

type Group = (&'static str, fn(&Harness));
type Family = (&'static str, fn(&mut dyn Write, usize) -> std::io::Result<()>);

const GROUPS: [Group; 15] = [
    ("energy", energy),
    ("discounted", discounted),
    ("hard", hard_families),
    ("threshold", threshold),
    ("pairs", pairs),
    ("regret", regret),
    ("rules", rules),
    ("contracts", contracts::contracts),
    ("competitive", competitive::targets),
    ("exactness", competitive::exactness),
    ("families", competitive::reach),
    ("policies", competitive::policies),
    ("explain", explain::explain),
    ("explorer", screen::explorer),
    ("reach", regret_reach),
];
const REGRET_FAMILIES: [Family; 2] = [
    ("bounded lead", |out, states| generate::bounded_lead(out, states, true)),
    ("layers", generate::layers),
];

fn main() {
    let harness = Harness::new();
    let wanted = GROUPS.iter().filter(|(name, _)| {
        harness.options.filter.as_ref().is_none_or(|filter| name.contains(filter))
    });
    wanted.for_each(|(_, group)| group(&harness));
}

fn random_game(harness: &Harness, power: u32, is_mirrored: bool) -> String {
    harness.file("game.mpg", |out| {
        generate::write_mpg(
            out,
            10usize.pow(power),
            generate::random_game(10usize.pow(power), is_mirrored),
        )
    })
}

fn energy(harness: &Harness) {
    let race = |name: &str, game: &str, with_peer: bool| {
        let ours = harness.row(&format!("all values, {name}"), &["values", game]);
        let Some(peer) = harness.options.peer.as_ref().filter(|_| with_peer) else { return };
        let converted = harness.file("peer.txt", |out| {
            generate::write_for_peer(out, BufReader::new(File::open(game)?))
        });
        let theirs = harness.measure(peer, &[&converted]);
        theirs.print(
            "the peer on the same game",
            &format!("{:.1} times as long", theirs.time.div_duration_f64(ours.time)),
        );
    };
    for (power, is_mirrored) in [(5, false), (5, true), (6, false), (6, true)] {
        let name = format!(
            "random energy game, 10^{power} vertices{}",
            if is_mirrored { ", mirrored" } else { "" }
        );
        race(&name, &random_game(harness, power, is_mirrored), power == 5);
    }
    if let Some(game) = &harness.options.game {
        race(&game.file_name().unwrap().to_string_lossy(), &game.to_string_lossy(), true);
    }
}

fn discounted(harness: &Harness) {
    for (power, discount) in [(5, "9/10"), (5, "99/100"), (5, "999/1000"), (6, "99/100")] {
        let args = [
            "solve",
            &random_game(harness, power, false),
            "--measure",
            "dsum",
            "--discount",
            discount,
            "--objective",
            "value >= -500",
        ];
        harness.row(&format!("dsum {discount} threshold, 10^{power} vertices"), &args);
    }
}

fn hard_families(harness: &Harness) {
    for (power, weight_power) in [(5, 1), (5, 12), (6, 12)] {
        let (size, weight) = (10usize.pow(power), 10i64.pow(weight_power));
        let families: [(_, Box<dyn Iterator<Item = _>>); 2] = [
            ("chain", Box::new(generate::chain(size, weight))),
            ("nested cycles", Box::new(generate::nested_cycles(size, weight))),
        ];
        for (name, rows) in families {
            let game = harness.file("hard.mpg", |out| generate::write_mpg(out, size, rows));
            harness.row(
                &format!("all values, {name}, 10^{power} vertices, weights 10^{weight_power}"),
                &["values", &game],
            );
            if (power, weight_power) == (5, 12) {
                harness.row(
                    &format!("dsum 999/1000 threshold, the same {name}"),
                    &[
                        "solve",
                        &game,
                        "--measure",
                        "dsum",
                        "--discount",
                        "999/1000",
                        "--timeout",
                        "60",
                    ],
                );
            }
        }
    }
    let game = harness.file("loop.toml", |out| generate::loop_before_exit(out, 10i64.pow(12)));
    harness.row("solve, a loop of -1 before an exit of 10^12", &["solve", &game]);
    harness.row("explain the same", &["explain", &game]);
}

fn threshold(harness: &Harness) {
    let spec = harness.file("spec.toml", |out| generate::random_spec(out, 100_000, 1000, true));
    harness.row(
        "threshold synthesis, 10^5 states, 4 rounds each, from TOML",
        &["solve", &spec, "--objective", "value >= -5000"],
    );
    harness.wsynt(&["convert", &random_game(harness, 5, false), &spec, "--mean-payoff-spec"]);
    harness.row("the same for the reduced mean-payoff game, 11 rounds each", &["solve", &spec]);
}

fn pairs(harness: &Harness) {
    for states in [667, 2000] {
        let size = format!("{states} states of Adam's and {} of Eve's", 2 * states);
        let spec = harness.file("pairs.toml", |out| generate::random_spec(out, states, 10, false));
        harness.row(&format!("boolean, {size}"), &["solve", &spec]);
        let spec = harness.file("pairs.toml", |out| generate::bounded_lead(out, states, false));
        let best = [spec.as_str(), "--objective", "best", "--timeout", "60"];
        let strategy = harness.file("eve.toml", |_| Ok(()));
        harness.row(
            &format!("best with its strategy, {size}, one output always best"),
            &[&["solve", "--strategy", &strategy], &best[..]].concat(),
        );
        screen::first_playable_frame(harness, &best);
        for power in [1, 9] {
            let spec = harness.file("pairs.toml", |out| {
                generate::random_spec(out, states, 10i64.pow(power), true)
            });
            harness.row(
                &format!("best, {size}, weights 10^{power}"),
                &["solve", &spec, "--objective", "best", "--timeout", "60"],
            );
            screen::first_playable_frame(harness, &[&spec, "--objective", "best"]);
        }
    }
}

/// Finds the tight bound, and then times the win at it and the loss just below.
fn tight_regret(
    harness: &Harness,
    (name, family): Family,
    states: usize,
) -> Option<[(String, harness::Measurement); 2]> {
    let spec = harness.file("regret.toml", |out| family(out, states));
    let bound = harness.wsynt(&["optimize", &spec, "regret", "--timeout", "120"]).first_line;
    let solve = |objective: String| {
        (
            format!("`{objective}`, {name}, {states} states"),
            harness.wsynt(&["solve", &spec, "--objective", &objective, "--timeout", "66"]),
        )
    };
    let runs =
        bound.starts_with("regret").then(|| [bound.clone(), bound.replace("<=", "<")].map(solve));
    runs.filter(|runs| {
        runs.iter().all(|(_, run)| run.time.as_secs() < 60 && run.first_line != "UNKNOWN")
    })
}

fn regret(harness: &Harness) {
    for family in REGRET_FAMILIES {
        let runs = tight_regret(harness, family, 50).expect("50 states are solved within a minute");
        runs.iter().for_each(|(work, run)| run.print(work, &run.first_line));
    }
}

/// Doubles the size until the tight bound is no longer found and solved in time.
fn regret_reach(harness: &Harness) {
    for family in REGRET_FAMILIES {
        let largest =
            (0..).map_while(|doublings| tight_regret(harness, family, 50 << doublings)).last();
        largest.iter().flatten().for_each(|(work, run)| {
            run.print(&format!("largest within 60 s: {work}"), &run.first_line)
        });
    }
}

fn rules(harness: &Harness) {
    let grid = harness.file("grid.toml", |out| generate::grid(out, 317));
    harness.row(
        "expand rules to 10^5 states, and solve `boolean`",
        &["solve", &grid, "--objective", "boolean"],
    );
    let tolls = harness.file("tolls.toml", |out| generate::tolls(out, 100));
    harness.row("the same with a table, formulas and `every_round`", &["solve", &tolls]);
    harness.row(
        "best ratio of ski rental, price 100",
        &["optimize", "@ski-rental", "ratio", "--set", "price=100"],
    );
    for cache in ["cache=3", "cache=4"] {
        harness.row(
            &format!("best ratio of paging, {cache}, pages=5"),
            &["optimize", "@paging", "ratio", "--set", cache, "--set", "pages=5"],
        );
    }
}
