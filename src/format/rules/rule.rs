//! One guarded rule: how it is read, and what it does in a state.

use super::declare::{Family, combinations, family_name};
use super::eval::{Evaluator, Expr, Place, Value};
use super::parse::Parser;
use super::scope::{Domain, Scope};
use super::token::Token;
use crate::format::table::Table;
use crate::format::{Fault, Span, limits};
use crate::model::text::{counted, quoted, suggestion};
use crate::model::{LabelId, Number};

/// Something parsed from one value of the file, with the place of that value.
type Located<T> = (T, Span);

struct Letter<'a> {
    family: &'a Family,
    arguments: Vec<Expr>,
}

struct Update {
    /// The range of a `for`.
    each: Option<[Expr; 2]>,
    place: Place,
    value: Expr,
}

pub struct Rule<'a> {
    pub span: Span,
    /// The rule as one line, for people.
    pub text: String,
    /// Each way to give values to the names that the letters bind.
    pub instances: Vec<Vec<Value>>,
    input: Located<Letter<'a>>,
    output: Located<Letter<'a>>,
    guard: Located<Expr>,
    weight: Located<Expr>,
    updates: Located<Vec<Update>>,
}

/// The names that a rule's letters bind, and their domains.
type Binders<'a> = (Vec<String>, Vec<&'a Domain>);

/// The `input` or the `output` of a rule: one letter, a list, or `*` for all.
struct Side<'a> {
    families: &'a [Family],
    letters: Vec<String>,
    text: String,
    span: Span,
}

impl<'a> Side<'a> {
    fn read(table: &Table, key: &str, families: &'a [Family]) -> Result<Self, Fault> {
        let value = table.require(key)?;
        let names = value
            .list()
            .unwrap_or(vec![value])
            .into_iter()
            .map(|name| name.name().map(str::to_owned));
        let mut letters = names.collect::<Result<Vec<_>, _>>()?;
        let text = letters.join(" | ");
        if letters == ["*"] {
            let whole = |family: &Family| match family.arguments.len() {
                0 => family.name.clone(),
                count => format!(
                    "{}({})",
                    family.name,
                    (0..count).map(|n| format!("_{key}{n}")).collect::<Vec<_>>().join(",")
                ),
            };
            letters = families.iter().map(whole).collect();
        }
        Ok(Self { families, letters, text, span: value.span() })
    }

    fn parse(
        &self,
        text: &str,
        scope: &Scope,
        binders: &mut Binders<'a>,
    ) -> Result<Located<Letter<'a>>, Fault> {
        let letter = letter(text, self.families, scope, binders)
            .map_err(|fault| fault.at(self.span.clone()))?;
        Ok((letter, self.span.clone()))
    }
}

