//! A lag algorithm, as a guarantee file describes it. `docs/proofs.md` gives the meaning.

use crate::number::Rational;

/// A distribution over lags, and what a job that draws it does.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mode {
    /// The probabilities of lag 0, 1, 2, …
    pub lags: Vec<Rational>,
    /// One for each length.
    pub plans: Vec<Plan>,
}

/// A distribution over routes for jobs of one length.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Plan {
    pub length: u64,
    /// Each route, after its probability.
    pub routes: Vec<(Rational, Route)>,
    /// For each unit from 1 on, the modes for a better job that begins just before that unit.
    pub then: Vec<Mixture>,
}

/// Modes, each after its probability.
pub(crate) type Mixture = Vec<(Rational, usize)>;

/// The lag at each of a job's units, and the unit that books it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Route {
    /// The lag falls by one at each unit. The booking unit instead raises it by `length − 1`.
    Books { first_lag: u64, unit: u64 },
    /// The job never runs.
    Drops { lags: Vec<u64> },
}

impl Route {
    /// The lag that `unit` meets. After the last unit it is back at the first lag.
    pub fn lag_at(&self, unit: u64, length: u64) -> u64 {
        match *self {
            Self::Books {
                first_lag,
                unit: booking,
            } if unit <= booking => first_lag - unit,
            Self::Books { first_lag, .. } => first_lag + length - unit,
            Self::Drops { ref lags } => lags[(unit % length) as usize],
        }
    }

    pub fn booking_unit(&self) -> Option<u64> {
        match self {
            Self::Books { unit, .. } => Some(*unit),
            Self::Drops { .. } => None,
        }
    }
}
