//! The parts of a specification's own expressions, which a policy may quote, and their values.
//!
//! What decides a guard, a weight or an update is the likeliest thing for a policy to depend on.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::terms::Terms;
use crate::lang::declare::family_name;
use crate::lang::domain::{Domain, combinations};
use crate::lang::eval::Evaluator;
use crate::lang::resolve::Resolver;
use crate::lang::scope::Meaning;
use crate::lang::syntax::{self, Infix, Level, Syntax};
use crate::lang::value::Value;
use crate::model::rules::{RuleText, RulesFile, Text};
use crate::model::{Budget, LabelId, Model, VertexId, rules};

/// An expression of the specification, or a part of one.
pub struct Excerpt {
    pub syntax: Syntax,
    /// The bytes of its text.
    pub length: usize,
    /// The names in it that a letter or a quantifier has to bind, with the named arguments.
    pub unbound: Vec<String>,
}

/// Reads and evaluates expressions as a policy for one model would.
pub struct Quoter<'a> {
    /// `None` for a listed model, which has nothing to quote.
    file: Option<&'a RulesFile>,
    terms: Terms<'a>,
    /// The arguments of each input.
    arguments: FxHashMap<LabelId, Vec<Value>>,
}

impl<'a> Quoter<'a> {
    pub fn new(model: &'a Model, budget: &Budget) -> Self {
        let mut terms = Terms::of(model);
        terms.scope.budget = Some(budget.clone());
        let mut arguments = FxHashMap::default();
        for family in &terms.alphabets.inputs {
            let each = combinations(&family.arguments).expect("its letters were made of them");
            arguments.extend(family.labels.iter().copied().zip(each));
        }
        Self { file: model.rules.as_ref().map(|rules| rules.file()), terms, arguments }
    }

    /// The names that mean something in a policy before it declares any.
    pub fn names_in_use(&self) -> impl Iterator<Item = &String> {
        self.terms.scope.names.keys().chain(&self.terms.scope.symbols)
    }

    /// For each argument of a family of inputs or else outputs, its length if it is a table.
    pub fn table_lengths(&self, family: &str, is_input: bool) -> Vec<Option<usize>> {
        let alphabets = &self.terms.alphabets;
        let families = if is_input { &alphabets.inputs } else { &alphabets.outputs };
        let named = families.iter().filter(|it| it.name == family);
        let length = |domain: &Domain| match domain {
            Domain::Tables(tables) => tables[0].entries().ok().map(<[_]>::len),
            Domain::Bool | Domain::Range(_) | Domain::Symbols(_) => None,
        };
        named.flat_map(|family| &family.arguments).map(length).collect()
    }

    /// For each argument of the inputs of `family`, the name that the file declares it with.
    pub fn argument_names(&self, family: &str) -> &[Option<String>] {
        let named = self.terms.alphabets.inputs.iter().find(|it| it.name == family);
        named.map_or(&[], |family| &family.names)
    }

    /// The arguments with which the rules write the inputs of `family`.
    pub fn input_patterns(&self, family: &str) -> Vec<Vec<Syntax>> {
        let lists = self.file.iter().flat_map(|file| &file.rules).flat_map(|rule| &rule.input);
        let letters = lists.flat_map(|list| &list.letters);
        let own = letters.filter(|text| family_name(&text.content) == Some(family));
        own.flat_map(syntax::pattern).collect()
    }

    /// Whether an expression of the file, other than a declaration, has this name in it.
    pub fn rules_mention(&self, name: &str) -> bool {
        self.trees().iter().any(|tree| tree.free_names().contains(&name))
    }

    /// The expressions of the file, apart from its declarations.
    fn trees(&self) -> Vec<Syntax> {
        let Some(file) = self.file else { return Vec::new() };
        let contract = file.contract.iter().flat_map(|it| it.assume.iter().chain(&it.always));
        let conditions = file.final_when.iter().chain(contract.map(|it| &it.condition));
        let of_rules = file.rules.iter().flat_map(trees_of);
        let all = of_rules.chain(conditions.flat_map(syntax::expression));
        all.chain(updates_of(&file.every_round)).collect()
    }

    /// The parts of `more`, and of all expressions in the file. The shortest come first.
    pub fn excerpts(&self, more: Vec<Syntax>) -> Vec<Excerpt> {
        let mut trees = more;
        for formula in self.terms.scope.formulas() {
            trees.push(Syntax::name(&formula.name));
            trees.extend(syntax::expression(&formula.text));
        }
        trees.extend(self.trees());
        let mut by_text = IndexMap::new();
        for tree in &trees {
            add_parts(tree, &mut by_text);
        }
        let mut excerpts: Vec<_> = (by_text.into_iter())
            .map(|(text, part)| Excerpt {
                syntax: part.clone(),
                length: text.len(),
                unbound: self.unbound(part),
            })
            .collect();
        excerpts.sort_by_key(|excerpt| excerpt.length);
        excerpts
    }

    fn unbound(&self, tree: &Syntax) -> Vec<String> {
        let scope = &self.terms.scope;
        let is_unbound = |name: &&str| {
            !["true", "false", "input"].contains(name)
                && scope.names.get(*name).is_none_or(|it| matches!(it, Meaning::Argument(_)))
                && !scope.symbols.contains(*name)
        };
        tree.free_names().into_iter().filter(is_unbound).map(str::to_owned).collect()
    }

    /// The value of `tree` at each of these states and inputs. `binders` names all arguments of the
    /// inputs, or is empty. `None` unless it is a whole number or a truth at each, or if the budget
    /// ends.
    pub fn values(
        &self,
        tree: &Syntax,
        binders: &[String],
        places: impl Iterator<Item = (VertexId, LabelId)>,
    ) -> Option<Vec<rules::Value<'static>>> {
        let scope = &self.terms.scope;
        let expr = Resolver::new(scope, binders).expression(tree).ok()?;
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

/// The expressions of a rule.
fn trees_of(rule: &RuleText) -> Vec<Syntax> {
    let letters = rule.input.iter().chain(&rule.output).flat_map(|list| &list.letters);
    let mut trees: Vec<_> = letters.flat_map(syntax::pattern).flatten().collect();
    trees.extend(rule.when.iter().chain(&rule.weight).flat_map(syntax::expression));
    trees.extend(updates_of(&rule.then));
    trees
}

/// An update `x = y` counts as the comparison: whether it changes `x`.
fn updates_of(text: &Option<Text>) -> Vec<Syntax> {
    let mut trees = Vec::new();
    for update in text.iter().flat_map(syntax::assignments).flatten() {
        let target = update.index.into_iter().fold(Syntax::name(&update.variable), Syntax::at);
        if update.change.is_none() && update.value.level() > Level::Comparison {
            trees.push(target.join(Infix::Equal, update.value));
        } else {
            trees.extend([target, update.value]);
        }
    }
    trees
}

/// Adds `tree` and all that is below it, under their texts.
fn add_parts<'t>(tree: &'t Syntax, by_text: &mut IndexMap<String, &'t Syntax>) {
    by_text.entry(tree.to_string()).or_insert(tree);
    for child in tree.children() {
        add_parts(child, by_text);
    }
}
