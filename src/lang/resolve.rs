//! Checks a syntax tree: finds what its names, functions and formulas stand for.
//!
//! A file's own names come before the built-in ones, so a new built-in changes no file's meaning.

use std::sync::Arc;

use super::eval::Evaluator;
use super::expr::{Body, Call, Expr, Mention, Node, Now, Place, Quantifier, Size, apply, combine};
use super::functions::{BuiltIn, FUNCTIONS};
use super::limits;
use super::scope::{Formula, Meaning, Scope};
use super::syntax::{self, Form, Infix, Link, Over, Syntax, advice_for_if};
use super::value::Value;
use crate::model::text::{counted, nearest, quoted, suggestion};
use crate::model::{Fault, Span, enforce};

/// Turns the trees of one text into expressions that can be evaluated.
pub struct Resolver<'a> {
    pub scope: &'a Scope,
    /// The names that letters, quantifiers and `for` bind here, outermost first.
    pub locals: Vec<String>,
    /// How many of the first `locals` are worth showing. The index of a loop has no one value.
    shown_locals: usize,
    /// The names read so far, also through formulas, each once.
    pub mentions: Vec<(String, Mention)>,
    /// The nodes of this text alone, as far as it is read.
    nodes: usize,
    /// Of the formulas that it has used so far.
    used: Size,
    /// The formulas that are being read, outermost first. This text is the last one's.
    callers: Vec<&'a str>,
    /// How deep the checking has recursed, also through those formulas.
    depth: usize,
}

impl<'a> Resolver<'a> {
    /// For a text in which `locals` are bound.
    pub fn new(scope: &'a Scope, locals: &[String]) -> Self {
        Self {
            scope,
            locals: locals.to_vec(),
            shown_locals: locals.len(),
            mentions: Vec::new(),
            nodes: 0,
            used: Size::default(),
            callers: Vec::new(),
            depth: 0,
        }
    }

    /// The checked form of `syntax`. What is constant in it is computed now.
    pub fn expression(&mut self, syntax: &Syntax) -> Result<Expr, Fault> {
        if self.nodes == 0 {
            self.scope.check_budget()?;
        }
        (self.nodes, self.depth) = (self.nodes + 1, self.depth + 1);
        let node = enforce(self.depth, limits::TREE_DEPTH, "levels of nesting in this expression")
            .and_then(|()| self.node(syntax));
        self.depth -= 1;
        let node = node.map_err(|fault| fault.near(&syntax.span))?;
        // A fault in an element of an array is one of the array's.
        let span = match (&node, &syntax.form) {
            (Node::Read(_), Form::Entry(parts)) => &parts[0].span,
            _ => &syntax.span,
        };
        Ok(Expr::new(node, span))
    }

    /// The value of an expression that reads no variable.
    pub fn constant(&mut self, syntax: &Syntax) -> Result<Value, Fault> {
        Evaluator::new(self.scope, &[]).eval(&self.expression(syntax)?)
    }

