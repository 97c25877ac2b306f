//! The tuned solvers against plain ones, which are written straight from the equations.

mod arenas;
mod knowledge;
mod threshold;
