//! The library, used as another crate would. The expected numbers are worked out by hand.

use std::time::Duration;

use wsynt::petgraph::visit::EdgeRef;
use wsynt::{
    BigRational, Canceller, Error, Game, Options, Player, Problem, Quantity, Tightest, Verdict,
};

fn number(text: &str) -> BigRational {
    text.parse().unwrap()
}

fn lookahead(objective: &str) -> Problem {
    Problem::load("@lookahead", &Options::default().objective(objective)).unwrap()
}

/// A specification that answers each `a` with `x` for `weight`, and accepts after every round.
fn one_loop(weight: &str, options: &Options) -> Problem {
    let text = format!(
        "inputs = ['a']\noutputs = ['x']\ninitial = 'p'\nfinal = ['p']
        transitions = [{{ from = 'p', input = 'a', output = 'x', weight = '{weight}', to = 'p' }}]"
    );
    Problem::parse(&text, options).unwrap()
}

fn after(problem: &Problem, moves: &[&str]) -> Game {
    let mut game = problem.solve().unwrap();
    for name in moves {
        game.play(name).unwrap();
    }
    game
}

fn exact(problem: &Problem, quantity: Quantity) -> wsynt::Bound {
    match problem.tightest(quantity).unwrap() {
        Tightest::Exact(bound) => bound,
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_machine_wins_for_adam_when_the_problem_is_unrealizable() {
    let mut game = lookahead("value > 6").solve().unwrap();
    assert_eq!((game.verdict(), game.strategy()), (Verdict::Unrealizable, Ok(None)));
    assert!(matches!(game.play("c"), Err(Error::Move(_))));
    // A losing Eve plays for the tightest bound, which is 6.
    let moves = [(); 4].map(|()| game.play_machine().unwrap());
    assert_eq!(moves, ["a", "d", "b", "d"]);
    assert_eq!((game.winner(), game.value()), (Some(Player::Adam), Some(number("6"))));
    assert!(game.moves().is_empty());
    assert!(matches!(game.play_machine(), Err(Error::Move(_))));
}

#[test]
fn the_energy_is_the_distance_to_the_bound_or_to_the_best_rival() {
    let gauges = after(&lookahead("value >= 6"), &["a", "c"]).gauges();
    assert_eq!((gauges.energy, gauges.relative_gap), (Some(number("-8")), None));
    assert_eq!((gauges.is_critical, gauges.is_in_domain, gauges.best), (false, Some(false), None));

    // Eve has 2 + 4, and `c d` would have had -2 + 12.
    let gauges = after(&lookahead("regret <= 5"), &["a", "d", "b", "d"]).gauges();
    assert_eq!((gauges.energy, gauges.best), (Some(number("1")), Some(number("10"))));
    assert_eq!((gauges.is_critical, gauges.is_in_domain), (true, Some(true)));

    assert_eq!(after(&lookahead("boolean"), &["a", "c"]).gauges().energy, None);
}

#[test]
fn a_discounted_play_has_a_relative_gap_and_an_exact_value() {
    let options = Options::default().measure("dsum").discount("1/3").objective("value >= -1");
    let problem = one_loop("-1", &options);
    // A round is two steps, so the value is -1/9, which is 8/9 or 8 present weights above -1.
    let game = after(&problem, &["a", "x"]);
    assert_eq!((game.gauges().energy, game.gauges().relative_gap), (None, Some(number("-8"))));
    let ninth = number("1/9");
    let value = -(1..=40).map(|round| ninth.pow(round)).sum::<BigRational>();
    assert_eq!(after(&problem, &["a", "x"].repeat(40)).value(), Some(value));
}

#[test]
fn a_game_has_no_domain_and_no_regret() {
    let problem = Problem::load("@hidden-coin", &Options::default()).unwrap();
    assert_eq!(problem.solve().unwrap().gauges().is_in_domain, None);
    assert!(matches!(problem.tightest(Quantity::Regret), Err(Error::Input(_))));
}

#[test]
fn the_tightest_bound_is_exact_and_can_be_given_back_as_an_objective() {
    let bound = exact(&lookahead("boolean"), Quantity::Value);
    assert_eq!((bound.number(), bound.is_strict()), (&number("6"), false));
    assert_eq!(lookahead(&bound.to_string()).solve().unwrap().verdict(), Verdict::Realizable);

    // The best ratio of ski rental is 2 - 1 / price.
    let skis = Problem::load("@ski-rental", &Options::default().set("price", "5")).unwrap();
    assert_eq!(exact(&skis, Quantity::Ratio).number(), &number("9/5"));

    // The values -1/4 - 1/16 - ... approach -1/3, and never reach it.
    let falling = one_loop("-1", &Options::default().measure("dsum").discount("1/2"));
    let bound = exact(&falling, Quantity::Value);
    assert_eq!((bound.number(), bound.is_strict()), (&number("-1/3"), true));

    let sinking = one_loop("-1", &Options::default());
    assert_eq!(sinking.tightest(Quantity::Value), Ok(Tightest::NoBound));
}

#[test]
fn a_search_without_time_claims_nothing() {
    let text = include_str!("../specs/lookahead.toml");
    let problem = Problem::parse(text, &Options::default().timeout(Duration::ZERO)).unwrap();
    let expected = "the time ran out (raise the timeout)";
    assert_eq!(problem.solve().err(), Some(Error::Unknown(expected.to_owned())));
    let Ok(Tightest::Open { kept: None, lost: None, reason, .. }) =
        problem.tightest(Quantity::Regret)
    else {
        panic!("a bound was claimed");
    };
    assert_eq!(reason, expected);
}

#[test]
fn a_search_without_memory_claims_nothing() {
    let text = include_str!("../specs/lookahead.toml");
    let solve = |mebibytes| {
        Ok(Problem::parse(text, &Options::default().memory(mebibytes))?.solve()?.verdict())
    };
    let expected = "the memory budget ran out (raise the memory budget)";
    assert_eq!(solve(0), Err(Error::Unknown(expected.to_owned())));
    assert_eq!([solve(16), solve(usize::MAX)], [Ok(Verdict::Realizable), Ok(Verdict::Realizable)]);
}

#[test]
fn a_canceller_stops_every_call_of_its_problems_and_no_others() {
    let (canceller, options) = (Canceller::default(), Options::default().timeout(Duration::MAX));
    let problem = Problem::load("@lookahead", &options.clone().canceller(&canceller)).unwrap();
    let other = Problem::load("@lookahead", &options).unwrap();
    let mut game = problem.solve().unwrap();
    canceller.cancel();
    let cancelled = Some(Error::Unknown("the search was cancelled".to_owned()));
    assert_eq!(problem.solve().err(), cancelled);
    assert_eq!(problem.explain().err(), cancelled);
    assert_eq!(problem.check_file("@always-d").err(), cancelled);
    assert_eq!(game.policy().err(), cancelled);
    assert!(matches!(problem.tightest(Quantity::Regret), Ok(Tightest::Open { kept: None, .. })));
    assert_eq!(other.solve().unwrap().verdict(), Verdict::Realizable);
}

#[test]
fn an_explanation_has_a_cause_a_countertrace_and_repairs_that_work() {
    // Each round costs 1, so the third one breaks the bound, and no bound would hold.
    let sinking = one_loop("-1", &Options::default().objective("value >= -2")).explain().unwrap();
    assert_eq!(sinking.verdict(), Verdict::Unrealizable);
    assert!(sinking.cause().is_some() && sinking.countertrace().unwrap().eq(["a"; 3]));

    let explanation = lookahead("value >= 7").explain().unwrap();
    let mut edits = explanation.repairs().iter().filter_map(wsynt::Repair::edit);
    assert!(edits.any(|edit| edit == r#"objective = "value >= 6""#), "{explanation:?}");

    let won = lookahead("value >= 6").explain().unwrap();
    assert_eq!((won.verdict(), won.cause(), won.repairs()), (Verdict::Realizable, None, &[][..]));
    assert!(won.to_string().starts_with("The closest call\n"), "{won}");
}

#[test]
fn a_policy_keeps_the_objective_and_a_losing_eve_has_none() {
    // To keep the best ratio, Eve must count the days and buy on the fifth.
    let options = Options::default().set("price", "5").objective("ratio <= 9/5");
    let skis = Problem::load("@ski-rental", &options).unwrap();
    let policy = skis.solve().unwrap().policy().unwrap().unwrap();
    assert!(policy.is_short() && policy.memory().is_some(), "{policy:?}");
    assert_eq!(skis.check(&policy.to_toml()), Ok(None));
    assert_eq!(lookahead("value > 6").solve().unwrap().policy(), Ok(None));
}

#[test]
fn the_library_and_the_commands_say_the_same() {
    let command = |args: &[&str]| {
        let output = std::process::Command::new(env!("CARGO_BIN_EXE_wsynt")).args(args).output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    assert_eq!(
        command(&["explain", "@lookahead", "--objective", "best"]),
        format!("UNREALIZABLE\n\n{}\n", lookahead("best").explain().unwrap())
    );
    let policy = lookahead("value >= 6").solve().unwrap().policy().unwrap().unwrap();
    let printed = command(&["solve", "@lookahead", "--objective", "value >= 6", "--policy", "-"]);
    assert!(printed.ends_with(&policy.to_toml()), "{printed}");
}

#[test]
fn a_counterexample_can_be_played() {
    assert_eq!(lookahead("value >= 6").check_file("@always-d"), Ok(None));
    let problem = lookahead("regret <= 3");
    let counterexample = problem.check_file("@always-d").unwrap().unwrap();
    assert!(counterexample.input().eq(["a", "b"]) && counterexample.output().eq(["d", "d"]));
    assert!(counterexample.is_shortest());
    assert!(counterexample.to_string().contains("reaches 6, other outputs reach 10"));
    let moves: Vec<_> = counterexample.moves().collect();
    assert_eq!(after(&problem, &moves).winner(), Some(Player::Adam));
}

#[test]
fn an_astronomical_counterexample_is_not_unfolded() {
    let strategy =
        one_loop("-1", &Options::default()).solve().unwrap().strategy().unwrap().unwrap();
    let problem = one_loop("-1", &Options::default().objective("value >= -1000000000000"));
    let counterexample = problem.check(&strategy).unwrap().unwrap();
    assert!(counterexample.moves().take(2000).eq(["a", "x"].repeat(1000)));
}

#[test]
fn a_strategy_that_cannot_be_read_is_bad_input() {
    let problem = lookahead("best");
    assert!(matches!(problem.check("kind = 'strategy'\ninitial ="), Err(Error::Input(_))));
    assert!(matches!(problem.check_file("no such file"), Err(Error::Input(_))));
}

#[test]
fn the_graph_has_the_files_vertices_and_edges() {
    let (graph, start) = lookahead("best").graph();
    assert_eq!((graph.node_count(), graph.edge_count()), (8, 9));
    assert_eq!((graph[start].name.as_str(), graph[start].owner), ("q0", Player::Adam));
    let finals = graph.node_weights().filter(|vertex| vertex.is_critical);
    assert_eq!(finals.map(|vertex| vertex.name.as_str()).collect::<Vec<_>>(), ["q2", "q7"]);
    let costly = graph.edge_references().find(|edge| edge.weight().name == "c").unwrap();
    assert_eq!((graph[costly.source()].name.as_str(), costly.target()), ("q3", start));
    assert_eq!((&costly.weight().weight, costly.weight().is_step), (&number("-2"), true));
}

#[test]
fn the_graph_of_a_hidden_game_says_what_eve_sees_and_what_is_a_step() {
    let (graph, _) = Problem::load("@hidden-coin", &Options::default()).unwrap().graph();
    let heads = graph.node_indices().find(|&vertex| graph[vertex].name == "heads").unwrap();
    assert_eq!(graph[heads].observation.as_deref(), Some("covered"));
    for edge in graph.edge_references() {
        assert_eq!(edge.weight().is_step, graph[edge.source()].owner == Player::Adam);
    }
}

#[test]
fn the_highest_rate_comes_with_its_credit() {
    let problem = Problem::load("tests/contracts/pump.toml", &Options::default()).unwrap();
    let Tightest::Exact(bound) = problem.tightest(Quantity::Rate).unwrap() else { panic!() };
    assert_eq!((bound.number(), bound.credit()), (&number("-19/8"), Some(&number("19/2"))));
}

#[test]
fn a_contract_offers_only_the_inputs_that_it_allows() {
    let problem = Problem::load("tests/contracts/driver.toml", &Options::default()).unwrap();
    let mut game = problem.solve().unwrap();
    assert_eq!(game.moves(), ["submit", "tick"]);
    assert!(
        matches!(game.play("irq"), Err(Error::Move(why)) if why.contains("no_stray_interrupt"))
    );
    assert_eq!((game.gauges().is_in_domain, game.ignored_input()), (None, Ok(None)));
}
