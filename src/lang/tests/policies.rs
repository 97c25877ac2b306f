//! Policies against models of every kind, judged by `check`.

use crate::check::{self, Failure};
use crate::format::{Options, compile_policy, gallery};
use crate::model::{Budget, Problem, Stop};
use crate::tests::load;

fn example(name: &str, objective: &str, settings: &[&str]) -> Problem {
    let settings = settings.iter().map(|&setting| setting.to_owned()).collect();
    let options = Options { objective: Some(objective.into()), settings, ..Options::default() };
    load(&gallery::find(name).unwrap().text, &options)
}

/// `holds`, the error, or the counterexample's input with the rules that fired and the failure.
fn judge(problem: &Problem, policy: &str) -> String {
    let (text, budget) = (format!("kind = 'policy'\n{policy}"), Budget::default());
    let strategy = match compile_policy(&text, &problem.model, &budget) {
        Ok(strategy) => strategy,
        Err(error) => return error.to_string(),
    };
    let Some(found) = check::check(problem, &strategy, &budget).unwrap() else {
        return "holds".to_owned();
    };
    let fired = check::rules_fired(&problem.model, &strategy, &found.rounds, 100).unwrap();
    let fired: Vec<_> = fired.iter().map(|rule| rule.0 + 1).collect();
    let failure = match found.failure {
        Failure::Value { .. } => "value".to_owned(),
        _ => found.reason(&problem.goal.objective),
    };
    format!("{} {fired:?} {failure}", check::spelled(&check::sides(&found.rounds)[0]))
}

#[track_caller]
fn assert_says(problem: &Problem, policy: &str, expected: &str) {
    let verdict = judge(problem, policy);
    assert!(verdict.contains(expected), "{policy}\n{verdict}");
}

const FIFO: &str = r#"variables = { queue = "array i in 1..cache of 1..pages init i" }
rules = [
  { input = "request(p)", when = "cached[p]", output = "hit" },
  { input = "request(p)", output = "evict(queue[1])", then = "for i in 1..cache: queue[i] = i < cache ? queue[i + 1] : p" },
]"#;

#[test]
fn fifo_is_competitive_at_any_size_and_the_least_page_is_not() {
    let least = "rules = [{ input = 'request(p)', when = 'cached[p]', output = 'hit' },
        { when = 'cached[q]', output = 'evict(q)' }]";
    for settings in [&["cache=2"][..], &["cache=3", "pages=5"]] {
        assert_eq!(judge(&example("paging", "ratio <= cache", settings), FIFO), "holds");
        assert_says(&example("paging", "ratio <= cache - 1/10", settings), FIFO, "value");
    }
    let verdict = judge(&example("paging", "ratio <= 2", &[]), least);
    assert_eq!(
        verdict,
        "request(3) request(1) request(2) request(1) request(2) [2, 2, 2, 2, 2] value"
    );
}

#[test]
fn move_to_front_keeps_the_textbook_ratio() {
    let list = |ratio: &str| {
        let text = format!(
            r#"objective = "ratio <= {ratio}"
            variables = {{ pos = "array i in 1..3 of 1..3 init i" }}
            inputs = ["find(1..3)"]
            outputs = ["to(1..3)"]
            [[rules]]
            input = "find(x)"
            output = "to(j)"
            when = "j <= pos[x]"
            weight = "-pos[x]"
            then = "for i in 1..3: pos[i] = i = x ? j : pos[i] + (pos[i] >= j & pos[i] < pos[x] ? 1 : 0)""#
        );
        load(&text, &Options::default())
    };
    assert_eq!(judge(&list("3/2"), "rules = [{ output = 'to(1)' }]"), "holds");
    assert_says(&list("7/5"), "rules = [{ output = 'to(1)' }]", "value");
}

/// After `low`, Eve's own run knows no `b`, which `high` keeps in the domain. `c` never comes.
const FORK: &str = r#"inputs = ["a", "b", "c"]
outputs = ["low", "high", "never"]
variables = { n = "0..2" }
rules = [
  { input = "a", output = "low", when = "n = 0", then = "n = 1" },
  { input = "a", output = "high", when = "n = 0", then = "n = 2" },
  { input = "b", output = "high", when = "n = 2" },
]"#;

#[test]
fn only_the_domain_counts() {
    let fork = load(FORK, &Options::default());
    let cases = [
        ("{ output = 'high' }", "holds"),
        ("{ input = ['a', 'b'], output = 'high' }", "holds"),
        ("{ input = 'c', when = '1 / 0 > 0', output = 'low' }, { output = 'high' }", "holds"),
        ("{ when = 'input = c', output = 'never' }, { output = '*', when = 'n > 5' }", "a [] "),
        ("{ input = 'a', output = 'low' }, { output = 'high' }", "a b [1, 2] This input is in"),
        ("{ output = 'never' }", "a [1] This input is in the domain, but the specification"),
        ("{ input = 'a', output = 'high' }", "no rule of the policy gives an answer to `b`"),
        ("{ when = '1 / (1 - n) > 0', output = 'low' }", "a b [1] This input is in the domain"),
        ("{ when = '1 / (2 - n) > 0', output = 'high' }", "`n=2`, on the way (input/output): a/h"),
    ];
    for (rules, expected) in cases {
        assert_says(&fork, &format!("rules = [{rules}]"), expected);
    }
}

