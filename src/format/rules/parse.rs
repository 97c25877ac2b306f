//! Parses expressions by precedence. `resolve` says what their names and functions mean.

use super::eval::Evaluator;
use super::expr::{Expr, Mention, Node, Quantifier, Weight, combine};
use super::scope::Scope;
use super::text::{Placed, Text};
use super::token::Token;
use super::value::Value;
use crate::format::{Fault, Span, limits};
use crate::model::text::quoted;

/// Reads one text. Each reader takes what it has read off the front.
pub struct Parser<'a> {
    /// The tokens still to come, last first.
    pending: Vec<Placed>,
    /// The place of the token that was read last.
    pub last: Option<Span>,
    pub scope: &'a Scope,
    /// The names that letters, quantifiers and `for` bind here, outermost first.
    pub locals: Vec<String>,
    /// How many of the first `locals` are worth showing. The index of a loop has no one value.
    pub shown_locals: usize,
    /// The names read so far, each once.
    pub mentions: Vec<(String, Mention)>,
    /// Of this text alone.
    pub tokens: usize,
    /// Of this text and the formulas that it has used so far.
    pub weight: Weight,
    /// The formulas that are being read, outermost first. This text is the last one's.
    pub callers: Vec<&'a str>,
    pub depth: usize,
}

/// From the loosest binding to the tightest.
const LEVELS: [&[&str]; 6] =
    [&["=>"], &["|"], &["&"], &["=", "!=", "<", "<=", ">", ">="], &["+", "-"], &["*", "/", "%"]];
/// The level of the comparisons, to which `!` applies.
const COMPARISON: usize = 3;

/// The advice for a word that other languages have for a choice.
pub fn advice_for_if(word: &str) -> Option<&'static str> {
    if ["if", "then", "else", "elif", "ite"].contains(&word.to_lowercase().as_str()) {
        return Some("write a choice as `condition ? a : b`");
    }
    None
}

impl<'a> Parser<'a> {
    /// A parser for a text that is in no file.
    pub fn new(text: &str, scope: &'a Scope) -> Result<Self, Fault> {
        Self::with_locals(&Text::loose(text), scope, &[])
    }

    /// A parser for a text in which `locals` are bound.
    pub fn with_locals(text: &Text, scope: &'a Scope, locals: &[String]) -> Result<Self, Fault> {
        scope.check_budget()?;
        let pending: Vec<_> = text.tokens()?.into_iter().rev().collect();
        let tokens = pending.len();
        Ok(Self {
            pending,
            last: text.span(),
            scope,
            locals: locals.to_vec(),
            shown_locals: locals.len(),
            mentions: Vec::new(),
            tokens,
            weight: Weight { written_out: tokens, chain: tokens },
            callers: Vec::new(),
            depth: 0,
        })
    }

