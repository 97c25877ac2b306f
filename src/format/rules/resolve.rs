//! What the names, functions and formulas in an expression stand for.
//!
//! A file's own names come before the built-in ones, so a new built-in changes no file's meaning.

use std::sync::Arc;

use super::expr::{Body, Call, Expr, Mention, Node, Now, Place, Quantifier, combine};
use super::parse::{Parser, advice_for_if};
use super::scope::{Formula, Meaning};
use super::value::{Function, Value};
use crate::format::{Fault, Span, limits};
use crate::model::text::{counted, nearest, quoted, suggestion};

const FUNCTIONS: [&str; 13] = [
    "min", "max", "floor", "ceil", "abs", "pow", "sum", "count", "exists", "forall", "first",
    "argmin", "argmax",
];

impl<'a> Parser<'a> {
    /// Whether `name` has a meaning here, so that a letter's argument does not bind it.
    pub fn is_known(&self, name: &str) -> bool {
        matches!(name, "true" | "false")
            || (self.scope.inherited.is_some() && matches!(name, "input" | "state"))
            || self.scope.names.contains_key(name)
            || self.locals.iter().any(|local| local == name)
    }

    /// Whether the variable at this position is the model's, and the text a policy's.
    pub fn is_inherited(&self, variable: usize) -> bool {
        self.scope.inherited.is_some_and(|inherited| variable < inherited.variables)
    }

    fn mention(&mut self, name: &str, mention: Mention) {
        if self.mentions.iter().all(|(earlier, _)| earlier != name) {
            self.mentions.push((name.to_owned(), mention));
        }
    }

