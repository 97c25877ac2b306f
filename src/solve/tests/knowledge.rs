//! Games in which Eve sees only the labels.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;

use super::arenas::{self, row};
use crate::model::{Arena, Budget, IdVec, LabelId, Number, Player, Stake, Vertex, VertexId};
use crate::solve::Threshold;
use crate::solve::knowledge::{Decision, Knowledge, UNSEEN};

const START: VertexId = VertexId(0);

fn knowledge_of(arena: &Arena, discount: Option<&Number>, strict: bool) -> Knowledge {
    let budget = Budget::default();
    let floor = Threshold::solve(Arc::new(arena.clone()), discount, strict, &budget).unwrap();
    let one_view = IdVec::filled(0, arena.vertex_count());
    Knowledge::new(floor, one_view, &Number::ZERO, true, &budget).unwrap()
}

fn eve_wins(knowledge: &mut Knowledge, slack: i64) -> bool {
    let decision = knowledge.decide(&[(START, slack.into())], &Budget::default()).unwrap();
    matches!(decision, Decision::Eve(_))
}

/// The first search needs no rounding, and its slack of 1 is the highest that its grid tracks.
#[test]
fn an_exact_loss_is_not_extended_to_more_slack() {
    let (paid, owes_one, owes_two) = (3, 4, 6);
    let arena = arenas::from_rows([
        // Adam hides a coin. A wrong bet costs 2, and not betting 3.
        row(Player::Adam, Stake::Plain, &[(0, 0, 1), (0, 0, 2)]),
        row(Player::Eve, Stake::Plain, &[(0, 0, paid), (1, -1, owes_one), (2, -1, owes_two)]),
        row(Player::Eve, Stake::Plain, &[(0, -1, owes_one), (1, 0, paid), (2, -1, owes_two)]),
        row(Player::Adam, Stake::Critical, &[]),
        row(Player::Adam, Stake::Plain, &[(0, -1, 5)]),
        row(Player::Eve, Stake::Critical, &[]),
        row(Player::Adam, Stake::Plain, &[(0, -1, 7)]),
        row(Player::Eve, Stake::Plain, &[(0, -1, paid)]),
    ]);
    let mut knowledge = knowledge_of(&arena, None, false);
    assert!(!eve_wins(&mut knowledge, 1));
    assert!(eve_wins(&mut knowledge, 2));
}

/// Three rounds in layers of three vertices: Adam moves, Eve answers, and Adam moves unseen. Only
/// her moves are steps, and only the ends of rounds are critical.
fn layered(seed: u64) -> Arena {
    const WIDTH: usize = 3;
    const LAST_LAYER: usize = 9;
    let mut random = Rng::with_seed(seed);
    let mut rows = Vec::new();
    for layer in (0..=LAST_LAYER).flat_map(|layer| [layer; WIDTH]) {
        let (owner, labels) = match layer % 3 {
            _ if layer == LAST_LAYER => (Player::Adam, vec![]),
            0 => (Player::Adam, vec![0, 0, random.u32(..2)]),
            1 => (Player::Eve, vec![0, 1, 2]),
            _ => (Player::Adam, vec![UNSEEN.0; random.usize(1..=2)]),
        };
        let stake =
            Stake::critical_if(layer == LAST_LAYER || (layer % 3 == 0 && random.u8(..4) == 0));
        let mut edge =
            |label| (label, random.i64(-1..=1).into(), (layer + 1) * WIDTH + random.usize(..WIDTH));
        let edges = labels.into_iter().map(&mut edge).collect();
        rows.push((Vertex { owner, stake, timed: owner == Player::Eve }, edges));
    }
    arenas::from_rows(rows)
}

/// The definition, for a game without loops whose beliefs each have one owner.
fn plainly_wins(
    arena: &Arena,
    discount: &Number,
    strict: bool,
    belief: &[(VertexId, Number)],
) -> bool {
    let mut after = BTreeMap::<LabelId, Vec<_>>::new();
    for (vertex, slack) in belief {
        if arena.is_critical(*vertex) && (*slack < Number::ZERO || (strict && slack.is_zero())) {
            return false;
        }
        let grown = if arena.vertex(*vertex).timed { slack / discount } else { slack.clone() };
        for edge in arena.edge_ids(*vertex) {
            let cell = (arena.edge(edge).to, &grown + arena.weight(edge));
            after.entry(arena.edge(edge).label).or_default().push(cell);
        }
    }
    let wins = |next: &mut Vec<_>| {
        next.sort();
        next.dedup_by_key(|(vertex, _)| *vertex);
        plainly_wins(arena, discount, strict, next)
    };
    match arena.owner(belief[0].0) {
        Player::Adam => after.values_mut().all(wins),
        Player::Eve => after.values_mut().any(wins),
    }
}

/// One `Knowledge` answers for all slacks, so most answers come from the proofs for other ones.
#[test]
fn decisions_equal_the_definition_in_any_order_of_asking() {
    let tiny = Number::from(10).pow(-12);
    let fraction = |p: u8, q: u8| Some(Number::from(p) / Number::from(q));
    // The last discount takes big integers.
    let discounts = [None, None, fraction(1, 2), fraction(9, 10), Some(Number::ONE - tiny)];
    let mut lost_by_blindness = 0;
    for seed in 0..400 {
        let (arena, strict) = (layered(seed), seed % 2 == 0);
        let discount = discounts[seed as usize % discounts.len()].as_ref();
        let mut knowledge = knowledge_of(&arena, discount, strict);
        let mut slacks = Vec::from_iter(-2..7);
        Rng::with_seed(seed).shuffle(&mut slacks);
        for slack in slacks {
            let belief = [(START, Number::from(slack))];
            let expected = plainly_wins(&arena, discount.unwrap_or(&Number::ONE), strict, &belief);
            assert_eq!(eve_wins(&mut knowledge, slack), expected, "seed {seed}, slack {slack}");
            let wins_seeing = knowledge.floor().eve_wins(START, &belief[0].1);
            lost_by_blindness += usize::from(wins_seeing && !expected);
        }
    }
    assert!(lost_by_blindness > 100, "only {lost_by_blindness} losses needed a search");
}
