//! Instances that have an order of values and no values.
//!
//! Against an ordinal algorithm the worst ratio is approached where some of the best jobs are worth
//! about 1 and the rest about 0. There `opt` equals `opt*`. `docs/algorithms.md` has the argument.

use itertools::Itertools;

use super::objective::{Denominator, Objective};
use crate::algorithms::Player;
use crate::algorithms::engine::Lineup;
use crate::error::{Error, Result};
use crate::model::{Instance, Job};
use crate::number::{Rational, Real, fraction, power_of_ten};
use crate::offline::{Benchmark, Work};

/// The largest power of ten in a witness, so that files can hold it.
pub(super) const MAX_EXPONENT: isize = 49_000;
/// A witness's ratio is within one part in this many of the limit: half of the promised 1e-9.
const WITNESS_PRECISION: u64 = 2_000_000_000;
/// Jobs that count must outweigh the others by at least that precision, so this is tried first.
const FIRST_EXPONENT: isize = 10;

/// A job without a value.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub arrival: u64,
    pub length: u64,
}

impl Shape {
    pub fn of(job: &Job) -> Self {
        Self {
            arrival: job.arrival(),
            length: job.length(),
        }
    }

    fn with_value(self, value: impl Into<Rational>) -> Result<Job> {
        Job::new(self.arrival, self.length, value)
    }
}

/// These jobs for the engine, with the first as the best.
pub(super) fn lineup(jobs: &[Shape]) -> Lineup<'static> {
    Lineup::ordered(jobs.iter().map(|job| (job.arrival, job.length)))
}

#[derive(Clone)]
pub(super) struct Ordered {
    /// Best first.
    pub jobs: Vec<Shape>,
    /// How many of them count.
    pub top: usize,
}

impl Ordered {
    /// The ratio in the limit; `None` if the denominator may be 0, or if values matter after all.
    pub fn ratio(&self, objective: &Objective) -> Result<Option<Real>> {
        let beta = objective.beta;
        let limit = self.limit()?;
        // The limit's values are tied, so the order has to come from the lineup.
        let lineup = lineup(&self.jobs);
        let earned = |player: &Player| -> Result<Real> {
            let play = player.play_lineup(&lineup, beta, None, |rank| rank)?;
            Ok(play.reward(&limit, beta))
        };
        let theirs = match &objective.denominator {
            Denominator::Optimum(_) => {
                let optimum = Benchmark::Preemptive.solve(&limit, beta, &mut Work::for_one());
                optimum.reward
            }
            Denominator::Player(player) => earned(player)?,
        };
        if theirs.may_be_zero() && !theirs.upper().is_zero() {
            let problem = "it was still waiting when it was cut off, so a ratio is \
                           unknown; make it start or stop";
            return Err(Error::limit("`against`", problem));
        }
        let ours = earned(&objective.player)?;
        if theirs.may_be_zero() || lineup.values_read.get() {
            return Ok(None);
        }
        Ok(Some(ours / &theirs))
    }

    /// The instance in which the jobs that count are worth 1, and the others 0.
    fn limit(&self) -> Result<Instance> {
        let mut jobs = Vec::new();
        for (rank, job) in self.jobs.iter().enumerate() {
            jobs.push(job.with_value(u8::from(rank < self.top))?);
        }
        Instance::new(jobs)
    }

    /// Whole values in this order, with the jobs that count worth about `10^exponent`.
    fn with_values(&self, exponent: isize) -> Result<Instance> {
        let mut values = vec![Rational::ONE; self.jobs.len()];
        for rank in (0..self.jobs.len()).rev() {
            if rank + 1 == self.top {
                values[rank] = power_of_ten(exponent);
            } else if let Some(next) = self.jobs.get(rank + 1) {
                let would_lose_a_tie = next.arrival < self.jobs[rank].arrival;
                values[rank] = &values[rank + 1] + Rational::from(u8::from(would_lose_a_tie));
            }
        }
        let valued = self.jobs.iter().zip(values);
        let jobs = valued
            .sorted_by_key(|(job, _)| job.arrival)
            .map(|(job, value)| job.with_value(value));
        Instance::new(jobs.try_collect()?)
    }

    /// An instance whose ratio is within a relative 1e-9 of `limit`, or an absolute 1e-9 of 0.
    pub fn witness(&self, objective: &Objective, limit: &Real) -> Result<Instance> {
        // If all jobs count, values of 1 may already do.
        let all_count = self.top == self.jobs.len();
        let mut exponent = if all_count { 0 } else { FIRST_EXPONENT };
        while exponent <= MAX_EXPONENT {
            let instance = self.with_values(exponent)?;
            let ratio = objective.ratio(&instance)?;
            if ratio.is_some_and(|ratio| is_close(&ratio, limit)) {
                return Ok(instance);
            }
            // Growing by a quarter takes few rounds, and wastes few digits.
            exponent = FIRST_EXPONENT.max(exponent + exponent / 4);
        }
        let problem = format!(
            "a witness needs values of more than {MAX_EXPONENT} digits; \
             use a larger β or a smaller k"
        );
        Err(Error::limit("`beta`", problem))
    }
}

fn is_close(ratio: &Real, limit: &Real) -> bool {
    let mut tolerance = fraction(1, WITNESS_PRECISION);
    if !limit.may_be_zero() {
        tolerance *= limit.lower();
    }
    ratio.upper() <= limit.upper() + &tolerance && ratio.lower() >= limit.lower() - &tolerance
}
