//! Brute force, straight from the definitions: every output word is written out.

use crate::model::{Kind, LabelId, Number, Player, Problem, Step, Transducer, VertexId};

pub type Word = Vec<LabelId>;

/// All words over `letters` of exactly this length.
pub fn words(letters: &[LabelId], length: usize) -> Vec<Word> {
    let extend = |words: Vec<Word>, _| {
        words
            .iter()
            .flat_map(|word| letters.iter().map(move |&letter| [&word[..], &[letter]].concat()))
            .collect()
    };
    (0..length).fold(vec![Vec::new()], extend)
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
    let discount = problem.goal.measure.discount().cloned().unwrap_or(Number::ONE);
    let total = weights
        .iter()
        .zip(1..)
        .fold(Number::ZERO, |total, (weight, step)| total + weight * discount.pow(step));
    Some(problem.goal.measure.value(&total, weights.len()))
}

/// `None` outside the domain.
pub fn best(problem: &Problem, input: &[LabelId]) -> Option<Number> {
    let mut outputs = vec![Vec::new()];
    for length in 1..=input.len() {
        let longer = outputs.iter().flat_map(|word: &Word| {
            problem.model.outputs.iter().map(move |&letter| [&word[..], &[letter]].concat())
        });
        outputs =
            longer.filter(|output| run(problem, &input[..length], output).is_some()).collect();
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
