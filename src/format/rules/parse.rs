//! Parses expressions by precedence, and resolves their names as it goes.

use super::eval::{Evaluator, Expr, Now, Place, Quantifier, combine};
use super::scope::{Meaning, Scope};
use super::token::{Token, tokens};
use super::value::Value;
use crate::format::{Fault, limits};
use crate::model::text::{quoted, suggestion};

/// A name that does not show its own value.
#[derive(Debug)]
pub enum Mention {
    Parameter(Value),
    /// A position among the scope's variables.
    Variable(usize),
    /// A position among the locals.
    Local(usize),
}

/// Reads one text. Each reader takes what it has read off the front.
pub struct Parser<'a> {
    /// The tokens still to come, last first.
    pending: Vec<Token>,
    scope: &'a Scope,
    /// The names that letters, quantifiers and `for` bind here, outermost first.
    pub locals: Vec<String>,
    /// Those read so far, with repeats.
    pub mentions: Vec<(String, Mention)>,
    depth: usize,
}

/// From the loosest binding to the tightest.
const LEVELS: [&[&str]; 6] =
    [&["=>"], &["|"], &["&"], &["=", "!=", "<", "<=", ">", ">="], &["+", "-"], &["*", "/", "%"]];
/// The level of the comparisons, to which `!` applies.
const COMPARISON: usize = 3;

impl<'a> Parser<'a> {
    pub fn new(text: &str, scope: &'a Scope) -> Result<Self, Fault> {
        Self::with_locals(text, scope, &[])
    }

    /// A parser for a text in which `locals` are bound.
    pub fn with_locals(text: &str, scope: &'a Scope, locals: &[String]) -> Result<Self, Fault> {
        let pending = tokens(text)?.into_iter().rev().collect();
        Ok(Self { pending, scope, locals: locals.to_vec(), mentions: Vec::new(), depth: 0 })
    }

