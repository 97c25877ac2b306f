//! Declarations of variables with their initial values, and of families of letters.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::domain::{Domain, size};
use super::eval::Evaluator;
use super::expr::Expr;
use super::parse::Parser;
use super::scope::{Meaning, Scope, Variable};
use super::text::Text;
use super::token::{Token, is_name};
use super::value::Value;
use crate::format::table::{self, Table};
use crate::format::{Fault, limits};
use crate::model::text::quoted;
use crate::model::{Interner, LabelId};

const VARIABLE_USAGE: &str = "a variable is like \"bool\", \"0..5 init 2\", \"{idle, busy}\" or \
    \"array i in 1..3 of 0..9 init i\"";

/// Defines the variables in `scope`, and returns the initial state. `earlier` holds the cells of
/// the variables that `scope` has already.
pub fn variables(root: &Table, scope: &mut Scope, earlier: &[i64]) -> Result<Vec<i64>, Fault> {
    let mut cells = earlier.to_vec();
    let Some(table) = root.get("variables") else { return Ok(cells) };
    for (name, declaration) in table.table()?.entries() {
        let declared = declaration
            .text()
            .and_then(|_| variable(name, &Text::of(declaration)?, scope, &mut cells));
        if let Err(mut fault) = declared {
            fault.help.get_or_insert(VARIABLE_USAGE.to_owned());
            return Err(fault.at(declaration.span()));
        }
    }
    Ok(cells)
}

/// What the file says of a variable.
struct Declaration {
    /// `None` unless it is an array.
    indices: Option<RangeInclusive<i64>>,
    domain: Domain,
    /// It may use the index of an array as its first local.
    initial: Option<Expr>,
    names_index: bool,
    is_sorted: bool,
}

fn declaration(parser: &mut Parser) -> Result<Declaration, Fault> {
    let (mut indices, mut index_name) = (None, None);
    let is_sorted = parser.sees(1, "array") && parser.eat("sorted");
    if parser.eat("array") {
        if parser.sees(1, "in") {
            index_name = Some(parser.name()?);
            parser.expect("in")?;
        }
        indices = Some(range(parser)?);
        parser.expect("of")?;
    }
    let domain = domain(parser)?;
    let names_index = index_name.is_some();
    parser.locals.extend(index_name);
    let initial = if parser.eat("init") { Some(parser.expression()?) } else { None };
    Ok(Declaration { indices, domain, initial, names_index, is_sorted })
}

/// Defines one variable, and adds its initial cells to `cells`.
fn variable(name: &str, text: &Text, scope: &mut Scope, cells: &mut Vec<i64>) -> Result<(), Fault> {
    declare_symbols(text, scope)?;
    let Declaration { indices, domain, initial, names_index, is_sorted } =
        Parser::with_locals(text, scope, &[])?.whole(declaration)?;
    let first_cell = cells.len();
    let each = indices.clone().unwrap_or(0..=0);
    let all_cells = size(&each).saturating_add(first_cell);
    limits::enforce(all_cells, limits::CELLS, "variables and array elements")?;
    let is_array = indices.is_some();
    for (position, index) in each.enumerate() {
        let mut evaluator = Evaluator::new(scope, cells);
        if names_index {
            evaluator.bind(&[Value::Int(index)]);
        }
        let cell = match &initial {
            Some(initial) => {
                let mut value = evaluator.eval(initial)?;
                // An array may start as a table of its length.
                if let Value::Table(entries) = &value
                    && is_array
                    && entries.len() == all_cells - first_cell
                    && domain.cell(&value).is_none()
                {
                    value = entries[position].clone();
                }
                scope.cell(&domain, &value, name).map_err(|fault| fault.near(&initial.span))?
            }
            None => domain.cell_with_rank(0),
        };
        cells.push(cell);
    }
    scope.define(name, Meaning::Variable(scope.variables.len()))?;
    scope.variables.push(Variable {
        name: name.to_owned(),
        domain,
        indices,
        first_cell,
        is_sorted,
    });
    scope.sort_arrays(cells);
    Ok(())
}

/// Defines the names between braces, so that the parser can then treat `scope` as fixed.
fn declare_symbols(text: &Text, scope: &mut Scope) -> Result<(), Fault> {
    let mut in_braces = false;
    for (token, span) in text.tokens()? {
        match token {
            Token::Sign(brace @ ("{" | "}")) => in_braces = brace == "{",
            Token::Name(name) if in_braces => {
                _ = scope.symbol(&name).map_err(|fault| fault.near(&span))?
            }
            _ => {}
        }
    }
    Ok(())
}

