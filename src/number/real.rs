//! Non-negative numbers that stay exact while that is affordable, and are enclosed after.

use std::ops::{Add, Div, Mul};

use super::{Enclosure, Rational, bits, power};

/// The longest numerator or denominator that is computed exactly: about 158,000 digits.
/// Reducing a fraction takes about quadratic time, so longer ones soon become too slow.
pub(crate) const EXACT_BITS: u64 = 1 << 19;

#[derive(Clone, Debug)]
pub(crate) enum Real {
    Exact(Rational),
    Enclosed(Enclosure),
}

impl Real {
    pub fn exact(&self) -> Option<&Rational> {
        match self {
            Self::Exact(value) => Some(value),
            Self::Enclosed(_) => None,
        }
    }

    pub fn enclosure(&self) -> Enclosure {
        match self {
            Self::Exact(value) => Enclosure::of(value),
            Self::Enclosed(enclosure) => *enclosure,
        }
    }

    pub fn lower(&self) -> Rational {
        match self {
            Self::Exact(value) => value.clone(),
            Self::Enclosed(enclosure) => enclosure.lower(),
        }
    }

    pub fn upper(&self) -> Rational {
        match self {
            Self::Exact(value) => value.clone(),
            Self::Enclosed(enclosure) => enclosure.upper(),
        }
    }

    /// The fraction, if it is known and this power of it is affordable.
    fn exact_for_power(&self, exponent: u64) -> Option<&Rational> {
        self.exact()
            .filter(|base| bits(base).saturating_mul(exponent) <= EXACT_BITS)
    }

    pub fn pow(&self, exponent: u64) -> Self {
        match self.exact_for_power(exponent) {
            Some(base) => Self::Exact(power(base, exponent)),
            None => Self::Enclosed(self.enclosure().pow(exponent)),
        }
    }

    /// `1 + self + … + self^(terms − 1)`, for a number other than 1.
    pub fn geometric_sum(&self, terms: u64) -> Self {
        match self.exact_for_power(terms) {
            Some(base) => {
                Self::Exact((Rational::ONE - power(base, terms)) / (Rational::ONE - base))
            }
            None => Self::Enclosed(self.enclosure().geometric_sum(terms)),
        }
    }

    pub fn is_surely_below(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => a < b,
            _ => self.enclosure().is_surely_below(other.enclosure()),
        }
    }

    pub fn may_be_zero(&self) -> bool {
        self.enclosure().may_be_zero()
    }

    /// A number known only to lie between the two.
    pub fn hull(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) if a == b => self.clone(),
            _ => Self::Enclosed(self.enclosure().hull(other.enclosure())),
        }
    }
}

impl From<Rational> for Real {
    fn from(value: Rational) -> Self {
        Self::Exact(value)
    }
}

impl From<u64> for Real {
    fn from(value: u64) -> Self {
        Self::Exact(value.into())
    }
}

/// The result is exact if both operands are, and enclosed otherwise.
macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl $name<&Real> for Real {
            type Output = Real;
            fn $method(self, other: &Real) -> Real {
                match (self, other) {
                    (Real::Exact(a), Real::Exact(b)) => Real::Exact(a.$method(b)),
                    (a, b) => Real::Enclosed(a.enclosure().$method(b.enclosure())),
                }
            }
        }
    };
}
operator!(Add, add);
operator!(Mul, mul);
operator!(Div, div);
