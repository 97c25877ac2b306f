//! The assumptions and guarantees of a contract.

use super::condition::Condition;
use super::eval::Evaluator;
use super::expr::{Expr, Now};
use super::scope::Scope;
use crate::model::Fault;
use crate::model::rules::{Breach, Nearness, RequirementKind, RequirementText};

/// All conditions of `assume`, or all of `always`. A file that is no contract has none.
#[derive(Debug)]
pub struct Requirements {
    kind: RequirementKind,
    /// In the file's order.
    list: Vec<(RequirementText, Condition)>,
}

/// Fails if `condition`, which messages call `what`, reads the output.
pub fn refuse_output(condition: &Condition, what: &str) -> Result<(), Fault> {
    let advice =
        "Adam speaks before Eve answers; keep her last output in a variable, and read that";
    condition.refuse_reading(&[Now::Output], what, advice)
}

/// Fails if `condition`, which messages call `what`, reads a letter.
pub fn refuse_letters(condition: &Condition, what: &str) -> Result<(), Fault> {
    let advice = "it is judged between rounds; keep what it needs of the round in a variable, or \
                  put the condition in the `when` of a rule";
    condition.refuse_reading(&[Now::Input, Now::Output], what, advice)
}

impl Requirements {
    pub fn check(
        kind: RequirementKind,
        texts: &[RequirementText],
        scope: &Scope,
    ) -> Result<Self, Fault> {
        let mut list = Vec::new();
        for text in texts {
            let condition = Condition::check(&text.condition, scope, &[])?;
            match kind {
                RequirementKind::Assumption => refuse_output(&condition, "an assumption")?,
                RequirementKind::Guarantee => refuse_letters(&condition, "a guarantee")?,
            }
            list.push((text.clone(), condition));
        }
        Ok(Self { kind, list })
    }

    /// The one at this position in the file's list.
    pub fn at(&self, position: usize) -> &Condition {
        &self.list[position].1
    }

    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        self.list.iter().map(|(_, condition)| condition.expr())
    }

    /// Whether all hold. As with `&`, those after a false one need have no value.
    pub fn hold(&self, evaluator: &mut Evaluator) -> Result<bool, Fault> {
        for (_, condition) in &self.list {
            evaluator.tick()?;
            if !condition.holds(evaluator)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether one is false, whether or not the others have a value.
    pub fn has_false(&self, evaluator: &Evaluator) -> bool {
        self.list.iter().any(|(_, condition)| condition.holds(&mut evaluator.clone()) == Ok(false))
    }

    /// How near each is to failing.
    pub fn nearness(&self, evaluator: &Evaluator) -> Vec<Nearness> {
        let of = |(text, condition): &(RequirementText, Condition)| Nearness {
            kind: Some(self.kind),
            name: text.name.clone(),
            ..condition.nearness(evaluator)
        };
        self.list.iter().map(of).collect()
    }

    /// Those that are false, in the file's order.
    pub fn breaches(&self, evaluator: &Evaluator) -> Vec<Breach> {
        let mut breaches = Vec::new();
        for (position, (RequirementText { name, line, .. }, condition)) in
            self.list.iter().enumerate()
        {
            if condition.holds(&mut evaluator.clone()) == Ok(false) {
                let (name, parts) = (name.clone(), condition.false_parts(evaluator));
                breaches.push(Breach { kind: self.kind, position, name, line: *line, parts });
            }
        }
        breaches
    }
}
