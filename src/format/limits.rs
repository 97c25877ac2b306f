//! The sizes past which input is refused, and the lengths of what messages show.
//!
//! `docs/reference/limits.md` states the former for users.

pub use crate::lang::limits::{
    BYTES_PER_NAME_BYTE, BYTES_PER_STATE, DIGITS, STEPS_PER_CHECK, SYMBOLS_SHOWN,
};
pub use crate::model::enforce;

/// Of any file, also after unpacking. It stops a packed file that never ends, and keeps every
/// offset within 32 bits: decoding and normalising at most triple the bytes.
pub const FILE_BYTES: usize = 512 << 20;
/// Of the values, tables and lines that the TOML parser sees, which takes some hundred bytes for
/// each. Plain rows of transitions bypass it.
pub const TOML_VALUES: usize = 8_000_000;
/// Of a row that bypasses the TOML parser: as many as a transition can have.
pub const ROW_KEYS: usize = 6;

/// Of one listed model. With [`TRANSITIONS`], it keeps ids within 32 bits and the model within a few GiB.
pub const STATES: usize = 20_000_000;
/// Of one listed model; see [`STATES`].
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
/// Shown on each side of a fault, because a generated file may be one huge line.
pub const EXCERPT_BYTES: usize = 200;
/// Named in a warning about unreachable states, so that it stays on a line or two.
pub const STATES_SHOWN: usize = 5;
/// On one line of a written trace, which keeps rounds together and lines short.
pub const MOVES_PER_LINE: usize = 8;

/// What a reader charges for an arc that takes `text_bytes` in its file. These bound its names.
pub fn bytes_of_arc(text_bytes: usize) -> usize {
    BYTES_PER_ARC + BYTES_PER_NAME_BYTE * text_bytes
}
