//! The drawing thread's handle to the worker: it starts tasks, counts them and cancels them.

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Reply, Request, TaskId, solver};
use crate::model::Budget;
use crate::tui::sender::EventSender;
use crate::tui::{Limits, Opened};

/// The threads of one open model. Dropping it cancels all their tasks.
pub struct Worker {
    /// The budget of the solve. Cancelling it leaves the verdict unknown.
    pub solving: Budget,
    /// The budget of the requests. It has no deadline: each request sets its own.
    serving: Budget,
    /// The tasks that are not done yet, with the budgets that stop them.
    tasks: FxHashMap<TaskId, Budget>,
    /// The tasks that no frame waits for.
    background: FxHashSet<TaskId>,
    last_task: TaskId,
    limits: Limits,
    requests: Sender<(TaskId, Request)>,
    replies: EventSender<Reply>,
}

/// What a job can use on its thread.
pub struct Task {
    pub id: TaskId,
    /// The user's limits, counted from the job's start.
    pub budget: Budget,
    pub replies: EventSender<Reply>,
}

impl Worker {
    /// Starts to solve `opened`.
    pub fn start(opened: Arc<Opened>, limits: Limits, replies: EventSender<Reply>) -> Self {
        let (requests, inbox) = mpsc::channel();
        let (solving, serving) = (limits.budget(), Budget::new(None, limits.mebibytes));
        let (for_solve, for_requests) = (solving.clone(), serving.clone());
        replies
            .spawn(move |replies| solver::run(&opened, &for_solve, for_requests, &inbox, replies));
        let tasks = FxHashMap::from_iter([(TaskId::SOLVE, solving.clone())]);
        let (background, last_task) = (FxHashSet::default(), TaskId::SOLVE);
        Self { solving, serving, tasks, background, last_task, limits, requests, replies }
    }

    /// Whether a reply is still to come, other than a quiet job's.
    pub fn is_busy(&self) -> bool {
        self.tasks.len() > self.background.len()
    }

    fn begin_task(&mut self, budget: Budget) -> TaskId {
        self.last_task.0 += 1;
        self.tasks.insert(self.last_task, budget);
        self.last_task
    }

    /// Notes a [`Reply::Done`].
    pub fn end_task(&mut self, task: TaskId) {
        self.tasks.remove(&task);
        self.background.remove(&task);
    }

    /// Queues `request` for the solver's thread.
    pub fn ask(&mut self, request: Request) -> TaskId {
        self.queue(self.serving.clone(), request)
    }

    /// Like [`Worker::ask`], for a request that has the user's limits and can be cancelled alone.
    pub fn ask_with_budget(&mut self, request: impl FnOnce(Budget) -> Request) -> TaskId {
        let budget = self.limits.budget();
        self.queue(budget.clone(), request(budget))
    }

    fn queue(&mut self, budget: Budget, request: Request) -> TaskId {
        let task = self.begin_task(budget);
        if self.requests.send((task, request)).is_err() {
            self.end_task(task);
        }
        task
    }

    /// Runs `job` on a thread of its own, so that play goes on meanwhile.
    pub fn start_job(&mut self, job: impl FnOnce(&Task) + Send + 'static) -> TaskId {
        self.spawn(self.limits.budget(), job)
    }

    /// Like [`Worker::start_job`], for a job that sets its own time and that no frame waits for.
    pub fn start_background_job(&mut self, job: impl FnOnce(&Task) + Send + 'static) -> TaskId {
        let id = self.spawn(Budget::new(None, self.limits.mebibytes), job);
        self.background.insert(id);
        id
    }

    fn spawn(&mut self, budget: Budget, job: impl FnOnce(&Task) + Send + 'static) -> TaskId {
        let id = self.begin_task(budget.clone());
        self.replies.spawn(move |replies| {
            job(&Task { id, budget, replies: replies.clone() });
            replies.send(Reply::Done(id));
        });
        id
    }

    /// What a job last said it was doing.
    pub fn progress_of(&self, job: TaskId) -> String {
        self.tasks.get(&job).map(Budget::progress).unwrap_or_default()
    }

    /// Cancels the budget of a job. Replies that are on their way still arrive.
    pub fn cancel_job(&self, job: TaskId) {
        if let Some(budget) = self.tasks.get(&job) {
            budget.cancel();
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.tasks.values().for_each(Budget::cancel);
    }
}
