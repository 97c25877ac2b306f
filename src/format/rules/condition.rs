//! A condition that remembers its text, so that it can say which of its parts fail.

use super::eval::{Evaluator, Expr};
use super::located::{Located, parse_key};
use super::parse::{Mention, Parser};
use super::scope::Scope;
use super::token::{conjuncts, one_line};
use crate::format::Fault;
use crate::format::table::Table;
use crate::model::rules::{Clause, Reading};

/// `final`, or the `when` of a rule or of an entry of `forbid`.
#[derive(Debug)]
pub struct Condition {
    whole: Located<Written>,
    /// What `&` joins at the top level.
    parts: Vec<Written>,
}

/// An expression with its text.
#[derive(Debug)]
struct Written {
    text: String,
    expr: Expr,
    /// The names whose values are worth showing, in the order of the text.
    mentions: Vec<(String, Mention)>,
}

impl Condition {
    /// The condition under `key`, if there is that key. It may use the `binders` of letters.
    pub fn read(
        table: &Table,
        key: &str,
        scope: &Scope,
        binders: &[String],
    ) -> Result<Option<Self>, Fault> {
        let Some(whole) = parse_key(table, key, |text| Written::parse(text, scope, binders))?
        else {
            return Ok(None);
        };
        let mut parts = Vec::new();
        for text in conjuncts(&whole.content.text)? {
            parts.push(Written::parse(&text, scope, binders)?);
        }
        Ok(Some(Self { whole, parts }))
    }

    pub fn holds(&self, evaluator: &mut Evaluator) -> Result<bool, Fault> {
        self.whole.run(|whole| evaluator.eval(&whole.expr)?.truth())
    }

    /// All of the condition, with the values that it reads.
    pub fn clause(&self, evaluator: &Evaluator) -> Clause {
        self.whole.content.clause(evaluator)
    }

    /// The parts that are false. If the condition is false, there is at least one.
    pub fn false_parts(&self, evaluator: &Evaluator) -> Vec<Clause> {
        let mut clauses = Vec::new();
        for part in &self.parts {
            // After a false part, another may have no value, as in `i > 0 & a[i] = 0`.
            let truth = evaluator.clone().eval(&part.expr).and_then(|value| value.truth());
            if truth == Ok(false) {
                clauses.push(part.clause(evaluator));
            }
        }
        clauses
    }
}

impl Written {
    fn parse(text: &str, scope: &Scope, binders: &[String]) -> Result<Self, Fault> {
        let mut parser = Parser::with_locals(text, scope, binders)?;
        let expr = parser.whole(Parser::expression)?;
        let mut mentions = Vec::new();
        for (name, mention) in parser.mentions {
            // The index of a quantifier has no one value.
            let is_index = matches!(mention, Mention::Local(local) if local >= binders.len());
            if !is_index && !mentions.iter().any(|(earlier, _)| *earlier == name) {
                mentions.push((name, mention));
            }
        }
        Ok(Self { text: one_line(text), expr, mentions })
    }

    fn clause(&self, evaluator: &Evaluator) -> Clause {
        let Evaluator { scope, cells, locals, .. } = evaluator;
        let reading = |(name, mention): &(String, Mention)| {
            let value = match mention {
                Mention::Parameter(value) => scope.show(value),
                Mention::Variable(variable) => scope.show_variable(*variable, cells),
                Mention::Local(local) => scope.show(&locals[*local]),
            };
            Reading { name: name.clone(), value }
        };
        Clause { text: self.text.clone(), readings: self.mentions.iter().map(reading).collect() }
    }
}
