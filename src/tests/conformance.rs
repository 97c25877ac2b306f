//! Every row of `tests/conformance/cases.tsv`, which a separate brute-force program answered.

use std::fs::read_to_string;
use std::path::Path;

use super::{confirmed_winner, load, options};
use crate::model::Player;

#[test]
fn every_row_has_its_known_verdict_and_a_confirmed_strategy() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance");
    let table = read_to_string(folder.join("cases.tsv")).unwrap();
    let rows: Vec<_> = table.lines().skip(1).collect();
    let failure = |row: &&str| {
        let [file, measure, discount, objective, verdict] = row.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("bad row {row}")
        };
        let problem = load(
            &read_to_string(folder.join(file)).unwrap(),
            &options(measure, discount, objective),
        );
        let expected = match verdict.to_lowercase().as_str() {
            "realizable" => Player::Eve,
            "unrealizable" => Player::Adam,
            _ => panic!("bad verdict in {row}"),
        };
        let found = confirmed_winner(&problem);
        (found != Ok(expected)).then(|| format!("{row}: {found:?}"))
    };
    let failures: Vec<_> = rows.iter().filter_map(failure).collect();
    assert_eq!(rows.len(), 2518);
    assert!(failures.is_empty(), "{} rows fail:\n{}", failures.len(), failures.join("\n"));
}
