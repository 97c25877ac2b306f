//! Valid certificates are refused once they are broken, or offered for a problem that Eve wins.

use fastrand::Rng;

use super::help::{certified, certified_by_work, flaw};
use super::narrow::{Boundary, boundary};
use crate::check::Flaw;
use crate::model::{
    Certificate, ClaimId, LabelId, Number, ObservationId, Player, Problem, ProofStep, Scope,
    VertexId,
};
use crate::tests::tally::Tally;
use crate::tests::{generate, winner};

fn losses(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (Problem, Certificate, String)> {
    seeds.map(generate::problem).filter_map(|(problem, context)| {
        let certificate = certified(&problem, &context)?;
        Some((problem, certificate, context))
    })
}

/// Each of these is sure to make a certificate invalid, where it applies.
const DAMAGES: [&str; 10] = [
    "no runs",
    "a lost link",
    "a link to nowhere",
    "another state",
    "a run at the other turn",
    "a stop in mid-round",
    "the wrong turn",
    "a move that nobody has",
    "a lower bound",
    "its own fallback",
];

/// Does `damage` to one claim. Returns whether it applies there.
fn inflict(damage: &str, problem: &Problem, certificate: &mut Certificate, id: ClaimId) -> bool {
    let (arena, beyond) = (&problem.model.arena, ClaimId::new(certificate.len()));
    let claim = &mut certificate[id];
    let at = claim.runs[0].0;
    let other_turn = arena.vertices().find(|&vertex| arena.owner(vertex) != arena.owner(at));
    match (damage, other_turn) {
        ("no runs", _) => claim.runs.clear(),
        ("a lost link", _) => return claim.next.pop().is_some(),
        ("a link to nowhere", _) => claim.fallback = Some(beyond),
        ("another state", Some(vertex)) => claim.own = Some(vertex),
        ("a run at the other turn", Some(vertex)) if problem.model.has_words() => {
            claim.runs.push((vertex, Number::ZERO));
        }
        ("a stop in mid-round", _) if problem.model.implicit[at] && !arena.is_fatal(at) => {
            (claim.action, claim.next) = (ProofStep::Stop, Vec::new());
        }
        ("the wrong turn", _) if arena.owner(at) == Player::Adam => {
            claim.action = ProofStep::EveMoves
        }
        ("the wrong turn", _) => claim.action = ProofStep::AdamPlays(LabelId(0)),
        ("a move that nobody has", _) if !claim.next.is_empty() => {
            claim.action = match claim.action {
                ProofStep::AdamShows(_) => ProofStep::AdamShows(ObservationId(1000)),
                ProofStep::Stop | ProofStep::AdamPlays(_) | ProofStep::EveMoves => {
                    ProofStep::AdamPlays(LabelId(1000))
                }
            };
        }
        ("a lower bound", _) if claim.scope == Scope::Bounded => {
            claim.runs[0].1 -= Number::from(1_000_000);
        }
        ("its own fallback", _) => claim.fallback = Some(id),
        _ => return false,
    }
    true
}

/// Does each damage to each claim in turn.
pub fn damage_each_claim(
    problem: &Problem,
    certificate: &Certificate,
    context: &str,
    tally: &mut Tally,
) {
    for (id, damage) in certificate.ids().flat_map(|id| DAMAGES.map(|damage| (id, damage))) {
        let mut broken = certificate.clone();
        if inflict(damage, problem, &mut broken, id) {
            assert!(flaw(problem, &broken).is_some(), "{damage} at {id:?}: {context}");
            tally.note(damage);
        } else {
            tally.skip(damage);
        }
    }
}

#[test]
fn damage_to_any_part_of_any_claim_is_found() {
    let mut tally = Tally::default();
    let narrow = (0..60).filter_map(boundary).map(|it| (it.lost, it.certificate, it.context));
    for (problem, certificate, context) in losses(0..500).chain(narrow) {
        damage_each_claim(&problem, &certificate, &context, &mut tally);
    }
    tally.assert_at_least(100, &DAMAGES);
}

#[test]
fn a_pump_needs_its_fallbacks_and_its_scope() {
    let mut tally = Tally::default();
    for (problem, certificate, context) in losses(0..1000) {
        let is_pump =
            |id| certificate[id].scope == Scope::Any && certificate[id].fallback.is_some();
        let Some(pump) = certificate.ids().find(|&id: &ClaimId| is_pump(id)) else {
            tally.skip("no pump");
            continue;
        };
        let mut endless = certificate.clone();
        for id in certificate.ids() {
            endless[id].fallback = None;
        }
        assert_eq!(flaw(&problem, &endless), Some(Flaw::Circular), "{context}");
        let mut narrowed = certificate.clone();
        narrowed[pump].scope = Scope::BelowSomeConstant;
        assert_eq!(flaw(&problem, &narrowed), Some(Flaw::OutOfScope), "{context}");
        tally.note("pump");
    }
    tally.assert_at_least(50, &["pump"]);
}

/// Problems near `problem` that Eve wins: the tightest looser bound on a grid, and the same bound
/// after one weight has changed.
fn nearby_wins(problem: &Problem, rng: &mut Rng) -> Vec<Problem> {
    let is_won = |problem: &Problem| winner(problem) == Player::Eve;
    let looser = |halves: i32| {
        let spare = Number::from(-halves) / Number::from(2);
        problem.with_objective(problem.goal.objective.tightened(&spare))
    };
    let mut wins = Vec::from_iter([0, 1, 2, 4, 8].into_iter().map(looser).find(is_won));
    let arena = &problem.model.arena;
    let steps: Vec<_> = arena.all_edges().filter(|&(from, _)| arena.vertex(from).timed).collect();
    for (_, edge) in rng.choose_multiple(steps, 3) {
        let mut model = (*problem.model).clone();
        model.arena.set_weight(edge, arena.weight(edge) + Number::from(rng.i32(-4..=4)));
        wins.extend(Problem::new(model.into(), problem.goal.clone()).ok().filter(is_won));
    }
    wins
}

/// One change that a forger might try.
fn tamper(certificate: &mut Certificate, problem: &Problem, rng: &mut Rng) {
    let claims = certificate.len();
    let any_claim = |rng: &mut Rng| ClaimId::new(rng.usize(..claims));
    let any_scope = [Scope::BelowSomeConstant, Scope::Bounded, Scope::Any][rng.usize(..3)];
    let (id, shift) = (any_claim(rng), Number::from(rng.i32(-2..=8)) / Number::from(2));
    let (run, links) = (rng.usize(..certificate[id].runs.len()), certificate[id].next.len());
    match rng.u8(0..9) {
        0 => {
            for id in certificate.ids() {
                certificate[id].runs.iter_mut().for_each(|(_, bound)| *bound += &shift);
            }
        }
        1 => {
            for id in certificate.ids() {
                if certificate[id].scope == Scope::Bounded {
                    certificate[id].scope = any_scope;
                }
            }
        }
        2 => certificate[id].runs[run].1 += shift,
        3 => certificate[id].scope = any_scope,
        4 => certificate[id].fallback = Some(any_claim(rng)),
        5 if links > 0 => certificate[id].next[rng.usize(..links)] = any_claim(rng),
        6 => (certificate[id].action, certificate[id].next) = (ProofStep::Stop, Vec::new()),
        7 => {
            let vertices = problem.model.arena.vertex_count();
            certificate[id].runs[run].0 = VertexId::new(rng.usize(..vertices));
        }
        _ => certificate[id].next.reverse(),
    }
}

/// Offers `certificate` for a problem that Eve wins: as it is, and after some tampering.
pub fn offer(won: &Problem, certificate: &Certificate, context: &str, tally: &mut Tally) {
    assert!(flaw(won, certificate).is_some(), "for {}: {context}", won.goal);
    tally.note("offered");
    if certificate.is_empty() {
        return;
    }
    let rng = &mut Rng::with_seed(tally.count("offered") as u64);
    for _ in 0..40 {
        let mut forged = certificate.clone();
        for _ in 0..rng.usize(1..=3) {
            tamper(&mut forged, won, rng);
        }
        let Some(flaw) = flaw(won, &forged) else {
            panic!("for {}: {context}\n{forged:#?}", won.goal)
        };
        tally.note(format!("{flaw:?}"));
    }
}

#[test]
fn no_problem_that_eve_wins_accepts_a_certificate() {
    let (mut tally, rng) = (Tally::default(), &mut Rng::with_seed(0));
    for (problem, certificate, context) in losses(0..3000) {
        let wins = nearby_wins(&problem, rng);
        if wins.is_empty() {
            tally.skip("no win is near");
        }
        for won in wins {
            offer(&won, &certificate, &context, &mut tally);
        }
    }
    for Boundary { lost, certificate, won, context } in (1000..1300).filter_map(boundary) {
        offer(&won, &certificate, &context, &mut tally);
        match certified_by_work(&lost, &context) {
            Ok(certificate) => offer(&won, &certificate, &context, &mut tally),
            Err(reason) => tally.skip(reason),
        }
    }
    tally.assert_at_least(500, &["offered", "NoLoss", "OutOfScope", "NoSuchRun", "Circular"]);
}
