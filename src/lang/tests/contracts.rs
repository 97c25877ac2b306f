//! What contracts and named arguments expand to, and what their errors and warnings say.

use super::meaning::{error, read};
use crate::format::compile_policy;
use crate::model::{Budget, Model, Rejection};

const TANK: &str = r#"inputs = ["rain(amount: 0..2)", "dry"]
outputs = ["wait", "drain(by: 1..2)"]
variables = { level = "0..5" }
rules = [
  { input = "rain", output = "wait", then = "level += amount" },
  { input = "*", output = "drain", when = "level >= by", then = "level -= by" },
]
assume = { light = "input = rain => level + amount <= 5" }
always = { low = "level <= 3" }
"#;

fn load(text: &str) -> Model {
    read(text, &[], &Budget::default()).unwrap_or_else(|error| panic!("{error}"))
}

fn warnings(text: &str) -> String {
    load(text).rules.unwrap().warnings.join("\n")
}

/// The names of the edges of `vertex`.
fn moves(model: &Model, vertex: &str) -> String {
    let labels = model.arena.labels(model.vertices.lookup()[vertex]);
    labels.map(|label| &model.labels[label]).collect::<Vec<_>>().join(" ")
}

#[test]
fn adam_has_the_allowed_inputs_whether_or_not_eve_can_answer() {
    let model = load(&TANK.replace("<= 5", "<= 4"));
    assert!(model.kind.is_contract() && model.kind.step_noun() == "round");
    assert_eq!(moves(&model, "level=3"), "rain(0) rain(1) dry");
    assert_eq!(moves(&model, "level=3/rain(1)"), "wait drain(1) drain(2)");
    let vertex = |name| model.vertices.lookup()[name];
    for lost in ["level=0/dry", "level=4"] {
        assert!(model.arena.is_fatal(vertex(lost)) && moves(&model, lost).is_empty(), "{lost}");
    }
    let why = |letter| Rejection::NoTransition {
        from: vertex("level=3"),
        label: model.labels.lookup()[letter],
    };
    assert_eq!(
        why("rain(2)").reason(&model),
        "the assumption `light` (line 8) fails at `input = rain => level + amount <= 4` \
         (input=rain(2), level=3, amount=2)"
    );
    assert_eq!(
        Rejection::Broken(vertex("level=4")).reason(&model),
        "the guarantee `low` (line 9) fails at `level <= 3` (level=4)"
    );
}

#[test]
fn an_array_argument_is_a_table_and_a_list_of_elements() {
    let text = r#"inputs = ["ask(asks: array i in 1..2 of 0..1, {lo, hi})"]
        outputs = ["ok", "both"]
        variables = { seen = "array 1..2 of 0..1" }
        always = "forall(i in 1..2: seen[i] <= 2 - i)"
        rules = [{ input = "ask", output = "ok", then = "seen = asks" },
          { input = "ask(1, 1, _)", output = "both" }]"#;
    let model = load(text);
    assert_eq!(model.inputs.len(), 8);
    assert_eq!(moves(&model, "seen=[0,0]/ask(1,1,hi)"), "ok both");
    assert_eq!(moves(&model, "seen=[0,0]/ask(1,0,hi)"), "ok");
    let why = Rejection::Broken(model.vertices.lookup()["seen=[0,1]"]).reason(&model);
    assert!(why.ends_with("(i=2, seen=[0,1])"), "{why}");
    let policy =
        "kind = 'policy'\nrules = [{ when = 'sum(asks) = 2', output = 'both' }, { output = 'ok' }]";
    let strategy = compile_policy(policy, &model, &Budget::default()).unwrap();
    let step = strategy.step(strategy.initial, strategy.letters.lookup()["ask(1,1,lo)"]).unwrap();
    assert_eq!(&strategy.letters[step.output], "both");
}

#[test]
fn each_slip_gets_its_place_and_what_to_write() {
    let cases = [
        ("always =", "final = 'true'\nalways =", "has no `final` <'true'>", "write `always`"),
        ("input = rain =>", "output = wait =>", "cannot read `output` <\"", "in a variable"),
        ("level + amount <= 5", "by = 1", "cannot read `by` <\"", "in a variable"),
        ("level <= 3", "amount <= 3", "guarantee cannot read `amount` <\"", "between rounds"),
        ("level <= 3", "levl <= 3", "unknown name `levl` <levl>", "did you mean `level`?"),
        ("level -= by", "level -= 2 * by", "out of range for `level`", "`max(..., 0)`"),
        (
            "\"0..5\"",
            "\"int init 0\"",
            "needs a range, since every state is explored <int>",
            "`0..100`",
        ),
        ("\"0..5\"", "\"0..5 init {1, 2}\"", "one initial value <{>", "`wsynt sweep`"),
        ("\"0..5\"", "\"0..5 init 1, 2\"", "one initial value <,>", "`wsynt sweep`"),
        ("\"0..5\"", "\"0..5 init 1..2\"", "one initial value <..>", "`wsynt sweep`"),
        ("\"0..5\"", "\"0..5 init 1 | 2\"", "one initial value <|>", "`wsynt sweep`"),
        ("\"0..5\"", "\"0..5 init [1, 2]\"", "one initial value <[>", "`wsynt sweep`"),
        ("\"0..5\"", "\"0..5 init any\"", "one initial value <any>", "`wsynt sweep`"),
        ("input = rain => ", "", "`dry` has no argument `amount` <amount>", "family first"),
        ("by: 1..2", "amount: 1..2", "`amount` is declared twice <amount>", ""),
        ("always =", "domain = 'partial'\nalways =", "says its domain in `assume`", "remove"),
        (
            "always = { low",
            "[always]\ncritical = 'true'\nlow = { x",
            "name of a condition",
            "move it",
        ),
    ];
    for (old, new, cause, advice) in cases {
        let error = error(&TANK.replace(old, new));
        assert!(error.contains(cause) && error.contains(advice), "{new}\n{error}");
    }
    let plain = TANK.split("assume").next().unwrap();
    assert!(error(&format!("{plain}critical = 'true'")).contains("add `assume = []`"));
    assert!(error(&format!("{plain}domain = 'total'")).contains("only be \"partial\""));
}

#[test]
fn what_leaves_adam_less_than_it_seems_gets_a_warning() {
    assert_eq!(warnings(TANK), "");
    let with = |assumption: &str| {
        warnings(&TANK.replace("assume = {", &format!("assume = {{ {assumption},")))
    };
    assert_eq!(
        with("odd = 'level > 5'"),
        "Adam has no input at the start: the assumption `odd` (line 8) never holds. So no round is \
         ever played"
    );
    let stuck = with("calm = 'level < 3'");
    let expected = "Adam has no input after rain(1)/wait rain(2)/wait (input/output), in the state \
                    `level=3`: the assumption `calm` (line 8) holds for none.";
    assert!(stuck.starts_with(expected), "{stuck}");
    assert_eq!(with("wet = 'input != dry'"), "the input `dry` is never allowed");
    let pairs = "inputs = ['p(a: 0..2, b: 0..2)']\noutputs = ['x']\nrules = [{ input = '*', output = 'x' }]";
    assert_eq!(warnings(&format!("{pairs}\nassume = 'a + b = 2'")), "");
    assert!(warnings(&format!("{pairs}\nassume = 'a < 2'")).contains("`p(2,0)`"));
    let stray = warnings(&format!("{pairs}\n[formulas]\nassume = 'a < 2'"));
    assert!(stray.contains("`assume` is read as a formula"), "{stray}");
}
