//! Our expressions and letters as C expressions. Loops and formulas are written out.

use std::cell::RefCell;

use indexmap::IndexMap;

use super::names::Identifiers;
use super::term::{Code, Refusal, Term};
use crate::lang::declare::{Alphabets, Family};
use crate::lang::domain::{Domain, combinations};
use crate::lang::expr::{Expr, Node, Now, Place, Quantifier};
use crate::lang::scope::{Meaning, Scope, Variable};
use crate::lang::value::{Function, Operator, Value};
use crate::model::LabelId;

/// The most rounds of one loop that are written out, and the most nodes of all expressions together.
const MOST_INDICES: i128 = 512;
const MOST_NODES: usize = 1_000_000;

/// What the whole file shares.
#[derive(Default)]
pub struct Unit {
    pub prefix: String,
    pub identifiers: Identifiers,
    /// The identifier of each symbol. Its position is its number, and the letters come first.
    pub symbols: IndexMap<String, String>,
    /// The field of each variable.
    pub fields: Vec<String>,
    /// The identifier of each table that gives a number for each letter, by those numbers.
    pub tables: IndexMap<Vec<String>, String>,
    /// How many have been translated.
    pub nodes: usize,
}

/// Translates within one rule.
#[derive(Clone)]
pub struct Translator<'a> {
    pub unit: &'a RefCell<Unit>,
    pub scope: &'a Scope,
    pub alphabets: &'a Alphabets,
    pub locals: Vec<Term>,
    pub input: Code,
    pub output: Option<Code>,
}

impl Unit {
    pub fn identifier(&mut self, wish: &str) -> String {
        self.identifiers.fresh(&format!("{}_{wish}", self.prefix))
    }

    /// The constant for the symbol with this name.
    pub fn symbol(&mut self, name: &str) -> Code {
        if !self.symbols.contains_key(name) {
            let identifier = self.identifier(name);
            self.symbols.insert(name.to_owned(), identifier);
        }
        let (number, _, identifier) = self.symbols.get_full(name).expect("it was just added");
        Code { text: identifier.clone(), ..Code::number(number as i128) }
    }
}

/// How many numbers one value of `domain` takes, and their range.
pub fn layout(domain: &Domain) -> (usize, [i128; 2]) {
    match domain {
        Domain::Bool => (1, [0, 1]),
        Domain::Range(range) => (1, [(*range.start()).into(), (*range.end()).into()]),
        Domain::Symbols(_) => (1, [0, i32::MAX.into()]),
        Domain::Tables(tables) => {
            let entries = tables[0].entries().unwrap_or_default();
            let numbers = || entries.iter().filter_map(|entry| entry.int().ok().map(i128::from));
            (entries.len(), [numbers().min().unwrap_or(0), numbers().max().unwrap_or(0)])
        }
    }
}

