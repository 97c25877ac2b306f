//! Numbers, arenas, models, objectives and strategies: data and its invariants.

mod arena;
mod budget;
mod certificate;
pub mod columns;
mod fault;
mod graph;
mod ids;
mod kind;
mod lasso;
mod limits;
pub mod memory;
mod meter;
mod names;
pub mod number;
mod objective;
mod pace;
pub mod partition;
mod per_round;
mod policy;
mod problem;
mod rejection;
pub mod rules;
mod search;
mod settings;
mod slack;
pub mod text;
mod transducer;
mod unreduced;
mod word;

pub use arena::{Arena, ArenaBuilder, Edge, Player, Predecessors, Stake, Vertex};
pub use budget::{Budget, Stop};
pub use certificate::{Certificate, Claim, ProofStep, Scope};
pub use fault::{Fault, Span, enforce};
pub use ids::{
    ClaimId, EdgeId, FunctionId, Id, IdVec, LabelId, ObservationId, RuleId, StateId, VariableId,
    VertexId, WeightId,
};
pub use kind::{Kind, Observations, Step};
pub use lasso::Lasso;
pub use names::{Interner, Names};
pub use number::{Extended, Number};
pub use objective::{Goal, GoalError, Measure, Objective, Quantity};
pub use pace::{Pace, Unlimited};
pub use policy::{Policy, PolicyRule};
pub use problem::{Model, Problem};
pub use rejection::{Rejection, no_transition};
pub use rules::{Rule, Rules};
pub use search::Search;
pub use settings::SettingNames;
pub use slack::SlackRule;
pub use transducer::{Acceptance, Transducer, Transition};
pub use unreduced::Unreduced;
pub use word::{Folded, inputs_among};
