//! Finds the competitive ratio in the background: Eve's, or that of the strategy under test.

use std::time::Instant;

use super::Explorer;
use super::state::RunningJob;
use crate::check;
use crate::explain::forcing_lap;
use crate::model::{Budget, Folded, Lasso, Objective, Problem, Quantity, Transducer};
use crate::synth::{Optimum, optimize_against, optimize_with_loop};
use crate::tui::worker::{Competitive, Reply, TaskId};

/// How often the trace repeats Adam's loop: enough to see the gauges repeat.
const LAPS_SHOWN: u8 = 3;

impl Explorer {
    /// Starts the search, unless it is running or the model has no ratio.
    pub fn seek_competitive(&mut self) {
        if self.competitive.is_some() {
            return;
        }
        let problem = match self.opened.referee.problem.bounding(Quantity::Competitive) {
            Ok(problem) => problem,
            Err(error) => return self.notify(format!("There is no competitive ratio: {error}.")),
        };
        let strategy = self.opened.against.clone();
        let job = self.worker.start_job(move |task| {
            let found = match &strategy {
                Some(strategy) => of_strategy(&problem, strategy, &task.budget),
                None => of_eve(&problem, &task.budget),
            };
            task.replies.send(Reply::Competitive(task.id, Box::new(found)));
        });
        self.competitive = Some(RunningJob { job, started: Instant::now() });
    }

    pub fn cancel_competitive(&mut self) {
        if let Some(running) = self.competitive.take() {
            self.worker.cancel_job(running.job);
            self.notify("The search for the competitive ratio was cancelled.");
        }
    }

    /// Takes the result of `job` in. If it is a ratio, returns the objective to open the model with.
    pub fn receive_competitive(&mut self, job: TaskId, found: &Competitive) -> Option<String> {
        self.competitive.take_if(|running| running.job == job)?;
        match &found.optimum {
            Optimum::Exact(kept) => return Some(as_typed(kept)),
            Optimum::Unbounded | Optimum::NoBound | Optimum::Open { .. } => {}
        }
        self.show_competitive(found);
        None
    }

    /// Says what was found, and puts Adam's loop in the trace.
    pub fn show_competitive(&mut self, Competitive { optimum, forcing }: &Competitive) {
        let whose = if self.opened.against.is_some() { "The strategy's" } else { "The" };
        self.notice = Some(match optimum {
            Optimum::Exact(kept) => format!(
                "{whose} competitive ratio is {}, with the constant {}. That is now the objective.",
                kept.room().unwrap_or_default(),
                kept.additive_part()
            ),
            Optimum::Unbounded => "Every ratio works, since Eve need never be judged.".to_owned(),
            Optimum::NoBound => format!("{whose} ratio is unbounded, whatever the constant."),
            Optimum::Open { stop, .. } => format!(
                "{whose} competitive ratio is not known, because {}: {}.",
                self.with_remedy(*stop),
                optimum.describe()
            ),
        });
        let Some(Lasso { prefix, cycle }) = forcing else { return };
        if self.has_long_unsaved_play() {
            return self.notify("Save your play, and C shows Adam's loop.");
        }
        let per_round = self.history.moves_per_round();
        let (first, last) =
            (prefix.len() / per_round + 1, (prefix.len() + cycle.len()) / per_round);
        let rounds = if first == last {
            format!("round {first}")
        } else {
            format!("rounds {first} to {last}")
        };
        self.notify(format!("Adam forces it by repeating {rounds}; → steps through."));
        let mut moves = Folded::plain(prefix);
        moves.push(cycle, LAPS_SHOWN.into());
        self.load_from_start(moves);
    }
}

/// The parentheses say that a fraction is meant as the constant.
fn as_typed(kept: &Objective) -> String {
    format!("ratio <= ({}) + {}", kept.room().unwrap_or_default(), kept.additive_part())
}

fn of_eve(problem: &Problem, budget: &Budget) -> Competitive {
    let (optimum, lasso) = optimize_with_loop(problem, Quantity::Competitive, budget);
    let lap = lasso.and_then(|lasso| forcing_lap(problem, &lasso, budget).found());
    Competitive { optimum, forcing: lap.map(|lap| lap.moves) }
}

fn of_strategy(problem: &Problem, strategy: &Transducer, budget: &Budget) -> Competitive {
    let rating = optimize_against(problem, strategy, Quantity::Competitive, budget);
    let moves = |round: &check::Round| round.moves(&problem.model).cloned().collect::<Vec<_>>();
    let forcing = rating.lasso.map(|worst| worst.lasso.flat_map(moves));
    Competitive { optimum: rating.optimum, forcing }
}
