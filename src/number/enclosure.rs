//! Intervals of non-negative numbers, rounded outward.
//!
//! The ends have a 64-bit mantissa and a 64-bit exponent, so β^k never underflows. There is no
//! subtraction, so nothing cancels: formulas are arranged as sums of positive terms.

use std::ops::{Add, Div, Mul};

use dashu_base::{DivRem, UnsignedAbs};

use super::wide::{DOWN, UP, Wide};
use super::{Rational, binary_magnitude};

/// A long fraction is divided out to about this many bits: more than an end keeps, and under 128.
const QUOTIENT_BITS: i64 = 100;

/// A non-negative number known to lie between two ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Enclosure {
    lower: Wide,
    upper: Wide,
}

impl Enclosure {
    pub const ZERO: Self = Self::point(Wide::ZERO);
    pub const ONE: Self = Self::point(Wide::ONE);

    const fn point(value: Wide) -> Self {
        Self {
            lower: value,
            upper: value,
        }
    }

    /// Exactly this float; anything that is not a positive normal number counts as 0.
    pub fn of_weight(weight: f64) -> Self {
        if !weight.is_normal() || weight < 0.0 {
            return Self::ZERO;
        }
        Self::point(Wide::of_float(weight))
    }

    /// Encloses the magnitude of `value`.
    pub fn of(value: &Rational) -> Self {
        if let Ok(above) = u64::try_from(value.numerator())
            && let Ok(below) = u64::try_from(value.denominator())
        {
            return Self::point(Wide::of_integer(above)) / Self::point(Wide::of_integer(below));
        }
        // Divide by 2^exponent, by shifting whichever part keeps both whole.
        let exponent = binary_magnitude(value) - QUOTIENT_BITS;
        let above = value.numerator().unsigned_abs() << (-exponent).max(0) as usize;
        let below = value.denominator() << exponent.max(0) as usize;
        let (quotient, remainder) = above.div_rem(below);
        let digits = u128::try_from(&quotient).expect("the quotient was scaled to fit");
        let inexact = !remainder.is_zero();
        Self {
            lower: Wide::round::<DOWN>(digits, exponent, inexact),
            upper: Wide::round::<UP>(digits, exponent, inexact),
        }
    }

    /// By repeated squaring.
    pub fn pow(self, exponent: u64) -> Self {
        let mut power = Self::ONE;
        for is_set in bits_from_top(exponent) {
            power = power * power;
            if is_set {
                power = power * self;
            }
        }
        power
    }

    /// `1 + self + … + self^(terms − 1)`, by doubling.
    pub fn geometric_sum(self, terms: u64) -> Self {
        // The sum of the first n terms, and `self^n`. Each bit doubles n, and adds 1 if it is set.
        let mut sum = Self::ZERO;
        let mut power = Self::ONE;
        for is_set in bits_from_top(terms) {
            sum = sum + sum * power;
            power = power * power;
            if is_set {
                sum = sum + power;
                power = power * self;
            }
        }
        sum
    }

    pub fn max(self, other: Self) -> Self {
        Self {
            lower: self.lower.max(other.lower),
            upper: self.upper.max(other.upper),
        }
    }

    pub fn min(self, other: Self) -> Self {
        Self {
            lower: self.lower.min(other.lower),
            upper: self.upper.min(other.upper),
        }
    }

    /// The smallest enclosure that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self {
            lower: self.lower.min(other.lower),
            upper: self.upper.max(other.upper),
        }
    }

    pub fn is_surely_below(self, other: Self) -> bool {
        self.upper < other.lower
    }

    pub fn may_be_zero(self) -> bool {
        self.lower == Wide::ZERO
    }

    pub fn lower(self) -> Rational {
        self.lower.to_rational::<DOWN>()
    }

    pub fn upper(self) -> Rational {
        self.upper.to_rational::<UP>()
    }

    /// Floats below, near the middle and above, if both ends are well within the floats' range.
    pub fn floats(self) -> Option<[f64; 3]> {
        let twice_middle = self.lower.add::<DOWN>(self.upper);
        Some([
            self.lower.to_float::<DOWN>()?,
            twice_middle.nearest_float()? / 2.0,
            self.upper.to_float::<UP>()?,
        ])
    }

    /// A float near the enclosure, which proves nothing. Below 1e-300 it is 0.
    pub fn estimate(self) -> f64 {
        self.upper.estimate()
    }

    /// The base-2 logarithm, roughly; finite for every positive number.
    pub fn log2(self) -> f64 {
        self.upper.log2()
    }
}

