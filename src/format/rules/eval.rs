//! Expressions, and their exact evaluation in a state.

use std::ops::RangeInclusive;

use super::scope::{Scope, size};
use super::value::{Operator, Value};
use crate::format::{Fault, limits};
use crate::model::text::quoted;
use crate::model::{Budget, LabelId};

/// How the values of a body over a range of indices are combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Sum,
    Count,
    Exists,
    Forall,
}

/// The built-in names for what goes on in this round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Now {
    Input,
    Output,
    /// Only in a policy for a listed model.
    State,
}

/// A variable, or an element of an array.
#[derive(Clone, Debug)]
pub struct Place {
    /// Its position among the scope's variables.
    pub variable: usize,
    pub index: Option<Box<Expr>>,
}

/// An expression whose names are resolved. Parameters have become constants.
#[derive(Clone, Debug)]
pub enum Expr {
    Constant(Value),
    /// A name bound by a letter, a quantifier or `for`.
    Local(usize),
    Read(Place),
    Now(Now),
    /// A letter of a family, such as `request(p)`.
    Letter(String, Vec<Expr>),
    Not(Box<Expr>),
    Floor(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// Condition, then, else. It also stands for `&`, `|` and `=>`, which skip their right side.
    Choice(Box<[Expr; 3]>),
    /// Low, high, body.
    Quantified(Quantifier, Box<[Expr; 3]>),
}

/// The expression `left sign right`. What is constant is computed now, and not in every state.
pub fn combine(sign: &str, left: Expr, right: Expr) -> Expr {
    let truth = |truth| Expr::Constant(Value::Bool(truth));
    let operator = match sign {
        "&" => return Expr::Choice(Box::new([left, right, truth(false)])),
        "|" => return Expr::Choice(Box::new([left, truth(true), right])),
        "=>" => return Expr::Choice(Box::new([left, right, truth(true)])),
        "!=" => return Expr::Not(Box::new(combine("=", left, right))),
        ">" => return combine("<", right, left),
        ">=" => return combine("<=", right, left),
        "=" => Operator::Equal,
        "<" => Operator::Less,
        "<=" => Operator::AtMost,
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        "%" => Operator::Remainder,
        "min" => Operator::Min,
        "max" => Operator::Max,
        _ => unreachable!("`{sign}` joins no two values"),
    };
    // A fault is left for evaluation, as a guard may keep that from getting here.
    if let (Expr::Constant(left), Expr::Constant(right)) = (&left, &right)
        && let Ok(value) = operator.apply(left, right)
    {
        return Expr::Constant(value);
    }
    Expr::Binary(operator, Box::new([left, right]))
}

/// Evaluates expressions in one state.
#[derive(Clone)]
pub struct Evaluator<'a> {
    pub scope: &'a Scope,
    /// The state. While variables are being declared, it has only the earlier ones.
    pub cells: &'a [i64],
    /// The values of the bound names, outermost first.
    pub locals: Vec<Value>,
    pub input: Option<LabelId>,
    pub output: Option<LabelId>,
    pub state: Option<Value>,
    loop_steps: usize,
    /// The work since the budget was last asked.
    unchecked_steps: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(scope: &'a Scope, cells: &'a [i64]) -> Self {
        Self {
            scope,
            cells,
            locals: Vec::new(),
            input: None,
            output: None,
            state: None,
            loop_steps: 0,
            unchecked_steps: 0,
        }
    }

    /// Fails if the budget has run out. It is cheap enough to call before each instance.
    pub fn keep_to(&mut self, budget: &Budget) -> Result<(), Fault> {
        self.unchecked_steps += 1 + self.loop_steps;
        if self.unchecked_steps >= limits::STEPS_PER_CHECK {
            self.unchecked_steps = 0;
            budget.check().map_err(Fault::stopped)?;
        }
        Ok(())
    }

    /// Starts on another instance of a rule, whose letters bind these values.
    pub fn bind(&mut self, locals: &[Value]) {
        self.locals.clear();
        self.locals.extend_from_slice(locals);
        self.loop_steps = 0;
    }

