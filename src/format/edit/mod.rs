//! Makes the edit that a user would make to a specification with rules, and says how to make it.
//!
//! The rest of the text stays as it is. Whether the result is a valid model, only loading it tells.

use super::export::toml;
use super::table::{Table, Value, read_document};
use super::{Fault, FileError, Options, Source, Span};
use crate::lang::{check_parameter, setting, syntax};
use crate::model::rules::Text;
use crate::model::{Budget, Number, RuleId};

/// A change to a specification with rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    /// Sets a parameter.
    Parameter { name: String, value: Number },
    /// Adds `change` to the weight of a rule.
    RuleWeight { rule: RuleId, change: Number },
    /// Adds an entry to `forbid`. `input` is written as in a rule, and `when` is a condition.
    Forbid { input: String, when: Option<String> },
    /// Adds a condition to the `assume` of a contract.
    Assume { condition: String },
    /// Makes the file a contract. One counts rounds unless it says otherwise, so `counts_letters`
    /// has it say so.
    Contract { final_as: FinalAs, counts_letters: bool },
}

/// What becomes of `final` in a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FinalAs {
    Always,
    Critical,
}

impl FinalAs {
    /// The key that takes its place.
    pub fn key(self) -> &'static str {
        match self {
            Self::Always => "always",
            Self::Critical => "critical",
        }
    }
}

/// What to load in place of the original.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edited {
    pub source: Source,
    pub options: Options,
    /// The edit in one line, such as `line 23: weight = -1`. Lines are those of the original.
    pub instruction: String,
}

/// A piece of text to put in place of another.
struct Splice {
    span: Span,
    text: String,
    instruction: String,
}

/// Makes `edit` to what `source` and `options` say. No file is touched.
pub fn apply(source: &Source, options: &Options, edit: &Edit) -> Result<Edited, FileError> {
    let edited = read_document(&source.text, &Budget::default(), |root| {
        let rules = root.require("rules")?;
        let splices = match edit {
            Edit::Parameter { name, value } => {
                return set_parameter(source, options, root, name, value);
            }
            Edit::RuleWeight { rule, change } => {
                let Some(&rule) = rules.list()?.get(rule.index()) else {
                    return Err(rules.fault(format!("there is no rule {}", rule.index() + 1)));
                };
                vec![change_weight(source, &rule.table()?, change)?]
            }
            Edit::Forbid { input, when } => vec![forbid(source, root, input, when.as_deref())?],
            Edit::Assume { condition } => vec![assume(source, root, condition)?],
            Edit::Contract { final_as, counts_letters } => {
                into_contract(source, root, *final_as, *counts_letters)?
            }
        };
        let instructions: Vec<_> = splices.iter().map(|it| it.instruction.as_str()).collect();
        let instruction = instructions.join("; ");
        Ok(Edited { source: spliced(source, splices), options: options.clone(), instruction })
    });
    edited.map_err(|fault| fault.within(source))
}

/// Writes into `source` the settings, the objective and the measure that `options` have and
/// `earlier` do not. Returns it with the options that are left.
pub fn absorb(
    source: &Source,
    options: &Options,
    earlier: &Options,
) -> Result<(Source, Options), FileError> {
    let absorbed = read_document(&source.text, &Budget::default(), |root| {
        let (mut left, mut splices) = (options.clone(), Vec::new());
        let replace =
            |old: Value, text| Splice { span: old.span(), text, instruction: String::new() };
        for new in left.settings.extract_if(.., |it| !earlier.settings.contains(it)) {
            let (name, value) = setting(&new)?;
            let old = root.require("parameters")?.table()?.require(name)?;
            splices.push(replace(old, toml::number(&value.number()?)));
        }
        let keys = [
            ("objective", &mut left.objective, &earlier.objective),
            ("measure", &mut left.measure, &earlier.measure),
        ];
        for (key, now, before) in keys {
            let Some(text) = now.take_if(|now| Some(&*now) != before.as_ref()) else { continue };
            let text = toml::string(&text);
            splices.push(match root.get(key) {
                Some(old) => replace(old, text),
                None => add_root_keys(source, root, &[&format!("{key} = {text}")])?,
            });
        }
        Ok((spliced(source, splices), left))
    });
    absorbed.map_err(|fault| fault.within(source))
}

fn spliced(source: &Source, mut splices: Vec<Splice>) -> Source {
    let mut source = source.clone();
    // From the end, so that no splice moves the place of another.
    splices.sort_by_key(|splice| (splice.span.start, splice.span.end));
    for splice in splices.into_iter().rev() {
        source.text.replace_range(splice.span, &splice.text);
    }
    source
}

/// A setting, unlike the file's default, cannot be overridden by one that the user gave before.
fn set_parameter(
    source: &Source,
    options: &Options,
    root: &Table,
    name: &str,
    value: &Number,
) -> Result<Edited, Fault> {
    let known = match root.get("parameters") {
        Some(parameters) => parameters.table()?.entries().map(|(name, _)| name).collect(),
        None => Vec::new(),
    };
    check_parameter(name, &known)?;
    let mut options = options.clone();
    options.settings.retain(|earlier| !setting(earlier).is_ok_and(|(set, _)| set == name));
    options.settings.push(format!("{name}={value}"));
    Ok(Edited {
        source: source.clone(),
        options,
        instruction: format!("{name} = {}", toml::number(value)),
    })
}

fn change_weight(source: &Source, rule: &Table, change: &Number) -> Result<Splice, Fault> {
    let Some(weight) = rule.get("weight") else { return Ok(add_weight(source, rule, change)) };
    let text = match weight.number() {
        Ok(number) => toml::number(&(number + change)),
        Err(_) => {
            let written = syntax::expression(&Text::loose(weight.text()?))?;
            toml::string(&written.plus(change.clone()).to_string())
        }
    };
    let instruction = format!("line {}: weight = {text}", source.line_of(weight.span().start));
    Ok(Splice { span: weight.span(), text, instruction })
}

