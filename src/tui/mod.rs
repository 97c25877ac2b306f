//! The explorer: key or click to action, action to state, state to frame.
//!
//! Each part uses only those before it:
//!
//! - `explorer` is one open model with its play, and talks to the threads of `worker`.
//! - `panels` are the widgets that show a part of it.
//! - `views` arrange panels, and say what the keys do. One table lists them.
//! - `app` holds the explorer, its views and the gallery, and routes each event.
//! - `screen` draws the app, and `terminal` runs the loop.

mod action;
mod app;
mod cursor;
mod editor;
mod event;
mod explorer;
mod graph;
mod keys;
mod lessons;
mod limits;
mod names;
mod opening;
mod panels;
mod rewrite;
mod screen;
mod sender;
mod signals;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod trace_files;
mod views;
mod watch;
mod worker;

use crate::api::Limits;
pub use app::Start;
pub use limits::{PROGRESS_INTERVAL, STACK_BYTES};
pub use opening::{LoadRequest, Opened};
pub use signals::is_stdout_closed;
pub use terminal::run;
pub use theme::Look;
