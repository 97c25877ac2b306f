//! Plain solvers written straight from the equations, and tests of the tuned ones against them.

use std::sync::Arc;

use super::Threshold;
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, Extended, LabelId, Number, Player, Stake, Vertex, VertexId,
    WeightId,
};

const HEAVIEST: i64 = 6;

fn random_arena(seed: u64, most_vertices: usize, unit: &Number) -> Arena {
    sized_arena(seed, 1..=most_vertices, unit)
}

fn sized_arena(seed: u64, sizes: std::ops::RangeInclusive<usize>, unit: &Number) -> Arena {
    let mut random = fastrand::Rng::with_seed(seed);
    let count = random.usize(sizes);
    let critical_percent = [15, 50, 100][random.usize(..3)];
    let mut builder = ArenaBuilder::default();
    for _ in 0..count {
        let owner = if random.bool() { Player::Adam } else { Player::Eve };
        let stake = Stake::critical_if(random.u32(..100) < critical_percent);
        builder.add_vertex(Vertex { owner, stake, timed: true });
        for label in 0..[0, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4][random.usize(..12)] {
            let weight = WeightId(random.u32(..=2 * HEAVIEST as u32));
            let to = VertexId::new(random.usize(..count));
            builder.add_edge(Edge { label: LabelId(label), weight, to });
        }
    }
    builder.finish((-HEAVIEST..=HEAVIEST).map(|weight| Number::from(weight) * unit).collect())
}

/// One application of the equation of needs at `vertex`.
fn equation(arena: &Arena, needs: &[Extended], factor: &Number, vertex: VertexId) -> Extended {
    let options = arena.edge_ids(vertex).map(|edge| match &needs[arena.edge(edge).to.index()] {
        Extended::Finite(after) => Extended::Finite((after - arena.weight(edge)) * factor),
        infinite => infinite.clone(),
    });
    let best = if arena.owner(vertex) == Player::Adam { options.max() } else { options.min() };
    let floor = arena.is_critical(vertex).then_some(Extended::Finite(Number::ZERO));
    best.max(floor).unwrap_or(Extended::MinusInfinity)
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

fn tuned_needs(arena: &Arena, discount: Option<&Number>) -> Vec<Extended> {
    let solved = Threshold::solve(Arc::new(arena.clone()), discount, false, &Budget::default());
    let solved = solved.unwrap();
    arena.vertices().map(|vertex| solved.least_slack(vertex)).collect()
}

#[test]
fn sum_needs_equal_the_plain_solver_at_every_integer_width() {
    for seed in 0..900 {
        let size = if seed % 10 == 0 { 120 } else { 12 };
        let unit = Number::from(10).pow([0, 18, 40][seed as usize % 3]);
        let scale =
            |need: Extended| need.finite().map_or(need.clone(), |n| Extended::Finite(n * &unit));
        let plain = plain_sum_needs(&random_arena(seed, size, &Number::ONE));
        let expected: Vec<_> = plain.into_iter().map(scale).collect();
        assert_eq!(tuned_needs(&random_arena(seed, size, &unit), None), expected, "seed {seed}");
    }
}

/// The discounted equation has one solution with the right infinite part, so it is the reference.
#[test]
fn discounted_needs_solve_their_equation_exactly() {
    let almost_one = Number::ONE - Number::from(10).pow(-30);
    let discounts = [(1, 2), (2, 3), (99, 100)].map(|(p, q)| Number::from(p) / Number::from(q));
    for seed in 0..600 {
        let arena = random_arena(seed, if seed % 5 == 0 { 80 } else { 10 }, &Number::ONE);
        let discount = discounts.get(seed as usize % 4).unwrap_or(&almost_one);
        let needs = tuned_needs(&arena, Some(discount));
        for (vertex, summed) in arena.vertices().zip(plain_sum_needs(&arena)) {
            let need = &needs[vertex.index()];
            assert_eq!(*need, equation(&arena, &needs, discount, vertex), "seed {seed}");
            assert_eq!(need.finite().is_none(), summed == Extended::MinusInfinity, "seed {seed}");
        }
    }
}

/// Large enough for the sweeps in bulk. Needs that solve the equation are enough for Eve, so it
/// remains to see that Adam wins below them.
#[test]
fn large_games_solve_their_equation_and_adam_wins_below_it() {
    let nine_tenths = Number::from(9) / Number::from(10);
    for seed in 0..24 {
        let arena =
            sized_arena(seed, 6000..=6000, &Number::from(10).pow([0, 9, 20][seed as usize / 8]));
        let discount = Some(&nine_tenths).filter(|_| seed % 4 == 0);
        let solved =
            Threshold::solve(Arc::new(arena.clone()), discount, false, &Budget::default()).unwrap();
        let needs: Vec<_> = arena.vertices().map(|vertex| solved.least_slack(vertex)).collect();
        let factor = discount.cloned().unwrap_or(Number::ONE);
        assert!(
            arena
                .vertices()
                .all(|vertex| needs[vertex.index()] == equation(&arena, &needs, &factor, vertex)),
            "seed {seed}"
        );
        for mut vertex in arena
            .vertices()
            .filter(|vertex| needs[vertex.index()] != Extended::MinusInfinity)
            .step_by(100)
        {
            let mut slack =
                needs[vertex.index()].finite().map_or(Number::ZERO, |need| need - Number::ONE);
            let is_won = (0..100_000).any(|_| {
                if arena.is_critical(vertex) && slack < Number::ZERO {
                    return true;
                }
                let attack =
                    solved.most_urgent(&[(vertex, slack.clone())]).expect("Adam stays ahead");
                let label = if arena.owner(vertex) == Player::Adam {
                    attack.label
                } else {
                    solved.defence(vertex)
                };
                let edge = arena.edge_on(vertex, label.unwrap()).unwrap();
                (vertex, slack) = (arena.edge(edge).to, &slack / &factor + arena.weight(edge));
                false
            });
            assert!(is_won, "seed {seed}");
        }
    }
}

/// Copies of earlier vertices, which the solver merges.
fn with_twins(arena: &Arena, seed: u64) -> Arena {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut builder = ArenaBuilder::default();
    for vertex in arena.vertices() {
        let original = if random.bool() { vertex } else { VertexId(vertex.0 / 3 * 3) };
        builder.add_vertex(arena.vertex(original));
        for &edge in arena.edges(original) {
            builder.add_edge(edge);
        }
    }
    builder.finish(arena.weights().clone())
}

#[test]
fn adams_attack_gains_with_every_move_also_through_twins_and_forced_moves() {
    for seed in 0..600 {
        let arena = with_twins(&random_arena(seed, 40, &Number::ONE), seed);
        let needs = plain_sum_needs(&arena);
        assert_eq!(tuned_needs(&arena, None), needs, "seed {seed}");
        let solved = Threshold::solve(Arc::new(arena.clone()), None, false, &Budget::default());
        let solved = solved.unwrap();
        let slack = Number::from(10_000);
        let attack = |vertex, slack| solved.most_urgent(&[(vertex, slack)]).expect("Adam wins");
        for (from, edge) in arena.all_edges() {
            if needs[from.index()] != Extended::PlusInfinity {
                continue;
            }
            let (before, Edge { label, to, .. }) = (attack(from, slack.clone()), arena.edge(edge));
            if arena.owner(from) == Player::Eve || before.label.unwrap() == label {
                let after = attack(to, &slack + arena.weight(edge));
                assert!(after.urgency < before.urgency, "seed {seed}");
            }
        }
    }
}
