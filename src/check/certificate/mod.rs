//! Confirms a certificate that Adam wins, from the model and the rule of slack alone.
//!
//! # What is checked
//!
//! A play *fits* a claim if Eve's run is in the claim's state and each of the claim's runs exists.
//! Its *excess* is the most by which the slack against one of them passes its bound. By its scope,
//! the claim says that Adam wins every play that fits, or those with an excess of at most 0, or
//! those with an excess below some constant.
//!
//! The bounds are moved by the rules of play (`moves`), along Adam's move or along each of Eve's.
//! What comes out must fit the next claim, and is compared with its bounds. That gives a *link*.
//! A fallback must fit as things stand, and is a one-way link. Then:
//!
//! 1. The start fits the first claim, and is in its scope. Under `rate` a credit may make the slack
//!    anything, so that scope must be `Any`.
//! 2. Where Adam stops, the moment is critical and Eve fails for every slack in the scope.
//!    In a contract either her own run has failed, or it is critical and so is the run that she
//!    falls short of. There he says only inputs that are allowed in the state of her run.
//! 3. No cycle has a one-way link, and no cycle consists of level links.
//!
//! # Why Eve then has no winning strategy
//!
//! Take the strongly connected components of the links, each after those that it reaches, and
//! assume that the claims of the earlier ones are true. Let Adam make the moves of the claims.
//!
//! *Every link leads into the scope of its target.* That is plain if the target's scope is `Any`.
//! From `BelowSomeConstant` it holds for a small enough constant, since such a claim has only one-way
//! links, so finitely many true claims follow it. From `Bounded` to `Bounded`, a move multiplies
//! the excess by the growth, which is at least 1, and the link adds nothing. So it stays at most 0.
//! No other link is accepted.
//!
//! So Adam wins if he stops, by 2, or if the play leaves the component. Suppose that it stays for
//! ever. By 3 it takes only level and gaining links, and infinitely many gaining ones. None raises
//! the excess: where it may be positive, in `Any`, such links exist only without a discount. Each
//! gaining link lowers it by a fixed amount or more, and leads to a claim with a fallback. That lies
//! in an earlier component, so it is true, and in time the excess is low enough for it. Adam turns
//! to it then, and wins.
//!
//! By 1 he wins from the start. Each of his moves depends only on what Eve has done and seen, and
//! the run that she fails against is a real one, so this beats every strategy of hers. Runs that
//! a claim leaves out could only have hurt her more. Two cases remain:
//!
//! * Eve may give an output for which her run has no transition. Adam goes on as if she had taken
//!   her first edge. He stops on an input of the domain, where her real run is rejected. In a
//!   contract she has lost at once.
//! * Under `avg` the slack says nothing about the empty play. So the first claim may not stop, and
//!   a loss on the empty play is judged by the definition. No vertex in the middle of a round is
//!   critical, so every other stop comes after a step.

mod flaw;
mod fraction;
mod judge;
mod moves;

#[cfg(test)]
pub use flaw::Flaw;
pub use judge::check_certificate;
