//! The engines: each builds and solves a game that decides the weights of some problems.
//!
//! A new one is a module here that implements [`Engine`], and a row of the table in `choice`.

mod beliefs;
mod choice;
mod interface;
mod positional;
mod work_functions;

pub use choice::{Method, choose};
pub use interface::{Engine, solve};
