//! Seeded models. They are streamed to files, so that this process stays small.

use std::io::{Result, Write};
use std::ops::RangeInclusive;

use fastrand::Rng;

/// A vertex's owner (true for Eve) and its edges.
pub type Row = (bool, Vec<(usize, i64)>);

/// Bipartite, with 4 successors a vertex and weights in -1000..=1000. The mirror image swaps the
/// players and negates the weights, so that the other side wins.
pub fn random_game(vertices: usize, is_mirrored: bool) -> impl Iterator<Item = Row> {
    let mut rng = Rng::with_seed(1);
    (0..vertices).map(move |vertex| {
        let mut edge = |_| {
            (
                2 * rng.usize(..vertices / 2) + 1 - vertex % 2,
                rng.i64(-1000..=1000) * if is_mirrored { -1 } else { 1 },
            )
        };
        ((vertex % 2 == 1) != is_mirrored, (0..4).map(&mut edge).collect())
    })
}

/// A long way down, on which Eve may also wait at a loss.
pub fn chain(vertices: usize, weight: i64) -> impl Iterator<Item = Row> {
    (0..vertices).map(move |vertex| match vertex + 1 {
        next if next == vertices => (true, vec![(vertex, 0)]),
        next => (true, vec![(vertex, -1), (next, -weight)]),
    })
}

/// A path with an edge back from each vertex of its second half, so that the cycles nest. Eve must
/// pass up every losing cycle for the exit at the far end.
pub fn nested_cycles(vertices: usize, weight: i64) -> impl Iterator<Item = Row> {
    (0..vertices).map(move |vertex| match vertex + 1 {
        next if next == vertices => (false, vec![(vertex, 0)]),
        next if 2 * next < vertices => (vertex % 2 == 0, vec![(next, 0)]),
        next => (true, vec![(vertices - 1 - next, -1), (next, -weight)]),
    })
}

pub fn write_mpg(
    out: &mut dyn Write,
    vertices: usize,
    rows: impl Iterator<Item = Row>,
) -> Result<()> {
    writeln!(out, "{};", vertices - 1)?;
    rows.enumerate().try_for_each(|(id, (is_eves, edges))| {
        let edges: Vec<_> = edges.iter().map(|(to, weight)| format!("{to}:{weight}")).collect();
        writeln!(out, "{id} {} {};", if is_eves { "MAX" } else { "MIN" }, edges.join(","))
    })
}

/// The peer's owner 0 is Adam, and its weights are minus ours.
pub fn write_for_peer(out: &mut dyn Write, mpg: impl std::io::BufRead) -> Result<()> {
    let mut lines = mpg.lines();
    let highest: usize = lines.next().unwrap()?.trim_end_matches(';').parse().unwrap();
    writeln!(out, "energy {}", highest + 1)?;
    lines.try_for_each(|line| {
        let line = line?;
        let fields: Vec<_> = line.trim_end_matches(';').split(' ').collect();
        let edges = fields[2].split(',').map(|edge| edge.split_once(':').unwrap());
        let edges: Vec<_> =
            edges.map(|(to, weight)| format!("{to} {}", -weight.parse::<i64>().unwrap())).collect();
        writeln!(out, "{} {} {}", fields[0], u8::from(fields[1] == "MAX"), edges.join(","))
    })
}

/// Adam loops at -1 for as long as he likes, and then leaves by an edge worth `exit`.
pub fn loop_before_exit(out: &mut dyn Write, exit: i64) -> Result<()> {
    writeln!(
        out,
        "kind = 'game'\nobjective = 'value >= 0'\ninitial = 'p'\neve = []\ncritical = ['q']"
    )?;
    writeln!(
        out,
        "edges = [{{ from = 'p', weight = -1, to = 'p' }}, {{ from = 'p', weight = {exit}, to = 'q' }}]"
    )
}

/// Two inputs and two outputs. `round` gives the weight and the target for a state and an input.
fn spec(
    out: &mut dyn Write,
    states: usize,
    is_final: impl Fn(usize) -> bool,
    mut round: impl FnMut(usize, usize) -> (i64, usize),
) -> Result<()> {
    let finals: Vec<_> =
        (0..states).filter(|&state| is_final(state)).map(|state| format!("q{state}")).collect();
    writeln!(
        out,
        "inputs = ['a', 'b']\noutputs = ['x', 'y']\ninitial = 'q0'\nfinal = {finals:?}\ntransitions = ["
    )?;
    for (state, input, output) in (0..states)
        .flat_map(|state| [(state, 0, "x"), (state, 0, "y"), (state, 1, "x"), (state, 1, "y")])
    {
        let (weight, to) = round(state, input);
        writeln!(
            out,
            "  {{ from = \"q{state}\", input = \"{}\", output = \"{output}\", weight = {weight}, to = \"q{to}\" }},",
            ["a", "b"][input]
        )?;
    }
    writeln!(out, "]")
}

