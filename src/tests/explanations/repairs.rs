//! `repairs`: each is made in the text of the file, which is then loaded and solved.

use serde_json::Value;

use super::case::{Case, flag, list, number, text};
use super::core::rule_lines;
use super::edits::File;
use super::verdict::{assert_realizable, assert_unrealizable, with_more_room};
use crate::format::Options;
use crate::model::number::abs;
use crate::model::{Number, Player, Problem};
use crate::tests::tally::Tally;
use crate::tests::{load, options};

pub fn judge(case: &Case, tally: &mut Tally) {
    let repairs = list(&case.json["repairs"]);
    for repair in repairs {
        let kind = text(&repair["kind"]);
        tally.note(format!("repair: {kind}"));
        assert!(case.printed.contains(text(&repair["description"])));
        if kind == "bound" {
            bound(case, repair, tally);
            continue;
        }
        if kind == "rate" {
            long_run(case, repair, tally);
            continue;
        }
        let edited = match kind {
            "parameter" => parameter(case, repair, tally),
            "rule-weight" => rule_weight(case, repair),
            "weight" => weight(case, repair, tally),
            "forbid-input" => forbid_input(case, repair, tally),
            "forbid" => forbid(case, repair, tally),
            other => panic!("{other} is no kind of repair"),
        };
        let repaired = edited.load().unwrap_or_else(|error| panic!("{repair} is refused: {error}"));
        assert!(asks_something(&repaired), "{repair} only silences the question");
        assert_realizable(&repaired, tally);
    }
    let settings = case.cause().split_once("It works with").map_or("", |(_, settings)| settings);
    for setting in settings.split('`').skip(1).step_by(2) {
        tally.note("settings beside the cause");
        let sets =
            |repair: &Value| text(&repair["description"]).starts_with(&format!("Set `{setting}`"));
        let repair = repairs.iter().find(|repair| sets(repair)).expect("it is a repair");
        assert!(
            number(&repair["old_value"]) < Number::ZERO || number(&repair["value"]) >= Number::ZERO
        );
    }
    let has_bound = repairs.iter().any(|repair| repair["kind"] == "bound");
    if !has_bound && case.problem.goal.objective.has_bound() && !case.omits("nearest bound") {
        tally.note("no bound helps");
        assert_unrealizable(&with_more_room(&case.problem, &Number::from(30)), tally);
    }
}

/// Whether some first move leads on to the domain, or to a critical vertex.
fn asks_something(problem: &Problem) -> bool {
    let arena = &problem.model.arena;
    arena.edges(problem.model.initial).iter().any(|first| {
        let reachable = arena.reachable(first.to);
        arena.vertices().any(|vertex| reachable[vertex] && arena.is_critical(vertex))
    })
}

fn assert_no_repair(file: &File, tally: &mut Tally) {
    if let Ok(problem) = file.load()
        && asks_something(&problem)
    {
        assert_unrealizable(&problem, tally);
    }
}

/// The sample under another objective.
pub fn asking_for(case: &Case, objective: &str) -> Problem {
    let options = Options { objective: Some(objective.into()), ..case.sample.options.clone() };
    load(&case.sample.text, &options)
}

fn long_run(case: &Case, repair: &Value, tally: &mut Tally) {
    let goal = &case.problem.goal;
    assert_eq!(goal.measure.name(), "avg");
    let objective = format!("rate >= {}", goal.objective.threshold().unwrap());
    assert_eq!(text(&repair["objective"]), objective);
    assert!(case.cause().contains(&format!("`{objective}` is realizable")));
    let repaired = load(&case.sample.text, &options("sum", "", &objective));
    assert_realizable(&repaired, tally);
}

fn bound(case: &Case, repair: &Value, tally: &mut Tally) {
    let objective = text(&repair["objective"]);
    assert_eq!(text(&repair["edit"]), format!("objective = \"{objective}\""));
    assert_eq!(text(&repair["description"]), format!("Ask for `{objective}`."));
    let repaired = asking_for(case, objective);
    assert_realizable(&repaired, tally);
    let (old, new) = (&case.problem.goal.objective, &repaired.goal.objective);
    assert!(new.quantity() == old.quantity() && new.additive_part() == old.additive_part());
    if case.omits("The nearest bound is not exact") {
        return;
    }
    // With something hidden from Eve, the work grows with the denominator.
    let is_hidden = new.has_rivals() || repaired.model.observations().is_some();
    let hair = Number::ONE / Number::from(if is_hidden { 16u64 } else { 1 << 40 });
    if new.room().unwrap() - &hair > old.room().unwrap() {
        tally.note("tightest bounds");
        assert_unrealizable(&with_more_room(&repaired, &-hair), tally);
    }
}

