//! Decides every move that no person makes: in the explorer, in `run` and in the library.

use std::sync::Arc;

use super::limits::FALLBACK_TIME;
use super::machine::Backoff;
use super::{Choice, Gauges, Line, Machine, following};
use crate::model::{Budget, Folded, Player, Problem, Stop, Transducer};
use crate::referee::Position;
use crate::synth::{Optimum, Solution, optimize};

/// Moves for either side: by a given strategy or script if there is one, and else by the machine.
pub struct Autoplayer {
    machine: Machine,
    /// A strategy under test, which plays Eve.
    pub tested: Option<Arc<Transducer>>,
    /// The inputs that beat every Eve. Adam says them for as long as the play has kept to them.
    pub script: Option<Folded<String>>,
    /// Whether the autoplayer is still to look for a fallback, once a losing Eve has to move.
    seeks_fallback: bool,
}

/// Who is asked for a move of Eve's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EvePlayer {
    /// The strategy under test if there is one, or else the machine.
    StrategyOrMachine,
    Machine,
}

impl Autoplayer {
    pub fn new(solution: Solution) -> Self {
        Self { machine: Machine::new(solution), tested: None, script: None, seeks_fallback: true }
    }

    pub fn solution(&self) -> &Solution {
        &self.machine.solution
    }

    pub fn solution_mut(&mut self) -> &mut Solution {
        &mut self.machine.solution
    }

    /// Sets the result of [`fallback_for`], and stops the autoplayer from looking itself. A caller that
    /// looks on another thread sets `None` first, so that no move waits for the search.
    pub fn set_fallback(&mut self, fallback: Option<Solution>) {
        (self.machine.fallback, self.seeks_fallback) = (fallback, false);
    }

    pub(super) fn fallback(&self) -> Option<&Solution> {
        self.machine.fallback.as_ref()
    }

    /// Runs `work` with another play's `backoff` in place of the machine's own, and updates it.
    pub fn with_backoff<T>(
        &mut self,
        backoff: &mut Backoff,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        std::mem::swap(&mut self.machine.backoff, backoff);
        let result = work(self);
        std::mem::swap(&mut self.machine.backoff, backoff);
        result
    }

    /// Does the solving that later judgements could trigger, so that the machine's moves are fixed.
    pub(super) fn settle(&mut self, budget: &Budget) -> Result<(), Stop> {
        if let Some(fallback) = &mut self.machine.fallback {
            fallback.settle_advice(budget)?;
        }
        self.machine.solution.settle_advice(budget)
    }

    /// The gauges of `position`, with what Eve needs there.
    pub fn gauges(&self, position: &Position) -> Gauges {
        Gauges::solved(self.solution(), position, &self.solution().needs(position))
    }

    /// The move at the end of `line`, with its reason. `None` if its player has no legal one.
    pub fn choose(
        &mut self,
        line: &Line,
        eve: EvePlayer,
        budget: &Budget,
    ) -> Result<Option<Choice>, Stop> {
        match (line.end().turn, eve, &self.tested) {
            (Player::Eve, EvePlayer::StrategyOrMachine, Some(strategy)) => {
                return Ok(following::answer(strategy, line));
            }
            (Player::Eve, ..) => self.seek_fallback(budget)?,
            (Player::Adam, ..) => {
                if let Some(scripted) = self.scripted_input(line) {
                    return Ok(Some(scripted));
                }
            }
        }
        self.machine.choose(line.labels(), line.end(), budget)
    }

    /// Like [`Autoplayer::choose`], but if the search stops, it takes the move that holds out best.
    pub fn choose_anyway(
        &mut self,
        line: &Line,
        eve: EvePlayer,
        budget: &Budget,
    ) -> Option<Choice> {
        match self.choose(line, eve, budget) {
            Ok(choice) => choice,
            Err(_) => self.machine.resist(line.end(), budget),
        }
    }

