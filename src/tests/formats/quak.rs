//! QuAK's automata, as its parser reads them.

use super::{arcs, assert_refused, model};
use crate::format::Options;

#[test]
fn lines_are_read_as_quak_reads_them() {
    let cases = [
        ("a : 1, p -> q#note", "p a 1 q"),
        ("a:1,p->q\t# b : 2, q -> p", "p a 1 q"),
        ("-1 -- 5 # range\n\n# note\na : -1, p -> q", "p a -1 q"),
        ("a : 0x3fc00000, p -> p\nb : 0xC0000000, p -> p", "p a 3/2 p, p b -2 p"),
        ("a : 0x4e800000, p -> p", "p a 1073741824 p"),
        ("a : 0.1, p -> p\nb : 1e-2, p -> p", "p a 1/10 p, p b 1/100 p"),
        ("a : 16777217, p -> p", "p a 16777216 p"),
        ("a : 1/3, p -> p", "p a 1/3 p"),
        ("a : 1, (p,1) -> q:2", "(p,1) a 1 q:2"),
    ];
    for (text, expected) in cases {
        let (automaton, warnings) = model(text, &Options::default()).unwrap();
        assert_eq!((arcs(&automaton).as_str(), warnings.as_str()), (expected, ""), "{text}");
    }
}

#[test]
fn blanks_in_names_get_a_warning() {
    let cases = [
        ("a : 1, p -> q // note", "p a 1 q", "words after a target are ignored"),
        ("a b : 1, p 1 -> p 2", "p 1 a b 1 p 2", "names are read with their blanks"),
    ];
    for (text, expected, warning) in cases {
        let (automaton, warnings) = model(text, &Options::default()).unwrap();
        assert_eq!(arcs(&automaton), expected);
        assert!(warnings.contains(warning), "{warnings}");
    }
}

#[test]
fn each_refusal_names_its_cause() {
    let cases = [
        ("a : 0x123456789, p -> p", "not the 32 bits of a float"),
        ("a : 0x7f800000, p -> p", "not a finite 32-bit float"),
        ("a : 1,5, p -> p", "not a QuAK transition"),
        ("a : one, p -> p", "`one` is not a number"),
        ("0 -- 5", "there is no transition"),
    ];
    for (text, cause) in cases {
        assert_refused(model(text, &Options::default()), cause);
    }
}
