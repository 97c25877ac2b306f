//! What `check` says of planted faults and hollow wins.

use crate::check;
use crate::format::{Options, Source, read_strategy};
use crate::model::Budget;
use crate::tests::load;

const PUMP: &str = include_str!("../../../tests/contracts/pump.toml");

/// Eve may `quit`, which ends the play, or `hide`, after which nothing is judged. Adam may do the
/// same by `stop` and `sleep`.
const ESCAPES: &str = "
objective = 'rate >= 0'
inputs = ['go', 'stop', 'sleep']
outputs = ['work', 'quit', 'hide']
variables = { mode = '{busy, over, hidden}' }
assume = 'mode != over'
critical = 'mode = busy'
rules = [
  { input = 'go', output = 'work' },
  { input = 'go', output = 'quit', then = 'mode = over' },
  { input = 'go', output = 'hide', then = 'mode = hidden' },
  { input = 'stop', output = 'work', then = 'mode = over' },
  { input = 'sleep', output = 'work', then = 'mode = hidden' },
]";

/// The reason for which the policy with these `rules` fails, or else its warnings.
fn said(contract: &str, rules: &str) -> Result<Vec<String>, String> {
    let (problem, budget) = (load(contract, &Options::default()), &Budget::default());
    let source = Source::from_text("policy.toml", &format!("kind = 'policy'\nrules = [{rules}]"));
    let policy = read_strategy(&source, &problem.model, &Options::default(), budget).unwrap();
    if let Some(found) = check::check(&problem, &policy, budget).unwrap() {
        return Err(found.reason(&problem.goal.objective));
    }
    let wins = check::hollow_wins(&problem, &policy, budget).unwrap();
    Ok(wins.iter().map(|win| win.describe(&problem.model)).collect())
}

#[test]
fn wrong_controllers_for_the_pump_are_refused_in_its_terms() {
    let eager = "{ when = 'air = clear & level + inflow >= power', output = 'on' }";
    let idle = "{ output = 'off' }";
    let cases = [
        (idle, "the guarantee `dry_feet` (line 24) fails at `level < flood` (level=30, flood=30)"),
        (
            "{ output = 'on' }",
            "answers `mine(0,gas)` with `on`, which the contract does not permit",
        ),
        (eager, "allow `mine(0,gas)` in the last round, but no rule of the policy answers it"),
        (
            &format!("{eager}, {idle}"),
            "repeat rounds 4 to 5 as often as he likes. A lap weighs -7, an average of -7/2",
        ),
    ];
    for (rules, expected) in cases {
        let reason = said(PUMP, rules).unwrap_err();
        assert!(reason.contains(expected), "{reason}");
    }
}

#[test]
fn only_an_escape_of_eves_own_is_hollow() {
    let on_go = |output| {
        said(ESCAPES, &format!("{{ input = 'go', output = '{output}' }}, {{ output = 'work' }}"))
            .unwrap()
    };
    assert_eq!(on_go("work"), [""; 0]);
    for (output, expected) in [
        ("quit", "after the play go/quit, the assumptions leave Adam without an input"),
        ("hide", "after the play go/hide, the strategy is never in a critical state"),
    ] {
        let warnings = on_go(output);
        assert!(warnings.len() == 1 && warnings[0].contains(expected), "{warnings:?}");
    }
}
