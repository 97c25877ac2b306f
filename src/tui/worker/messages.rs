//! What the drawing thread asks of the worker, and what it is told.

use std::any::Any;
use std::sync::Arc;

use super::caveat::Caveat;
use crate::check::Counterexample;
use crate::model::{
    Budget, EdgeId, Folded, IdVec, Lasso, Player, Stop, Transducer, Unreduced, VertexId,
};
use crate::play::ranking::Prospect;
use crate::play::seek::SeekResult;
use crate::play::testing::Mishap;
use crate::play::{Choice, EvePlayer, Gauges, Line, Move, NodeId, ReplayError};
use crate::referee::Position;
use crate::solve::Need;
use crate::synth::{Optimum, Solution};

/// Tells the workers of a model's versions apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct WorkerId(pub u64);

/// Names a request or a job of one worker.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TaskId(pub(super) u64);

impl TaskId {
    /// The solve with which every worker starts.
    pub(super) const SOLVE: Self = Self(0);
}

/// A message for a view. Only that view knows its type.
pub type ViewMessage = Box<dyn Any + Send>;
type ViewWork = Box<dyn FnOnce(Option<&mut Solution>, &Budget) -> ViewMessage + Send>;

/// Work for the solver's thread.
pub enum Request {
    Evaluate(Vec<(NodeId, Arc<Position>)>),
    /// Who wins after each legal move.
    EvaluateMoves(NodeId, Arc<Position>),
    /// The autoplayer's move at the end of the line, to be played.
    Move(Line, EvePlayer),
    /// The machine's move at the end of the line, which is this node, to be shown.
    Advise(NodeId, Line),
    /// What qualifies a win of Eve's.
    FindCaveat,
    SetFallback(Box<Solution>),
    SetScript(Option<Folded<String>>),
    /// Lets this strategy play Eve, or with `None` the machine.
    SetStrategy(Option<Arc<Transducer>>),
    /// The shortest play to `destination`. Without a `user`'s side, the user makes all moves.
    Seek {
        destination: Arc<Destination>,
        user: Option<Player>,
        budget: Budget,
    },
    ForView(ViewWork),
}

/// A condition as the user typed it, and the states in which it holds.
pub struct Destination {
    pub condition: String,
    pub states: IdVec<VertexId, bool>,
    /// Whether any way there will do, whichever side the user has.
    pub moves_both_sides: bool,
}

/// What the solver says of a position.
pub struct Evaluation {
    /// Who wins from there, if that is known.
    pub winner: Option<Player>,
    pub gauges: Gauges,
    /// Each slack with its need: one for each of the position's other runs, if it has any.
    pub needs: Vec<(Unreduced, Need)>,
}

/// The result of the solve.
pub struct Solved {
    pub winner: Result<Player, Stop>,
    /// Which edges are domain-safe, for a model with words.
    pub safe: Option<IdVec<EdgeId, bool>>,
    /// False if the solve stopped too early for the machine to play at all.
    pub has_machine: bool,
}

/// The next moves of a trace that is being replayed.
pub struct ReplayBatch {
    pub moves: Vec<Move>,
    /// How the replay ended, if these are its last.
    pub end: Option<Result<(), ReplayError>>,
}

/// The competitive ratio, and the play in which Adam forces it.
pub struct Competitive {
    pub optimum: Optimum,
    /// The moves of both players.
    pub forcing: Option<Lasso<String>>,
}

/// What a request or a job sends back.
pub enum Reply {
    Solved(Solved),
    Caveat(Caveat),
    /// The judgement on the strategy under test.
    Checked(Result<Option<Counterexample>, Stop>),
    /// The tightest bound, and the fallback for a losing Eve if one was wanted and found.
    Optimum(Optimum, Option<Box<Solution>>),
    /// The tightest bound of the strategy under test.
    Rated(Optimum),
    Competitive(TaskId, Box<Competitive>),
    Evaluated(Vec<(NodeId, Evaluation)>),
    MovesEvaluated(NodeId, Vec<Prospect>),
    /// More figures for the legal move with this index.
    Ranked(TaskId, usize, Box<Prospect>),
    Moved(TaskId, Option<Choice>),
    /// The program that plays Eve has given no move.
    Mishap(TaskId, Mishap),
    Advised(NodeId, Option<Choice>),
    SeekResult(TaskId, SeekResult),
    Replayed(TaskId, ReplayBatch),
    ForView(ViewMessage),
    /// The task has sent all that it had. Every task ends with this.
    Done(TaskId),
}
