//! The threads that solve. The drawing thread asks, and never waits.

use std::any::Any;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use rustc_hash::FxHashMap;

use super::limits::{ANSWER_TIME, ANSWER_TIME_WITHOUT_VERDICT, OPTIMUM_TIME};
use super::outbox::Outbox;
use super::{Limits, Opened};
use crate::check::{self, Counterexample};
use crate::model::{
    Budget, EdgeId, IdVec, LabelId, Number, Player, Problem, Quantity, Stop, Transducer,
};
use crate::play::{Choice, Gauges, Machine, NodeId};
use crate::referee::{Position, Referee};
use crate::solve::Need;
use crate::synth::{Optimum, Solution, optimize};

/// A message for a view. Only that view knows its type.
pub type Parcel = Box<dyn Any + Send>;
type ViewWork = Box<dyn FnOnce(Option<&mut Solution>, &Budget) -> Parcel + Send>;

/// Tells the workers of a model's versions apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct WorkerId(pub u64);

pub enum Request {
    Read(Vec<(NodeId, Arc<Position>)>),
    /// Who wins after each legal move.
    Consider(NodeId, Arc<Position>),
    /// The machine's move, after these labels.
    Choose(NodeId, Arc<Position>, Vec<LabelId>),
    ForView(ViewWork),
    Guide(Box<Solution>),
}

pub struct Reading {
    pub winner: Option<Player>,
    pub gauges: Gauges,
    /// One for each run of the position, if the objective has rivals or the game is hidden.
    pub needs: Vec<(Number, Need)>,
}

pub struct Solved {
    pub winner: Result<Player, Stop>,
    pub safe: Option<IdVec<EdgeId, bool>>,
    /// False if the solve stopped too early for the machine to play at all.
    pub has_machine: bool,
}

/// Each request gets exactly one reply, and so does each job that runs on its own.
pub enum Reply {
    Solved(Solved),
    Checked(Result<Option<Counterexample>, Stop>),
    Optimum(Optimum, Option<Box<Solution>>),
    Read(Vec<(NodeId, Reading)>),
    Considered(NodeId, Vec<Option<Player>>),
    Chosen(NodeId, Option<Choice>),
    ForView(Parcel),
    /// The task with this number has sent all that it had.
    Done(u64),
}

pub struct Worker {
    pub solving: Budget,
    serving: Budget,
    /// The requests and jobs that are not done yet, by number, with the budgets that stop them.
    tasks: FxHashMap<u64, Budget>,
    tasks_begun: u64,
    limits: Limits,
    problem: Problem,
    requests: Sender<(u64, Request)>,
    replies: Outbox<Reply>,
}

impl Worker {
    pub fn start(opened: &Opened, limits: Limits, replies: Outbox<Reply>) -> Self {
        let (requests, inbox) = mpsc::channel();
        let (solving, serving) = (limits.budget(), Budget::new(None, limits.mebibytes));
        let (referee, budgets) = (opened.referee.clone(), [solving.clone(), serving.clone()]);
        replies.spawn(move |replies| serve(referee, &budgets, &inbox, replies));
        Self {
            tasks: FxHashMap::from_iter([(0, solving.clone())]),
            tasks_begun: 0,
            solving,
            serving,
            limits,
            problem: opened.referee.problem.clone(),
            requests,
            replies,
        }
    }

    pub fn is_busy(&self) -> bool {
        !self.tasks.is_empty()
    }

    fn begin_task(&mut self, budget: Budget) -> u64 {
        self.tasks_begun += 1;
        self.tasks.insert(self.tasks_begun, budget);
        self.tasks_begun
    }

    pub fn end_task(&mut self, task: u64) {
        self.tasks.remove(&task);
    }

    pub fn ask(&mut self, request: Request) {
        let task = self.begin_task(self.serving.clone());
        if self.requests.send((task, request)).is_err() {
            self.end_task(task);
        }
    }

    pub fn ask_for_view(
        &mut self,
        work: impl FnOnce(Option<&mut Solution>, &Budget) -> Parcel + Send + 'static,
    ) {
        self.ask(Request::ForView(Box::new(work)));
    }

    /// Runs a long job on a thread of its own, so that play goes on meanwhile.
    fn start_job(&mut self, job: impl FnOnce(&Budget, &Outbox<Reply>) + Send + 'static) {
        let budget = self.limits.budget();
        let task = self.begin_task(budget.clone());
        self.replies.spawn(move |replies| {
            job(&budget, replies);
            replies.send(Reply::Done(task));
        });
    }

