//! The values of k and β to sweep, from lists and ranges.

use crate::ceilings::theorem4::MAX_LP_K;
use crate::error::{Error, Result};
use crate::model::{Beta, MAX_LENGTH, Spread};
use crate::number::{Rational, parse_list, whole_number};

/// A table this long is tens of megabytes.
const MAX_POINTS: usize = 200_000;
/// The sum of k over the points that get an LP: a few minutes on two cores.
const MAX_LP_WORK: u64 = 10_000_000;
/// The sum of k² over the points that get a ceiling for a spread, with the cost of the smallest
/// added to each: about as long. Longer jobs than these get none.
const MAX_SPREAD_WORK: u64 = 2_000_000;
const LEAST_SPREAD_WORK: u64 = 20;
const MAX_SPREAD_K: u64 = 200;

/// The values of k and β to sweep.
#[derive(Clone, Debug)]
pub struct Grid {
    pub(super) ks: Vec<u64>,
    pub(super) betas: Vec<Beta>,
    pub(super) spread: Option<Spread>,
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
        Ok(Self {
            ks,
            betas,
            spread: None,
        })
    }

    /// Adds the bounds for values from 1 to `spread`, which take one more LP at each point.
    pub fn with_spread(self, spread: Spread) -> Result<Self> {
        let solved = self.ks.iter().filter(|k| **k <= MAX_SPREAD_K);
        let work: u64 = solved.map(|k| k * k + LEAST_SPREAD_WORK).sum();
        if work * self.betas.len() as u64 > MAX_SPREAD_WORK {
            let problem = "with `spread` this would be past the limit of a few minutes; \
                           use fewer points or a smaller k";
            return Err(Error::limit("`k` and `beta`", problem));
        }
        let spread = Some(spread);
        Ok(Self { spread, ..self })
    }
}