impl Translator<'_> {
    pub fn scalar(&mut self, expr: &Expr) -> Result<Code, Refusal> {
        self.term(expr)?.scalar()
    }

    pub fn constant(&self, value: &Value) -> Result<Term, Refusal> {
        Ok(Term::Scalar(match value {
            Value::Int(int) => Code::new(String::new(), (*int).into(), (*int).into())?,
            Value::Bool(truth) => Code::truth(*truth),
            Value::Symbol(_) => self.unit.borrow_mut().symbol(&self.scope.show(value)),
            Value::Exact(_) => return Err("it computes with fractions, or with more than 64 bits"),
            Value::Table(entries) => {
                return entries
                    .iter()
                    .map(|it| self.constant(it))
                    .collect::<Result<_, _>>()
                    .map(Term::Table);
            }
        }))
    }

    pub fn term(&mut self, expr: &Expr) -> Result<Term, Refusal> {
        self.unit.borrow_mut().nodes += 1;
        if self.unit.borrow().nodes > MOST_NODES {
            return Err("the rules get too long when their loops are written out");
        }
        let code = match &expr.node {
            Node::Constant(value) => return self.constant(value),
            Node::Local(local) => return Ok(self.locals[*local].clone()),
            Node::Read(place) => return self.place("s->", place),
            Node::Array(variable) => {
                return self.place("s->", &Place { variable: *variable, index: None });
            }
            Node::Now(now) => return self.now(*now),
            Node::Argument(name) => return self.argument(*name),
            Node::InFamily(now, letters) => self.is_among(&self.letter_now(*now)?, letters)?,
            Node::Letter(name, arguments) => {
                let mut families = self.alphabets.inputs.iter().chain(&self.alphabets.outputs);
                let family = families
                    .find(|it| *it.name == **name)
                    .ok_or("it names a letter that is not declared")?;
                let arguments = self.terms(arguments)?;
                self.letter(family, &arguments)?
            }
            Node::Not(inner) => self.scalar(inner)?.not()?,
            Node::Apply(function, inner) => self.function(*function, inner)?,
            Node::Binary(Operator::Divide, _) => {
                return Err("a division outside `floor` and `ceil` may give a fraction");
            }
            Node::Binary(Operator::Equal, sides) => {
                self.term(&sides[0])?.equals(&self.term(&sides[1])?)?
            }
            Node::Binary(operator, sides) => {
                self.scalar(&sides[0])?.apply(*operator, &self.scalar(&sides[1])?)?
            }
            Node::Choice(parts) => return self.choice(parts),
            Node::Quantified(quantifier, parts) => return self.quantified(*quantifier, parts),
            Node::Table(entries) => return self.terms(entries).map(Term::Table),
            Node::Entry(parts, _) => {
                let (entries, index) = (self.term(&parts[0])?.entries()?, self.scalar(&parts[1])?);
                let case =
                    |(at, entry)| Ok((index.apply(Operator::Equal, &Code::number(at))?, entry));
                return Term::first_of(
                    (1..).zip(entries).map(case).collect::<Result<_, Refusal>>()?,
                );
            }
            Node::Call(call) => {
                return Self { locals: self.terms(&call.arguments)?, ..self.clone() }
                    .term(&call.body.expr);
            }
        };
        Ok(Term::Scalar(code))
    }

    pub fn terms<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Vec<Term>, Refusal> {
        exprs.into_iter().map(|expr| self.term(expr)).collect()
    }

    fn choice(&mut self, [condition, then, otherwise]: &[Expr; 3]) -> Result<Term, Refusal> {
        let holds = self.scalar(condition)?;
        let code = match (holds.constant(), then.constant(), otherwise.constant()) {
            (Some(truth), ..) => return self.term(if truth == 0 { otherwise } else { then }),
            (None, _, Some(Value::Bool(false))) => holds.and(&self.scalar(then)?),
            (None, _, Some(Value::Bool(true))) => holds.not()?.or(&self.scalar(then)?),
            (None, Some(Value::Bool(true)), _) => holds.or(&self.scalar(otherwise)?),
            (None, ..) => return Term::choice(&holds, self.term(then)?, self.term(otherwise)?),
        };
        code.map(Term::Scalar)
    }

    fn function(&mut self, function: Function, inner: &Expr) -> Result<Code, Refusal> {
        let negated = |code: &Code| Code::number(0).apply(Operator::Subtract, code);
        let operator = match (function, &inner.node) {
            (Function::Floor, Node::Binary(Operator::Divide, sides)) => {
                return self.scalar(&sides[0])?.apply(Operator::Divide, &self.scalar(&sides[1])?);
            }
            (Function::Ceil, Node::Binary(Operator::Divide, sides)) => {
                return negated(
                    &negated(&self.scalar(&sides[0])?)?
                        .apply(Operator::Divide, &self.scalar(&sides[1])?)?,
                );
            }
            (Function::Floor | Function::Ceil, _) => return self.scalar(inner),
            (Function::Abs, _) => {
                let code = self.scalar(inner)?;
                return code.apply(Operator::Max, &negated(&code)?);
            }
            (Function::Sum, _) => Operator::Add,
            (Function::Least, _) => Operator::Min,
            (Function::Greatest, _) => Operator::Max,
        };
        let mut entries = self.term(inner)?.flat().into_iter();
        let first = entries.next().unwrap_or(Code::number(0));
        entries.try_fold(first, |so_far, entry| so_far.apply(operator, &entry))
    }

    /// Each index that the range may have, with the condition under which it does.
    pub fn indices(&mut self, low: &Expr, high: &Expr) -> Result<Vec<(Code, Code)>, Refusal> {
        let (low, high) = (self.scalar(low)?, self.scalar(high)?);
        if high.high - low.low >= MOST_INDICES {
            return Err("a loop is too long to be written out");
        }
        let case = |index: Code| {
            Ok((
                low.apply(Operator::AtMost, &index)?.and(&index.apply(Operator::AtMost, &high)?)?,
                index,
            ))
        };
        (low.low..=high.high).map(Code::number).map(case).collect()
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        [low, high, body]: &[Expr; 3],
    ) -> Result<Term, Refusal> {
        let mut items = Vec::new();
        for (is_in, index) in self.indices(low, high)? {
            self.locals.push(Term::Scalar(index.clone()));
            items.push((is_in, index, self.term(body)?));
            self.locals.pop();
        }
        let is_fixed = items.iter().all(|(is_in, ..)| is_in.constant() == Some(1));
        if quantifier == Quantifier::Table {
            let entries = items.into_iter().map(|(.., entry)| entry).collect();
            return if is_fixed {
                Ok(Term::Table(entries))
            } else {
                Err("the length of a table varies")
            };
        }
        let items =
            items.into_iter().map(|(is_in, index, item)| Ok((is_in, index, item.scalar()?)));
        let items: Vec<_> = items.collect::<Result<_, Refusal>>()?;
        let seeks_least = matches!(quantifier, Quantifier::Min | Quantifier::ArgMin);
        let extreme = if seeks_least { Operator::Min } else { Operator::Max };
        // What an index outside the range counts as.
        let neutral = match quantifier {
            Quantifier::Sum
            | Quantifier::Count
            | Quantifier::Exists
            | Quantifier::First
            | Quantifier::Table => 0,
            Quantifier::Forall => 1,
            Quantifier::Min | Quantifier::ArgMin => {
                items.iter().map(|it| it.2.high).max().unwrap_or(0)
            }
            Quantifier::Max | Quantifier::ArgMax => {
                items.iter().map(|it| it.2.low).min().unwrap_or(0)
            }
        };
        let mut total = Code::number(neutral);
        for (is_in, _, item) in &items {
            let counted = || {
                Term::choice(
                    is_in,
                    Term::Scalar(item.clone()),
                    Term::Scalar(Code::number(neutral)),
                )?
                .scalar()
            };
            total = match quantifier {
                Quantifier::Sum | Quantifier::Count => total.apply(Operator::Add, &counted()?)?,
                Quantifier::Exists | Quantifier::First | Quantifier::Table => {
                    total.or(&is_in.and(item)?)?
                }
                Quantifier::Forall => total.and(&is_in.not()?.or(item)?)?,
                Quantifier::Min | Quantifier::ArgMin | Quantifier::Max | Quantifier::ArgMax => {
                    counted()?.apply(extreme, &total)?
                }
            };
        }
        if !matches!(quantifier, Quantifier::First | Quantifier::ArgMin | Quantifier::ArgMax) {
            return Ok(Term::Scalar(total));
        }
        let case = |(is_in, index, item): (Code, Code, Code)| {
            let is_sought = if quantifier == Quantifier::First {
                item
            } else {
                item.apply(Operator::Equal, &total)?
            };
            Ok((is_in.and(&is_sought)?, Term::Scalar(index)))
        };
        Term::first_of(items.into_iter().map(case).collect::<Result<_, Refusal>>()?)
    }

    /// The fields of `place` in the struct that `holder` leads to.
    pub fn place(&mut self, holder: &str, place: &Place) -> Result<Term, Refusal> {
        let Variable { domain, indices, .. } = &self.scope.variables[place.variable];
        let ((width, [low, high]), field) =
            (layout(domain), self.unit.borrow().fields[place.variable].clone());
        Code::new(String::new(), low, high)?;
        let number =
            |path: String| Term::Scalar(Code { text: format!("{holder}{field}{path}"), low, high });
        let value = |path: String| match domain {
            Domain::Tables(_) => {
                Term::Table((0..width).map(|at| number(format!("{path}[{at}]"))).collect())
            }
            Domain::Bool | Domain::Range(_) | Domain::Symbols(_) => number(path),
        };
        let Some(indices) = indices else { return Ok(value(String::new())) };
        let (first, last) = (i128::from(*indices.start()), i128::from(*indices.end()));
        Ok(match &place.index {
            Some(index) => {
                let offset = self
                    .scalar(index)?
                    .within(first, last)?
                    .apply(Operator::Subtract, &Code::number(first))?;
                value(format!("[{}]", offset.text))
            }
            None => Term::Table((0..=last - first).map(|at| value(format!("[{at}]"))).collect()),
        })
    }
}

