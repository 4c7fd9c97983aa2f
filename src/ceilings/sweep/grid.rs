//! The values of k and β to sweep, from lists and ranges.

use crate::ceilings::theorem4::MAX_LP_K;
use crate::error::{Error, Result};
use crate::model::{Beta, MAX_LENGTH};
use crate::number::{Rational, parse_list, whole_number};

/// A table this long is tens of megabytes.
const MAX_POINTS: usize = 200_000;
/// The sum of k over the points that get an LP: a few minutes on two cores.
const MAX_LP_WORK: u64 = 10_000_000;

/// The values of k and β to sweep.
#[derive(Clone, Debug)]
pub struct Grid {
    pub(super) ks: Vec<u64>,
    pub(super) betas: Vec<Beta>,
}

impl Grid {
    /// Each text is a comma-separated list of numbers and ranges `first:last:step`. A range steps
    /// exactly and includes both ends; for k its step may be left out.
    pub fn parse(ks: &str, betas: &str) -> Result<Self> {
        let k = |value: Rational| whole_number(&value, 2, MAX_LENGTH);
        let ks = parse_list(ks, Some("1"), k).map_err(|error| error.within("`k`"))?;
        let betas = parse_list(betas, None, Beta::new).map_err(|error| error.within("`beta`"))?;
        let lp_work = ks.iter().filter(|k| **k <= MAX_LP_K).sum::<u64>() * betas.len() as u64;
        if ks.len() * betas.len() > MAX_POINTS || lp_work > MAX_LP_WORK {
            let problem = format!(
                "the limit is {MAX_POINTS} points, whose k sum to at most {MAX_LP_WORK}; use fewer"
            );
            return Err(Error::limit("`k` and `beta`", problem));
        }
        Ok(Self { ks, betas })
    }
}
