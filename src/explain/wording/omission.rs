//! What an explanation lacks, and the names of its parts.

use std::fmt;

use crate::explain::explanation::{Omission, Part};

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::VerdictFromBounds => f.write_str(
                "The verdict follows from bounds alone, so there is no play that explains it.",
            ),
            Self::Stopped(part, stop) => {
                write!(f, "The search for {part} stopped, because {stop}.")
            }
            Self::Rest(part, stop) => {
                write!(f, "The search for {part} stopped, and all after it, because {stop}.")
            }
            Self::PoorInput(stop) => write!(
                f,
                "Whether some input is too poor even with hindsight is not known, because {stop}."
            ),
            Self::FatalInput(stop) => {
                write!(f, "Whether one input beats every controller is not known, because {stop}.")
            }
            Self::HollowBound(nearest) => write!(
                f,
                "The nearest bound, `{nearest}`, is not offered: Eve keeps it only by leaving Adam \
                 without an input, or by never being critical again."
            ),
            Self::ExactBound(proved, stop) if proved.kept().is_some() => {
                write!(f, "The nearest bound is not exact, because {stop}: {}.", proved.describe())
            }
            Self::ExactBound(proved, stop) => {
                write!(f, "No nearest bound was found, because {stop}.")?;
                proved.lost().map_or(Ok(()), |lost| write!(f, " Eve cannot keep `{lost}`."))
            }
            Self::RoundedBound(offered) => write!(
                f,
                "The nearest bound is not exact, because it is rounded to a short fraction: \
                 {offered} is realizable."
            ),
            Self::RestOfTree => {
                f.write_str("Adam's tree is cut where it says so; play on from there to see more.")
            }
        }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cause => "the cause",
            Self::Story => "a play that shows it",
            Self::Core => "the core",
            Self::Guarantees => "the guarantees that collide",
            Self::Guards => "the guards that bar Eve's way out",
            Self::Detour => "what follows if she leaves the lap",
            Self::Assumption => "an assumption to add",
            Self::Calls => "the closest call to each guarantee",
            Self::Reliance => "the assumptions that the win rests on",
            Self::Leeway(name) => return write!(f, "the values of `{name}` that work"),
            Self::Parameter(name) => return write!(f, "a value of `{name}` that helps"),
            Self::Bound => "the nearest bound",
            Self::Weight => "a weight to change",
            Self::Forbid => "a move to forbid",
            Self::Tree => "Adam's tree",
            Self::Countertrace => "an input that beats every Eve",
            Self::CoreMoves => "the moves of the core",
            Self::Closest => "the closest call",
            Self::LongRun => "a rate in place of the average",
            Self::Contract => "a contract in place of this file",
        })
    }
}
