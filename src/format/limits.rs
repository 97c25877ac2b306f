//! The sizes past which input is refused. `docs/formats.md` states them for users.

use super::Fault;

/// Of any file, also after unpacking.
pub const FILE_BYTES: usize = 512 << 20;
/// Of the values, tables and lines that the TOML parser sees, which takes some hundred bytes for
/// each. Plain rows of transitions bypass it.
pub const TOML_VALUES: usize = 8_000_000;
/// Of one number, counting what its exponent adds.
pub const DIGITS: usize = 1000;
pub const STATES: usize = 20_000_000;
pub const TRANSITIONS: usize = 50_000_000;
/// The default of `--max-states`.
pub const EXPANDED_STATES: usize = 2_000_000;
/// Of the letters of one alphabet with families, and of the instances of all rules.
pub const INSTANCES: usize = 1_000_000;
/// Counting one for each pair of an input and an output that a rule lists.
pub const RULES: usize = 10_000;
/// Of all variables together, counting each element of an array.
pub const CELLS: usize = 1024;
pub const EXPRESSION_TOKENS: usize = 1000;
pub const NESTING: usize = 48;

pub fn enforce(count: usize, limit: usize, things: &str) -> Result<(), Fault> {
    if count > limit {
        Err(Fault::new(format!("there are more than {limit} {things}, which is the limit")))
    } else {
        Ok(())
    }
}