#[test]
fn names_of_the_model_are_read_only() {
    let fork = load(FORK, &Options::default());
    let cases = [
        ("variables = { n = 'bool' }\nrules = []", "`n` is already a name in the specification"),
        ("parameters = { n = 1 }\nrules = []", "`n` is already a name in the specification"),
        ("rules = [{ output = 'low', then = 'n = 1' }]", "only the specification changes `n`"),
        ("rules = [{ output = 'low', when = 'state = 1' }]", "this specification has variables"),
        ("rules = [{ output = 'hgih' }]", "did you mean `high`?"),
    ];
    for (policy, expected) in cases {
        assert_says(&fork, policy, expected);
    }
}

#[test]
fn a_listed_model_lends_its_state() {
    let spec = r#"inputs = ["a"]
        outputs = ["x", "y(1)"]
        initial = "p"
        final = ["p", "the end"]
        transitions = [
          { from = "p", input = "a", output = "x", to = "the end" },
          { from = "the end", input = "a", output = "y(1)", to = "p" },
        ]"#;
    let spec = load(spec, &Options::default());
    let by_state = r#"rules = [{ when = "state = 'the end'", output = "y(1)" },
        { when = "state = p", output = "x" }]"#;
    assert_eq!(judge(&spec, by_state), "holds");
    assert_says(&spec, "rules = [{ output = 'x' }]", "a a [1, 1] ");
    let automaton = r#"kind = "automaton"
        letters = ["a"]
        initial = 1
        final = [1, 2]
        transitions = [{ from = 1, on = "a", to = 2 }, { from = 2, on = "a", to = 1 }]"#;
    let automaton = load(automaton, &Options::default());
    let by_number = "rules = [{ when = 'state < 2', output = 2 }, { output = 1 }]";
    assert_eq!(judge(&automaton, by_number), "holds");
}

#[test]
fn a_policy_plays_a_game_with_memory() {
    let game = r#"kind = "game"
        objective = "value >= 0"
        initial = "hub"
        eve = ["hub"]
        critical = ["hub"]
        edges = [
          { from = "hub", weight = 1, to = "up" }, { from = "up", to = "hub" },
          { from = "hub", weight = -1, to = "down" }, { from = "down", to = "hub" },
        ]"#;
    let game = load(game, &Options::default());
    let alternating = |start| {
        format!(
            "variables = {{ rich = 'bool init {start}' }}
            rules = [{{ when = 'state = hub & rich', output = 'down', then = 'rich = false' }},
              {{ input = 'hub', output = 'up', then = 'rich = true' }}]"
        )
    };
    assert_eq!(judge(&game, &alternating(false)), "holds");
    assert_eq!(judge(&game, &alternating(true)), "hub [1] value");
    let hidden = example("hidden-coin", "value >= 0", &[]);
    assert_says(&hidden, "rules = [{ when = 'state = 1', output = '*' }]", "does not see");
}

#[test]
fn endless_memory_meets_the_budget() {
    let policy = "kind = 'policy'\nvariables = { t = '0..1000000000' }
        rules = [{ output = 'high', then = 't = t + 1' }]";
    let fork = load(FORK, &Options::default());
    let error = compile_policy(policy, &fork.model, &Budget::new(None, 1)).unwrap_err();
    assert_eq!(error.stop(), Some(Stop::Memory));
}

#[test]
fn least_recently_used_is_one_choice_over_a_range() {
    let lru = r#"variables = { age = "array p in 1..pages of 1..pages init p" }
    formulas = { asked = "first(p in 1..pages: input = request(p))" }
    every_round = "for q in 1..pages: age[q] = q = asked ? 1 : age[q] + (age[q] < age[asked] ? 1 : 0)"
    rules = [
      { when = "cached[asked]", output = "hit" },
      { output = "evict(argmax(q in 1..pages: cached[q] ? age[q] : 0))" },
    ]"#;
    assert_eq!(judge(&example("paging", "ratio <= 3", &["cache=3"]), lru), "holds");
    assert_says(&example("paging", "ratio <= 2.9", &["cache=3"]), lru, "value");
    let by_bound_name = r#"variables = { last = "1..pages init 1" }
    every_round = "last = p"
    rules = [
      { input = "request(p)", when = "cached[p]", output = "hit" },
      { input = "request(p)", when = "cached[q] & q != last", output = "evict(q)" },
    ]"#;
    assert_eq!(judge(&example("paging", "ratio <= 2 + 2", &[]), by_bound_name), "holds");
}

#[test]
fn two_rules_run_the_thermostat() {
    let thermostat = r#"inputs = ["w({mild, cold})"]
    outputs = ["idle", "grid"]
    measure = "avg"
    final = "temp >= 19 & temp <= 22"
    every_round = "hour = (hour + 1) % 8"
    variables = { temp = "16..24 init 20", hour = "0..7" }
    formulas = { chill = "input = w(cold) ? 1 : 0" }
    rules = [
      { input = "*", output = "idle", then = "temp = max(16, temp - 1 - chill)" },
      { input = "*", output = "grid", weight = "hour >= 5 ? -4 : -1.5", then = "temp = min(24, temp + 1 - chill)" },
    ]"#;
    let with = |bound: &str| {
        let objective = Some(format!("value >= {bound}"));
        load(thermostat, &Options { objective, ..Options::default() })
    };
    let policy = "rules = [{ when = 'temp >= 22', output = 'idle' }, { output = 'grid' }]";
    // A cold day on the grid costs 5 * 1.5 + 3 * 4 in 16 steps.
    assert_eq!(judge(&with("-39/32"), policy), "holds");
    assert_says(&with("-38/32"), policy, "value");
    assert_says(&with("-5/4"), &policy.replace("22", "23"), "`temp <= 22` (temp=23)");
}
