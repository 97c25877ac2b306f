//! The rules language: from texts to a syntax tree, to a checked program, to a model.
//!
//! | step | modules |
//! |---|---|
//! | text to tree, and back | `syntax`, `numeral` |
//! | what names mean | `scope`, filled by `parameters`, `formulas` and `declare` |
//! | tree to checked expression | `resolve`, `functions`, `expr` |
//! | checked rules | `condition`, `letter`, `update`, `rule`, `contract`, `program` |
//! | values | `value`, `domain`, `eval`, and `fast` for many states |
//! | the reachable states | `expand`, with `idle` for its warnings and `reasons` for what it left out |
//! | expressions in the terms of a finished model | `policy` |
//! | the picture of a state | `scene` |
//! | for explanations | `margin`, `influence`, and `variant` for a file without some condition |

mod condition;
mod contract;
mod declare;
mod domain;
mod eval;
mod expand;
mod expr;
mod fast;
mod formulas;
mod functions;
mod idle;
mod influence;
mod letter;
pub mod limits;
mod margin;
pub mod numeral;
mod parameters;
mod policy;
mod program;
mod reasons;
mod resolve;
mod rule;
mod scene;
mod scope;
pub mod syntax;
#[cfg(test)]
mod tests;
mod update;
mod value;
pub mod variant;

pub use declare::VARIABLE_USAGE;
pub use expand::{Method, expand};
pub use formulas::check_formula_count;
pub use influence::{deciding_names, names_in};
pub use parameters::{check_parameter, setting};
pub use policy::{
    CFile, Excerpt, PolicyProgram, Quoter, as_c, condition_of_start, constant, follow, states_where,
};
pub use program::{Program, Role};
