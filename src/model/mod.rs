//! Numbers, arenas, models, objectives and strategies: data and its invariants.

mod arena;
mod budget;
mod ids;
mod names;
pub mod number;
mod objective;
pub mod partition;
mod problem;
pub mod text;
mod transducer;
mod word;

pub use arena::{Arena, ArenaBuilder, Edge, Player, Predecessors, Stake, Vertex};
pub use budget::{Budget, Stop};
pub use ids::{EdgeId, IdVec, LabelId, ObservationId, StateId, VertexId, WeightId};
pub use names::{Interner, Names};
pub use number::{Extended, Number};
pub use objective::{Goal, GoalError, Measure, Objective, SlackRule};
pub use problem::{Kind, Model, Observations, Problem, Rule, Rules};
pub use transducer::{Acceptance, Transducer, Transition};
pub use word::Folded;
