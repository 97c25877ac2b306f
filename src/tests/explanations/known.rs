//! Single files that the seeds do not reach.

use std::time::Duration;

use super::case::{Case, list};
use super::samples::Sample;
use super::seeded::judge;
use crate::format::Options;
use crate::model::Budget;
use crate::tests::tally::Tally;

/// With a far deadline, a slow machine leaves nothing out.
fn case_with(text: &str, options: Options) -> Case {
    let budget = Budget::new(Some(Duration::from_secs(3600)), Budget::DEFAULT_MEBIBYTES);
    Case::new(Sample { text: text.to_owned(), options }, &budget).unwrap()
}

fn case(text: &str) -> Case {
    case_with(text, Options::default())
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

/// With `top = 3` the file reaches too many states, which does not say that it fails.
#[test]
fn a_value_whose_file_is_too_large_is_not_ruled_out() {
    let text = "inputs = ['a']\noutputs = ['x']\nobjective = 'value >= 0'\nparameters = { top = 2 }
        variables = { n = '0..9' }
        rules = [{ input = 'a', output = 'x', when = 'n < top + 1', weight = '-top', then = 'n = n + 1' }]";
    for (max_states, is_nearest) in [(None, true), (Some(4), false)] {
        let options = Options { max_states, ..Options::default() };
        let case = case_with(text, options);
        let repair = &case.json["repairs"][1];
        assert_eq!(repair["edit"], "top = 0");
        assert_eq!(repair["nearest"], is_nearest);
    }
}

/// A cost of 10 looks like a mistyped 1, but 19/2 is enough.
#[test]
fn only_the_smallest_change_of_a_weight_is_offered() {
    let case = judged(
        "inputs = ['a', 'b']\noutputs = ['x']\nmeasure = 'avg'\nstep = 'round'
        objective = 'value >= -19/2'\nfinal = 'n = 1'\nvariables = { n = '0..1' }\nrules = [\n\
        { input = 'a', output = 'x', weight = '-10', then = 'n = 1' },\n\
        { input = 'b', output = 'x', weight = '-9', then = 'n = 1' }]",
    );
    let repairs = list(&case.json["repairs"]).iter();
    let weights = repairs.filter(|repair| repair["kind"] == "rule-weight");
    let descriptions: Vec<_> = weights.map(|repair| &repair["description"]).collect();
    assert_eq!(descriptions, ["Add 1/2 to the weight of the rule on line 9 (`a / x`)."]);
    assert!(
        case.cause().ends_with("10 a round in the long run, where 19/2 is allowed."),
        "{}",
        case.printed
    );
}

#[test]
fn the_guards_that_block_each_answer_are_named() {
    let case = judged(
        "inputs = ['a', 'b', 'c']\noutputs = ['x', 'y']\nvariables = { n = '0..3' }\nrules = [\n\
        { input = 'a', output = 'x', when = 'n = 0', weight = '0', then = 'n = 1' },\n\
        { input = 'a', output = 'y', when = 'n = 0', weight = '0', then = 'n = 2' },\n\
        { input = 'b', output = 'x', when = 'n = 1', weight = '0', then = 'n = 3' },\n\
        { input = 'c', output = 'x', when = 'n = 2', weight = '0', then = 'n = 3' }]",
    );
    assert!(case.cause().contains("if `c` follows: the rule on line 8 fails at `n = 2` (n=1)."));
    assert!(case.printed.contains("shown: `n = 1` (line 7) and `n = 2` (line 8)."));
}
