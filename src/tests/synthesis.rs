//! Verdicts, strategies, the checker and the optimizer against the definitions and their laws.

use fastrand::Rng;

use super::definitions::{self, Word, fails_on, words};
use super::generate::{self, word_problems};
use super::{confirmed_winner, load, options, winner};
use crate::check::{self, Failure};
use crate::format::{Options, Source, read_strategy};
use crate::model::{
    Acceptance, Budget, Extended, Folded, Measure, Number, Objective, Player, Problem, Quantity,
    StateId, Transducer,
};
use crate::play::Session;
use crate::synth::{self, Optimum, Solution};

fn strategy(problem: &Problem) -> Option<Transducer> {
    Solution::of(problem, &Budget::default()).unwrap().strategy(&Budget::default()).unwrap()
}

pub fn labels(problem: &Problem, word: &Folded<String>) -> Word {
    let labels = problem.model.labels.lookup();
    word.items().map(|name| labels[name.as_str()]).collect()
}

fn short_inputs(problem: &Problem) -> impl Iterator<Item = Word> {
    (0..=4).flat_map(|length| words(&problem.model.inputs, length))
}

#[test]
fn each_winner_has_a_strategy_that_holds_up() {
    let mut eves = 0;
    for (problem, context) in (0..1500).map(generate::problem) {
        eves += usize::from(
            confirmed_winner(&problem).unwrap_or_else(|why| panic!("{why}\n{context}"))
                == Player::Eve,
        );
    }
    assert!((400..1100).contains(&eves), "the sample is one-sided: {eves}");
}

#[test]
fn verdicts_agree_with_brute_force() {
    for (problem, context) in word_problems(0..500) {
        match strategy(&problem) {
            Some(strategy) => assert!(
                !short_inputs(&problem).any(|input| fails_on(&problem, &strategy, &input)),
                "{context}"
            ),
            None => {
                let mut session = Session::new(Solution::of(&problem, &Budget::default()).unwrap());
                assert_eq!(session.play_out(&Budget::default()), Ok(Player::Adam), "{context}");
                let [input, output] = [Player::Adam, Player::Eve]
                    .map(|side| labels(&problem, &Folded::from_items(&session.history.word(side))));
                assert!(
                    input.len() > 9 || definitions::violates(&problem, &input, &output),
                    "{context}"
                );
            }
        }
    }
}

#[test]
fn the_machine_knows_the_winner_after_any_moves() {
    for (seed, (problem, context)) in (0..).zip((0..400).map(generate::problem)) {
        let (mut rng, budget) = (Rng::with_seed(seed), Budget::default());
        let mut session = Session::new(Solution::of(&problem, &budget).unwrap());
        let mut wander = |session: &mut Session| {
            let moves = session.moves();
            !moves.is_empty() && session.play(&moves[rng.usize(..moves.len())]).is_ok()
        };
        (0..seed % 6).for_each(|_| _ = wander(&mut session));
        let winner = session
            .driver
            .solution_mut()
            .judge(session.history.position(), &budget)
            .unwrap()
            .winner();
        let most_moves = if winner == Player::Eve { 20 } else { 2000 };
        for _ in 0..most_moves {
            let goes_on = if session.history.position().turn == winner {
                session.play_machine(&budget).is_ok()
            } else {
                wander(&mut session)
            };
            if !goes_on {
                break;
            }
        }
        let ending = session.history.referee.ending(session.history.position());
        assert_eq!(ending.map_or(Player::Eve, |ending| ending.winner()), winner, "{context}");
    }
}