    pub fn start_view_job(&mut self, job: impl FnOnce(&Budget, &Outbox<Parcel>) + Send + 'static) {
        self.start_job(|budget, replies| job(budget, &replies.wrapping(Reply::ForView)));
    }

    fn aside(&mut self, job: impl FnOnce(&Problem, &Budget) -> Reply + Send + 'static) {
        let problem = self.problem.clone();
        self.start_job(move |budget, replies| replies.send(job(&problem, budget)));
    }

    pub fn check(&mut self, strategy: Arc<Transducer>) {
        self.aside(move |problem, budget| Reply::Checked(check::check(problem, &strategy, budget)));
    }

    pub fn optimize(&mut self, quantity: Quantity, wants_guide: bool) {
        self.aside(move |problem, budget| {
            let optimum = optimize(problem, quantity, &budget.share(2, OPTIMUM_TIME));
            let tightest = optimum
                .kept()
                .cloned()
                .filter(|_| wants_guide)
                .map(|kept| problem.with_objective(kept));
            let guide = tightest.and_then(|problem| {
                Solution::won(&problem, &budget.share(1, OPTIMUM_TIME)).ok()?
            });
            Reply::Optimum(optimum, guide.map(Box::new))
        });
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.tasks.values().for_each(Budget::cancel);
    }
}

fn serve(
    referee: Arc<Referee>,
    [solving, serving]: &[Budget; 2],
    inbox: &Receiver<(u64, Request)>,
    replies: &Outbox<Reply>,
) {
    let mut solution = Solution::new(referee.clone(), solving);
    let winner =
        solution.as_mut().map_err(|stop| *stop).and_then(|solution| solution.winner(solving));
    let safe = solution.as_ref().ok().and_then(|solution| solution.safe_edges().cloned());
    let mut machine = solution
        .ok()
        .filter(|solution| winner.is_ok() || solution.is_searching())
        .map(Machine::new);
    replies.send(Reply::Solved(Solved { winner, safe, has_machine: machine.is_some() }));
    replies.send(Reply::Done(0));
    let time = if winner.is_ok() { ANSWER_TIME } else { ANSWER_TIME_WITHOUT_VERDICT };
    for (task, request) in inbox {
        if serving.check().is_err() {
            return;
        }
        if let Some(reply) =
            answer(&referee, machine.as_mut(), request, &serving.share(1, time), serving)
        {
            replies.send(reply);
        }
        replies.send(Reply::Done(task));
    }
}

fn answer(
    referee: &Referee,
    mut machine: Option<&mut Machine>,
    request: Request,
    budget: &Budget,
    patient: &Budget,
) -> Option<Reply> {
    let winner = |machine: &mut Option<&mut Machine>, position: &Position| match machine {
        Some(machine) => {
            machine.solution.judge(position, budget).ok().map(|judgement| judgement.winner())
        }
        None => referee.ending(position).map(|ending| ending.winner()),
    };
    Some(match request {
        Request::Read(nodes) => {
            let read = |(id, position): (NodeId, Arc<Position>)| {
                let winner = winner(&mut machine, &position);
                let needs = machine
                    .as_ref()
                    .map(|machine| machine.solution.needs(&position))
                    .unwrap_or_default();
                (id, Reading { winner, gauges: Gauges::read(referee, &position, &needs), needs })
            };
            Reply::Read(nodes.into_iter().map(read).collect())
        }
        Request::Consider(id, position) => {
            let outcomes = referee
                .moves(&position)
                .into_iter()
                .map(|label| winner(&mut machine, &referee.after(&position, label)));
            Reply::Considered(id, outcomes.collect())
        }
        Request::Choose(id, position, line) => Reply::Chosen(
            id,
            machine.and_then(|machine| {
                machine
                    .choose(&line, &position, budget)
                    .unwrap_or_else(|_| machine.resist(&position, budget))
            }),
        ),
        Request::ForView(work) => {
            Reply::ForView(work(machine.map(|machine| &mut machine.solution), patient))
        }
        Request::Guide(guide) => {
            if let Some(machine) = machine {
                machine.guide = Some(*guide);
            }
            return None;
        }
    })
}
