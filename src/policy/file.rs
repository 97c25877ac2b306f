//! The text of a policy's file.

use crate::format::export::toml::{Document, list, string};
use crate::model::Goal;

/// A rule as it is written. Empty parts are left out.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Line {
    pub inputs: Vec<String>,
    pub when: String,
    pub output: String,
    pub then: String,
}

/// The one variable of a policy with memory.
pub struct Variable {
    pub name: String,
    pub declaration: String,
    /// The head and the body of a formula that its updates use.
    pub formula: Option<(String, String)>,
    /// A sentence that says what it tracks.
    pub meaning: String,
}

/// A policy that is yet to be confirmed.
pub struct Draft {
    pub variable: Option<Variable>,
    pub lines: Vec<Line>,
    /// Whether its memory only numbers the states of a transducer.
    pub is_opaque: bool,
}

impl Draft {
    /// The whole file, which says that it keeps `goal`.
    pub fn text(&self, goal: &Goal) -> String {
        let mut description = format!("Keeps `{}` under `{}`.", goal.objective, goal.measure);
        if let Some(variable) = &self.variable {
            description += &format!(" {}", variable.meaning);
        }
        let mut document = Document::new("policy");
        document.add("description", &string(&description));
        if let Some(Variable { name, declaration, formula, .. }) = &self.variable {
            let key = if name.is_ascii() { name.clone() } else { string(name) };
            document.add("variables", &format!("{{ {key} = {} }}", string(declaration)));
            if let Some((head, body)) = formula {
                document.add("formulas", &format!("{{ {} = {} }}", string(head), string(body)));
            }
        }
        document.add_rows("rules", self.lines.iter().map(Line::table));
        document.finish()
    }
}

impl Line {
    fn table(&self) -> String {
        let mut entries = Vec::new();
        match &self.inputs[..] {
            [] => {}
            [one] => entries.push(format!("input = {}", string(one))),
            many => entries.push(format!("input = {}", list(many.iter().map(String::as_str)))),
        }
        for (key, text) in [("when", &self.when), ("output", &self.output), ("then", &self.then)] {
            if !text.is_empty() {
                entries.push(format!("{key} = {}", string(text)));
            }
        }
        format!("{{ {} }}", entries.join(", "))
    }
}
