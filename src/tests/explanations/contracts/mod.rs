//! Explanations of contracts and of `rate`: the known answers, and seeded files against brute force.

mod brute;
mod known;
mod requirements;
mod seeded;
