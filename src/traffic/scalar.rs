//! The arithmetic of a sweep: floats for an estimate, and enclosures for a proof.

use std::ops::{Add, Div, Mul};

use super::high_work::HighWork;
use crate::number::{Enclosure, Rational, to_float};

/// A number that is not negative.
pub(super) trait Scalar:
    Copy + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    const ZERO: Self;
    fn of(number: &Rational) -> Self;
    /// A float near it, which may steer a choice and proves nothing.
    fn rough(self) -> f64;
    /// The difference from a number that is known to be no greater.
    fn less(self, smaller: Self) -> Self;
    fn lesser(self, other: Self) -> Self;
    /// A number from this one up to the greater of the two.
    fn up_to(self, other: Self) -> Self;
    fn power(self, exponent: u64) -> Self;
    /// `1 − (1 − self)^tries`, without cancelling where it is small.
    fn at_least_once(self, tries: u64) -> Self;
    /// The root of [`HighWork`]'s equation.
    fn root(work: &HighWork) -> Self;
}

impl Scalar for f64 {
    const ZERO: Self = 0.0;

    fn of(number: &Rational) -> Self {
        to_float(number)
    }

    fn rough(self) -> f64 {
        self
    }

    fn less(self, smaller: Self) -> Self {
        (self - smaller).max(0.0)
    }

    fn lesser(self, other: Self) -> Self {
        self.min(other)
    }

    fn up_to(self, other: Self) -> Self {
        self.max(other)
    }

    fn power(self, exponent: u64) -> Self {
        libm::pow(self, exponent as f64)
    }

    fn at_least_once(self, tries: u64) -> Self {
        -libm::expm1(tries as f64 * libm::log1p(-self))
    }

    fn root(work: &HighWork) -> Self {
        work.root()
    }
}

impl Scalar for Enclosure {
    const ZERO: Self = Self::ZERO;

    fn of(number: &Rational) -> Self {
        Self::of(number)
    }

    fn rough(self) -> f64 {
        self.estimate()
    }

    fn less(self, smaller: Self) -> Self {
        let (Some([low, _, high]), Some([least, _, most])) = (self.floats(), smaller.floats())
        else {
            let end = |difference: Rational| Self::of(&difference.max(Rational::ZERO));
            return end(self.lower() - smaller.upper()).hull(end(self.upper() - smaller.lower()));
        };
        // A float's subtraction is off by under one place. `of_weight` takes what is tiny for 0.
        let lower = (low - most).next_down();
        let upper = (high - least).next_up().max(f64::MIN_POSITIVE);
        Self::of_weight(lower).hull(Self::of_weight(upper))
    }

    fn lesser(self, other: Self) -> Self {
        self.min(other)
    }

    fn up_to(self, other: Self) -> Self {
        self.hull(self.max(other))
    }

    fn power(self, exponent: u64) -> Self {
        self.pow(exponent)
    }

    fn at_least_once(self, tries: u64) -> Self {
        self * Self::ONE.less(self).geometric_sum(tries)
    }

    fn root(work: &HighWork) -> Self {
        work.enclosed_root()
    }
}