    /// The machine's own move at the end of `line`, even if a strategy or script is set. `None` if
    /// the search stops.
    pub fn advise(&mut self, line: &Line, budget: &Budget) -> Option<Choice> {
        self.machine.choose(line.labels(), line.end(), budget).ok()?
    }

    /// How many inputs Adam has said in `line`, if they are the start of the script.
    pub(super) fn place_in_script(&self, line: &Line) -> Option<usize> {
        let (mut script, mut said) = (self.script.as_ref()?.items(), 0);
        for input in line.word(Player::Adam) {
            if *script.next()? != input {
                return None;
            }
            said += 1;
        }
        Some(said)
    }

    fn scripted_input(&self, line: &Line) -> Option<Choice> {
        let next = self.script.as_ref()?.items().nth(self.place_in_script(line)?)?;
        let label = line.referee.find_move(line.end(), next)?;
        Some(Choice { label, reason: "it is next in the input that beats every Eve".to_owned() })
    }

    fn seek_fallback(&mut self, budget: &Budget) -> Result<(), Stop> {
        if !self.seeks_fallback {
            return Ok(());
        }
        self.seeks_fallback = false;
        let referee = self.solution().referee.clone();
        if self.solution_mut().winner(budget)? == Player::Adam
            && let Some(quantity) = referee.problem.goal.objective.quantity()
        {
            // Half the time stays for the move, and half of the rest for solving the fallback.
            let budget = budget.share(2, FALLBACK_TIME);
            let optimum = optimize(&referee.problem, quantity, &budget.share(2, FALLBACK_TIME));
            self.set_fallback(fallback_for(&referee.problem, &optimum, &budget));
        }
        Ok(())
    }
}

/// The fallback of a losing Eve: the solution for the tightest bound that she is known to keep.
pub fn fallback_for(problem: &Problem, optimum: &Optimum, budget: &Budget) -> Option<Solution> {
    Solution::won(&problem.with_objective(optimum.kept()?.clone()), budget).ok()?
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::{self, Options, gallery};
    use crate::play::Session;

    fn lookahead(objective: &str) -> Session {
        let options = Options { objective: Some(objective.to_owned()), ..Options::default() };
        let (source, budget) = (gallery::find("lookahead").unwrap(), Budget::default());
        let problem = format::load(&source, &options, &budget).unwrap().problem;
        Session::new(Solution::of(&problem, &budget).unwrap())
    }

    fn next(session: &mut Session, eve: EvePlayer) -> (String, String) {
        let line = session.history.line_to(session.history.cursor());
        let choice = session.autoplayer.choose(&line, eve, &Budget::default()).unwrap().unwrap();
        (line.referee.move_name(line.end(), choice.label).into_owned(), choice.reason)
    }

    #[test]
    fn adam_follows_a_script_only_while_the_play_keeps_to_it() {
        for (first, is_scripted) in [("a", true), ("b", false)] {
            let mut session = lookahead("value > 6");
            session.autoplayer.script = Some(Folded::from_items(&[first, "a"].map(str::to_owned)));
            session.play("a").unwrap();
            session.play("d").unwrap();
            // Left to himself, he wins at once with `b`.
            let expected = if is_scripted { "a" } else { "b" };
            assert_eq!(next(&mut session, EvePlayer::StrategyOrMachine).0, expected);
        }
    }

    #[test]
    fn a_strategy_under_test_answers_unless_the_machine_is_asked() {
        let mut session = lookahead("value > 6");
        let source = gallery::find("always-d").unwrap();
        let model = session.history.referee.model().clone();
        let strategy =
            format::read_strategy(&source, &model, &Options::default(), &Budget::default());
        session.autoplayer.tested = Some(Arc::new(strategy.unwrap()));
        session.play("a").unwrap();
        assert_eq!(
            next(&mut session, EvePlayer::StrategyOrMachine).1,
            "the strategy under test says so"
        );
        let reason = next(&mut session, EvePlayer::Machine).1;
        assert_eq!(reason, "no move wins, so she plays for value >= 6");
    }
}
