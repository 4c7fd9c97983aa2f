//! How large a search for lies is by default, and what is refused.

use crate::error::{Error, Result};
use crate::incentives::Stopwatch;
use crate::model::Lengths;
use crate::number::checked_count;
use crate::search::Options;
use crate::search::objective::{Objective, Size};

/// The same as in a search for the worst ratio.
const MAX_JOBS: u64 = 16;
/// An entry takes four bytes, so this is 600 MB.
const MAX_ENTRIES: f64 = 150e6;
/// For the powers of β, which keeps each exact comparison to about a millisecond.
const MAX_BITS: u64 = 1 << 15;

// Work is in seconds of one core.
/// For reading one job's starts off a play, and filing them.
const ENTRY: f64 = 400e-9;
const COMPARISON: f64 = 20e-9;
/// About a second on two cores, since the estimate is from a slow instance.
const DEFAULT_WORK: f64 = 4.0;
/// An hour on two cores.
const MAX_WORK: f64 = 7_200.0;

/// One job that lies and one that competes with it.
const FEWEST_DEFAULT_JOBS: u64 = 2;
const MOST_DEFAULT_JOBS: u64 = 8;
/// A default horizon is this much longer than k, so that jobs also arrive after a long one ends.
const HORIZON_PAST_K: u64 = 3;

/// The ordered instances with at most `size.jobs` jobs.
pub(super) fn instances(lengths: &Lengths, size: Size) -> f64 {
    let shapes = size.horizon as f64 * lengths.as_slice().len() as f64;
    (1..=size.jobs).map(|jobs| shapes.powi(jobs as i32)).sum()
}

/// The size that was asked for, with defaults for what was left out. It refuses one too large.
pub(super) fn choose(objective: &Objective, options: &Options) -> Result<Size> {
    let jobs = checked_count("`jobs`", options.jobs, 1, MAX_JOBS)?;
    let default_horizon = objective.lengths.longest() + HORIZON_PAST_K;
    let mut size = Size {
        jobs: jobs.unwrap_or(FEWEST_DEFAULT_JOBS),
        horizon: options.horizon.unwrap_or(default_horizon),
    };
    if work(objective, size)? > MAX_WORK {
        let problem = "this would take more than the limit of an hour on two cores; lower one";
        return Err(Error::limit("`jobs` and `horizon`", problem));
    }
    while jobs.is_none() && size.jobs < MOST_DEFAULT_JOBS {
        let larger = Size {
            jobs: size.jobs + 1,
            ..size
        };
        match work(objective, larger) {
            Ok(work) if work <= DEFAULT_WORK => size = larger,
            Ok(_) | Err(Error::Limit { .. }) => break,
            Err(error) => return Err(error),
        }
    }
    Ok(size)
}

/// Estimates the work from one play of long jobs, or refuses a size that is past another limit.
fn work(objective: &Objective, size: Size) -> Result<f64> {
    let Size { jobs, horizon } = size;
    let k = objective.lengths.longest();
    let instances = instances(objective.lengths, size);
    let entries = instances * jobs as f64;
    if entries > MAX_ENTRIES {
        let problem = format!(
            "the instances hold {entries:.1e} jobs in all, past the limit of {MAX_ENTRIES:.1e}; \
             lower one"
        );
        return Err(Error::limit("`jobs` and `horizon`", problem));
    }
    if horizon + (jobs + 1) * k > MAX_BITS / objective.beta.bits() {
        let problem = "exact times would be past the limit; lower k or the horizon, or shorten β";
        return Err(Error::limit("`k`, `horizon` and `beta`", problem));
    }
    objective.player.admit_total_length(jobs * k)?;

    let mut stopwatch = Stopwatch::new(&objective.player, objective.beta);
    stopwatch.play((0..jobs).rev().map(|arrival| (arrival % horizon, k)))?;
    // Each job tries a lower bid, a later arrival and every other length.
    let comparisons = (objective.lengths.as_slice().len() + 1) as f64;
    Ok(instances * stopwatch.work() + entries * (ENTRY + comparisons * COMPARISON))
}
