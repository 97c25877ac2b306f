//! What a repair changes.

use crate::explain::core::AdamMove;
use crate::format::edit::FinalAs;
use crate::format::{Options, Source};
use crate::model::{EdgeId, LabelId, Number, Objective, Problem, RuleId, VertexId};

/// What a problem was loaded from.
#[derive(Clone, Debug)]
pub struct Origin {
    pub source: Source,
    pub options: Options,
}

#[derive(Clone, Debug)]
pub enum Change {
    Bound(Objective),
    /// This rate under `sum`, in place of the same threshold under `avg`.
    LongRun(Objective),
    /// The file becomes a contract. `final_as` is `None` if it has no `final`.
    Contract {
        final_as: Option<FinalAs>,
    },
    /// `is_nearest` says that every nearer value, in steps of the old one's denominator, was seen
    /// not to help.
    Parameter {
        name: String,
        old: Number,
        value: Number,
        is_nearest: bool,
        /// Whether it is worth naming beside the cause: the parameter changes more than the bound,
        /// and keeps its sign.
        points_to_fault: bool,
    },
    /// This condition is added to the `assume` of a contract. It rules out `ruled_out` of the `moves`
    /// that Adam had, each of which is an input in a state.
    Assume {
        condition: String,
        ruled_out: usize,
        moves: usize,
    },
    /// This is added to the weight of a rule.
    RuleWeight {
        rule: RuleId,
        change: Number,
    },
    /// The new weight of one edge of a listed model.
    Weight {
        from: VertexId,
        edge: EdgeId,
        weight: Number,
    },
    /// Adam loses this letter, everywhere or where a condition on the variables holds.
    ForbidInput {
        input: LabelId,
        when: Option<String>,
    },
    /// These transitions of Adam's are removed from a listed model. None can be put back.
    Forbid(Vec<AdamMove>),
}

#[derive(Clone, Debug)]
pub struct Repair {
    pub change: Change,
    /// What to write into the file. `None` where rows of a listed model change as described.
    pub edit: Option<String>,
    /// The changed problem, which is realizable.
    pub problem: Problem,
    /// What the changed problem is loaded from, if it still has a file.
    pub origin: Option<Origin>,
}