    /// What `name` stands for. Inner bindings hide outer ones.
    pub(super) fn resolve(&mut self, name: &str) -> Result<Node, Fault> {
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
            Some(&Meaning::Variable(variable)) => self.variable(name, variable),
            Some(Meaning::Formula(formula)) => self.formula(formula, Vec::new()),
            None => self.built_in(name),
        }
    }

    fn variable(&mut self, name: &str, variable: usize) -> Result<Node, Fault> {
        self.mention(name, Mention::Variable(variable));
        let indices = self.scope.variables[variable].indices.as_ref();
        // Only an array that is indexed as tables are can stand for one.
        let is_table = indices.is_some_and(|indices| *indices.start() == 1);
        if is_table && !self.sees(0, "[") && !self.sees(0, "'") {
            return Ok(Node::Array(variable));
        }
        self.place(name).map(Node::Read)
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
    pub(super) fn symbol(&self, name: &str) -> Result<Node, Fault> {
        match (self.scope.find_symbol(name), name.parse()) {
            (Some(symbol), _) => Ok(Node::Constant(symbol)),
            (None, Ok(int)) => Ok(Node::Constant(Value::Int(int))),
            (None, Err(_)) => Err(self.unknown(name)),
        }
    }

    fn unknown(&self, name: &str) -> Fault {
        let fault = Fault::new(format!("unknown name {}", quoted(name)));
        if let Some(advice) = advice_for_if(name) {
            return fault.help(advice);
        }
        if (0..self.tokens).any(|ahead| self.sees(ahead, "for") && self.sees(ahead + 1, name)) {
            return fault.help(
                "the range comes first: `min(i in 1..n: a[i])`, or `for i in 1..n: a[i] = 0`",
            );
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
    pub(super) fn check_alphabet(&self, now: &Expr, letter: &Expr) -> Result<(), Fault> {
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

    /// The variable called `name`, with its index if it is an array.
    pub fn place(&mut self, name: &str) -> Result<Place, Fault> {
        let Some(&Meaning::Variable(variable)) = self.scope.names.get(name) else {
            if self.is_known(name) {
                return Err(Fault::new(format!("{} is not a variable", quoted(name))));
            }
            return Err(self.unknown(name));
        };
        self.eat("'");
        if self.scope.variables[variable].indices.is_none() {
            return Ok(Place { variable, index: None });
        }
        self.expect("[")?;
        let index = Some(Box::new(self.expression()?));
        self.expect("]")?;
        Ok(Place { variable, index })
    }

    /// The part of `name(...)` between the parentheses. `span` is the place of the name.
    pub(super) fn call(&mut self, name: &str, span: &Option<Span>) -> Result<Node, Fault> {
        if let Some(Meaning::Formula(formula)) = self.scope.names.get(name) {
            let arguments =
                if self.sees(0, ")") { Vec::new() } else { self.list(Self::expression)? };
            return self.formula(formula, arguments);
        }
        let has_range = self.sees(1, "in");
        // These three were built in before letters had values, and no letter has a range.
        let is_built_in = has_range || matches!(name, "min" | "max" | "floor");
        if !is_built_in && self.scope.families.contains(name) {
            return self.letter(name);
        }
        match (name, has_range) {
            ("sum", true) => self.quantified(Quantifier::Sum),
            ("min", true) => self.quantified(Quantifier::Min),
            ("max", true) => self.quantified(Quantifier::Max),
            ("count", _) => self.quantified(Quantifier::Count),
            ("exists", _) => self.quantified(Quantifier::Exists),
            ("forall", _) => self.quantified(Quantifier::Forall),
            ("first", _) => self.quantified(Quantifier::First),
            ("argmin", _) => self.quantified(Quantifier::ArgMin),
            ("argmax", _) => self.quantified(Quantifier::ArgMax),
            ("sum", _) => self.apply(Function::Sum),
            ("floor", _) => self.apply(Function::Floor),
            ("ceil", _) => self.apply(Function::Ceil),
            ("abs", _) => self.apply(Function::Abs),
            ("min", _) => self.extreme(name, Function::Least, span),
            ("max", _) => self.extreme(name, Function::Greatest, span),
            ("pow", _) => {
                let base = self.expression()?;
                self.expect(",")?;
                Ok(combine(name, span, base, self.expression()?).node)
            }
            _ => Err(self.unknown_function(name)),
        }
    }

    fn apply(&mut self, function: Function) -> Result<Node, Fault> {
        Ok(Node::Apply(function, Box::new(self.expression()?)))
    }

    /// `min` or `max` of several numbers, or of the entries of one table.
    fn extreme(&mut self, name: &str, alone: Function, span: &Option<Span>) -> Result<Node, Fault> {
        let mut folded = self.expression()?;
        if !self.sees(0, ",") {
            return Ok(Node::Apply(alone, Box::new(folded)));
        }
        while self.eat(",") {
            folded = combine(name, span, folded, self.expression()?);
        }
        Ok(folded.node)
    }

    fn letter(&mut self, family: &str) -> Result<Node, Fault> {
        let arguments = self.list(Self::expression)?;
        let values: Option<Vec<_>> = arguments.iter().map(|it| it.constant().cloned()).collect();
        if let Some(values) = values
            && let Some(letter) = self.scope.find_symbol(&self.scope.letter_name(family, &values))
        {
            return Ok(Node::Constant(letter));
        }
        Ok(Node::Letter(family.into(), arguments.into()))
    }

    fn unknown_function(&self, name: &str) -> Fault {
        let fault = Fault::new(format!("unknown function {}", quoted(name)));
        if let Some(advice) = advice_for_if(name) {
            return fault.help(advice);
        }
        if let Some(Meaning::Constant(Value::Table(_)) | Meaning::Variable(_)) =
            self.scope.names.get(name)
        {
            return fault.help(format!("an index goes in brackets: `{name}[i]`"));
        }
        let formulas = self.scope.formulas().map(|formula| formula.name.as_str());
        fault.help(suggestion(name, formulas.chain(FUNCTIONS)))
    }

    /// A use of `formula` with these arguments.
    fn formula(&mut self, formula: &'a Formula, arguments: Vec<Expr>) -> Result<Node, Fault> {
        if arguments.len() != formula.arguments.len() {
            let wanted = counted(formula.arguments.len(), "argument");
            return Err(Fault::new(format!("{} takes {wanted}", quoted(&formula.name))));
        }
        let body = self.body_of(formula)?;
        self.add_weight(&body)?;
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

    fn add_weight(&mut self, body: &Body) -> Result<(), Fault> {
        self.weight.written_out += body.weight.written_out;
        self.weight.chain = self.weight.chain.max(self.tokens + body.weight.chain);
        let things = "tokens in this expression once its formulas are written out";
        limits::enforce(self.weight.written_out, limits::WRITTEN_OUT_TOKENS, things)?;
        let things = "tokens in this chain of formulas that use each other";
        limits::enforce(self.weight.chain, limits::CHAIN_TOKENS, things)
    }

    /// A formula is read when it is first used, so formulas may stand in any order.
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
        let mut parser = Parser::with_locals(&formula.text, self.scope, &formula.arguments)?;
        parser.callers = [self.callers.as_slice(), &[name]].concat();
        (parser.depth, parser.shown_locals) = (self.depth, 0);
        let expr = parser.whole(Parser::expression)?;
        let Parser { mentions, weight, .. } = parser;
        let body = Body { name: name.to_owned(), expr, mentions, weight };
        Ok(formula.body.get_or_init(|| Arc::new(body)).clone())
    }
}
