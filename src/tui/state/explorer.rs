//! One open model: its play, what the solver has said so far, and what is being looked at.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::Cursor;
use super::replay::Incoming;
use crate::explain::Explanation;
use crate::model::{EdgeId, Folded, IdVec, LabelId, Model, Player, Stop, Transducer, VertexId};
use crate::play::{Choice, History, NodeId, narrate};
use crate::synth::Optimum;
use crate::tui::event::Event;
use crate::tui::graph::{Excerpt, Viewport};
use crate::tui::lessons::Lesson;
use crate::tui::worker::{Reading, Worker};
use crate::tui::{Limits, Opened};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Solving,
    Won(Player),
    Unknown(Stop),
}

/// Whose moves the user makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seat {
    /// The losing side, once that is known.
    Undecided,
    Side(Player),
    Both,
    Watching,
}

/// What moves the play on without the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drive {
    /// Nothing: the user is looking around in the trace.
    Paused,
    /// The machine makes the moves that are not the user's.
    Live,
    /// The machine makes one move, whoever's it is.
    Once,
    Replaying,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphMode {
    Model,
    SafePart,
    SolvedGame,
}

/// Something that is computed only when the user wants it.
#[derive(Default)]
pub enum Asked<T> {
    #[default]
    No,
    Waiting,
    Answered(Result<T, Stop>),
}

impl<T> Asked<T> {
    pub fn get(&self) -> Option<&T> {
        if let Self::Answered(Ok(answer)) = self { Some(answer) } else { None }
    }

    /// True the first time only.
    pub(super) fn begin(&mut self) -> bool {
        let is_new = matches!(self, Self::No);
        if is_new {
            *self = Self::Waiting;
        }
        is_new
    }
}

/// What the user has chosen to see. It outlives a reload.
#[derive(Clone, Copy)]
pub struct Habits {
    pub graph: GraphMode,
    pub is_zoomed: bool,
    pub dims_outside_core: bool,
    pub prefers_chart: bool,
    pub reveals: bool,
}

/// How the user's strategy fared in the check.
pub struct Trial {
    pub holds: bool,
    pub story: String,
}

/// What the solver has said about the model and about the nodes of the play.
#[derive(Default)]
pub struct Findings {
    pub safe: Option<IdVec<EdgeId, bool>>,
    pub has_machine: bool,
    pub trial: Option<Trial>,
    pub optimum: Option<Optimum>,
    pub explanation: Asked<Explanation>,
    pub strategy: Asked<Option<Arc<Transducer>>>,
    pub readings: FxHashMap<NodeId, Reading>,
    /// Who wins after each legal move. Empty while the answer is awaited.
    pub outlooks: FxHashMap<NodeId, Vec<Option<Player>>>,
    pub choices: FxHashMap<NodeId, Asked<Option<Choice>>>,
    pub game: Option<(NodeId, Excerpt)>,
    pub(super) game_asked_for: Option<NodeId>,
    /// The nodes before this count have their readings.
    pub(super) nodes_read: usize,
    /// Whether the worker has a slice of nodes to read.
    pub(super) is_reading: bool,
}

pub struct Explorer {
    pub opened: Opened,
    pub history: History,
    pub worker: Worker,
    pub verdict: Verdict,
    pub findings: Findings,
    pub seat: Seat,
    pub drive: Drive,
    pub habits: Habits,
    pub lesson: Option<Lesson>,
    /// Shown until the next action.
    pub notice: Option<String>,
    pub found: Option<VertexId>,
    pub move_cursor: Cursor,
    pub why_cursor: Cursor,
    pub viewport: Viewport,
    pub strategy_viewport: Viewport,
    pub started: Instant,
    /// No move is made unasked before this, so that the eye can follow.
    pub(super) hold_until: Option<Instant>,
    /// Inputs that the machine's Adam follows, in place of his own strategy.
    pub(super) script: Option<Folded<String>>,
    pub incoming: Option<Incoming>,
    /// A trace that did not fit in full. It is tried again at the next reload, unless the user moves.
    pub(super) unfitted: Option<Folded<String>>,
    pub(super) unsaved_moves: usize,
}

impl Explorer {
    pub(super) fn new(opened: Opened, limits: Limits, events: &Sender<Event>) -> Self {
        let mut worker = Worker::start(&opened, limits, events);
        opened.against.iter().for_each(|strategy| worker.check(strategy.clone()));
        let warnings = opened.warnings.iter().map(|warning| format!("Warning: {warning}."));
        let notices: Vec<_> = narrate::vacuity(opened.referee.model())
            .map(str::to_owned)
            .into_iter()
            .chain(warnings)
            .collect();
        Self {
            history: History::new(opened.referee.clone()),
            worker,
            verdict: Verdict::Solving,
            findings: Findings::default(),
            seat: if opened.against.is_some() { Seat::Side(Player::Adam) } else { Seat::Undecided },
            drive: Drive::Live,
            habits: Habits {
                graph: GraphMode::Model,
                is_zoomed: false,
                dims_outside_core: false,
                prefers_chart: false,
                reveals: false,
            },
            lesson: None,
            notice: (!notices.is_empty()).then(|| notices.join(" ")),
            found: None,
            move_cursor: Cursor::default(),
            why_cursor: Cursor::default(),
            viewport: Viewport::default(),
            strategy_viewport: Viewport::default(),
            started: Instant::now(),
            hold_until: None,
            script: None,
            incoming: None,
            unfitted: None,
            unsaved_moves: 0,
            opened,
        }
    }

    /// Takes over the play and the settings from the explorer of the model's last version.
    pub(super) fn inherit(&mut self, old: &Self, keeps_play: bool) {
        (self.habits, self.unsaved_moves) = (old.habits, old.unsaved_moves);
        if !keeps_play {
            return;
        }
        let has_moved = old.unsaved_moves > 0
            || old.history.cursor() > 1
            || old.unfitted.is_some()
            || old.incoming.is_some();
        if has_moved
            || !matches!((old.seat, old.verdict), (Seat::Side(side), Verdict::Won(winner)) if side != winner)
        {
            self.seat = old.seat;
        }
        if has_moved {
            self.take_in(old.outgoing());
            self.drive = old.drive;
        }
    }

    /// Adds to the notice.
    pub(super) fn notify(&mut self, text: impl Into<String>) {
        self.notice =
            Some(self.notice.take().into_iter().chain([text.into()]).collect::<Vec<_>>().join(" "));
    }

    pub fn model(&self) -> &Model {
        self.opened.referee.model()
    }

    /// The legal moves at the cursor; none if the play has ended.
    pub fn moves(&self) -> Vec<LabelId> {
        if self.history.has_ended() {
            Vec::new()
        } else {
            self.opened.referee.moves(self.history.position())
        }
    }

    pub fn side(&self) -> Option<Player> {
        if let Seat::Side(side) = self.seat { Some(side) } else { None }
    }

    /// Whether the user may see only what Eve observes.
    pub fn is_blindfolded(&self) -> bool {
        self.model().observations().is_some()
            && self.side() == Some(Player::Eve)
            && !self.habits.reveals
    }

    /// The depth of the first move of the line that threw a win away.
    pub fn first_blunder(&self) -> Option<usize> {
        self.history.line().iter().position(|&id| self.history.is_blunder(id))
    }

    /// The strategy that plays Eve: the user's if there is one, or else the synthesized one.
    pub fn strategy(&self) -> Option<&Arc<Transducer>> {
        self.opened.against.as_ref().or_else(|| self.findings.strategy.get()?.as_ref())
    }
}
