//! Single files that the seeds do not reach.

use super::case::Case;
use super::samples::Sample;
use super::seeded::judge;
use crate::format::Options;
use crate::tests::tally::Tally;

fn case(text: &str) -> Case {
    Case::new(Sample { text: text.to_owned(), options: Options::default() }).unwrap()
}

fn judged(text: &str) -> Case {
    let (case, mut tally) = (case(text), Tally::default());
    judge(&case, &mut tally);
    assert_eq!(tally.count("skipped"), 0, "{tally:?}");
    case
}

#[test]
fn a_loop_of_a_trillion_turns_is_folded() {
    let game = "kind = 'game'\ninitial = 'p'\neve = []\ncritical = ['q']\nobjective = 'value >= 0'
        edges = [{ from = 'p', weight = -1, to = 'p' }, { from = 'p', weight = 1e12, to = 'q' }]";
    let root = &case(game).json["tree"][0];
    assert_eq!(root["moves"], "(repeat Adam p, 1000000000001 times), Adam q");
    assert_eq!(root["outcome"], "worth -1, needs >= 0");
}

#[test]
fn an_action_may_share_its_name_with_a_vertex() {
    let case = judged(
        "kind = 'game'\ninitial = 'go'\ncritical = ['go']\nobjective = 'value >= -9'
        edges = [{ from = 'go', action = 'go', weight = -1, to = 'go' }]
        observations = { all = ['go'] }",
    );
    let blocks = serde_json::json!([{ "repeat": ["go", "go"], "times": "10" }]);
    assert_eq!(case.json["story"]["moves_folded"], blocks);
}

#[test]
fn a_rounded_bound_says_that_it_is_not_exact() {
    let case = judged(
        "kind = 'game'\ninitial = 'p'\neve = []\ncritical = ['q']\nobjective = 'value >= 0'
        measure = 'dsum'\ndiscount = '999999999/1000000007'
        edges = [{ from = 'p', weight = -1, to = 'q' }]",
    );
    assert_eq!(case.json["repairs"][0]["objective"], "value >= -1");
    assert!(case.omits("The nearest bound is not exact"));
}

/// Adam needs only `a` and `b`. The best run on them is accepted only after a `c`.
#[test]
fn a_lap_is_compared_with_rivals_that_need_letters_outside_the_core() {
    let case = judged(
        "kind = 'automaton'\nletters = ['a', 'b', 'c']\ninitial = 's'\nfinal = ['p', 'q', 'end']
        objective = 'regret <= 3'\ntransitions = [
        { from = 's', on = 'a', weight = 0, to = 'p' },
        { from = 's', on = 'a', weight = 0, to = 'q' },
        { from = 's', on = 'a', weight = 0, to = 'r' },
        { from = 'p', on = 'a', weight = -2, to = 'p' },
        { from = 'p', on = 'b', weight = -1, to = 'p' },
        { from = 'p', on = 'c', weight = 0, to = 'end' },
        { from = 'q', on = 'a', weight = -1, to = 'q' },
        { from = 'q', on = 'b', weight = -2, to = 'q' },
        { from = 'q', on = 'c', weight = 0, to = 'end' },
        { from = 'r', on = 'a', weight = 0, to = 'r' },
        { from = 'r', on = 'b', weight = 0, to = 'r' },
        { from = 'r', on = 'c', weight = 0, to = 'end' }]",
    );
    assert_eq!(case.json["core_inputs"], serde_json::json!(["a", "b"]));
    assert_eq!(case.json["story"]["lap"]["best_weight"], "0");
}

#[test]
fn a_letter_that_loses_at_many_states_is_forbidden_everywhere() {
    let mut rows = String::new();
    for state in 0..12 {
        let next = (state + 1) % 12;
        rows += &format!("{{ from = 'q{state}', on = 'a', weight = 0, to = 'q{next}' }},\n");
        rows += &format!("{{ from = 'q{state}', on = 'b', weight = -1, to = 'q0' }},\n");
    }
    let case = judged(&format!(
        "kind = 'automaton'\nletters = ['a', 'b']\ninitial = 'q0'\nfinal = ['q0']
        objective = 'value >= 0'\ntransitions = [\n{rows}]"
    ));
    assert!(case.printed.contains("Forbid Adam `b` everywhere."), "{}", case.printed);
}

/// The runs are on `p` and `q` after every round, but only `a b` loses something each time.
#[test]
fn a_lap_may_pass_the_states_of_its_start() {
    let case = judged(
        "kind = 'automaton'\nletters = ['a', 'b']\ninitial = 'p'\nfinal = ['p', 'q']
        objective = 'regret <= 0'\ntransitions = [
        { from = 'p', on = 'a', weight = 2, to = 'p' },
        { from = 'p', on = 'a', weight = 1, to = 'q' },
        { from = 'p', on = 'b', weight = 1, to = 'p' },
        { from = 'q', on = 'b', weight = 0, to = 'q' },
        { from = 'q', on = 'b', weight = 3, to = 'p' }]",
    );
    let lap = &case.json["story"]["lap"];
    assert_eq!([&lap["weight"], &lap["best_weight"]], ["3", "4"]);
}
