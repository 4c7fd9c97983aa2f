//! The two kinds of number that a flow is built over.

use std::ops::{AddAssign, Mul};

use crate::number::{Rational, to_float};

/// Floats, for the LP; or fractions, for an exact best reply.
pub(in crate::ceilings) trait Scalar:
    Clone + PartialOrd + AddAssign + for<'a> Mul<&'a Self, Output = Self>
{
    const ZERO: Self;
    fn of(value: &Rational) -> Self;
}

impl Scalar for f64 {
    const ZERO: Self = 0.0;
    fn of(value: &Rational) -> Self {
        to_float(value)
    }
}

impl Scalar for Rational {
    const ZERO: Self = Self::ZERO;
    fn of(value: &Rational) -> Self {
        value.clone()
    }
}
