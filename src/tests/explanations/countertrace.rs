//! `countertrace`.

use super::case::{Case, texts, unfolded};
use super::play::Play;
use crate::tests::tally::Tally;

/// Each output word fails on some prefix of it, and that is not so for any shorter prefix.
pub fn judge(case: &Case, tally: &mut Tally) {
    if case.json["countertrace"].is_null() {
        return assert!(case.json["countertrace_folded"].is_null());
    }
    tally.note("countertraces");
    let inputs = texts(&case.json["countertrace"]);
    assert_eq!(unfolded(&case.json["countertrace_folded"]), inputs);
    let mut survivors = vec![Play::start(&case.problem)];
    survivors.retain(|play| !play.is_lost());
    for input in &inputs {
        assert!(!survivors.is_empty(), "a prefix of the countertrace is enough");
        let mut next = Vec::new();
        for play in survivors {
            let asked = play.after(input).unwrap();
            next.extend(asked.replies().iter().map(|reply| asked.after(reply).unwrap()));
        }
        next.retain(|play| !play.is_lost());
        // Of two runs to one state, the one with the lower total fails no later.
        next.sort_by(|a, b| b.own.cmp(&a.own));
        next.dedup_by_key(|play| play.at());
        survivors = next;
    }
    assert!(survivors.is_empty(), "some outputs survive the countertrace");
}
