//! Intervals of non-negative numbers, rounded outward.
//!
//! The ends have a 64-bit mantissa and a 64-bit exponent, so β^k never underflows. There is no
//! subtraction, so nothing cancels: formulas are arranged as sums of positive terms.

use std::ops::{Add, Div, Mul};

use dashu_base::{DivRem, UnsignedAbs};

use super::{Rational, UBig, binary_magnitude};

/// `mantissa · 2^exponent`, with the mantissa's top bit set unless it is zero. Ordered by value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Wide {
    exponent: i64,
    mantissa: u64,
}

impl Wide {
    const ZERO: Self = Self {
        exponent: i64::MIN,
        mantissa: 0,
    };

    /// Rounds `digits · 2^exponent`. If `inexact`, a part of the last digit was cut off before.
    #[inline]
    fn round<const UP: bool>(digits: u128, exponent: i64, inexact: bool) -> Self {
        if digits == 0 {
            return Self::ZERO;
        }
        let shift = digits.leading_zeros();
        let aligned = digits << shift;
        let (mantissa, exponent) = ((aligned >> 64) as u64, exponent + 64 - i64::from(shift));
        match mantissa.checked_add(u64::from(UP && (inexact || aligned as u64 != 0))) {
            Some(mantissa) => Self { exponent, mantissa },
            None => Self {
                exponent: exponent + 1,
                mantissa: 1 << 63,
            },
        }
    }

    #[inline]
    fn add<const UP: bool>(self, other: Self) -> Self {
        let (large, small) = if self.exponent >= other.exponent {
            (self, other)
        } else {
            (other, self)
        };
        if small.mantissa == 0 {
            return large;
        }
        let shift = (large.exponent - small.exponent).min(127) as u32;
        let addend = u128::from(small.mantissa) << 63;
        let digits = (u128::from(large.mantissa) << 63) + (addend >> shift);
        Self::round::<UP>(digits, large.exponent - 63, addend.trailing_zeros() < shift)
    }

    #[inline]
    fn mul<const UP: bool>(self, other: Self) -> Self {
        if self.mantissa == 0 || other.mantissa == 0 {
            return Self::ZERO;
        }
        Self::round::<UP>(
            u128::from(self.mantissa) * u128::from(other.mantissa),
            self.exponent + other.exponent,
            false,
        )
    }

    fn div<const UP: bool>(self, divisor: Self) -> Self {
        if self.mantissa == 0 {
            return Self::ZERO;
        }
        let (above, below) = (
            u128::from(self.mantissa) << 64,
            u128::from(divisor.mantissa),
        );
        Self::round::<UP>(
            above / below,
            self.exponent - divisor.exponent - 64,
            above % below != 0,
        )
    }

    /// The exact value, except that one too small to write out moves to 0 or up to 2^-32768.
    fn to_rational<const UP: bool>(self) -> Rational {
        const FLOOR: i64 = -32_768;
        if self.exponent < FLOOR - 64 {
            let is_positive = UP && self.mantissa != 0;
            return Rational::from_parts(
                u8::from(is_positive).into(),
                UBig::ONE << FLOOR.unsigned_abs() as usize,
            );
        }
        let scale = Rational::from(UBig::ONE << self.exponent.unsigned_abs() as usize);
        if self.exponent < 0 {
            Rational::from(self.mantissa) / scale
        } else {
            Rational::from(self.mantissa) * scale
        }
    }
}

/// A non-negative number known to lie between two ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Enclosure {
    lower: Wide,
    upper: Wide,
}

