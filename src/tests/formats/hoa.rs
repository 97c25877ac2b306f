//! Mealy machines in HOA, and how their propositions become letters.

use super::{answers, assert_refused, free_spec, strategy};
use crate::check::{Failure, check, sides};
use crate::format::{FileError, Options};
use crate::model::{Budget, Transducer};
use crate::tests::load;

const HEADER: &str = r#"HOA: v1 Start: 0 AP: 2 "r" "g" controllable-AP: 1 Acceptance: 0 t"#;
const ECHO: &str = "0 none:none 0, 0 r:g 0";

fn read_for(text: &str, inputs: &str, outputs: &str) -> Result<Transducer, FileError> {
    strategy(text, &free_spec(inputs, outputs), &Budget::default())
}

fn read(text: &str) -> Result<Transducer, FileError> {
    read_for(text, "['r', 'none']", "['none', 'g']")
}

fn automaton(headers: &str, body: &str) -> String {
    format!("{HEADER} {headers} --BODY-- {body} --END--")
}

#[test]
fn every_form_of_label_is_read() {
    let cases = [
        ("", "State: 0 [0&1] 0 [!0&!1] 0", ECHO),
        ("", "State: 0 [0&1 | !(0|1) & t | f] 0 {}", ECHO),
        ("Alias: @r 0 Alias: @both @r & 1", "State: 0 [@both | !@r&!!!1] 0", ECHO),
        ("tool: \"x\" \"1\" /* a /* nested */ note */", "State: [0&1 | !0&!1] 0 {} 0", ECHO),
        ("", r#"State: 0 "a \"b\"" [0&1] 0"#, r#"a "b" r:g a "b""#),
        ("", "State: 0 0 0 1 1 State: 1", "0 none:g 1, 0 none:none 0, 0 r:g 1, 0 r:none 0"),
        ("spot-state-player: 0 1 1", "State: 0 [0] 1 [!0] 2 State: 1 [1] 0 State: 2 [!1] 0", ECHO),
    ];
    for (headers, body, expected) in cases {
        assert_eq!(answers(&read(&automaton(headers, body)).unwrap()), expected, "{body}");
    }
    let deep = format!("State: 0 [{}0&1{}] 0", "(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(answers(&read(&automaton("", &deep)).unwrap()), "0 r:g 0");
}

#[test]
fn letters_are_listed_spelled_or_numbered() {
    let echo = "State: 0 [0&1 | !0&!1] 0";
    let listed = automaton(r#"wsynt-inputs: "b" "a" wsynt-outputs: "x" "y""#, echo);
    let numbered = automaton("", echo).replace(r#""r" "g""#, r#""i0" "o0""#);
    let cases = [
        (listed, "['a', 'b']", "['x', 'y']", "0 a:y 0, 0 b:x 0", 0),
        (numbered, "['a', 'b']", "['x', 'y']", "0 a:x 0, 0 b:y 0", 2),
        (automaton("", echo), "['!r', 'r']", "['g', 'idle']", "0 !r:idle 0, 0 r:g 0", 1),
    ];
    for (text, inputs, outputs, expected, warnings) in cases {
        let machine = read_for(&text, inputs, outputs).unwrap();
        assert_eq!((answers(&machine).as_str(), machine.warnings.len()), (expected, warnings));
    }
    let two =
        automaton("", "State: 0 [0&2&1 | !2&!1] 0").replace(r#"2 "r" "g""#, r#"3 "r" "g" "s""#);
    let machine = read_for(&two, "['r', 'r+s']", "['g', 'none']").unwrap();
    assert_eq!(answers(&machine), "0 r+s:g 0, 0 r:none 0");
}

#[test]
fn a_verdict_covers_every_output_that_is_left_open() {
    let spec = "inputs = ['r', 'none']\noutputs = ['none', 'g']\nvariables = { granted = 'bool' }\n\
                rules = [{ input = '*', output = 'none', then = 'granted = false' },\n\
                { input = '*', output = 'g', when = '!granted', then = 'granted = true' }]";
    let (problem, budget) = (load(spec, &Options::default()), Budget::default());
    let verdict = |body| {
        let machine = strategy(&automaton("", body), spec, &budget).unwrap();
        check(&problem, &machine, &budget).unwrap()
    };
    assert_eq!(verdict("State: 0 [t] 1 State: 1 [!1] 0"), None);
    let counterexample = verdict("State: 0 [t] 0").unwrap();
    assert!(matches!(counterexample.failure, Failure::Rejected(_)));
    let [_, output] = sides(&counterexample.rounds);
    assert_eq!(Vec::from_iter(output.items()), ["g", "g"]);
}

#[test]
fn each_refusal_names_its_cause() {
    let whole = automaton("", "State: 0 [t] 0");
    let cases = [
        (whole.replace("controllable-AP: 1", ""), "no `controllable-AP:`"),
        (whole.replace("0 t", "1 Inf(0)"), "acceptance condition is not `t`"),
        (whole.replace("--END--", ""), "cut short"),
        (whole.replace("--END--", "--ABORT--"), "gave up"),
        (whole.replace("\"g\"", "\"go\""), "`go` names no output of the model"),
        (whole.repeat(2), "more text after the automaton"),
        ("UNREALIZABLE\n".into(), "found no controller"),
        (automaton("Start: 1", ""), "two initial states"),
        (automaton("Colours: 2", ""), "header is unknown"),
        (automaton("", "State: 0 [t] 1"), "no `State: 1`"),
        (automaton("", "State: 0 [2] 0"), "no proposition 2"),
        (automaton("", "State: 0 [t] 0&0"), "leads to one state"),
        (automaton("", "State: 0 [t] 0 [1] 1 State: 1"), "leads to two states"),
        (automaton("", "State: 0 0 0"), "need labels"),
    ];
    for (text, cause) in cases {
        assert_refused(read(&text), cause);
    }
    let stray = automaton("", "State: 0 [!1] 0");
    assert_refused(read_for(&stray, "['r', 'none']", "['g']"), "`none` names no letter");
}
