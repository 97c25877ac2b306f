//! The files in the folder `tests`, whose answers separate programs gave.

use super::{confirmed_winner, load, options};
use crate::model::{Player, Problem};

pub fn read(file: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn rows<const COLUMNS: usize>(table: &str) -> Vec<[&str; COLUMNS]> {
    table.lines().skip(1).map(|row| Vec::from_iter(row.split('\t')).try_into().unwrap()).collect()
}

/// A row of a table of verdicts.
pub struct Known {
    pub file: String,
    pub problem: Problem,
    pub winner: Player,
    pub row: String,
}

/// The rows of `cases.tsv` in `folder`.
pub fn verdicts(folder: &str) -> Vec<Known> {
    let known = |row @ [file, measure, discount, objective, verdict]: [&str; 5]| {
        let winner = match verdict.to_lowercase().as_str() {
            "realizable" => Player::Eve,
            "unrealizable" => Player::Adam,
            _ => panic!("bad verdict in {row:?}"),
        };
        let text = read(&format!("{folder}/{file}"));
        let problem = load(&text, &options(measure, discount, objective));
        Known { file: file.to_owned(), problem, winner, row: row.join(" ") }
    };
    rows(&read(&format!("{folder}/cases.tsv"))).into_iter().map(known).collect()
}

#[test]
fn every_row_has_its_known_verdict_and_a_confirmed_strategy() {
    for (folder, count) in [("conformance", 2518), ("contracts/random", 942)] {
        let cases = verdicts(folder);
        assert_eq!(cases.len(), count);
        for Known { problem, winner, row, .. } in cases {
            assert_eq!(confirmed_winner(&problem), Ok(winner), "{row}");
        }
    }
}
