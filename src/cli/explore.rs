//! tmp
use super::args::Play;
use super::report::*;
pub fn play(_: &Play) -> Result<Report, Failure> {
    Err(crate::format::Fault::new("the explorer is not built yet").into())
}
