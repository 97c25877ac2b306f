//! Certificates written by hand for problems that Eve wins. Each is right but for one thing, which
//! one rule of the checker must catch.

use super::help::{certified, flaw};
use crate::check::Flaw;
use crate::model::Scope::{Any, BelowSomeConstant, Bounded};
use crate::model::{Claim, ClaimId, Number, Player, Problem, ProofStep, Scope, VertexId};
use crate::tests::{load, options, winner};

/// A game from `u`, in which only `e` is Eve's. Each edge is a source, a weight and a target.
fn game(measure: &str, objective: &str, critical: &str, edges: &[(&str, i32, &str)]) -> Problem {
    let edge = |(from, weight, to): &(&str, i32, &str)| {
        format!("{{ from = '{from}', weight = {weight}, to = '{to}' }},")
    };
    let text = format!(
        "kind = 'game'\ninitial = 'u'\neve = ['e']\ncritical = ['{critical}']\nedges = [{}]",
        edges.iter().map(edge).collect::<String>()
    );
    load(&text, &options(measure, "1/2", objective))
}

fn vertex(problem: &Problem, name: &str) -> VertexId {
    let model = &problem.model;
    model.arena.vertices().find(|&vertex| &model.vertices[vertex] == name).expect(name)
}

/// A claim with one run. It stops if `next` is empty, and else Adam takes his first edge.
fn claim(problem: &Problem, at: &str, scope: Scope, bound: i32, next: &[u32]) -> Claim {
    let (arena, at) = (&problem.model.arena, vertex(problem, at));
    let action = match arena.owner(at) {
        _ if next.is_empty() => ProofStep::Stop,
        Player::Adam => ProofStep::AdamPlays(arena.edges(at)[0].label),
        Player::Eve => ProofStep::EveMoves,
    };
    let (runs, next) = (vec![(at, Number::from(bound))], next.iter().copied().map(ClaimId));
    Claim { own: None, runs, scope, action, next: next.collect(), fallback: None }
}

fn falling_back(claim: Claim, to: u32) -> Claim {
    Claim { fallback: Some(ClaimId(to)), ..claim }
}

#[track_caller]
fn assert_refused(problem: &Problem, claims: &[Claim], expected: Flaw) {
    assert_eq!(winner(problem), Player::Eve);
    assert_eq!(flaw(problem, &claims.to_vec().into()), Some(expected));
}

/// The claims that Adam pumps the loop at `u`, and stops there.
fn pump(problem: &Problem) -> [Claim; 2] {
    [
        falling_back(claim(problem, "u", Any, 0, &[0]), 1),
        claim(problem, "u", BelowSomeConstant, 0, &[]),
    ]
}

#[test]
fn only_a_falling_sum_can_be_pumped() {
    let looping = |measure, objective, weight| game(measure, objective, "u", &[("u", weight, "u")]);
    let lost = looping("sum", "value >= -5", -1);
    assert_eq!(flaw(&lost, &pump(&lost).to_vec().into()), None);
    for won in [
        looping("sum", "value >= -5", 0),
        looping("sum", "value >= -5", 1),
        looping("avg", "value >= -5", -1),
        looping("dsum", "value >= -5", -1),
        looping("sum", "boolean", -1),
    ] {
        let expected = if won.goal.objective.has_bound() { Flaw::Circular } else { Flaw::NoLoss };
        assert_refused(&won, &pump(&won), expected);
    }
}

#[test]
fn a_pump_must_lead_to_a_critical_vertex() {
    let won = game("sum", "value >= 0", "v", &[("u", -1, "u"), ("v", 0, "v")]);
    assert_refused(&won, &pump(&won), Flaw::NoLoss);
    let [first, _] = pump(&won);
    assert_refused(
        &won,
        &[first.clone(), claim(&won, "v", BelowSomeConstant, 0, &[])],
        Flaw::NoSuchRun,
    );
    assert_refused(&won, &[first, claim(&won, "u", BelowSomeConstant, 0, &[1])], Flaw::Circular);
}