impl Enclosure {
    pub const ZERO: Self = Self::point(Wide::ZERO);
    pub const ONE: Self = Self::point(Wide {
        exponent: -63,
        mantissa: 1 << 63,
    });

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
        let raw = weight.to_bits();
        Self::point(Wide {
            exponent: (raw >> 52) as i64 - 1086,
            mantissa: raw << 11 | 1 << 63,
        })
    }

    /// Encloses the magnitude of `value`.
    pub fn of(value: &Rational) -> Self {
        if let (Ok(above), Ok(below)) = (
            u64::try_from(value.numerator()),
            u64::try_from(value.denominator()),
        ) {
            let [above, below] =
                [above, below].map(|n| Self::point(Wide::round::<false>(n.into(), 0, false)));
            return above / below;
        }
        let exponent = binary_magnitude(value) - 100;
        let above = value.numerator().unsigned_abs() << (-exponent).max(0) as usize;
        let (quotient, remainder) = above.div_rem(value.denominator() << exponent.max(0) as usize);
        let digits = u128::try_from(&quotient).expect("the quotient was scaled to about 100 bits");
        let inexact = !remainder.is_zero();
        Self {
            lower: Wide::round::<false>(digits, exponent, inexact),
            upper: Wide::round::<true>(digits, exponent, inexact),
        }
    }

    pub fn pow(self, exponent: u64) -> Self {
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(Self::ONE, |power, bit| {
                if exponent >> bit & 1 == 1 {
                    power * power * self
                } else {
                    power * power
                }
            })
    }

    /// `1 + self + … + self^(terms − 1)`, by doubling.
    pub fn geometric_sum(self, terms: u64) -> Self {
        let (mut sum, mut power) = (Self::ZERO, Self::ONE);
        for bit in (0..u64::BITS - terms.leading_zeros()).rev() {
            (sum, power) = (sum + sum * power, power * power);
            if terms >> bit & 1 == 1 {
                (sum, power) = (sum + power, power * self);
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
        self.lower.to_rational::<false>()
    }

    pub fn upper(self) -> Rational {
        self.upper.to_rational::<true>()
    }

    /// Floats below, near the middle and above, if both ends are well within the floats' range.
    pub fn floats(self) -> Option<[f64; 3]> {
        let scaled = |digits: f64, wide: Wide| {
            (-1000..900)
                .contains(&wide.exponent)
                .then(|| digits * f64::from_bits(((wide.exponent + 1023) as u64) << 52))
        };
        let (lower, upper) = (self.lower, self.upper);
        // A float keeps the top 53 bits of a mantissa.
        let (below, above) = (
            u128::from(lower.mantissa) >> 11 << 11,
            u128::from(upper.mantissa).next_multiple_of(1 << 11),
        );
        let twice = lower.add::<false>(upper);
        Some([
            scaled(below as f64, lower)?,
            scaled(twice.mantissa as f64 / 2.0, twice)?,
            scaled(above as f64, upper)?,
        ])
    }

    /// A float near the enclosure, which proves nothing. Below 1e-300 it is 0.
    pub fn estimate(self) -> f64 {
        let Wide { exponent, mantissa } = self.upper;
        if exponent < -1060 {
            0.0
        } else {
            mantissa as f64 * 2f64.powi(-64) * 2f64.powi((exponent + 64).min(2000) as i32)
        }
    }

    /// The base-2 logarithm, roughly; finite for every positive number.
    pub fn log2(self) -> f64 {
        (self.upper.mantissa as f64).log2() + self.upper.exponent as f64
    }
}

impl Add for Enclosure {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            lower: self.lower.add::<false>(other.lower),
            upper: self.upper.add::<true>(other.upper),
        }
    }
}

impl Mul for Enclosure {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self {
            lower: self.lower.mul::<false>(other.lower),
            upper: self.upper.mul::<true>(other.upper),
        }
    }
}

impl Div for Enclosure {
    type Output = Self;
    /// The divisor must be surely positive.
    fn div(self, divisor: Self) -> Self {
        Self {
            lower: self.lower.div::<false>(divisor.upper),
            upper: self.upper.div::<true>(divisor.lower),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::number::{fraction, from_float, power};

    fn rationals() -> impl Strategy<Value = Rational> {
        let parts = prop_oneof![1..4u64, any::<u64>().prop_map(|n| n | 1), Just(u64::MAX)];
        (parts.clone(), parts, 0..150usize, 0..150usize).prop_map(|(a, b, up, down)| {
            Rational::from_parts((UBig::from(a) << up).into(), UBig::from(b) << down)
        })
    }

    fn holds_tightly(enclosure: Enclosure, exact: &Rational) -> bool {
        let (lower, upper) = (enclosure.lower(), enclosure.upper());
        lower <= *exact && *exact <= upper && upper - lower <= exact * fraction(1, 1 << 53)
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn every_operation_encloses_its_exact_result(a in rationals(), b in rationals(), n in 0..40u64) {
            let (x, y) = (Enclosure::of(&a), Enclosure::of(&b));
            prop_assert!(holds_tightly(x, &a));
            let [below, middle, above] = (x / y).floats().unwrap();
            prop_assert!(from_float(below) <= &a / &b && &a / &b <= from_float(above));
            prop_assert!(below <= middle && middle <= above && above <= below.next_up().next_up());
            prop_assert!(holds_tightly(x + y, &(&a + &b)));
            prop_assert!(holds_tightly(x * y, &(&a * &b)));
            prop_assert!(holds_tightly(x / y, &(&a / &b)));
            prop_assert!(holds_tightly(x.pow(n), &power(&a, n)));
            let series = (0..n % 9).fold(Rational::ZERO, |sum, i| sum + power(&a, i));
            prop_assert!(holds_tightly(x.geometric_sum(n % 9), &series));
        }

        #[test]
        fn a_float_is_kept_exactly(weight in 1e-200..1e200f64) {
            let enclosure = Enclosure::of_weight(weight);
            prop_assert_eq!((enclosure.lower(), enclosure.upper()), (from_float(weight), from_float(weight)));
            prop_assert_eq!(enclosure.estimate(), weight);
        }
    }

    #[test]
    fn a_vanishing_power_stays_positive() {
        let tiny = Enclosure::of(&fraction(1, 2)).pow(1_000_000_000_000);
        assert!(!tiny.may_be_zero() && tiny.upper() > Rational::ZERO);
        assert_eq!(tiny / tiny, Enclosure::ONE);
    }
}
