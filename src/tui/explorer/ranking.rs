//! Ranks the moves at the cursor, on a thread that nothing else waits for.

use std::sync::PoisonError;

use super::Explorer;
use super::state::RankingJob;
use crate::play::NodeId;
use crate::play::ranking::{Criterion, Prospect, best_moves};
use crate::tui::limits::SEARCH_TIME;
use crate::tui::worker::{Reply, TaskId};

impl Explorer {
    /// What is known of the legal moves at the cursor. Empty until the solver has said who wins.
    pub fn prospects(&self) -> &[Prospect] {
        match self.findings.move_prospects.get(&self.history.current()) {
            Some(known) => &known.prospects,
            None => &[],
        }
    }

    /// Whether figures of the moves at the cursor are still to come.
    pub fn is_ranking(&self) -> bool {
        self.ranking.is_some()
    }

    /// The best moves of a side that has lost, once all figures are in.
    pub fn best_moves(&self) -> Option<(Criterion, Vec<usize>)> {
        let known = self.findings.move_prospects.get(&self.history.current())?;
        if !known.is_ranked {
            return None;
        }
        best_moves(self.history.position().turn, &known.prospects)
    }

    /// Chooses the next of the best moves, or else the next that wins.
    pub fn choose_best_move(&mut self) {
        let (turn, prospects) = (Some(self.history.position().turn), self.prospects());
        let best = match self.best_moves() {
            Some((_, best)) => best,
            None => (0..prospects.len()).filter(|&index| prospects[index].winner == turn).collect(),
        };
        match best.iter().find(|&&index| index > self.move_cursor.selected).or(best.first()) {
            Some(&index) => self.move_cursor.selected = index,
            None if self.is_ranking() => self.notify("The moves are still being ranked."),
            None => self.notify("No move is known to be the best here."),
        }
    }

    /// Cancels the ranking of a position that was left, and starts that of the present one.
    pub(super) fn update_ranking(&mut self) {
        let node = self.history.current();
        if let Some(left) = self.ranking.take_if(|job| job.node != node) {
            self.worker.cancel_job(left.task);
        }
        // Ranking would slow down a move that the machine is about to make.
        if self.ranking.is_some() || !self.findings.has_machine || self.is_autoplaying() {
            return;
        }
        let Some(known) = self.findings.move_prospects.get(&node) else { return };
        if known.is_ranked || known.prospects.is_empty() {
            return;
        }
        let (mut prospects, position) = (known.prospects.clone(), self.history.position().clone());
        let ranker = self.ranker.clone();
        let task = self.worker.start_background_job(move |task| {
            // A cancelled job may still hold the lock for a moment.
            let mut ranker = ranker.lock().unwrap_or_else(PoisonError::into_inner);
            let budget = task.budget.share(1, SEARCH_TIME);
            ranker.rank(&position, &mut prospects, &budget, |index, prospect| {
                task.replies.send(Reply::Ranked(task.id, index, Box::new(prospect.clone())));
            });
        });
        self.ranking = Some(RankingJob { task, node });
    }

    pub(super) fn receive_rank(&mut self, task: TaskId, index: usize, prospect: Prospect) {
        if let Some(node) = self.node_ranked_by(task) {
            self.findings.move_prospects.entry(node).or_default().prospects[index] = prospect;
        }
    }

    /// Notes that `task` is done, if it is the ranking.
    pub(super) fn end_ranking(&mut self, task: TaskId) {
        if let Some(node) = self.node_ranked_by(task) {
            self.findings.move_prospects.entry(node).or_default().is_ranked = true;
            self.ranking = None;
        }
    }

    /// `None` for a job that was cancelled, whose searches may have been cut short.
    fn node_ranked_by(&self, task: TaskId) -> Option<NodeId> {
        self.ranking.filter(|job| job.task == task).map(|job| job.node)
    }
}
