//! The sizes past which input is refused, and the lengths of what messages show.
//!
//! `docs/formats.md` states the former for users.

use super::Fault;

/// Of any file, also after unpacking. It stops a packed file that never ends, and keeps every
/// offset within 32 bits: decoding and normalising at most triple the bytes.
pub const FILE_BYTES: usize = 512 << 20;
/// Of the values, tables and lines that the TOML parser sees, which takes some hundred bytes for
/// each. Plain rows of transitions bypass it.
pub const TOML_VALUES: usize = 8_000_000;
/// Of a row that bypasses the TOML parser: as many as a transition can have.
pub const ROW_KEYS: usize = 6;
/// Of one number, counting what its exponent adds, so that `1e999999999` takes no time.
pub const DIGITS: usize = 1000;
/// Of one model. With [`TRANSITIONS`], it keeps ids within 32 bits and the model within a few GiB.
pub const STATES: usize = 20_000_000;
/// Of one model; see [`STATES`].
pub const TRANSITIONS: usize = 50_000_000;

/// Of the output propositions in HOA whose valuations are all tried: 1,024 for each input.
pub const ENUMERATED_PROPOSITIONS: usize = 10;

/// Of symbolic links in one path, which is as many as Linux follows.
pub const LINKS: usize = 40;

/// Of a file that is read or written, between two looks at the budget. A shorter one needs none.
pub const BYTES_PER_CHECK: usize = 1 << 20;
/// Of the names that are read from a TOML file, in the same way.
pub const NAMES_PER_CHECK: usize = 1 << 13;
/// What decoding text that is not ASCII takes for each byte: itself, and at most three more.
pub const BYTES_PER_DECODED_BYTE: usize = 4;
/// What the TOML parser reserves for its tokens for each byte of text.
pub const BYTES_PER_TOML_BYTE: usize = 7;
/// What its events and its tree take for each of the [`TOML_VALUES`].
pub const BYTES_PER_TOML_VALUE: usize = 200;
/// What a plain row takes at least: its place, its entry in a list, and its edge.
pub const BYTES_PER_ROW: usize = 80;

/// Of the states that rules reach, unless the user sets another limit. A range that is too wide
/// by mistake is thus reported within seconds.
pub const EXPANDED_STATES: usize = 2_000_000;
/// Of the letters of one alphabet with families, and of the instances of all rules. Each is stored,
/// and each instance is tried in every state.
pub const INSTANCES: usize = 1_000_000;
/// Counting one for each pair of an input and an output that a rule lists, as each is parsed anew.
pub const RULES: usize = 10_000;
/// Of all variables together, counting each element of an array. Every state stores them all.
pub const CELLS: usize = 1024;
/// Each parameter is read after a look at all earlier names, which is quadratic.
pub const PARAMETERS: usize = 1024;
/// Each formula remembers all the names that it reads, which is quadratic.
pub const FORMULAS: usize = 1024;
/// Of one table, and of all tables among the parameters together. Rows may be shared, so a short
/// text can stand for a table that is too large to show or compare.
pub const TABLE_ENTRIES: usize = 1_000_000;
/// Of the indices of one table. Tables are shown and compared by recursion.
pub const TABLE_DEPTH: usize = 16;
/// Of the numbers in a permutation. All 40,320 orders of 8 are stored, and 9 would have too many
/// for [`INSTANCES`].
pub const PERMUTED: usize = 8;
/// Of the names of all letters together. A long name is repeated for each letter of its family.
pub const LETTER_BYTES: usize = 64 << 20;
/// Of the entries of one alphabet with families. Each is compared with all earlier ones.
pub const FAMILIES: usize = 1024;
/// Of one expression. A chain such as `1 + 1 + ...` is evaluated by recursion as deep as it is long.
pub const EXPRESSION_TOKENS: usize = 1000;
/// Of one expression with its formulas written out, which can double with each formula.
pub const WRITTEN_OUT_TOKENS: usize = 100_000;
/// Of formulas that each use the next, for the same reason as [`EXPRESSION_TOKENS`].
pub const CHAIN_TOKENS: usize = 2 * EXPRESSION_TOKENS;
/// Of one expression. The parser recurses some ten calls deep for each level.
pub const NESTING: usize = 48;
/// Of the loops and the calls of formulas of one rule in one state, so that nested loops cannot hang.
pub const LOOP_STEPS: usize = 1_000_000;

/// What expansion charges the memory budget for a state: its entry in the table of states, its
/// vertex, and the vertices in the middle of its rounds.
pub const BYTES_PER_STATE: usize = 200;
/// What it charges for each cell of a state: the value, and its rank in the model.
pub const BYTES_PER_CELL: usize = 16;
/// What it charges for each byte of a name, as the table of names is copied to twice its size.
pub const BYTES_PER_NAME_BYTE: usize = 3;
/// What it charges for an edge: its entries in the draft and the arena, with room to grow.
pub const BYTES_PER_EDGE: usize = 100;
/// What a reader charges for an entry of a hash table, or a small record in a list that grows.
pub const BYTES_PER_ENTRY: usize = 64;
/// What it charges for a transition in DOT: as an edge, in the draft, and in its state's own list.
pub const BYTES_PER_MEALY_EDGE: usize = 120;
/// What it charges each time that a statement of DOT names a node, which its subgraphs remember.
pub const BYTES_PER_MENTION: usize = 8;
/// What it charges for a subgraph: its defaults, and the statement that waits for its end.
pub const BYTES_PER_SUBGRAPH: usize = 600;
/// What it charges for a vertex or an edge of an energy game, which have no names to look up.
pub const BYTES_PER_GAME_PART: usize = 40;
/// What it charges for a weight that may be new, beside its digits.
pub const BYTES_PER_WEIGHT: usize = 120;
/// What it charges for an arc of an automaton: as it was read, as two edges, and for the vertex
/// between them.
const BYTES_PER_ARC: usize = 400;
/// Of evaluation between two looks at the clock, each of which costs as much as a few steps.
pub const STEPS_PER_CHECK: usize = 1000;

/// Of the idle rules or variables that one warning names, so that it stays on a line or two.
pub const WARNINGS_SHOWN: usize = 5;
/// Shown on each side of a fault, because a generated file may be one huge line.
pub const EXCERPT_BYTES: usize = 200;
/// Named in a warning about unreachable states, so that it stays on a line or two.
pub const STATES_SHOWN: usize = 5;
/// Of an enumeration, named in an error; as for [`STATES_SHOWN`].
pub const SYMBOLS_SHOWN: usize = 8;
/// On one line of a written trace, which keeps rounds together and lines short.
pub const MOVES_PER_LINE: usize = 8;

/// What a reader charges for an arc that takes `text_bytes` in its file. These bound its names.
pub fn bytes_of_arc(text_bytes: usize) -> usize {
    BYTES_PER_ARC + BYTES_PER_NAME_BYTE * text_bytes
}

/// Fails if there are more than `limit` of the `things`.
pub fn enforce(count: usize, limit: usize, things: &str) -> Result<(), Fault> {
    if count > limit {
        Err(Fault::over_limit(format!("there are more than {limit} {things}, which is the limit")))
    } else {
        Ok(())
    }
}