/// Random targets and weights. If not every state is final, hardly two have the same domain.
pub fn random_spec(
    out: &mut dyn Write,
    states: usize,
    heaviest: i64,
    is_all_final: bool,
) -> Result<()> {
    let mut rng = Rng::with_seed(2);
    let is_final = |state| is_all_final || Rng::with_seed(state as u64).u8(..10) > 0;
    spec(out, states, is_final, |_, _| {
        (rng.i64(-1000..=1000) * heaviest / 1000, rng.usize(..states))
    })
}

/// Random targets, and finite regret: a weight is the input's price plus the change in a height
/// from 0 to 5, so two runs on one input differ by their last heights only. Without `has_regret`
/// the first output always leads to the top.
pub fn bounded_lead(out: &mut dyn Write, states: usize, has_regret: bool) -> Result<()> {
    let (mut rng, mut is_first) = (Rng::with_seed(3), false);
    let heights: Vec<_> = (0..states).map(|_| rng.i64(0..=5)).collect();
    spec(
        out,
        states,
        |_| true,
        |from, input| {
            is_first ^= true;
            let mut targets = std::iter::repeat_with(|| rng.usize(..states));
            let to = targets.find(|&to| has_regret || !is_first || heights[to] == 5).unwrap();
            ([5, -5][input] + heights[to] - heights[from], to)
        },
    )
}

/// Layers of five states with random weights up to 10, and then a sink. Regret grows with depth.
pub fn layers(out: &mut dyn Write, states: usize) -> Result<()> {
    let mut rng = Rng::with_seed(4);
    spec(
        out,
        states,
        |_| true,
        |from, _| match from / 5 * 5 + 5 {
            next if next >= states => (0, from),
            next => (rng.i64(-10..=10), next + rng.usize(..5)),
        },
    )
}

/// Rules for a walk on a square, which expand to `side * side` states.
pub fn grid(out: &mut dyn Write, side: usize) -> Result<()> {
    writeln!(
        out,
        "objective = 'value >= -5'\nparameters = {{ side = {side} }}\nvariables = {{ x = '0..side - 1', y = '0..side - 1' }}
        inputs = ['east', 'north']\noutputs = ['go', 'stay']\nrules = [
          {{ input = 'east', output = 'go', weight = 1, then = 'x = (x + 1) % side' }},
          {{ input = 'north', output = 'go', weight = 'x % 3 - 1', then = 'y = (y + 1) % side' }},
          {{ input = '*', output = 'stay' }}]"
    )
}

/// A walk on a square with a clock of 10, in tables and formulas, which has `10 * side * side` states.
pub fn tolls(out: &mut dyn Write, side: usize) -> Result<()> {
    writeln!(
        out,
        "step = 'round'\ninputs = ['east', 'north']\noutputs = ['go(0..1)']\nevery_round = 'clock = clock % 10 + 1'
        parameters = {{ side = {side}, toll = [[0, 5, 12], [5, 0, 13], [12, 13, 0]] }}
        variables = {{ x = '0..side - 1', y = '0..side - 1', clock = '1..10' }}
        rules = [{{ input = '*', output = 'go(k)', weight = '-k * fare', then = 'x = moved(x, input = east, k), y = moved(y, input = north, k)' }}]
        [formulas]
        fare = 'min(i in 1..3: toll[x % 3 + 1][i] + abs(clock - i))'
        'moved(from, is_asked, by)' = 'is_asked ? (from + by) % side : from'"
    )
}

/// A specification of 3 to 8 states with two or three inputs and outputs. In half of them every
/// state is final and every input has an answer.
pub fn small_spec(out: &mut dyn Write, seed: u64, weights: RangeInclusive<i64>) -> Result<()> {
    let mut rng = Rng::with_seed(seed);
    let (states, is_total, density) = (rng.usize(3..=8), rng.bool(), rng.u8(4..=10));
    let (inputs, outputs) =
        (&["a", "b", "c"][..rng.usize(2..=3)], &["x", "y", "z"][..rng.usize(2..=3)]);
    let finals: Vec<_> = (0..states)
        .filter(|_| is_total || rng.u8(0..4) > 0)
        .map(|state| format!("q{state}"))
        .collect();
    writeln!(
        out,
        "inputs = {inputs:?}\noutputs = {outputs:?}\ninitial = 'q0'\nfinal = {finals:?}"
    )?;
    writeln!(out, "transitions = [")?;
    for from in 0..states {
        for input in inputs {
            let certain = if is_total { rng.choice(outputs) } else { None };
            for output in outputs {
                if certain == Some(output) || rng.u8(0..10) < density {
                    let (weight, to) = (rng.i64(weights.clone()), rng.usize(..states));
                    let letters = format!("input = '{input}', output = '{output}'");
                    writeln!(
                        out,
                        "{{ from = 'q{from}', {letters}, weight = {weight}, to = 'q{to}' }},"
                    )?;
                }
            }
        }
    }
    writeln!(out, "]")
}