    pub fn eval(&mut self, expr: &Expr) -> Result<Value, Fault> {
        Ok(match expr {
            Expr::Constant(value) => value.clone(),
            Expr::Local(local) => self.locals[*local].clone(),
            Expr::Read(place) => self.read(place)?,
            Expr::Now(now) => self.now(*now)?,
            Expr::Letter(family, arguments) => self.letter(family, arguments)?,
            Expr::Not(inner) => Value::Bool(!self.eval(inner)?.truth()?),
            Expr::Floor(inner) => self.eval(inner)?.floor()?,
            Expr::Binary(operator, sides) => {
                operator.apply(&self.eval(&sides[0])?, &self.eval(&sides[1])?)?
            }
            Expr::Choice(parts) => {
                let [condition, then, otherwise] = &**parts;
                let holds = self.eval(condition)?.truth()?;
                self.eval(if holds { then } else { otherwise })?
            }
            Expr::Quantified(quantifier, parts) => self.quantify(*quantifier, parts)?,
        })
    }

    fn now(&self, now: Now) -> Result<Value, Fault> {
        let (name, value) = match now {
            Now::Input => ("input", self.input.and_then(|at| self.scope.inputs[at].clone())),
            Now::Output => ("output", self.output.and_then(|at| self.scope.outputs[at].clone())),
            Now::State => ("state", self.state.clone()),
        };
        value.ok_or_else(|| Fault::new(format!("`{name}` has no value here")))
    }

    fn letter(&mut self, family: &str, arguments: &[Expr]) -> Result<Value, Fault> {
        let mut values = Vec::new();
        for argument in arguments {
            values.push(self.scope.show(&self.eval(argument)?));
        }
        let name = format!("{family}({})", values.join(","));
        let letter = self.scope.find_symbol(&name);
        letter.ok_or_else(|| Fault::new(format!("there is no letter {}", quoted(&name))))
    }

    fn read(&mut self, place: &Place) -> Result<Value, Fault> {
        let at = self.locate(place)?;
        match self.cells.get(at) {
            Some(&cell) => Ok(self.scope.variables[place.variable].domain.value(cell)),
            None => Err(Fault::new("a variable has no value here; use parameters and numbers")),
        }
    }

    /// The position of `place` among the cells.
    pub fn locate(&mut self, place: &Place) -> Result<usize, Fault> {
        let variable = &self.scope.variables[place.variable];
        let (Some(index), Some(indices)) = (&place.index, &variable.indices) else {
            return Ok(variable.first_cell);
        };
        let index = self.eval(index)?.int()?;
        if !indices.contains(&index) {
            let (name, low, high) = (quoted(&variable.name), indices.start(), indices.end());
            return Err(Fault::new(format!(
                "the index {index} is out of range for {name}, which has {low}..{high}"
            )));
        }
        Ok(variable.first_cell + (index - indices.start()) as usize)
    }

    /// The indices of a loop, which count against the limit on steps.
    pub fn range(&mut self, low: &Expr, high: &Expr) -> Result<RangeInclusive<i64>, Fault> {
        let range = self.eval(low)?.int()?..=self.eval(high)?.int()?;
        self.loop_steps = self.loop_steps.saturating_add(size(&range));
        let steps = "steps in the loops of this expression";
        limits::enforce(self.loop_steps, limits::LOOP_STEPS, steps)?;
        Ok(range)
    }

    fn quantify(
        &mut self,
        quantifier: Quantifier,
        [low, high, body]: &[Expr; 3],
    ) -> Result<Value, Fault> {
        let mut result = match quantifier {
            Quantifier::Sum | Quantifier::Count => Value::Int(0),
            Quantifier::Exists => Value::Bool(false),
            Quantifier::Forall => Value::Bool(true),
        };
        for index in self.range(low, high)? {
            self.locals.push(Value::Int(index));
            let item = self.eval(body)?;
            self.locals.pop();
            match quantifier {
                Quantifier::Sum => result = Operator::Add.apply(&result, &item)?,
                Quantifier::Count if item.truth()? => {
                    result = Operator::Add.apply(&result, &Value::Int(1))?;
                }
                Quantifier::Exists if item.truth()? => return Ok(item),
                Quantifier::Forall if !item.truth()? => return Ok(item),
                Quantifier::Count | Quantifier::Exists | Quantifier::Forall => {}
            }
        }
        Ok(result)
    }
}
