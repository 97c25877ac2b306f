//! Edits the TOML of a sample as its user would, without the tool's own editing.

use serde_json::Value as Json;
use toml::{Table, Value};

use super::case::text;
use super::samples::Sample;
use crate::format::{self, FileError, Source};
use crate::model::{Budget, Number, Problem};

#[derive(Clone)]
pub struct File<'a> {
    sample: &'a Sample,
    root: Table,
}

impl<'a> File<'a> {
    pub fn new(sample: &'a Sample) -> Self {
        Self { sample, root: sample.text.parse().unwrap() }
    }

    pub fn load(&self) -> Result<Problem, FileError> {
        let source = Source::from_text("edited.toml", &self.root.to_string());
        Ok(format::load(&source, &self.sample.options, &Budget::default())?.problem)
    }

    /// Puts the keys of a line of TOML into the root table.
    pub fn insert(&mut self, line: &str) {
        self.root.extend(line.parse::<Table>().unwrap());
    }

    pub fn parameters(&mut self) -> &mut Table {
        self.root["parameters"].as_table_mut().unwrap()
    }

    /// A sample has each rule on a line of its own.
    pub fn rule_lines(&self) -> Vec<usize> {
        let lines = (1..).zip(self.sample.text.lines());
        lines.filter(|(_, line)| line.starts_with("{ input")).map(|(number, _)| number).collect()
    }

    pub fn rule(&mut self, line: usize) -> &mut Table {
        let index = self.rule_lines().iter().position(|&other| other == line).unwrap();
        self.root["rules"][index].as_table_mut().unwrap()
    }

    /// The field `rule` of `field` describes the rule on its `line`.
    pub fn assert_has_title(&mut self, field: &Json) {
        let rule = self.rule(field["line"].as_u64().unwrap() as usize);
        let [input, output] = ["input", "output"].map(|key| rule[key].as_str().unwrap());
        let guard = rule.get("when").map(|when| format!(" when {}", when.as_str().unwrap()));
        assert_eq!(
            text(&field["rule"]),
            format!("{input} / {output}{}", guard.unwrap_or_default())
        );
    }

    pub fn rewrite_weight(&mut self, line: usize, rewrite: impl Fn(&str) -> String) {
        let weight = &mut self.rule(line)["weight"];
        *weight = rewrite(weight.as_str().unwrap()).into();
    }

    fn rows(&mut self) -> &mut Vec<Value> {
        let key = if self.root.contains_key("edges") { "edges" } else { "transitions" };
        self.root[key].as_array_mut().unwrap()
    }

    /// The rows of a listed model that make up the move `name` at `state`.
    fn rows_of(&mut self, state: &str, name: &str) -> Vec<usize> {
        let is_game = self.root.contains_key("edges");
        let (name, twin) = name.split_once('#').unwrap_or((name, "1"));
        let (from, letter) = state.split_once('/').unwrap_or((state, name));
        let is_named_by_target = is_game || state.contains('/');
        let mut found = Vec::new();
        for (index, row) in self.rows().iter().enumerate() {
            let cell = |key| row.get(key).and_then(Value::as_str);
            if cell("from") == Some(from)
                && cell("on").or(cell("action")).is_none_or(|on| on == letter)
                && (!is_named_by_target || cell("to") == Some(name))
            {
                found.push(index);
            }
        }
        if is_named_by_target { vec![found[twin.parse::<usize>().unwrap() - 1]] } else { found }
    }

    /// Returns the old weight.
    pub fn set_weight(&mut self, state: &str, name: &str, weight: &Number) -> Number {
        let [row] = self.rows_of(state, name)[..] else { panic!("no one row has this weight") };
        let old = std::mem::replace(&mut self.rows()[row]["weight"], weight.to_string().into());
        old.as_integer().unwrap().into()
    }

    /// Removes the rows of some moves, each with the fields `state` and `input`.
    pub fn remove_moves(&mut self, moves: &[Json]) {
        let mut rows = Vec::new();
        for item in moves {
            rows.extend(self.rows_of(text(&item["state"]), text(&item["input"])));
        }
        rows.sort_unstable();
        for row in rows.into_iter().rev() {
            self.rows().remove(row);
        }
    }

    pub fn remove_letter(&mut self, letter: &str) {
        self.rows().retain(|row| row["on"].as_str() != Some(letter));
    }
}
