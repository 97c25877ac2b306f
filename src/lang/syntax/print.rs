//! Turns a tree back into text, with only the parentheses that it needs.

use std::fmt::{self, Display, Formatter};

use super::statement::{Assignment, Declaration, Type};
use super::tree::{Form, Infix, Level, Link, Over, Range, Syntax};

/// An expression in a place that takes nothing looser than this level.
struct Operand<'a>(&'a Syntax, Level);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(syntax, level) = self;
        if syntax.level() < *level { write!(f, "({syntax})") } else { syntax.fmt(f) }
    }
}

fn commas(items: &[impl Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

impl Display for Syntax {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.form {
            Form::Number(_, text) | Form::Name(text) => f.write_str(text),
            Form::Quoted(name) if name.contains('\'') => write!(f, "\"{name}\""),
            Form::Quoted(name) => write!(f, "'{name}'"),
            // `!a = b` means `!(a = b)`, but few would read it so.
            Form::Not(inner) => write!(f, "!{}", Operand(inner, Level::Atom)),
            Form::Negative(inner) => write!(f, "-{}", Operand(inner, Level::Atom)),
            Form::Chain(first, links) => {
                Operand(first, self.level().tighter()).fmt(f)?;
                links.iter().try_for_each(|link| link.fmt(f))
            }
            Form::Choice(parts) => {
                let [condition, then, otherwise] = &**parts;
                write!(f, "{} ? {then} : {otherwise}", Operand(condition, Level::Choice.tighter()))
            }
            Form::Call(name, arguments) => write!(f, "{name}({})", commas(arguments)),
            Form::Quantified(name, over, body) => write!(f, "{name}({over}: {body})"),
            Form::Table(entries) => write!(f, "[{}]", commas(entries)),
            Form::TableOver(over, body) => write!(f, "[{over}: {body}]"),
            Form::Entry(parts) => write!(f, "{}[{}]", Operand(&parts[0], Level::Atom), parts[1]),
        }
    }
}

impl Display for Link {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let level = match self.operator {
            // Arithmetic is exact, so `a + (b - c)` is `a + b - c`. And `=>` groups to the right.
            Infix::Add | Infix::And | Infix::Or | Infix::Implies => self.operator.level(),
            _ => self.operator.level().tighter(),
        };
        write!(f, " {} {}", self.operator.sign(), Operand(&self.operand, level))
    }
}

impl Display for Range {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", Operand(&self.low, Level::Sum), Operand(&self.high, Level::Sum))
    }
}

impl Display for Over {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} in {}", self.index, self.range)
    }
}

impl Display for Assignment {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(over) = &self.each {
            write!(f, "for {over}: ")?;
        }
        f.write_str(&self.variable)?;
        if let Some(index) = &self.index {
            write!(f, "[{index}]")?;
        }
        let change = self.change.as_ref().map_or("", |(operator, _)| operator.sign());
        write!(f, " {change}= {}", self.value)
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("bool"),
            Self::Range(range) => range.fmt(f),
            Self::Enumeration(names) => write!(f, "{{{}}}", commas(names)),
            Self::Permutation(range) => write!(f, "permutation of {range}"),
        }
    }
}

impl Display for Declaration {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(indices) = &self.indices {
            let sorted = if self.is_sorted { "sorted " } else { "" };
            let index = self.index.as_ref().map_or(String::new(), |index| format!("{index} in "));
            write!(f, "{sorted}array {index}{indices} of ")?;
        }
        self.values.fmt(f)?;
        self.initial.iter().try_for_each(|initial| write!(f, " init {initial}"))
    }
}
