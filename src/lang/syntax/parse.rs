//! Parses expressions, by the levels of [`Level`].

use super::token::{Placed, Token, tokens};
use super::tree::{Form, Level, Link, OPERATORS, Over, Range, Syntax};
use crate::lang::limits;
use crate::model::rules::Text;
use crate::model::text::quoted;
use crate::model::{Fault, Span, enforce};

/// The tree of `text`, which is one expression.
pub fn expression(text: &Text) -> Result<Syntax, Fault> {
    Parser::whole(text, Parser::expression)
}

/// The advice for a word that other languages have for a choice.
pub fn advice_for_if(word: &str) -> Option<&'static str> {
    if ["if", "then", "else", "elif", "ite"].contains(&word.to_lowercase().as_str()) {
        return Some("write a choice as `condition ? a : b`");
    }
    None
}

/// Reads one text. Each reader takes what it has read off the front.
pub struct Parser {
    tokens: Vec<Placed>,
    /// How many of them are read.
    read: usize,
    /// The place of the whole text.
    span: Option<Span>,
    depth: usize,
}

/// Reading tokens.
impl Parser {
    /// Runs `parse`, which must use up `text`. A fault without a place is at the last token.
    pub fn whole<T>(
        text: &Text,
        parse: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut parser = Self { tokens: tokens(text)?, read: 0, span: text.span(), depth: 0 };
        let parsed = parse(&mut parser).map_err(|fault| fault.near(&parser.last_span()))?;
        if parser.peek(0).is_none() { Ok(parsed) } else { Err(parser.unexpected("the end")) }
    }

    fn last(&self) -> Option<&Placed> {
        self.tokens[..self.read].last()
    }

    /// The place in the file of the token that was read last.
    pub fn last_span(&self) -> Option<Span> {
        self.last().map_or(&self.span, |last| &last.span).clone()
    }

    /// The token `ahead` places after the next one.
    fn peek(&self, ahead: usize) -> Option<&Token> {
        self.tokens.get(self.read + ahead).map(|placed| &placed.token)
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
        self.read += usize::from(is_next);
        is_next
    }

    /// Takes this sign or keyword, which must come next.
    pub fn expect(&mut self, text: &str) -> Result<(), Fault> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn unexpected(&self, expected: &str) -> Fault {
        let Some(Placed { token, span, .. }) = self.tokens.get(self.read) else {
            let message = format!("expected {expected}, but found the end");
            return Fault::new(message).near(&self.last_span());
        };
        if let Some(Placed { token: Token::Name(word), span, .. }) = self.last()
            && let Some(advice) = advice_for_if(word)
        {
            return Fault::new(format!("unknown name {}", quoted(word))).near(span).help(advice);
        }
        let fault = Fault::new(format!("expected {expected}, but found {token}")).near(span);
        match token {
            Token::Name(word) if let Some(advice) = advice_for_if(word) => fault.help(advice),
            Token::Name(word) if word == "for" => fault.help(
                "the range comes first: `min(i in 1..n: a[i])`, or `for i in 1..n: a[i] = 0`",
            ),
            _ => fault,
        }
    }

    pub fn name(&mut self) -> Result<String, Fault> {
        let Some(Token::Name(name)) = self.peek(0).cloned() else {
            return Err(self.unexpected("a name"));
        };
        self.read += 1;
        Ok(name)
    }

    /// A name as an expression, which knows its place.
    pub fn placed_name(&mut self) -> Result<Syntax, Fault> {
        let (start, name) = (self.read, self.name()?);
        Ok(self.finish(Form::Name(name), start, self.last_span()))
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
}

/// Reading expressions.
impl Parser {
    pub fn expression(&mut self) -> Result<Syntax, Fault> {
        self.nested(|parser| {
            let start = parser.read;
            let condition = parser.operand(Level::Choice.tighter())?;
            if !parser.eat("?") {
                return Ok(condition);
            }
            let span = parser.last_span();
            let then = parser.expression()?;
            parser.expect(":")?;
            let form = Form::Choice(Box::new([condition, then, parser.expression()?]));
            Ok(parser.finish(form, start, span))
        })
    }

    /// `i in low..high:`.
    pub fn over(&mut self) -> Result<Over, Fault> {
        self.nested(|parser| {
            let index = parser.name()?;
            parser.expect("in")?;
            let low = parser.operand(Level::Sum)?;
            parser.expect("..")?;
            let high = parser.operand(Level::Sum)?;
            parser.expect(":")?;
            Ok(Over { index, range: Range { low, high } })
        })
    }

