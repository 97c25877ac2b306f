//! What a model remembers of its rules, and the reasons that it gives.

use crate::format::{self, Options, Source, gallery, read_strategy};
use crate::model::rules::{Value, Values};
use crate::model::{Budget, LabelId, Model, Player, RuleId, Rules, VariableId, VertexId};

const HEATER: &str = r#"inputs = ["w({mild, cold})", "storm"]
outputs = ["idle", "heat", "fan(1..2)"]
final = "temp >= low && temp <= 20 and (fuel > 0 | temp = 20)"
parameters = { low = 19 }
variables = { temp = "17..21 init 19", fuel = "0..1 init 1" }
forbid = [
  { input = "w(x)", when = "x = cold & temp <= 17" },
]
rules = [
  { input = "w(x)", output = "idle", then = "temp = max(17, temp - 1)" },
  { input = "w(x)", output = "heat", when = "fuel > 0 &  x = cold", weight = "-low / 2", then = "temp = temp + 2, fuel = 0" },
  { input = ["w(mild)", "storm"], output = "fan(k)", when = "temp > low + k" },
]"#;

fn load(text: &str) -> Result<Model, String> {
    match format::load(
        &Source::from_text("test.toml", text),
        &Options::default(),
        &Budget::default(),
    ) {
        Ok(loaded) => Ok(Model::clone(&loaded.problem.model)),
        Err(error) => Err(error.to_string()),
    }
}

fn rules(model: &Model) -> &Rules {
    model.rules.as_ref().unwrap()
}

fn vertex(model: &Model, name: &str) -> VertexId {
    model.vertices.lookup()[name]
}

fn why_not(model: &Model, at: &str, letter: &str) -> String {
    let letter = model.labels.lookup()[letter];
    rules(model).why_no_transition(vertex(model, at), letter).unwrap().to_string()
}

fn has_edge(model: &Model, from: VertexId, letter: LabelId) -> bool {
    model.arena.edges(from).iter().any(|edge| edge.label == letter)
}

#[test]
fn each_table_is_one_rule() {
    let model = load(HEATER).unwrap();
    let listed = rules(&model).rules.iter();
    let listed: Vec<_> = listed.map(|rule| (rule.line, &*rule.title, &*rule.weight)).collect();
    let expected = [
        (10, "w(x) / idle", "0"),
        (11, "w(x) / heat when fuel > 0 & x = cold", "-low / 2"),
        (12, "w(mild) | storm / fan(k) when temp > low + k", "0"),
    ];
    assert_eq!(listed, expected);
    for model in [model.clone(), model.without(|edge| edge.index() % 3 == 0)] {
        for (from, edge) in model.arena.all_edges() {
            let expected = match &*model.edge_name(from, edge) {
                "idle" => Some(RuleId(0)),
                "heat" => Some(RuleId(1)),
                "fan(1)" => Some(RuleId(2)),
                _ => None,
            };
            assert_eq!(rules(&model).id_of(edge), expected);
        }
    }
}

#[test]
fn variables_of_every_type_and_width_keep_their_values() {
    let text = r#"inputs = ["a"]
        outputs = ["b"]
        rules = [{ input = "a", output = "b", then = "on[2] = true, mode = busy, n = 256, wide = 9223372036854775807" }]
        [variables]
        fixed = "7..7"
        on = "array 1..2 of bool"
        mode = "{idle, busy}"
        n = "0..256"
        wide = "-9223372036854775808..9223372036854775807""#;
    let model = load(text).unwrap();
    let rules = rules(&model);
    let shown = |vertex| {
        let reading = |id| format!("{}={}", rules.variables()[id].name, rules.value(vertex, id));
        rules.variables().ids().map(reading).collect::<Vec<_>>().join(" ")
    };
    let first = "fixed=7 on[1]=false on[2]=false mode=idle n=0 wide=-9223372036854775808";
    let second = "fixed=7 on[1]=false on[2]=true mode=busy n=256 wide=9223372036854775807";
    let middle = model.arena.edges(model.initial)[0].to;
    let next = model.arena.edges(middle)[0].to;
    assert_eq!([model.initial, middle, next].map(shown), [first, first, second]);
    assert_eq!(rules.variables()[VariableId(4)].values, Values::Range(0..=256));
    assert_eq!(rules.value(next, VariableId(4)).number(), Some(256));
    assert_eq!(rules.value(next, VariableId(3)), Value::Symbol("busy"));
}

#[test]
fn a_state_that_is_not_final_names_the_false_parts() {
    let why = |text: &str, state| {
        let model = load(text).unwrap();
        rules(&model).why_not_final(vertex(&model, state)).unwrap().to_string()
    };
    assert_eq!(why(HEATER, "temp=18 fuel=1"), "`final` fails at `temp >= low` (temp=18, low=19)");
    assert_eq!(
        why(HEATER, "temp=21 fuel=0"),
        "`final` fails at `temp <= 20` (temp=21) and `(fuel > 0 | temp = 20)` (fuel=0, temp=21)"
    );
    let cases = [
        ("i = 1 & true | false", "`i = 1 & true | false` (i=0)"),
        ("true & true => i = 1", "`true & true => i = 1` (i=0)"),
        ("i = 0 ? false & true : true", "`i = 0 ? false & true : true` (i=0)"),
        ("i > 0 & a[i] & !true", "`i > 0` (i=0) and `!true`"),
        ("exists(k in 1..2: a[k] & k > i)", "`exists(k in 1..2: a[k] & k > i)` (a={}, i=0)"),
    ];
    for (condition, parts) in cases {
        let text = format!(
            "inputs = []\noutputs = []\nrules = []\nfinal = '{condition}'\n\
             variables = {{ i = '0..2', a = 'array 1..2 of bool' }}"
        );
        assert_eq!(why(&text, "i=0 a={}"), format!("`final` fails at {parts}"));
    }
}

