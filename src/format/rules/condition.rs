//! A condition that remembers its text, so that it can say which of its parts fail.

use super::eval::Evaluator;
use super::expr::{Expr, Mention, Now};
use super::located::{Located, parse_key};
use super::parse::Parser;
use super::scope::Scope;
use super::text::Text;
use super::token::{conjuncts, one_line};
use super::value::Value;
use crate::format::Fault;
use crate::format::table::Table;
use crate::model::rules::{Clause, Reading};

/// `final`, or the `when` of a rule or of an entry of `forbid`.
#[derive(Debug)]
pub struct Condition {
    whole: Located<Written>,
    /// What `&` joins at the top level.
    parts: Vec<Written>,
    /// Whether it reads `input` or `output`, which must then be known before it.
    pub reads_letters: bool,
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
        let mut parts = Vec::new();
        let whole = parse_key(table, key, |text| {
            let whole = Written::parse(text, scope, binders)?;
            for part in conjuncts(&text.content)? {
                parts.push(Written::parse(&Text::loose(&part), scope, binders)?);
            }
            Ok(whole)
        })?;
        let Some(whole) = whole else { return Ok(None) };
        let mut mentions = whole.content.mentions.iter();
        let reads_letters =
            mentions.any(|(_, mention)| matches!(mention, Mention::Now(Now::Input | Now::Output)));
        Ok(Some(Self { whole, parts, reads_letters }))
    }

    /// As written, on one line.
    pub fn text(&self) -> &str {
        &self.whole.content.text
    }

    pub fn holds(&self, evaluator: &mut Evaluator) -> Result<bool, Fault> {
        self.whole.run(|Written { expr, .. }| {
            evaluator.eval(expr)?.truth().map_err(|fault| fault.near(&expr.span))
        })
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
    fn parse(text: &Text, scope: &Scope, binders: &[String]) -> Result<Self, Fault> {
        let mut parser = Parser::with_locals(text, scope, binders)?;
        let expr = parser.whole(Parser::expression)?;
        Ok(Self { text: one_line(&text.content), expr, mentions: parser.mentions })
    }

    fn clause(&self, evaluator: &Evaluator) -> Clause {
        let Evaluator { scope, cells, locals, .. } = evaluator;
        // A formula or a letter that the condition skips need have no value.
        let reading = |(name, mention): &(String, Mention)| {
            let value = match mention {
                Mention::Parameter(value) => scope.show(value),
                Mention::Variable(variable) => scope.show_variable(*variable, cells),
                Mention::Local(local) => scope.show(&locals[*local]),
                Mention::Now(now) => scope.show(&evaluator.now(*now).ok()?),
                Mention::Formula(call) => match evaluator.clone().eval(call).ok()? {
                    Value::Table(_) => return None,
                    value => scope.show(&value),
                },
            };
            Some(Reading { name: name.clone(), value })
        };
        let readings = self.mentions.iter().filter_map(reading).collect();
        Clause { text: self.text.clone(), readings }
    }
}
