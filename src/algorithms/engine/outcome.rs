//! What the engine hands back: starts with exact probabilities, or a fault.

use super::KnownJob;
use crate::error::Error;
use crate::number::{Rational, binary_magnitude, fraction, to_float};

/// The probability of the side on which a coin fell.
pub(crate) enum Odds {
    Small(u64, u64),
    Large(Box<Rational>),
}

/// An exact probability.
pub(crate) trait Mass: Clone {
    const CERTAIN: Self;
    /// `None` if this type cannot hold the product exactly.
    fn times(self, odds: &Odds) -> Option<Self>;
    fn absorb(&mut self, other: &Self);
    fn approx(&self) -> f64;
    /// Whether it is below about 1e-14.
    fn is_negligible(&self) -> bool;
}

impl Mass for Rational {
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
        binary_magnitude(self) < -46
    }
}

/// A probability as a whole number of parts: as exact as a fraction, and as quick as a float.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Share(pub u64);

impl Share {
    /// Chosen to have many divisors, and small enough that no share is negligible.
    pub const PARTS: u64 = 256 * 81 * 125 * 7 * 11 * 13 * 17;
}

impl Mass for Share {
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
        self.0 as i64 as f64 * (1.0 / Self::PARTS as f64)
    }

    fn is_negligible(&self) -> bool {
        false
    }
}

/// With probability `mass`, `job` starts at `time`. One start may be listed in several parts.
#[derive(Clone)]
pub(crate) struct Start<M> {
    pub job: KnownJob,
    pub time: u64,
    pub mass: M,
}

/// The result of a run. A search reuses one, to keep its buffers.
pub(crate) struct Outcome<M> {
    pub starts: Vec<Start<M>>,
    /// The pending jobs of outcomes that were cut off, at the time of the cut.
    pub unresolved: Vec<Start<M>>,
    pub tossed_coins: bool,
    pub(super) discarded: Vec<KnownJob>,
}

impl<M> Default for Outcome<M> {
    fn default() -> Self {
        Self {
            starts: Vec::new(),
            unresolved: Vec::new(),
            tossed_coins: false,
            discarded: Vec::new(),
        }
    }
}

impl<M> Outcome<M> {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.starts.clear();
        self.unresolved.clear();
        self.discarded.clear();
        self.tossed_coins = false;
    }
}

/// Why a run ended early. It is one word, to keep the engine's inner loop lean.
pub(crate) enum Fault {
    /// A probability is not a whole number of [`Share`] parts; run again with fractions.
    Indivisible,
    Error(Box<Error>),
}

impl Fault {
    #[cold]
    pub(super) fn illegal(time: u64, problem: &'static str) -> Self {
        Error::IllegalMove { time, problem }.into()
    }
}

impl From<Error> for Fault {
    #[cold]
    fn from(error: Error) -> Self {
        Self::Error(error.into())
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Error(error) => *error,
            Fault::Indivisible => Self::Refuted("a probability was rounded".into()),
        }
    }
}
