//! Tables, formulas, functions and updates: what they mean, and what their errors say.

use std::time::Duration;

use crate::format::edit::{self, Edit};
use crate::format::{self, FileError, Options, Source, compile_policy};
use crate::model::{Budget, Model, Number, RuleId, Stop};

pub const MIGRATION: &str = r#"inputs = ["near", "far", "farther"]
outputs = ["go(1..3)"]
every_round = "parity = 1 - parity"
[parameters]
size = 3
distance = [[0, 5, 12], [5, 0, 13], [12, 13, 0]]
[formulas]
asker = "input = near ? 1 : input = far ? 2 : 3"
"moving(to)" = "size * distance[at][to]"
[variables]
at = "1..3"
parity = "0..1"
[[rules]]
input = "*"
output = "go(q)"
weight = "-distance[at][asker] - moving(q)"
then = "at = q""#;

pub fn read(text: &str, settings: &[&str], budget: &Budget) -> Result<Model, FileError> {
    let settings = settings.iter().map(|&setting| setting.to_owned()).collect();
    let options = Options { settings, ..Options::default() };
    let loaded = format::load(&Source::from_text("test.toml", text), &options, budget)?;
    Ok(Model::clone(&loaded.problem.model))
}

fn load(text: &str, settings: &[&str]) -> Model {
    read(text, settings, &Budget::default()).unwrap_or_else(|error| panic!("{error}"))
}

/// The weight of a round, and the state after it.
fn round(model: &Model, middle: &str, output: &str) -> String {
    let (from, label) = (model.vertices.lookup()[middle], model.labels.lookup()[output]);
    let edge = model.arena.edge_on(from, label).unwrap();
    format!("{} to {}", model.arena.weight(edge), &model.vertices[model.arena.edge(edge).to])
}

