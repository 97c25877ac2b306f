//! `omitted`: each sentence is true, and each is counted.

use super::case::{Case, between, list, texts};
use super::repairs::asking_for;
use super::verdict::{assert_realizable, assert_unrealizable};
use crate::tests::tally::Tally;

pub fn judge(case: &Case, tally: &mut Tally) {
    for sentence in texts(&case.json["omitted"]) {
        if sentence.starts_with("The nearest bound is not exact") {
            tally.note("inexact bounds");
            proved_bounds(case, sentence.rsplit_once(": ").unwrap().1, tally);
        } else if sentence.starts_with("No nearest bound was found") {
            tally.note("inexact bounds");
            assert!(list(&case.json["repairs"]).iter().all(|repair| repair["kind"] != "bound"));
            if let Some(lost) = between(&sentence, "Eve cannot keep `", "`") {
                proved_bounds(case, &format!("{lost} is not"), tally);
            }
        } else if sentence.starts_with("Whether some input is too poor") {
            assert_eq!(case.json["cause_kind"], "unclassified");
        } else if sentence.starts_with("The search for") {
            tally.skip("a part that stopped");
        } else {
            // The test of the tree confirms this one.
            assert!(sentence.starts_with("Adam's tree is cut"), "{sentence}");
        }
    }
}

/// Such as "ratio <= 2 is realizable, and ratio <= 3/2 is not."
fn proved_bounds(case: &Case, clauses: &str, tally: &mut Tally) {
    const MOST_DIGITS: usize = 12;
    let longest = clauses.split(|c: char| !c.is_ascii_digit()).map(str::len).max();
    assert!(longest <= Some(MOST_DIGITS), "{clauses}");
    for clause in clauses.split(", and ") {
        let (objective, verdict) = clause.split_once(" is ").unwrap();
        if verdict.starts_with("realizable") {
            assert_realizable(&asking_for(case, objective), tally);
        } else {
            assert!(verdict.starts_with("not"), "{clause}");
            assert_unrealizable(&asking_for(case, objective), tally);
        }
    }
}