    /// The ends of the range of `over`, and what `inner` makes while its index is bound.
    pub fn within<T>(
        &mut self,
        over: &Over,
        inner: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<([Expr; 2], T), Fault> {
        let ends = [self.expression(&over.range.low)?, self.expression(&over.range.high)?];
        self.locals.push(over.index.clone());
        let made = inner(self);
        self.locals.pop();
        Ok((ends, made?))
    }

    /// Whether `name` has a meaning here, so that a letter's argument does not bind it.
    pub fn is_known(&self, name: &str) -> bool {
        matches!(name, "true" | "false")
            || (self.scope.inherited.is_some() && matches!(name, "input" | "state"))
            || self.scope.names.contains_key(name)
            || self.is_local(name)
    }

    /// The position of the variable called `name`.
    pub fn variable(&self, name: &str) -> Result<usize, Fault> {
        match self.scope.names.get(name) {
            Some(&Meaning::Variable(variable)) => Ok(variable),
            _ if self.is_known(name) => {
                Err(Fault::new(format!("{} is not a variable", quoted(name))))
            }
            _ => Err(self.unknown(name)),
        }
    }

    fn is_local(&self, name: &str) -> bool {
        self.locals.iter().any(|local| local == name)
    }

    fn mention(&mut self, name: &str, mention: Mention) {
        if self.mentions.iter().all(|(earlier, _)| earlier != name) {
            self.mentions.push((name.to_owned(), mention));
        }
    }

    fn all(&mut self, items: &[Syntax]) -> Result<Vec<Expr>, Fault> {
        items.iter().map(|item| self.expression(item)).collect()
    }

    fn node(&mut self, syntax: &Syntax) -> Result<Node, Fault> {
        match &syntax.form {
            Form::Number(number, _) => Ok(Node::Constant(number.clone().into())),
            Form::Name(name) => self.name(name),
            Form::Quoted(name) => self.symbol(name),
            Form::Not(inner) => self.expression(inner).map(|inner| Node::Not(Box::new(inner))),
            Form::Negative(inner) => self.negative(inner, &syntax.span),
            Form::Chain(first, links) => self.chain(first, links),
            Form::Choice(parts) => self.choice(parts),
            Form::Call(name, arguments) => self.call(name, arguments, &syntax.span),
            Form::Quantified(name, over, body) => {
                let function = self.function(name)?;
                self.quantified(function.over_range.ok_or_else(|| misused(function))?, over, body)
            }
            Form::Table(entries) => self.all(entries).map(|entries| Node::Table(entries.into())),
            Form::TableOver(over, body) => self.quantified(Quantifier::Table, over, body),
            Form::Entry(parts) => self.entry(parts),
        }
    }

    fn negative(&mut self, inner: &Syntax, span: &Option<Span>) -> Result<Node, Fault> {
        let zero = Expr::new(Node::Constant(Value::Int(0)), span);
        Ok(combine(Infix::Subtract, span, zero, self.expression(inner)?).node)
    }

    fn chain(&mut self, first: &Syntax, links: &[Link]) -> Result<Node, Fault> {
        if let [link] = links
            && let Some(test) = self.family_test(first, link)?
        {
            return Ok(test);
        }
        let mut left = self.expression(first)?;
        for Link { operator, span, operand } in links {
            let right = self.expression(operand)?;
            if matches!(operator, Infix::Equal | Infix::NotEqual) {
                self.check_alphabet(&left, &right)?;
                self.check_alphabet(&right, &left)?;
            }
            self.nodes += 1;
            left = combine(*operator, span, left, right);
        }
        Ok(left.node)
    }

    /// The node for `input = family` and its like, if that is what `first` and `link` say.
    fn family_test(&mut self, first: &Syntax, link: &Link) -> Result<Option<Node>, Fault> {
        let letters_of = |side: &Syntax| {
            let name = side.as_name().filter(|name| !self.is_known(name))?;
            self.scope.families.get(name).filter(|_| self.scope.find_symbol(name).is_none())
        };
        let (other, letters) = match (letters_of(first), letters_of(&link.operand)) {
            _ if !matches!(link.operator, Infix::Equal | Infix::NotEqual) => return Ok(None),
            (None, Some(letters)) => (first, letters),
            (Some(letters), None) => (&link.operand, letters),
            _ => return Ok(None),
        };
        let Node::Now(now @ (Now::Input | Now::Output)) = self.expression(other)?.node else {
            return Ok(None);
        };
        let alphabet = if now == Now::Input { &self.scope.inputs } else { &self.scope.outputs };
        if letters.iter().all(|&letter| alphabet[letter].is_none()) {
            return Err(Fault::new(format!("no `{}` is of this family", now.name())));
        }
        let test = Node::InFamily(now, letters.as_slice().into());
        Ok(Some(match link.operator {
            Infix::Equal => test,
            _ => Node::Not(Box::new(Expr::new(test, &link.span))),
        }))
    }

    fn choice(&mut self, [condition, then, otherwise]: &[Syntax; 3]) -> Result<Node, Fault> {
        let parts = [self.expression(condition)?, self.expression(then)?];
        let ([condition, then], otherwise) = (parts, self.expression(otherwise)?);
        Ok(Node::Choice(Box::new([condition, then, otherwise])))
    }

    fn quantified(&mut self, kind: Quantifier, over: &Over, body: &Syntax) -> Result<Node, Fault> {
        let ([low, high], body) = self.within(over, |resolver| resolver.expression(body))?;
        Ok(Node::Quantified(kind, Box::new([low, high, body])))
    }

    fn entry(&mut self, [table, index]: &[Syntax; 2]) -> Result<Node, Fault> {
        if let Some(name) = table.as_name().filter(|name| !self.is_local(name))
            && let Some(&Meaning::Variable(variable)) = self.scope.names.get(name)
            && self.scope.variables[variable].indices.is_some()
        {
            self.mention(name, Mention::Variable(variable));
            let index = Some(Box::new(self.expression(index)?));
            return Ok(Node::Read(Place { variable, index }));
        }
        let mut outermost = table;
        while let Form::Entry(parts) = &outermost.form {
            outermost = &parts[0];
        }
        let holder = match &outermost.form {
            Form::Name(name) | Form::Call(name, _) => quoted(name),
            _ => "this table".to_owned(),
        };
        let parts = [self.expression(table)?, self.expression(index)?];
        Ok(Node::Entry(Box::new(parts), holder.into()))
    }
}

/// Names.
impl Resolver<'_> {
    /// What `name` stands for. Inner bindings hide outer ones.
    fn name(&mut self, name: &str) -> Result<Node, Fault> {
        if let Some(local) = self.locals.iter().rposition(|local| local == name) {
            if local < self.shown_locals {
                self.mention(name, Mention::Local(local));
            }
            return Ok(Node::Local(local));
        }
        match self.scope.names.get(name) {
            Some(Meaning::Constant(value)) => {
                // A symbol shows its own value, and a table is too long to show.
                if !matches!(value, Value::Symbol(_) | Value::Table(_)) {
                    self.mention(name, Mention::Parameter(value.clone()));
                }
                Ok(Node::Constant(value.clone()))
            }
            Some(&Meaning::Variable(variable)) => {
                self.mention(name, Mention::Variable(variable));
                match &self.scope.variables[variable].indices {
                    None => Ok(Node::Read(Place { variable, index: None })),
                    // Only an array that is indexed as tables are can stand for one.
                    Some(indices) if *indices.start() == 1 => Ok(Node::Array(variable)),
                    Some(_) => Err(needs_index(name)),
                }
            }
            Some(Meaning::Formula(formula)) => self.formula(formula, Vec::new()),
            Some(Meaning::Argument(argument)) => {
                let position = self.scope.names.get_index_of(name).expect("it was just found");
                self.mention(name, Mention::Argument(argument.of, position));
                Ok(Node::Argument(position))
            }
            None => self.built_in(name),
        }
    }

