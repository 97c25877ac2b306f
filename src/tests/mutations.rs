//! Bad files get clear errors, and mutated ones never panic or hang.

use fastrand::Rng;

use super::gallery::example;
use super::try_load;
use crate::format::edit::{self, Edit};
use crate::format::export::{self, FileType};
use crate::format::{self, Options, Source, Trace, gallery, read_strategy};
use crate::model::{Budget, Model, Number, Problem, RuleId, Transducer};
use crate::synth::Solution;

fn error_for(name: &str, text: &str) -> String {
    let options = Options { max_states: Some(100), names: crate::cli::FLAGS, ..Options::default() };
    try_load(&Source::from_text(name, text), &options).map(drop).expect_err(text).to_string()
}

#[test]
fn bad_files_get_their_line_the_cause_and_a_fix() {
    let edited = |name: &str, from: &str, to: &str| {
        let text = gallery::find(name).unwrap().text;
        assert!(text.contains(from), "{from}");
        error_for("bad.toml", &text.replacen(from, to, 1))
    };
    let errors = [
        edited("lookahead", "weight = 12", "wieght = 12"),
        edited("lookahead", "on = \"c\"", "on = \"cc\""),
        edited("lookahead", "on = \"c\"", "on = \"d\""),
        edited("lookahead", "to = \"q2\"", "to = \"q3\""),
        edited("lookahead", "from = \"q4\", on = \"a\"", "from = \"q4\", on = \"c\""),
        edited("lookahead", "final = [\"q2\"", "final = [\"q1\""),
        edited("lookahead", "measure = \"sum\"", "format = 2"),
        edited("lookahead", "weight = 12", "weight = 1/2"),
        edited("lookahead", "weight = 12", "weight = \"0,5\""),
        edited("savings", "discount = \"1/2\"", "discount = 1.5"),
        edited("hidden-coin", "\"tails\", action = \"t\"", "\"tails\", action = \"u\""),
        edited("ski-rental", "output = \"use\", when = \"owns\"", "output = \"rent\""),
        edited("ski-rental", "\"-price\"", "\"-prise\""),
        edited("buffer", "open & held < size", "open"),
        edited("buffer", "size = 2", "size = 200"),
        edited("ski-rental", "!owns", &"(".repeat(99)),
        error_for("bad.mpg", "1;\n0 MAX 1:2;\n"),
        error_for("bad.txt", "a : 1, p -> q\nb 2, p -> q\n"),
        error_for("bad.txt", "a : 1,5, p -> q\n"),
        error_for("bad.txt", "a : 1, (p,1) -> q,\n"),
        error_for("bad.fst", "0 1 <eps> x\n1\n"),
        error_for("bad.fst", "0 1 a x\n0 2.5\n"),
        error_for("bad.fst", "0 1 1 2\n1\n"),
    ];
    insta::assert_snapshot!(errors.join("\n\n"));
}

#[test]
fn a_trace_in_place_of_a_model_gets_the_command_that_plays_it() {
    let error = error_for("play.toml", "kind = 'trace'\nmoves = []");
    assert!(error.contains("help: try `wsynt play MODEL --trace TRACE`"), "{error}");
}

fn mutated(text: &str, rng: &mut Rng) -> String {
    const PIECES: [&str; 22] = [
        "\"",
        "'",
        "[",
        "]",
        "{",
        "}",
        ",",
        "\n",
        "=",
        "-",
        "0",
        "/0",
        "9999999999999999999999",
        "1e999999",
        "é",
        "\\",
        "(",
        ")",
        "..",
        "*",
        ";",
        "\u{1b}",
    ];
    let mut text = text.to_owned();
    for _ in 0..rng.usize(1..4) {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        let end = text.floor_char_boundary(start + rng.usize(..12));
        let copied = text[text.floor_char_boundary(rng.usize(..=start))..start]
            .chars()
            .take(rng.usize(..30))
            .collect::<String>();
        match rng.u8(0..8) {
            0 => text.truncate(start),
            1 | 2 => text.replace_range(start..end, ""),
            3 => text.insert_str(start, &copied),
            _ => text.replace_range(
                start..if rng.bool() { start } else { end },
                PIECES[rng.usize(..PIECES.len())],
            ),
        }
    }
    text
}

/// `text` with an empty description, so that the mutations hit what matters.
fn without_story(text: &str) -> String {
    match text.splitn(3, "\"\"\"").collect::<Vec<_>>()[..] {
        [before, _story, after] => format!("{before}''{after}"),
        _ => text.to_owned(),
    }
}

