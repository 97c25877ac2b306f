//! Adam's certificates: every loss has one, and no win does.

mod accepted;
mod broken;
mod contracts;
mod forged;
pub mod help;
mod narrow;
