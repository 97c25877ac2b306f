//! The `input` and `output` of a rule: letters whose arguments are expressions or new names.

use std::sync::Arc;

use super::declare::{Family, combinations, family_name};
use super::domain::Domain;
use super::eval::Evaluator;
use super::expr::Expr;
use super::located::Located;
use super::parse::Parser;
use super::scope::Scope;
use super::text::Text;
use super::token::Token;
use super::value::Value;
use crate::format::table::Table;
use crate::format::{Fault, Span};
use crate::model::LabelId;
use crate::model::text::{counted, quoted, suggestion};

/// Such as `hit` or `evict(q)`.
#[derive(Debug)]
pub struct Letter {
    family: Arc<Family>,
    arguments: Vec<Expr>,
}

/// The new names in a rule's letters, each of which ranges over the domain of its argument.
#[derive(Default)]
pub struct Binders {
    pub names: Vec<String>,
    domains: Vec<Domain>,
}

impl Binders {
    /// Each way to give them values.
    pub fn instances(&self) -> Result<Vec<Vec<Value>>, Fault> {
        combinations(&self.domains)
    }
}

/// What a table has under `input` or `output`: one letter, a list, or `*` for all.
pub struct LetterList<'a> {
    alphabet: &'a [Arc<Family>],
    /// The text of each letter, with `*` spelled out.
    pub letters: Vec<Text>,
    /// As written, such as `a | b`.
    pub text: String,
    span: Span,
}

impl<'a> LetterList<'a> {
    pub fn read(table: &Table, key: &str, alphabet: &'a [Arc<Family>]) -> Result<Self, Fault> {
        let value = table.require(key)?;
        let (mut names, mut letters) = (Vec::new(), Vec::new());
        for item in value.list().unwrap_or(vec![value]) {
            names.push(item.name()?);
            let mut letter = Text::of(item)?;
            letter.content = item.name()?.to_owned();
            letters.push(letter);
        }
        let text = names.join(" | ");
        if names == ["*"] {
            letters =
                alphabet.iter().map(|family| Text::loose(&whole_family(family, key))).collect();
        }
        Ok(Self { alphabet, letters, text, span: value.span() })
    }

    /// Parses one of `letters`, and adds its new names to `binders`.
    pub fn parse(
        &self,
        text: &Text,
        scope: &Scope,
        binders: &mut Binders,
    ) -> Result<Located<Letter>, Fault> {
        match Letter::parse(text, self.alphabet, scope, binders) {
            Ok(content) => Ok(Located { content, span: self.span.clone() }),
            Err(fault) => Err(fault.near(&text.span()).at(self.span.clone())),
        }
    }
}

/// The family with a new name for each argument, such as `move(_input0,_input1)`.
fn whole_family(family: &Family, key: &str) -> String {
    if family.arguments.is_empty() {
        return family.name.clone();
    }
    let names: Vec<_> = (0..family.arguments.len()).map(|nth| format!("_{key}{nth}")).collect();
    format!("{}({})", family.name, names.join(","))
}

impl Letter {
    fn parse(
        written: &Text,
        alphabet: &[Arc<Family>],
        scope: &Scope,
        binders: &mut Binders,
    ) -> Result<Self, Fault> {
        let text = written.content.as_str();
        // The letters of a listed model have no arguments, whatever they look like.
        let is_whole_name = alphabet.iter().any(|family| family.name == text);
        let name = if is_whole_name { text } else { family_name(text).unwrap_or(text) };
        let Some(family) = alphabet.iter().find(|family| family.name == name) else {
            let advice = suggestion(name, alphabet.iter().map(|family| family.name.as_str()));
            let message = format!("the letter {} is not declared in this alphabet", quoted(name));
            return Err(Fault::new(message).help(advice));
        };
        let arguments =
            if name == text { Vec::new() } else { arguments(written, family, scope, binders)? };
        if arguments.len() != family.arguments.len() {
            return Err(miscounted(family));
        }
        Ok(Self { family: family.clone(), arguments })
    }

    /// Which letter this is in the evaluator's state.
    pub fn label(&self, evaluator: &mut Evaluator) -> Result<LabelId, Fault> {
        // It stays below the number of the family's letters, which are all stored.
        let mut index = 0;
        for (argument, domain) in self.arguments.iter().zip(&self.family.arguments) {
            let value = evaluator.eval(argument)?;
            let cell = evaluator
                .scope
                .cell(domain, &value, &self.family.name)
                .map_err(|fault| fault.near(&argument.span))?;
            index = index * domain.len() + domain.rank(cell) as usize;
        }
        Ok(self.family.labels[index])
    }
}

fn arguments(
    text: &Text,
    family: &Family,
    scope: &Scope,
    binders: &mut Binders,
) -> Result<Vec<Expr>, Fault> {
    let mut domains = family.arguments.iter();
    Parser::with_locals(text, scope, &binders.names)?.whole(|parser| {
        parser.arguments(|parser| {
            let domain = domains.next().ok_or_else(|| miscounted(family))?;
            if let Some(Token::Name(name)) = parser.peek(0)
                && (parser.sees(1, ",") || parser.sees(1, ")"))
                && !parser.is_known(name)
            {
                binders.names.push(name.clone());
                binders.domains.push(domain.clone());
                parser.locals.clone_from(&binders.names);
            }
            parser.expression()
        })
    })
}

fn miscounted(family: &Family) -> Fault {
    let arguments = counted(family.arguments.len(), "argument");
    Fault::new(format!("{} takes {arguments}", quoted(&family.name)))
}
