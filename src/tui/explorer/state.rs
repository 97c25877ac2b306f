//! One open model: its play, what the solver has said so far, and what is being looked at.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::Recording;
use crate::check;
use crate::explain::Core;
use crate::model::{EdgeId, IdVec, LabelId, Model, Player, Stop};
use crate::play::ranking::{Prospect, Ranker};
use crate::play::{Choice, EvePlayer, Gauges, History, NodeId, assumed, narrate};
use crate::synth::{Optimum, optimize_against};
use crate::tui::cursor::Cursor;
use crate::tui::lessons::Lesson;
use crate::tui::limits::{ANSWER_TIME, ANSWER_TIME_WITHOUT_VERDICT, LONG_PLAY, SEARCH_TIME};
use crate::tui::sender::EventSender;
use crate::tui::worker::{Caveat, Destination, Evaluation, Reply, TaskId, Worker};
use crate::tui::{Limits, Opened};

/// A trace that is still being replayed into the history.
pub struct IncomingTrace {
    pub trace: Recording,
    /// The depth to look at afterwards, if not the end.
    pub then_seek: Option<usize>,
    /// The job that replays it.
    pub job: TaskId,
}

/// A job whose progress is shown.
pub struct RunningJob {
    pub job: TaskId,
    pub started: Instant,
}

/// A go-to that the user has asked for, and that has no result yet.
pub struct GotoSearch {
    pub started: Instant,
    /// The search's task and the user's side in it. `None` while it waits for the solver.
    pub search: Option<(TaskId, Option<Player>)>,
}

/// A move that the autoplayer has been asked for.
#[derive(Clone, Copy)]
pub struct AwaitedMove {
    pub task: TaskId,
    pub at: NodeId,
    pub eve: EvePlayer,
}

/// The job that ranks the moves of a node.
#[derive(Clone, Copy)]
pub struct RankingJob {
    pub task: TaskId,
    pub node: NodeId,
}

/// What is known of the legal moves of a node.
#[derive(Default)]
pub struct MoveProspects {
    /// Empty while the solver's answer is awaited.
    pub prospects: Vec<Prospect>,
    /// Whether no more figures will come.
    pub is_ranked: bool,
}

/// How far the solver has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Solving,
    Won(Player),
    Unknown(Stop),
}

impl Verdict {
    /// How long the solver may take over one request.
    pub fn answer_time(self) -> Duration {
        match self {
            Self::Won(_) => ANSWER_TIME,
            Self::Solving | Self::Unknown(_) => ANSWER_TIME_WITHOUT_VERDICT,
        }
    }
}

/// Whose moves the user makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UserRole {
    /// The losing side, once that is known.
    Undecided,
    Side(Player),
    Both,
    Watching,
}

/// What advances the play without the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Autoplay {
    /// Nothing: the user is looking around in the trace.
    Paused,
    /// The machine makes the moves that are not the user's.
    On,
    /// The machine makes one move, whoever's it is.
    OneMove,
    /// The cursor runs through the trace.
    Replaying,
}

/// Something that is computed only when the user wants it.
#[derive(Default)]
pub enum OnDemand<T> {
    #[default]
    NotAsked,
    Waiting,
    Answered(Result<T, Stop>),
}

impl<T> OnDemand<T> {
    /// The answer, if it has come and is not a stop.
    pub fn get(&self) -> Option<&T> {
        if let Self::Answered(Ok(answer)) = self { Some(answer) } else { None }
    }

    /// Notes that the answer is awaited. Returns whether it is yet to be asked for.
    pub fn begin(&mut self) -> bool {
        let is_new = matches!(self, Self::NotAsked);
        if is_new {
            *self = Self::Waiting;
        }
        is_new
    }
}

/// What the user has chosen to see, where that concerns several views. It outlives a reload.
#[derive(Clone, Copy, Default)]
pub struct Preferences {
    pub dims_outside_core: bool,
    /// Whether a user who plays Eve sees more than she observes.
    pub reveals_hidden: bool,
    /// The place among the model's variables of the one that is charted.
    pub charted: Option<usize>,
    /// Whether the trace has a row for each variable.
    pub traces_variables: bool,
    /// Whether each move has its own row, however many there are.
    pub lists_every_move: bool,
    /// The sides for which the machine moves at random.
    pub at_random: &'static [Player],
    /// How often the pause between its moves is halved.
    pub speed: i32,
}

/// How the user's strategy fared in the check.
pub struct StrategyCheck {
    pub holds: bool,
    pub story: String,
}

