//! Says what holds whenever a play has brought a transducer to one of its states.
//!
//! A description is read off the finished transducer: `product` follows it through the model on
//! every input, `extremes` bounds the slack over all those plays, and `wording` writes that down.
//! So it is as true of a state that stands for many merged ones, and of a strategy that the user
//! wrote. It speaks of the plays in which Eve's run is alive.

mod extremes;
mod product;
mod standing;
mod wording;

use crate::format::export::{self, FileType};
use crate::model::columns::{ANY, Column};
use crate::model::{IdVec, StateId, Transducer};
use crate::referee::Referee;
use product::Product;

/// What holds in each state of one transducer.
pub struct Descriptions {
    /// The model's variables, or `state`.
    pub headings: Vec<String>,
    pub states: IdVec<StateId, Description>,
}

/// What holds in one state. It is empty if no play gets there, or the product is too large.
#[derive(Clone, Default)]
pub struct Description {
    /// One for each heading.
    pub values: Vec<String>,
    /// What Eve can count on: her energy, or how far her rivals are ahead.
    pub standing: String,
}

impl Descriptions {
    /// The work is bounded by fixed limits, beyond which less is said.
    pub fn of(strategy: &Transducer, referee: &Referee) -> Self {
        let model = referee.model();
        let mut states = IdVec::filled(Description::default(), strategy.states.len());
        let Some(product) = Product::explore(strategy, model) else {
            return Self { headings: Vec::new(), states };
        };
        let columns = Column::all(model);
        let mut vertices = IdVec::filled(Vec::new(), states.len());
        for &(state, vertex) in &product.pairs {
            vertices[state].push(vertex);
        }
        for state in states.ids() {
            vertices[state].sort_unstable();
            if !vertices[state].is_empty() {
                let text = |column: &Column| column.text(model, &vertices[state]);
                states[state].values = columns.iter().map(text).collect();
            }
        }
        if let Some(standings) = standing::of_states(&product, referee, states.len()) {
            for state in states.ids() {
                states[state].standing = wording::sentence(&standings[state], referee);
            }
        }
        Self { headings: columns.into_iter().map(|column| column.heading).collect(), states }
    }

    /// Such as `temp=19 soc=0..2; energy >= 3`. It is printable, and may be empty.
    pub fn line(&self, state: StateId) -> String {
        let Description { values, standing } = &self.states[state];
        let known = self.headings.iter().zip(values).filter(|(_, value)| *value != ANY);
        let values: Vec<_> = known.map(|(heading, value)| format!("{heading}={value}")).collect();
        let separator = if values.is_empty() || standing.is_empty() { "" } else { "; " };
        format!("{}{separator}{standing}", values.join(" "))
    }
}

/// The text of a file for `strategy`, with its states described. See [`export::strategy`].
pub fn described_file(
    strategy: &Transducer,
    referee: &Referee,
    ending: FileType,
    mealy: bool,
) -> String {
    export::strategy(strategy, referee.model(), ending, mealy, |written| {
        let descriptions = Descriptions::of(written, referee);
        written.states.ids().map(|state| descriptions.line(state)).collect()
    })
}
