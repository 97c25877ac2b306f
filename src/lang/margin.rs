//! How far a condition is from being false.
//!
//! This is the branch distance of search-based testing. A comparison of numbers is as far from
//! changing as they are apart. Where one part decides, the nearest counts, and where all must
//! change, their distances add up.

use super::eval::Evaluator;
use super::expr::{Expr, Node, Quantifier};
use super::value::{Operator, Value};
use crate::model::Number;
use crate::model::number::abs;

/// Positive if `condition` holds, and 0 if it does not.
pub fn margin(condition: &Expr, evaluator: &mut Evaluator) -> Number {
    // One that can never be false is as far from it everywhere.
    distance(condition, false, evaluator).unwrap_or(Number::ONE)
}

/// The sum of the margins of the instances of a `forall`, or else the margin of all of `condition`.
pub fn total_margin(condition: &Expr, evaluator: &mut Evaluator) -> Number {
    let Node::Quantified(Quantifier::Forall, parts) = &condition.node else {
        return margin(condition, evaluator);
    };
    let ([low, high, body], mut total) = (&**parts, Number::ZERO);
    for index in evaluator.range(low, high).into_iter().flatten() {
        evaluator.locals.push(Value::Int(index));
        total += total_margin(body, evaluator);
        evaluator.locals.pop();
    }
    total
}

/// How far `expr` is from being `wanted`. `None` if no change of the variables makes it so.
fn distance(expr: &Expr, wanted: bool, evaluator: &mut Evaluator) -> Option<Number> {
    match &expr.node {
        Node::Constant(value) => (*value == Value::Bool(wanted)).then_some(Number::ZERO),
        Node::Not(inner) => distance(inner, !wanted, evaluator),
        Node::Choice(parts) => {
            let [condition, then, otherwise] = &**parts;
            let ways = [(true, then), (false, otherwise)].map(|(truth, branch)| {
                let in_branch = distance(branch, wanted, evaluator)?;
                // In `a & b` a false `b` is enough, whatever `a` is.
                let other = if truth { otherwise } else { then };
                if other.constant() == Some(&Value::Bool(wanted)) {
                    return Some(in_branch);
                }
                Some(in_branch + distance(condition, truth, evaluator)?)
            });
            ways.into_iter().flatten().min()
        }
        Node::Quantified(quantifier @ (Quantifier::Forall | Quantifier::Exists), parts) => {
            let [low, high, body] = &**parts;
            let Ok(range) = evaluator.range(low, high) else { return Some(Number::ONE) };
            let each = range.map(|index| {
                evaluator.locals.push(Value::Int(index));
                let far = distance(body, wanted, evaluator);
                evaluator.locals.pop();
                far
            });
            if (*quantifier == Quantifier::Exists) == wanted {
                each.flatten().min()
            } else {
                each.into_iter().try_fold(Number::ZERO, |sum, far| Some(sum + far?))
            }
        }
        Node::Call(call) => {
            let arguments = call.arguments.iter().map(|argument| evaluator.eval(argument));
            let Ok(arguments) = arguments.collect::<Result<Vec<_>, _>>() else {
                return Some(Number::ONE);
            };
            evaluator.apart(|evaluator| {
                evaluator.locals.extend(arguments);
                distance(&call.body.expr, wanted, evaluator)
            })
        }
        _ if evaluator.eval(expr) == Ok(Value::Bool(wanted)) => Some(Number::ZERO),
        Node::Binary(operator, sides) => {
            gap(*operator, sides, wanted, evaluator).or(Some(Number::ONE))
        }
        _ => Some(Number::ONE),
    }
}

/// How far a comparison that is not as `wanted` is from it. `None` unless it compares numbers.
fn gap(
    operator: Operator,
    [left, right]: &[Expr; 2],
    wanted: bool,
    evaluator: &mut Evaluator,
) -> Option<Number> {
    let mut number = |side| evaluator.eval(side).and_then(|value| value.number()).ok();
    let apart = abs(&(number(left)? - number(right)?));
    // Whether it is still not as wanted once the two sides meet.
    let must_pass = wanted == (operator == Operator::Less);
    Some(if must_pass { apart + Number::ONE } else { apart })
}