/// What the solver has said about the model and about the nodes of the play.
#[derive(Default)]
pub struct Findings {
    /// Which edges are domain-safe.
    pub safe: Option<IdVec<EdgeId, bool>>,
    /// Whether the solve got far enough for the machine to play.
    pub has_machine: bool,
    /// What qualifies a win of Eve's.
    pub caveat: Option<Caveat>,
    pub strategy_check: Option<StrategyCheck>,
    pub optimum: Option<Optimum>,
    /// The tightest bound of the strategy under test.
    pub rating: Option<Optimum>,
    /// The Why view finds it, once it is shown or the core is to be marked.
    pub core: Option<Core>,
    pub evaluations: FxHashMap<NodeId, Evaluation>,
    pub(super) move_prospects: FxHashMap<NodeId, MoveProspects>,
    /// What the machine would have played where a blunder was made.
    pub advice: FxHashMap<NodeId, OnDemand<Option<Choice>>>,
    /// Whether a losing Eve may still get a fallback, which changes her moves.
    pub(super) awaits_fallback: bool,
    /// The first so many nodes of the history have all been evaluated.
    pub(super) nodes_evaluated: usize,
    /// Whether the worker is evaluating a batch of nodes.
    pub(super) is_evaluating: bool,
}

/// An open model and its play.
pub struct Explorer {
    pub opened: Arc<Opened>,
    pub history: History,
    pub worker: Worker,
    pub verdict: Verdict,
    pub findings: Findings,
    pub role: UserRole,
    pub autoplay: Autoplay,
    pub preferences: Preferences,
    pub lesson: Option<Lesson>,
    /// Shown until the next action.
    pub notice: Option<String>,
    /// The chosen row of the move list: a legal move, or after those an input that is ruled out.
    pub move_cursor: Cursor,
    /// The node at which a move is being picked, and how many parts of its name each step has fixed.
    pub(super) picked: (Option<NodeId>, Vec<usize>),
    pub(super) dice: fastrand::Rng,
    /// When the solve began.
    pub started: Instant,
    /// No move is made unasked before this, so that the eye can follow.
    pub next_move_at: Option<Instant>,
    pub(super) awaited_move: Option<AwaitedMove>,
    /// The ranking jobs use it in turn.
    pub(super) ranker: Arc<Mutex<Ranker>>,
    pub(super) ranking: Option<RankingJob>,
    pub incoming: Option<IncomingTrace>,
    /// The search for the competitive ratio.
    pub competitive: Option<RunningJob>,
    /// The last condition that the user gave. Watching stops where it holds.
    pub destination: Option<Arc<Destination>>,
    /// Its text, which outlives a reload.
    pub last_condition: Option<String>,
    pub(super) goto: Option<GotoSearch>,
    /// Whether a policy that was learned plays Eve in place of the machine.
    pub policy_plays_eve: bool,
    /// A trace that did not fit in full. It is tried again at the next reload, unless the user moves.
    pub(super) unfinished_trace: Option<Recording>,
    /// How many moves the user has made since the last save.
    pub unsaved_moves: usize,
}

impl Explorer {
    /// Starts the solve, whose results go to `replies`.
    pub fn new(opened: Opened, limits: Limits, replies: EventSender<Reply>) -> Self {
        let opened = Arc::new(opened);
        let mut worker = Worker::start(opened.clone(), limits, replies);
        if let Some(strategy) = opened.against.clone() {
            let problem = opened.referee.problem.clone();
            worker.start_job(move |task| {
                task.replies.send(Reply::Checked(check::check(&problem, &strategy, &task.budget)));
                if let Some(quantity) = problem.goal.objective.quantity() {
                    let budget = task.budget.share(1, SEARCH_TIME);
                    let rating = optimize_against(&problem, &strategy, quantity, &budget);
                    task.replies.send(Reply::Rated(rating.optimum));
                }
            });
        }
        let notices = load_time_warnings(&opened);
        Self {
            history: History::new(opened.referee.clone()),
            worker,
            verdict: Verdict::Solving,
            findings: Findings::default(),
            role: if opened.against.is_some() || opened.request.program.is_some() {
                UserRole::Side(Player::Adam)
            } else {
                UserRole::Undecided
            },
            autoplay: Autoplay::On,
            preferences: Preferences::default(),
            lesson: None,
            notice: if notices.is_empty() { None } else { Some(notices.join(" ")) },
            move_cursor: Cursor::default(),
            picked: Default::default(),
            dice: fastrand::Rng::with_seed(0),
            started: Instant::now(),
            next_move_at: None,
            awaited_move: None,
            ranker: Arc::new(Mutex::new(Ranker::new(opened.referee.clone()))),
            ranking: None,
            incoming: None,
            competitive: None,
            destination: None,
            last_condition: None,
            goto: None,
            policy_plays_eve: false,
            unfinished_trace: None,
            unsaved_moves: 0,
            opened,
        }
    }

