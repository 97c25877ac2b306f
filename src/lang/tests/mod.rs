//! The rules language, through the files that use it.

mod advice;
mod contracts;
mod fast;
mod meaning;
mod policies;
mod reasons;
mod syntax;