fn parameter<'a>(case: &'a Case, repair: &Value, tally: &mut Tally) -> File<'a> {
    let name = text(&repair["name"]);
    let (old, value) = (number(&repair["old_value"]), number(&repair["value"]));
    let with = |value: &Number| {
        let mut file = File::new(&case.sample);
        file.parameters()[name] = value.to_string().into();
        file
    };
    assert!(case.problem.model.parameters().contains(&(name.to_owned(), old.clone())));
    assert_eq!(text(&repair["edit"]).replace('"', ""), format!("{name} = {value}"));
    assert!(text(&repair["description"]).starts_with(&format!("Set `{name} = {value}`")));
    if !flag(&repair["nearest"]) {
        tally.skip("a value that may not be the nearest");
        return with(&value);
    }
    let step = Number::ONE / old.denominator();
    let mut distance = step.clone();
    while distance < abs(&(&value - &old)) {
        tally.note("nearer values");
        assert_no_repair(&with(&(&old + &distance)), tally);
        assert_no_repair(&with(&(&old - &distance)), tally);
        distance += &step;
    }
    with(&value)
}

/// The weights of all edges, and where they lead.
fn edges(file: &File) -> Vec<(String, Number)> {
    let model = file.load().unwrap().model;
    let edge = |(from, edge)| {
        let name = format!("{} at {}", model.edge_name(from, edge), &model.vertices[from]);
        (name, model.arena.weight(edge).clone())
    };
    model.arena.all_edges().map(edge).collect()
}

fn rule_weight<'a>(case: &'a Case, repair: &Value) -> File<'a> {
    let (line, change) = (repair["line"].as_u64().unwrap() as usize, number(&repair["change"]));
    let (mut file, mut as_told) = (File::new(&case.sample), File::new(&case.sample));
    file.assert_has_title(repair);
    file.rewrite_weight(line, |weight| format!("({weight}) + ({change})"));
    let pair = text(&repair["edit"]).strip_prefix(&format!("line {line}: ")).unwrap();
    as_told.rule(line).extend(pair.parse::<toml::Table>().unwrap());
    assert_eq!(edges(&as_told), edges(&file));
    let verb = if change > Number::ZERO { "Add" } else { "Subtract" };
    assert!(text(&repair["description"]).starts_with(&format!("{verb} {} ", abs(&change))));
    file
}

fn weight<'a>(case: &'a Case, repair: &Value, tally: &mut Tally) -> File<'a> {
    let (old, weight) = (number(&repair["old_weight"]), number(&repair["weight"]));
    let with = |weight: &Number| {
        let mut file = File::new(&case.sample);
        assert_eq!(file.set_weight(text(&repair["from"]), text(&repair["on"]), weight), old);
        file
    };
    // Without rivals a higher weight never hurts, so the least change is well defined.
    if !case.problem.goal.objective.has_rivals() {
        assert_no_repair(&with(&(&weight - Number::ONE).max(old.clone())), tally);
    }
    with(&weight)
}

fn forbid_input<'a>(case: &'a Case, repair: &Value, tally: &mut Tally) -> File<'a> {
    let (mut file, input) = (File::new(&case.sample), text(&repair["input"]));
    if case.problem.model.rules.is_none() {
        assert!(repair["when"].is_null());
        file.remove_letter(input);
        return file;
    }
    let mut entry = format!("input = '{input}'");
    if let Some(when) = repair["when"].as_str() {
        tally.note("conditions");
        entry += &format!(", when = '{when}'");
    }
    file.insert(&format!("forbid = [{{ {entry} }}]"));
    let mut as_told = File::new(&case.sample);
    as_told.insert(text(&repair["edit"]).split_once(": ").unwrap().1);
    assert_eq!(edges(&as_told), edges(&file));
    let is_left = edges(&file).iter().any(|(name, _)| name.starts_with(&format!("{input} at ")));
    assert_eq!(is_left, !repair["when"].is_null(), "{repair}");
    file
}

fn forbid<'a>(case: &'a Case, repair: &Value, tally: &mut Tally) -> File<'a> {
    let (model, moves) = (&case.problem.model, list(&repair["moves"]));
    let without = |moves: &[Value]| {
        let mut file = File::new(&case.sample);
        file.remove_moves(moves);
        file
    };
    for (index, item) in moves.iter().enumerate() {
        rule_lines(item, &case.problem);
        let state = model.vertices.lookup()[text(&item["state"])];
        assert_eq!(model.arena.owner(state), Player::Adam);
        let removed = moves.iter().filter(|other| other["state"] == item["state"]).count();
        assert!(model.has_words() || removed < model.arena.edges(state).len(), "a dead end");
        let fewer = [&moves[..index], &moves[index + 1..]].concat();
        assert_unrealizable(&without(&fewer).load().unwrap(), tally);
    }
    without(moves)
}
