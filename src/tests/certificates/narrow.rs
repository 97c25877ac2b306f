//! Seeded models on which Eve must often guess, at the bounds between which the winner changes.
//! Every rounding and every strict comparison matters there.

use fastrand::Rng;

use super::help::certified;
use crate::model::{Budget, Certificate, Player, Problem};
use crate::synth::Solution;
use crate::tests::{load, options};

/// Bounds are tried in quarters, from 0 to this many.
const QUARTERS: i32 = 32;

/// A problem that Adam wins, and the next looser one, which Eve does.
pub struct Boundary {
    pub lost: Problem,
    pub certificate: Certificate,
    pub won: Problem,
    pub context: String,
}

/// Each request costs by the state in which it is served, and moving costs too. A few moves are
/// missing, and a state may not be final.
fn task_system(rng: &mut Rng, is_automaton: bool) -> String {
    let states = rng.usize(2..=3);
    let (mut rounds, moving) = (String::new(), rng.i32(1..=3));
    for (input, to) in
        ["a", "b"].into_iter().flat_map(|input| (0..states).map(move |to| (input, to)))
    {
        let is_cheap = (input == "a") == (to == 0);
        let serving = if is_cheap { rng.i32(0..=1) } else { rng.i32(2..=4) };
        for from in 0..states {
            let weight = -serving - if from == to { 0 } else { moving };
            let letters = match is_automaton {
                true => format!("on = '{input}'"),
                false => format!("input = '{input}', output = 'go{to}'"),
            };
            if rng.u8(0..12) > 0 {
                rounds += &format!(
                    "{{ from = 'q{from}', {letters}, weight = {weight}, to = 'q{to}' }},\n"
                );
            }
        }
    }
    let finals: Vec<_> = (0..rng.usize(2..=states)).map(|state| format!("q{state}")).collect();
    let head = match is_automaton {
        true => "kind = 'automaton'\nletters = ['a', 'b']",
        false => "inputs = ['a', 'b']\noutputs = ['go0', 'go1', 'go2']",
    };
    format!("{head}\ninitial = 'q0'\nfinal = {finals:?}\ntransitions = [\n{rounds}]\n")
}

/// Adam tosses coins that Eve does not see, and each side favours one of her actions.
fn coins(rng: &mut Rng) -> String {
    let mut edges = String::new();
    for (from, action) in (0..4).flat_map(|from| [0, 1].map(|action| (from, action))) {
        for _ in 0..rng.usize(1..=2) {
            let weight = if from % 2 == action { rng.i32(-1..=1) } else { rng.i32(-3..=-1) };
            let to = rng.usize(1..5);
            edges += &format!(
                "{{ from = 'v{from}', action = 'x{action}', weight = {weight}, to = 'v{to}' }},\n"
            );
        }
    }
    format!(
        "kind = 'game'\ninitial = 'v0'\ncritical = ['v1', 'v2', 'v3', 'v4']\nedges = [\n{edges}]\n\
         [observations]\ncoin = ['v0', 'v1', 'v2', 'v3']\nend = ['v4']\n"
    )
}

/// `None` unless the winner is seen to change among the bounds that are tried.
pub fn boundary(seed: u64) -> Option<Boundary> {
    let rng = &mut Rng::with_seed(seed);
    let is_hidden = rng.u8(0..4) == 0;
    let text = if is_hidden { coins(rng) } else { task_system(rng, seed.is_multiple_of(2)) };
    let measure = ["sum", "avg", "dsum"][rng.usize(..3)];
    let (discount, factor) = (["1/2", "1/3", "2/3"][rng.usize(..3)], rng.i32(3..=6));
    let allowance = rng.i32(0..=3);
    // Each step leaves Eve more room than the one before.
    let problem = |step: i32| {
        let (or_equal, room) = (["", "="][step as usize % 2], step / 2);
        let objective = match (is_hidden, measure, seed % 3) {
            (true, ..) => format!("value >{or_equal} {}/4", -room),
            (false, "sum", 0) => format!("ratio <= {factor}/2 + {}/4", step / 2),
            (false, "sum", _) => format!("ratio <= {}/8 + {allowance}", step + 1),
            (false, ..) => format!("regret <{or_equal} {room}/4"),
        };
        load(&text, &options(measure, discount, &objective))
    };
    let steps: Vec<_> = (0..2 * QUARTERS).collect();
    let first_won = steps.partition_point(|&step| winner(&problem(step)) == Some(Player::Adam));
    let (lost, won) = (problem(steps[first_won.checked_sub(1)?]), problem(*steps.get(first_won)?));
    let context = format!("seed {seed}, {}\n{text}", lost.goal);
    winner(&won).filter(|&winner| winner == Player::Eve)?;
    Some(Boundary { certificate: certified(&lost, &context).expect(&context), lost, won, context })
}

/// `None` if a small search does not settle it, as at the limit of a discount that is not 1/n.
fn winner(problem: &Problem) -> Option<Player> {
    let budget = Budget::default().with_memory(1 << 18);
    Solution::of(problem, &budget).and_then(|mut solution| solution.winner(&budget)).ok()
}
