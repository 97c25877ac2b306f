//! An edit changes what it says, and nothing else.

use super::*;
use crate::format::{gallery, load, scalar};
use crate::model::{Budget, Model};

const HEAD: &str = "inputs = [\n  'a', 'b',\n] # Adam's\noutputs = ['x']\nparameters = { p = 3 }\nvariables = { n = '0..1' }\n";

fn number(text: &str) -> Number {
    scalar::number(text).unwrap()
}

fn model(source: &Source, options: &Options) -> Model {
    let loaded =
        load(source, options, &Budget::default()).unwrap_or_else(|error| panic!("{error}"));
    Model::clone(&loaded.problem.model)
}

/// The instruction, and the text after [`HEAD`].
fn edited(tail: &str, edit: &Edit) -> (String, String) {
    let source = Source::from_text("test.toml", &format!("{HEAD}{tail}"));
    let edited = apply(&source, &Options::default(), edit).unwrap();
    model(&edited.source, &edited.options);
    (edited.instruction, edited.source.text.strip_prefix(HEAD).unwrap().to_owned())
}

#[test]
fn a_weight_is_rewritten_where_it_stands() {
    let cases = [
        ("-1", "1", "0"),
        ("0.5", "-2", r#""-3/2""#),
        ("'1/2'", "1/2", "1"),
        ("'-(2 * p)'", "1", r#""-(2 * p) + 1""#),
        ("'''p\n  % 2'''", "-1/2", r#""p % 2 - 1/2""#),
        ("'n = 0 ? p : 1'", "2", r#""(n = 0 ? p : 1) + 2""#),
    ];
    let rule = |weight| format!("[[rules]]\ninput = 'a'\nweight = {weight} # cost\noutput = 'x'");
    for (before, change, after) in cases {
        let edit = Edit::RuleWeight { rule: RuleId(0), change: number(change) };
        assert_eq!(
            edited(&rule(before), &edit),
            (format!("line 9: weight = {after}"), rule(after))
        );
    }
}

#[test]
fn a_missing_weight_is_added_after_the_last_key() {
    let cases = [
        (
            "rules = [{ input = 'a', output = 'x' }]",
            "rules = [{ input = 'a', output = 'x', weight = 2 }]",
        ),
        (
            "[[rules]]\ninput = 'a'\noutput = 'x'",
            "[[rules]]\ninput = 'a'\noutput = 'x'\nweight = 2\n",
        ),
        (
            "[[rules]]\noutput = 'x'\ninput = 'a' # c\n[[rules]]\ninput = 'b'\noutput = 'x'",
            "[[rules]]\noutput = 'x'\ninput = 'a' # c\nweight = 2\n[[rules]]\ninput = 'b'\noutput = 'x'",
        ),
    ];
    let edit = Edit::RuleWeight { rule: RuleId(0), change: number("2") };
    for (before, after) in cases {
        assert_eq!(edited(before, &edit), ("line 7: add weight = 2".to_owned(), after.to_owned()));
    }
}

#[test]
fn only_the_edges_of_that_rule_change_their_weight() {
    // A ratio of gains would refuse the negative weights.
    let options = Options { objective: Some("boolean".into()), ..Options::default() };
    let (change, mut changed) = (number("-3/2"), 0);
    for source in gallery::examples() {
        let before = model(&source, &options);
        let Some(rules) = &before.rules else { continue };
        for rule in rules.rules.ids() {
            let edit = Edit::RuleWeight { rule, change: change.clone() };
            let after = model(&apply(&source, &options, &edit).unwrap().source, &options);
            assert_eq!(after.vertices, before.vertices);
            for (_, edge) in before.arena.all_edges() {
                let is_behind = rules.id_of(edge) == Some(rule);
                let expected = if is_behind { change.clone() } else { Number::ZERO };
                assert_eq!(after.arena.weight(edge) - before.arena.weight(edge), expected);
                changed += usize::from(is_behind);
            }
        }
    }
    assert!(changed > 20, "only {changed} edges changed");
}

#[test]
fn forbid_is_started_or_continued() {
    let edit = Edit::Forbid { input: "a".into(), when: Some("n <= 0".into()) };
    let entry = r#"{ input = "a", when = "n <= 0" }"#;
    let rules = "[[rules]]\ninput = '*'\noutput = 'x'\n";

    let source = Source::from_text("test.toml", &format!("{HEAD}{rules}"));
    let started = apply(&source, &Options::default(), &edit).unwrap();
    assert_eq!(started.instruction, format!("after line 3: forbid = [{entry}]"));
    assert_eq!(
        started.source.text,
        source.text.replace("outputs", &format!("forbid = [{entry}]\noutputs"))
    );
    let restricted = model(&started.source, &started.options);
    assert_eq!(restricted.arena.edges(restricted.initial).len(), 1);

    let add = format!("line 7: add {entry} to forbid");
    let inline = |list: &str| format!("forbid = [{list}]\n{rules}");
    assert_eq!(edited(&inline(""), &edit), (add.clone(), inline(entry)));
    let longer = inline(&format!("{{ input = 'b' }}, {entry}, # c\n"));
    assert_eq!(edited(&inline("{ input = 'b' }, # c\n"), &edit), (add, longer));

    let tables = format!("[[forbid]]\ninput = 'b'\n{rules}");
    let (instruction, text) = edited(&tables, &Edit::Forbid { input: "a".into(), when: None });
    assert_eq!(instruction, r#"add a [[forbid]] with input = "a""#);
    assert_eq!(text, format!("{tables}\n\n[[forbid]]\ninput = \"a\"\n"));
}

#[test]
fn a_parameter_replaces_an_earlier_setting_and_later_parameters_follow() {
    let source = gallery::find("paging").unwrap();
    let options = Options { settings: vec!["cache = 1".into()], ..Options::default() };
    let edited =
        apply(&source, &options, &Edit::Parameter { name: "cache".into(), value: number("3") })
            .unwrap();
    assert_eq!((&*edited.instruction, &edited.source), ("cache = 3", &source));
    assert_eq!(edited.options.settings, ["cache=3"]);
    let expected = [("cache".to_owned(), number("3")), ("pages".to_owned(), number("4"))];
    assert_eq!(model(&edited.source, &edited.options).parameters(), expected);
}

#[test]
fn an_edit_of_what_is_not_there_is_an_error() {
    let cases = [
        (
            "paging",
            Edit::Parameter { name: "cash".into(), value: Number::ONE },
            "unknown parameter `cash`",
        ),
        ("paging", Edit::RuleWeight { rule: RuleId(2), change: Number::ONE }, "there is no rule 3"),
        ("lookahead", Edit::Forbid { input: "a".into(), when: None }, "`rules` is missing"),
    ];
    for (name, edit, cause) in cases {
        let error = apply(&gallery::find(name).unwrap(), &Options::default(), &edit).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
