//! Games with perfect information.

use std::collections::BTreeSet;
use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::arenas::{self, HEAVIEST};
use crate::model::{Arena, Budget, Edge, Extended, Number, Player, Stake, Vertex, VertexId};
use crate::solve::Threshold;
use crate::solve::components::Components;
use crate::solve::steps::steps_often_enough;

/// One application of the equation of needs at `vertex`.
fn equation(arena: &Arena, needs: &[Extended], discount: &Number, vertex: VertexId) -> Extended {
    let factor = if arena.vertex(vertex).timed { discount } else { &Number::ONE };
    let options = arena.edge_ids(vertex).map(|edge| match &needs[arena.edge(edge).to.index()] {
        Extended::Finite(after) => Extended::Finite((after - arena.weight(edge)) * factor),
        infinite => infinite.clone(),
    });
    let best = if arena.owner(vertex) == Player::Adam { options.max() } else { options.min() };
    let best = best.unwrap_or(Extended::MinusInfinity);
    if arena.is_critical(vertex) { best.max(Extended::Finite(Number::ZERO)) } else { best }
}

/// Counts up from minus infinity. No finite need exceeds the weight of a simple path.
fn plain_sum_needs(arena: &Arena) -> Vec<Extended> {
    let most = Extended::Finite(Number::from(HEAVIEST * arena.vertex_count() as i64));
    let mut needs = vec![Extended::MinusInfinity; arena.vertex_count()];
    loop {
        let next = arena.vertices().map(|vertex| equation(arena, &needs, &Number::ONE, vertex));
        let next: Vec<_> =
            next.map(|need| if need > most { Extended::PlusInfinity } else { need }).collect();
        if next == needs {
            return needs;
        }
        needs = next;
    }
}

fn solved(arena: &Arena, discount: Option<&Number>) -> Threshold {
    Threshold::solve(Arc::new(arena.clone()), discount, false, &Budget::default()).unwrap()
}

fn needs_of(solution: &Threshold) -> Vec<Extended> {
    solution.arena().vertices().map(|vertex| solution.least_slack(vertex)).collect()
}

#[test]
fn sum_needs_equal_the_plain_solver_at_every_integer_width() {
    // These take `i32`, `i64`, `i128` and big integers.
    let units = [0, 9, 18, 40].map(|digits| Number::from(10).pow(digits));
    for seed in 0..1200 {
        let sizes = if seed % 11 == 0 { 1..=120 } else { 1..=12 };
        let unit = &units[seed as usize % units.len()];
        let mut expected = plain_sum_needs(&arenas::random(seed, sizes.clone(), &Number::ONE));
        for need in &mut expected {
            if let Extended::Finite(need) = need {
                *need *= unit;
            }
        }
        let solution = solved(&arenas::random(seed, sizes, unit), None);
        assert_eq!(needs_of(&solution), expected, "seed {seed}");
    }
}

/// The weights take every bit length, so each type meets the heaviest that it is tried on. The
/// longer chain outgrows `i32` on the way.
#[test]
fn sum_needs_are_exact_at_the_edge_of_each_integer_width() {
    for (bits, length) in (1..130).flat_map(|bits| [(bits, 1), (bits, 40)]) {
        let cost = Number::from(2).pow(bits) - Number::ONE;
        let critical = |owner| Vertex { owner, stake: Stake::Critical, timed: true };
        // Eve pays along a chain. Her other edge gains, but leads to a loop that Adam pumps.
        let (end, pump) = (length, length + 1);
        let link = |at| (critical(Player::Eve), vec![(0, -&cost, at + 1), (1, cost.clone(), pump)]);
        let mut rows: Vec<_> = (0..end).map(link).collect();
        rows.push((critical(Player::Adam), vec![]));
        rows.push((critical(Player::Adam), vec![(0, -&cost, pump), (1, cost.clone(), 0)]));
        let paid = (0..=end).map(|at| Extended::Finite(&cost * Number::from(end - at)));
        let expected: Vec<_> = paid.chain([Extended::PlusInfinity]).collect();
        assert_eq!(needs_of(&solved(&arenas::from_rows(rows), None)), expected, "{bits} bits");
    }
}

/// The discounted equation has one solution with the right infinite part, so it is the reference.
#[test]
fn discounted_needs_solve_their_equation_exactly() {
    let almost_one = Number::ONE - Number::from(10).pow(-30);
    let discounts = [(1, 2), (2, 3), (99, 100)].map(|(p, q)| Number::from(p) / Number::from(q));
    for seed in 0..800 {
        let sizes = if seed % 5 == 0 && seed < 600 { 1..=80 } else { 1..=10 };
        let mut arena = arenas::random(seed, sizes, &Number::ONE);
        if seed >= 600 {
            arena = arenas::with_rare_steps(&arena);
        }
        let discount = discounts.get(seed as usize % 4).unwrap_or(&almost_one);
        let needs = needs_of(&solved(&arena, Some(discount)));
        for (vertex, summed) in arena.vertices().zip(plain_sum_needs(&arena)) {
            let need = &needs[vertex.index()];
            assert_eq!(*need, equation(&arena, &needs, discount, vertex), "seed {seed}");
            assert_eq!(need.finite().is_none(), summed == Extended::MinusInfinity, "seed {seed}");
        }
    }
}

