//! Judges a strategy against a model. It imports the model layer only, so that it cannot share a
//! solver's mistake.
//!
//! The strategy and the model are multiplied into a graph whose paths are the plays. A play is a
//! counterexample if it reaches a node that is wrong in itself, or a critical node with too little
//! slack. Finding one is a shortest-path problem.

mod games;
mod graph;
mod paths;
mod pump;
mod words;

use dashu_int::UBig;
use indexmap::IndexSet;

use crate::model::number::with_decimal;
use crate::model::text::{nearest, printable, quoted};
use crate::model::{
    Acceptance, Budget, Folded, Goal, LabelId, Measure, Model, Number, Objective, Problem, Stop,
    Transducer,
};
use graph::Graph;
pub use paths::EmptyWord;
use paths::Path;

/// One round of words, or one step of a game.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Round {
    pub adam: Option<String>,
    pub eve: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The strategy has no legal move at a vertex of a game.
    NoMove,
    /// The input is in the domain, and the strategy has no answer to one of its letters.
    NoAnswer { state: String, input: String },
    /// The input is in the domain, and the strategy does not end in a final state.
    AcceptsTooLittle,
    /// The strategy accepts an input outside the domain.
    AcceptsTooMuch,
    /// The input is in the domain, and the specification rejects the pair.
    Rejected,
    /// The value misses the objective, and is a fraction too long to write down.
    LongValue,
    /// The value misses the objective.
    Value { reached: Number, needed: Number, best: Option<Number> },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub rounds: Folded<Round>,
    pub failure: Failure,
    /// False if it was built by repeating a loop. Then a shorter one may exist, and the best value
    /// is only that of one rival.
    pub is_shortest: bool,
}

/// The longest counterexample that is run again in full to find the best value of its input.
const LONGEST_REPLAY: usize = 1_000_000;

/// `None` if `strategy` meets the objective.
pub fn check(
    problem: &Problem,
    strategy: &Transducer,
    budget: &Budget,
) -> Result<Option<Counterexample>, Stop> {
    check_from(problem, strategy, EmptyWord::Counts, budget)
}

/// Like [`check`], but the empty word may be let off.
pub fn check_from(
    problem: &Problem,
    strategy: &Transducer,
    empty_word: EmptyWord,
    budget: &Budget,
) -> Result<Option<Counterexample>, Stop> {
    budget.report("checking the strategy");
    let Problem { model, goal } = problem;
    let graph = match model.has_words() {
        true => words::product(model, strategy, goal.objective.has_rivals(), budget)?,
        false => games::product(model, strategy, budget)?,
    };
    let flawed = paths::shortest_to_flaw(&graph);
    let within = flawed.as_ref().map(|path| path.steps.len());
    let poor = paths::poorest(&graph, goal, empty_word, within.as_ref(), budget)?;
    if let Some(path) = poor.filter(|path| within.is_none_or(|length| path.steps.len() < length)) {
        let rounds = graph.rounds(&path.steps);
        let failure = shortfall(problem, &graph, &path, &rounds);
        return Ok(Some(Counterexample { rounds, failure, is_shortest: path.is_shortest }));
    }
    Ok(flawed.map(|path| {
        let rounds = graph.rounds(&path.steps);
        let failure =
            if model.has_words() { words::flaw(model, strategy, &rounds) } else { Failure::NoMove };
        Counterexample { rounds, failure, is_shortest: true }
    }))
}

fn shortfall(
    Problem { model, goal }: &Problem,
    graph: &Graph,
    path: &Path,
    rounds: &Folded<Round>,
) -> Failure {
    let Some((reached, rival)) = graph.values(&path.steps, &goal.measure) else {
        return Failure::LongValue;
    };
    let replayable = rounds.len() <= UBig::from(LONGEST_REPLAY)
        && (path.is_shortest || goal.measure.discount().is_none());
    let best = goal.objective.has_rivals().then(|| {
        let exact = replayable.then(|| words::best_value(model, &goal.measure, rounds));
        exact.flatten().unwrap_or(rival)
    });
    let needed = goal.objective.required(best.as_ref().unwrap_or(&reached)).unwrap_or_default();
    Failure::Value { reached, needed, best }
}

/// A word, and its value unless that is too long to write down.
pub type Witness = (Folded<Round>, Option<Number>);