fn range(parser: &mut Parser) -> Result<RangeInclusive<i64>, Fault> {
    let bracketed = parser.eat("[");
    let low = parser.constant()?.int()?;
    parser.expect("..")?;
    let high = parser.constant()?.int()?;
    if bracketed {
        parser.expect("]")?;
    }
    if low > high {
        Err(Fault::new(format!("the range {low}..{high} is empty")))
    } else {
        Ok(low..=high)
    }
}

fn domain(parser: &mut Parser) -> Result<Domain, Fault> {
    if parser.eat("bool") {
        return Ok(Domain::Bool);
    }
    if parser.sees(1, "of") && parser.eat("permutation") {
        parser.expect("of")?;
        return Domain::permutations(range(parser)?);
    }
    if !parser.eat("{") {
        return range(parser).map(Domain::Range);
    }
    let cells = parser.list(|parser| match parser.constant()? {
        Value::Symbol(cell) => Ok(cell),
        _ => Err(Fault::new("an enumeration lists names")),
    })?;
    parser.expect("}")?;
    Ok(Domain::Symbols(cells.into()))
}

/// A letter such as `hit`, or a family such as `evict(1..pages)`.
#[derive(Debug)]
pub struct Family {
    pub name: String,
    pub arguments: Vec<Domain>,
    /// Its letters, with the last argument changing fastest.
    pub labels: Vec<LabelId>,
}

impl Family {
    /// A letter without arguments.
    pub fn single(name: &str, label: LabelId) -> Self {
        Self { name: name.to_owned(), arguments: Vec::new(), labels: vec![label] }
    }
}

/// The letters of all these families.
pub fn letters(alphabet: &[Arc<Family>]) -> Vec<LabelId> {
    alphabet.iter().flat_map(|family| family.labels.iter().copied()).collect()
}

/// The name of the family that `text` applies, if it has the shape `name(...)`.
pub fn family_name(text: &str) -> Option<&str> {
    let name = text.split_once('(')?.0.trim();
    if is_name(name) { Some(name) } else { None }
}

/// Every combination of one value from each domain, with the last changing fastest.
pub fn combinations(domains: &[Domain]) -> Result<Vec<Vec<Value>>, Fault> {
    let count = domains.iter().fold(1usize, |count, domain| count.saturating_mul(domain.len()));
    limits::enforce(
        count.saturating_mul(domains.len()),
        limits::INSTANCES,
        "combinations of arguments",
    )?;
    let nth = |mut number: usize| {
        let mut values: Vec<_> = Vec::new();
        for domain in domains.iter().rev() {
            values.insert(0, domain.value(domain.cell_with_rank((number % domain.len()) as u64)));
            number /= domain.len();
        }
        values
    };
    Ok((0..count).map(nth).collect())
}

/// The families that `key` lists. Their letters are added to `labels`.
pub fn alphabet(
    root: &Table,
    key: &str,
    scope: &mut Scope,
    labels: &mut Interner<LabelId>,
) -> Result<Vec<Arc<Family>>, Fault> {
    let mut families: Vec<Arc<Family>> = Vec::new();
    for item in root.require(key)?.list()? {
        let family = family(item, scope, labels).map_err(|fault| fault.at(item.span()))?;
        if families.iter().any(|other| other.name == family.name) {
            return Err(item.fault(format!("{} is declared twice", quoted(&family.name))));
        }
        families.push(Arc::new(family));
        limits::enforce(families.len(), limits::FAMILIES, "letters and families")?;
        limits::enforce(labels.names().len(), limits::INSTANCES, "letters")?;
    }
    Ok(families)
}

fn family(
    item: table::Value,
    scope: &mut Scope,
    labels: &mut Interner<LabelId>,
) -> Result<Family, Fault> {
    let Some(name) = family_name(item.name()?) else {
        return Ok(Family::single(item.name()?, labels.intern(item.name()?)));
    };
    let text = &Text::of(item)?;
    declare_symbols(text, scope)?;
    let arguments =
        Parser::with_locals(text, scope, &[])?.whole(|parser| parser.arguments(domain))?;
    let mut letters = Vec::new();
    for values in combinations(&arguments)? {
        letters.push(labels.intern(&scope.letter_name(name, &values)));
        limits::enforce(
            labels.names().bytes(),
            limits::LETTER_BYTES,
            "bytes in the names of letters",
        )?;
    }
    scope.check_budget()?;
    Ok(Family { name: name.to_owned(), arguments, labels: letters })
}
