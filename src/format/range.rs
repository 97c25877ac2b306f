//! A range of values for one parameter, as `name=low..high` or `name=low..high:step`.

use dashu_int::IBig;
use indexmap::IndexMap;

use super::table::{Value, read_document};
use super::{Fault, FileError, Options, Source, Syntax, detect, scalar};
use crate::lang;
use crate::model::number::brief;
use crate::model::text::quoted;
use crate::model::{Budget, Number};

/// The values that a sweep gives to a parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range {
    pub parameter: String,
    /// At least one, and rising.
    pub values: Vec<Number>,
}

impl Range {
    /// Reads a range of at most `most` values. Both ends count, and the step is 1 if left out.
    pub fn read(text: &str, most: usize) -> Result<Self, Fault> {
        let (parameter, [low, high, step]) = split(text)?;
        let (low, high, step) =
            (scalar::number(low)?, scalar::number(high)?, scalar::number(step)?);
        let name = quoted(parameter);
        if step <= Number::ZERO {
            return Err(Fault::new(format!("the step {} is not positive", brief(&step)))
                .help("a sweep goes up from LOW to HIGH, as in `0..1:1/4`"));
        }
        if low > high {
            return Err(Fault::new(format!("the range of {name} is empty")).help(format!(
                "did you mean `{}..{}`?",
                brief(&high),
                brief(&low)
            )));
        }
        let count = ((&high - &low) / &step).floor() + IBig::ONE;
        match usize::try_from(&count) {
            Ok(count) if count <= most => Ok(Self::of_steps(parameter, &low, &step, count)),
            Ok(_) | Err(_) => {
                let count = brief(&count.into());
                let fault = format!("the range of {name} has {count} values; the limit is {most}");
                Err(Fault::new(fault).help("narrow it, or give a larger step as `LOW..HIGH:STEP`"))
            }
        }
    }

    /// `count` values from `low` on.
    pub fn of_steps(parameter: &str, low: &Number, step: &Number, count: usize) -> Self {
        let values = (0..count).map(|steps| low + step * Number::from(steps)).collect();
        Self { parameter: parameter.to_owned(), values }
    }

    /// The setting that gives the parameter its value number `index`.
    pub fn setting(&self, index: usize) -> String {
        format!("{}={}", self.parameter, self.values[index])
    }

    /// Fails unless the file has this parameter as a number, and also those that `options` set.
    /// It expands no rules, so it is quick and does not depend on any value.
    pub fn check(
        &self,
        source: &Source,
        options: &Options,
        budget: &Budget,
    ) -> Result<(), FileError> {
        let declared = declared(source, options, budget).map_err(|fault| fault.within(source))?;
        let names: Vec<_> = declared.keys().map(String::as_str).collect();
        let about_file = |fault: Fault| fault.about(&source.name);
        if names.is_empty() {
            let help = "in a model with rules, name a number as in `parameters = { price = 4 }`";
            return Err(about_file(Fault::new("this model has no parameters").help(help)));
        }
        lang::check_parameter(&self.parameter, &names).map_err(about_file)?;
        if declared.get(&self.parameter) == Some(&true) {
            let fault = Fault::new(format!("{} is a table", quoted(&self.parameter)));
            return Err(about_file(fault.help("only a number can be swept; use one in the table")));
        }
        for setting in &options.settings {
            lang::setting(setting)
                .and_then(|(name, _)| lang::check_parameter(name, &names))
                .map_err(|fault| fault.about_setting(options.names.parameter))?;
        }
        Ok(())
    }
}

/// The name, and the texts of the two ends and the step.
fn split(text: &str) -> Result<(&str, [&str; 3]), Fault> {
    let malformed = || {
        Fault::new(format!("{} is not of the form NAME=LOW..HIGH", quoted(text)))
            .help("write `price=1..10`, or with a step `price=0..2:1/4`")
    };
    let (name, numbers) = text.split_once('=').ok_or_else(malformed)?;
    let (ends, step) = numbers.split_once(':').unwrap_or((numbers, "1"));
    let (low, high) = ends.split_once("..").ok_or_else(malformed)?;
    let has_gap = [name, low, high, step].iter().any(|part| part.trim().is_empty());
    // `0...5` could end at 5 or at a half.
    if has_gap || high.starts_with(['.', '=']) || high.contains("..") {
        return Err(malformed());
    }
    Ok((name.trim(), [low, high, step]))
}

/// The name of each parameter, and whether it is a table.
type Declared = IndexMap<String, bool>;

fn declared(source: &Source, options: &Options, budget: &Budget) -> Result<Declared, Fault> {
    if detect::syntax(source, options)? != Syntax::Toml {
        return Ok(Declared::new());
    }
    read_document(&source.text, budget, |root| {
        let Some(parameters) = root.get("parameters") else { return Ok(Declared::new()) };
        let declare = |(name, value): (&str, Value)| (name.to_owned(), value.list().is_ok());
        Ok(parameters.table()?.entries().map(declare).collect())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_has_both_ends_and_exact_steps() {
        let cases = [
            ("n=1..3", "1 2 3"),
            (" n = -2 .. -1 ", "-2 -1"),
            ("n=4..4", "4"),
            ("n=0..10:4", "0 4 8"),
            ("n=0.1..0.3:0.1", "1/10 1/5 3/10"),
            ("n=-1/2..1", "-1/2 1/2"),
        ];
        for (text, expected) in cases {
            let range = Range::read(text, 3).unwrap();
            let values: Vec<_> = range.values.iter().map(Number::to_string).collect();
            assert_eq!((range.parameter.as_str(), values.join(" ").as_str()), ("n", expected));
        }
    }
}
