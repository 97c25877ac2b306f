//! The exact evaluation of expressions in a state.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use super::domain::size;
use super::expr::{Call, Expr, Node, Now, Place, Quantifier};
use super::limits;
use super::scope::{Meaning, Scope};
use super::value::{Operator, Value};
use crate::model::text::quoted;
use crate::model::{Fault, LabelId, enforce};

/// The fault is boxed so that the result, which is almost always a value, is cheap to pass on.
type Outcome<T = Value> = Result<T, Box<Fault>>;

/// Evaluates expressions in one state.
#[derive(Clone)]
pub struct Evaluator<'a> {
    pub scope: &'a Scope,
    /// The state. While variables are being declared, it has only the earlier ones.
    pub cells: &'a [i64],
    /// The values of the bound names, outermost first.
    pub locals: Vec<Value>,
    /// Where the locals of the innermost formula start.
    frame: usize,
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
            frame: 0,
            input: None,
            output: None,
            state: None,
            loop_steps: 0,
            unchecked_steps: 0,
        }
    }

    /// Starts on another instance of a rule, whose letters bind these values.
    pub fn bind(&mut self, locals: &[Value]) {
        self.locals.clear();
        self.locals.extend_from_slice(locals);
        (self.frame, self.loop_steps, self.input, self.output) = (0, 0, None, None);
    }

    /// Those that the instance has taken so far.
    pub fn loop_steps(&self) -> usize {
        self.loop_steps
    }

    /// Counts a step of work, and now and then fails if the scope's budget has run out.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Fault> {
        self.unchecked_steps += 1;
        if self.unchecked_steps < limits::STEPS_PER_CHECK {
            return Ok(());
        }
        self.unchecked_steps = 0;
        self.scope.check_budget()
    }

    /// Runs `work` on expressions that know none of the names that are bound now.
    pub fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame, self.locals.len());
        let result = work(self);
        self.locals.truncate(self.frame);
        self.frame = outer;
        result
    }

    #[inline]
    pub fn eval(&mut self, expr: &Expr) -> Result<Value, Fault> {
        self.value(expr).map_err(|fault| *fault)
    }

    /// What `read` makes of the value of `expr`, which is blamed if that fails.
    #[inline]
    pub fn read_as<T>(
        &mut self,
        expr: &Expr,
        read: impl FnOnce(&Value) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        read(&self.eval(expr)?).map_err(|fault| fault.near(&expr.span))
    }

    fn value(&mut self, expr: &Expr) -> Outcome {
        match &expr.node {
            Node::Constant(value) => Ok(value.clone()),
            Node::Local(local) => Ok(self.locals[self.frame + local].clone()),
            Node::Read(place) => self.read(place, expr),
            Node::Not(inner) => self.truth(inner).map(|truth| Value::Bool(!truth)),
            Node::Binary(operator, sides) => self.binary(*operator, sides, expr),
            Node::Choice(parts) => {
                let [condition, then, otherwise] = &**parts;
                let holds = self.truth(condition)?;
                self.value(if holds { then } else { otherwise })
            }
            Node::Quantified(quantifier, parts) => self.quantify(*quantifier, parts, expr),
            Node::Entry(parts, name) => self.entry(parts, name, expr),
            Node::Call(call) => self.call(call, expr),
            Node::Apply(function, inner) => {
                let argument = self.value(inner)?;
                self.count_entries(&argument, expr)?;
                function.apply(&argument).map_err(|fault| inner.blame(fault))
            }
            Node::Now(now) => self.now(*now).map_err(|fault| expr.blame(fault)),
            Node::Argument(name) => self.argument(*name).map_err(|fault| expr.blame(fault)),
            Node::InFamily(now, letters) => (self.letter_now(*now))
                .map(|letter| Value::Bool(letters.binary_search(&letter).is_ok()))
                .map_err(|fault| expr.blame(fault)),
            Node::Array(variable) => self.array(*variable, expr),
            Node::Letter(family, arguments) => self.letter(family, arguments, expr),
            Node::Table(entries) => self.table(entries, expr),
        }
    }

    #[inline]
    fn truth(&mut self, expr: &Expr) -> Outcome<bool> {
        self.value(expr)?.truth().map_err(|fault| expr.blame(fault))
    }

    #[inline]
    fn int(&mut self, expr: &Expr) -> Outcome<i64> {
        self.value(expr)?.int().map_err(|fault| expr.blame(fault))
    }

    #[inline]
    fn binary(&mut self, operator: Operator, [left, right]: &[Expr; 2], whole: &Expr) -> Outcome {
        let (left, right) = (self.value(left)?, self.value(right)?);
        self.count_entries(&left, whole)?;
        operator.apply(&left, &right).map_err(|fault| whole.blame(fault))
    }

    /// The value of `input`, `output` or `state`.
    pub fn now(&self, now: Now) -> Result<Value, Fault> {
        let value = match now {
            Now::Input => self.scope.inputs[self.letter_now(now)?].clone(),
            Now::Output => self.scope.outputs[self.letter_now(now)?].clone(),
            Now::State => self.state.clone(),
        };
        value.ok_or_else(|| no_value(now.name()))
    }

    /// This round's input or output.
    fn letter_now(&self, now: Now) -> Result<LabelId, Fault> {
        let letter = if now == Now::Input { self.input } else { self.output };
        letter.ok_or_else(|| no_value(now.name()))
    }

    /// The value of the named argument at this position among the scope's names.
    pub fn argument(&self, position: usize) -> Result<Value, Fault> {
        let Meaning::Argument(argument) = &self.scope.names[position] else {
            unreachable!("the name was resolved to an argument")
        };
        let letter = self.letter_now(argument.of).map_err(|_| no_value(&argument.name))?;
        if let Some(value) = argument.values.get(&letter) {
            return Ok(value.clone());
        }
        let (name, side) = (quoted(&argument.name), argument.of.name());
        let letter = quoted(&self.scope.show(&self.now(argument.of)?));
        Err(Fault::new(format!("the {side} {letter} has no argument {name}"))
            .help(format!("ask for the family first, as in `{side} = FAMILY => ...`")))
    }

    fn letter(&mut self, family: &str, arguments: &[Expr], whole: &Expr) -> Outcome {
        let name = self.scope.letter_name(family, &self.values(arguments)?);
        let letter = self.scope.find_symbol(&name);
        letter
            .ok_or_else(|| whole.blame(Fault::new(format!("there is no letter {}", quoted(&name)))))
    }

    fn values(&mut self, exprs: &[Expr]) -> Outcome<SmallVec<[Value; 4]>> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    fn table(&mut self, entries: &[Expr], whole: &Expr) -> Outcome {
        Value::table(self.values(entries)?.into_vec()).map_err(|fault| whole.blame(fault))
    }

    fn entry(&mut self, [table, index]: &[Expr; 2], name: &str, whole: &Expr) -> Outcome {
        let (value, index) = (self.value(table)?, self.int(index)?);
        let entries = value.entries().map_err(|fault| whole.blame(fault))?;
        let indices = 1..=entries.len() as i64;
        if !indices.contains(&index) {
            return Err(whole.blame(out_of_range(index, name, &indices)));
        }
        Ok(entries[index as usize - 1].clone())
    }

    fn call(&mut self, call: &Call, whole: &Expr) -> Outcome {
        self.count_steps(1).and_then(|()| self.tick()).map_err(|fault| whole.blame(fault))?;
        let arguments = self.values(&call.arguments)?;
        let result = self.apart(|evaluator| {
            evaluator.locals.extend(arguments);
            evaluator.value(&call.body.expr)
        });
        match result {
            Err(fault) if call.is_inherited => {
                let note = format!("{} is a formula of the specification", quoted(&call.body.name));
                Err(whole.blame(Fault { span: None, ..fault.noting(note) }))
            }
            result => result,
        }
    }

    #[inline]
    fn read(&mut self, place: &Place, whole: &Expr) -> Outcome {
        let at = self.position(place)?;
        match self.cells.get(at) {
            Some(&cell) => Ok(self.scope.variables[place.variable].domain.value(cell)),
            None => Err(whole.blame(no_state())),
        }
    }

    fn array(&self, variable: usize, whole: &Expr) -> Outcome {
        let variable = &self.scope.variables[variable];
        let cells = self.cells.get(variable.cells()).ok_or_else(|| whole.blame(no_state()))?;
        let entries = cells.iter().map(|&cell| variable.domain.value(cell));
        Value::table(entries.collect()).map_err(|fault| whole.blame(fault))
    }

    /// The position of `place` among the cells.
    pub fn locate(&mut self, place: &Place) -> Result<usize, Fault> {
        self.position(place).map_err(|fault| *fault)
    }

    #[inline]
    fn position(&mut self, place: &Place) -> Outcome<usize> {
        let variable = &self.scope.variables[place.variable];
        let (Some(written), Some(indices)) = (&place.index, &variable.indices) else {
            return Ok(variable.first_cell);
        };
        let index = self.int(written)?;
        if !indices.contains(&index) {
            return Err(written.blame(out_of_range(index, &quoted(&variable.name), indices)));
        }
        Ok(variable.first_cell + (index - indices.start()) as usize)
    }

    /// The indices of a loop, which count against the limit on steps.
    pub fn range(&mut self, low: &Expr, high: &Expr) -> Result<RangeInclusive<i64>, Fault> {
        let mut bound = |expr| self.int(expr).map_err(|fault| *fault);
        let range = bound(low)?..=bound(high)?;
        self.count_steps(size(&range)).map_err(|fault| fault.near(&high.span))?;
        Ok(range)
    }

    /// Adding up or comparing a table is a loop over its entries.
    #[inline]
    fn count_entries(&mut self, value: &Value, whole: &Expr) -> Outcome<()> {
        let Value::Table(_) = value else { return Ok(()) };
        self.unchecked_steps += value.size();
        self.count_steps(value.size()).map_err(|fault| whole.blame(fault))
    }

    fn count_steps(&mut self, steps: usize) -> Result<(), Fault> {
        self.loop_steps = self.loop_steps.saturating_add(steps);
        let steps = "steps in the loops of this expression";
        enforce(self.loop_steps, limits::LOOP_STEPS, steps)
    }

    fn quantify(&mut self, quantifier: Quantifier, parts: &[Expr; 3], whole: &Expr) -> Outcome {
        let [low, high, body] = parts;
        let range = self.range(low, high)?;
        if quantifier == Quantifier::Table && *range.start() != 1 {
            return Err(low.blame(Fault::new("a table is indexed from 1")));
        }
        let mut fold = Fold { quantifier, total: None, index: None, entries: Vec::new() };
        for index in range {
            self.tick()?;
            self.locals.push(Value::Int(index));
            let item = self.value(body);
            self.locals.pop();
            if fold.add(index, item?).map_err(|fault| body.blame(fault))? {
                break;
            }
        }
        fold.finish().map_err(|fault| whole.blame(fault))
    }
}