/// Letters, each of which is its number.
impl Translator<'_> {
    pub fn label(&self, label: LabelId) -> Code {
        self.unit.borrow_mut().symbol(&self.alphabets.labels[label])
    }

    fn letter_now(&self, now: Now) -> Result<Code, Refusal> {
        match now {
            Now::Input => Ok(self.input.clone()),
            Now::Output => self.output.clone().ok_or("it reads the output before that is chosen"),
            Now::State => Err("it reads the state of a listed model"),
        }
    }

    fn now(&self, now: Now) -> Result<Term, Refusal> {
        let (letter, values) = (
            self.letter_now(now)?,
            if now == Now::Input { &self.scope.inputs } else { &self.scope.outputs },
        );
        if values.iter().flatten().all(|value| matches!(value, Value::Symbol(_))) {
            return Ok(Term::Scalar(letter));
        }
        let values: Vec<_> =
            values.ids().filter_map(|it| Some((it, values[it].clone()?))).collect();
        self.looked_up(&letter, now.name(), &values)
    }

    fn argument(&self, position: usize) -> Result<Term, Refusal> {
        let Meaning::Argument(argument) = &self.scope.names[position] else {
            unreachable!("the name was resolved to an argument")
        };
        let values: Vec<_> =
            argument.values.iter().map(|(&letter, it)| (letter, it.clone())).collect();
        self.looked_up(&self.letter_now(argument.of)?, &argument.name, &values)
    }

    /// The arguments of `letter`, if it is of this family.
    pub fn arguments(&self, letter: &Code, family: &Family) -> Result<Vec<Term>, Refusal> {
        let all = combinations(&family.arguments).map_err(|_| "a family has too many letters")?;
        let argument = |at: usize| {
            let values: Vec<_> = family
                .labels
                .iter()
                .zip(&all)
                .map(|(&it, values)| (it, values[at].clone()))
                .collect();
            self.looked_up(letter, family.names[at].as_ref().unwrap_or(&family.name), &values)
        };
        (0..family.arguments.len()).map(argument).collect()
    }

    /// What `values`, which are at least one, give for `letter`. Other letters get one of them too.
    fn looked_up(
        &self,
        letter: &Code,
        name: &str,
        values: &[(LabelId, Value)],
    ) -> Result<Term, Refusal> {
        if let Value::Table(entries) = &values[0].1 {
            let column = |at: usize| {
                let entry = |(letter, value): &(LabelId, Value)| {
                    Some((*letter, value.entries().ok()?.get(at)?.clone()))
                };
                self.looked_up(
                    letter,
                    &format!("{name}_{}", at + 1),
                    &values.iter().filter_map(entry).collect::<Vec<_>>(),
                )
            };
            return (0..entries.len()).map(column).collect::<Result<_, _>>().map(Term::Table);
        }
        let codes =
            values.iter().map(|(letter, value)| Ok((*letter, self.constant(value)?.scalar()?)));
        let codes: Vec<_> = codes.collect::<Result<_, Refusal>>()?;
        if let Some((_, code)) =
            codes.iter().find(|(it, _)| letter.constant() == Some(it.index() as i128))
        {
            return Ok(Term::Scalar(code.clone()));
        }
        let (least, most) = (
            codes.iter().map(|it| &it.1).min_by_key(|it| it.low),
            codes.iter().map(|it| it.1.high).max(),
        );
        let (least, most) = least.zip(most).ok_or("an argument has no values")?;
        let mut texts = vec![least.text.clone(); self.alphabets.labels.len()];
        codes.iter().for_each(|(letter, code)| texts[letter.index()].clone_from(&code.text));
        let unit = &mut *self.unit.borrow_mut();
        let table = match unit.tables.get(&texts) {
            Some(known) => known.clone(),
            None => unit.identifier(&format!("{name}_of")),
        };
        unit.tables.insert(texts, table.clone());
        Code::new(format!("{table}[{}]", letter.text), least.low, most).map(Term::Scalar)
    }

    pub fn is_among(&self, letter: &Code, letters: &[LabelId]) -> Result<Code, Refusal> {
        let mut runs = letters.chunk_by(|a, b| a.index() + 1 == b.index());
        runs.try_fold(Code::truth(false), |any, run| {
            let (first, last) = (self.label(run[0]), self.label(run[run.len() - 1]));
            any.or(&match run.len() {
                1 => letter.apply(Operator::Equal, &first)?,
                _ => first
                    .apply(Operator::AtMost, letter)?
                    .and(&letter.apply(Operator::AtMost, &last)?)?,
            })
        })
    }

    /// The letter of `family` with these arguments.
    pub fn letter(&self, family: &Family, arguments: &[Term]) -> Result<Code, Refusal> {
        let given = Term::Table(arguments.to_vec());
        let is_in_a_row =
            family.labels.windows(2).all(|pair| pair[0].index() + 1 == pair[1].index());
        let are_ranges = family.elements.iter().all(|it| matches!(it, Domain::Range(_)));
        if is_in_a_row && are_ranges && given.flat().len() == family.elements.len() {
            let mut offset = Code::number(0);
            for (argument, domain) in given.flat().iter().zip(&family.elements) {
                let (_, [low, high]) = layout(domain);
                let rank =
                    argument.within(low, high)?.apply(Operator::Subtract, &Code::number(low))?;
                offset = offset
                    .apply(Operator::Multiply, &Code::number(high - low + 1))?
                    .apply(Operator::Add, &rank)?;
            }
            return match offset.constant() {
                Some(offset) => Ok(self.label(family.labels[offset as usize])),
                None => self.label(family.labels[0]).apply(Operator::Add, &offset),
            };
        }
        let all = combinations(&family.arguments).map_err(|_| "a family has too many letters")?;
        let case = |(&label, values): (&LabelId, Vec<Value>)| {
            Ok((
                given.equals(&self.constant(&Value::Table(values.into()))?)?,
                Term::Scalar(self.label(label)),
            ))
        };
        Term::first_of(family.labels.iter().zip(all).map(case).collect::<Result<_, Refusal>>()?)?
            .scalar()
    }
}