    /// Runs `parse`, which must use up the text. A fault without a place is at the last token.
    pub fn whole<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let parsed = parse(self).map_err(|fault| fault.near(&self.last))?;
        if self.pending.is_empty() { Ok(parsed) } else { Err(self.unexpected("the end")) }
    }

    /// The token `ahead` places after the next one.
    pub fn peek(&self, ahead: usize) -> Option<&Token> {
        self.pending.iter().rev().nth(ahead).map(|(token, _)| token)
    }

    /// Whether that token is this sign or keyword.
    pub fn sees(&self, ahead: usize, text: &str) -> bool {
        match self.peek(ahead) {
            Some(Token::Sign(sign)) => *sign == text,
            Some(Token::Name(name)) => name == text,
            _ => false,
        }
    }

    fn take(&mut self) -> Option<Token> {
        let (token, span) = self.pending.pop()?;
        self.last = span;
        Some(token)
    }

    /// Takes this sign or keyword if it comes next, and says whether it did.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.sees(0, text);
        if is_next {
            self.take();
        }
        is_next
    }

    /// Takes this sign or keyword, which must come next.
    pub fn expect(&mut self, text: &str) -> Result<(), Fault> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn unexpected(&self, expected: &str) -> Fault {
        let Some((token, span)) = self.pending.last() else {
            return Fault::new(format!("expected {expected}, but found the end")).near(&self.last);
        };
        let fault = Fault::new(format!("expected {expected}, but found {token}")).near(span);
        match token {
            Token::Name(word) if let Some(advice) = advice_for_if(word) => fault.help(advice),
            _ => fault,
        }
    }

    pub fn name(&mut self) -> Result<String, Fault> {
        if matches!(self.peek(0), Some(Token::Name(_)))
            && let Some(Token::Name(name)) = self.take()
        {
            return Ok(name);
        }
        Err(self.unexpected("a name"))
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

    /// Parses `i in low..high: body`.
    pub fn quantified(&mut self, quantifier: Quantifier) -> Result<Node, Fault> {
        let [low, high] = self.nested(Self::binding)?;
        let body = self.expression()?;
        self.locals.pop();
        Ok(Node::Quantified(quantifier, Box::new([low, high, body])))
    }

    pub fn expression(&mut self) -> Result<Expr, Fault> {
        self.nested(|parser| {
            let condition = parser.operand(0)?;
            if !parser.eat("?") {
                return Ok(condition);
            }
            let span = parser.last.clone();
            let then = parser.expression()?;
            parser.expect(":")?;
            Ok(Expr { node: Node::Choice(Box::new([condition, then, parser.expression()?])), span })
        })
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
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
            let span = self.last.clone();
            let inner = self.nested(|parser| parser.operand(level))?;
            return Ok(Expr { node: Node::Not(Box::new(inner)), span });
        }
        let mut left = self.operand(level + 1)?;
        while let Some(sign) = signs.iter().find(|sign| self.eat(sign)) {
            let span = self.last.clone();
            let right = if *sign == "=>" {
                self.nested(|parser| parser.operand(level))?
            } else {
                self.operand(level + 1)?
            };
            if matches!(*sign, "=" | "!=") {
                self.check_alphabet(&left, &right)?;
                self.check_alphabet(&right, &left)?;
            }
            left = combine(sign, &span, left, right);
        }
        Ok(left)
    }

    fn atom(&mut self) -> Result<Expr, Fault> {
        let holder = match self.peek(0) {
            Some(Token::Sign("-" | "!")) => return self.prefixed(),
            Some(Token::Name(name)) => quoted(name),
            Some(Token::Number(_) | Token::Quoted(_) | Token::Sign("(" | "[")) => {
                "this table".to_owned()
            }
            Some(Token::Sign("|")) => {
                return Err(self.unexpected("a value").help("write a distance as `abs(a - b)`"));
            }
            Some(Token::Sign(_)) | None => return Err(self.unexpected("a value")),
        };
        let value = self.primary()?;
        self.indexed(value, &holder)
    }

    fn prefixed(&mut self) -> Result<Expr, Fault> {
        let is_minus = self.take() == Some(Token::Sign("-"));
        let span = self.last.clone();
        let inner = self.nested(Self::atom)?;
        if is_minus {
            return Ok(combine("-", &span, Expr::new(Node::Constant(Value::Int(0)), &span), inner));
        }
        Ok(Expr { node: Node::Not(Box::new(inner)), span })
    }

    /// What starts with a name, a number or a bracket.
    fn primary(&mut self) -> Result<Expr, Fault> {
        let token = self.take();
        let span = self.last.clone();
        let node = match token {
            Some(Token::Number(number)) => Node::Constant(number.into()),
            Some(Token::Quoted(name)) => self.symbol(&name)?,
            Some(Token::Name(name)) if self.eat("(") => {
                let call = self.call(&name, &span).map_err(|fault| fault.near(&span))?;
                self.expect(")")?;
                call
            }
            Some(Token::Name(name)) => self.resolve(&name).map_err(|fault| fault.near(&span))?,
            Some(Token::Sign("[")) => self.table()?,
            Some(Token::Sign(_)) | None => {
                let inner = self.expression()?;
                self.expect(")")?;
                return Ok(inner);
            }
        };
        Ok(Expr { node, span })
    }

    /// The rest of `[a, b]`, or of `[i in 1..n: body]`.
    fn table(&mut self) -> Result<Node, Fault> {
        let table = if self.sees(1, "in") {
            self.quantified(Quantifier::Table)?
        } else if self.sees(0, "]") {
            Node::Table(Box::default())
        } else {
            Node::Table(self.list(Self::expression)?.into())
        };
        self.expect("]")?;
        Ok(table)
    }

    /// `table` with all the indices that follow it. Errors call it `holder`.
    fn indexed(&mut self, mut table: Expr, holder: &str) -> Result<Expr, Fault> {
        while self.eat("[") {
            let start = self.last.clone();
            let index = self.expression()?;
            if self.sees(0, ",") {
                return Err(self.unexpected("`]`").help("give each index its brackets: `a[i][j]`"));
            }
            self.expect("]")?;
            let span = start.zip(self.last.clone()).map(|(start, end)| start.start..end.end);
            table = Expr { node: Node::Entry(Box::new([table, index]), holder.into()), span };
        }
        Ok(table)
    }
}
