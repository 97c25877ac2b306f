//! Expressions as trees: as they were parsed, or as they are put together to be printed.

use crate::model::number::abs;
use crate::model::rules::{Value, Variable};
use crate::model::{Number, Span};

/// An expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Syntax {
    pub form: Form,
    /// All of it, within the text that it was parsed from. Empty if it was not parsed.
    pub extent: Span,
    /// The token to blame for a fault, within the file. `None` if the text is in no file.
    pub span: Option<Span>,
}

/// The outermost construct of an expression. Parentheses leave no trace but the `extent`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// A number with its spelling, such as `0.5`.
    Number(Number, String),
    Name(String),
    /// A letter or a state in quotes, whose name may have any shape.
    Quoted(String),
    Not(Box<Syntax>),
    Negative(Box<Syntax>),
    /// Operands joined by operators of one level, which apply from the left.
    Chain(Box<Syntax>, Vec<Link>),
    /// `condition ? then : otherwise`.
    Choice(Box<[Syntax; 3]>),
    /// A function, a formula or a family of letters, with its arguments.
    Call(String, Vec<Syntax>),
    /// `name(i in low..high: body)`.
    Quantified(String, Box<Over>, Box<Syntax>),
    /// `[a, b]`.
    Table(Vec<Syntax>),
    /// `[i in low..high: body]`.
    TableOver(Box<Over>, Box<Syntax>),
    /// `table[index]`.
    Entry(Box<[Syntax; 2]>),
}

/// An operator in a chain, with its right side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub operator: Infix,
    /// Of the operator, within the file.
    pub span: Option<Span>,
    pub operand: Syntax,
}

/// `low..high`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: Syntax,
    pub high: Syntax,
}

impl Range {
    pub fn of(low: i64, high: Syntax) -> Self {
        Self { low: Syntax::number(low), high }
    }
}

/// `index in low..high`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Over {
    pub index: String,
    pub range: Range,
}

/// How tightly a construct binds, loosest first. The parser and the printer both go by this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Choice,
    /// The only one that groups to the right.
    Implication,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Negative,
    Atom,
}

impl Level {
    /// The next tighter level.
    pub(super) fn tighter(self) -> Self {
        use Level::*;
        let all = [Implication, Or, And, Not, Comparison, Sum, Product, Negative];
        all.into_iter().find(|&level| level > self).unwrap_or(Atom)
    }
}

/// An operator that stands between two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Implies,
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// Each operator with its sign and its level, in the order of [`Infix`].
pub(super) const OPERATORS: [(Infix, &str, Level); 14] = [
    (Infix::Implies, "=>", Level::Implication),
    (Infix::Or, "|", Level::Or),
    (Infix::And, "&", Level::And),
    (Infix::Equal, "=", Level::Comparison),
    (Infix::NotEqual, "!=", Level::Comparison),
    (Infix::Less, "<", Level::Comparison),
    (Infix::AtMost, "<=", Level::Comparison),
    (Infix::Greater, ">", Level::Comparison),
    (Infix::AtLeast, ">=", Level::Comparison),
    (Infix::Add, "+", Level::Sum),
    (Infix::Subtract, "-", Level::Sum),
    (Infix::Multiply, "*", Level::Product),
    (Infix::Divide, "/", Level::Product),
    (Infix::Remainder, "%", Level::Product),
];

impl Infix {
    pub fn sign(self) -> &'static str {
        OPERATORS[self as usize].1
    }

    pub fn level(self) -> Level {
        OPERATORS[self as usize].2
    }
}

impl From<Form> for Syntax {
    fn from(form: Form) -> Self {
        Self { form, extent: 0..0, span: None }
    }
}

/// Putting expressions together. The printer adds the parentheses that they need.
impl Syntax {
    pub fn number(number: impl Into<Number>) -> Self {
        let number = number.into();
        let spelling = number.to_string();
        Form::Number(number, spelling).into()
    }

    pub fn name(name: &str) -> Self {
        Form::Name(name.to_owned()).into()
    }

    pub fn call(name: &str, arguments: impl Into<Vec<Self>>) -> Self {
        Form::Call(name.to_owned(), arguments.into()).into()
    }

    pub fn quantified(name: &str, index: &str, range: Range, body: Self) -> Self {
        let over = Over { index: index.to_owned(), range };
        Form::Quantified(name.to_owned(), Box::new(over), Box::new(body)).into()
    }

    /// `self operator operand`.
    #[must_use]
    pub fn join(self, operator: Infix, operand: Self) -> Self {
        let link = Link { operator, span: None, operand };
        let continues = self.level() == operator.level()
            && !matches!(operator.level(), Level::Implication | Level::Comparison);
        match self.form {
            Form::Chain(first, mut links) if continues => {
                links.push(link);
                Form::Chain(first, links).into()
            }
            _ => Form::Chain(Box::new(self), vec![link]).into(),
        }
    }

    /// `self + offset` or `self - offset`, or itself if `offset` is 0.
    #[must_use]
    pub fn plus(self, offset: impl Into<Number>) -> Self {
        let offset = offset.into();
        if offset.is_zero() {
            return self;
        }
        let operator = if offset < Number::ZERO { Infix::Subtract } else { Infix::Add };
        self.join(operator, Self::number(abs(&offset)))
    }

