//! `phase` and `blocks`, written as lag algorithms with one uniform mode.

use crate::certificate::GuaranteeCertificate;
use crate::certificate::guarantee::{MAX_STEPS, Mode, Plan, Route};
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::{Rational, fraction};

/// The checker refuses routes with more units than this, and building them could fill the memory.
const MAX_UNITS: u64 = 50_000_000;

/// The checked guarantee of the algorithm that draws its lag uniformly from `0..lags`.
pub(crate) fn certify_uniform(
    lags: u64,
    lengths: &Lengths,
    beta: &Beta,
) -> Result<GuaranteeCertificate> {
    if lags > MAX_STEPS {
        let problem = format!("a guarantee file reaches length {MAX_STEPS}; use shorter ones");
        return Err(Error::limit("`lengths`", problem));
    }
    if lags * lengths.as_slice().iter().sum::<u64>() > MAX_UNITS {
        let problem = "their routes are past the checker's limit; use shorter or fewer ones";
        return Err(Error::limit("`lengths`", problem));
    }
    let mode = Mode {
        lags: vec![fraction(1, lags); lags as usize],
        plans: lengths
            .as_slice()
            .iter()
            .map(|&length| plan(lags, length))
            .collect(),
    };
    GuaranteeCertificate::proving(beta, lengths, vec![mode])
}

/// The lags are cut into blocks of `length`. A job is booked when its lag is at the bottom of a
/// whole block, and dropped if its lag is beyond them.
fn plan(lags: u64, length: u64) -> Plan {
    let in_whole_blocks = lags - lags % length;
    let route = |lag: u64| {
        if lag < in_whole_blocks {
            Route::Books {
                first_lag: lag,
                unit: lag % length,
            }
        } else {
            Route::Drops {
                lags: vec![lag; length as usize],
            }
        }
    };
    Plan {
        length,
        routes: (0..lags)
            .map(|lag| (fraction(1, lags), route(lag)))
            .collect(),
        then: vec![vec![(Rational::ONE, 0)]; length as usize - 1],
    }
}
