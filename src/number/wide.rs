//! Non-negative floats with a 64-bit mantissa and a 64-bit exponent, rounded in a chosen direction.
//!
//! The direction is a const parameter, [`UP`] or [`DOWN`], as these are the inner loop at large k.

use super::{Rational, UBig};

pub(super) const UP: bool = true;
pub(super) const DOWN: bool = false;

const MANTISSA_BITS: i64 = 64;
/// The place of a mantissa's top bit.
const TOP_PLACE: i64 = MANTISSA_BITS - 1;
const TOP_BIT: u64 = 1 << TOP_PLACE;

/// An `f64` stores this many bits below its leading 1…
const F64_FRACTION_BITS: i64 = 52;
/// …and above them its exponent plus this.
const F64_BIAS: i64 = 1023;
/// The low bits of a mantissa, for which an `f64` has no room.
const EXTRA_BITS: i64 = TOP_PLACE - F64_FRACTION_BITS;
/// With one of these exponents, any mantissa gives a normal `f64` with room to spare.
const F64_SAFE_EXPONENTS: std::ops::Range<i64> = -1000..900;
/// With a lower exponent a number is below 1e-300, and is estimated as 0.
const LEAST_ESTIMATED_EXPONENT: i64 = -1060;
/// Any exponent from here on gives an infinite `f64`.
const F64_INFINITE_EXPONENT: i64 = 2000;
/// A number below 2 to the minus this is not written out as a fraction, which could take terabytes.
const MAX_WRITTEN_PLACES: i64 = 32_768;

/// `mantissa · 2^exponent`, with the mantissa's top bit set unless it is zero. Ordered by value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wide {
    exponent: i64,
    mantissa: u64,
}

impl Wide {
    pub const ZERO: Self = Self {
        exponent: i64::MIN,
        mantissa: 0,
    };
    pub const ONE: Self = Self {
        exponent: -TOP_PLACE,
        mantissa: TOP_BIT,
    };

    pub fn of_integer(integer: u64) -> Self {
        Self::round::<DOWN>(integer.into(), 0, false)
    }

    /// Exactly this float, which must be positive and normal.
    #[inline]
    pub fn of_float(float: f64) -> Self {
        let raw = float.to_bits();
        let leading_place = (raw >> F64_FRACTION_BITS) as i64 - F64_BIAS;
        Self {
            exponent: leading_place - TOP_PLACE,
            mantissa: raw << EXTRA_BITS | TOP_BIT,
        }
    }

    /// Rounds `digits · 2^exponent`. If `inexact`, a part of the last digit was cut off before.
    #[inline]
    pub fn round<const IS_UP: bool>(digits: u128, exponent: i64, inexact: bool) -> Self {
        if digits == 0 {
            return Self::ZERO;
        }
        // With the top bit in place, the high half is the mantissa and the low half is cut off.
        let shift = digits.leading_zeros();
        let aligned = digits << shift;
        let mantissa = (aligned >> MANTISSA_BITS) as u64;
        let exponent = exponent + MANTISSA_BITS - i64::from(shift);
        let has_lost_bits = inexact || aligned as u64 != 0;
        match mantissa.checked_add(u64::from(IS_UP && has_lost_bits)) {
            Some(mantissa) => Self { exponent, mantissa },
            None => Self {
                exponent: exponent + 1,
                mantissa: TOP_BIT,
            },
        }
    }

    #[inline]
    pub fn add<const IS_UP: bool>(self, other: Self) -> Self {
        let is_larger = self.exponent >= other.exponent;
        let large = if is_larger { self } else { other };
        let small = if is_larger { other } else { self };
        if small.mantissa == 0 {
            return large;
        }
        // Both mantissas move up as far as leaves one bit for the carry.
        let large_digits = u128::from(large.mantissa) << TOP_PLACE;
        let small_digits = u128::from(small.mantissa) << TOP_PLACE;
        let shift = (large.exponent - small.exponent).min(i64::from(u128::BITS - 1)) as u32;
        let inexact = small_digits.trailing_zeros() < shift;
        let digits = large_digits + (small_digits >> shift);
        Self::round::<IS_UP>(digits, large.exponent - TOP_PLACE, inexact)
    }

    #[inline]
    pub fn mul<const IS_UP: bool>(self, other: Self) -> Self {
        if self.mantissa == 0 || other.mantissa == 0 {
            return Self::ZERO;
        }
        let digits = u128::from(self.mantissa) * u128::from(other.mantissa);
        Self::round::<IS_UP>(digits, self.exponent + other.exponent, false)
    }

    pub fn div<const IS_UP: bool>(self, divisor: Self) -> Self {
        if self.mantissa == 0 {
            return Self::ZERO;
        }
        let above = u128::from(self.mantissa) << MANTISSA_BITS;
        let below = u128::from(divisor.mantissa);
        let exponent = self.exponent - divisor.exponent - MANTISSA_BITS;
        Self::round::<IS_UP>(above / below, exponent, !above.is_multiple_of(below))
    }

    /// The exact value, except that one too small to write out is rounded.
    pub fn to_rational<const IS_UP: bool>(self) -> Rational {
        let power_of_two = |exponent: i64| {
            let power = Rational::from(UBig::ONE << exponent.unsigned_abs() as usize);
            if exponent < 0 {
                Rational::ONE / power
            } else {
                power
            }
        };
        if self.exponent >= -MAX_WRITTEN_PLACES - MANTISSA_BITS {
            Rational::from(self.mantissa) * power_of_two(self.exponent)
        } else if IS_UP && self.mantissa != 0 {
            power_of_two(-MAX_WRITTEN_PLACES)
        } else {
            Rational::ZERO
        }
    }

    /// The next float on that side, if the number is well within the floats' range.
    pub fn to_float<const IS_UP: bool>(self) -> Option<f64> {
        let mantissa = u128::from(self.mantissa);
        let digits = if IS_UP {
            mantissa.next_multiple_of(1 << EXTRA_BITS)
        } else {
            mantissa >> EXTRA_BITS << EXTRA_BITS
        };
        Some(digits as f64 * self.float_scale()?)
    }

    /// The nearest float, under the same condition.
    pub fn nearest_float(self) -> Option<f64> {
        Some(self.mantissa as f64 * self.float_scale()?)
    }

    /// `2^exponent`, exactly.
    fn float_scale(self) -> Option<f64> {
        if !F64_SAFE_EXPONENTS.contains(&self.exponent) {
            return None;
        }
        let stored_exponent = (self.exponent + F64_BIAS) as u64;
        Some(f64::from_bits(stored_exponent << F64_FRACTION_BITS))
    }

    /// A float near the number, whatever its size.
    pub fn estimate(self) -> f64 {
        if self.exponent < LEAST_ESTIMATED_EXPONENT {
            return 0.0;
        }
        // In two steps, because `2^exponent` alone may be below the floats' range.
        let below_one = self.mantissa as f64 * 2f64.powi(-MANTISSA_BITS as i32);
        let exponent = (self.exponent + MANTISSA_BITS).min(F64_INFINITE_EXPONENT);
        below_one * 2f64.powi(exponent as i32)
    }

    pub fn log2(self) -> f64 {
        (self.mantissa as f64).log2() + self.exponent as f64
    }
}
