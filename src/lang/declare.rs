//! Declarations of variables with their initial values, and of families of letters.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::domain::{Domain, combinations, size};
use super::eval::Evaluator;
use super::expr::Now;
use super::parameters::{self, Parameters};
use super::resolve::Resolver;
use super::scope::{Meaning, Scope, Variable};
use super::syntax::{self, Declaration, Level, Range, Syntax, Type, is_name};
use super::value::Value;
use super::{formulas, limits};
use crate::model::rules::{DeclarationTexts, Text};
use crate::model::text::quoted;
use crate::model::{Budget, Fault, Interner, LabelId, Names, enforce};

/// The advice for a declaration that is not understood.
pub const VARIABLE_USAGE: &str = "a variable is like \"bool\", \"0..5 init 2\", \"{idle, busy}\" or \
    \"array i in 1..3 of 0..9 init i\"";

/// What the declarations of a specification or a strategy mean.
#[derive(Debug)]
pub struct Declarations {
    pub scope: Scope,
    pub parameters: Parameters,
    /// The cells of the initial state.
    pub initial: Vec<i64>,
    pub alphabets: Alphabets,
}

/// The letters of both players.
#[derive(Clone, Debug)]
pub struct Alphabets {
    pub labels: Names<LabelId>,
    pub inputs: Vec<Arc<Family>>,
    pub outputs: Vec<Arc<Family>>,
}

impl Declarations {
    /// Their scope keeps to `budget`.
    pub fn check(texts: &DeclarationTexts, budget: Option<Budget>) -> Result<Self, Fault> {
        let (mut scope, mut labels) = (Scope { budget, ..Scope::default() }, Interner::default());
        formulas::declare(texts, &mut scope)?;
        let parameters = parameters::declare(texts, &mut scope)?;
        let initial = variables(texts, &mut scope, &[])?;
        let inputs = alphabet(&texts.inputs, Now::Input, &mut scope, &mut labels)?;
        let outputs = alphabet(&texts.outputs, Now::Output, &mut scope, &mut labels)?;
        scope.add_letters(labels.names(), &letters(&inputs), &letters(&outputs));
        formulas::check_all(&scope)?;
        let alphabets = Alphabets { labels: labels.finish(), inputs, outputs };
        Ok(Self { scope, parameters, initial, alphabets })
    }
}

/// Defines the variables in `scope`, and returns the initial state. `earlier` holds the cells of
/// the variables that `scope` has already.
pub fn variables(
    texts: &DeclarationTexts,
    scope: &mut Scope,
    earlier: &[i64],
) -> Result<Vec<i64>, Fault> {
    let mut cells = earlier.to_vec();
    for (name, text) in &texts.variables {
        if let Err(mut fault) = variable(name, text, scope, &mut cells) {
            if fault.stop.is_none() {
                fault.help.get_or_insert(VARIABLE_USAGE.to_owned());
            }
            return Err(fault.near(&text.span()));
        }
    }
    Ok(cells)
}

