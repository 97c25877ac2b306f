//! What a repair changes, and how it is told.

use crate::explain::core::AdamMove;
use crate::explain::wording;
use crate::format::{Options, Source};
use crate::model::number::{abs, brief};
use crate::model::text::{printable, quoted};
use crate::model::{EdgeId, LabelId, Model, Number, Objective, Problem, RuleId, VertexId};

/// What a problem was loaded from.
#[derive(Clone, Debug)]
pub struct Origin {
    pub source: Source,
    pub options: Options,
}

#[derive(Clone, Debug)]
pub enum Change {
    Bound(Objective),
    /// `is_nearest` says that every nearer value, in steps of the old one's denominator, was seen
    /// not to help.
    Parameter {
        name: String,
        old: Number,
        value: Number,
        is_nearest: bool,
        /// Whether it says something of the fault: the parameter is more than the bound under
        /// another name, keeps its sign, and puts no rule out of use.
        is_telling: bool,
        /// Whether Adam can still say the input of the lost play, but it has left the domain.
        drops_input: bool,
    },
    /// This is added to the weight of a rule.
    RuleWeight {
        rule: RuleId,
        change: Number,
        /// The rule's old weight, if the change was chosen because that is out of line.
        outlier: Option<Number>,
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

impl Repair {
    /// Whether the description quotes what to write, so that `edit` need not be shown.
    pub fn tells_its_edit(&self) -> bool {
        matches!(self.change, Change::Bound(_) | Change::Parameter { .. })
    }

    /// One sentence. `model` is the one before the change.
    pub fn describe(&self, model: &Model) -> String {
        match &self.change {
            Change::Bound(objective) => format!("Ask for `{objective}`."),
            Change::Parameter { name, old, value, drops_input, .. } => {
                let caveat = " Then no outputs are accepted on the input of the lost play, so \
                              nothing is asked of Eve there.";
                let caveat = if *drops_input { caveat } else { "" };
                format!("Set `{name} = {value}`, in place of {old}.{caveat}")
            }
            Change::RuleWeight { rule, change, .. } => {
                let (verb, to) =
                    if *change > Number::ZERO { ("Add", "to") } else { ("Subtract", "from") };
                format!(
                    "{verb} {} {to} the weight of {}.",
                    brief(&abs(change)),
                    wording::rule(model, *rule)
                )
            }
            Change::Weight { from, edge, weight } => {
                let (name, place) = (model.edge_name(*from, *edge), &model.vertices[*from]);
                let (name, place, old) =
                    (printable(&name), printable(place), model.arena.weight(*edge));
                format!("Change the weight of `{name}` at `{place}` from {old} to {weight}.")
            }
            Change::ForbidInput { input, when } => {
                let input = quoted(&model.labels[*input]);
                match when {
                    Some(when) => format!("Forbid Adam {input} when `{when}`."),
                    None => format!("Forbid Adam {input} everywhere."),
                }
            }
            Change::Forbid(moves) => {
                format!("Forbid Adam {}.", AdamMove::describe_all(moves, model))
            }
        }
    }
}
