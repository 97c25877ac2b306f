//! Sends the worker requests for what the screen lacks, and applies its replies.

use std::sync::Arc;
use std::time::Instant;

use super::state::{MoveProspects, StrategyCheck};
use super::{Autoplay, Explorer, OnDemand, UserRole, Verdict};
use crate::check::{self, Counterexample};
use crate::model::{Player, Quantity, Stop};
use crate::play::{NodeId, fallback_for};
use crate::referee::Position;
use crate::synth::{Optimum, open_question, optimize};
use crate::tui::limits::SEARCH_TIME;
use crate::tui::worker::{Competitive, Reply, Request, Solved, ViewMessage};

/// The size of one batch of positions to evaluate, in the units of `Position::effort`:
/// about 2 ms, so that a request for the current position does not wait long.
const EVALUATION_BATCH: usize = 2_000;
/// The positions this far before the cursor can be on the screen, so they are judged first.
const POSITIONS_IN_SIGHT: usize = 200;

/// What a reply leaves for the application to do.
pub enum FollowUp {
    SendToView(ViewMessage),
    /// Open the model again with this objective, and then show what was found.
    SetObjective(String, Box<Competitive>),
}

impl Explorer {
    /// Applies a reply to the explorer's state.
    pub fn receive(&mut self, reply: Reply, now: Instant) -> Option<FollowUp> {
        let findings = &mut self.findings;
        match reply {
            Reply::Solved(solved) => self.receive_verdict(solved),
            Reply::Caveat(caveat) => findings.caveat = Some(caveat),
            Reply::Checked(outcome) => self.receive_check(outcome),
            Reply::Optimum(optimum, fallback) => {
                findings.awaits_fallback = false;
                self.receive_optimum(optimum);
                if let Some(fallback) = fallback {
                    self.worker.ask(Request::SetFallback(fallback));
                }
            }
            Reply::Rated(optimum) => findings.rating = Some(optimum),
            Reply::Competitive(job, found) => {
                return Some(FollowUp::SetObjective(self.receive_competitive(job, &found)?, found));
            }
            Reply::Evaluated(evaluations) => {
                findings.is_evaluating = false;
                for (id, evaluation) in evaluations {
                    self.history.set_winner(id, evaluation.winner);
                    findings.evaluations.insert(id, evaluation);
                }
            }
            Reply::MovesEvaluated(id, prospects) => {
                findings.move_prospects.insert(id, MoveProspects { prospects, is_ranked: false });
            }
            Reply::Ranked(task, index, prospect) => self.receive_rank(task, index, *prospect),
            Reply::Moved(task, choice) => self.receive_move(task, choice, now),
            Reply::Mishap(task, mishap) => {
                if self.awaited_move.take_if(|awaited| awaited.task == task).is_some() {
                    self.notify(format!("Eve has no move: {mishap}."));
                    self.autoplay = Autoplay::Paused;
                }
            }
            Reply::Advised(id, choice) => {
                _ = findings.advice.insert(id, OnDemand::Answered(Ok(choice)))
            }
            Reply::SeekResult(task, result) => self.receive_goto_result(task, result),
            Reply::Replayed(job, batch) => self.receive_batch(job, batch),
            Reply::ForView(boxed) => return Some(FollowUp::SendToView(boxed)),
            Reply::Done(task) => {
                self.end_ranking(task);
                self.worker.end_task(task);
            }
        }
        None
    }

    fn set_verdict(&mut self, verdict: Verdict) {
        self.verdict = verdict;
        if verdict == Verdict::Won(Player::Eve) {
            self.worker.ask(Request::FindCaveat);
        }
    }

    fn receive_verdict(&mut self, Solved { winner, safe, has_machine }: Solved) {
        (self.findings.safe, self.findings.has_machine) = (safe, has_machine);
        self.set_verdict(winner.map_or_else(Verdict::Unknown, Verdict::Won));
        let problem = &self.opened.referee.problem.clone();
        if has_machine && let Some(quantity) = problem.goal.objective.quantity() {
            self.seek_optimum(quantity, winner != Ok(Player::Eve));
        }
        if let Err(stop) = winner {
            let (stop, theory) =
                (self.with_remedy(stop), open_question(problem).unwrap_or_default());
            self.notify(format!("There is no verdict, because {stop}. R solves again. {theory}"));
        }
        if !has_machine {
            self.role = UserRole::Both;
        } else if self.role == UserRole::Undecided {
            self.role = winner.map_or(UserRole::Both, |winner| UserRole::Side(winner.opponent()));
        }
    }

