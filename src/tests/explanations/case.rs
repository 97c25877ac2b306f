//! One file with its explanation, as a script and a reader get it.

use serde_json::Value;

use super::samples::Sample;
use crate::cli::ExplanationFields;
use crate::explain::{Explanation, Folds, Layout, Origin, explain};
use crate::format::Source;
use crate::model::{Budget, Number, Problem, Stop};
use crate::synth::Solution;
use crate::tests::load;

/// The explanation of a problem that has no file.
pub fn explained(problem: &Problem) -> Explanation {
    let budget = Budget::default();
    explain(&mut Solution::of(problem, &budget).unwrap(), None, &budget, &mut |_| {}).unwrap()
}

pub struct Case {
    pub sample: Sample,
    pub problem: Problem,
    pub json: Value,
    /// For the plays and lines that only the explorer shows.
    pub explanation: Explanation,
    /// The lines of all sections, not wrapped.
    pub printed: String,
}

impl Case {
    /// Fails if the verdict is unknown.
    pub fn new(sample: Sample, budget: &Budget) -> Result<Self, Stop> {
        let problem = load(&sample.text, &sample.options);
        let source = Source::from_text("test.toml", &sample.text);
        let origin = Origin { source, options: sample.options.clone() };
        let mut solution = Solution::of(&problem, budget)?;
        let explanation = explain(&mut solution, Some(&origin), budget, &mut |_| {})?;
        let json = serde_json::to_value(ExplanationFields::new(&explanation, &problem));
        let sections = explanation.sections(&problem, &Folds::default(), Layout::Page);
        let lines = sections.into_iter().flat_map(|section| section.lines);
        let printed = lines.map(|line| line.text + "\n").collect();
        Ok(Self { sample, problem, json: json.unwrap(), explanation, printed })
    }

    pub fn cause(&self) -> &str {
        text(&self.json["cause"])
    }

    /// Whether a sentence of `omitted` holds `words`.
    pub fn omits(&self, words: &str) -> bool {
        texts(&self.json["omitted"]).iter().any(|sentence| sentence.contains(words))
    }

    /// The letters of a word that a sentence quotes, as `aab` or as `a (repeat b, 9 times)`.
    pub fn letters(&self, quoted: &str) -> Vec<String> {
        if quoted.contains(' ') || self.problem.model.labels.iter().any(|name| name == quoted) {
            unfolded_text(quoted)
        } else {
            quoted.chars().map(String::from).collect()
        }
    }
}

pub fn text(field: &Value) -> &str {
    field.as_str().unwrap_or_else(|| panic!("{field} is no string"))
}

pub fn list(field: &Value) -> &[Value] {
    field.as_array().unwrap_or_else(|| panic!("{field} is no list"))
}

pub fn texts(field: &Value) -> Vec<String> {
    list(field).iter().map(|item| text(item).to_owned()).collect()
}

pub fn flag(field: &Value) -> bool {
    field.as_bool().unwrap_or_else(|| panic!("{field} is no truth value"))
}

pub fn number(field: &Value) -> Number {
    text(field).parse().unwrap()
}

pub fn number_or_null(field: &Value) -> Option<Number> {
    if field.is_null() { None } else { Some(number(field)) }
}

/// The word of a field with blocks of `repeat` and `times`.
pub fn unfolded(field: &Value) -> Vec<String> {
    let block =
        |block: &Value| vec![texts(&block["repeat"]); text(&block["times"]).parse().unwrap()];
    list(field).iter().flat_map(block).flatten().collect()
}

/// The words of a text such as `a (repeat b, c, 9 times) d`.
pub fn unfolded_text(folded: &str) -> Vec<String> {
    let (mut words, mut block_start) = (Vec::<String>::new(), 0);
    for word in folded.split([' ', ',']).filter(|word| !word.is_empty()) {
        match word {
            "(repeat" => block_start = words.len(),
            "times)" => {
                let times = words.pop().unwrap().parse().unwrap();
                let block = words.split_off(block_start);
                words.extend(vec![block; times].concat());
            }
            _ => words.push(word.to_owned()),
        }
    }
    words
}

/// What stands in `text` after the first `start`, up to the next `end`.
pub fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}
