//! What fits in a second, and what is refused. Work is the [`Gauge`]'s estimate, in seconds of one
//! core.

use super::gauge::Gauge;
use super::plays::Halt;
use super::positions::MAX_EXHAUSTIVE_JOBS;
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::number::{Rounding, checked_count, decimal, from_float};
use crate::search::Options;
use crate::search::objective::{Objective, Size};

/// The screen keeps a discount for each step, and even two jobs then have 10^10 instances.
const MAX_HORIZON: u64 = 100_000;
/// About a second on two cores.
const DEFAULT_WORK: f64 = 2.0;
/// A default may take this much where less would cover under two jobs, or under k steps.
const PATIENT_WORK: f64 = 60.0;
/// For each shard.
const MAX_HOURS: f64 = 3.0;
const MAX_WORK: f64 = MAX_HOURS * HOUR * CORES;
const HOUR: f64 = 3_600.0;
const CORES: f64 = 2.0;
/// Every shard counts through all the layouts, so more shards than this allow no more work.
const MAX_USEFUL_SHARDS: u64 = 10_000;

/// One job that blocks and one that waits.
const FEWEST_DEFAULT_JOBS: u64 = 2;
/// No default has more jobs, since with so little room to arrive in they add nothing.
const MOST_DEFAULT_JOBS: u64 = 8;
/// A default horizon is this much longer than k, so that jobs also arrive after a long one ends.
const HORIZON_PAST_K: u64 = 3;

/// The size that was asked for, with defaults for what was left out. It refuses one too large.
pub(super) fn choose(
    objective: &Objective,
    options: &Options,
    monitor: &Monitor,
) -> Result<Size, Halt> {
    let mut sizer = Sizer {
        objective,
        gauge: Gauge::new(objective, monitor),
    };
    let most_jobs = MAX_EXHAUSTIVE_JOBS as u64;
    if options.jobs > Some(most_jobs) {
        // An algorithm that reads values halts here, and gets a search that takes more jobs.
        sizer.fits(most_jobs, objective.lengths.longest(), MAX_WORK)?;
    }
    let jobs = checked_count("`jobs`", options.jobs, 1, most_jobs)?;
    let horizon = checked_count("`horizon`", options.horizon, 1, MAX_HORIZON)?;
    let horizon = match horizon {
        Some(horizon) => horizon,
        None => sizer.default_horizon(jobs)?,
    };
    let jobs = match jobs {
        Some(jobs) => jobs,
        None => sizer.default_jobs(horizon)?,
    };
    let size = Size { jobs, horizon };
    sizer.check(size, options.shard.map_or(1, |shard| shard.count))?;
    Ok(size)
}

struct Sizer<'a> {
    objective: &'a Objective<'a>,
    gauge: Gauge<'a>,
}

impl Sizer<'_> {
    /// At least k, unless that is too much for the jobs that were asked for.
    fn default_horizon(&mut self, jobs: Option<u64>) -> Result<u64, Halt> {
        let k = self.objective.lengths.longest();
        let longer = k + HORIZON_PAST_K;
        if self.fits(jobs.unwrap_or(FEWEST_DEFAULT_JOBS), longer, DEFAULT_WORK)? {
            return Ok(longer);
        }
        let mut horizon = k;
        while let Some(jobs) = jobs
            && horizon > 1
            && !self.fits(jobs, horizon, PATIENT_WORK)?
        {
            horizon = horizon * 3 / 4;
        }
        Ok(horizon)
    }

    fn default_jobs(&mut self, horizon: u64) -> Result<u64, Halt> {
        let mut jobs = FEWEST_DEFAULT_JOBS;
        if !self.fits(jobs, horizon, PATIENT_WORK)? {
            return Ok(1);
        }
        while jobs < MOST_DEFAULT_JOBS && self.fits(jobs + 1, horizon, DEFAULT_WORK)? {
            jobs += 1;
        }
        Ok(jobs)
    }

    fn fits(&mut self, jobs: u64, horizon: u64, budget: f64) -> Result<bool, Halt> {
        let size = Size { jobs, horizon };
        Ok(self.check_steps(size).is_ok() && self.gauge.work(size, budget)? <= budget)
    }

    fn check(&mut self, size: Size, shards: u64) -> Result<(), Halt> {
        self.check_steps(size)?;
        let shards = shards.min(MAX_USEFUL_SHARDS) as f64;
        let work = self.gauge.work(size, MAX_WORK * shards)? / shards;
        if work <= MAX_WORK {
            return Ok(());
        }
        let hours = decimal(&from_float(work / CORES / HOUR), 1, Rounding::Up);
        let problem = format!(
            "this would take about {hours} hours on two cores, past the limit of {MAX_HOURS}; \
             lower one, or use `shard` or `method` local"
        );
        Err(Error::limit("`jobs` and `horizon`", problem).into())
    }

    /// Refuses instances that last too long for exact ratios, or for an algorithm.
    fn check_steps(&self, size: Size) -> Result<()> {
        let k = self.objective.lengths.longest();
        let steps = size.horizon + (size.jobs + 1) * k;
        if steps > self.objective.beta.exact_steps() {
            let problem =
                "exact ratios would be past the limit; lower k, shorten β or use `method` local";
            return Err(Error::limit("`k` and `beta`", problem));
        }
        let mut players = self.objective.players();
        players.try_for_each(|player| player.admit_total_length(size.jobs * k))
    }
}