    /// Takes over the play and the settings from the explorer of the model's last version.
    pub fn inherit(&mut self, old: &Self, keeps_play: bool) {
        (self.preferences, self.unsaved_moves) = (old.preferences, old.unsaved_moves);
        self.last_condition.clone_from(&old.last_condition);
        if !keeps_play {
            return;
        }
        let has_moved = old.unsaved_moves > 0
            || old.history.cursor() > 1
            || old.unfinished_trace.is_some()
            || old.incoming.is_some();
        // A user who had the losing side and has not moved gets the side that loses now.
        let played_the_loser = match (old.role, old.verdict) {
            (UserRole::Side(side), Verdict::Won(winner)) => side != winner,
            _ => false,
        };
        if has_moved || !played_the_loser {
            self.role = old.role;
        }
        if has_moved {
            self.take_over_play(old);
            self.autoplay = old.autoplay;
        }
    }

    /// Adds to the notice.
    pub fn notify(&mut self, text: impl Into<String>) {
        self.notice = Some(match self.notice.take() {
            Some(earlier) => format!("{earlier} {}", text.into()),
            None => text.into(),
        });
    }

    /// The caveat of the verdict, and then the warnings about the files, as sentences.
    pub fn warnings(&self) -> Vec<String> {
        let caveat = self.findings.caveat.iter().map(|caveat| caveat.text.clone());
        caveat.chain(load_time_warnings(&self.opened)).collect()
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

    /// The legal move that is chosen in the list.
    pub fn chosen_move(&self) -> Option<LabelId> {
        self.moves().get(self.move_cursor.selected).copied()
    }

    /// The input that Eve is to answer, or else the one that is chosen, though it be ruled out.
    pub fn input_at_hand(&self) -> Option<LabelId> {
        match self.history.position().turn {
            Player::Eve => Some(self.history.node(self.history.current()).origin?.1),
            Player::Adam => {
                self.moves().into_iter().chain(self.ruled_out()).nth(self.move_cursor.selected)
            }
        }
    }

    /// The gauges at the cursor, with what the solver has said of them so far.
    pub fn gauges(&self) -> Gauges {
        match self.findings.evaluations.get(&self.history.current()) {
            Some(evaluation) => evaluation.gauges.clone(),
            None => Gauges::read(&self.opened.referee, self.history.position(), &[]),
        }
    }

    /// The inputs that a contract rules out at the cursor. They are listed after the legal moves.
    pub fn ruled_out(&self) -> Vec<LabelId> {
        if self.history.has_ended() {
            Vec::new()
        } else {
            assumed::ruled_out(&self.opened.referee, self.history.position())
        }
    }

    /// If the chosen row is an input that is ruled out: a sentence that says why.
    pub fn refusal(&self) -> Option<String> {
        let index = self.move_cursor.selected.checked_sub(self.moves().len())?;
        let input = *self.ruled_out().get(index)?;
        Some(assumed::refusal(&self.opened.referee, self.history.position(), input) + ".")
    }

    /// The user's side, if they play exactly one.
    pub fn side(&self) -> Option<Player> {
        if let UserRole::Side(side) = self.role { Some(side) } else { None }
    }

    /// Whether the user may see only what Eve observes.
    pub fn sees_observations_only(&self) -> bool {
        self.model().observations().is_some()
            && self.side() == Some(Player::Eve)
            && !self.preferences.reveals_hidden
    }

    /// Whether Adam is to move against the user's strategy or program. A move that fails against the
    /// best Eve may well beat that.
    pub fn faces_users_strategy(&self) -> bool {
        let is_users = self.opened.against.is_some() || self.opened.request.program.is_some();
        is_users && self.history.position().turn == Player::Adam
    }

    /// The depth of the first move of the line that threw a win away.
    pub fn first_blunder(&self) -> Option<usize> {
        self.history.line().iter().position(|&id| self.history.is_blunder(id))
    }

    /// Whether leaving would lose work.
    pub fn has_long_unsaved_play(&self) -> bool {
        self.unsaved_moves >= LONG_PLAY
    }

    /// Why a search stopped, with the flag that would let it go on.
    pub fn with_remedy(&self, stop: Stop) -> String {
        stop.with_remedy(&self.opened.request.options.names)
    }
}

fn load_time_warnings(opened: &Opened) -> Vec<String> {
    let vacuity = narrate::vacuity(opened.referee.model()).map(str::to_owned);
    let warnings = opened.warnings.iter().map(|warning| format!("Warning: {warning}."));
    vacuity.into_iter().chain(warnings).collect()
}