/// The binary digits of a number, from its leading 1 down.
fn bits_from_top(number: u64) -> impl Iterator<Item = bool> {
    let length = u64::BITS - number.leading_zeros();
    (0..length).rev().map(move |place| number >> place & 1 == 1)
}

impl Add for Enclosure {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            lower: self.lower.add::<DOWN>(other.lower),
            upper: self.upper.add::<UP>(other.upper),
        }
    }
}

impl Mul for Enclosure {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self {
            lower: self.lower.mul::<DOWN>(other.lower),
            upper: self.upper.mul::<UP>(other.upper),
        }
    }
}

impl Div for Enclosure {
    type Output = Self;
    /// The divisor must be surely positive.
    fn div(self, divisor: Self) -> Self {
        Self {
            lower: self.lower.div::<DOWN>(divisor.upper),
            upper: self.upper.div::<UP>(divisor.lower),
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::number::{UBig, fraction, from_float, power};

    const CASES: usize = 2_000;

    /// Its parts are small, or fill a mantissa, or are all ones, which carry when rounded.
    fn any_rational(random: &mut impl Rng) -> Rational {
        let mut part = || {
            let digits = match random.random_range(0..3) {
                0 => random.random_range(1..4),
                1 => random.random::<u64>() | 1,
                _ => u64::MAX,
            };
            UBig::from(digits) << random.random_range(0..150usize)
        };
        Rational::from_parts(part().into(), part())
    }

    fn holds_tightly(enclosure: Enclosure, exact: &Rational) -> bool {
        let lower = enclosure.lower();
        let upper = enclosure.upper();
        lower <= *exact && *exact <= upper && upper - lower <= exact * fraction(1, 1 << 53)
    }

    #[test]
    fn every_operation_encloses_its_exact_result() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..CASES {
            let (a, b) = (any_rational(&mut random), any_rational(&mut random));
            let n = random.random_range(0..40);
            let (x, y) = (Enclosure::of(&a), Enclosure::of(&b));
            let [below, middle, above] = (x / y).floats().unwrap();
            assert!(from_float(below) <= &a / &b && &a / &b <= from_float(above));
            assert!(below <= middle && middle <= above && above <= below.next_up().next_up());
            let series = (0..n % 9).fold(Rational::ZERO, |sum, i| sum + power(&a, i));
            for (operation, enclosure, exact) in [
                ("a", x, a.clone()),
                ("a + b", x + y, &a + &b),
                ("a · b", x * y, &a * &b),
                ("a / b", x / y, &a / &b),
                ("a^n", x.pow(n), power(&a, n)),
                ("the series", x.geometric_sum(n % 9), series),
            ] {
                assert!(
                    holds_tightly(enclosure, &exact),
                    "{operation}: {a}, {b}, {n}"
                );
            }
        }
    }

    #[test]
    fn a_float_is_kept_exactly() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..CASES {
            let weight = 10f64.powf(random.random_range(-200.0..200.0));
            let enclosure = Enclosure::of_weight(weight);
            assert_eq!(enclosure.lower(), from_float(weight));
            assert_eq!(enclosure.upper(), from_float(weight));
            assert_eq!(enclosure.estimate(), weight);
        }
    }

    #[test]
    fn a_vanishing_power_stays_positive() {
        let tiny = Enclosure::of(&fraction(1, 2)).pow(1_000_000_000_000);
        assert!(!tiny.may_be_zero() && tiny.upper() > Rational::ZERO);
        assert_eq!(tiny / tiny, Enclosure::ONE);
    }
}