impl<'a> Rule<'a> {
    /// One rule for each input and output that `table` lists.
    pub fn read_all(
        table: &Table,
        scope: &Scope,
        [inputs, outputs]: [&'a [Family]; 2],
    ) -> Result<Vec<Self>, Fault> {
        table.allow(&[&["input", "output", "when", "weight", "then"]])?;
        let (inputs, outputs) =
            (Side::read(table, "input", inputs)?, Side::read(table, "output", outputs)?);
        limits::enforce(inputs.letters.len() * outputs.letters.len(), limits::RULES, "rules")
            .map_err(|fault| fault.at(table.span()))?;
        let mut text = format!("{} / {}", inputs.text, outputs.text);
        for key in ["when", "weight", "then"] {
            if let Some(value) = table.get(key) {
                text += &format!(
                    ", {key} {}",
                    value.expression()?.split_whitespace().collect::<Vec<_>>().join(" ")
                );
            }
        }
        let rule = |(input, output): (&String, &String)| {
            let mut binders = Binders::default();
            let (input, output) = (
                inputs.parse(input, scope, &mut binders)?,
                outputs.parse(output, scope, &mut binders)?,
            );
            let (locals, constant) = (&binders.0, Expr::Constant);
            Ok(Self {
                span: table.span(),
                text: text.clone(),
                instances: combinations(&binders.1).map_err(|fault| fault.at(table.span()))?,
                input,
                output,
                guard: field(
                    table,
                    "when",
                    scope,
                    locals,
                    constant(Value::Bool(true)),
                    Parser::expression,
                )?,
                weight: field(
                    table,
                    "weight",
                    scope,
                    locals,
                    constant(Value::Int(0)),
                    Parser::expression,
                )?,
                updates: field(table, "then", scope, locals, Vec::new(), |parser| {
                    parser.list(update)
                })?,
            })
        };
        inputs
            .letters
            .iter()
            .flat_map(|input| outputs.letters.iter().map(move |output| (input, output)))
            .map(rule)
            .collect()
    }

    pub fn is_enabled(&self, evaluator: &mut Evaluator) -> Result<bool, Fault> {
        located(&self.guard, |guard| evaluator.eval(guard)?.truth())
    }

    pub fn input(&self, evaluator: &mut Evaluator) -> Result<LabelId, Fault> {
        located(&self.input, |letter| letter.label(evaluator))
    }

    pub fn output(&self, evaluator: &mut Evaluator) -> Result<LabelId, Fault> {
        located(&self.output, |letter| letter.label(evaluator))
    }

    pub fn weight(&self, evaluator: &mut Evaluator) -> Result<Number, Fault> {
        located(&self.weight, |weight| evaluator.eval(weight)?.number())
    }

    /// The next state. All updates read the old one.
    pub fn successor(&self, evaluator: &mut Evaluator) -> Result<Box<[i64]>, Fault> {
        let mut next: Box<[i64]> = evaluator.cells.into();
        let mut written = Vec::new();
        let mut assign = |update: &Update, evaluator: &mut Evaluator| {
            let variable = &evaluator.scope.variables[update.place.variable];
            let at = evaluator.locate(&update.place)?;
            let cell = evaluator.scope.cell(
                &variable.domain,
                &evaluator.eval(&update.value)?,
                &variable.name,
            )?;
            if written.contains(&at) && next[at] != cell {
                return Err(Fault::new(format!(
                    "{} is given two different values at once",
                    quoted(&variable.name)
                )));
            }
            written.push(at);
            next[at] = cell;
            Ok(())
        };
        located(&self.updates, |updates| {
            updates.iter().try_for_each(|update| {
                let Some([low, high]) = &update.each else { return assign(update, evaluator) };
                evaluator.range(low, high)?.try_for_each(|index| {
                    evaluator.locals.push(Value::Int(index));
                    assign(update, evaluator).map(|()| drop(evaluator.locals.pop()))
                })
            })
        })?;
        Ok(next)
    }
}

fn located<T, R>(
    (part, span): &Located<T>,
    run: impl FnOnce(&T) -> Result<R, Fault>,
) -> Result<R, Fault> {
    run(part).map_err(|fault| fault.at(span.clone()))
}

/// Parses the value under `key`, or gives `default` if there is none.
pub fn field<'s, T>(
    table: &Table,
    key: &str,
    scope: &'s Scope,
    locals: &[String],
    default: T,
    parse: impl FnOnce(&mut Parser<'s>) -> Result<T, Fault>,
) -> Result<Located<T>, Fault> {
    let Some(value) = table.get(key) else { return Ok((default, table.span())) };
    let parsed = Parser::new(&value.expression()?, scope).and_then(|mut parser| {
        parser.locals = locals.to_vec();
        parser.whole(parse)
    });
    Ok((parsed.map_err(|fault| fault.at(value.span()))?, value.span()))
}

fn update(parser: &mut Parser) -> Result<Update, Fault> {
    let each = parser.eat("for").then(|| parser.binding()).transpose()?;
    let name = parser.name()?;
    let place = parser.place(&name)?;
    parser.eat("'");
    parser.expect("=")?;
    let value = parser.expression()?;
    if each.is_some() {
        parser.locals.pop();
    }
    Ok(Update { each, place, value })
}

fn letter<'a>(
    text: &str,
    families: &'a [Family],
    scope: &Scope,
    binders: &mut Binders<'a>,
) -> Result<Letter<'a>, Fault> {
    let name = family_name(text).unwrap_or(text);
    let family = families.iter().find(|family| family.name == name).ok_or_else(|| {
        let advice = suggestion(name, families.iter().map(|family| family.name.as_str()));
        Fault::new(format!("the letter {} is not declared in this alphabet", quoted(name)))
            .help(advice)
    })?;
    let miscounted = || {
        Fault::new(format!(
            "{} takes {}",
            quoted(name),
            counted(family.arguments.len(), "argument")
        ))
    };
    let mut arguments = Vec::new();
    if name != text {
        let mut parser = Parser::new(text, scope)?;
        parser.locals.clone_from(&binders.0);
        let mut domains = family.arguments.iter();
        let argument = |parser: &mut Parser| {
            let domain = domains.next().ok_or_else(miscounted)?;
            // A new name that stands alone ranges over the whole domain.
            if let Some(Token::Name(binder)) =
                parser.peek(0).filter(|_| parser.sees(1, ",") || parser.sees(1, ")"))
                && !parser.is_known(binder)
            {
                parser.locals.push(binder.clone());
                binders.1.push(domain);
            }
            parser.expression()
        };
        arguments = parser.whole(|parser| {
            parser.name()?;
            parser.expect("(")?;
            let arguments = parser.list(argument)?;
            parser.expect(")").map(|()| arguments)
        })?;
        binders.0 = parser.locals;
    }
    if arguments.len() == family.arguments.len() {
        Ok(Letter { family, arguments })
    } else {
        Err(miscounted())
    }
}

impl Letter<'_> {
    fn label(&self, evaluator: &mut Evaluator) -> Result<LabelId, Fault> {
        let mut index = 0;
        for (argument, domain) in self.arguments.iter().zip(&self.family.arguments) {
            let cell =
                evaluator.scope.cell(domain, &evaluator.eval(argument)?, &self.family.name)?;
            index = index * domain.len() + domain.position(cell);
        }
        Ok(self.family.labels[index])
    }
}
