//! Finds a short policy for a problem that Eve wins.
//!
//! | step | modules |
//! |---|---|
//! | the model, ready to be played fast | `rounds`, `floors` |
//! | what a policy can say | `letters`, `terms`, `quotes`, `vocabulary`, `memory`, `list`, `grammar` |
//! | judging a candidate with floats | `trial`, `sample`, `examiner` |
//! | rule by rule, where no memory is needed | `freedom`, `induce`, `cover` |
//! | by counterexamples, with memory or without | `edit`, `repair`, `simplify`, `search` |
//! | the transducer spelled out, if those fail | `spell`, and `games` for a model without words |
//! | with the same words, an assumption for a contract that Eve loses | `assumption` |
//! | a shorter one for a looser bound | `trade` |
//! | the text | `numerals`, `phrases`, `tracker`, `write`, `file` |
//!
//! All that is guesswork, and none of it has to be trusted: `find` hands out only what `confirm`
//! has read back from its text and put through the checker.

mod assumption;
mod confirm;
mod cover;
mod edit;
mod examiner;
mod file;
mod find;
mod floors;
mod freedom;
mod games;
mod grammar;
mod induce;
mod letters;
mod limits;
mod list;
mod memory;
mod numerals;
mod phrases;
mod quotes;
mod repair;
mod rounds;
mod sample;
mod search;
mod simplify;
mod spell;
mod terms;
mod tracker;
mod trade;
mod trial;
mod vocabulary;
mod write;

pub use assumption::{InputMove, assumptions};
pub use confirm::{PolicyError, WrittenPolicy};
pub use find::learn;
#[cfg(test)]
pub use find::learn_with_effort;
pub use trade::shorter_for_less;
