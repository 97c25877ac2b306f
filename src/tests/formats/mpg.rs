//! Energy games, as EGSolver's lexer and parser allow them.

use super::{assert_refused, model};
use crate::format::{Options, scalar};
use crate::model::WeightId;

#[test]
fn every_spelling_gives_the_same_game() {
    let game =
        |text: &str| model(text, &Options::default()).unwrap_or_else(|error| panic!("{error}"));
    let plain = game("1;\n0 MAX 1:-2,0:0;\n1 MIN 0:3;\n");
    let spellings = [
        "arena 1;\n0 MAX 1:-2,0:0;\n1 MIN 0:3;",
        "arena 1 7; 0MAX1:-2,0:0;1MIN0:3;",
        "1 0;\n0 MAX\n1 : - 2 ,\n0:0\n;1 MIN 00:03;",
        "% a = 1\n// b -> c\n# d\n1; % e\n0 MAX 1:-2// f\n,0:0# g\n;1 MIN 0:3;",
        "1;\n0 MAX 1:-2,0:0 \"say \\\"hi\\\"; # %\";\n1 MIN 0:3\"two\nlines\";",
        "1;\n0 MAX 1:-2,0:0 \"C:\\\";\n1 MIN 0:3;",
    ];
    for text in spellings {
        assert_eq!(game(text), plain, "{text}");
    }
    let (with_strays, warning) = game("1;\nv0 MAX (v1:-2),(v0:0);\nv1 MIN (v0:3);");
    assert_eq!(with_strays, plain.0);
    assert!(warning.contains("stray characters are ignored: `v` on line 2"), "{warning}");
}

#[test]
fn weights_of_any_length_and_form_are_exact() {
    let long = ["999999999999999999", "-9999999999999999999", "99999999999999999999"];
    for weight in ["0", "-7", "+7", "007", "1.5", "-3/4", "1e3", "−2"].into_iter().chain(long) {
        let (game, _) = model(&format!("0;\n0 MAX 0:{weight};"), &Options::default()).unwrap();
        assert_eq!(game.arena.weights()[WeightId(0)], scalar::number(weight).unwrap(), "{weight}");
    }
}

#[test]
fn each_refusal_names_its_cause() {
    let cases = [
        ("0 MAX 0:-;", "`-` is not a number"),
        ("0 MAX -1:1;", "a vertex id from 0 to 1"),
        ("0 MAX 2:1;", "a vertex id from 0 to 1"),
        ("0 MAX 0:1,5;", "a vertex id from 0 to 1"),
        ("0 MAX 0:1", "cut short"),
        ("0 MAX 0:1;", "none for vertex 1"),
        ("0 MAX 0:1; 0 MIN 0:1;", "vertex 0 has two rows"),
        ("0 MAX 0:1 \"name;", "this name never ends"),
        ("0 1 0 1;", "MAX or MIN"),
    ];
    for (rows, cause) in cases {
        assert_refused(model(&format!("1;\n{rows}"), &Options::default()), cause);
    }
}