    fn receive_optimum(&mut self, optimum: Optimum) {
        if let Verdict::Unknown(_) = self.verdict
            && let Some(winner) = optimum.winner_of(&self.opened.referee.problem.goal.objective)
        {
            self.set_verdict(Verdict::Won(winner));
            self.notice = Some(format!("The verdict follows from bounds: {}.", optimum.describe()));
        }
        self.findings.optimum = Some(optimum);
    }

    fn seek_optimum(&mut self, quantity: Quantity, wants_fallback: bool) {
        self.findings.awaits_fallback = wants_fallback;
        let problem = self.opened.referee.problem.clone();
        self.worker.start_job(move |task| {
            // Half the time stays for solving the fallback.
            let optimum = optimize(&problem, quantity, &task.budget.share(2, SEARCH_TIME));
            let mut fallback = None;
            if wants_fallback {
                fallback = fallback_for(&problem, &optimum, &task.budget.share(1, SEARCH_TIME));
            }
            task.replies.send(Reply::Optimum(optimum, fallback.map(Box::new)));
        });
    }

    fn receive_check(&mut self, outcome: Result<Option<Counterexample>, Stop>) {
        match outcome {
            Ok(Some(counterexample)) => {
                let reason = counterexample.reason(&self.opened.referee.problem.goal.objective);
                let moves = check::moves(&counterexample.rounds, self.model());
                let story = format!("It fails in the play `{}`. {reason}", check::spelled(&moves));
                self.findings.strategy_check = Some(StrategyCheck { holds: false, story });
                self.notify(reason);
                self.load(moves);
            }
            Ok(None) => {
                let story = match self.model().kind.is_contract() {
                    true => "It keeps the contract on every input that is allowed.",
                    false => "It meets the objective on every input of the domain.",
                }
                .to_owned();
                self.findings.strategy_check = Some(StrategyCheck { holds: true, story });
                // A play that is there already has its own notice, and little room for more.
                if self.incoming.is_none() && self.history.line().len() == 1 {
                    self.notify(
                        "The strategy holds, so there is no counterexample. You can play against it.",
                    );
                }
            }
            Err(stop) => {
                let stop = self.with_remedy(stop);
                self.notify(format!("The strategy was not checked, because {stop}."));
            }
        }
    }

    /// Makes the move that is due, and asks for whatever the screen lacks.
    pub fn advance(&mut self, now: Instant) {
        self.start_goto_search();
        self.run_autoplay(now);
        if self.incoming.is_none() && self.verdict != Verdict::Solving {
            self.ask_for_evaluations();
            self.ask_for_prospects();
            self.ask_for_advice();
        }
        self.update_ranking();
    }

    /// Positions are evaluated a few at a time, so that the solver is soon free for other requests.
    fn ask_for_evaluations(&mut self) {
        if self.findings.is_evaluating {
            return;
        }
        let batch = self.next_to_evaluate();
        if !batch.is_empty() {
            self.findings.is_evaluating = true;
            self.worker.ask(Request::Evaluate(batch));
        }
    }

    /// The next positions to judge, oldest first.
    fn next_to_evaluate(&mut self) -> Vec<(NodeId, Arc<Position>)> {
        let may_search = self.opened.referee.has_rivals() || self.model().observations().is_some();
        let (history, findings) = (&self.history, &mut self.findings);
        let is_evaluated = |id: &NodeId| findings.evaluations.contains_key(id);
        findings.nodes_evaluated +=
            history.nodes_from(findings.nodes_evaluated).take_while(is_evaluated).count();
        let behind = history.line()[..=history.cursor()].iter().copied().rev();
        let wanted =
            behind.take(POSITIONS_IN_SIGHT).chain(history.nodes_from(findings.nodes_evaluated));
        let (mut batch, mut effort) = (Vec::new(), 0);
        for id in wanted.filter(|id| !is_evaluated(id)) {
            if effort > EVALUATION_BATCH {
                break;
            }
            let position = history.node(id).position.clone();
            effort += if may_search { position.effort() } else { position.move_effort() };
            batch.push((id, position));
        }
        batch.sort_by_key(|&(id, _)| id);
        batch.dedup_by_key(|&mut (id, _)| id);
        batch
    }

    fn ask_for_prospects(&mut self) {
        let id = self.history.current();
        if !self.findings.move_prospects.contains_key(&id) && !self.history.has_ended() {
            self.findings.move_prospects.insert(id, MoveProspects::default());
            self.worker.ask(Request::EvaluateMoves(id, self.history.position().clone()));
        }
    }

    /// Asks what the machine would have played in place of the first blunder.
    fn ask_for_advice(&mut self) {
        let Some(depth) = self.first_blunder() else { return };
        let before = self.history.line()[depth - 1];
        if self.findings.advice.entry(before).or_default().begin() {
            self.worker.ask(Request::Advise(before, self.history.line_to(depth - 1)));
        }
    }
}
