//! The parser against the printer, and what a tree says about itself.

use crate::lang::syntax::{self, Infix, Syntax};
use crate::model::Number;
use crate::model::rules::Text;

fn parsed(text: &str) -> Syntax {
    syntax::expression(&Text::loose(text)).unwrap_or_else(|fault| panic!("{text}: {fault}"))
}

#[test]
fn only_the_parentheses_that_matter_are_printed() {
    let cases = [
        ("((a))and(b||c)", "a & (b | c)"),
        ("a-(b-c)+(d*0.5)", "a - (b - c) + d * 0.5"),
        ("!a = b & (!c) = d", "!(a = b) & (!c) = d"),
        ("(a => b) => (c => d)", "(a => b) => c => d"),
        ("(a ? b : c) ? d : (e ? f : g)", "(a ? b : c) ? d : e ? f : g"),
        ("-(t[1])[2] ≥ -(-x)", "-t[1][2] >= -(-x)"),
        (
            "sum(i in (1)..(n-1): [j in 1..i: \"it's\"][1])",
            "sum(i in 1..n - 1: [j in 1..i: \"it's\"][1])",
        ),
    ];
    for (written, printed) in cases {
        assert_eq!(parsed(written).to_string(), printed);
    }
}

/// A random expression of numbers, with its value. `None` if it divides by zero.
fn arithmetic(rng: &mut fastrand::Rng, depth: usize) -> Option<(Syntax, Number)> {
    if depth == 0 || rng.u8(..4) == 0 {
        let number = Number::from(rng.i64(-4..=4)) / Number::from(rng.i64(1..=2));
        return Some((Syntax::number(number.clone()), number));
    }
    let ((left, a), (right, b)) = (arithmetic(rng, depth - 1)?, arithmetic(rng, depth - 1)?);
    Some(match rng.u8(..5) {
        0 => (left.join(Infix::Add, right), a + b),
        1 => (left.join(Infix::Subtract, right), a - b),
        2 => (left.join(Infix::Multiply, right), a * b),
        3 if b.is_zero() => return None,
        3 => (left.join(Infix::Divide, right), a / b),
        _ => (left.clone().join(Infix::Less, right.clone()).choose(left, right), a.min(b)),
    })
}

#[test]
fn a_printed_tree_reads_back_with_its_value() {
    let model = super::meaning::read(super::meaning::MIGRATION, &[], &Default::default()).unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    let trees: Vec<_> = (0..500).filter_map(|_| arithmetic(&mut rng, 3)).collect();
    assert!(trees.len() > 300);
    for (tree, value) in trees {
        assert_eq!(crate::lang::constant(&tree.to_string(), &model), Ok(value), "{tree}");
    }
}

#[test]
fn a_tree_knows_its_names_and_its_conjuncts() {
    let tree = parsed("x > i & exists(i in 1..n: a[i] = y) & (p | f(x))");
    assert_eq!(tree.free_names(), ["x", "i", "n", "a", "y", "p"]);
    let parts: Vec<_> = tree.conjuncts().into_iter().map(Syntax::to_string).collect();
    assert_eq!(parts, ["x > i", "exists(i in 1..n: a[i] = y)", "p | f(x)"]);
    assert_eq!(parsed("exists(i in 1..i: i > 0)").free_names(), ["i"]);
    assert_eq!(parsed("a & b | c").conjuncts().len(), 1);
}
