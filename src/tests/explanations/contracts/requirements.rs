//! What is said of single guarantees, guards, assumptions and parameters, on small random contracts.
//! Each claim is put to the test by writing the file anew and solving it by brute force.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use serde_json::Value;

use super::brute;
use crate::explain::Change;
use crate::format::Options;
use crate::model::{Model, VertexId};
use crate::tests::explanations::case::{Case, flag, list, number, text, texts};
use crate::tests::explanations::samples::{Sample, pick};
use crate::tests::tally::Tally;
use crate::tests::{load, unhurried};

const INPUTS: [&str; 3] = ["a", "b", "c"];
const FIRST_RULE_LINE: usize = 8;

/// Two tanks and a valve. The updates stop at the ends of the ranges, so any part can be left out.
#[derive(Clone)]
struct Contract {
    top: i64,
    assume: Vec<String>,
    always: Vec<String>,
    /// For each output, the parts of its guard and its update.
    rules: Vec<(Vec<String>, String)>,
}

impl Contract {
    fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let some = |rng: &mut Rng, choices: &[&str], most| {
            let chosen: BTreeSet<_> =
                (0..rng.usize(..=most)).map(|_| pick(rng, choices).to_owned()).collect();
            Vec::from_iter(chosen)
        };
        let assumptions = [
            "input = a => since > 0",
            "input = a => since = 2",
            "input = b => open",
            "input = b => since < 2",
            "input = c => t[2] < 4",
        ];
        let guards = ["open", "!open", "input != a", "input != b", "t[1] > 1", "since > 0"];
        let fill = |tank, letter, drained| {
            format!(
                "t[{tank}] = max(0, min(4, t[{tank}] + (input = {letter} ? 1 : 0) - {drained}))"
            )
        };
        let rules = [(0, 0), (rng.u8(1..3), 0), (0, rng.u8(1..3))].map(|(first, second)| {
            let valve = pick(rng, &["open", "!open", "true", "false"]);
            let guard = some(rng, &guards, if first + second == 0 { 1 } else { 2 });
            (guard, format!("{}, {}, open = {valve}", fill(1, "a", first), fill(2, "b", second)))
        });
        let mut always = vec!["forall(i in 1..2: t[i] <= top)".to_owned()];
        always.extend(some(rng, &["t[1] + t[2] <= 3", "!open | since > 0"], 1));
        Self { top: rng.i64(1..4), assume: some(rng, &assumptions, 3), always, rules: rules.into() }
    }

    fn text(&self) -> String {
        let mut text = format!(
            "inputs = {INPUTS:?}\noutputs = ['o0', 'o1', 'o2']\nparameters = {{ top = {} }}\n\
             variables = {{ t = 'array i in 1..2 of 0..4', open = 'bool', since = '0..2' }}\n\
             every_round = 'since = (input = a ? 0 : min(since + 1, 2))'\nalways = {:?}\nrules = [\n",
            self.top, self.always
        );
        for (output, (guard, update)) in self.rules.iter().enumerate() {
            let when = if guard.is_empty() {
                String::new()
            } else {
                format!("when = '{}', ", guard.join(" & "))
            };
            text += &format!("{{ input = '*', output = 'o{output}', {when}then = '{update}' }},\n");
        }
        text + &format!("]\nassume = {:?}\n", self.assume)
    }

    fn model(&self) -> Model {
        Model::clone(&load(&self.text(), &Options::default()).model)
    }

    fn is_safe(&self) -> bool {
        brute::rounds_to_fail(&self.model()).is_none()
    }

    fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut changed = self.clone();
        change(&mut changed);
        changed
    }
}