    /// `!self`, as `a` for `!a`, and as the opposite of a comparison.
    #[must_use]
    pub fn negated(self) -> Self {
        use Infix::{AtLeast, AtMost, Equal, Greater, Less, NotEqual};
        let opposite = |operator| {
            let pairs = [(Equal, NotEqual), (Less, AtLeast), (Greater, AtMost)];
            let mut both_ways = pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
            both_ways.find(|&(own, _)| own == operator).map(|(_, other)| other)
        };
        match self.form {
            Form::Not(inner) => *inner,
            Form::Chain(left, mut links)
                if links.len() == 1
                    && let Some(operator) = opposite(links[0].operator) =>
            {
                left.join(operator, links.remove(0).operand)
            }
            form => Form::Not(Box::new(form.into())).into(),
        }
    }

    /// `self ? then : otherwise`.
    #[must_use]
    pub fn choose(self, then: Self, otherwise: Self) -> Self {
        Form::Choice(Box::new([self, then, otherwise])).into()
    }

    /// `self[index]`.
    #[must_use]
    pub fn at(self, index: Self) -> Self {
        Form::Entry(Box::new([self, index])).into()
    }
}

/// Taking expressions apart.
impl Syntax {
    /// The level of its outermost construct.
    pub fn level(&self) -> Level {
        match &self.form {
            Form::Choice(_) => Level::Choice,
            Form::Chain(_, links) => links[0].operator.level(),
            Form::Not(_) => Level::Not,
            // The parser reads these two as operations.
            Form::Number(_, spelling) if spelling.contains('/') => Level::Product,
            Form::Number(_, spelling) if spelling.starts_with('-') => Level::Negative,
            Form::Negative(_) => Level::Negative,
            _ => Level::Atom,
        }
    }

    /// The name, if that is all that it is.
    pub fn as_name(&self) -> Option<&str> {
        if let Form::Name(name) = &self.form { Some(name) } else { None }
    }

    /// The expressions directly below it, from left to right.
    pub fn children(&self) -> Vec<&Self> {
        match &self.form {
            Form::Number(..) | Form::Name(_) | Form::Quoted(_) => Vec::new(),
            Form::Not(inner) | Form::Negative(inner) => vec![inner],
            Form::Chain(first, links) => {
                [&**first].into_iter().chain(links.iter().map(|link| &link.operand)).collect()
            }
            Form::Choice(parts) => parts.iter().collect(),
            Form::Call(_, items) | Form::Table(items) => items.iter().collect(),
            Form::Quantified(_, over, body) | Form::TableOver(over, body) => {
                vec![&over.range.low, &over.range.high, body]
            }
            Form::Entry(parts) => parts.iter().collect(),
        }
    }

    /// Puts `value` wherever it reads `name` and does not bind that itself.
    pub fn substitute(&mut self, name: &str, value: &Self) {
        let children: Vec<&mut Self> = match &mut self.form {
            Form::Name(own) if own == name => return *self = value.clone(),
            Form::Number(..) | Form::Name(_) | Form::Quoted(_) => Vec::new(),
            Form::Not(inner) | Form::Negative(inner) => vec![inner],
            Form::Chain(first, links) => {
                links.iter_mut().map(|link| &mut link.operand).chain([&mut **first]).collect()
            }
            Form::Choice(parts) => parts.iter_mut().collect(),
            Form::Call(_, items) | Form::Table(items) => items.iter_mut().collect(),
            Form::Quantified(_, over, body) | Form::TableOver(over, body) => {
                let Over { index, range: Range { low, high } } = &mut **over;
                if index == name { vec![low, high] } else { vec![low, high, body] }
            }
            Form::Entry(parts) => parts.iter_mut().collect(),
        };
        for child in children {
            child.substitute(name, value);
        }
    }

    /// The parts that `&` joins at the top, or else all of it. It is false only if one of them is.
    pub fn conjuncts(&self) -> Vec<&Self> {
        if self.level() == Level::And { self.children() } else { vec![self] }
    }

    /// The names that it reads and does not bind itself, each once, from left to right.
    pub fn free_names(&self) -> Vec<&str> {
        let mut names = Vec::from_iter(self.as_name());
        let bound = match &self.form {
            Form::Quantified(_, over, body) | Form::TableOver(over, body) => Some((over, &**body)),
            _ => None,
        };
        for child in self.children() {
            let index = bound.filter(|(_, body)| std::ptr::eq(*body, child));
            for name in child.free_names() {
                if !names.contains(&name) && index.is_none_or(|(over, _)| over.index != name) {
                    names.push(name);
                }
            }
        }
        names
    }
}

/// A variable's value. A model keeps a permutation as a symbol that is spelled as its table.
impl From<Value<'_>> for Syntax {
    fn from(value: Value) -> Self {
        match value {
            Value::Number(number) => Self::number(number),
            Value::Truth(_) | Value::Symbol(_) => Self::name(&value.to_string()),
        }
    }
}

impl From<&Variable> for Syntax {
    fn from(variable: &Variable) -> Self {
        match &variable.element_of {
            Some((array, index)) => Self::name(array).at(Self::number(*index)),
            None => Self::name(&variable.name),
        }
    }
}