/// What a quantifier has gathered so far.
struct Fold {
    quantifier: Quantifier,
    /// The sum, the count or the extreme value.
    total: Option<Value>,
    /// Where the extreme value was, or the truth that settles the result.
    index: Option<i64>,
    entries: Vec<Value>,
}

impl Fold {
    /// Takes in the body's value at `index`, and says whether that settles the result.
    #[inline]
    fn add(&mut self, index: i64, item: Value) -> Result<bool, Fault> {
        let so_far = self.total.as_ref();
        match self.quantifier {
            Quantifier::Sum => {
                self.total = Some(Operator::Add.apply(so_far.unwrap_or(&Value::Int(0)), &item)?);
            }
            Quantifier::Count => {
                let count = so_far.map_or(Ok(0), Value::int)?;
                self.total = Some(Value::Int(count + i64::from(item.truth()?)));
            }
            Quantifier::Exists | Quantifier::First | Quantifier::Forall => {
                if item.truth()? != (self.quantifier == Quantifier::Forall) {
                    self.index = Some(index);
                    return Ok(true);
                }
            }
            Quantifier::Min | Quantifier::ArgMin | Quantifier::Max | Quantifier::ArgMax => {
                let best = so_far.unwrap_or(&item);
                let seeks_least = matches!(self.quantifier, Quantifier::Min | Quantifier::ArgMin);
                let (lower, upper) = if seeks_least { (&item, best) } else { (best, &item) };
                if Operator::Less.apply(lower, upper)?.truth()? || so_far.is_none() {
                    (self.total, self.index) = (Some(item), Some(index));
                }
            }
            Quantifier::Table => self.entries.push(item),
        }
        Ok(false)
    }

