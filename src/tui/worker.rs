//! The threads that solve. The drawing thread asks, and never waits.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use super::event::{self, Event};
use super::graph::Excerpt;
use super::{Limits, Opened};
use crate::check::{self, Counterexample};
use crate::explain::{self, Explanation};
use crate::model::{
    Budget, EdgeId, IdVec, LabelId, Number, Player, Problem, Quantity, Stop, Transducer,
};
use crate::play::{Choice, Gauges, Machine, NodeId};
use crate::referee::{Position, Referee};
use crate::solve::Need;
use crate::synth::{Optimum, Solution, optimize};

pub enum Request {
    Read(Vec<(NodeId, Arc<Position>)>),
    /// Who wins after each legal move.
    Consider(NodeId, Arc<Position>),
    /// The machine's move, after these labels.
    Choose(NodeId, Arc<Position>, Vec<LabelId>),
    Game(NodeId, Arc<Position>),
    Strategy,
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
    Explained(Result<Explanation, Stop>),
    Read(Vec<(NodeId, Reading)>),
    Considered(NodeId, Vec<Option<Player>>),
    Chosen(NodeId, Option<Choice>),
    Game(NodeId, Option<Excerpt>),
    Strategy(Result<Option<Transducer>, Stop>),
    Nothing,
}

/// For one request, if the verdict is known and if it is not.
const ANSWER_TIME: [Duration; 2] = [Duration::from_secs(5), Duration::from_millis(300)];
/// For the tightest bound, so that the explorer falls idle soon.
const OPTIMUM_TIME: Duration = Duration::from_secs(10);

pub struct Worker {
    pub id: u64,
    /// How many replies are still to come.
    pub pending: usize,
    pub solving: Budget,
    /// The budgets of everything else, to be cancelled with the worker.
    others: Vec<Budget>,
    limits: Limits,
    problem: Problem,
    requests: Sender<Request>,
    events: Sender<Event>,
}

impl Worker {
    pub fn start(opened: &Opened, limits: Limits, events: &Sender<Event>) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        let (requests, inbox) = mpsc::channel();
        let (solving, serving) = (limits.budget(), Budget::new(None, limits.mebibytes));
        let (referee, budgets) = (opened.referee.clone(), [solving.clone(), serving.clone()]);
        event::spawn(events, move |events| {
            serve(referee, &budgets, &inbox, |reply| {
                events.send(Event::Work(id, Box::new(reply))).is_ok()
            })
        });
        Self {
            id,
            pending: 1,
            solving,
            others: vec![serving],
            limits,
            problem: opened.referee.problem.clone(),
            requests,
            events: events.clone(),
        }
    }

    pub fn ask(&mut self, request: Request) {
        self.pending += usize::from(self.requests.send(request).is_ok());
    }

    /// Runs a long job on a thread of its own, so that play goes on meanwhile.
    fn aside(&mut self, job: impl FnOnce(&Problem, &Budget) -> Reply + Send + 'static) {
        let (id, problem, budget) = (self.id, self.problem.clone(), self.limits.budget());
        self.others.push(budget.clone());
        self.pending += 1;
        event::spawn(&self.events, move |events| {
            drop(events.send(Event::Work(id, Box::new(job(&problem, &budget)))))
        });
    }

    pub fn check(&mut self, strategy: Arc<Transducer>) {
        self.aside(move |problem, budget| Reply::Checked(check::check(problem, &strategy, budget)));
    }

    pub fn explain(&mut self) {
        self.aside(|problem, budget| {
            Reply::Explained(
                Solution::of(problem, budget)
                    .and_then(|solution| explain::explain(&mut Machine::new(solution), budget)),
            )
        });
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
        self.others.iter().chain([&self.solving]).for_each(Budget::cancel);
    }
}

fn serve(
    referee: Arc<Referee>,
    [solving, serving]: &[Budget; 2],
    inbox: &Receiver<Request>,
    send: impl Fn(Reply) -> bool,
) {
    let mut solution = Solution::new(referee.clone(), solving);
    let winner =
        solution.as_mut().map_err(|stop| *stop).and_then(|solution| solution.winner(solving));
    let safe = solution.as_ref().ok().and_then(|solution| solution.safe_edges().cloned());
    let mut machine = solution
        .ok()
        .filter(|solution| winner.is_ok() || solution.is_searching())
        .map(Machine::new);
    send(Reply::Solved(Solved { winner, safe, has_machine: machine.is_some() }));
    for request in inbox {
        let budget = serving.share(1, ANSWER_TIME[usize::from(winner.is_err())]);
        if serving.check().is_err()
            || !send(answer(&referee, machine.as_mut(), request, &budget, serving))
        {
            return;
        }
    }
}

fn answer(
    referee: &Referee,
    mut machine: Option<&mut Machine>,
    request: Request,
    budget: &Budget,
    patient: &Budget,
) -> Reply {
    let winner = |machine: &mut Option<&mut Machine>, position: &Position| match machine {
        Some(machine) => {
            machine.solution.judge(position, budget).ok().map(|judgement| judgement.winner())
        }
        None => referee.ending(position).map(|ending| ending.winner()),
    };
    match request {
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
        Request::Game(id, position) => {
            let excerpt = machine.and_then(|machine| {
                Some(Excerpt::of_game(&machine.solution.solved_game(budget).ok()?, &position))
            });
            Reply::Game(id, excerpt)
        }
        Request::Strategy => Reply::Strategy(
            machine.map_or(Err(Stop::Cancelled), |machine| machine.solution.strategy(patient)),
        ),
        Request::Guide(guide) => {
            if let Some(machine) = machine {
                machine.guide = Some(*guide);
            }
            Reply::Nothing
        }
    }
}
