//! The `input` and `output` of a rule: letters whose arguments are expressions or new names.

use std::sync::Arc;

use super::declare::{Family, family_name};
use super::domain::Domain;
use super::eval::Evaluator;
use super::expr::{Expr, Mention, Node};
use super::resolve::Resolver;
use super::scope::Scope;
use super::syntax;
use crate::model::rules::{LettersText, Text};
use crate::model::text::{counted, quoted, suggestion};
use crate::model::{Fault, LabelId, Span};

/// Such as `hit` or `evict(q)`.
#[derive(Debug)]
pub struct Letter {
    pub family: Arc<Family>,
    /// Each with the values that it may take.
    pub arguments: Vec<(Expr, Domain)>,
    /// The names that they read.
    pub mentions: Vec<(String, Mention)>,
    /// Of the list that it stands in.
    span: Span,
}

/// The new names in a rule's letters, each of which ranges over the domain of its argument.
#[derive(Default)]
pub struct Binders {
    pub names: Vec<String>,
    pub domains: Vec<Domain>,
}

impl Binders {
    fn add(&mut self, name: &str, domain: &Domain) {
        self.names.push(name.to_owned());
        self.domains.push(domain.clone());
    }
}

/// One entry of a rule's `input` or `output`, whose arguments are still to be checked.
#[derive(Clone)]
pub struct Pattern<'a> {
    family: &'a Arc<Family>,
    /// `None` for every letter of the family.
    arguments: Option<&'a Text>,
    span: Span,
}

impl<'a> Pattern<'a> {
    /// One for each entry of `list`, or for `*` one for each family of `alphabet`.
    pub fn all(list: &'a LettersText, alphabet: &'a [Arc<Family>]) -> Result<Vec<Self>, Fault> {
        let pattern = |family, arguments| Self { family, arguments, span: list.span.clone() };
        if list.is_all() {
            return Ok(alphabet.iter().map(|family| pattern(family, None)).collect());
        }
        let called = |name| alphabet.iter().find(|family| family.name == name);
        let one = |text: &'a Text| {
            // The letters of a listed model have no arguments, whatever they look like.
            let whole = text.content.as_str();
            let name = family_name(whole).filter(|_| called(whole).is_none()).unwrap_or(whole);
            match called(name) {
                Some(family) if name != whole => Ok(pattern(family, Some(text))),
                Some(family) => Ok(pattern(family, None)),
                None => Err(undeclared(name, alphabet)),
            }
            .map_err(|fault| fault.near(&text.span()))
        };
        list.letters.iter().map(one).collect()
    }

    /// The letter, whose new names are added to `binders`.
    pub fn check(&self, scope: &Scope, binders: &mut Binders) -> Result<Letter, Fault> {
        let (family, mut arguments, mut mentions) = (self.family, Vec::new(), Vec::new());
        if let Some(text) = self.arguments {
            let written = syntax::pattern(text)?;
            // Both lists number the letters alike, as the last entry changes fastest.
            let mut forms = [&family.arguments, &family.elements].into_iter();
            let Some(domains) = forms.find(|domains| domains.len() == written.len()) else {
                return Err(miscounted(family).near(&text.span()));
            };
            for (argument, domain) in written.iter().zip(domains) {
                if let Some(name) = argument.as_name()
                    && !binders.names.iter().any(|bound| bound == name)
                    && (!Resolver::new(scope, &[]).is_known(name)
                        || family.names.iter().flatten().any(|own| own == name))
                {
                    binders.add(name, domain);
                }
                let mut resolver = Resolver::new(scope, &binders.names);
                arguments.push((resolver.expression(argument)?, domain.clone()));
                mentions.extend(resolver.mentions);
            }
        } else {
            for domain in &family.arguments {
                arguments
                    .push((Expr::new(Node::Local(binders.names.len()), &None), domain.clone()));
                // No expression can spell this name.
                binders.add("", domain);
            }
        }
        Ok(Letter { family: self.family.clone(), arguments, mentions, span: self.span.clone() })
    }
}

impl Letter {
    /// Which letter this is in the evaluator's state.
    pub fn label(&self, evaluator: &mut Evaluator) -> Result<LabelId, Fault> {
        // It stays below the number of the family's letters, which are all stored.
        let (scope, mut index) = (evaluator.scope, 0);
        for (argument, domain) in &self.arguments {
            let cell = evaluator
                .read_as(argument, |value| scope.cell(domain, value, &self.family.name))
                .map_err(|fault| fault.at(self.span.clone()))?;
            index = index * domain.len() + domain.rank(cell) as usize;
        }
        Ok(self.family.labels[index])
    }
}

fn undeclared(name: &str, alphabet: &[Arc<Family>]) -> Fault {
    Fault::new(format!("the letter {} is not declared in this alphabet", quoted(name)))
        .help(suggestion(name, alphabet.iter().map(|family| family.name.as_str())))
}

fn miscounted(family: &Family) -> Fault {
    let arguments = counted(family.arguments.len(), "argument");
    Fault::new(format!("{} takes {arguments}", quoted(&family.name)))
}
