//! A solved problem and its play.

use num_rational::BigRational;

use super::{Error, Gauges, IgnoredInput, Options, Policy, Verdict};
use crate::check::rational;
use crate::format::export;
use crate::model::{self, Player};
use crate::play::Session;
use crate::synth::{Ruling, Solution, described_file, ignored_input};

/// A solved problem, and one play of it. Either side can be moved by hand or by the machine.
pub struct Game {
    session: Session,
    verdict: Verdict,
    ruling: Ruling,
    options: Options,
}

impl Game {
    pub(super) fn solve(problem: &model::Problem, options: &Options) -> Result<Self, Error> {
        let budget = options.budget();
        let mut solution = Solution::of(problem, &budget)?;
        let ruling = Ruling::by_all_means(&mut solution, Solution::winner, &budget);
        let verdict = Verdict::won_by(ruling.winner?);
        Ok(Self { session: Session::new(solution), verdict, ruling, options: options.clone() })
    }

    /// The verdict on the problem. Moves do not change it.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// If the problem is realizable and has rules: a shortest input on which nothing is asked of Eve,
    /// because no outputs serve it. There is none in a contract, or with `domain = "partial"`.
    ///
    /// ```
    /// use wsynt::{Options, Problem};
    ///
    /// let text = "inputs = ['job']\noutputs = ['wait']\nvariables = { queue = '0..1' }
    ///     rules = [{ input = 'job', output = 'wait', when = 'queue < 1', then = 'queue += 1' }]";
    /// let ignored = Problem::parse(text, &Options::default())?.solve()?.ignored_input()?;
    /// assert!(ignored.expect("the queue overflows").input().eq(["job", "job"]));
    /// # Ok::<(), wsynt::Error>(())
    /// ```
    pub fn ignored_input(&self) -> Result<Option<IgnoredInput>, Error> {
        if self.verdict == Verdict::Unrealizable {
            return Ok(None);
        }
        let solution = self.session.autoplayer.solution();
        let found = ignored_input(solution, &self.options.budget())?;
        Ok(found.map(|ignored| IgnoredInput::new(&ignored, solution.referee.model())))
    }

    /// Eve's strategy as the text of a TOML file, if the problem is realizable.
    pub fn strategy(&mut self) -> Result<Option<String>, Error> {
        let solution = self.session.autoplayer.solution_mut();
        let strategy = self.ruling.strategy(solution, &self.options.budget())?;
        let referee = &self.session.history.referee;
        Ok(strategy
            .map(|strategy| described_file(&strategy, referee, export::FileType::Toml, false)))
    }

    /// Eve's strategy as a few rules, if the problem is realizable. It fails with
    /// [`Error::Unknown`] if the search stops, or finds no policy that a file can hold.
    ///
    /// ```
    /// use wsynt::{Options, Problem};
    ///
    /// let problem = Problem::load("@lookahead", &Options::default().objective("value >= 6"))?;
    /// let policy = problem.solve()?.policy()?.expect("it is realizable");
    /// assert_eq!(policy.rule_count(), 1);
    /// assert_eq!(problem.check(&policy.to_toml())?, None);
    /// # Ok::<(), wsynt::Error>(())
    /// ```
    pub fn policy(&mut self) -> Result<Option<Policy>, Error> {
        let solution = self.session.autoplayer.solution_mut();
        Policy::learn(solution, &self.ruling, &self.options.budget()).map_err(Error::of_policy)
    }

    /// Whose turn it is.
    pub fn turn(&self) -> Player {
        self.session.history.position().turn
    }

    /// The names of the legal moves: in a contract, Adam has only those that it allows. There
    /// are none once the play has ended.
    pub fn moves(&self) -> Vec<String> {
        if self.winner().is_some() { Vec::new() } else { self.session.moves() }
    }

    /// Makes the move with this name.
    pub fn play(&mut self, name: &str) -> Result<(), Error> {
        self.session.play(name).map_err(Error::of_move)
    }

    /// Lets the machine move, and returns the name of its move.
    pub fn play_machine(&mut self) -> Result<String, Error> {
        let depth = self.session.history.cursor();
        self.session.play_machine(&self.options.budget()).map_err(Error::of_move)?;
        Ok(self.session.line().name_at(depth).into_owned())
    }

    /// The winner of this play, once it has ended.
    pub fn winner(&self) -> Option<Player> {
        self.session.history.winner()
    }

    /// The value of the play so far, or `None` if Eve's run had no transition to take.
    pub fn value(&self) -> Option<BigRational> {
        let history = &self.session.history;
        history.referee.own_value(history.position()).map(|value| rational(&value.reduced()))
    }

    /// How Eve stands now.
    ///
    /// ```
    /// use wsynt::{BigRational, Options, Problem};
    ///
    /// let problem = Problem::load("@lookahead", &Options::default().objective("value >= 6"))?;
    /// let mut game = problem.solve()?;
    /// game.play("a")?;
    /// game.play("d")?;
    /// // She has 2 of the 6 that she needs, but nothing is demanded of her yet.
    /// let gauges = game.gauges();
    /// assert_eq!(gauges.energy, Some(BigRational::from_integer((-4).into())));
    /// assert!(!gauges.is_critical);
    /// assert_eq!(gauges.is_in_domain, Some(false));
    /// # Ok::<(), wsynt::Error>(())
    /// ```
    pub fn gauges(&self) -> Gauges {
        let history = &self.session.history;
        Gauges::new(&self.session.gauges(history.current()), &history.referee)
    }
}
