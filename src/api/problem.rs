//! A model with its goal, and all that can be asked about it.

use std::path::Path;
use std::sync::Arc;

use petgraph::graph::{DiGraph, NodeIndex};

use super::{
    Counterexample, Edge, Error, Explanation, Game, Options, Tightest, Verdict, Vertex, decide,
    find_explanation, graph,
};
use crate::explain::Origin;
use crate::format::{self, Source};
use crate::model::{self, Budget, Quantity};
use crate::{check, synth};

/// What messages call a text that is no file.
const TEXT_NAME: &str = "<text>";

/// A contract, specification, game or automaton with its measure and objective.
#[derive(Clone, Debug)]
pub struct Problem {
    problem: model::Problem,
    /// A repair edits this text, and loads it again.
    origin: Arc<Origin>,
    options: Options,
}

impl Problem {
    /// Reads a file in any supported format, or the bundled example `@name`.
    pub fn load(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let budget = options.budget();
        let source = Source::read_within(path.as_ref(), &budget).map_err(Error::of_file)?;
        Self::from_source(source, options, &budget)
    }

    /// Reads a model from its text.
    pub fn parse(text: &str, options: &Options) -> Result<Self, Error> {
        Self::from_source(Source::from_text(TEXT_NAME, text), options, &options.budget())
    }

    fn from_source(source: Source, options: &Options, budget: &Budget) -> Result<Self, Error> {
        let loaded = format::load(&source, &options.reading, budget).map_err(Error::of_file)?;
        let origin = Arc::new(Origin { source, options: options.reading.clone() });
        Ok(Self { problem: loaded.problem, origin, options: options.clone() })
    }

    /// Solves the problem exactly, or fails with [`Error::Unknown`].
    pub fn solve(&self) -> Result<Game, Error> {
        Game::solve(&self.problem, &self.options)
    }

    /// Solves the problem and gives the reasons for the verdict. It fails with [`Error::Unknown`]
    /// if there is no verdict, or if it is cancelled. A part that runs out of time or memory is
    /// left out, and the text says so.
    ///
    /// ```
    /// use wsynt::{Options, Problem, Verdict};
    ///
    /// let problem = Problem::load("@lookahead", &Options::default().objective("value >= 7"))?;
    /// let explanation = problem.explain()?;
    /// assert_eq!(explanation.verdict(), Verdict::Unrealizable);
    /// assert!(explanation.repairs().iter().any(|repair| repair.to_string().contains("value >= 6")));
    /// println!("{explanation}");
    /// # Ok::<(), wsynt::Error>(())
    /// ```
    pub fn explain(&self) -> Result<Explanation, Error> {
        let budget = self.options.budget();
        let (solution, ruling) = decide(&self.problem, &budget);
        let verdict = Verdict::won_by(ruling.winner?);
        let mut solution = solution.expect("a winner comes with a solution");
        let found = find_explanation(&mut solution, &ruling, &self.origin, &budget, &mut |_| {})?;
        Ok(Explanation::new(verdict, &found, &self.problem))
    }

    /// The tightest bound on `quantity` that Eve can keep under the problem's measure. Of the
    /// objective, only the additive part of a ratio counts.
    ///
    /// It fails with [`Error::Input`] if the quantity makes no sense for the model. A search that
    /// stops early is no error: it returns [`Tightest::Open`].
    ///
    /// ```
    /// use wsynt::{BigRational, Options, Problem, Quantity, Tightest};
    ///
    /// let problem = Problem::load("@lookahead", &Options::default())?;
    /// let Tightest::Exact(bound) = problem.tightest(Quantity::Regret)? else { panic!() };
    /// assert_eq!(bound.number(), &BigRational::from_integer(4.into()));
    /// assert_eq!(bound.to_string(), "regret <= 4");
    /// # Ok::<(), wsynt::Error>(())
    /// ```
    pub fn tightest(&self, quantity: Quantity) -> Result<Tightest, Error> {
        self.problem.bounding(quantity).map_err(|error| Error::Input(error.to_string()))?;
        let budget = self.options.budget();
        if quantity == Quantity::Rate {
            let highest = synth::optimize_rate(&self.problem, &budget);
            return Ok(Tightest::new(&highest.optimum, highest.credit.as_ref()));
        }
        Ok(Tightest::new(&synth::optimize(&self.problem, quantity, &budget), None))
    }

    /// Judges a strategy for Eve, given as text in any supported format. It returns `None` if the
    /// strategy meets the objective on every input. No solver is involved.
    ///
    /// ```
    /// use wsynt::{Options, Problem};
    ///
    /// let problem = Problem::load("@lookahead", &Options::default().objective("value >= 6"))?;
    /// let strategy = problem.solve()?.strategy()?.expect("it is realizable");
    /// assert_eq!(problem.check(&strategy)?, None);
    ///
    /// let harder = Problem::load("@lookahead", &Options::default().objective("value >= 7"))?;
    /// let counterexample = harder.check(&strategy)?.expect("6 is all that Eve can promise");
    /// assert!(counterexample.input().eq(["a", "b"]));
    /// # Ok::<(), wsynt::Error>(())
    /// ```
    pub fn check(&self, strategy: &str) -> Result<Option<Counterexample>, Error> {
        self.check_source(&Source::from_text(TEXT_NAME, strategy), self.options.budget())
    }

    /// Like [`Problem::check`], for a file or the bundled strategy `@name`.
    pub fn check_file(&self, path: impl AsRef<Path>) -> Result<Option<Counterexample>, Error> {
        let budget = self.options.budget();
        let source = Source::read_within(path.as_ref(), &budget).map_err(Error::of_file)?;
        self.check_source(&source, budget)
    }

    fn check_source(
        &self,
        source: &Source,
        budget: Budget,
    ) -> Result<Option<Counterexample>, Error> {
        let strategy =
            format::read_strategy(source, &self.problem.model, &self.options.reading, &budget)
                .map_err(Error::of_file)?;
        let found = check::check(&self.problem, &strategy, &budget)?;
        Ok(found.map(|found| Counterexample::new(&found, &self.problem)))
    }

    /// The graph on which Adam and Eve play, and the vertex at which they start.
    ///
    /// ```
    /// use wsynt::petgraph::algo::dijkstra;
    /// use wsynt::{Options, Problem};
    ///
    /// let (graph, start) = Problem::load("@lookahead", &Options::default())?.graph();
    /// let distances = dijkstra(&graph, start, None, |_| 1);
    /// let finals = graph.node_indices().filter(|&vertex| graph[vertex].is_critical);
    /// assert_eq!(finals.map(|vertex| distances[&vertex]).min(), Some(2));
    /// # Ok::<(), wsynt::Error>(())
    /// ```
    pub fn graph(&self) -> (DiGraph<Vertex, Edge>, NodeIndex) {
        graph::of(&self.problem.model)
    }
}