#[test]
fn check_finds_a_shortest_fault_in_broken_strategies() {
    let mut caught = 0;
    for (seed, (problem, context)) in (0..).zip(word_problems(0..700)) {
        let Some(mut strategy) = strategy(&problem.with_objective(Objective::Boolean)) else {
            continue;
        };
        let rng = &mut Rng::with_seed(seed);
        let (state, other) = (
            StateId::new(rng.usize(..strategy.states.len())),
            StateId::new(rng.usize(..strategy.states.len())),
        );
        match (rng.u8(0..5), strategy.transitions[state].first_mut(), &mut strategy.acceptance) {
            (0, _, Acceptance::Final(finals)) => finals[state] ^= true,
            (1, Some(step), _) => step.to = other,
            (2, Some(step), _) => {
                step.output = problem.model.outputs[rng.usize(..problem.model.outputs.len())]
            }
            (3, Some(_), _) => strategy.transitions[state].truncate(0),
            _ => {}
        }
        let shortest = short_inputs(&problem).find(|input| fails_on(&problem, &strategy, input));
        let found = check::check(&problem, &strategy, &Budget::default()).unwrap();
        let input = found.as_ref().map(|found| labels(&problem, &check::sides(&found.rounds)[0]));
        assert_eq!(
            input.as_ref().map(Vec::len).filter(|&length| length <= 4),
            shortest.map(|input| input.len()),
            "{context}"
        );
        let Some((found, input)) = found.zip(input).filter(|(_, input)| input.len() <= 8) else {
            continue;
        };
        caught += 1;
        assert!(fails_on(&problem, &strategy, &input), "{context}");
        if let Failure::Value { reached, best, .. } = found.failure {
            let output = labels(&problem, &check::sides(&found.rounds)[1]);
            assert_eq!(Some(reached), definitions::value(&problem, &input, &output), "{context}");
            assert!(best.is_none() || best == definitions::best(&problem, &input), "{context}");
        }
    }
    assert!(caught > 100, "only {caught} broken strategies");
}

#[test]
fn check_folds_a_counterexample_of_a_trillion_rounds() {
    let spec = "inputs = ['a', 'b']\noutputs = ['x']\ninitial = 'p'\nfinal = ['q']\nobjective = 'value >= 0'\ntransitions = [
        { from = 'p', input = 'a', output = 'x', weight = -1, to = 'p' },
        { from = 'p', input = 'b', output = 'x', weight = 1e12, to = 'q' }]";
    let problem = load(spec, &Options::default());
    let strategy = strategy(&problem.with_objective(Objective::Boolean)).unwrap();
    let found = check::check(&problem, &strategy, &Budget::default()).unwrap().unwrap();
    assert_eq!(check::sides(&found.rounds)[0].len(), 1_000_000_000_002u64.into());
    assert_eq!(
        found.failure,
        Failure::Value { reached: (-1).into(), needed: 0.into(), best: None }
    );
}

#[test]
fn a_discount_near_one_gives_a_folded_witness() {
    let automaton = "kind = 'automaton'\nletters = ['a', 'b']\ninitial = 'p'\nfinal = ['q']\ntransitions = [
        { from = 'p', on = 'a', weight = 1, to = 'p' }, { from = 'p', on = 'b', weight = -5, to = 'q' }]";
    let witness = |discount: &str, bound: u64| {
        let problem = load(automaton, &options("dsum", discount, "boolean"));
        check::witness(
            &problem.model,
            &problem.goal.measure,
            (&bound.into(), false),
            &Budget::default(),
        )
        .unwrap()
    };
    assert!(witness("0.9999", 5000).unwrap().1.unwrap() >= 5000.into());
    assert_eq!(witness("0.9999", 9999), None);
    // Reaching nine tenths of the limit takes ln 10 / (1 - discount) steps.
    let (word, value) = witness("0.999999999999", 900_000_000_000).unwrap();
    assert!(word.len() > 2_302_585_092_994u64.into() && value.is_none());
}

