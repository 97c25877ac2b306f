//! The thread that solves the model, and then answers requests with the solution.

use std::sync::Arc;
use std::sync::mpsc::Receiver;

use super::{Evaluation, Reply, Request, Solved, TaskId, caveat};
use crate::model::{Budget, Player, SettingNames};
use crate::play::ranking::Prospect;
use crate::play::seek::{Opponent, seek};
use crate::play::testing::Program;
use crate::play::{Autoplayer, Choice, Dropout, EvePlayer, Gauges};
use crate::referee::{Position, Referee};
use crate::synth::{Ruling, Solution};
use crate::tui::Opened;
use crate::tui::limits::{ANSWER_TIME, ANSWER_TIME_WITHOUT_VERDICT, SEARCH_TIME};
use crate::tui::sender::EventSender;

/// Solves the model, and then answers requests until the worker is dropped.
pub fn run(
    opened: &Opened,
    solving: &Budget,
    serving: Budget,
    inbox: &Receiver<(TaskId, Request)>,
    replies: &EventSender<Reply>,
) {
    let (solved, autoplayer) = solve(opened, solving);
    // A verdict that follows from a bound leaves the search where it was.
    let start = opened.referee.start();
    let is_judged = autoplayer.as_ref().is_some_and(|it| it.solution().recall(&start).is_some());
    let time = if is_judged { ANSWER_TIME } else { ANSWER_TIME_WITHOUT_VERDICT };
    replies.send(Reply::Solved(solved));
    replies.send(Reply::Done(TaskId::SOLVE));
    let mut solver = Solver {
        referee: &opened.referee,
        names: &opened.request.options.names,
        autoplayer,
        program: opened.request.program.clone().map(Program::new),
        serving,
    };
    for (task, request) in inbox {
        if solver.serving.check().is_err() {
            return;
        }
        let budget = solver.serving.share(1, time);
        if let Some(reply) = solver.answer(task, request, &budget) {
            replies.send(reply);
        }
        replies.send(Reply::Done(task));
    }
}

fn solve(opened: &Opened, budget: &Budget) -> (Solved, Option<Autoplayer>) {
    let mut solution = match Solution::new(opened.referee.clone(), budget) {
        Ok(solution) => solution,
        Err(stop) => return (Solved { winner: Err(stop), safe: None, has_machine: false }, None),
    };
    let winner = Ruling::by_search(&mut solution, Solution::quick_winner, budget).winner;
    // A search that did not settle the start may still settle later positions.
    let has_machine = winner.is_ok() || solution.is_searching();
    let solved = Solved { winner, safe: solution.safe_edges().cloned(), has_machine };
    if !has_machine {
        return (solved, None);
    }
    let mut autoplayer = Autoplayer::new(solution);
    autoplayer.tested = opened.against.clone();
    // The job for the tightest bound brings the fallback.
    autoplayer.set_fallback(None);
    (solved, Some(autoplayer))
}

struct Solver<'a> {
    referee: &'a Arc<Referee>,
    names: &'a SettingNames,
    /// `None` if the solve stopped too early.
    autoplayer: Option<Autoplayer>,
    /// It plays Eve in place of the autoplayer.
    program: Option<Program>,
    serving: Budget,
}

impl Solver<'_> {
    fn answer(&mut self, task: TaskId, request: Request, budget: &Budget) -> Option<Reply> {
        match request {
            Request::Evaluate(nodes) => {
                let evaluations =
                    nodes.iter().map(|(id, position)| (*id, self.evaluate(position, budget)));
                Some(Reply::Evaluated(evaluations.collect()))
            }
            Request::EvaluateMoves(id, position) => {
                let referee = self.referee;
                let prospect = |label| {
                    let next = referee.after(&position, label);
                    let dropout = Dropout::of(referee, &position, label, &next);
                    Prospect { dropout, ..self.prospect(&next, budget) }
                };
                let prospects = referee.moves(&position).into_iter().map(prospect);
                Some(Reply::MovesEvaluated(id, prospects.collect()))
            }
            Request::Move(line, EvePlayer::StrategyOrMachine)
                if line.end().turn == Player::Eve
                    && let Some(program) = &mut self.program =>
            {
                Some(match program.answer_at(&line) {
                    Ok(label) => Reply::Moved(
                        task,
                        Some(Choice { label, reason: "the program says so".to_owned() }),
                    ),
                    Err(mishap) => Reply::Mishap(task, mishap),
                })
            }
            Request::Move(line, eve) => {
                let choose = |it: &mut Autoplayer| it.choose_anyway(&line, eve, budget);
                Some(Reply::Moved(task, self.autoplayer.as_mut().and_then(choose)))
            }
            Request::Advise(id, line) => {
                Some(Reply::Advised(id, self.autoplayer.as_mut()?.advise(&line, budget)))
            }
            Request::FindCaveat => {
                let solution = self.autoplayer.as_mut()?.solution_mut();
                let budget = self.serving.share(1, SEARCH_TIME);
                caveat::find(solution, self.names, &budget).map(Reply::Caveat)
            }
            Request::SetFallback(fallback) => {
                self.autoplayer.as_mut()?.set_fallback(Some(*fallback));
                None
            }
            Request::SetScript(script) => {
                self.autoplayer.as_mut()?.script = script;
                None
            }
            Request::SetStrategy(strategy) => {
                self.autoplayer.as_mut()?.tested = strategy;
                None
            }
            Request::Seek { destination, user, budget } => {
                let opponent = user
                    .zip(self.autoplayer.as_mut())
                    .map(|(user, autoplayer)| Opponent { side: user.opponent(), autoplayer });
                let budget = budget.share(1, SEARCH_TIME);
                Some(Reply::SeekResult(
                    task,
                    seek(self.referee, &destination.states, opponent, &budget),
                ))
            }
            Request::ForView(work) => {
                let solution = self.autoplayer.as_mut().map(Autoplayer::solution_mut);
                Some(Reply::ForView(work(solution, &self.serving)))
            }
        }
    }

    fn prospect(&mut self, next: &Position, budget: &Budget) -> Prospect {
        match &mut self.autoplayer {
            Some(autoplayer) => Prospect::without_search(autoplayer.solution_mut(), next, budget),
            None => Prospect::by_rules(self.referee, next),
        }
    }

    fn evaluate(&mut self, position: &Position, budget: &Budget) -> Evaluation {
        let Some(solution) = self.autoplayer.as_mut().map(Autoplayer::solution_mut) else {
            let winner = self.referee.ending(position).map(|ending| ending.winner());
            let gauges = Gauges::read(self.referee, position, &[]);
            return Evaluation { winner, gauges, needs: Vec::new() };
        };
        let winner = solution.winner_at(position, budget).ok();
        let needs = solution.needs(position);
        Evaluation { winner, gauges: Gauges::solved(solution, position, &needs), needs }
    }
}
