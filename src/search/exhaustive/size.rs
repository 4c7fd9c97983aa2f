//! How large a search is, what fits in a second, and what is refused.

use std::cell::LazyCell;

use crate::algorithms::Player;
use crate::error::{Error, Result};
use crate::model::{Instance, Job};
use crate::number::{EXACT_BITS, checked_count};
use crate::search::Options;
use crate::search::objective::{Denominator, Objective, Size};

pub(super) const MAX_EXHAUSTIVE_JOBS: usize = 16;
const MAX_HORIZON: u64 = 100_000;
/// In plays of a simple algorithm: about a second, and a few hours on two cores.
const DEFAULT_WORK: f64 = 3e7;
const MAX_WORK: f64 = 2e11;

pub(super) fn starts_at_zero(objective: &Objective) -> bool {
    objective
        .players()
        .all(|player| player.profile().ignores_clock)
}

/// Whether one play can stand for all orders that give the same schedule.
pub(super) fn plays_schedules(objective: &Objective) -> bool {
    objective.player.profile().only_starts_the_best
        && matches!(objective.denominator, Denominator::Optimum(_))
}

/// The number of ordered instances that are covered.
pub(super) fn instances(objective: &Objective, Size { jobs, horizon }: Size) -> f64 {
    let count = |horizon: u64, jobs: u64| {
        (horizon as f64 * objective.lengths.as_slice().len() as f64).powi(jobs as i32)
    };
    (1..=jobs)
        .map(|n| {
            count(horizon, n)
                - if starts_at_zero(objective) {
                    count(horizon - 1, n)
                } else {
                    0.0
                }
        })
        .sum()
}

/// How many starts an algorithm of unknown cost spreads a job over. Each multiplies its plays' time.
fn spread(objective: &Objective) -> f64 {
    let starts = |player: &Player| {
        let probe = Instance::new(vec![Job::new(0, objective.lengths.longest(), 1).ok()?]).ok()?;
        Some(
            player
                .play(&probe, objective.beta, None)
                .ok()?
                .schedule
                .slots()
                .len(),
        )
    };
    objective
        .players()
        .filter(|player| !player.profile().always_ends)
        .filter_map(starts)
        .fold(1, usize::max) as f64
}

pub(super) fn choose(objective: &Objective, options: &Options) -> Result<Size> {
    let k = objective.lengths.longest();
    // At an extreme β floats tell little apart, and most instances go to the exact comparison.
    let is_extreme = objective.beta.enclosure().pow(2 * k).log2() < -400.0
        || objective.beta.approx() > 1.0 - 1e-8;
    let cost = objective
        .players()
        .map(|player| player.profile().cost())
        .sum::<f64>()
        * if is_extreme { 30.0 } else { 1.0 };
    let cost = if plays_schedules(objective) {
        cost / 6.0
    } else {
        cost
    };
    let work = |jobs, horizon| instances(objective, Size { jobs, horizon }) * cost;
    // Only a default size needs this, and finding the spread plays the algorithm.
    let default_work = LazyCell::new(|| {
        // At an extreme β the fractions also grow with k.
        let growth = if is_extreme {
            1.0 + (k * objective.beta.bits()) as f64 / 40.0
        } else {
            1.0
        };
        DEFAULT_WORK / growth / spread(objective).powf(1.5)
    });
    let jobs = checked_count("`jobs`", options.jobs, 1, MAX_EXHAUSTIVE_JOBS as u64)?;
    let horizon = checked_count("`horizon`", options.horizon, 1, MAX_HORIZON)?;
    let horizon = horizon
        .or_else(|| {
            (2..=(k + 3).min(MAX_HORIZON))
                .rev()
                .find(|&h| work(jobs.unwrap_or(2), h) <= *default_work)
        })
        .unwrap_or(2);
    let jobs = jobs
        .or_else(|| (2..=8).rev().find(|&n| work(n, horizon) <= *default_work))
        .unwrap_or(2);
    let size = Size { jobs, horizon };
    let shards = options.shard.map_or(1.0, |shard| shard.count as f64);
    if work(jobs, horizon) / shards.min(1e4) > MAX_WORK {
        let (count, most) = (instances(objective, size), MAX_WORK / cost);
        let problem = format!(
            "{count:.1e} ordered instances are past the limit of {most:.1e}; lower one, or use `shard` or `method` local"
        );
        return Err(Error::limit("`jobs` and `horizon`", problem));
    }
    if (horizon + (jobs + 1) * k) * objective.beta.bits() > EXACT_BITS / 2 {
        return Err(Error::limit(
            "`k` and `beta`",
            "exact ratios would be past the limit; lower k, shorten β or use `method` local",
        ));
    }
    objective
        .players()
        .try_for_each(|player| player.admit_total_length(jobs * k))?;
    Ok(size)
}
