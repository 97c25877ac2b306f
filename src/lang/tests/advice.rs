//! What a user is told who writes as in another language, or puts a key in the wrong place.

use super::meaning::{MIGRATION, error, read, weighing};
use crate::model::Budget;

#[test]
fn habits_from_other_languages_get_our_form() {
    let cases = [
        ("n ** 2", "", "`pow(a, b)`"),
        ("1 + |n - 3|", "", "`abs(a - b)`"),
        ("min(v[i] for i in 1..3)", "", "the range comes first"),
        ("t(1, 2)", "", "`t[i]`"),
        ("v(1)", "", "`v[i]`"),
        ("3 * (n = 2)", "", "`(condition ? 1 : 0)`"),
        ("0", "every_round = 'v[i] = 0 for i in 1..3'", "the range comes first"),
        ("0", "every_round = 'n++'", "`x += 1`"),
        ("0", "every_round = 'n := 1'", "`x = y`"),
        ("0", "every_round = ['n = 1']", "or text in quotes, but found a list"),
        ("0", "[formulas]\ncost(i) = 'i'", "put a name with arguments in quotes"),
        ("0", "[formulas]\ncost(i, j) = 'i / j'", "put a name with arguments in quotes"),
    ];
    for (expression, more, expected) in cases {
        let error = error(&weighing(expression, more));
        assert!(error.contains(expected), "{expression} {more}\n{error}");
    }
}

#[test]
fn a_letter_is_compared_only_within_its_alphabet() {
    let wrong = error(&weighing("input = x(1) ? 1 : 0", ""));
    assert!(wrong.contains("`x(1)` is an output, and never the `input` <x>"), "{wrong}");
    let wrong = error(&weighing("a != output ? 1 : 0", ""));
    assert!(wrong.contains("`a` is an input, and never the `output` <a>"), "{wrong}");
    let shared = weighing("output = a ? 1 : 0", "").replace("['x(1..2)']", "['x(1..2)', 'a']");
    assert!(read(&shared, &[], &Budget::default()).is_ok());
}

#[test]
fn a_key_below_a_header_is_sent_to_the_top() {
    let plain = MIGRATION.replace("every_round = \"parity = 1 - parity\"\n", "");
    let strays = [
        ("every_round", "'parity = 1 - parity'"),
        ("final", "'parity = 0'"),
        ("step", "'round'"),
        ("objective", "'ratio <= 3'"),
        ("forbid", "[{ input = 'far' }]"),
    ];
    for header in ["[parameters]", "[formulas]", "[variables]", "[[rules]]"] {
        for (key, value) in strays {
            let error = error(&plain.replace(header, &format!("{header}\n{key} = {value}")));
            let advice = format!("own `{key}`, move it above the first [header]");
            assert!(error.contains(&advice), "{header}\n{error}");
        }
    }
    let own_names = "final = 'final'\n[formulas]\nfinal = 'n = 2'\nstep = '2 * n'";
    assert!(read(&weighing("step", own_names), &[], &Budget::default()).is_ok());
}

#[test]
fn a_declaration_cannot_use_a_formula_that_reads_the_round() {
    let error = error(&MIGRATION.replace("size = 3", "size = 'asker'"));
    assert!(error.contains("a declaration uses `asker`"), "{error}");
}

#[test]
fn a_table_is_set_as_the_file_writes_it() {
    let set = |setting| read(MIGRATION, &[setting], &Budget::default());
    let model = set(r#"distance=[[0, 0.5, "1/3"], [1, 0, 1e1], [1, 1, 0]]"#).unwrap();
    assert_eq!(model.tables()[0].1, "[[0,1/2,1/3],[1,0,10],[1,1,0]]");
    let error = set("distance=[[a]]").unwrap_err().to_string();
    assert!(error.contains("set for `distance`; a table is like"), "{error}");
}
