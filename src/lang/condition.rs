//! A condition that remembers its text, so that it can say which of its parts fail.

use super::eval::Evaluator;
use super::expr::{Expr, Mention, Node, Now};
use super::margin::margin;
use super::resolve::Resolver;
use super::scope::Scope;
use super::syntax::{self, Form, Syntax, one_line};
use super::value::Value;
use crate::model::rules::{Clause, Nearness, Reading, Text};
use crate::model::text::quoted;
use crate::model::{Fault, Span};

/// A guard, an assumption, a guarantee, `final` or `critical`.
#[derive(Debug)]
pub struct Condition {
    whole: Part,
    /// What `&` joins at the top level.
    parts: Vec<Part>,
    span: Option<Span>,
    /// Whether it reads `input` or `output`, which must then be known before it.
    pub reads_letters: bool,
}

/// An expression with its text.
#[derive(Debug)]
struct Part {
    text: String,
    expr: Expr,
    /// The names whose values are worth showing, in the order of the text.
    mentions: Vec<(String, Mention)>,
    /// What it calls its index, if it is a `forall`.
    index: Option<String>,
}

impl Condition {
    /// It may use the `binders` of letters.
    pub fn check(text: &Text, scope: &Scope, binders: &[String]) -> Result<Self, Fault> {
        let part = |syntax: &Syntax| {
            let mut resolver = Resolver::new(scope, binders);
            let expr = resolver.expression(syntax)?;
            let text = one_line(&text.content[syntax.extent.clone()]);
            let index = match &syntax.form {
                Form::Quantified(name, over, _) if name == "forall" => Some(over.index.clone()),
                _ => None,
            };
            Ok(Part { text, expr, mentions: resolver.mentions, index })
        };
        let syntax = syntax::expression(text)?;
        let whole = part(&syntax)?;
        let parts = syntax.conjuncts().into_iter().map(part).collect::<Result<_, Fault>>()?;
        let reads_letters = whole.mentions.iter().any(|(_, mention)| mention.letter().is_some());
        Ok(Self { whole, parts, span: text.span(), reads_letters })
    }

    /// Fails with this `advice` if it reads one of these `letters` of the round, or an argument of
    /// one. The message calls the condition `what`.
    pub fn refuse_reading(&self, letters: &[Now], what: &str, advice: &str) -> Result<(), Fault> {
        let is_refused =
            |mention: &Mention| mention.letter().is_some_and(|it| letters.contains(&it));
        match self.whole.mentions.iter().find(|(_, mention)| is_refused(mention)) {
            Some((name, _)) => {
                let message = format!("{what} cannot read {}", quoted(name));
                Err(Fault::new(message).near(&self.span).help(advice))
            }
            None => Ok(()),
        }
    }

    /// The names that it reads, also through formulas.
    pub fn mentions(&self) -> &[(String, Mention)] {
        &self.whole.mentions
    }

    pub fn expr(&self) -> &Expr {
        &self.whole.expr
    }

    pub fn holds(&self, evaluator: &mut Evaluator) -> Result<bool, Fault> {
        evaluator.read_as(&self.whole.expr, Value::truth).map_err(|fault| fault.near(&self.span))
    }

    /// All of the condition, with the values that it reads.
    pub fn clause(&self, evaluator: &Evaluator) -> Clause {
        self.whole.clause(evaluator)
    }

    /// How near it is to failing. It has no kind and no name yet.
    pub fn nearness(&self, evaluator: &Evaluator) -> Nearness {
        let margin = margin(self.expr(), &mut evaluator.clone());
        Nearness { kind: None, name: None, clause: self.clause(evaluator), margin }
    }

    /// The parts that are false. If the condition is false, there is at least one.
    pub fn false_parts(&self, evaluator: &Evaluator) -> Vec<Clause> {
        // After a false part, another may have no value, as in `i > 0 & a[i] = 0`.
        let is_false = |part: &&Part| evaluator.clone().eval(&part.expr) == Ok(Value::Bool(false));
        self.parts.iter().filter(is_false).map(|part| part.clause(evaluator)).collect()
    }
}

impl Part {
    fn clause(&self, evaluator: &Evaluator) -> Clause {
        let Evaluator { scope, cells, locals, .. } = evaluator;
        // A formula or a letter that the condition skips need have no value.
        let reading = |(name, mention): &(String, Mention)| {
            let value = match mention {
                Mention::Parameter(value) => scope.show(value),
                Mention::Variable(variable) => scope.show_variable(*variable, cells),
                Mention::Local(local) => scope.show(&locals[*local]),
                Mention::Now(now) => scope.show(&evaluator.now(*now).ok()?),
                Mention::Argument(_, name) => scope.show(&evaluator.argument(*name).ok()?),
                Mention::Formula(call) => match evaluator.clone().eval(call).ok()? {
                    Value::Table(_) => return None,
                    value => scope.show(&value),
                },
            };
            Some(Reading { name: name.clone(), value })
        };
        let mut readings = Vec::from_iter(self.failing_index(evaluator.clone()));
        readings.extend(self.mentions.iter().filter_map(reading));
        Clause { text: self.text.clone(), readings }
    }

    /// For a `forall`, the first index at which its body is false.
    fn failing_index(&self, mut evaluator: Evaluator) -> Option<Reading> {
        let (Some(name), Node::Quantified(_, parts)) = (&self.index, &self.expr.node) else {
            return None;
        };
        let [low, high, body] = &**parts;
        let index = evaluator.range(low, high).ok()?.find(|&index| {
            evaluator.locals.push(Value::Int(index));
            let value = evaluator.eval(body);
            evaluator.locals.pop();
            value == Ok(Value::Bool(false))
        })?;
        Some(Reading { name: name.clone(), value: index.to_string() })
    }
}