/// Valid files of every kind and syntax, among them `strategy` for `model`.
fn samples(strategy: &Transducer, model: &Model) -> Vec<String> {
    let mut samples: Vec<_> =
        gallery::examples().map(|source| without_story(&source.text)).collect();
    for ending in [FileType::Toml, FileType::Json, FileType::Dot, FileType::Hoa] {
        samples.push(export::strategy(strategy, model, ending, false, |written| {
            written.states.iter().map(|name| format!("about {name}")).collect()
        }));
    }
    samples.push(gallery::find("lru").unwrap().text);
    let foreign = [
        "2;\n0 MAX 1:-3,2:4 \"a\";\n1 MIN 0:1;\n2 MIN 2:0;\n",
        "0 -- 5\na : 1.5, p -> q\nb : 2, q -> p\n",
        "0\t1\ta\tx\t2\n1\t0\tb\ty\n1\n",
        "0 1 <eps> 2.5\n1 0 a 0x1p1\n1 2 <eps> -1\n2 3 b\n3 0.5\n",
        "arena 1 0; % é\n0 MAX 1:- 3 \"\\\"\"; // é\n1 MIN 0:1;",
        "strict digraph { edge [label=<a | b<br/>c>] subgraph é { p:n, \"q\" + \"&#x2F;\" } -> p; __start0 -> p }",
        "HOA: v1 Start: 0 AP: 2 \"a\" \"c\" controllable-AP: 1 Alias: @x !(0 | 1) /* é */ --BODY-- State: 0 [@x | 0] 0 {} --END--",
        "kind = 'trace'\nmoves = ['a', { repeat = ['c', 'a'], times = 4 }]\n",
    ];
    samples.extend(foreign.map(str::to_owned));
    samples
}

#[test]
fn every_reader_survives_mutated_files() {
    let budget = Budget::new(None, 16);
    let problem = example("lookahead", &Options::default());
    let strategy = Solution::of(&problem, &budget).unwrap().strategy(&budget).unwrap().unwrap();
    let options = Options { max_states: Some(200), ..Options::default() };
    let samples = samples(&strategy, &problem.model);
    let (rng, mut accepted) = (&mut Rng::with_seed(6), [0; 3]);
    for sample in samples.iter().flat_map(|sample| std::iter::repeat_n(sample, 400)) {
        let source = Source::from_text("<stdin>", &mutated(sample, rng));
        let model = format::load(&source, &options, &budget).map(|loaded| {
            drop(Solution::won(
                &loaded.problem,
                &budget.share(1, std::time::Duration::from_millis(20)),
            ))
        });
        let strategy = read_strategy(&source, &problem.model, &options, &budget)
            .map(|strategy| drop(crate::check::check(&problem, &strategy, &budget)));
        for (reader, outcome) in
            [model, strategy, Trace::read(&source, &Budget::default()).map(drop)]
                .into_iter()
                .enumerate()
        {
            match outcome {
                Ok(()) => accepted[reader] += 1,
                Err(error) => assert!(
                    !error.to_string().contains(|c: char| c.is_control() && c != '\n'),
                    "{error:?}"
                ),
            }
        }
    }
    let [models, strategies, traces] = accepted;
    assert!(
        models > 200 && strategies > 20 && traces > 2,
        "the mutations are too wild to reach past the parsers: {accepted:?}"
    );
}

/// Every reason that `model` gives for a rejection.
fn reasons(model: &Model) -> Vec<String> {
    let Some(rules) = &model.rules else { return Vec::new() };
    let mut reasons = Vec::new();
    for vertex in model.arena.vertices() {
        reasons.extend(rules.why_not_final(vertex).map(|reason| reason.to_string()));
        for letter in model.labels.ids() {
            reasons
                .extend(rules.why_no_transition(vertex, letter).map(|reason| reason.to_string()));
        }
    }
    reasons
}

#[test]
fn mutated_rules_that_load_can_be_explained_and_edited() {
    const SAMPLE: &str = r#"inputs = ["a(0..1)", "b"] # Adam's letters
outputs = ["x", "y"]
final = "n > 0 & n < top"
parameters = { top = 3 }
variables = { n = "0..top" }
forbid = [{ input = "a(k)", when = "n = 2 * k" }]

[[rules]] # Counting up.
input = "*"
output = "x"
when = "n < top"
weight = "n = 1 ? -top : 2"
then = "n = n + 1"

[[rules]] # Staying.
input = "b"
output = "y"
"#;
    let edits = [
        Edit::RuleWeight { rule: RuleId(0), change: Number::ONE },
        Edit::RuleWeight { rule: RuleId(1), change: Number::ONE },
        Edit::Forbid { input: "b".to_owned(), when: None },
    ];
    let options = Options { max_states: Some(200), ..Options::default() };
    let (rng, mut judged) = (&mut Rng::with_seed(7), 0);
    for _ in 0..3000 {
        let source = Source::from_text("test.toml", &mutated(SAMPLE, rng));
        let Ok(Problem { model, .. }) = try_load(&source, &options) else { continue };
        for reason in reasons(&model) {
            assert!(!reason.contains(char::is_control), "{reason:?}");
        }
        let has_both_rules = model.rules.as_ref().is_some_and(|rules| rules.rules.len() == 2);
        if !has_both_rules || !model.inputs.iter().any(|&input| &model.labels[input] == "b") {
            continue;
        }
        judged += 1;
        for edit in &edits {
            let edited = edit::apply(&source, &options, edit).unwrap();
            if let Err(error) = try_load(&edited.source, &edited.options) {
                panic!("{error}\n{}", edited.source.text);
            }
        }
    }
    assert!(judged > 50, "only {judged} of the mutated files could be edited");
}