#[test]
fn a_discounted_limit_is_never_reached() {
    let won = game("dsum", "value > -1", "u", &[("u", -1, "u")]);
    let at_limit = falling_back(claim(&won, "u", Bounded, 1, &[0]), 1);
    assert_refused(&won, &[at_limit, claim(&won, "u", BelowSomeConstant, 0, &[])], Flaw::Circular);
}

#[test]
fn a_slack_of_zero_loses_only_a_strict_bound() {
    let with = |objective| game("sum", objective, "v", &[("u", 0, "v")]);
    let (lost, won) = (with("value > 0"), with("value >= 0"));
    let claims = [claim(&won, "u", Bounded, 0, &[1]), claim(&won, "v", Bounded, 0, &[])];
    assert_eq!(flaw(&lost, &claims.to_vec().into()), None);
    assert_refused(&won, &claims, Flaw::NoLoss);
}

#[test]
fn a_wider_scope_cannot_rest_on_a_narrower_one() {
    let won = game("sum", "value >= -5", "v", &[("u", -1, "v")]);
    for (first, bound, second) in
        [(Any, 0, Bounded), (Any, 0, BelowSomeConstant), (Bounded, 5, BelowSomeConstant)]
    {
        let claims = [claim(&won, "u", first, bound, &[1]), claim(&won, "v", second, -1, &[])];
        assert_refused(&won, &claims, Flaw::OutOfScope);
    }
    let claims = [claim(&won, "u", Any, 0, &[1]), claim(&won, "v", Any, -1, &[])];
    assert_refused(&won, &claims, Flaw::NoLoss);
}

#[test]
fn the_empty_average_is_not_judged_by_its_slack() {
    let won = game("avg", "value > -1", "u", &[("u", 0, "u")]);
    assert_refused(&won, &[claim(&won, "u", Bounded, 0, &[])], Flaw::EmptyPlay);
    assert_refused(&won, &[], Flaw::EmptyPlay);
}

#[test]
fn a_dead_end_is_no_loss_and_each_answer_counts() {
    let won = game("sum", "value >= 0", "v", &[("u", 0, "e")]);
    let waiting = Claim { action: ProofStep::EveMoves, ..claim(&won, "e", Any, 0, &[]) };
    assert_refused(&won, &[claim(&won, "u", Any, 0, &[1]), waiting], Flaw::WrongTurn);
    let won = game("sum", "value >= 0", "v", &[("u", 0, "e"), ("e", -1, "v"), ("e", 0, "v")]);
    for (answers, expected) in [(&[2][..], Flaw::Uncovered), (&[2, 2], Flaw::OutOfScope)] {
        let claims = [
            claim(&won, "u", Bounded, 0, &[1]),
            claim(&won, "e", Bounded, 0, answers),
            claim(&won, "v", Bounded, -1, &[]),
        ];
        assert_refused(&won, &claims, expected);
    }
}

#[test]
fn adam_cannot_keep_paths_that_eve_tells_apart() {
    let text = |observations| {
        format!(
            "kind = 'game'\ninitial = 'u'\ncritical = ['end']\nedges = [\n\
             {{ from = 'u', action = 'go', to = 'h' }}, {{ from = 'u', action = 'go', to = 't' }},\n\
             {{ from = 'h', action = 'x', to = 'end' }}, {{ from = 't', action = 'y', to = 'end' }},\n\
             {{ from = 'h', action = 'y', weight = -1, to = 'end' }},\n\
             {{ from = 't', action = 'x', weight = -1, to = 'end' }}]\n\
             [observations]\nu = ['u']\nend = ['end']\n{observations}"
        )
    };
    let [lost, won] = ["h = ['h', 't']", "h = ['h']\nt = ['t']"]
        .map(|observations| load(&text(observations), &options("sum", "", "value >= 0")));
    let certificate = certified(&lost, "a hidden coin").unwrap();
    assert_refused(&won, &certificate, Flaw::NoSuchRun);
}