#[test]
fn three_edges_without_a_step_are_noticed() {
    let chain = |edges: usize| {
        let idle = Vertex { owner: Player::Adam, stake: Stake::Plain, timed: false };
        let links = (0..edges).map(|at| (idle, vec![(0, Number::ZERO, at + 1)]));
        arenas::from_rows(links.chain([(idle, vec![])]))
    };
    assert!(steps_often_enough(&chain(2)));
    assert!(!steps_often_enough(&chain(3)));
}

/// Whether Adam's attack, against Eve's defence, ends with too little slack on a critical vertex.
fn attack_succeeds(solution: &Threshold, mut vertex: VertexId, mut slack: Number) -> bool {
    let (arena, discount) = (solution.arena(), solution.discount().cloned().unwrap_or(Number::ONE));
    for _ in 0..100_000 {
        if arena.is_critical(vertex) && slack < Number::ZERO {
            return true;
        }
        let attack = solution.most_urgent(&[(vertex, slack.clone())]).expect("Adam stays ahead");
        let label = match arena.owner(vertex) {
            Player::Adam => attack.label,
            Player::Eve => solution.defence(vertex),
        };
        let edge = arena.edge_on(vertex, label.unwrap()).unwrap();
        (vertex, slack) = (arena.edge(edge).to, &slack / &discount + arena.weight(edge));
    }
    false
}

/// Large enough for the ordered sweeps. Needs that solve the equation are enough for Eve, so it
/// remains to see that Adam wins below them.
#[test]
fn large_games_solve_their_equation_and_adam_wins_below_it() {
    let nine_tenths = Number::from(9) / Number::from(10);
    let mut attacks = 0;
    for seed in 0..24 {
        let unit = Number::from(10).pow([0, 9, 20][seed as usize / 8]);
        let arena = arenas::random(seed, 6000..=6000, &unit);
        let discount = if seed % 4 == 0 { Some(&nine_tenths) } else { None };
        let solution = solved(&arena, discount);
        let needs = needs_of(&solution);
        for vertex in arena.vertices() {
            let expected = equation(&arena, &needs, discount.unwrap_or(&Number::ONE), vertex);
            assert_eq!(needs[vertex.index()], expected, "seed {seed}");
        }
        let contested = arena.vertices().filter(|v| needs[v.index()] != Extended::MinusInfinity);
        for vertex in contested.step_by(100) {
            let slack =
                needs[vertex.index()].finite().map_or(Number::ZERO, |need| need - Number::ONE);
            assert!(attack_succeeds(&solution, vertex, slack), "seed {seed}");
            attacks += 1;
        }
    }
    assert!(attacks > 500, "only {attacks} attacks");
}

#[test]
fn adams_attack_gains_with_every_move_also_through_twins_and_forced_moves() {
    let mut moves = 0;
    for seed in 0..600 {
        let arena = arenas::with_twins(&arenas::random(seed, 1..=40, &Number::ONE), seed);
        let (needs, solution) = (plain_sum_needs(&arena), solved(&arena, None));
        assert_eq!(needs_of(&solution), needs, "seed {seed}");
        let slack = Number::from(10_000);
        let attack = |vertex, slack| solution.most_urgent(&[(vertex, slack)]).expect("Adam wins");
        for (from, edge) in arena.all_edges() {
            if needs[from.index()] != Extended::PlusInfinity {
                continue;
            }
            let (before, Edge { label, to, .. }) = (attack(from, slack.clone()), arena.edge(edge));
            if arena.owner(from) == Player::Eve || before.label.unwrap() == label {
                let after = attack(to, &slack + arena.weight(edge));
                assert!(after.urgency < before.urgency, "seed {seed}");
                moves += 1;
            }
        }
    }
    assert!(moves > 1000, "only {moves} moves from an infinite need");
}

#[test]
fn components_are_petgraphs_and_come_after_those_they_reach() {
    for seed in 0..200 {
        let arena = arenas::random(seed, 1..=30, &Number::ONE);
        let mut graph = DiGraph::<(), ()>::new();
        for _ in arena.vertices() {
            graph.add_node(());
        }
        graph.extend_with_edges(arena.all_edges().map(|(from, e)| (from.0, arena.edge(e).to.0)));
        let expected: BTreeSet<BTreeSet<_>> = (kosaraju_scc(&graph).iter())
            .map(|nodes| nodes.iter().map(|node| VertexId::new(node.index())).collect())
            .collect();

        let Components { order, ranges } =
            Components::new(&arena, |_| true, |v| arena.edges(v), &Budget::default()).unwrap();
        let found = ranges.iter().map(|range| order[range.clone()].iter().copied().collect());
        assert_eq!(BTreeSet::from_iter(found), expected, "seed {seed}");
        for range in ranges {
            let mut edges = order[range.clone()].iter().flat_map(|&from| arena.edges(from));
            assert!(edges.all(|edge| order[..range.end].contains(&edge.to)), "seed {seed}");
        }
    }
}