#[test]
fn witnesses_exist_exactly_when_some_word_is_worth_enough() {
    for (problem, context) in word_problems(0..300) {
        let Objective::Value { bound, strict } = &problem.goal.objective else { continue };
        let is_enough = |value: Number| problem.goal.objective.accepts(&value, &value);
        let shortest = short_inputs(&problem)
            .find(|input| definitions::best(&problem, input).is_some_and(is_enough));
        let found = check::witness(
            &problem.model,
            &problem.goal.measure,
            (bound, *strict),
            &Budget::default(),
        )
        .unwrap();
        let pair = found
            .as_ref()
            .map(|(rounds, _)| check::sides(rounds).map(|word| labels(&problem, &word)));
        assert_eq!(
            pair.as_ref().map(|[input, _]| input.len()).filter(|&length| length <= 4),
            shortest.map(|input| input.len()),
            "{context}"
        );
        if let Some(((_, value), [input, output])) = found.zip(pair) {
            assert_eq!(definitions::value(&problem, &input, &output), value, "{context}");
            assert!(value.is_some_and(is_enough), "{context}");
        }
    }
}

#[test]
fn best_is_no_regret_and_loosening_never_loses() {
    for (problem, context) in word_problems(0..300).filter(|(problem, _)| {
        problem.goal.measure.discount().is_none_or(|d| d.numerator().is_one())
    }) {
        let wins = |objective| winner(&problem.with_objective(objective)) == Player::Eve;
        let half = |halves: i32| Number::from(halves) / Number::from(2);
        assert_eq!(
            wins(Objective::Best),
            wins(Objective::Regret { bound: half(0), strict: false }),
            "{context}"
        );
        let steps = || (0..4).flat_map(|halves| [(halves, true), (halves, false)]);
        let regrets =
            steps().map(|(halves, strict)| wins(Objective::Regret { bound: half(halves), strict }));
        let values =
            steps().map(|(halves, strict)| wins(Objective::Value { bound: half(-halves), strict }));
        assert!(regrets.chain([wins(Objective::Boolean)]).is_sorted(), "{context}");
        assert!(values.chain([wins(Objective::Boolean)]).is_sorted(), "{context}");
    }
}

#[test]
fn an_exact_optimum_is_kept_and_nothing_tighter_is() {
    let (mut exact, mut all) = (0, 0);
    for (problem, context) in (0..400).map(generate::problem) {
        let Some(quantity) = problem.goal.objective.quantity() else { continue };
        if crate::synth::open_question(
            &problem.with_objective(quantity.objective(&Number::ONE, &problem.goal.objective)),
        )
        .is_some()
        {
            continue;
        }
        let optimum = synth::optimize(
            &problem,
            quantity,
            &Budget::new(Some(std::time::Duration::from_millis(300)), 1024),
        );
        let winner_of = |objective: Objective| winner(&problem.with_objective(objective));
        let hair = Number::ONE / Number::from(16);
        let tighter = match optimum.kept().cloned() {
            Some(Objective::Value { bound, .. }) => Some(-bound - hair),
            Some(Objective::Regret { bound, .. } | Objective::Ratio { factor: bound, .. }) => {
                Some(bound - hair)
            }
            _ => (optimum != Optimum::Unbounded).then(|| Number::from(12)),
        };
        all += 1;
        assert!(
            optimum.kept().is_none_or(|kept| winner_of(kept.clone()) == Player::Eve),
            "{context}"
        );
        if let Some(tighter) = tighter.filter(|tighter| {
            optimum.stop().is_none() && (quantity != Quantity::Ratio || *tighter >= Number::ZERO)
        }) {
            exact += 1;
            assert_eq!(
                winner_of(quantity.objective(&tighter, &problem.goal.objective)),
                Player::Adam,
                "{context}"
            );
        }
    }
    assert!(exact * 2 > all, "only {exact} of {all} optima are exact");
}

