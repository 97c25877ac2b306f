//! Large contracts, and partial domains that need no pairs.

use crate::harness::Harness;
use crate::screen::first_playable_frame;

fn file(name: &str) -> String {
    format!("{}/tests/{name}.toml", env!("CARGO_MANIFEST_DIR"))
}

/// `model`, and `--set` before each of the `settings`.
fn with<'a>(model: &'a str, settings: &'a str) -> Vec<&'a str> {
    [model].into_iter().chain(settings.split(' ').flat_map(|setting| ["--set", setting])).collect()
}

pub fn contracts(harness: &Harness) {
    for name in ["contracts/buckets", "faults/domain/slow-disk", "faults/domain/slow-robot"] {
        harness.row(&format!("solve {name}"), &["solve", &file(name)]);
    }
    let robot = file("contracts/patrol-robot");
    let million = with(&robot, "size=7 charge=30 period=34");
    let ours = harness.row("solve patrol-robot at 7, 30, 34", &[&["solve"], &million[..]].concat());
    first_playable_frame(harness, &million);
    harness.row("the same with `--verify`", &[&["solve", "--verify"], &million[..]].concat());
    if let Some(peer) = &harness.options.builder {
        let theirs = harness.measure(peer, &["7", "30", "34"]);
        let ratio = format!("{:.1} times as long", theirs.time.div_duration_f64(ours.time));
        theirs.print("the peer, building the same states only", &ratio);
    }
    let largest = with(&robot, "size=10 charge=48 period=52");
    let solve = [&["solve", "--memory", "8000"], &largest[..]].concat();
    harness.row("solve patrol-robot at 10, 48, 52", &solve);
    let disk = file("contracts/disk");
    let disk = with(&disk, "room=20 burst=10 gap=12 deadline=34");
    harness.row(
        "optimize the rate of disk at 20, 10, 12, 34",
        &[&["optimize"], &disk[..], &["rate"]].concat(),
    );
}