/// The paper's non-emptiness test: an accepted word worth at least `bound` (more, if `strict`).
/// In a game it is a path to a critical vertex.
pub fn witness(
    model: &Model,
    measure: &Measure,
    (bound, strict): (&Number, bool),
    budget: &Budget,
) -> Result<Option<Witness>, Stop> {
    // With the weights negated, such a word is a counterexample to the opposite bound.
    let graph = games::negated(model, budget)?;
    let objective = Objective::Value { bound: -bound, strict: !strict };
    let path = paths::poorest(
        &graph,
        &Goal { measure: measure.clone(), objective },
        EmptyWord::Counts,
        None,
        budget,
    )?;
    Ok(path.map(|path| {
        (graph.rounds(&path.steps), graph.values(&path.steps, measure).map(|(negated, _)| -negated))
    }))
}

/// Warnings about letters of `strategy` that look like typing errors. A learned machine may speak of
/// more than the model does, so it is only asked about its answers to the model's inputs.
pub fn foreign_letters(model: &Model, strategy: &Transducer) -> Vec<String> {
    const MOST_TOLD: usize = 3;
    let names = |letters: &[LabelId]| {
        letters.iter().map(|&letter| &model.labels[letter]).collect::<IndexSet<_>>()
    };
    let (inputs, outputs) = (names(&model.inputs), names(&model.outputs));
    let foreign =
        strategy.all_transitions().filter(|_| model.has_words()).filter_map(|(_, step)| {
            match (&strategy.letters[step.input], &strategy.letters[step.output]) {
                (input, output) if inputs.contains(input) => {
                    (!outputs.contains(output)).then_some(("output", output))
                }
                (input, _) => {
                    (strategy.acceptance != Acceptance::Mealy).then_some(("input", input))
                }
            }
        });
    let warning = |(role, letter): (&str, &str)| {
        let guess =
            nearest(letter, if role == "input" { &inputs } else { &outputs }.iter().copied());
        let guess =
            guess.map(|guess| format!(" (did you mean {}?)", quoted(guess))).unwrap_or_default();
        format!("the strategy's {role} {} is not in the model{guess}", quoted(letter))
    };
    foreign.collect::<IndexSet<_>>().into_iter().take(MOST_TOLD).map(warning).collect()
}

impl Round {
    /// The moves in the order in which they are made.
    pub fn moves(&self, model: &Model) -> impl Iterator<Item = &String> + use<'_> {
        let eve_first = model.observations().is_some();
        if eve_first { [&self.eve, &self.adam] } else { [&self.adam, &self.eve] }
            .into_iter()
            .flatten()
    }
}

/// The moves of both players, as a trace lists them.
pub fn moves(rounds: &Folded<Round>, model: &Model) -> Folded<String> {
    rounds.flat_map(|round| round.moves(model).cloned().collect::<Vec<_>>())
}

/// Adam's moves, and Eve's.
pub fn sides(rounds: &Folded<Round>) -> [Folded<String>; 2] {
    [rounds.flat_map(|round| round.adam.clone()), rounds.flat_map(|round| round.eve.clone())]
}

/// Such as `a (repeat b, 9 times) "two words"`.
pub fn spelled(word: &Folded<String>) -> String {
    word.describe(|letter| match printable(letter) {
        phrase if phrase.contains(' ') => format!("\"{phrase}\""),
        letter => letter.into_owned(),
    })
}

impl Counterexample {
    /// What went wrong, in one sentence.
    pub fn reason(&self, objective: &Objective) -> String {
        let (reached, needed, best) = match &self.failure {
            Failure::Value { reached, needed, best } => (with_decimal(reached), with_decimal(needed), best),
            Failure::LongValue => return "The value misses the objective; it is a fraction too long to write down.".into(),
            Failure::NoMove => return "The strategy has no legal move here.".into(),
            Failure::NoAnswer { state, input } => return format!("This input is in the domain, but the strategy has no answer to {} in its state {}: it accepts too little.", quoted(input), quoted(state)),
            Failure::AcceptsTooLittle => return "This input is in the domain, but the strategy does not end in a final state: it accepts too little.".into(),
            Failure::AcceptsTooMuch => return "This input is not in the domain, but the strategy accepts it: it accepts too much.".into(),
            Failure::Rejected => return "This input is in the domain, but the specification rejects the strategy's output.".into(),
        };
        let relation = if objective.is_strict() { "more than" } else { "at least" };
        let hindsight =
            best.as_ref().map(|best| format!(", other outputs reach {}", with_decimal(best)));
        format!(
            "The strategy reaches {reached}{}, and {relation} {needed} was needed.",
            hindsight.unwrap_or_default()
        )
    }
}
