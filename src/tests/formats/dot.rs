//! The DOT language, and the labels of Mealy machines.

use super::{answers, assert_refused, free_spec, strategy};
use crate::format::FileError;
use crate::model::{Acceptance, Budget, Stop, Transducer};

fn read(text: &str) -> Result<Transducer, FileError> {
    strategy(text, &free_spec("['a', 'b', 'a/b', 'a|c']", "['x']"), &Budget::default())
}

/// The machine of these statements, which starts in `p`.
fn machine(statements: &str) -> Result<Transducer, FileError> {
    read(&format!("digraph {{ {statements}\n__start0 -> p }}"))
}

#[track_caller]
fn assert_all(cases: &[(&str, &str)]) {
    for (statements, expected) in cases {
        let machine = machine(statements).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(answers(&machine), *expected, "{statements}");
    }
}

#[test]
fn chains_lists_and_subgraphs_give_an_edge_for_each_pair() {
    assert_all(&[
        (r#"p -> q -> r [label="a/x"]"#, "p a:x q, q a:x r"),
        (r#"p, q -> r [label="a/x"]"#, "p a:x r, q a:x r"),
        (r#"{p; q p} -> subgraph {r} [label="a/x"]"#, "p a:x r, q a:x r"),
        (r#"{p -> q [label="b/x"]} -> r [label="a/x"]"#, "p a:x r, p b:x q, q a:x r"),
        (r#"subgraph s {p} subgraph s {{q}} -> r [label="a/x"]"#, "p a:x r, q a:x r"),
        (r#"p:out:ne -> q:"in" [label="a/x"]"#, "p a:x q"),
    ]);
}

#[test]
fn defaults_hold_for_what_is_made_later_in_their_subgraph() {
    assert_all(&[
        (r#"edge [label="a/x"] p -> q; q -> p [label="b/x"]"#, "p a:x q, q b:x p"),
        (r#"edge [label="a/x"] { edge [label="b/x"] p -> q } q -> p"#, "p b:x q, q a:x p"),
        (r#"subgraph s { edge [label="b/x"] } subgraph s { p -> q }"#, "p b:x q"),
        (r#"comment=transducer p node [shape=doublecircle] p -> q [label="a/x"]"#, "p a:x q*"),
        (
            r#"comment=transducer p, q [shape=doublecircle] q [shape=box] p -> q [label="a/x"]"#,
            "p* a:x q",
        ),
        (
            r#"node [label="state \N"] p -> p [label="b/x"][color=red; label="a/x"]"#,
            "state p a:x state p",
        ),
    ]);
}

#[test]
fn only_the_last_comment_of_the_whole_graph_makes_a_transducer() {
    let is_mealy = |statements| machine(statements).unwrap().acceptance == Acceptance::Mealy;
    assert!(!is_mealy("graph [comment=transducer]"));
    assert!(!is_mealy(r#""comment" = "trans" + "ducer""#));
    assert!(is_mealy("{ comment=transducer } node [comment=transducer]"));
    assert!(is_mealy("comment=transducer comment=other"));
}

#[test]
fn names_may_be_quoted_joined_or_numerals() {
    assert_all(&[
        (r#"p -> "node" -> -1.5 [label="a/x"]"#, "node a:x -1.5, p a:x node"),
        (r#""p" -> <p> [label="a" /* glue */ + "/" + "x"]"#, "p a:x p"),
        ("NODE [color=red] // p -> q\n# 1 \"file\"\np -> é [label=\"a/\\\nx\"]", "p a:x é"),
        (r#"p -> p [label="a/say \"hi\" \\"]"#, r#"p a:say "hi" \ p"#),
    ]);
    let text = "/* note */ STRICT DiGraph \"g\" { __start0 -> p -> p [label=\"a/x\"] }";
    assert_eq!(answers(&read(text).unwrap()), "p a:x p");
}

#[test]
fn keys_and_strictness_merge_edges() {
    assert_all(&[(r#"p -> p [key=k, label="a/x"] p -> p [key=k, label="b/x"]"#, "p b:x p")]);
    let text = r#"strict digraph { __start0 -> p; p -> p [label="a/x"] p -> p [label="b/x"] }"#;
    let merged = read(text).unwrap();
    assert_eq!(answers(&merged), "p b:x p");
    assert!(merged.warnings[0].contains("remove `strict`"));
}

#[test]
fn labels_split_as_their_tools_split_them() {
    assert_all(&[
        (r#"p -> p [label="b/text/html"]"#, "p b:text/html p"),
        (r#"p -> p [label="a/b / x"]"#, "p a/b:x p"),
        (r#"p -> p [label="b/x / y"]"#, "p b:x / y p"),
        (r#"p -> p [label="{a/x}"]"#, "p a:x p"),
        (r#"p -> p [label="a&#47;b/&lt;&#x2F;&eacute;&amp;lt;"]"#, "p a/b:</é&lt; p"),
        ("p -> p [label=<a | b<BR ALIGN=\"LEFT\"/><b>x</b> &amp; y>]", "p a:x & y p, p b:x & y p"),
        ("p -> p [label=<a|c<br/>x>]", "p a|c:x p"),
        ("p -> p [label=<a/x>]", "p a:x p"),
    ]);
}

#[test]
fn each_refusal_names_its_cause() {
    let cases = [
        ("p -> p", "is not one `input/output`"),
        (r#"p -> {p q} [label="a/x"]"#, "`p` has two transitions on the input `a`"),
        ("__start0 -> q", "two initial states"),
        ("p -> node", "a keyword is a name only in quotes"),
        ("p -- q", "an edge is `a -> b`"),
        ("p [label=\"a]", "this string never ends"),
        ("/* p", "this comment never ends"),
        ("{", "ends before its closing `}`"),
        ("} digraph {", "more text after the graph"),
    ];
    for (statements, cause) in cases {
        assert_refused(machine(statements), cause);
    }
    assert_refused(read("graph { p -- q }"), "not a DOT digraph");
    assert_refused(read("digraph { p }"), "no initial state");
}

#[test]
fn deep_nesting_needs_no_stack() {
    let nested = format!("{}p{} -> p [label=\"a/x\"]", "{".repeat(100_000), "}".repeat(100_000));
    assert_all(&[(&nested, "p a:x p")]);
}

#[test]
fn a_short_file_with_very_many_edges_stops_with_the_budget() {
    let nodes: String = (0..5000).map(|node| format!("{node} ")).collect();
    let text = format!("digraph {{ {{{nodes}}} -> {{{nodes}}} }}");
    let error = strategy(&text, &free_spec("['a']", "['x']"), &Budget::new(None, 8)).unwrap_err();
    assert_eq!(error.stop(), Some(Stop::Memory));
}
