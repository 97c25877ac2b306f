//! The keys that say what the domain of a specification is: those of a contract, and `domain`.

use super::strays;
use crate::format::source::LineCounter;
use crate::format::table::{Table, Value};
use crate::format::{Fault, Source};
use crate::lang::limits::RULES;
use crate::model::enforce;
use crate::model::rules::{ContractText, RequirementText, RulesFile};

/// Adds what these keys of `root` say to `file`.
pub fn read(source: &Source, root: &Table, file: &mut RulesFile) -> Result<(), Fault> {
    if !root.has("assume") && !root.has("always") {
        if let Some(critical) = root.get("critical") {
            return Err(critical.fault("only a contract has `critical`").help(
                "add `assume = []` to make this file one, or write `final` for a partial domain",
            ));
        }
        file.is_partial_on_purpose = root.get("domain").map(check_partial).transpose()?.is_some();
        return Ok(());
    }
    if let Some(value) = root.get("final") {
        return Err(value.fault("a contract has no `final`").help(
            "write `always` for what must hold after every round, or `critical` for when the \
             objective is judged",
        ));
    }
    if let Some(value) = root.get("domain") {
        return Err(value.fault("a contract says its domain in `assume`").help("remove this key"));
    }
    if root.require("outputs")?.list()?.is_empty() {
        return Err(root
            .require("outputs")?
            .fault("Eve has no output")
            .help("add one, such as \"idle\""));
    }
    let [assume, always] = ["assume", "always"].map(|key| requirements(source, root, key));
    file.contract = Some(ContractText { assume: assume?, always: always? });
    file.final_when = root.get("critical").map(Value::placed_text).transpose()?;
    Ok(())
}

fn check_partial(value: Value) -> Result<(), Fault> {
    if value.text()?.trim().eq_ignore_ascii_case("partial") {
        return Ok(());
    }
    Err(value.fault("`domain` can only be \"partial\"").help(
        "that says that inputs which no rule serves are meant to drop out; to make them a loss \
         for Eve, write `assume = []` in its place",
    ))
}

/// The conditions under `key`: one, a list, or a table that names them.
fn requirements(source: &Source, root: &Table, key: &str) -> Result<Vec<RequirementText>, Fault> {
    let Some(value) = root.get(key) else { return Ok(Vec::new()) };
    let entries: Vec<_> = match (value.list(), value.table()) {
        (Ok(items), _) => items.into_iter().map(|item| (None, item)).collect(),
        (_, Ok(table)) => table.entries().map(|(name, item)| (Some(name), item)).collect(),
        _ => vec![(None, value)],
    };
    enforce(entries.len(), RULES, "conditions").map_err(|fault| fault.at(value.span()))?;
    let mut lines = LineCounter::new(source);
    let requirement = |(name, item): (Option<&str>, Value)| {
        if let Some(name) = name {
            strays::check_requirement(name, root).map_err(|fault| fault.at(item.span()))?;
        }
        let condition = item.placed_text().map_err(|fault| {
            fault.help(format!(
                "write `{key} = \"x > 0\"`, a list of such, or a table that names them"
            ))
        })?;
        let line = lines.line_of(item.span().start);
        Ok(RequirementText { name: name.map(str::to_owned), line, condition })
    };
    entries.into_iter().map(requirement).collect()
}
