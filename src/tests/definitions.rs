//! Brute force, straight from the definitions: every output word is written out.

use crate::model::{Kind, LabelId, Number, Player, Problem, Step, Transducer, VertexId};

pub type Word = Vec<LabelId>;

/// All words over `letters` of exactly this length.
pub fn words(letters: &[LabelId], length: usize) -> Vec<Word> {
    (0..length).fold(vec![Vec::new()], |words, _| one_longer(&words, letters))
}

fn one_longer(words: &[Word], letters: &[LabelId]) -> Vec<Word> {
    let pairs = words.iter().flat_map(|word| letters.iter().map(move |&letter| (word, letter)));
    pairs.map(|(word, letter)| [&word[..], &[letter]].concat()).collect()
}

/// The state after a pair of words, and the weights on the way.
fn run(
    problem: &Problem,
    input: &[LabelId],
    output: &[LabelId],
) -> Option<(VertexId, Vec<Number>)> {
    let (model, arena) = (&problem.model, &problem.model.arena);
    let (mut state, mut weights) = (model.initial, Vec::new());
    for letter in input.iter().zip(output).flat_map(|(&input, &output)| [input, output]) {
        let edge = arena.edge_on(state, letter)?;
        if matches!(model.kind, Kind::Spec(Step::Letter | Step::HalfRound))
            || arena.owner(state) == Player::Eve
        {
            weights.push(arena.weight(edge).clone());
        }
        state = arena.edge(edge).to;
    }
    Some((state, weights))
}

/// The value of a pair, if it is accepted.
pub fn value(problem: &Problem, input: &[LabelId], output: &[LabelId]) -> Option<Number> {
    let (_, weights) =
        run(problem, input, output).filter(|(state, _)| problem.model.arena.is_critical(*state))?;
    Some(value_of_weights(problem, &weights))
}

/// The value of a run whose steps have these weights.
pub fn value_of_weights(problem: &Problem, weights: &[Number]) -> Number {
    let discount = problem.goal.measure.discount().cloned().unwrap_or(Number::ONE);
    let terms = weights.iter().zip(1..).map(|(weight, step)| weight * discount.pow(step));
    problem.goal.measure.value(&terms.fold(Number::ZERO, |sum, term| sum + term), weights.len())
}

/// `None` outside the domain.
pub fn best(problem: &Problem, input: &[LabelId]) -> Option<Number> {
    let mut outputs = vec![Vec::new()];
    for length in 1..=input.len() {
        outputs = one_longer(&outputs, &problem.model.outputs);
        outputs.retain(|output| run(problem, &input[..length], output).is_some());
    }
    outputs.iter().filter_map(|output| value(problem, input, output)).max()
}

/// Whether this pair is in the domain and misses the objective.
pub fn violates(problem: &Problem, input: &[LabelId], output: &[LabelId]) -> bool {
    best(problem, input).is_some_and(|best| {
        !value(problem, input, output)
            .is_some_and(|value| problem.goal.objective.accepts(&value, &best))
    })
}

/// Whether a strategy that shares the model's labels is wrong on exactly this input.
pub fn fails_on(problem: &Problem, strategy: &Transducer, input: &[LabelId]) -> bool {
    let mut output = Vec::new();
    let end = input.iter().try_fold(strategy.initial, |state, &letter| {
        let step = strategy.step(state, letter)?;
        output.push(step.output);
        Some(step.to)
    });
    let accepts = end.is_some_and(|state| strategy.is_final(state));
    accepts != best(problem, input).is_some() || (accepts && violates(problem, input, &output))
}
