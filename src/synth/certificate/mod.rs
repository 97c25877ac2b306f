//! Writes a loss down as a certificate, which `check` confirms without any solver.
//!
//! Each claim comes from a *topic*: a place in one of the solved games, with the part of Adam's
//! strategy that is played there. Starting from the first, `extract` follows his move and all of
//! Eve's, and finds the topic after each. There are four sorts:
//!
//! * `rejection`: he forces a rejected pair, by the attractor of the domain.
//! * `doom`: he forces a broken guarantee of a contract, or an input without an answer.
//! * `threshold`: he wins a threshold game. The bounds are its needs or its potentials and never the
//!   slacks of a play, so a vertex has a few claims at most, however long he pumps. In the game
//!   on work functions it has that many for each real list of rivals (`work`). Where he beats a
//!   rate he pumps from the start, and those claims hold for any slack, so for any credit.
//! * `belief`: Eve must guess, and the search has refuted what she knows.
//!
//! Nothing here has to be trusted. A mistake can only make the checker refuse.

mod belief;
mod doom;
mod extract;
mod rejection;
mod shortfall;
mod threshold;
mod topic;
mod work;