/// Gives a weight to a rule that has none, after its last key.
fn add_weight(source: &Source, rule: &Table, weight: &Number) -> Splice {
    let pair = format!("weight = {}", toml::number(weight));
    let instruction = format!("line {}: add {pair}", source.line_of(rule.span().start));
    let ends = rule.entries().map(|(_, value)| value.span().end);
    let end = ends.max().unwrap_or(rule.span().end);
    if is_inline(source, rule) {
        Splice { span: end..end, text: format!(", {pair}"), instruction }
    } else {
        lines_after(source, end, &pair, instruction)
    }
}

fn forbid(source: &Source, root: &Table, input: &str, when: Option<&str>) -> Result<Splice, Fault> {
    let mut pairs = vec![format!("input = {}", toml::string(input))];
    if let Some(when) = when {
        pairs.push(format!("when = {}", toml::string(when)));
    }
    let entry = format!("{{ {} }}", pairs.join(", "));
    let Some(list) = root.get("forbid") else {
        return add_root_keys(source, root, &[&format!("forbid = [{entry}]")]);
    };
    match list.list()?.last() {
        Some(last) if !is_inline(source, &last.table()?) => {
            let table = format!("\n[[forbid]]\n{}", pairs.join("\n"));
            let instruction = format!("add a [[forbid]] with {}", pairs.join(" and "));
            Ok(lines_after(source, source.text.len(), &table, instruction))
        }
        Some(last) => Ok(add_entry(source, list, "forbid", last.span().end, ", ", &entry)),
        None => Ok(add_entry(source, list, "forbid", list.span().start + "[".len(), "", &entry)),
    }
}

/// Keeps the form that `assume` has: one condition, a list, or a table that names them.
fn assume(source: &Source, root: &Table, condition: &str) -> Result<Splice, Fault> {
    let entry = toml::string(condition);
    let Some(old) = root.get("assume") else {
        return add_root_keys(source, root, &[&format!("assume = {entry}")]);
    };
    let (start, span) = (old.span().start, old.span());
    let inline = |last: Option<Value>, entry: &str| match last {
        Some(last) => add_entry(source, old, "assume", last.span().end, ", ", entry),
        None => add_entry(source, old, "assume", start + 1, "", entry),
    };
    if let Ok(list) = old.list() {
        return Ok(inline(list.last().copied(), &entry));
    }
    let Ok(table) = old.table() else {
        let text = format!("[{}, {entry}]", &source.text[span.clone()]);
        let instruction = format!("line {}: add {entry} to assume", source.line_of(start));
        return Ok(Splice { span, text, instruction });
    };
    let mut name = "suggested".to_owned();
    while table.has(&name) {
        name += "_too";
    }
    let (pair, last) = (format!("{name} = {entry}"), table.entries().last().map(|it| it.1));
    if is_inline(source, &table) {
        return Ok(inline(last, &pair));
    }
    let end = last.map_or(start, |last| last.span().end);
    Ok(lines_after(source, end, &pair, format!("after line {}: {pair}", source.line_of(end))))
}

fn into_contract(
    source: &Source,
    root: &Table,
    final_as: FinalAs,
    counts_letters: bool,
) -> Result<Vec<Splice>, Fault> {
    let mut lines = vec!["assume = []"];
    if counts_letters && !root.has("step") {
        lines.push("step = \"letter\"");
    }
    let mut splices = vec![add_root_keys(source, root, &lines)?];
    if let Some(span) = root.span_of_key("final") {
        let (line, key) = (source.line_of(span.start), final_as.key());
        let instruction = format!("line {line}: {key} in place of final");
        splices.push(Splice { span, text: key.to_owned(), instruction });
    }
    if let Some((key, value)) = root.span_of_key("domain").zip(root.get("domain")) {
        let instruction = format!("line {}: remove domain", source.line_of(key.start));
        splices.push(Splice {
            span: key.start..value.span().end,
            text: String::new(),
            instruction,
        });
    }
    Ok(splices)
}

/// A key of the root must stand above the first header, and `inputs` or `initial` does.
fn add_root_keys(source: &Source, root: &Table, lines: &[&str]) -> Result<Splice, Fault> {
    let end = root.require("inputs").or_else(|_| root.require("initial"))?.span().end;
    let instruction = format!("after line {}: {}", source.line_of(end), lines.join(" and "));
    Ok(lines_after(source, end, &lines.join("\n"), instruction))
}

/// Puts `entry` into the inline `list`, the value of `key`, at the offset `at`.
fn add_entry(
    source: &Source,
    list: Value,
    key: &str,
    at: usize,
    separator: &str,
    entry: &str,
) -> Splice {
    let instruction = format!("line {}: add {entry} to {key}", source.line_of(list.span().start));
    Splice { span: at..at, text: format!("{separator}{entry}"), instruction }
}

/// Whether `table` is in braces, and not below a header.
fn is_inline(source: &Source, table: &Table) -> bool {
    source.text[table.span()].starts_with('{')
}

/// Puts `lines` after the line that `offset` is on, and so after any comment there.
fn lines_after(source: &Source, offset: usize, lines: &str, instruction: String) -> Splice {
    let (at, text) = match source.text[offset..].find('\n') {
        Some(length) => (offset + length + 1, format!("{lines}\n")),
        None => (source.text.len(), format!("\n{lines}\n")),
    };
    Splice { span: at..at, text, instruction }
}

#[cfg(test)]
mod tests;