#[test]
fn requirements_are_blamed_and_praised_truly() {
    let mut tally = Tally::default();
    for seed in 0..150 {
        let contract = Contract::random(seed);
        let case =
            Case::new(Sample { text: contract.text(), options: Options::default() }, &unhurried())
                .unwrap();
        let judge = || {
            if contract.is_safe() {
                win(&contract, &case, &mut tally)
            } else {
                loss(&contract, &case, &mut tally)
            }
        };
        if catch_unwind(AssertUnwindSafe(judge)).is_err() {
            panic!("seed {seed}\n{}\n{}", case.sample.text, case.printed);
        }
    }
    tally.assert_at_least(
        3,
        &["one guarantee", "several guarantees", "barring guard", "assume", "tree"],
    );
    tally.assert_at_least(3, &["forced call", "needed", "needless", "lost beyond", "folded row"]);
}

fn conditions(field: &Value) -> Vec<String> {
    list(field).iter().map(|entry| text(&entry["condition"]).to_owned()).collect()
}

fn without<T: Clone>(items: &[T], position: usize) -> Vec<T> {
    [&items[..position], &items[position + 1..]].concat()
}

fn loss(contract: &Contract, case: &Case, tally: &mut Tally) {
    let core = conditions(&case.json["core_guarantees"]);
    tally.note(["no guarantee", "one guarantee", "several guarantees"][core.len().min(2)]);
    assert!(
        flag(&case.json["core_guarantees_minimal"]) && !core.iter().any(|it| it.contains("forall"))
    );
    let relaxed = contract.with(|it| it.always.clone_from(&core));
    assert!(!relaxed.is_safe());
    assert!((0..core.len()).all(|at| contract.with(|it| it.always = without(&core, at)).is_safe()));

    let inputs = texts(&case.json["core_inputs"]);
    let is_safe_on = |inputs: &[String]| {
        let others = INPUTS.iter().filter(|&&letter| !inputs.iter().any(|it| it == letter));
        relaxed
            .with(|it| it.assume.extend(others.map(|other| format!("input != {other}"))))
            .is_safe()
    };
    assert!(!is_safe_on(&inputs) && (0..inputs.len()).all(|at| is_safe_on(&without(&inputs, at))));

    let mut barring = Vec::new();
    for (rule, (guard, _)) in contract.rules.iter().enumerate() {
        for (at, part) in guard.iter().enumerate() {
            if contract.with(|it| it.rules[rule].0 = without(guard, at)).is_safe() {
                tally.note("barring guard");
                barring.push(serde_json::json!({ "line": FIRST_RULE_LINE + rule, "name": null, "condition": part }));
            }
        }
    }
    assert_eq!(list(&case.json["barring_guards"]), barring);

    table(case, &texts(&case.json["story"]["moves"]), tally);
    replies(case, tally);
    for repair in &case.explanation.repairs {
        let repaired = match &repair.change {
            Change::Assume { condition, .. } => {
                tally.note("assume");
                contract.with(|it| it.assume.push(condition.clone()))
            }
            Change::Parameter { value, .. } => {
                contract.with(|it| it.top = value.to_string().parse().unwrap())
            }
            other => panic!("{other:?}"),
        };
        assert!(repaired.is_safe());
        let (before, after) = (&case.problem.model, repaired.model());
        for &letter in &before.inputs {
            let allows = |state| {
                before.arena.is_fatal(state) || before.arena.edge_on(state, letter).is_some()
            };
            assert!(!before.named_vertices().all(allows) || !brute::can_keep_away(&after, letter));
        }
    }
}

