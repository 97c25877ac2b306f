//! The texts of a file that are no expressions: updates, declarations, letters and formulas' heads.

use super::parse::Parser;
use super::tree::{Infix, Over, Range, Syntax};
use crate::model::rules::Text;
use crate::model::{Fault, Span};

/// Such as `x += 1`, or `for i in 1..n: a[i] = i`.
#[derive(Clone, Debug)]
pub struct Assignment {
    /// The range of a `for`.
    pub each: Option<Over>,
    pub variable: String,
    /// Of the variable's name.
    pub span: Option<Span>,
    pub index: Option<Syntax>,
    /// For `+=` and `-=`, the operator and its place.
    pub change: Option<(Infix, Option<Span>)>,
    pub value: Syntax,
}

impl Assignment {
    /// `variable = value`.
    pub fn new(variable: &str, value: Syntax) -> Self {
        let variable = variable.to_owned();
        Self { each: None, variable, span: None, index: None, change: None, value }
    }
}

/// The values of a variable, or of an argument of a letter.
#[derive(Clone, Debug)]
pub enum Type {
    Bool,
    Range(Range),
    Enumeration(Vec<Syntax>),
    Permutation(Range),
}

/// Such as `0..5 init 2`, or `array i in 1..3 of bool`.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub is_sorted: bool,
    /// What `initial` calls the index of an array.
    pub index: Option<String>,
    /// `None` unless it is an array.
    pub indices: Option<Range>,
    pub values: Type,
    pub initial: Option<Syntax>,
}

impl From<Range> for Declaration {
    fn from(range: Range) -> Self {
        let values = Type::Range(range);
        Self { is_sorted: false, index: None, indices: None, values, initial: None }
    }
}

/// The updates of a `then`.
pub fn assignments(text: &Text) -> Result<Vec<Assignment>, Fault> {
    Parser::whole(text, |parser| parser.list(assignment))
}

/// The declaration of a variable.
pub fn declaration(text: &Text) -> Result<Declaration, Fault> {
    Parser::whole(text, |parser| {
        let is_sorted = parser.sees(1, "array") && parser.eat("sorted");
        let declaration = Declaration { is_sorted, ..shape(parser)? };
        if !parser.eat("init") {
            return Ok(declaration);
        }
        if parser.eat("{") {
            return Err(several_initial_values());
        }
        let initial = Some(parser.expression()?);
        if parser.eat(",") || parser.eat("..") {
            return Err(several_initial_values());
        }
        Ok(Declaration { initial, ..declaration })
    })
}

/// The columns or rows of a scene, such as `1..n`, with the name of their index in `i in 1..n`.
pub fn axis(text: &Text) -> Result<(Option<String>, Range), Fault> {
    Parser::whole(text, |parser| {
        let name = if parser.sees(1, "in") { Some(parser.name()?) } else { None };
        parser.eat("in");
        Ok((name, range(parser)?))
    })
}

/// The fault of a variable that is given a choice of initial values.
pub fn several_initial_values() -> Fault {
    Fault::new("a variable has one initial value").help(
        "write `init p` with a parameter `p`, and try each value with `wsynt sweep`; or let a first \
         input, such as `start(0..3)`, set the variable",
    )
}

/// The arguments of a family of letters, such as `move(1..n, way: {up, down})`, each with its name
/// if it has one. They have no initial values.
pub fn family(text: &Text) -> Result<Vec<(Option<Syntax>, Declaration)>, Fault> {
    let argument = |parser: &mut Parser| {
        let name = if parser.sees(1, ":") { Some(parser.placed_name()?) } else { None };
        if name.is_some() {
            parser.expect(":")?;
        }
        Ok((name, shape(parser)?))
    };
    Parser::whole(text, |parser| arguments(parser, argument))
}

/// The arguments of a letter in a rule, such as `move(i + 1, way)`.
pub fn pattern(text: &Text) -> Result<Vec<Syntax>, Fault> {
    Parser::whole(text, |parser| arguments(parser, Parser::expression))
}

/// The name and the arguments in `name` or `name(a, b)`.
pub fn formula_head(head: &str) -> Result<(String, Vec<String>), Fault> {
    Parser::whole(&Text::loose(head), |parser| {
        let (name, mut arguments) = (parser.name()?, Vec::new());
        if parser.eat("(") && !parser.eat(")") {
            arguments = parser.list(Parser::name)?;
            parser.expect(")")?;
        }
        Ok((name, arguments))
    })
}

fn assignment(parser: &mut Parser) -> Result<Assignment, Fault> {
    let each = if parser.eat("for") { Some(parser.over()?) } else { None };
    let (variable, span) = (parser.name()?, parser.last_span());
    // As in PRISM, the new value may be marked by a prime.
    parser.eat("'");
    let index = if parser.eat("[") { Some(parser.index()?) } else { None };
    parser.eat("'");
    let changes = [("+=", Infix::Add), ("-=", Infix::Subtract)];
    let change = changes.into_iter().find(|(sign, _)| parser.eat(sign));
    let change = change.map(|(_, operator)| (operator, parser.last_span()));
    if change.is_none() {
        let advice = "an update is like `x = y`, `x += 1` or `x -= 1`";
        parser.expect("=").map_err(|fault| fault.help(advice))?;
    }
    Ok(Assignment { each, variable, span, index, change, value: parser.expression()? })
}

/// The items of `name(item, ...)`.
fn arguments<T>(
    parser: &mut Parser,
    item: fn(&mut Parser) -> Result<T, Fault>,
) -> Result<Vec<T>, Fault> {
    parser.name()?;
    parser.expect("(")?;
    let items = parser.list(item)?;
    parser.expect(")")?;
    Ok(items)
}

/// A type, or an array of one.
fn shape(parser: &mut Parser) -> Result<Declaration, Fault> {
    let (mut index, mut indices) = (None, None);
    if parser.eat("array") {
        if parser.sees(1, "in") {
            index = Some(parser.name()?);
            parser.expect("in")?;
        }
        indices = Some(range(parser)?);
        parser.expect("of")?;
    }
    Ok(Declaration { is_sorted: false, index, indices, values: values(parser)?, initial: None })
}

/// What other languages call a number of any size.
const UNBOUNDED: [&str; 8] =
    ["int", "integer", "nat", "natural", "uint", "real", "float", "number"];

fn range(parser: &mut Parser) -> Result<Range, Fault> {
    let is_bracketed = parser.eat("[");
    let low = parser.expression()?;
    if let Some(word) = low.as_name().filter(|it| UNBOUNDED.contains(&it.to_lowercase().as_str()))
        && !parser.sees(0, "..")
    {
        return Err(Fault::new(format!("`{word}` needs a range, since every state is explored"))
            .near(&low.span)
            .help("write the least and the greatest whole number in its place, such as `0..100`"));
    }
    parser.expect("..")?;
    let high = parser.expression()?;
    if is_bracketed {
        parser.expect("]")?;
    }
    Ok(Range { low, high })
}

fn values(parser: &mut Parser) -> Result<Type, Fault> {
    if parser.eat("bool") {
        return Ok(Type::Bool);
    }
    if parser.sees(1, "of") && parser.eat("permutation") {
        parser.expect("of")?;
        return range(parser).map(Type::Permutation);
    }
    if !parser.eat("{") {
        return range(parser).map(Type::Range);
    }
    let names = parser.list(Parser::expression)?;
    parser.expect("}")?;
    Ok(Type::Enumeration(names))
}
