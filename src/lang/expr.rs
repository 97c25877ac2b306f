//! Expressions whose names are resolved.

use std::sync::Arc;

use super::syntax::Infix;
use super::value::{Function, Operator, Value};
use crate::model::{Fault, LabelId, Span};

/// An expression. Parameters have become constants.
#[derive(Clone, Debug)]
pub struct Expr {
    pub node: Node,
    /// The token to blame if it has no value. `None` for a text that is in no file.
    pub span: Option<Span>,
}

/// The outermost operation of an expression.
#[derive(Clone, Debug)]
pub enum Node {
    Constant(Value),
    /// A name bound by a letter, a quantifier, `for`, or as the argument of a formula.
    Local(usize),
    Read(Place),
    /// All of the array at this position among the variables, as a table.
    Array(usize),
    Now(Now),
    /// A named argument of this round's input or output: its position among the scope's names.
    Argument(usize),
    /// Whether this round's input or output is one of these letters, which make up a family.
    InFamily(Now, Arc<[LabelId]>),
    /// A letter of a family, such as `request(p)`.
    Letter(Box<str>, Box<[Expr]>),
    Not(Box<Expr>),
    Apply(Function, Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// Condition, then, else. It also stands for `&`, `|` and `=>`, which skip their right side.
    Choice(Box<[Expr; 3]>),
    /// Low, high, body.
    Quantified(Quantifier, Box<[Expr; 3]>),
    /// A table of these entries.
    Table(Box<[Expr]>),
    /// A table and an index, with what to call the table in an error.
    Entry(Box<[Expr; 2]>, Arc<str>),
    Call(Box<Call>),
}

/// How the values of a body over a range of indices are combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Sum,
    Count,
    Exists,
    Forall,
    Min,
    Max,
    /// The least index at which the body holds.
    First,
    /// The least index at which the body is least.
    ArgMin,
    /// The least index at which the body is greatest.
    ArgMax,
    /// The table of all values.
    Table,
}

/// The built-in names for what goes on in this round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Now {
    Input,
    Output,
    /// Only in a policy for a listed model.
    State,
}

impl Now {
    pub fn name(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Output => "output",
            Self::State => "state",
        }
    }
}

/// A variable, or an element of an array.
#[derive(Clone, Debug)]
pub struct Place {
    /// Its position among the scope's variables.
    pub variable: usize,
    pub index: Option<Box<Expr>>,
}

/// A use of a formula.
#[derive(Clone, Debug)]
pub struct Call {
    pub body: Arc<Body>,
    pub arguments: Vec<Expr>,
    /// Whether a policy calls a formula of the model, whose spans are then in another file.
    pub is_inherited: bool,
}

/// What a formula stands for. Its arguments are its first locals.
#[derive(Debug)]
pub struct Body {
    pub name: String,
    pub expr: Expr,
    /// What it reads apart from its locals, also through other formulas.
    pub mentions: Vec<(String, Mention)>,
    pub size: Size,
}

/// How large an expression is, counting the formulas that it uses.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    /// Its operands and operators, if each formula were written out.
    pub written_out: usize,
    /// The most of those in a chain of formulas that use each other. No evaluation recurses deeper.
    pub chain: usize,
}

/// A name that does not show its own value.
#[derive(Clone, Debug)]
pub enum Mention {
    Parameter(Value),
    /// A position among the scope's variables.
    Variable(usize),
    /// A position among the locals.
    Local(usize),
    Now(Now),
    /// An argument of the input or the output, with its position among the scope's names.
    Argument(Now, usize),
    /// A formula without arguments.
    Formula(Expr),
}

impl Mention {
    /// [`Now::Input`] or [`Now::Output`], if it stands for that letter or for a part of it.
    pub fn letter(&self) -> Option<Now> {
        match self {
            Self::Now(now @ (Now::Input | Now::Output)) | Self::Argument(now, _) => Some(*now),
            _ => None,
        }
    }
}

impl Expr {
    pub fn new(node: Node, span: &Option<Span>) -> Self {
        Self { node, span: span.clone() }
    }

    pub fn constant(&self) -> Option<&Value> {
        if let Node::Constant(value) = &self.node { Some(value) } else { None }
    }

    /// Points `fault` at this expression, unless it has a place already.
    #[cold]
    pub fn blame(&self, fault: Fault) -> Box<Fault> {
        Box::new(fault.near(&self.span))
    }
}

/// The expression `left infix right`, in terms of the few operations that are evaluated.
pub fn combine(infix: Infix, span: &Option<Span>, left: Expr, right: Expr) -> Expr {
    let new = |node| Expr::new(node, span);
    let truth = |truth| new(Node::Constant(Value::Bool(truth)));
    match infix {
        Infix::And => new(Node::Choice(Box::new([left, right, truth(false)]))),
        Infix::Or => new(Node::Choice(Box::new([left, truth(true), right]))),
        Infix::Implies => new(Node::Choice(Box::new([left, right, truth(true)]))),
        Infix::Equal => apply(Operator::Equal, span, left, right),
        Infix::NotEqual => new(Node::Not(Box::new(apply(Operator::Equal, span, left, right)))),
        Infix::Less => apply(Operator::Less, span, left, right),
        Infix::AtMost => apply(Operator::AtMost, span, left, right),
        Infix::Greater => apply(Operator::Less, span, right, left),
        Infix::AtLeast => apply(Operator::AtMost, span, right, left),
        Infix::Add => apply(Operator::Add, span, left, right),
        Infix::Subtract => apply(Operator::Subtract, span, left, right),
        Infix::Multiply => apply(Operator::Multiply, span, left, right),
        Infix::Divide => apply(Operator::Divide, span, left, right),
        Infix::Remainder => apply(Operator::Remainder, span, left, right),
    }
}

/// `operator` on two expressions. What is constant is computed now, and not in every state.
pub fn apply(operator: Operator, span: &Option<Span>, left: Expr, right: Expr) -> Expr {
    let new = |node| Expr::new(node, span);
    // A fault is left for evaluation, as a guard may keep that from getting here.
    if let (Some(left), Some(right)) = (left.constant(), right.constant())
        && let Ok(value) = operator.apply(left, right)
    {
        return new(Node::Constant(value));
    }
    new(Node::Binary(operator, Box::new([left, right])))
}
