//! The shortcuts for large games against the plain way for small ones.
//!
//! A *cover* has many copies of each vertex of a game, and each edge leads to some copy of its
//! target. So every copy has the need of its original.

use std::sync::Arc;

use fastrand::Rng;

use super::quotient::Quotient;
use super::{Family, Line, least};
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, Extended, LabelId, Number, Player, Stake, Vertex, VertexId,
    WeightId,
};
use crate::solve::Threshold;
use crate::solve::bound::Bracket;

/// The weights are the multiples of `unit` from -4 to 5.
fn small_game(random: &mut Rng, unit: &Number) -> Arena {
    let (count, mut game) = (random.u32(2..40), ArenaBuilder::default());
    for _ in 0..count {
        let owner = [Player::Adam, Player::Eve][random.usize(..2)];
        let stake = match random.u8(..40) {
            0 => Stake::Fatal,
            other => Stake::critical_if(other > 10),
        };
        game.add_vertex(Vertex { owner, stake, timed: true });
        for label in (0..random.u32(1..4)).map(LabelId) {
            let (weight, to) = (WeightId(random.u32(..10)), VertexId(random.u32(..count)));
            game.add_edge(Edge { label, weight, to });
        }
    }
    game.finish((-4..=5).map(|weight| Number::from(weight) * unit).collect())
}

/// A cover of at least this many `vertices`. Its vertex v is a copy of v modulo the game's size.
fn cover(game: &Arena, vertices: usize, random: &mut Rng) -> Arena {
    let (copies, mut cover) = (vertices.div_ceil(game.vertex_count()), ArenaBuilder::default());
    for original in (0..copies).flat_map(|_| game.vertices()) {
        cover.add_vertex(game.vertex(original));
        for &edge in game.edges(original) {
            let to = VertexId::new(edge.to.index() + game.vertex_count() * random.usize(..copies));
            cover.add_edge(Edge { to, ..edge });
        }
    }
    cover.finish(game.weights().clone())
}

/// x is added to each weight.
fn drifting(arena: &Arena) -> Family<'_> {
    let line = |weight: &Number| Line { constant: weight.clone(), slope: Number::ONE };
    let lines = arena.weights().iter().map(line).collect();
    Family { arena, lines, start: VertexId(0), credit: None }
}

#[test]
fn a_large_cover_has_the_needs_of_its_game() {
    let needs = |arena: Arena| {
        let solved = Threshold::solve(Arc::new(arena), None, false, &Budget::default()).unwrap();
        Vec::from_iter(solved.arena().vertices().map(|vertex| solved.least_slack(vertex)))
    };
    let mut positive = 0;
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let game = small_game(&mut random, &Number::ONE);
        let (found, expected) = (needs(cover(&game, 70_000, &mut random)), needs(game));
        assert!(found.chunks(expected.len()).all(|copy| copy == expected), "seed {seed}");
        let is_positive = |need: &Extended| need.finite().is_some_and(|need| *need > Number::ZERO);
        positive += usize::from(expected.iter().any(is_positive));
    }
    assert!(positive > 3, "only {positive} games with a finite need above 0");
}

#[test]
fn a_large_cover_is_merged_and_has_the_least_x_of_its_game() {
    let (budget, mut fractions) = (Budget::default(), 0);
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let unit = Number::from(10).pow([0, 5, 15][seed as usize % 3]);
        let game = small_game(&mut random, &unit);
        let cover = cover(&game, if seed % 50 == 0 { 80_000 } else { 5000 }, &mut random);
        let merged = Quotient::of(&drifting(&cover), &budget).unwrap().expect("it is worthwhile");
        assert!(merged.arena.vertex_count() <= game.vertex_count(), "seed {seed}");
        let lowest = Number::from(-6) * &unit;
        let [found, expected] = [&cover, &game].map(|arena| {
            let least = least(&drifting(arena), &lowest, &mut Bracket::default(), &budget).unwrap();
            (least.x, least.need)
        });
        assert_eq!(found, expected, "seed {seed}");
        fractions += usize::from(expected.0.is_some_and(|x| !(x / &unit).is_int()));
    }
    assert!(fractions > 20, "only {fractions} answers are fractions");
}