    /// The rest of `[index]`.
    pub fn index(&mut self) -> Result<Syntax, Fault> {
        let index = self.expression()?;
        if self.sees(0, ",") {
            return Err(self.unexpected("`]`").help("give each index its brackets: `a[i][j]`"));
        }
        self.expect("]")?;
        Ok(index)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        self.depth += 1;
        enforce(self.depth, limits::NESTING, "levels of nesting in this expression")?;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// The expression that takes the tokens from the one at `start` to the last that was read.
    fn finish(&self, form: Form, start: usize, span: Option<Span>) -> Syntax {
        let extent = self.tokens[start].extent.start..self.tokens[self.read - 1].extent.end;
        Syntax { form, extent, span }
    }

    /// An expression with no construct that is looser than `level`.
    fn operand(&mut self, level: Level) -> Result<Syntax, Fault> {
        let start = self.read;
        match level {
            Level::Negative | Level::Atom => return self.atom(),
            Level::Not if self.eat("!") => {
                return self.prefixed(Form::Not, |parser| parser.operand(level));
            }
            _ => {}
        }
        let first = self.operand(level.tighter())?;
        let mut links = Vec::new();
        while let Some(&(operator, ..)) =
            OPERATORS.iter().find(|(_, sign, own)| *own == level && self.eat(sign))
        {
            let span = self.last_span();
            let operand = match level {
                Level::Implication => self.nested(|parser| parser.operand(level))?,
                _ => self.operand(level.tighter())?,
            };
            links.push(Link { operator, span, operand });
        }
        let Some(last) = links.last() else { return Ok(first) };
        let span = last.span.clone();
        Ok(self.finish(Form::Chain(Box::new(first), links), start, span))
    }

    /// The sign that was just read, applied to what `inner` reads.
    fn prefixed(
        &mut self,
        form: fn(Box<Syntax>) -> Form,
        inner: impl FnOnce(&mut Self) -> Result<Syntax, Fault>,
    ) -> Result<Syntax, Fault> {
        let (start, span) = (self.read - 1, self.last_span());
        let inner = self.nested(inner)?;
        Ok(self.finish(form(Box::new(inner)), start, span))
    }

    /// A value with its signs before it, and its indices after it.
    fn atom(&mut self) -> Result<Syntax, Fault> {
        if self.eat("-") {
            return self.prefixed(Form::Negative, Self::atom);
        }
        if self.eat("!") {
            return self.prefixed(Form::Not, Self::atom);
        }
        let start = self.read;
        let mut value = self.primary()?;
        while self.eat("[") {
            let opening = self.last_span();
            let form = Form::Entry(Box::new([value, self.index()?]));
            let span = opening.zip(self.last_span()).map(|(from, to)| from.start..to.end);
            value = self.finish(form, start, span);
        }
        Ok(value)
    }

    /// What starts with a name, a number or a bracket.
    fn primary(&mut self) -> Result<Syntax, Fault> {
        let token = match self.peek(0) {
            Some(Token::Sign("|")) => {
                return Err(self.unexpected("a value").help("write a distance as `abs(a - b)`"));
            }
            Some(Token::Sign(sign)) if !matches!(*sign, "(" | "[") => None,
            token => token.cloned(),
        };
        let (start, token) = (self.read, token.ok_or_else(|| self.unexpected("a value"))?);
        self.read += 1;
        let mut span = self.last_span();
        let form = match token {
            Token::Number(number, spelling) => Form::Number(number, spelling),
            Token::Quoted(name) => Form::Quoted(name),
            Token::Name(name) => self.named(name)?,
            Token::Sign("[") => self.table()?,
            Token::Sign(_) => {
                let inner = self.expression()?;
                self.expect(")")?;
                span = inner.span;
                inner.form
            }
        };
        Ok(self.finish(form, start, span))
    }

    /// `name`, or the rest of `name(a, b)` or `name(i in 1..n: body)`.
    fn named(&mut self, name: String) -> Result<Form, Fault> {
        if !self.eat("(") {
            // PRISM's prime means nothing here: every expression reads the old state.
            self.eat("'");
            return Ok(Form::Name(name));
        }
        let form = if self.sees(1, "in") {
            Form::Quantified(name, Box::new(self.over()?), Box::new(self.expression()?))
        } else {
            Form::Call(name, self.items_before(")")?)
        };
        self.expect(")")?;
        Ok(form)
    }

    /// The rest of `[a, b]`, or of `[i in 1..n: body]`.
    fn table(&mut self) -> Result<Form, Fault> {
        let form = if self.sees(1, "in") {
            Form::TableOver(Box::new(self.over()?), Box::new(self.expression()?))
        } else {
            Form::Table(self.items_before("]")?)
        };
        self.expect("]")?;
        Ok(form)
    }

    fn items_before(&mut self, closing: &str) -> Result<Vec<Syntax>, Fault> {
        if self.sees(0, closing) { Ok(Vec::new()) } else { self.list(Self::expression) }
    }
}