    fn built_in(&mut self, name: &str) -> Result<Node, Fault> {
        let now = match name {
            "true" | "false" => return Ok(Node::Constant(Value::Bool(name == "true"))),
            "input" => Now::Input,
            "output" => Now::Output,
            "state" if self.scope.inherited.is_some() => match self.scope.no_state {
                Some(why) => return Err(Fault::new("`state` has no meaning here").help(why)),
                None => Now::State,
            },
            _ => return self.symbol(name),
        };
        self.mention(name, Mention::Now(now));
        Ok(Node::Now(now))
    }

    /// The letter or the state with this name.
    fn symbol(&self, name: &str) -> Result<Node, Fault> {
        match (self.scope.find_symbol(name), name.parse()) {
            (Some(symbol), _) => Ok(Node::Constant(symbol)),
            (None, Ok(int)) => Ok(Node::Constant(Value::Int(int))),
            (None, Err(_)) => Err(self.unknown(name)),
        }
    }

    fn unknown(&self, name: &str) -> Fault {
        let fault = Fault::new(format!("unknown name {}", quoted(name)));
        if self.scope.families.contains_key(name) {
            return fault.help(format!(
                "that is a family of letters: write one of them as `{name}(...)`, or compare it \
                 with `input` or `output`"
            ));
        }
        if let Some(advice) = advice_for_if(name) {
            return fault.help(advice);
        }
        // Letters are declared last.
        if let (Some(formula), true) = (self.callers.first(), self.scope.inputs.is_empty()) {
            let formula = quoted(formula);
            return fault
                .help(format!("a declaration uses {formula}, and knows only the names before it"));
        }
        let declared = self.scope.names.keys().chain(&self.locals).map(String::as_str);
        match nearest(name, self.scope.symbols.iter().map(String::as_str)) {
            Some(letter) if nearest(name, declared.clone()).is_none() => {
                fault.help(format!("did you mean {}?", quoted(letter)))
            }
            _ => fault.help(suggestion(name, declared)),
        }
    }

