//! Reductions: from a problem to the games that decide it.

pub mod best;
mod decidability;
mod domain;
mod mean_payoff;
pub mod pairs;
pub mod single_run;
pub mod subsets;
pub mod work;

pub use decidability::{hides_something, open_question};
pub use domain::{Domain, DomainGame, Doom};
pub use mean_payoff::mean_payoff_spec;
