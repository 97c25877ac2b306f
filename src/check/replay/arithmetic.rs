//! The values of runs, as integers over a known denominator.
//!
//! Let `scale` be the common denominator of the weights, and p/q the discount, or 1/1. A run with
//! the weights w1 .. wn has the discounted sum of all `wi * (p/q)^i`. Its *total* is that sum times
//! `scale * q^n`, which is an integer. Runs of the same length compare as their totals do, so
//! nothing is reduced on the way: num-rational takes quadratic time for that.

use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::check::limits::MOST_VALUE_BITS;
use crate::model::{Budget, Folded, IdVec, Measure, Model, Number, Stop, WeightId};

/// `number`, copied digit by digit.
pub fn rational(number: &Number) -> BigRational {
    let numerator = BigInt::from_signed_bytes_le(&number.numerator().to_le_bytes());
    BigRational::new_raw(numerator, natural(number.denominator()).into())
}

/// `count`, copied digit by digit.
pub fn natural(count: &UBig) -> BigUint {
    BigUint::from_bytes_le(&count.to_le_bytes())
}

/// Some number n of steps, with the powers of the discount p/q that go with it.
#[derive(Clone)]
pub struct Span {
    steps: BigUint,
    /// p^n.
    above: BigInt,
    /// q^n.
    below: BigInt,
}

impl Span {
    /// No steps.
    pub fn empty() -> Self {
        Self { steps: BigUint::zero(), above: BigInt::one(), below: BigInt::one() }
    }

    /// These steps and then `later`.
    pub fn then(&self, later: &Self) -> Self {
        Self {
            steps: &self.steps + &later.steps,
            above: &self.above * &later.above,
            below: &self.below * &later.below,
        }
    }

    /// The total of a run that has `total` over these steps, and then `later_total` over `later`.
    /// With m and n steps: `t / q^m + (p/q)^m * u / q^n = (t * q^n + p^m * u) / q^(m + n)`.
    pub fn join(&self, total: &BigInt, later: &Self, later_total: &BigInt) -> BigInt {
        total * &later.below + &self.above * later_total
    }

    /// The length of the powers. It stays 1 without a discount.
    pub fn bits(&self) -> u64 {
        self.below.bits()
    }
}

/// A part of a run, valued as if it began the run.
#[derive(Clone)]
pub struct Stretch {
    pub total: BigInt,
    pub span: Span,
}

impl Stretch {
    fn empty() -> Self {
        Self { total: BigInt::zero(), span: Span::empty() }
    }

    fn then(&self, later: &Self) -> Self {
        let total = self.span.join(&self.total, &later.span, &later.total);
        Self { total, span: self.span.then(&later.span) }
    }

    /// The stretches of `parts`, one after the other. Halving keeps the factors of each
    /// multiplication the same size, which is far faster than going from left to right.
    pub fn chain<T>(
        parts: &[T],
        stretch: &impl Fn(&T) -> Self,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        match parts {
            [] => Ok(Self::empty()),
            [only] => Ok(stretch(only)),
            _ => {
                let (first, second) = parts.split_at(parts.len() / 2);
                let first = Self::chain(first, stretch, budget)?;
                let second = Self::chain(second, stretch, budget)?;
                budget.check()?;
                Ok(first.then(&second))
            }
        }
    }

    /// This stretch `times` times, by doubling.
    fn repeated(&self, times: &BigUint, budget: &Budget) -> Result<Self, Stop> {
        let mut repeated = Self::empty();
        for bit in (0..times.bits()).rev() {
            budget.check()?;
            repeated = repeated.then(&repeated);
            if times.bit(bit) {
                repeated = repeated.then(self);
            }
        }
        Ok(repeated)
    }
}

/// The weights of a model as integers, and the measure that adds them up.
pub struct Arithmetic {
    scale: BigInt,
    /// Multiplied by `scale`.
    weights: IdVec<WeightId, BigInt>,
    discount: Option<BigRational>,
    is_averaged: bool,
}

impl Arithmetic {
    pub fn new(model: &Model, measure: &Measure) -> Self {
        let weights: Vec<_> = model.arena.weights().iter().map(rational).collect();
        let mut scale = BigInt::one();
        for weight in weights.iter().filter(|weight| !weight.is_integer()) {
            scale *= (weight * &scale).denom();
        }
        let scaled = |weight: &BigRational| weight.numer() * (&scale / weight.denom());
        let weights = weights.iter().map(scaled).collect();
        let (discount, is_averaged) = match measure {
            Measure::Sum => (None, false),
            Measure::Avg => (None, true),
            Measure::Dsum(discount) => (Some(rational(discount)), false),
        };
        Self { scale, weights, discount, is_averaged }
    }

    /// Whether a discount makes the value of so many steps too long to write down.
    pub fn is_too_long(&self, steps: &UBig) -> bool {
        self.discount.as_ref().is_some_and(|discount| {
            let bits_per_step = discount.numer().bits() + discount.denom().bits();
            natural(steps) * bits_per_step > BigUint::from(MOST_VALUE_BITS)
        })
    }

    /// Makes `span` one step longer.
    pub fn lengthen(&self, span: &mut Span) {
        span.steps += 1u32;
        if let Some(discount) = &self.discount {
            span.above *= discount.numer();
            span.below *= discount.denom();
        }
    }

    /// The total after the last step of `span`, from that before it and the step's weight.
    pub fn step(&self, total: &BigInt, weight: WeightId, span: &Span) -> BigInt {
        match &self.discount {
            Some(discount) => total * discount.denom() + &self.weights[weight] * &span.above,
            None => total + &self.weights[weight],
        }
    }

    /// The total of a run with these weights.
    pub fn total(&self, weights: &Folded<WeightId>, budget: &Budget) -> Result<Stretch, Stop> {
        if self.is_too_long(&weights.len()) {
            return Err(Stop::Size);
        }
        let mut blocks = Vec::new();
        for (block, times) in &weights.blocks {
            blocks.push(self.block_total(block, budget)?.repeated(&natural(times), budget)?);
        }
        Stretch::chain(&blocks, &Stretch::clone, budget)
    }

    fn block_total(&self, block: &[WeightId], budget: &Budget) -> Result<Stretch, Stop> {
        if self.discount.is_none() {
            let total = block.iter().map(|&weight| &self.weights[weight]).sum();
            return Ok(Stretch {
                total,
                span: Span { steps: block.len().into(), ..Span::empty() },
            });
        }
        let mut span = Span::empty();
        self.lengthen(&mut span);
        let one_step = |&weight: &WeightId| Stretch {
            total: self.step(&BigInt::zero(), weight, &span),
            span: span.clone(),
        };
        Stretch::chain(block, &one_step, budget)
    }

    /// The value of a run, not reduced. The average of no steps is 0.
    pub fn value(&self, total: &BigInt, span: &Span) -> BigRational {
        let mut denominator = &self.scale * &span.below;
        if self.is_averaged && !span.steps.is_zero() {
            denominator *= BigInt::from(span.steps.clone());
        }
        BigRational::new_raw(total.clone(), denominator)
    }

    /// The value of a run, as the rest of the tool writes numbers.
    pub fn number(&self, run: &Stretch) -> Number {
        let value = self.value(&run.total, &run.span);
        Number::from_parts(
            IBig::from_le_bytes(&value.numer().to_signed_bytes_le()),
            UBig::from_le_bytes(&value.denom().magnitude().to_bytes_le()),
        )
    }
}