    /// Fails if `now` is `input` and `letter` is only an output, or the reverse: they are never equal.
    fn check_alphabet(&self, now: &Expr, letter: &Expr) -> Result<(), Fault> {
        let (inputs, outputs) = (&self.scope.inputs, &self.scope.outputs);
        let (own, other, roles) = match now.node {
            Node::Now(Now::Input) => (inputs, outputs, "an output, and never the `input`"),
            Node::Now(Now::Output) => (outputs, inputs, "an input, and never the `output`"),
            _ => return Ok(()),
        };
        let Some(value @ Value::Symbol(_)) = letter.constant() else { return Ok(()) };
        let [is_own, is_other] = [own, other].map(|all| all.iter().flatten().any(|it| it == value));
        if is_other && !is_own {
            let name = quoted(&self.scope.show(value));
            return Err(Fault::new(format!("{name} is {roles}")).near(&letter.span));
        }
        Ok(())
    }
}

/// Calls.
impl<'a> Resolver<'a> {
    /// `span` is the place of the name.
    fn call(&mut self, name: &str, items: &[Syntax], span: &Option<Span>) -> Result<Node, Fault> {
        if let Some(Meaning::Formula(formula)) = self.scope.names.get(name) {
            let arguments = self.all(items)?;
            return self.formula(formula, arguments);
        }
        // These three were built in before letters had values, so they keep their meaning.
        if self.scope.families.contains_key(name) && !matches!(name, "min" | "max" | "floor") {
            return self.letter(name, items);
        }
        let function = self.function(name)?;
        let mut arguments = self.all(items)?.into_iter();
        let first = arguments.next().ok_or_else(|| misused(function))?;
        match (arguments.len(), function.of_one, function.of_two) {
            (0, Some(of_one), _) => Ok(Node::Apply(of_one, Box::new(first))),
            (more @ 1.., _, Some(of_two)) if more == 1 || function.takes_more => {
                Ok(arguments.fold(first, |left, right| apply(of_two, span, left, right)).node)
            }
            _ => Err(misused(function)),
        }
    }

    fn letter(&mut self, family: &str, items: &[Syntax]) -> Result<Node, Fault> {
        let arguments = self.all(items)?;
        let values: Option<Vec<_>> = arguments.iter().map(|it| it.constant().cloned()).collect();
        if let Some(values) = values
            && let Some(letter) = self.scope.find_symbol(&self.scope.letter_name(family, &values))
        {
            return Ok(Node::Constant(letter));
        }
        Ok(Node::Letter(family.into(), arguments.into()))
    }