#[test]
fn a_missing_transition_names_its_cause() {
    let model = load(HEATER).unwrap();
    let cases = [
        (
            "temp=17 fuel=1",
            "w(cold)",
            "line 7 forbids `w(cold)` when `x = cold & temp <= 17` (x=cold, temp=17)",
        ),
        ("temp=19 fuel=1/w(cold)", "fan(1)", "no rule answers `w(cold)` with `fan(1)` here"),
        ("temp=19 fuel=1/w(mild)", "heat", "the rule on line 11 fails at `x = cold` (x=mild)"),
        (
            "temp=21 fuel=0/w(mild)",
            "heat",
            "the rule on line 11 fails at `fuel > 0` (fuel=0) and `x = cold` (x=mild)",
        ),
        (
            "temp=19 fuel=1",
            "storm",
            "the rule on line 12 fails at `temp > low + k` (temp=19, low=19, k=1) and \
             `temp > low + k` (temp=19, low=19, k=2)",
        ),
    ];
    for (at, letter, reason) in cases {
        assert_eq!(why_not(&model, at, letter), reason);
    }
}

#[test]
fn there_is_a_reason_exactly_where_the_model_rejects() {
    let texts = gallery::examples().map(|source| source.text).chain([HEATER.to_owned()]);
    let (mut not_final, mut missing) = (0, 0);
    for model in texts.map(|text| load(&text).unwrap()) {
        // A contract rejects no word: it has no final states.
        let Some(rules) = model.rules.as_ref().filter(|_| !model.kind.is_contract()) else {
            continue;
        };
        for at in model.arena.vertices() {
            let (letters, is_rejecting) = match model.arena.owner(at) {
                Player::Adam => (&model.inputs, !model.arena.is_critical(at)),
                Player::Eve => (&model.outputs, false),
            };
            assert_eq!(rules.why_not_final(at).is_some(), is_rejecting, "{}", &model.vertices[at]);
            not_final += usize::from(is_rejecting);
            for &letter in letters {
                let reason = rules.why_no_transition(at, letter);
                assert_eq!(reason.is_none(), has_edge(&model, at, letter), "{reason:?}");
                missing += usize::from(reason.is_some());
            }
        }
    }
    assert!(not_final > 5 && missing > 50, "{not_final} and {missing} reasons were judged");
}

#[test]
fn forbid_means_a_stronger_guard_on_every_rule() {
    let with = |forbid: &str, guard: &str| {
        let text = format!(
            "inputs = ['a(0..2)']\noutputs = ['x', 'y']\nvariables = {{ n = '0..3' }}\n{forbid}\n\
             rules = [{{ input = 'a(k)', output = '*', when = '{guard}', then = 'n = (n + k) % 4' }}]"
        );
        let model = load(&text).unwrap();
        (model.arena, model.vertices)
    };
    let cases = [
        ("[]", "true"),
        ("[{ input = 'a(1)' }]", "k != 1"),
        ("[{ input = '*', when = 'n = 3' }]", "n != 3"),
        ("[{ input = ['a(0)', 'a(2)'], when = 'n > 1' }]", "k = 1 | n <= 1"),
        ("[{ input = 'a(j)', when = 'j > n + 1' }, { input = 'a(0)' }]", "k <= n + 1 & k != 0"),
    ];
    for (forbid, guard) in cases {
        assert_eq!(with(&format!("forbid = {forbid}"), "true"), with("", guard), "{forbid}");
    }
}

#[test]
fn a_bad_forbid_gets_its_line() {
    let cases = [
        ("input = 'idle'", "the letter `idle` is not declared in this alphabet"),
        ("when = 'true'", "the key `input` is missing"),
        ("input = 'storm', output = 'idle'", "unknown key `output`"),
        ("input = 'storm', when = 'tmp > 1'", "did you mean `temp`?"),
        ("input = 'storm', when = '1 / (temp - 18) > 1'", "in the state `temp=18 fuel=1`"),
    ];
    for (entry, cause) in cases {
        let error =
            load(&HEATER.replace("forbid = [", &format!("forbid = [{{ {entry} }},"))).unwrap_err();
        assert!(error.contains(cause) && error.contains("test.toml:6:"), "{error}");
    }
    let strategy = Source::from_text("s.toml", &format!("kind = 'strategy'\n{HEATER}"));
    let error =
        read_strategy(&strategy, &load(HEATER).unwrap(), &Options::default(), &Budget::default())
            .unwrap_err();
    assert!(error.to_string().contains("unknown key `forbid`"), "{error}");
}
