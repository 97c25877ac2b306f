//! The parts of a specification's own expressions, which a policy may quote, and their values.
//!
//! What decides a guard, a weight or an update is the likeliest thing for a policy to depend on.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::terms::Terms;
use crate::format::rules::declare::combinations;
use crate::format::rules::domain::Domain;
use crate::format::rules::eval::Evaluator;
use crate::format::rules::parse::Parser;
use crate::format::rules::program::Program;
use crate::format::rules::text::Text;
use crate::format::rules::token::{Token, one_line, placed_tokens};
use crate::format::rules::value::Value;
use crate::model::{Budget, LabelId, Model, VertexId, rules};

/// What an expression is cut at, from the loosest binding to the tightest. The words are those
/// that stand between the expressions in the text of a rule.
const CUTS: [&[&str]; 5] = [
    &[",", "when", "weight", "then", "+=", "-="],
    &["?", ":", "..", "in", "=>", "|", "&"],
    &["=", "!=", "<", "<=", ">", ">=", "!"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// A piece of text that may be an expression.
pub struct Excerpt {
    pub text: String,
    /// The names in it that a letter or a quantifier has to bind.
    pub unbound: Vec<String>,
}

/// Reads and evaluates expressions as a policy for one specification would.
pub struct Quoter<'a> {
    program: &'a Program,
    terms: Terms<'a>,
    /// The arguments of each input.
    arguments: FxHashMap<LabelId, Vec<Value>>,
}

impl<'a> Quoter<'a> {
    /// `None` unless `model` was written with rules.
    pub fn new(model: &'a Model, budget: &Budget) -> Option<Self> {
        let (program, mut terms) = (Program::of(model)?, Terms::of(model));
        terms.scope.budget = Some(budget.clone());
        let mut arguments = FxHashMap::default();
        for family in &program.inputs {
            let each = combinations(&family.arguments).ok()?;
            arguments.extend(family.labels.iter().copied().zip(each));
        }
        Some(Self { program, terms, arguments })
    }

    /// For each argument of a family of inputs or else outputs, its length if it is a table.
    pub fn table_lengths(&self, family: &str, is_input: bool) -> Vec<Option<usize>> {
        let families = if is_input { &self.program.inputs } else { &self.program.outputs };
        let named = families.iter().filter(|it| it.name == family);
        let length = |domain: &Domain| match domain {
            Domain::Permutations(tables) => tables[0].entries().ok().map(<[_]>::len),
            Domain::Bool | Domain::Range(_) | Domain::Symbols(_) => None,
        };
        named.flat_map(|family| &family.arguments).map(length).collect()
    }

    /// The pieces of `more`, and of the formulas, the rules and `final`. The shortest come first.
    pub fn excerpts(&self, more: Vec<String>) -> Vec<Excerpt> {
        let mut texts = more;
        for formula in self.terms.scope.formulas() {
            texts.extend([formula.name.clone(), formula.text.content.clone()]);
        }
        texts.extend(self.program.rules.iter().map(|rule| rule.text.clone()));
        texts.extend(self.program.final_when.iter().map(|condition| condition.text().to_owned()));
        let mut all = IndexSet::new();
        for text in &texts {
            for levels in 1..=CUTS.len() {
                all.extend(pieces(text, &CUTS[..levels].concat()).into_iter().map(one_line));
            }
        }
        let mut excerpts: Vec<_> =
            all.into_iter().map(|text| Excerpt { unbound: self.unbound(&text), text }).collect();
        excerpts.sort_by_key(|excerpt| excerpt.text.len());
        excerpts
    }

    fn unbound(&self, text: &str) -> Vec<String> {
        let tokens: Vec<_> = placed_tokens(text).into_iter().flatten().map(|it| it.0).collect();
        let (scope, mut unbound, mut bound) = (&self.terms.scope, Vec::new(), Vec::new());
        for (position, token) in tokens.iter().enumerate() {
            let Token::Name(name) = token else { continue };
            let is_known = ["true", "false", "in", "input"].contains(&name.as_str())
                || scope.names.contains_key(name)
                || scope.symbols.contains(name);
            match tokens.get(position + 1) {
                Some(Token::Sign("(")) => {}
                Some(Token::Name(next)) if next == "in" => bound.push(name),
                _ if is_known || bound.contains(&name) || unbound.contains(name) => {}
                _ => unbound.push(name.clone()),
            }
        }
        unbound
    }

    /// The value of `text` at each of these states and inputs. `binders` names all arguments of the
    /// inputs, or is empty. `None` unless it is a whole number or a truth at each, or if the budget
    /// ends.
    pub fn values(
        &self,
        text: &str,
        binders: &[String],
        places: impl Iterator<Item = (VertexId, LabelId)>,
    ) -> Option<Vec<rules::Value<'static>>> {
        let scope = &self.terms.scope;
        let mut parser = Parser::with_locals(&Text::loose(text), scope, binders).ok()?;
        let expr = parser.whole(Parser::expression).ok()?;
        let (mut values, mut state, mut cells) = (Vec::new(), None, Vec::new());
        for (vertex, input) in places {
            if state.replace(vertex) != Some(vertex) {
                cells = self.terms.cells(vertex);
            }
            let mut evaluator = Evaluator::new(scope, &cells);
            evaluator.bind(&self.arguments[&input][..binders.len()]);
            evaluator.input = Some(input);
            values.push(match evaluator.eval(&expr).ok()? {
                Value::Int(number) => rules::Value::Number(number),
                Value::Bool(truth) => rules::Value::Truth(truth),
                Value::Exact(_) | Value::Symbol(_) | Value::Table(_) => return None,
            });
            scope.check_budget().ok()?;
        }
        Some(values)
    }
}

/// What lies between two `cuts` or brackets, at each depth of brackets.
fn pieces<'a>(text: &'a str, cuts: &[&str]) -> Vec<&'a str> {
    let (mut pieces, mut start, mut outer_starts) = (Vec::new(), 0, Vec::new());
    for (token, span) in placed_tokens(text).into_iter().flatten() {
        let word = match &token {
            Token::Sign(sign) => *sign,
            Token::Name(name) => name,
            Token::Number(_) | Token::Quoted(_) => continue,
        };
        if matches!(word, "(" | "[") {
            outer_starts.push(std::mem::replace(&mut start, span.end));
        } else if matches!(word, ")" | "]") {
            pieces.push(&text[start..span.start]);
            start = outer_starts.pop().unwrap_or(span.end);
        } else if cuts.contains(&word) {
            pieces.push(&text[start..span.start]);
            start = span.end;
        }
    }
    pieces.push(&text[start..]);
    pieces
}