    fn finish(self) -> Result<Value, Fault> {
        let empty = || Fault::new("the range is empty, so it has no least or greatest value");
        match self.quantifier {
            Quantifier::Sum | Quantifier::Count => Ok(self.total.unwrap_or(Value::Int(0))),
            Quantifier::Exists => Ok(Value::Bool(self.index.is_some())),
            Quantifier::Forall => Ok(Value::Bool(self.index.is_none())),
            Quantifier::Min | Quantifier::Max => self.total.ok_or_else(empty),
            Quantifier::ArgMin | Quantifier::ArgMax => self.index.map(Value::Int).ok_or_else(empty),
            Quantifier::First => self.index.map(Value::Int).ok_or_else(|| {
                Fault::new("the condition holds nowhere in the range").help("ask `exists` first")
            }),
            Quantifier::Table => Value::table(self.entries),
        }
    }
}

fn no_value(name: &str) -> Fault {
    Fault::new(format!("{} has no value here", quoted(name)))
}

fn no_state() -> Fault {
    Fault::new("a variable has no value here; use parameters and numbers")
}

fn out_of_range(index: i64, holder: &str, indices: &RangeInclusive<i64>) -> Fault {
    let (low, high) = (indices.start(), indices.end());
    Fault::new(format!("the index {index} is out of range for {holder}, which has {low}..{high}"))
}
