//! The sizes past which rules are refused. `docs/reference/limits.md` states them for users.

/// Of one number, counting what its exponent adds, so that `1e999999999` takes no time.
pub const DIGITS: usize = 1000;

/// Of a model that rules expand to. It keeps ids within 32 bits, also in a game built from it.
pub const EXPANDED_VERTICES: usize = 500_000_000;
/// See [`EXPANDED_VERTICES`].
pub const EXPANDED_EDGES: usize = 2_000_000_000;
/// Of the letters of one alphabet with families, and of the instances of all rules. Each is stored,
/// and each instance is tried in every state.
pub const INSTANCES: usize = 1_000_000;
/// Counting one for each pair of an input and an output that a rule lists, as each is checked anew.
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
/// Of a tree, with the formulas that are checked on the way. A level of nesting takes at most ten
/// levels of the tree, one for each level of precedence.
pub const TREE_DEPTH: usize = 10 * NESTING;
/// Of the loops and the calls of formulas of one rule in one state, so that nested loops cannot hang.
pub const LOOP_STEPS: usize = 1_000_000;

/// Of a scene. No screen shows more, and it is drawn anew for each frame.
pub const SCENE_CELLS: usize = 4096;
/// Of the text of one of those.
pub const SCENE_CELL_BYTES: usize = 200;

/// What expansion charges the memory budget for a vertex: its entries in the arena and the model.
pub const BYTES_PER_EXPANDED_VERTEX: usize = 16;
/// What it charges for an edge: its entry in the arena, and its rule.
pub const BYTES_PER_EXPANDED_EDGE: usize = 14;
/// What a policy's transducer is charged for a state: its entry in the table of states, and its lists.
pub const BYTES_PER_STATE: usize = 200;
/// What it is charged for each cell of a state.
pub const BYTES_PER_CELL: usize = 16;
/// What it is charged for each byte of a name, as the table of names is copied to twice its size.
pub const BYTES_PER_NAME_BYTE: usize = 3;
/// What it is charged for an edge: its entries in those lists, with room to grow.
pub const BYTES_PER_EDGE: usize = 100;
/// Of evaluation between two looks at the clock, each of which costs as much as a few steps.
pub const STEPS_PER_CHECK: usize = 1000;

/// Of the idle rules or variables that one warning names, so that it stays on a line or two.
pub const WARNINGS_SHOWN: usize = 5;
/// Of an enumeration, named in an error, for the same reason.
pub const SYMBOLS_SHOWN: usize = 8;