/// Defines one variable, and adds its initial cells to `cells`.
fn variable(name: &str, text: &Text, scope: &mut Scope, cells: &mut Vec<i64>) -> Result<(), Fault> {
    let Declaration { is_sorted, index, indices, values, initial } = syntax::declaration(text)?;
    let indices = indices.map(|indices| range(&indices, scope)).transpose()?;
    let (domain, names_index) = (domain(&values, scope)?, index.is_some());
    let mut resolver = Resolver::new(scope, index.as_slice());
    if let Some(initial) = initial.as_ref().filter(|it| offers_a_choice(it, &domain, &resolver)) {
        return Err(syntax::several_initial_values().near(&initial.span));
    }
    let initial = initial.map(|initial| resolver.expression(&initial)).transpose()?;
    let first_cell = cells.len();
    let each = indices.clone().unwrap_or(0..=0);
    let all_cells = size(&each).saturating_add(first_cell);
    enforce(all_cells, limits::CELLS, "variables and array elements")?;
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
                if matches!(value, Value::Table(_))
                    && !is_array
                    && !matches!(domain, Domain::Tables(_))
                {
                    return Err(syntax::several_initial_values().near(&initial.span));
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

/// Whether `initial` is such as `1 | 2` or `any`.
fn offers_a_choice(initial: &Syntax, domain: &Domain, resolver: &Resolver) -> bool {
    match initial.as_name() {
        Some(name) => matches!(name, "any" | "all" | "random") && !resolver.is_known(name),
        None => initial.level() == Level::Or && !matches!(domain, Domain::Bool),
    }
}

fn range(range: &Range, scope: &Scope) -> Result<RangeInclusive<i64>, Fault> {
    let end = |end: &Syntax| {
        Resolver::new(scope, &[]).constant(end)?.int().map_err(|fault| fault.near(&end.span))
    };
    let (low, high) = (end(&range.low)?, end(&range.high)?);
    if low > high {
        return Err(Fault::new(format!("the range {low}..{high} is empty")).near(&range.high.span));
    }
    Ok(low..=high)
}

/// The names of an enumeration are defined in `scope`.
fn domain(values: &Type, scope: &mut Scope) -> Result<Domain, Fault> {
    let symbol = |scope: &mut Scope, item: &Syntax| match item.as_name() {
        Some(name) => scope.symbol(name),
        None => match Resolver::new(scope, &[]).constant(item)? {
            Value::Symbol(cell) => Ok(cell),
            _ => Err(Fault::new("an enumeration lists names")),
        },
    };
    match values {
        Type::Bool => Ok(Domain::Bool),
        Type::Range(values) => range(values, scope).map(Domain::Range),
        Type::Permutation(values) => Domain::permutations(range(values, scope)?),
        Type::Enumeration(items) => (items.iter())
            .map(|item| symbol(scope, item).map_err(|fault| fault.near(&item.span)))
            .collect::<Result<_, _>>()
            .map(Domain::Symbols),
    }
}

/// A letter such as `hit`, or a family such as `evict(1..pages)`.
#[derive(Debug, Default)]
pub struct Family {
    pub name: String,
    pub arguments: Vec<Domain>,
    /// What each argument is called, if it has a name.
    pub names: Vec<Option<String>>,
    /// The arguments as the names of its letters list them: an array element by element.
    pub elements: Vec<Domain>,
    /// Its letters, with the last argument changing fastest.
    pub labels: Vec<LabelId>,
}

impl Family {
    /// A letter without arguments.
    pub fn single(name: &str, label: LabelId) -> Self {
        Self { name: name.to_owned(), labels: vec![label], ..Self::default() }
    }

    /// What each value in the names of its letters is called, such as `add[2]`.
    pub fn element_names(&self) -> Vec<Option<String>> {
        let mut all = Vec::new();
        for (name, domain) in self.names.iter().zip(&self.arguments) {
            match domain.value(domain.cell_with_rank(0)) {
                Value::Table(entries) => {
                    let element = |index| name.as_ref().map(|name| format!("{name}[{index}]"));
                    all.extend((1..=entries.len()).map(element));
                }
                _ => all.push(name.clone()),
            }
        }
        all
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

/// The families that `texts` declare. Their letters are added to `labels`.
fn alphabet(
    texts: &[Text],
    side: Now,
    scope: &mut Scope,
    labels: &mut Interner<LabelId>,
) -> Result<Vec<Arc<Family>>, Fault> {
    let mut families: Vec<Arc<Family>> = Vec::new();
    for text in texts {
        let family = family(text, side, scope, labels).map_err(|fault| fault.near(&text.span()))?;
        if families.iter().any(|other| other.name == family.name) {
            let message = format!("{} is declared twice", quoted(&family.name));
            return Err(Fault::new(message).near(&text.span()));
        }
        families.push(Arc::new(family));
        enforce(families.len(), limits::FAMILIES, "letters and families")?;
        enforce(labels.names().len(), limits::INSTANCES, "letters")?;
    }
    Ok(families)
}

fn family(
    text: &Text,
    side: Now,
    scope: &mut Scope,
    labels: &mut Interner<LabelId>,
) -> Result<Family, Fault> {
    let Some(name) = family_name(&text.content) else {
        return Ok(Family::single(&text.content, labels.intern(&text.content)));
    };
    let mut family = Family { name: name.to_owned(), ..Family::default() };
    let declared = syntax::family(text)?;
    for (name, Declaration { indices, values, .. }) in &declared {
        let element = domain(values, scope)?;
        let length = indices.as_ref().map(|indices| array_length(indices, scope)).transpose()?;
        family.arguments.push(length.map_or(Ok(element.clone()), |it| element.arrays(it))?);
        family.elements.extend(std::iter::repeat_n(element, length.unwrap_or(1)));
        family.names.push(name.as_ref().map(ToString::to_string));
    }
    let each = combinations(&family.arguments)?;
    for values in &each {
        family.labels.push(labels.intern(&scope.letter_name(name, values)));
        enforce(labels.names().bytes(), limits::LETTER_BYTES, "bytes in the names of letters")?;
    }
    for (position, (written, _)) in declared.iter().enumerate() {
        let (Some(written), Some(name)) = (written, &family.names[position]) else { continue };
        if family.names[..position].contains(&family.names[position]) {
            let message = format!("{} is declared twice", quoted(name));
            return Err(Fault::new(message).near(&written.span));
        }
        let values = each.iter().map(|values| values[position].clone());
        (scope.define_argument(name, side, family.labels.iter().copied().zip(values)))
            .map_err(|fault| fault.near(&written.span))?;
    }
    scope.check_budget()?;
    Ok(family)
}

fn array_length(indices: &Range, scope: &Scope) -> Result<usize, Fault> {
    let range = range(indices, scope)?;
    if *range.start() != 1 {
        return Err(Fault::new("an array in a letter is indexed from 1").near(&indices.low.span));
    }
    Ok(size(&range))
}