/// Each row of the story's table has the letters and the values of its rounds.
fn table(case: &Case, moves: &[String], tally: &mut Tally) {
    let (model, rules) = (&case.problem.model, case.problem.model.rules.as_ref().unwrap());
    let mut lines = case.printed.lines().skip_while(|line| !line.starts_with("round "));
    let Some(heading) = lines.next() else { return assert!(moves.is_empty()) };
    let names: Vec<_> = heading.split_whitespace().skip(3).collect();
    let value = |name: &str, round: usize| {
        let variable =
            rules.variables().ids().find(|&it| rules.variables()[it].name == name).unwrap();
        rules.value(brute::follow(model, &moves[..2 * round]).unwrap().0, variable).to_string()
    };
    let mut next = 1;
    let rows = lines.filter(|line| !line.starts_with("start") && !line.starts_with("(round"));
    for row in rows.take_while(|line| line.starts_with(char::is_numeric)) {
        let cells: Vec<_> = row.split_whitespace().collect();
        let (first, last) = cells[0].split_once('-').unwrap_or((cells[0], cells[0]));
        let (first, last): (usize, usize) = (first.parse().unwrap(), last.parse().unwrap());
        assert_eq!(first, std::mem::replace(&mut next, last + 1));
        assert!((first..=last).all(
            |it| moves[2 * it - 2] == cells[1] && [&moves[2 * it - 1], "-"].contains(&cells[2])
        ));
        if first < last {
            tally.note("folded row");
        }
        for (name, cell) in names.iter().zip(&cells[3..]) {
            let (from, to) = (value(name, first), value(name, last));
            let is_changed = (first..=last).any(|it| value(name, it - 1) != value(name, it));
            let shown = if from == to { from } else { format!("{from}..{to}") };
            assert_eq!(*cell, shown + if is_changed { "*" } else { "" });
        }
    }
    assert_eq!(2 * (next - 1), moves.len());
}

/// Where Adam must watch, the story is as long as Eve can last, and no quickest tree is smaller.
fn replies(case: &Case, tally: &mut Tally) {
    let (model, tree) = (&case.problem.model, &case.explanation.tree);
    if case.json["cause_kind"] != "must-watch" {
        return;
    }
    assert_eq!(Some(list(&case.json["story"]["moves"]).len() / 2), brute::rounds_to_fail(model));
    for &(state, input) in &tree.used {
        tally.note("tree");
        assert_eq!(
            brute::tree_size(model, state, Some(input)),
            brute::tree_size(model, state, None)
        );
    }
}

fn win(contract: &Contract, case: &Case, tally: &mut Tally) {
    let model = &case.problem.model;
    let call = &case.json["closest_calls"][0];
    let highest = contract.top + 1 - number(&call["margin"]).to_string().parse::<i64>().unwrap();
    let can_keep =
        |most: i64| contract.with(|it| it.always.push(format!("max(t) <= {most}"))).is_safe();
    assert!(can_keep(highest) && !can_keep(highest - 1));
    let (end, _) = brute::follow(model, &texts(&call["moves"])).unwrap();
    assert_eq!(fullest_tank(model, end), highest);
    if end != model.initial {
        tally.note("forced call");
    }

    let needs: Vec<_> =
        list(&case.json["assumptions"]).iter().map(|it| flag(&it["needed"])).collect();
    assert_eq!(needs.len(), contract.assume.len());
    needs.iter().for_each(|&is_needed| tally.note(if is_needed { "needed" } else { "needless" }));
    let needed = contract.assume.iter().zip(needs).filter(|(_, is_needed)| *is_needed);
    let needed: Vec<_> = needed.map(|(assumption, _)| assumption.clone()).collect();
    assert!(contract.with(|it| it.assume.clone_from(&needed)).is_safe());
    assert!(
        (0..needed.len()).all(|at| !contract.with(|it| it.assume = without(&needed, at)).is_safe())
    );

    let leeway = &case.json["parameters"][0];
    let [lowest, highest] =
        ["lowest", "highest"].map(|end| text(&leeway[end]["value"]).parse::<i64>().unwrap());
    assert!((lowest..=highest).all(|top| contract.with(|it| it.top = top).is_safe()));
    if leeway["lowest"]["beyond"] == "unrealizable" {
        tally.note("lost beyond");
        assert!(!contract.with(|it| it.top = lowest - 1).is_safe());
    }
}

fn fullest_tank(model: &Model, state: VertexId) -> i64 {
    let rules = model.rules.as_ref().unwrap();
    rules
        .variables()
        .ids()
        .take(2)
        .filter_map(|tank| rules.value(state, tank).number())
        .max()
        .unwrap()
}
