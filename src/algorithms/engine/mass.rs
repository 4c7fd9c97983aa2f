//! Exact probabilities: as fractions, and as whole numbers where those suffice.

use crate::number::{Rational, binary_magnitude, fraction, to_float};

/// A probability below 2 to this power is negligible. That is about 1e-14.
const NEGLIGIBLE_MAGNITUDE: i64 = -46;

/// The probability of the side on which a coin fell.
pub(crate) enum Odds {
    /// The favourable ways, and all ways.
    Small(u64, u64),
    Large(Box<Rational>),
}

/// An exact probability.
pub(crate) trait Mass: Clone + PartialOrd {
    const IMPOSSIBLE: Self;
    const CERTAIN: Self;
    /// `None` if this type cannot hold the product exactly.
    fn times(self, odds: &Odds) -> Option<Self>;
    fn absorb(&mut self, other: &Self);
    fn approx(&self) -> f64;
    /// Whether it is below about 1e-14.
    fn is_negligible(&self) -> bool;
}

impl Mass for Rational {
    const IMPOSSIBLE: Self = Self::ZERO;
    const CERTAIN: Self = Self::ONE;

    fn times(self, odds: &Odds) -> Option<Self> {
        Some(match odds {
            Odds::Small(favourable, total) => self * fraction(*favourable, *total),
            Odds::Large(odds) => self * &**odds,
        })
    }

    fn absorb(&mut self, other: &Self) {
        *self += other;
    }

    fn approx(&self) -> f64 {
        to_float(self)
    }

    fn is_negligible(&self) -> bool {
        binary_magnitude(self) < NEGLIGIBLE_MAGNITUDE
    }
}

/// A probability as a whole number of parts: as exact as a fraction, and as quick as a float.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(crate) struct Share(pub u64);

impl Share {
    /// Chosen to have many divisors, and small enough that no share is negligible.
    pub const PARTS: u64 = 256 * 81 * 125 * 7 * 11 * 13 * 17;
}

impl Mass for Share {
    const IMPOSSIBLE: Self = Self(0);
    const CERTAIN: Self = Self(Self::PARTS);

    #[inline]
    fn times(self, odds: &Odds) -> Option<Self> {
        let (favourable, total) = match odds {
            Odds::Small(favourable, total) => (*favourable, *total),
            Odds::Large(odds) => (
                odds.numerator().try_into().ok()?,
                odds.denominator().try_into().ok()?,
            ),
        };
        self.0
            .is_multiple_of(total)
            .then(|| Self(self.0 / total * favourable))
    }

    #[inline]
    fn absorb(&mut self, other: &Self) {
        self.0 += other.0;
    }

    #[inline]
    fn approx(&self) -> f64 {
        // The processor converts a signed integer in one step, and an unsigned one in several.
        self.0 as i64 as f64 * (1.0 / Self::PARTS as f64)
    }

    fn is_negligible(&self) -> bool {
        false
    }
}
