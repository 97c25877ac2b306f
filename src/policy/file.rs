//! The text of a policy's file.

use crate::format::export::toml::{Document, list, string};
use crate::lang::syntax::{Assignment, Declaration, Syntax};
use crate::model::Goal;

/// A rule as it is written.
#[derive(Default)]
pub struct Line {
    /// Empty for any input.
    pub inputs: Vec<String>,
    pub when: Option<Syntax>,
    pub output: String,
    pub then: Option<Assignment>,
}

/// The one variable of a policy with memory.
pub struct Variable {
    pub name: String,
    pub declaration: Declaration,
    /// The head and the body of a formula that its updates use.
    pub formula: Option<(Syntax, Syntax)>,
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
            document
                .add("variables", &format!("{{ {key} = {} }}", string(&declaration.to_string())));
            if let Some((head, body)) = formula {
                let [head, body] = [head, body].map(|part| string(&part.to_string()));
                document.add("formulas", &format!("{{ {head} = {body} }}"));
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
        let when = self.when.as_ref().map(|guard| ("when", guard.to_string()));
        let then = self.then.as_ref().map(|update| ("then", update.to_string()));
        for (key, text) in when.into_iter().chain([("output", self.output.clone())]).chain(then) {
            entries.push(format!("{key} = {}", string(&text)));
        }
        format!("{{ {} }}", entries.join(", "))
    }
}
