//! What the Sweep view plots, and its defaults.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use crate::format::Range;
use crate::model::{Number, Problem, Quantity};

/// A default range goes at least this many steps beyond a value, to show a trend. More would make
/// a model explode whose parameter is a small size.
const LEAST_SWEEP_REACH: usize = 3;
/// It goes at most this many steps to each side, so that every value has columns of its own.
const MOST_SWEEP_REACH: usize = 12;

/// A range, and what is asked for each of its values.
#[derive(Clone)]
pub struct Plan {
    pub range: Range,
    /// `None` for the verdict.
    pub quantity: Option<Quantity>,
}

const QUANTITIES: [Quantity; 5] =
    [Quantity::Value, Quantity::Regret, Quantity::Ratio, Quantity::Competitive, Quantity::Rate];

impl Plan {
    /// The first parameter, and what the objective bounds. `None` if there is no parameter.
    pub fn of(problem: &Problem) -> Option<Self> {
        let (name, value) = problem.model.parameters().first()?;
        Some(Self { range: around(name, value), quantity: problem.goal.objective.quantity() })
    }

    /// The place of its parameter among those of `problem`.
    pub fn parameter_in(&self, problem: &Problem) -> Option<usize> {
        problem.model.parameters().iter().position(|(name, _)| *name == self.range.parameter)
    }

    /// The value that its parameter has in `problem`.
    pub fn current<'a>(&self, problem: &'a Problem) -> Option<&'a Number> {
        Some(&problem.model.parameters()[self.parameter_in(problem)?].1)
    }

    /// The same for the parameter that is `by` places on. The first follows the last.
    pub fn with_other_parameter(&self, by: isize, problem: &Problem) -> Option<Self> {
        let parameters = problem.model.parameters();
        let place = self.parameter_in(problem)?.cast_signed() + by;
        let (name, value) =
            &parameters[place.rem_euclid(parameters.len().cast_signed()).cast_unsigned()];
        Some(Self { range: around(name, value), quantity: self.quantity })
    }

    /// The same for the next quantity that suits `problem`. The verdict follows the last.
    pub fn with_next_quantity(&self, problem: &Problem) -> Self {
        let place = QUANTITIES.iter().position(|&quantity| Some(quantity) == self.quantity);
        let later = &QUANTITIES[place.map_or(0, |place| place + 1)..];
        let quantity = later.iter().copied().find(|&quantity| problem.bounding(quantity).is_ok());
        Self { range: self.range.clone(), quantity }
    }
}

/// A range that holds `value`, from near 0 to about twice as much. It keeps the sign, since most
/// parameters are sizes or prices, and a fraction below 1 stays within 1 like a discount.
fn around(name: &str, value: &Number) -> Range {
    let size = value.clone().abs();
    let step = step_for(&size);
    let whole_steps = |length: &Number| usize::try_from((length / &step).floor()).unwrap_or(0);
    let (fitting, is_on_grid) = (whole_steps(&size), (&size / &step).is_int());
    let inwards = if is_on_grid { fitting.saturating_sub(1) } else { fitting };
    let mut outwards = fitting.max(LEAST_SWEEP_REACH);
    if size.is_zero() {
        outwards *= 2;
    } else if size < Number::ONE {
        outwards = outwards.min(whole_steps(&(Number::ONE - &size)));
    }
    let below = if *value < Number::ZERO { outwards } else { inwards };
    Range::of_steps(name, &(value - &step * Number::from(below)), &step, inwards + 1 + outwards)
}

/// A round step, of which at most [`MOST_SWEEP_REACH`] fit into `size`. It is whole if `size` is.
fn step_for(size: &Number) -> Number {
    let mut unit = Number::ONE / Number::from(size.denominator().clone());
    if !size.is_int() && *size.numerator() <= IBig::from(LEAST_SWEEP_REACH) {
        unit /= Number::from(LEAST_SWEEP_REACH + 1);
    }
    loop {
        for factor in [1, 2, 5] {
            let step = &unit * Number::from(factor);
            if size / &step <= Number::from(MOST_SWEEP_REACH) {
                return step;
            }
        }
        unit *= Number::from(10);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::scalar;

    #[test]
    fn the_default_range_lies_around_the_value() {
        let cases = [
            ("4", "1..8"),
            ("2", "1..5"),
            ("0", "0..6"),
            ("-4", "-8..-1"),
            ("100", "10..200:10"),
            ("37", "2..72:5"),
            ("9/10", "1/10..1:1/10"),
            ("3/2", "1/8..3:1/8"),
        ];
        for (value, expected) in cases {
            let expected = Range::read(&format!("n={expected}"), 100).unwrap();
            assert_eq!(around("n", &scalar::number(value).unwrap()), expected, "{value}");
        }
    }
}