#[test]
fn other_discounts_are_answered_rightly_or_not_at_all() {
    let mut answered = 0;
    for seed in 0..80 {
        let text = generate::spec(&mut Rng::with_seed(seed), -2, 3);
        let problem = load(&text, &options("dsum", "2/3", "regret <= 3/4"));
        match confirmed_winner(&problem) {
            Ok(_) => answered += 1,
            Err(why) => assert!(why.contains("default effort"), "{why}\n{text}"),
        }
    }
    assert!(answered >= 75, "only {answered} answers");
}

#[test]
fn sums_past_64_bits_are_exact_at_the_bound() {
    let game = "kind = 'game'\ninitial = 'p'\neve = []\ncritical = ['r']\nedges = [
        { from = 'p', weight = 9223372036854775807, to = 'q' }, { from = 'q', weight = '1e40', to = 'r' }]";
    let total = "10000000000000000000009223372036854775807";
    assert_eq!(
        confirmed_winner(&load(game, &options("sum", "", &format!("value >= {total}")))),
        Ok(Player::Eve)
    );
    assert_eq!(
        confirmed_winner(&load(game, &options("sum", "", &format!("value > {total}")))),
        Ok(Player::Adam)
    );
}

#[test]
fn the_mean_payoff_specification_is_realizable_exactly_when_some_credit_is_enough() {
    for seed in 0..150 {
        let text = generate::game(&mut Rng::with_seed(seed), false);
        let all_critical = text
            .lines()
            .filter(|line| !line.starts_with("critical"))
            .collect::<Vec<_>>()
            .join("\n");
        let game =
            load(&(all_critical + "\ncritical = ['v0', 'v1', 'v2', 'v3']"), &Options::default());
        assert_eq!(game.goal.measure, Measure::Sum);
        let credit =
            synth::values(&game, &[game.model.initial], &Budget::default()).unwrap().remove(0);
        let spec = synth::mean_payoff_spec(&game.model).unwrap();
        assert_eq!(winner(&spec) == Player::Eve, credit != Extended::MinusInfinity, "{text}");
    }
}

#[test]
fn a_determinized_automaton_is_deterministic_and_within_its_regret() {
    for (problem, context) in word_problems(0..400)
        .filter(|(problem, _)| problem.model.kind == crate::model::Kind::Automaton)
    {
        let Some(strategy) = strategy(&problem) else { continue };
        let result = synth::determinized(&problem, &strategy).unwrap();
        let arena = &result.model.arena;
        assert!(
            arena
                .vertices()
                .all(|vertex| !result.model.implicit[vertex] || arena.edges(vertex).len() == 1),
            "{context}"
        );
        for input in short_inputs(&problem) {
            let (best, value) =
                (definitions::best(&problem, &input), definitions::best(&result, &input));
            assert_eq!(best.is_some(), value.is_some(), "{context}");
            assert!(
                value
                    .zip(best)
                    .is_none_or(|(value, best)| problem.goal.objective.accepts(&value, &best)),
                "{context}"
            );
        }
    }
}

#[test]
fn a_mealy_machine_is_judged_on_the_domain_only() {
    let problem = crate::format::load(
        &Source::read("@lookahead".as_ref()).unwrap(),
        &options("sum", "", "value >= 6"),
        &Budget::default(),
    )
    .unwrap()
    .problem;
    let judge = |answer: &str| {
        let dot = format!(
            "digraph {{ 0 -> 0 [label=\"a/{answer}\"]; 0 -> 0 [label=\"b/d\"]; 0 -> 0 [label=\"z/z\"]; __start0 -> 0 }}"
        );
        let machine = read_strategy(
            &Source::from_text("m.dot", &dot),
            &Options::default(),
            &Budget::default(),
        )
        .unwrap();
        check::check(&problem, &machine, &Budget::default())
            .unwrap()
            .map(|found| check::spelled(&check::sides(&found.rounds)[0]))
    };
    assert_eq!(judge("d"), None);
    assert_eq!(judge("c").as_deref(), Some("a a a a b"));
    assert_eq!(judge("z").as_deref(), Some("a b"));
}