/// A specification with one round, which has this weight.
pub fn weighing(expression: &str, more: &str) -> String {
    format!(
        "inputs = ['a']\noutputs = ['x(1..2)']\nparameters = {{ t = [[1, 2], [3, '4 + 1/2']] }}
variables = {{ n = '0..3 init 2', v = 'array i in 1..3 of 0..9 init i * i' }}
rules = [{{ input = 'a', output = 'x(2)', weight = \"{expression}\" }}]\n{more}"
    )
}

/// The message of the error in `text`, the marked part, and its help.
pub fn error(text: &str) -> String {
    let error = read(text, &[], &Budget::default()).map(drop).expect_err(text).to_string();
    let lines: Vec<_> = error.lines().collect();
    let Some(row) = lines.iter().position(|line| line.ends_with('^')) else { return error };
    let marked = lines[row - 1].chars().zip(lines[row].chars()).filter(|&(_, mark)| mark == '^');
    let marked: String = marked.map(|(letter, _)| letter).collect();
    format!("{} <{marked}> {}", lines[0], lines[row + 1..].concat())
}

#[test]
fn tables_formulas_and_every_round_give_the_rounds() {
    let model = load(MIGRATION, &[]);
    assert_eq!(model.named_vertices().count(), 6);
    assert_eq!(round(&model, "at=1 parity=0/far", "go(3)"), "-41 to at=3 parity=1");
    assert_eq!(round(&model, "at=2 parity=1/farther", "go(2)"), "-13 to at=2 parity=0");
    let model = load(MIGRATION, &["distance=[[0, 1, 1], [1, 0, 1], [1, 1/2, 0]]", "size=2"]);
    assert_eq!(round(&model, "at=3 parity=1/far", "go(1)"), "-5/2 to at=1 parity=0");
    assert_eq!(model.tables()[0].1, "[[0,1,1],[1,0,1],[1,1/2,0]]");
    for (setting, cause) in [
        ("distance=2", "is a table, but is set to a number"),
        ("size=[1]", "is a number, but is set to a table"),
        ("distance=[[1],2]", "ragged"),
        ("distance=[[1]]", "the index 2 is out of range for `distance`, which has 1..1"),
    ] {
        let error = read(MIGRATION, &[setting], &Budget::default()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn every_round_reads_a_name_that_all_rules_bind() {
    let text = |second_input: &str| {
        format!(
            "inputs = ['add(0..2)']\noutputs = ['keep', 'take(1..2)']
every_round = 'last = n'\nvariables = {{ last = '0..2', taken = '0..2' }}
rules = [{{ input = 'add(n)', output = 'keep' }},
  {{ input = '{second_input}', output = 'take(k)', then = 'taken = k' }}]"
        )
    };
    let model = load(&text("add(n)"), &[]);
    assert_eq!(round(&model, "last=0 taken=0/add(2)", "keep"), "0 to last=2 taken=0");
    assert_eq!(round(&model, "last=0 taken=0/add(1)", "take(2)"), "0 to last=1 taken=2");
    let refusal = error(&text("add(m)"));
    assert!(refusal.contains("<n>") && refusal.contains("line 6 does not bind"), "{refusal}");
}

#[test]
fn a_loop_in_every_round_keeps_its_index_whatever_the_rules_bind() {
    let text =
        "inputs = ['add(5..6)']\noutputs = ['x']\nrules = [{ input = 'add(n)', output = 'x' }]
        variables = { a = 'array 1..2 of 0..9', total = '0..99' }
        every_round = 'for i in 1..2: a[i] = i, total = sum(j in 1..3: j)'";
    assert_eq!(round(&load(text, &[]), "a=[0,0] total=0/add(6)", "x"), "0 to a=[1,2] total=6");
}

#[test]
fn functions_have_their_values() {
    let formulas = "[formulas]\n'twice(k)' = 'sum(i in 1..2: same(k))'\n'same(n)' = 'n'
        'last(row)' = 'row[3]'\nhere = 'n'";
    let cases = [
        ("abs(-7/2) + abs(n - 5)", "13/2"),
        ("ceil(-7/2) * 10 + floor(-7/2) + ceil(1/3)", "-33"),
        ("pow(n, 10) + pow(2/3, -2) + pow(0, 0)", "4109/4"),
        ("pow(-1, 1e30 + 1) + pow(2, 70) / pow(2, 69)", "1"),
        ("1e3 + 2.5E-1", "4001/4"),
        ("min(i in 1..3: abs(v[i] - 5)) + max(i in 1..3: v[i])", "10"),
        ("argmin(i in 1..3: abs(i - 5/2)) * 10 + argmax(i in 1..3: i % 2)", "21"),
        ("first(i in 1..3: v[i] > n)", "2"),
        ("sum(v) + max(v) + min(t[2]) + max(n)", "28"),
        ("t[n][n] + [i in 1..4: i * n][4] + [7, 8][1]", "39/2"),
        ("sum(j in 1..3: twice(sum(m in 1..j: m)) + j) + last(v) + here", "37"),
        ("input = a & output = x(n) & output != 'x(1)' & v = [1, 4, 9] ? 1 : 0", "1"),
        ("n × 3 ≥ 6 ? −1 : 0", "-1"),
    ];
    for (expression, value) in cases {
        let model = load(&weighing(expression, formulas), &[]);
        let expected = format!("{value} to n=2 v=[1,4,9]");
        assert_eq!(round(&model, "n=2 v=[1,4,9]/a", "x(2)"), expected, "{expression}");
    }
}

#[test]
fn a_files_own_names_win() {
    let text = r#"inputs = ["a(1..2)", "p"]
        outputs = ["abs"]
        parameters = { output = 5, ceil = 1, permutation = 1 }
        variables = { sorted = "permutation..2" }
        formulas = { "pow(a, b)" = "a - b" }
        [[rules]]
        input = "a(input)"
        output = "abs"
        weight = "input + output + pow(7, ceil) + abs(-100)""#;
    assert_eq!(round(&load(text, &[]), "sorted=1/a(2)", "abs"), "113 to sorted=1");
}

#[test]
fn a_sorted_array_has_one_state_for_each_multiset() {
    let text = r#"inputs = ["job(1..2)"]
        outputs = ["on(1..3)"]
        variables = { load = "sorted array 1..3 of 0..2 init [1, 0, 0]", left = "0..9 init 9" }
        rules = [{ input = "job(p)", output = "on(m)", when = "load[m] + p <= 2", then = "load[m] += p, left -= p" }]"#;
    let model = load(text, &[]);
    assert_eq!(model.named_vertices().count(), 9);
    assert_eq!(round(&model, "load=[0,0,1] left=9/job(2)", "on(1)"), "0 to load=[0,1,2] left=7");
}

#[test]
fn errors_point_at_their_token() {
    let doubling: String = (1..40).map(|n| format!("f{n} = 'f{0} + f{0}'\n", n - 1)).collect();
    let doubling = format!("[formulas]\nf0 = 'n'\n{doubling}");
    let cases = [
        ("1 + nn * 2", "", "unknown name `nn` <nn>"),
        ("1 + 2 / (n - 2)", "", "divides by zero </>"),
        ("1 + t[1][n + 1]", "", "the index 3 is out of range for `t`, which has 1..2 <[n + 1]>"),
        ("1 + t[0][1]", "", "the index 0 is out of range"),
        ("1 + v[4]", "", "which has 1..3 <4>"),
        ("t[1, 2]", "", "`a[i][j]`"),
        ("t[1]", "", "expected a number, but found a table"),
        ("1 + (n ? 1 : 2)", "", "expected true or false, but found a number <n>"),
        ("if n = 1 then 2 else 3", "", "<if>   |  = help: write a choice as `condition ? a : b`"),
        ("1 if n = 1 else 2", "", "<if>   |  = help: write a choice as `condition ? a : b`"),
        ("\\u0031 +\\t nn", "", "<nn>"),
        ("1 + pow(n, 1e12)", "", "more than 1000 digits in a result, which is the limit <pow>"),
        ("pow(pow(10, 900), 1e40)", "", "more than 1000 digits"),
        ("pow(2, 1/2)", "", "not a whole number"),
        ("pow(n - 2, -1)", "", "divides by zero"),
        ("min(i in 1..0: i)", "", "the range is empty"),
        ("first(i in 1..3: false)", "", "holds nowhere"),
        ("[[1], [2, 3]][1][1]", "", "it starts with a row of 1, and then has a row of 2"),
        ("[i in 0..2: i][1]", "", "indexed from 1 <0>"),
        ("0", "every_round = 'n = 1; v[1] = 2'", "<;>   |  = help: separate updates with `,`"),
        ("0", "every_round = 'v[1] = 1, n += 2'", "the value 4 is out of range for `n`"),
        ("0", "every_round = 'v = [1, 2]'", "`v` has 3 elements, not 2"),
        ("0", "final = 'input = a'", "`input` has no value here <input>"),
        ("0", "formulas = { f = '1 + f' }", "cannot be recursive, but `f` uses `f` <f>"),
        ("0", "formulas = { f = 'g(1)', 'g(k)' = 'k + f' }", "`f` uses `g` uses `f`"),
        ("f(1, 2)", "formulas = { 'f(k)' = 'k' }", "`f` takes 1 argument <f>"),
        ("f(0)", "formulas = { 'f(k)' = '7 + 1 % k' }", "divides by zero <%>"),
        ("0", "formulas = { n = '1' }", "`n` is declared twice"),
        ("0", &doubling, "once its formulas are written out"),
    ];
    for (expression, more, expected) in cases {
        let error = error(&weighing(expression, more));
        assert!(error.contains(expected), "{expression} {more}\n{error}");
    }
    let ragged = error(&MIGRATION.replace("[5, 0, 13]", "[5, 0]"));
    assert!(ragged.contains("ragged") && ragged.contains("<[5, 0]>"), "{ragged}");
    let twice = error(&MIGRATION.replace("at = q", "parity = 0"));
    assert!(twice.contains("`parity` is given two different values at once"), "{twice}");
}

#[test]
fn the_longest_chain_of_formulas_fits_on_the_stack() {
    let long = " + n".repeat(490);
    let model =
        load(&weighing("f", &format!("formulas = {{ f = 'g{long}', g = 'n{long}' }}")), &[]);
    assert_eq!(round(&model, "n=2 v=[1,4,9]/a", "x(2)"), "1962 to n=2 v=[1,4,9]");
    let more = format!("formulas = {{ f = 'g{long}', g = 'h{long}', h = 'n{long}' }}");
    let error = read(&weighing("f", &more), &[], &Budget::default()).unwrap_err();
    assert!(error.to_string().contains("chain of formulas"), "{error}");
}

#[test]
fn idle_rules_and_variables_get_a_warning() {
    assert!(load(MIGRATION, &[]).rules.unwrap().warnings.is_empty());
    let text = MIGRATION.replace("1 - parity", "parity")
        + "\n[[rules]]\ninput = 'far'\noutput = 'go(1)'\nwhen = 'parity = 1'";
    let expected = [
        "the rule `far / go(1) when parity = 1` on line 18 never fires",
        "the variable `parity` never changes",
    ];
    assert_eq!(load(&text, &[]).rules.unwrap().warnings, expected);
}

#[test]
fn reasons_and_edits_see_through_formulas() {
    let text = format!("{MIGRATION}\nwhen = 'moving(q) < 20 & (asker = q | output = go(1))'");
    let model = load(&text, &[]);
    let why = |output: &str| {
        let at = model.vertices.lookup()["at=1 parity=0/near"];
        let rules = model.rules.as_ref().unwrap();
        rules.why_no_transition(at, model.labels.lookup()[output]).map(|why| why.to_string())
    };
    assert_eq!(why("go(1)"), None);
    let second = "`(asker = q | output = go(1))` (asker=1, input=near, q=2, output=go(2))";
    assert_eq!(why("go(2)").unwrap(), format!("the rule on line 13 fails at {second}"));
    assert!(why("go(3)").unwrap().contains("`moving(q) < 20` (q=3, size=3, at=1)"));
    let cheaper = Edit::RuleWeight { rule: RuleId(0), change: Number::ONE };
    let source = Source::from_text("test.toml", MIGRATION);
    let edited = edit::apply(&source, &Options::default(), &cheaper).unwrap().source.text;
    assert_eq!(round(&load(&edited, &[]), "at=1 parity=0/far", "go(3)"), "-40 to at=3 parity=1");
}

#[test]
fn a_policy_uses_the_formulas_of_both_files() {
    let model = load(MIGRATION, &[]);
    let compile = |policy: &str| {
        compile_policy(&format!("kind = 'policy'\n{policy}"), &model, &Budget::default())
    };
    let patient = "parameters = { wait = 2 }\nformulas = { ripe = 'age = wait - 1' }
        variables = { age = '0..wait - 1' }\nevery_round = 'age = (age + 1) % wait'
        rules = [{ when = 'ripe', output = 'go(asker)' }, { output = 'go(at)' }]";
    let strategy = compile(patient).unwrap();
    let (far, mut state, mut outputs) =
        (strategy.letters.lookup()["far"], strategy.initial, vec![]);
    for _ in 0..3 {
        let step = strategy.step(state, far).unwrap();
        outputs.push(&strategy.letters[step.output]);
        state = step.to;
    }
    assert_eq!(outputs, ["go(1)", "go(2)", "go(2)"]);
    assert_eq!(&strategy.states[state], "at=2 parity=1 age=1");
    let error = compile("rules = [{ when = 'moving(4) > 0', output = 'go(1)' }]").unwrap_err();
    let error = error.to_string();
    assert!(
        error.contains("policy.toml:2:20") && error.contains("of the specification"),
        "{error}"
    );
}

#[test]
fn expansion_keeps_to_its_budget() {
    let counter = |variables: &str, weight: &str| {
        format!(
            "inputs = ['a']\noutputs = ['x']\nvariables = {{ n = '0..1000000', {variables} }}
            rules = [{{ input = 'a', output = 'x', when = 'n < 1000000', then = 'n += 1', weight = '{weight}' }}]"
        )
    };
    let long_name = format!("{} = 'bool'", "v".repeat(100_000));
    for variables in [&long_name, "v = 'array 1..1000 of 0..1000000'"] {
        let error = read(&counter(variables, "0"), &[], &Budget::new(None, 8)).unwrap_err();
        assert_eq!(error.stop(), Some(Stop::Memory));
    }
    let slow = counter("v = 'bool'", "sum(i in 1..900000: pow(3, 2000) % i)");
    let error = read(&slow, &[], &Budget::new(Some(Duration::from_millis(20)), 8)).unwrap_err();
    assert_eq!(error.stop(), Some(Stop::Time));
}

#[test]
fn list_update_takes_its_length_as_a_parameter() {
    let text = include_str!("../../../tests/stored/format-1/list-update.toml");
    let model = load(text, &["L=4"]);
    assert_eq!((model.named_vertices().count(), model.outputs.len()), (24, 24));
    let start = "pos=[1,2,3,4]/find(3)";
    assert_eq!(round(&model, start, "order(4,3,2,1)"), "-8 to pos=[4,3,2,1]");
    assert_eq!(
        round(&load(text, &["L=4", "free=1"]), start, "order(2,3,1,4)"),
        "-2 to pos=[2,3,1,4]"
    );
    assert!(read(text, &["L=9"], &Budget::default()).unwrap_err().is_over_limit());
}