    /// Runs `parse`, which must use up the text.
    pub fn whole<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let parsed = parse(self)?;
        if self.pending.is_empty() { Ok(parsed) } else { Err(self.unexpected("the end")) }
    }

    /// The token `ahead` places after the next one.
    pub fn peek(&self, ahead: usize) -> Option<&Token> {
        self.pending.iter().rev().nth(ahead)
    }

    /// Whether that token is this sign or keyword.
    pub fn sees(&self, ahead: usize, text: &str) -> bool {
        match self.peek(ahead) {
            Some(Token::Sign(sign)) => *sign == text,
            Some(Token::Name(name)) => name == text,
            _ => false,
        }
    }

    /// Takes this sign or keyword if it comes next, and says whether it did.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.sees(0, text);
        if is_next {
            self.pending.pop();
        }
        is_next
    }

    /// Takes this sign or keyword, which must come next.
    pub fn expect(&mut self, text: &str) -> Result<(), Fault> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn unexpected(&self, expected: &str) -> Fault {
        let found = self.peek(0).map_or("the end".to_owned(), Token::to_string);
        Fault::new(format!("expected {expected}, but found {found}"))
    }

    pub fn name(&mut self) -> Result<String, Fault> {
        match self.pending.pop_if(|token| matches!(token, Token::Name(_))) {
            Some(Token::Name(name)) => Ok(name),
            _ => Err(self.unexpected("a name")),
        }
    }

    /// One or more items with commas between them.
    pub fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The items of `name(item, ...)`.
    pub fn arguments<T>(
        &mut self,
        item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        self.name()?;
        self.expect("(")?;
        let items = self.list(item)?;
        self.expect(")")?;
        Ok(items)
    }

    /// Whether `name` has a meaning here.
    pub fn is_known(&self, name: &str) -> bool {
        matches!(name, "true" | "false")
            || (self.scope.inherited.is_some() && matches!(name, "input" | "state"))
            || self.scope.names.contains_key(name)
            || self.locals.iter().any(|local| local == name)
    }

    /// The value of an expression that reads no variable.
    pub fn constant(&mut self) -> Result<Value, Fault> {
        Evaluator::new(self.scope, &[]).eval(&self.expression()?)
    }

    /// Parses `i in low..high:`, and binds `i` until the caller pops it from `locals`.
    pub fn binding(&mut self) -> Result<[Expr; 2], Fault> {
        let name = self.name()?;
        self.expect("in")?;
        let low = self.operand(COMPARISON + 1)?;
        self.expect("..")?;
        let high = self.operand(COMPARISON + 1)?;
        self.expect(":")?;
        self.locals.push(name);
        Ok([low, high])
    }

    pub fn expression(&mut self) -> Result<Expr, Fault> {
        self.nested(|parser| {
            let condition = parser.operand(0)?;
            if !parser.eat("?") {
                return Ok(condition);
            }
            let then = parser.expression()?;
            parser.expect(":")?;
            Ok(Expr::Choice(Box::new([condition, then, parser.expression()?])))
        })
    }

    fn nested(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<Expr, Fault>,
    ) -> Result<Expr, Fault> {
        self.depth += 1;
        limits::enforce(self.depth, limits::NESTING, "levels of nesting in this expression")?;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// An expression with no operator that is looser than those of `LEVELS[level]`.
    fn operand(&mut self, level: usize) -> Result<Expr, Fault> {
        let Some(signs) = LEVELS.get(level) else { return self.atom() };
        if level == COMPARISON && self.eat("!") {
            return Ok(Expr::Not(Box::new(self.nested(|parser| parser.operand(level))?)));
        }
        let mut left = self.operand(level + 1)?;
        while let Some(sign) = signs.iter().find(|sign| self.eat(sign)) {
            let right = if *sign == "=>" {
                self.nested(|parser| parser.operand(level))?
            } else {
                self.operand(level + 1)?
            };
            left = combine(sign, left, right);
        }
        Ok(left)
    }

    fn atom(&mut self) -> Result<Expr, Fault> {
        if self.eat("-") {
            return Ok(combine("-", Expr::Constant(Value::Int(0)), self.nested(Self::atom)?));
        }
        if self.eat("!") {
            return Ok(Expr::Not(Box::new(self.nested(Self::atom)?)));
        }
        if self.eat("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            return Ok(inner);
        }
        if let Some(Token::Number(number)) =
            self.pending.pop_if(|token| matches!(token, Token::Number(_)))
        {
            return Ok(Expr::Constant(number.into()));
        }
        if let Some(Token::Quoted(name)) =
            self.pending.pop_if(|token| matches!(token, Token::Quoted(_)))
        {
            return self.symbol(&name);
        }
        let name = self.name().map_err(|_| self.unexpected("a value"))?;
        if self.eat("(") {
            let call = self.call(&name)?;
            self.expect(")")?;
            return Ok(call);
        }
        self.resolve(name)
    }

    /// What `name` stands for. Inner bindings hide outer ones.
    fn resolve(&mut self, name: String) -> Result<Expr, Fault> {
        if let Some(local) = self.locals.iter().rposition(|local| *local == name) {
            self.mentions.push((name, Mention::Local(local)));
            return Ok(Expr::Local(local));
        }
        match self.scope.names.get(&name) {
            Some(Meaning::Constant(symbol @ Value::Symbol(_))) => {
                Ok(Expr::Constant(symbol.clone()))
            }
            Some(Meaning::Constant(value)) => {
                self.mentions.push((name, Mention::Parameter(value.clone())));
                Ok(Expr::Constant(value.clone()))
            }
            Some(&Meaning::Variable(variable)) => {
                self.mentions.push((name.clone(), Mention::Variable(variable)));
                self.place(&name).map(Expr::Read)
            }
            None if name == "true" => Ok(Expr::Constant(Value::Bool(true))),
            None if name == "false" => Ok(Expr::Constant(Value::Bool(false))),
            None if name == "input" => Ok(Expr::Now(Now::Input)),
            None if name == "output" => Ok(Expr::Now(Now::Output)),
            None if name == "state" && self.scope.inherited.is_some() => {
                match self.scope.no_state {
                    Some(why) => Err(Fault::new("`state` has no meaning here").help(why)),
                    None => Ok(Expr::Now(Now::State)),
                }
            }
            None => self.symbol(&name),
        }
    }

    /// The letter or the state with this name.
    fn symbol(&self, name: &str) -> Result<Expr, Fault> {
        match (self.scope.find_symbol(name), name.parse()) {
            (Some(symbol), _) => Ok(Expr::Constant(symbol)),
            (None, Ok(int)) => Ok(Expr::Constant(Value::Int(int))),
            (None, Err(_)) => Err(self.unknown(name)),
        }
    }

    /// Whether some letter is written `name(...)`.
    fn is_family(&self, name: &str) -> bool {
        let mut symbols = self.scope.symbols.iter();
        symbols.any(|symbol| symbol.strip_prefix(name).is_some_and(|rest| rest.starts_with('(')))
    }

    /// Whether the variable at this position is the model's, and the text a policy's.
    pub fn is_inherited(&self, variable: usize) -> bool {
        self.scope.inherited.is_some_and(|inherited| variable < inherited.variables)
    }

    fn unknown(&self, name: &str) -> Fault {
        let known = self.scope.names.keys().chain(&self.locals).map(String::as_str);
        Fault::new(format!("unknown name {}", quoted(name))).help(suggestion(name, known))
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

    fn call(&mut self, function: &str) -> Result<Expr, Fault> {
        let quantifier = match function {
            "sum" => Quantifier::Sum,
            "count" => Quantifier::Count,
            "exists" => Quantifier::Exists,
            "forall" => Quantifier::Forall,
            "floor" => return Ok(Expr::Floor(Box::new(self.expression()?))),
            "min" | "max" => {
                let mut folded = self.expression()?;
                while self.eat(",") {
                    folded = combine(function, folded, self.expression()?);
                }
                return Ok(folded);
            }
            _ if self.is_family(function) => {
                return Ok(Expr::Letter(function.to_owned(), self.list(Self::expression)?));
            }
            _ => {
                let known = ["min", "max", "floor", "sum", "count", "exists", "forall"];
                return Err(Fault::new(format!("unknown function {}", quoted(function)))
                    .help(suggestion(function, known.into_iter())));
            }
        };
        let [low, high] = self.binding()?;
        let body = self.expression()?;
        self.locals.pop();
        Ok(Expr::Quantified(quantifier, Box::new([low, high, body])))
    }
}
