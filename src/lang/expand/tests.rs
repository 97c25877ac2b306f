//! The tables for large models against those for small ones.

use crate::format::{self, Options, Source};
use crate::lang::Method;
use crate::model::{Arena, Budget};

/// The arena of rules whose variables stay below 50, whatever `highest` value they are declared with.
fn arena(highest: i64, threads: usize, budget: &Budget) -> Arena {
    let text = format!(
        "inputs = ['add(k: 0..3)']\noutputs = ['by(m: 1..4)']
        variables = {{ x = '-3..{highest} init 0', on = 'bool', y = '0..{highest}', z = '2..9' }}
        [[rules]]\ninput = '*'\noutput = '*'\nweight = 'x - y + z'
        then = 'x = (x * m + k) % 50, y = (y + x + m) % 49, on = k < m, z = (z + y * k) % 8 + 2'"
    );
    let options = Options { method: Method { threads, compile_from: 0 }, ..Options::default() };
    let loaded = format::load(&Source::from_text("test.toml", &text), &options, budget).unwrap();
    loaded.problem.model.arena.clone()
}

#[test]
fn states_get_the_same_numbers_from_the_direct_table_as_by_hashing() {
    let budget = Budget::default();
    // With the wide ranges there are too many combinations for a direct table, or to count.
    let hashed = arena(1 << 20, 1, &budget);
    assert!(hashed.edge_count() > 600_000, "only {} edges", hashed.edge_count());
    for (highest, threads) in [(49, 1), (49, 3), (1 << 40, 2)] {
        assert!(arena(highest, threads, &budget) == hashed, "up to {highest}, {threads} threads");
    }
}