    fn function(&self, name: &str) -> Result<&'static BuiltIn, Fault> {
        if let Some(function) = FUNCTIONS.iter().find(|function| function.name == name) {
            return Ok(function);
        }
        let fault = Fault::new(format!("unknown function {}", quoted(name)));
        if let Some(advice) = advice_for_if(name) {
            return Err(fault.help(advice));
        }
        if let Some(Meaning::Constant(Value::Table(_)) | Meaning::Variable(_)) =
            self.scope.names.get(name)
        {
            return Err(fault.help(format!("an index goes in brackets: `{name}[i]`")));
        }
        let formulas = self.scope.formulas().map(|formula| formula.name.as_str());
        Err(fault.help(suggestion(name, formulas.chain(FUNCTIONS.iter().map(|it| it.name)))))
    }

    /// A use of `formula` with these arguments.
    fn formula(&mut self, formula: &'a Formula, arguments: Vec<Expr>) -> Result<Node, Fault> {
        if arguments.len() != formula.arguments.len() {
            let wanted = counted(formula.arguments.len(), "argument");
            return Err(Fault::new(format!("{} takes {wanted}", quoted(&formula.name))));
        }
        let body = self.body_of(formula)?;
        formula.is_used.get_or_init(|| ());
        self.used.written_out += body.size.written_out;
        self.used.chain = self.used.chain.max(body.size.chain);
        self.size()?;
        let is_bare = arguments.is_empty();
        let node = match body.expr.constant() {
            Some(value) if is_bare => Node::Constant(value.clone()),
            _ => {
                let is_inherited = self.scope.is_inherited(&formula.name);
                Node::Call(Box::new(Call { body: body.clone(), arguments, is_inherited }))
            }
        };
        if is_bare {
            self.mention(&formula.name, Mention::Formula(Expr::new(node.clone(), &None)));
        }
        for (name, mention) in &body.mentions {
            self.mention(name, mention.clone());
        }
        Ok(node)
    }

    /// That of the text so far, with its formulas. Fails if it is too large.
    fn size(&self) -> Result<Size, Fault> {
        let (written_out, chain) =
            (self.nodes + self.used.written_out, self.nodes + self.used.chain);
        let things = "tokens in this expression once its formulas are written out";
        enforce(written_out, limits::WRITTEN_OUT_TOKENS, things)?;
        let things = "tokens in this chain of formulas that use each other";
        enforce(chain, limits::CHAIN_TOKENS, things)?;
        Ok(Size { written_out, chain })
    }

    /// A formula is checked when it is first used, so formulas may stand in any order.
    pub fn body_of(&self, formula: &'a Formula) -> Result<Arc<Body>, Fault> {
        if let Some(body) = formula.body.get() {
            return Ok(body.clone());
        }
        let name = formula.name.as_str();
        if let Some(start) = self.callers.iter().position(|&caller| caller == name) {
            let circle: Vec<_> = self.callers[start..].iter().copied().map(quoted).collect();
            let circle = format!("{} uses {}", circle.join(" uses "), quoted(name));
            return Err(Fault::new(format!("a formula cannot be recursive, but {circle}"))
                .help("to repeat something, use `sum`, `min`, `max` or `exists` over a range"));
        }
        let mut resolver = Self::new(self.scope, &formula.arguments);
        resolver.callers = [self.callers.as_slice(), &[name]].concat();
        (resolver.depth, resolver.shown_locals) = (self.depth, 0);
        let expr = resolver.expression(&syntax::expression(&formula.text)?)?;
        let size = resolver.size().map_err(|fault| fault.near(&formula.text.span()))?;
        let body = Body { name: name.to_owned(), expr, mentions: resolver.mentions, size };
        Ok(formula.body.get_or_init(|| Arc::new(body)).clone())
    }
}

fn misused(function: &BuiltIn) -> Fault {
    Fault::new(format!("`{}` does not take these arguments", function.name))
        .help(format!("write {}", function.usage()))
}

/// The fault of an array that stands where one of its elements must.
pub fn needs_index(name: &str) -> Fault {
    Fault::new(format!("the array {} needs an index here", quoted(name)))
        .help(format!("write `{name}[i]`"))
}
